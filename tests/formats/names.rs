//! Spellings that are one vertex, and names that only look alike.

use super::*;

#[test]
fn among_numbers_a_float_is_its_integer() {
    for two in ["2.0", "2.000000000000000000e+00", "2e0", "2,0"] {
        assert_eq!(clean(&format!("1;2;5\n{two};3;6\n")), "1|2|5 2|3|6");
    }
    assert_eq!(clean("1,100000,5\n1e+05,-3.0,6\n-3,1,7\n"), "1|100000|5 100000|-3|6 -3|1|7");

    let mut floats = settled("1.0,2.0,5\n", |_| ());
    floats.read_terminals(b"2,1.0").unwrap();
    assert_eq!(
        (edges(&floats)[0].as_str(), floats.instance().terminals()),
        ("1.0|2.0|5", &[1, 0][..])
    );
}

#[test]
#[cfg(feature = "unicode")]
fn unicode_forms_are_one_name() {
    assert_eq!(clean("a,Cafe\u{301},5\nCaf\u{e9},b,6\n"), "a|Café|5 Café|b|6");
    for (in_graph, in_list) in [("e\u{301}", "\u{e9}"), ("\u{e9}", "e\u{301}")] {
        let mut document = read(format!("a,{in_graph},5\n"));
        document.read_terminals(in_list.as_bytes()).unwrap();
        assert_eq!(document.instance().terminals(), [1]);
        assert_eq!(document.label(1).to_string(), in_graph);
    }
}

#[test]
fn names_that_look_alike_are_shown() {
    let cases = [
        ("Old Mill", "old mill", "\"Old Mill\" and \"old mill\""),
        ("Straße", "STRASSE", "\"Straße\" and \"STRASSE\""),
        ("Old Mill", "Old\u{a0}Mill", "\"Old\\u00a0Mill\""),
        ("Old Mill", "Old  Mill", "\"Old  Mill\""),
        ("Mill", "\" Mill\"", "\" Mill\""),
        ("Mill", "Mi\u{ad}ll\u{200d}", "\"Mi\\u00adll\\u200d\""),
        ("John's", "John\u{2019}s", "\"John’s\""),
        ("Mill Rd", "Mill Rd.", "\"Mill Rd.\""),
        ("2", "2.0", "\"2\" and \"2.0\""),
        ("x", "NA", "\"NA\" may be a missing value"),
        ("x", "1.23457E+11", "a spreadsheet has rounded"),
    ];
    for (first, second, cause) in cases {
        let text = format!("a,{first},5\nb,{second},6\n");
        doubted(&text, WarningKind::Names, cause);
        assert_eq!(settled(&text, |it| it.exact_names = true).instance().vertex_count(), 4);
    }
}

#[test]
fn a_thousand_doubts_make_one_warning() {
    let text: String = (0..1000).map(|at| format!("pole{at},Pole{at},1\n")).collect();
    doubted(&text, WarningKind::Names, "such pairs: 1000");
}
