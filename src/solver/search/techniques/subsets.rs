//! The DP over terminal subsets. Its work cannot be predicted, so it runs a stretch at a time.
//!
//! As a shortcut it has two forms. Unguided, it touches only what lies between the terminals, and
//! allocates nothing once it is warm. Guided, it first pays for a dual solution and a tree, which
//! prune far more. Each gives up when it foresees more work than the next step up would take.
//!
//! Later it works on its own copy of the reduced graph. It starts afresh when the others have shrunk
//! the graph or the gap enough to make up for what it loses.

use crate::bound::{Dual, dual_ascent, saturated_tree};
use crate::graph::{Graph, INFINITE, Traits, Tree, Weight};
use crate::presolve::Problem;
use crate::solver::context::Context;
use crate::solver::footprint::{KEPT_SHARE, SUBSETS_COPIES};
use crate::solver::ledger::Heading;
use crate::solver::options::Method;
use crate::solver::search::errand::Errand;
use crate::solver::search::state::State;
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::search::workspace::Workspace;
use crate::solver::tuning::*;
use crate::support::{Budget, Outcome, Stop};
use crate::terminals::{MAX_TERMINALS, SubsetDp};

#[derive(Default)]
pub struct SubsetRuns {
    paused: Option<Paused>,
    stretch: Stretch,
    /// The memory that counts as held for the paused run.
    held: usize,
}

impl Technique for SubsetRuns {
    fn about(&self) -> &'static About {
        const ROLE: Role = Role::Method(Method::Terminals);
        const { &About::new(Heading::SUBSETS, ROLE, Traits::TERMINAL_LEAVES) }
    }

    fn is_shortcut(&self, state: &State, workspace: &Workspace) -> bool {
        Form::ALL.iter().any(|form| form.suits(state, workspace))
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let terminals = state.graph().terminals().len();
        match self.paused.as_ref().filter(|paused| !paused.is_outdated(state)) {
            Some(paused) => paused.dp.as_ref().map(SubsetDp::work_left),
            None => (terminals <= MAX_TERMINALS)
                .then(|| state.pass(SUBSETS_WORK + SUBSETS_WORK_PER_TERMINAL * terminals as u64)),
        }
    }

    fn turn(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome {
        if !state.is_simple() {
            return state.with_workspace(|state, graph, workspace| {
                Form::ALL.iter().try_for_each(|form| form.attempt(state, graph, workspace, context))
            });
        }
        self.in_one_go(state, allowance, context)
    }

    fn errand(&mut self) -> Option<&mut dyn Errand> {
        Some(self)
    }
}

impl Errand for SubsetRuns {
    fn set_out(
        &mut self,
        state: &mut State,
        allowance: u64,
        context: &mut Context,
    ) -> Outcome<u64> {
        if self.paused.as_ref().is_none_or(|paused| paused.is_outdated(state)) {
            self.paused = None;
            self.hold(&mut context.budget);
            self.start(state, &mut context.budget)?;
        }
        let offset = self.paused.as_ref().map_or(0, |paused| paused.problem.offset);
        self.stretch = Stretch::new(state.upper().saturating_sub(offset), allowance);
        Ok(allowance)
    }

    fn run(&mut self, _: &Graph, budget: &mut Budget) -> Outcome {
        let Some(Paused { problem, dp: Some(dp), .. }) = &mut self.paused else { return Ok(()) };
        self.stretch.run(dp, &problem.graph, budget)
    }

    fn report(&mut self, _: Option<&Problem>, state: &mut State, context: &mut Context) -> Outcome {
        if let Some(Paused { problem, dp: Some(dp), .. }) = &mut self.paused {
            let on = (&problem.graph, Some(&*problem));
            self.stretch.report(dp, on, &mut Tree::default(), state, context)?;
        }
        if let Some(paused) = self.paused.as_mut().filter(|_| !self.stretch.fits()) {
            paused.dp = None;
        }
        self.hold(&mut context.budget);
        state.findings_mut().1.lacks_memory |= self.held == 0;
        Ok(())
    }
}

/// A stretch of one run of the DP.
#[derive(Default)]
struct Stretch {
    below: Weight,
    work: u64,
    /// The labels that it has made.
    labels: usize,
    ending: Ending,
}

/// Where a stretch has left the DP.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Ending {
    #[default]
    Paused,
    Finished,
    /// At the memory limit.
    TooLarge,
    /// The allocator has refused, so nothing of it can be read.
    Broken,
}

impl Stretch {
    /// It looks for a tree below `below`, for about this much `work`.
    fn new(below: Weight, work: u64) -> Self {
        Self { below, work, ..Self::default() }
    }

    fn run(&mut self, dp: &mut SubsetDp, graph: &Graph, budget: &mut Budget) -> Outcome {
        let (below, work, before) = (self.below, self.work, dp.size().0);
        let outcome = budget.attempt(u64::MAX, |budget| dp.advance(graph, below, work, budget));
        self.labels = dp.size().0 - before;
        self.ending = match outcome {
            Ok(Some(true)) => Ending::Finished,
            Ok(None) => Ending::TooLarge,
            Err(Stop::OutOfMemory) => Ending::Broken,
            Ok(Some(false)) | Err(_) => Ending::Paused,
        };
        outcome.map(drop)
    }

    /// Whether it has kept to the memory limit.
    fn fits(&self) -> bool {
        self.ending != Ending::TooLarge
    }

    /// Gives the state what has come of it, on the graph as given or on that of an `earlier` problem.
    fn report(
        &self,
        dp: &mut SubsetDp,
        (graph, earlier): (&Graph, Option<&Problem>),
        tree: &mut Tree,
        state: &mut State,
        Context { budget, ledger, .. }: &mut Context,
    ) -> Outcome {
        if self.ending == Ending::Broken {
            return Ok(());
        }
        ledger.stats.labels += self.labels as u64;
        let mut rank = 0;
        while dp.tree(graph, rank, tree)? {
            match earlier {
                Some(problem) => state.offer_from(problem, tree, budget)?,
                None => state.offer_edges(tree, budget)?,
            }
            rank += 1;
        }
        if self.ending == Ending::Finished {
            state.prove(INFINITE);
        }
        Ok(())
    }
}

/// A form of the shortcut.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Unguided,
    Guided,
}

impl Form {
    const ALL: [Self; 2] = [Self::Unguided, Self::Guided];

    fn allowance(self, state: &State) -> u64 {
        state.pass(if self == Self::Guided { GUIDED_WORK } else { NEARBY_WORK }).max(SHORTEST_TURN)
    }

    fn suits(self, state: &State, workspace: &Workspace) -> bool {
        let most = match (self, workspace.is_warm) {
            (Self::Unguided, true) => NEARBY_TERMINALS,
            // Two searches that meet are as quick as any first tree.
            _ if state.is_opening() => 2,
            (Self::Unguided, false) => COLD_TERMINALS,
            (Self::Guided, _) if state.settings().presolve => GUIDED_TERMINALS,
            (Self::Guided, _) => 0,
        };
        // If a wider problem took more than the forms so far are allowed, this one will too.
        let allowed = Self::ALL[..=self as usize].iter().map(|form| form.allowance(state)).sum();
        state.graph().terminals().len() <= most && workspace.earlier_work <= allowed
    }

    /// Runs the DP for as long as it expects to end within the allowance.
    fn attempt(
        self,
        state: &mut State,
        graph: &Graph,
        workspace: &mut Workspace,
        context: &mut Context,
    ) -> Outcome {
        if state.is_closed() || !self.suits(state, workspace) {
            return Ok(());
        }
        let (Workspace { subsets: dp, tree, .. }, allowance) = (workspace, self.allowance(state));
        let outcome = context.attempt(allowance, |context| {
            let budget = &mut context.budget;
            let dual = (self == Self::Guided).then(|| guide(state, budget)).transpose()?;
            if state.is_closed() {
                return Ok(());
            }
            let (count, below) = state.columns_wanted();
            let spares = (count.saturating_mul(ENDINGS_PER_COLUMN), below);
            let restarted = dp.restart(graph, dual.as_ref(), spares, budget);
            dual.into_iter().for_each(|dual| state.add_dual(dual));
            restarted?;
            let (end, mut fits) = (budget.work() + allowance, true);
            while (fits && !state.is_closed())
                && context.budget.work().saturating_add(dp.work_left() / NEARBY_OPTIMISM) < end
            {
                let mut stretch = Stretch::new(state.upper(), allowance / NEARBY_REVIEWS);
                let outcome = stretch.run(dp, graph, &mut context.budget);
                stretch.report(dp, (graph, None), tree, state, context).and(outcome)?;
                fits = stretch.fits();
            }
            Ok(())
        });
        let is_in_the_way = !state.is_closed() && dp.size().1 > context.budget.room() / KEPT_SHARE;
        if is_in_the_way || outcome == Err(Stop::OutOfMemory) {
            *dp = SubsetDp::default();
        }
        outcome.map(drop)
    }
}

/// A dual solution with its cuts. Its bound, and a tree along it, go to the state.
fn guide(state: &mut State, budget: &mut Budget) -> Outcome<Dual> {
    let graph = state.graph();
    let dual = dual_ascent(graph, state.findings().root(graph), true, budget)?;
    state.prove(dual.bound());
    state.offer(&saturated_tree(state.graph(), &dual, SATURATED_DISCOUNT, budget)?, budget)?;
    Ok(dual)
}

/// A paused run on a reduced graph.
struct Paused {
    problem: Problem,
    /// `None` once it has run out of memory.
    dp: Option<SubsetDp>,
    /// The distance between the bounds at its start.
    gap: Weight,
}

impl Paused {
    fn is_outdated(&self, state: &State) -> bool {
        let has_shrunk = |now: f64, then: f64| now < FRESH_START * then;
        has_shrunk(state.graph().edge_count() as f64, self.problem.graph.edge_count() as f64)
            || self.dp.is_some() && has_shrunk(state.gap() as f64, self.gap as f64)
    }

    /// The memory that counts as held for it.
    fn bytes(&self) -> usize {
        self.dp.as_ref().map_or(0, |dp| dp.size().1 + SUBSETS_COPIES * self.problem.graph.bytes())
    }
}

impl SubsetRuns {
    /// Its large frame must not stay on the stack while the DP runs.
    #[inline(never)]
    fn start(&mut self, state: &mut State, budget: &mut Budget) -> Outcome {
        let (problem, gap) = (state.problem().try_clone()?, state.gap());
        let (graph, findings) = state.findings_mut();
        let root = findings.root(graph);
        let dp = budget.attempt(u64::MAX, |budget| {
            let dual = match &mut findings.relaxation {
                Some(relaxation) => relaxation.dual(graph, true, budget)?,
                None => dual_ascent(graph, root, true, budget)?,
            };
            let mut dp = SubsetDp::default();
            dp.restart(graph, Some(&dual), (0, 0), budget).map(|()| dp)
        })?;
        self.paused = Some(Paused { problem, dp, gap });
        self.hold(budget);
        Ok(())
    }

    /// Holds the memory of the run as it is now, or gives the run up.
    fn hold(&mut self, budget: &mut Budget) {
        budget.release(core::mem::take(&mut self.held));
        let Some(paused) = &mut self.paused else { return };
        if budget.hold(paused.bytes()).is_err() {
            paused.dp = None;
        }
        self.held = paused.bytes();
    }
}
