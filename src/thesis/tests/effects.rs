//! No technique is a no-op: each changes the work that is done, and none the optimum.

use super::solve;
use crate::graph::Instance;
use crate::solver::Stats;
use crate::support::Rng;
use crate::testing::grid;
use crate::thesis::Config;
use std::{format, vec::Vec};

/// Sparse graphs with few and with many terminals, and bags of about 6.
fn samples() -> Vec<Instance> {
    let rng = &mut Rng::new(5);
    let sample = |index: usize| {
        let full = grid(rng, 5, 7, [4, 12, 25][index % 3], 9);
        let mut instance = Instance::new(full.vertex_count()).unwrap();
        for (&(u, v), &cost) in full.edges().iter().zip(full.costs()) {
            // The rows and the first column keep it connected.
            if v == u + 1 || u % 7 == 0 || rng.below(4) > 0 {
                instance.add_edge(u, v, cost.as_integer().unwrap() + 10).unwrap();
            }
        }
        instance.set_terminals(full.terminals()).unwrap();
        instance
    };
    (0..9).map(sample).collect()
}

#[derive(Clone, Copy, Debug)]
enum Effect {
    FewerJoins,
    FewerRows,
    MoreRows,
    OtherJoins,
    OtherRows,
    OtherWork,
}
use Effect::*;

/// Each name, what it is added to, and what that must do.
const EFFECTS: &[(&str, &str, Effect)] = &[
    ("hash", "reduce", OtherWork),
    ("cutrow", "reduce", OtherWork),
    ("adj", "reduce", OtherWork),
    ("adjSparse", "reduce", OtherWork),
    ("conn", "reduce", FewerJoins),
    ("labels", "", FewerRows),
    ("hybrid", "", FewerRows),
    ("nodedup", "reduce=400+eager", MoreRows),
    ("refine", "uf", FewerJoins),
    ("refineEdge", "refine", FewerRows),
    ("nored", "pj", MoreRows),
    ("reduce", "uf", FewerJoins),
    ("reduce=0", "pj", FewerRows),
    ("eager", "reduce", FewerJoins),
    ("latticeReduce", "uf", FewerJoins),
    ("linear", "conn", FewerJoins),
    ("niceOpt", "reduce", FewerJoins),
    ("simplify", "reduce", OtherJoins),
    ("forgetSort", "reduce+simplify", FewerRows),
    ("joinMin", "reduce", FewerJoins),
    ("relocate", "reduce+simplify", FewerJoins),
    ("childJoin", "reduce", FewerJoins),
    ("edgePlace", "reduce", OtherRows),
    ("balanced", "reduce+simplify", OtherJoins),
    ("smallest", "reduce+simplify", OtherJoins),
    ("joincost", "reduce", FewerJoins),
    ("iss", "reduce", FewerJoins),
    ("last", "reduce", FewerRows),
    ("cycleCount", "reduce", FewerJoins),
    ("cycleAdj", "reduce+adj", FewerJoins),
    ("cycleBlocks", "reduce", OtherWork),
    ("ljp", "reduce", FewerJoins),
    ("vc", "reduce", FewerRows),
    ("lattice", "refine", FewerJoins),
    ("jb", "reduce", FewerJoins),
    ("pj", "reduce+jb", FewerJoins),
    ("opt", "reduce", FewerJoins),
];

/// What the others are compared with.
const DEFAULTS: [&str; 3] = ["uf", "nice", "cascade"];

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn every_technique_changes_the_work() {
    for (name, _) in Config::names() {
        assert!(DEFAULTS.contains(&name) || EFFECTS.iter().any(|row| row.0 == name), "{name}");
    }
    let (samples, mut failures) = (samples(), Vec::new());
    let optima: Vec<_> = samples.iter().map(|instance| solve(instance, "labels").0).collect();
    let total = |config: &str, measure: fn(&Stats) -> u64| {
        let (costs, stats): (Vec<_>, Vec<_>) = samples.iter().map(|s| solve(s, config)).unzip();
        assert_eq!(costs, optima, "{config}");
        stats.iter().map(measure).sum::<u64>()
    };
    for &(name, base, effect) in EFFECTS {
        let measure: fn(&Stats) -> u64 = match effect {
            FewerJoins | OtherJoins => |stats| stats.joins,
            FewerRows | MoreRows | OtherRows => |stats| stats.rows,
            OtherWork => |stats| stats.work,
        };
        let before = total(if base.is_empty() { "reduce" } else { base }, measure);
        let after = total(format!("{base}+{name}").trim_start_matches('+'), measure);
        let holds = match effect {
            FewerJoins | FewerRows => after < before,
            MoreRows => after > before,
            OtherJoins | OtherRows | OtherWork => after != before,
        };
        failures.extend((!holds).then_some((name, effect, before, after)));
    }
    assert!(failures.is_empty(), "{failures:?}");
}

#[test]
fn the_threshold_sets_how_often_the_reduce_runs() {
    let instance = &samples()[1];
    let rows = ["reduce=0+eager", "reduce+eager", "reduce=150+eager", "nored"]
        .map(|config| solve(instance, config).1.rows);
    assert!(rows.is_sorted_by(|a, b| a < b), "{rows:?}");
}

#[test]
fn the_two_joins_of_adjacency_matrices_differ() {
    let work = |config| solve(&samples()[0], config).1.work;
    assert_ne!(work("reduce+adj"), work("reduce+adjSparse"));
}

#[test]
fn the_embedded_reduce_lets_the_sorted_join_skip_pairs() {
    let joins =
        |config| samples().iter().map(|instance| solve(instance, config).1.joins).sum::<u64>();
    assert!(joins("pj") < joins("pj+nored"));
}
