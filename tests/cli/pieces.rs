//! Networks that are in pieces, or have several sources.

use super::*;

/// A path a to e, and two more pieces.
const NETWORK: &str = "from,to,cost\na,b,1\nb,c,5\nc,d,2\nd,e,1\nx,y,7\ny,z,1\np,q,3\n";

fn verify(options: &[&str], answer: &str) -> program::Ended {
    let path = format!("{}/pieces{}.csv", env!("CARGO_TARGET_TMPDIR"), options.concat());
    std::fs::write(&path, NETWORK).unwrap();
    run(&[&["verify", &path, "-"], options].concat(), answer)
}

#[test]
fn terminals_that_are_apart_are_named_with_their_groups() {
    let terminals = "--terminals=x,a,c,e,p";
    assert_fails(
        &run(&["solve", terminals], NETWORK),
        3,
        "3 groups, and outside the largest: x, p;",
    );
    let report = run(&["solve", terminals, "--json"], NETWORK).json();
    assert_eq!(
        (&report["groups"], &report["outside"]),
        (&3.into(), &serde_json::json!(["x", "p"]))
    );
    let fed = run(&["solve", terminals, "--sources=z,q"], NETWORK);
    assert_fails(&fed, 3, "2 groups, and outside that of the sources: a, c, e;");
}

#[test]
fn a_forest_has_a_tree_in_each_piece() {
    let options = ["--terminals=a,c,x,z,p", "--forest"];
    let answer = output(&[&["solve"], &options[..]].concat(), NETWORK);
    assert_eq!(answer, "VALUE 14\na b\nb c\nx y\ny z\n");
    assert_eq!(verify(&options, &answer).stdout, "valid: a Steiner forest of cost 14\n");
    assert_fails(&verify(&options[..1], &answer), 1, "is not connected");
    assert_fails(
        &verify(&options, "VALUE 6\na b\nb c\n"),
        1,
        "z is not connected to the rest of its piece",
    );
}

#[test]
fn each_terminal_takes_the_best_source() {
    let options = ["--terminals=b,c,y", "--sources=a,e,z,q"];
    let answer = output(&[&["solve"], &options[..]].concat(), NETWORK);
    assert_eq!(answer, "VALUE 5\na b\nc d\nd e\ny z\n");
    assert_eq!(verify(&options, &answer).code, Some(0));
    assert_fails(&verify(&options, "VALUE 6\nb c\ny z\n"), 1, "b is not connected to any source");
    assert_fails(&run(&["solve", options[0], "--sources=a,w"], NETWORK), 2, "--sources: ");
}

#[test]
fn a_huge_edge_matters_only_if_no_source_is_in_reach_without_it() {
    let network = "from,to,cost\na,b,1\nb,c,8e19\nc,d,2\n";
    assert!(
        output(&["solve", "--terminals=b,c", "--sources=a,d"], network).starts_with("VALUE 3\n")
    );
    assert_fails(&run(&["solve", "--terminals=c", "--sources=a"], network), 2, "huge cost");
}
