//! What every technique of one solve shares.

use super::columns::Gallery;
use super::ledger::{Heading, Ledger, Standing};
use super::scale::Scale;
use crate::dp::Engine;
use crate::graph::cost::relative_gap;
use crate::graph::{Graph, Tree, Weight};
use crate::support::{Budget, Outcome, Rng, Stop};
use core::cell::Cell;

/// The best tree of the model's graph so far, and the bounds on the optimum.
#[derive(Default)]
pub struct Incumbent {
    /// The best tree, if `found`.
    pub tree: Tree,
    pub found: bool,
    /// Only trees that weigh less are of interest: the cutoff, or the weight of the best tree.
    pub below: Weight,
    /// No tree weighs less.
    pub lower: Weight,
    /// The other good trees, if the caller wants them.
    pub gallery: Gallery,
}

impl Incumbent {
    /// Starts with no tree and no bound, to look below `cutoff` for the best tree and `others`.
    pub fn open(&mut self, cutoff: Weight, others: usize) {
        (self.found, self.below, self.lower) = (false, cutoff, 0);
        self.gallery.open(others, cutoff);
    }

    /// Takes a trimmed tree if it is the best so far.
    pub fn offer(&mut self, tree: &Tree) -> Outcome {
        self.gallery.offer(tree)?;
        if tree.weight < self.below {
            self.tree.assign(tree)?;
            (self.found, self.below) = (true, tree.weight);
            self.prove(0);
        }
        Ok(())
    }

    /// Records that no tree of interest weighs less than `lower`.
    pub fn prove(&mut self, lower: Weight) {
        self.lower = self.lower.max(lower).min(self.below);
    }

    /// Whether the bounds have met.
    pub fn is_closed(&self) -> bool {
        self.lower >= self.below
    }

    /// How the solve of `graph` stands.
    pub fn standing(&self, graph: &Graph) -> Standing {
        Standing::new(graph, self.lower, self.found.then_some(self.below))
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
    /// The gap at which to stop.
    pub gap_limit: Option<f64>,
    /// A weight that the caller knows a minimum tree to stay below.
    pub known_below: Option<Weight>,
    /// The technique that has lost that tree.
    pub culprit: Option<&'static str>,
}

impl Context<'_, '_, '_> {
    /// Books all since the last entry as one turn of a technique, and publishes the bounds.
    pub fn book(&mut self, heading: &Heading, after: Standing) {
        self.ledger.book(heading, after, self.scale.get(), (self.budget.work(), self.budget.now()));
        self.budget.publish(after.lower, after.upper);
    }

    /// Stops a solve whose bounds were near enough at the last entry, but had not met.
    pub fn check_gap(&self) -> Outcome {
        let (Standing { lower, upper, .. }, scale) = (self.ledger.standing(), self.scale.get());
        let is_enough = self.gap_limit.zip(upper).is_some_and(|(limit, upper)| {
            lower < upper && relative_gap(scale.lower_bound(lower), scale.cost(upper)) <= limit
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
