//! The engine against brute force: plain, with each pruning rule, and on several threads.

use super::{Circuit, Engine, Guide};
use crate::arch::Platform;
use crate::bound::{SteinerDistances, dual_ascent};
use crate::decomposition::{Elimination, MAX_BAG};
use crate::graph::{Graph, INFINITE, Tree, Vertex};
use crate::program::{Program, compile};
use crate::support::{Budget, Rng};
use crate::testing::{
    add_gains, assert_is_tree, below_lone, brute_force, connected_instance, directed_graph,
    gainful_graph, grid, random_instance, scaled, sorted_graph_of,
};
use std::vec::Vec;

/// A random order gives larger bags than a good one, and so more to prune.
fn random_program(graph: &Graph, rng: &mut Rng) -> Program {
    let (mut order, budget): (Vec<_>, _) = (graph.vertices().collect(), &mut Budget::unlimited());
    rng.shuffle(&mut order);
    compile(graph, &Elimination::new(graph, order, MAX_BAG, budget).unwrap(), budget).unwrap()
}

#[test]
fn each_pruning_rule_keeps_the_optimum_and_saves_rows() {
    let (rng, budget, mut rows) = (&mut Rng::new(17), &mut Budget::unlimited(), [0; 4]);
    let (engine, tree) = (&mut Engine::new(Platform::all().last().unwrap()), &mut Tree::default());
    for round in 0..scaled(2500) {
        let (terminals, spread) = (2 + rng.below(7), [1, 2, 3, 20][rng.below(4)]);
        let instance = if round % 3 == 0 {
            grid(rng, 3, 5, terminals, spread)
        } else {
            connected_instance(rng, 12)
        };
        let graph = sorted_graph_of(&instance);
        let (optimum, program) = (brute_force(&graph), random_program(&graph, rng));
        let distances = SteinerDistances::new(&graph, budget).unwrap();
        let dual = dual_ascent(
            &graph,
            graph.terminals()[rng.below(graph.terminals().len())],
            true,
            budget,
        )
        .unwrap();
        let apart = |a, b| distances.apart(&graph, a, b);
        for (rules, rows) in rows.iter_mut().enumerate() {
            let guide = Guide {
                distances: (rules & 1 != 0).then_some(&apart),
                dual: (rules & 2 != 0).then_some(&dual),
                least_rows: 0,
            };
            assert!(
                engine
                    .run_guided(&program, &graph, optimum + 1, Some(guide), tree, budget)
                    .unwrap(),
                "{rules} {instance:?}"
            );
            assert_eq!(tree.weight, optimum);
            assert_is_tree(&graph, tree);
            *rows += engine.take_counts().rows;
        }
    }
    assert!(rows[3] < rows[1].min(rows[2]) && rows[1].max(rows[2]) < rows[0], "{rows:?}");
}

#[test]
fn a_circuit_finds_the_optimum_under_new_weights_and_further_terminals() {
    let (rng, budget, tree) = (&mut Rng::new(21), &mut Budget::unlimited(), &mut Tree::default());
    let mut solved = 0;
    for round in 0..scaled(1500) {
        let instance =
            if round % 2 == 0 { random_instance(rng, 8) } else { connected_instance(rng, 8) };
        let mut graph = Graph::unweighted(&instance).unwrap();
        let mut circuit = Circuit::record(&random_program(&graph, rng), &graph, budget).unwrap();
        // Together the finite weights may reach 2^62.
        let huge = (1 << 62) / graph.edge_count().max(1) as u64;
        for _ in 0..5 {
            graph.edit_weights(|weights| {
                weights.fill_with(|| [0, 1, 1, 2, 3, 9, huge, INFINITE][rng.below(8)])
            });
            let optimum = brute_force(&graph);
            if graph.terminals().len() > 1 {
                assert!(circuit.serves(&graph));
                assert!(!circuit.run(&graph, optimum, tree, budget).unwrap());
                assert_eq!(circuit.run(&graph, INFINITE, tree, budget), Ok(optimum != INFINITE));
                if optimum != INFINITE {
                    assert_eq!(tree.weight, optimum, "{instance:?}");
                    assert_is_tree(&graph, tree);
                    solved += 1;
                }
            }
            let vertex = Vertex(rng.below(graph.vertex_count()) as u32);
            let more = [graph.terminals(), &[vertex]].concat();
            graph.set_terminals(more.into_iter()).unwrap();
        }
        graph.set_terminals([].into_iter()).unwrap();
        assert_eq!(circuit.serves(&graph), instance.terminals().is_empty());
    }
    assert!(solved > scaled(3000), "{solved}");
}

#[test]
fn the_machine_and_a_circuit_charge_gains() {
    let (rng, budget, tree) = (&mut Rng::new(29), &mut Budget::unlimited(), &mut Tree::default());
    let (engine, mut with_edges) = (&mut Engine::new(Platform::all().last().unwrap()), 0);
    for _ in 0..scaled(1000) {
        let mut graph = gainful_graph(rng, 8, true);
        let terminals = graph.terminals().to_vec();
        let program = random_program(&graph, rng);
        graph.set_terminals([].into_iter()).unwrap();
        let mut circuit = Circuit::record(&program, &graph, budget).unwrap();
        for prunes in [false, true, true] {
            graph.set_terminals(terminals.iter().copied()).unwrap();
            add_gains(rng, &mut graph, true);
            let (optimum, below) = (brute_force(&graph), below_lone(&graph));
            let distances = SteinerDistances::new(&graph, budget).unwrap();
            let apart = |a, b| distances.apart(&graph, a, b);
            let guide =
                prunes.then_some(Guide { distances: Some(&apart), dual: None, least_rows: 0 });
            for by_circuit in [false, true].into_iter().filter(|_| below > 0) {
                let found = match by_circuit {
                    false => engine.run_guided(&program, &graph, below, guide, tree, budget),
                    true => circuit.run(&graph, below, tree, budget),
                };
                assert_eq!(found, Ok(optimum < below), "{graph:?}");
                if optimum < below {
                    assert_eq!(tree.weight, optimum);
                    assert_is_tree(&graph, tree);
                    with_edges += 1;
                }
            }
        }
    }
    assert!(with_edges > scaled(1500), "{with_edges}");
}

#[test]
fn a_bag_of_32_vertices_is_representable() {
    // The hub goes first, so its bag holds everything.
    let mut instance = crate::graph::Instance::new(32).unwrap();
    for leaf in 1..32 {
        instance.add_edge(0, leaf, if leaf % 4 == 0 { 3 } else { 100 }).unwrap();
        instance.add_edge(leaf, leaf % 31 + 1, 5).unwrap();
        instance.add_terminal(leaf).unwrap();
    }
    let (graph, budget) = (sorted_graph_of(&instance), &mut Budget::unlimited());
    let elimination =
        Elimination::new(&graph, graph.vertices().collect(), MAX_BAG, budget).unwrap();
    let (program, mut tree) = (compile(&graph, &elimination, budget).unwrap(), Tree::default());
    assert_eq!(program.colours, 32);
    let distances = SteinerDistances::new(&graph, budget).unwrap();
    let dual = dual_ascent(&graph, graph.terminals()[0], true, budget).unwrap();
    let apart = |a, b| distances.apart(&graph, a, b);
    let guide = Guide { distances: Some(&apart), dual: Some(&dual), least_rows: 0 };
    Engine::new(Platform::PORTABLE)
        .run_guided(&program, &graph, 142, Some(guide), &mut tree, budget)
        .unwrap();
    assert_eq!(tree.weight, 7 * 3 + 24 * 5);
}

#[cfg(feature = "threads")]
#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn threads_change_neither_the_tree_nor_the_work() {
    let rng = &mut Rng::new(18);
    for (rows, columns) in [(7, 40), (9, 12)] {
        let graph = sorted_graph_of(&grid(rng, rows, columns, 40, 3));
        let search =
            crate::decomposition::Decomposer::new(&graph, None, MAX_BAG, &mut Budget::unlimited());
        let program =
            compile(&graph, search.unwrap().best().unwrap(), &mut Budget::unlimited()).unwrap();
        let [one, two, five] = [1, 2, 5].map(|threads| {
            let (mut engine, mut tree) =
                (Engine::new(Platform::all().last().unwrap()), Tree::default());
            let pool = crate::support::Threads::new(threads);
            let mut budget = Budget::unlimited().with_threads(&pool);
            assert!(engine.run(&program, &graph, INFINITE, &mut tree, &mut budget).unwrap());
            assert_eq!(budget.threads(), threads);
            assert_is_tree(&graph, &tree);
            (tree.edges, budget.work(), engine.take_counts())
        });
        assert!(one.2.largest_join > 100_000);
        assert_eq!(one, two);
        assert_eq!(one, five);
    }
}

#[test]
fn the_machine_and_a_circuit_follow_arcs() {
    let (rng, budget, tree) = (&mut Rng::new(42), &mut Budget::unlimited(), &mut Tree::default());
    let (engine, mut with_edges) = (&mut Engine::new(Platform::all().last().unwrap()), 0);
    for round in 0..scaled(1500) {
        let graph = directed_graph(rng, if round % 3 == 0 { 7 } else { 10 }, true);
        let (optimum, below, program) =
            (brute_force(&graph), below_lone(&graph), random_program(&graph, rng));
        let check = |is_found: bool, tree: &mut Tree| {
            assert_eq!(is_found, optimum < below, "{graph:?}");
            if is_found {
                assert_eq!(tree.weight, optimum, "{graph:?}");
                assert_is_tree(&graph, tree);
            }
        };
        check(engine.run(&program, &graph, below, tree, budget).unwrap(), tree);
        if round % 3 == 0 {
            let mut circuit = Circuit::record(&program, &graph, budget).unwrap();
            check(circuit.run(&graph, below, tree, budget).unwrap(), tree);
        }
        with_edges += usize::from(optimum < below);
    }
    assert!(with_edges > scaled(1200), "{with_edges}");
}
