//! The order of the lanes.
//!
//! A cut that holds several terminals need count for only the first of them. So a lane may draw its flow from
//! the root or from any earlier terminal, which are its *sources*. Each sink is as far from those as can be,
//! which keeps most flows short.

use super::prices::opening;
use crate::arch::Reals;
use crate::graph::{Flood, Graph, INFINITE, Link, Vertex};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Map, Outcome, TryVec, collect};
use alloc::vec::Vec;

/// The lane of a vertex that is no sink.
pub const NO_LANE: u32 = u32::MAX;

/// The targets but for the root, each with a lane.
pub struct Sinks {
    pub root: Vertex,
    pub order: Vec<Vertex>,
    pub lanes: Map<Vertex, u32>,
}

impl Sinks {
    fn none(graph: &Graph, root: Vertex) -> Result<Self, OutOfMemory> {
        Ok(Self { root, order: Vec::new(), lanes: graph.per_vertex(NO_LANE)? })
    }

    /// The terminals, the furthest first, and then the other targets. Also their mean distance from their sources.
    pub fn spread(graph: &Graph, root: Vertex, budget: &mut Budget) -> Outcome<(Self, f64)> {
        let (mut sinks, lengths) =
            (Self::none(graph, root)?, opening(graph, (root, 0.0), 0, false, budget)?.reduced);
        let (mut flood, mut sum, mut next) = (Flood::new(graph, 0)?, 0.0, Some(root));
        while let Some(sink) = next {
            flood.restart(graph.grain());
            flood.start(sink, 0)?;
            for link in graph.links(sink).iter().filter(|_| graph.is_remote(sink)) {
                flood.start(link.to, 0)?;
            }
            flood.finish(
                graph,
                |link: &Link| lengths[link.arc],
                INFINITE,
                |_, _| Ok(true),
                budget,
            )?;
            let left = graph.targets().iter().copied().filter(|&at| sinks.lacks(graph, at));
            next = left.max_by_key(|&at| (graph.is_terminal(at), flood.distance[at]));
            budget.spend(3 * graph.targets().len())?;
            if let Some(sink) = next {
                sum += (flood.distance[sink] % INFINITE) as f64;
                sinks.push(sink)?;
            }
        }
        let mean = (sum / sinks.order.len().max(1) as f64).max((1u64 << graph.grain()) as f64);
        Ok((sinks, mean))
    }

    /// The same in a reduced `graph`, which has the old `vertices` in new places, and the old lane of each that had
    /// one. New sinks come last.
    pub fn moved(
        &self,
        graph: &Graph,
        vertices: &Map<Vertex, Vertex>,
    ) -> Result<(Self, Vec<usize>), OutOfMemory> {
        let root = Some(vertices[self.root]).filter(|root| graph.possible_roots().contains(root));
        let mut sinks = Self::none(graph, root.unwrap_or(graph.lone()))?;
        let mut old_lanes = Vec::new();
        let old = self.order.iter().enumerate().map(|(lane, &old)| (Some(lane), vertices[old]));
        for (lane, sink) in old.chain(graph.targets().iter().map(|&target| (None, target))) {
            if sink != Vertex::NONE && sinks.lacks(graph, sink) {
                sinks.push(sink)?;
                old_lanes.try_extend(lane)?;
            }
        }
        Ok((sinks, old_lanes))
    }

    fn lacks(&self, graph: &Graph, vertex: Vertex) -> bool {
        graph.is_target(vertex) && vertex != self.root && self.lanes[vertex] == NO_LANE
    }

    fn push(&mut self, sink: Vertex) -> Result<(), OutOfMemory> {
        self.lanes[sink] = self.order.len() as u32;
        self.order.try_push(sink)
    }

    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let order = collect(self.order.iter().copied())?;
        Ok(Self { root: self.root, order, lanes: self.lanes.try_clone()? })
    }

    /// The vectors in a row.
    pub fn width(&self) -> usize {
        self.order.len().div_ceil(Reals::LANES).max(1)
    }

    /// The first lane for which `vertex` is a source, or [`NO_LANE`].
    #[inline]
    pub fn source_from(&self, graph: &Graph, vertex: Vertex) -> u32 {
        match vertex == self.root {
            true => 0,
            false if graph.is_terminal(vertex) => self.lanes[vertex] + 1,
            false => NO_LANE,
        }
    }

    /// The row of a vertex or an edge.
    #[inline]
    pub fn row<'r>(&self, rows: &'r [Reals], of: impl Id) -> &'r [f32] {
        &Reals::flat(&rows[of.index() * self.width()..][..self.width()])[..self.order.len()]
    }
}
