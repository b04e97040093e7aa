//! Shortest paths and bottlenecks, which bounds and reductions share.

use super::{Arc, Edge, Flood, Graph, INFINITE, Link, Step, Vertex, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Map, Outcome, TryVec};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// The work of settling a vertex in Dijkstra's algorithm, and of each edge scanned.
pub const fn settle_work(degree: usize) -> usize {
    40 + 3 * degree
}

/// The distance of each vertex from the nearest source, or [`INFINITE`] if it is `horizon` or more.
/// Each source has a distance to start from. The lengths may be far below the weights.
pub fn distances(
    graph: &Graph,
    sources: impl Iterator<Item = (Vertex, Weight)>,
    length: impl Fn(&Link) -> Weight,
    horizon: Weight,
    budget: &mut Budget,
) -> Outcome<Map<Vertex, Weight>> {
    let grain = graph.grain().saturating_sub(2).min((horizon / 64).max(1).ilog2());
    let mut flood = Flood::new(graph, grain)?;
    let mut near = sources.filter(|&(_, distance)| distance < horizon);
    near.try_for_each(|(source, distance)| flood.start(source, distance))?;
    flood.finish(graph, length, horizon, |_, _| Ok(true), budget)?;
    Ok(flood.distance)
}

/// Each vertex with its nearest source: a Voronoi diagram.
pub struct Regions {
    /// The weight of the path from that source, with the costs of its other vertices.
    pub distance: Map<Vertex, Weight>,
    /// The number of that source, or `u32::MAX`, and the last arc of the path.
    pub reached: Map<Vertex, (u32, Arc)>,
}

impl Regions {
    /// The regions of some sources, each of which grows only from vertices within its `reach`.
    pub fn new(
        graph: &Graph,
        sources: impl Iterator<Item = Vertex>,
        reach: impl Fn(usize) -> Weight,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let mut flood = Flood::new(graph, graph.grain())?;
        let mut reached = graph.per_vertex((u32::MAX, Arc::NONE))?;
        for (number, source) in (0..).zip(sources) {
            reached[source].0 = number;
            flood.start(source, 0)?;
        }
        let visit = |distance, Step { to, from, arc }| {
            // A correction must get to all that the first visit got to.
            let is_correction = reached[to].1 != Arc::NONE;
            if from != Vertex::NONE {
                reached[to] = (reached[from].0, arc);
            }
            Ok(is_correction || distance <= reach(reached[to].0 as usize))
        };
        flood.finish(graph, |link| graph.dearest(link), INFINITE, visit, budget)?;
        Ok(Self { distance: flood.distance, reached })
    }

    /// The number of the source of `vertex`, if it has one.
    #[inline(always)]
    pub fn source(&self, vertex: Vertex) -> Option<usize> {
        Some(self.reached[vertex].0).filter(|&source| source != u32::MAX).map(|at| at as usize)
    }

    /// The edges from `vertex` back to its source.
    pub fn path(&self, graph: &Graph, mut vertex: Vertex) -> impl Iterator<Item = Edge> {
        core::iter::from_fn(move || {
            let arc = Some(self.reached[vertex].1).filter(|&arc| arc != Arc::NONE)?;
            vertex = graph.tail(arc);
            Some(arc.edge())
        })
    }

    /// The path between the sources of the two ends of `edge`.
    pub fn bridge(&self, graph: &Graph, edge: Edge) -> impl Iterator<Item = Edge> {
        graph.ends(edge).into_iter().flat_map(|end| self.path(graph, end)).chain([edge])
    }

    /// The edges between two regions that are `wanted` by their sources and the length of their
    /// [bridge](Self::bridge), in order of that length.
    pub fn borders(
        &self,
        graph: &Graph,
        wanted: impl Fn([usize; 2], Weight) -> bool,
        budget: &mut Budget,
    ) -> Outcome<Vec<(Weight, Edge)>> {
        let mut borders = Vec::new();
        for vertex in graph.vertices() {
            let Some(own) = self.source(vertex) else { continue };
            for link in graph.links(vertex).iter().filter(|link| link.weight != INFINITE) {
                if let Some(other) = self.source(link.to).filter(|&other| other > own) {
                    let length = self.distance[vertex] + link.weight + self.distance[link.to];
                    if wanted([own, other], length) {
                        borders.try_push((length, link.arc.edge()))?;
                    }
                }
            }
            budget.spend(3 + 4 * graph.degree(vertex))?;
        }
        budget.sort_by_key(&mut borders, |&(length, _)| length)?;
        budget.spend(30 * borders.len())?;
        Ok(borders)
    }
}

/// Answers "what is the heaviest edge on the path between two vertices?" for a forest.
///
/// It is Kruskal's union-find without path compression: each merge remembers its weight, and
/// merging by size keeps every chain logarithmic.
pub struct Bottlenecks(Map<Vertex, Merge>);

#[derive(Clone, Copy)]
struct Merge {
    into: Vertex,
    size: u32,
    weight: Weight,
}

impl Merge {
    /// Of two merges of one weight, the smaller set's came first.
    #[inline]
    fn order(self) -> u128 {
        u128::from(self.weight) << 32 | u128::from(self.size)
    }
}

impl Bottlenecks {
    /// For a minimum spanning forest of `edges`, which come in order of weight.
    pub fn new(
        graph: &Graph,
        edges: impl Iterator<Item = (Weight, [Vertex; 2])>,
    ) -> Result<Self, OutOfMemory> {
        let mut merges =
            graph.per_vertex(Merge { into: Vertex::NONE, size: 1, weight: INFINITE })?;
        for (weight, ends) in edges {
            let [mut a, mut b] = ends.map(|mut end| {
                while merges[end].into != Vertex::NONE {
                    end = merges[end].into;
                }
                end
            });
            if merges[a].size > merges[b].size {
                (a, b) = (b, a);
            }
            if a != b {
                (merges[a].into, merges[a].weight) = (b, weight);
                merges[b].size += merges[a].size;
            }
        }
        Ok(Self(merges))
    }

    /// The heaviest weight between `a` and `b`; [`INFINITE`] if they are not connected.
    #[inline]
    pub fn between(&self, a: Vertex, b: Vertex) -> Weight {
        self.up_to(a, b, INFINITE)
    }

    /// The same if it is below `limit`, and else some weight from `limit` on.
    #[inline]
    pub fn up_to(&self, mut a: Vertex, mut b: Vertex, limit: Weight) -> Weight {
        let mut heaviest = 0;
        while a != b && heaviest < limit {
            let (up_a, up_b) = (self.0[a], self.0[b]);
            heaviest = up_a.weight.min(up_b.weight);
            (a, b) =
                select_unpredictable(up_a.order() < up_b.order(), (up_a.into, b), (a, up_b.into));
        }
        heaviest
    }
}

/// The weight of a minimum spanning tree on `count` points, at most 16, by Prim's algorithm.
pub fn spanning_weight(count: usize, distance: impl Fn(usize, usize) -> Weight) -> Weight {
    let (mut nearest, mut outside) = ([INFINITE; 16], (1u32 << count) - 2);
    let (mut last, mut total) = (0, 0u64);
    while outside != 0 {
        let points = crate::arch::bits::ones(outside);
        points.clone().for_each(|point| nearest[point] = nearest[point].min(distance(last, point)));
        last = points.min_by_key(|&point| nearest[point]).unwrap_or(0);
        (total, outside) = (total.saturating_add(nearest[last]), outside ^ 1 << last);
    }
    total
}
