//! The sets that the DP has come across, each with the pairs of smaller sets that lead to it.

use super::set::Set;
use crate::support::memory::{OutOfMemory, bytes_of};
use crate::support::{Budget, Outcome, Stop, TryVec};
use alloc::vec::Vec;
use core::ops::{Index, Range};
use hashbrown::HashTable;

const NONE: u32 = u32::MAX;

/// The hash table's memory per entry, while it grows.
const HASH_BYTES: usize = 20;

/// With more entries, a look-up misses the cache, which takes this much work.
const CACHED_ENTRIES: usize = 30_000;
const MISS_WORK: usize = 200;

/// How the growth in the number of sets fades from one size to the next.
const FADING: f64 = 0.9;

/// A set that some pair of finished sets leads to.
pub struct Entry<const W: usize> {
    pub set: Set<W>,
    /// Its labels, once it is finished.
    pub labels: Range<u32>,
    /// The first of those pairs.
    splits: u32,
    /// The next entry of the same size.
    next: u32,
}

/// The entries, by their numbers.
#[derive(Default)]
pub struct Agenda<const W: usize> {
    entries: Vec<Entry<W>>,
    by_set: HashTable<u32>,
    /// For each size: the first entry that has not been taken, and the number of all.
    by_size: Vec<(u32, u64)>,
    /// Two entries, and the next split of the same set.
    splits: Vec<[u32; 3]>,
    taken: usize,
}

impl<const W: usize> Index<u32> for Agenda<W> {
    type Output = Entry<W>;

    #[inline(always)]
    fn index(&self, entry: u32) -> &Entry<W> {
        &self.entries[entry as usize]
    }
}

impl<const W: usize> Agenda<W> {
    /// Starts with each of `terminals` on its own. No set will have more than half of them.
    pub fn restart(&mut self, terminals: usize, budget: &mut Budget) -> Outcome {
        self.entries.clear();
        self.by_set.clear();
        self.splits.clear();
        self.taken = 0;
        self.by_size.try_refill(terminals / 2 + 1, (NONE, 0))?;
        (0..terminals)
            .try_for_each(|terminal| self.entry(Set::EMPTY.with(terminal), budget).map(drop))
    }

    /// Takes the next entry of this size.
    pub fn take(&mut self, size: usize) -> Option<u32> {
        let entry = self.by_size[size].0;
        self.by_size[size].0 = self.entries.get(entry as usize)?.next;
        self.taken += 1;
        Some(entry)
    }

    /// The number of entries that were taken.
    pub fn taken(&self) -> usize {
        self.taken
    }

    /// Gives an entry its labels.
    pub fn finish(&mut self, entry: u32, labels: Range<u32>) {
        self.entries[entry as usize].labels = labels;
    }

    /// The entry of a set, if it has one.
    pub fn find(&self, set: Set<W>) -> Option<u32> {
        self.by_set.find(set.hash(), |&entry| self[entry].set == set).copied()
    }

    /// The pairs of entries that lead to `entry`.
    pub fn splits(&self, entry: u32) -> impl Iterator<Item = [u32; 2]> {
        let at = |split: u32| self.splits.get(split as usize);
        core::iter::successors(at(self[entry].splits), move |split| at(split[2]))
            .map(|&[a, b, _]| [a, b])
    }

    /// Notes that two entries lead to the union of their sets.
    pub fn add_split(&mut self, [a, b]: [u32; 2], budget: &mut Budget) -> Outcome {
        budget.spend(if self.entries.len() > CACHED_ENTRIES { MISS_WORK } else { 0 })?;
        let union = self.entry(self[a].set.toggle(self[b].set), budget)?;
        let split = u32::try_from(self.splits.len() + 1).map_err(|_| Stop::Memory)? - 1;
        budget.reserve(&mut self.splits, 1)?;
        self.splits.push([
            a,
            b,
            core::mem::replace(&mut self.entries[union as usize].splits, split),
        ]);
        Ok(())
    }

    /// A guess at the work for all that is still to come, after `work` has got as far as `size`.
    pub fn work_left(&self, size: usize, work: u64) -> u64 {
        let size = size.min(self.by_size.len() - 1);
        let (now, before) = (self.by_size[size].1 as f64, self.by_size[size - 1].1.max(1) as f64);
        let (mut growth, mut sets) = (if size == 1 { 1.0 } else { now / before }, now);
        let mut left = (self.entries.len() - self.taken) as f64;
        for &(_, known) in &self.by_size[size + 1..] {
            growth = FADING * libm::sqrt(growth).min(growth);
            sets *= growth;
            left += (sets - known as f64).max(0.0);
        }
        (left * work as f64 / self.taken.max(1) as f64) as u64
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.entries) + bytes_of(&self.splits) + HASH_BYTES * self.entries.len()
    }

    /// The entry of a set, which is added if it is new.
    fn entry(&mut self, set: Set<W>, budget: &mut Budget) -> Outcome<u32> {
        if let Some(entry) = self.find(set) {
            return Ok(entry);
        }
        let new = self.entries.len() as u32;
        budget.reserve(&mut self.entries, 1)?;
        budget.hold(HASH_BYTES)?;
        if self.entries.len() == self.by_set.capacity() {
            self.grow_table(budget)?;
        }
        let (first, count) = &mut self.by_size[set.members().count()];
        self.entries.push(Entry {
            set,
            labels: 0..0,
            splits: NONE,
            next: core::mem::replace(first, new),
        });
        *count += 1;
        self.by_set
            .insert_unique(set.hash(), new, |&entry| self.entries[entry as usize].set.hash());
        Ok(new)
    }

    /// Doubles the hash table. Left to itself, it would do so without looking for a stop.
    #[cold]
    fn grow_table(&mut self, budget: &mut Budget) -> Outcome {
        let hash = |&entry: &u32| self[entry].set.hash();
        let mut larger = HashTable::new();
        larger.try_reserve(2 * self.entries.len() + 100, hash).map_err(|_| OutOfMemory)?;
        for entry in 0..self.entries.len() as u32 {
            larger.insert_unique(hash(&entry), entry, hash);
            budget.spend(15)?;
        }
        self.by_set = larger;
        Ok(())
    }
}
