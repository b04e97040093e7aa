//! Coordinate descent on the augmented Lagrangian (Hildreth, "A quadratic programming procedure").
//!
//! The *drive* of an arc is its last share less its reduced cost, and its new share is the positive
//! part of that. A sweep sets one price after another so that its rule just holds for those shares,
//! and then takes them as the last. Nested cuts have most arcs in common, so a gradient step on all
//! prices at once would have to be many times shorter.

use super::absences::absences;
use super::credits::{Credits, may_be_root, must_balance};
use super::pool::Pool;
use super::slots::{Slot, Slots};
use super::starts::starts;
use crate::graph::{Arc, Graph, Vertex};
use crate::support::index::ids;
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Lists, Map, Outcome, Rng, collect};
use alloc::vec::Vec;

/// An arc with a lower drive is left out for a round.
const IDLE: f32 = -0.4;

/// An arc with a higher drive is expected to take part in a step.
const READY: f32 = -0.05;

/// The last shares move this far towards the new ones. All the way is at the edge of stability.
const PACE: f32 = 0.85;

/// A price counts from the start of the round, so that single precision will do.
#[derive(Clone, Copy)]
struct Price {
    rise: f32,
    /// The rise at which it is zero.
    floor: f32,
}

impl Price {
    fn new(price: f64, balance: f64) -> Self {
        Self { rise: 0.0, floor: (-price / balance) as f32 }
    }

    fn is_zero(self) -> bool {
        self.rise <= self.floor
    }

    /// Rises by `step`, or falls to no less than zero. Returns the change.
    #[inline(always)]
    fn take(&mut self, step: f32) -> f32 {
        let old = self.rise;
        self.rise = larger(old + step, self.floor);
        self.rise - old
    }

    fn value(self, old: f64, balance: f64) -> f64 {
        if self.is_zero() { 0.0 } else { old + f64::from(self.rise) * balance }
    }
}

/// The prices and shares during one round, in units of the balance.
pub struct Descent {
    balance: f64,
    slots: Slots,
    drive: Map<Slot, f32>,
    last: Map<Slot, f32>,
    /// The cuts in random order: the place of each in the pool, its price, and its slots.
    cuts: Vec<(usize, Price)>,
    rows: Lists<Slot>,
    /// The credit of the reverse of each slot's arc.
    credits: Map<Slot, Price>,
    /// The vertices that have slots, but for the root.
    vertices: Vec<Vertex>,
    /// Those where the flow must balance, with their credits.
    balanced: Vec<(Vertex, Price)>,
}

impl Descent {
    pub fn new(
        graph: &Graph,
        pool: &Pool,
        credits: &Credits,
        share: &Map<Arc, f32>,
        balance: f64,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let mut reduced = credits.costs(graph, pool.root)?;
        for (arcs, &price) in pool.arcs.iter().zip(&pool.prices) {
            arcs.iter().for_each(|&arc| reduced[arc] -= price);
        }
        if pool.root != Vertex::NONE {
            graph
                .links(pool.root)
                .iter()
                .for_each(|link| reduced[link.arc.reversed()] = f64::INFINITY);
        }
        budget.spend(pool.arcs.items().len() + 6 * share.len())?;
        let drive = |arc: Arc| share[arc] - (reduced[arc] / balance) as f32;
        let drive = ids(share.len()).map(drive).map(|own| if own > IDLE { own } else { f32::MIN });
        let drive: Map<Arc, f32> = Map::collect(drive)?;
        let absences = absences(graph)
            .chain(starts(graph))
            .map(|(arc, _)| arc)
            .filter(|&arc| drive[arc] > IDLE);
        let slots =
            Slots::new(graph, |arc| drive[arc] > IDLE || credits.of_arcs[arc] > 0.0, absences)?;
        budget.spend(12 * share.len())?;

        let mut cuts =
            collect(pool.prices.iter().map(|&price| Price::new(price, balance)).enumerate())?;
        Rng::new(cuts.len() as u64).shuffle(&mut cuts);
        let mut rows = Lists::default();
        for &(cut, _) in &cuts {
            let active = pool.arcs[cut].iter().filter(|&&arc| drive[arc] > IDLE);
            rows.push(active.map(|&arc| slots.of_arc[arc]))?;
            budget.spend(30 + 3 * pool.arcs[cut].len())?;
        }
        let (arcs, has_rules) = (slots.arcs().iter(), |&at: &Vertex| !slots.at(at).is_empty());
        Ok(Self {
            balance,
            drive: Map::collect(arcs.clone().map(|&arc| drive[arc]))?,
            last: Map::collect(arcs.clone().map(|&arc| share[arc]))?,
            cuts,
            rows,
            credits: Map::collect(
                arcs.take(slots.entries.len())
                    .map(|arc| Price::new(credits.of_arcs[arc.reversed()], balance)),
            )?,
            balanced: collect(
                graph
                    .vertices()
                    .zip(credits.of_vertices.iter())
                    .filter(|&(vertex, _)| must_balance(graph, vertex))
                    .map(|(vertex, &credit)| (vertex, Price::new(credit, balance))),
            )?,
            vertices: collect(
                graph.vertices().filter(has_rules).filter(|&at| !may_be_root(graph, pool.root, at)),
            )?,
            slots,
        })
    }

    /// Sets every price once, and moves the shares.
    pub fn sweep(&mut self, budget: &mut Budget) -> Outcome {
        self.price_cuts();
        budget.spend(12 * self.cuts.len() + 3 * self.rows.items().len() / 2)?;
        let work = self.price_credits() + self.price_balances();
        for (drive, last) in self.drive.iter_mut().zip(self.last.iter_mut()) {
            let change = PACE * (larger(*drive, 0.0) - *last);
            (*drive, *last) = (*drive + change, *last + change);
            *last = if *last < NOTHING { 0.0 } else { *last };
        }
        // Credits travel along paths, in either direction.
        self.vertices.reverse();
        budget.spend(work + 4 * self.drive.len())
    }

    /// A tree enters each cut at least once.
    fn price_cuts(&mut self) {
        for (row, (_, price)) in self.rows.iter().zip(&mut self.cuts) {
            let drives = row.iter().map(|&slot| self.drive[slot]);
            let change = price.take(step(1.0, drives));
            if change != 0.0 {
                row.iter().for_each(|&slot| self.drive[slot] += change);
            }
        }
    }

    /// A tree leaves a vertex by an edge no more than it enters by the others. Returns the work done.
    fn price_credits(&mut self) -> usize {
        let Self { slots, drive, credits, vertices, .. } = self;
        let mut work = 0;
        for &vertex in &*vertices {
            let inwards = slots.at(vertex);
            for back in inwards.clone().map(Slot::at) {
                let onward = slots.entries[back].twin;
                if drive[onward] <= 0.0 && credits[back].is_zero() {
                    continue;
                }
                let own = core::mem::replace(&mut drive[back], f32::MIN);
                let (entered, ready) = tally((**drive)[inwards.clone()].iter().copied(), READY);
                let (left, is_ready) = (larger(drive[onward], 0.0), drive[onward] > READY);
                let change = credits[back]
                    .take((left - entered) / (ready + u32::from(is_ready)).max(1) as f32);
                (**drive)[inwards.clone()].iter_mut().for_each(|drive| *drive += change);
                (drive[back], drive[onward]) = (own, drive[onward] - change);
                work += 15 + 2 * inwards.len();
            }
        }
        work
    }

    /// A tree leaves a vertex at least as often as it enters it. Returns the work done.
    fn price_balances(&mut self) -> usize {
        let Self { slots, drive, balanced, .. } = self;
        let mut work = 0;
        for (vertex, credit) in balanced {
            let pairs =
                slots.at(*vertex).map(Slot::at).map(|back| (back, slots.entries[back].twin));
            let (entered, entries) = tally(pairs.clone().map(|(back, _)| drive[back]), READY);
            let (left, exits) = tally(pairs.clone().map(|(_, onward)| drive[onward]), READY);
            let change = credit.take((entered - left) / (entries + exits).max(1) as f32);
            for (back, onward) in pairs.filter(|_| change != 0.0) {
                (drive[back], drive[onward]) = (drive[back] - change, drive[onward] + change);
            }
            work += 10 + 3 * slots.at(*vertex).len();
        }
        work
    }

    /// Hands the prices back, and returns the drive of each arc.
    pub fn finish(
        self,
        pool: &mut Pool,
        credits: &mut Credits,
    ) -> Result<Map<Arc, f32>, OutOfMemory> {
        for &(cut, price) in &self.cuts {
            pool.prices[cut] = price.value(pool.prices[cut], self.balance);
        }
        for &(vertex, price) in &self.balanced {
            credits.of_vertices[vertex] = price.value(credits.of_vertices[vertex], self.balance);
        }
        let mut drive = Map::filled(self.slots.of_arc.len(), f32::MIN)?;
        self.slots.arcs().iter().zip(&*self.drive).for_each(|(&arc, &own)| drive[arc] = own);
        for (arc, price) in self.slots.arcs().iter().zip(&*self.credits) {
            let credit = &mut credits.of_arcs[arc.reversed()];
            *credit = price.value(*credit, self.balance);
        }
        Ok(drive)
    }
}

/// A smaller share counts as none, since denormal numbers are slow.
const NOTHING: f32 = 1e-9;

/// Newton's step for the change in all `drives` after which their shares sum to `wanted`.
#[inline(always)]
fn step(wanted: f32, drives: impl Iterator<Item = f32> + Clone) -> f32 {
    let (sum, ready) = tally(drives.clone(), READY);
    let step = (wanted - sum) / ready.max(1) as f32;
    // A long step wakes further arcs.
    if step > -2.0 * READY {
        (wanted - sum) / tally(drives, -step / 2.0).1.max(1) as f32
    } else {
        step
    }
}

/// The sum of the shares, and the number of drives above `least`.
#[inline(always)]
fn tally(drives: impl Iterator<Item = f32>, least: f32) -> (f32, u32) {
    drives.fold((0.0, 0), |(sum, count), drive| {
        (sum + larger(drive, 0.0), count + u32::from(drive > least))
    })
}

/// The maximum in one instruction, which [`f32::max`] is not.
#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
