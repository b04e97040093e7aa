//! [`Vectors`] in pairs of 128-bit registers. This file is built only for targets that always have NEON.

use super::{
    BYTES, Block, Costs, Kernels, Lanes, NIBBLES, OWN_LABELS, Portable, Shorts, Vectors, Words,
};
use bytemuck::{Pod, cast};
use core::arch::aarch64::*;

/// The path for 64-bit Arm.
#[derive(Clone, Copy)]
pub struct Neon;

/// Runs intrinsics that need NEON and touch no memory.
macro_rules! neon {
    ($($body:tt)*) => {
        // SAFETY: the target has NEON.
        unsafe { $($body)* }
    };
}

/// Each byte has the bit of its place in a word.
const OWN_BITS: [u64; 2] = [0x8040_2010_0804_0201; 2];

impl Kernels for Neon {
    type Bits = Portable;
    type Vectors = Self;

    #[inline(always)]
    fn bits(self) -> Portable {
        Portable
    }

    #[inline(always)]
    fn vectors(self) -> Self {
        self
    }

    #[inline(always)]
    fn costs(self) -> impl Costs {
        self
    }

    /// The portable ones are in NEON here.
    #[inline(always)]
    fn floats(self) -> impl super::Floats {
        super::Portable
    }

    #[inline(never)]
    fn enter<T>(self, body: impl FnOnce() -> T) -> T {
        body()
    }
}

/// Applies `operation` to the lower halves of some values, and to the upper ones.
#[inline(always)]
fn by_halves<T: Pod, H: Pod, const N: usize>(values: [T; N], operation: impl Fn([H; N]) -> H) -> T {
    let halves = values.map(cast::<T, [H; 2]>);
    cast([operation(halves.map(|half| half[0])), operation(halves.map(|half| half[1]))])
}

/// A bit for each of 32 bytes that is all ones. The others must be zero.
#[inline(always)]
fn byte_mask(bytes: Block) -> u32 {
    let [low, high] = cast::<_, [uint8x16_t; 2]>(bytes);
    let pairs = neon!(vpaddq_u8(vandq_u8(low, cast(OWN_BITS)), vandq_u8(high, cast(OWN_BITS))));
    let fours = neon!(vpaddq_u8(pairs, pairs));
    cast::<_, [u32; 4]>(neon!(vpaddq_u8(fours, fours)))[0]
}

/// The low nibble of each byte, and the high one.
#[inline(always)]
fn nibbles(bytes: uint8x16_t) -> [uint8x16_t; 2] {
    neon!([vandq_u8(bytes, vdupq_n_u8(15)), vshrq_n_u8(bytes, 4)])
}

/// Two rows of labels, one to each 64-bit lane, with a byte per label.
#[derive(Clone, Copy)]
pub struct LabelLanes {
    /// The labels at the even positions, and at the odd ones.
    labels: [uint8x16_t; 2],
    /// All ones in each failed lane.
    failed: uint8x16_t,
}

impl LabelLanes {
    /// Each lane's label at `position`, in all its bytes.
    #[inline(always)]
    fn at(self, position: usize) -> uint8x16_t {
        let first = (position % 2 * 16 + position / 2) as u64 * BYTES;
        neon!(vqtbl2q_u8(
            uint8x16x2_t(self.labels[0], self.labels[1]),
            cast([first, first + 8 * BYTES])
        ))
    }
}

impl Lanes for LabelLanes {
    const COUNT: usize = 2;

    #[inline(always)]
    fn connect(self, a: usize, b: usize, ranks: u64) -> Self {
        let (a, b, [even, odd]) = (self.at(a), self.at(b), nibbles(cast([ranks; 2])));
        neon! {
            let ranks = vzip1q_u8(even, odd);
            let is_junior = vcgtq_u8(vqtbl1q_u8(ranks, a), vqtbl1q_u8(ranks, b));
            let (junior, senior) = (vbslq_u8(is_junior, a, b), vbslq_u8(is_junior, b, a));
            let labels = self.labels.map(|labels| vbslq_u8(vceqq_u8(labels, junior), senior, labels));
            Self { labels, failed: vorrq_u8(self.failed, vceqq_u8(a, b)) }
        }
    }

    #[inline(always)]
    fn finish(self, gone: u64, rows: &mut [u64]) -> u64 {
        let labels: [u64; 2] = cast(neon!(vsliq_n_u8(self.labels[0], self.labels[1], 4)));
        let mut failed = 0;
        for (lane, has_cycle) in cast::<_, [u64; 2]>(self.failed).into_iter().enumerate() {
            let foreign = labels[lane] ^ OWN_LABELS;
            rows[lane] = labels[lane] ^ foreign & gone;
            failed |=
                u64::from((has_cycle | super::nibbles_equal(foreign, 0) & gone & NIBBLES) != 0)
                    << lane;
        }
        failed
    }
}

impl Vectors for Neon {
    type Lanes = LabelLanes;
    const HOLDS_BLOCK: bool = false;
    const COUNTED_KEYS: usize = 80;

    #[inline(always)]
    fn lanes(self, rows: &[u64]) -> LabelLanes {
        let rows = [rows[0], rows[1.min(rows.len() - 1)]];
        LabelLanes { labels: nibbles(cast(rows)), failed: cast([0u64; 2]) }
    }

    #[inline(always)]
    fn xor(self, a: Block, b: Block) -> Block {
        by_halves([a, b], |[a, b]| neon!(veorq_u8(a, b)))
    }

    #[inline(always)]
    fn equal_bytes(self, a: Block, b: Block) -> u32 {
        byte_mask(by_halves([a, b], |[a, b]| neon!(vceqq_u8(a, b))))
    }

    #[inline(always)]
    fn merge_bytes(self, bytes: Block, a: usize, b: usize) -> (Block, bool) {
        let pair = [a, b].map(|position| cast::<_, [u8; 32]>(bytes)[position % 32]);
        (self.unite_bytes(bytes, pair.map(|byte| cast([byte; 32]))), pair[0] == pair[1])
    }

    #[inline(always)]
    fn set_bytes(self, bytes: Block, set: u32, value: u8) -> Block {
        let quarters = set.to_le_bytes().map(|quarter| u64::from(quarter) * BYTES);
        by_halves([bytes, quarters], |[bytes, set]| {
            neon!(vbslq_u8(vtstq_u8(set, cast(OWN_BITS)), vdupq_n_u8(value), bytes))
        })
    }

    #[inline(always)]
    fn columns(self, rows: &[u64], positions: &[u8], names: [u8; 16], columns: &mut [Block; 16]) {
        for (half, rows) in rows.chunks(16).enumerate().take(2) {
            let mut padded = [0; 16];
            padded[..rows.len()].copy_from_slice(rows);
            // Four perfect shuffles transpose 16 rows of 8 bytes.
            let mut bytes: [uint8x16_t; 8] = cast(padded);
            for _ in 0..4 {
                let old = bytes;
                for at in 0..4 {
                    bytes[2 * at] = neon!(vzip1q_u8(old[at], old[at + 4]));
                    bytes[2 * at + 1] = neon!(vzip2q_u8(old[at], old[at + 4]));
                }
            }
            for (column, position) in
                columns.iter_mut().zip(positions.iter().map(|&at| usize::from(at)))
            {
                let labels = nibbles(bytes[position / 2 % 8])[position % 2];
                column.as_chunks_mut::<2>().0[half] = cast(neon!(vqtbl1q_u8(cast(names), labels)));
            }
        }
    }

    #[inline(always)]
    fn unite_bytes(self, bytes: Block, [a, b]: [Block; 2]) -> Block {
        by_halves([bytes, a, b], |[bytes, a, b]| {
            neon!(vbslq_u8(vceqq_u8(bytes, vmaxq_u8(a, b)), vminq_u8(a, b), bytes))
        })
    }

    #[inline(always)]
    fn add_multiple(self, sum: Block, bytes: Block, factor: u8) -> Block {
        by_halves([sum, bytes], |[sum, bytes]| neon!(vmlaq_u8(sum, bytes, vdupq_n_u8(factor))))
    }

    #[inline(always)]
    fn count_below(self, own: Words, others: &[u32]) -> Words {
        others.iter().fold([0; 8], |counts, &other| {
            by_halves([counts, own], |[counts, own]| {
                neon!(vsubq_u32(counts, vcgtq_u32(own, vdupq_n_u32(other))))
            })
        })
    }

    #[inline(always)]
    fn least_short_sum(self, least: Words, [a, b]: [Words; 2]) -> Words {
        by_halves([least, a, b], |[least, a, b]| neon!(vminq_u32(least, vaddq_u32(a, b))))
    }

    #[inline(always)]
    fn least_long_sum(self, least: Block, [a, b]: [Block; 2]) -> Block {
        by_halves([least, a, b], |[least, a, b]| {
            let sum = neon!(vaddq_u64(a, b));
            neon!(vbslq_u64(vcgtq_u64(least, sum), sum, least))
        })
    }

    #[inline(always)]
    fn equal_words(self, a: Words, b: Words) -> u32 {
        let bits = [1, 2, 4, 8, 16, 32, 64, 128];
        let set = by_halves([a, b, bits], |[a, b, bits]| neon!(vandq_u32(vceqq_u32(a, b), bits)));
        set.into_iter().sum()
    }

    #[inline(always)]
    fn equal_longs(self, a: Block, b: Block) -> u32 {
        let set =
            by_halves([a, b, [1, 2, 4, 8]], |[a, b, bits]| neon!(vandq_u64(vceqq_u64(a, b), bits)));
        set.into_iter().sum::<u64>() as u32
    }

    #[inline(always)]
    fn decrement(self, counts: &mut [u16; 64], set: u64) {
        let bits: uint16x8_t = cast([1u16, 2, 4, 8, 16, 32, 64, 128]);
        for (eight, set) in counts.as_chunks_mut::<8>().0.iter_mut().zip(set.to_le_bytes()) {
            *eight = cast(neon!(vaddq_u16(cast(*eight), vtstq_u16(vdupq_n_u16(set.into()), bits))));
        }
    }

    #[inline(always)]
    fn least_product(self, factors: [&[u16; 64]; 2], set: u64) -> usize {
        Portable.least_product(factors, set)
    }

    #[inline(always)]
    fn clear_pivot<const N: usize>(
        self,
        packs: &mut [[Block; N]],
        row: [u64; N],
        word: usize,
        bit: u32,
    ) {
        for pack in packs {
            let chosen =
                by_halves([pack[word]], |[words]| neon!(vtstq_u64(words, vdupq_n_u64(1 << bit))));
            for (block, word) in pack.iter_mut().zip(row) {
                *block = by_halves([*block, chosen], |[block, chosen]| {
                    neon!(veorq_u64(block, vandq_u64(chosen, vdupq_n_u64(word))))
                });
            }
        }
    }
}

impl Costs for Neon {
    #[inline(always)]
    fn sum(self, a: Shorts, b: Shorts) -> Shorts {
        by_halves([a, b], |[a, b]| neon!(vqaddq_u16(a, b)))
    }

    #[inline(always)]
    fn difference(self, a: Shorts, b: Shorts) -> Shorts {
        by_halves([a, b], |[a, b]| neon!(vqsubq_u16(a, b)))
    }

    #[inline(always)]
    fn lesser(self, a: Shorts, b: Shorts) -> Shorts {
        by_halves([a, b], |[a, b]| neon!(vminq_u16(a, b)))
    }

    #[inline(always)]
    fn up_to(self, values: Shorts, limits: Shorts) -> Shorts {
        by_halves([values, limits], |[values, limits]| {
            neon!(vorrq_u16(values, vcgtq_u16(values, limits)))
        })
    }

    #[inline(always)]
    fn differ(self, a: Shorts, b: Shorts) -> bool {
        let [low, high]: [uint32x4_t; 2] = cast(self.xor(cast(a), cast(b)));
        neon!(vmaxvq_u32(vorrq_u32(low, high))) != 0
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [Shorts; 16]) {
        // Four perfect shuffles.
        let mut eights: [uint16x8_t; 32] = cast(*rows);
        for _ in 0..4 {
            let old = eights;
            for at in 0..16 {
                eights[2 * at] = neon!(vzip1q_u16(old[at], old[at + 16]));
                eights[2 * at + 1] = neon!(vzip2q_u16(old[at], old[at + 16]));
            }
        }
        *rows = cast(eights);
    }

    #[inline(always)]
    fn outside(self, values: Words, [low, high]: [Words; 2]) -> u32 {
        let [first, second]: [uint32x4_t; 2] =
            cast(by_halves([values, low, high], |[values, low, high]| {
                neon!(vmaxq_u32(vqsubq_u32(low, values), vqsubq_u32(values, high)))
            }));
        neon!(vmaxvq_u32(vmaxq_u32(first, second)))
    }
}
