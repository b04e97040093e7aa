//! The model-based test: random [sessions](session) of calls on one long-lived solver.
//! `STEINBIT_SEEDS=100000` runs more of them than the default.

#[path = "shared/constraints.rs"]
mod constraints;
#[path = "shared/mirror.rs"]
mod mirror;
#[path = "shared/scale.rs"]
mod scale;
#[path = "shared/session.rs"]
mod session;
#[path = "shared/variants.rs"]
mod variants;

use constraints::CONSTRAINED_VERTICES;
use mirror::BRUTE_FORCE_VERTICES;
use scale::scaled;
use session::Session;
use std::collections::BTreeSet;

/// Says, after a failed assertion, which session it was and how things stood.
struct Witness(u64, Session);

impl Drop for Witness {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}: {}", self.0, self.1.describe());
        }
    }
}

/// Each session has `solves` solves, with up to `changes` calls before each.
fn run_sessions(default_count: u64, most_vertices: u32, solves: u64, changes: u64) {
    let count =
        std::env::var("STEINBIT_SEEDS").map_or(scaled(default_count), |text| text.parse().unwrap());
    let mut seen = BTreeSet::new();
    for seed in 0..count {
        let Witness(_, session) = &mut Witness(seed, Session::new(seed, most_vertices));
        for round in 0..solves {
            (0..(seed + round) % (changes + 1)).for_each(|_| session.change());
            session.solve();
        }
        seen.append(&mut session.seen);
    }
    // The few sessions of an unoptimised build do not come to the rare events.
    if cfg!(unoptimised) {
        return;
    }
    let endings = [
        "Optimal",
        "CutOff",
        "Disconnected",
        "Cycle",
        "Forbidden",
        "Work",
        "Memory",
        "Cancelled",
        "Gap",
        "Unreachable(",
        "UnreachableSet",
        "EnteredTwice",
    ];
    let others = ["at once", "column", "exact bound", "raised bound", "lone", "refused"];
    let constrained = ["Constraints", "cut and branched", "unconstrained"];
    let constrained = constrained.into_iter().filter(|_| most_vertices == CONSTRAINED_VERTICES);
    for event in endings.into_iter().chain(others).chain(constrained) {
        assert!(seen.iter().any(|seen| seen.contains(event)), "no solve came to {event}");
    }
}

#[test]
fn small_graphs_agree_with_brute_force() {
    run_sessions(1600, BRUTE_FORCE_VERTICES as u32, 30, 4);
}

#[test]
fn side_constraints_agree_with_brute_force() {
    run_sessions(400, CONSTRAINED_VERTICES, 30, 4);
}

#[test]
fn larger_graphs_agree_with_a_fresh_solver() {
    run_sessions(240, 32, 30, 4);
}

#[test]
fn long_sequences_of_small_changes_leave_nothing_stale() {
    run_sessions(40, 20, 1000, 1);
}
