//! The nearest-vertex and short-link tests (Duin and Volgenant).
//!
//! Take a cut around a terminal, and a path from it to a terminal outside that crosses the cut once.
//! If every other edge of the cut is at least as long as that path, some minimum tree has the path's
//! crossing edge: any tree can trade its own crossing edge between the two terminals for the path.
//! The cut is the terminal alone, or its Voronoi region. With gains, the path pays for its vertices.
//!
//! A contraction spoils the cuts that it crosses, so each region takes part in one at most.

use super::{Editor, Problem};
use crate::bound::SteinerDistances;
use crate::graph::{Edge, INFINITE, Weight};
use crate::support::{Budget, Outcome};

/// Contracts the edges that pass either test.
pub fn contract_links(
    Problem { graph, .. }: &Problem,
    distances: &SteinerDistances,
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    let homes = |edge| graph.ends(edge).map(|end| distances.near(end)[0]);
    // Per terminal: the lightest edge out of its region, and the weight of the next.
    let mut exits = graph.per_vertex((Edge::NONE, INFINITE, INFINITE))?;
    for edge in graph.edges() {
        budget.during_pass(edge.0 as usize)?;
        let [a, b] = homes(edge);
        for home in [a, b].into_iter().filter(|_| a.terminal != b.terminal) {
            let ((lightest, first, second), weight) = (exits[home.terminal], graph.weight(edge));
            exits[home.terminal] = if weight < first {
                (edge, weight, first)
            } else {
                (lightest, first, second.min(weight))
            };
        }
    }
    budget.spend(10 * graph.size())?;
    let mut spoilt = graph.per_vertex(false)?;
    for (at, &terminal) in graph.terminals().iter().enumerate() {
        budget.during_pass(at)?;
        let nearest_vertex = || {
            let [first, second, ..] = graph.links(terminal) else { return None };
            let onward = distances.near(first.to).iter().find(|near| near.terminal != terminal)?;
            (first.weight + onward.distance <= second.weight).then_some(first.arc.edge())
        };
        let short_link = || {
            let (edge, weight, second) =
                Some(exits[terminal]).filter(|exit| exit.0 != Edge::NONE)?;
            (weight + homes(edge).iter().map(|home| home.distance).sum::<Weight>() <= second)
                .then_some(edge)
        };
        if let Some(edge) = nearest_vertex().or_else(short_link)
            && !spoilt[terminal]
        {
            homes(edge).iter().for_each(|home| spoilt[home.terminal] = true);
            editor.contract(edge)?;
        }
    }
    Ok(())
}
