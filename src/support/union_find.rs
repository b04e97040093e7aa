//! Disjoint sets.

use super::index::{Id, Map, ids};
use super::memory::OutOfMemory;

/// Disjoint sets of ids, with path halving.
pub struct UnionFind<I>(Map<I, I>);

impl<I> Default for UnionFind<I> {
    fn default() -> Self {
        Self(Map::default())
    }
}

impl<I: Id> UnionFind<I> {
    /// `count` sets of one id each.
    pub fn new(count: usize) -> Result<Self, OutOfMemory> {
        Ok(Self(Map::collect(ids(count))?))
    }

    /// Like [`Self::new`], in the existing allocation.
    pub fn reset(&mut self, count: usize) -> Result<(), OutOfMemory> {
        self.0.refill(count, I::at(0))?;
        self.0.iter_mut().zip(ids(count)).for_each(|(parent, id)| *parent = id);
        Ok(())
    }

    /// Like [`Self::reset`] for `some` ids, in time for those. No other may be used afterwards.
    pub fn reset_some(
        &mut self,
        count: usize,
        some: impl Iterator<Item = I>,
    ) -> Result<(), OutOfMemory> {
        if self.0.len() != count {
            self.0.refill(count, I::at(0))?;
        }
        some.for_each(|id| self.isolate(id));
        Ok(())
    }

    /// Makes `id` a set of its own. Every other id of its old set must be isolated too.
    #[inline]
    pub fn isolate(&mut self, id: I) {
        self.0[id] = id;
    }

    /// The representative of the set of `id`.
    #[inline]
    pub fn find(&mut self, mut id: I) -> I {
        while self.0[id] != id {
            self.0[id] = self.0[self.0[id]];
            id = self.0[id];
        }
        id
    }

    /// Merges two sets under the representative of `a`. False if they were one already.
    #[inline]
    pub fn union(&mut self, a: I, b: I) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[b] = a;
        a != b
    }

    /// [`Self::union`] for the ends of an edge.
    #[inline]
    pub fn union_of(&mut self, [a, b]: [I; 2]) -> bool {
        self.union(a, b)
    }

    /// Merges two sets under the lower representative, which keeps the chains short in a sweep.
    #[inline]
    pub fn union_by_number(&mut self, a: I, b: I) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }
}
