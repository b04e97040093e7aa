//! Packed labels (thesis §2.8), for bags of up to 16 vertices.
//!
//! Nibble `c` of a row holds the most senior colour in the block of `c`: the one that is forgotten
//! last. So a label never has to be handed on, and forgetting is a mask. An unused colour is labelled
//! like a singleton, so introducing a vertex leaves the row as it is.

use super::{BATCH, Colours, Representation, Seniority, Shape, all_of};
use crate::arch::bits::ones;
use crate::arch::{Bits, Kernels, Lanes, NIBBLES, OWN_LABELS, Vectors, nibble, nibbles_equal};

/// The largest bag.
pub const LABELLED_BAG: usize = 16;

/// Sixteen 4-bit labels in a word.
#[derive(Clone, Copy)]
pub struct Labels<K> {
    pub(super) kernels: K,
    seniority: Seniority,
}

impl<K: Kernels> Labels<K> {
    /// With the default seniority.
    pub fn new(kernels: K) -> Self {
        Self { kernels, seniority: Seniority::default() }
    }

    #[inline(always)]
    fn labelled(self, row: u64, label: usize) -> Colours {
        self.kernels.bits().of_nibbles(nibbles_equal(row, label as u64))
    }

    /// Makes `block` a block of the row.
    #[inline(always)]
    fn with_block(self, row: u64, block: Colours) -> u64 {
        let members = self.kernels.bits().to_nibbles(block);
        row & !(members * 15) | (members * self.seniority.senior(block).unwrap_or(0) as u64)
    }

    /// Replays the connections of `outer` on the first `N` sets of lanes of `partners`, and forgets
    /// the nibbles in `gone`. Returns a bit for each partner that fails.
    #[inline(always)]
    fn replay<const N: usize>(
        self,
        outer: u64,
        partners: &[u64],
        gone: u64,
        joined: &mut [u64],
    ) -> u64 {
        let (vectors, count) = (self.kernels.vectors(), <K::Vectors as Vectors>::Lanes::COUNT);
        let mut sets = [vectors.lanes(partners); N];
        for (at, lanes) in sets.iter_mut().enumerate().skip(1) {
            *lanes = vectors.lanes(&partners[at * count..]);
        }
        for colour in ones(NIBBLES ^ nibbles_equal(outer ^ OWN_LABELS, 0)).map(|bit| bit / 4) {
            for lanes in &mut sets {
                *lanes = lanes.connect(colour, nibble(outer, colour) as usize, self.seniority.0);
            }
        }
        let mut dead = 0;
        for (at, lanes) in sets.into_iter().enumerate() {
            dead |= lanes.finish(gone, &mut joined[at * count..]) << (at * count);
        }
        dead
    }
}

impl<K: Kernels> Representation for Labels<K> {
    type Row = u64;
    const IS_PACKED: bool = true;

    #[inline(always)]
    fn ranked(self, seniority: Seniority) -> Self {
        Self { seniority, ..self }
    }

    #[inline(always)]
    fn encode(self, _: Colours, blocks: impl Iterator<Item = Colours>) -> u64 {
        let mut row = OWN_LABELS;
        for block in blocks {
            row = self.with_block(row, block);
        }
        row
    }

    #[inline(always)]
    fn blocks(self, row: u64, used: Colours) -> impl Iterator<Item = Colours> {
        ones(self.labelled(row ^ OWN_LABELS, 0) & used).map(
            #[inline(always)]
            move |label| self.labelled(row, label),
        )
    }

    #[inline(always)]
    fn block_count(self, row: u64, used: Colours) -> u32 {
        used.count_ones() - (NIBBLES ^ nibbles_equal(row ^ OWN_LABELS, 0)).count_ones()
    }

    #[inline(always)]
    fn isolate(self, row: u64, _: Colours, colour: usize) -> u64 {
        let heirs = self.labelled(row, colour) & !(1 << colour);
        self.with_block(row ^ (row ^ OWN_LABELS) & 15 << (4 * colour), heirs)
    }

    #[inline(always)]
    fn leader(self, row: u64, _: Colours, colour: usize) -> usize {
        nibble(row, colour) as usize
    }

    /// Replays the connections of `outer` on several partners at a time. A forgotten vertex that
    /// labels its block is stranded, since all others in the block go before it.
    #[inline(always)]
    fn meet(self, outer: u64, partners: &[u64], shape: Shape, joined: &mut [u64; BATCH]) -> u64 {
        let (count, len) = (<K::Vectors as Vectors>::Lanes::COUNT, partners.len().min(BATCH));
        let gone = self.kernels.bits().to_nibbles(shape.forget) * 15;
        let (mut dead, mut first) = (0, 0);
        // Each connection waits for the one before it, so two sets of lanes take turns.
        while first + count < len {
            dead |=
                self.replay::<2>(outer, &partners[first..], gone, &mut joined[first..]) << first;
            first += 2 * count;
        }
        if first < len {
            dead |=
                self.replay::<1>(outer, &partners[first..], gone, &mut joined[first..]) << first;
        }
        !dead & all_of(partners.len())
    }
}
