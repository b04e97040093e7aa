//! Terminals as a list, with one or more on each line. The vertices are known by now, so a line is
//! split in whichever way makes all of its parts vertices.

use crate::formats::error::{ReadError, fail};
use crate::formats::labels::{Label, VertexLabels};
use crate::formats::number;
use crate::formats::quoting::Excerpt;
use crate::formats::rows::{Row, Separator, Splitter, trim};
use crate::formats::scanner::{Scanner, is_any};
use crate::formats::warning::{Warnings, warn};
use crate::support::{TryVec, collect};
use alloc::vec::Vec;

const HEADERS: &[&str] =
    &["terminal", "terminals", "vertex", "vertices", "node", "nodes", "name", "names", "id"];

pub struct List<'a> {
    labels: &'a VertexLabels,
    row: Row,
    pub terminals: Vec<u32>,
    /// How many terminals each line has.
    widths: Vec<usize>,
    /// The number that the first terminal is written as.
    first_number: Option<u64>,
    /// Whether some terminal after the first of its line is no number.
    has_later_word: bool,
}

impl<'a> List<'a> {
    pub fn read(text: &[u8], labels: &'a VertexLabels) -> Result<Self, ReadError> {
        let mut list = Self {
            labels,
            row: Row::default(),
            terminals: Vec::new(),
            widths: Vec::new(),
            first_number: None,
            has_later_word: false,
        };
        let mut splitters = Separator::ALL.map(Splitter::new);
        let mut scanner = Scanner::new(text);
        while scanner.next_raw_line() {
            let (words, line) = (scanner.rest_of_line(), scanner.line);
            let closest = list.closest_split(&mut splitters, words, line)?;
            splitters[closest].split(&mut Scanner::of_line(words, line), &mut list.row)?;
            let is_header = list.terminals.is_empty()
                && list.row.len() == 1
                && is_any(list.row.field(0), HEADERS)
                && scanner.clone().next_line();
            let looks_like_remark = is_header || trim(words).starts_with(b"#");
            if !looks_like_remark || list.labels.find(list.row.field(0))?.is_some() {
                list.add_row()?;
            }
        }
        Ok(list)
    }

    /// Whether several lines have several terminals, as the rows of a table would.
    pub fn may_be_table(&self) -> bool {
        self.widths.iter().filter(|&&width| width > 1).count() > 1
    }

    /// Warns if some of the terminals may be meant as other numbers.
    pub fn review(&self, warnings: &mut Warnings) -> Result<(), ReadError> {
        let mut distinct = collect(self.terminals.iter().copied())?;
        distinct.sort_unstable();
        distinct.dedup();
        let (count, has_repeats) = (distinct.len(), distinct.len() < self.terminals.len());
        let is_rectangular = self.widths.windows(2).all(|pair| pair[0] == pair[1]);
        if self.may_be_table() && (has_repeats || (is_rectangular && !self.has_later_word)) {
            warn!(
                warnings,
                Terminals,
                None,
                "a further column may hold other values, but all are read, which makes {count} \
                 terminals; --terminals-column 1 or all settles it"
            );
        } else if self.may_open_with_count() {
            warn!(
                warnings,
                Terminals,
                None,
                "the first number may count the others, but is read as one of {count} terminals; \
                 remove it, or give --terminals-column all"
            );
        }
        Ok(())
    }

    /// A count stands alone above a line of terminals, or out of order above a rising column.
    fn may_open_with_count(&self) -> bool {
        let number = |&terminal: &u32| match self.labels.get(terminal) {
            Label::Number(number) => Some(number),
            _ => None,
        };
        let ([1, width, ..], [_, others @ ..]) = (&self.widths[..], &self.terminals[..]) else {
            return false;
        };
        let count = Some(others.len() as u64);
        let is_out_of_order = others.len() > 2
            && others.iter().map(number).is_sorted()
            && number(&others[0]) <= count;
        self.first_number == count && (*width > 1 || is_out_of_order)
    }

    /// The splitter that finds only vertices in a line, or else the one that comes closest.
    fn closest_split(
        &mut self,
        splitters: &mut [Splitter],
        words: &[u8],
        line: usize,
    ) -> Result<usize, ReadError> {
        let (mut closest, mut best_score, mut best_vertices) = (0, (false, 0, false), Vec::new());
        for (at, splitter) in splitters.iter_mut().enumerate() {
            splitter.split(&mut Scanner::of_line(words, line), &mut self.row)?;
            let mut vertices = Vec::new();
            let mut is_whole = self.row.fault.is_none();
            for name in names(&self.row) {
                match self.labels.find(name)? {
                    Some(vertex) => vertices.try_push(vertex)?,
                    None => is_whole = false,
                }
            }
            if is_whole && best_score.0 && vertices != best_vertices {
                fail!(line, "{} can be split in two ways: quote each terminal", Excerpt(words));
            }
            // An unknown name more likely holds a blank than a delimiter.
            let is_delimited = self.row.len() > 1 && Separator::ALL[at] != Separator::Blanks;
            let score = (is_whole, vertices.len(), is_delimited);
            if score > best_score {
                (closest, best_score, best_vertices) = (at, score, vertices);
            }
        }
        Ok(closest)
    }

    fn add_row(&mut self) -> Result<(), ReadError> {
        self.row.fault.take().map_or(Ok(()), Err)?;
        if self.terminals.is_empty() {
            self.first_number = number::whole(self.row.field(0));
        }
        self.has_later_word |= names(&self.row).skip(1).any(|name| number::real(name).is_none());
        self.widths.try_extend(Some(names(&self.row).count()).filter(|&width| width > 0))?;
        names(&self.row).try_for_each(|name| {
            Ok(self.terminals.try_push(self.labels.require(name, "terminal", self.row.line)?)?)
        })
    }
}

fn names(row: &Row) -> impl Iterator<Item = &[u8]> {
    row.fields().filter(|name| !name.is_empty())
}
