//! Small nets on a large graph: a solver that is used again stays right, and does only local work.

use fastrand::Rng;
use steinbit::{Cost, Fixing, Instance, Limit, Method, Options, Solution, Solver, Status};

/// A square grid with real costs. With `arcs`, every tenth edge leads one way.
fn grid(side: u32, arcs: bool, rng: &mut Rng) -> Instance {
    let mut instance = Instance::new((side * side) as usize).unwrap();
    for vertex in 0..side * side {
        let right = Some(vertex + 1).filter(|right| right % side != 0);
        for other in
            right.into_iter().chain(Some(vertex + side).filter(|&below| below < side * side))
        {
            match arcs && rng.u32(..10) == 0 {
                true => instance.add_arc(vertex, other, 1.0 + rng.f64()).unwrap(),
                false => instance.add_edge(vertex, other, 1.0 + rng.f64()).unwrap(),
            };
        }
    }
    instance
}

/// Distinct vertices within 12 × 12, away from the rim.
fn net(side: u32, count: usize, rng: &mut Rng) -> Vec<u32> {
    let corner = rng.u32(10..side - 22) * side + rng.u32(10..side - 22);
    rng.choose_multiple(0..144, count)
        .iter()
        .map(|cell| corner + cell / 12 * side + cell % 12)
        .collect()
}

fn with(solver: &mut Solver, change: impl FnOnce(&mut Options)) {
    let mut options = solver.options().clone();
    change(&mut options);
    solver.set_options(options).unwrap();
}

fn cost(solution: &Solution) -> f64 {
    solution.cost().map_or(f64::INFINITY, Cost::as_f64)
}

fn has_run(solution: &Solution, technique: &str) -> bool {
    solution.stats().techniques.iter().any(|row| row.name == technique)
}

/// The optimum by a new solver that takes none of the shortcuts for nets.
fn optimum(solver: &Solver, forbidden: &[u32]) -> f64 {
    let mut fresh = Solver::new(solver.instance().clone());
    with(&mut fresh, |options| (options.presolve, options.columns) = (false, 1));
    forbidden.iter().for_each(|&edge| fresh.fix_edge(edge, Fixing::Out).unwrap());
    cost(fresh.solve().unwrap())
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn nets_stay_optimal_while_all_else_changes() {
    const SIDE: u32 = 40;
    let (rng, mut guided) = (&mut Rng::with_seed(1), 0);
    for arcs in [false, true] {
        let (mut solver, mut forbidden) = (Solver::new(grid(SIDE, arcs, rng)), Vec::new());
        let (mut tree, count) = (Vec::new(), solver.instance().edge_count());
        for _ in 0..500 {
            let pins = net(SIDE, rng.usize(2..7), rng);
            let sources =
                if rng.u32(..8) == 0 { pins.len() - 1 } else { usize::from(arcs || rng.bool()) };
            let sets = pins
                .iter()
                .skip(1)
                .filter(|_| rng.u32(..6) == 0)
                .map(|&pin| [pin + 2, pin + 3, pin + SIDE]);
            solver.set_terminal_sets(Vec::from_iter(sets)).unwrap();
            solver.set_sources(&pins[..sources]).unwrap();
            solver.set_terminals(&pins[sources..]).unwrap();
            match rng.u32(..200) {
                0 => {
                    solver.set_costs(&Vec::from_iter((0..count).map(|_| 1.0 + rng.f64()))).unwrap()
                }
                1 | 2 => solver.set_edge_costs(&tree, &vec![0.1; tree.len()]).unwrap(),
                3..6 => solver.set_edge_costs(&tree, &vec![2.5; tree.len()]).unwrap(),
                6..9 => {
                    solver.set_vertex_costs_at(&net(SIDE, 50, rng), &[0.5 + rng.f64(); 50]).unwrap()
                }
                9 => solver.set_vertex_costs::<i64>(&[]).unwrap(),
                10..14 => forbidden.extend(tree.first()),
                14 => forbidden
                    .drain(..)
                    .for_each(|edge| solver.fix_edge(edge, Fixing::Free).unwrap()),
                15 => solver = solver.try_clone().unwrap(),
                _ => {}
            }
            forbidden.iter().for_each(|&edge| solver.fix_edge(edge, Fixing::Out).unwrap());
            let (expected, solution) = (optimum(&solver, &forbidden), solver.solve().unwrap());
            assert!(
                cost(solution) == expected || (cost(solution) - expected).abs() < 1e-9,
                "{pins:?}"
            );
            // Only with landmarks is routing the whole solve.
            guided += usize::from(has_run(solution, "routing") && !has_run(solution, "lanes"));
            tree = solution.edges().to_vec();
        }
    }
    assert!(guided > 20, "{guided}");
}

#[test]
fn many_pins_and_a_few_prizes_are_solved_on_their_neighbourhood() {
    const SIDE: u32 = 110;
    let (rng, mut narrowed) = (&mut Rng::with_seed(2), 0);
    for arcs in [false, true] {
        let mut solver = Solver::new(grid(SIDE, arcs, rng));
        for round in 0..12 {
            let pins = net(SIDE, 14, rng);
            let (required, prized) = pins.split_at([14, 3, usize::from(arcs)][round % 3]);
            let prizes = Vec::from_iter(prized.iter().map(|_| 8.0 * rng.f64()));
            solver.set_sources(&required[..usize::from(arcs)]).unwrap();
            solver.set_terminals(required).unwrap();
            solver.set_prizes_at(prized, &prizes).unwrap();
            let mut whole = Solver::new(solver.instance().clone());
            with(&mut whole, |options| {
                (options.presolve, options.method) = (false, Method::Branch)
            });
            let solution = solver.solve().unwrap();
            assert!((cost(solution) - cost(whole.solve().unwrap())).abs() < 1e-9, "{pins:?}");
            narrowed +=
                usize::from(has_run(solution, "neighbourhood") && !has_run(solution, "degree"));
            solver.set_prizes_at(prized, &vec![0.0; prized.len()]).unwrap();
        }
    }
    assert!(narrowed >= 20, "{narrowed}");
}

#[test]
fn no_variant_makes_a_net_pay_for_the_whole_graph() {
    const SIDE: u32 = 400;
    let rng = &mut Rng::with_seed(3);
    let instance = grid(SIDE, false, rng);
    let changes: [fn(&mut Solver, &[u32]); 5] = [
        |solver, pins| solver.set_sources(&pins[..1]).unwrap(),
        |solver, pins| solver.set_sources(&pins[..2]).unwrap(),
        |solver, pins| solver.set_vertex_costs_at(&[0, pins[0] + 1], &[0.3, 0.7]).unwrap(),
        |solver, pins| solver.set_terminal_sets([[pins[0] + 3, pins[1] + 3]]).unwrap(),
        |solver, pins| solver.set_prizes_at(&[0, pins[0] + 2 * SIDE], &[0.0, 0.5]).unwrap(),
    ];
    for (kind, change) in changes.into_iter().enumerate() {
        let mut solver = Solver::new(instance.clone());
        let works = Vec::from_iter((0..8).map(|_| {
            let pins = net(SIDE, 4, rng);
            solver.set_terminals(&pins).unwrap();
            change(&mut solver, &pins);
            solver.solve().unwrap().stats().work
        }));
        assert!(
            works[1..].iter().all(|&work| work < instance.edge_count() as u64),
            "{kind}: {works:?}"
        );
    }
}

#[test]
fn a_hurried_solve_has_a_good_tree_at_once() {
    let rng = &mut Rng::with_seed(4);
    let mut solvers = [(); 3].map(|()| Solver::new(grid(200, false, &mut Rng::with_seed(5))));
    with(&mut solvers[1], |options| options.gap_limit = Some(1.0));
    with(&mut solvers[2], |options| options.work_limit = Some(1000));
    for round in 0..20 {
        let pins = net(200, 10, rng);
        let [exact, content, stopped] = solvers.each_mut().map(|solver| {
            solver.set_terminals(&pins).unwrap();
            solver.solve().unwrap()
        });
        assert_eq!(
            [content.status(), stopped.status()],
            [Limit::Gap, Limit::Work].map(Status::Stopped)
        );
        assert!(cost(content).max(cost(stopped)) < 1.2 * cost(exact));
        assert!(content.lower_bound().as_f64() <= cost(exact));
        assert!(round == 0 || 3 * content.stats().work < exact.stats().work);
    }
}
