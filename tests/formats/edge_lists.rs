//! Edge lists: their separators, quotes and numbers.

use super::*;
use steinbit::formats::Label;

#[test]
fn every_layout_gives_the_same_edges() {
    let layouts = [
        "a b 2.5\nb c 3",
        "  a   b\t2.5 # first\n\n# b c 9\n#note\nb\t\tc\t3\n",
        "a\tb\t2.5\nb c 3\n",
        "a,b,2.5\rb,c,3\r",
        "a , b , 2.5\r\nb,\u{a0}c\u{a0},3,,\r\n,,\r\n",
        "a;b;2,5\nb;c;3\n",
        "a b 2,5\nb c 3,0\n",
        "\"a\",\"b\",\"2,5\"\n\"b\", \"c\" ,\"3\"\n",
        "\"a\" \"b\" 2.5\n\"b\" c 3\n",
        "sep=;\nvon;nach;Länge\na;b;2,5\nb;c;3\n",
        "Network of 3 places\n\nu v w\na b 2.5\nb c 3\n",
        "Cable plan 2024\nfrom to cost\na b 2.5\nb c 3\n",
        "Distance from here to there\na b 2.5\nb c 3\n",
        "\"Plan\" B, draft,,\n,,\nNode 1,Node 2,\"Length\n(m)\"\na,b,2.5\nb,c,3\n",
        "a,b,cost\na,b,2.5\nb,c,3\n",
        "cost\tfrom\tto\n2.5\ta\tb\n3\tb\tc\n",
        ",source,target,weight\n0,a,b,2.5\n1,b,c,3\n",
        "#,from,to,length,cost,note\n1,a,b,9,2.5,\"x, \"\"y\"\"\nz\"\n2,b,c,9,3,\n",
    ];
    for text in layouts {
        assert_eq!(edges(&read(text)), ["a|b|2.5", "b|c|3"], "{text:?}");
    }
}

#[test]
fn names_may_hold_the_other_separators() {
    let cases = [
        ("Room 1,Room 2,5", r#""Room 1"|"Room 2"|5"#),
        ("0,0 0,1 5", "0,0|0,1|5"),
        ("x, y;z;5", r#""x, y"|z|5"#),
        ("(0, 1)\tx;y\t5", r#""(0, 1)"|x;y|5"#),
        ("5\" pipe,C#,5", r#""5\" pipe"|"C#"|5"#),
        ("\"#1\" #2 5", r##""#1"|"#2"|5"##),
        ("Section 1,Section 2,5", r#""Section 1"|"Section 2"|5"#),
    ];
    cases.into_iter().for_each(|(text, edge)| assert_eq!(edges(&read(text)), [edge]));
}

#[test]
fn labels_are_numbers_only_if_all_are() {
    let numbered = read("0 4000000000 1\n4000000000 7 1\n");
    assert_eq!(numbered.instance().vertex_count(), 3);
    assert_eq!(numbered.label(1), Label::Number(4_000_000_000));
    assert_eq!(read("1 2 1\n2 x 1\n").label(0), Label::Name("1"));
    assert_eq!(read("007 8 1\n").label(0), Label::Name("007"));
}

#[test]
fn other_costs_settle_the_decimal_mark() {
    let cases = [
        ("a;b;1,234\nb;c;2,5\nc;d;7", "a|b|1.234"),
        ("a;b;1,234\nb;c;2,000", "a|b|1.234"),
        ("a\tb\t0,234\nb\tc\t7", "a|b|0.234"),
        ("a,b,1.234\nb,c,7", "a|b|1.234"),
    ];
    cases.into_iter().for_each(|(text, edge)| assert_eq!(edges(&read(text))[0], edge));
}

#[test]
fn damaged_or_ambiguous_rows_are_never_skipped() {
    let cases = [
        ("", 1, "empty"),
        ("from,to,cost\n", 1, "no edges"),
        ("from,to,cost\n1,2\n2,3\n", 2, "cost is missing"),
        ("a,b\nb,c\nc,d\nd,e,3\n", 4, "`u v`, but found 3 columns"),
        ("1 2 5\n2 3\n3 4\n4 6\n6 7\n", 1, "`u v`, but found 3 columns"),
        ("a,b\nb,c,3\n", 1, "cost is missing"),
        ("a,b,n/a\nb,c,3\n", 1, "\"n/a\" is not a number"),
        ("a,b,NaN\nb,c,3\n", 1, "not a number"),
        ("a,b,-1\nb,c,3\n", 1, "negative"),
        ("u v cost\na b x\nb c 3\n", 2, "not a number"),
        ("a,b,1\nb,c,w\nc,d,3\n", 2, "not a number"),
        ("a,b,1\n,c,3\n", 2, "vertex of the edge is missing"),
        ("a,b,1\nb,c,2\nc\n", 3, "found only \"c\""),
        ("a,b,2,5\nb,c,3\n", 1, "4 columns"),
        ("1,2,2,5\n2,3,3,5\n", 1, "4 columns"),
        ("Main Hall Gym 3\nGym Hub 4\n", 1, "4 columns"),
        ("from,to,cost\na,b,2,5\n", 2, "4 columns, but the header has 3"),
        ("id from to cost note\n1 7 8 5 x\n7 8 5 6\n", 3, "4 columns, but the header has 5"),
        ("from,to,length,time\na,b,2,5\n", 1, "more than one of \"length\", \"time\""),
        ("id,pole,mast\n1,2,3\n", 1, "columns are ambiguous"),
        ("cost,p,q\n1,2,3\n", 1, "columns are ambiguous"),
        ("a,b,1\nfrom,to,cost\nb,c,3\n", 1, "before the header"),
        ("a b 1\nb,c,2\nc,d,3\n", 1, "mixes different separators"),
        ("a b,1\nb,c,2\na,c,3\n", 1, "mixes different separators"),
        ("a, b, 1\nb, c 2\n", 1, "mixes different separators"),
        ("a,b,1\n#2,b,1\n", 2, "an edge or a comment"),
        ("from,to,cost,note\na,b,1,\"oops\nb,c,2,\n", 2, "quote is never closed"),
        ("a,b,1\n\"b\"x,c,2\n", 2, "closing quote"),
        ("a b 1\n\"b c 2\n", 2, "quote is never closed"),
        ("\"a\nb\",c,1\nc,d,x\n", 3, "not a number"),
        ("a\tb\t1,234\nb\tc\t2,000\n", 1, "ambiguous"),
        ("a;b;850\nb;c;1.234\n", 2, "ambiguous"),
        ("a;b;2,5\nb;c;1.234\n", 2, "another decimal mark than the cost on line 1"),
        ("a;b;1.234,5\nb;c;1\n", 1, "\"1.234,5\" is not a number"),
        ("1,2,5\n02,3,5\n", 2, "\"2\" and \"02\" may be the same"),
    ];
    for (text, line, cause) in cases {
        refused(formats::read(text.as_bytes()), line, cause);
    }
}
