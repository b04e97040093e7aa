//! Traceback (thesis §2.9): which edges a partial solution consists of.
//!
//! A row holds one [`Trace`], which names no edge, one edge, or a pair of earlier traces. Pairs that
//! no row leads to any more are reclaimed.

use crate::arch::bits::ones;
use crate::graph::Edge;
use crate::support::memory::{OutOfMemory, bytes_of};
use crate::support::{Budget, Outcome, Stop, TryVec};
use alloc::vec::Vec;
use bytemuck::{Pod, Zeroable};

/// Traces from here on are pairs. Below are the edges, from 1.
const FIRST_PAIR: u32 = 1 << 29;

/// Fewer pairs than this are not worth collecting.
const MIN_GARBAGE: usize = 1 << 16;

/// A set of edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Trace(u32);

impl Trace {
    /// No edges.
    pub const EMPTY: Self = Self(0);

    /// One edge.
    pub fn of(edge: Edge) -> Self {
        Self(edge.0 + 1)
    }

    #[inline(always)]
    fn pair(self) -> Option<usize> {
        self.0.checked_sub(FIRST_PAIR).map(|index| index as usize)
    }
}

/// The pairs that traces refer to. Each refers only to earlier ones.
#[derive(Default)]
pub struct Traces {
    pairs: Vec<[Trace; 2]>,
    /// Per 64 pairs: which are live, and how many live ones come before.
    live: Vec<(u64, u32)>,
    /// The number of pairs after the last collection.
    survivors: usize,
    pending: Vec<Trace>,
}

impl Traces {
    /// Forgets all pairs.
    pub fn clear(&mut self) {
        self.pairs.clear();
        self.survivors = 0;
    }

    /// Makes room for `count` calls of [`Self::unite`].
    pub fn reserve(&mut self, count: usize, budget: &mut Budget) -> Outcome {
        if self.pairs.len() + count > (u32::MAX - FIRST_PAIR) as usize {
            return Err(Stop::Memory);
        }
        budget.reserve(&mut self.pairs, count)
    }

    /// The union of two traces.
    #[inline(always)]
    pub fn unite(&mut self, [a, b]: [Trace; 2]) -> Trace {
        // Whether a pair is needed cannot be predicted, so it is written first and dropped if not.
        let (index, needed) = (self.pairs.len(), a.0.min(b.0) != 0);
        self.pairs.push([a, b]);
        self.pairs.truncate(index + usize::from(needed));
        Trace(if needed { FIRST_PAIR + index as u32 } else { a.0 | b.0 })
    }

    /// Appends the edges of `trace`.
    pub fn edges(&mut self, trace: Trace, edges: &mut Vec<Edge>) -> Result<(), OutOfMemory> {
        self.pending.try_assign(&[trace])?;
        while let Some(trace) = self.pending.pop() {
            match trace.pair() {
                Some(pair) => self.pending.try_extend(self.pairs[pair])?,
                None => edges.try_extend(trace.0.checked_sub(1).map(Edge))?,
            }
        }
        Ok(())
    }

    /// Copies what `roots` lead to from `other`, and rewrites them to match.
    pub fn adopt(&mut self, other: &Self, roots: &mut [Trace], budget: &mut Budget) -> Outcome {
        // The pairs of one subtree are consecutive, so a range is copied, garbage included.
        let last = roots.iter().filter_map(|root| root.pair()).max();
        let (Some(last), Some(mut first)) =
            (last, roots.iter().filter_map(|root| root.pair()).min())
        else {
            return Ok(());
        };
        let mut at = last + 1;
        while at > first {
            at -= 1;
            first = other.pairs[at].iter().filter_map(|part| part.pair()).fold(first, usize::min);
        }
        self.reserve(last + 1 - first, budget)?;
        let start = self.pairs.len();
        let moved = |trace: Trace| {
            trace.pair().map_or(trace, |pair| Trace(FIRST_PAIR + (start + pair - first) as u32))
        };
        self.pairs.extend(other.pairs[first..=last].iter().map(|pair| pair.map(moved)));
        roots.iter_mut().for_each(|root| *root = moved(*root));
        budget.poll()
    }

    /// Reclaims the pairs that neither `roots` nor `best` leads to, once enough have piled up to
    /// pay for the pass. Both are rewritten.
    pub fn collect_garbage(
        &mut self,
        roots: &mut [Trace],
        best: &mut Trace,
        budget: &mut Budget,
    ) -> Outcome {
        if self.pairs.len() < 2 * self.survivors + 2 * roots.len() + MIN_GARBAGE {
            return Ok(());
        }
        let Self { pairs, live, .. } = self;
        live.clear();
        budget.reserve(live, pairs.capacity().div_ceil(64))?;
        live.resize(pairs.len().div_ceil(64), (0, 0));
        let mark = |live: &mut [(u64, u32)], trace: Trace| {
            if let Some(pair) = trace.pair() {
                live[pair / 64].0 |= 1 << (pair % 64);
            }
        };
        roots.iter().chain([&*best]).for_each(|&root| mark(live, root));
        for word in (0..live.len()).rev() {
            let mut unseen = u64::MAX;
            while let Some(bit) = (live[word].0 & unseen).checked_ilog2() {
                pairs[64 * word + bit as usize].iter().for_each(|&part| mark(live, part));
                unseen = (1 << bit) - 1;
            }
            if word % 4096 == 0 {
                budget.poll()?;
            }
        }
        let moved = |live: &[(u64, u32)], trace: Trace| {
            trace.pair().map_or(trace, |pair| {
                let (bits, before) = live[pair / 64];
                Trace(FIRST_PAIR + before + (bits & ((1 << (pair % 64)) - 1)).count_ones())
            })
        };
        let mut kept = 0;
        for word in 0..live.len() {
            live[word].1 = kept as u32;
            for bit in ones(live[word].0) {
                pairs[kept] = pairs[64 * word + bit].map(|part| moved(live, part));
                kept += 1;
            }
            if word % 4096 == 0 {
                budget.poll()?;
            }
        }
        pairs.truncate(kept);
        roots.iter_mut().chain([best]).for_each(|root| *root = moved(live, *root));
        self.survivors = kept;
        Ok(())
    }

    /// The size of the allocations.
    pub fn bytes(&self) -> usize {
        bytes_of(&self.pairs) + bytes_of(&self.live)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn collection_drops_garbage_and_keeps_every_live_edge() {
        let (mut traces, budget) = (Traces::default(), &mut Budget::unlimited());
        let (mut roots, mut best) = ([Trace::EMPTY; 2], Trace::EMPTY);
        traces.reserve(200_000, budget).unwrap();
        for edge in 0..200_000 {
            let longer = traces.unite([roots[edge % 2], Trace::of(Edge(edge as u32))]);
            if edge % 1001 == 0 {
                roots[edge % 2] = longer;
            }
        }
        traces.collect_garbage(&mut roots, &mut best, budget).unwrap();
        assert_eq!(traces.pairs.len(), 198);
        let mut edges = Vec::new();
        roots.iter().for_each(|&root| traces.edges(root, &mut edges).unwrap());
        edges.sort_unstable();
        assert!(edges.into_iter().eq((0..200_000).step_by(1001).map(Edge)));
    }
}
