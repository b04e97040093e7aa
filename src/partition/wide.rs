//! Packed labels with a byte per colour, for bags of 17 to 32 vertices.
//!
//! Byte `c` holds the lowest colour in the block of `c`. A row fills one AVX2 register.

use super::{BATCH, Colours, Representation, Shape};
use crate::arch::bits::ones;
use crate::arch::{BYTES, Block, Kernels, Vectors};

/// Thirty-two 8-bit labels.
#[derive(Clone, Copy)]
pub struct WideLabels<K>(pub K);

const OWN_LABELS: Block =
    [0x0706_0504_0302_0100, 0x0f0e_0d0c_0b0a_0908, 0x1716_1514_1312_1110, 0x1f1e_1d1c_1b1a_1918];

impl<K: Kernels> WideLabels<K> {
    /// The colours that have `label`.
    #[inline(always)]
    fn labelled(self, row: Block, label: usize) -> Colours {
        self.0.vectors().equal_bytes(row, [label as u64 * BYTES; 4])
    }

    /// Takes a vertex out of its block, and says whether it was alone there.
    #[inline(always)]
    fn take_out(self, row: Block, colour: usize) -> (Block, bool) {
        let (vectors, block) = (self.0.vectors(), self.labelled(row, colour));
        let heirs = block & !(1 << colour);
        let row = vectors.set_bytes(row, heirs, heirs.trailing_zeros() as u8);
        (vectors.set_bytes(row, 1 << colour, colour as u8), block == 1 << colour)
    }
}

impl<K: Kernels> Representation for WideLabels<K> {
    type Row = Block;

    #[inline(always)]
    fn encode(self, _: Colours, blocks: impl Iterator<Item = Colours>) -> Block {
        let mut row = OWN_LABELS;
        for block in blocks {
            row = self.0.vectors().set_bytes(row, block, block.trailing_zeros() as u8);
        }
        row
    }

    #[inline(always)]
    fn blocks(self, row: Block, used: Colours) -> impl Iterator<Item = Colours> {
        ones(self.0.vectors().equal_bytes(row, OWN_LABELS) & used).map(
            #[inline(always)]
            move |label| self.labelled(row, label),
        )
    }

    #[inline(always)]
    fn block_count(self, row: Block, used: Colours) -> u32 {
        (self.0.vectors().equal_bytes(row, OWN_LABELS) & used).count_ones()
    }

    #[inline(always)]
    fn isolate(self, row: Block, _: Colours, colour: usize) -> Block {
        self.take_out(row, colour).0
    }

    #[inline(always)]
    fn leader(self, row: Block, _: Colours, colour: usize) -> usize {
        (row[colour / 8 % 4] >> (colour % 8 * 8)) as usize % 32
    }

    /// Replays each connection of `outer` on all partners, so that no step waits for the one before.
    #[inline(always)]
    fn meet(
        self,
        outer: Block,
        partners: &[Block],
        shape: Shape,
        joined: &mut [Block; BATCH],
    ) -> u64 {
        let (vectors, joined) = (self.0.vectors(), &mut joined[..partners.len()]);
        let mut alive = super::all_of(partners.len());
        joined.copy_from_slice(partners);
        for colour in ones(!vectors.equal_bytes(outer, OWN_LABELS)) {
            let label = self.leader(outer, shape.outer, colour);
            for index in ones(alive) {
                let (merged, closes_cycle) = vectors.merge_bytes(joined[index], colour, label);
                (joined[index], alive) = (merged, alive ^ u64::from(closes_cycle) << index);
            }
        }
        for colour in ones(shape.forget) {
            for index in ones(alive) {
                let (rest, is_stranded) = self.take_out(joined[index], colour);
                (joined[index], alive) = (rest, alive ^ u64::from(is_stranded) << index);
            }
        }
        alive
    }
}
