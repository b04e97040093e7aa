//! One solve from start to end: opens the budget and the books, sets the model up, takes a route,
//! and concludes.

use super::context::Context;
use super::footprint::MODEL_BYTES;
use super::hooks::{Hooks, limits, reporter, system_clock};
use super::ledger::{Heading, Ledger, Standing};
use super::options::Method;
use super::route::{Request, Routes};
use super::solution::{Conflict, Limit, Solution, Status};
use super::stats::Stats;
use crate::dp::Engine;
use crate::error::Error;
use crate::graph::INFINITE;
use crate::support::{Budget, Outcome, Rng, Threads};
use core::cell::Cell;
use core::time::Duration;

const HAS_SURPLUS: &str = "the method `terminals` cannot solve this instance: a prize or a negative \
    cost can pay for a branch that leads to no terminal";

impl Request<'_> {
    /// Solves, and fills in `solution`.
    pub fn run(
        &self,
        hooks: Hooks,
        routes: &mut Routes,
        engine: &mut Engine,
        solution: &mut Solution,
    ) -> Result<(), Error> {
        let Self { instance, options, cutoff, .. } = *self;
        let system_clock = system_clock();
        let clock = hooks.clock.or(system_clock.as_ref().map(|clock| clock as _));
        if clock.is_none() && options.time_limit.is_some() {
            return Err(Error::BadOption("a time limit needs a clock, and this build has none"));
        }
        let now = || clock.map_or(Duration::ZERO, |clock| clock());
        let began = now();
        let limits = limits(options, hooks.cancel, clock, began);
        let scale = Cell::new(routes.model.scale());
        let mut listener =
            reporter(hooks.progress, hooks.interrupt, &scale, || now().saturating_sub(began));

        let mut stats = Stats { cpu_path: engine.platform.path(), ..Stats::of(instance) };
        let threads = Threads::new(options.threads);
        solution.clear();
        routes.best.open(INFINITE, 0);
        let mut context = Context {
            budget: Budget::new(limits, Some(&mut listener)).with_threads(&threads),
            engine,
            ledger: Ledger::new(&mut stats, hooks.log, began),
            rng: Rng::new(options.seed),
            scale: &scale,
            gap_limit: options.gap_limit,
            known_below: None,
            culprit: None,
        };

        let status = match self.set_up(routes, &mut context) {
            Err(stop) => Ok(solution.give_up(instance, Status::Stopped(stop.into()))),
            Ok(Some(conflict)) => Ok(solution.give_up(instance, Status::Infeasible(conflict))),
            Ok(None) if options.method == Method::Terminals && routes.model.graph.has_surplus() => {
                Err(Error::BadOption(HAS_SURPLUS))
            }
            Ok(None) => {
                let outcome = routes.solve(self, &mut context);
                let Routes { model, best, recall, failed, listing, .. } = routes;
                solution.conclude(instance, cutoff, (model, best, listing), outcome).and_then(
                    |status| {
                        recall.record(
                            model,
                            *failed,
                            solution.lower_bound,
                            solution.cost.map(|_| solution.edges()),
                        )?;
                        Ok(status)
                    },
                )
            }
        };
        let culprit = context.culprit;
        context.close();
        solution.stats = stats;
        solution.status = match (status, culprit) {
            (_, Some(technique)) => return Err(Error::LostOptimum { technique }),
            (Err(Error::OutOfMemory), _) => {
                solution.clear();
                Status::Stopped(Limit::OutOfMemory)
            }
            (status, _) => status?,
        };
        Ok(())
    }

    /// Brings the model up to date, and returns the reason why there is no tree, if there is one.
    fn set_up(&self, routes: &mut Routes, context: &mut Context) -> Outcome<Option<Conflict>> {
        let Self { instance, .. } = self;
        let (vertices, edges) = (instance.vertex_count(), instance.edge_count());
        let outcome = context
            .budget
            .hold(instance.bytes() + MODEL_BYTES * (vertices + edges))
            .and_then(|()| {
                routes.reshape(instance)?;
                Ok(routes.model.update(instance, routes.recall.last_tree(), &mut context.budget)?)
            });
        context.scale.set(routes.model.scale());
        let terminals = routes.model.graph.terminals().len();
        context
            .book(&Heading::SETUP, Standing { vertices, edges, terminals, ..Standing::default() });
        outcome
    }
}
