//! Many files list each edge as two opposite arcs. Both stay in the instance, as parallel edges, so
//! the cheaper one counts. That is the graph that was meant only if the two agree.

use super::edges::Edges;
use super::error::ReadError;
use super::labels::VertexLabels;
use super::number;
use super::warning::{Warnings, warn};
use crate::support::memory::OutOfMemory;
use alloc::vec::Vec;

/// How every warning about direction ends.
pub const ADVICE: &str = "the graph is read as undirected, where the cheaper direction counts; \
                          --undirected settles it";

/// An edge of the file, with its lower end first.
#[derive(Clone, Copy)]
struct Arc {
    low: u32,
    high: u32,
    position: u32,
}

/// The edges without loops, in an order that brings those between the same ends together.
pub struct Pairs<'a> {
    edges: &'a Edges,
    arcs: Vec<Arc>,
}

impl<'a> Pairs<'a> {
    pub fn of(edges: &'a Edges) -> Result<Self, OutOfMemory> {
        let mut arcs = Vec::new();
        arcs.try_reserve_exact(edges.len())?;
        for (((u, v), _), position) in edges.iter().zip(0..) {
            arcs.extend((u != v).then_some(Arc { low: u.min(v), high: u.max(v), position }));
        }
        arcs.sort_unstable_by_key(|arc| u64::from(arc.low) << 32 | u64::from(arc.high));
        Ok(Self { edges, arcs })
    }

    fn groups(&self) -> impl Iterator<Item = &[Arc]> {
        self.arcs.chunk_by(|a, b| (a.low, a.high) == (b.low, b.high))
    }

    /// Whether an arc leads from its lower end to its higher.
    fn is_rising(&self, arc: &Arc) -> bool {
        let ((from, _), _) = self.edges.get(arc.position as usize);
        from == arc.low
    }

    /// The pairs of vertices with several edges. If `is_directed`, opposite arcs do not count.
    pub fn repeated(&self, is_directed: bool) -> impl Iterator<Item = (u32, u32)> {
        let is_repeated = move |group: &&[Arc]| match group {
            [_] => false,
            [a, b] if is_directed => self.is_rising(a) == self.is_rising(b),
            _ => true,
        };
        self.groups().filter(is_repeated).map(|group| (group[0].low, group[0].high))
    }

    /// Warns if opposite arcs differ in cost, or if a file that `is_directed` has one-way arcs.
    pub fn check_directions(
        &self,
        is_directed: bool,
        labels: &VertexLabels,
        warnings: &mut Warnings,
    ) -> Result<(), ReadError> {
        for group in self.groups().filter(|group| is_directed || group.len() > 1) {
            let [up, down] = [true, false].map(|is_rising| {
                let arcs = group.iter().filter(|arc| self.is_rising(arc) == is_rising);
                let costs = arcs.map(|arc| self.edges.get(arc.position as usize).1);
                costs.min_by(|&a, &b| number::compare(a, b))
            });
            if up == down || (!is_directed && up.and(down).is_none()) {
                continue;
            }
            let (u, v) = (labels.get(group[0].low), labels.get(group[0].high));
            if let (Some(up), Some(down)) = (up, down) {
                warn!(
                    warnings,
                    Directed,
                    None,
                    "the file looks directed: {u} {v} costs {up}, but {v} {u} costs {down}; {ADVICE}"
                );
            } else {
                let (u, v) = if up.is_some() { (u, v) } else { (v, u) };
                warn!(
                    warnings,
                    Directed,
                    None,
                    "the file is directed, and arc {u} {v} has no opposite; {ADVICE}"
                );
            }
            break;
        }
        Ok(())
    }
}
