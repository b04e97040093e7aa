//! The primitives in plain Rust: word-parallel arithmetic, and loops that compilers vectorise.

use super::bits::ones;
use super::{
    BYTES, Bits, Block, Costs, Floats, Kernels, Lanes, NIBBLES, OWN_LABELS, SUBSETS, Shorts,
    Vectors, WITHOUT, Words,
};
use bytemuck::{cast, cast_mut};

/// The path for any CPU.
#[derive(Clone, Copy)]
pub struct Portable;

impl Kernels for Portable {
    type Bits = Self;
    type Vectors = Self;

    #[inline(always)]
    fn bits(self) -> Self {
        self
    }

    #[inline(always)]
    fn vectors(self) -> Self {
        self
    }

    #[inline(always)]
    fn costs(self) -> impl Costs {
        self
    }

    #[inline(always)]
    fn floats(self) -> impl Floats {
        self
    }

    #[inline(never)]
    fn enter<T>(self, body: impl FnOnce() -> T) -> T {
        body()
    }
}

impl Bits for Portable {
    /// Costs one step per bit that is set in both words.
    #[inline(always)]
    fn extract(self, word: u64, mask: u64) -> u64 {
        let rank = |position: usize| (mask & ((1 << position) - 1)).count_ones();
        ones(word & mask).fold(0, |packed, position| packed | 1 << rank(position))
    }

    #[inline(always)]
    fn deposit(self, word: u64, mask: u64) -> u64 {
        ones(mask).enumerate().fold(0, |spread, (rank, at)| spread | (word >> rank & 1) << at)
    }

    /// Each product gathers four scattered groups of bits into adjacent places.
    #[inline(always)]
    fn of_nibbles(self, nibbles: u64) -> u32 {
        let quarters = nibbles.wrapping_mul(0x249) >> 9 & 0x000f_000f_000f_000f;
        (quarters.wrapping_mul(0x0001_0010_0100_1000) >> 48) as u32
    }

    #[inline(always)]
    fn to_nibbles(self, set: u32) -> u64 {
        let halves = (u64::from(set) | u64::from(set) << 24) & 0x0000_00ff_0000_00ff;
        let quarters = (halves | halves << 12) & 0x000f_000f_000f_000f;
        let pairs = (quarters | quarters << 6) & 0x0303_0303_0303_0303;
        (pairs | pairs << 3) & NIBBLES
    }

    /// Each kept index bit moves down to its rank, which shifts half of the cuts at once.
    #[inline(always)]
    fn compact(self, cuts: u64, kept: u32) -> u64 {
        let cuts = cuts & SUBSETS[kept as usize % 64];
        ones(kept % 64).enumerate().fold(cuts, |cuts, (rank, bit)| {
            cuts & WITHOUT[bit] | (cuts & !WITHOUT[bit]) >> ((1 << bit) - (1 << rank))
        })
    }

    #[inline(always)]
    fn expand(self, mut cuts: u64, kept: u32) -> u64 {
        let mut rest = kept % 64;
        for rank in (0..rest.count_ones() as usize).rev() {
            let bit = rest.ilog2();
            cuts = cuts & WITHOUT[rank] | (cuts & !WITHOUT[rank]) << ((1 << bit) - (1 << rank));
            rest ^= 1 << bit;
        }
        cuts
    }
}

/// The nibble at `position`.
#[inline(always)]
pub fn nibble(word: u64, position: usize) -> u64 {
    word >> (4 * position) & 15
}

/// The lowest bit of each nibble of `labels` that equals `label`.
#[inline(always)]
pub fn nibbles_equal(labels: u64, label: u64) -> u64 {
    let differs = labels ^ (label * NIBBLES);
    let differs = differs | differs >> 2;
    !(differs | differs >> 1) & NIBBLES
}

/// One row of labels.
#[derive(Clone, Copy)]
pub struct Lane {
    labels: u64,
    failed: bool,
}

impl Lanes for Lane {
    const COUNT: usize = 1;

    #[inline(always)]
    fn connect(self, a: usize, b: usize, ranks: u64) -> Self {
        let [a, b] = [a, b].map(|position| nibble(self.labels, position));
        let is_junior = nibble(ranks, a as usize) > nibble(ranks, b as usize);
        let junior = core::hint::select_unpredictable(is_junior, a, b);
        let labels = self.labels ^ (nibbles_equal(self.labels, junior) * (a ^ b));
        Self { labels, failed: self.failed | (a == b) }
    }

    #[inline(always)]
    fn finish(self, gone: u64, rows: &mut [u64]) -> u64 {
        let foreign = self.labels ^ OWN_LABELS;
        rows[0] = self.labels ^ foreign & gone;
        u64::from(self.failed | (nibbles_equal(foreign, 0) & gone != 0))
    }
}

/// The lowest bit of each byte that is zero.
#[inline(always)]
fn zero_bytes(word: u64) -> u64 {
    !(((word & (0x7f * BYTES)) + 0x7f * BYTES) | word) >> 7 & BYTES
}

impl Vectors for Portable {
    type Lanes = Lane;
    const HOLDS_BLOCK: bool = false;
    const COUNTED_KEYS: usize = 80;

    #[inline(always)]
    fn lanes(self, rows: &[u64]) -> Lane {
        Lane { labels: rows[0], failed: false }
    }

    #[inline(always)]
    fn xor(self, a: Block, b: Block) -> Block {
        core::array::from_fn(|word| a[word] ^ b[word])
    }

    #[inline(always)]
    fn equal_bytes(self, a: Block, b: Block) -> u32 {
        let gather = |word: usize| {
            (zero_bytes(a[word] ^ b[word]).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
        };
        u32::from_le_bytes(core::array::from_fn(gather))
    }

    #[inline(always)]
    fn merge_bytes(self, bytes: Block, a: usize, b: usize) -> (Block, bool) {
        let [a, b] = [a, b].map(|position| bytes[position / 8 % 4] >> (position % 8 * 8) & 0xff);
        (bytes.map(|word| word ^ (zero_bytes(word ^ (a.max(b) * BYTES)) * (a ^ b))), a == b)
    }

    #[inline(always)]
    fn set_bytes(self, bytes: Block, set: u32, value: u8) -> Block {
        core::array::from_fn(|word| {
            let chosen = BYTES
                ^ zero_bytes((u64::from(set >> (8 * word) & 0xff) * BYTES) & 0x8040_2010_0804_0201);
            bytes[word] & !(chosen * 0xff) | (chosen * u64::from(value))
        })
    }

    #[inline(always)]
    fn columns(self, rows: &[u64], positions: &[u8], names: [u8; 16], columns: &mut [Block; 16]) {
        for (column, &position) in columns.iter_mut().zip(positions) {
            for (byte, &row) in cast_mut::<_, [u8; 32]>(column).iter_mut().zip(rows) {
                *byte = names[nibble(row, position.into()) as usize];
            }
        }
    }

    #[inline(always)]
    fn unite_bytes(self, bytes: Block, pair: [Block; 2]) -> Block {
        let (mut bytes, [a, b]): ([u8; 32], [[u8; 32]; 2]) = (cast(bytes), cast(pair));
        for at in 0..32 {
            bytes[at] = if bytes[at] == a[at].max(b[at]) { a[at].min(b[at]) } else { bytes[at] };
        }
        cast(bytes)
    }

    #[inline(always)]
    fn add_multiple(self, sum: Block, bytes: Block, factor: u8) -> Block {
        core::array::from_fn(|word| sum[word] + bytes[word] * u64::from(factor))
    }

    #[inline(always)]
    fn count_below(self, own: Words, others: &[u32]) -> Words {
        others.iter().fold([0; 8], |counts, &other| {
            core::array::from_fn(|at| counts[at] + u32::from((other as i32) < own[at] as i32))
        })
    }

    #[inline(always)]
    fn least_short_sum(self, least: Words, [a, b]: [Words; 2]) -> Words {
        core::array::from_fn(|lane| (least[lane] as i32).min((a[lane] + b[lane]) as i32) as u32)
    }

    #[inline(always)]
    fn least_long_sum(self, least: Block, [a, b]: [Block; 2]) -> Block {
        core::array::from_fn(|lane| least[lane].min(a[lane] + b[lane]))
    }

    #[inline(always)]
    fn equal_words(self, a: Words, b: Words) -> u32 {
        (0..8).map(|lane| u32::from(a[lane] == b[lane]) << lane).sum()
    }

    #[inline(always)]
    fn equal_longs(self, a: Block, b: Block) -> u32 {
        (0..4).map(|lane| u32::from(a[lane] == b[lane]) << lane).sum()
    }

    #[inline(always)]
    fn decrement(self, counts: &mut [u16; 64], set: u64) {
        ones(set).for_each(|at| counts[at] = counts[at].wrapping_sub(1));
    }

    #[inline(always)]
    fn least_product(self, [a, b]: [&[u16; 64]; 2], set: u64) -> usize {
        let keys = ones(set).map(|at| (u32::from(a[at]) * u32::from(b[at])) << 6 | at as u32);
        keys.fold(u32::MAX, u32::min) as usize % 64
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
            let chosen = pack[word].map(|word| (word >> bit & 1).wrapping_neg());
            for (block, word) in pack.iter_mut().zip(row) {
                *block = self.xor(*block, chosen.map(|chosen| chosen & word));
            }
        }
    }
}

#[inline(always)]
fn by_lanes(mut a: Shorts, b: Shorts, operation: impl Fn(u16, u16) -> u16) -> Shorts {
    for lane in 0..16 {
        a.0[lane] = operation(a.0[lane], b.0[lane]);
    }
    a
}

impl Costs for Portable {
    #[inline(always)]
    fn sum(self, a: Shorts, b: Shorts) -> Shorts {
        by_lanes(a, b, u16::saturating_add)
    }

    #[inline(always)]
    fn difference(self, a: Shorts, b: Shorts) -> Shorts {
        by_lanes(a, b, u16::saturating_sub)
    }

    #[inline(always)]
    fn lesser(self, a: Shorts, b: Shorts) -> Shorts {
        by_lanes(a, b, u16::min)
    }

    #[inline(always)]
    fn up_to(self, values: Shorts, limits: Shorts) -> Shorts {
        by_lanes(values, limits, |value, limit| value | u16::from(value > limit).wrapping_neg())
    }

    #[inline(always)]
    fn differ(self, a: Shorts, b: Shorts) -> bool {
        a != b
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [Shorts; 16]) {
        // Four perfect shuffles, which compilers know how to vectorise.
        for _ in 0..4 {
            let ([upper, lower], mixed) =
                (cast::<_, [[u16; 128]; 2]>(*rows), cast_mut::<_, [[u16; 2]; 128]>(rows));
            for at in 0..128 {
                mixed[at] = [upper[at], lower[at]];
            }
        }
    }

    #[inline(always)]
    fn outside(self, values: Words, range: [Words; 2]) -> u32 {
        let (values, [low, high]): ([i32; 8], [[i32; 8]; 2]) = (cast(values), cast(range));
        (0..8).map(|at| (low[at] - values[at]).max(values[at] - high[at])).fold(0, i32::max) as u32
    }
}
