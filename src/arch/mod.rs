//! CPU detection and the primitives that differ between instruction sets.
//!
//! Algorithms are written once over [`Kernels`]. A value of a kernel type is proof that the CPU can
//! run it, so its methods are safe to call. [`Platform::run`] turns the detected path into such a
//! value, once per solve.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
pub mod bits;
#[cfg(target_arch = "x86_64")]
mod bmi2;
mod detect;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
pub mod pages;
mod portable;
#[cfg(feature = "cli")]
pub mod process;
mod reals;
mod shorts;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use detect::{CpuFeatures, CpuPath};
pub use portable::{Portable, nibble, nibbles_equal};
pub use reals::{Floats, Reals};
pub use shorts::{Costs, Shorts};

/// Bit `s` of `WITHOUT[i]` is set if `s` lacks bit `i`: the cuts with vertex `i` on the pinned side.
pub const WITHOUT: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];

/// Bit `s` of `SUBSETS[set]` is set if `s` is a subset of `set`.
pub static SUBSETS: [u64; 64] = {
    let mut table = [1; 64];
    let mut set = 1usize;
    while set < 64 {
        let rest = table[set & (set - 1)];
        table[set] = rest | rest << (set & set.wrapping_neg());
        set += 1;
    }
    table
};

/// The lowest bit of each byte.
pub const BYTES: u64 = 0x0101_0101_0101_0101;

/// The lowest bit of each nibble.
pub const NIBBLES: u64 = 0x1111_1111_1111_1111;

/// Sixteen 4-bit labels, each its own position.
pub const OWN_LABELS: u64 = 0xfedc_ba98_7654_3210;

/// Says that the memory at `address` will soon be read. Any address will do.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has SSE, and a prefetch never faults.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch(address.cast(), _MM_HINT_T0);
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults, and changes nothing.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    _ = address;
}

/// Moving bits within a word: PEXT and PDEP, in the forms that the engine needs.
pub trait Bits: Copy + Send + Sync {
    /// The bits of `word` at the set positions of `mask`, packed low.
    fn extract(self, word: u64, mask: u64) -> u64;

    /// The inverse of [`Self::extract`].
    #[cfg_attr(not(feature = "thesis"), allow(dead_code))]
    fn deposit(self, word: u64, mask: u64) -> u64;

    /// Extracts the lowest bit of each nibble. The other bits must be clear.
    fn of_nibbles(self, nibbles: u64) -> u32;

    /// The inverse of [`Self::of_nibbles`].
    fn to_nibbles(self, set: u32) -> u64;

    /// Extracts the bits whose position is a subset of `kept`, a set of six bits.
    #[cfg_attr(not(feature = "thesis"), allow(dead_code))]
    fn compact(self, cuts: u64, kept: u32) -> u64;

    /// The inverse of [`Self::compact`].
    #[cfg_attr(not(feature = "thesis"), allow(dead_code))]
    fn expand(self, cuts: u64, kept: u32) -> u64;
}

/// 256 bits of a row of a matrix over GF(2).
pub type Block = [u64; 4];

/// Eight numbers below 2³¹.
pub type Words = [u32; 8];

/// A few rows of sixteen 4-bit labels, worked on side by side. A lane can *fail*, and then holds
/// anything.
pub trait Lanes: Copy {
    /// How many rows there are.
    const COUNT: usize;

    /// Of the labels at positions `a` and `b`, replaces the one of higher rank by the other
    /// throughout. Nibble `l` of `ranks` is the rank of label `l`. Fails if the labels are equal.
    fn connect(self, a: usize, b: usize, ranks: u64) -> Self;

    /// Gives each position whose nibble is all ones in `gone` its own label, and fails if one had it
    /// already. Writes the first [`Self::COUNT`] of `rows`, and returns a bit for each failed lane.
    fn finish(self, gone: u64, rows: &mut [u64]) -> u64;
}

/// Operations on many words at a time.
pub trait Vectors: Copy + Send + Sync {
    /// Label vectors in this instruction set's registers.
    type Lanes: Lanes;

    /// Whether one register holds a [`Block`].
    const HOLDS_BLOCK: bool;

    /// Up to this many keys, [`Self::count_below`] sorts faster than comparisons do.
    const COUNTED_KEYS: usize;

    /// Loads up to [`Lanes::COUNT`] rows; there must be at least one. Spare lanes hold anything.
    fn lanes(self, rows: &[u64]) -> Self::Lanes;

    /// `a ^ b`.
    fn xor(self, a: Block, b: Block) -> Block;

    /// One bit for each of the 32 bytes at which `a` and `b` agree.
    fn equal_bytes(self, a: Block, b: Block) -> u32;

    /// Of the bytes at positions `a` and `b`, replaces the higher value by the lower throughout.
    /// Also says whether they were equal.
    fn merge_bytes(self, bytes: Block, a: usize, b: usize) -> (Block, bool);

    /// Sets the bytes at the positions in `set` to `value`.
    fn set_bytes(self, bytes: Block, set: u32, value: u8) -> Block;

    /// For each of `positions`, writes a column: the `names` of the 4-bit labels that up to 32 `rows` have
    /// there, a byte each. Spare bytes hold any number below 16.
    fn columns(self, rows: &[u64], positions: &[u8], names: [u8; 16], columns: &mut [Block; 16]);

    /// Byte by byte, replaces the higher of the `pair` by the lower.
    fn unite_bytes(self, bytes: Block, pair: [Block; 2]) -> Block;

    /// `sum + factor * bytes`, where no byte overflows.
    fn add_multiple(self, sum: Block, bytes: Block, factor: u8) -> Block;

    /// For each of `own`, how many of `others` are lower.
    fn count_below(self, own: Words, others: &[u32]) -> Words;

    /// Lane by lane, the lesser of `least` and the sum of `terms`, which is below 2³¹.
    fn least_short_sum(self, least: Words, terms: [Words; 2]) -> Words;

    /// The same for four numbers below 2⁶³.
    fn least_long_sum(self, least: Block, terms: [Block; 2]) -> Block;

    /// One bit for each of the eight lanes in which `a` and `b` agree.
    fn equal_words(self, a: Words, b: Words) -> u32;

    /// The same for four lanes.
    fn equal_longs(self, a: Block, b: Block) -> u32;

    /// Takes one from each count whose place is in `set`, wrapping round.
    fn decrement(self, counts: &mut [u16; 64], set: u64);

    /// The first place in `set` with the least product of its `factors`, which must be below 2²⁶ there.
    fn least_product(self, factors: [&[u16; 64]; 2], set: u64) -> usize;

    /// XORs `row` into each row that has `bit` set in `word`. Block `w` of a pack holds word `w` of
    /// four rows.
    fn clear_pivot<const N: usize>(
        self,
        packs: &mut [[Block; N]],
        row: [u64; N],
        word: usize,
        bit: u32,
    );
}

/// The primitives of one CPU path.
pub trait Kernels: Copy + Send + Sync {
    /// See [`Bits`].
    type Bits: Bits;
    /// See [`Vectors`].
    type Vectors: Vectors;

    /// The bit primitives.
    fn bits(self) -> Self::Bits;

    /// The vector primitives.
    fn vectors(self) -> Self::Vectors;
    /// The primitives for small nets.
    fn costs(self) -> impl Costs;

    /// The primitives for real numbers.
    fn floats(self) -> impl Floats;

    /// Calls `body` in a function that is compiled for this path. Only what is inlined into `body`
    /// gains from that, which is why hot code is marked `#[inline(always)]`.
    fn enter<T>(self, body: impl FnOnce() -> T) -> T;
}

/// A computation that is generic over the CPU path.
pub trait Task {
    /// What it returns.
    type Output;

    /// Runs it on one path.
    fn run<K: Kernels>(self, kernels: K) -> Self::Output;
}

/// A CPU path that this machine is known to support.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Platform(CpuPath);

impl Platform {
    /// The path that every machine supports.
    pub const PORTABLE: Self = Self(CpuPath::Portable);

    /// The requested path, or the reason why this machine cannot run it.
    pub fn new(request: CpuPath) -> Result<Self, &'static str> {
        if request == CpuPath::Portable {
            return Ok(Self::PORTABLE);
        }
        CpuFeatures::detect().resolve(request).map(Self)
    }

    /// Every path that this machine supports.
    #[cfg(any(test, feature = "microbench"))]
    pub fn all() -> impl Iterator<Item = Self> {
        CpuPath::CONCRETE.into_iter().filter_map(|path| Self::new(path).ok())
    }

    /// The path; never [`CpuPath::Auto`].
    pub fn path(self) -> CpuPath {
        self.0
    }

    /// Like [`Self::run`], for a task that has no use for [`Bits`]. It is compiled for half of the paths.
    pub fn run_vectors<T: Task>(self, task: T) -> T::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            CpuPath::Avx2 | CpuPath::Avx2Only => {
                // SAFETY: a `Platform` is made only for a path whose features were detected.
                task.run(unsafe { x86::Avx2Only::assume_supported() })
            }
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            CpuPath::Neon => task.run(neon::Neon),
            _ => task.run(Portable),
        }
    }

    /// Runs `task` on this path.
    pub fn run<T: Task>(self, task: T) -> T::Output {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a `Platform` is made only for a path whose features were detected.
        unsafe {
            match self.0 {
                CpuPath::Avx2 | CpuPath::Bmi2Only if cfg!(small) => {}
                CpuPath::Avx2 => return task.run(x86::Both::assume_supported()),
                CpuPath::Avx2Only => return task.run(x86::Avx2Only::assume_supported()),
                CpuPath::Bmi2Only => return task.run(x86::Bmi2Only::assume_supported()),
                CpuPath::Auto | CpuPath::Portable | CpuPath::Neon => {}
            }
        }
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        if self.0 == CpuPath::Neon {
            return task.run(neon::Neon);
        }
        task.run(Portable)
    }
}
