//! `verify`, `decompose`, `cpu` and the help.

use super::*;

const VILLAGES: [&str; 2] =
    ["samples/villages.csv", "--terminals-file=samples/villages-terminals.txt"];

#[test]
fn verify_accepts_what_solve_prints() {
    for source in [&[CAMPUS][..], &["samples/ladder.gr"], &VILLAGES] {
        let answer = output(&[&["solve"], source].concat(), "");
        let cost = answer.lines().next().unwrap().strip_prefix("VALUE ").unwrap();
        let verdict = output(&[&["verify"], source, &["-"]].concat(), &answer);
        assert_eq!(verdict, format!("valid: a Steiner tree of cost {cost}\n"));
    }
}

#[test]
fn verify_tells_a_wrong_answer_from_a_malformed_one() {
    let answer = output(&["solve", CAMPUS], "");
    let verify = |solution: &str| run(&["verify", CAMPUS, "-"], solution);
    assert_fails(
        &verify(&answer.replace("970", "969")),
        1,
        "line 1: VALUE is 969, but the edges cost 970",
    );
    assert_fails(&verify("VALUE 0\n"), 1, "is not connected to terminal");
    assert_fails(&verify("970\n"), 2, "standard input: line 1: expected VALUE");
}

#[test]
fn solve_reads_what_decompose_writes() {
    for source in [&[CAMPUS][..], &VILLAGES] {
        // An edge list needs no terminals for this.
        let bags = output(&["decompose", source[0]], "");
        assert!(bags.starts_with("s td "), "{bags}");
        let solve = [&["solve"], source].concat();
        let guided = output(&[&solve[..], &["--decomposition=-"]].concat(), &bags);
        assert_eq!(guided.lines().next(), output(&solve, "").lines().next());
    }
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn cpu_names_the_path_that_a_solve_takes() {
    let solved = run(&["solve", CAMPUS, "--json"], "").json();
    let path = solved["stats"]["cpu_path"].as_str().unwrap();
    assert!(output(&["cpu"], "").contains(&format!("path: {path}, because ")));

    let report = run(&["cpu", "--bench", "--json"], "").json();
    assert_eq!(report["path"], path);
    let rows = report["kernels"].as_array().unwrap();
    assert!(rows.iter().any(|row| row["kernel"] == "elimination" && row["unit"] == "XORed block"));
    for row in rows {
        assert!(row["nanoseconds"][path].is_f64() && row["speedup"]["portable"] == 1.0, "{row}");
    }
}

#[test]
fn the_manual_lists_every_option() {
    let manual = include_str!("../../docs/command-line.md");
    for command in ["solve", "verify", "decompose", "cpu"] {
        let help = output(&[command, "--help"], "");
        let options = help.lines().filter_map(|line| line.trim().split([' ', '[']).next());
        let options: Vec<_> = options.filter(|word| word.starts_with("--")).collect();
        assert!(!options.is_empty());
        options.iter().for_each(|option| assert!(manual.contains(option), "{option}"));
    }
    assert_fails(&run(&[], ""), 2, "Usage: steinbit <COMMAND>");
}
