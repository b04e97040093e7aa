//! DIMACS, Matrix Market and OR-Library files.

use super::*;

const ROADS: &str = "c two roads\np sp 4 4\na 1 2 5\na 2 1 5\nc\na 2 3 7\na 3 2 7\n";
const MATRIX: &str =
    "%%MatrixMarket matrix coordinate real symmetric\n%\n3 3 3\n2 1 5.0\n2 2 -1\n3 2 7e0\n";
const BEASLEY: &str = " 4 2\n 1 2 5\n 2 3 7\n 3\n 1 2\n 3\n";

#[test]
fn each_format_gives_its_edges() {
    let cases = [
        (ROADS, "1|2|5 2|1|5 2|3|7 3|2|7"),
        ("p edge 3 2\ne 1 2\ne 2 3\n", "1|2|1 2|3|1"),
        ("P TW 3 2\n1 2\n2 3\n", "1|2|1 2|3|1"),
        (MATRIX, "2|1|5 3|2|7"),
        ("%%matrixmarket MATRIX coordinate pattern general\n2 2 2\n1 2\n2 1\n", "1|2|1 2|1|1"),
        ("%%MatrixMarket matrix array integer symmetric\n3 3\n0\n5\n0\n0\n7\n0\n", "2|1|5 3|2|7"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n5\n5\n0\n", "2|1|5 1|2|5"),
        (BEASLEY, "1|2|5 2|3|7"),
    ];
    cases.into_iter().for_each(|(text, expected)| assert_eq!(clean(text), expected));
    let beasley = read(BEASLEY);
    assert_eq!(
        (beasley.instance().vertex_count(), beasley.instance().terminals()),
        (4, &[0, 1, 2][..])
    );
    assert!(!beasley.needs_terminals() && read(ROADS).needs_terminals());
}

#[test]
fn doubts_get_warnings() {
    doubted(&edit(ROADS, "3 2 7", "3 2 8"), WarningKind::Directed, "3 2 costs 8");
    doubted(&edit(ROADS, "3 2 7", "3 4 7"), WarningKind::Directed, "arc 2 3 has no opposite");
    doubted(&edit(MATRIX, "symmetric", "general"), WarningKind::Directed, "no opposite");
    doubted(&edit(MATRIX, "5.0", "0"), WarningKind::Entries, "a stored zero");
    doubted(&edit(MATRIX, "2 2 -1", "2 1 1"), WarningKind::Entries, "1 and 2 is repeated");
}

#[test]
fn faults_name_their_line_and_cause() {
    let cases = [
        (ROADS, "4 4", "4 5", 2, "5 edges are declared, but the file lists 4"),
        (ROADS, "a 2 3 7", "a 2 5 7", 6, "vertex 5 is out of range"),
        (ROADS, "a 2 3 7", "a 2 3", 6, "cost is missing"),
        (ROADS, "a 2 3 7", "n 2 s", 6, "expected an arc"),
        (ROADS, "c two", "Two", 1, "the `p` line"),
        (ROADS, "sp", "max", 2, "flows"),
        (ROADS, "4 4", "4 4000000000", 2, "size limit"),
        (MATRIX, "3 3 3", "3 4 3", 3, "no adjacency matrix"),
        (MATRIX, "3 3 3", "3 3 4", 3, "the file lists 3"),
        (MATRIX, "3 3 3", "3 3 2", 6, "the file lists more"),
        (MATRIX, "3 3 3", "4000000000 4000000000 3", 3, "size limit"),
        (MATRIX, "real", "complex", 1, "found \"complex\""),
        (MATRIX, "%%", "Costs\n%%", 1, "on the first line"),
        (BEASLEY, "4 2", "4 3", 1, "3 edges are declared"),
        (BEASLEY, " 3\n 1", " 4\n 1", 4, "4 terminals are declared, but the file lists 3"),
        (BEASLEY, "4 2", "4000000000 2", 1, "size limit"),
    ];
    for (text, old, new, line, cause) in cases {
        refused(formats::read(edit(text, old, new).as_bytes()), line, cause);
    }
}
