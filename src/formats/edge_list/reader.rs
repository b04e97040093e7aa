//! The rows of an edge list under a known layout. The danger here is to skip a damaged edge as a
//! title or a comment, so all that is skipped is checked too.

use super::first_row::is_counts_line;
use super::header::Columns;
use super::layout::Layout;
use crate::formats::decimal_mark::{DecimalMark, is_number};
use crate::formats::direction::ADVICE;
use crate::formats::error::{ReadError, ReadErrorKind, fail, refusal};
use crate::formats::network::Network;
use crate::formats::number::{self, INFINITE};
use crate::formats::options::ReadOptions;
use crate::formats::quoting::Excerpt;
use crate::formats::rows::{Row, Separator, Splitter, top_of_table};
use crate::formats::scanner::is_any;
use crate::graph::Cost;

pub struct Reader {
    layout: Layout,
    pub network: Network,
    mark: DecimalMark,
    /// The warning about the first edge that costs more in one direction.
    pub lopsided: Option<ReadError>,
}

impl Reader {
    pub fn read(text: &[u8], layout: Layout, options: &ReadOptions) -> Result<Self, ReadError> {
        let mut reader = Self {
            layout,
            network: Network::new(options)?,
            mark: DecimalMark::default(),
            lopsided: None,
        };
        let (mut splitter, mut scanner) = (Splitter::new(layout.separator), top_of_table(text));
        let mut row = Row::default();
        while splitter.next_row(&mut scanner, &mut row)? {
            if row.may_be_comment && layout.fits(&row) && layout.header_line != Some(row.line) {
                fail!(
                    row.line,
                    "this may be an edge or a comment: quote the name, or put a space after #"
                );
            } else if row.line >= layout.first_line && !row.may_be_comment {
                reader.add_edge(&mut row)?;
            }
        }
        if reader.network.edges.len() == 0 {
            fail!(scanner.line.max(1), "the file is empty, or has no edges");
        }
        Separator::ALL
            .into_iter()
            .try_for_each(|separator| reader.check_titles(text, separator))?;
        core::mem::take(&mut reader.mark).require_settled(layout.separator)?;
        reader.network.unify_spellings()?;
        Ok(reader)
    }

    fn add_edge(&mut self, row: &mut Row) -> Result<(), ReadError> {
        let cost = self.cost_of(row)?;
        let Columns { ends, direction, .. } = self.layout.columns;
        let is_arc = |column| is_any(row.field(column), &["directed", "true", "yes", "t", "1"]);
        self.network.is_directed |= direction.is_some_and(is_arc);
        self.network.add_edge(ends.map(|end| row.field(end)), cost, row.line)
    }

    /// The cost of a row that is a well-formed edge.
    fn cost_of(&mut self, row: &mut Row) -> Result<Cost, ReadError> {
        let (Columns { ends, costs, reverse_cost, count, .. }, line, found) =
            (self.layout.columns, row.line, row.len());
        let (cost, shape) = (costs.position(), if count == 2 { "u v" } else { "u v cost" });
        let is_shifted =
            self.layout.separator == Separator::Blanks && cost.is_none_or(|cost| found > cost);
        if let Some(fault) = row.fault.take() {
            return Err(fault);
        } else if found == 1 {
            fail!(line, "expected an edge `{shape}`, but found only {}", Excerpt(row.field(0)));
        } else if found > count && self.layout.header_line.is_none() {
            fail!(
                line,
                "expected an edge `{shape}`, but found {found} columns: more need --columns or a \
                 header that names from, to and cost, and a field that holds the separator needs \
                 quotes"
            );
        } else if found > count || (found < count && is_shifted) {
            fail!(line, "the row has {found} columns, but the header has {count}");
        } else if ends.iter().any(|&end| row.field(end).is_empty()) {
            fail!(line, "a vertex of the edge is missing");
        }
        match (cost, reverse_cost) {
            (None, _) => Ok(Cost::Integer(1)),
            (Some(cost), None) => self.mark.read(row.field(cost), "cost", line),
            (Some(cost), Some(reverse)) => {
                self.cheaper_direction(row.field(cost), row.field(reverse), line)
            }
        }
    }

    /// In pgRouting's tables, a negative cost closes a direction.
    fn cheaper_direction(
        &mut self,
        there: &[u8],
        back: &[u8],
        line: usize,
    ) -> Result<Cost, ReadError> {
        let mut read = |field: &[u8]| match field {
            [b'-', ..] if is_number(field) => Ok(INFINITE),
            _ => self.mark.read(field, "cost", line),
        };
        let costs = (read(there)?, if back.is_empty() { INFINITE } else { read(back)? });
        if costs.0 != costs.1 && self.lopsided.is_none() {
            let (there, back) = (Excerpt(there), Excerpt(back));
            self.lopsided = Some(refusal!(
                Invalid,
                line,
                "the table is directed: the edge costs {there}, but {back} in reverse; {ADVICE}"
            ));
        }
        Ok(core::cmp::min_by(costs.0, costs.1, |&a, &b| number::compare(a, b)))
    }

    /// Fails if a row above the edges, split at `separator`, may be meant as an edge.
    fn check_titles(&mut self, text: &[u8], separator: Separator) -> Result<(), ReadError> {
        let (mut splitter, mut scanner) = (Splitter::new(separator), top_of_table(text));
        let mut row = Row::default();
        loop {
            match splitter.next_row(&mut scanner, &mut row) {
                Err(error) if error.kind() == ReadErrorKind::OutOfMemory => return Err(error),
                Ok(true) if row.line < self.layout.first_line => {}
                _ => return Ok(()),
            }
            if is_counts_line(&row, &self.network) || !self.may_be_edge(&row, separator)? {
                continue;
            } else if separator == self.layout.separator {
                self.cost_of(&mut row)?;
                fail!(
                    row.line,
                    "an edge comes before the header: if it is a title, start it with #"
                );
            }
            fail!(row.line, "the file mixes different separators: start a title with #");
        }
    }

    fn may_be_edge(&self, row: &Row, separator: Separator) -> Result<bool, ReadError> {
        let (Layout { columns, header_line, .. }, names) = (self.layout, &self.network.names);
        let ends = columns.ends.map(|end| row.field(end));
        if row.may_be_comment || header_line == Some(row.line) || row.len() < 2 {
            return Ok(false);
        }
        let is_above_header = header_line.is_some_and(|line| row.line < line);
        if !is_above_header && row.field(row.len() - 1).last().is_some_and(u8::is_ascii_digit) {
            // A separator too many or too few moves the ends of an edge to other columns.
            for field in row.fields().take(row.len() - 1) {
                if names.find(field)?.is_some() {
                    return Ok(true);
                }
            }
        }
        let may_be_first_edge = separator == self.layout.separator
            && !is_above_header
            && row.len() <= columns.count + 1;
        let has_cost = columns.costs.position().is_some_and(|cost| is_number(row.field(cost)));
        Ok(match (names.find(ends[0])?, names.find(ends[1])?) {
            (Some(_), Some(_)) => true,
            (None, None) => may_be_first_edge && ends.into_iter().all(is_number),
            _ => may_be_first_edge || has_cost,
        })
    }
}
