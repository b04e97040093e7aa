//! The program on public instances, against their published optima. `STEINBIT_INSTANCES` names the
//! folder of suites:
//!
//! ```sh
//! STEINBIT_INSTANCES=path/to/instances cargo test --profile thorough --test public_instances -- --ignored
//! ```
#![cfg(feature = "cli")]

#[path = "shared/program.rs"]
mod program;

use program::run;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::str::FromStr;
use std::{env, fs};

/// About a fifth of a second for each instance.
const WORK_LIMIT: &str = "--work-limit=2e8";

fn folder(suite: &str) -> String {
    let root = env::var("STEINBIT_INSTANCES").expect("STEINBIT_INSTANCES must name a folder");
    format!("{root}/{suite}")
}

/// The path and the optimum of each instance.
fn suite<T: FromStr<Err: Debug>>(name: &str) -> Vec<(String, T)> {
    let optima = fs::read(format!("{}/optima.csv", folder(name))).unwrap();
    let entry = |row: csv::Result<BTreeMap<String, String>>| {
        let row = row.unwrap();
        (format!("{}/{}", folder(name), row["file"]), row["optimum"].parse().unwrap())
    };
    let entries: Vec<_> = csv::Reader::from_reader(&optima[..]).deserialize().map(entry).collect();
    assert!(!entries.is_empty());
    entries
}

/// Has `steinbit verify` check the tree of a JSON report, and returns its cost.
#[track_caller]
fn verified_cost(path: &str, report: &serde_json::Value) -> u64 {
    let edges = report["edges"].as_array().unwrap().iter();
    let lines: String = edges.map(|edge| format!("{} {}\n", edge[0], edge[1])).collect();
    let verdict = run(&["verify", path, "-"], &format!("VALUE {}\n{lines}", report["cost"]));
    assert_eq!(verdict.code, Some(0), "{path}: {}", verdict.stderr);
    report["cost"].as_u64().unwrap()
}

fn thesis_instances(presolve: &str) {
    let features = steinbit::CpuFeatures::detect();
    let (avx2, bmi2) = (features.avx2, features.bmi2);
    let paths =
        [("portable", true), ("bmi2-only", bmi2), ("avx2-only", avx2), ("avx2", avx2 && bmi2)];
    for (path, optimum) in suite::<u64>("thesis") {
        let mut trees = Vec::new();
        for (cpu, _) in paths.into_iter().filter(|&(_, is_supported)| is_supported) {
            let ended = run(&["solve", &path, "--json", "--threads=1", presolve, "--cpu", cpu], "");
            let report = ended.json();
            assert_eq!(
                (ended.code, &report["stats"]["cpu_path"]),
                (Some(0), &cpu.into()),
                "{path}"
            );
            assert_eq!(verified_cost(&path, &report), optimum, "{path} on {cpu}");
            assert!(ended.resident_bytes < 100_000_000, "{path}: {} bytes", ended.resident_bytes);
            trees.push(report["edges"].clone());
        }
        assert!(trees.iter().all(|tree| *tree == trees[0]), "{path}: the paths disagree");
    }
}

/// Each answer is the optimum, or a valid tree and a true bound, and no step on the way
/// loses the optimum. At least `least` are optimal.
fn under_a_work_limit(name: &str, least: usize) {
    let mut solved = 0;
    for (path, optimum) in suite::<u64>(name) {
        let known = format!("--known-optimum={optimum}");
        let ended = run(&["solve", &path, "--json", WORK_LIMIT, &known], "");
        assert_ne!(ended.code, Some(5), "{path}: {}", ended.stderr);
        let report = ended.json();
        let (lower, cost) =
            (report["lower_bound"].as_u64().unwrap(), verified_cost(&path, &report));
        assert!(lower <= optimum && optimum <= cost, "{path}: {lower} <= {optimum} <= {cost}");
        if report["status"] == "optimal" {
            assert_eq!((ended.code, lower, cost), (Some(0), optimum, optimum), "{path}");
            solved += 1;
        } else {
            assert_eq!(ended.code, Some(4), "{path}: {}", ended.stderr);
        }
    }
    assert!(solved >= least, "{name}: only {solved} were solved");
}

#[test]
#[ignore = "needs the public instances"]
fn thesis_without_presolve() {
    thesis_instances("--presolve=off");
}

#[test]
#[ignore = "needs the public instances"]
fn thesis_with_presolve() {
    thesis_instances("--presolve=on");
}

#[test]
#[ignore = "needs the public instances"]
fn steinlib() {
    under_a_work_limit("steinlib", 33);
}

#[test]
#[ignore = "needs the public instances"]
fn gaps() {
    under_a_work_limit("gaps", 135);
}

#[test]
#[ignore = "needs the public instances"]
fn pace_track_1() {
    under_a_work_limit("pace-track1", 75);
}

#[test]
#[ignore = "needs the public instances"]
fn pace_track_2() {
    under_a_work_limit("pace-track2", 68);
}

#[test]
#[ignore = "needs the public instances"]
fn directed() {
    under_a_work_limit("directed", 35);
}

#[test]
#[ignore = "needs the public instances"]
fn groups() {
    under_a_work_limit("groups", 15);
}

#[test]
#[ignore = "needs the public instances"]
fn prizes_and_subgraphs() {
    for (path, optimum) in ["prizes", "subgraphs"].into_iter().flat_map(suite::<f64>) {
        let ended = run(&["solve", &path, "--work-limit=2e9"], "");
        assert_eq!(ended.code, Some(0), "{path}: {}", ended.stderr);
        let value: f64 = ended.stdout.split_whitespace().nth(1).unwrap().parse().unwrap();
        // The optima are published to six decimals.
        assert!((value - optimum).abs() < 1e-6, "{path}: {value}, not {optimum}");
        assert_eq!(run(&["verify", &path, "-"], &ended.stdout).code, Some(0), "{path}");
    }
}

#[test]
#[ignore = "needs the public instances"]
fn stp_files_are_solved_or_refused() {
    for kind in ["valid", "invalid"] {
        for entry in fs::read_dir(folder(&format!("stp-format/{kind}"))).unwrap() {
            let path = entry.unwrap().path().into_os_string().into_string().unwrap();
            let ended = run(&["solve", &path, "--json", WORK_LIMIT], "");
            if kind == "valid" || path.ends_with("/terminals-before-graph.stp") {
                assert!(matches!(ended.code, Some(0 | 4)), "{path}: {}", ended.stderr);
                verified_cost(&path, &ended.json());
            } else {
                assert_eq!((ended.code, &*ended.stdout), (Some(2), ""), "{path}");
                assert!(ended.stderr.contains(&path) && ended.stderr.contains(": line "), "{path}");
            }
        }
    }
}

/// Presolve is cut short, so that it leaves something to solve, and to lift.
#[test]
#[ignore = "needs the public instances"]
fn presolved_files_keep_the_optimum_and_lift() {
    let lifting = format!("{}/public.lifting", env!("CARGO_TARGET_TMPDIR"));
    let value = |answer: &str| answer.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap();
    for name in ["thesis", "pace-track2", "gaps", "prizes", "subgraphs", "directed", "groups"] {
        let mut solved = 0;
        for (path, optimum) in suite::<f64>(name).into_iter().step_by(7) {
            let presolved =
                run(&["presolve", &path, "--work-limit=1e6", "--lifting", &lifting], "");
            let answer = run(&["solve", "--fixed-cost=add", WORK_LIMIT], &presolved.stdout);
            let lifted = run(&["lift", &path, &lifting, "-"], &answer.stdout);
            assert_eq!(lifted.code, Some(0), "{path}: {}", lifted.stderr);
            for found in [&answer, &lifted].into_iter().filter(|_| answer.code == Some(0)) {
                assert!((value(&found.stdout) - optimum).abs() < 1e-5, "{path}");
            }
            solved += usize::from(answer.code == Some(0));
        }
        assert!(solved > 2, "{name}: {solved}");
    }
}

#[test]
#[ignore = "needs STEINBIT_INSTANCES"]
fn budgets_meet_their_optima() {
    for (path, optimum) in suite::<u64>("budgets") {
        let ended = run(&["solve", &path, "--json", "--threads=1", "--work-limit=1e9"], "");
        assert_eq!((ended.code, verified_cost(&path, &ended.json())), (Some(0), optimum), "{path}");
    }
}
