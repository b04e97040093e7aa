//! Each test on its own against brute force: it keeps the optimum, its log gives a real tree, and it
//! does remove something on a fair share of the instances.

use super::reduced_cost::Slack;
use super::*;
use crate::arch::Platform;
use crate::bound::{Balls, SteinerDistances, Vicinity, dual_ascent};
use crate::decomposition::{Cutout, Decomposer, MAX_BAG, find_windows};
use crate::dp::Engine;
use crate::graph::{Edge, Graph, INFINITE, Tree, Vertex, Weight};
use crate::support::{Budget, Outcome, Rng};
use crate::testing::{
    assert_is_tree, below_lone, brute_force, brute_force_tree, connected_instance, directed_graph,
    gainful_graph, graph_of, grid, random_instance, scaled,
};
use std::vec::Vec;

struct Case<'a, 'b> {
    problem: &'a Problem,
    graph: &'a Graph,
    /// Just above the optimum, or well above.
    below: Weight,
    editor: &'a mut Editor<'b>,
    budget: &'a mut Budget<'static>,
}

/// Checks that the best tree of `problem` leads back to a minimum tree of `original`.
fn assert_keeps_optimum(original: &Graph, problem: &Problem, log: &Log) {
    let optimum = brute_force(original);
    let reduced = brute_force_tree(&problem.graph);
    assert_eq!(
        reduced.weight.saturating_add(problem.offset).min(INFINITE),
        optimum,
        "{original:?}"
    );
    if optimum != INFINITE {
        let edges = problem.original_edges(&reduced.edges, log, &mut Budget::unlimited()).unwrap();
        let tree = Tree { edges, weight: 0 }.trimmed(original).unwrap();
        assert_eq!(tree.weight, optimum);
        assert_is_tree(original, &tree);
    }
}

fn delete_any_edges(
    problem: &Problem,
    distances: &SteinerDistances,
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    distance::delete_edges(problem, distances, &|_| true, editor, budget)
}

fn check(least_hits: usize, mut test: impl FnMut(Case) -> Outcome) {
    let (rng, budget, mut hits) = (&mut Rng::new(7), &mut Budget::unlimited(), 0);
    for round in 0..scaled(4000) {
        let (terminals, spread) = (3 + rng.below(5), [1, 2, 3, 20][rng.below(4)]);
        let instance = if round % 4 == 0 {
            grid(rng, 3, 5, terminals, spread)
        } else {
            connected_instance(rng, 13)
        };
        let (original, log) = (graph_of(&instance), &mut Log::default());
        let rank = Decomposer::new(&original, None, MAX_BAG, budget)
            .unwrap()
            .finish()
            .unwrap()
            .positions()
            .unwrap();
        let (problem, _) = Editor::of_original(&original, Some(&rank), log, budget)
            .unwrap()
            .finish(budget)
            .unwrap();
        let below = brute_force(&original) + [1, 1, 1, 5, 1000][rng.below(5)];
        let mut editor = Editor::new(&problem, log, budget).unwrap();
        test(Case { problem: &problem, graph: &problem.graph, below, editor: &mut editor, budget })
            .unwrap();
        hits += usize::from(editor.is_changed());
        assert_keeps_optimum(&original, &editor.finish(budget).unwrap().0, log);
    }
    assert!(hits >= scaled(least_hits), "the test changed only {hits} instances");
}

#[test]
fn degree_tests_keep_the_optimum_of_any_graph() {
    let (rng, budget, mut solved) = (&mut Rng::new(8), &mut Budget::unlimited(), 0);
    for _ in 0..scaled(5000) {
        let (original, log) = (graph_of(&random_instance(rng, 11)), &mut Log::default());
        let mut editor = Editor::of_original(&original, None, log, budget).unwrap();
        editor.test_degrees(budget).unwrap();
        let (problem, _) = editor.finish(budget).unwrap();
        assert_keeps_optimum(&original, &problem, log);
        solved += usize::from(original.terminals().len() > 2 && problem.graph.edge_count() == 0);
    }
    assert!(solved > scaled(1000));
}

#[test]
fn steiner_distances_keep_the_optimum() {
    check(1000, |Case { graph, editor, budget, .. }| {
        distance::delete_longer(graph, &SteinerDistances::new(graph, budget)?, editor, budget)
    });
}

#[test]
fn detours_keep_the_optimum() {
    check(1000, |Case { graph, editor, budget, .. }| {
        distance::delete_by_detours(graph, &|_| true, editor, budget)
    });
}

#[test]
fn domination_keeps_the_optimum() {
    check(1000, |Case { graph, editor, budget, .. }| {
        domination::delete_dominated(graph, |_| true, editor, budget)
    });
}

#[test]
fn contractions_keep_the_optimum() {
    check(1000, |Case { problem, graph, editor, budget, .. }| {
        contraction::contract_links(problem, &SteinerDistances::new(graph, budget)?, editor, budget)
    });
}

fn replace_any_vertices(
    problem: &Problem,
    distances: &SteinerDistances,
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    replacement::replace_vertices(problem, distances, &|_| true, editor, budget)
}

#[test]
fn replacements_keep_the_optimum() {
    check(1000, |Case { problem, graph, editor, budget, .. }| {
        replace_any_vertices(problem, &SteinerDistances::new(graph, budget)?, editor, budget)
    });
}

#[test]
fn reduced_cost_fixing_keeps_an_optimum_below_the_bound() {
    check(1000, |Case { graph, below, editor, budget, .. }| {
        let mut dual = dual_ascent(graph, graph.terminals()[1], false, budget)?;
        Slack::new(graph, &mut dual, below, budget)?.fix(graph, editor, budget)
    });
}

#[test]
fn extension_keeps_an_optimum_below_the_bound() {
    check(1000, |Case { graph, below, editor, budget, .. }| {
        let mut dual = dual_ascent(graph, graph.terminals()[1], false, budget)?;
        let (slack, distances) =
            (Slack::new(graph, &mut dual, below, budget)?, SteinerDistances::new(graph, budget)?);
        let vicinity =
            &Vicinity { far: &distances, balls: &Balls::new(graph, &distances, budget)? };
        extended::delete_by_growing(graph, &slack, vicinity, 300, editor, budget)
    });
}

#[test]
fn splitting_at_cut_vertices_keeps_the_optimum() {
    check(1000, |Case { graph, editor, budget, .. }| {
        let blocks = blocks::Blocks::new(graph, budget)?;
        let mut parts = blocks.parts(graph)?;
        for part in
            parts.iter_mut().filter(|part| part.tree.is_none() && part.graph.edge_count() != 4)
        {
            part.tree = Some(brute_force_tree(&part.graph));
        }
        blocks.settle(graph, &parts, editor)
    });
}

fn in_windows() -> impl FnMut(Case) -> Outcome {
    let mut means = (Engine::new(Platform::PORTABLE), Rng::new(9));
    move |Case { graph, editor, budget, .. }| {
        let (engine, rng) = &mut means;
        let windows = find_windows(graph, 2 + rng.below(4), rng, budget)?;
        let insides = windows
            .iter()
            .filter(|inside| graph.terminals().iter().any(|terminal| !inside.contains(terminal)));
        let cutout = Cutout::new(graph, insides, &mut graph.per_vertex(Vertex::NONE)?, budget)?;
        let distances = SteinerDistances::new(graph, budget)?;
        let pruning = (
            &Vicinity { far: &distances, balls: &Balls::new(graph, &distances, budget)? },
            rng.pick(&[0, 100]),
        );
        window::reduce(
            &cutout,
            &window::survivors(&cutout, pruning, engine, budget)?,
            editor,
            budget,
        )
    }
}

#[test]
fn windows_keep_the_optimum() {
    check(1000, in_windows());
}

#[test]
fn distances_and_duals_stay_valid_through_a_series_of_edits() {
    type Test = fn(&Problem, &SteinerDistances, &mut Editor, &mut Budget) -> Outcome;
    let tests: [Test; 2] = [delete_any_edges, replace_any_vertices];
    let (rng, budget, mut edits) = (&mut Rng::new(21), &mut Budget::unlimited(), 0);
    for _ in 0..scaled(4000) {
        let (original, log) = (graph_of(&connected_instance(rng, 14)), &mut Log::default());
        let mut problem =
            Editor::of_original(&original, None, log, budget).unwrap().finish(budget).unwrap().0;
        let mut distances = SteinerDistances::new(&problem.graph, budget).unwrap();
        let mut dual =
            dual_ascent(&problem.graph, problem.graph.terminals()[1], false, budget).unwrap();
        for round in 0..4 {
            let mut editor = Editor::new(&problem, log, budget).unwrap();
            editor.carry(&dual.reduced, budget).unwrap();
            let test = if round == 0 { contraction::contract_links } else { rng.pick(&tests) };
            test(&problem, &distances, &mut editor, budget).unwrap();
            editor.test_degrees(budget).unwrap();
            let (edited, Moves { vertices, carried, .. }) = editor.finish(budget).unwrap();
            assert_keeps_optimum(&original, &edited, log);
            let (graph, contracted) = (&edited.graph, edited.offset - problem.offset);
            if graph.terminals().len() < 2 {
                break;
            }
            distances = distances.moved(graph, &vertices).unwrap();
            dual = dual.carried(graph, &vertices, carried.unwrap().0, contracted).unwrap().unwrap();
            let (optimum, mut editor) =
                (brute_force(graph), Editor::new(&edited, log, budget).unwrap());
            assert!(dual.bound() <= optimum);
            let slack = Slack::new(graph, &mut dual, optimum + 1, budget).unwrap();
            let balls = &Balls::new(graph, &distances, budget).unwrap();
            let vicinity = Vicinity { far: &distances, balls };
            extended::delete_by_growing(graph, &slack, &vicinity, 100, &mut editor, budget)
                .unwrap();
            assert_keeps_optimum(&original, &editor.finish(budget).unwrap().0, log);
            (problem, edits) = (edited, edits + 1);
        }
    }
    assert!(edits > scaled(2000), "{edits}");
}

/// Applies `test` and then the degree tests to graphs with gains, twice over. Each time, the optimum is
/// in the new graph or is one of the trees that were a single vertex.
fn check_with_gains(least_hits: usize, mut test: impl FnMut(Case) -> Outcome) {
    let (rng, budget, mut hits) = (&mut Rng::new(26), &mut Budget::unlimited(), 0);
    for round in 0..scaled(4000) {
        let (original, log) = (gainful_graph(rng, 12, round % 4 > 0), &mut Log::default());
        let (optimum, mut best) = (brute_force(&original), below_lone(&original));
        let editor = Editor::of_original(&original, None, log, budget).unwrap();
        let mut problem = editor.finish(budget).unwrap().0;
        for _ in 0..2 {
            let upper = best.min(optimum + rng.pick(&[1, 1, 5, 1000]));
            if problem.graph.is_trivial() || upper <= optimum {
                break;
            }
            let mut editor = Editor::new(&problem, log, budget).unwrap();
            let (graph, below) = (&problem.graph, upper - problem.offset);
            test(Case { problem: &problem, graph, below, editor: &mut editor, budget }).unwrap();
            hits += usize::from(editor.is_changed());
            editor.test_degrees(budget).unwrap();
            problem = editor.finish(budget).unwrap().0;

            let mut reduced = brute_force_tree(&problem.graph);
            reduced.edges = problem.original_edges(&reduced.edges, log, budget).unwrap();
            reduced.weight = reduced.weight.saturating_add(problem.offset);
            let lone = problem.lone_tree(best, log, budget).unwrap();
            best = lone.as_ref().map_or(best, |lone| lone.weight);
            assert_eq!(best.min(reduced.weight), optimum, "{original:?}");
            for tree in lone.into_iter().chain([reduced]).filter(|tree| tree.weight == optimum) {
                let tree = tree.trimmed(&original).unwrap();
                assert_eq!(tree.weight, optimum);
                assert_is_tree(&original, &tree);
            }
        }
    }
    assert!(hits >= scaled(least_hits), "the test changed only {hits} instances");
}

#[test]
fn degree_tests_keep_the_optimum_with_gains() {
    check_with_gains(1000, |Case { graph, editor, budget, .. }| {
        editor.queue.extend(graph.vertices());
        editor.test_degrees(budget)
    });
}

#[test]
fn tests_by_distances_keep_the_optimum_with_gains() {
    for test in [delete_any_edges, replace_any_vertices, contraction::contract_links] {
        check_with_gains(300, |Case { problem, graph, editor, budget, .. }| {
            test(problem, &SteinerDistances::new(graph, budget)?, editor, budget)
        });
    }
}

#[test]
fn extension_keeps_the_optimum_with_gains() {
    check_with_gains(1000, |Case { graph, below, editor, budget, .. }| {
        let Some(&root) = graph.terminals().first() else { return Ok(()) };
        let (mut dual, distances) =
            (dual_ascent(graph, root, false, budget)?, SteinerDistances::new(graph, budget)?);
        let (slack, vicinity) = (
            Slack::new(graph, &mut dual, below, budget)?,
            &Vicinity { far: &distances, balls: &Balls::new(graph, &distances, budget)? },
        );
        extended::delete_by_growing(graph, &slack, vicinity, 300, editor, budget)
    });
}

#[test]
fn windows_keep_the_optimum_with_gains() {
    check_with_gains(1000, in_windows());
}

#[test]
fn domination_keeps_the_optimum_with_gains() {
    check_with_gains(1000, |Case { graph, editor, budget, .. }| {
        domination::delete_dominated(graph, |_| true, editor, budget)
    });
}

#[test]
fn reduced_cost_fixing_keeps_the_optimum_with_gains() {
    check_with_gains(1000, |Case { graph, below, editor, budget, .. }| {
        let mut dual = dual_ascent(graph, graph.any_root(&mut Rng::new(below)), false, budget)?;
        Slack::new(graph, &mut dual, below, budget)?.fix(graph, editor, budget)
    });
}

/// Like [`check`], for directed graphs. What is left may lack a tree of one vertex, or above the bound.
fn check_directed(least_hits: usize, mut test: impl FnMut(Case) -> Outcome) {
    let (rng, budget, mut hits) = (&mut Rng::new(41), &mut Budget::unlimited(), 0);
    for _ in 0..scaled(4000) {
        let (original, log) = (directed_graph(rng, 11, true), &mut Log::default());
        let (optimum, mut best) = (brute_force(&original), below_lone(&original));
        let editor = Editor::of_original(&original, None, log, budget).unwrap();
        let mut problem = editor.finish(budget).unwrap().0;
        for round in 0..2 {
            let below =
                (optimum + rng.pick(&[1, 1, 5, 1000])).min(best).saturating_sub(problem.offset);
            let (graph, mut editor) = (&problem.graph, Editor::new(&problem, log, budget).unwrap());
            if !graph.is_trivial() {
                test(Case { problem: &problem, graph, below, editor: &mut editor, budget })
                    .unwrap();
            }
            hits += usize::from(round == 0 && editor.is_changed());
            editor.test_degrees(budget).unwrap();
            problem = editor.finish(budget).unwrap().0;
            let lone = problem.lone_tree(best, log, budget).unwrap();
            let reduced = brute_force_tree(&problem.graph);
            let weight = reduced.weight.saturating_add(problem.offset);
            let edges = problem.original_edges(&reduced.edges, log, budget).unwrap();
            best = lone.as_ref().map_or(best, |lone| lone.weight);
            assert_eq!(best.min(weight), optimum, "{original:?}");
            for tree in
                lone.into_iter().chain((weight == optimum).then_some(Tree { edges, weight }))
            {
                let (claimed, tree) = (tree.weight, tree.trimmed(&original).unwrap());
                assert!(tree.weight <= claimed, "{original:?}");
                assert_is_tree(&original, &tree);
            }
            if best == optimum {
                break;
            }
        }
    }
    assert!(hits >= scaled(least_hits), "the test changed only {hits} instances");
}

#[test]
fn degree_tests_keep_the_optimum_of_a_directed_graph() {
    check_directed(2000, |Case { graph, editor, budget, .. }| {
        graph.vertices().try_for_each(|vertex| editor.touch(vertex))?;
        editor.test_degrees(budget)
    });
}

#[test]
fn detours_keep_the_optimum_of_a_directed_graph() {
    check_directed(2000, |Case { graph, editor, budget, .. }| {
        detours::close_by_detours(graph, |_| true, editor, budget)
    });
}

#[test]
fn fixing_arcs_keeps_an_optimum_below_the_bound() {
    check_directed(2000, |Case { graph, below, editor, budget, .. }| {
        let mut dual = dual_ascent(graph, graph.lone(), false, budget)?;
        Slack::new(graph, &mut dual, below, budget)?.fix(graph, editor, budget)
    });
}

#[test]
fn a_test_comes_back_only_near_what_has_changed() {
    let (budget, log) = (&mut Budget::unlimited(), &mut Log::default());
    let graph = graph_of(&grid(&mut Rng::new(46), 9, 9, 5, 9));
    let mut problem =
        Editor::of_original(&graph, None, log, budget).unwrap().finish(budget).unwrap().0;
    let mut counts = Vec::new();
    for edge in [Edge(0), Edge(100)] {
        let mut editor = Editor::new(&problem, log, budget).unwrap();
        editor.delete(edge).unwrap();
        let ends = problem.graph.ends(edge);
        let (edited, Moves { vertices, .. }) = editor.finish(budget).unwrap();
        let is_due = edited.changed_within(Some(1), budget).unwrap();
        let around =
            ends.iter().flat_map(|&end| problem.graph.links(end)).map(|link| vertices[link.to]);
        assert!(around.clone().all(|vertex| is_due[vertex]));
        assert!(
            edited.graph.vertices().all(|at| !is_due[at] || around.clone().any(|near| near == at))
        );
        problem = edited;
    }
    for edits in [Some(0), Some(1), Some(2), None] {
        counts
            .push(problem.changed_within(edits, budget).unwrap().iter().filter(|&&it| it).count());
    }
    assert!(counts[0] == 0 && counts.is_sorted_by(|a, b| a < b) && counts[3] == 81, "{counts:?}");
}
