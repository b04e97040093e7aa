//! Deletes the vertices that another one can stand in for.

use crate::presolve::domination::delete_dominated;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::State;
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::DOMINATION_WORK;
use crate::support::Outcome;

#[derive(Default)]
pub struct Domination {
    /// The revision of the graph that it last tested.
    tested: Option<u32>,
}

impl Technique for Domination {
    fn about(&self) -> &'static About {
        const { &About::new(Heading::test("domination", |removed| &mut removed.distance), Role::Reduce) }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        (self.tested != Some(state.revision())).then(|| state.pass(DOMINATION_WORK))
    }

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        self.tested = Some(state.revision());
        state.edit(context, |state, editor, context| {
            delete_dominated(state.graph(), editor, &mut context.budget)
        })
    }
}
