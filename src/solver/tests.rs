//! The whole solver against brute force, and its methods against each other.

use super::*;
use crate::graph::INFINITE;
use crate::support::Rng;
use crate::testing::{brute_force, connected_instance, graph_of, grid, hypercube, random_instance};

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
    for round in 0..3000 {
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
    for round in 0..1500 {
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
fn methods_agree_on_instances_too_large_for_brute_force() {
    let (rng, mut branched) = (&mut Rng::new(15), 0);
    for round in 0..200 {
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
    assert!(branched > 10, "{branched}");
}

#[cfg(feature = "threads")]
#[test]
fn the_tree_does_not_depend_on_the_threads() {
    let rng = &mut Rng::new(19);
    for (rows, columns, terminals, presolve) in
        [(9, 30, 90, true), (9, 14, 40, false), (45, 45, 12, true)]
    {
        let instance = grid(rng, rows, columns, terminals, 2);
        let [one, three] = [1, 3]
            .map(|threads| solve(&instance, Options { threads, presolve, ..Options::default() }));
        assert_eq!((one.status(), one.edges()), (Status::Optimal, three.edges()));
        assert_eq!(one.stats().work, three.stats().work);
    }
}

#[test]
fn costs_at_the_limit_overflow_nowhere() {
    let rng = &mut Rng::new(20);
    for round in 0..400 {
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
