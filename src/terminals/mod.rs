//! The DP over subsets of the terminals (Dreyfus and Wagner; Erickson, Monma and Veinott).
//!
//! A *label* is a cheapest tree that joins a set of terminals to one more vertex. The labels of a set
//! start where two labels of smaller sets share a vertex, and spread from there in Dijkstra's order.
//! Every tree has a vertex at which it falls into three parts with at most half of the terminals
//! each, so larger sets are never built (Iwata and Shigemura, "Separator-based pruned dynamic
//! programming for Steiner tree").
//!
//! Nearly all labels are pruned: by a [lower bound](future) on the rest of the tree, by a cheaper
//! [bypass](bypass), and because the rest would have to cross a [separator](separator). All drop only labels that are part of no
//! minimum tree below the bound to beat, so such a tree is found whole.
//!
//! A label goes by the [lengths](Graph::length) of its arcs, but counts nothing for its last vertex, so
//! that two labels add up. In a directed graph it leads away from that vertex, unless its set has the
//! root: then it leads there. Bypasses and separators need a symmetric graph.

mod agenda;
mod bypass;
mod endings;
mod future;
mod goals;
mod index;
mod labeller;
mod labels;
pub mod lanes;
mod pair;
mod separator;
mod set;
mod spread;
mod subsets;
#[cfg(test)]
mod tests;

use crate::bound::Dual;
use crate::graph::{Graph, Traits, Tree, Weight};
use crate::support::{Budget, Outcome, Stop};
use pair::Pair;
use subsets::Subsets;

/// The most terminals.
pub const MAX_TERMINALS: usize = 256;

/// A run of the DP, which can be paused between two sets. It keeps its memory for the next run.
#[derive(Default)]
pub struct SubsetDp {
    terminals: usize,
    /// The form for two terminals, for one word of them, and for more.
    pair: Pair,
    word: Subsets<1>,
    words: Subsets<4>,
}

impl SubsetDp {
    /// Starts again on any graph that connects its terminals. A `dual` prunes far more, but takes a
    /// pass over the graph. It must have its cuts. `spares` is how many trees to keep beside the best,
    /// and what they must weigh less than.
    pub fn restart(
        &mut self,
        graph: &Graph,
        dual: Option<&Dual>,
        spares: (usize, Weight),
        budget: &mut Budget,
    ) -> Outcome {
        // The form for two terminals needs a plain graph.
        self.terminals = graph.terminals().len().max(3 * usize::from(!graph.is(Traits::PLAIN)));
        budget.scope(|budget| match self.terminals {
            ..=2 => Ok(self.pair.restart(graph, spares)?),
            3..=64 => self.word.restart(graph, dual, spares, budget),
            65..=MAX_TERMINALS => self.words.restart(graph, dual, spares, budget),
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
        match self.terminals {
            ..=2 => self.pair.run(graph, below, budget).map(|()| true),
            3..=64 => self.word.advance(graph, below, work, budget),
            _ => self.words.advance(graph, below, work, budget),
        }
    }

    /// A guess at the work to the end, from how the number of sets has grown.
    pub fn work_left(&self) -> u64 {
        match self.terminals {
            ..=2 => 0,
            3..=64 => self.word.work_left(),
            _ => self.words.work_left(),
        }
    }

    /// Gives the tree of this `rank` by weight among those kept, if there is one. It may need
    /// trimming. At the end the first is a minimum tree, if one is below every bound given.
    pub fn tree(&mut self, graph: &Graph, rank: usize, tree: &mut Tree) -> Outcome<bool> {
        Ok(match self.terminals {
            ..=2 => self.pair.tree(graph, rank, tree)?,
            3..=64 => self.word.tree(graph, rank, tree)?,
            _ => self.words.tree(graph, rank, tree)?,
        })
    }

    /// The number of labels stored, and the size of the allocations that can outgrow the graph.
    pub fn size(&self) -> (usize, usize) {
        match self.terminals {
            ..=2 => (self.pair.len(), 0),
            3..=64 => self.word.size(),
            _ => self.words.size(),
        }
    }
}

/// The work and the bytes that it needs if nothing is pruned, with so many `further` terminals.
pub fn estimate(graph: &Graph, further: usize) -> (u64, u64) {
    let others = (graph.terminals().len() + further).saturating_sub(1) as f64;
    let (subsets, splits) = (libm::exp2(others), libm::pow(3.0, others) / 2.0);
    let vertices = graph.vertex_count() as f64;
    (
        (splits * vertices + 30.0 * subsets * graph.size() as f64) as u64,
        (16.0 * subsets * vertices) as u64,
    )
}
