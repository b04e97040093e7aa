//! First rows that look like edges: lines of counts, and headers of numbers.

use super::*;

const PATH: &str = "5 1 6\n1 2 6\n2 3 6\n3 4 6\n";

#[test]
fn counts_that_cannot_be_an_edge_are_skipped_in_silence() {
    assert_eq!(clean(&format!("5 4\n{PATH}")), clean(PATH));
    assert_eq!(clean(&format!("5 4 2\n{}", PATH.replace(" 6", ""))), clean(PATH).replace('6', "1"));
    refused(formats::read(format!("5 9\n{PATH}").as_bytes()), 1, "cost is missing");
}

#[test]
fn a_row_that_may_be_either_gets_a_warning_that_header_settles() {
    let cases = [
        ("5 4 2\n", PATH, true),
        ("Water mains 2024\n5 4 2\n", PATH, true),
        ("4 3\n", "1 2\n2 3\n3 4\n", true),
        ("4 5 2\n", PATH, false),
        ("5 4 70\n", PATH, false),
        ("0,1,2\n", "0,1,8\n1,2,5\n2,3,5\n", true),
        ("0,1,2\n", "1,2,5\n", false),
        ("0,1,2.0\n", "1,2,5.0\n", false),
        ("0,1\n", "1,2\n", false),
        ("source,target\n", "source,a\na,sink\n", true),
    ];
    for (first, rest, is_skipped) in cases {
        let text = format!("{first}{rest}");
        let count = rest.lines().count();
        let found = doubted(&text, WarningKind::FirstRow, "--header yes or no");
        assert_eq!(found.split(' ').count(), count + usize::from(!is_skipped), "{text}");
        if first.lines().count() == 1 {
            let count_with =
                |header| settled(&text, |it| it.header = Some(header)).instance().edge_count();
            assert_eq!([count_with(true), count_with(false)], [count, count + 1], "{text}");
        }
    }
}

#[test]
fn ordinary_first_edges_get_no_warning() {
    for text in ["1 2 5\n2 3 7\n3 4 1\n", "0 1\n0 2\n1 2\n", "from,to,cost\n0,1,2\n1,2,3\n"] {
        assert_eq!(
            clean(text).split(' ').count(),
            text.lines().filter(|it| !it.contains("to")).count()
        );
    }
}
