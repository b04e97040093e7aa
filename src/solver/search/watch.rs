//! What only the root's search does between turns: it keeps the books, tells the caller, and checks the limits.

use super::audit::Audit;
use super::scheduler::Offer;
use super::stall::StallCheck;
use super::state::State;
use super::technique::Role;
use crate::graph::Graph;
use crate::solver::context::Context;
use crate::solver::footprint::{LASTING_BYTES, search_bytes};
use crate::solver::incumbent::Incumbent;
use crate::solver::options::Options;
use crate::support::Outcome;

/// Sees the incumbent after each turn at the root, before that is booked.
pub type Announce<'a> = &'a mut dyn FnMut(&Incumbent, &mut Context) -> Outcome;

pub struct Watch<'a> {
    given_size: usize,
    announce: Announce<'a>,
    audit: Audit,
    pub stall: StallCheck,
}

impl<'a> Watch<'a> {
    pub fn new(graph: &Graph, options: &Options, announce: Announce<'a>) -> Self {
        let stall = StallCheck::new(options);
        Self { given_size: graph.size(), announce, audit: Audit::default(), stall }
    }

    /// Books a turn, and says whether to go on.
    pub fn book(&mut self, offer: Offer, state: &mut State, context: &mut Context) -> Outcome {
        if state.is_simple() && state.settings().presolve {
            let bytes = LASTING_BYTES * self.given_size + search_bytes(state.graph(), true);
            context.budget.hold_scratch(bytes).unwrap_or_else(|_| state.end_presolve());
        }
        let stats = &mut *context.ledger.stats;
        match offer.about.role {
            Role::Method(method) => stats.method = method,
            Role::Plan if state.is_simple() => stats.bag_after = state.findings().max_bag(),
            _ => {}
        }
        (self.announce)(state.incumbent(), context)?;
        context.book(&offer.about.heading, state.standing());
        self.audit.check(state, offer.about.heading.name, context)?;
        context.check_gap().and(state.check_solution_limit())
    }
}
