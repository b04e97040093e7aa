//! The order of the DP: sets by size, each paired with the finished ones as soon as it is finished.

use super::bypass::Bypasses;
use super::endings::Endings;
use super::future::Future;
use super::index::Index;
use super::labels::{Label, Origin, Parts, trace};
use super::separator::Separator;
use super::set::Set;
use super::spread::{Spread, Visit};
use crate::bound::Dual;
use crate::graph::{Graph, INFINITE, Tree, Vertex, Weight};
use crate::support::memory::{OutOfMemory, bytes_of};
use crate::support::{Budget, Id, Map, Outcome, Stop, TryVec};
use alloc::vec::Vec;
use core::ops::Range;
use hashbrown::HashTable;

const NONE: u32 = u32::MAX;

/// The hash table's memory per entry, while it grows.
const HASH_BYTES: usize = 20;

/// Separators cost several times what the labels do. They repay that only through the larger sets
/// that they prevent, so they run while at least this many sizes are still to come.
const SEPARATED: usize = 10;

/// Up to this many finished sets, trying each as a partner is cheaper than an index.
const UNINDEXED: usize = 48;

/// How the growth in the number of sets fades from one size to the next.
const FADING: f64 = 0.9;

/// A set that some pair of finished sets leads to.
struct Entry<const W: usize> {
    set: Set<W>,
    /// The first of those pairs.
    splits: u32,
    /// The next entry of the same size.
    next: u32,
    /// Its labels, once it is finished.
    labels: Range<u32>,
}

#[derive(Default)]
pub struct Subsets<const W: usize> {
    /// The number of terminals, and the size of the sets being finished.
    count: usize,
    size: usize,
    /// The graph's list of terminals, and the place of each in it.
    terminals: Vec<Vertex>,
    place: Map<Vertex, u32>,
    entries: Vec<Entry<W>>,
    by_set: HashTable<u32>,
    /// The first unfinished entry of each size.
    by_size: Vec<u32>,
    /// Two entries, and the next split of the same set.
    splits: Vec<[u32; 3]>,
    /// How many entries of each size there are, how many are finished in all, and their work.
    counts: Vec<u64>,
    done: u64,
    work: u64,
    /// The entries that have labels, in the order of `index`, and where each size starts.
    finished: Vec<u32>,
    size_starts: Vec<usize>,
    index: Index,
    store: Vec<Label>,
    /// The label of one set at each vertex. Anything outside that set's range is stale.
    label_at: Map<Vertex, u32>,
    other_at: Map<Vertex, u32>,
    future: Option<Future<W>>,
    bypasses: Bypasses,
    spread: Spread,
    separator: Separator,
    partners: Vec<usize>,
    members: Vec<usize>,
    below: Weight,
    endings: Endings<Parts>,
    pending: Vec<u32>,
}

impl<const W: usize> Subsets<W> {
    /// Starts again, in the memory of the last run. If that was on the same graph, this takes time
    /// only for what that run has touched.
    pub fn restart(
        &mut self,
        graph: &Graph,
        dual: Option<&Dual>,
        spares: (usize, Weight),
        budget: &mut Budget,
    ) -> Outcome {
        let count = graph.terminals().len();
        if self.place.len() != graph.vertex_count() {
            let blank = || graph.per_vertex(NONE);
            *self =
                Self { label_at: blank()?, other_at: blank()?, place: blank()?, ..Self::default() };
        }
        for Label { vertex, .. } in self.store.drain(..) {
            (self.label_at[vertex], self.other_at[vertex]) = (NONE, NONE);
        }
        self.terminals.iter().for_each(|&terminal| self.place[terminal] = NONE);
        self.terminals.try_assign(graph.terminals())?;
        (0..).zip(graph.terminals()).for_each(|(at, &terminal)| self.place[terminal] = at);
        self.future = dual.map(|dual| Future::new(graph, dual, &self.place, budget)).transpose()?;
        self.bypasses.clear();
        if dual.is_some() {
            self.bypasses.find(graph, budget)?;
        }
        self.spread.restart(graph)?;
        self.index.restart(count, graph.vertex_count());
        self.endings.restart(spares);
        self.entries.clear();
        self.by_set.clear();
        self.splits.clear();
        self.finished.clear();
        self.by_size.try_refill(count / 2 + 1, NONE)?;
        self.counts.try_refill(count / 2 + 2, 0)?;
        self.size_starts.try_refill(2, 0)?;
        (self.count, self.size, self.done, self.work, self.below) = (count, 1, 0, 0, INFINITE);
        (0..count)
            .try_for_each(|terminal| self.entry(Set::EMPTY.with(terminal), 1, budget).map(drop))
    }

    pub fn advance(
        &mut self,
        graph: &Graph,
        below: Weight,
        work: u64,
        budget: &mut Budget,
    ) -> Outcome<bool> {
        self.below = self.below.min(below);
        let end = budget.work().saturating_add(work);
        while let Some(&entry) = self.by_size.get(self.size).filter(|_| self.below > 0) {
            if budget.work() >= end {
                return Ok(false);
            }
            if entry == NONE {
                self.size += 1;
                self.size_starts.try_push(self.finished.len())?;
                continue;
            }
            self.by_size[self.size] = self.entries[entry as usize].next;
            let start = budget.work();
            self.label(graph, entry, self.size, budget)?;
            if !self.entries[entry as usize].labels.is_empty() {
                self.pair(entry, self.size, budget)?;
            }
            (self.done, self.work) = (self.done + 1, self.work + budget.work() - start);
        }
        Ok(true)
    }

    pub fn work_left(&self) -> u64 {
        let size = self.size.min(self.count / 2);
        let (now, before) = (self.counts[size] as f64, self.counts[size - 1].max(1) as f64);
        // The growth from one size to the next is taken to fade.
        let (mut growth, mut sets) = (if size == 1 { 1.0 } else { now / before }, now);
        let mut foreseen = 0.0;
        for &known in &self.counts[size + 1..=self.count / 2] {
            growth = FADING * libm::sqrt(growth).min(growth);
            sets *= growth;
            foreseen += (sets - known as f64).max(0.0);
        }
        let known = (self.entries.len() as u64 - self.done) as f64;
        ((known + foreseen) * self.work as f64 / self.done.max(1) as f64) as u64
    }

    pub fn tree(&mut self, rank: usize, tree: &mut Tree) -> Result<bool, OutOfMemory> {
        let Some((weight, parts)) = self.endings.get(rank) else { return Ok(false) };
        tree.weight = weight;
        trace(&self.store, parts, &mut self.pending, tree).map(|()| true)
    }

    pub fn size(&self) -> (usize, usize) {
        let lists = bytes_of(&self.entries)
            + bytes_of(&self.splits)
            + bytes_of(&self.finished)
            + bytes_of(&self.store);
        (
            self.store.len(),
            lists
                + HASH_BYTES * self.entries.len()
                + self.index.bytes()
                + self.future.as_ref().map_or(0, Future::bytes),
        )
    }

    fn find(&self, set: Set<W>) -> Option<usize> {
        self.by_set
            .find(set.hash(), |&entry| self.entries[entry as usize].set == set)
            .map(|&entry| entry as usize)
    }

    /// The entry of a set, which is added if it is new.
    fn entry(&mut self, set: Set<W>, size: usize, budget: &mut Budget) -> Outcome<usize> {
        if let Some(entry) = self.find(set) {
            return Ok(entry);
        }
        let new = self.entries.len();
        self.counts[size] += 1;
        budget.reserve(&mut self.entries, 1)?;
        budget.hold(HASH_BYTES)?;
        if new == self.by_set.capacity() {
            self.grow_table(budget)?;
        }
        self.entries.push(Entry {
            set,
            splits: NONE,
            next: core::mem::replace(&mut self.by_size[size], new as u32),
            labels: 0..0,
        });
        self.by_set.insert_unique(set.hash(), new as u32, |&entry| {
            self.entries[entry as usize].set.hash()
        });
        Ok(new)
    }

    /// Doubles the hash table. Left to itself, it would do so without looking for a stop.
    #[cold]
    fn grow_table(&mut self, budget: &mut Budget) -> Outcome {
        let hash = |&entry: &u32| self.entries[entry as usize].set.hash();
        let mut larger = HashTable::new();
        larger.try_reserve(2 * self.entries.len() + 100, hash).map_err(|_| OutOfMemory)?;
        for entry in 0..self.entries.len() as u32 {
            larger.insert_unique(hash(&entry), entry, hash);
            budget.spend(15)?;
        }
        self.by_set = larger;
        Ok(())
    }

    /// Computes and stores the labels of an entry.
    fn label(&mut self, graph: &Graph, entry: u32, size: usize, budget: &mut Budget) -> Outcome {
        let Self { place, entries, store, label_at, spread, separator, .. } = self;
        let Entry { set, mut splits, .. } = entries[entry as usize];
        spread.clear();
        if size == 1 {
            set.members().try_for_each(|terminal| {
                spread.offer(graph.terminals()[terminal], 0, Origin::Terminal)
            })?;
        }
        while let Some(&[a, b, next]) = self.splits.get(splits as usize) {
            let [a, b] = [a, b].map(|part| entries[part as usize].labels.clone());
            budget.spend(40 + 2 * (a.len() + b.len()))?;
            a.clone().for_each(|label| label_at[store[label as usize].vertex] = label);
            for second in b {
                let Label { vertex, cost, .. } = store[second as usize];
                let first = label_at[vertex];
                if a.contains(&first) {
                    spread.offer(
                        vertex,
                        cost + store[first as usize].cost,
                        Origin::Merge(first, second),
                    )?;
                }
            }
            splits = next;
        }
        let is_outside =
            |vertex: Vertex| place[vertex] != NONE && !set.contains(place[vertex] as usize);
        budget.spend(
            100 + 2 * self.count + self.future.as_mut().map_or(0, |future| future.focus(set)),
        )?;
        let outsider = (0..self.count).find(|&terminal| !set.contains(terminal)).unwrap_or(0);
        let most = self.bypasses.ceiling(set, size, outsider).min(self.below - 1);
        spread.run(graph, self.future.as_ref(), is_outside, [most, self.below], budget)?;
        // Without a dual solution there was no search for bypasses, but the smallest sets show some.
        if self.future.is_none() && size <= 2 {
            let own = set.members().next().unwrap_or(0);
            let is_other = |vertex: Vertex| place[vertex] != NONE && place[vertex] as usize != own;
            let labels = spread.settled.iter();
            let shortest = match set.members().nth(1) {
                Some(other) => labels.map(|visit| (visit.cost, other)).min(),
                None => labels
                    .rev()
                    .find(|visit| is_other(visit.vertex))
                    .map(|visit| (visit.cost, place[visit.vertex] as usize)),
            };
            shortest.map_or(Ok(()), |(length, other)| self.bypasses.add(length, [own, other]))?;
        }
        let is_worthwhile =
            self.count / 2 >= size + SEPARATED && (size > 1 || self.future.is_some());
        if is_worthwhile && !spread.settled.is_empty() {
            separator.prune(graph, spread, store, (is_outside, self.count - size), budget)?;
        }

        if store.len() + spread.settled.len() >= NONE as usize {
            return Err(Stop::Memory);
        }
        budget.reserve(store, spread.settled.len())?;
        let start = store.len() as u32;
        for &Visit { cost, vertex, origin, .. } in &spread.settled {
            let origin = match origin {
                Origin::Step(before, edge) => match label_at[Vertex(before)] {
                    before if (start..NONE).contains(&before) => Origin::Step(before, edge),
                    _ => continue,
                },
                origin => origin,
            };
            label_at[vertex] = store.len() as u32;
            store.push(Label { cost, vertex, origin });
        }
        entries[entry as usize].labels = start..store.len() as u32;
        Ok(())
    }

    /// Pairs a newly finished entry with the earlier ones: for a larger set, or to end the tree.
    fn pair(&mut self, entry: u32, size: usize, budget: &mut Budget) -> Outcome {
        let (count, Entry { set, labels, .. }) = (self.count, &self.entries[entry as usize]);
        let (set, labels) = (*set, labels.clone());
        self.members.clear();
        self.members.try_extend(set.members())?;
        let start_of =
            |size: usize| self.size_starts.get(size).copied().unwrap_or(self.finished.len());
        // The third part of a tree is no larger than the second.
        let ranges = [
            0..start_of(count / 2 - size + 1),
            start_of((count - size).div_ceil(2))..self.finished.len(),
        ];
        let everyone = (0..count).fold(Set::EMPTY, Set::with);
        for (range, ends_tree) in ranges.into_iter().zip([false, true]) {
            let vertices = labels.clone().map(|label| self.store[label as usize].vertex.index());
            self.partners.clear();
            if self.finished.len() > UNINDEXED {
                self.index.partners(range, &self.members, vertices, &mut self.partners, budget)?;
            } else {
                let is_apart =
                    |&at: &usize| self.entries[self.finished[at] as usize].set.is_apart(set);
                self.partners.try_extend(range.filter(is_apart))?;
            }
            for at in 0..self.partners.len() {
                let partner = self.finished[self.partners[at]];
                let Entry { set: other, labels: ref theirs, .. } = self.entries[partner as usize];
                // The index may take one vertex for another.
                let shared = theirs.clone().position(|label| {
                    labels.contains(&self.label_at[self.store[label as usize].vertex])
                });
                budget.spend(20 + shared.unwrap_or(theirs.len()))?;
                if shared.is_none() {
                    continue;
                }
                let union = set.toggle(other);
                if ends_tree {
                    self.end_tree(
                        labels.clone(),
                        partner as usize,
                        union.toggle(everyone),
                        budget,
                    )?;
                } else {
                    let union = self.entry(union, union.members().count(), budget)?;
                    let split = u32::try_from(self.splits.len() + 1).map_err(|_| Stop::Memory)? - 1;
                    budget.reserve(&mut self.splits, 1)?;
                    self.splits.push([
                        entry,
                        partner,
                        core::mem::replace(&mut self.entries[union].splits, split),
                    ]);
                }
                budget.spend(100)?;
            }
        }
        budget.reserve(&mut self.finished, 1)?;
        self.finished.push(entry);
        for &entry in
            self.finished[self.index.len()..].iter().filter(|_| self.finished.len() > UNINDEXED)
        {
            let Entry { set, labels, .. } = &self.entries[entry as usize];
            let vertices = labels.clone().map(|label| self.store[label as usize].vertex.index());
            self.index.push(set.members(), vertices, budget)?;
        }
        Ok(())
    }

    /// Looks for a better tree made of a label in `first`, one of `second`, and one of the `rest`.
    fn end_tree(
        &mut self,
        first: Range<u32>,
        second: usize,
        rest: Set<W>,
        budget: &mut Budget,
    ) -> Outcome {
        let third = self.find(rest).map_or(0..0, |third| self.entries[third].labels.clone());
        if third.is_empty() && rest != Set::EMPTY {
            return Ok(());
        }
        third.clone().for_each(|label| self.other_at[self.store[label as usize].vertex] = label);
        let second = self.entries[second].labels.clone();
        budget.spend(2 * (second.len() + third.len()))?;
        for label in second {
            let vertex = self.store[label as usize].vertex;
            let parts = [
                Some(self.label_at[vertex]),
                Some(label),
                Some(self.other_at[vertex]).filter(|label| third.contains(label)),
            ];
            if first.contains(&self.label_at[vertex]) && (parts[2].is_some() || third.is_empty()) {
                let cost = parts.iter().flatten().map(|&part| self.store[part as usize].cost).sum();
                self.endings.offer(cost, parts, self.below)?;
                self.below = self.below.min(cost);
            }
        }
        Ok(())
    }
}
