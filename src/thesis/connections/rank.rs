//! `conn+reduce` (§4.9): the rank-based reduce, by way of partitions.
//!
//! Each solution is expanded into a partition for every subset of its edges. A solution that
//! contributes nothing to a representative set of all those partitions can go, because each tree
//! through it can be rebuilt through one that does.

use super::forest::Forest;
use crate::arch::bits::ones;
use crate::dp::Candidate;
use crate::graph::{Graph, Weight};
use crate::support::{Budget, Outcome};
use crate::thesis::Config;
use crate::thesis::reduce::{CutSpan, Extent};
use crate::thesis::rows::{Partitions, Representatives};
use crate::thesis::sink::retain;
use alloc::vec::Vec;

/// The working memory of the reduce.
#[derive(Default)]
pub struct Reducer {
    /// The cost of each partition, the solution that forms it, and the partition.
    expanded: Vec<(Weight, usize, u64)>,
    is_needed: Vec<bool>,
    span: CutSpan,
}

impl Reducer {
    /// If the partitions are crowded, moves the solutions that represent them to the front. Returns
    /// the new size of the group.
    pub fn reduce(
        &mut self,
        graph: &Graph,
        config: Config,
        extent: Extent,
        group: &mut [Candidate<Forest>],
        budget: &mut Budget,
    ) -> Outcome<usize> {
        let Self { expanded, is_needed, span } = self;
        let sizes = group.iter().map(|solution| 1 << solution.row.links().count());
        let rows = sizes.fold(0, usize::saturating_add);
        if !config.is_crowded(rows, extent.connections) {
            return Ok(group.len());
        }
        expanded.clear();
        budget.reserve(expanded, rows)?;
        for (owner, solution) in group.iter().enumerate() {
            let first = expanded.len();
            expanded.push((solution.cost, owner, Representatives.empty()));
            for link in solution.row.links() {
                let mut colours = ones(link.ends);
                let ends = [(); 2].map(|()| colours.next().unwrap_or(0));
                for index in first..expanded.len() {
                    let (cost, _, row) = expanded[index];
                    let row = Representatives.connect(&row, extent.used, ends);
                    expanded.push((cost + graph.weight(link.edge()), owner, row));
                }
            }
            budget.spend(50 * (expanded.len() - first))?;
        }
        // Only the cheapest copy of a partition can be independent.
        expanded.sort_unstable_by_key(|&(cost, owner, row)| (row, cost, owner));
        expanded.dedup_by_key(|&mut (.., row)| row);
        expanded.sort_unstable();
        is_needed.clear();
        budget.reserve(is_needed, group.len())?;
        is_needed.resize(group.len(), false);
        span.begin(Extent { rows: expanded.len(), ..extent });
        for (_, owner, row) in &*expanded {
            is_needed[*owner] |= span.insert(&Representatives.blocks(row, extent.used), budget)?;
        }
        retain(group, |_, rest| Ok(is_needed[is_needed.len() - rest.len()]))
    }
}
