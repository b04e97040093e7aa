//! Computes the labels of one set. It only reads what is known of smaller sets, so several can run at once.

use super::agenda::Agenda;
use super::bypass::Bypasses;
use super::future::Future;
use super::goals::{Goals, NONE, Places, Progress};
use super::labels::{Label, Origin};
use super::separator::Separator;
use super::spread::{Spread, Visit};
use crate::graph::{Graph, Traits, Vertex, Weight};
use crate::support::{Budget, Map, Outcome};
use alloc::vec::Vec;

/// Separators cost several times what the labels do. They repay that only through the larger sets
/// that they prevent, so they run while at least this many sizes are still to come. Tests run them
/// on graphs that brute force can solve.
const SEPARATED: usize = if cfg!(test) { 0 } else { 10 };

/// What the labels of a set follow from.
pub struct Known<'a, const W: usize> {
    pub graph: &'a Graph,
    pub places: &'a Places,
    pub agenda: &'a Agenda<W>,
    pub store: &'a [Label],
    pub future: Option<&'a Future<W>>,
    pub bypasses: &'a Bypasses,
    /// The size of the set.
    pub size: usize,
    pub below: Weight,
}

/// The working memory of one thread.
#[derive(Default)]
pub struct Labeller {
    /// The label of one set at each vertex. Anything outside that set's range is stale.
    label_at: Map<Vertex, u32>,
    within: Vec<Weight>,
    progress: Progress,
    spread: Spread,
    separator: Separator,
}

impl Labeller {
    /// Readies it for another run on the same graph, after one that has left this `store`.
    pub fn restart(&mut self, graph: &Graph, store: &[Label]) -> Outcome {
        if self.label_at.is_empty() {
            self.label_at = graph.per_vertex(NONE)?;
        }
        store.iter().for_each(|label| self.label_at[label.vertex] = NONE);
        Ok(self.spread.restart(graph)?)
    }

    /// The labels of an entry that survive pruning.
    pub fn label<const W: usize>(
        &mut self,
        known: &Known<W>,
        entry: u32,
        budget: &mut Budget,
    ) -> Outcome<&[Visit]> {
        let &Known { graph, places, agenda, store, future, bypasses, size, below } = known;
        if self.label_at.is_empty() {
            self.restart(graph, &[])?;
        }
        let Self { label_at, within, progress, spread, separator } = self;
        let (set, count) = (agenda[entry].set, graph.terminals().len());
        spread.clear();
        if size == 1 {
            set.members().try_for_each(|terminal| {
                spread.offer(graph.terminals()[terminal], 0, Origin::Terminal)
            })?;
        }
        for parts in agenda.splits(entry) {
            let [a, b] = parts.map(|part| agenda[part].labels.clone());
            budget.spend(40 + 2 * (a.len() + b.len()))?;
            a.clone().for_each(|label| label_at[store[label as usize].vertex] = label);
            for second in b {
                let Label { vertex, cost, .. } = store[second as usize];
                let first = label_at[vertex];
                if a.contains(&first) {
                    spread.offer(
                        vertex,
                        cost + store[first as usize].cost,
                        Origin::Merge(first, second),
                    )?;
                }
            }
        }
        let goals = &mut Goals::new(graph, places, (set, size), progress)?;
        budget.spend(100 + 2 * count)?;
        let focus = future.map(|future| future.focus(set, within, budget)).transpose()?;
        let outsider = (0..count).find(|&terminal| !set.contains(terminal)).unwrap_or(0);
        let most = bypasses.ceiling(set, size, outsider).min(below - 1);
        spread.run(graph, focus.as_ref(), goals, [most, below], budget)?;
        let is_worthwhile = count / 2 >= size + SEPARATED && (size > 1 || future.is_some());
        if is_worthwhile && graph.is(Traits::SYMMETRIC) && !spread.settled.is_empty() {
            let is_outside = |vertex| goals.is_outside(vertex);
            separator.prune(graph, spread, store, (is_outside, count - size), budget)?;
        }
        Ok(&spread.settled)
    }
}
