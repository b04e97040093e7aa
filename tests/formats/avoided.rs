//! Infinite and huge costs, which mark edges to avoid.

use super::*;
use steinbit::Cost;

#[test]
fn a_marked_edge_is_left_out_and_the_other_costs_stay_exact() {
    let marks = [
        "inf",
        "Infinity",
        "∞",
        "8e19",
        "1e999",
        "9223372036854775807",
        "1.7976931348623157e308",
        "4611686018427387900",
    ];
    for mark in marks {
        let document = settled(&format!("a c {mark}\na b 9007199254740993\nb c 7\n"), |_| ());
        assert_eq!(document.instance().costs(), [(1 << 53) + 1, 7].map(Cost::Integer), "{mark}");
        assert_eq!(clean(&edit(SMALL, "1 3 20", &format!("1 3 {mark}"))), "1|2|5 2|3|7 3|4|1");
    }
    assert_eq!(clean(&format!("a b 0.1\n{}b c 2\n", "a c 1e18\n".repeat(5))), "a|b|0.1 b|c|2");
    assert_eq!(clean("a b 1e18\nb c 2\n"), "a|b|1000000000000000000 b|c|2");
}

#[test]
fn a_huge_edge_that_the_terminals_need_is_refused() {
    let mut document = read("a b 1\nb c 8e19\nc d 8e19\nd e inf\n");
    refused(document.read_terminals(b"a,d"), None, "huge cost, such as that of edge c d");
    document.read_terminals(b"a,e").unwrap();
    document.read_terminals(b"a,b").unwrap();
    refused(document.verify(b"VALUE 1\na b\nb c\n"), 3, "one to avoid");
    refused(formats::read(edit(SMALL, "3 4 1", "3 4 1e30").as_bytes()), None, "edge 3 4");
}

#[test]
fn ordinary_costs_that_overflow_are_refused() {
    refused(formats::read(b"a b 3e18\nb c 3e18\n"), 2, "overflows");
    refused(formats::read(b"a b 8e19\n"), 1, "overflows");
}
