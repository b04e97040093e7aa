//! Runs the DP on the cheap subtrees of the decomposition, and keeps only what it needs of them.

use crate::decomposition::Elimination;
use crate::presolve::separator::solve_behind_separators;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::{SEPARATOR, SEPARATOR_WORK};
use crate::support::Outcome;

#[derive(Default)]
pub struct Separators {
    /// The revision of the graph that it last tested.
    tested: Option<u32>,
}

impl Technique for Separators {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::test("separators", |removed| &mut removed.separator);
        const { &About { scope: Scope::Part, ..About::new(HEADING, Role::Reduce) } }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        state.problem().rank.as_ref()?;
        (self.tested != Some(state.revision())).then(|| state.pass(SEPARATOR_WORK))
    }

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        self.tested = Some(state.revision());
        state.edit(context, |state, editor, Context { engine, budget, .. }| {
            let (graph, Some(rank)) = (state.graph(), &state.problem().rank) else { return Ok(()) };
            // The order of an earlier graph will do, since only its narrow parts count.
            match budget.attempt(u64::MAX, |budget| Elimination::by_rank(graph, rank, budget))? {
                Some(bags) => {
                    solve_behind_separators(graph, &bags, SEPARATOR, engine, editor, budget)
                }
                None => Ok(()),
            }
        })
    }
}
