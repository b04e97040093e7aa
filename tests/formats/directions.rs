//! Tables of arcs.

use super::*;

#[test]
fn arcs_that_agree_are_edges() {
    assert_eq!(clean("a b 3\nb a 3\n"), "a|b|3 b|a|3");
    assert_eq!(clean("a b 3\na b 4\n"), "a|b|3 a|b|4");
    assert_eq!(clean("source,target,cost,reverse_cost\na,b,3,3.0\n"), "a|b|3");
    assert_eq!(clean("u,v,oneway,length\na,b,False,3\n"), "a|b|3");
    assert_eq!(clean("# Directed graph\n1 2\n2 1\n"), "1|2|1 2|1|1");
}

#[test]
fn directions_that_differ_get_a_warning() {
    let cases = [
        ("a b 3\nb a 9\n", "a b costs 3, but b a costs 9", "a|b|3 b|a|9"),
        ("a b 3\nb a inf\n", "b a costs inf", "a|b|3"),
        ("source,target,cost,reverse_cost\na,b,9,3\n", "\"9\", but \"3\" in reverse", "a|b|3"),
        ("source,target,cost,reverse_cost\na,b,-1,3\n", "\"-1\", but \"3\" in reverse", "a|b|3"),
        ("u,v,oneway,length\na,b,True,3\n", "arc a b has no opposite", "a|b|3"),
        ("Source,Target,Type\na,b,Directed\n", "arc a b has no opposite", "a|b|1"),
        ("# Directed graph\n2 1\n", "arc 2 1 has no opposite", "2|1|1"),
    ];
    for (text, cause, expected) in cases {
        assert_eq!(doubted(text, WarningKind::Directed, cause), expected);
        assert_eq!(edges(&settled(text, |it| it.undirected = true)).join(" "), expected);
    }
}
