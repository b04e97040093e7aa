//! Partitions of a bag's used vertices, one file per representation.
//!
//! A bag's vertices are named by their colours, and a set of them is a bit mask. A row does not
//! store its used set: its group does, and passes it to each operation.

pub mod basis;
#[cfg(any(test, feature = "thesis"))]
pub mod cutrow;
#[cfg(feature = "thesis")]
mod hybrid;
mod labels;
pub mod matrix;
pub mod numbering;
mod seniority;
pub mod sides;
#[cfg(test)]
mod tests;
pub mod transversal;
mod wide;

#[cfg(any(test, feature = "thesis"))]
pub use cutrow::Cutrows;
#[cfg(feature = "thesis")]
pub use hybrid::Hybrid;
pub use labels::{LABELLED_BAG, Labels};
pub use seniority::Seniority;
pub use wide::WideLabels;

use bytemuck::Pod;
use core::hash::Hash;

/// A set of colours: bit `c` stands for the bag's vertex of colour `c`.
pub type Colours = u32;

/// The most partners that one call of [`Representation::meet`] takes.
pub const BATCH: usize = 64;

/// The used sets of one join. The result uses their union, less `forget`.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The used set of the single row.
    pub outer: Colours,
    /// The used set of its partners.
    pub inner: Colours,
    /// The vertices to forget after the join: the most junior of the union, but never all of it.
    pub forget: Colours,
}

impl Shape {
    /// The used set between the join and the forgetting.
    #[inline(always)]
    pub fn joined(self) -> Colours {
        self.outer | self.inner
    }

    /// The used set of the result.
    #[inline(always)]
    #[cfg(any(test, feature = "thesis"))]
    pub fn kept(self) -> Colours {
        self.joined() & !self.forget
    }
}

/// A way to store partitions. Equal partitions of the same used set have equal rows.
pub trait Representation: Copy + Send + Sync {
    /// One partition: a whole number of 64-bit words.
    type Row: Pod + Eq + Hash + Send + Sync;

    /// Whether a row is the packed labels of [`Labels`].
    const IS_PACKED: bool = false;

    /// The representation for a bag whose vertices will be forgotten in this order.
    #[inline(always)]
    fn ranked(self, _: Seniority) -> Self {
        self
    }

    /// The partition of `used` with the given blocks. Singletons may be left out.
    fn encode(self, used: Colours, blocks: impl Iterator<Item = Colours>) -> Self::Row;

    /// The blocks of a partition, in any order.
    fn blocks(self, row: Self::Row, used: Colours) -> impl Iterator<Item = Colours>;

    /// The number of blocks.
    #[inline(always)]
    fn block_count(self, row: Self::Row, used: Colours) -> u32 {
        self.blocks(row, used).count() as u32
    }

    /// The partition with one vertex taken out of its block.
    #[inline(always)]
    fn isolate(self, row: Self::Row, used: Colours, colour: usize) -> Self::Row {
        self.encode(
            used,
            self.blocks(row, used).map(|block| block & !(1 << colour)).filter(|&block| block != 0),
        )
    }

    /// A member of the block of a used colour: the same for the whole block.
    #[inline(always)]
    fn leader(self, row: Self::Row, used: Colours, colour: usize) -> usize {
        let block = self.blocks(row, used).find(|block| block >> colour & 1 == 1);
        block.map_or(colour, |block| block.trailing_zeros() as usize)
    }

    /// The row itself, if it is stored as a cutrow.
    #[inline(always)]
    fn as_cutrow(self, _: Self::Row, _: Colours) -> Option<u64> {
        None
    }

    /// Joins `outer` with each of up to [`BATCH`] partners, and forgets. Bit `i` of the result says
    /// that `joined[i]` is a partial solution: the join closed no cycle, and every block kept a vertex.
    fn meet(
        self,
        outer: Self::Row,
        partners: &[Self::Row],
        shape: Shape,
        joined: &mut [Self::Row; BATCH],
    ) -> u64;
}

/// A bit for each of `count` partners, of which there is at least one.
#[inline(always)]
fn all_of(count: usize) -> u64 {
    u64::MAX >> (BATCH - count)
}
