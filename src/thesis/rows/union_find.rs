//! `uf` (§2.8): each colour holds the lowest colour of its block, in four bits of one word.
//!
//! That representative is unique, so equal partitions have equal words. An unused colour represents
//! itself, like a singleton.

use super::Partitions;
use crate::arch::bits::ones;
use crate::arch::{Bits, NIBBLES, OWN_LABELS, Portable, nibble, nibbles_equal};
use crate::partition::Colours;

/// Union-find labels, always fully compressed.
pub struct Representatives;

/// Each colour that does not represent itself, with its representative.
fn links(row: u64) -> impl Iterator<Item = [usize; 2]> {
    let linked = NIBBLES ^ nibbles_equal(row ^ OWN_LABELS, 0);
    ones(linked).map(move |bit| [bit / 4, nibble(row, bit / 4) as usize])
}

fn relabel(row: u64, from: u64, to: u64) -> u64 {
    row ^ (nibbles_equal(row, from) * (from ^ to))
}

impl Partitions for Representatives {
    type Row = u64;

    fn empty(&self) -> u64 {
        OWN_LABELS
    }

    fn add(&self, &row: &u64, _: Colours, _: usize) -> u64 {
        row
    }

    fn remove(&self, &row: &u64, _: Colours, colour: usize) -> Option<u64> {
        let (label, place) = (nibble(row, colour), 4 * colour);
        let heir = ones(nibbles_equal(row, label) & !(1 << place)).next()? / 4;
        let row = relabel(row, label, heir as u64);
        Some(row & !(15 << place) | (colour as u64) << place)
    }

    fn connect(&self, &row: &u64, _: Colours, ends: [usize; 2]) -> u64 {
        let [a, b] = ends.map(|end| nibble(row, end));
        relabel(row, a.max(b), a.min(b))
    }

    fn join(&self, &a: &u64, &b: &u64, used: Colours) -> u64 {
        links(a).fold(b, |row, ends| self.connect(&row, used, ends))
    }

    fn refines(&self, &fine: &u64, &coarse: &u64, _: Colours) -> bool {
        links(fine).all(|[a, b]| nibble(coarse, a) == nibble(coarse, b))
    }

    fn block_of(&self, &row: &u64, _: Colours, colour: usize) -> Colours {
        Portable.of_nibbles(nibbles_equal(row, nibble(row, colour)))
    }
}
