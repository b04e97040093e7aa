//! What a solve returns.

use super::columns::Column;
use super::stats::Stats;
use crate::graph::Cost;
use crate::support::Stop;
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
    /// This vertex is forbidden, yet is a terminal or the end of an edge that is forced in.
    ForbiddenVertex(u32),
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
        }
    }
}

/// The result of a solve.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) status: Status,
    pub(super) cost: Option<Cost>,
    pub(super) lower_bound: Cost,
    pub(super) edges: Vec<u32>,
    /// The edges of all columns, and the cost and the place of each.
    pub(super) column_edges: Vec<u32>,
    pub(super) columns: Vec<(Cost, Range<usize>)>,
    pub(super) stats: Stats,
}

impl Solution {
    pub(super) fn blank() -> Self {
        let (status, lower_bound) = (Status::CutOff, Cost::Integer(0));
        let (edges, column_edges, columns) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            status,
            cost: None,
            lower_bound,
            edges,
            column_edges,
            columns,
            stats: Stats::default(),
        }
    }

    /// How the solve ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The cost of the tree, if there is a tree.
    pub fn cost(&self) -> Option<Cost> {
        self.cost
    }

    /// No tree costs less. It is the tree's cost if that is optimal, and at least the cutoff after
    /// [`Status::CutOff`].
    pub fn lower_bound(&self) -> Cost {
        self.lower_bound
    }

    /// The numbers of the tree's edges, in increasing order.
    pub fn edges(&self) -> &[u32] {
        &self.edges
    }

    /// Other distinct trees below the cutoff, cheapest first, if [`Options::columns`](super::Options::columns)
    /// asks for them. They are those that the solve happened to meet, and there may be none.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Column<'_>> {
        self.columns
            .iter()
            .map(|(cost, place)| Column { cost: *cost, edges: &self.column_edges[place.clone()] })
    }

    /// Drops the trees.
    pub(super) fn clear(&mut self) {
        self.cost = None;
        self.edges.clear();
        self.columns.clear();
        self.column_edges.clear();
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
