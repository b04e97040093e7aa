//! Transversal rows: the sound form of the thesis's lattice-based reduce (§4.8).
//!
//! Pin the lowest used vertex. A partition has one bit for each way to pick a vertex from every other
//! block. By the matrix-tree theorem, `p` and `q` join to one block without a cycle exactly if an odd
//! number of the picks of `p` are complements of picks of `q`. So rows can be eliminated as cutrows
//! are, but only among partitions with the same number of blocks. One elimination over 2^(k−1)
//! columns becomes `k` small ones, over C(k−1, blocks−1).

use super::Colours;
use super::basis::MAX_VERTICES;
use super::sides::index_bits;
use crate::arch::Kernels;
use crate::arch::bits::{lowest, ones};

const SETS: usize = 1 << (MAX_VERTICES - 1);

/// The most picks that a partition has: five blocks of three.
pub const MAX_PICKS: usize = 243;

/// For each set, how many smaller sets have as many members.
static COLUMN: [u16; SETS] = {
    let (mut table, mut seen, mut set) = ([0; SETS], [0; MAX_VERTICES as usize], 0);
    while set < SETS {
        let size = set.count_ones() as usize;
        table[set] = seen[size];
        seen[size] += 1;
        set += 1;
    }
    table
};

/// The number of columns for partitions of `vertices` into `blocks`.
pub fn columns(vertices: u32, blocks: u32) -> usize {
    let highest = ((1usize << (blocks - 1)) - 1) << (vertices - blocks);
    usize::from(COLUMN[highest]) + 1
}

/// Sets the bits of a partition's row in cleared `words`. `picks` is scratch space.
#[inline(always)]
pub fn write_row(
    kernels: impl Kernels,
    words: &mut [u64],
    picks: &mut [u16; MAX_PICKS],
    used: Colours,
    blocks: impl Iterator<Item = Colours>,
) {
    let (mut count, mut first_pick) = (1, 0);
    picks[0] = 0;
    for block in blocks {
        let members =
            if block & lowest(used) == 0 { index_bits(kernels.bits(), block, used) } else { 0 };
        // The block's lowest vertex is picked at first; each other one is a copy with the two swapped.
        first_pick |= lowest(members) as u16;
        let before = count;
        for other in ones(members ^ lowest(members)) {
            let swap = (lowest(members) | 1 << other) as u16;
            for pick in 0..before {
                picks[count + pick] = picks[pick] ^ swap;
            }
            count += before;
        }
    }
    for &pick in &picks[..count] {
        let column = usize::from(COLUMN[usize::from(pick ^ first_pick) % SETS]);
        words[column / 64] |= 1 << (column % 64);
    }
}
