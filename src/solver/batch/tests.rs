//! Batches against single solves, on every CPU path.

use crate::arch::{CpuPath, Platform};
use crate::graph::{Cost, Instance};
use crate::solver::{Fixing, Hooks, Limit, Method, Options, Solution, Solver, Status};
use crate::support::Rng;
use crate::testing::{connected_instance, grid, random_instance, scaled};
use core::sync::atomic::AtomicBool;
use std::vec::Vec;

fn prepared(instance: &Instance, cpu: CpuPath) -> Solver {
    let mut solver = Solver::new(instance.clone());
    solver.set_options(Options { cpu, presolve: false, ..Options::default() }).unwrap();
    solver.prepare().unwrap();
    solver
}

/// A solve in turn books its set-up.
fn was_in_lanes(solution: &Solution) -> bool {
    solution.stats().techniques.is_empty() && solution.stats().method == Method::Treewidth
}

fn random_costs(rng: &mut Rng, count: usize, kind: usize) -> Vec<Cost> {
    let cost = |_| match kind {
        0 => Cost::from(rng.below(3) as u32),
        1 => Cost::from(1 + rng.below(100) as u32),
        2 => Cost::from(rng.next() >> 10),
        3 => Cost::Real(rng.below(1000) as f64 / 100.0),
        4 => Cost::Real(rng.below(1000) as f64 / 7.0),
        _ => Cost::Real([1e100, 1.0 / 3.0, 2.0, 0.0][rng.below(4)]),
    };
    (0..count).map(cost).collect()
}

#[test]
fn a_batch_gives_what_single_solves_do_on_every_path() {
    let (rng, mut in_lanes) = (&mut Rng::new(31), [0; 6]);
    for round in 0..scaled(900).max(120) {
        let instance = match round % 3 {
            0 => random_instance(rng, 9),
            1 => connected_instance(rng, 9),
            _ => grid(rng, 3, 5, 4, 9),
        };
        let (vertices, edges, kind) =
            (instance.vertex_count(), instance.edge_count(), rng.below(7));
        let vectors = Vec::from_iter(
            (0..rng.below(14))
                .map(|at| random_costs(rng, edges, if kind == 6 { at % 5 } else { kind })),
        );
        let seed = rng.next();
        let set_up = |mut solver: Solver| {
            let rng = &mut Rng::new(seed);
            for _ in 0..rng.below(4).min(edges) {
                let fixing = rng.pick(&[Fixing::In, Fixing::Out]);
                let (edge, vertex) = (rng.below(edges) as u32, rng.below(vertices) as u32);
                match rng.below(6) {
                    0 | 1 => solver.fix_edge(edge, fixing),
                    2 => solver.fix_vertex(vertex, fixing),
                    3 => solver.set_cutoff(Some(Cost::from(rng.pick(&[3, 30, 200])))),
                    4 => solver.set_sources(&[vertex, 0]).and_then(|()| solver.prepare()),
                    _ => solver.set_prizes_at(&[vertex], &[2]),
                }
                .unwrap();
            }
            solver
        };
        let mut first = None;
        for platform in Platform::all() {
            let mut solver = set_up(prepared(&instance, platform.path()));
            let found = solver.solve_batch(&vectors).unwrap().to_vec();
            let trees = Vec::from_iter(found.iter().map(|solution| solution.edges().to_vec()));
            assert_eq!(
                (found.len(), &trees),
                (vectors.len(), &*first.get_or_insert(trees.clone()))
            );
            // The solver goes on from the last costs.
            let again = vectors.last().map(|_| solver.solve().unwrap().clone());
            let pairs = vectors.iter().zip(&found).chain(vectors.last().zip(again.as_ref()));
            for (costs, solution) in pairs.filter(|_| platform == Platform::PORTABLE) {
                let mut single = set_up(Solver::new(instance.clone()));
                single.set_costs(costs).unwrap();
                let expected = single.solve().unwrap().clone();
                assert_eq!(solution.status(), expected.status(), "{instance:?} {costs:?}");
                let Some((cost, optimum)) = solution.cost().zip(expected.cost()) else { continue };
                assert_eq!(cost.as_integer(), optimum.as_integer());
                assert!((cost.as_f64() - optimum.as_f64()).abs() <= 1e-12 * optimum.as_f64());
                assert_eq!(
                    single.instance().cost_of(&solution.tree),
                    (cost, solution.split().unwrap())
                );
                let ends = solution.edges().iter().map(|&edge| instance.edges()[edge as usize]);
                assert!(
                    ends.flat_map(<[u32; 2]>::from).all(|end| solution.vertices().contains(&end))
                );
                assert_eq!(
                    solution.vertices().len() - solution.edges().len(),
                    expected.vertices().len() - expected.edges().len()
                );
                in_lanes[kind % 6] += usize::from(was_in_lanes(solution));
            }
        }
    }
    assert!(in_lanes[..5].iter().all(|&count| count > scaled(100)), "{in_lanes:?}");
}

#[test]
fn sums_at_the_limits_of_the_lanes_are_exact() {
    let mut path = Instance::new(4).unwrap();
    (0..3).for_each(|vertex| _ = path.add_edge(vertex, vertex + 1, 1).unwrap());
    path.set_terminals(&[0, 3]).unwrap();
    for platform in Platform::all() {
        let mut solver = prepared(&path, platform.path());
        for total in [30, 31, 32, 62].into_iter().flat_map(|bits| (1i64 << bits) - 3..=1 << bits) {
            let vectors = [[total - 2, 1, 1], [total / 2, 0, total - total / 2], [1, 2, 3]];
            let found = solver.solve_batch(vectors).unwrap();
            assert!(
                found
                    .iter()
                    .map(Solution::cost)
                    .eq([total, total, 6].map(|cost| Some(cost.into())))
            );
            assert_eq!(was_in_lanes(&found[0]), total < (1 << 62) - 1);
        }
    }
}

#[test]
fn a_refused_vector_changes_nothing_and_a_limit_stops_each() {
    let rng = &mut Rng::new(32);
    let instance = grid(rng, 4, 9, 8, 9);
    let mut vectors = Vec::from_iter((0..9).map(|_| random_costs(rng, instance.edge_count(), 1)));
    let mut solver = prepared(&instance, CpuPath::Auto);
    vectors[8][5] = Cost::Real(f64::NAN);
    assert!(solver.solve_batch(&vectors).is_err() && solver.instance() == &instance);
    vectors.pop();

    let flag = AtomicBool::new(true);
    let found = solver.solve_batch_with(&vectors, Hooks::new().cancel_flag(&flag)).unwrap();
    assert!(found.iter().all(|solution| solution.status() == Status::Stopped(Limit::Cancelled)));
    solver.set_options(Options { work_limit: Some(100), ..solver.options().clone() }).unwrap();
    let found = solver.solve_batch(&vectors).unwrap();
    assert!(found.iter().all(|solution| solution.status() == Status::Stopped(Limit::Work)));
}
