//! A limit gives exit status 4, says which it was, and leaves the best tree.

use super::*;
use std::fs::File;
use std::io::{BufWriter, Write};

#[test]
fn the_time_limit_and_the_work_limit_leave_a_tree() {
    let instance = hypercube(10);
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/hypercube.stp");
    std::fs::write(path, &instance).unwrap();
    for (limit, value) in [("time", "0"), ("work", "1000")] {
        let option = format!("--{limit}-limit={value}");
        let ended = run(&["solve", path, &option], "");
        assert_fails(&ended, 4, &format!("stopped by the {limit} limit"));
        assert_has_tree(&ended, &instance);

        let report = run(&["solve", path, &option, "--json"], "").json();
        assert_eq!((&report["status"], &report["limit"]), (&"stopped".into(), &limit.into()));
        assert!(report["lower_bound"].as_u64().unwrap() < report["cost"].as_u64().unwrap());
    }
}

#[test]
fn the_time_limit_covers_input_that_never_ends() {
    let mut child = program::steinbit(&["solve", "--json", "--time-limit=0.05"]).spawn().unwrap();
    let _open = child.stdin.take();
    let ended = program::feed(child, "");
    assert_fails(&ended, 4, "stopped by the time limit: the input has not ended");
    assert!(ended.json()["limit"] == "time" && ended.json()["cost"].is_null());
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn resident_memory_stays_near_the_memory_limit() {
    let instance = hypercube(6);
    let options = ["solve", "--method=treewidth", "--presolve=off", "--memory-limit=64M"];
    let ended = run(&options, &instance);
    assert_fails(&ended, 4, "stopped by the memory limit");
    assert_has_tree(&ended, &instance);
    assert!(ended.resident_bytes <= (64 << 20) * 11 / 10, "{}", ended.resident_bytes);
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn resident_memory_stays_near_the_limit_on_a_large_graph_and_many_threads() {
    // It goes straight to a file, as a child's resident memory starts from ours.
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/random.stp");
    let mut file = BufWriter::new(File::create(path).unwrap());
    let (mut rng, vertices) = (fastrand::Rng::with_seed(1), 66_000);
    writeln!(file, "SECTION Graph\nNodes {vertices}").unwrap();
    for vertex in (2..=vertices).flat_map(|vertex| [vertex; 3]) {
        writeln!(file, "E {vertex} {} {}", rng.u32(1..vertex), rng.u32(1..100)).unwrap();
    }
    let terminals: String = (1..vertices).step_by(100).map(|at| format!("T {at}\n")).collect();
    writeln!(file, "END\nSECTION Terminals\n{terminals}END\nEOF").unwrap();
    drop(file);
    for mebibytes in [64, 90] {
        let [one, sixteen] = ["--threads=1", "--threads=16"].map(|threads| {
            let limit = format!("--memory-limit={mebibytes}M");
            let ended = run(&["solve", path, &limit, threads, "--work-limit=2e8"], "");
            assert!(
                ended.resident_bytes <= (mebibytes << 20) * 11 / 10,
                "{}",
                ended.resident_bytes
            );
            (ended.code, ended.stdout, ended.stderr)
        });
        assert!(one == sixteen && !one.2.contains("lower bound 0,"), "{}", one.2);
    }
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn a_memory_limit_alone_ends_a_hopeless_solve() {
    let instance = hypercube(10);
    let ended = run(&["solve", "--memory-limit=32M"], &instance);
    assert_fails(&ended, 4, "stopped by the memory limit");
    assert_has_tree(&ended, &instance);
    assert!(ended.resident_bytes <= (32 << 20) * 6 / 5, "{}", ended.resident_bytes);
}

#[test]
fn input_beyond_the_memory_limit_is_not_read() {
    let too_small = "--memory-limit=1K";
    for ended in [run(&["solve", too_small], &hypercube(6)), run(&["solve", CAMPUS, too_small], "")]
    {
        assert_fails(&ended, 4, "stopped by the memory limit");
        assert_eq!(ended.stdout, "");
    }
}

#[test]
fn a_long_file_is_read_under_the_default_memory_limit() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/commented.stp");
    std::fs::write(path, "# a comment\n".repeat(200_000) + &hypercube(2)).unwrap();
    assert!(output(&["solve", path], "").starts_with("VALUE 2\n"));
}

#[test]
fn the_gap_limit_is_not_optimal_and_the_log_goes_to_standard_error() {
    let instance = hypercube(7);
    let ended = run(&["solve", "--gap=10%", "--seed=3"], &instance);
    assert_fails(&ended, 4, "stopped by the gap limit");
    assert_has_tree(&ended, &instance);

    let ended = run(&["solve", "--gap=0.1", "--verbose", "--json"], &instance);
    let report = ended.json();
    assert_eq!((&report["status"], &report["limit"]), (&"stopped".into(), &"gap".into()));
    for row in report["stats"]["techniques"].as_array().unwrap() {
        let (name, work) = (row["name"].as_str().unwrap(), format!(" {}", row["work"]));
        assert!(ended.stderr.lines().any(|line| line.contains(name) && line.ends_with(&work)));
    }
    assert!(ended.stderr.contains("gap %"), "{}", ended.stderr);
}

#[test]
fn the_solution_limit_gives_distinct_trees_below_the_cutoff() {
    let ended = run(&["solve", "--solution-limit=3", "--cutoff=100", "--json"], &hypercube(7));
    assert_fails(&ended, 4, "stopped by the solution limit");
    let report = ended.json();
    let [first, second] = &report["columns"].as_array().unwrap()[..] else { panic!("{report}") };
    assert!(report["edges"] != first["edges"] && first["edges"] != second["edges"]);
    assert!(report["limit"] == "solutions" && second["cost"].as_u64().unwrap() < 100);
}

#[test]
fn a_cutoff_goes_by_the_value_that_is_printed() {
    assert!(output(&["solve", CAMPUS, "--cutoff=971"], "").starts_with("VALUE 970\n"));
    let ended = run(&["solve", CAMPUS, "--cutoff=970", "--json"], "");
    assert_fails(&ended, 3, "no tree is better than the cutoff");
    assert_eq!(ended.json()["status"], "cut_off");

    let fixed =
        stp(2, &[(1, 2, 5)], &[1, 2]).replace("EOF", "SECTION Presolve\nFixed 10\nEND\nEOF");
    let code = |cutoff| run(&["solve", "--fixed-cost=add", cutoff], &fixed).code;
    assert_eq!([code("--cutoff=15"), code("--cutoff=16")], [Some(3), Some(0)]);
}

#[test]
fn a_start_is_checked_and_comes_back_unless_it_is_beaten() {
    let tree = output(&["solve", CAMPUS], "");
    let ended = run(&["solve", CAMPUS, "--start=-", "--work-limit=5000"], &tree);
    assert!(ended.code == Some(4) && ended.stdout == tree, "{}", ended.stdout);
    let wrong = tree.replace("VALUE 970", "VALUE 969");
    assert_fails(&run(&["solve", CAMPUS, "--start=-"], &wrong), 2, "VALUE is 969");
}
