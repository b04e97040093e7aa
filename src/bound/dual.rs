//! A solution of the dual of the directed cut relaxation.
//!
//! Direct a tree away from a root terminal. It then enters every *cut*: a set of vertices with a
//! terminal but without the root. Give each cut a price, and charge it to all arcs that enter it.
//! What is left of an arc's weight is its reduced cost. If none is negative, a tree weighs at least
//! the sum of the prices plus its own reduced cost. All of this is in exact integers.
//!
//! With gains, arcs start from their [lengths](Graph::length), and a cut may hold any target. A tree
//! that does not enter it misses that target, so the price is also charged to the target's surplus.
//! Without a terminal, any target of a tree can be its root. The tree need not enter the cuts around
//! that one, so the highest such *load* of any target comes off the bound. The relaxation counts on the
//! root being a certain one of the tree's targets, so a tree need keep to its bound only from that one.

use crate::graph::paths::{distances, settle_work};
use crate::graph::{Arc, Graph, INFINITE, Link, Vertex, Weight};
use crate::support::index::ids;
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Map, Outcome, TryVec, collect};
use alloc::vec::Vec;
use core::ops::Range;

/// A length in the units of a dual solution with this `shift`.
#[inline(always)]
pub fn shifted(length: Weight, shift: u32) -> Weight {
    if length == INFINITE { INFINITE } else { length << shift }
}

/// A feasible dual solution.
#[derive(Default)]
pub struct Dual {
    /// The root.
    pub root: Vertex,
    /// Prices and reduced costs are in units of a weight divided by 2 to this power.
    pub shift: u32,
    /// No tree weighs less than this plus its reduced cost.
    pub lower: Weight,
    /// The reduced cost of each arc.
    pub reduced: Map<Arc, Weight>,
    /// With gains: the reduced cost of missing each vertex.
    pub absence: Map<Vertex, Weight>,
    /// Without a terminal: the load of each target, and 0 for other vertices. The root's is highest.
    pub loads: Map<Vertex, Weight>,
    /// The cuts with a price.
    pub cuts: Cuts,
    pub distances: ReducedDistances,
}

/// The reduced cost of the paths from the root, and on to a target. Several techniques go by them.
#[derive(Default)]
pub struct ReducedDistances {
    /// Distances from here on are [`INFINITE`]. It is `None` until they are known.
    pub horizon: Option<Weight>,
    pub from_root: Map<Vertex, Weight>,
    pub to_target: Map<Vertex, Weight>,
}

impl Dual {
    /// The solution without prices. `root` is a terminal, or any target if there is none.
    pub fn zero(graph: &Graph, root: Vertex, shift: u32, budget: &mut Budget) -> Outcome<Self> {
        // A loop is in no cut, and no tree has it.
        let length = |arc| match graph.tail(arc) == graph.head(arc) {
            true => INFINITE,
            false => shifted(graph.arc_length(arc), shift),
        };
        let reduced = budget.map(ids(2 * graph.edge_count()).map(length))?;
        let mut dual = Self { root, shift, reduced, ..Self::default() };
        if !graph.has_gains() {
            return Ok(dual);
        }
        dual.absence = budget.map(graph.vertices().map(|vertex| graph.surplus(vertex) << shift))?;
        let rebate = |vertex| (graph.rebate(vertex).max(0) as Weight) << shift;
        dual.lower = graph.vertices().map(rebate).sum();
        if graph.terminals().is_empty() {
            // No arc leads to the root, so its rebate is not paid.
            let load = |vertex| if graph.is_target(vertex) { rebate(vertex) } else { 0 };
            dual.loads = budget.map(graph.vertices().map(load))?;
            dual.root = graph.targets().iter().copied().max_by_key(|&at| load(at)).unwrap_or(root);
            dual.lower -= dual.loads[dual.root];
        }
        Ok(dual)
    }

    /// Whether every tree has its root.
    #[inline]
    pub fn is_rooted(&self) -> bool {
        self.loads.is_empty()
    }

    /// The vertices from which a tree may be directed, each with the reduced cost of that.
    pub fn starts(&self, graph: &Graph) -> impl Iterator<Item = (Vertex, Weight)> {
        let others = if self.is_rooted() { &[] } else { graph.targets() };
        let others = others.iter().map(|&at| (at, self.loads[self.root] - self.loads[at]));
        [(self.root, 0)].into_iter().chain(others)
    }

    /// Finds the distances that matter for trees below `below`, unless they are known.
    pub fn find_distances(&mut self, graph: &Graph, below: Weight, budget: &mut Budget) -> Outcome {
        let gap = self.gap(below);
        if self.distances.horizon < Some(gap) {
            let mut searches = [true, false].map(|is_from_root| (is_from_root, Map::default()));
            let workers = (&mut Vec::new(), settle_work(4) * graph.vertex_count());
            budget.for_each(workers, &mut searches, &|(), (is_from_root, found), budget| {
                *found = if *is_from_root {
                    distances(
                        graph,
                        self.starts(graph),
                        |link| self.reduced[link.arc],
                        gap,
                        budget,
                    )?
                } else {
                    self.distances_to_targets(graph, gap, budget)?
                };
                Ok(())
            })?;
            let [(_, from_root), (_, to_target)] = searches;
            self.distances = ReducedDistances { horizon: Some(gap), from_root, to_target };
        }
        Ok(())
    }

    fn distances_to_targets(
        &self,
        graph: &Graph,
        horizon: Weight,
        budget: &mut Budget,
    ) -> Outcome<Map<Vertex, Weight>> {
        let leaves = graph.targets().iter().filter(|&&at| at != self.root || !self.is_rooted());
        let backwards = |link: &Link| self.reduced[link.arc.reversed()];
        distances(graph, leaves.map(|&leaf| (leaf, 0)), backwards, horizon, budget)
    }

    /// A copy that has only the bound and the reduced costs.
    pub fn without_cuts(&self) -> Result<Self, OutOfMemory> {
        let (absence, loads) = (self.absence.try_clone()?, self.loads.try_clone()?);
        Ok(Self {
            reduced: self.reduced.try_clone()?,
            absence,
            loads,
            cuts: Cuts::default(),
            distances: ReducedDistances::default(),
            ..*self
        })
    }

    /// What is left of it in a reduced `graph`, whose arcs stand for paths with these `reduced`
    /// costs in sum, and from which edges of weight `contracted` are gone into the tree.
    ///
    /// A tree of the new graph, with those edges, is one of the old, and has no less reduced cost
    /// there. So the bound on it holds, but the cuts that proved it are gone. `vertices` says what each
    /// old vertex has become part of. A solution without a fixed root is not carried.
    pub fn carried(
        &self,
        graph: &Graph,
        vertices: &Map<Vertex, Vertex>,
        reduced: Map<Arc, Weight>,
        contracted: Weight,
    ) -> Result<Option<Self>, OutOfMemory> {
        let root = vertices.get(self.root.index()).copied().unwrap_or(Vertex::NONE);
        if root == Vertex::NONE || graph.headroom() < self.shift || !self.is_rooted() {
            return Ok(None);
        }
        let lower = self.lower.saturating_sub(contracted.saturating_mul(1 << self.shift));
        let mut absence = if graph.has_gains() { graph.per_vertex(0)? } else { Map::default() };
        for (&new, &old) in vertices.iter().zip(self.absence.iter()) {
            absence.get_mut(new.index()).into_iter().for_each(|absence| *absence += old);
        }
        Ok(Some(Self { root, shift: self.shift, lower, reduced, absence, ..Self::default() }))
    }

    /// No tree weighs less.
    pub fn bound(&self) -> Weight {
        self.bound_with(0)
    }

    /// The same without rounding.
    pub fn value(&self) -> f64 {
        self.lower as f64 / f64::from(1u32 << self.shift)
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
        self.cuts.chunk_by(|a, b| a.0.start == b.0.start && !a.0.is_empty()).map(|chain| {
            let members = &self.members[chain[chain.len() - 1].0.clone()];
            (members, chain.iter().map(|(members, price)| (members.len(), *price)))
        })
    }

    /// The size of the allocations.
    pub fn bytes(&self) -> usize {
        4 * self.members.capacity() + 24 * self.cuts.capacity()
    }
}
