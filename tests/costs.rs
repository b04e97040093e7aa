//! The promises of `docs/costs.md`: exact integers and decimals, the limits, and the error bound.

#[path = "shared/scale.rs"]
mod scale;

use scale::scaled;
use steinbit::{Cost, CostFault, Error, Fixing, Instance, Options, Solver, Status};

/// Terminals 0 and 1, joined by edge 0 and by a detour over edges 1 and 2. Further costs belong to
/// edges that lead to no terminal.
fn triangle<C: Into<Cost> + Copy>(costs: &[C]) -> Instance {
    let mut instance = Instance::new(4).unwrap();
    let ends = [(0, 1), (0, 2), (2, 1)].into_iter().chain(std::iter::repeat((2, 3)));
    for ((u, v), &cost) in ends.zip(costs) {
        instance.add_edge(u, v, cost).unwrap();
    }
    instance.set_terminals(&[0, 1]).unwrap();
    instance
}

fn solve(instance: &Instance, presolve: bool) -> (Cost, Vec<u32>) {
    let (mut solver, mut options) = (Solver::new(instance.clone()), Options::default());
    options.presolve = presolve;
    solver.set_options(options).unwrap();
    let solution = solver.solve().unwrap();
    assert_eq!(
        (solution.status(), solution.cost()),
        (Status::Optimal, Some(solution.lower_bound()))
    );
    (solution.lower_bound(), solution.edges().to_vec())
}

#[track_caller]
fn assert_best<C: Into<Cost> + Copy>(costs: &[C], cost: C, edges: &[u32]) {
    for presolve in [false, true] {
        assert_eq!(solve(&triangle(costs), presolve), (cost.into(), edges.to_vec()));
    }
}

#[test]
fn integers_are_exact_up_to_the_limit() {
    let quarter = 1i64 << 60;
    assert_best(&[2 * quarter, quarter, quarter - 1, 1], 2 * quarter - 1, &[1, 2]);
    assert_best(&[2 * quarter - 1, quarter, quarter, 1], 2 * quarter - 1, &[0]);
}

#[test]
fn decimals_add_up_as_on_paper() {
    assert_best(&[0.300000001, 0.1, 0.2], 0.3, &[1, 2]);
    assert_best(&[0.299999999, 0.1, 0.2], 0.299999999, &[0]);
    assert_best(&[1_000_000.000000002, 1e6, 1e-9], 1_000_000.000000001, &[1, 2]);
    assert_best(&[Cost::Integer(3), Cost::Integer(1), Cost::Real(1.5)], Cost::Real(2.5), &[1, 2]);
}

#[test]
fn a_huge_edge_does_not_blur_the_small_ones() {
    for huge in [1e15, 1e100, 1e300] {
        assert_best(&[3e-7, 1e-7, 1.5e-7, huge], 2.5e-7, &[1, 2]);
        assert_best(&[2e-7, 1e-7, 1.5e-7, huge], 2e-7, &[0]);
        assert_best(&[huge, 1e-200, 1e-200], 2e-200, &[1, 2]);
    }
}

#[test]
fn tiny_values_are_not_zero() {
    let least = f64::from_bits(1);
    assert_best(&[3.0 * least, least, least], 2.0 * least, &[1, 2]);
    assert_best(&[least, least, least], least, &[0]);
    assert_best(&[least, 0.0, 0.0, 1.0], 0.0, &[1, 2]);
    assert_best(&[1e-12, 0.0, 0.0], 0.0, &[1, 2]);
}

#[test]
fn costs_beyond_the_limits_are_refused() {
    let mut instance = triangle(&[Cost::Integer(1 << 62), Cost::Integer(0), Cost::Real(1e300)]);
    let before = instance.clone();
    let refused = [
        (Cost::Integer(1), CostFault::Overflow),
        (Cost::Integer(i64::MAX), CostFault::Overflow),
        (Cost::from(u64::MAX), CostFault::Overflow),
        (Cost::Real(1e290), CostFault::Overflow),
        (Cost::Real(f64::MAX), CostFault::Overflow),
        (Cost::Real(f64::INFINITY), CostFault::Infinite),
        (Cost::Real(f64::NAN), CostFault::NotANumber),
        (Cost::Real(-1e-300), CostFault::Negative),
        (Cost::Integer(-1), CostFault::Negative),
    ];
    for (cost, fault) in refused {
        assert_eq!(instance.add_edge(0, 3, cost), Err(Error::BadCost { edge: 3, fault }));
        assert_eq!(instance, before);
    }
}

/// Costs that differ in their last bits, at magnitudes near to and far from each other.
#[test]
fn real_costs_stay_within_the_error_bound() {
    const VERTICES: u32 = 6;
    const EDGES: u32 = 10;
    let mut state = 1u64;
    let mut below = |bound: u32| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as u32 % bound
    };
    for _ in 0..scaled(1000) {
        let (base, range) = (below(900) as i32 - 900, [1, 4, 30, 900][below(4) as usize]);
        let mut instance = Instance::new(VERTICES as usize).unwrap();
        for edge in 1..=EDGES {
            let u = if edge < VERTICES { edge } else { below(VERTICES) };
            let digits = 1.0 + f64::from(below(4)) * 0.5f64.powi(below(53) as i32);
            let cost = digits * 2f64.powi(base + below(range) as i32);
            instance.add_edge(u, below(edge.min(VERTICES)), cost).unwrap();
        }
        instance.set_terminals(&[0, 1 + below(5), below(VERTICES)]).unwrap();

        let subset =
            |bits: u32| (0..EDGES).filter(|edge| bits >> edge & 1 == 1).collect::<Vec<_>>();
        let trees = (0..1 << EDGES).filter_map(|bits| instance.check_tree(&subset(bits)).ok());
        let optimum = trees.map(Cost::as_f64).fold(f64::INFINITY, f64::min);
        let relevant = instance.costs().iter().map(|cost| cost.as_f64());
        let sum: f64 = relevant.filter(|&cost| cost <= optimum * f64::from(1 << 24)).sum();
        let bound =
            1.5 * f64::from(VERTICES) * sum * 0.5f64.powi(59) + 2.0 * f64::EPSILON * optimum;
        for presolve in [false, true] {
            let cost = solve(&instance, presolve).0.as_f64();
            assert!(
                optimum <= cost && cost <= optimum + bound,
                "{cost} for {optimum}: {instance:?}"
            );
        }
    }
}

#[test]
fn a_huge_prize_or_vertex_cost_takes_no_precision_from_the_rest() {
    let mut instance = triangle(&[2.0 / 3.0 + 1e-13, 1.0 / 3.0, 1.0 / 3.0, 1.0]);
    instance.set_terminals(&[]).unwrap();
    instance.set_prizes(&[1e100, 1e200, 0.0, 0.0]).unwrap();
    instance.set_vertex_costs_at(&[3], &[1e250]).unwrap();
    for presolve in [false, true] {
        assert_eq!(solve(&instance, presolve), (Cost::Real(2.0 / 3.0), vec![1, 2]));
    }
    instance.set_vertex_costs_at(&[2], &[2e-13]).unwrap();
    assert_eq!(solve(&instance, true).1, [0]);
}

#[test]
fn signed_amounts_are_exact_up_to_their_limit() {
    let mut instance = triangle(&[1, 1, 1]);
    instance.allow_negative_costs(true).unwrap();
    // The sizes, the most negative edge for each of 7 vertices and edges, and 7 more make 2^61.
    let deepest = ((1i64 << 61) - 8) / 8;
    instance.set_costs(&[0, -deepest, 1]).unwrap();
    assert_eq!(solve(&instance, true), ((-deepest).into(), vec![0, 1]));
    let (before, fault) = (instance.clone(), CostFault::SignedOverflow);
    assert_eq!(instance.set_costs(&[0, -deepest, 2]), Err(Error::BadCost { edge: 2, fault }));
    assert_eq!(instance.set_prizes_at(&[3], &[1]), Err(Error::BadPrize { vertex: 3, fault }));
    assert_eq!(instance.add_edge(0, 3, 0), Err(Error::BadCost { edge: 3, fault }));
    assert_eq!(instance, before);

    instance.set_costs(&[0.3, -0.1, 0.2]).unwrap();
    instance.set_prizes(&[0.0, 0.0, 0.0, -0.1]).unwrap();
    assert_eq!(solve(&instance, false), (Cost::Real(0.0), vec![1, 2]));
}

#[test]
fn bounds_for_edges_allow_for_a_lone_vertex_and_for_a_new_piece() {
    let mut instance = Instance::new(3).unwrap();
    instance.add_edge(0, 1, 1).unwrap();
    instance.set_prizes(&[3, 3, 9]).unwrap();
    let mut solver = Solver::new(instance);
    solver.prepare().unwrap();
    solver.set_cutoff(Some(0.into())).unwrap();
    solver.solve().unwrap();
    let bounds = solver.edge_bounds().unwrap()[0];
    assert_eq!([bounds.forced_in.cost, bounds.forced_out.cost], [Some(10.into()), Some(6.into())]);

    solver.set_terminals(&[2]).unwrap();
    solver.set_forest(true);
    solver.set_cutoff(None).unwrap();
    solver.solve().unwrap();
    let bound = solver.edge_bounds().unwrap()[0].forced_in.cost.unwrap();
    solver.fix_edge(0, Fixing::In).unwrap();
    assert!(solver.solve().unwrap().cost() == Some(1.into()) && bound.as_f64() <= 1.0);
}
