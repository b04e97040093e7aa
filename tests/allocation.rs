//! The host outlives any solve: each allocation is refused in turn, and the library must say so,
//! leak nothing and stay usable. And solving again, with presolve off, allocates nothing at all.

#[path = "shared/allocator.rs"]
mod allocator;
#[path = "shared/grid.rs"]
mod grid;
#[path = "shared/scale.rs"]
mod scale;

use allocator::watch;
use fastrand::Rng;
use grid::grid;
use scale::scaled;
use steinbit::{Checkpoint, Decomposition, Error, Fixing, Instance, Limit, Method, Solver, Status};

const NONE: std::ops::Range<usize> = 0..0;

fn configured(instance: Instance, method: Method, presolve: bool) -> Solver {
    let mut solver = Solver::new(instance);
    let mut options = solver.options().clone();
    (options.method, options.presolve) = (method, presolve);
    solver.set_options(options).unwrap();
    solver
}

/// The 4-cube with nearly equal costs and its even vertices as terminals. It defeats reductions and
/// bounds, so the method itself has to run.
fn hypercube() -> Instance {
    let mut instance = Instance::new(16).unwrap();
    for vertex in (0..16u32).filter(|vertex| vertex.count_ones() % 2 == 0) {
        instance.add_terminal(vertex).unwrap();
        for bit in [1, 2, 4, 8] {
            let cost = if instance.edge_count() == 0 { 101 } else { 100 };
            instance.add_edge(vertex, vertex ^ bit, cost).unwrap();
        }
    }
    instance
}

/// Refuses each request of a first solve: that one alone, and then all from it on. A long solve repeats
/// its steps, so there it takes a sample of the later requests.
fn refuse_each_allocation(make: impl Fn() -> Solver) {
    let mut solver = make();
    let (optimum, usage) = watch(NONE, || solver.solve().unwrap().cost().unwrap());
    assert!(usage.requests > 20, "the instance is too easy to show anything");

    let mut rng = Rng::with_seed(1);
    for first in (0..usage.requests).filter(|&first| rng.usize(..=first) < scaled(400)) {
        for end in [first + 1, usize::MAX] {
            let (mut solver, made) = watch(NONE, &make);
            let (status, starved) =
                watch(first..end, || solver.solve().map(|found| found.status()));
            assert_eq!(status, Ok(Status::Stopped(Limit::OutOfMemory)), "requests {first}..{end}");

            let (again, recovered) = watch(NONE, || {
                let again = solver.solve().map(|found| (found.status(), found.cost()));
                drop(solver);
                again
            });
            assert_eq!(again, Ok((Status::Optimal, Some(optimum))), "after {first}..{end}");
            assert_eq!(made.held + starved.held + recovered.held, 0, "a leak at {first}..{end}");
        }
    }
}

fn survives(method: Method) {
    for presolve in [false, true] {
        let ran = configured(hypercube(), method, presolve).solve().unwrap().stats().method;
        assert!(ran == method || method == Method::Auto, "the cube is too easy to test the method");
        refuse_each_allocation(|| configured(hypercube(), method, presolve));
        refuse_each_allocation(|| {
            let mut rng = Rng::with_seed(3);
            let mut solver = configured(grid(5, 6, &mut rng), method, presolve);
            // Real costs of a wide range, some zero, take the longest way through the set-up.
            let costs = (0..solver.instance().edge_count())
                .map(|edge| [0.0, 1e12].get(edge % 16).copied().unwrap_or(1.0 + rng.f64()));
            solver.set_costs(&costs.collect::<Vec<_>>()).unwrap();
            solver.fix_edge(7, Fixing::In).unwrap();
            solver.fix_edge(20, Fixing::Out).unwrap();
            solver.set_start(&(0..49).collect::<Vec<_>>()).unwrap();
            solver
        });
        refuse_each_allocation(|| {
            let mut solver = configured(hypercube(), method, presolve);
            solver.set_vertex_costs_at(&[1, 2, 4], &[1e30, 1.0 / 3.0, 2.0]).unwrap();
            if method != Method::Terminals {
                let former = solver.instance().terminals().to_vec();
                solver.set_prizes_at(&former, &[250; 8]).unwrap();
                solver.set_terminals(&[]).unwrap();
            }
            solver
        });
    }
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn the_automatic_choice_survives() {
    survives(Method::Auto);
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn the_treewidth_method_survives() {
    survives(Method::Treewidth);
}

#[test]
fn the_terminals_method_survives() {
    survives(Method::Terminals);
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn the_branch_method_survives() {
    survives(Method::Branch);
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn a_refused_call_leaves_the_solver_as_it_was() {
    let all: Vec<u32> = (0..16).collect();
    let mut one_bag = Decomposition::new();
    one_bag.add_bag(&all).unwrap();
    type Call<'a> = &'a dyn Fn(&mut Solver) -> Result<(), Error>;
    let calls: [Call; 11] = [
        &|solver| solver.set_prizes(&all),
        &|solver| solver.set_vertex_costs_at(&all, &all),
        &|solver| solver.set_sources(&all),
        &|solver| solver.try_clone().map(drop),
        &|solver| solver.groups().map(drop),
        &|solver| solver.set_terminals(&all),
        &|solver| solver.fix_vertex(0, Fixing::Out),
        &|solver| solver.set_start(&all),
        &|solver| solver.set_decomposition(&one_bag),
        &|solver| solver.prepare(),
        &|solver| solver.estimate().map(drop),
    ];
    for (index, call) in calls.into_iter().enumerate() {
        let mut solver = Solver::new(hypercube());
        let (result, usage) = watch(NONE, || call(&mut solver));
        assert!(result.is_ok() && usage.requests > 0, "call {index}");
        for first in 0..usage.requests {
            let mut solver = Solver::new(hypercube());
            let (result, _) = watch(first..first + 1, || call(&mut solver));
            assert_eq!(result, Err(Error::OutOfMemory), "call {index}, request {first}");
            assert_eq!(solver.solve().unwrap().cost(), Some(1000.into()));
        }
    }
}

#[test]
#[cfg(feature = "capi")]
#[allow(unsafe_code)]
fn the_c_layer_survives() {
    use std::ffi::{c_int, c_void};
    unsafe extern "C" {
        fn steinbit_new() -> *mut c_void;
        fn steinbit_read_buffer(solver: *mut c_void, bytes: *const u8, size: usize) -> c_int;
        fn steinbit_solve(solver: *mut c_void, status: *mut c_int) -> c_int;
        fn steinbit_free(solver: *mut c_void);
    }
    let text = include_bytes!("../samples/ladder.gr");
    // SAFETY: the calls follow the header, which allows a NULL solver.
    let session = || unsafe {
        let (solver, mut status) = (steinbit_new(), -1);
        let read = steinbit_read_buffer(solver, text.as_ptr(), text.len());
        let solved = steinbit_solve(solver, &mut status);
        steinbit_free(solver);
        (read, solved, status)
    };
    // The numbers are part of the ABI: NULL is 1, out of memory 3 or the status 7, STATE is 10.
    let (no_solver, no_graph, no_tree) = ((1, 1, -1), (3, 10, -1), (0, 0, 7));
    let (outcome, usage) = watch(NONE, session);
    assert_eq!(outcome, (0, 0, 0));
    for first in 0..usage.requests {
        let (outcome, usage) = watch(first..usize::MAX, session);
        assert!([no_solver, no_graph, no_tree].contains(&outcome), "{outcome:?} at {first}");
        assert_eq!(usage.held, 0);
    }
}

#[test]
fn a_warm_solver_does_not_allocate() {
    stays_warm(6, false, false);
    // With the terminals of `prepare` among them, a narrow graph is solved by its circuit.
    stays_warm(4, true, false);
    stays_warm(4, true, true);
}

fn stays_warm(rows: u32, keeps_terminals: bool, has_prizes: bool) {
    let mut solver = configured(grid(rows, 72 / rows, &mut Rng::with_seed(1)), Method::Auto, false);
    let edge_count = solver.instance().edge_count();
    let (mut whole, mut real) = (vec![0; edge_count], vec![0.0; edge_count]);
    let (mut terminals, mut start) = ([0; 12], Vec::with_capacity(edge_count));
    if keeps_terminals {
        solver.set_terminals(&[0, 71]).unwrap();
    }
    solver.prepare().unwrap();

    let mut search = || {
        let (mut rng, mut optimal) = (Rng::with_seed(2), 0);
        for round in 0..40 {
            whole.fill_with(|| rng.u32(..30));
            real.fill_with(|| 1.0 + 29.0 * rng.f64());
            terminals.fill_with(|| rng.u32(..72));
            if keeps_terminals {
                terminals[..2].copy_from_slice(&[0, 71]);
            }
            if round % 2 == 0 { solver.set_costs(&whole) } else { solver.set_costs(&real) }?;
            solver.set_terminals(&terminals)?;
            solver.set_prizes(if has_prizes { &whole[..72] } else { &[] })?;
            solver.backtrack(Checkpoint::default())?;
            solver.fix_edge(rng.u32(..edge_count as u32), Fixing::In)?;
            solver.fix_vertex(rng.u32(..72), Fixing::Out)?;
            solver.set_cutoff(Some((rng.u32(200..600) + 500 * u32::from(has_prizes)).into()))?;
            solver.set_start(&start)?;
            solver.estimate()?;
            let solution = solver.solve()?;
            optimal += usize::from(solution.status() == Status::Optimal);
            start.clear();
            start.extend(solution.edges());
        }
        start.clear();
        Ok::<_, Error>(optimal)
    };
    let (optimal, cold) = watch(NONE, &mut search);
    let (again, warm) = watch(NONE, &mut search);
    assert!(optimal.unwrap() >= 10 && again == optimal && cold.peak > 0);
    assert_eq!(warm.requests, 0);
}

/// One of many kinds of call that a branch and price makes, on a small net.
fn call_at_random(solver: &mut Solver, side: u32, rng: &mut Rng) -> Result<(), Error> {
    let edge = rng.u32(..solver.instance().edge_count() as u32);
    match rng.u32(..16) {
        0 => {
            let corner = rng.u32(..side - 4) * (side + 1);
            let pins: [u32; 4] =
                std::array::from_fn(|_| corner + rng.u32(..4) * side + rng.u32(..4));
            solver.set_terminals(&pins[..rng.usize(2..=4)])
        }
        1 => solver.solve().map(|found| assert_eq!(found.status(), Status::Optimal)),
        2..=5 => solver.set_edge_costs(&[edge], &[1.0 + rng.f64()]),
        6..=9 => {
            let checkpoint = solver.checkpoint();
            solver.fix_edge(edge, Fixing::Out)?;
            solver.backtrack(checkpoint)
        }
        _ => solver.fix_edge(edge, Fixing::Out).and_then(|()| solver.fix_edge(edge, Fixing::Free)),
    }
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn memory_is_flat_over_a_million_calls_and_a_small_net_costs_what_it_touches() {
    const SIDE: u32 = 150;
    let mut solver = Solver::new(grid(SIDE, SIDE, &mut Rng::with_seed(4)));
    let prices = Vec::from_iter(
        (0..solver.instance().edge_count()).map(|edge| 1.0 + 1.0 / (3 + edge) as f64),
    );
    solver.set_costs(&prices).unwrap();
    solver.set_terminals(&[0, 1]).unwrap();
    let mut calls = |count| {
        let rng = &mut Rng::with_seed(5);
        (0..count).try_for_each(|_| call_at_random(&mut solver, SIDE, rng)).unwrap();
    };
    calls(100_000);
    let ((), later) = watch(NONE, || calls(1_000_000));
    // A buffer may still grow for a net that is harder than all before it.
    assert!(
        later.requests < 20 && later.held < 100_000,
        "{} bytes in {}",
        later.held,
        later.requests
    );
    solver.set_terminals(&[0, 2, SIDE + 3]).unwrap();
    assert!(solver.solve().unwrap().stats().work < u64::from(SIDE * SIDE));
}
