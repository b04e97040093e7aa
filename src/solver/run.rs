//! One solve from start to end: opens the budget and the books, sets the model up, takes a route,
//! and concludes.

use super::context::{Context, Incumbent};
use super::footprint::MODEL_BYTES;
use super::hooks::{Hooks, reporter, system_clock};
use super::ledger::{Heading, Ledger, Standing};
use super::options::Options;
use super::route::Routes;
use super::solution::{Conflict, Limit, Solution, Status};
use super::stats::Stats;
use crate::dp::Engine;
use crate::error::Error;
use crate::graph::{Cost, INFINITE, Instance};
use crate::support::budget::Limits;
use crate::support::{Budget, Outcome, Rng};
use core::cell::Cell;
use core::time::Duration;

/// What the caller asks for.
pub struct Request<'a> {
    pub instance: &'a Instance,
    pub options: &'a Options,
    pub cutoff: Option<Cost>,
    /// The edges of a tree to beat.
    pub start: &'a [u32],
}

impl Request<'_> {
    /// Solves, and fills in `solution`.
    pub fn run(
        &self,
        hooks: Hooks,
        routes: &mut Routes,
        engine: &mut Engine,
        solution: &mut Solution,
    ) -> Result<(), Error> {
        let Self { instance, options, cutoff, start } = *self;
        let system_clock = system_clock();
        let clock = hooks.clock.or(system_clock.as_ref().map(|clock| clock as _));
        if clock.is_none() && options.time_limit.is_some() {
            return Err(Error::BadOption("a time limit needs a clock, and this build has none"));
        }
        let now = || clock.map_or(Duration::ZERO, |clock| clock());
        let began = now();
        let deadline = options.time_limit.map(|limit| began.saturating_add(limit));
        let (work, memory) = (options.work_limit, options.memory_limit);
        let limits = Limits { clock, deadline, cancel: hooks.cancel, work, memory };
        let scale = Cell::new(routes.model.scale);
        let mut listener = reporter(hooks.progress, &scale, || now().saturating_sub(began));

        let (vertices, edges) = (instance.vertex_count() as u64, instance.edge_count() as u64);
        let cpu_path = engine.platform.path();
        let mut stats =
            Stats { cpu_path, vertices_before: vertices, edges_before: edges, ..Stats::default() };
        (solution.cost, solution.lower_bound) = (None, instance.cost_of(&[]));
        solution.edges.clear();
        let tree = core::mem::take(&mut routes.best.tree);
        routes.best = Incumbent { tree, below: INFINITE, found: false, lower: 0 };
        let mut context = Context {
            budget: Budget::new(limits, Some(&mut listener)),
            engine,
            ledger: Ledger::new(&mut stats, hooks.log, began),
            rng: Rng::new(options.seed),
            scale: &scale,
            gap_limit: options.gap_limit,
            known_below: None,
            culprit: None,
        };

        let status = match self.set_up(routes, &mut context) {
            Err(stop) => Ok(Status::Stopped(stop.into())),
            Ok(Some(conflict)) => Ok(Status::Infeasible(conflict)),
            Ok(None) => {
                let outcome = routes.solve(options, cutoff, start, &mut context);
                solution.conclude(instance, cutoff, (&mut routes.model, &mut routes.best), outcome)
            }
        };
        let culprit = context.culprit;
        context.close();
        solution.stats = stats;
        solution.status = match (status, culprit) {
            (_, Some(technique)) => return Err(Error::LostOptimum { technique }),
            (Err(Error::OutOfMemory), _) => {
                solution.edges.clear();
                Status::Stopped(Limit::OutOfMemory)
            }
            (status, _) => status?,
        };
        Ok(())
    }

    /// Brings the model up to date, and returns the reason why there is no tree, if there is one.
    fn set_up(
        &self,
        Routes { model, .. }: &mut Routes,
        context: &mut Context,
    ) -> Outcome<Option<Conflict>> {
        let Self { instance, .. } = self;
        let (vertices, edges) = (instance.vertex_count(), instance.edge_count());
        let outcome = context
            .budget
            .hold(instance.bytes() + MODEL_BYTES * (vertices + edges))
            .and_then(|()| {
                model.update_terminals(instance)?;
                model.update_weights(instance, &mut context.budget)
            });
        context.scale.set(model.scale);
        let terminals = model.graph.terminals().len();
        context
            .book(&Heading::SETUP, Standing { vertices, edges, terminals, ..Standing::default() });
        outcome
    }
}
