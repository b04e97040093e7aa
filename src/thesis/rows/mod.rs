//! The thesis's four data structures for partitions (§2), behind the operations of its Table 2.
//!
//! Unlike those of [`crate::partition`], they work on one partition and one vertex at a time, and a
//! join reports no cycle: that is a technique of its own here.

mod adjacency;
mod cutrow;
mod hash;
mod union_find;

pub use adjacency::Adjacency;
pub use cutrow::FullCutrows;
pub use hash::Hashed;
pub use union_find::Representatives;

use super::MAX_BAG;
use crate::arch::bits::ones;
use crate::graph::Vertex;
use crate::partition::Colours;
use bytemuck::Pod;
use core::hash::Hash;

/// A way to store the partitions of a used set. Equal partitions have equal rows.
pub trait Partitions: Sync {
    /// One partition: a whole number of words.
    type Row: Pod + Eq + Hash + Send + Sync;

    /// Says which vertex has a colour from now on.
    fn name(&mut self, _colour: usize, _vertex: Vertex) {}

    /// The partition of no vertices.
    fn empty(&self) -> Self::Row;

    /// Adds a singleton to a partition of `used`.
    fn add(&self, row: &Self::Row, used: Colours, colour: usize) -> Self::Row;

    /// Removes a vertex, unless it is a singleton.
    fn remove(&self, row: &Self::Row, used: Colours, colour: usize) -> Option<Self::Row>;

    /// Merges the blocks of two vertices.
    fn connect(&self, row: &Self::Row, used: Colours, ends: [usize; 2]) -> Self::Row;

    /// The finest partition that both refine.
    fn join(&self, a: &Self::Row, b: &Self::Row, used: Colours) -> Self::Row;

    /// The work of one operation, such as a join.
    fn work(&self, _used: Colours) -> usize {
        super::sink::row_work::<Self::Row>() / 2
    }

    /// Whether each block of `fine` lies within a block of `coarse`.
    fn refines(&self, fine: &Self::Row, coarse: &Self::Row, used: Colours) -> bool;

    /// The block of a used vertex.
    fn block_of(&self, row: &Self::Row, used: Colours, colour: usize) -> Colours;

    /// Whether the rows show at a glance that two vertices are connected in both.
    fn share_adjacency(&self, _a: &Self::Row, _b: &Self::Row) -> bool {
        false
    }

    /// The row itself, if the rank-based reduce can use it as it is.
    fn as_cuts<'r>(&self, _row: &'r Self::Row) -> Option<&'r [u64]> {
        None
    }

    /// All blocks.
    fn blocks(&self, row: &Self::Row, used: Colours) -> Blocks {
        let (mut blocks, mut rest) = (Blocks::default(), used);
        while let Some(colour) = ones(rest).next() {
            let block = self.block_of(row, used, colour);
            blocks.push(block);
            rest &= !block;
        }
        blocks
    }
}

/// A partition as a plain list of disjoint sets.
#[derive(Clone, Copy, Default)]
pub struct Blocks {
    sets: [Colours; MAX_BAG],
    len: usize,
}

impl Blocks {
    /// Adds a set that meets none of the others.
    pub fn push(&mut self, block: Colours) {
        self.sets[self.len] = block;
        self.len += 1;
    }

    /// Adds a set, and merges it with those that it meets.
    pub fn unite(&mut self, mut block: Colours) {
        for index in 0..core::mem::take(&mut self.len) {
            match self.sets[index] {
                other if other & block == 0 => self.push(other),
                other => block |= other,
            }
        }
        self.push(block);
    }

    /// The sets.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Colours> + Clone {
        self.sets[..self.len].iter().copied()
    }

    /// The edges that a forest needs to connect each block (§4.4).
    pub fn connections(&self) -> u32 {
        self.iter().map(|block| block.count_ones() - 1).sum()
    }

    /// The vertices that are on their own.
    pub fn singletons(&self) -> Colours {
        self.iter().filter(|block| block.is_power_of_two()).sum()
    }
}
