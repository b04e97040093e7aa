//! The search without its methods, for a caller who wants the reduced graph.
//!
//! In a solve, the tests by bounds may remove the best known tree. Here that has to stay in the graph, so the
//! incumbent [keeps ties](Incumbent::keeps_ties): trees of its weight are still of interest.

use super::state::{Reduction, Scope, Settings, State};
use super::technique::{About, Role, Technique};
use super::techniques::Techniques;
use super::{Workspace, run, search};
use crate::graph::Graph;
use crate::solver::context::Context;
use crate::solver::footprint::search_bytes;
use crate::solver::incumbent::Incumbent;
use crate::solver::options::Method;
use crate::solver::tuning::LONGEST_PRESOLVE;
use crate::support::{Budget, Outcome, Stop};

/// Takes the place of a technique that must not run.
struct Absent(&'static About);

impl Technique for Absent {
    fn about(&self) -> &'static About {
        self.0
    }

    fn turn(&mut self, _: &mut State, _: u64, _: &mut Context) -> Outcome {
        Ok(())
    }
}

/// Runs the helpers until they stall, or until a limit. Only lack of memory is a failure.
pub fn presolve(graph: &Graph, best: Incumbent, context: &mut Context) -> Outcome<Reduction> {
    let settings =
        Settings { scope: Scope::Root, depth: 0, method: Method::Auto, presolve: true, search };
    let mut workspace = Workspace::default();
    let mut state = State::at_root(graph, &mut workspace, best, settings);

    let mut techniques = Techniques::default();
    let mut all = techniques.all();
    let mut absent = all.each_ref().map(|technique| Absent(technique.about()));
    for (technique, absent) in all.iter_mut().zip(&mut absent) {
        if matches!(absent.0.role, Role::Method(_) | Role::Plan) {
            *technique = absent;
        }
    }
    let outcome = context.attempt(state.pass(LONGEST_PRESOLVE), |context| {
        context.budget.hold(search_bytes(graph, true))?;
        run(&mut state, all, None, context)
    });
    if outcome == Err(Stop::OutOfMemory) {
        return Err(Stop::OutOfMemory);
    }

    // A stop may have come before the first edit, or in the conclusions from the last.
    context.budget = Budget::unlimited();
    if !state.is_simple() {
        state.edit(context, |_, _, _| Ok(()))?;
    }
    state.into_reduction(&mut context.budget)
}
