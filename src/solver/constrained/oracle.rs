//! The ordinary search as an oracle: it solves the instance without its side constraints, under other weights.
//!
//! That problem has no rows, so all reductions are sound in it. It has every tree of the constrained one, so its
//! bound holds there. This is the only way in which those reductions meet side constraints.

use super::forms::Item;
use super::referee::Referee;
use crate::error::Error;
use crate::graph::{Cost, Listing};
use crate::solver::context::Context;
use crate::solver::{
    BoundEffort, EdgeBounds, Fixing, Hooks, Limit, Options, Progress, Solver, Status,
};
use crate::support::{Budget, Outcome, Stop, collect};
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::ControlFlow;

/// What the oracle has found.
pub struct Reply {
    /// No tree weighs less. `None` if there is no tree.
    pub bound: Option<i128>,
    /// Whether its tree is as near to that as was asked.
    pub is_finished: bool,
    /// Its best tree, and whether that keeps to the side constraints.
    pub tree: Option<(Listing, bool)>,
}

/// How hard the oracle should try.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The weights are rounded down until their sum has no more than these bits.
    pub bits: u32,
    pub work: u64,
    /// The distance between its bounds at which it may stop.
    pub gap: f64,
}

/// A solver for the instance without its side constraints.
pub struct Oracle {
    pub solver: Solver,
    /// The limit on the work of the whole solve.
    work_limit: Option<u64>,
    /// Under the last weights: the sum of the prizes, and the bits that were rounded away.
    prizes: i128,
    shift: u32,
}

impl Oracle {
    pub fn new(referee: &Referee, options: &Options) -> Outcome<Self> {
        let mut solver =
            Solver::new(referee.amounts.instance.unconstrained().or(Err(Stop::OutOfMemory))?);
        solver.core.model.fixings = referee.fixings.try_clone()?;
        solver.set_bound_effort(BoundEffort::Low);
        let Options { cpu, presolve, threads, seed, columns, .. } = *options;
        solver.options = Options { cpu, presolve, threads, seed, columns, ..Options::default() };
        Ok(Self { solver, work_limit: options.work_limit, prizes: 0, shift: 0 })
    }

    /// Fixes an edge or a vertex.
    pub fn fix(&mut self, item: Item, fixing: Fixing) -> Outcome {
        let fixed = match item {
            Item::Vertex(vertex) => self.solver.fix_vertex(vertex, fixing),
            Item::Edge(edge) => self.solver.fix_edge(edge, fixing),
            Item::Start(_) => Ok(()),
        };
        fixed.or(Err(Stop::OutOfMemory))
    }

    /// Looks for the lightest tree under these `weights`, by the place of each item. Each tree goes to the referee.
    /// `None` if the solver refuses the weights.
    pub fn ask(
        &mut self,
        weights: impl Fn(usize) -> i128,
        effort: Effort,
        referee: &mut Referee,
        context: &mut Context,
    ) -> Outcome<Option<Reply>> {
        let instance = referee.amounts.instance;
        let bulk = (0..Item::count(instance)).map(|place| weights(place).abs()).sum::<i128>();
        let shift = (bulk.max(1).ilog2() + 1).saturating_sub(effort.bits);
        context.budget.spend(40 * Item::count(instance))?;
        let Some(prizes) =
            unless_refused(self.weigh(|item| (weights(item.place(instance)) >> shift) as i64))?
        else {
            return Ok(None);
        };
        (self.prizes, self.shift) = (prizes, shift);
        self.solver.options.absolute_gap_limit = Some(libm::scalbn(effort.gap, -(shift as i32)));
        let (solved, stop) = self.on_account(effort.work, &mut context.budget, |solver, hooks| {
            solver.solve_with(hooks).map(|solution| solution.stats().work)
        });
        if unless_refused(solved)?.is_none() {
            return stop.map(|()| None);
        }
        let (solution, mut tree) = (&self.solver.solution, None);
        _ = context.budget.scope(|budget| budget.hold(solution.stats().peak_bytes as usize));
        for column in solution.columns() {
            referee.offer(column.edges, column.vertices, context)?;
        }
        if solution.cost().is_some() {
            let is_feasible = referee.offer(solution.edges(), solution.vertices(), context)?;
            tree.insert((Listing::default(), is_feasible)).0.assign(&solution.tree)?;
        }
        let (bound, is_finished) = match solution.status() {
            Status::Stopped(Limit::OutOfMemory) => return Err(Stop::OutOfMemory),
            Status::Infeasible(_) => (None, true),
            status => (
                Some(solution.lower_bound()),
                matches!(status, Status::Optimal | Status::Stopped(Limit::Gap)),
            ),
        };
        stop.map(|()| {
            Some(Reply { bound: bound.map(|bound| self.weight_of(bound)), is_finished, tree })
        })
    }

    /// A bound on the weights for one on the solver's costs.
    fn weight_of(&self, bound: Cost) -> i128 {
        bound
            .as_integer()
            .map_or(i128::MIN / 2, |bound| (i128::from(bound) - self.prizes) << self.shift)
    }

    /// After a reply: the edges that only trees of at least this `weight` have, as far as `work` shows.
    pub fn dear_edges(
        &mut self,
        weight: i128,
        work: u64,
        context: &mut Context,
    ) -> Outcome<Vec<u32>> {
        let (bounded, stop) = self.on_account(work, &mut context.budget, |solver, hooks| {
            solver.edge_bounds_with(hooks).map(|_| work)
        });
        let bounds = unless_refused(bounded)?.map_or(&[][..], |()| &self.solver.edge_bounds);
        let is_dear = |bounds: &EdgeBounds| {
            bounds.forced_in.cost.is_none_or(|cost| self.weight_of(cost) >= weight)
        };
        stop?;
        Ok(collect((0..).zip(bounds).filter(|(_, bounds)| is_dear(bounds)).map(|(edge, _)| edge))?)
    }

    /// Turns weights into costs and prizes, and returns the sum of the prizes.
    fn weigh(&mut self, weight: impl Fn(Item) -> i64) -> Result<i128, Error> {
        let instance = &mut self.solver.instance;
        let (vertices, edges) =
            (0..instance.vertex_count() as u32, 0..instance.edge_count() as u32);
        let values = |sign: i64| {
            let values =
                vertices.clone().map(|vertex| (sign * weight(Item::Vertex(vertex))).max(0));
            collect(values.clone().take(if values.clone().any(|value| value > 0) {
                usize::MAX
            } else {
                0
            }))
        };
        let (costs, prizes) = (values(1)?, values(-1)?);
        let sites =
            collect(vertices.clone().filter(|&vertex| instance.tree_cost(vertex).is_some()))?;
        let tree_costs = collect(sites.iter().map(|&site| weight(Item::Start(site))))?;
        instance.allow_negative_costs(true)?;
        // The old amounts go first, as they might not fit beside the new ones.
        let solver = &mut self.solver;
        solver.set_prizes::<i64>(&[]).and(solver.set_vertex_costs::<i64>(&[]))?;
        solver.set_costs(&collect(edges.map(|edge| weight(Item::Edge(edge))))?)?;
        solver.set_vertex_costs(&costs).and(solver.set_prizes(&prizes))?;
        solver.set_tree_costs_at(&sites, &tree_costs)?;
        Ok(prizes.into_iter().map(i128::from).sum())
    }

    /// Runs a `call`, which returns its work, on the account of the whole solve. Returns its result, and whether that
    /// solve may go on.
    fn on_account(
        &mut self,
        allowance: u64,
        budget: &mut Budget,
        call: impl FnOnce(&mut Solver, Hooks) -> Result<u64, Error>,
    ) -> (Result<(), Error>, Outcome) {
        let start = budget.work();
        let left = self.work_limit.map_or(u64::MAX, |limit| limit.saturating_sub(start));
        self.solver.options.work_limit = Some(allowance.min(left));
        self.solver.options.memory_limit = Some(budget.room());
        let (budget, mut stop) = (RefCell::new(budget), Ok(()));
        let count = |work: u64| {
            let mut budget = budget.borrow_mut();
            let new = (start + work).saturating_sub(budget.work());
            budget.count(new as usize);
        };
        let mut interrupt = || {
            stop = stop.and_then(|()| budget.borrow_mut().poll());
            stop.is_err()
        };
        let mut progress = |progress: &Progress| {
            count(progress.work);
            ControlFlow::Continue(())
        };
        let result =
            call(&mut self.solver, Hooks::new().interrupt(&mut interrupt).progress(&mut progress));
        (result.map(count), stop)
    }
}

fn unless_refused<T>(result: Result<T, Error>) -> Outcome<Option<T>> {
    if matches!(result, Err(Error::OutOfMemory)) { Err(Stop::OutOfMemory) } else { Ok(result.ok()) }
}
