//! A lower bound on the unprocessed side, from a dual solution.
//!
//! Follow a tree from the root to an unprocessed terminal or a used vertex inside a cut. The pieces
//! of that path on the processed side run within blocks of the row. If the cut splits no block, the
//! path therefore enters it by an unprocessed edge, and the rest of the tree pays its price.
//!
//! Once the root is forgotten, the path starts at some used vertex, so only cuts without one count.

use crate::arch::bits::ones;
use crate::bound::Dual;
use crate::dp::arena::{Group, Table};
use crate::graph::{Graph, Weight};
use crate::partition::{Colours, Representation};
use crate::program::{Program, Subtree};
use crate::support::{Budget, Id, Lists, Outcome, TryVec, collect, filled};
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};

/// The cuts of a dual solution, in terms of one program.
pub struct Outside {
    shift: u32,
    /// The instruction that forgets the root.
    root_forgotten: usize,
    /// Per cut: its price, and the first and last instructions that forget one of its terminals.
    cuts: Vec<(Weight, usize, usize)>,
    /// The cuts that hold each vertex.
    holding: Lists<u32>,
}

/// The cuts as one table sees them.
pub struct Border {
    shift: u32,
    below: Weight,
    has_root: bool,
    /// For each set of bag vertices: the price of the cuts with just those, and of those among them
    /// that hold an unprocessed terminal.
    prices: Vec<(Colours, Weight, Weight)>,
}

impl Outside {
    pub fn new(
        dual: &Dual,
        program: &Program,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let forgotten = program.forgetting_times(graph)?;
        let entries = dual.cuts.iter().map(|(members, _)| members.len()).sum::<usize>();
        budget.hold(4 * entries)?;
        budget.spend(8 * entries)?;
        let cuts = collect(dual.cuts.iter().map(|(members, price)| {
            let times = members
                .iter()
                .filter(|&&member| graph.is_terminal(member))
                .map(|&member| forgotten[member]);
            times.fold((price, usize::MAX, 0), |(price, first, last), time| {
                (price, first.min(time), last.max(time))
            })
        }))?;
        let members = (0..).zip(dual.cuts.iter()).flat_map(|(cut, (members, _))| {
            members.iter().map(move |member| (member.index(), cut))
        });
        Ok(Self {
            shift: dual.shift,
            root_forgotten: forgotten[dual.root],
            cuts,
            holding: Lists::grouped(graph.vertex_count(), members)?,
        })
    }

    pub fn at(&self, subtree: &Subtree, below: Weight, budget: &mut Budget) -> Outcome<Border> {
        let mut sides: Vec<Colours> = filled(self.cuts.len(), 0)?;
        for colour in ones(subtree.bag) {
            self.holding[subtree.vertices[colour].index()]
                .iter()
                .for_each(|&cut| sides[cut as usize] |= 1 << colour);
        }
        let mut prices = filled(1, (0, 0, 0))?;
        for (&side, &(price, first, last)) in sides.iter().zip(&self.cuts) {
            let with_terminal =
                if first < subtree.code.start || last >= subtree.code.end { price } else { 0 };
            match side {
                0 => prices[0].2 += with_terminal,
                _ => prices.try_push((side, price, with_terminal))?,
            }
        }
        budget.spend(3 * self.cuts.len() + 30 * prices.len())?;
        prices.sort_unstable();
        prices.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                (kept.1, kept.2) = (kept.1 + next.1, kept.2 + next.2);
            }
            is_same
        });
        Ok(Border {
            shift: self.shift,
            below,
            has_root: subtree.code.contains(&self.root_forgotten),
            prices,
        })
    }
}

impl Border {
    /// Marks the rows of `group` that cannot stay below the bound. Returns the work done.
    #[inline(always)]
    pub fn mark<R: Representation>(
        &self,
        representation: R,
        table: &Table<R::Row>,
        group: &Group,
        open: &mut Vec<(Colours, Weight)>,
        dropped: &[AtomicBool],
    ) -> Outcome<usize> {
        open.clear();
        let mut certain = 0;
        for &(side, price, with_terminal) in &self.prices {
            match side & group.used {
                0 => certain += with_terminal,
                _ if self.has_root => {}
                side => open.try_push((side, price))?,
            }
        }
        for (at, dropped) in dropped.iter().enumerate().skip(group.start).take(group.len) {
            let blocks = representation
                .blocks(table.rows[at], group.used)
                .filter(|block| block.count_ones() > 1);
            let splits =
                |side: Colours, block: Colours| (side & block != 0) & (side & block != block);
            let (mut joined, mut count) = ([0; 16], 0);
            blocks.for_each(|block| (joined[count], count) = (block, count + 1));
            let paid = open.iter().map(|&(side, price)| {
                if joined[..count].iter().fold(false, |any, &block| any | splits(side, block)) {
                    0
                } else {
                    price
                }
            });
            if table.costs[at] + (certain + paid.sum::<Weight>()).div_ceil(1 << self.shift)
                >= self.below
            {
                dropped.store(true, Ordering::Relaxed);
            }
        }
        Ok(2 * self.prices.len() + group.len * (15 + 3 * open.len()))
    }
}
