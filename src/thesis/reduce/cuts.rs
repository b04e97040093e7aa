//! `reduce` (§1.6.3): a row whose cuts are a sum of cheaper rows' cuts can go.
//!
//! [`crate::partition::basis`] says why. The elimination is the only part of the thesis's
//! techniques that is compiled for each CPU path.

use super::Extent;
use crate::arch::bits::lowest;
use crate::arch::{Kernels, Platform, Task};
use crate::partition::Colours;
use crate::partition::basis::{Basis, MAX_VERTICES};
use crate::partition::sides::index_bits;
use crate::support::{Budget, Outcome};
use crate::thesis::rows::Blocks;

/// A basis of cutrows.
#[derive(Default)]
pub struct CutSpan {
    basis: Basis,
    extent: Option<Extent>,
    rank: usize,
}

/// Inserts the candidate of a basis, after writing the cutrow of a partition to it if one is given.
struct Insert<'a>(&'a mut Basis, Option<(Colours, &'a Blocks)>);

impl Task for Insert<'_> {
    type Output = bool;

    fn run<K: Kernels>(self, kernels: K) -> bool {
        let Self(basis, partition) = self;
        kernels.enter(
            #[inline(always)]
            || {
                if let Some((used, blocks)) = partition {
                    write_cutrow(kernels, basis.candidate(), used, blocks.iter());
                }
                basis.insert(kernels)
            },
        )
    }
}

/// [`Basis::insert`] on a CPU path.
pub fn insert_candidate(platform: Platform, basis: &mut Basis) -> bool {
    platform.run(Insert(basis, None))
}

impl CutSpan {
    /// Starts on a new group.
    pub fn begin(&mut self, extent: Extent) {
        (self.extent, self.rank) = (Some(extent), 0);
    }

    /// Adds a partition if it is independent, and says whether it was.
    pub fn insert(&mut self, blocks: &Blocks, budget: &mut Budget) -> Outcome<bool> {
        let columns = 1 << (blocks.iter().sum::<Colours>().count_ones() - 1);
        self.insert_by(columns, budget, |extent, basis| {
            extent.platform.run(Insert(basis, Some((extent.used, blocks))))
        })
    }

    /// The same for a partition that is already a row of cuts.
    pub fn insert_cuts(&mut self, cuts: &[u64], budget: &mut Budget) -> Outcome<bool> {
        self.insert_by(64 * cuts.len(), budget, |extent, basis| {
            basis.candidate()[..cuts.len()].copy_from_slice(cuts);
            insert_candidate(extent.platform, basis)
        })
    }

    fn insert_by(
        &mut self,
        columns: usize,
        budget: &mut Budget,
        insert: impl FnOnce(Extent, &mut Basis) -> bool,
    ) -> Outcome<bool> {
        let Some(extent) = self.extent.filter(|extent| self.rank < 1 << extent.connections) else {
            return Ok(false);
        };
        if self.rank == 0 {
            self.basis.reset(columns, extent.rows.min(1 << extent.connections), budget)?;
        }
        let is_new = insert(extent, &mut self.basis);
        self.rank += usize::from(is_new);
        budget.spend(80 + columns / 16 + self.rank / 4)?;
        Ok(is_new)
    }
}

/// Sets the bits of a cutrow in cleared `words`, for at most [`MAX_VERTICES`] used vertices.
#[inline(always)]
fn write_cutrow(
    kernels: impl Kernels,
    words: &mut [u64],
    used: Colours,
    blocks: impl Iterator<Item = Colours>,
) {
    // Blocks within the low six index bits shape one word. The others say where its copies go.
    let (mut word, mut high, mut high_count) = (1u64, [0; MAX_VERTICES as usize], 0);
    for block in blocks {
        let side =
            if block & lowest(used) == 0 { index_bits(kernels.bits(), block, used) } else { 0 };
        word |= word << if side < 64 { side } else { 0 };
        high[high_count % high.len()] = side as usize;
        high_count += usize::from(side >= 64);
    }
    words[0] = word;
    let mut cut = 0;
    for step in 1..1u32 << high_count {
        cut ^= high[step.trailing_zeros() as usize % high.len()];
        words[cut / 64] = word << (cut % 64);
    }
}
