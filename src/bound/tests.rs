//! Bounds against brute force: they hold, and they are not trivially weak.

use super::*;
use crate::arch::Platform;
use crate::graph::{Arc, Graph, INFINITE, Tree, Vertex, Weight};
use crate::support::index::ids;
use crate::support::{Budget, Outcome, Rng};
use crate::testing::{
    assert_is_tree, below_lone, brute_force, brute_force_tree, connected_instance, directed_graph,
    gainful_graph, graph_of, grid, hypercube, random_instance, scaled, sorted_graph_of,
};

/// Checks the dual's cuts and sums from scratch.
fn assert_feasible(graph: &Graph, dual: &Dual) {
    assert_eq!(dual.cuts.iter().map(|(_, price)| price).sum::<Weight>(), dual.lower);
    for (members, _) in dual.cuts.iter() {
        assert!(
            !members.contains(&dual.root)
                && members.iter().any(|&member| graph.is_terminal(member))
        );
    }
    for arc in ids::<Arc>(2 * graph.edge_count()) {
        let entered = dual.cuts.iter().filter(|(members, _)| {
            members.contains(&graph.head(arc)) && !members.contains(&graph.tail(arc))
        });
        let charged: Weight = entered.map(|(_, price)| price).sum();
        assert_eq!(charged + dual.reduced[arc], graph.weight(arc.edge()) << dual.shift);
    }
}

/// The relaxation by flows, after some series of steps.
fn flows(graph: &Graph, root: Vertex, series: usize, platform: Platform) -> ByFlows {
    let budget = &mut Budget::unlimited();
    let mut flows = ByFlows::new(graph, root, budget).unwrap();
    (0..series).for_each(|_| flows.advance(graph, platform, budget).unwrap());
    flows
}

fn fastest() -> Platform {
    Platform::new(crate::arch::CpuPath::Auto).unwrap()
}

/// The reduced cost of a tree below `vertex`, directed away from `parent`.
fn reduced_cost(graph: &Graph, dual: &Dual, tree: &Tree, parent: Vertex, vertex: Vertex) -> Weight {
    let links = graph.links(vertex).iter();
    let down = links.filter(|link| link.to != parent && tree.edges.contains(&link.arc.edge()));
    down.map(|link| dual.reduced[link.arc] + reduced_cost(graph, dual, tree, vertex, link.to)).sum()
}

#[test]
fn duals_are_feasible_and_relaxation_closes_gaps_that_ascent_leaves() {
    let (rng, budget, mut gaps) = (&mut Rng::new(10), &mut Budget::unlimited(), [0; 3]);
    for _ in 0..scaled(1500) {
        let graph = sorted_graph_of(&connected_instance(rng, 14));
        let (optimum, root) =
            (brute_force(&graph), graph.terminals()[rng.below(graph.terminals().len())]);
        let ascent = dual_ascent(&graph, root, true, budget).unwrap();
        let mut relaxation = ByCuts::new(&graph, &ascent, budget).unwrap();
        (0..10).for_each(|_| relaxation.round(&graph, 50, budget).unwrap());
        let by_flows = flows(&graph, root, 3, fastest()).dual(&graph, true, budget).unwrap();
        let duals = [ascent, relaxation.dual(&graph, true, budget).unwrap(), by_flows];
        for (dual, gaps) in duals.iter().zip(&mut gaps) {
            assert_feasible(&graph, dual);
            assert!(dual.bound() <= optimum);
            *gaps += usize::from(dual.bound() < optimum);
        }
        // Without cuts, the reduced costs of any tree must still fit below its weight.
        let dual = relaxation.dual(&graph, false, budget).unwrap();
        let random = shortest_path_tree(&graph, root, |link| u64::from(link.arc.0 % 5), 0, budget);
        for tree in [brute_force_tree(&graph), random.unwrap()] {
            let reduced = reduced_cost(&graph, &dual, &tree, root, root);
            assert!(dual.lower + reduced <= tree.weight << dual.shift);
        }
    }
    assert!(gaps[0] < scaled(300) && 2 * gaps[1].max(gaps[2]) < gaps[0], "{gaps:?}");
}

/// A hypercube whose edges all weigh 1, and whose terminals are the corners of even parity.
fn unit_hypercube(dimensions: u32) -> Graph {
    let mut graph = graph_of(&hypercube(&mut Rng::new(0), dimensions));
    graph.set_terminals(graph.vertices().filter(|at| at.0.count_ones() % 2 == 0)).unwrap();
    graph.edit_weights(|weights| weights.fill(1));
    graph.sort_links();
    graph
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn both_relaxations_cope_with_ties() {
    // Each of the other vertices can serve 6 of the 63 further terminals, so a tree weighs 63 + 63 / 6 or more.
    let (graph, budget) = (unit_hypercube(7), &mut Budget::unlimited());
    let ascent = dual_ascent(&graph, graph.lone(), true, budget).unwrap();
    let by_cuts = Relaxation::Cuts(ByCuts::new(&graph, &ascent, budget).unwrap());
    for mut relaxation in [by_cuts, Relaxation::Flows(flows(&graph, graph.lone(), 0, fastest()))] {
        let mut bound = || {
            relaxation.advance(&graph, fastest(), budget).unwrap();
            relaxation.dual(&graph, false, budget).unwrap().bound()
        };
        assert_eq!((0..6).map(|_| bound()).max(), Some(74));
    }
    assert!(ascent.bound() < 74);
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn flows_are_the_same_on_every_cpu_path() {
    let graph = sorted_graph_of(&grid(&mut Rng::new(72), 12, 12, 40, 9));
    let shares = |platform| flows(&graph, graph.lone(), 2, platform).share;
    assert!(shares(Platform::PORTABLE).iter().any(|&share| share > 0.9));
    Platform::all().for_each(|platform| assert_eq!(shares(platform), shares(Platform::PORTABLE)));
}

#[test]
fn flows_leave_a_remote_root_only_once() {
    let (rng, budget, mut tight) = (&mut Rng::new(73), &mut Budget::unlimited(), 0);
    for _ in 0..scaled(300) {
        let mut instance = grid(rng, 3, 4, 0, 9);
        for _ in 0..5 {
            let terminal = instance.add_vertices(1).unwrap();
            instance.add_terminal(terminal).unwrap();
            (0..3).for_each(|_| {
                _ = instance.add_edge(terminal, rng.below(12) as u32, 1u64 << 40).unwrap()
            });
        }
        let graph = sorted_graph_of(&instance);
        let dual = flows(&graph, graph.lone(), 6, fastest()).dual(&graph, true, budget).unwrap();
        assert_feasible(&graph, &dual);
        tight += usize::from(brute_force(&graph).checked_sub(dual.bound()).unwrap() == 0);
    }
    assert!(tight > scaled(250), "{tight}");
}

#[test]
fn annealing_gives_trees_and_mostly_minimum_ones() {
    let (rng, budget, mut optimal) = (&mut Rng::new(74), &mut Budget::unlimited(), [0; 2]);
    for round in 0..scaled(600).max(60) {
        let graph = match round % 2 {
            0 => sorted_graph_of(&hypercube(rng, 4)),
            _ => gainful_graph(rng, 14, true),
        };
        let Some(&root) = graph.terminals().first() else { continue };
        let mut annealing = Annealing::new(&graph, root, budget).unwrap();
        annealing.run(300_000, rng, budget).unwrap();
        if let Some(tree) = annealing.tree(budget).unwrap() {
            assert_is_tree(&graph, &tree);
            optimal[round % 2] +=
                usize::from(tree.weight.checked_sub(brute_force(&graph)).unwrap() == 0);
        }
    }
    assert!(optimal[0] > scaled(250) && optimal[1] > scaled(100), "{optimal:?}");

    // The best trees that are known for this graph of SteinLib, hc8u, weigh 148.
    let graph = unit_hypercube(8);
    let mut annealing = Annealing::new(&graph, graph.lone(), budget).unwrap();
    annealing.run(30_000_000, rng, budget).unwrap();
    assert!((148..=149).contains(&annealing.tree(budget).unwrap().unwrap().weight));
}

#[test]
fn key_paths_go_round_dear_vertices() {
    let (rng, budget, mut optimal) = (&mut Rng::new(75), &mut Budget::unlimited(), 0);
    for _ in 0..scaled(500) {
        let mut graph = sorted_graph_of(&grid(rng, 4, 4, 3, 1));
        let cost =
            |vertex| Some(if graph.is_terminal(vertex) { 0 } else { -(rng.below(30) as i64) });
        let gains = std::vec::Vec::from_iter(graph.vertices().map(cost));
        graph.set_gains(gains.into_iter()).unwrap();
        let mut tree = shortest_path_tree(&graph, graph.lone(), |_| 1, 0, budget).unwrap();
        (0..3).for_each(|_| exchange(&graph, &mut tree, Reach::Far, budget).unwrap());
        assert_is_tree(&graph, &tree);
        optimal += usize::from(tree.weight == brute_force(&graph));
    }
    assert!(optimal > scaled(400), "{optimal}");
}

#[test]
fn each_local_search_gives_trees_and_improves_some() {
    type Move = fn(&Graph, &mut Tree, &mut Budget) -> Outcome;
    let near: Move = |graph, tree, budget| exchange(graph, tree, Reach::Near(4), budget);
    let far: Move = |graph, tree, budget| exchange(graph, tree, Reach::Far, budget);
    for search in [insert_vertices, near, far] {
        let (rng, budget, mut improved) = (&mut Rng::new(11), &mut Budget::unlimited(), 0);
        for _ in 0..scaled(2000) {
            let graph = sorted_graph_of(&connected_instance(rng, 13));
            // Lengths that ignore the weights leave room to improve.
            let mut tree =
                shortest_path_tree(&graph, graph.terminals()[0], |_| 1, 0, budget).unwrap();
            assert_is_tree(&graph, &tree);
            let before = tree.weight;
            search(&graph, &mut tree, budget).unwrap();
            assert_is_tree(&graph, &tree);
            assert!((brute_force(&graph)..=before).contains(&tree.weight));
            improved += usize::from(tree.weight < before);
        }
        assert!(improved > scaled(100), "{improved}");
    }
}

#[test]
fn many_moves_in_one_pass_leave_a_tree() {
    let (rng, budget) = (&mut Rng::new(22), &mut Budget::unlimited());
    for round in 0..scaled(300) {
        let (terminals, spread) = (5 + rng.below(120), rng.pick(&[2, 5, 1000]));
        let mut graph = graph_of(&grid(rng, 25, 25, terminals, spread));
        let mut tree = shortest_path_tree(&graph, graph.terminals()[0], |_| 1, 0, budget).unwrap();
        // Free edges make paths touch in ways that no others do.
        graph.edit_weights(|weights| weights.iter_mut().for_each(|weight| *weight -= round % 2));
        tree = tree.trimmed(&graph).unwrap();
        let before = tree.weight;
        for reach in [Reach::Near(4), Reach::Far, Reach::Far] {
            exchange(&graph, &mut tree, reach, budget).unwrap();
            assert_is_tree(&graph, &tree);
        }
        assert!(tree.weight < before);
    }
}

#[test]
fn first_trees_and_bounds_hold_on_any_graph() {
    let (rng, budget, mut tight) = (&mut Rng::new(23), &mut Budget::unlimited(), 0);
    for _ in 0..scaled(5000) {
        let mut graph = graph_of(&random_instance(rng, 12));
        graph.edit_weights(|weights| {
            weights.iter_mut().step_by(7).for_each(|weight| *weight = INFINITE)
        });
        let optimum = brute_force(&graph);
        if optimum == INFINITE || graph.terminals().len() < 2 {
            continue;
        }
        let (start, grain) = (rng.pick(graph.terminals()), rng.below(12) as u32);
        let grown = shortest_path_tree(&graph, start, |link| link.weight, grain, budget);
        for tree in [grown.unwrap(), voronoi_tree(&graph, budget).unwrap()] {
            assert_is_tree(&graph, &tree);
            assert!(guaranteed_bound(&graph, tree.weight) <= optimum && optimum <= tree.weight);
        }
        let mut ascent =
            Ascent::new(&graph, Dual::zero(&graph, start, 0, budget).unwrap(), 150).unwrap();
        while !ascent.advance(&graph, 1, budget).unwrap() {
            assert!(ascent.dual.bound() <= optimum);
        }
        tight += usize::from(ascent.dual.bound() == optimum);
    }
    assert!(tight > scaled(1000), "{tight}");
}

#[test]
fn with_gains_a_tree_weighs_at_least_the_bound_plus_its_reduced_cost() {
    let (rng, budget, mut gaps) = (&mut Rng::new(27), &mut Budget::unlimited(), 0);
    for _ in 0..scaled(2500) {
        let graph = gainful_graph(rng, 14, true);
        let (best, root) = (brute_force_tree(&graph), graph.any_root(rng));
        let mut duals = std::vec![dual_ascent(&graph, root, true, budget).unwrap()];
        let mut relaxation = ByCuts::new(&graph, &duals[0], budget).unwrap();
        (0..8).for_each(|_| relaxation.round(&graph, 30, budget).unwrap());
        duals.push(relaxation.dual(&graph, false, budget).unwrap());
        if graph.is_terminal(root) {
            duals.push(flows(&graph, root, 2, fastest()).dual(&graph, false, budget).unwrap());
        }
        let random = shortest_path_tree(&graph, root, |link| u64::from(link.arc.0 % 5), 0, budget);
        let trees = [random.unwrap(), voronoi_tree(&graph, budget).unwrap()];
        trees.iter().for_each(|tree| assert_is_tree(&graph, tree));
        for dual in &duals {
            for tree in trees.iter().chain([&best]) {
                let has =
                    |vertex| tree.edges.iter().any(|&edge| graph.ends(edge).contains(&vertex));
                let absent = graph.vertices().filter(|&vertex| !has(vertex));
                let absences: Weight = absent.map(|vertex| dual.absence[vertex]).sum();
                let starts = dual.starts(&graph).filter(|&(root, _)| has(root));
                if let Some((root, start)) =
                    starts.min_by_key(|&(root, _)| (-graph.gain(root), root))
                {
                    let reduced = start + absences + reduced_cost(&graph, dual, tree, root, root);
                    assert!(dual.lower + reduced <= tree.weight << dual.shift, "{graph:?}");
                }
            }
            gaps += usize::from(dual.bound().min(below_lone(&graph)) < best.weight);
        }
    }
    assert!(gaps < scaled(50), "{gaps}");
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn with_prizes_the_relaxation_narrows_the_ascents_gap_with_a_root_and_without() {
    let (rng, budget) = (&mut Rng::new(63), &mut Budget::unlimited());
    for roots in [0, 1] {
        let mut gaps = [0; 2];
        for _ in 0..20 {
            let mut graph = sorted_graph_of(&hypercube(rng, 4));
            let mut required = graph.terminals().to_vec();
            let prized = required.split_off(roots);
            graph.set_terminals(required.into_iter()).unwrap();
            let prize =
                |vertex| if prized.contains(&vertex) { 150 + rng.below(100) as i64 } else { 0 };
            graph.set_gains(graph.vertices().map(prize).map(Some)).unwrap();
            let ascent = dual_ascent(&graph, graph.lone(), true, budget).unwrap();
            let mut relaxation = ByCuts::new(&graph, &ascent, budget).unwrap();
            (0..30).for_each(|_| relaxation.round(&graph, 15, budget).unwrap());
            let bounds = [ascent.bound(), relaxation.dual(&graph, false, budget).unwrap().bound()];
            let optimum = brute_force(&graph);
            gaps.iter_mut()
                .zip(bounds)
                .for_each(|(gap, bound)| *gap += optimum.checked_sub(bound).unwrap());
        }
        assert!(4 * gaps[1] < 3 * gaps[0], "{roots} {gaps:?}");
    }
}

#[test]
fn bounds_and_trees_hold_on_directed_graphs() {
    let (rng, budget, mut tight) = (&mut Rng::new(45), &mut Budget::unlimited(), 0);
    for _ in 0..scaled(3000) {
        let mut graph = directed_graph(rng, 11, true);
        let (optimum, root) = (brute_force(&graph), graph.lone());
        let ascent = dual_ascent(&graph, root, true, budget).unwrap();
        let mut relaxation = ByCuts::new(&graph, &ascent, budget).unwrap();
        (0..3).for_each(|_| relaxation.round(&graph, 20, budget).unwrap());
        let relaxed = relaxation.dual(&graph, false, budget).unwrap();
        let by_flows = flows(&graph, root, 1, fastest()).dual(&graph, false, budget).unwrap();
        assert!(
            [&ascent, &relaxed, &by_flows].iter().all(|dual| dual.bound() <= optimum),
            "{graph:?}"
        );
        let tree = saturated_tree(&graph, &relaxed, 8, budget).unwrap();
        assert_is_tree(&graph, &tree);
        tight += usize::from(relaxed.bound() == tree.weight);

        // With every vertex that it reaches for a terminal, the cheapest arborescence is the optimum.
        graph.set_gains([].into_iter()).unwrap();
        graph.set_terminals(graph.reachable_from(root).unwrap().into_iter()).unwrap();
        let tree = span(&graph, &graph.per_vertex(true).unwrap(), budget).unwrap();
        assert_eq!(tree.weight, brute_force(&graph), "{graph:?}");
        assert_is_tree(&graph, &tree);
    }
    assert!(tight > scaled(2500), "{tight}");
}

#[test]
fn annealing_keeps_to_its_work_beside_hubs() {
    let mut instance = crate::Instance::new(20_003).unwrap();
    for (hub, terminal) in (0..3).flat_map(|hub| (3..20_003).map(move |terminal| (hub, terminal))) {
        instance.add_edge(hub, terminal, 10 + (hub + terminal) % 3).unwrap();
        instance.add_terminal(terminal).unwrap();
    }
    let (graph, budget) = (graph_of(&instance), &mut Budget::unlimited());
    let mut annealing = Annealing::new(&graph, graph.terminals()[0], budget).unwrap();
    annealing.run(20_000_000, &mut Rng::new(1), budget).unwrap();
    assert_eq!(annealing.tree(budget).unwrap().unwrap().weight, 10 * 20_000 + 2 * 11);
    assert!(budget.work() < 40_000_000, "{}", budget.work());
}
