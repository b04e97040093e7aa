//! Cutrows where they fit a word, and packed labels for larger used sets.

use super::sides::WORD_VERTICES;
use super::{BATCH, Colours, Cutrows, Labels, Representation, Seniority, Shape};
use crate::arch::Kernels;
use crate::arch::bits::ones;

/// Picks the representation by the size of the used set. Bags may hold 16 vertices.
#[derive(Clone, Copy)]
pub struct Hybrid<K>(pub Labels<K>);

#[inline(always)]
fn is_short(used: Colours) -> bool {
    used.count_ones() <= WORD_VERTICES
}

impl<K: Kernels> Hybrid<K> {
    #[inline(always)]
    fn labels(self, row: u64, used: Colours) -> u64 {
        if is_short(used) {
            self.0.encode(used, Cutrows(self.0.kernels).blocks(row, used))
        } else {
            row
        }
    }
}

impl<K: Kernels> Representation for Hybrid<K> {
    type Row = u64;

    #[inline(always)]
    fn ranked(self, seniority: Seniority) -> Self {
        Self(self.0.ranked(seniority))
    }

    #[inline(always)]
    fn encode(self, used: Colours, blocks: impl Iterator<Item = Colours>) -> u64 {
        if is_short(used) {
            Cutrows(self.0.kernels).encode(used, blocks)
        } else {
            self.0.encode(used, blocks)
        }
    }

    #[inline(always)]
    fn blocks(self, row: u64, used: Colours) -> impl Iterator<Item = Colours> {
        self.0.blocks(self.labels(row, used), used)
    }

    #[inline(always)]
    fn leader(self, row: u64, used: Colours, colour: usize) -> usize {
        self.0.leader(self.labels(row, used), used, colour)
    }

    #[inline(always)]
    fn as_cutrow(self, row: u64, used: Colours) -> Option<u64> {
        is_short(used).then_some(row)
    }

    #[inline(always)]
    fn meet(self, outer: u64, partners: &[u64], shape: Shape, joined: &mut [u64; BATCH]) -> u64 {
        if is_short(shape.joined()) {
            return Cutrows(self.0.kernels).meet(outer, partners, shape, joined);
        }
        let mut converted;
        let mut partners = partners;
        if is_short(shape.inner) {
            converted = [0; BATCH];
            for (labels, &row) in converted.iter_mut().zip(partners) {
                *labels = self.labels(row, shape.inner);
            }
            partners = &converted[..partners.len()];
        }
        let alive = self.0.meet(self.labels(outer, shape.outer), partners, shape, joined);
        if is_short(shape.kept()) {
            for index in ones(alive) {
                joined[index] =
                    self.encode(shape.kept(), self.0.blocks(joined[index], shape.kept()));
            }
        }
        alive
    }
}
