//! The terminals, from an option or a file: a plain `list`, a column of a `table`, or a list in
//! brackets as JSON and Python write it.

mod list;
mod table;

use super::decode::decode;
use super::document::Document;
use super::error::{ReadError, ReadErrorKind, fail};
use super::labels::VertexLabels;
use super::literal::{inside_brackets, read_value, take_item};
use super::quoting::Excerpt;
use super::warning::{WarningKind, Warnings, warn};
use crate::support::TryVec;
use alloc::vec::Vec;
use list::List;
use table::Table;

impl Document {
    /// Replaces the terminals with those in a list such as `a,b,c` or `["a", "b"]`, in a file with
    /// one or more on each line, or in a column of a table. This may add [warnings](Self::warnings).
    pub fn read_terminals(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        let (text, mut warnings) = (decode(bytes, self.max_bytes)?, Warnings::default());
        let terminals = read(&text, &self.labels, self.terminals_column.as_deref(), &mut warnings)?;
        if terminals.is_empty() {
            fail!(None, "the list of terminals is empty");
        } else if !self.has_exact_names {
            check_namesakes(&terminals, &self.labels, &mut warnings)?;
        }
        self.require_no_huge_edge(&terminals, self.instance.sources())?;
        let warnings = warnings.unless_strict(self.is_strict)?;
        self.warnings.reserve_for(&warnings)?;
        self.instance.set_terminals(&terminals).map_err(|error| ReadError::at(1, error))?;
        self.warnings.replace(WarningKind::Terminals, warnings);
        self.needs_terminals = false;
        Ok(())
    }

    /// Replaces the [sources](crate::graph::Instance::set_sources) with those in a list such as
    /// `a,b,c`. A list that could mean two things is refused.
    pub fn read_sources(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        let (text, mut warnings) = (decode(bytes, self.max_bytes)?, Warnings::default());
        let sources = read(&text, &self.labels, None, &mut warnings)?;
        if sources.is_empty() {
            fail!(None, "the list of sources is empty");
        } else if !self.has_exact_names {
            check_namesakes(&sources, &self.labels, &mut warnings)?;
        }
        warnings.unless_strict(true)?;
        self.require_no_huge_edge(self.instance.terminals(), &sources)?;
        self.instance.set_sources(&sources).map_err(|error| ReadError::at(1, error))
    }
}

fn read(
    text: &[u8],
    labels: &VertexLabels,
    column: Option<&[u8]>,
    warnings: &mut Warnings,
) -> Result<Vec<u32>, ReadError> {
    if let Some(wanted) = column {
        return match Table::of(text, labels, column)?.filter(|_| wanted != b"all") {
            Some(table) => table.read_chosen(wanted, warnings),
            None if wanted == b"all" => Ok(List::read(text, labels)?.terminals),
            None => fail!(
                None,
                "column {} of the terminals has no vertex of the graph",
                Excerpt(wanted)
            ),
        };
    }
    let list = match List::read(text, labels) {
        Err(error) if error.kind() == ReadErrorKind::OutOfMemory => return Err(error),
        list => list,
    };
    if let (Err(_), Some(items)) = (&list, inside_brackets(text.trim_ascii())) {
        return read_bracketed(items, labels);
    }
    // The header of a pandas series is `,0`, and 0 may be a vertex too.
    let may_be_table = list.as_ref().map_or(true, List::may_be_table)
        || matches!(text, [b',' | b';' | b'\t', b'0', b'\r' | b'\n', ..]);
    if may_be_table
        && let Some(table) = Table::of(text, labels, None)?
        && let Some(terminals) = table.read_evident(list.is_ok(), warnings)?
    {
        return Ok(terminals);
    }
    let list = list?;
    list.review(warnings).map(|()| list.terminals)
}

/// Reads `1, 2, 3`, NumPy's `1 2 3`, or an object's only member `"terminals": [1, 2, 3]`.
fn read_bracketed(mut items: &[u8], labels: &VertexLabels) -> Result<Vec<u32>, ReadError> {
    let mut after_key = items;
    take_item(&mut after_key, b":", 1)?;
    items = inside_brackets(after_key).unwrap_or(items);
    let (mut terminals, mut name) = (Vec::new(), Vec::new());
    while !items.is_empty() {
        let item = take_item(&mut items, b", \t\r\n", 1)?;
        if item.is_empty() {
            continue;
        }
        read_value(item, &mut name, 1)?;
        let Some(terminal) = labels.find(&name)? else {
            fail!(None, "unknown terminal {}: it is not in the graph", Excerpt(&name));
        };
        terminals.try_push(terminal)?;
    }
    Ok(terminals)
}

/// Where nodes have both ids and names, the id of one may be the name of another.
fn check_namesakes(
    terminals: &[u32],
    labels: &VertexLabels,
    warnings: &mut Warnings,
) -> Result<(), ReadError> {
    for &terminal in terminals {
        if let Some(other) = labels.namesake(terminal)? {
            let (terminal, other) = (labels.get(terminal), labels.get(other));
            warn!(
                warnings,
                Terminals,
                None,
                "{terminal} is the id of one node and the name of node {other}; such a terminal is \
                 read as an id, and --exact-names settles it"
            );
            break;
        }
    }
    Ok(())
}
