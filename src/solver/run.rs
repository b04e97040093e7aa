//! One solve from start to end: opens the budget and the books, brings the model up to date, starts
//! from what is known, searches, and concludes.

#[cfg(feature = "thesis")]
use super::configured::Configured;
use super::constrained;
use super::context::{Context, GapLimits};
use super::footprint::{GAIN_BYTES, MODEL_BYTES, search_bytes};
use super::herald::Herald;
use super::hooks::{Hooks, limits, reporter, system_clock};
use super::incumbent::Incumbent;
use super::ledger::{Heading, Ledger, Standing};
use super::model::{Model, Reshaped};
use super::options::{Method, Options};
use super::prepared::Prepared;
use super::recall::Recall;
use super::scale::Scale;
use super::search::{self, Workspace};
use super::solution::{Conflict, Limit, Solution, Status};
use super::stats::Stats;
use super::tuning::{LANE_PINS, LAST_ROUTE_WORK, NEARBY_TERMINALS, REPAIR_WORK, SHORTEST_TURN};
use crate::dp::Engine;
use crate::error::Error;
use crate::graph::{Cost, Edge, INFINITE, Instance, Listing, Traits};
use crate::support::{Budget, Outcome, Rng, Stop, Threads, TryVec};
use core::cell::Cell;
use core::time::Duration;

const RECALL: Heading = Heading::new("recall", |seconds| &mut seconds.setup);

const HAS_SURPLUS: &str = "the method `terminals` cannot solve this instance: a prize or a negative \
    cost can pay for a branch that leads to no terminal";

pub const NO_ROOM: &str = "the costs are too large for so many leaves and terminal sets: their sum, times \
    the number of edges at leaves plus four times that of members, may be up to 2^61";

/// What the caller asks for.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub instance: &'a Instance,
    pub options: &'a Options,
    pub cutoff: Option<Cost>,
    /// The edges of a tree to beat.
    pub start: &'a [u32],
}

type SolveConstrained =
    fn(&Request, (&Model, &mut Listing), &mut Solution, &mut Context) -> Result<Status, Error>;

/// What solves work on, and keep from one to the next.
#[derive(Default)]
pub struct Core {
    pub model: Model,
    pub workspace: Workspace,
    #[cfg(feature = "thesis")]
    pub configured: Configured,
    pub recall: Recall,

    best: Incumbent,
    herald: Herald,
    /// The last tree that kept to some side constraints.
    pub constrained_tree: Listing,
    /// It is set only by the calls that can bring side constraints, so that other programs do not link it.
    pub solve_constrained: Option<SolveConstrained>,
    /// A buffer for a tree that is checked.
    listing: Listing,
}

impl Core {
    /// A copy of all that is worth keeping, without the working memory.
    pub fn try_clone(&self) -> Result<Self, Error> {
        let mut copy = Self {
            model: self.model.try_clone()?,
            #[cfg(feature = "thesis")]
            configured: self.configured.try_clone()?,
            recall: self.recall.try_clone()?,
            solve_constrained: self.solve_constrained,

            ..Self::default()
        };
        copy.workspace.prepared = self.workspace.prepared.try_clone()?;
        Ok(copy)
    }

    /// Drops what was built for another shape of the graph. It comes before any update of the model.
    pub fn reshape(&mut self, instance: &Instance) -> Outcome {
        let (reshaped, prepared) = (self.model.reshape(instance)?, &mut self.workspace.prepared);
        match reshaped {
            Reshaped::Nothing => {}
            Reshaped::Attachments | Reshaped::Roots => self.recall.forget_problems(),
            Reshaped::All => self.recall.clear(),
        }
        if reshaped != Reshaped::Nothing {
            *prepared = Prepared::from_hint(prepared.hint.take());
        }
        Ok(prepared.fit_hint(self.model.lowering.vertex_count())?)
    }

    /// Solves, and fills in `solution`.
    pub fn run(
        &mut self,
        request: &Request,
        hooks: Hooks,
        engine: &mut Engine,
        solution: &mut Solution,
    ) -> Result<(), Error> {
        let Request { instance, options, .. } = *request;
        let system_clock = system_clock();
        let clock = hooks.clock.or(system_clock.as_ref().map(|clock| clock as _));
        if clock.is_none() && options.time_limit.is_some() {
            return Err(Error::BadOption("a time limit needs a clock, and this build has none"));
        }
        let now = || clock.map_or(Duration::ZERO, |clock| clock());
        let began = now();
        let limits = limits(options, hooks.cancel, clock, began);
        let scale = Cell::new(self.scale(instance));
        let mut listener =
            reporter(hooks.progress, hooks.interrupt, &scale, || now().saturating_sub(began));

        let mut stats = Stats { cpu_path: engine.platform.path(), ..Stats::of(instance) };
        let threads = Threads::new(options.threads);
        solution.clear();
        self.best.open(INFINITE, 0);
        let mut context = Context {
            budget: Budget::new(limits, Some(&mut listener)).with_threads(&threads),
            engine,
            ledger: Ledger::new(&mut stats, hooks.log, began),
            rng: Rng::new(options.seed),
            scale: &scale,
            gap_limits: GapLimits::of(options),
            known_below: None,
            culprit: None,
        };
        context.ledger.on_tree = hooks.trees;
        let status = match self.set_up(instance, &mut context) {
            Err(Stop::Width) => Err(Error::BadOption(NO_ROOM)),
            Err(stop) => Ok(solution.give_up(instance, Status::Stopped(stop.into()))),
            Ok(Some(conflict)) => Ok(solution.give_up(instance, Status::Infeasible(conflict))),
            Ok(None) if instance.is_constrained() => match self.solve_constrained {
                Some(solve) => solve(
                    request,
                    (&self.model, &mut self.constrained_tree),
                    solution,
                    &mut context,
                ),
                None => Err(Error::Internal("the solver was not made for side constraints")),
            },
            Ok(None) => self.solve(request, solution, &mut context),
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

    /// The relation between weights and costs at the start of a solve.
    fn scale(&self, instance: &Instance) -> Scale {
        if instance.is_constrained() {
            constrained::opening_scale(instance)
        } else {
            self.model.scale()
        }
    }

    /// Brings the model up to date, and returns the reason why there is no tree, if there is one.
    fn set_up(&mut self, instance: &Instance, context: &mut Context) -> Outcome<Option<Conflict>> {
        let (vertices, edges) = (instance.vertex_count(), instance.edge_count());
        let each = MODEL_BYTES + if instance.is_plain() { 0 } else { GAIN_BYTES };
        let bytes = instance.bytes() + each * (vertices + edges);
        let outcome = context.budget.hold(bytes).and_then(|()| {
            self.reshape(instance)?;
            let conflict =
                self.model.update(instance, self.recall.last_tree(), &mut context.budget)?;
            if conflict.is_none() {
                self.model.lowering.drop_needless_starts(&mut self.model.graph)?;
            }
            Ok(conflict)
        });
        context.scale.set(self.scale(instance));
        let terminals = self.model.graph.terminals().len();
        let standing = Standing { vertices, edges, terminals, ..Standing::default() };
        context.book(&Heading::SETUP, standing);
        outcome
    }

    /// Solves a model that has a tree.
    fn solve(
        &mut self,
        request: &Request,
        solution: &mut Solution,
        context: &mut Context,
    ) -> Result<Status, Error> {
        let Request { instance, options, cutoff, .. } = *request;
        if options.method == Method::Terminals && !self.model.graph.is(Traits::TERMINAL_LEAVES) {
            return Err(Error::BadOption(HAS_SURPLUS));
        }
        let start = context.budget.work();
        self.best.enough = options.solution_limit;
        let status = loop {
            let outcome = self.search(request, context);
            if outcome.is_err() && !self.best.found {
                self.route_after_all(context);
            }
            let Self { model, best, listing, .. } = self;
            let wanted = (cutoff, options.most_columns());
            let status = solution.conclude(instance, wanted, (model, best, listing), outcome)?;
            // Two trees of the graph may be one of the instance, and rounding may admit one at the cutoff.
            let count = usize::from(solution.cost.is_some()) + solution.columns.len();
            if status != Status::Stopped(Limit::Solutions) || Some(count) >= options.solution_limit
            {
                break status;
            }
            best.enough = best.enough.map(|enough| enough.saturating_mul(4));
            solution.clear();
        };
        let Self { model, recall, .. } = self;
        let tree = solution.cost.map(|_| solution.edges());
        let work = context.budget.work() - start;
        recall.record(model, work, solution.lower_bound, tree)?;
        self.workspace.landmarks = None;
        if (2..=LANE_PINS).contains(&model.graph.terminals().len())
            && model.graph.base_weight() == 0
        {
            model.learn_from_net(work, options.work_limit.unwrap_or(u64::MAX), &mut context.budget);
        }
        Ok(status)
    }

    /// Gives a solve that was stopped a tree, if routing one takes no longer than finding any would. It may be
    /// above the cutoff.
    fn route_after_all(&mut self, context: &mut Context) {
        let Self { model, workspace, best, .. } = self;
        let graph = &model.graph;
        if graph.is(Traits::TERMINAL_LEAVES)
            && (2..=NEARBY_TERMINALS).contains(&graph.terminals().len())
        {
            let budget = &mut Budget::unlimited();
            let allowance = SHORTEST_TURN + LAST_ROUTE_WORK * graph.size() as u64;
            let routed = budget.attempt(allowance, |budget| {
                workspace.route(graph, context.engine.platform, budget)
            });
            if routed == Ok(Some(true)) {
                _ = best.settle_for(graph, &mut workspace.tree, model.ceiling());
            }
        }
    }

    /// Finds the minimum among the trees below the cutoff, and leaves it in the incumbent.
    fn search(&mut self, request: &Request, context: &mut Context) -> Outcome {
        let options = request.options;
        context.budget.spend(0)?;
        #[cfg(feature = "thesis")]
        if let Some(config) = options.config.filter(|_| !self.model.graph.is_trivial()) {
            self.recall.clear();
            self.open(request, context)?;
            return self.configured.solve(
                &self.model,
                config,
                options.root,
                &mut self.best,
                context,
            );
        }
        self.open(request, context)?;
        let Self { model, workspace, recall, best, herald, .. } = self;
        if best.is_closed() {
            return Ok(());
        }
        let size = model.graph.size();
        context.budget.hold_scratch(search_bytes(&model.graph, false))?;
        (workspace.is_warm, workspace.earlier_work) = (recall.is_warm, recall.work(model));
        workspace.landmarks = model.landmarks();
        workspace.is_hurried = options.is_hurried();
        workspace.has_remnant = !best.found && workspace.earlier_work > REPAIR_WORK * size as u64;
        if workspace.has_remnant {
            model.forest_of(recall.earlier_tree(model).iter().copied(), &mut workspace.tree)?;
        }
        let announce = &mut |best: &Incumbent, context: &mut Context| {
            herald.announce((request.instance, model), best, &mut context.ledger)
        };
        search::solve(&model.graph, workspace, options, best, announce, context)
    }

    /// Starts the incumbent from the cutoff, the caller's tree, and what earlier solves have shown.
    fn open(&mut self, request: &Request, context: &mut Context) -> Outcome {
        let Self { model, recall, best, workspace: Workspace { tree, broken_start, .. }, .. } =
            self;
        let (Request { options, cutoff, start, .. }, scale) = (*request, model.scale());
        context.known_below = options.known_optimum.map(|known| scale.weight_above(known));
        let below = cutoff.map_or(INFINITE, |cutoff| scale.weight_below(cutoff));
        let others = options.columns.max(best.enough.map_or(0, |enough| enough - 1));
        best.open(below.min(model.ceiling()), others);
        best.prove(model.lowering.padding());

        let (bound, earlier) = (recall.bound(model), recall.earlier_tree(model));
        if model.tree_of(earlier.iter().copied(), tree)? {
            best.offer(tree)?;
        }
        broken_start.clear();
        if !start.is_empty() && model.tree_of(start.iter().map(|&edge| Edge(edge)), tree)? {
            best.offer(tree)?;
        } else {
            broken_start.try_assign(start)?;
        }
        if !model.graph.is(Traits::PLAIN) && model.tree_of([].into_iter(), tree)? {
            best.offer(tree)?;
        }
        if model.graph.is_trivial() {
            best.prove(INFINITE);
        } else if let Some(bound) = bound {
            self.apply_bound(request, bound)?;
        }
        if self.best.found || self.best.lower > self.model.lowering.padding() {
            self.herald.announce(
                (request.instance, &self.model),
                &self.best,
                &mut context.ledger,
            )?;
            context.book(&RECALL, self.best.standing(&self.model.graph));
        }
        let is_lost = context.known_below.is_some_and(|known| self.best.lower >= known);
        if is_lost { Err(context.blame(RECALL.name)) } else { Ok(()) }
    }

    /// Gives the incumbent a cost that no tree goes below.
    fn apply_bound(&mut self, request: &Request, (bound, is_exact): (Cost, bool)) -> Outcome {
        let Self { model, best, listing, workspace: Workspace { tree, .. }, .. } = self;
        let (Request { instance, cutoff, .. }, scale) = (*request, model.scale());
        best.prove(if is_exact { scale.weight_at_least(bound) } else { 0 });
        // Rounded weights cannot show that a tree meets the bound, but the costs can.
        if best.found && !best.is_closed() {
            tree.assign(&best.tree)?;
            let checked = match model.export(instance, tree, listing) {
                Err(Error::OutOfMemory) => return Err(Stop::OutOfMemory),
                checked => checked.ok(),
            };
            if checked.is_some_and(|(cost, _)| !bound.is_below(cost)) {
                best.prove(INFINITE);
            }
        }
        // The weight for a real cutoff errs upwards, so the bound does not reach it.
        if let Some(cutoff) = cutoff.filter(|&cutoff| !best.is_closed() && !bound.is_below(cutoff))
        {
            best.open(if instance.has_real_costs() { 0 } else { scale.weight_below(cutoff) }, 0);
            best.prove(INFINITE);
        }
        Ok(())
    }
}
