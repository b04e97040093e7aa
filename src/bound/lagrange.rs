//! Lagrangian relax-and-cut: improves the prices that dual ascent leaves.
//!
//! Dual ascent never lowers a price, and often ends a percent short of the cut relaxation. Here the
//! prices of a pool of cuts and a fractional tree [move against each other](super::gradient). Cuts
//! that the fractional tree violates join the pool, and those that stay without a price leave.
//!
//! The iteration is in floating point and proves nothing. [`Relaxation::dual`] rounds its prices to
//! integers and lowers them until they are feasible, so the bound is exact whatever happened before.

use super::Dual;
use super::ascent::ascend;
use super::gradient::descend;
use super::pool::Pool;
use super::separation::violated_cuts;
use crate::graph::{Arc, Edge, Graph, Vertex, Weight};
use crate::support::index::ids;
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Map, Outcome, collect};

/// The balance, in median prices of the dual ascent.
const BALANCE: f64 = 5.0;

/// The first creep, over all arcs into an average vertex; and the least, per arc.
const FIRST_CREEP: f32 = 0.09;
const LEAST_CREEP: f32 = 5e-4;

/// Separation may take this many times the work of the steps before it. A fractional tree that is
/// spread thin needs many paths, and a flow that is cut short finds nothing.
const SEPARATION_SHARE: u64 = 15;

/// The prices of a pool of cuts, and a fractional tree.
pub struct Relaxation {
    root: Vertex,
    pool: Pool,
    /// How much of each arc the fractional tree has.
    pub share: Map<Arc, f32>,
    /// The change in price that matches a unit change in share.
    balance: f64,
    /// Capacity that every arc gets in separation. It favours cuts with few arcs, which are worth
    /// far more, and shrinks as those run out.
    creep: f32,
    /// Where the pool's vertices have moved since its arcs were listed.
    moved: Option<Map<Vertex, Vertex>>,
}

impl Relaxation {
    /// Starts from a dual ascent with its cuts, and from no tree at all.
    pub fn new(graph: &Graph, dual: &Dual, budget: &mut Budget) -> Outcome<Self> {
        let mut pool = Pool::new(graph)?;
        for (members, price) in dual.cuts.iter() {
            pool.add(graph, members.iter().copied(), price as f64, budget)?;
        }
        let mut prices = collect(pool.prices.iter().copied())?;
        prices.sort_unstable_by(f64::total_cmp);
        let balance = prices.get(prices.len() / 2).map_or(1.0, |&median| median) * BALANCE;
        let share = Map::filled(2 * graph.edge_count(), 0.0)?;
        let degree = share.len() as f32 / graph.vertex_count() as f32;
        Ok(Self { root: dual.root, pool, share, balance, creep: FIRST_CREEP / degree, moved: None })
    }

    /// Carries the state over to a reduced `graph`, to which vertices and edges have moved as given.
    pub fn follow(
        &mut self,
        graph: &Graph,
        vertices: &Map<Vertex, Vertex>,
        edges: &Map<Edge, Edge>,
    ) -> Result<(), OutOfMemory> {
        let mut share = Map::filled(2 * graph.edge_count(), 0.0)?;
        for arc in ids::<Arc>(self.share.len()).filter(|arc| edges[arc.edge()] != Edge::NONE) {
            share[arc.moved_to(edges[arc.edge()])] = self.share[arc];
        }
        let onward =
            |&vertex: &Vertex| vertices.get(vertex.index()).copied().unwrap_or(Vertex::NONE);
        self.moved = Some(match &self.moved {
            Some(moved) => Map::collect(moved.iter().map(onward))?,
            None => vertices.try_clone()?,
        });
        (self.share, self.root) = (share, onward(&self.root));
        Ok(())
    }

    /// A copy for a node of branch and bound. It lists the arcs of its cuts when it needs them.
    pub fn outline(&self) -> Result<Self, OutOfMemory> {
        let unmoved = || Map::collect(ids(self.pool.vertex_count()));
        let moved = Some(self.moved.as_ref().map_or_else(unmoved, Map::try_clone)?);
        Ok(Self { pool: self.pool.outline()?, share: self.share.try_clone()?, moved, ..*self })
    }

    /// The size of the allocations, with those of a round.
    pub fn bytes(&self) -> usize {
        self.pool.bytes() + 40 * self.share.len()
    }

    /// Lists the pool's arcs anew after a reduction, and drops the sets that are no longer cuts.
    fn catch_up(&mut self, graph: &Graph, budget: &mut Budget) -> Outcome {
        let Some(moved) = &self.moved else { return Ok(()) };
        let mut pool = Pool::new(graph)?;
        for (members, &price) in self.pool.members.iter().zip(&self.pool.prices) {
            let members = members
                .iter()
                .map(|&member| moved[member])
                .filter(|&member| member != Vertex::NONE);
            if members.clone().all(|member| member != self.root)
                && members.clone().any(|member| graph.is_terminal(member))
            {
                pool.add(graph, members, price, budget)?;
            }
        }
        (self.pool, self.moved) = (pool, None);
        Ok(())
    }

    /// Takes `steps` steps, then renews the pool.
    pub fn round(&mut self, graph: &Graph, steps: usize, budget: &mut Budget) -> Outcome {
        self.catch_up(graph, budget)?;
        let Self { root, pool, share, balance, creep, .. } = self;
        let mut reduced =
            Map::collect(ids::<Arc>(share.len()).map(|arc| graph.weight(arc.edge()) as f64))?;
        for (arcs, &price) in pool.arcs.iter().zip(&pool.prices) {
            arcs.iter().for_each(|&arc| reduced[arc] -= price);
        }
        let start = budget.work();
        descend(pool, share, &reduced, *balance, steps, budget)?;
        pool.tidy(budget)?;
        let (before, capacity) =
            (pool.prices.len(), Map::collect(share.iter().map(|share| share + *creep))?);
        violated_cuts(
            graph,
            *root,
            capacity,
            SEPARATION_SHARE * (budget.work() - start),
            budget,
            |members, budget| pool.add(graph, members.iter().copied(), 0.0, budget),
        )?;
        if (pool.prices.len() - before) * 100 < before {
            *creep = (*creep * 0.9).max(LEAST_CREEP);
        }
        Ok(())
    }

    /// A feasible dual solution near the current prices.
    pub fn dual(&mut self, graph: &Graph, keep_cuts: bool, budget: &mut Budget) -> Outcome<Dual> {
        self.catch_up(graph, budget)?;
        // Good prices are often fractions, so weights are scaled up as far as is safe.
        let mut dual = Dual::zero(graph, self.root, graph.headroom().min(16))?;
        let unit = f64::from(1u32 << dual.shift);
        // Small cuts come first: a large one that is cut short frees the most for the ascent.
        for (cut, &price) in self.pool.prices.iter().enumerate().filter(|&(_, &price)| price > 0.0)
        {
            let arcs = &self.pool.arcs[cut];
            let price = arcs
                .iter()
                .map(|&arc| dual.reduced[arc])
                .fold((price * unit) as Weight, Weight::min);
            arcs.iter().for_each(|&arc| dual.reduced[arc] -= price);
            dual.lower += price;
            if keep_cuts && price > 0 {
                dual.cuts.push(&self.pool.members[cut], price, false)?;
            }
            budget.spend(30 + 3 * arcs.len())?;
        }
        ascend(graph, dual, keep_cuts, budget)
    }
}
