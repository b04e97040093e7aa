//! A ceiling for the labels of a set, after Hougardy, Silvanus and Vygen.
//!
//! The rest of a tree holds all terminals outside the set. So a label is in no minimum tree if the
//! set's terminals can be joined to those for less, by any paths between terminals. Only the paths of
//! a minimum spanning tree of the terminals are needed for that. They pay for their vertices, and count on no gain.

use super::set::Set;
use crate::graph::paths::Regions;
use crate::graph::{Graph, INFINITE, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Outcome, TryVec};
use alloc::vec::Vec;

/// Disjoint sets of terminals, by their places.
struct Groups([u8; 256]);

impl Groups {
    fn new() -> Self {
        Self(
            const {
                let (mut parents, mut at) = ([0; 256], 0);
                while at < 256 {
                    (parents[at], at) = (at as u8, at + 1);
                }
                parents
            },
        )
    }

    /// False if they were one already.
    fn union(&mut self, ends: [u8; 2]) -> bool {
        let [a, b] = ends.map(|mut end| {
            while self.0[usize::from(end)] != end {
                end = self.0[usize::from(end)];
            }
            end
        });
        self.0[usize::from(a.max(b))] = a.min(b);
        a != b
    }
}

/// A minimum spanning forest of the paths that are known between terminals.
#[derive(Default)]
pub struct Bypasses(Vec<(Weight, [u8; 2])>);

impl Bypasses {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Finds a whole spanning tree, in one search of the graph.
    pub fn find(&mut self, graph: &Graph, budget: &mut Budget) -> Outcome {
        let regions = Regions::new(graph, graph.terminals().iter().copied(), |_| INFINITE, budget)?;
        let borders = regions.borders(graph, |_, _| true, budget)?;
        let ends = |edge| graph.ends(edge).map(|end| regions.source(end).unwrap_or(0) as u8);
        let mut groups = Groups::new();
        let paths = borders.into_iter().map(|(length, edge)| (length, ends(edge)));
        Ok(self.0.try_extend(paths.filter(|&(_, ends)| groups.union(ends)))?)
    }

    /// Takes note of a path between two terminals.
    pub fn add(&mut self, length: Weight, ends: [usize; 2]) -> Result<(), OutOfMemory> {
        self.0.try_reserve(1)?;
        let place = self.0.partition_point(|&(other, _)| other <= length);
        self.0.insert(place, (length, ends.map(|end| end as u8)));
        let mut groups = Groups::new();
        self.0.retain(|&(_, ends)| groups.union(ends));
        Ok(())
    }

    /// What it costs to join each terminal of `set` to the `outsider` or any other outside it.
    /// [`INFINITE`] if no way is known.
    pub fn ceiling<const W: usize>(&self, set: Set<W>, size: usize, outsider: usize) -> Weight {
        let (mut groups, mut missing, mut total) = (Groups::new(), size, 0);
        for &(length, ends) in &self.0 {
            let ends = ends.map(|end| if set.contains(end.into()) { end } else { outsider as u8 });
            if ends[0] != ends[1] && groups.union(ends) {
                (missing, total) = (missing - 1, length.saturating_add(total));
                if missing == 0 {
                    return total.min(INFINITE);
                }
            }
        }
        INFINITE
    }
}
