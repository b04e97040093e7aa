//! What the header row of an edge list says about its columns: which two are the ends of an edge,
//! and what the others are.

use crate::formats::decimal_mark::is_number;
use crate::formats::number;
use crate::formats::options::Chosen;
use crate::formats::rows::Row;
use crate::formats::scanner::is_any;
use crate::formats::spelling::Numeral;
use crate::formats::titles::{
    self, Candidate, Costs, has_word, may_name_cost, names_cost, names_identifier, names_index,
    names_reverse_of, words,
};

/// Titles of an end that say which of the two it is.
#[rustfmt::skip]
const SIDES: &[&str] = &[
    "u", "v", "from", "to", "source", "target", "src", "dst", "dest", "destination", "origin",
    "start", "end", "tail", "head", "fromnode", "tonode", "fnode", "tnode", "fromnodeid",
    "tonodeid", "fromid", "toid", "sourceid", "targetid", "von", "nach",
];
const VERTICES: &[&str] = &["node", "vertex", "endpoint", "nodea", "nodeb"];

/// Where the parts of an edge are in a row.
#[derive(Clone, Copy)]
pub struct Columns {
    pub ends: [usize; 2],
    pub costs: Costs,
    /// The cost from the second end to the first.
    pub reverse_cost: Option<usize>,
    /// Whether the edge is an arc.
    pub direction: Option<usize>,
    pub count: usize,
}

impl Columns {
    /// `u v cost`.
    pub const PLAIN: Self = Self::of([0, 1], Costs::At(2), 3);
    /// `u v`.
    pub const PAIR: Self = Self::of([0, 1], Costs::Unit, 2);

    pub const fn of(ends: [usize; 2], costs: Costs, count: usize) -> Self {
        Self { ends, costs, reverse_cost: None, direction: None, count }
    }

    /// The columns under a header with these `ends`. The user may have chosen the `costs`, and
    /// otherwise the titles and the rows `below` decide.
    pub fn under(header: &Row, ends: [usize; 2], costs: Option<Costs>, below: &[Row]) -> Self {
        let others = || (0..header.len()).filter(|column| !ends.contains(column));
        let is_reverse = |column, of| names_reverse_of(header.field(column), header.field(of));
        let direction = others().find(|&column| {
            let (title, value) = (header.field(column), below.first().map(|row| row.field(column)));
            is_any(title, &["oneway", "one_way", "directed"])
                || value.is_some_and(|value| is_any(value, &["directed", "undirected"]))
        });
        let candidates = others()
            .filter(|&column| {
                Some(column) != direction && !others().any(|of| is_reverse(column, of))
            })
            .map(|position| Candidate {
                position,
                title: header.field(position),
                is_plausible: position > ends[0]
                    && below.iter().any(|row| is_number(row.field(position))),
            });
        // Titles such as `V1 V2 V3` say no more than no header does.
        let last = header.len() - 1;
        let is_series =
            last == ends[1] + 1 && words(header.field(last)).eq(words(header.field(ends[0])));
        let costs = costs
            .unwrap_or_else(|| if is_series { Costs::At(last) } else { Costs::among(candidates) });
        let reverse_cost = costs.position().and_then(|of| others().find(|&it| is_reverse(it, of)));
        Self { ends, costs, reverse_cost, direction, count: header.len() }
    }
}

/// The columns of the ends, if a row may be a header that shows them.
pub fn ends_in(row: &Row) -> Option<[usize; 2]> {
    if is_numbered_header(row, 1) && row.field(0).is_empty() {
        return Some([1, 2]);
    } else if row.len() < 2 || row.fields().any(is_number) {
        return None;
    }
    let is_only_end = |title: &[u8]| {
        names_end(title) && words(title).all(|word| names_end(word) || is_any(word, &["id"]))
    };
    two_columns_where(row, |title| names_end(title) && !names_cost(title))
        .or_else(|| two_columns_where(row, is_only_end))
        .or_else(|| leading_pair(row))
}

/// Whether the fields from `start` on are 0, 1 and so on, as pandas calls columns without names.
pub fn is_numbered_header(row: &Row, start: usize) -> bool {
    row.len() >= start + 2
        && row
            .fields()
            .skip(start)
            .zip(0..)
            .all(|(title, at)| Numeral::of(title).is_some_and(|it| it.is(at)))
}

/// Whether a title says which end its column is, which few names of vertices do.
pub fn names_side(title: &[u8]) -> bool {
    has_word(title, SIDES) && !title.iter().any(u8::is_ascii_digit)
}

fn names_end(title: &[u8]) -> bool {
    has_word(title, SIDES) || has_word(title, VERTICES)
}

/// Whether a row is a header of unknown words after an index: two ends, and perhaps a cost.
pub fn starts_with_index(row: &Row) -> bool {
    let is_index = match row.len() {
        3 => names_index(row.field(0)) && !may_name_cost(row.field(2)),
        4 => names_identifier(row.field(0)),
        _ => false,
    };
    let may_be_end = |column| !row.field(column).is_empty() && !names_cost(row.field(column));
    is_index && may_be_end(1) && may_be_end(2) && !row.fields().any(is_number)
}

/// Whether a row of three titles suggests something else than `u v cost`.
pub fn suggests_other_order(row: &Row) -> bool {
    let [first, second, third] = [0, 1, 2].map(|column| row.field(column));
    let is_misplaced = names_cost(first) || names_cost(second) || names_end(third);
    let has_identifier =
        (names_identifier(first) && !names_identifier(second)) || names_identifier(third);
    row.len() == 3 && (is_misplaced || has_identifier) && !may_name_cost(third)
}

/// The columns that the user chose, by their titles in `header` or else by their numbers.
pub fn chosen_columns(chosen: &Chosen, header: Option<&Row>) -> Option<([usize; 2], Costs)> {
    let find = |wanted: &[u8]| {
        let by_number =
            number::whole(wanted).and_then(|at| usize::try_from(at).ok()?.checked_sub(1));
        let by_title = header
            .filter(|_| has_title(chosen))
            .and_then(|row| titles::position(row.fields(), wanted));
        by_title.or(by_number).filter(|&column| header.is_none_or(|row| column < row.len()))
    };
    let cost = chosen.cost().map_or(Some(None), |wanted| find(wanted).map(Some))?;
    let ends = match chosen.ends() {
        Some([from, to]) => [find(from)?, find(to)?],
        None => header.and_then(ends_in).unwrap_or([0, 1]),
    };
    let are_distinct = ends[0] != ends[1] && cost.is_none_or(|cost| !ends.contains(&cost));
    are_distinct.then_some((ends, cost.map_or(Costs::Unit, Costs::At)))
}

/// Whether the user chose some column by its title. No column has the number 0.
pub fn has_title(chosen: &Chosen) -> bool {
    chosen.all().any(|wanted| number::whole(wanted).is_none_or(|number| number == 0))
}

/// The columns whose title is accepted, if there are exactly two.
fn two_columns_where(row: &Row, accept: impl Fn(&[u8]) -> bool) -> Option<[usize; 2]> {
    let mut found = (0..row.len()).filter(|&column| accept(row.field(column)));
    let columns = [found.next()?, found.next()?];
    found.next().is_none().then_some(columns)
}

/// Two titles such as `protein1 protein2` or `a b`, with only identifiers and costs before them.
fn leading_pair(row: &Row) -> Option<[usize; 2]> {
    for first in 0..row.len() - 1 {
        let title = row.field(first);
        if are_pair(title, row.field(first + 1)) && !names_cost(title) {
            return Some([first, first + 1]);
        } else if !names_identifier(title) && !names_cost(title) {
            break;
        }
    }
    None
}

fn are_pair(first: &[u8], second: &[u8]) -> bool {
    let Some(at) = first.iter().zip(second).position(|(a, b)| a != b) else { return false };
    let is_word = words(first).any(|word| word.as_ptr_range() == first[at..=at].as_ptr_range());
    first[at + 1..] == second[at + 1..]
        && match [first[at], second[at]].map(|byte| byte.to_ascii_lowercase()) {
            [b'0', b'1'] | [b'1', b'2'] => true,
            [b'a', b'b'] | [b'i', b'j'] => is_word,
            _ => false,
        }
}
