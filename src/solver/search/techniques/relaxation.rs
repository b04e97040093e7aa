//! The cut relaxation, by flows where the targets are few enough, and else by cuts. Each turn gives a dual solution.

use crate::arch::Platform;
use crate::bound::{ByCuts, ByFlows, Dual, Relaxation, dual_ascent};
use crate::graph::{Graph, Traits, Vertex};
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::*;
use crate::support::{Budget, Outcome};

#[derive(Default)]
pub struct Relaxing {
    /// The work of the last series, for each vertex and edge.
    rate: u64,
    /// The memory that counts as held for it.
    held: usize,
    /// Whether it did not fit the memory limit.
    is_too_large: bool,
}

impl Technique for Relaxing {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::new("relaxation", |seconds| &mut seconds.bounds);
        const { &About { is_tireless: true, ..About::new(HEADING, Role::Bound, Traits::NONE) } }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let (graph, relaxation) = (state.graph(), &state.findings().relaxation);
        // A node goes on with its parent's relaxation, but does not start one.
        let is_wanted = state.settings().scope > Scope::Node || relaxation.is_some();
        let least = match suits_flows(graph) {
            true => FLOWS_WORK * (ByFlows::vectors(graph) + graph.size()) as u64,
            false => state.pass(CUTS_WORK),
        };
        (is_wanted && !self.is_too_large).then(|| state.pass(self.rate).max(least))
    }

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        let Context { budget, engine, .. } = context;
        budget.release(core::mem::take(&mut self.held));
        let dual =
            budget.attempt(u64::MAX, |budget| self.advance(state, engine.platform, budget))?;
        // What it keeps between turns is not there for the methods.
        let bytes = state.findings().relaxation.as_ref().map_or(0, Relaxation::bytes);
        let fits = dual.is_some() && budget.hold(bytes).is_ok();
        (self.held, self.is_too_large) = (if fits { bytes } else { 0 }, !fits);
        state.findings_mut().1.relaxation.take_if(|_| !fits);
        let lower = state.lower();
        dual.into_iter().for_each(|dual| state.add_dual(dual));
        state.findings_mut().1.relaxation_gain += state.lower() - lower;
        Ok(())
    }
}

impl Relaxing {
    /// Takes a series of steps. A new relaxation takes several if it needs them to pass the best ascent.
    fn advance(
        &mut self,
        state: &mut State,
        platform: Platform,
        budget: &mut Budget,
    ) -> Outcome<Dual> {
        let (graph, findings) = state.findings_mut();
        let ascent = findings.best_dual().map_or(0, Dual::bound);
        let (mut relaxation, mut series) = match findings.relaxation.take() {
            Some(relaxation) => (relaxation, 1),
            None => (start(graph, findings.root(graph), budget)?, FIRST_SERIES),
        };
        budget.hold(relaxation.bytes_at_work(graph))?;
        loop {
            let start = budget.work();
            relaxation.advance(graph, platform, budget)?;
            let dual = relaxation.dual(graph, false, budget)?;
            (self.rate, series) = ((budget.work() - start) / graph.size() as u64, series - 1);
            if series == 0 || dual.bound() >= ascent {
                findings.relaxation = Some(relaxation);
                return Ok(dual);
            }
        }
    }
}

/// A directed graph needs the flow balance, which only the cuts price.
fn suits_flows(graph: &Graph) -> bool {
    graph.is(Traits::ROOTED.and(Traits::SYMMETRIC))
        && graph.targets().len() <= FLOWS_TARGETS
        && ByFlows::bytes_for(graph) <= FLOWS_BYTES
}

fn start(graph: &Graph, root: Vertex, budget: &mut Budget) -> Outcome<Relaxation> {
    budget.scope(|budget| {
        if suits_flows(graph) && budget.hold(ByFlows::bytes_for(graph)).is_ok() {
            return ByFlows::new(graph, root, budget).map(Relaxation::Flows);
        }
        budget.hold(ByCuts::ARC_BYTES * 2 * graph.edge_count())?;
        ByCuts::new(graph, &dual_ascent(graph, root, true, budget)?, budget).map(Relaxation::Cuts)
    })
}
