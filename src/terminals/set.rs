//! Sets of terminals, by their place in the graph's list of terminals.

use crate::arch::bits::ones;
use crate::support::Rng;

/// A set of up to `64 * W` terminals.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Set<const W: usize>([u64; W]);

impl<const W: usize> Set<W> {
    pub const EMPTY: Self = Self([0; W]);

    /// This set and one more terminal.
    pub fn with(mut self, terminal: usize) -> Self {
        self.0[terminal / 64] |= 1 << (terminal % 64);
        self
    }

    pub fn contains(self, terminal: usize) -> bool {
        self.0[terminal / 64] >> (terminal % 64) & 1 == 1
    }

    /// The union of disjoint sets, or the difference of nested ones.
    pub fn toggle(self, other: Self) -> Self {
        Self(core::array::from_fn(|word| self.0[word] ^ other.0[word]))
    }

    pub fn is_apart(self, other: Self) -> bool {
        self.0.iter().zip(other.0).all(|(&word, other)| word & other == 0)
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0.iter().zip(other.0).all(|(&word, other)| word & !other == 0)
    }

    pub fn members(self) -> impl Iterator<Item = usize> + Clone {
        (0..W).flat_map(move |word| ones(self.0[word]).map(move |bit| 64 * word + bit))
    }

    pub fn hash(self) -> u64 {
        self.0.iter().fold(0, |hash, &word| Rng::new(hash ^ word).next())
    }
}
