//! A sign that a graph is narrow, which costs next to nothing on one that is not.

use super::MAX_BAG;
use crate::graph::Graph;
use crate::support::memory::filled;
use crate::support::{Budget, Outcome, TryVec};
use alloc::vec::Vec;

/// Whether a breadth-first search from a target never has more vertices waiting than a bag can hold.
/// Those that wait separate the rest from what is done, so the search gives a path decomposition.
pub fn is_thin(graph: &Graph, budget: &mut Budget) -> Outcome<bool> {
    let (mut is_seen, mut waiting) = (filled(graph.vertex_count(), false)?, Vec::new());
    if let Some(&start) = graph.targets().first() {
        is_seen[start.0 as usize] = true;
        waiting.try_push(start)?;
    }
    while (1..MAX_BAG).contains(&waiting.len()) {
        let links = graph.links(waiting.remove(0));
        budget.spend(1 + links.len())?;
        for link in links {
            if !core::mem::replace(&mut is_seen[link.to.0 as usize], true) {
                waiting.try_push(link.to)?;
            }
        }
    }
    Ok(waiting.is_empty())
}
