//! Builds the cutrows of a group from its labels, without a branch.
//!
//! A cutrow is the set of cuts that split none of a partition's blocks. The lowest used vertex is
//! pinned to one side. The others, in order of colour, are the bits of a cut's index, so `k` vertices
//! take 2^(k−1) bits, of which 2^(blocks−1) are set.
//!
//! A cut splits no block exactly if each vertex is on the side of its block's leader.

use super::{Colours, Representation};
use crate::arch::bits::{lowest, ones};
use crate::arch::{Bits, Block, WITHOUT};

/// The most vertices whose cutrow fits one word.
pub const WORD_VERTICES: u32 = 7;

/// The most vertices whose cutrow fits a [`Block`].
pub const BLOCK_VERTICES: u32 = 9;

/// The index bits of the vertices in `set`.
#[inline(always)]
pub fn index_bits(bits: impl Bits, set: Colours, used: Colours) -> u32 {
    bits.extract(set.into(), (used ^ lowest(used)).into()) as u32
}

/// For each vertex of a used set of at most [`BLOCK_VERTICES`]: the cuts that part it from the lowest.
#[derive(Default)]
pub struct Sides {
    used: Colours,
    far: [Block; 32],
    all: Block,
}

/// The same for the vertices in order.
pub(super) const FAR: [Block; BLOCK_VERTICES as usize] = {
    const ALL: u64 = u64::MAX;
    let mut table = [[0; 4]; 9];
    (table[7], table[8]) = ([0, ALL, 0, ALL], [0, 0, ALL, ALL]);
    let mut bit = 0;
    while bit < 6 {
        table[1 + bit] = [!WITHOUT[bit]; 4];
        bit += 1;
    }
    table
};

impl Sides {
    /// Turns to a used set that is not empty.
    #[inline(always)]
    pub fn focus(&mut self, used: Colours) {
        ones(used).zip(FAR).for_each(|(colour, far)| self.far[colour % 32] = far);
        let cuts = 1u32 << (used.count_ones() - 1);
        let word = u64::MAX >> 64u32.saturating_sub(cuts);
        (self.used, self.all) =
            (used, [0, 64, 128, 192].map(|first| if first < cuts { word } else { 0 }));
    }

    /// The first `N` words of a row's cutrow.
    #[inline(always)]
    pub fn cutrow<const N: usize, R: Representation>(
        &self,
        representation: R,
        row: R::Row,
    ) -> [u64; N] {
        if let Some(cuts) = representation.as_cutrow(row, self.used) {
            return core::array::from_fn(|word| if word == 0 { cuts } else { 0 });
        }
        let mut splitting = [0; N];
        for colour in ones(self.used) {
            let leader = representation.leader(row, self.used, colour);
            let (own, leader) = (&self.far[colour % 32], &self.far[leader % 32]);
            for word in 0..N {
                splitting[word] |= own[word] ^ leader[word];
            }
        }
        core::array::from_fn(|word| self.all[word] & !splitting[word])
    }
}
