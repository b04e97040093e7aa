//! Deletes edges that are no shorter than the Steiner distance of their ends.
//!
//! A tree with such an edge can drop it and reconnect by one piece of a walk between its ends. If
//! the piece is shorter, the edge is in no minimum tree. If it is as long, the edge can go provided
//! that the walk avoids it and every edge deleted before, which a small search checks.
//!
//! A piece brings its inner vertices into the tree, so their gains come off its length. It may then
//! begin and end at any vertex of the walk, which must not visit one twice.

use super::{Editor, Problem};
use crate::bound::SteinerDistances;
use crate::graph::{Edge, Graph, Traits, Vertex, Weight};
use crate::support::{Budget, Id, Map, Outcome, TryVec, collect};
use alloc::vec::Vec;

/// The work of the bound for one edge.
const BOUND_WORK: usize = 20;

/// The links that the search from one end of an edge may look at.
const REACH: usize = 48;

/// The search gives up on a graph once it has failed this often in a row.
const PATIENCE: usize = 1500;

/// Few edges go if under one in `FEW` of the first `TRIAL` do.
const TRIAL: usize = if cfg!(test) { 3 } else { 1024 };
const FEW: usize = 16;

/// Applies both forms of the test. The search is only for edges with an end that `is_due`.
pub fn delete_edges(
    problem: &Problem,
    distances: &SteinerDistances,
    is_due: &(impl Fn(Vertex) -> bool + Sync),
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    if problem.graph.terminals().len() > 1 {
        delete_longer(&problem.graph, distances, editor, budget)?;
    }
    delete_by_detours(&problem.graph, is_due, editor, budget)
}

/// Deletes the edges that are longer than the bound through near terminals.
pub fn delete_longer(
    graph: &Graph,
    distances: &SteinerDistances,
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    let is_longer = budget.sift(graph.edge_count(), BOUND_WORK, |(), at, budget| {
        let ([u, v], weight) = (graph.ends(Edge::at(at)), graph.weight(Edge::at(at)));
        budget.spend(BOUND_WORK)?;
        Ok(weight > distances.longest || distances.between(u, v, weight) < weight)
    })?;
    for (at, edge) in graph.edges().filter(|edge| is_longer[edge.index()]).enumerate() {
        budget.during_pass(at)?;
        editor.delete(edge)?;
    }
    budget.after_pass(graph.size())
}

/// Deletes the edges for which a short search finds a detour that is no longer.
pub fn delete_by_detours(
    graph: &Graph,
    is_due: &(impl Fn(Vertex) -> bool + Sync),
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    let due = collect(graph.edges().filter(|&edge| graph.ends(edge).into_iter().any(is_due)))?;
    let (mut search, mut failures) = (Detours::default(), 0);
    // Where few edges go, a first search looks at many at once, and only those that pass are searched again.
    let (mut passes, mut deleted) = (None::<Vec<bool>>, 0);
    for (done, &edge) in due.iter().enumerate() {
        let left = due.len() - done;
        if done == TRIAL && left > TRIAL && deleted * FEW < TRIAL {
            let editor = &*editor;
            passes = Some(budget.sift(
                left.min(PATIENCE + 2 * graph.vertex_count()),
                4 * REACH,
                |search: &mut Detours, at, budget| {
                    search.finds(graph, due[TRIAL + at], editor, budget)
                },
            )?);
        }
        let has_failed =
            passes.as_ref().is_some_and(|passes| passes.get(done - TRIAL) == Some(&false));
        if !has_failed && search.finds(graph, edge, editor, budget)? {
            editor.delete(edge)?;
            (failures, deleted) = (0, deleted + 1);
        }
        failures += usize::from(!editor.is_deleted(edge));
        if failures > PATIENCE + graph.vertex_count() {
            break;
        }
    }
    Ok(())
}

/// The length of the open piece of a walk that goes on through `vertex`.
#[inline]
fn onward(graph: &Graph, vertex: Vertex, piece: Weight) -> Weight {
    if graph.is_terminal(vertex) { 0 } else { graph.through(vertex, piece) }
}

#[derive(Default)]
struct Detours {
    /// From each end: the edge whose search last reached a vertex, and the length of the open piece.
    seen: [Map<Vertex, (Edge, Weight)>; 2],
    queue: Vec<Vertex>,
}

impl Detours {
    /// Whether `edge` is still there, and has a detour.
    fn finds(
        &mut self,
        graph: &Graph,
        edge: Edge,
        editor: &Editor,
        budget: &mut Budget,
    ) -> Outcome<bool> {
        if self.seen[1].is_empty() {
            self.seen = [graph.per_vertex((Edge::NONE, 0))?, graph.per_vertex((Edge::NONE, 0))?];
        }
        Ok(!editor.is_deleted(edge)
            && (self.explore(graph, edge, 0, editor, budget)?
                || self.explore(graph, edge, 1, editor, budget)?))
    }

    /// Searches from one end of `edge`. True if it meets the other end, or that end's search.
    fn explore(
        &mut self,
        graph: &Graph,
        edge: Edge,
        side: usize,
        editor: &Editor,
        budget: &mut Budget,
    ) -> Outcome<bool> {
        let (limit, ends, is_plain) =
            (graph.weight(edge), graph.ends(edge), graph.is(Traits::PLAIN));
        self.seen[side][ends[side]] = (edge, 0);
        self.seen[1 - side][ends[1 - side]] = (edge, 0);
        self.queue.try_assign(&[ends[side]])?;
        let (mut next, mut scanned, mut met) = (0, 0, false);
        while let Some(&vertex) = self.queue.get(next).filter(|_| scanned < REACH && !met) {
            let open = self.seen[side][vertex].1;
            // The two searches must not overlap, or a gain would count twice.
            let is_shared = !is_plain && next > 0 && self.seen[1 - side][vertex].0 == edge;
            let open = if next > 0 { onward(graph, vertex, open) } else { open };
            for link in graph
                .links(vertex)
                .iter()
                .take(REACH)
                .take_while(|link| open + link.weight <= limit && !is_shared)
            {
                scanned += 1;
                if link.arc.edge() == edge || editor.is_deleted(link.arc.edge()) {
                    continue;
                }
                let (other_search, rest) = self.seen[1 - side][link.to];
                let piece = open + link.weight;
                if other_search == edge {
                    met |=
                        link.to == ends[1 - side] || onward(graph, link.to, piece) + rest <= limit;
                }
                let (search, known) = self.seen[side][link.to];
                let is_better = piece < known && !graph.is_terminal(link.to) && is_plain;
                if search != edge || is_better {
                    self.seen[side][link.to] = (edge, piece);
                    self.queue.try_push(link.to)?;
                }
            }
            next += 1;
        }
        budget.spend(20 + 8 * scanned)?;
        Ok(met)
    }
}
