//! Solves the union of the latest heuristic trees and the best one, which is narrow. If the
//! relaxation has a fractional tree, the edges that it uses much join in.

use crate::graph::{Edge, Traits};
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::{POOLED_TREES, RECOMBINATION_WORK, SUPPORT_SHARES};
use crate::support::{Outcome, TryVec};

#[derive(Default)]
pub struct Recombination;

impl Technique for Recombination {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::new("recombination", |seconds| &mut seconds.bounds);
        const {
            &About {
                scope: Scope::Root,
                follows_up: true,
                ..About::new(HEADING, Role::Tree, Traits::NONE)
            }
        }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let findings = state.findings();
        let least = if findings.relaxation.is_some() { 1 } else { POOLED_TREES };
        (findings.pooled() >= least).then(|| state.pass(RECOMBINATION_WORK))
    }

    fn turn(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome {
        let (graph, findings) = state.findings_mut();
        let mut edges = findings.take_pool()?;
        if let Some(relaxation) = &findings.relaxation {
            let (share, least) = (relaxation.share(), context.rng.pick(&SUPPORT_SHARES));
            let is_used =
                |edge: &Edge| share[edge.forward()] + share[edge.forward().reversed()] > least;
            edges.try_extend(graph.edges().filter(is_used))?;
        }
        let allowance = allowance.max(state.pass(RECOMBINATION_WORK));
        state.solve_within(edges, allowance, context).map(drop)
    }
}
