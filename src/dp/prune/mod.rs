//! Pruning by what is known of the whole graph: Steiner distances, and a dual solution.
//!
//! Both rules drop only rows that are in no minimum tree below the bound to beat. They cost about as
//! much per row as a small join, so they run only on tables that are large.

mod dominance;
mod outside;

use super::arena::{Arena, Group};
use super::standard::Standard;
use crate::arch::Kernels;
use crate::bound::Dual;
use crate::graph::{Graph, Vertex, Weight};
use crate::partition::Representation;
use crate::program::{Program, Subtree};
use crate::support::{Budget, Outcome, TryVec, collect, filled};
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use dominance::Dominance;
use outside::Outside;

/// One group in this many is tried first. The others follow only if it pays. An odd number spreads
/// the sample over all kinds of used sets.
const SAMPLE: usize = 13;

/// Pruning pays if it drops one row in this many of the sample.
const LEAST_YIELD: usize = 4;

/// Smaller tables are pruned without a sample.
const SAMPLED_ROWS: usize = 3000;

/// Smaller tables are not worth waking other threads.
const PARALLEL_ROWS: usize = 4000;

/// A bound on the Steiner distance of two vertices.
type Apart<'a> = &'a (dyn Fn(Vertex, Vertex) -> Weight + Sync);

/// What the rules go by. Each is used if it is given.
#[derive(Clone, Copy)]
pub struct Guide<'a> {
    /// For dominance between rows.
    pub distances: Option<Apart<'a>>,
    /// For the bound on the unprocessed side. It must have its cuts.
    pub dual: Option<&'a Dual>,
    /// Tables with fewer rows are left alone.
    pub least_rows: usize,
}

/// The rules, made ready for one program.
pub struct Pruner<'a> {
    guide: Guide<'a>,
    graph: &'a Graph,
    below: Weight,
    /// The subtrees whose tables may be large, in order.
    subtrees: Vec<Subtree>,
    outside: Option<Outside>,
}

impl<'a> Pruner<'a> {
    pub fn new(
        guide: Guide<'a>,
        program: &Program,
        graph: &'a Graph,
        below: Weight,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let mut subtrees = Vec::new();
        program.for_each_subtree(graph, |subtree| {
            if subtree.bag_states(graph) >= guide.least_rows as f64 {
                budget.reserve(&mut subtrees, 1)?;
                subtrees.try_push(subtree.clone())?;
            }
            budget.spend(30)
        })?;
        let outside =
            guide.dual.map(|dual| Outside::new(dual, program, graph, budget)).transpose()?;
        Ok(Self { guide, graph, below, subtrees, outside })
    }

    /// Prunes the top table, which the code up to `end` has made.
    pub fn prune<K: Kernels, R: Representation>(
        &self,
        strategy: &Standard<K, R>,
        end: usize,
        arena: &mut Arena,
        budget: &mut Budget,
    ) -> Outcome {
        let (&Standard { kernels, representation }, table) =
            (strategy, arena.table::<R::Row>(arena.depth() - 1));
        let large = Some(end).filter(|_| table.rows.len() >= self.guide.least_rows);
        let Some(Ok(at)) =
            large.map(|end| self.subtrees.binary_search_by_key(&end, |subtree| subtree.code.end))
        else {
            return Ok(());
        };
        let subtree = &self.subtrees[at];
        let dropped = budget.scope(|budget| {
            budget.hold(table.rows.len())?;
            let dropped = collect(table.rows.iter().map(|_| AtomicBool::new(false)))?;
            let border = self
                .outside
                .as_ref()
                .map(|outside| outside.at(subtree, self.below, budget))
                .transpose()?;
            let dominance = self
                .guide
                .distances
                .map(|distances| Dominance::new(distances, self.graph, subtree, table, budget))
                .transpose()?;
            let mark = |group: &Group, open: &mut Vec<_>, budget: &mut Budget| {
                kernels.enter(
                    #[inline(always)]
                    || {
                        if let Some(border) = &border {
                            budget.spend(border.mark(
                                representation,
                                &table,
                                group,
                                open,
                                &dropped,
                            )?)?;
                        }
                        dominance.as_ref().map_or(Ok(()), |dominance| {
                            budget.spend(dominance.mark(representation, group, &dropped))
                        })
                    },
                )
            };
            let count = if table.rows.len() < PARALLEL_ROWS { 1 } else { budget.threads() };
            let mut crew = Crew { groups: table.groups, scratch: filled(count, Vec::new())? };
            if let Some(dominance) = &dominance {
                crew.visit(0..SAMPLE, budget, &|group, _, budget| {
                    budget.spend(dominance.index(group))
                })?;
            }
            crew.visit(0..1, budget, &mark)?;
            let tried: usize = table.groups.iter().step_by(SAMPLE).map(|group| group.len).sum();
            let lost = dropped.iter().filter(|dropped| dropped.load(Ordering::Relaxed)).count();
            if table.rows.len() < SAMPLED_ROWS || lost * LEAST_YIELD >= tried {
                crew.visit(1..SAMPLE, budget, &mark)?;
            }
            Ok(dropped)
        })?;
        arena.retain::<R::Row>(|row| !dropped[row].load(Ordering::Relaxed));
        Ok(())
    }
}

/// What to do with a group, given a thread's scratch space.
type Visitor<'a, W> = &'a (dyn Fn(&Group, &mut W, &mut Budget) -> Outcome + Sync);

/// The threads that go through a table's groups.
struct Crew<'a, W> {
    groups: &'a [Group],
    scratch: Vec<W>,
}

impl<W: Send> Crew<'_, W> {
    /// Visits the groups at these places in each run of [`SAMPLE`].
    fn visit(&mut self, places: Range<usize>, budget: &mut Budget, visitor: Visitor<W>) -> Outcome {
        let (next, groups) = (AtomicUsize::new(0), self.groups);
        budget.side_by_side(&mut self.scratch, &|scratch, budget| {
            while let Some(run) = groups.chunks(SAMPLE).nth(next.fetch_add(1, Ordering::Relaxed)) {
                let mut chosen = run.iter().take(places.end).skip(places.start);
                chosen.try_for_each(|group| visitor(group, scratch, budget))?;
            }
            Ok(())
        })
    }
}
