//! The solution checker. It reads only the instance as given, and shares no logic with the solver.

use super::{Instance, Vertex};
use crate::error::{Error, TreeFault};
use crate::support::UnionFind;

/// Like [`tree`], for the solver's own result, in which a fault is a defect.
pub fn result(
    instance: &Instance,
    roots: &[Vertex],
    terminals: &[Vertex],
    edges: &[u32],
    sets: &mut UnionFind<Vertex>,
) -> Result<(), Error> {
    match tree(instance, roots, terminals.iter().copied(), edges, sets) {
        Err(Error::BadTree(_)) => Err(Error::Internal("the result is not a Steiner tree")),
        other => other,
    }
}

/// Checks that `edges` are acyclic and reach all `terminals`, and that they are connected if all
/// `roots` count as one vertex. `sets` is scratch space.
pub fn tree(
    instance: &Instance,
    roots: &[Vertex],
    terminals: impl Iterator<Item = Vertex> + Clone,
    edges: &[u32],
    sets: &mut UnionFind<Vertex>,
) -> Result<(), Error> {
    let mut terminals = roots.iter().copied().chain(terminals);
    let ends = edges.iter().filter_map(|&edge| instance.edges().get(edge as usize));
    let ends = ends.flat_map(|&(u, v)| [Vertex(u), Vertex(v)]);
    sets.reset_some(instance.vertex_count(), ends.chain(terminals.clone()))?;
    for &edge in edges {
        instance.require_edge(edge)?;
        let (u, v) = instance.edges()[edge as usize];
        if !sets.union(Vertex(u), Vertex(v)) {
            return Err(Error::BadTree(TreeFault::Cycle { edge }));
        }
    }
    roots.windows(2).for_each(|pair| _ = sets.union(pair[0], pair[1]));
    let end_of = |edge: u32| Vertex(instance.edges()[edge as usize].0);
    let Some(from) = terminals.next().or(edges.first().map(|&edge| end_of(edge))) else {
        return Ok(());
    };
    let tree = sets.find(from);
    if let Some(Vertex(terminal)) = terminals.find(|&terminal| sets.find(terminal) != tree) {
        return Err(Error::BadTree(TreeFault::MissesTerminal { terminal, from: from.0 }));
    }
    match edges.iter().find(|&&edge| sets.find(end_of(edge)) != tree) {
        Some(&edge) => Err(Error::BadTree(TreeFault::Detached { edge })),
        None => Ok(()),
    }
}
