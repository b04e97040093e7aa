//! A table with a row for each vertex that has a prize or a cost. The vertices are known by now, so it
//! is split at whichever separator finds the most of them beside a number.

use super::decimal_mark::{DecimalMark, is_number};
use super::decode::decode;
use super::document::Document;
use super::error::{ReadError, fail};
use super::labels::VertexLabels;
use super::quoting::{Excerpt, Excerpts};
use super::rows::{Row, Separator, Splitter, first_rows, top_of_table};
use super::spelling::damage;
use super::titles::{VERTEX_TITLES, has_word, names_index, words};
use super::values::{Kind, Values};
use crate::support::TryVec;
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
    let ((titles, rows), noun) = (top.split_at_mut(above), kind.noun());
    let Some(first) = rows.first() else {
        fail!(None, "the table is empty, or has no row with a vertex and a {noun}");
    };
    let header = header_among(titles, first, separator)?;
    let (width, [name, value]) = match header {
        Some(header) => (header.len(), columns(header, rows, kind, labels)?),
        None => (2, [0, 1]),
    };
    header.map_or(Ok(()), |header| require_kind(header, value, kind))?;

    let (mut splitter, mut scanner) = (Splitter::new(separator), top_of_table(text));
    let (mut row, mut mark, mut values) =
        (Row::default(), DecimalMark::default(), Values::new(kind));
    while splitter.next_row(&mut scanner, &mut row)? {
        let (line, found) = (row.line, row.len());
        if line < first.line || row.may_be_comment && labels.find(row.field(0))?.is_none() {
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

/// Fails if the title of the values' `column` is that of the other kind, which has the opposite effect.
fn require_kind(header: &Row, column: usize, kind: Kind) -> Result<(), ReadError> {
    let (title, noun) = (header.field(column), kind.noun());
    let [own, other] = if kind == Kind::Prize {
        [PRIZES[0], &["cost", "costs"]]
    } else {
        [COSTS[0], &["prize", "prizes", "profit", "revenue", "reward"]]
    };
    if has_word(title, other) && !has_word(title, own) {
        let title = Excerpt(title);
        fail!(
            header.line,
            "the column {title} does not seem to hold a {noun}: rename it if it does"
        );
    }
    Ok(())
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
    let is_series = row.fields().eq([&b""[..], b"0"]);
    let has_digit = |field: &[u8]| field.iter().any(u8::is_ascii_digit);
    let is_damaged = row.len() == 2
        && (has_digit(row.field(1)) || damage(row.field(1)).is_some())
        && !row.may_be_comment
        && !row.fields().any(|field| names_value(field) || names_vertex(field));
    let is_just_value =
        |field: &[u8]| names_value(field) && words(field).all(names_value) && !has_digit(field);
    Ok(match (has_value(row), has_vertex(row, labels)?) {
        (false, false) => !is_damaged,
        (false, true) => row.fields().skip(1).any(is_just_value),
        (true, _) => is_series || row.may_be_comment && labels.find(row.field(0))?.is_none(),
    })
}

fn names_value(title: &[u8]) -> bool {
    PRIZES.iter().chain(&COSTS).any(|words| has_word(title, words))
}

/// Whether a title has only words for a vertex. `node_degree` and `is_terminal` have others too.
fn names_vertex(title: &[u8]) -> bool {
    let is_known = |word| VERTEX_TITLES.iter().any(|known| has_word(word, known));
    words(title).next().is_some() && words(title).all(is_known)
}

/// The last of the `titles`, if it fits the `first` row of data.
fn header_among<'a>(
    titles: &'a mut [Row],
    first: &Row,
    separator: Separator,
) -> Result<Option<&'a Row>, OutOfMemory> {
    let Some(header) = titles.last_mut() else { return Ok(None) };
    // R's `write.table` has no title for the names of the rows.
    if header.starts_with_quote && header.len() + 1 == first.len() {
        header.indent()?;
    }
    // Empty cells may end a row, but between blanks a wider line is a heading.
    let is_wider = header.len() > first.len() && separator != Separator::Blanks;
    Ok((header.len() == first.len() || is_wider).then_some(header))
}

fn only(mut columns: impl Iterator<Item = usize>) -> Option<usize> {
    columns.next().filter(|_| columns.next().is_none())
}

/// The columns of the names and of the values, by their titles or else by the first `rows`.
fn columns(
    header: &Row,
    rows: &[Row],
    kind: Kind,
    labels: &VertexLabels,
) -> Result<[usize; 2], ReadError> {
    let (all, title) = (0..header.len(), |column| header.field(column));
    let titled = |lists: &[&[&str]], suits: fn(&[u8]) -> bool| {
        let with =
            |words| all.clone().filter(move |&at| suits(title(at)) && has_word(title(at), words));
        only(lists.iter().map(|&words| with(words)).find(|found| found.clone().count() > 0)?)
    };
    let value = titled(if kind == Kind::Prize { &PRIZES } else { &COSTS }, |_| true);
    // Beside another column of vertices, one for terminals holds flags.
    let [terminals, nodes, names] = VERTEX_TITLES;
    let name = titled(&[nodes, names, terminals], names_vertex);
    if header.len() == 2 {
        let is_swapped = value == Some(0) || name == Some(1) && !names_vertex(title(0));
        return Ok(if is_swapped { [1, 0] } else { [0, 1] });
    }
    let mut of_vertices = Vec::new();
    for column in all.clone().filter(|&column| !names_value(title(column))) {
        let mut found = rows.iter().map(|row| labels.find(row.field(column)));
        let count = found
            .try_fold(0, |count, vertex| vertex.map(|it| count + usize::from(it.is_some())))?;
        of_vertices.try_extend((2 * count > rows.len()).then_some(column))?;
    }
    let is_no_index = |&column: &usize| !names_index(title(column));
    let name = name
        .or_else(|| only(of_vertices.iter().copied().filter(is_no_index)))
        .or_else(|| only(of_vertices.iter().copied()));
    let value =
        value.or_else(|| only(all.clone().filter(is_no_index).filter(|&at| Some(at) != name)));
    let (Some(name), Some(value)) = (name, value) else {
        let (titles, noun) = (Excerpts(header.fields()), kind.noun());
        fail!(
            header.line,
            "the columns {titles} are ambiguous: name one `vertex`, and one `{noun}`"
        );
    };
    Ok([name, value])
}
