//! One pass of local search over the newest heuristic tree. A tree that gains gets another.

use crate::bound::{Reach, exchange, insert_vertices};
use crate::graph::Traits;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::State;
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::{
    DUALS_BEFORE_LOCAL_SEARCH, LOCAL_SEARCH_GAIN, LOCAL_SEARCH_WORK, OPENING_REACH,
};
use crate::support::Outcome;

#[derive(Default)]
pub struct LocalSearch;

impl Technique for LocalSearch {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::new("local_search", |seconds| &mut seconds.bounds);
        const {
            &About {
                follows_up: true,
                takes_any_graph: true,
                ..About::new(HEADING, Role::Tree, Traits::SYMMETRIC)
            }
        }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let findings = state.findings();
        let is_due = state.graph().is(Traits::TERMINAL_LEAVES)
            || state.is_simple() && findings.duals() >= DUALS_BEFORE_LOCAL_SEARCH;
        findings.draft.as_ref().filter(|_| is_due).map(|_| state.pass(LOCAL_SEARCH_WORK))
    }

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        let (is_thorough, below, budget) =
            (!state.is_opening(), state.below(), &mut context.budget);
        let (graph, findings) = state.findings_mut();
        let Some(mut tree) = findings.draft.take() else { return Ok(()) };
        let before = tree.weight;
        if is_thorough {
            insert_vertices(graph, &mut tree, budget)?;
        }
        exchange(
            graph,
            &mut tree,
            if is_thorough { Reach::Far } else { Reach::Near(OPENING_REACH) },
            budget,
        )?;
        // Another pass gains about half as much, which must be enough to matter.
        let (gain, excess) = (before - tree.weight, tree.weight.saturating_sub(below));
        let is_worthwhile = gain as f64 > LOCAL_SEARCH_GAIN * state.gap() as f64 && gain > excess;
        state.propose(tree, budget)?;
        if is_thorough && is_worthwhile { Ok(()) } else { state.findings_mut().1.pool_draft() }
    }
}
