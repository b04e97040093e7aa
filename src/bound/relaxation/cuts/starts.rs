//! Without a terminal, a tree is directed from the first of its targets in one fixed [order](rank).
//! Starting there counts as one more arc into the cuts that hold that target, and whose owner is not before it.
//! Those arcs are numbered after the [absences](super::absences).
//!
//! Each weighs the same large *fee*, less the rebate that a root does not get. One more cut, of all starts,
//! then takes the fee back, but for the highest [load](crate::bound::dual).

use crate::graph::{Arc, Gain, Graph, Vertex, Weight};
use crate::support::Id;
use core::cmp::Reverse;

/// Whether a tree has no fixed root.
#[inline]
pub fn has_starts(graph: &Graph) -> bool {
    graph.terminals().is_empty()
}

/// The arc that stands for starting at `vertex`, if a tree may.
#[inline]
pub fn start(graph: &Graph, vertex: Vertex) -> Option<Arc> {
    let first = 2 * graph.edge_count() + graph.vertex_count();
    (has_starts(graph) && graph.surplus(vertex) > 0).then(|| Arc::at(first + vertex.index()))
}

/// All such arcs, with their weights.
pub fn starts(graph: &Graph) -> impl Iterator<Item = (Arc, Weight)> + Clone {
    let weight = |target| graph.base_weight() - graph.rebate(target) as Weight;
    graph.targets().iter().filter_map(move |&target| Some((start(graph, target)?, weight(target))))
}

/// The target with the highest gain comes first, as it is the likeliest to be in the tree.
#[inline]
pub fn rank(graph: &Graph, target: Vertex) -> (Reverse<Gain>, Vertex) {
    (Reverse(graph.gain(target)), target)
}
