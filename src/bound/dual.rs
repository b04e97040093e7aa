//! A solution of the dual of the directed cut relaxation.
//!
//! Direct a tree away from a root terminal. It then enters every *cut*: a set of vertices with a
//! terminal but without the root. Give each cut a price, and charge it to all arcs that enter it.
//! What is left of an arc's weight is its reduced cost. If none is negative, a tree weighs at least
//! the sum of the prices plus its own reduced cost. All of this is in exact integers.

use crate::graph::{Arc, Graph, INFINITE, Vertex, Weight};
use crate::support::index::ids;
use crate::support::memory::OutOfMemory;
use crate::support::{Map, TryVec, collect};
use alloc::vec::Vec;
use core::ops::Range;

/// A feasible dual solution.
pub struct Dual {
    /// The root.
    pub root: Vertex,
    /// Prices and reduced costs are in units of a weight divided by 2 to this power.
    pub shift: u32,
    /// No tree weighs less than this plus its reduced cost.
    pub lower: Weight,
    /// The reduced cost of each arc.
    pub reduced: Map<Arc, Weight>,
    /// The cuts with a price.
    pub cuts: Cuts,
}

impl Dual {
    /// The solution without prices.
    pub fn zero(graph: &Graph, root: Vertex, shift: u32) -> Result<Self, OutOfMemory> {
        let reduced = Map::collect(
            ids::<Arc>(2 * graph.edge_count()).map(|arc| graph.weight(arc.edge()) << shift),
        )?;
        Ok(Self { root, shift, lower: 0, reduced, cuts: Cuts::default() })
    }

    /// A copy that has only the bound and the reduced costs.
    pub fn without_cuts(&self) -> Result<Self, OutOfMemory> {
        Ok(Self { reduced: self.reduced.try_clone()?, cuts: Cuts::default(), ..*self })
    }

    /// What is left of it in a reduced `graph`, whose arcs stand for paths with these `reduced`
    /// costs in sum, and from which edges of weight `contracted` are gone into the tree.
    ///
    /// A tree of the new graph, with those edges, is one of the old, and has no less reduced cost
    /// there. So the bound on it holds, but the cuts that proved it are gone.
    pub fn carried(
        &self,
        graph: &Graph,
        root: Vertex,
        reduced: Map<Arc, Weight>,
        contracted: Weight,
    ) -> Option<Self> {
        let lower = self.lower.saturating_sub(contracted.saturating_mul(1 << self.shift));
        let dual = Self { root, shift: self.shift, lower, reduced, cuts: Cuts::default() };
        (root != Vertex::NONE && graph.headroom() >= self.shift).then_some(dual)
    }

    /// No tree weighs less.
    pub fn bound(&self) -> Weight {
        self.bound_with(0)
    }

    /// No tree with at least this `reduced` cost weighs less.
    pub fn bound_with(&self, reduced: Weight) -> Weight {
        self.lower.saturating_add(reduced).div_ceil(1 << self.shift)
    }

    /// The reduced cost from which on a tree weighs `below` or more.
    pub fn gap(&self, below: Weight) -> Weight {
        let most = below.saturating_sub(1).saturating_mul(1 << self.shift).min(INFINITE - 1);
        (most + 1).saturating_sub(self.lower)
    }
}

/// Priced cuts, as chains: each cut of a chain is a longer prefix of one list of vertices.
#[derive(Default)]
pub struct Cuts<Price = Weight> {
    members: Vec<Vertex>,
    cuts: Vec<(Range<usize>, Price)>,
}

impl<Price: Copy> Cuts<Price> {
    /// A copy.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let members = collect(self.members.iter().copied())?;
        Ok(Self { members, cuts: collect(self.cuts.iter().cloned())? })
    }

    /// Adds a cut. With `extends`, the last cut added must be a prefix of `members`.
    pub fn push(
        &mut self,
        members: &[Vertex],
        price: Price,
        extends: bool,
    ) -> Result<(), OutOfMemory> {
        let start =
            self.cuts.last().filter(|_| extends).map_or(self.members.len(), |(last, _)| last.start);
        self.members.try_extend(members[self.members.len() - start..].iter().copied())?;
        self.cuts.try_push((start..self.members.len(), price))
    }

    /// Each cut's vertices and price.
    pub fn iter(&self) -> impl Iterator<Item = (&[Vertex], Price)> + Clone {
        self.cuts.iter().map(|(members, price)| (&self.members[members.clone()], *price))
    }

    /// Each chain's vertices, with the size and price of each of its cuts.
    pub fn chains(
        &self,
    ) -> impl Iterator<Item = (&[Vertex], impl DoubleEndedIterator<Item = (usize, Price)> + Clone)>
    {
        self.cuts.chunk_by(|a, b| a.0.start == b.0.start).map(|chain| {
            let members = &self.members[chain[chain.len() - 1].0.clone()];
            (members, chain.iter().map(|(members, price)| (members.len(), *price)))
        })
    }

    /// The size of the allocations.
    pub fn bytes(&self) -> usize {
        4 * self.members.capacity() + 24 * self.cuts.capacity()
    }
}
