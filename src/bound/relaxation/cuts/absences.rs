//! Missing a target that is no terminal counts as one more arc into the cuts around it, which weighs its
//! surplus. Those arcs are numbered after the real ones, so the relaxation need not tell them apart.

use super::starts::has_starts;
use crate::graph::{Arc, Graph, Vertex, Weight};
use crate::support::Id;

/// The arc that stands for missing `vertex`, if a tree may and that costs anything.
#[inline]
pub fn absence(graph: &Graph, vertex: Vertex) -> Option<Arc> {
    (graph.surplus(vertex) > 0).then(|| Arc::at(2 * graph.edge_count() + vertex.index()))
}

/// All such arcs, with their weights.
pub fn absences(graph: &Graph) -> impl Iterator<Item = (Arc, Weight)> {
    graph
        .targets()
        .iter()
        .filter_map(|&target| Some((absence(graph, target)?, graph.surplus(target))))
}

/// The number of arcs, with those and the [starts](super::starts).
pub fn arc_count(graph: &Graph) -> usize {
    let has_any = graph.targets().len() > graph.terminals().len();
    2 * graph.edge_count()
        + graph.vertex_count() * (usize::from(has_any) + usize::from(has_starts(graph)))
}
