//! The labels that survived, with the way back to their edges.

use crate::graph::{Edge, Tree, Vertex, Weight};
use crate::support::TryVec;
use crate::support::memory::OutOfMemory;
use alloc::vec::Vec;

/// How a label's tree came about. Other labels are named by their place in the store.
#[derive(Clone, Copy, Default)]
pub enum Origin {
    /// It is a single terminal.
    #[default]
    Terminal,
    /// Two labels at the same vertex.
    Merge(u32, u32),
    /// A label of the same set, and one more edge.
    Step(u32, Edge),
}

/// A tree that joins a set of terminals to `vertex`.
#[derive(Clone, Copy)]
pub struct Label {
    pub cost: Weight,
    pub vertex: Vertex,
    pub origin: Origin,
}

/// Two or three labels at one vertex that have all terminals between them.
pub type Parts = [Option<u32>; 3];

/// Lists the edges of the labels' trees. `pending` is scratch space.
pub fn trace(
    store: &[Label],
    parts: Parts,
    pending: &mut Vec<u32>,
    tree: &mut Tree,
) -> Result<(), OutOfMemory> {
    tree.edges.clear();
    pending.clear();
    pending.try_extend(parts.into_iter().flatten())?;
    while let Some(label) = pending.pop() {
        match store[label as usize].origin {
            Origin::Terminal => {}
            Origin::Merge(a, b) => pending.try_extend([a, b])?,
            Origin::Step(before, edge) => {
                tree.edges.try_push(edge)?;
                pending.try_push(before)?;
            }
        }
    }
    Ok(())
}
