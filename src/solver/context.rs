//! What every technique of one solve shares.

use super::ledger::{Heading, Ledger, Standing};
use super::options::Options;
use super::scale::Scale;
use super::stats::Stats;
use crate::dp::Engine;
use crate::graph::cost::{absolute_gap, relative_gap};
use crate::graph::{Cost, Weight};
use crate::support::budget::Job;
use crate::support::{Budget, Outcome, Rng, Stop, collect};
use alloc::vec::Vec;
use core::cell::Cell;
use core::time::Duration;

/// The distances between the bounds at which a caller is content.
#[derive(Clone, Copy, Default)]
pub struct GapLimits {
    pub relative: Option<f64>,
    absolute: Option<f64>,
}

impl GapLimits {
    pub fn of(options: &Options) -> Self {
        Self { relative: options.gap_limit, absolute: options.absolute_gap_limit }
    }

    fn are_met(self, lower: Cost, upper: Cost) -> bool {
        self.relative.is_some_and(|limit| relative_gap(lower, upper) <= limit)
            || self.absolute.is_some_and(|limit| absolute_gap(lower, upper) <= limit)
    }
}

/// The means of one solve.
pub struct Context<'a, 'b, 'h> {
    pub budget: Budget<'b>,
    pub engine: &'a mut Engine,
    pub ledger: Ledger<'a, 'h>,
    pub rng: Rng,
    /// The scale of the model's weights, which progress reports read too.
    pub scale: &'a Cell<Scale>,
    pub gap_limits: GapLimits,
    /// A weight that the caller knows a minimum tree to stay below.
    pub known_below: Option<Weight>,
    /// The technique that has lost that tree.
    pub culprit: Option<&'static str>,
}

impl<'b> Context<'_, 'b, '_> {
    /// Books all since the last entry as one turn of a technique, and publishes the bounds.
    pub fn book(&mut self, heading: &Heading, after: Standing) {
        self.ledger.book(heading, after, self.scale.get(), (self.budget.work(), self.budget.now()));
        self.budget.publish(after.lower, after.upper);
    }

    /// Stops a solve whose bounds were near enough at the last entry, but had not met.
    pub fn check_gap(&self) -> Outcome {
        let (Standing { lower, upper, .. }, scale) = (self.ledger.standing(), self.scale.get());
        let is_enough = upper.is_some_and(|upper| {
            lower < upper && self.gap_limits.are_met(scale.lower_bound(lower), scale.cost(upper))
        });
        if is_enough { Err(Stop::Gap) } else { Ok(()) }
    }

    /// Ends a solve in which `technique` has lost the known optimum.
    pub fn blame(&mut self, technique: &'static str) -> Stop {
        self.culprit = Some(technique);
        Stop::Cancelled
    }

    /// Books the rest as part of the set-up, and completes the statistics.
    pub fn close(mut self) {
        self.book(&Heading::SETUP, self.ledger.standing());
        let (stats, counts) = (&mut *self.ledger.stats, self.engine.take_counts());
        (stats.joins, stats.largest_join, stats.rows) =
            (counts.joins, counts.largest_join, counts.rows);
        stats.peak_bytes = self.budget.peak_bytes() as u64;
        self.ledger.close();
    }

    /// Runs `task` on each item, on several threads if all should take enough `work`. Each has random
    /// choices of its own. The task must not book anything.
    pub fn for_each<I: Send>(
        &mut self,
        items: &mut [I],
        work: usize,
        task: impl Fn(&mut I, &mut Context) -> Outcome + Sync,
    ) -> Outcome {
        let mut items = collect(items.iter_mut().map(|item| (item, self.rng.next())))?;
        if self.budget.threads_for(items.len(), work) == 1 {
            let next = Rng::new(self.rng.next());
            let outcome = self.lend_budget(|budget, context| {
                budget.for_each_in_turn(&mut items, |(item, seed), budget| {
                    context.rng = Rng::new(*seed);
                    context.with_budget(budget, |context| task(item, context))
                })
            });
            self.rng = next;
            return outcome;
        }
        self.rng = Rng::new(self.rng.next());
        let (platform, scale, gap_limits) =
            (self.engine.platform, self.scale.get(), self.gap_limits);
        let mut aides = Vec::<Option<(Engine, Stats)>>::new();
        let outcome =
            self.budget.for_each((&mut aides, work), &mut items, &|aide, (item, seed), budget| {
                let (engine, stats) =
                    aide.get_or_insert_with(|| (Engine::new(platform), Stats::default()));
                let scale = Cell::new(scale);
                let mut context = Context {
                    budget: core::mem::replace(budget, Budget::unlimited()),
                    engine,
                    ledger: Ledger::new(stats, None, Duration::ZERO),
                    rng: Rng::new(*seed),
                    scale: &scale,
                    gap_limits,
                    known_below: None,
                    culprit: None,
                };
                let outcome = task(item, &mut context);
                *budget = context.budget;
                outcome
            });
        for (engine, stats) in aides.iter_mut().flatten() {
            self.engine.counts_mut().add(engine.take_counts());
            self.ledger.stats.labels += stats.labels;
            self.ledger.stats.branch_nodes += stats.branch_nodes;
        }
        outcome
    }

    /// See [`Budget::beside`].
    pub fn beside(
        &mut self,
        errand: Job,
        own: &mut dyn FnMut(&mut Self) -> Outcome<bool>,
    ) -> Outcome<Option<u64>> {
        self.lend_budget(|budget, context| {
            budget.beside(errand, &mut |budget| context.with_budget(budget, &mut *own))
        })
    }

    /// Takes the budget out, for a call on it whose tasks need the rest [with it](Self::with_budget).
    fn lend_budget<T>(&mut self, call: impl FnOnce(&mut Budget<'b>, &mut Self) -> T) -> T {
        let mut budget = core::mem::replace(&mut self.budget, Budget::unlimited());
        let result = call(&mut budget, self);
        self.budget = budget;
        result
    }

    fn with_budget<T>(&mut self, budget: &mut Budget<'b>, task: impl FnOnce(&mut Self) -> T) -> T {
        core::mem::swap(&mut self.budget, budget);
        let result = task(self);
        core::mem::swap(&mut self.budget, budget);
        result
    }

    /// See [`Budget::scope`].
    pub fn scope(&mut self, task: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let held = self.budget.held();
        let outcome = task(self);
        self.budget.release(self.budget.held().saturating_sub(held));
        outcome
    }

    /// See [`Budget::attempt`].
    pub fn attempt<T>(
        &mut self,
        allowance: u64,
        task: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let attempt = self.budget.open_attempt(allowance);
        let outcome = task(self);
        self.budget.close_attempt(attempt, outcome)
    }
}
