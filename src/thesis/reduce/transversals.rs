//! `latticeReduce` (§4.8), in its sound form: one small elimination per number of connections.
//!
//! The thesis stops keeping rows with `c` connections once C(k − 1, c) of them are in the basis of
//! cutrows. That loses optima: a|bcd, b|acd and ab|cd fill the count for k = 4 and c = 2, yet the
//! edge cd completes none of them, and it does complete c|abd.
//!
//! The count is right for another matrix. Give a partition one bit for each set that holds exactly
//! one vertex of every block, the pinned vertex's block aside. Two partitions form a spanning tree
//! exactly if an odd number of one's sets are complements of the other's. So if a row is a sum of
//! cheaper rows, whatever completes it to a tree completes one of those. Rows with different numbers
//! of connections share no column, and those that refine one partition with `m` connections have
//! rank at most C(m, c).

use super::Extent;
use super::cuts::insert_candidate;
use crate::arch::bits::{lowest, ones};
use crate::arch::{Bits, Portable};
use crate::partition::Colours;
use crate::partition::basis::Basis;
use crate::support::{Budget, Outcome};
use crate::thesis::MAX_BAG;
use crate::thesis::rows::Blocks;

/// Pascal's triangle.
const CHOOSE: [[usize; MAX_BAG + 1]; MAX_BAG] = {
    let mut table = [[0; MAX_BAG + 1]; MAX_BAG];
    let mut at = 0;
    while at < MAX_BAG * MAX_BAG {
        let (n, k) = (at / MAX_BAG, at % MAX_BAG);
        table[n][k] = match (n, k) {
            (_, 0) => 1,
            (0, _) => 0,
            _ => table[n - 1][k - 1] + table[n - 1][k],
        };
        at += 1;
    }
    table
};

/// A basis of transversal rows for each number of connections.
#[derive(Default)]
pub struct TransversalSpan {
    bases: [Basis; MAX_BAG],
    ranks: [usize; MAX_BAG],
    extent: Option<Extent>,
}

/// The position of a set among those of its size.
fn column(set: Colours) -> usize {
    ones(set).enumerate().map(|(index, member)| CHOOSE[member][index + 1]).sum()
}

/// Sets a bit for each way to pick one member of every block, and returns their number.
fn write_transversals(words: &mut [u64], blocks: &Blocks) -> usize {
    let (mut picked, mut count) = (blocks.iter().map(lowest).sum(), 0);
    'sets: loop {
        let column = column(picked);
        words[column / 64] |= 1 << (column % 64);
        count += 1;
        // An odometer, with one wheel per block.
        for block in blocks.iter() {
            let later = block & !(2 * (picked & block) - 1);
            picked = picked & !block | lowest(if later == 0 { block } else { later });
            if later != 0 {
                continue 'sets;
            }
        }
        return count;
    }
}

impl TransversalSpan {
    /// Starts on a new group.
    pub fn begin(&mut self, extent: Extent) {
        (self.extent, self.ranks) = (Some(extent), [0; MAX_BAG]);
    }

    /// Whether the rows with this many connections have reached their full rank.
    pub fn is_full(&self, connections: u32) -> bool {
        self.extent.is_none_or(|Extent { connections: most, .. }| {
            let class = connections as usize;
            connections > most || self.ranks[class] == CHOOSE[most as usize][class]
        })
    }

    /// Adds a partition if it is independent, and says whether it was.
    pub fn insert(&mut self, blocks: &Blocks, budget: &mut Budget) -> Outcome<bool> {
        let connections = blocks.connections();
        let Some(Extent { platform, used, rows, .. }) =
            self.extent.filter(|_| !self.is_full(connections))
        else {
            return budget.spend(40).map(|()| false);
        };
        let (class, unpinned) = (connections as usize, used ^ lowest(used));
        let (basis, rank) = (&mut self.bases[class], &mut self.ranks[class]);
        let columns = CHOOSE[unpinned.count_ones() as usize][class];
        if *rank == 0 {
            basis.reset(columns, rows, budget)?;
        }
        let mut packed = Blocks::default();
        for block in blocks.iter().filter(|block| block & lowest(used) == 0) {
            packed.push(Portable.extract(block.into(), unpinned.into()) as Colours);
        }
        let count = write_transversals(basis.candidate(), &packed);
        let is_new = insert_candidate(platform, basis);
        *rank += usize::from(is_new);
        budget.spend(100 + 10 * count + columns / 16 + *rank / 4)?;
        Ok(is_new)
    }
}
