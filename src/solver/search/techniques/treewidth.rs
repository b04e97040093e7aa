//! The DP over the tree decomposition. It cannot pause, so a run that far exceeds its prediction is
//! given up, and the next waits until it can have several times as much.
//!
//! It is a shortcut where it is predicted to take less than the first reductions would. Its program
//! then serves later solves too.

use crate::bound::dual_ascent;
use crate::decomposition::Elimination;
use crate::dp::Guide;
use crate::graph::{INFINITE, Traits, Tree};
use crate::program::compile;
use crate::solver::context::Context;
use crate::solver::footprint::KEPT_SHARE;
use crate::solver::ledger::Heading;
use crate::solver::options::Method;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::search::workspace::Workspace;
use crate::solver::tuning::{CAUTION, HEAVY_DP, PRUNED_ROWS};
use crate::support::Outcome;

#[derive(Default)]
pub struct Treewidth {
    /// The number of runs that were given up.
    overruns: u32,
    /// The predicted work of the last run that did not fit the memory limit.
    too_large: Option<u64>,
}

impl Technique for Treewidth {
    fn about(&self) -> &'static About {
        const { &About::new(Heading::TREEWIDTH, Role::Method(Method::Treewidth), Traits::NONE) }
    }

    fn is_shortcut(&self, state: &State, workspace: &Workspace) -> bool {
        workspace.prepared.is_direct(state.graph(), state.settings().presolve)
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let predicted =
            state.findings().decomposition.as_ref().filter(|it| it.suits(state.graph()))?.work();
        let may_fit = self.too_large.is_none_or(|failed| predicted < failed / 2);
        may_fit.then(|| predicted.saturating_mul(CAUTION.saturating_pow(self.overruns)))
    }

    fn turn(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome {
        if !state.is_simple() {
            // At the memory limit, the reductions may still get the graph to fit.
            return context.attempt(u64::MAX, |context| run_as_given(state, context)).map(drop);
        }
        let settings = state.settings();
        if settings.scope == Scope::Root {
            context.ledger.stats.max_bag = state.findings().max_bag();
        }
        let allowance = if settings.method == Method::Treewidth { u64::MAX } else { allowance };
        let Some(elimination) = state.findings_mut().1.decomposition.take() else { return Ok(()) };
        let cramped = context.budget.cramped();
        let outcome = context.attempt(allowance, |context| run(state, &elimination, context))?;
        let lacks_memory = outcome.is_none() && context.budget.cramped() != cramped;
        if lacks_memory {
            self.too_large = Some(elimination.work());
        }
        self.overruns += u32::from(outcome.is_none() && !lacks_memory);
        let (_, findings) = state.findings_mut();
        findings.decomposition = Some(elimination);
        findings.lacks_memory |= lacks_memory;
        Ok(())
    }
}

fn run_as_given(state: &mut State, context: &mut Context) -> Outcome {
    state.with_workspace(|state, graph, Workspace { prepared, tree, positive, .. }| {
        let Some(program) = prepared.program(graph, &mut context.budget)? else { return Ok(()) };
        let (mut graph, mut below) = (graph, state.below());
        if graph.is(Traits::SYMMETRIC) && graph.has_free_edge() {
            let Some(factor) = positive.assign_positive(graph)? else { return Ok(()) };
            (graph, below) = (positive, below.saturating_mul(factor).min(INFINITE));
        }
        context.ledger.stats.max_bag = program.colours as u64;
        let is_found = context.engine.run(program, graph, below, tree, &mut context.budget)?;
        conclude(state, is_found.then_some(tree), context)
    })
}

/// Closes the state after a run that got to its end.
fn conclude(state: &mut State, tree: Option<&mut Tree>, context: &mut Context) -> Outcome {
    tree.map_or(Ok(()), |tree| state.offer_edges(tree, &mut context.budget))?;
    state.prove(INFINITE);
    Ok(())
}

fn run(state: &mut State, elimination: &Elimination, context: &mut Context) -> Outcome {
    let (Context { engine, budget, .. }, tree) = (&mut *context, &mut Tree::default());
    let prunes = elimination.work() > state.pass(HEAVY_DP) && state.graph().is(Traits::SYMMETRIC);
    let (presolve, below) = (state.settings().presolve, state.below());
    let (graph, findings) = state.findings_mut();
    // Presolve has already taken what dual ascent can give, so only the relaxation adds to it.
    let last_terminal = elimination.order().iter().rfind(|&&vertex| graph.is_terminal(vertex));
    let dual = match (&mut findings.relaxation, last_terminal) {
        _ if !graph.is(Traits::PLAIN) => None,
        (Some(relaxation), _) if prunes => Some(relaxation.dual(graph, true, budget)?),
        (None, Some(&root)) if prunes && !presolve => Some(dual_ascent(graph, root, true, budget)?),
        _ => None,
    };
    if prunes {
        findings.find_distances(graph, budget)?;
    }
    let apart = |a, b| findings.distances().map_or(INFINITE, |known| known.apart(graph, a, b));
    let guide = Guide { distances: Some(&apart), dual: dual.as_ref(), least_rows: PRUNED_ROWS };
    let program = compile(graph, elimination, budget)?;
    let guide = prunes.then_some(guide);
    // A large run starts without the memory of earlier ones, and leaves none behind.
    let is_large = elimination.table_bytes() > (budget.room() / KEPT_SHARE) as u64;
    is_large.then(|| engine.free());
    let is_found = engine.run_guided(&program, graph, below, guide, tree, budget)?;
    is_large.then(|| engine.free());
    conclude(state, is_found.then_some(tree), context)
}
