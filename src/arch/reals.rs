//! Sixteen real numbers side by side, for the relaxation by flows.
//!
//! No operation is fused, and sums have a fixed order. So every CPU path gives the same bits.

use super::{Portable, Words};
use bytemuck::{Pod, Zeroable, cast};
use wide::{f32x4, f32x8, u32x8};

/// Sixteen numbers in one cache line.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Reals(pub [f32; 16]);

impl Reals {
    /// Zero in every lane.
    pub const ZERO: Self = Self([0.0; 16]);
    /// The number of lanes.
    pub const LANES: usize = 16;

    /// The lanes of some vectors in a row.
    #[inline(always)]
    pub fn flat(row: &[Self]) -> &[f32] {
        bytemuck::cast_slice(row)
    }

    /// The same, to change them.
    #[inline(always)]
    pub fn flat_mut(row: &mut [Self]) -> &mut [f32] {
        bytemuck::cast_slice_mut(row)
    }
}

/// Operations on [`Reals`], lane by lane. No lane may be NaN.
pub trait Floats: Copy + Send + Sync {
    /// One number in every lane.
    fn all(self, value: f32) -> Reals;
    /// `a + b`.
    fn add(self, a: Reals, b: Reals) -> Reals;
    /// `a - b`.
    fn sub(self, a: Reals, b: Reals) -> Reals;
    /// `a * b`.
    fn mul(self, a: Reals, b: Reals) -> Reals;
    /// `a` if it is less, and else `b`.
    fn min(self, a: Reals, b: Reals) -> Reals;
    /// `a` if it is greater, and else `b`.
    fn max(self, a: Reals, b: Reals) -> Reals;
    /// Adds both halves of `values` to `sums`.
    fn fold(self, sums: Eight, values: Reals) -> Eight;
    /// Counts the lanes of both halves in which `a` is greater than `b`.
    fn count_above(self, counts: Words, a: Reals, b: Reals) -> Words;
    /// The sum of the lanes of each: both halves, then in pairs, then those.
    fn totals(self, sums: [Eight; 2], counts: [Words; 2]) -> [[f32; 2]; 2];
}

/// Eight partial sums.
pub type Eight = [f32; 8];

#[inline(always)]
fn by_halves(a: Reals, b: Reals, operation: impl Fn(f32x8, f32x8) -> f32x8) -> Reals {
    let (a, b): ([f32x8; 2], [f32x8; 2]) = (cast(a), cast(b));
    cast([operation(a[0], b[0]), operation(a[1], b[1])])
}

/// In the vectors that every CPU of the target has. Left to itself, the compiler shuffles more than it adds.
impl Floats for Portable {
    #[inline(always)]
    fn all(self, value: f32) -> Reals {
        cast([f32x8::splat(value); 2])
    }

    #[inline(always)]
    fn add(self, a: Reals, b: Reals) -> Reals {
        by_halves(a, b, |a, b| a + b)
    }

    #[inline(always)]
    fn sub(self, a: Reals, b: Reals) -> Reals {
        by_halves(a, b, |a, b| a - b)
    }

    #[inline(always)]
    fn mul(self, a: Reals, b: Reals) -> Reals {
        by_halves(a, b, |a, b| a * b)
    }

    #[inline(always)]
    fn min(self, a: Reals, b: Reals) -> Reals {
        by_halves(a, b, f32x8::fast_min)
    }

    #[inline(always)]
    fn max(self, a: Reals, b: Reals) -> Reals {
        by_halves(a, b, f32x8::fast_max)
    }

    #[inline(always)]
    fn fold(self, sums: Eight, values: Reals) -> Eight {
        let [low, high]: [f32x8; 2] = cast(values);
        cast(f32x8::from(sums) + (low + high))
    }

    #[inline(always)]
    fn count_above(self, counts: Words, a: Reals, b: Reals) -> Words {
        let [low, high]: [u32x8; 2] = cast(by_halves(a, b, |a, b| a.simd_gt(b)));
        cast(u32x8::from(counts) - (low + high))
    }

    #[inline(always)]
    fn totals(self, sums: [Eight; 2], counts: [Words; 2]) -> [[f32; 2]; 2] {
        let total = |sums: Eight| {
            let [low, high]: [f32x4; 2] = cast(sums);
            let [a, b, c, d] = (low + high).to_array();
            (a + b) + (c + d)
        };
        let count = |counts: Words| counts.iter().sum::<u32>() as i32 as f32;
        [[total(sums[0]), total(sums[1])], [count(counts[0]), count(counts[1])]]
    }
}
