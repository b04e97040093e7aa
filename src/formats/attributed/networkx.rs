//! The edge list that NetworkX writes by default: two ends and a Python dictionary on each line, as
//! in `a b {'weight': 3}`.

use super::source::{Item, Source, Visit};
use crate::formats::error::{ReadError, fail};
use crate::formats::literal::{inside_brackets, read_value, take_item};
use crate::formats::quoting::Excerpt;
use crate::formats::scanner::{Scanner, is_blank};
use alloc::vec::Vec;

pub struct EdgeList<'a>(pub &'a [u8]);

/// Whether a line has the shape of such an edge.
pub fn is_edge(mut scanner: Scanner) -> bool {
    split(scanner.rest_of_line()).is_some()
}

/// The ends of an edge, and what is inside its dictionary.
fn split(line: &[u8]) -> Option<([&[u8]; 2], &[u8])> {
    let opens = |pair: &[u8]| matches!(pair, [b'{', b'}' | b'\'' | b'"']);
    let (ends, dictionary) = line.trim_ascii_end().split_at(line.windows(2).position(opens)?);
    // The byte before the dictionary is the delimiter, unless it only pads one.
    let (ends, delimiter) = match (ends.trim_ascii_end(), ends) {
        ([ends @ .., delimiter @ (b',' | b';' | b'|')], _) => (ends, *delimiter),
        (ends, [.., delimiter]) if is_blank(*delimiter) => (ends, *delimiter),
        _ => return None,
    };
    // The vertices of a grid are tuples, which hold blanks and commas.
    let is_tuple = ends.starts_with(b"(");
    let splits = |at: &usize| ends[*at] == delimiter && (!is_tuple || ends[at - 1] == b')');
    let at = (0..ends.len()).find(splits)?;
    let [u, v] = [&ends[..at], &ends[at + 1..]].map(<[u8]>::trim_ascii);
    let is_one = |end: &[u8]| {
        !end.is_empty() && (!end.contains(&delimiter) || inside_brackets(end).is_some())
    };
    (is_one(u) && is_one(v)).then_some(([u, v], inside_brackets(dictionary)?))
}

impl Source for EdgeList<'_> {
    fn visit(&self, visit: &mut Visit) -> Result<(), ReadError> {
        let (mut scanner, mut name, mut value) = (Scanner::new(self.0), Vec::new(), Vec::new());
        while scanner.next_raw_line() {
            let (text, line) = (scanner.rest_of_line().trim_ascii(), scanner.line);
            let (ends, mut entries) = match (text, split(text)) {
                ([] | [b'#'] | [b'#', b' ' | b'\t' | b'#', ..], _) | ([b'#', ..], None) => continue,
                ([b'#', ..], Some(_)) => {
                    fail!(line, "this may be an edge or a comment: put a space after #")
                }
                (_, Some(edge)) => edge,
                (_, None) => fail!(
                    line,
                    "expected an edge `u v {{'weight': cost}}`, but found {}: start a title with #, \
                     and separate names that hold blanks with tabs",
                    Excerpt(text)
                ),
            };
            while !entries.is_empty() {
                let mut entry = take_item(&mut entries, b",", line)?;
                read_value(take_item(&mut entry, b":", line)?, &mut name, line)?;
                if entry != b"None" {
                    read_value(entry, &mut value, line)?;
                    visit(Item::Attribute { name: &name, value: &value }, line)?;
                }
            }
            visit(Item::Edge { ends, is_directed: false }, line)?;
        }
        Ok(())
    }
}
