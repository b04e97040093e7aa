//! Runs the DP in the narrow parts of the graph, and keeps only what it needs of them. The windows
//! grow wider as the narrow ones stop paying.

use crate::bound::Vicinity;
use crate::decomposition::{Cutout, find_windows};
use crate::graph::Vertex;
use crate::presolve::Editor;
use crate::presolve::window::reduce_windows;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::*;
use crate::support::Outcome;

#[derive(Default)]
pub struct Windows {
    /// By how many vertices the bags have grown.
    growth: usize,
    /// The work that the next turn should take, for each vertex and edge.
    rate: u64,
}

impl Technique for Windows {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::test("windows", |removed| &mut removed.separator);
        const { &About { scope: Scope::Part, ..About::with_gains(HEADING, Role::Reduce) } }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        // Without a terminal, the whole tree may lie in a window.
        let is_rooted = !state.graph().terminals().is_empty();
        is_rooted.then(|| state.distance_pass(self.rate.max(WINDOW_WORK)))
    }

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        let (start, size) = (context.budget.work(), state.graph().size());
        let limit = state.pass(self.rate.max(WINDOW_WORK)).saturating_mul(WINDOW_OVERRUN);
        let (widest, mut has_ended) = (FIRST_WINDOW + self.growth, false);
        let (graph, findings) = state.findings_mut();
        findings.drop_old_distances();
        findings.find_distances(graph, &mut context.budget)?;
        state.edit(context, |state, editor, context| {
            // Each window's edits hold on their own, so those before the limit are kept.
            let ended = context.attempt(limit, |context| reduce(state, widest, editor, context))?;
            has_ended = ended.is_some();
            Ok(())
        })?;
        self.rate = (context.budget.work() - start) / size as u64;
        let has_stalled = state.graph().size() as f64 > WINDOW_STALL * size as f64;
        if has_ended && has_stalled && widest < WIDEST_WINDOW {
            (self.growth, self.rate) = (self.growth + 1, 2 * self.rate);
        }
        Ok(())
    }
}

/// Reduces the graph in its windows with bags of at most `widest`.
fn reduce(state: &State, widest: usize, editor: &mut Editor, context: &mut Context) -> Outcome {
    let (graph, Context { engine, budget, rng, .. }) = (state.graph(), context);
    let Some(distances) = state.findings().distances() else { return Ok(()) };
    let is_useful = |inside: &&[Vertex]| {
        let terminals = inside.iter().filter(|&&vertex| graph.is_terminal(vertex)).count();
        inside.len() >= SMALLEST_WINDOW && terminals < graph.terminals().len()
    };
    let windows = find_windows(graph, widest, rng, budget)?;
    let mut useful = windows.iter().filter(is_useful).peekable();
    if useful.peek().is_none() {
        return Ok(());
    }
    let vicinity = Vicinity::new(graph, distances, budget)?;
    let local = &mut graph.per_vertex(Vertex::NONE)?;
    while useful.peek().is_some() {
        let cutout = Cutout::new(graph, useful.by_ref().take(WINDOWS_AT_ONCE), local, budget)?;
        reduce_windows(&cutout, (&vicinity, WINDOW_ROWS), engine, editor, budget)?;
    }
    Ok(())
}
