//! The forests that the DP has left in one window, and which of them a minimum tree can have.
//!
//! The rest of a tree sees only which boundary vertices a forest touches, and which it connects. Of
//! the forests that agree in that, the cheapest will do. Put another in its place, and the tree may
//! fall apart, but Steiner distances between boundary vertices mend it. If that is still cheaper, the
//! first is in no minimum tree.
//!
//! With gains, a forest's weight has those of the vertices inside. It must also allow for the cost of
//! each boundary vertex that only it touches.

use crate::arch::bits::ones;
use crate::decomposition::Window;
use crate::graph::{Edge, Graph, INFINITE, Traits, Vertex, Weight};
use crate::support::{Budget, Id, Outcome, TryVec, UnionFind};
use alloc::vec::Vec;
use core::ops::Range;

/// The most vertices on a boundary.
const MAX_BOUNDARY: usize = 16;

/// A set of boundary vertices.
type Set = u16;

type Distances = [[Weight; MAX_BOUNDARY]; MAX_BOUNDARY];

#[derive(Clone)]
struct Forest {
    /// For each boundary vertex: those that it is connected with, itself included. None if it is
    /// no terminal and has no edge.
    blocks: [Set; MAX_BOUNDARY],
    /// The union of the blocks.
    used: Set,
    weight: Weight,
    edges: Range<usize>,
}

/// The working memory for one window after another.
#[derive(Default)]
pub struct Forests {
    /// The window's vertices, of which the boundary is the last.
    first: usize,
    boundary: Range<usize>,
    forests: Vec<Forest>,
    edges: Vec<Edge>,
    sets: UnionFind<Vertex>,
    is_touched: Vec<bool>,
}

impl Forests {
    /// Turns to another window.
    pub fn open(&mut self, window: &Window) {
        (self.first, self.boundary) = (window.inside.start, window.boundary.clone());
        self.forests.clear();
        self.edges.clear();
    }

    pub fn add(&mut self, graph: &Graph, edges: &[Edge]) -> Outcome {
        let Self { first, boundary, sets, is_touched, .. } = self;
        let local = |vertex: usize| Vertex::at(vertex - *first);
        sets.reset(boundary.end - *first)?;
        let (mut used, mut weight) = (0, 0);
        for &edge in edges {
            let [a, b] = graph.ends(edge).map(Vertex::index);
            sets.union_by_number(local(a), local(b));
            used |= a.max(b).checked_sub(boundary.start).map_or(0, |place| 1 << place);
            weight += graph.weight(edge);
        }
        if !graph.is(Traits::PLAIN) {
            is_touched.try_refill(boundary.end - *first, false)?;
            edges
                .iter()
                .flat_map(|&edge| graph.ends(edge))
                .for_each(|end| is_touched[end.index() - *first] = true);
            for (inside, &is_touched) in (*first..boundary.start).map(Vertex::at).zip(&*is_touched)
            {
                weight += graph.vertex_weight(inside, is_touched);
            }
        }
        let (mut leaders, mut blocks) = ([Vertex::NONE; MAX_BOUNDARY], [0; MAX_BOUNDARY]);
        for (place, vertex) in boundary.clone().enumerate() {
            leaders[place] = sets.find(local(vertex));
            used |= Set::from(graph.is_terminal(Vertex::at(vertex))) << place;
        }
        for place in members(used) {
            let fellows = members(used).filter(|&other| leaders[other] == leaders[place]);
            blocks[place] = fellows.map(|other| 1 << other).sum();
        }
        let start = self.edges.len();
        self.edges.try_extend(edges.iter().copied())?;
        Ok(self.forests.try_push(Forest {
            blocks,
            used,
            weight,
            edges: start..self.edges.len(),
        })?)
    }

    /// Drops the forests that lose to another. `apart` bounds the Steiner distance between two places
    /// on the boundary.
    pub fn sift(
        &mut self,
        graph: &Graph,
        apart: impl Fn(usize, usize) -> Weight,
        budget: &mut Budget,
    ) -> Outcome {
        let (forests, mut distances) = (&mut self.forests, [[0; MAX_BOUNDARY]; MAX_BOUNDARY]);
        let count = self.boundary.len();
        for (a, b) in (0..count).flat_map(|b| (0..b).map(move |a| (a, b))) {
            distances[a][b] = apart(a, b);
            distances[b][a] = distances[a][b];
        }
        let cost = |place| graph.vertex_weight(Vertex::at(self.boundary.start + place), true);
        let dear = (0..count).filter(|&place| cost(place) > 0).map(|place| 1 << place).sum::<Set>();
        let cost_of = |set: Set| members(set & dear).map(cost).sum();
        forests.sort_unstable_by_key(|forest| (forest.blocks, forest.weight, forest.edges.start));
        budget.spend(30 * count * count + 150 * forests.len())?;
        forests.dedup_by_key(|forest| forest.blocks);
        forests.sort_unstable_by_key(|forest| (forest.weight, forest.edges.start));
        let mut kept = 0;
        for at in 0..forests.len() {
            let own = &forests[at];
            let beats =
                |other: &Forest| other.beats(own, cost_of(other.used & !own.used), &distances);
            let winner = forests[..kept].iter().position(beats);
            budget.spend(20 * winner.unwrap_or(kept))?;
            if winner.is_none() {
                forests.swap(kept, at);
                kept += 1;
            }
        }
        forests.truncate(kept);
        Ok(())
    }

    /// The edges of each forest that is left.
    pub fn kept(&self) -> impl ExactSizeIterator<Item = &[Edge]> {
        self.forests.iter().map(|forest| &self.edges[forest.edges.clone()])
    }
}

fn members(set: Set) -> impl Iterator<Item = usize> + Clone {
    ones(u32::from(set))
}

impl Forest {
    /// Whether it is cheaper than `other` even at an `extra` cost, and after it has been mended to do
    /// all that the other does.
    fn beats(&self, other: &Self, extra: Weight, distances: &Distances) -> bool {
        let (mut weight, mut blocks) = (self.weight + extra, self.blocks);
        members(other.used & !self.used).for_each(|place| blocks[place] = 1 << place);
        for place in members(other.used | self.used) {
            loop {
                // A block of the other must hold together, and any further vertex must reach one.
                let own = blocks[place];
                let wanted = match other.blocks[place] {
                    0 if own & other.used == 0 => other.used,
                    0 => break,
                    block if block & !own == 0 => break,
                    block => block & !own,
                };
                let targets = members(wanted).fold(0, |targets, member| targets | blocks[member]);
                let (mut length, mut target) = (INFINITE, 0);
                for b in members(targets) {
                    let nearest =
                        members(own).fold(INFINITE, |least, a| least.min(distances[b][a]));
                    (length, target) =
                        if nearest < length { (nearest, b) } else { (length, target) };
                }
                weight = length.saturating_add(weight);
                if weight >= other.weight {
                    return false;
                }
                let merged = own | blocks[target];
                members(merged).for_each(|member| blocks[member] = merged);
            }
        }
        weight < other.weight
    }
}
