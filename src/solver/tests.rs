//! The whole solver against brute force, and its methods against each other.

use super::*;
use crate::graph::INFINITE;
use crate::support::Rng;
use crate::testing::{
    brute_force, connected_instance, graph_of, grid, hypercube, random_instance, scaled,
};

const METHODS: [Method; 4] = [Method::Auto, Method::Treewidth, Method::Terminals, Method::Branch];

fn solve(instance: &Instance, options: Options) -> Solution {
    let mut solver = Solver::new(instance.clone());
    solver.set_options(options).unwrap();
    solver.solve().unwrap().clone()
}

fn every_setting() -> impl Iterator<Item = Options> {
    METHODS.into_iter().flat_map(|method| {
        [true, false].map(|presolve| Options { method, presolve, ..Options::default() })
    })
}

#[test]
fn every_method_matches_brute_force_on_awkward_graphs() {
    let rng = &mut Rng::new(13);
    for round in 0..scaled(3000) {
        let instance =
            if round % 2 == 0 { random_instance(rng, 12) } else { connected_instance(rng, 14) };
        let optimum = brute_force(&graph_of(&instance));
        for options in every_setting() {
            let known_optimum = (optimum != INFINITE).then(|| optimum.into());
            let solution =
                solve(&instance, Options { known_optimum, seed: round, ..options.clone() });
            if optimum == INFINITE {
                assert!(matches!(
                    solution.status(),
                    Status::Infeasible(Conflict::Disconnected(..))
                ));
            } else {
                assert_eq!(solution.status(), Status::Optimal);
                assert_eq!(
                    instance.check_tree(solution.edges()),
                    Ok(optimum.into()),
                    "{options:?} {instance:?}"
                );
            }
        }
    }
}

#[test]
fn every_cpu_path_gives_the_same_minimum_tree() {
    let rng = &mut Rng::new(14);
    for round in 0..scaled(1500) {
        let instance =
            if round % 2 == 0 { random_instance(rng, 13) } else { connected_instance(rng, 15) };
        let optimum = brute_force(&graph_of(&instance));
        let on = |cpu| {
            solve(
                &instance,
                Options { cpu, presolve: false, method: Method::Treewidth, ..Options::default() },
            )
        };
        let portable = on(crate::arch::CpuPath::Portable);
        assert_eq!(portable.cost(), (optimum != INFINITE).then(|| optimum.into()));
        Platform::all()
            .for_each(|platform| assert_eq!(on(platform.path()).edges(), portable.edges()));
    }
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn the_relaxation_keeps_the_optimum_through_edits_and_in_nodes() {
    let (rng, mut relaxed) = (&mut Rng::new(76), 0);
    for seed in 0..12 {
        let instance = hypercube(rng, 5);
        let by_dp = solve(
            &instance,
            Options { method: Method::Terminals, presolve: false, ..Options::default() },
        );
        let solution =
            solve(&instance, Options { method: Method::Branch, seed, ..Options::default() });
        assert_eq!((solution.status(), solution.cost()), (Status::Optimal, by_dp.cost()));
        relaxed +=
            solution.stats().techniques.iter().filter(|row| row.name == "relaxation").count();
    }
    assert!(relaxed > 3, "{relaxed}");
}

#[test]
fn methods_agree_on_instances_too_large_for_brute_force() {
    let (rng, mut branched) = (&mut Rng::new(15), 0);
    for round in 0..scaled(200) {
        let (terminals, spread) = (4 + rng.below(12), [1, 2, 5, 100][rng.below(4)]);
        let instance = if round % 2 == 0 {
            grid(rng, 6, 9, terminals, spread)
        } else if round % 8 == 1 {
            hypercube(rng, 4)
        } else {
            connected_instance(rng, 26)
        };
        let known_optimum = solve(&instance, Options::default()).cost();
        let mut costs = every_setting().map(|options| {
            let solution = solve(&instance, Options { known_optimum, ..options });
            assert_eq!(solution.status(), Status::Optimal);
            branched += usize::from(solution.stats().branch_nodes > 0);
            solution.cost()
        });
        let first = costs.next().unwrap();
        assert!(costs.all(|cost| cost == first), "{instance:?}");
    }
    assert!(branched > scaled(10), "{branched}");
}

#[cfg(feature = "threads")]
#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn the_tree_does_not_depend_on_the_threads() {
    let rng = &mut Rng::new(19);
    let auto = Options::default;
    let cases = [
        (grid(rng, 9, 30, 90, 2), auto()),
        (grid(rng, 9, 14, 40, 2), Options { presolve: false, ..auto() }),
        (grid(rng, 45, 45, 12, 2), auto()),
        (
            grid(rng, 12, 12, 14, 2),
            Options { method: Method::Terminals, presolve: false, ..auto() },
        ),
        (hypercube(rng, 5), Options { method: Method::Branch, ..auto() }),
    ];
    for (instance, options) in cases {
        let on = |threads, work_limit| {
            solve(&instance, Options { threads, work_limit, ..options.clone() })
        };
        let [one, three] = [1, 3].map(|threads| on(threads, None));
        assert_eq!((one.status(), one.edges()), (Status::Optimal, three.edges()));
        assert_eq!(one.stats().work, three.stats().work);
        for fifths in 1..5 {
            let [one, two] = [1, 2].map(|threads| on(threads, Some(one.stats().work / 5 * fifths)));
            assert_eq!((one.edges(), one.lower_bound()), (two.edges(), two.lower_bound()));
        }
    }
}

#[test]
fn a_long_solve_takes_the_same_steps_on_every_cpu_path() {
    let rng = &mut Rng::new(33);
    for (rows, terminals, spread, presolve) in
        [(8, 30, 9, false), (9, 70, 1 << 40, false), (10, 30, 2, true)]
    {
        let instance = grid(rng, rows, 11, terminals, spread);
        let on = |platform: Platform| {
            let found = solve(
                &instance,
                Options {
                    cpu: platform.path(),
                    presolve,
                    method: Method::Treewidth,
                    ..Options::default()
                },
            );
            (found.status(), found.edges().to_vec(), found.stats().work, found.stats().rows)
        };
        let portable = on(Platform::PORTABLE);
        assert_eq!(portable.0, Status::Optimal);
        Platform::all().skip(1).for_each(|platform| assert_eq!(on(platform), portable));
    }
}

#[test]
fn costs_at_the_limit_overflow_nowhere() {
    let rng = &mut Rng::new(20);
    for round in 0..scaled(400) {
        let mut instance =
            if round % 2 == 0 { random_instance(rng, 12) } else { connected_instance(rng, 14) };
        let costs: Vec<u64> = instance.costs().iter().map(|cost| cost.as_f64() as u64).collect();
        let factor = (crate::graph::cost::MAX_TOTAL - 1000) / costs.iter().sum::<u64>().max(1);
        // The odd unit keeps a common divisor from scaling the costs back down.
        let huge: Vec<u64> = costs.iter().map(|&cost| cost * factor + cost % 2).collect();
        instance.set_costs(&huge).unwrap();
        let optimum =
            Some(brute_force(&graph_of(&instance))).filter(|&optimum| optimum != INFINITE);
        every_setting().for_each(|options| {
            assert_eq!(solve(&instance, options).cost(), optimum.map(Cost::from))
        });
    }
}

#[test]
fn a_stopped_solve_brackets_the_optimum_whatever_the_method() {
    let (rng, mut stopped) = (&mut Rng::new(16), 0);
    for _ in 0..30 {
        let instance = grid(rng, 8, 9, 14, 3);
        let optimum = solve(&instance, Options::default()).cost().unwrap().as_f64();
        for options in every_setting() {
            let solution = solve(
                &instance,
                Options { work_limit: Some(1 << (10 + rng.below(12))), ..options },
            );
            assert_eq!(instance.check_tree(solution.edges()).ok(), solution.cost());
            assert!(
                solution.lower_bound().as_f64() <= optimum
                    && optimum <= solution.cost().unwrap().as_f64()
            );
            match solution.status() {
                Status::Stopped(Limit::Work) => stopped += 1,
                status => assert_eq!(
                    (status, solution.lower_bound().as_f64()),
                    (Status::Optimal, optimum)
                ),
            }
        }
    }
    assert!(stopped > 100);
}

/// Gives an instance some mix of prizes, vertex costs and negative edges, and often fewer terminals.
fn add_values(rng: &mut Rng, instance: &mut Instance) {
    let size = instance.costs().iter().map(|cost| cost.as_f64() as usize).max().unwrap_or(0) + 1;
    let (mix, count) = (1 + rng.below(7), instance.vertex_count());
    let mut draw = |most: usize| {
        let (one_in, least) = (1 + rng.below(3), rng.pick(&[0, 0, most as i64 / 2]));
        let value = |_| if rng.below(one_in) == 0 { rng.below(most + 1) as i64 - least } else { 0 };
        Vec::from_iter((0..count).map(value))
    };
    let (prizes, costs) = (draw(2 * size), draw(size));
    instance.set_prizes(if mix & 1 != 0 { &prizes } else { &[] }).unwrap();
    instance.set_vertex_costs(if mix & 2 != 0 { &costs } else { &[] }).unwrap();
    if mix & 4 != 0 {
        let shift = rng.below(size + 1) as i64;
        let costs =
            Vec::from_iter(instance.costs().iter().map(|cost| cost.as_f64() as i64 - shift));
        instance.allow_negative_costs(true).unwrap();
        instance.set_costs(&costs).unwrap();
    }
    let terminals = instance.terminals().iter().copied().take(rng.pick(&[0, 0, 1, 2, 99, 99]));
    instance.set_terminals(&Vec::from_iter(terminals)).unwrap();
}

/// The definition again, on the instance itself: no lift, no gains, and signed sums.
fn least_cost(instance: &Instance) -> Option<Cost> {
    let whole = |cost: Cost| cost.as_integer().unwrap();
    let mut edges = Vec::from_iter(instance.edges().iter().zip(instance.costs()));
    edges.sort_by_key(|(_, cost)| whole(**cost));
    let cost_of = |set: u32| {
        let has = |vertex: u32| set >> vertex & 1 == 1;
        let mut sets = crate::support::UnionFind::new(instance.vertex_count()).unwrap();
        let tree = edges
            .iter()
            .filter(|&&(&(u, v), _)| has(u) && has(v) && sets.union(Vertex(u), Vertex(v)));
        let tree = Vec::from_iter(tree.map(|(_, cost)| whole(**cost)));
        let vertices = 0..instance.vertex_count() as u32;
        let values =
            vertices.map(|vertex| whole(instance.values_of(vertex)[usize::from(!has(vertex))]));
        let is_tree = tree.len() as u32 + 1 == set.count_ones()
            && instance.terminals().iter().all(|&at| has(at));
        is_tree.then(|| tree.into_iter().chain(values).sum::<i64>())
    };
    (1..1 << instance.vertex_count()).filter_map(cost_of).min().map(Cost::from)
}

/// The cost, unless the method over terminal subsets rightly refuses.
fn checked_cost(instance: &Instance, options: Options) -> Option<Option<Cost>> {
    let mut solver = Solver::new(instance.clone());
    solver.set_options(options.clone()).unwrap();
    let solution = match solver.solve() {
        Err(Error::BadOption(_)) if options.method == Method::Terminals => {
            assert!(!instance.prizes().is_empty() || instance.least_cost() != 0.into());
            return None;
        }
        other => other.unwrap_or_else(|error| panic!("{error} {options:?} {instance:?}")),
    };
    let checked = match solution.vertices() {
        &[only] => instance.check_vertex(only),
        _ => instance.check_tree(solution.edges()),
    };
    assert_eq!(checked.ok(), solution.cost());
    assert_eq!(solution.status() == Status::Optimal, solution.cost().is_some());
    Some(solution.cost())
}

#[test]
fn every_method_matches_brute_force_with_prizes_vertex_costs_and_negative_edges() {
    let (rng, mut by_subsets) = (&mut Rng::new(30), 0);
    for round in 0..scaled(3000) {
        let mut instance =
            if round % 2 == 0 { random_instance(rng, 10) } else { connected_instance(rng, 12) };
        add_values(rng, &mut instance);
        let known_optimum = least_cost(&instance);
        for options in every_setting().filter(|_| !instance.is_plain()) {
            let options = Options { known_optimum, seed: round, ..options };
            if let Some(cost) = checked_cost(&instance, options.clone()) {
                assert_eq!(cost, known_optimum, "{options:?} {instance:?}");
                by_subsets += usize::from(options.method == Method::Terminals);
            }
        }
    }
    assert!(by_subsets > scaled(1000), "{by_subsets}");
}

#[test]
fn methods_agree_on_larger_instances_that_are_not_plain() {
    let rng = &mut Rng::new(31);
    for round in 0..scaled(300) {
        let (terminals, spread) = (4 + rng.below(12), rng.pick(&[1, 2, 5, 100]));
        let mut instance = match round % 3 {
            0 => grid(rng, 6, 9, terminals, spread),
            1 => hypercube(rng, 4),
            _ => connected_instance(rng, 24),
        };
        add_values(rng, &mut instance);
        let known_optimum = solve(&instance, Options::default()).cost();
        for options in every_setting() {
            let cost = checked_cost(&instance, Options { known_optimum, ..options });
            assert!(cost.is_none_or(|cost| cost == known_optimum), "{instance:?}");
        }
    }
}

#[test]
fn forbidding_a_source_spares_its_cost_also_after_a_solve() {
    let mut instance = Instance::new(4).unwrap();
    for (u, v, cost) in [(0, 2, 1), (1, 2, 2), (2, 3, 1)] {
        instance.add_edge(u, v, cost).unwrap();
    }
    instance.set_vertex_costs(&[10, 0, 0, 0]).unwrap();
    instance.set_terminals(&[3]).and(instance.set_sources(&[0, 1])).unwrap();
    let mut solver = Solver::new(instance);
    assert_eq!(solver.solve().unwrap().cost(), Some(Cost::Integer(12)));
    solver.fix_vertex(0, Fixing::Out).unwrap();
    solver.set_cutoff(Some(5.into())).unwrap();
    assert_eq!(solver.solve().unwrap().cost(), Some(Cost::Integer(3)));
}
