//! The solver: runs the stages, and owns what is worth keeping from one solve to the next.

mod answer;
#[cfg(feature = "thesis")]
mod configured;
mod context;
mod fixings;
mod footprint;
mod hooks;
mod ledger;
mod log;
mod model;
mod options;
mod prepared;
mod route;
mod run;
mod scale;
mod search;
mod solution;
mod stats;
#[cfg(test)]
mod tests;
mod tuning;

pub use fixings::{Checkpoint, Fixing};
pub use hooks::{Hooks, Progress};
pub use log::{Change, LogLine};
pub use options::{Method, Options};
pub use solution::{Conflict, Estimate, Limit, Solution, Status};
pub use stats::{Removed, Seconds, Stats, TechniqueStats, TechniqueTable};

use crate::arch::Platform;
use crate::decomposition::Decomposition;
use crate::dp::Engine;
use crate::error::Error;
use crate::graph::{Cost, Edge, Graph, Instance, Vertex};
use crate::support::budget::Limits;
use crate::support::{Budget, TryVec};
use alloc::vec::Vec;
use fixings::Decision;
use prepared::{Effort, Prepared};
use route::Routes;
use run::Request;

/// Finds minimum Steiner trees in one graph, under costs, terminals and fixings that may change.
///
/// A call that returns an error leaves the solver as it was. Solvers share nothing, so each may
/// work on its own thread.
pub struct Solver {
    instance: Instance,
    options: Options,
    /// The path for `options.cpu`. Detection is slow in virtual machines, so it runs once, and late.
    platform: Option<Platform>,
    cutoff: Option<Cost>,
    start: Vec<u32>,
    routes: Routes,
    engine: Engine,
    solution: Solution,
}

impl Solver {
    /// A solver with the default options. It allocates nothing until it is used.
    pub fn new(instance: Instance) -> Self {
        Self {
            instance,
            options: Options::default(),
            platform: None,
            cutoff: None,
            start: Vec::new(),
            routes: Routes::default(),
            engine: Engine::new(Platform::PORTABLE),
            solution: Solution::blank(),
        }
    }

    /// The instance, with the current costs and terminals.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The current options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Replaces the options. Fails if this machine or this build cannot honour them.
    pub fn set_options(&mut self, options: Options) -> Result<(), Error> {
        options.check()?;
        #[cfg(feature = "thesis")]
        options.check_config()?;
        if options.cpu != self.options.cpu {
            self.platform = Some(Platform::new(options.cpu).map_err(Error::BadOption)?);
        }
        self.options = options;
        Ok(())
    }

    /// Offers a tree decomposition. It is validated, and competes with the solver's own.
    pub fn set_decomposition(&mut self, decomposition: &Decomposition) -> Result<(), Error> {
        let ranks = decomposition.elimination_ranks(&self.instance)?;
        #[cfg(feature = "thesis")]
        {
            self.routes.configured.decomposition = Some(decomposition.try_clone()?);
        }
        self.routes.prepared = Prepared::from_hint(ranks);
        Ok(())
    }

    /// Replaces the costs of all edges.
    pub fn set_costs<C: Copy + Into<Cost>>(&mut self, costs: &[C]) -> Result<(), Error> {
        self.instance.set_costs(costs)
    }

    /// Replaces the terminals.
    pub fn set_terminals(&mut self, terminals: &[u32]) -> Result<(), Error> {
        self.instance.set_terminals(terminals)
    }

    /// Forces an edge in or out, or frees it again.
    pub fn fix_edge(&mut self, edge: u32, fixing: Fixing) -> Result<(), Error> {
        self.instance.require_edge(edge)?;
        Ok(self.routes.model.fixings.trail.try_push(Decision::Edge(Edge(edge), fixing))?)
    }

    /// Requires or forbids a vertex, or frees it again. A required vertex may be a leaf.
    pub fn fix_vertex(&mut self, vertex: u32, fixing: Fixing) -> Result<(), Error> {
        self.instance.require_vertex(vertex)?;
        Ok(self.routes.model.fixings.trail.try_push(Decision::Vertex(Vertex(vertex), fixing))?)
    }

    /// The current point in the sequence of fixings. [`Checkpoint::default`] is its start.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.routes.model.fixings.trail.len())
    }

    /// Undoes every fixing since `checkpoint`, which makes later checkpoints meaningless.
    pub fn backtrack(&mut self, checkpoint: Checkpoint) -> Result<(), Error> {
        if checkpoint.0 > self.routes.model.fixings.trail.len() {
            return Err(Error::BadOption("the checkpoint was undone by an earlier backtrack"));
        }
        self.routes.model.fixings.trail.truncate(checkpoint.0);
        Ok(())
    }

    /// Asks only for a tree that costs less than `cutoff`, which can be much faster.
    pub fn set_cutoff(&mut self, cutoff: Option<Cost>) -> Result<(), Error> {
        if cutoff.is_some_and(|cutoff| cutoff.as_f64().is_nan()) {
            return Err(Error::BadOption("the cutoff is not a number"));
        }
        self.cutoff = cutoff.filter(|cutoff| cutoff.as_f64() != f64::INFINITY);
        Ok(())
    }

    /// Gives later solves a tree to beat; no edges means none. A solve ignores it if it does not
    /// connect the terminals under the fixings of that moment.
    pub fn set_start(&mut self, edges: &[u32]) -> Result<(), Error> {
        edges.iter().try_for_each(|&edge| self.instance.require_edge(edge))?;
        Ok(self.start.try_assign(edges)?)
    }

    /// Readies the graph for many solves: searches longer for a decomposition than one solve would
    /// repay, and compiles it. On a narrow graph it also records the DP as a circuit, which makes
    /// solves much faster for as long as the present terminals stay terminals. Calling this is optional.
    pub fn prepare(&mut self) -> Result<(), Error> {
        self.decompose(Effort::ManySolves)?;
        let limits = Limits { memory: self.options.memory_limit, ..Limits::default() };
        let graph = Graph::unweighted(&self.instance)?;
        self.routes
            .prepared
            .record(&graph, &mut Budget::new(limits, None))
            .map_err(|_| Error::OutOfMemory)
    }

    /// Predicts the next solve, in time linear in the graph. `docs/embedding.md` says how well.
    pub fn estimate(&mut self) -> Result<Estimate, Error> {
        self.decompose(Effort::Glance)?;
        Ok(self.routes.prepared.estimate(&self.routes.model.graph, &self.options))
    }

    fn decompose(&mut self, effort: Effort) -> Result<(), Error> {
        self.routes.model.update_terminals(&self.instance)?;
        let decomposed = self.routes.prepared.decompose(
            &self.routes.model.graph,
            effort,
            &mut Budget::unlimited(),
        );
        decomposed.map_err(|_| Error::OutOfMemory)
    }

    /// Solves. Limits and lack of memory are not errors: they end up in the [`Status`].
    pub fn solve(&mut self) -> Result<&Solution, Error> {
        self.solve_with(Hooks::new())
    }

    /// Like [`Self::solve`], with a cancel flag, a progress callback or a clock.
    pub fn solve_with(&mut self, hooks: Hooks<'_>) -> Result<&Solution, Error> {
        let detect = || Platform::new(self.options.cpu).map_err(Error::BadOption);
        self.engine.platform = *self.platform.insert(self.platform.map_or_else(detect, Ok)?);
        self.engine.threads.set(self.options.threads);
        #[cfg(feature = "thesis")]
        self.routes.configured.check_root(&self.options, self.instance.vertex_count())?;
        let Self { instance, options, cutoff, start, routes, engine, solution, .. } = self;
        Request { instance, options, cutoff: *cutoff, start }
            .run(hooks, routes, engine, solution)?;
        #[cfg(feature = "thesis")]
        self.routes.configured.take_refusal()?;
        Ok(&self.solution)
    }

    /// What the last solve returned, for C callers, who ask for it piece by piece.
    #[cfg(feature = "capi")]
    pub(crate) fn last_solution(&self) -> &Solution {
        &self.solution
    }
}
