//! Replaces the vertices of degree 3 and 4 that some minimum tree only passes through.

use crate::graph::Traits;
use crate::presolve::replacement::replace_vertices;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::State;
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::{REPLACEMENT_WORK, REPLACEMENTS_PER_REVIEW};
use crate::support::Outcome;

#[derive(Default)]
pub struct Replacement {
    has_seen: Option<u32>,
    turns: u32,
}

impl Technique for Replacement {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::test("replacement", |removed| &mut removed.replacement);
        const { &About { once_per_graph: true, ..About::new(HEADING, Role::Reduce, Traits::SYMMETRIC) } }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        Some(state.distance_pass(REPLACEMENT_WORK))
    }

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        // Distances may shrink far from a change, so now and then it looks at all vertices.
        self.has_seen.take_if(|_| self.turns.is_multiple_of(REPLACEMENTS_PER_REVIEW));
        self.turns += 1;
        let is_due = state.changed_since(&mut self.has_seen, &mut context.budget)?;
        state.edit_by_distances(context, |problem, distances, editor, budget| {
            replace_vertices(problem, distances, &|vertex| is_due[vertex], editor, budget)
        })
    }
}
