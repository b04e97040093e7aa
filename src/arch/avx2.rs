//! [`Vectors`] in 256-bit registers.

use super::reals::Eight;
use super::{
    BYTES, Block, Costs, Floats, Lanes, NIBBLES, OWN_LABELS, Reals, Shorts, Vectors, Words,
};
use bytemuck::cast;
use core::arch::x86_64::*;

/// Exists only inside a path that was vouched to have AVX2.
#[derive(Clone, Copy)]
pub struct Avx2;

/// Runs intrinsics that need AVX2 and touch no memory.
macro_rules! avx2 {
    ($($body:tt)*) => {
        // SAFETY: every caller holds an `Avx2`, or a value that only an `Avx2` can make.
        unsafe { $($body)* }
    };
}

/// Four rows of labels, one to each 64-bit lane, with a byte per label.
#[derive(Clone, Copy)]
pub struct LabelLanes {
    /// The labels at positions 0, 2, … 14.
    even: __m256i,
    /// The labels at positions 1, 3, … 15.
    odd: __m256i,
    /// All ones in each failed lane.
    failed: __m256i,
}

/// Per position: the shuffles of `even` and of `odd` that fill each lane with its label there. The
/// one that does not hold it gives zeros.
static PICK: [[Block; 2]; 16] = {
    let mut table = [[[0x80 * BYTES; 4]; 2]; 16];
    let mut position = 0;
    while position < 16 {
        let (low, high) = (position as u64 / 2 * BYTES, (position as u64 / 2 + 8) * BYTES);
        table[position][position % 2] = [low, high, low, high];
        position += 1;
    }
    table
};

impl LabelLanes {
    #[inline(always)]
    fn splat(self, word: u64) -> __m256i {
        avx2!(_mm256_set1_epi64x(word as i64))
    }

    /// Each lane's label at `position`, in all its bytes.
    #[inline(always)]
    fn at(self, position: usize) -> __m256i {
        let [even, odd] = PICK[position % 16];
        avx2!(_mm256_or_si256(
            _mm256_shuffle_epi8(self.even, cast(even)),
            _mm256_shuffle_epi8(self.odd, cast(odd)),
        ))
    }
}

impl Lanes for LabelLanes {
    const COUNT: usize = 4;

    #[inline(always)]
    fn connect(self, a: usize, b: usize, ranks: u64) -> Self {
        let (a, b, low_nibbles) = (self.at(a), self.at(b), 15 * BYTES);
        avx2! {
            let ranks = _mm256_unpacklo_epi8(self.splat(ranks & low_nibbles), self.splat(ranks >> 4 & low_nibbles));
            let is_junior = _mm256_cmpgt_epi8(_mm256_shuffle_epi8(ranks, a), _mm256_shuffle_epi8(ranks, b));
            let (junior, senior) = (_mm256_blendv_epi8(b, a, is_junior), _mm256_blendv_epi8(a, b, is_junior));
            Self {
                even: _mm256_blendv_epi8(self.even, senior, _mm256_cmpeq_epi8(self.even, junior)),
                odd: _mm256_blendv_epi8(self.odd, senior, _mm256_cmpeq_epi8(self.odd, junior)),
                failed: _mm256_or_si256(self.failed, _mm256_cmpeq_epi8(a, b)),
            }
        }
    }

    #[inline(always)]
    fn finish(self, gone: u64, rows: &mut [u64]) -> u64 {
        let (low_bits, high_bits) = (self.splat(7 * NIBBLES), self.splat(gone & (8 * NIBBLES)));
        avx2! {
            let labels = _mm256_or_si256(self.even, _mm256_slli_epi64(self.odd, 4));
            let foreign = _mm256_and_si256(_mm256_xor_si256(labels, self.splat(OWN_LABELS)), self.splat(gone));
            rows[..4].copy_from_slice(&cast::<_, Block>(_mm256_xor_si256(labels, foreign)));
            // The sum carries into the high bit of each nibble that is not zero.
            let carried = _mm256_or_si256(_mm256_add_epi64(_mm256_and_si256(foreign, low_bits), low_bits), foreign);
            let all_foreign = _mm256_cmpeq_epi64(_mm256_and_si256(carried, high_bits), high_bits);
            let alive = _mm256_andnot_si256(self.failed, all_foreign);
            _mm256_movemask_pd(_mm256_castsi256_pd(alive)) as u64 ^ 15
        }
    }
}

impl Avx2 {
    /// Four words from `first` on, with zeros for those beyond the end.
    #[inline(always)]
    fn load(self, words: &[u64], first: usize) -> __m256i {
        let length = avx2!(_mm256_set1_epi64x(words.len() as i64));
        let present = avx2!(_mm256_cmpgt_epi64(length, cast([0, 1, 2, 3].map(|at| first + at))));
        // SAFETY: `self` proves AVX2, and the mask lets the load touch only the words of `words`.
        unsafe { _mm256_maskload_epi64(words.as_ptr().wrapping_add(first).cast(), present) }
    }

    /// Adds one in each lane whose `own` number is above `other`.
    #[inline(always)]
    fn count_if_below(self, counts: __m256i, own: Words, other: u32) -> __m256i {
        avx2!(_mm256_sub_epi32(
            counts,
            _mm256_cmpgt_epi32(cast(own), _mm256_set1_epi32(other as i32))
        ))
    }

    /// A perfect shuffle of the 16-bit numbers in the lower halves, and of those in the upper ones.
    #[inline(always)]
    fn shuffle(self, rows: [__m256i; 8]) -> [__m256i; 8] {
        let mut mixed = rows;
        for at in 0..4 {
            mixed[2 * at] = avx2!(_mm256_unpacklo_epi16(rows[at], rows[at + 4]));
            mixed[2 * at + 1] = avx2!(_mm256_unpackhi_epi16(rows[at], rows[at + 4]));
        }
        mixed
    }

    /// The byte at `position`, 32 times.
    #[inline(always)]
    fn repeat_byte(self, bytes: Block, position: usize) -> __m256i {
        avx2! {
            let word = _mm256_permutevar8x32_epi32(cast(bytes), _mm256_set1_epi32(position as i32 / 4));
            _mm256_shuffle_epi8(word, _mm256_set1_epi8(position as i8 & 3))
        }
    }
}

impl Vectors for Avx2 {
    type Lanes = LabelLanes;
    const HOLDS_BLOCK: bool = true;
    const COUNTED_KEYS: usize = 160;

    #[inline(always)]
    fn lanes(self, rows: &[u64]) -> LabelLanes {
        let packed = self.load(rows, 0);
        avx2! {
            let nibble = _mm256_set1_epi8(15);
            let odd = _mm256_and_si256(_mm256_srli_epi64(packed, 4), nibble);
            LabelLanes { even: _mm256_and_si256(packed, nibble), odd, failed: _mm256_setzero_si256() }
        }
    }

    #[inline(always)]
    fn xor(self, a: Block, b: Block) -> Block {
        cast(avx2!(_mm256_xor_si256(cast(a), cast(b))))
    }

    #[inline(always)]
    fn equal_bytes(self, a: Block, b: Block) -> u32 {
        avx2!(_mm256_movemask_epi8(_mm256_cmpeq_epi8(cast(a), cast(b))) as u32)
    }

    #[inline(always)]
    fn merge_bytes(self, bytes: Block, a: usize, b: usize) -> (Block, bool) {
        let (bytes, a, b) = (cast(bytes), self.repeat_byte(bytes, a), self.repeat_byte(bytes, b));
        let is_high = avx2!(_mm256_cmpeq_epi8(bytes, _mm256_max_epu8(a, b)));
        let merged = avx2!(_mm256_blendv_epi8(bytes, _mm256_min_epu8(a, b), is_high));
        (cast(merged), self.equal_bytes(cast(a), cast(b)) != 0)
    }

    #[inline(always)]
    fn set_bytes(self, bytes: Block, set: u32, value: u8) -> Block {
        let own_bit = cast([0x8040_2010_0804_0201u64; 4]);
        avx2! {
            let quarters = _mm256_shuffle_epi8(_mm256_set1_epi32(set as i32), cast([0, BYTES, 2 * BYTES, 3 * BYTES]));
            let chosen = _mm256_cmpeq_epi8(_mm256_and_si256(quarters, own_bit), own_bit);
            cast(_mm256_blendv_epi8(cast(bytes), _mm256_set1_epi8(value as i8), chosen))
        }
    }

    #[inline(always)]
    fn columns(self, rows: &[u64], positions: &[u8], names: [u8; 16], columns: &mut [Block; 16]) {
        // The lower halves get the first 16 rows. Four perfect shuffles then transpose both halves.
        let mut bytes: [__m256i; 8] = cast([[0u64; 4]; 8]);
        for at in 0..4 {
            let (low, high) = (self.load(rows, 4 * at), self.load(rows, 16 + 4 * at));
            bytes[2 * at] = avx2!(_mm256_permute2x128_si256(low, high, 0x20));
            bytes[2 * at + 1] = avx2!(_mm256_permute2x128_si256(low, high, 0x31));
        }
        for _ in 0..4 {
            let old = bytes;
            for at in 0..4 {
                bytes[2 * at] = avx2!(_mm256_unpacklo_epi8(old[at], old[at + 4]));
                bytes[2 * at + 1] = avx2!(_mm256_unpackhi_epi8(old[at], old[at + 4]));
            }
        }
        for (column, &position) in columns.iter_mut().zip(positions) {
            *column = cast(avx2! {
                let shift = _mm256_set1_epi32(i32::from(position % 2 * 4));
                let labels = _mm256_srlv_epi32(bytes[usize::from(position) / 2 % 8], shift);
                _mm256_shuffle_epi8(cast([names; 2]), _mm256_and_si256(labels, _mm256_set1_epi8(15)))
            });
        }
    }

    #[inline(always)]
    fn unite_bytes(self, bytes: Block, pair: [Block; 2]) -> Block {
        let (bytes, [a, b]): (__m256i, [__m256i; 2]) = (cast(bytes), cast(pair));
        let is_high = avx2!(_mm256_cmpeq_epi8(bytes, _mm256_max_epu8(a, b)));
        cast(avx2!(_mm256_xor_si256(bytes, _mm256_and_si256(is_high, _mm256_xor_si256(a, b)))))
    }

    #[inline(always)]
    fn add_multiple(self, sum: Block, bytes: Block, factor: u8) -> Block {
        let product = avx2!(_mm256_mullo_epi16(cast(bytes), _mm256_set1_epi16(factor.into())));
        cast(avx2!(_mm256_add_epi8(cast(sum), product)))
    }

    #[inline(always)]
    fn count_below(self, own: Words, others: &[u32]) -> Words {
        // With four sums, no subtraction waits for the one before.
        let (mut sums, (fours, rest)) =
            ([avx2!(_mm256_setzero_si256()); 4], others.as_chunks::<4>());
        for four in fours {
            for (sum, &other) in sums.iter_mut().zip(four) {
                *sum = self.count_if_below(*sum, own, other);
            }
        }
        let mut total = avx2!(_mm256_add_epi32(
            _mm256_add_epi32(sums[0], sums[1]),
            _mm256_add_epi32(sums[2], sums[3])
        ));
        for &other in rest {
            total = self.count_if_below(total, own, other);
        }
        cast(total)
    }

    #[inline(always)]
    fn least_short_sum(self, least: Words, [a, b]: [Words; 2]) -> Words {
        cast(avx2!(_mm256_min_epi32(cast(least), _mm256_add_epi32(cast(a), cast(b)))))
    }

    #[inline(always)]
    fn least_long_sum(self, least: Block, [a, b]: [Block; 2]) -> Block {
        let sum = avx2!(_mm256_add_epi64(cast(a), cast(b)));
        let is_lower = avx2!(_mm256_cmpgt_epi64(cast(least), sum));
        cast(avx2!(_mm256_blendv_pd(cast(least), cast(sum), cast(is_lower))))
    }

    #[inline(always)]
    fn equal_words(self, a: Words, b: Words) -> u32 {
        avx2!(_mm256_movemask_ps(cast(_mm256_cmpeq_epi32(cast(a), cast(b)))) as u32)
    }

    #[inline(always)]
    fn equal_longs(self, a: Block, b: Block) -> u32 {
        avx2!(_mm256_movemask_pd(cast(_mm256_cmpeq_epi64(cast(a), cast(b)))) as u32)
    }

    #[inline(always)]
    fn decrement(self, counts: &mut [u16; 64], set: u64) {
        let own_bit: __m256i = cast(core::array::from_fn::<u16, 16, _>(|lane| 1 << lane));
        for (sixteen, set) in
            counts.as_chunks_mut::<16>().0.iter_mut().zip(cast::<_, [i16; 4]>(set))
        {
            let chosen = avx2!(_mm256_cmpeq_epi16(
                _mm256_and_si256(_mm256_set1_epi16(set), own_bit),
                own_bit
            ));
            *sixteen = cast(avx2!(_mm256_add_epi16(cast(*sixteen), chosen)));
        }
    }

    #[inline(always)]
    fn least_product(self, [a, b]: [&[u16; 64]; 2], set: u64) -> usize {
        let (own_bit, mut least) = (cast([1u32, 2, 4, 8, 16, 32, 64, 128]), cast([u32::MAX; 8]));
        for at in 0..8 {
            let (a, b) = (cast(a.as_chunks::<8>().0[at]), cast(b.as_chunks::<8>().0[at]));
            let places: Words = [0, 1, 2, 3, 4, 5, 6, 7].map(|lane| 8 * at as u32 + lane);
            least = avx2! {
                let product = _mm256_mullo_epi32(_mm256_cvtepu16_epi32(a), _mm256_cvtepu16_epi32(b));
                let key = _mm256_or_si256(_mm256_slli_epi32(product, 6), cast(places));
                let member = _mm256_and_si256(_mm256_set1_epi32((set >> (8 * at)) as i32), own_bit);
                _mm256_min_epu32(least, _mm256_or_si256(key, _mm256_cmpeq_epi32(member, _mm256_setzero_si256())))
            };
        }
        cast::<_, Words>(least).into_iter().fold(u32::MAX, u32::min) as usize % 64
    }

    #[inline(always)]
    fn clear_pivot<const N: usize>(
        self,
        packs: &mut [[Block; N]],
        row: [u64; N],
        word: usize,
        bit: u32,
    ) {
        let bit: __m256i = cast([1u64 << bit; 4]);
        for pack in packs {
            let chosen = avx2!(_mm256_cmpeq_epi64(_mm256_and_si256(cast(pack[word]), bit), bit));
            for (block, word) in pack.iter_mut().zip(row) {
                *block = self.xor(*block, cast(avx2!(_mm256_and_si256(chosen, cast([word; 4])))));
            }
        }
    }
}

impl Costs for Avx2 {
    #[inline(always)]
    fn sum(self, a: Shorts, b: Shorts) -> Shorts {
        cast(avx2!(_mm256_adds_epu16(cast(a), cast(b))))
    }

    #[inline(always)]
    fn difference(self, a: Shorts, b: Shorts) -> Shorts {
        cast(avx2!(_mm256_subs_epu16(cast(a), cast(b))))
    }

    #[inline(always)]
    fn lesser(self, a: Shorts, b: Shorts) -> Shorts {
        cast(avx2!(_mm256_min_epu16(cast(a), cast(b))))
    }

    #[inline(always)]
    fn up_to(self, values: Shorts, limits: Shorts) -> Shorts {
        let is_within = avx2!(_mm256_cmpeq_epi16(cast(self.lesser(values, limits)), cast(values)));
        cast(avx2!(_mm256_or_si256(cast(values), _mm256_xor_si256(is_within, cast(Shorts::MAX)))))
    }

    #[inline(always)]
    fn differ(self, a: Shorts, b: Shorts) -> bool {
        self.equal_bytes(cast(a), cast(b)) != u32::MAX
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [Shorts; 16]) {
        // Three perfect shuffles transpose each quarter, and then two of those change places.
        let [upper, lower]: [[__m256i; 8]; 2] = cast(*rows);
        let upper = self.shuffle(self.shuffle(self.shuffle(upper)));
        let lower = self.shuffle(self.shuffle(self.shuffle(lower)));
        for at in 0..8 {
            rows[at] = cast(avx2!(_mm256_permute2x128_si256(upper[at], lower[at], 0x20)));
            rows[at + 8] = cast(avx2!(_mm256_permute2x128_si256(upper[at], lower[at], 0x31)));
        }
    }

    #[inline(always)]
    fn outside(self, values: Words, [low, high]: [Words; 2]) -> u32 {
        let values = cast(values);
        avx2! {
            let eight = _mm256_max_epi32(_mm256_sub_epi32(cast(low), values), _mm256_sub_epi32(values, cast(high)));
            let four = _mm_max_epi32(_mm256_castsi256_si128(eight), _mm256_extracti128_si256(eight, 1));
            let two = _mm_max_epi32(four, _mm_shuffle_epi32(four, 0b1110));
            _mm_cvtsi128_si32(_mm_max_epi32(two, _mm_shuffle_epi32(two, 1))).max(0) as u32
        }
    }
}

/// Applies an intrinsic to both halves of some [`Reals`].
macro_rules! by_halves {
    ($operation:expr, $a:expr, $b:expr) => {{
        let (a, b): ([__m256; 2], [__m256; 2]) = (cast($a), cast($b));
        cast(avx2!([$operation(a[0], b[0]), $operation(a[1], b[1])]))
    }};
}

impl Floats for Avx2 {
    #[inline(always)]
    fn all(self, value: f32) -> Reals {
        cast([avx2!(_mm256_set1_ps(value)); 2])
    }

    #[inline(always)]
    fn add(self, a: Reals, b: Reals) -> Reals {
        by_halves!(_mm256_add_ps, a, b)
    }

    #[inline(always)]
    fn sub(self, a: Reals, b: Reals) -> Reals {
        by_halves!(_mm256_sub_ps, a, b)
    }

    #[inline(always)]
    fn mul(self, a: Reals, b: Reals) -> Reals {
        by_halves!(_mm256_mul_ps, a, b)
    }

    #[inline(always)]
    fn min(self, a: Reals, b: Reals) -> Reals {
        by_halves!(_mm256_min_ps, a, b)
    }

    #[inline(always)]
    fn max(self, a: Reals, b: Reals) -> Reals {
        by_halves!(_mm256_max_ps, a, b)
    }

    #[inline(always)]
    fn count_above(self, counts: Words, a: Reals, b: Reals) -> Words {
        let [low, high]: [__m256i; 2] = by_halves!(_mm256_cmp_ps::<_CMP_GT_OQ>, a, b);
        cast(avx2!(_mm256_sub_epi32(cast(counts), _mm256_add_epi32(low, high))))
    }

    #[inline(always)]
    fn fold(self, sums: Eight, values: Reals) -> Eight {
        let [low, high]: [__m256; 2] = cast(values);
        cast(avx2!(_mm256_add_ps(cast(sums), _mm256_add_ps(low, high))))
    }

    #[inline(always)]
    fn totals(self, sums: [Eight; 2], counts: [Words; 2]) -> [[f32; 2]; 2] {
        let ([a, b, c, d], [e, f, g, h]): ([__m128; 4], [__m128i; 4]) = (cast(sums), cast(counts));
        let counts =
            avx2!([_mm_cvtepi32_ps(_mm_add_epi32(e, f)), _mm_cvtepi32_ps(_mm_add_epi32(g, h))]);
        let sums = avx2!(_mm_hadd_ps(_mm_add_ps(a, b), _mm_add_ps(c, d)));
        cast(avx2!(_mm_hadd_ps(sums, _mm_hadd_ps(counts[0], counts[1]))))
    }
}
