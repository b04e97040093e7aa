//! What a solve returns.

use super::columns::Column;
use super::stats::Stats;
use crate::graph::{Cost, CostSplit, Listing};
use crate::support::memory::OutOfMemory;
use crate::support::{Stop, TryVec};
use alloc::vec::Vec;
use core::ops::Range;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The tree is a proven minimum.
    Optimal,
    /// There is no tree.
    Infeasible(Conflict),
    /// No tree costs less than the cutoff.
    CutOff,
    /// The solve ended early. The tree, if there is one, is the best found.
    Stopped(Limit),
}

/// Why there is no tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conflict {
    /// No usable path joins these two vertices, which must both be in the tree.
    Disconnected(u32, u32),
    /// This edge closes a cycle of edges that are forced in.
    ForcedCycle(u32),
    /// This vertex is forbidden, yet is a terminal or the end of an edge that is forced in. Or
    /// all vertices are forbidden, in an instance that is not plain.
    ForbiddenVertex(u32),
    /// This vertex must be in the tree, but none leads there: by the arcs, past the leaves, or from
    /// where a tree may start.
    Unreachable(u32),
    /// The same for every vertex of the terminal set with this number.
    UnreachableSet(u32),
    /// This arc is forced in, yet leads to a source, or to where forced edges lead already.
    EnteredTwice(u32),
    /// This vertex must be a leaf, yet two of its edges are forced in.
    NoLeaf(u32),
    /// There are trees, but none keeps to all side constraints: the rows and the named limits.
    Constraints,
}

/// What ended a solve early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The time limit.
    Time,
    /// The memory limit.
    Memory,
    /// The work limit.
    Work,
    /// The cancel flag or the progress callback.
    Cancelled,
    /// The allocator refused a request.
    OutOfMemory,
    /// A method was forced that cannot represent so large a bag, or so many terminals.
    Width,
    /// The gap limit. The tree is near enough to the lower bound, but not proven minimal.
    Gap,
    /// The solution limit. The tree and the columns are below the cutoff, but a cheaper tree may exist.
    Solutions,
}

impl From<Stop> for Limit {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Time => Self::Time,
            Stop::Memory => Self::Memory,
            Stop::Work | Stop::Overrun => Self::Work,
            Stop::Cancelled => Self::Cancelled,
            Stop::OutOfMemory => Self::OutOfMemory,
            Stop::Width => Self::Width,
            Stop::Gap => Self::Gap,
            Stop::Solutions => Self::Solutions,
        }
    }
}

/// The result of a solve.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) status: Status,
    pub(super) cost: Option<(Cost, CostSplit)>,
    pub(super) lower_bound: Cost,
    pub(super) tree: Listing,
    /// The edges and vertices of all columns, and the cost and the places of each.
    pub(super) column_items: Vec<u32>,
    pub(super) columns: Vec<(Cost, [Range<usize>; 2])>,
    pub(super) stats: Stats,
}

impl Solution {
    pub(super) fn blank() -> Self {
        Self {
            status: Status::CutOff,
            cost: None,
            lower_bound: Cost::Integer(0),
            tree: Listing::default(),
            column_items: Vec::new(),
            columns: Vec::new(),
            stats: Stats::default(),
        }
    }

    /// How the solve ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The cost of the tree, if there is a tree.
    pub fn cost(&self) -> Option<Cost> {
        self.cost.map(|(total, _)| total)
    }

    /// What that cost is made of. Real parts may not add up to it in the last place.
    pub fn split(&self) -> Option<CostSplit> {
        self.cost.map(|(_, split)| split)
    }

    /// The prizes that the tree collects, less all that it pays. See [`CostSplit::profit`].
    pub fn profit(&self) -> Option<Cost> {
        self.split().map(|split| split.profit())
    }

    /// No tree costs less. It is the tree's cost if that is optimal, and at least the cutoff after
    /// [`Status::CutOff`].
    pub fn lower_bound(&self) -> Cost {
        self.lower_bound
    }

    /// The numbers of the tree's edges, in increasing order.
    pub fn edges(&self) -> &[u32] {
        &self.tree.edges
    }

    /// The tree's vertices, in increasing order. A forest has all sources among them that are not
    /// forbidden. A plain instance without terminals gets a tree with none.
    pub fn vertices(&self) -> &[u32] {
        &self.tree.vertices
    }

    /// With tree costs: the vertex at which each tree without a source starts, in increasing order.
    pub fn starts(&self) -> &[u32] {
        &self.tree.starts
    }

    /// Other distinct trees below the cutoff, cheapest first, if [`Options::columns`](super::Options::columns)
    /// asks for them. They are those that the solve happened to meet, and there may be none.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Column<'_>> {
        self.columns.iter().map(|(cost, places)| {
            let [edges, vertices] = places.clone().map(|place| &self.column_items[place]);
            Column { cost: *cost, edges, vertices }
        })
    }

    /// Becomes a copy of `other`, in the existing allocations.
    pub(super) fn assign(&mut self, other: &Self) -> Result<(), OutOfMemory> {
        self.clear();
        (self.status, self.cost, self.lower_bound) = (other.status, other.cost, other.lower_bound);
        self.stats.clone_from(&other.stats);
        self.tree.assign(&other.tree)?;
        self.column_items.try_assign(&other.column_items)?;
        self.columns.try_extend(other.columns.iter().cloned())?;
        Ok(())
    }

    /// Drops the trees.
    pub(super) fn clear(&mut self) {
        self.cost = None;
        self.tree.edges.clear();
        self.tree.vertices.clear();
        self.tree.starts.clear();
        self.columns.clear();
        self.column_items.clear();
    }

    /// What the solve did.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

/// What a solve is predicted to need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Estimate {
    /// Units of work, as in [`Options::work_limit`](super::Options::work_limit).
    pub work: u64,
    /// Peak memory.
    pub bytes: u64,
}
