//! Terminals as one column of a table, beside an index, demands, coordinates or anything else. The
//! vertices are known by now, so the column must be one that holds only vertices.

use crate::formats::decimal_mark::is_number;
use crate::formats::error::{ReadError, fail};
use crate::formats::labels::VertexLabels;
use crate::formats::number;
use crate::formats::quoting::Excerpt;
use crate::formats::rows::{Row, Separator, Splitter, first_rows, top_of_table};
use crate::formats::scanner::is_any;
use crate::formats::titles::{
    self, MAX_TITLES, TERMINALS, VERTEX_TITLES, has_word, may_name_cost, names_identifier,
    names_index,
};
use crate::formats::warning::{Warnings, warn};
use crate::support::memory::OutOfMemory;
use crate::support::{TryVec, filled};
use alloc::vec::Vec;

const VALUES: &[&str] = &["demand", "load", "prize", "population", "x", "y", "lat", "lon"];
const YES: &[&str] = &["1", "true", "yes", "t", "y", "terminal"];
const NO: &[&str] = &["0", "false", "no", "f", "n", "steiner", ""];

/// How many values of a column are of each sort.
#[derive(Clone, Copy, Default)]
struct Profile {
    vertices: usize,
    numbers: usize,
    yes: usize,
    no: usize,
    like_first: usize,
}

pub struct Table<'a> {
    text: &'a [u8],
    labels: &'a VertexLabels,
    separator: Separator,
    header: Option<Row>,
    row_count: usize,
    profiles: Vec<Profile>,
}

impl<'a> Table<'a> {
    /// The text as a table, if it has rows with vertices. Its header may have the `wanted` title.
    pub fn of(
        text: &'a [u8],
        labels: &'a VertexLabels,
        wanted: Option<&[u8]>,
    ) -> Result<Option<Self>, ReadError> {
        let (mut separator, mut rows, mut most) = (Separator::Tab, Vec::new(), 0);
        for candidate in Separator::ALL {
            let sample = first_rows(text, candidate)?;
            let count = sample.iter().try_fold(0, |count, row| {
                has_vertex(row, labels).map(|has| count + usize::from(has))
            })?;
            if count > most {
                (separator, rows, most) = (candidate, sample, count);
            }
        }
        let is_titled = |row: &Row| {
            let is_wanted = |wanted| {
                column_number(wanted).is_none() && titles::position(row.fields(), wanted).is_some()
            };
            wanted.is_some_and(is_wanted) || row.fields().eq([&b""[..], b"0"])
        };
        let has_known_title = |row: &Row| row.fields().any(is_known_title);
        let mut header: Option<Row> = None;
        for row in rows {
            // A row without a vertex may hold a misspelled terminal, which must not pass for a title.
            let is_data = has_vertex(&row, labels)?
                || row.fields().any(is_number)
                || (header.as_ref().is_some_and(has_known_title) && !has_known_title(&row));
            if is_data && !is_titled(&row) {
                break;
            }
            header = Some(row);
        }
        let mut table =
            Self { text, labels, separator, header, row_count: 0, profiles: Vec::new() };
        table.survey()?;
        Ok((table.row_count > 0).then_some(table))
    }

    fn for_each_row(
        &self,
        mut visit: impl FnMut(&mut Row) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let (mut splitter, mut scanner) = (Splitter::new(self.separator), top_of_table(self.text));
        let (mut row, header_line) = (Row::default(), self.header.as_ref().map(|row| row.line));
        while splitter.next_row(&mut scanner, &mut row)? {
            let is_comment = row.may_be_comment && self.labels.find(row.field(0))?.is_none();
            if Some(row.line) > header_line && !is_comment {
                visit(&mut row)?;
            }
        }
        Ok(())
    }

    fn survey(&mut self) -> Result<(), ReadError> {
        let (mut profiles, mut row_count, mut first) = (Vec::new(), 0, Row::default());
        self.for_each_row(|row| {
            if row_count == 0 {
                let width = row.len().max(self.header.as_ref().map_or(0, Row::len));
                profiles = filled(width.min(MAX_TITLES), Profile::default())?;
            }
            for (column, profile) in profiles.iter_mut().enumerate() {
                let field = row.field(column);
                profile.vertices += usize::from(self.labels.find(field)?.is_some());
                profile.numbers += usize::from(is_number(field));
                profile.yes += usize::from(is_any(field, YES));
                profile.no += usize::from(is_any(field, NO));
                profile.like_first += usize::from(row_count == 0 || field == first.field(column));
            }
            if row_count == 0 {
                core::mem::swap(&mut first, row);
            }
            row_count += 1;
            Ok(())
        })?;
        // R's `write.table` has no title for the numbers of the rows.
        if let Some(header) = self
            .header
            .as_mut()
            .filter(|header| header.len() + 1 == profiles.len() && header.starts_with_quote)
        {
            header.indent()?;
        }
        (self.profiles, self.row_count) = (profiles, row_count);
        Ok(())
    }

    fn title(&self, column: usize) -> &[u8] {
        self.header.as_ref().map_or(&[], |header| header.field(column))
    }

    fn columns(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        0..self.profiles.len()
    }

    /// Whether a column says yes or no in each row, and both somewhere.
    fn is_flag(&self, column: usize) -> bool {
        let Profile { yes, no, .. } = self.profiles[column];
        self.profiles.len() > 1 && yes + no == self.row_count && yes > 0 && no > 0
    }

    /// The column that the user named.
    pub fn read_chosen(
        &self,
        wanted: &[u8],
        warnings: &mut Warnings,
    ) -> Result<Vec<u32>, ReadError> {
        let by_title = || titles::position(self.header.as_ref()?.fields(), wanted);
        let Some(column) =
            column_number(wanted).or_else(by_title).filter(|&it| it < self.profiles.len())
        else {
            fail!(
                None,
                "--terminals-column names {}, but there is no such column",
                Excerpt(wanted)
            );
        };
        if let Some(header) =
            self.header.as_ref().filter(|_| by_title().is_none() && !self.is_clear_header(column))
        {
            let title = Excerpt(header.field(column));
            warn!(
                warnings,
                Terminals,
                header.line,
                "{title} is no vertex, and is skipped as a title; --terminals-column with that \
                 title settles it"
            );
        }
        self.read(column)
    }

    /// The column that the table itself points to, if any. If the text `is_list` of vertices as
    /// well, that takes strong evidence.
    pub fn read_evident(
        &self,
        is_list: bool,
        warnings: &mut Warnings,
    ) -> Result<Option<Vec<u32>>, ReadError> {
        let found = match &self.header {
            Some(header) if header.len() == self.profiles.len() => self.titled_column()?,
            // A narrower row is a heading, such as `Terminals`, and says nothing about columns.
            _ => self.untitled_column(is_list),
        };
        let Some(column) = found else { return Ok(None) };
        let terminals = self.read(column)?;
        let has_unused_flag =
            |other| other != column && self.is_flag(other) && Some(other) != self.filter(column);
        let doubt = match self.header.as_ref().filter(|header| header.len() == self.profiles.len())
        {
            None => "the other columns are taken for values",
            Some(_) if !self.is_clear_header(column) => "the first row is taken for a header",
            Some(_) if self.columns().any(has_unused_flag) => "a column of yes and no is ignored",
            Some(_) => return Ok(Some(terminals)),
        };
        warn!(
            warnings,
            Terminals,
            self.header.as_ref().map(|header| header.line),
            "{doubt}, and {} terminals are read from column {}; --terminals-column with a title or \
             a number settles it",
            terminals.len(),
            column + 1
        );
        Ok(Some(terminals))
    }

    /// Whether the first row can be nothing but a header, and leaves no doubt about this column.
    fn is_clear_header(&self, column: usize) -> bool {
        let is_known = is_known_title(self.title(column));
        let is_beside_index = self.profiles.len() == 2 && self.title(0).is_empty();
        // Among names, a single word may as well be a misspelled terminal.
        let is_unlike_rows =
            self.profiles.len() > 1 || self.profiles[column].numbers == self.row_count;
        is_beside_index || (is_known && is_unlike_rows)
    }

    fn titled_column(&self) -> Result<Option<usize>, ReadError> {
        let columns =
            self.columns().filter(|&it| !names_index(self.title(it)) || self.profiles.len() == 1);
        let columns =
            columns.filter(|&it| !(self.is_flag(it) && has_word(self.title(it), TERMINALS)));
        let is_whole = |&column: &usize| self.profiles[column].vertices == self.row_count;
        for words in VERTEX_TITLES {
            // A title that promises vertices and has only some ends in the error about the others.
            let titled = columns
                .clone()
                .filter(|&it| has_word(self.title(it), words) && self.profiles[it].vertices > 0);
            if let Some(first) = titled.clone().next() {
                return Ok(Some(self.only(titled.filter(is_whole))?.unwrap_or(first)));
            }
        }
        let is_value = |title| may_name_cost(title) || has_word(title, VALUES);
        let is_alone = self.columns().filter(|&it| !names_index(self.title(it))).count() < 2;
        let columns = columns.filter(|&it| is_alone || !is_value(self.title(it)));
        let column = self.only(columns.filter(is_whole))?;
        let is_header = |&column: &usize| {
            let title = self.title(column);
            self.profiles.len() > 1
                || self.profiles[column].numbers == self.row_count
                || names_identifier(title)
                || is_any(title, &["x"])
        };
        Ok(column.filter(is_header))
    }

    fn only(&self, mut columns: impl Iterator<Item = usize>) -> Result<Option<usize>, ReadError> {
        let (first, second) = (columns.next(), columns.next());
        if let Some(titles) =
            first.zip(second).map(|(a, b)| [a, b].map(|it| Excerpt(self.title(it))))
        {
            let ([a, b], line) = (titles, self.header.as_ref().map(|header| header.line));
            fail!(line, "both {a} and {b} may hold the terminals: --terminals-column chooses");
        }
        Ok(first)
    }

    /// The one column of vertices beside columns of numbers, of other words, or of one value.
    fn untitled_column(&self, is_list: bool) -> Option<usize> {
        let rows = self.row_count;
        let is_value = |it: Profile| {
            (it.like_first == rows && rows > 2)
                || (it.vertices < rows && !is_list && (it.vertices == 0 || it.numbers == rows))
        };
        let mut columns = self.columns().filter(|&column| !is_value(self.profiles[column]));
        let column = columns.next().filter(|&column| self.profiles[column].vertices == rows)?;
        (columns.next().is_none() && rows > 1 && self.profiles.len() > 1).then_some(column)
    }

    /// The column that tells the terminals from other rows, as `is_terminal` does.
    fn filter(&self, column: usize) -> Option<usize> {
        self.columns()
            .find(|&it| it != column && self.is_flag(it) && has_word(self.title(it), TERMINALS))
    }

    fn read(&self, column: usize) -> Result<Vec<u32>, ReadError> {
        let (mut terminals, filter, width) = (Vec::new(), self.filter(column), self.profiles.len());
        self.for_each_row(|row| {
            row.fault.take().map_or(Ok(()), Err)?;
            if row.len() > width {
                fail!(row.line, "the row has {} columns, but the table has {width}", row.len());
            } else if filter.is_none_or(|filter| is_any(row.field(filter), YES)) {
                terminals.try_push(self.labels.require(
                    row.field(column),
                    "terminal",
                    row.line,
                )?)?;
            }
            Ok(())
        })?;
        Ok(terminals)
    }
}

/// The position of a column that is given by its number from 1.
fn column_number(wanted: &[u8]) -> Option<usize> {
    usize::try_from(number::whole(wanted)?).ok()?.checked_sub(1)
}

fn is_known_title(title: &[u8]) -> bool {
    VERTEX_TITLES.iter().any(|words| has_word(title, words))
}

fn has_vertex(row: &Row, labels: &VertexLabels) -> Result<bool, OutOfMemory> {
    row.fields().try_fold(false, |has, field| Ok(has || labels.find(field)?.is_some()))
}
