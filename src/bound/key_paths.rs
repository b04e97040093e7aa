//! A tree cut into key paths. A key vertex is a target or a branching, and a key path runs between
//! two of them.

use crate::graph::{Arc, Graph, Link, Tree, Vertex, Weight};
use crate::support::{Budget, Id, Lists, Outcome, TryVec, collect, filled};
use alloc::vec::Vec;
use core::ops::Range;

/// The path from a key vertex up to the next. Its fields are positions in the tree's order.
#[derive(Clone, Copy)]
pub struct KeyPath {
    /// The vertex below its upper end.
    pub top: usize,
    /// Its lower end.
    pub key: usize,
    /// The end of the subtree below it.
    pub end: usize,
    /// The path that leads on from its upper end.
    pub parent: usize,
    /// That of its edges, with the costs of its inner vertices.
    pub weight: Weight,
}

impl KeyPath {
    /// The vertices between its ends.
    pub fn inner(&self) -> Range<usize> {
        self.top..self.key
    }

    /// What hangs on it.
    pub fn below(&self) -> Range<usize> {
        self.key..self.end
    }
}

/// The tree in depth-first order from a terminal, so that a subtree is a range of positions.
pub struct KeyPaths {
    /// The link into the vertex at each position.
    pub order: Vec<Link>,
    /// The paths, in the same order. The first is the root alone.
    pub paths: Vec<KeyPath>,
    /// For each position: the path that ends there, or passes it.
    pub owner: Vec<u32>,
}

impl KeyPaths {
    /// For a tree that has an edge, and whose leaves are targets.
    pub fn new(graph: &Graph, tree: &Tree, budget: &mut Budget) -> Outcome<Self> {
        let arcs = tree.edges.iter().flat_map(|edge| [edge.forward(), edge.forward().reversed()]);
        let arcs =
            Lists::grouped(graph.vertex_count(), arcs.map(|arc| (graph.tail(arc).index(), arc)))?;
        let link = |&arc: &Arc| Link { to: graph.head(arc), arc, weight: graph.weight(arc.edge()) };
        let (mut order, mut paths, mut owner) = (Vec::new(), Vec::<KeyPath>::new(), Vec::new());
        let is_leaf = |vertex: &Vertex| arcs[vertex.index()].len() == 1;
        let root = graph.terminals().first().copied().or_else(|| graph.vertices().find(is_leaf));
        let mut pending =
            filled(1, (Link { to: root.unwrap_or_default(), arc: Arc::NONE, weight: 0 }, 0))?;
        let (mut top, mut weight) = (0, 0);
        while let Some((entry, mut parent)) = pending.pop() {
            let (key, around) = (order.len(), &arcs[entry.to.index()]);
            budget.during_pass(key)?;
            order.try_push(entry)?;
            owner.try_push(paths.len() as u32)?;
            weight += entry.weight;
            if graph.is_target(entry.to) || around.len() != 2 {
                paths.try_push(KeyPath { top, key, end: key + 1, parent, weight })?;
                (top, weight, parent) = (key + 1, 0, paths.len() - 1);
            } else {
                weight += graph.cost(entry.to);
            }
            let onward = around.iter().filter(|arc| arc.reversed() != entry.arc);
            pending.try_extend(onward.map(|arc| (link(arc), parent)))?;
        }
        for path in (1..paths.len()).rev() {
            let KeyPath { end, parent, .. } = paths[path];
            paths[parent].end = paths[parent].end.max(end);
        }
        budget.spend(3 * graph.vertex_count() + 30 * order.len())?;
        Ok(Self { order, paths, owner })
    }

    /// The paths that lead down from the lower end of `path`.
    pub fn children(&self, path: usize) -> impl Iterator<Item = usize> + Clone {
        let KeyPath { key, end, .. } = self.paths[path];
        let starting_at = move |top: usize| (top < end).then(|| self.owner[top] as usize);
        core::iter::successors(starting_at(key + 1), move |&child| {
            starting_at(self.paths[child].end)
        })
    }

    /// For each path: the first of `bridges` between two positions that closes a cycle through all
    /// of it.
    pub fn first_covers<T: Copy>(
        &self,
        bridges: impl Iterator<Item = ([usize; 2], T)>,
        budget: &mut Budget,
    ) -> Outcome<Vec<Option<T>>> {
        let mut covers = filled(self.paths.len(), None)?;
        // A path that is covered points further up, so that it is passed only a few times.
        let mut uncovered = collect(0..self.paths.len())?;
        for (place, (ends, bridge)) in bridges.enumerate() {
            budget.during_pass(place)?;
            for [from, to] in [ends, [ends[1], ends[0]]] {
                let mut at = self.owner[from] as usize;
                if from < self.paths[at].key {
                    at = self.paths[at].parent;
                }
                loop {
                    while uncovered[at] != at {
                        uncovered[at] = uncovered[uncovered[at]];
                        at = uncovered[at];
                    }
                    let KeyPath { top, end, parent, .. } = self.paths[at];
                    if (top..end).contains(&to) {
                        break;
                    }
                    (covers[at], uncovered[at]) = (Some(bridge), parent);
                }
            }
        }
        Ok(covers)
    }
}
