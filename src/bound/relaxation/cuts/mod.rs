//! The relaxation by cuts, or Lagrangian relax-and-cut. It improves the prices that dual ascent leaves.
//!
//! Dual ascent never lowers a price, and often ends a percent short of the cut relaxation. Here the
//! prices of a pool of cuts, the [credits] of the arcs and a fractional tree
//! [move against each other](descent). Cuts that the fractional tree [violates](separation) join the
//! pool, and those that stay without a price leave.
//!
//! The iteration is in floating point and proves nothing. [`ByCuts::dual`] rounds its prices to
//! integers and lowers them until they are feasible, so the bound is exact whatever happened before.

mod absences;
mod credits;
mod descent;
pub mod export;
mod pool;
mod separation;
mod slots;
mod starts;

use crate::bound::{Dual, ascend};
use crate::graph::{Arc, Graph, Traits, Vertex, Weight};
use crate::support::index::ids;
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Map, Outcome, collect, sort_by};
use absences::{absence, arc_count};
use credits::Credits;
use descent::Descent;
use pool::Pool;
use separation::violated_cuts;
use starts::{has_starts, rank, start};

/// The rounds of separation between two dual solutions, and the sweeps before each. Making a dual solution and
/// using it costs about as much as a few rounds.
const ROUNDS: usize = 5;
const SWEEPS: usize = 15;

/// The balance, in median prices of the dual ascent.
const BALANCE: f64 = 12.5;

/// The same with arcs or a surplus, where smaller steps settle sooner.
const FINE_BALANCE: f64 = 2.0;

/// The balance falls once a dual solution loses this many times what a series gains: at most by this factor at a
/// time, and to no less than this share of the first.
const BEARABLE_LOSS: f64 = 3.0;
const FASTEST_COOLING: f64 = 0.25;
const LEAST_BALANCE: f64 = 0.06;

/// The first creep, over all arcs into an average vertex; and the least, per arc.
const FIRST_CREEP: f32 = 0.06;
const LEAST_CREEP: f32 = 5e-4;

/// An arc with a lower drive gets no creep: it is far from limiting the price of a cut.
const CREEPING: f32 = -0.2;

/// Separation may take this many times the work of the sweeps before it. A fractional tree that is
/// spread thin needs many paths, and a flow that is cut short finds nothing.
const SEPARATION_SHARE: u64 = 6;

/// Of an ascent's cuts with more links than this, the pool takes one whenever they have grown by one part in so many.
const SMALL_CUT: usize = if cfg!(test) { 10 } else { 1000 };
const THINNING: usize = if cfg!(test) { 2 } else { 32 };

/// The starts keep their order well enough if no target's cut has less than this.
const ORDERED: f32 = 0.98;

/// The prices of a pool of cuts, and a fractional tree.
pub struct ByCuts {
    pool: Pool,
    credits: Credits,
    /// How much of each arc the fractional tree has.
    pub share: Map<Arc, f32>,
    /// The change in price that matches a unit change in share.
    balance: f64,
    first_balance: f64,
    /// By how much the last series has changed the sum of the prices.
    rise: Option<f64>,
    /// Capacity that arcs get in separation. It favours cuts with few arcs, which are worth far more,
    /// and shrinks as those run out.
    creep: f32,
    /// Where the pool's vertices have moved since its arcs were listed.
    moved: Option<Map<Vertex, Vertex>>,
}

impl ByCuts {
    /// The memory for each arc, beside that of the cuts.
    pub const ARC_BYTES: usize = 60;

    /// Starts from a dual ascent with its cuts, and from no tree at all.
    pub fn new(graph: &Graph, dual: &Dual, budget: &mut Budget) -> Outcome<Self> {
        let mut pool = Pool::new(graph, dual.root)?;
        for (members, chain) in dual.cuts.chains() {
            pool.add(graph, members.iter().copied(), thinned(graph, members, chain), budget)?;
        }

        let mut prices = collect(pool.prices.iter().copied().skip(has_starts(graph).into()))?;
        pool.price_starts(graph)?;
        sort_by(&mut prices, f64::total_cmp);
        let medians = if graph.is(Traits::SYMMETRIC.and(Traits::TERMINAL_LEAVES)) {
            BALANCE
        } else {
            FINE_BALANCE
        };
        let balance = prices.get(prices.len() / 2).map_or(1.0, |&median| median) * medians;
        // Where weights tie, an ascent's prices are whole edges, and say nothing of how fine they must become.
        let balance = balance.min(graph.total_weight() as f64 / graph.edge_count() as f64);
        let share = Map::filled(arc_count(graph), 0.0)?;
        let creep = FIRST_CREEP * graph.vertex_count() as f32 / share.len() as f32;
        Ok(Self {
            pool,
            credits: Credits::none(graph)?,
            share,
            balance,
            first_balance: balance,
            rise: None,
            creep,
            moved: None,
        })
    }

    /// See [`Relaxation::moved`](super::Relaxation::moved).
    pub fn moved(
        mut self,
        graph: &Graph,
        vertices: &Map<Vertex, Vertex>,
        first_arcs: &Map<Arc, Arc>,
    ) -> Result<Self, OutOfMemory> {
        let absences = (first_arcs.len()..arc_count(graph)).map(|_| 0.0);
        let mut share: Map<Arc, f32> =
            Map::collect(first_arcs.iter().map(|&arc| self.share[arc]).chain(absences))?;
        let others = (*self.share)[self.credits.of_arcs.len()..].chunks(vertices.len().max(1));
        for (olds, arc_at) in others.zip([absence, start]) {
            for (&new, &old) in vertices.iter().zip(olds) {
                if let Some(arc) = arc_at(graph, new) {
                    share[arc] = old.max(share[arc]);
                }
            }
        }
        self.share = share;
        self.credits = self.credits.moved(graph, vertices, first_arcs)?;
        self.moved = Some(super::moved_on(self.moved.as_ref(), vertices)?);
        Ok(self)
    }

    /// A copy for a node of branch and bound. It is not cooled, as its prices have far to go. It lists the arcs of its
    /// cuts when it needs them.
    pub fn outline(&self) -> Result<Self, OutOfMemory> {
        let unmoved = || Map::collect(ids(self.pool.vertex_count()));
        Ok(Self {
            pool: self.pool.outline()?,
            balance: self.first_balance,
            credits: self.credits.try_clone()?,
            share: self.share.try_clone()?,
            moved: Some(self.moved.as_ref().map_or_else(unmoved, Map::try_clone)?),
            ..*self
        })
    }

    /// The size of the allocations, with those of a round.
    pub fn bytes(&self) -> usize {
        self.pool.bytes() + Self::ARC_BYTES * self.share.len()
    }

    /// Lists the pool's arcs anew after a reduction.
    fn catch_up(&mut self, graph: &Graph, budget: &mut Budget) -> Outcome {
        let Some(moved) = &self.moved else { return Ok(()) };
        let mut pool =
            Pool::new(graph, moved.get(self.pool.root.index()).copied().unwrap_or(Vertex::NONE))?;
        for (members, chain) in self.pool.chains() {
            pool.add(graph, members.iter().map(|&member| moved[member]), chain, budget)?;
        }
        pool.price_starts(graph)?;
        (self.pool, self.moved) = (pool, None);
        Ok(())
    }

    /// Takes a series of rounds.
    pub fn advance(&mut self, graph: &Graph, budget: &mut Budget) -> Outcome {
        self.catch_up(graph, budget)?;
        let before = self.pool.total();
        (0..ROUNDS).try_for_each(|_| self.round(graph, SWEEPS, budget))?;
        self.rise = Some((self.pool.total() - before).abs());
        Ok(())
    }

    /// Lowers the balance if making the prices feasible has lost far more than they still `rise`. They then
    /// swing about an optimum, by as much as the balance lets them.
    fn cool(&mut self, rise: f64, loss: f64) {
        if loss > BEARABLE_LOSS * rise {
            let factor = libm::sqrt(BEARABLE_LOSS * rise / loss).max(FASTEST_COOLING);
            self.balance = (self.balance * factor).max(LEAST_BALANCE * self.first_balance);
        }
    }

    /// Takes `sweeps` over all prices, then renews the pool.
    pub fn round(&mut self, graph: &Graph, sweeps: usize, budget: &mut Budget) -> Outcome {
        self.catch_up(graph, budget)?;
        let Self { pool, credits, share, balance, creep, .. } = self;
        let began = budget.work();
        let mut descent = Descent::new(graph, pool, credits, share, *balance, budget)?;
        (0..sweeps).try_for_each(|_| descent.sweep(budget))?;
        let drive = descent.finish(pool, credits)?;
        share.iter_mut().zip(drive.iter()).for_each(|(share, drive)| *share = drive.max(0.0));
        let (before, most) = (pool.tidy(budget)?, SEPARATION_SHARE * (budget.work() - began));
        let capacity = |arc| if drive[arc] > CREEPING { share[arc] + *creep } else { 0.0 };
        let lack = |target| absence(graph, target).map_or(0.0, |arc| share[arc]);
        let begun = |target| start(graph, target).map_or(0.0, |arc| share[arc]);
        let root = if has_starts(graph) {
            order_starts(graph, pool, (lack, begun), budget)?
        } else {
            pool.root
        };
        violated_cuts(graph, root, capacity, (lack, begun), most, budget, |members, budget| {
            pool.add(graph, members.iter().copied(), [(members.len(), 0.0)], budget)
        })?;

        if (pool.prices.len() - before) * 100 < before {
            *creep = (*creep * 0.9).max(LEAST_CREEP);
        }
        Ok(())
    }

    /// A feasible dual solution near the current prices. With `keep_cuts`, it consists of cuts alone.
    pub fn dual(&mut self, graph: &Graph, keep_cuts: bool, budget: &mut Budget) -> Outcome<Dual> {
        self.catch_up(graph, budget)?;
        // Good prices are often fractions, so weights are scaled up as far as is safe.
        let mut dual = Dual::zero(graph, self.pool.root, graph.headroom().min(16), budget)?;
        if keep_cuts {
            self.credits.spread(graph, &self.pool, budget)?.charge(&mut dual, true, budget)?;
        } else {
            budget.spend(30 * graph.edge_count())?;
            let wanted = dual.value() + self.pool.total();
            self.credits.grant(graph, &mut dual, budget, |dual, budget| {
                self.pool.charge(dual, false, budget)
            })?;
            if let Some(rise) = self.rise.take().filter(|_| dual.is_rooted()) {
                self.cool(rise, wanted - dual.value());
            }
        }
        ascend(graph, dual, keep_cuts, budget)
    }
}

/// A `chain` of cuts without those that are large, and hardly larger than the last. The next gets their prices. Where
/// an ascent has crossed hubs one vertex at a time, the whole chain would have a thousand times the arcs of the graph.
fn thinned(
    graph: &Graph,
    members: &[Vertex],
    chain: impl Iterator<Item = (usize, Weight)>,
) -> impl Iterator<Item = (usize, f64)> {
    let (mut counted, mut links, mut wanted, mut sum) = (0, 0, 0, 0);
    chain.filter_map(move |(size, price)| {
        links += members[counted..size].iter().map(|&member| graph.degree(member)).sum::<usize>();
        (counted, sum) = (size, sum + price);
        (links >= wanted || size == members.len()).then(|| {
            wanted = links + links.saturating_sub(SMALL_CUT) / THINNING;
            (size, core::mem::take(&mut sum) as f64)
        })
    })
}

/// A tree that has a target starts there or at an earlier one. Adds that cut for the target that breaks this
/// most, and returns the one at which the fractional tree starts most.
fn order_starts(
    graph: &Graph,
    pool: &mut Pool,
    (lack, begun): (impl Fn(Vertex) -> f32, impl Fn(Vertex) -> f32),
    budget: &mut Budget,
) -> Outcome<Vertex> {
    let mut targets = collect(graph.targets().iter().copied())?;
    sort_by(&mut targets, |&a, &b| rank(graph, a).cmp(&rank(graph, b)));
    let (mut sum, mut worst, mut main) = (0.0, (ORDERED, None), targets[0]);
    for &target in &targets {
        sum += begun(target);
        worst =
            if sum + lack(target) < worst.0 { (sum + lack(target), Some(target)) } else { worst };
        main = if begun(target) > begun(main) { target } else { main };
    }
    if let Some(owner) = worst.1 {
        pool.add(
            graph,
            [owner].into_iter().chain(graph.vertices()),
            [(1 + graph.vertex_count(), 0.0)],
            budget,
        )?;
    }
    Ok(main)
}
