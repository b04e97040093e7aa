//! `hash` (§2.3): the naive form, which knows vertices by their numbers in the graph.
//!
//! Rows must be plain words, so the hash table lies in the row: each slot maps a vertex to the
//! vertex that names its block. Every operation reads the sets out by look-ups and builds a new
//! table. Vertices go in by order of colour, so equal partitions have equal tables.

use super::{Blocks, Partitions};
use crate::arch::bits::ones;
use crate::graph::Vertex;
use crate::partition::Colours;
use crate::thesis::MAX_BAG;

const SLOTS: usize = 2 * MAX_BAG;
const FREE: u64 = u64::MAX;

type Table = [u64; SLOTS];

/// Hash tables of vertex numbers.
#[derive(Default)]
pub struct Hashed {
    vertices: [Vertex; MAX_BAG],
}

/// The slot that holds `vertex`, or else the free one for it.
fn slot(table: &Table, Vertex(vertex): Vertex) -> usize {
    let mut slot = (vertex.wrapping_mul(0x9e37_79b9) >> (32 - SLOTS.ilog2())) as usize;
    while table[slot] != FREE && table[slot] as u32 != vertex {
        slot = (slot + 1) % SLOTS;
    }
    slot
}

impl Hashed {
    fn table(&self, blocks: impl Iterator<Item = Colours>) -> Table {
        let (mut names, mut table) = ([None; MAX_BAG], [FREE; SLOTS]);
        for block in blocks {
            let name = ones(block).map(|colour| self.vertices[colour]).min();
            ones(block).for_each(|colour| names[colour] = name);
        }
        for (vertex, name) in self.vertices.into_iter().zip(names) {
            if let Some(name) = name {
                table[slot(&table, vertex)] = u64::from(name.0) << 32 | u64::from(vertex.0);
            }
        }
        table
    }

    fn united(&self, mut blocks: Blocks, more: impl IntoIterator<Item = Colours>) -> Table {
        more.into_iter().for_each(|block| blocks.unite(block));
        self.table(blocks.iter())
    }
}

impl Partitions for Hashed {
    type Row = Table;

    fn name(&mut self, colour: usize, vertex: Vertex) {
        self.vertices[colour] = vertex;
    }

    fn empty(&self) -> Table {
        [FREE; SLOTS]
    }

    fn add(&self, row: &Table, used: Colours, colour: usize) -> Table {
        self.united(self.blocks(row, used), [1 << colour])
    }

    fn remove(&self, row: &Table, used: Colours, colour: usize) -> Option<Table> {
        let blocks = self.blocks(row, used);
        let rest = blocks.iter().map(|block| block & !(1 << colour));
        rest.clone().all(|block| block != 0).then(|| self.table(rest))
    }

    fn connect(&self, row: &Table, used: Colours, [a, b]: [usize; 2]) -> Table {
        self.united(self.blocks(row, used), [1 << a | 1 << b])
    }

    fn join(&self, a: &Table, b: &Table, used: Colours) -> Table {
        self.united(self.blocks(a, used), self.blocks(b, used).iter())
    }

    fn work(&self, used: Colours) -> usize {
        400 * used.count_ones() as usize
    }

    fn refines(&self, fine: &Table, coarse: &Table, used: Colours) -> bool {
        let around = |block: Colours| self.block_of(coarse, used, block.trailing_zeros() as usize);
        self.blocks(fine, used).iter().all(|block| block & !around(block) == 0)
    }

    fn block_of(&self, row: &Table, used: Colours, colour: usize) -> Colours {
        let name = |colour: usize| row[slot(row, self.vertices[colour])] >> 32;
        let own = name(colour);
        ones(used).filter(|&other| name(other) == own).map(|other| 1 << other).sum()
    }
}
