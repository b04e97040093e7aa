//! The DP over subsets of the terminals (Dreyfus and Wagner; Erickson, Monma and Veinott).
//!
//! A *label* is a cheapest tree that joins a set of terminals to one more vertex. The labels of a set
//! start where two labels of smaller sets share a vertex, and spread from there in Dijkstra's order.
//! Every tree has a vertex at which it falls into three parts with at most half of the terminals
//! each, so larger sets are never built (Iwata and Shigemura, "Separator-based pruned dynamic
//! programming for Steiner tree").
//!
//! Nearly all labels are pruned: by a [lower bound](future) on the rest of the tree, and because the
//! rest would have to cross a [separator](separator). Both drop only labels that are part of no
//! minimum tree below the bound to beat, so such a tree is found whole.

mod future;
mod index;
mod labels;
mod separator;
mod set;
mod spread;
mod subsets;
#[cfg(test)]
mod tests;

use crate::bound::Dual;
use crate::graph::{Graph, Tree, Weight};
use crate::support::{Budget, Outcome, Stop};
use subsets::Subsets;

/// The most terminals.
pub const MAX_TERMINALS: usize = 256;

/// A run of the DP, which can be paused between two sets.
pub struct Run(Width);

#[allow(clippy::large_enum_variant, reason = "both variants are large, and there is one value")]
enum Width {
    Word(Subsets<1>),
    Words(Subsets<4>),
}

/// Calls the same method on either width.
macro_rules! either {
    ($run:expr, $search:ident => $call:expr) => {
        match $run {
            Width::Word($search) => $call,
            Width::Words($search) => $call,
        }
    };
}

impl Run {
    /// Starts on a connected graph with positive weights and sorted links. `dual` must have its cuts.
    pub fn new(graph: &Graph, dual: &Dual, budget: &mut Budget) -> Outcome<Self> {
        budget.scope(|budget| match graph.terminals().len() {
            ..=64 => Ok(Self(Width::Word(Subsets::new(graph, dual, budget)?))),
            65..=MAX_TERMINALS => Ok(Self(Width::Words(Subsets::new(graph, dual, budget)?))),
            _ => Err(Stop::Width),
        })
    }

    /// Goes on for about `work` on the same graph, looking for trees below `below`. True at the end.
    pub fn advance(
        &mut self,
        graph: &Graph,
        below: Weight,
        work: u64,
        budget: &mut Budget,
    ) -> Outcome<bool> {
        either!(&mut self.0, search => search.advance(graph, below, work, budget))
    }

    /// A guess at the work to the end, from how the number of sets has grown.
    pub fn work_left(&self) -> u64 {
        either!(&self.0, search => search.work_left())
    }

    /// The best tree so far. At the end it is a minimum tree, if one is below every bound given.
    pub fn best(&self) -> Outcome<Option<Tree>> {
        either!(&self.0, search => search.best())
    }

    /// The number of labels stored, and the size of the allocations.
    pub fn size(&self) -> (usize, usize) {
        either!(&self.0, search => search.size())
    }
}

/// The work and the bytes that it needs if nothing is pruned.
pub fn estimate(graph: &Graph) -> (u64, u64) {
    let others = graph.terminals().len().saturating_sub(1) as f64;
    let (subsets, splits) = (libm::exp2(others), libm::pow(3.0, others) / 2.0);
    let vertices = graph.vertex_count() as f64;
    (
        (splits * vertices + 30.0 * subsets * graph.size() as f64) as u64,
        (16.0 * subsets * vertices) as u64,
    )
}
