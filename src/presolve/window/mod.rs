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
use crate::graph::{INFINITE, Tree, Vertex};
use crate::program::compile_part;
use crate::support::{Budget, Id, Outcome, collect, filled};
use forests::Forests;
use verdict::Verdict;

/// Reduces a graph in the windows of its `cutout`. None may have all terminals inside, or more than
/// 16 vertices on its boundary. The DP prunes its tables from `least_rows` on.
pub fn reduce_windows(
    cutout: &Cutout,
    (distances, least_rows): (&Vicinity, usize),
    engine: &mut Engine,
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    let copy = &cutout.graph;
    let mut is_inside = filled(copy.vertex_count(), false)?;
    cutout.windows.iter().for_each(|window| is_inside[window.inside.clone()].fill(true));
    let elimination = Elimination::new(copy, collect(copy.vertices())?, MAX_BAG, budget)?;
    let program = compile_part(copy, &elimination, |at| is_inside[at], budget)?;
    let apart = |a: Vertex, b: Vertex| distances.apart(cutout.vertices[a], cutout.vertices[b]);
    let guide = Guide { distances: Some(&apart), dual: None, least_rows };
    engine.run_guided(&program, copy, INFINITE, Some(guide), &mut Tree::default(), budget)?;

    let (mut forests, mut verdict) = (Forests::default(), Verdict::new(copy)?);
    for (table, window) in cutout.windows.iter().enumerate() {
        forests.open(window);
        engine.for_each_forest(table, budget, |edges| forests.add(copy, edges))?;
        let first = window.boundary.start;
        forests.sift(copy, |a, b| apart(Vertex::at(first + a), Vertex::at(first + b)), budget)?;
        verdict.apply(cutout, window, forests.kept(), editor, budget)?;
    }
    Ok(())
}
