//! Splits the graph at its cut vertices, and solves every block but the largest on its own.

use crate::graph::INFINITE;
use crate::presolve::blocks::Blocks;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::{BLOCK_WORK, SPLITTING_WORK};
use crate::support::Outcome;

#[derive(Default)]
pub struct Splitting {
    /// The revision of the graph that it last split, with every block solved.
    split: Option<u32>,
}

impl Technique for Splitting {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::test("blocks", |removed| &mut removed.separator);
        const { &About { scope: Scope::Root, ..About::new(HEADING, Role::Reduce) } }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        (self.split != Some(state.revision())).then(|| state.pass(SPLITTING_WORK))
    }

    fn turn(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome {
        let (revision, mut is_complete) = (state.revision(), true);
        let per_edge = (allowance / state.graph().edge_count() as u64).max(BLOCK_WORK);
        state.edit(context, |state, editor, context| {
            Blocks::new(state.graph(), &mut context.budget)?.split(state.graph(), editor, |block| {
                let allowance = per_edge.saturating_mul(block.edge_count() as u64);
                let (tree, has_ended) = state.solve_part(block, INFINITE, allowance, context)?;
                is_complete &= has_ended;
                Ok(tree.filter(|_| has_ended))
            })
        })?;
        self.split = is_complete.then_some(revision);
        Ok(())
    }
}
