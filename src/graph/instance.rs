//! The problem as the user states it.

use super::cost::{Cost, Total, real_sum};
use super::{Vertex, check, pieces};
use crate::error::Error;
use crate::support::memory::{OutOfMemory, bytes_of};
use crate::support::{TryVec, UnionFind, collect};
use alloc::vec::Vec;

/// An undirected graph with edge costs and terminals.
///
/// Vertices and edges are numbered from 0. Parallel edges, loops, zero costs, isolated vertices and
/// repeated terminals are all allowed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Instance {
    vertex_count: usize,
    ends: Vec<(u32, u32)>,
    costs: Vec<Cost>,
    total: Total,
    terminals: Vec<u32>,
    sources: Vec<u32>,
    is_forest: bool,
}

impl Instance {
    /// The most vertices that an instance may have.
    pub const MAX_VERTICES: usize = 200_000_000;
    /// The most edges that an instance may have.
    pub const MAX_EDGES: usize = 200_000_000;

    /// An instance with no edges and no terminals. It allocates nothing per vertex.
    pub fn new(vertex_count: usize) -> Result<Self, Error> {
        let mut instance = Self::default();
        instance.add_vertices(vertex_count)?;
        Ok(instance)
    }

    /// Adds `count` vertices, and returns the number of the first.
    pub fn add_vertices(&mut self, count: usize) -> Result<u32, Error> {
        let first = self.vertex_count;
        if count > Self::MAX_VERTICES - first {
            return Err(Error::TooManyVertices { limit: Self::MAX_VERTICES });
        }
        self.vertex_count += count;
        Ok(first as u32)
    }

    /// Adds an edge, and returns its number. One real cost makes all costs of the instance real.
    pub fn add_edge(&mut self, u: u32, v: u32, cost: impl Into<Cost>) -> Result<u32, Error> {
        let (edge, cost) = (self.ends.len() as u32, cost.into());
        self.require_vertex(u)?;
        self.require_vertex(v)?;
        if self.ends.len() == Self::MAX_EDGES {
            return Err(Error::TooManyEdges { limit: Self::MAX_EDGES });
        }
        let total = self.total.with(cost).map_err(|fault| Error::BadCost { edge, fault })?;
        self.costs.try_reserve(1).map_err(OutOfMemory::from)?;
        self.ends.try_push((u, v))?;
        self.costs.push(cost);
        self.total = total;
        Ok(edge)
    }

    /// Makes a vertex a terminal.
    pub fn add_terminal(&mut self, vertex: u32) -> Result<(), Error> {
        self.require_vertex(vertex)?;
        Ok(self.terminals.try_push(vertex)?)
    }

    /// Replaces the terminals.
    pub fn set_terminals(&mut self, terminals: &[u32]) -> Result<(), Error> {
        terminals.iter().try_for_each(|&vertex| self.require_vertex(vertex))?;
        Ok(self.terminals.try_assign(terminals)?)
    }

    /// Asks for a forest that connects each terminal to any one of these vertices. None, the
    /// default, asks for one tree. Wherever the crate says "tree", it then means that forest.
    pub fn set_sources(&mut self, sources: &[u32]) -> Result<(), Error> {
        sources.iter().try_for_each(|&vertex| self.require_vertex(vertex))?;
        Ok(self.sources.try_assign(sources)?)
    }

    /// Asks for a tree in each piece of the graph that has terminals and no source, all in one answer.
    pub fn set_forest(&mut self, is_forest: bool) {
        self.is_forest = is_forest;
    }

    /// Replaces the costs of all edges.
    pub fn set_costs<C: Copy + Into<Cost>>(&mut self, costs: &[C]) -> Result<(), Error> {
        if costs.len() != self.costs.len() {
            return Err(Error::CostCount { given: costs.len(), expected: self.costs.len() });
        }
        self.total = total_of(costs.iter().map(|&cost| cost.into()))?;
        self.costs.iter_mut().zip(costs).for_each(|(old, &new)| *old = new.into());
        Ok(())
    }

    /// Gives each of `edges` the cost at the same place, in time for those edges. Of two costs for
    /// one edge, the later counts.
    pub fn set_edge_costs<C: Copy + Into<Cost>>(
        &mut self,
        edges: &[u32],
        costs: &[C],
    ) -> Result<(), Error> {
        if costs.len() != edges.len() {
            return Err(Error::CostCount { given: costs.len(), expected: edges.len() });
        }
        let changes = edges.iter().zip(costs).map(|(&edge, &cost)| (edge, cost.into()));
        for (edge, cost) in changes.clone() {
            self.require_edge(edge)?;
            Total::default().with(cost).map_err(|fault| Error::BadCost { edge, fault })?;
        }
        if let Ok(total) = changes.clone().try_fold(self.total, |total, (_, cost)| total.with(cost))
        {
            let replace = |total: Total, (edge, cost)| {
                total.without(core::mem::replace(&mut self.costs[edge as usize], cost))
            };
            self.total = changes.fold(total, replace);
            return Ok(());
        }
        // The new costs do not fit beside the old ones, but they may in their place.
        let mut all = collect(self.costs.iter().copied())?;
        changes.for_each(|(edge, cost)| all[edge as usize] = cost);
        self.set_costs(&all)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// The two ends of each edge.
    pub fn edges(&self) -> &[(u32, u32)] {
        &self.ends
    }

    /// The cost of each edge, as it was given.
    pub fn costs(&self) -> &[Cost] {
        &self.costs
    }

    /// The terminals, as they were given.
    pub fn terminals(&self) -> &[u32] {
        &self.terminals
    }

    /// The sources, as they were given.
    pub fn sources(&self) -> &[u32] {
        &self.sources
    }

    /// Whether each piece of the graph gets a tree of its own.
    pub fn is_forest(&self) -> bool {
        self.is_forest
    }

    /// Whether any cost is real. If so, so are the costs of trees and bounds.
    pub fn has_real_costs(&self) -> bool {
        self.total.is_real()
    }

    /// Checks that `edges` form one tree that holds every terminal, or the forest that was asked for,
    /// and returns its cost.
    pub fn check_tree(&self, edges: &[u32]) -> Result<Cost, Error> {
        let terminals = self.terminals.iter().map(|&terminal| Vertex(terminal));
        let mut roots = Vec::new();
        pieces::roots(self, terminals.clone(), &mut roots)?;
        check::tree(self, &roots, terminals, edges, &mut UnionFind::default())?;
        Ok(self.cost_of(edges))
    }

    /// The total cost of distinct edges.
    pub(crate) fn cost_of(&self, edges: &[u32]) -> Cost {
        let costs = edges.iter().map(|&edge| self.costs[edge as usize]);
        if self.has_real_costs() {
            Cost::Real(real_sum(costs.map(Cost::as_f64)))
        } else {
            Cost::Integer(costs.filter_map(Cost::as_integer).sum())
        }
    }

    /// Like `clone`, but lack of memory is an error.
    pub fn try_clone(&self) -> Result<Self, Error> {
        let (ends, costs) =
            (collect(self.ends.iter().copied())?, collect(self.costs.iter().copied())?);
        let sources = collect(self.sources.iter().copied())?;
        Ok(Self {
            ends,
            costs,
            sources,
            terminals: collect(self.terminals.iter().copied())?,
            ..*self
        })
    }

    pub(crate) fn bytes(&self) -> usize {
        bytes_of(&self.ends) + bytes_of(&self.costs) + bytes_of(&self.terminals)
    }

    pub(crate) fn require_vertex(&self, vertex: u32) -> Result<(), Error> {
        let count = self.vertex_count;
        if (vertex as usize) < count { Ok(()) } else { Err(Error::NoSuchVertex { vertex, count }) }
    }

    pub(crate) fn require_edge(&self, edge: u32) -> Result<(), Error> {
        let count = self.ends.len();
        if (edge as usize) < count { Ok(()) } else { Err(Error::NoSuchEdge { edge, count }) }
    }
}

fn total_of(costs: impl Iterator<Item = Cost>) -> Result<Total, Error> {
    (0..).zip(costs).try_fold(Total::default(), |total, (edge, cost)| {
        total.with(cost).map_err(|fault| Error::BadCost { edge, fault })
    })
}
