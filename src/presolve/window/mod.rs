//! The DP as a reduction, in windows with a small boundary.
//!
//! Run on a window, the DP leaves one best forest for each way in which the rest of a tree can meet
//! the boundary. Some minimum tree has one of these forests as its part, in all windows at once. Most
//! of them are then [ruled out](forests), and what the others [agree on](verdict) holds for that tree.

mod forests;
mod verdict;

use super::Editor;
use crate::bound::Vicinity;
use crate::decomposition::{Cutout, Elimination, MAX_BAG};
use crate::dp::{Engine, Guide};
use crate::graph::{Edge, INFINITE, Tree, Vertex};
use crate::program::compile_part;
use crate::support::{Budget, Id, Lists, Outcome, TryVec, collect, filled};
use alloc::vec::Vec;
use forests::Forests;
use verdict::Verdict;

/// For each window of a cutout: the forests of which some minimum tree has one.
pub type Survivors = Vec<Lists<Edge>>;

/// Finds them. No window may have all terminals inside, or more than 16 vertices on its boundary. The DP
/// prunes its tables from `least_rows` on.
pub fn survivors(
    cutout: &Cutout,
    (distances, least_rows): (&Vicinity, usize),
    engine: &mut Engine,
    budget: &mut Budget,
) -> Outcome<Survivors> {
    let copy = &cutout.graph;
    let mut is_inside = filled(copy.vertex_count(), false)?;
    cutout.windows.iter().for_each(|window| is_inside[window.inside.clone()].fill(true));
    let elimination = Elimination::new(copy, collect(copy.vertices())?, MAX_BAG, budget)?;
    let program = compile_part(copy, &elimination, |at| is_inside[at], budget)?;
    let apart = |a: Vertex, b: Vertex| distances.apart(cutout.vertices[a], cutout.vertices[b]);
    let guide = Guide { distances: Some(&apart), dual: None, least_rows };
    engine.run_guided(&program, copy, INFINITE, Some(guide), &mut Tree::default(), budget)?;

    let (mut forests, mut survivors) = (Forests::default(), Vec::new());
    for (table, window) in cutout.windows.iter().enumerate() {
        forests.open(window);
        engine.for_each_forest(table, budget, |edges| forests.add(copy, edges))?;
        let first = window.boundary.start;
        forests.sift(copy, |a, b| apart(Vertex::at(first + a), Vertex::at(first + b)), budget)?;
        let mut kept = Lists::default();
        forests.kept().try_for_each(|edges| kept.push(edges.iter().copied()))?;
        survivors.try_push(kept)?;
    }
    Ok(survivors)
}

/// Edits the graph that `cutout` was copied from, by what the `survivors` agree on.
pub fn reduce(
    cutout: &Cutout,
    survivors: &Survivors,
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    let (mut verdict, mut windows) =
        (Verdict::new(&cutout.graph)?, cutout.windows.iter().zip(survivors));
    windows
        .try_for_each(|(window, kept)| verdict.apply(cutout, window, kept.iter(), editor, budget))
}
