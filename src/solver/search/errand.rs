//! Turns whose long middle part needs only a graph, and so can run while other techniques have their turns.
//!
//! Such an *errand* takes a copy of the problem along. The others go on for about as much work, and may edit
//! the graph. Only then does the errand report. One thread does the same, one after the other, so the tree
//! does not depend on the number of threads.
//!
//! An errand must lose nothing by reporting late. The relaxation would: the reductions wait for its bound, and
//! without it they do a tenth more work.

use super::state::State;
use crate::graph::Graph;
use crate::presolve::Problem;
use crate::solver::context::Context;
use crate::support::{Budget, Outcome};

/// A turn on a simple graph, in three parts.
pub trait Errand: Send {
    /// Takes what it needs from the state. Returns the work that it expects to run for.
    fn set_out(&mut self, state: &mut State, allowance: u64, context: &mut Context)
    -> Outcome<u64>;

    /// Works on the graph on which it has set out.
    fn run(&mut self, graph: &Graph, budget: &mut Budget) -> Outcome;

    /// Gives the state what has come of the run, even if that was stopped. If the graph has been edited
    /// meanwhile, the run was on the `earlier` problem.
    fn report(
        &mut self,
        earlier: Option<&Problem>,
        state: &mut State,
        context: &mut Context,
    ) -> Outcome;

    /// Runs and reports, with nothing in between.
    fn finish(&mut self, state: &mut State, context: &mut Context) -> Outcome {
        let outcome = self.run(state.graph(), &mut context.budget);
        let reported = self.report(None, state, context);
        outcome.and(reported)
    }

    /// The whole turn.
    fn in_one_go(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome {
        self.set_out(state, allowance, context)?;
        self.finish(state, context)
    }
}
