//! Gaussian elimination over GF(2), for the rank-based reduce (thesis §1.6.3).
//!
//! A partition `p` and a completion `q` form one block exactly if their cutrows share an odd number
//! of cuts. So if the cutrow of `p` is a sum of cheaper rows, every completion of `p` also completes
//! one of those, and `p` can go (Bodlaender, Cygan, Kratsch and Nederlof, "Deterministic single
//! exponential time algorithms for connectivity problems parameterized by treewidth").

use crate::arch::bits::ones;
use crate::arch::{Block, Kernels, Vectors};
use crate::support::memory::bytes_of;
use crate::support::{Budget, Outcome};
use alloc::vec::Vec;

/// The most used vertices that are reduced. Their basis can take 128 MiB.
pub const MAX_VERTICES: u32 = 16;

/// A basis of rows of any length.
///
/// It stays in reduced echelon form: no row has another row's pivot. The rows to add to a candidate
/// are then known from its bits alone, so the XORs do not wait for each other, and there are few of
/// them, because a cutrow is sparse.
#[derive(Default)]
pub struct Basis {
    /// The candidate, which the caller fills in.
    row: Vec<Block>,
    /// The candidate less the basis.
    residue: Vec<Block>,
    pivots: Vec<Block>,
    rows: Vec<Block>,
    /// For each pivot, where its row starts.
    start_of: Vec<u32>,
}

impl Basis {
    /// Empties the basis, and makes room for `rows` rows of `columns` bits.
    pub fn reset(&mut self, columns: usize, rows: usize, budget: &mut Budget) -> Outcome {
        // Only these widths have code of their own.
        let width = columns.div_ceil(256);
        let width = if width < 8 { width.next_power_of_two() } else { width.next_multiple_of(8) };
        for blocks in [&mut self.row, &mut self.residue, &mut self.pivots] {
            blocks.clear();
            budget.reserve(blocks, width)?;
            blocks.resize(width, [0; 4]);
        }
        self.rows.clear();
        budget.reserve(&mut self.rows, width * rows.min(columns))?;
        let missing = columns.saturating_sub(self.start_of.len());
        budget.reserve(&mut self.start_of, missing)?;
        self.start_of.resize(self.start_of.len() + missing, 0);
        Ok(())
    }

    /// The words of the next candidate, all clear.
    #[inline(always)]
    pub fn candidate(&mut self) -> &mut [u64] {
        self.row.fill([0; 4]);
        self.row.as_flattened_mut()
    }

    /// Adds the candidate if it is independent of the basis, and says whether it was.
    #[inline(always)]
    pub fn insert(&mut self, kernels: impl Kernels) -> bool {
        // With the common widths known to the compiler, a row stays in registers.
        match self.row.len() {
            1 => self.insert_by::<1>(kernels, 1),
            2 => self.insert_by::<2>(kernels, 2),
            4 => self.insert_by::<4>(kernels, 4),
            width => self.insert_by::<8>(kernels, width),
        }
    }

    /// Works on strips of `N` blocks.
    #[inline(always)]
    fn insert_by<const N: usize>(&mut self, kernels: impl Kernels, width: usize) -> bool {
        let vectors = kernels.vectors();
        let (row, pivots) = (&self.row[..width], &self.pivots[..width]);
        let residue = &mut self.residue[..width];
        for offset in (0..width).step_by(N) {
            let mut sum: [Block; N] = core::array::from_fn(|block| row[offset + block]);
            // A row has no bit above its pivot, so lower pivots do not touch this strip.
            for word in 4 * offset..4 * width {
                for bit in ones(row.as_flattened()[word] & pivots.as_flattened()[word]) {
                    let start = self.start_of[64 * word + bit] as usize + offset;
                    for (sum, &block) in sum.iter_mut().zip(&self.rows[start..start + N]) {
                        *sum = vectors.xor(*sum, block);
                    }
                }
            }
            residue[offset..offset + N].copy_from_slice(&sum);
        }
        let Some(word) = residue.as_flattened().iter().rposition(|&word| word != 0) else {
            return false;
        };
        let bit = residue.as_flattened()[word].ilog2();
        for others in self.rows.chunks_mut(64 * width) {
            // Which rows have the new pivot cannot be predicted, so they are listed first.
            let (mut listed, mut place, mut at) = (0, 0, word);
            while let Some(other) = others.as_flattened().get(at) {
                listed |= (other >> bit & 1) << place;
                (place, at) = (place + 1, at + 4 * width);
            }
            for other in ones(listed) {
                for (other, &block) in others[other * width..][..width].iter_mut().zip(&*residue) {
                    *other = vectors.xor(*other, block);
                }
            }
        }
        self.pivots.as_flattened_mut()[word] |= 1 << bit;
        self.start_of[64 * word + bit as usize] = self.rows.len() as u32;
        self.rows.extend_from_slice(residue);
        true
    }

    /// The size of the allocations.
    pub fn bytes(&self) -> usize {
        3 * bytes_of(&self.row) + bytes_of(&self.rows) + bytes_of(&self.start_of)
    }
}
