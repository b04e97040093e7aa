//! The search: a [loop](turns) that asks the [scheduler] what to run, gives that [technique] a turn on the
//! [state], and books it. The root, a node of branch and bound and a subgraph all run this loop.

mod audit;
mod errand;
mod findings;
mod presolving;
mod scheduler;
mod stall;
mod state;
mod technique;
mod techniques;
#[cfg(test)]
mod tests;
mod turns;
mod watch;
mod workspace;

use super::context::Context;
use super::footprint::search_bytes;
use super::incumbent::Incumbent;
use super::options::Options;
use crate::graph::Graph;
use crate::support::Outcome;
use crate::support::memory::at_least;
use alloc::vec::Vec;
use state::{Scope, Settings, State};
use techniques::Techniques;
use turns::run;
use watch::{Announce, Watch};

pub use presolving::presolve;
pub use state::Reduction;
pub use workspace::Workspace;

/// Leaves a minimum tree in `best`, if one is below its bound.
pub fn solve(
    graph: &Graph,
    workspace: &mut Workspace,
    options: &Options,
    best: &mut Incumbent,
    announce: Announce,
    context: &mut Context,
) -> Outcome {
    let Options { method, presolve, .. } = *options;
    let settings = Settings { scope: Scope::Root, depth: 0, method, presolve, search };
    let mut state = State::at_root(graph, workspace, core::mem::take(best), settings);
    let watch = &mut Watch::new(graph, options, announce);
    let outcome = run(&mut state, Techniques::default().all(), Some(watch), context);
    *best = state.into_incumbent();
    outcome
}

/// The search of a node or a subgraph.
fn search(state: &mut State, context: &mut Context) -> Outcome {
    context.scope(|context| {
        context.budget.hold(search_bytes(state.graph(), state.settings().presolve))?;
        // Searches nest, so their techniques are not on the stack.
        let mut techniques = Vec::<Techniques>::new();
        at_least(&mut techniques, 1)?;
        run(state, techniques[0].all(), None, context)
    })
}
