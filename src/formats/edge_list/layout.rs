//! How an edge list is laid out: its separator, its columns, and the line where its edges start.
//! The layout that explains most of the first rows wins. It must then explain every row, so a wrong
//! choice ends in an error.

use super::header::{self, Columns, ends_in};
use super::sample::Sample;
use crate::formats::decimal_mark::is_number;
use crate::formats::error::{ReadError, fail};
use crate::formats::options::Chosen;
use crate::formats::quoting::Excerpts;
use crate::formats::rows::{Row, Separator};
use crate::formats::titles::{Costs, names_cost};
use core::cmp::Reverse;

#[derive(Clone, Copy)]
pub struct Layout {
    pub separator: Separator,
    pub columns: Columns,
    /// The line of a row that is known to be a header.
    pub header_line: Option<usize>,
    /// Titles and the header are above this line.
    pub first_line: usize,
}

/// A layout, and the rows that it is judged by.
#[derive(Clone, Copy)]
pub struct Proposal<'a> {
    pub layout: Layout,
    pub sample: &'a Sample,
    /// The header from which the columns were taken.
    pub header: Option<&'a Row>,
}

impl Layout {
    /// Whether a row has the shape of an edge.
    pub fn fits(&self, row: &Row) -> bool {
        let Columns { ends, costs, count, .. } = self.columns;
        // Between blanks, a missing field would shift the others.
        let has_width =
            row.len() == count || (row.len() < count && self.separator != Separator::Blanks);
        has_width
            && ends.iter().all(|&end| !row.field(end).is_empty())
            && costs.position().is_none_or(|cost| is_number(row.field(cost)))
    }
}

impl<'a> Proposal<'a> {
    /// The best layout, given a sample for each separator. Without `may_have_header`, the user has
    /// said that there is none.
    pub fn best(
        samples: &'a [Sample],
        chosen: Option<&Chosen>,
        may_have_header: bool,
    ) -> Result<Self, ReadError> {
        if let Some(chosen) = chosen {
            let proposals =
                samples.iter().filter_map(|it| Self::chosen(it, chosen, may_have_header));
            let Some(best) = Self::most_fitting(proposals) else {
                let wanted = Excerpts(chosen.all());
                fail!(None, "--columns names {wanted}, but no rows have such distinct columns");
            };
            return Ok(best);
        }
        let best = Self::most_fitting(samples.iter().filter_map(|sample| {
            let header = sample.header().filter(|_| may_have_header);
            let titled = header.map(|(at, ends)| Self::under_header(sample, at, ends, None));
            // Between blanks, a title such as `Distance from here to there` passes for a header.
            let is_trusted =
                |it: &Self| sample.separator != Separator::Blanks || it.edges().next().is_some();
            titled
                .filter(is_trusted)
                .or_else(|| Self::from_first_edge(sample, Columns::PLAIN))
                .or(titled)
        }));
        let pairs =
            samples.iter().filter_map(|sample| Self::from_first_edge(sample, Columns::PAIR));
        let pairs = Self::most_fitting(pairs).filter(|pairs| pairs.outweighs(best));
        Ok(pairs.or(best).unwrap_or_else(|| Self::closest(samples)))
    }

    /// The rows of the sample that are edges.
    pub fn edges(self) -> impl Iterator<Item = &'a Row> + Clone {
        self.sample
            .rows
            .iter()
            .filter(move |row| row.line >= self.layout.first_line && self.layout.fits(row))
    }

    /// The last row above the edges.
    pub fn row_above(self) -> Option<&'a Row> {
        self.sample.rows.iter().rfind(|row| row.line < self.layout.first_line)
    }

    /// Whether the row above the edges is as wide as they are, and so is their header.
    pub fn has_titles(self) -> bool {
        self.row_above()
            .is_some_and(|row| row.len() == self.layout.columns.count && !row.may_be_comment)
    }

    /// The first of those that explain most rows.
    fn most_fitting(proposals: impl Iterator<Item = Self>) -> Option<Self> {
        proposals.min_by_key(|it| Reverse(it.edges().count()))
    }

    fn headerless(sample: &'a Sample, columns: Columns, first_line: usize) -> Self {
        let layout = Layout { separator: sample.separator, columns, header_line: None, first_line };
        Self { layout, sample, header: None }
    }

    fn under_header(sample: &'a Sample, at: usize, ends: [usize; 2], costs: Option<Costs>) -> Self {
        let header = &sample.rows[at];
        let columns = Columns::under(header, ends, costs, &sample.rows[at + 1..]);
        let (header_line, first_line) = (Some(header.line), header.line + 1);
        let layout = Layout { separator: sample.separator, columns, header_line, first_line };
        Self { layout, sample, header: Some(header) }
    }

    fn from_first_edge(sample: &'a Sample, columns: Columns) -> Option<Self> {
        let mut proposal = Self::headerless(sample, columns, 0);
        let edges = proposal.edges().filter(|row| !row.may_be_comment);
        // Any two words pass for an edge without a cost, but not above edges between numbers.
        let is_words = |row: &&Row| !columns.ends.iter().any(|&end| is_number(row.field(end)));
        let is_numbers = |row: &Row| columns.ends.iter().all(|&end| is_number(row.field(end)));
        let numbered = edges.clone().skip_while(is_words);
        let has_titles = columns.costs.position().is_none() && numbered.clone().all(is_numbers);
        let first = numbered.clone().next().filter(|_| has_titles).or(edges.clone().next())?;
        proposal.layout.first_line = first.line;
        let names_cost_last = |row: &&Row| row.len() == 3 && names_cost(row.field(2));
        proposal.layout.header_line =
            proposal.row_above().filter(names_cost_last).map(|row| row.line);
        Some(proposal)
    }

    fn chosen(sample: &'a Sample, chosen: &Chosen, may_have_header: bool) -> Option<Self> {
        let under = |at: usize| {
            let (ends, costs) = header::chosen_columns(chosen, Some(&sample.rows[at]))?;
            Some(Self::under_header(sample, at, ends, Some(costs)))
        };
        if header::has_title(chosen) {
            return Self::most_fitting(sample.top().filter_map(|(at, _)| under(at)).take(2));
        }
        let titled = sample.header().filter(|_| may_have_header).and_then(|(at, _)| under(at));
        titled.filter(|it| it.edges().next().is_some()).or_else(|| {
            let (ends, costs) = header::chosen_columns(chosen, None)?;
            // The last row is least likely to be a title, but its last fields may be empty.
            let width = sample.rows.last()?.len();
            let widths =
                sample.rows.iter().map(Row::len).filter(|_| sample.separator != Separator::Blanks);
            let count = widths.take(2).fold(width, usize::max);
            Self::from_first_edge(sample, Columns::of(ends, costs, count))
        })
    }

    /// Whether these pairs explain the file, and not just damaged rows of the `rival` layout.
    fn outweighs(self, rival: Option<Self>) -> bool {
        let Some(rival) = rival else { return self.layout.header_line.is_none() };
        let is_announced = rival.header.is_some_and(|header| {
            rival.layout.separator != Separator::Blanks || ends_in(header) == Some([0, 1])
        });
        // Between blanks, `Room 1,Room 2` has three fields and ends in a number.
        let has_delimiter = |field: &[u8]| field.contains(&b',') || field.contains(&b';');
        let is_accident =
            |row: &Row| rival.layout.separator == Separator::Blanks && has_delimiter(row.field(1));
        let pairs = self.edges().count();
        !is_announced
            && self.layout.header_line.is_none()
            && pairs >= rival.edges().count()
            && pairs > 2 * rival.edges().filter(|row| !is_accident(row)).count()
    }

    /// For a file without one good edge: the layout under which its first error is most telling.
    fn closest(samples: &'a [Sample]) -> Self {
        let split = |sample: &'a Sample| sample.rows.iter().filter(|row| row.len() > 1);
        let most_split = samples.iter().min_by_key(|sample| Reverse(split(sample).count()));
        let sample = most_split.unwrap_or(&samples[0]);
        let first = split(sample).find(|row| row.fields().any(is_number));
        Self::headerless(sample, Columns::PLAIN, first.map_or(1, |row| row.line))
    }
}
