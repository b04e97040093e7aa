//! The prizes, costs or weights of vertices, on their way from a file into an instance.

use super::document::Document;
use super::edges::affordable;
use super::error::{ReadError, fail, refusal};
use super::number;
use super::scanner::Scanner;
use crate::error::Error;
use crate::graph::Cost;
use crate::support::{TryVec, filled};
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Prize,
    Cost,
    /// What a vertex adds to a subgraph: its cost, negated.
    Weight,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Prize => "prize",
            Self::Cost => "cost",
            Self::Weight => "weight",
        }
    }
}

/// The values of one kind that were read, each with its vertex and its line.
pub struct Values {
    kind: Kind,
    entries: Vec<(u32, usize, Cost)>,
}

impl Values {
    pub fn new(kind: Kind) -> Self {
        Self { kind, entries: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn add(&mut self, vertex: u32, value: Cost, line: usize) -> Result<(), ReadError> {
        let value = if self.kind == Kind::Weight { value.negated() } else { value };
        Ok(self.entries.try_push((vertex, line, value))?)
    }

    /// Adds the value that ends the scanner's line.
    pub fn read(&mut self, vertex: u32, scanner: &mut Scanner) -> Result<(), ReadError> {
        let value = number::amount(scanner.word(), self.kind.noun(), scanner.line)?;
        scanner.end_of_line()?;
        self.add(vertex, value, scanner.line)
    }

    /// Replaces the document's values of this kind, unless there are none.
    pub fn assign(mut self, document: &mut Document) -> Result<(), ReadError> {
        let (noun, count) = (self.kind.noun(), document.instance.vertex_count());
        self.entries.sort_unstable_by_key(|&(vertex, line, _)| (vertex, line));
        let repeats = self.entries.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        if let Some(&[(vertex, first, _), (_, again, _)]) = repeats.min_by_key(|pair| pair[1].1) {
            let vertex = document.label(vertex);
            fail!(again, "vertex {vertex} is repeated: it already has a {noun} on line {first}");
        } else if self.entries.is_empty() {
            return Ok(());
        } else if count.saturating_mul(size_of::<Cost>()) > document.max_bytes {
            // A file may declare far more vertices than it lists.
            return Err(refusal!(
                MemoryLimit,
                None,
                "a {noun} for each of {count} vertices is over the memory limit"
            ));
        }
        let mut values = filled(count, Cost::Integer(0))?;
        self.entries.iter().for_each(|&(vertex, _, value)| values[vertex as usize] = value);

        let (instance, is_prize) = (&document.instance, self.kind == Kind::Prize);
        let others = if is_prize { instance.vertex_costs() } else { instance.prizes() };
        let is_finite = values.iter().all(|value| value.as_f64().is_finite());
        if let Some((u, v)) =
            affordable(instance, &document.avoided, [&values, others]).filter(|_| is_finite)
        {
            let (u, v) = (document.label(u), document.label(v));
            fail!(
                None,
                "the huge cost of edge {u} {v} overflows, yet may be worth paying: lower it"
            );
        }
        let instance = &mut document.instance;
        match if is_prize {
            instance.set_prizes(&values)
        } else {
            instance.set_vertex_costs(&values)
        } {
            Err(Error::BadPrize { vertex, fault } | Error::BadVertexCost { vertex, fault }) => {
                let line = self.entries.iter().find(|entry| entry.0 >= vertex).map(|entry| entry.1);
                fail!(line, "the {noun} of vertex {} {fault}", document.label(vertex))
            }
            other => other.map_err(|error| ReadError::at(1, error)),
        }
    }
}
