//! The short ways to the optimum, which work on the graph as given and allocate nothing once they
//! are warm. Where none is cheaper than the first steps of the [search](super::search), that runs.

#[cfg(feature = "thesis")]
use super::configured::Configured;
use super::context::{Context, Incumbent};
use super::footprint::TECHNIQUE_BYTES;
use super::ledger::Heading;
use super::model::Model;
use super::options::{Method, Options};
use super::prepared::{Effort, Prepared};
use super::search;
use super::tuning::LARGE_GRAPH;
use crate::graph::{Cost, INFINITE, Tree};
use crate::support::{Outcome, Stop};

const CIRCUIT: Heading = Heading::new("circuit", |seconds| &mut seconds.dp);

/// How a feasible instance is solved.
enum Route {
    /// It has at most one terminal.
    Trivial,
    /// By the techniques that the caller named.
    #[cfg(feature = "thesis")]
    Configured(crate::thesis::Config),
    /// By the recorded circuit.
    Circuit,
    /// By the DP, on the graph as given.
    Direct,
    /// By reductions, bounds and whichever method suits what is left.
    Search,
}

/// What the routes work on, and keep from one solve to the next.
#[derive(Default)]
pub struct Routes {
    pub model: Model,
    pub prepared: Prepared,
    #[cfg(feature = "thesis")]
    pub configured: Configured,
    pub best: Incumbent,
    tree: Tree,
}

impl Routes {
    /// Finds the minimum among the trees below the cutoff, and leaves it in the incumbent.
    pub fn solve(
        &mut self,
        options: &Options,
        cutoff: Option<Cost>,
        start: &[u32],
        context: &mut Context,
    ) -> Outcome {
        context.budget.spend(0)?;
        let route = self.choose(options, context)?;
        let Self { model, best, tree, .. } = self;
        context.scale.set(model.scale);
        context.known_below = options.known_optimum.map(|known| model.scale.weight_above(known));
        best.below = cutoff.map_or(INFINITE, |cutoff| model.scale.weight_below(cutoff));
        if (matches!(route, Route::Trivial) || !start.is_empty()) && model.tree_of(start, tree)? {
            best.offer(tree)?;
            context.book(&Heading::SETUP, best.standing(&model.graph));
        }
        match route {
            #[cfg(feature = "thesis")]
            Route::Configured(config) => {
                self.configured.solve(&model.graph, config, options.root, best, context)?;
            }
            Route::Trivial => best.prove(INFINITE),
            _ if best.is_closed() => {}
            Route::Circuit => self
                .step(&CIRCUIT, context, |routes, context| routes.run_circuit(options, context))?,
            Route::Direct => self.step(&Heading::TREEWIDTH, context, Self::run_directly)?,
            Route::Search => {}
        }
        let Self { model, prepared, best, .. } = self;
        if best.is_closed() {
            return Ok(());
        }
        search::solve(&model.graph, prepared.hint.as_ref(), options, best, context)
    }

    /// Runs and books one step.
    fn step(
        &mut self,
        heading: &Heading,
        context: &mut Context,
        step: impl FnOnce(&mut Self, &mut Context) -> Outcome,
    ) -> Outcome {
        let outcome = step(self, context);
        context.book(heading, self.best.standing(&self.model.graph));
        let known = context.known_below.filter(|&known| self.best.lower >= known);
        outcome.and(known.map_or(Ok(()), |_| Err(context.blame(heading.name))))
    }

    /// Chooses the route, and makes the weights positive if it needs that.
    fn choose(&mut self, options: &Options, context: &mut Context) -> Outcome<Route> {
        let Self { model, prepared, .. } = self;
        if model.graph.terminals().len() < 2 {
            return Ok(Route::Trivial);
        }
        #[cfg(feature = "thesis")]
        if let Some(config) = options.config {
            return self.configured.lift_zeros(model).map(|()| Route::Configured(config));
        }
        context.budget.hold(TECHNIQUE_BYTES * model.graph.size())?;
        let circuit = prepared.circuit(&model.graph, options);
        let route = if circuit.is_some_and(|circuit| context.budget.hold(circuit.bytes()).is_ok()) {
            Route::Circuit
        } else if options.presolve && model.graph.size() >= LARGE_GRAPH && !prepared.is_decomposed()
        {
            // Even a glance at its width would keep the caller waiting for a first tree.
            Route::Search
        } else {
            let is_sure = options.allows_treewidth() && !options.presolve;
            let effort = if is_sure { Effort::OneSolve } else { Effort::Glance };
            self.step(
                &Heading::DECOMPOSITION,
                context,
                |Self { model, prepared, .. }, context| {
                    prepared.decompose(&model.graph, effort, &mut context.budget)
                },
            )?;
            let Self { model, prepared, .. } = self;
            let is_direct = options.allows_treewidth()
                && prepared.is_direct(&model.graph, options.presolve)
                && model.scale.lift_zeros(&mut model.graph);
            if is_direct { Route::Direct } else { Route::Search }
        };
        let stats = &mut *context.ledger.stats;
        stats.bag_before = self.prepared.max_bag() as u64;
        stats.bag_after = stats.bag_before;
        Ok(route)
    }

    fn run_circuit(&mut self, options: &Options, context: &mut Context) -> Outcome {
        let Self { model, prepared, best, tree, .. } = self;
        let Some(circuit) = prepared.circuit(&model.graph, options) else { return Ok(()) };
        let stats = &mut *context.ledger.stats;
        (stats.method, stats.max_bag) = (Method::Treewidth, stats.bag_before);
        if circuit.run(&model.graph, best.below, tree, &mut context.budget)? {
            model.trim_free_edges(tree)?;
            best.offer(tree)?;
        }
        best.prove(INFINITE);
        Ok(())
    }

    /// Runs the prepared program. If it runs into the memory limit, the search may avoid that.
    fn run_directly(&mut self, context: &mut Context) -> Outcome {
        let Self { model: Model { graph, .. }, prepared, best, tree, .. } = self;
        let program = prepared.program(graph, &mut context.budget)?.ok_or(Stop::Width)?;
        let stats = &mut *context.ledger.stats;
        (stats.method, stats.max_bag) = (Method::Treewidth, program.colours as u64);
        match context.engine.run(program, graph, best.below, tree, &mut context.budget) {
            Ok(true) => best.offer(tree)?,
            Ok(false) => {}
            Err(Stop::Memory) => return Ok(()),
            Err(stop) => return Err(stop),
        }
        best.prove(INFINITE);
        Ok(())
    }
}
