//! The cheapest whole trees that a run has met, each as what it takes to trace it.

use crate::graph::Weight;
use crate::support::memory::OutOfMemory;
use alloc::vec::Vec;

#[derive(Default)]
pub struct Endings<T> {
    /// By cost. The same tree may be there several times, split at different vertices.
    cheapest: Vec<(Weight, T)>,
    /// How many to keep beside the best, and what they must cost less than.
    spare: usize,
    cutoff: Weight,
}

impl<T: Copy> Endings<T> {
    /// Drops all. From now on it keeps up to `spare` trees below `cutoff` beside the best.
    pub fn restart(&mut self, (spare, cutoff): (usize, Weight)) {
        self.cheapest.clear();
        (self.spare, self.cutoff) = (spare, cutoff);
    }

    /// Takes a tree that costs less than `below`, or is wanted as a spare.
    #[inline]
    pub fn offer(&mut self, cost: Weight, tree: T, below: Weight) -> Result<(), OutOfMemory> {
        let dearest = self.cheapest.get(self.spare).map_or(self.cutoff, |&(cost, _)| cost);
        if cost < below.max(dearest) {
            self.cheapest.truncate(self.spare);
            self.cheapest.try_reserve(1)?;
            self.cheapest
                .insert(self.cheapest.partition_point(|&(known, _)| known <= cost), (cost, tree));
        }
        Ok(())
    }

    /// The tree of this `rank` by cost.
    pub fn get(&self, rank: usize) -> Option<(Weight, T)> {
        self.cheapest.get(rank).copied()
    }
}
