//! A table with a row for each vertex that has a prize or a cost. The vertices are known by now, so it
//! is split at whichever separator finds the most of them beside a number.

use super::decimal_mark::{DecimalMark, is_number};
use super::decode::decode;
use super::document::Document;
use super::error::{ReadError, fail};
use super::labels::VertexLabels;
use super::quoting::Excerpts;
use super::rows::{Row, Separator, Splitter, first_rows, top_of_table};
use super::titles::{VERTEX_TITLES, has_word, names_index};
use super::values::{Kind, Values};
use crate::support::memory::OutOfMemory;
use alloc::vec::Vec;

/// Words in the title of the values' column, the most telling first.
const PRIZES: [&[&str]; 2] = [
    &["prize", "prizes", "profit", "revenue", "reward", "penalty"],
    &["value", "score", "weight", "dual"],
];
const COSTS: [&[&str]; 2] = [&["cost", "costs", "price"], &["value", "weight", "dual"]];

impl Document {
    /// Replaces the [prizes](crate::Instance::set_prizes) with those in a table of names and values.
    /// A vertex without a row gets 0. With more than two columns, a header must tell them apart.
    pub fn read_prizes(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        self.read_values(Kind::Prize, bytes)
    }

    /// Like [`Self::read_prizes`], for the [costs of vertices](crate::Instance::set_vertex_costs).
    pub fn read_vertex_costs(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        self.read_values(Kind::Cost, bytes)
    }

    fn read_values(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), ReadError> {
        if self.is_maximum {
            fail!(None, "the graph's file asks for a subgraph, and has its own weights");
        }
        let text = decode(bytes, self.max_bytes)?;
        read(&text, kind, &self.labels)?.assign(self)
    }
}

fn read(text: &[u8], kind: Kind, labels: &VertexLabels) -> Result<Values, ReadError> {
    let (separator, mut top) = best_split(text, labels)?;
    let mut above = 0;
    while above < top.len() && is_title(&top[above], labels)? {
        above += 1;
    }
    let (Some((header, below)), noun) = (split_top(&mut top, above)?, kind.noun()) else {
        fail!(None, "the table is empty, or has no row with a vertex and a {}", kind.noun());
    };
    let (width, [name, value]) = (header.map_or(2, Row::len), columns(header, kind)?);

    let (mut splitter, mut scanner) = (Splitter::new(separator), top_of_table(text));
    let (mut row, mut mark, mut values) =
        (Row::default(), DecimalMark::default(), Values::new(kind));
    while splitter.next_row(&mut scanner, &mut row)? {
        let (line, found) = (row.line, row.len());
        if line < below || row.may_be_comment && labels.find(row.field(0))?.is_none() {
            continue;
        } else if let Some(fault) = row.fault.take() {
            return Err(fault);
        } else if found > width && header.is_none() {
            fail!(
                line,
                "expected a vertex and a {noun}, but found {found} columns: more need a header, and \
                 a field that holds the separator needs quotes"
            );
        } else if found > width || found < width && width > 2 && separator == Separator::Blanks {
            fail!(line, "the row has {found} columns, but the header has {width}");
        }
        let vertex = labels.require(row.field(name), "vertex", line)?;
        values.add(vertex, mark.read(row.field(value), noun, line)?, line)?;
    }
    mark.require_settled(separator).map(|()| values)
}

/// The separator, and the first rows under it.
fn best_split(text: &[u8], labels: &VertexLabels) -> Result<(Separator, Vec<Row>), ReadError> {
    let mut best = (None, Separator::Blanks, Vec::new());
    for separator in Separator::ALL {
        let (rows, mut score) = (first_rows(text, separator)?, (0, 0));
        for row in rows.iter().filter(|row| has_value(row)) {
            score = (score.0 + usize::from(has_vertex(row, labels)?), score.1 + 1);
        }
        if Some(score) > best.0 {
            best = (Some(score), separator, rows);
        }
    }
    Ok((best.1, best.2))
}

fn has_value(row: &Row) -> bool {
    row.len() > 1 && row.fields().any(is_number)
}

fn has_vertex(row: &Row, labels: &VertexLabels) -> Result<bool, OutOfMemory> {
    row.fields().try_fold(false, |has, field| Ok(has || labels.find(field)?.is_some()))
}

/// Whether a row at the top is no data. One with a vertex or a number may be damaged data, which must
/// not be skipped, so it takes a known title to count as a header.
fn is_title(row: &Row, labels: &VertexLabels) -> Result<bool, OutOfMemory> {
    let is_among = |lists: &[&[&str]], title| lists.iter().any(|words| has_word(title, words));
    let names_value = |title| is_among(&PRIZES, title) || is_among(&COSTS, title);
    let is_series = row.fields().eq([&b""[..], b"0"]);
    Ok(match (has_value(row), has_vertex(row, labels)?) {
        (false, false) => true,
        (false, true) => row.len() > 1 && row.fields().skip(1).any(names_value),
        (true, _) => is_series || row.may_be_comment && labels.find(row.field(0))?.is_none(),
    })
}

/// The header among the first `above` rows, if there is one, and the line on which the data starts.
fn split_top(top: &mut [Row], above: usize) -> Result<Option<(Option<&Row>, usize)>, OutOfMemory> {
    let (titles, [first, ..]) = top.split_at_mut(above) else { return Ok(None) };
    let mut header = titles.last_mut();
    // R's `write.table` has no title for the names of the rows.
    if let Some(header) =
        header.as_mut().filter(|row| row.starts_with_quote && row.len() + 1 == first.len())
    {
        header.indent()?;
    }
    let is_header = |row: &&mut Row| {
        row.len() == first.len() || row.len() > first.len() && row.fields().any(names_vertex)
    };
    Ok(Some((header.filter(is_header).map(|row| &*row), first.line)))
}

fn names_vertex(title: &[u8]) -> bool {
    VERTEX_TITLES.iter().any(|words| has_word(title, words))
}

/// The columns of the names and of the values.
fn columns(header: Option<&Row>, kind: Kind) -> Result<[usize; 2], ReadError> {
    let Some(header) = header else { return Ok([0, 1]) };
    // The only column with a word of the first list that any has.
    let titled = |lists: &[&[&str]], except: Option<usize>| {
        let with = |words| {
            (0..header.len())
                .filter(move |&at| Some(at) != except && has_word(header.field(at), words))
        };
        let mut found =
            lists.iter().map(|&words| with(words)).find(|found| found.clone().next().is_some())?;
        found.next().filter(|_| found.next().is_none())
    };
    let value = titled(if kind == Kind::Prize { &PRIZES } else { &COSTS }, None);
    let name = titled(&VERTEX_TITLES, value);
    let skipped = usize::from(header.len() == 3 && names_index(header.field(0)));
    let other = |column: usize| if column == skipped { skipped + 1 } else { skipped };
    match (name, value) {
        (Some(name), Some(value)) => Ok([name, value]),
        (None, Some(value)) if header.len() == 2 + skipped => Ok([other(value), value]),
        (Some(name), None) if header.len() == 2 + skipped => Ok([name, other(name)]),
        (None, None) if header.len() == 2 + skipped => Ok([skipped, skipped + 1]),
        // pandas leaves the title of its index empty.
        (None, Some(value)) if header.field(0).is_empty() => Ok([0, value]),
        _ => {
            let (titles, noun) = (Excerpts(header.fields()), kind.noun());
            fail!(
                header.line,
                "the columns {titles} are ambiguous: name one `vertex`, and one `{noun}`"
            )
        }
    }
}
