//! Finds the finished sets that are disjoint from a given one and may share a vertex with it.
//!
//! Sets are numbered as they finish. For every 512 of them there is one bitmap per terminal and one
//! per class of vertices, so a query is a few ORs per 512 sets.

use crate::arch::bits::ones;
use crate::support::{Budget, Outcome, TryVec};
use alloc::vec::Vec;
use core::ops::Range;

type Bitmap = [u64; 8];
const SETS_PER_PAGE: usize = 512;

/// Vertices whose numbers agree modulo this share a bitmap.
const VERTEX_CLASSES: usize = 8192;

#[derive(Default)]
pub struct Index {
    terminals: usize,
    page_len: usize,
    pages: Vec<Bitmap>,
    len: usize,
}

impl Index {
    /// Drops all sets.
    pub fn restart(&mut self, terminals: usize, vertices: usize) {
        (self.terminals, self.page_len) = (terminals, terminals + vertices.min(VERTEX_CLASSES));
        self.pages.clear();
        self.len = 0;
    }

    /// The number of sets.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> usize {
        crate::support::memory::bytes_of(&self.pages)
    }

    /// Adds the next set.
    pub fn push(
        &mut self,
        terminals: impl Iterator<Item = usize>,
        vertices: impl Iterator<Item = usize>,
        budget: &mut Budget,
    ) -> Outcome {
        let (start, bit) = (self.len / SETS_PER_PAGE * self.page_len, self.len % SETS_PER_PAGE);
        if bit == 0 {
            budget.reserve(&mut self.pages, self.page_len)?;
            self.pages.resize(start + self.page_len, [0; 8]);
        }
        for row in terminals.chain(vertices.map(|vertex| self.terminals + vertex % VERTEX_CLASSES))
        {
            self.pages[start + row][bit / 64] |= 1 << (bit % 64);
        }
        self.len += 1;
        Ok(())
    }

    /// Appends the sets in `range` that have none of `terminals`, and may have one of `vertices`.
    pub fn partners(
        &self,
        range: Range<usize>,
        terminals: &[usize],
        vertices: impl Iterator<Item = usize> + Clone,
        found: &mut Vec<usize>,
        budget: &mut Budget,
    ) -> Outcome {
        let or = |sum: Bitmap, row: &Bitmap| core::array::from_fn(|word| sum[word] | row[word]);
        for page in range.start / SETS_PER_PAGE..range.end.div_ceil(SETS_PER_PAGE) {
            let (by_terminal, by_vertex) =
                self.pages[page * self.page_len..][..self.page_len].split_at(self.terminals);
            let overlapping =
                terminals.iter().map(|&terminal| &by_terminal[terminal]).fold([0; 8], or);
            budget.spend(10 + 2 * terminals.len())?;
            if overlapping == [u64::MAX; 8] {
                continue;
            }
            let touching =
                vertices.clone().map(|vertex| &by_vertex[vertex % VERTEX_CLASSES]).fold([0; 8], or);
            budget.spend(3 * vertices.size_hint().0)?;
            for word in 0..8 {
                let sets = ones(touching[word] & !overlapping[word])
                    .map(|bit| page * SETS_PER_PAGE + 64 * word + bit);
                found.try_extend(sets.filter(|set| range.contains(set)))?;
            }
        }
        Ok(())
    }
}
