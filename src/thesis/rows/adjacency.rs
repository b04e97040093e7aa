//! `adj` and `adjSparse` (§2.7): one bit for each pair of colours, set if they share a block.
//!
//! Each colour has a field with its lower neighbours, so 11 colours fit one word and 16 fit two.
//!
//! The dense join takes the OR and closes it transitively. A path changes from one partition's
//! adjacencies to the other's only at a vertex that is connected in both, so making a clique of
//! each such vertex's neighbourhood, as in Warshall's algorithm, closes all paths. The sparse join
//! keeps only the field of each block's highest colour, which is the whole block, and merges those.

use super::{Blocks, Partitions};
use crate::arch::bits::ones;
use crate::partition::Colours;

/// Triangular adjacency matrices of one or two words.
pub struct Adjacency<const WORDS: usize> {
    /// Whether to use the sparse join (§2.7.2).
    pub sparse: bool,
}

fn load<const WORDS: usize>(row: &[u64; WORDS]) -> u128 {
    row.iter().rev().fold(0, |matrix, &word| matrix << 64 | u128::from(word))
}

fn store<const WORDS: usize>(matrix: u128) -> [u64; WORDS] {
    core::array::from_fn(|word| (matrix >> (64 * word)) as u64)
}

fn offset(colour: usize) -> usize {
    colour * colour.saturating_sub(1) / 2
}

fn lower_neighbours(matrix: u128, colour: usize) -> Colours {
    (matrix >> offset(colour)) as Colours & ((1 << colour) - 1)
}

/// The colour and all its neighbours.
fn neighbourhood(matrix: u128, used: Colours, colour: usize) -> Colours {
    let higher = ones(used & !1 << colour)
        .map(|other| ((matrix >> (offset(other) + colour)) as Colours & 1) << other);
    higher.fold(lower_neighbours(matrix, colour) | 1 << colour, |set, other| set | other)
}

fn clique(set: Colours) -> u128 {
    ones(set).map(|colour| u128::from(set & ((1 << colour) - 1)) << offset(colour)).sum()
}

/// The blocks that are not singletons.
fn sparse_form(matrix: u128, mut rest: Colours) -> impl Iterator<Item = Colours> {
    let blocks = core::iter::from_fn(move || {
        let highest = rest.checked_ilog2()? as usize;
        let block = lower_neighbours(matrix, highest) | 1 << highest;
        rest &= !block;
        Some(block)
    });
    blocks.filter(|block| !block.is_power_of_two())
}

fn dense_join(a: u128, b: u128, used: Colours) -> u128 {
    let connected = |matrix| sparse_form(matrix, used).sum::<Colours>();
    ones(connected(a) & connected(b))
        .fold(a | b, |matrix, colour| matrix | clique(neighbourhood(matrix, used, colour)))
}

fn sparse_join(a: u128, b: u128, used: Colours) -> u128 {
    let mut blocks = Blocks::default();
    sparse_form(a, used).for_each(|block| blocks.push(block));
    sparse_form(b, used).for_each(|block| blocks.unite(block));
    blocks.iter().map(clique).sum()
}

impl<const WORDS: usize> Partitions for Adjacency<WORDS> {
    type Row = [u64; WORDS];

    fn empty(&self) -> Self::Row {
        [0; WORDS]
    }

    fn add(&self, row: &Self::Row, _: Colours, _: usize) -> Self::Row {
        *row
    }

    fn remove(&self, row: &Self::Row, used: Colours, colour: usize) -> Option<Self::Row> {
        let block = self.block_of(row, used, colour);
        let rest = block ^ 1 << colour;
        (rest != 0).then(|| store(load(row) ^ clique(block) ^ clique(rest)))
    }

    fn connect(&self, row: &Self::Row, used: Colours, ends: [usize; 2]) -> Self::Row {
        let [a, b] = ends.map(|end| self.block_of(row, used, end));
        store(load(row) | clique(a | b))
    }

    fn join(&self, a: &Self::Row, b: &Self::Row, used: Colours) -> Self::Row {
        let (a, b) = (load(a), load(b));
        store(if self.sparse { sparse_join(a, b, used) } else { dense_join(a, b, used) })
    }

    fn work(&self, used: Colours) -> usize {
        let size = used.count_ones() as usize;
        10 + if self.sparse { 5 * size } else { size * size }
    }

    fn refines(&self, fine: &Self::Row, coarse: &Self::Row, _: Colours) -> bool {
        load(fine) & !load(coarse) == 0
    }

    fn block_of(&self, row: &Self::Row, used: Colours, colour: usize) -> Colours {
        neighbourhood(load(row), used, colour)
    }

    fn share_adjacency(&self, a: &Self::Row, b: &Self::Row) -> bool {
        load(a) & load(b) != 0
    }
}
