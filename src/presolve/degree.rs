//! The degree tests, which run after every other test until none applies.
//!
//! - A leaf that is no terminal is in no minimum tree.
//! - A vertex with two edges that is no terminal is passed through or not used: one edge will do.
//! - A terminal's only edge is in every tree.
//! - If a terminal's cheapest edge leads to a terminal, some minimum tree has it: adding it to any
//!   tree closes a cycle, on which the first terminal has another edge that is no cheaper.

use super::Editor;
use crate::support::{Budget, Outcome};
use alloc::vec::Vec;

impl Editor<'_> {
    /// Applies the degree tests wherever the graph has changed.
    pub fn test_degrees(&mut self, budget: &mut Budget) -> Outcome {
        let (mut round, mut links) = (Vec::new(), Vec::new());
        while !self.queue.is_empty() {
            core::mem::swap(&mut round, &mut self.queue);
            for vertex in round.drain(..) {
                self.nodes[vertex].is_queued = false;
                self.sweep(vertex, &mut links)?;
                match (self.nodes[vertex].is_terminal, &links[..]) {
                    (true, _) if self.terminal_count < 2 => {}
                    (false, &[only]) => self.delete(only.arc.edge())?,
                    (false, &[a, b]) => self.bypass(vertex, [a, b])?,
                    (false, _) => {}
                    (true, _) => {
                        let is_optional = |to| !self.nodes[to].is_terminal;
                        let cheapest =
                            links.iter().min_by_key(|link| (link.weight, is_optional(link.to)));
                        if let Some(link) =
                            cheapest.filter(|link| links.len() == 1 || !is_optional(link.to))
                        {
                            self.contract(link.arc.edge())?;
                        }
                    }
                }
                budget.spend(25 + 5 * links.len())?;
            }
        }
        Ok(())
    }
}
