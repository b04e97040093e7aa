//! The order in which the vertices of a bag will be forgotten.

use super::Colours;
use crate::arch::bits::ones;
use crate::arch::{BYTES, OWN_LABELS, nibble};

/// A rank for each of 16 colours, a nibble each. The *senior* of two has the lower rank, and is
/// forgotten later. By default the lower colour is the senior.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seniority(pub(super) u64);

impl Default for Seniority {
    fn default() -> Self {
        Self(OWN_LABELS)
    }
}

impl Seniority {
    /// The same order, but with `colour` junior to all others.
    pub fn with_junior(self, colour: usize) -> Self {
        // A byte per rank leaves room for the carry that marks those above the colour's.
        let lift = (15 - nibble(self.0, colour)) * BYTES;
        let is_above = |ranks: u64| ((ranks & (15 * BYTES)) + lift) >> 4 & BYTES;
        Self((self.0 - is_above(self.0) - (is_above(self.0 >> 4) << 4)) | 15 << (4 * colour))
    }

    /// The rank of a colour.
    #[inline(always)]
    pub fn rank(self, colour: usize) -> u64 {
        nibble(self.0, colour)
    }

    /// The most senior of a set, if it has any.
    #[inline(always)]
    pub fn senior(self, set: Colours) -> Option<usize> {
        ones(set).min_by_key(|&colour| nibble(self.0, colour))
    }
}
