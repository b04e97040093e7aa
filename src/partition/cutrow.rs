//! Cutrows as the stored form (thesis §2.6), with the bits that [`super::sides`] describes.
//!
//! A join is an AND, a change of the used set a PDEP or a PEXT, and the cycle test a popcount.

use super::sides::index_bits;
use super::{BATCH, Colours, Representation, Shape};
use crate::arch::bits::{lowest, ones};
use crate::arch::{Bits, Kernels, SUBSETS};

/// One-word cutrows, for used sets of at most seven vertices.
#[derive(Clone, Copy)]
pub struct Cutrows<K>(pub K);

/// All index bits of a used set.
#[inline(always)]
fn all_bits(used: Colours) -> u32 {
    ((1 << used.count_ones()) - 1) >> 1
}

/// Swaps the two sides of every cut over the given index bits.
#[inline(always)]
fn mirror(cuts: u64, all: u32) -> u64 {
    cuts.reverse_bits() >> (63 - all)
}

/// Adds vertices as singletons: the move from one used set to a superset.
#[derive(Clone, Copy)]
pub struct Expansion {
    /// The index bit of the old pinned vertex, if a lower one takes its place.
    unpinned: u32,
    /// The index bits of the other old vertices.
    old: u32,
    /// The cuts of the new vertices alone.
    fresh: u64,
    all_old: u32,
}

impl Expansion {
    /// The move from `from` to `to`.
    #[inline(always)]
    pub fn new(bits: impl Bits, from: Colours, to: Colours) -> Self {
        let unpinned = index_bits(bits, lowest(from), to);
        let old = index_bits(bits, from, to) ^ unpinned;
        let fresh = SUBSETS[index_bits(bits, to & !from, to) as usize % 64];
        Self { unpinned, old, fresh, all_old: all_bits(from) }
    }

    /// The cutrow over the larger set.
    #[inline(always)]
    pub fn apply(self, bits: impl Bits, cuts: u64) -> u64 {
        let mut spread = bits.expand(cuts, self.old);
        if self.unpinned != 0 {
            spread |= bits.expand(mirror(cuts, self.all_old), self.old) << self.unpinned;
        }
        // The factors' indices share no bit, so the product copies cuts and never carries.
        spread.wrapping_mul(self.fresh)
    }
}

/// Forgets vertices: the move from one used set to a subset that is not empty.
#[derive(Clone, Copy)]
pub struct Compaction {
    /// The index bit of the new pinned vertex, if the old one goes.
    pinned: u32,
    /// The index bits of the other vertices that stay.
    kept: u32,
    gone: u32,
    all_kept: u32,
}

impl Compaction {
    /// The move from `from` to `to`.
    #[inline(always)]
    pub fn new(bits: impl Bits, from: Colours, to: Colours) -> Self {
        let pinned = index_bits(bits, lowest(to), from);
        let kept = index_bits(bits, to, from) ^ pinned;
        Self { pinned, kept, gone: index_bits(bits, from & !to, from), all_kept: all_bits(to) }
    }

    /// The cutrow over the smaller set. It has fewer cuts exactly if a whole block was forgotten.
    #[inline(always)]
    pub fn apply(self, bits: impl Bits, cuts: u64) -> u64 {
        let folded = ones(self.gone).fold(cuts, |cuts, bit| cuts | cuts >> (1 << bit));
        let mut packed = bits.compact(folded, self.kept);
        if self.pinned != 0 {
            packed |= mirror(bits.compact(folded >> self.pinned, self.kept), self.all_kept);
        }
        packed
    }
}

impl<K: Kernels> Representation for Cutrows<K> {
    type Row = u64;

    #[inline(always)]
    fn encode(self, used: Colours, blocks: impl Iterator<Item = Colours>) -> u64 {
        let (mut cuts, mut singletons) = (1u64, all_bits(used));
        for block in blocks {
            let side = index_bits(self.0.bits(), block, used);
            singletons &= !side;
            cuts |= cuts << if block & lowest(used) == 0 { side } else { 0 };
        }
        cuts.wrapping_mul(SUBSETS[singletons as usize % 64])
    }

    /// The lowest cut but the empty one is a single block. So is the lowest that holds a higher vertex.
    #[inline(always)]
    fn blocks(self, row: u64, used: Colours) -> impl Iterator<Item = Colours> {
        let (mut cuts, mut rest) = (row & !1, used);
        core::iter::from_fn(
            #[inline(always)]
            move || {
                if cuts == 0 {
                    return Some(core::mem::take(&mut rest)).filter(|&block| block != 0);
                }
                let side = cuts.trailing_zeros();
                cuts &= !1 << ((2 << side.ilog2()) - 1);
                let block = self.0.bits().deposit(side.into(), (used ^ lowest(used)).into()) as u32;
                rest ^= block;
                Some(block)
            },
        )
    }

    #[inline(always)]
    fn as_cutrow(self, row: u64, _: Colours) -> Option<u64> {
        Some(row)
    }

    /// A join is acyclic exactly if blocks(p ⊔ q) = blocks(p) + blocks(q) − k. Forgetting a whole
    /// block lowers the count and a cycle raises it, so each needs its own popcount.
    #[inline(always)]
    fn meet(self, outer: u64, partners: &[u64], shape: Shape, joined: &mut [u64; BATCH]) -> u64 {
        let (bits, used) = (self.0.bits(), shape.joined());
        let outer = Expansion::new(bits, shape.outer, used).apply(bits, outer);
        let connections = used.count_ones().saturating_sub(1 + outer.count_ones().ilog2());
        let expansion = Expansion::new(bits, shape.inner, used);
        let compaction = Compaction::new(bits, used, shape.kept());
        let mut alive = 0;
        for (index, (&partner, joined)) in partners.iter().zip(joined).enumerate() {
            let partner = expansion.apply(bits, partner);
            let cuts = (outer & partner).count_ones();
            *joined = compaction.apply(bits, outer & partner);
            let acyclic = cuts << connections == partner.count_ones();
            alive |= u64::from(acyclic & (joined.count_ones() == cuts)) << index;
        }
        alive
    }
}
