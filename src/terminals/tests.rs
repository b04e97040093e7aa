//! The pruned DP against brute force, with each kind of bound.

use super::*;
use crate::arch::Platform;
use crate::bound::{ByCuts, ByFlows, dual_ascent};
use crate::graph::INFINITE;
use crate::support::Rng;
use crate::testing::{
    assert_is_tree, brute_force, connected_instance, directed_graph, gainful_graph, graph_of, grid,
    scaled, sorted_graph_of,
};
use std::vec::Vec;

fn solve(
    graph: &Graph,
    dual: Option<&Dual>,
    below: Weight,
    labels: &mut u64,
    budget: &mut Budget,
) -> Outcome<Option<Tree>> {
    let (mut run, mut tree) = (SubsetDp::default(), Tree::default());
    run.restart(graph, dual, (0, 0), budget)?;
    while !run.advance(graph, below, 1000, budget)? {}
    *labels += run.size().0 as u64;
    Ok(run.tree(graph, 0, &mut tree)?.then_some(tree))
}

#[test]
fn separators_and_bypasses_allow_for_the_costs_of_vertices() {
    let (rng, budget, mut labels) = (&mut Rng::new(71), &mut Budget::unlimited(), [0; 2]);
    for _ in 0..scaled(2500) {
        let (terminals, spread) = (4 + rng.below(5), rng.pick(&[1, 3, 20]));
        let mut graph = sorted_graph_of(&grid(rng, 4, 4, terminals, spread));
        let dearest = rng.pick(&[2, 5, 40]);
        let gain = |vertex| match graph.is_terminal(vertex) {
            true => Some(0),
            false => Some(graph.lightest(vertex) as i64 - rng.below(dearest) as i64),
        };
        let gains = Vec::from_iter(graph.vertices().map(gain));
        graph.set_gains(gains.into_iter()).unwrap();
        let (optimum, root) = (brute_force(&graph), graph.any_root(rng));
        let mut flows = ByFlows::new(&graph, root, budget).unwrap();
        flows.advance(&graph, Platform::PORTABLE, budget).unwrap();
        let duals = [
            Dual::zero(&graph, root, 0, budget).unwrap(),
            flows.dual(&graph, true, budget).unwrap(),
        ];
        for ((dual, below), labels) in duals.iter().zip([INFINITE, optimum + 1]).zip(&mut labels) {
            let tree = solve(&graph, Some(dual), below, labels, budget).unwrap().unwrap();
            assert_eq!(tree.weight, optimum, "{graph:?}");
        }
    }
    assert!(2 * labels[1] < labels[0], "{labels:?}");
}

#[test]
fn separators_and_bounds_keep_the_optimum_and_each_prunes() {
    let (rng, budget, mut labels, mut unpruned) =
        (&mut Rng::new(12), &mut Budget::unlimited(), [0; 3], 0);
    for round in 0..scaled(4000) {
        let (terminals, spread) = (4 + rng.below(8), [1, 2, 3, 20][rng.below(4)]);
        let instance = if round % 4 == 0 {
            grid(rng, 4, 4, terminals, spread)
        } else {
            connected_instance(rng, 14)
        };
        let graph = sorted_graph_of(&instance);
        let (optimum, root) =
            (brute_force(&graph), graph.terminals()[rng.below(graph.terminals().len())]);
        let ascent = dual_ascent(&graph, root, true, budget).unwrap();
        let mut relaxation = ByCuts::new(&graph, &ascent, budget).unwrap();
        relaxation.round(&graph, 20, budget).unwrap();
        let relaxed = relaxation.dual(&graph, true, budget).unwrap();
        let runs = [(None, INFINITE), (Some(&ascent), optimum + 1), (Some(&relaxed), optimum + 1)];
        for ((dual, below), labels) in runs.into_iter().zip(&mut labels) {
            let tree = solve(&graph, dual, below, labels, budget).unwrap().unwrap();
            assert_eq!(tree.weight, optimum, "{instance:?}");
            assert_is_tree(&graph, &tree);
        }
        assert!(solve(&graph, Some(&ascent), optimum, &mut 0, budget).unwrap().is_none());
        unpruned += (graph.vertex_count() as u64) << (graph.terminals().len() - 1);
    }
    assert!(5 * labels[0] < unpruned && 3 * labels[1] < 2 * labels[0], "{labels:?} of {unpruned}");
}

#[test]
fn two_hundred_terminals_on_a_ring_leave_out_the_dearest_edge() {
    let mut instance = crate::graph::Instance::new(200).unwrap();
    for vertex in 0..200 {
        instance.add_edge(vertex, (vertex + 1) % 200, 1 + vertex * 37 % 200).unwrap();
        instance.add_terminal(vertex).unwrap();
    }
    let (graph, budget) = (sorted_graph_of(&instance), &mut Budget::unlimited());
    let dual = dual_ascent(&graph, graph.terminals()[0], true, budget).unwrap();
    assert_eq!(
        solve(&graph, Some(&dual), INFINITE, &mut 0, budget).unwrap().unwrap().weight,
        (1..200).sum::<u64>()
    );
}

#[test]
fn one_run_serves_many_terminals_on_a_graph_with_free_and_forbidden_edges() {
    let (rng, budget, mut tree) = (&mut Rng::new(25), &mut Budget::unlimited(), Tree::default());
    for _ in 0..scaled(300) {
        let (mut graph, mut run) = (graph_of(&grid(rng, 4, 4, 2, 1)), SubsetDp::default());
        for _ in 0..20 {
            let choices = [0, 1, 1, 2, 3, 1 + rng.below(40) as u64, INFINITE];
            graph.edit_weights(|weights| weights.fill_with(|| rng.pick(&choices)));
            let (count, vertices) = (2 + rng.below(18), Vec::from_iter(graph.vertices()));
            graph.set_terminals((0..count).map(|_| rng.pick(&vertices))).unwrap();
            let optimum = brute_force(&graph);
            if optimum == INFINITE || graph.terminals().len() < 2 {
                continue;
            }
            run.restart(&graph, None, (0, 0), budget).unwrap();
            // A run that is stopped anywhere leaves nothing behind.
            budget
                .attempt(rng.below(5000) as u64, |budget| {
                    run.advance(&graph, INFINITE, u64::MAX, budget)
                })
                .unwrap();
            run.restart(&graph, None, (0, 0), budget).unwrap();
            assert!(
                run.advance(&graph, INFINITE, u64::MAX, budget).unwrap()
                    && run.tree(&graph, 0, &mut tree).unwrap()
            );
            assert_eq!(tree.weight, optimum, "{graph:?}");
            tree = tree.trimmed(&graph).unwrap();
            assert_is_tree(&graph, &tree);
            assert_eq!(tree.weight, optimum);
        }
    }
}

#[test]
fn gains_without_a_surplus_keep_the_optimum_under_each_bound() {
    let (rng, budget) = (&mut Rng::new(28), &mut Budget::unlimited());
    for _ in 0..scaled(3000) {
        let graph = gainful_graph(rng, 13, false);
        let optimum = brute_force(&graph);
        let ascent = dual_ascent(&graph, graph.any_root(rng), true, budget).unwrap();
        let mut relaxation = ByCuts::new(&graph, &ascent, budget).unwrap();
        relaxation.round(&graph, 20, budget).unwrap();
        let relaxed = relaxation.dual(&graph, true, budget).unwrap();
        for (dual, below) in
            [(None, INFINITE), (Some(&ascent), optimum + 1), (Some(&relaxed), optimum + 1)]
        {
            let tree = solve(&graph, dual, below, &mut 0, budget).unwrap().unwrap();
            assert_eq!(tree.weight, optimum, "{graph:?}");
            assert_eq!(tree.trimmed(&graph).unwrap().weight, optimum);
        }
    }
}

#[test]
fn labels_follow_arcs_with_each_kind_of_bound() {
    let (rng, budget) = (&mut Rng::new(43), &mut Budget::unlimited());
    for _ in 0..scaled(3000) {
        let graph = directed_graph(rng, 12, false);
        let optimum = brute_force(&graph);
        let ascent = dual_ascent(&graph, graph.lone(), true, budget).unwrap();
        for (dual, below) in [(None, INFINITE), (Some(&ascent), optimum + 1)] {
            let tree = solve(&graph, dual, below, &mut 0, budget).unwrap().unwrap();
            assert_eq!(tree.weight, optimum, "{graph:?}");
            let tree = tree.trimmed(&graph).unwrap();
            assert_eq!(tree.weight, optimum);
            assert_is_tree(&graph, &tree);
        }
    }
}

#[test]
fn a_search_may_end_at_the_neighbours_of_a_remote_terminal() {
    let (rng, budget, mut labels) = (&mut Rng::new(44), &mut Budget::unlimited(), [0; 2]);
    for _ in 0..scaled(2000) {
        let mut instance = grid(rng, 3, 4, 0, 9);
        for _ in 0..3 + rng.below(3) {
            let terminal = instance.add_vertices(1).unwrap();
            instance.add_terminal(terminal).unwrap();
            for _ in 0..1 + rng.below(3) {
                instance
                    .add_edge(terminal, rng.below(12) as u32, 1000 + rng.below(3) as u64)
                    .unwrap();
            }
        }
        let graph = graph_of(&instance);
        let tree = solve(&graph, None, INFINITE, &mut labels[0], budget).unwrap().unwrap();
        assert_eq!(tree.weight, brute_force(&graph), "{instance:?}");
        let count = graph.terminals().len() as u64;
        labels[1] += 12 * (count + if count > 3 { count * (count - 1) / 2 } else { 0 });
    }
    assert!(4 * labels[0] < 3 * labels[1], "{labels:?}");
}
