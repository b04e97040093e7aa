//! The relaxation on the graph as given, for callers who want its dual solutions and not a tree.

use super::tuning::SETTLED_RISE;
use crate::bound::{ByCuts, dual_ascent};
use crate::graph::{Graph, Vertex, Weight};
use crate::support::{Budget, Outcome};

/// Lets `look` at the relaxation at the start and after each series of rounds. It gives the [value](crate::bound::Dual::value) of a dual
/// solution. This ends when that has not risen in `patience` series, or has come near `ceiling`.
pub fn converge(
    graph: &Graph,
    root: Vertex,
    (patience, ceiling): (usize, Weight),
    budget: &mut Budget,
    mut look: impl FnMut(&mut ByCuts, &mut Budget) -> Outcome<f64>,
) -> Outcome {
    budget.scope(|budget| {
        budget.hold(ByCuts::ARC_BYTES * 2 * graph.edge_count())?;
        let ascent = dual_ascent(graph, root, true, budget)?;
        let mut relaxation = ByCuts::new(graph, &ascent, budget)?.for_all_trees();
        let (mut best, mut idle) = (look(&mut relaxation, budget)?, 0);
        while idle < patience && best < ceiling as f64 * (1.0 - SETTLED_RISE) {
            relaxation.advance(graph, budget)?;
            let value = budget.scope(|budget| look(&mut relaxation, budget))?;
            (best, idle) =
                if value > best * (1.0 + SETTLED_RISE) { (value, 0) } else { (best, idle + 1) };
        }
        Ok(())
    })
}
