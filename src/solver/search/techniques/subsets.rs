//! The DP over terminal subsets.
//!
//! Its work cannot be predicted, so it runs in turns, on its own copy of the graph. It starts afresh
//! when the others have shrunk the graph or the gap enough to make up for what it loses.

use crate::bound::dual_ascent;
use crate::graph::{INFINITE, Tree, Weight};
use crate::presolve::Problem;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::options::Method;
use crate::solver::search::state::State;
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::{FRESH_START, SUBSETS_WORK, SUBSETS_WORK_PER_TERMINAL};
use crate::support::{Budget, Outcome};
use crate::terminals::{MAX_TERMINALS, Run};

/// A paused run.
struct Paused {
    problem: Problem,
    /// `None` once it has run out of memory.
    run: Option<Run>,
    /// The distance between the bounds at its start.
    gap: Weight,
}

#[derive(Default)]
pub struct SubsetRuns {
    paused: Option<Paused>,
}

impl Paused {
    fn is_outdated(&self, state: &State) -> bool {
        let has_shrunk = |now: f64, then: f64| now < FRESH_START * then;
        has_shrunk(state.graph().edge_count() as f64, self.problem.graph.edge_count() as f64)
            || self.run.is_some() && has_shrunk(state.gap() as f64, self.gap as f64)
    }

    fn start(state: &mut State, budget: &mut Budget) -> Outcome<Self> {
        let (problem, gap) = (state.problem().try_clone()?, state.gap());
        let (graph, findings) = state.findings_mut();
        let root = findings.root(graph);
        let run = budget.attempt(u64::MAX, |budget| {
            let dual = match &mut findings.relaxation {
                Some(relaxation) => relaxation.dual(graph, true, budget)?,
                None => dual_ascent(graph, root, true, budget)?,
            };
            let mut run = Run::default();
            run.restart(graph, Some(&dual), (0, 0), budget).map(|()| run)
        })?;
        Ok(Self { problem, run: run.filter(|run| budget.hold(run.size().1).is_ok()), gap })
    }
}

impl Technique for SubsetRuns {
    fn about(&self) -> &'static About {
        const { &About::with_gains(Heading::SUBSETS, Role::Method(Method::Terminals)) }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let terminals = state.graph().terminals().len();
        match self.paused.as_ref().filter(|paused| !paused.is_outdated(state)) {
            Some(paused) => paused.run.as_ref().map(Run::work_left),
            None => (terminals <= MAX_TERMINALS && !state.graph().has_surplus())
                .then(|| state.pass(SUBSETS_WORK + SUBSETS_WORK_PER_TERMINAL * terminals as u64)),
        }
    }

    fn turn(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome {
        let Context { budget, ledger, .. } = context;
        if let Some(old) = self.paused.take_if(|paused| paused.is_outdated(state)) {
            budget.release(old.run.map_or(0, |run| run.size().1));
        }
        if self.paused.is_none() {
            self.paused = Some(Paused::start(state, budget)?);
        }
        let Some(Paused { problem, run: slot, .. }) = &mut self.paused else { return Ok(()) };
        if let Some(mut run) = slot.take() {
            let (below, before) = (state.upper().saturating_sub(problem.offset), run.size());
            let outcome = budget
                .attempt(u64::MAX, |budget| run.advance(&problem.graph, below, allowance, budget));
            ledger.stats.labels += (run.size().0 - before.0) as u64;
            budget.release(before.1);
            let mut tree = Tree::default();
            if run.tree(&problem.graph, 0, &mut tree)? {
                state.offer_from(problem, &tree, budget)?;
            }
            match outcome? {
                Some(true) => state.prove(INFINITE),
                Some(false) => *slot = budget.hold(run.size().1).is_ok().then_some(run),
                None => {}
            }
        }
        state.findings_mut().1.lacks_memory |= slot.is_none();
        Ok(())
    }
}
