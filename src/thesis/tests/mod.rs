//! Random combinations of techniques against brute force, and what the other tests share.

mod counterexamples;
mod effects;
mod shapes;

use super::Config;
use crate::decomposition::{Decomposition, Elimination};
use crate::graph::Cost;
use crate::graph::{INFINITE, Instance};
use crate::solver::{Fixing, Options, Solver, Stats, Status};
use crate::support::{Budget, Rng};
use crate::testing::{brute_force, connected_instance, graph_of, grid, random_instance, scaled};
use std::{string::String, vec::Vec};

fn solver(instance: &Instance, config: Config, root: Option<u32>) -> Solver {
    let mut solver = Solver::new(instance.clone());
    solver.set_options(Options { config: Some(config), root, ..Options::default() }).unwrap();
    solver
}

/// The optimum, or [`INFINITE`] if there is no tree, and the statistics.
fn outcome(solver: &mut Solver) -> (u64, Stats) {
    let solution = solver.solve().unwrap();
    assert!(!matches!(solution.status(), Status::Stopped(_)));
    let cost = solution.cost().map_or(INFINITE, |cost| cost.as_integer().unwrap() as u64);
    (cost, solution.stats().clone())
}

fn solve(instance: &Instance, config: &str) -> (u64, Stats) {
    outcome(&mut solver(instance, config.parse().unwrap(), None))
}

/// A decomposition from a random order: wider than need be, and with many joins.
fn random_decomposition(rng: &mut Rng, instance: &Instance) -> Decomposition {
    let graph = graph_of(instance);
    let mut order: Vec<_> = graph.vertices().collect();
    rng.shuffle(&mut order);
    Elimination::new(&graph, order, 32, &mut Budget::unlimited()).unwrap().to_bags().unwrap()
}

/// Takes the names in random order, each by chance and if it goes with those before.
fn random_config(rng: &mut Rng, left_out: &[&str]) -> Config {
    let mut names: Vec<_> = Config::names().map(|name| name.0).collect();
    names.retain(|name| !left_out.contains(name));
    rng.shuffle(&mut names);
    let mut text = String::new();
    for name in &names[..1 + rng.below(names.len())] {
        let threshold = ["", "=0", "=50", "=200"][rng.below(4)];
        let longer = [threshold, ""].map(|value| std::format!("{text}+{name}{value}"));
        text = longer.into_iter().find(|text| text[1..].parse::<Config>().is_ok()).unwrap_or(text);
    }
    text.get(1..).unwrap_or("uf").parse().unwrap()
}

/// A solver with a random configuration, decomposition and root.
fn random_solver(rng: &mut Rng, instance: &Instance, left_out: &[&str], widest: usize) -> Solver {
    let config = random_config(rng, left_out);
    let root = rng.below(instance.vertex_count()) as u32;
    let mut solver = solver(instance, config, (!config.has(super::Word::Joincost)).then_some(root));
    let decomposition = random_decomposition(rng, instance);
    if decomposition.max_bag() <= widest {
        solver.set_decomposition(&decomposition).unwrap();
    }
    solver
}

fn check(solver: &mut Solver, expected: u64) {
    let Options { config, root, .. } = *solver.options();
    assert_eq!(outcome(solver).0, expected, "{config:?} {root:?} {:?}", solver.instance());
}

#[test]
fn random_combinations_match_brute_force_on_odd_graphs() {
    let rng = &mut Rng::new(1);
    for _ in 0..scaled(4000) {
        let instance = random_instance(rng, 6);
        check(&mut random_solver(rng, &instance, &[], 5), brute_force(&graph_of(&instance)));
    }
}

#[test]
fn random_combinations_match_brute_force_with_many_equal_costs() {
    let rng = &mut Rng::new(2);
    for round in 0..scaled(1500) {
        let (terminals, spread) = (2 + rng.below(12), 1 + rng.below(3));
        let instance = match round % 3 {
            0 => grid(rng, 4, 4, terminals.max(5), spread),
            _ => connected_instance(rng, 12),
        };
        let expected = brute_force(&graph_of(&instance));
        for _ in 0..4 {
            check(&mut random_solver(rng, &instance, &["nodedup"], 7), expected);
        }
    }
}

#[test]
fn random_combinations_honour_fixings_cutoffs_and_starts() {
    let rng = &mut Rng::new(3);
    for _ in 0..scaled(1500) {
        let instance = connected_instance(rng, 10);
        let mut solvers =
            [Solver::new(instance.clone()), random_solver(rng, &instance, &["nodedup"], 6)];
        for _ in 0..rng.below(4) {
            let (edge, vertex) =
                (rng.below(instance.edge_count()), rng.below(instance.vertex_count()));
            let fixings = [(); 2].map(|()| [Fixing::In, Fixing::Out][rng.below(2)]);
            for solver in &mut solvers {
                solver.fix_edge(edge as u32, fixings[0]).unwrap();
                solver.fix_vertex(vertex as u32, fixings[1]).unwrap();
            }
        }
        let [default, configured] = &mut solvers;
        let expected = outcome(default).0;
        check(configured, expected);
        for (margin, expected) in
            [(0, INFINITE), (1, expected)].into_iter().filter(|_| expected != INFINITE)
        {
            configured.set_cutoff(Some(Cost::Integer(outcome(default).0 as i64 + margin))).unwrap();
            check(configured, expected);
        }
        configured.set_start(&(0..instance.edge_count() as u32).collect::<Vec<_>>()).unwrap();
        check(configured, expected);
    }
}

/// With distinct costs, the tables do not depend on the representation, at any size of its rows.
#[test]
fn representations_of_every_size_compute_the_same_tables() {
    let rng = &mut Rng::new(4);
    for size in [6, 7, 8, 9, 11, 12, 14, 16] {
        // Three hubs, each in its own bag with all the other vertices.
        let mut instance = Instance::new(size + 2).unwrap();
        let (hubs, bag) =
            ([size as u32, size as u32 + 1], (0..size as u32 - 1).collect::<Vec<_>>());
        let mut decomposition = Decomposition::new();
        for hub in hubs.into_iter().chain([size as u32 - 1]) {
            for &vertex in bag.iter().filter(|&&vertex| vertex % 3 == hub % 3 || vertex == 0) {
                instance.add_edge(hub, vertex, 1 + rng.below(1 << 30) as u64).unwrap();
            }
            decomposition.add_bag(&[&bag[..], &[hub]].concat()).unwrap();
        }
        instance.add_edge(1, size as u32 - 2, 1 + rng.below(1 << 30) as u64).unwrap();
        instance.set_terminals(&bag[2..]).unwrap();
        (0..2).for_each(|bag| decomposition.add_link(bag, 2).unwrap());
        let tables = |name: &str| {
            let mut solver =
                solver(&instance, std::format!("{name}+reduce=0+jb").parse().unwrap(), None);
            solver.set_decomposition(&decomposition).unwrap();
            let (cost, stats) = outcome(&mut solver);
            assert_eq!((cost, stats.max_bag), (brute_force(&graph_of(&instance)), size as u64));
            (stats.joins, stats.rows)
        };
        for name in
            ["hash", "adj", "adjSparse", "cutrow"].into_iter().take(if size > 14 { 3 } else { 4 })
        {
            assert_eq!(tables(name), tables("uf"), "{name} at {size}");
        }
    }
}
