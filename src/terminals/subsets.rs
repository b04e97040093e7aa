//! The order of the DP: sets by size, each paired with the finished ones as soon as it is finished.

use super::agenda::{Agenda, Entry};
use super::bypass::Bypasses;
use super::endings::Endings;
use super::future::Future;
use super::goals::{NONE, Places};
use super::index::Index;
use super::labeller::{Known, Labeller};
use super::labels::{Label, Origin, Parts, trace};
use super::set::Set;
use super::spread::Visit;
use crate::bound::Dual;
use crate::graph::{Graph, INFINITE, Traits, Tree, Vertex, Weight};
use crate::support::memory::{OutOfMemory, bytes_of};
use crate::support::{Budget, Id, Map, Outcome, Stop, TryVec};
use alloc::vec::Vec;
use core::ops::Range;

/// Sets of one size are labelled in batches, which threads share. A batch has one set for this many that
/// are finished, as none can use the trees that the others lead to. It has at most this many sets, and labels.
const FINISHED_PER_BATCHED: usize = if cfg!(test) { 2 } else { 16 };
const BATCHED_SETS: usize = 1000;
const BATCHED_LABELS: usize = 100_000;

/// Up to this many finished sets, trying each as a partner is cheaper than an index.
const UNINDEXED: usize = 48;

#[derive(Default)]
pub struct Subsets<const W: usize> {
    /// The number of terminals, and the size of the sets being finished.
    count: usize,
    size: usize,
    places: Places,
    agenda: Agenda<W>,
    /// The work so far.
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
    labellers: Vec<Labeller>,
    /// The entries at hand, each with its labels.
    batch: Vec<(u32, Vec<Visit>)>,
    partners: Vec<usize>,
    members: Vec<usize>,
    /// Like all costs here, it leaves out the base weight.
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
        if self.label_at.len() != graph.vertex_count() {
            let blank = || graph.per_vertex(NONE);
            *self = Self { label_at: blank()?, other_at: blank()?, ..Self::default() };
        }
        self.labellers.iter_mut().try_for_each(|labeller| labeller.restart(graph, &self.store))?;
        for Label { vertex, .. } in self.store.drain(..) {
            (self.label_at[vertex], self.other_at[vertex]) = (NONE, NONE);
        }
        self.places.restart(graph)?;
        self.future =
            dual.map(|dual| Future::new(graph, dual, &self.places, budget)).transpose()?;
        self.bypasses.clear();
        if dual.is_some() && graph.is(Traits::SYMMETRIC) {
            self.bypasses.find(graph, budget)?;
        }
        self.index.restart(count, graph.vertex_count());
        self.endings.restart((spares.0, spares.1.saturating_sub(graph.base_weight())));
        self.finished.clear();
        self.size_starts.try_refill(2, 0)?;
        (self.count, self.size, self.work, self.below) = (count, 1, 0, INFINITE);
        self.agenda.restart(count, budget)
    }

    pub fn advance(
        &mut self,
        graph: &Graph,
        below: Weight,
        work: u64,
        budget: &mut Budget,
    ) -> Outcome<bool> {
        self.below = self.below.min(below.saturating_sub(graph.base_weight()));
        let end = budget.work().saturating_add(work);
        while self.size <= self.count / 2 && self.below > 0 {
            let start = budget.work();
            if start >= end {
                return Ok(false);
            }
            let (mut batch, finished) = (core::mem::take(&mut self.batch), self.finished.len());
            let affordable = BATCHED_LABELS * finished / self.store.len().max(1);
            let most = (finished / FINISHED_PER_BATCHED).min(affordable).clamp(1, BATCHED_SETS);
            let mut len = 0;
            for entry in core::iter::from_fn(|| self.agenda.take(self.size)).take(most) {
                batch.try_extend((len == batch.len()).then(Default::default))?;
                (batch[len].0, len) = (entry, len + 1);
            }
            let outcome = if len == 0 {
                self.size += 1;
                self.size_starts.try_push(finished).map_err(Stop::from)
            } else {
                self.finish(graph, &mut batch[..len], budget)
            };
            self.batch = batch;
            outcome?;
            self.work += budget.work() - start;
        }
        Ok(true)
    }

    pub fn work_left(&self) -> u64 {
        self.agenda.work_left(self.size, self.work)
    }

    pub fn tree(
        &mut self,
        graph: &Graph,
        rank: usize,
        tree: &mut Tree,
    ) -> Result<bool, OutOfMemory> {
        let Some((weight, parts)) = self.endings.get(rank) else { return Ok(false) };
        tree.weight = weight + graph.base_weight();
        trace(&self.store, parts, &mut self.pending, tree).map(|()| true)
    }

    pub fn size(&self) -> (usize, usize) {
        let lists = self.agenda.bytes() + bytes_of(&self.finished) + bytes_of(&self.store);
        (
            self.store.len(),
            lists + self.index.bytes() + self.future.as_ref().map_or(0, Future::bytes),
        )
    }

    /// Labels some entries, and then stores and pairs one after another.
    fn finish(
        &mut self,
        graph: &Graph,
        batch: &mut [(u32, Vec<Visit>)],
        budget: &mut Budget,
    ) -> Outcome {
        let work = self.work as usize / self.agenda.taken().max(1) * batch.len();
        let Self { places, agenda, store, future, bypasses, labellers, .. } = self;
        let (future, size, below) = (future.as_ref(), self.size, self.below);
        let known = Known { graph, places, agenda, store, future, bypasses, size, below };
        budget.for_each((labellers, work), batch, &|labeller, (entry, visits), budget| {
            Ok(visits.try_assign(labeller.label(&known, *entry, budget)?)?)
        })?;
        for (at, (entry, visits)) in batch.iter_mut().enumerate() {
            if self.future.is_none() && size <= 2 && graph.is(Traits::CLASSIC) {
                self.note_bypass(*entry, visits)?;
            }
            self.keep(*entry, visits, budget)?;
            if !self.agenda[*entry].labels.is_empty() {
                self.pair(graph, *entry, size, budget)?;
            }
            // Each place of the batch would in time get a set with very many labels.
            if at > 0 && visits.capacity() * at > BATCHED_LABELS {
                *visits = Vec::new();
            }
        }
        Ok(())
    }

    /// Without a dual solution there was no search for bypasses, but the smallest sets show some.
    fn note_bypass(&mut self, entry: u32, visits: &[Visit]) -> Result<(), OutOfMemory> {
        let mut members = self.agenda[entry].set.members();
        let own = members.next().unwrap_or(0);
        let at_terminal = |visit: &Visit| Some((visit.cost, self.places.of(visit.vertex)?));
        let shortest = match members.next() {
            Some(other) => visits.iter().map(|visit| (visit.cost, other)).min(),
            None => visits.iter().filter_map(at_terminal).rfind(|&(_, place)| place != own),
        };
        shortest.map_or(Ok(()), |(length, other)| self.bypasses.add(length, [own, other]))
    }

    /// Stores the labels of an entry.
    fn keep(&mut self, entry: u32, visits: &[Visit], budget: &mut Budget) -> Outcome {
        let Self { agenda, store, label_at, .. } = self;
        if store.len() + visits.len() >= NONE as usize {
            return Err(Stop::Memory);
        }
        budget.reserve(store, visits.len())?;
        let start = store.len() as u32;
        for &Visit { cost, vertex, origin, .. } in visits {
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
        agenda.finish(entry, start..store.len() as u32);
        Ok(())
    }

    /// Pairs a newly finished entry with the earlier ones: for a larger set, or to end the tree.
    fn pair(&mut self, graph: &Graph, entry: u32, size: usize, budget: &mut Budget) -> Outcome {
        let (count, Entry { set, labels, .. }) = (self.count, &self.agenda[entry]);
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
                let is_apart = |&at: &usize| self.agenda[self.finished[at]].set.is_apart(set);
                self.partners.try_extend(range.filter(is_apart))?;
            }
            for at in 0..self.partners.len() {
                let partner = self.finished[self.partners[at]];
                let Entry { set: other, labels: ref theirs, .. } = self.agenda[partner];
                // The index may take one vertex for another.
                let shared = theirs.clone().position(|label| {
                    labels.contains(&self.label_at[self.store[label as usize].vertex])
                });
                budget.spend(20 + shared.unwrap_or(theirs.len()))?;
                if shared.is_none() {
                    continue;
                }
                if ends_tree {
                    self.end_tree(
                        graph,
                        labels.clone(),
                        partner,
                        set.toggle(other).toggle(everyone),
                        budget,
                    )?;
                } else {
                    self.agenda.add_split([entry, partner], budget)?;
                }
                budget.spend(100)?;
            }
        }
        budget.reserve(&mut self.finished, 1)?;
        self.finished.push(entry);
        for &entry in
            self.finished[self.index.len()..].iter().filter(|_| self.finished.len() > UNINDEXED)
        {
            let Entry { set, labels, .. } = &self.agenda[entry];
            let vertices = labels.clone().map(|label| self.store[label as usize].vertex.index());
            self.index.push(set.members(), vertices, budget)?;
        }
        Ok(())
    }

    /// Looks for a better tree made of a label in `first`, one of `second`, and one of the `rest`.
    fn end_tree(
        &mut self,
        graph: &Graph,
        first: Range<u32>,
        second: u32,
        rest: Set<W>,
        budget: &mut Budget,
    ) -> Outcome {
        let third = self.agenda.find(rest).map_or(0..0, |third| self.agenda[third].labels.clone());
        if third.is_empty() && rest != Set::EMPTY {
            return Ok(());
        }
        third.clone().for_each(|label| self.other_at[self.store[label as usize].vertex] = label);
        let second = self.agenda[second].labels.clone();
        budget.spend(2 * (second.len() + third.len()))?;
        for label in second {
            let vertex = self.store[label as usize].vertex;
            let parts = [
                Some(self.label_at[vertex]),
                Some(label),
                Some(self.other_at[vertex]).filter(|label| third.contains(label)),
            ];
            if first.contains(&self.label_at[vertex]) && (parts[2].is_some() || third.is_empty()) {
                let costs = parts.iter().flatten().map(|&part| self.store[part as usize].cost);
                let cost = graph.through(vertex, costs.sum());
                self.endings.offer(cost, parts, self.below)?;
                self.below = self.below.min(cost);
            }
        }
        Ok(())
    }
}
