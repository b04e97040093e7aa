//! The DP over terminal subsets in vector lanes. It cannot be paused, so it takes what is sure to be quick:
//! a small net on the graph as given, or a small graph with few terminals.

use crate::bound::{Landmarks, Net};
use crate::graph::{Graph, INFINITE, Traits, Tree};
use crate::solver::context::Context;
use crate::solver::footprint::KEPT_SHARE;
use crate::solver::ledger::Heading;
use crate::solver::options::Method;
use crate::solver::search::state::State;
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::search::workspace::Workspace;
use crate::solver::tuning::*;
use crate::support::Outcome;
use crate::terminals::lanes::{LaneDp, MAX_PINS, Question, most_work};

#[derive(Default)]
pub struct Lanes {
    /// Whether a run on a reduced graph has failed.
    has_failed: bool,
}

impl Technique for Lanes {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::new("lanes", |seconds| &mut seconds.terminals);
        const { &About::new(HEADING, Role::Method(Method::Terminals), Traits::TERMINAL_LEAVES) }
    }

    fn is_shortcut(&self, state: &State, workspace: &Workspace) -> bool {
        state.suits_lanes(workspace) && state.upper() < INFINITE
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let graph = state.graph();
        let fits = (3..=MAX_PINS).contains(&graph.terminals().len())
            && graph.vertex_count() <= LANE_VERTICES
            && graph.base_weight() == 0;
        let is_ready = state.upper() < INFINITE && state.takes_any_minimum() && !self.has_failed;
        (fits && is_ready).then(|| most_work(graph) / LANES_OPTIMISM)
    }

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        if state.is_simple() {
            let (graph, net, tree) = (state.graph(), &mut Net::default(), &mut Tree::default());
            net.restart(graph, None)?;
            let allowance = SHORTEST_TURN + (DP_OVERRUN * most_work(graph) as f64) as u64;
            let found = run(
                &mut LaneDp::default(),
                (graph, net, None),
                state.below(),
                tree,
                allowance,
                context,
            )?;
            self.has_failed = found.is_none();
            return conclude(found, tree, state, context);
        }
        state.with_workspace(|state, graph, Workspace { net, landmarks, lanes, tree, .. }| {
            let (landmarks, allowance) =
                (net.restart(graph, landmarks.as_deref())?, state.lanes_allowance());
            let found =
                run(lanes, (graph, net, landmarks), state.below(), tree, allowance, context)?;
            if found.is_none() && lanes.size().1 > context.budget.room() / KEPT_SHARE {
                *lanes = LaneDp::default();
            }
            conclude(found, tree, state, context)
        })
    }
}

/// Whether there is a tree below the bound, or `None` if it cannot tell.
fn run(
    dp: &mut LaneDp,
    (graph, net, landmarks): (&Graph, &Net, Option<&Landmarks>),
    below: u64,
    tree: &mut Tree,
    allowance: u64,
    Context { budget, engine, ledger, .. }: &mut Context,
) -> Outcome<Option<bool>> {
    let question = Question { graph, net, landmarks, below };
    let found = budget.attempt(allowance, |budget| dp.run(question, tree, engine.platform, budget));
    ledger.stats.labels += dp.size().0 as u64;
    found
}

fn conclude(
    found: Option<bool>,
    tree: &mut Tree,
    state: &mut State,
    context: &mut Context,
) -> Outcome {
    if found == Some(true) {
        state.offer_edges(tree, &mut context.budget)?;
    }
    found.inspect(|_| state.prove(INFINITE));
    Ok(())
}
