//! Upper bounds on the bottleneck Steiner distance (Duin and Volgenant; Polzin and Vahdati Daneshmand).
//!
//! Cut a walk between two vertices at every terminal, and take its longest piece. The least such
//! value over all walks is their Steiner distance. However a tree on all terminals is cut in two
//! between these vertices, one piece of the walk reconnects it, so for no more than that distance.
//!
//! The walks considered here go to a near terminal, along a spanning tree of the terminals, and on
//! to the other vertex. They pay the costs of their vertices, and count on no prize.

use crate::graph::paths::Bottlenecks;
use crate::graph::{Graph, INFINITE, Vertex, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::queue::Queue;
use crate::support::{Budget, Map, Outcome, TryVec};
use alloc::vec::Vec;

/// The near terminals that each vertex knows.
const NEAR: usize = 3;

/// The links of a vertex among which an edge is looked for.
const LIGHT_EDGES: usize = 8;

/// A terminal, and the length of a path to it.
#[derive(Clone, Copy)]
pub struct Near {
    pub terminal: Vertex,
    pub distance: Weight,
}

impl Near {
    const NONE: Self = Self { terminal: Vertex::NONE, distance: INFINITE };
}

/// The nearest terminals of each vertex, and the bottlenecks between terminals.
pub struct SteinerDistances {
    near: Map<Vertex, [Near; NEAR]>,
    bottlenecks: Bottlenecks,
    /// The longest edge of the terminals' spanning tree. No minimum tree has a longer edge. It is
    /// [`INFINITE`] if missing a vertex costs, as a part without a terminal could not just be dropped then.
    pub longest: Weight,
    /// Whether they were computed for this very graph. If not, they are still upper bounds, but
    /// [`Self::near`] must not be used.
    pub is_fresh: bool,
}

impl SteinerDistances {
    /// Computes them for a connected graph, or one without terminals.
    pub fn new(graph: &Graph, budget: &mut Budget) -> Outcome<Self> {
        let near = nearest_terminals(graph, budget)?;
        // The edges between Voronoi regions hold a minimum spanning tree of the terminals (Mehlhorn).
        let mut crossing = Vec::new();
        for edge in graph.edges() {
            budget.during_pass(edge.0 as usize)?;
            let [a, b] = graph.ends(edge).map(|end| near[end][0]);
            if a.terminal != b.terminal {
                let length = a.distance + graph.weight(edge) + b.distance;
                crossing.try_push((length, [a.terminal, b.terminal]))?;
            }
        }
        budget.sort_by_key(&mut crossing, |&(length, _)| length)?;
        budget.spend(5 * graph.edge_count() + 40 * crossing.len())?;
        let bottlenecks = Bottlenecks::new(graph, crossing.into_iter())?;
        budget.after_pass(graph.size())?;
        let longest =
            graph.terminals().windows(2).map(|pair| bottlenecks.between(pair[0], pair[1])).max();
        let longest = if graph.base_weight() > 0 { INFINITE } else { longest.unwrap_or(0) };
        budget.after_pass(graph.size())?;
        Ok(Self { near, bottlenecks, longest, is_fresh: true })
    }

    /// Whether the tests that go by them lengthen none. Where vertices weigh something if they are missed,
    /// a walk through them may stand in for an edge, but these distances would not know.
    pub fn survive_their_tests(graph: &Graph) -> bool {
        graph.base_weight() == 0
    }

    /// The same for an edited `graph`, in which no Steiner distance has grown. `vertices` says what
    /// each old vertex has become part of.
    pub fn moved(self, graph: &Graph, vertices: &Map<Vertex, Vertex>) -> Result<Self, OutOfMemory> {
        let mut near = graph.per_vertex([Near::NONE; NEAR])?;
        for (old, &new) in
            self.near.iter().zip(vertices.iter()).filter(|(_, new)| **new != Vertex::NONE)
        {
            if old[0].distance < near[new][0].distance {
                near[new] = *old;
            }
        }
        Ok(Self { near, is_fresh: false, ..self })
    }

    /// The nearest terminals, nearest first, by paths that pass no other terminal. Missing ones are
    /// at an [`INFINITE`] distance.
    #[inline]
    pub fn near(&self, vertex: Vertex) -> &[Near; NEAR] {
        debug_assert!(self.is_fresh);
        &self.near[vertex]
    }

    /// A bound on the Steiner distance, which also knows of a light edge between the two.
    #[inline]
    pub fn apart(&self, graph: &Graph, u: Vertex, v: Vertex) -> Weight {
        let edge = graph.links(u).iter().take(LIGHT_EDGES).find(|link| link.to == v);
        self.between(u, v, edge.map_or(INFINITE, |link| link.weight).min(self.longest))
    }

    /// A bound on the Steiner distance, or `limit` if none below that is known.
    #[inline]
    pub fn between(&self, u: Vertex, v: Vertex, mut limit: Weight) -> Weight {
        for a in &self.near[u] {
            for b in &self.near[v] {
                let ends = a.distance.max(b.distance);
                if ends >= limit {
                    break;
                }
                limit = limit.min(ends.max(self.bottlenecks.up_to(a.terminal, b.terminal, limit)));
            }
        }
        limit
    }
}

/// One multi-source search per rank. Each offers a vertex the best terminal that it does not have yet.
fn nearest_terminals(graph: &Graph, budget: &mut Budget) -> Outcome<Map<Vertex, [Near; NEAR]>> {
    let mut near = graph.per_vertex([Near::NONE; NEAR])?;
    graph
        .terminals()
        .iter()
        .for_each(|&terminal| near[terminal][0] = Near { terminal, distance: 0 });
    budget.after_pass(graph.size())?;
    let (mut queue, mut wave, grain) = (Queue::default(), Vec::new(), graph.grain());
    for rank in 0..NEAR {
        queue.reset(grain);
        let offer = |near: &mut [Near; NEAR], from: Near, weight: Weight| {
            let distance = from.distance + weight;
            // Only a terminal is at the distance 0, and no path goes on through one.
            let better = distance < near[rank].distance
                && near[0].distance != 0
                && near[..rank].iter().all(|known| known.terminal != from.terminal);
            if better {
                near[rank] = Near { distance, ..from };
            }
            better
        };
        budget.after_pass(graph.size())?;
        for vertex in graph.vertices().filter(|&vertex| !graph.is_terminal(vertex)) {
            for link in graph.links(vertex) {
                if link.weight >= near[vertex][rank].distance {
                    break;
                }
                for known in 0..rank.max(usize::from(graph.is_terminal(link.to))) {
                    let from = near[link.to][known];
                    offer(&mut near[vertex], from, link.weight + graph.cost(vertex));
                }
            }
            if near[vertex][rank].distance != INFINITE {
                queue.push(near[vertex][rank].distance, vertex)?;
            }
            budget.spend(30)?;
        }
        while queue.floor() < INFINITE {
            queue.pop_wave(&mut wave)?;
            for &(distance, vertex) in &wave {
                let from = near[vertex][rank];
                if distance != from.distance {
                    continue;
                }
                for link in graph.links(vertex) {
                    let length = link.weight + graph.cost(link.to);
                    if offer(&mut near[link.to], from, length) {
                        queue.push(distance + length, link.to)?;
                    }
                }
                budget.spend(25 + 3 * graph.degree(vertex))?;
            }
        }
    }
    Ok(near)
}
