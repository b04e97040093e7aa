//! Dual ascents, each from another root. On a large graph, one ascent takes several turns.

use crate::bound::{Ascent, Dual};
use crate::graph::Traits;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::*;
use crate::support::Outcome;

#[derive(Default)]
pub struct Ascents {
    /// The ascent on the graph as given, while it is under way.
    opening: Option<Ascent>,
}

impl Technique for Ascents {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::new("ascent", |seconds| &mut seconds.bounds);
        const { &About { takes_any_graph: true, ..About::new(HEADING, Role::Bound, Traits::NONE) } }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let is_relaxed_node =
            state.settings().scope == Scope::Node && state.findings().relaxation.is_some();
        let rate = ASCENT_WORK
            + state.graph().targets().len().min(ASCENT_TERMINALS) as u64 * ASCENT_WORK_PER_TERMINAL;
        let haste = if state.graph().is(Traits::ROOTED) { 1 } else { UNROOTED_ASCENT_HASTE };
        (!is_relaxed_node).then(|| state.pass(rate / haste))
    }

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        let (graph, Context { budget, rng, .. }) = (state.graph(), context);
        let (lead, work) = match state.is_opening() {
            true => (OPENING_LEAD, state.pass(OPENING_TURN)),
            false => (ASCENT_LEAD, u64::MAX),
        };
        let mut ascent = match self.opening.take().filter(|_| !state.is_simple()) {
            Some(paused) => paused,
            None => Ascent::new(graph, Dual::zero(graph, graph.any_root(rng), 0, budget)?, lead)?,
        };
        let outcome = ascent.advance(graph, work, budget);
        state.prove(ascent.dual.bound());
        if outcome? {
            state.add_dual(ascent.dual);
        } else {
            self.opening = Some(ascent);
        }
        Ok(())
    }
}
