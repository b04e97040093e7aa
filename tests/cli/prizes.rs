//! Prizes, vertex costs, subgraphs and negative edges.

use super::*;
use serde_json::json;

const NETWORK: &str = "from,to,cost\na,b,2\nb,c,3\nc,d,9\n";

fn file(name: &str, text: &str) -> String {
    let path = format!("{}/prizes-{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, text).unwrap();
    path
}

#[test]
fn tables_beside_an_edge_list_are_solved_and_verified() {
    let table = file("table.csv", "vertex,prize,cost\na,10,0\nb,0,1\nc,10,0\nd,4,0\n");
    let (network, options) =
        (file("network.csv", NETWORK), ["--prizes", &table, "--vertex-costs", &table]);
    let answer = output(&[&["solve", &network], &options[..]].concat(), "");
    assert_eq!(answer, "VALUE 10\na b\nb c\n");
    let verify = |answer| run(&[&["verify", &network, "-"], &options[..]].concat(), answer);
    assert_eq!(verify(&answer).stdout, "valid: a Steiner tree of cost 10\n");
    assert_eq!(verify("VALUE 20\nd\n").code, Some(0));
    assert_fails(&verify("VALUE 5\na b\nb c\n"), 1, "and the lost prizes come to 10");

    let report =
        run(&[&["solve", &network, "--json", "--terminals=d"], &options[..]].concat(), "").json();
    assert_eq!(report["split"], json!({ "edges": 14, "vertices": 1, "lost_prizes": 0 }));
    assert_eq!(report["vertices"], json!(["a", "b", "c", "d"]));
    assert_eq!(output(&["solve", &network, "--prizes=-"], "d 4\n"), "VALUE 0\nd\n");
    assert_fails(&run(&["solve", &network, "--prizes=-"], "e 4\n"), 2, "unknown vertex \"e\"");
}

#[test]
fn a_subgraph_is_reported_as_a_maximum() {
    let text = "SECTION Graph\nNodes 4\nE 1 2\nE 2 3\nE 3 4\nEND\n\
                SECTION Terminals\nT 1 3\nT 2 -1\nT 3 4\nT 4 -2\nEND\n";
    let report = run(&["solve", "--json", "--known-optimum=6"], text).json();
    assert_eq!([&report["cost"], &report["lower_bound"], &report["upper_bound"]], [6, 6, 6]);
    let stopped = run(&["solve", "--work-limit=1"], text);
    assert_fails(&stopped, 4, "best tree 4, upper bound 7");
    assert_eq!(stopped.stdout, "VALUE 4\n3\n");
    let verdict = output(&["verify", &file("subgraph.stp", text), "-"], &stopped.stdout);
    assert_eq!(verdict, "valid: a connected subgraph of weight 4\n");
}

#[test]
fn negative_edges_need_their_option_and_give_a_tree() {
    let triangle = "a,b,-2\nb,c,-3\nc,a,-4\nc,d,1\n";
    assert_fails(&run(&["solve", "--terminals=d"], triangle), 2, "--negative-costs allows that");
    assert_eq!(output(&["solve", "--negative-costs"], triangle), "VALUE -7\nb c\nc a\n");
    assert!(
        output(&["solve", "--negative-costs", "--terminals=d"], triangle).starts_with("VALUE -6\n")
    );
}

#[test]
fn what_cannot_handle_prizes_says_so() {
    let prizes = file("some.csv", "a,10\nc,10\n");
    let solve = |option| run(&["solve", "--prizes", &prizes, option], NETWORK);
    assert_fails(&solve("--method=terminals"), 2, "the method `terminals` cannot solve");
    assert_fails(
        &solve("--config=reduce"),
        2,
        "a configuration cannot solve an instance with prizes",
    );
    assert!(solve("--method=branch").stdout.starts_with("VALUE 5\n"));
}
