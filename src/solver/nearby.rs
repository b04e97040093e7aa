//! The route for few terminals: the DP over their subsets, on the graph as given.
//!
//! Its plain form touches only what lies between the terminals, and allocates nothing once it is
//! warm. Its guided form first pays for a dual solution and a tree, which prune far more. Each gives
//! up when it foresees more work than the next step up would take.

use super::context::{Context, Incumbent};
use super::model::Model;
use super::options::{Method, Options};
use super::tuning::*;
use crate::bound::{Dual, dual_ascent, saturated_tree};
use crate::graph::{Graph, Tree};
use crate::support::{Budget, Outcome, Stop};
use crate::terminals::Run;

/// Whether to try it in this form. A solver `is_warm` if it is used for more than one solve.
pub fn suits(graph: &Graph, options: &Options, is_warm: bool, is_guided: bool) -> bool {
    let most = match (is_guided, is_warm) {
        (false, true) => NEARBY_TERMINALS,
        // Two searches that meet are as quick as any first tree.
        _ if graph.size() >= LARGE_GRAPH => 2,
        (false, false) => COLD_TERMINALS,
        (true, _) if options.presolve => GUIDED_TERMINALS,
        (true, _) => 0,
    };
    matches!(options.method, Method::Auto | Method::Terminals)
        && !graph.has_surplus()
        && graph.terminals().len() <= most
}

/// The memory that it keeps from solve to solve.
#[derive(Default)]
pub struct Nearby {
    run: Run,
    tree: Tree,
    /// The dual solution of a guided run that did not get to the end, for the search to go on from.
    pub dual: Option<Dual>,
}

impl Nearby {
    /// Gives `best` what it finds, and closes it if it gets to the end.
    pub fn run(
        &mut self,
        model: &mut Model,
        is_guided: bool,
        best: &mut Incumbent,
        context: &mut Context,
    ) -> Outcome {
        let Context { budget, ledger, .. } = context;
        let allowance =
            if is_guided { GUIDED_WORK } else { NEARBY_WORK } * model.graph.size() as u64;
        let (allowance, mut has_started) = (allowance.max(SHORTEST_TURN), false);
        let outcome = budget.attempt(allowance, |budget| {
            self.dual = is_guided.then(|| guide(&model.graph, best, budget)).transpose()?;
            if best.is_closed() {
                return Ok(true);
            }
            let spares = best.gallery.capacity().saturating_mul(ENDINGS_PER_COLUMN);
            self.run.restart(
                &model.graph,
                self.dual.as_ref(),
                (spares, best.gallery.below()),
                budget,
            )?;
            has_started = true;
            self.advance(&model.graph, best, allowance, budget)
        });
        if outcome == Err(Stop::OutOfMemory) {
            self.run = Run::default();
        } else if has_started {
            ledger.stats.method = Method::Terminals;
            ledger.stats.labels += self.run.size().0 as u64;
            self.hand_over(model, best)?;
        }
        if outcome? == Some(true) {
            best.prove(best.below);
        }
        Ok(())
    }

    /// Goes on for as long as it expects to end within `allowance`. True at the end.
    fn advance(
        &mut self,
        graph: &Graph,
        best: &Incumbent,
        allowance: u64,
        budget: &mut Budget,
    ) -> Outcome<bool> {
        let start = budget.work();
        while budget.work() - start
            < allowance.saturating_sub(self.run.work_left() / NEARBY_OPTIMISM)
        {
            if self.run.advance(graph, best.below, allowance / NEARBY_REVIEWS, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn hand_over(&mut self, model: &mut Model, best: &mut Incumbent) -> Outcome {
        let mut rank = 0;
        while self.run.tree(&model.graph, rank, &mut self.tree)? {
            model.trim(&mut self.tree)?;
            best.offer(&self.tree)?;
            rank += 1;
        }
        Ok(())
    }
}

/// A dual solution with its cuts. Its bound, and a tree along it, go to `best`.
fn guide(graph: &Graph, best: &mut Incumbent, budget: &mut Budget) -> Outcome<Dual> {
    let dual = dual_ascent(graph, graph.terminals()[0], true, budget)?;
    best.prove(dual.bound());
    best.offer(&saturated_tree(graph, &dual, SATURATED_DISCOUNT, budget)?)?;
    Ok(dual)
}
