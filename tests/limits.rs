//! The promises about limits: what a status means, how soon a solve stops, and what it needs.

#[path = "../benches/shared/families.rs"]
#[allow(dead_code)]
mod families;
#[path = "shared/network.rs"]
mod network;
#[path = "shared/scale.rs"]
mod scale;

use fastrand::Rng;
use network::solver;
use scale::scaled;
use std::sync::atomic::AtomicBool;
use steinbit::{Cost, Fixing, Hooks, Limit, Method, Status};

const CANCELLED: Status = Status::Stopped(Limit::Cancelled);

/// An interrupt that says so only when it is asked for this time.
fn only_at(time: usize) -> impl FnMut() -> bool {
    let mut asked = 0;
    move || {
        asked += 1;
        asked == time
    }
}

#[test]
fn a_solve_whose_bounds_have_met_is_optimal_at_any_limit() {
    let (rng, mut stopped) = (&mut Rng::with_seed(1), 0);
    for _ in 0..scaled(3000) {
        let network = families::hubs(rng.u32(3..8), 3, rng.usize(0..3), rng);
        let (forced, dear) = (rng.u32(..network.edges.len() as u32), rng.u32(..network.vertices));
        let (vertex_cost, by_gap, work) = (rng.i64(0..4), rng.bool(), rng.u64(..3000));
        let [full, limited] = [false, true].map(|is_limited| {
            let mut solver = solver(&network, |options| {
                (options.method, options.presolve) = (Method::Branch, false);
                options.gap_limit = (is_limited && by_gap).then_some(0.02);
                options.work_limit = (is_limited && !by_gap).then_some(work);
            });
            solver.fix_edge(forced, Fixing::In).unwrap();
            solver.set_vertex_costs_at(&[dear], &[vertex_cost]).unwrap();
            solver.solve().unwrap().clone()
        });
        if limited.status() == Status::Optimal {
            assert_eq!((limited.cost(), limited.lower_bound()), (full.cost(), full.lower_bound()));
        } else {
            assert!(limited.lower_bound().as_f64() < limited.cost().unwrap().as_f64());
            stopped += 1;
        }
    }
    assert!(stopped > scaled(100), "{stopped}");
}

#[test]
fn a_cancellation_ends_a_whole_batch() {
    let network = families::holed_grid(5, 6, &mut Rng::with_seed(2));
    let costs = |shift| Vec::from_iter(network.edges.iter().map(|edge| edge.2 + shift));
    let (vectors, flag) = (Vec::from_iter((0..100).map(costs)), AtomicBool::new(true));
    for (is_prepared, by_flag) in [(false, false), (false, true), (true, false), (true, true)] {
        let (mut solver, mut interrupt) = (solver(&network, |_| ()), only_at(3));
        if is_prepared {
            solver.prepare().unwrap();
        }
        let hooks = match by_flag {
            true => Hooks::new().cancel_flag(&flag),
            false => Hooks::new().interrupt(&mut interrupt),
        };
        let found = solver.solve_batch_with(&vectors, hooks).unwrap();
        let solved = found.iter().take_while(|each| each.status() == Status::Optimal).count();
        assert!(found.len() == 100 && solved <= 16 && found[solved].status() == CANCELLED);
        for left in &found[solved + 1..] {
            assert_eq!((left.status(), left.cost(), left.stats().work), (CANCELLED, None, 0));
        }
        let last = Vec::from_iter(vectors[99].iter().map(|&cost| Cost::from(cost)));
        assert_eq!(solver.instance().costs(), last);
    }
}

#[test]
fn the_set_up_of_a_large_graph_can_stop_at_many_points_and_go_on_later() {
    let mut network = families::terrain(230, 0, &mut Rng::with_seed(3));
    let (u, v, cost) = *network.edges.iter().min_by_key(|edge| edge.2).unwrap();
    network.terminals = vec![u, v];
    for has_prize in [false, true] {
        let stops_in_set_up = |&time: &usize| {
            let mut solver = solver(&network, |_| ());
            solver.set_prizes_at(&[u], &[u64::from(has_prize)]).unwrap();
            let stopped = solver.solve_with(Hooks::new().interrupt(&mut only_at(time))).unwrap();
            assert_eq!(stopped.status(), CANCELLED);
            let has_no_tree = stopped.cost().is_none();
            assert_eq!(solver.solve().unwrap().cost(), Some(cost.into()));
            has_no_tree
        };
        assert!((1..).take_while(stops_in_set_up).count() >= 5);
    }
}

#[cfg(feature = "threads")]
#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn threads_change_nothing_under_a_memory_limit() {
    let rng = &mut Rng::with_seed(4);
    let (cube, grid) = (families::hypercube(6, 20, 10, rng), families::terrain(10, 30, rng));
    let mut statuses = Vec::new();
    for (network, method, presolve) in [
        (&cube, Method::Auto, true),
        (&cube, Method::Branch, true),
        (&cube, Method::Terminals, true),
        (&grid, Method::Treewidth, false),
    ] {
        for kibibytes in [200, 700, 2500, 9000, 40_000] {
            let [one, two, sixteen] = [1, 2, 16].map(|threads| {
                let mut solver = solver(network, |options| {
                    (options.method, options.presolve) = (method, presolve);
                    (options.threads, options.memory_limit) = (threads, Some(kibibytes << 10));
                    options.work_limit = Some(100_000_000);
                });
                let solution = solver.solve().unwrap();
                (solution.status(), solution.edges().to_vec())
            });
            assert!(one == two && one == sixteen, "{method:?} in {kibibytes} KiB");
            statuses.push(one.0);
        }
    }
    assert!(statuses.contains(&Status::Optimal), "{statuses:?}");
    assert!(statuses.contains(&Status::Stopped(Limit::Memory)), "{statuses:?}");
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn every_method_runs_in_64_kib_of_stack() {
    let rng = &mut Rng::with_seed(5);
    let networks = [families::hypercube(6, 32, 10, rng), families::terrain(12, 30, rng)];
    let methods = [Method::Auto, Method::Treewidth, Method::Terminals, Method::Branch];
    for (network, method) in networks.iter().flat_map(|network| methods.map(|it| (network, it))) {
        for (presolve, threads) in [(true, 1), (false, 1 + usize::from(cfg!(feature = "threads")))]
        {
            let mut solver = solver(network, |options| {
                (options.method, options.presolve, options.threads) = (method, presolve, threads);
                options.work_limit = Some(60_000_000);
            });
            let thread = std::thread::Builder::new().stack_size(64 << 10);
            let solve = || solver.solve().unwrap().cost().is_some();
            assert!(std::thread::scope(|scope| {
                thread.spawn_scoped(scope, solve).unwrap().join().unwrap()
            }));
        }
    }
}
