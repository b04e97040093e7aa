//! Prices on the rule that a tree leaves a vertex only if it has entered it by another edge.
//!
//! An arc may get a *credit* on top of its weight, if every arc that could precede it is charged as
//! much. No tree then costs more than it weighs, so a bound on these costs holds for the weights.
//! Credits prove nothing that cuts cannot, but one of them bends all the cuts that its arc enters.
//! With them, the relaxation needs a third of the rounds.
//!
//! A minimum tree also leaves each vertex that it enters, unless that is a target or can be entered for
//! nothing. So the arcs into such a vertex may all get a credit, if those out of it are charged as much.
//! That is the flow balance of Koch and Martin, "Solving Steiner tree problems in graphs to optimality".
//! It proves more than cuts can, and is used in directed graphs, which lack the reductions that do as much.

use super::absences::{absences, arc_count};
use super::pool::Pool;
use super::starts::{start, starts};
use crate::bound::dual::{Dual, shifted};
use crate::graph::cost::MAX_TOTAL;
use crate::graph::{Arc, Graph, INFINITE, Link, Traits, Vertex, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Map, Outcome, TryVec};
use alloc::vec::Vec;

/// A smaller part of a price is not spread: rounding leaves such crumbs.
const LEAST_RISE: f64 = 1e-6;

/// Spreading ends once it has added cuts with this many arcs. In a dense graph they would take gigabytes.
const MOST_SPREAD: usize = 1 << 23;

pub struct Credits {
    /// The credit of each arc. Those of the arcs that leave a [possible root](may_be_root) do not count.
    pub of_arcs: Map<Arc, f64>,
    /// In a directed graph: the credit for entering each vertex. It is zero unless the flow
    /// [must balance](must_balance) there.
    pub of_vertices: Map<Vertex, f64>,
}

/// Whether a tree may leave `vertex` without having entered it.
#[inline]
pub fn may_be_root(graph: &Graph, root: Vertex, vertex: Vertex) -> bool {
    vertex == root || root == Vertex::NONE && start(graph, vertex).is_some()
}

/// Whether no minimum tree of a directed graph ends at `vertex`.
pub fn must_balance(graph: &Graph, vertex: Vertex) -> bool {
    graph.is(Traits::DIRECTED)
        && !graph.is_target(vertex)
        && graph.links(vertex).iter().all(|link| graph.length_into(vertex, link) > 0)
}

impl Credits {
    pub fn none(graph: &Graph) -> Result<Self, OutOfMemory> {
        let of_vertices =
            if graph.is(Traits::DIRECTED) { graph.per_vertex(0.0)? } else { Map::default() };
        Ok(Self { of_arcs: Map::filled(2 * graph.edge_count(), 0.0)?, of_vertices })
    }

    /// A copy.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self { of_arcs: self.of_arcs.try_clone()?, of_vertices: self.of_vertices.try_clone()? })
    }

    /// The same for a reduced graph. See [`ByCuts::moved`](super::ByCuts::moved).
    pub fn moved(
        &self,
        graph: &Graph,
        vertices: &Map<Vertex, Vertex>,
        first_arcs: &Map<Arc, Arc>,
    ) -> Result<Self, OutOfMemory> {
        let mut moved = Self::none(graph)?;
        moved
            .of_arcs
            .iter_mut()
            .zip(first_arcs.iter())
            .for_each(|(new, &old)| *new = self.of_arcs[old]);
        for (&credit, &new) in self.of_vertices.iter().zip(vertices.iter()) {
            if new != Vertex::NONE && must_balance(graph, new) {
                moved.of_vertices[new] = credit;
            }
        }
        Ok(moved)
    }

    #[inline]
    fn of_vertex(&self, vertex: Vertex) -> f64 {
        self.of_vertices.get(vertex.index()).copied().unwrap_or(0.0)
    }

    /// The cost of each arc: its length and its credit, less its charges.
    pub fn costs(&self, graph: &Graph, root: Vertex) -> Result<Map<Arc, f64>, OutOfMemory> {
        let mut costs = Map::filled(arc_count(graph), 0.0)?;
        absences(graph).chain(starts(graph)).for_each(|(arc, weight)| costs[arc] = weight as f64);
        for vertex in graph.vertices() {
            let is_root = may_be_root(graph, root, vertex);
            let credit = |arc| if is_root { 0.0 } else { self.of_arcs[arc] };
            let all: f64 = graph.links(vertex).iter().map(|link| credit(link.arc)).sum();
            for link in graph.links(vertex) {
                costs[link.arc] += graph.length(link) as f64 + credit(link.arc);
                costs[link.arc] += self.of_vertex(link.to) - self.of_vertex(vertex);
                costs[link.arc.reversed()] -= all - credit(link.arc);
            }
        }
        Ok(costs)
    }

    /// Runs `charge` on a dual solution without prices, under these costs in integers.
    ///
    /// Where a cost would be negative, all arcs into that vertex cost more. A tree has at most one of
    /// them, so the bound is lowered by as much.
    pub fn grant(
        &self,
        graph: &Graph,
        dual: &mut Dual,
        budget: &mut Budget,
        charge: impl FnOnce(&mut Dual, &mut Budget) -> Outcome,
    ) -> Outcome {
        let (shift, mut debt) = (dual.shift, 0);
        let root = if dual.is_rooted() { dual.root } else { Vertex::NONE };
        let whole = |credit: f64| i128::from((credit * f64::from(1u32 << shift)) as Weight);
        let credit = |arc: Arc| {
            if may_be_root(graph, root, graph.tail(arc)) { 0 } else { whole(self.of_arcs[arc]) }
        };
        for vertex in graph.vertices() {
            let links = graph.links(vertex).iter();
            let all: i128 = links.clone().map(|link| credit(link.arc)).sum();
            let cost = |link: &Link| {
                i128::from(shifted(graph.length_into(vertex, link), shift))
                    + credit(link.arc.reversed())
                    - (all - credit(link.arc))
                    + whole(self.of_vertex(vertex))
                    - whole(self.of_vertex(link.to))
            };
            let links = links.filter(|link| graph.length_into(vertex, link) != INFINITE);
            let lack = -links.clone().map(cost).fold(0, i128::min);
            links.for_each(|link| dual.reduced[link.arc.reversed()] = clamped(cost(link) + lack));
            debt += lack;
        }
        charge(dual, budget)?;
        if !dual.is_rooted() && debt > dual.lower.into() {
            *dual = Dual::zero(graph, dual.root, shift, budget)?;
            return Ok(());
        }
        // With no reduced cost above its length, a bound of zero holds whatever the debt.
        dual.lower = clamped(i128::from(dual.lower) - debt);
        for link in graph.vertices().flat_map(|vertex| graph.links(vertex)) {
            dual.reduced[link.arc] = dual.reduced[link.arc].min(shifted(graph.length(link), shift));
        }
        Ok(())
    }

    /// A pool that needs no credits, and is about as strong as `pool` is with them.
    ///
    /// If an arc into a cut has a credit, that much of the cut's price moves to the cut that also holds
    /// the arc's tail. That relieves the arc, and charges only those that precede it.
    pub fn spread(&self, graph: &Graph, pool: &Pool, budget: &mut Budget) -> Outcome<Pool> {
        let mut spreading = Spreading {
            graph,
            root: pool.root,
            left: self.of_arcs.try_clone()?,
            level: graph.per_vertex(0.0)?,
            raised: Vec::new(),
            waiting: Vec::new(),
        };
        let (mut spread, mut kept) = (Pool::new(graph, pool.root)?, Vec::new());
        let mut arcs = pool.arcs.iter();
        for (members, chain) in pool.chains() {
            let mut inside = 0;
            for ((size, price), arcs) in chain.zip(&mut arcs) {
                members[inside..size].iter().for_each(|&at| spreading.level[at] = f64::INFINITY);
                inside = size;
                if spread.arcs.items().len() < pool.arcs.items().len() + MOST_SPREAD {
                    spreading.raise(arcs, price, budget)?;
                }
                kept.try_push((
                    size,
                    price - spreading.drain(&members[..size], &mut spread, budget)?,
                ))?;
            }
            members.iter().for_each(|&member| spreading.level[member] = 0.0);
            spread.add(graph, members.iter().copied(), kept.drain(..), budget)?;
        }
        Ok(spread)
    }
}

/// Spreads the price of one cut after another.
struct Spreading<'g> {
    graph: &'g Graph,
    root: Vertex,
    /// The credits that are not yet used up.
    left: Map<Arc, f64>,
    /// How much of the price goes to cuts that hold each vertex.
    level: Map<Vertex, f64>,
    /// The vertices outside the cut that have a level.
    raised: Vec<Vertex>,
    waiting: Vec<Arc>,
}

impl Spreading<'_> {
    /// Raises the levels around the cut that `arcs` enter, as far as the credits go.
    fn raise(&mut self, arcs: &[Arc], price: f64, budget: &mut Budget) -> Outcome {
        let Self { graph, root, left, level, raised, waiting } = self;
        waiting.try_assign(arcs)?;
        // An absence has no tail, and no credit.
        waiting.retain(|arc| arc.0 < left.len() as u32);
        let mut next = 0;
        while let Some(&arc) = waiting.get(next) {
            next += 1;
            let (tail, head) = (graph.tail(arc), graph.head(arc));
            let rise = left[arc].min(level[head].min(price) - level[tail]);
            if rise > LEAST_RISE * price && tail != *root {
                raised.try_extend((level[tail] == 0.0).then_some(tail))?;
                (left[arc], level[tail]) = (left[arc] - rise, level[tail] + rise);
                let before = graph.links(tail).iter().map(|link| link.arc.reversed());
                waiting.try_extend(before.filter(|&arc| left[arc] > 0.0))?;
            }
        }
        budget.spend(20 + 6 * next)
    }

    /// Adds the cuts around `members` that the levels describe to `pool`, and returns their price.
    fn drain(&mut self, members: &[Vertex], pool: &mut Pool, budget: &mut Budget) -> Outcome<f64> {
        let Self { graph, level, raised, .. } = self;
        raised.sort_unstable_by(|&a, &b| level[b].total_cmp(&level[a]).then(a.cmp(&b)));
        let level_at = |place: usize| raised.get(place).map_or(0.0, |&vertex| level[vertex]);
        let chain = (1..=raised.len()).map(|n| (members.len() + n, level_at(n - 1) - level_at(n)));
        let chain = chain.filter(|&(_, price)| price > 0.0);
        pool.add(graph, members.iter().chain(&*raised).copied(), chain, budget)?;
        let price = level_at(0);
        raised.drain(..).for_each(|vertex| level[vertex] = 0.0);
        Ok(price)
    }
}

fn clamped(value: i128) -> Weight {
    value.clamp(0, MAX_TOTAL.into()) as Weight
}
