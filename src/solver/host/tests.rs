//! Each service against a list of all trees, on small instances that mix all variants.

use super::*;
use crate::graph::{Cost, Instance};
use crate::solver::{BoundEffort, Fixing, Hooks, Options, Progress, Status};
use crate::support::Rng;
use crate::testing::{connected_instance, grid, hypercube, scaled};
use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::ControlFlow;
use std::vec;

const EPSILON: f64 = 1e-7;

/// `STEINBIT_SEEDS` runs more than the default.
fn seeds(default: u64) -> impl Iterator<Item = (u64, Rng)> {
    let count =
        std::env::var("STEINBIT_SEEDS").map_or(scaled(default), |text| text.parse().unwrap());
    (0..count).map(|seed| (seed, Rng::new(seed)))
}

/// The graph of `shape` with random variants and fixings, each of which is there in one of `rarity`.
fn varied(rng: &mut Rng, shape: &Instance, rarity: usize) -> Solver {
    let (count, unit) =
        (shape.vertex_count(), rng.pick(&[1.0, 1.0, 1.0, 0.25, core::f64::consts::PI]));
    let [arcs, prizes, costs, sets, leaves, starts, sources, fixings, signs] =
        [(); 9].map(|()| rng.below(rarity) == 0);
    let cost = |units: i64| {
        if unit == 1.0 { Cost::Integer(units) } else { Cost::Real(units as f64 * unit) }
    };
    let typical = shape.costs()[0].as_integer().unwrap() as usize + 1;
    let some = |rng: &mut Rng, most| {
        Vec::from_iter((0..=rng.below(most)).map(|_| rng.below(count) as u32))
    };
    let mut instance = Instance::new(count).unwrap();
    instance.allow_negative_costs(signs).unwrap();
    let is_free = costs && rng.below(2) == 0;
    for (&(u, v), own) in shape.edges().iter().zip(shape.costs()) {
        let lowered = if signs { rng.below(typical) as i64 } else { 0 };
        let own = cost(if is_free || rng.below(30) == 0 {
            0
        } else {
            own.as_integer().unwrap() - lowered
        });
        match arcs && rng.below(3) == 0 {
            true if rng.below(2) == 0 => instance.add_arc(v, u, own),
            true => instance.add_arc(u, v, own),
            false => instance.add_edge(u, v, own),
        }
        .unwrap();
    }
    let kept = if prizes || costs || sets { rng.pick(&[0, 1, 2, 99]) } else { 99 };
    instance.set_terminals(&shape.terminals()[..kept.min(shape.terminals().len())]).unwrap();
    let mut values = |below: i64| {
        Vec::from_iter(
            (0..count).map(|_| cost(rng.below(2) as i64 * (rng.below(3 * typical) as i64 - below))),
        )
    };
    prizes.then(|| instance.set_prizes(&values(0)).unwrap());
    costs.then(|| {
        instance.set_vertex_costs(&values(2 * typical as i64 * i64::from(is_free))).unwrap()
    });
    sets.then(|| instance.set_terminal_sets([some(rng, 3), some(rng, 3), some(rng, 3)]).unwrap());
    leaves.then(|| instance.set_leaves(&some(rng, 3)).unwrap());
    (arcs || sources).then(|| instance.set_sources(&some(rng, 2)).unwrap());
    if starts {
        let sites = some(rng, 4);
        instance
            .set_tree_costs_at(
                &sites,
                &Vec::from_iter(sites.iter().map(|_| cost(rng.below(2 * typical) as i64))),
            )
            .unwrap();
    }
    instance.set_forest(!instance.has_variants() && rng.below(4 * rarity) == 0);
    let mut solver = Solver::new(instance);
    for _ in 0..2 * usize::from(fixings) {
        solver
            .fix_edge(rng.below(shape.edge_count()) as u32, rng.pick(&[Fixing::In, Fixing::Out]))
            .unwrap();
        solver
            .fix_vertex(rng.below(count) as u32, rng.pick(&[Fixing::In, Fixing::Out, Fixing::Free]))
            .unwrap();
    }
    solver
}

fn small(rng: &mut Rng) -> Solver {
    loop {
        let mut shape = connected_instance(rng, 7);
        let (u, v) = shape.edges()[0];
        (rng.below(3) == 0).then(|| shape.add_edge(rng.pick(&[u, v]), v, 2).unwrap());
        if shape.edge_count() <= 11 {
            let mut solver = varied(rng, &shape, 5);
            // A forest's roots change with the fixings, which the checker does not see.
            solver.set_forest(false);
            return solver;
        }
    }
}

fn larger(rng: &mut Rng) -> Solver {
    let shape = match rng.below(3) {
        0 => hypercube(rng, 5),
        1 => grid(rng, 6, 6, 9, 3),
        _ => connected_instance(rng, 40),
    };
    varied(rng, &shape, 5)
}

/// Every tree that has an edge and meets the fixings, also with useless branches. Only the checker is asked.
fn all_trees(solver: &Solver) -> Vec<CheckedTree> {
    let instance = solver.instance();
    let (edge_count, count) = (instance.edge_count() as u32, instance.vertex_count() as u32);
    let meets = |fixing: Result<Fixing, Error>, is_in| {
        fixing != Ok(if is_in { Fixing::Out } else { Fixing::In })
    };
    let tree = |set: u32| {
        let edges = Vec::from_iter((0..edge_count).filter(|edge| set >> edge & 1 == 1));
        let cost = instance.check_tree(&edges).ok()?;
        let is_end = |vertex| {
            edges
                .iter()
                .any(|&edge| <[u32; 2]>::from(instance.edges()[edge as usize]).contains(&vertex))
        };
        let has = |&at: &u32| {
            is_end(at) || instance.terminals().contains(&at) || instance.sources().contains(&at)
        };
        let joins_sources =
            instance.orient(&edges).unwrap().iter().any(|arc| instance.sources().contains(&arc.1));
        (!joins_sources
            && (0..edge_count).all(|edge| meets(solver.edge_fixing(edge), edges.contains(&edge)))
            && (0..count).all(|vertex| meets(solver.vertex_fixing(vertex), has(&vertex))))
        .then(|| CheckedTree {
            cost,
            vertices: Vec::from_iter((0..count).filter(has)),
            edges: edges.clone(),
        })
    };
    Vec::from_iter((1..1u32 << edge_count).filter(|set| set.count_ones() < count).filter_map(tree))
}

fn is_rooted(instance: &Instance) -> bool {
    !instance.has_tree_costs() && instance.terminals().len() + instance.sources().len() > 0
}

/// The numbers of a tree's arcs.
fn arcs_of(instance: &Instance, tree: &CheckedTree) -> Vec<u32> {
    let arcs = tree.edges.iter().zip(instance.orient(&tree.edges).unwrap());
    Vec::from_iter(
        arcs.map(|(&edge, arc)| 2 * edge + u32::from(arc != instance.edges()[edge as usize])),
    )
}

fn holds(cut: Cut, variables: &[u32], tree: &CheckedTree) -> bool {
    cut.variables.iter().any(|it| variables.contains(it))
        || cut.vertex.is_some_and(|it| !tree.vertices.contains(&it))
}

fn optimum(solver: &mut Solver) -> Option<f64> {
    solver.solve().unwrap().cost().map(Cost::as_f64)
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn presolve_keeps_the_optimum_and_any_tree_lifts() {
    let (mut unsolved, mut smaller) = (0, 0);
    for (seed, mut rng) in seeds(1500) {
        let mut solver = if seed % 2 == 0 { small(&mut rng) } else { larger(&mut rng) };
        let Some(expected) = optimum(&mut solver) else {
            assert_eq!(solver.presolve(Keep::OneOptimum).err(), Some(Error::NoTree));
            continue;
        };
        // Most would be solved, so they are stopped at any point.
        let work_limit =
            Some(rng.below(3000 * solver.instance().edge_count()) as u64 >> rng.below(4));
        solver.set_options(Options { work_limit, ..Options::default() }).unwrap();
        let Presolved { mut reduced, mut lifting } = solver.presolve(Keep::OneOptimum).unwrap();
        reduced.set_options(Options::default()).unwrap();
        let count = reduced.instance().edge_count();
        unsolved += usize::from(count > 0);
        smaller += usize::from(count > 0 && count < solver.instance().edge_count());

        let found = reduced.solve().unwrap().clone();
        let promised = found.cost().unwrap().as_f64() + lifting.fixed_cost().as_f64();
        let lifted = lifting.lift(found.edges(), found.vertices()).unwrap();
        for cost in [promised, lifted.cost.as_f64()] {
            assert!((cost - expected).abs() < 1e-5, "seed {seed}: {cost} for {expected}");
        }
        let point = Vec::from_iter((0..count).map(|_| rng.below(2) as f64));
        for tree in reduced.trees_near(Point::on_edges(&point)).unwrap() {
            let promised = tree.cost.as_f64() + lifting.fixed_cost().as_f64();
            let lifted = lifting.lift(&tree.edges, &tree.vertices).unwrap();
            assert!(lifted.cost.as_f64() < promised + 1e-5, "seed {seed}");
        }
    }
    assert!(unsolved > 200 && smaller > 100, "{unsolved} were left, {smaller} of them smaller");
}

#[test]
fn presolve_can_keep_every_tree_below_the_cutoff() {
    let (mut kept, mut removed) = (0, 0);
    for (seed, mut rng) in seeds(1200) {
        let mut solver = small(&mut rng);
        let mut trees = all_trees(&solver);
        trees.sort_by(|a, b| a.cost.as_f64().total_cmp(&b.cost.as_f64()));
        let Some(cutoff) =
            trees.get(rng.below(8)).map(|tree| tree.cost.plus(rng.pick(&[0, 1]).into()))
        else {
            continue;
        };
        solver.set_cutoff(Some(cutoff)).unwrap();
        solver.set_bound_effort(rng.pick(&[
            BoundEffort::Low,
            BoundEffort::Medium,
            BoundEffort::High,
            BoundEffort::Exact,
        ]));
        let Presolved { reduced, mut lifting } = solver.presolve(Keep::AllBelowCutoff).unwrap();
        let is_below = |tree: &CheckedTree| tree.cost.as_f64() < cutoff.as_f64() - EPSILON;
        let left = all_trees(&reduced).into_iter().filter(is_below);
        let left = Vec::from_iter(left.map(|tree| lifting.lift(&tree.edges, &[]).unwrap().edges));
        trees.retain(is_below);
        assert!(
            left.len() == trees.len() && trees.iter().all(|tree| left.contains(&tree.edges)),
            "seed {seed}"
        );
        kept += left.len();
        removed += solver.instance().edge_count() - reduced.instance().edge_count();
    }
    assert!(
        kept > scaled(1000) && removed > scaled(1000),
        "{kept} trees kept, {removed} edges removed"
    );
}

#[test]
fn more_effort_gives_higher_bounds_that_still_hold() {
    let mut raised = 0;
    for (seed, mut rng) in seeds(60) {
        let shape =
            if seed % 4 == 0 { hypercube(&mut rng, 4) } else { connected_instance(&mut rng, 22) };
        let mut solver = varied(&mut rng, &shape, 12);
        let Some(least) = optimum(&mut solver) else { continue };
        let edges = 0..shape.edge_count() as u32;
        let exact = Vec::from_iter(edges.map(|edge| {
            let mut forced = solver.try_clone().unwrap();
            forced.fix_edge(edge, Fixing::In).unwrap();
            optimum(&mut forced).unwrap_or(f64::INFINITY)
        }));
        let cutoff = (seed % 3 > 0).then(|| rng.pick(&exact).min(least + 20.0).into());
        solver.set_cutoff(cutoff).unwrap();
        let [low, high, probed] =
            [BoundEffort::Low, BoundEffort::High, BoundEffort::Exact].map(|effort| {
                solver.set_bound_effort(effort);
                let bounds = solver.edge_bounds().unwrap().iter();
                Vec::from_iter(
                    bounds.map(|it| it.forced_in.cost.map_or(f64::INFINITY, Cost::as_f64)),
                )
            });
        for (edge, ((low, high), exact)) in (0..).zip(low.iter().zip(&high).zip(&exact)) {
            let is_out = solver.edge_fixing(edge) == Ok(Fixing::Out);
            assert!(
                low <= high && (is_out || *high <= exact + EPSILON),
                "seed {seed}, edge {edge}"
            );
            let (probed, enough) =
                (probed[edge as usize], cutoff.map_or(f64::INFINITY, Cost::as_f64));
            let is_needed = cutoff.is_none() || *exact > enough + EPSILON;
            assert!(
                is_out
                    || probed <= exact + EPSILON
                        && (!is_needed || probed >= exact.min(enough) - EPSILON),
                "seed {seed}, edge {edge}"
            );
            raised += usize::from(low < high);
        }
    }
    assert!(raised > scaled(50), "{raised}");
}

#[test]
fn the_relaxation_holds_for_every_tree() {
    let (mut tight, mut with_vertex) = (0, 0);
    for (seed, mut rng) in seeds(1200) {
        let mut solver = small(&mut rng);
        let (trees, instance) = (all_trees(&solver), solver.instance().clone());
        let relaxed = match solver.relax() {
            Ok(relaxed) if is_rooted(&instance) => relaxed,
            Err(Error::NoTree) if trees.is_empty() => continue,
            Ok(_) => continue,
            Err(error) => {
                assert!(
                    matches!(error, Error::BadOption(_))
                        && (instance.has_variants() || !is_rooted(&instance))
                );
                continue;
            }
        };
        for tree in &trees {
            let arcs = arcs_of(&instance, tree);
            assert!(relaxed.cuts.iter().all(|cut| holds(cut, &arcs, tree)), "seed {seed}");
            let missed = (0..)
                .zip(&relaxed.absence_costs)
                .filter(|(vertex, _)| !tree.vertices.contains(vertex));
            let reduced: f64 = arcs
                .iter()
                .map(|&arc| relaxed.reduced_costs[arc as usize])
                .chain(missed.map(|it| *it.1))
                .sum();
            assert!(relaxed.bound + reduced <= tree.cost.as_f64() + EPSILON, "seed {seed}");
        }
        if instance.is_plain() && solver.core.model.forced.is_empty() {
            let prices: f64 = relaxed.cuts.iter().map(|cut| cut.price).sum();
            assert!((prices - relaxed.bound).abs() < EPSILON * (1.0 + prices), "seed {seed}");
        }
        tight += usize::from(relaxed.bound > optimum(&mut solver).unwrap() - 0.01);
        with_vertex += relaxed.cuts.iter().filter(|cut| cut.vertex.is_some()).count();
    }
    assert!(
        tight > scaled(400) && with_vertex > scaled(50),
        "{tight} are tight, {with_vertex} cuts have a vertex"
    );
}

/// Whether some set of vertices is entered by less than it needs.
fn is_violated(solver: &Solver, arcs: &[f64], vertices: &[f64]) -> bool {
    let instance = solver.instance();
    let roots =
        if instance.sources().is_empty() { &instance.terminals()[..1] } else { instance.sources() };
    let required =
        Vec::from_iter(solver.core.model.fixings.required(instance).map(|vertex| vertex.0));
    let sets =
        (1..1u32 << vertices.len()).filter(|set| roots.iter().all(|root| set >> root & 1 == 0));
    sets.into_iter().any(|set| {
        let has = |vertex: &u32| set >> vertex & 1 == 1;
        let is_needed = required.iter().any(has)
            || instance.terminal_sets().any(|members| members.iter().all(has));
        let demands = (0..).zip(vertices).filter(|(vertex, _)| has(vertex)).map(|it| *it.1);
        let entering = (0u32..).zip(arcs).filter(|&(arc, _)| {
            let (edge, (u, v)) = (arc / 2, instance.edges()[arc as usize / 2]);
            let (tail, head) = if arc % 2 == 0 { (u, v) } else { (v, u) };
            !has(&tail)
                && has(&head)
                && (arc % 2 == 0 || !instance.is_arc(edge))
                && (roots.contains(&tail) || !instance.leaves().contains(&tail))
                && solver.core.model.fixings.allows(crate::graph::Edge(edge), (u, v))
        });
        entering.map(|it| it.1).sum::<f64>() < demands.fold(f64::from(is_needed), f64::max) - 0.003
    })
}

#[test]
fn separation_finds_valid_cuts_whenever_one_is_violated() {
    let mut counts = [0; 2];
    for (seed, mut rng) in seeds(1200) {
        let mut solver = small(&mut rng);
        let (trees, instance) = (all_trees(&solver), solver.instance().clone());
        let (is_on_arcs, count) = (seed % 2 == 0, instance.edge_count());
        let mut values = vec![0.0; if is_on_arcs { 2 * count } else { count }];
        let vertices = Vec::from_iter(
            (0..instance.vertex_count()).map(|_| rng.pick(&[0.0, 0.0, 0.5, 0.99, 0.995])),
        );
        // A cutting-plane loop in small steps passes many points that are nearly feasible.
        for round in 0..40 {
            let point = if is_on_arcs { Point::on_arcs(&values) } else { Point::on_edges(&values) };
            let cuts = solver.separate(point.with_vertices(&vertices));
            let (true, Ok(cuts)) = (is_rooted(&instance), cuts.as_ref()) else {
                assert!(!is_rooted(&instance) && !matches!(cuts, Err(Error::Internal(_))));
                break;
            };
            let on_arcs = Vec::from_iter(
                (0..2 * count).map(|arc| values[if is_on_arcs { arc } else { arc / 2 }]),
            );
            assert!(!cuts.is_empty() || !is_violated(&solver, &on_arcs, &vertices), "seed {seed}");
            counts[usize::from(cuts.is_empty())] += 1;
            let lack = |cut: Cut| {
                cut.vertex.map_or(1.0, |at| vertices[at as usize])
                    - cut.variables.iter().map(|&at| values[at as usize]).sum::<f64>()
            };
            assert!(cuts.iter().all(|cut| lack(cut) > 0.0), "seed {seed}");
            for tree in trees.iter().skip(round % 4).step_by(4) {
                let variables =
                    if is_on_arcs { arcs_of(&instance, tree) } else { tree.edges.clone() };
                assert!(cuts.iter().all(|cut| holds(cut, &variables, tree)), "seed {seed}");
            }
            let Some(cut) = cuts.iter().last().filter(|cut| !cut.variables.is_empty()) else {
                break;
            };
            values[rng.pick(cut.variables) as usize] +=
                lack(cut) * rng.pick(&[0.5, 0.99, 1.0, 1.0]);
        }
    }
    assert!(counts[0] > scaled(5000) && counts[1] > scaled(200), "{counts:?}");
}

#[test]
fn a_point_gives_trees_and_an_integral_one_its_own() {
    for (seed, mut rng) in seeds(300) {
        let mut solver = larger(&mut rng);
        let (best, count) =
            (solver.solve().unwrap().clone(), solver.instance().edge_count() as u32);
        let Some(least) = best.cost() else { continue };
        let noise = Vec::from_iter((0..2 * count).map(|_| rng.pick(&[-1e-9, 0.0, 0.3, 1.2])));
        let trees = solver.trees_near(Point::on_arcs(&noise)).unwrap();
        assert!(trees.is_sorted_by_key(|tree| tree.cost.as_f64()));
        assert!(trees[0].cost.as_f64() > least.as_f64() - EPSILON);
        if solver.instance().is_plain() && !solver.instance().has_variants() {
            let own =
                Vec::from_iter((0..count).map(|edge| f64::from(best.edges().contains(&edge))));
            let found = solver.trees_near(Point::on_edges(&own)).unwrap();
            assert!(found[0].cost.as_f64() < least.as_f64() + EPSILON, "seed {seed}");
        }
    }
}

#[test]
fn a_partial_start_is_mended_before_the_search() {
    let mut solver = Solver::new(grid(&mut Rng::new(1), 12, 12, 30, 9));
    let best = solver.solve().unwrap().clone();
    solver.forget();
    let partial = Vec::from_iter(best.edges().iter().copied().skip(3).chain([0, 0]));
    solver.set_start(&partial).unwrap();
    let mut heard = Vec::new();
    solver.solve_with(Hooks::new().trees(&mut |edges| heard.push(edges.to_vec()))).unwrap();
    assert_eq!(solver.instance().check_tree(&heard[0]).ok(), best.cost());
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn a_progress_report_has_the_cost_of_the_tree_last_heard_of() {
    let mut reports = 0;
    for seed in 0..6 {
        let mut solver = Solver::new(hypercube(&mut Rng::new(seed), 6));
        (0..seed as u32).for_each(|edge| solver.fix_edge(7 * edge, Fixing::In).unwrap());
        solver.set_options(Options { work_limit: Some(8_000_000), ..Options::default() }).unwrap();
        let (instance, heard) = (solver.instance().clone(), Cell::new(None));
        let mut hear = |edges: &[u32]| {
            assert!((0..seed as u32).all(|edge| edges.contains(&(7 * edge))));
            heard.set(Some(instance.check_tree(edges).unwrap()));
        };
        let mut report = |progress: &Progress| {
            assert_eq!(progress.upper_bound, heard.get());
            reports += usize::from(heard.get().is_some());
            ControlFlow::Continue(())
        };
        let solution =
            solver.solve_with(Hooks::new().trees(&mut hear).progress(&mut report)).unwrap();
        assert!(solution.status() != Status::Optimal || solution.cost() == heard.get());
    }
    assert!(reports > 10);
}
