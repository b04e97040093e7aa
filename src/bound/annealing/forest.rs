//! The minimum spanning forest of a set of vertices that changes one vertex at a time.
//!
//! Think of one more vertex, the *sky*, with an edge to every other that weighs its fine. The forest is a minimum
//! spanning tree of all that, and hangs from the sky: by the root for nothing, and else by its *anchors*.

use crate::graph::{Graph, Vertex};
use crate::support::{Budget, Id, Map, Outcome, TryVec, collect};
use alloc::vec::Vec;
use core::iter::repeat_n;
use core::ops::Range;

const SKY: Vertex = Vertex::NONE;

/// A vertex with more children is never dropped, as that takes the square of their number.
const MOST_ORPHANS: usize = 200;

/// The fine of a vertex that is no terminal.
const NEVER: f32 = 1e30;

#[derive(Clone, Copy)]
struct Node {
    /// It is its own parent unless it is in the set.
    parent: Vertex,
    /// The weight of the edge to that.
    up: f32,
    fine: f32,
    /// The fine that its piece pays, or 0.
    paid: f32,
    /// Where its neighbours in the set are listed, and their number.
    first: u32,
    count: u32,
    /// The last walk that came by, and the piece that it was in then.
    mark: u32,
    piece: u32,
}

impl Node {
    #[inline]
    fn near(&self) -> Range<usize> {
        self.first as usize..(self.first + self.count) as usize
    }
}

/// An edge by which `from` could hang.
#[derive(Clone, Copy)]
struct Hook {
    weight: f32,
    from: Vertex,
    to: Vertex,
}

pub struct Forest<'g> {
    graph: &'g Graph,
    root: Vertex,
    nodes: Map<Vertex, Node>,
    /// Room for the edges of each vertex, of which those into the set come first.
    near: Vec<(Vertex, f32)>,
    anchors: Vec<Vertex>,
    /// The vertices that hang by those.
    loose: Vec<Vertex>,
    /// Its edges and fines, less its gains.
    weight: f64,
    /// Its heaviest edge at the last review.
    heaviest: f32,
    walks: u32,
    work: usize,
    /// The old edges of the vertices that a move has hung anew.
    undo: Vec<Hook>,
    /// While a vertex is dropped: what hangs below it, its children with their new edges, and the choice of those.
    below: Vec<Vertex>,
    orphans: Vec<(Vertex, Option<Hook>)>,
    hooks: Vec<Hook>,
}

impl<'g> Forest<'g> {
    /// The terminals, each on its own, until the [anchors are reviewed](Self::review_anchors).
    pub fn new(graph: &'g Graph, root: Vertex, budget: &mut Budget) -> Outcome<Self> {
        let (links, spans) = graph.adjacency();
        let node = |vertex| {
            let parent = if graph.is_terminal(vertex) { SKY } else { vertex };
            let (fine, first) = (if vertex == root { 0.0 } else { NEVER }, spans[vertex][0]);
            Node { parent, up: 0.0, fine, paid: 0.0, first, count: 0, mark: 0, piece: 0 }
        };
        let mut forest = Self {
            graph,
            root,
            nodes: budget.map(graph.vertices().map(node))?,
            near: budget.collect(repeat_n((SKY, 0.0), links.len()))?,
            anchors: collect(graph.terminals().iter().copied().filter(|&at| at != root))?,
            loose: Vec::new(),
            weight: 0.0,
            heaviest: 0.0,
            walks: 0,
            work: 0,
            undo: Vec::new(),
            below: Vec::new(),
            orphans: Vec::new(),
            hooks: Vec::new(),
        };
        for &terminal in graph.terminals() {
            forest.announce(terminal);
            budget.spend(forest.take_work())?;
        }
        Ok(forest)
    }

    #[inline]
    pub fn has(&self, vertex: Vertex) -> bool {
        self.nodes[vertex].parent != vertex
    }

    /// Whether `vertex` is outside, and could neither join two others nor pay for itself.
    #[inline]
    pub fn is_idle(&self, vertex: Vertex) -> bool {
        !self.has(vertex)
            && self.nodes[vertex].count + u32::from(self.graph.surplus(vertex) > 0) < 2
    }

    pub fn anchors(&self) -> &[Vertex] {
        &self.anchors
    }

    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The work since the last call.
    pub fn take_work(&mut self) -> usize {
        core::mem::take(&mut self.work)
    }

    /// It takes effect when the anchors are reviewed.
    #[inline]
    pub fn set_fine(&mut self, terminal: Vertex, fine: f32) {
        self.nodes[terminal].fine = if terminal == self.root { 0.0 } else { fine };
    }

    /// Hangs each piece by what is now cheapest for it.
    pub fn review_anchors(&mut self) -> Outcome {
        for at in 0..self.anchors.len() {
            let anchor = self.anchors[at];
            self.begin_walk();
            self.explore(anchor, 0, SKY)?;
            let leaves = |hook: &&Hook| self.piece_of(hook.to).is_none();
            if let Some(&hook) =
                self.hooks.iter().filter(leaves).min_by(|a, b| a.weight.total_cmp(&b.weight))
            {
                self.hang(hook, anchor)?;
                self.anchors[at] = hook.from;
            }
        }
        (self.weight, self.heaviest) = (0.0, 0.0);
        for (vertex, node) in
            self.graph.vertices().zip(self.nodes.iter()).filter(|(at, node)| node.parent != *at)
        {
            self.weight += f64::from(node.up) - self.graph.gain(vertex) as f64;
            self.heaviest =
                if node.parent == SKY { self.heaviest } else { self.heaviest.max(node.up) };
        }
        self.work += 2 * self.nodes.len();
        self.list_loose()
    }

    /// Adds or drops `vertex`, if that makes it heavier by at `most` so much.
    #[inline]
    pub fn flip(&mut self, vertex: Vertex, most: f32, budget: &mut Budget) -> Outcome<bool> {
        let change = if self.has(vertex) {
            self.drop(vertex, most)?
        } else {
            self.add(vertex, most, budget)?
        };
        let Some(change) = change else { return Ok(false) };
        self.weight += f64::from(change);
        self.list_loose().map(|()| true)
    }

    /// Each edge of `vertex` in turn takes the place of the heaviest one on the cycle that it closes.
    #[inline]
    fn add(&mut self, vertex: Vertex, most: f32, budget: &mut Budget) -> Outcome<Option<f32>> {
        let near = self.nodes[vertex].near();
        self.work += 3 * near.len();
        if self.least_for_adding(vertex) > most {
            return Ok(None);
        }
        self.undo.clear();
        let (to, weight) = self.near[near.start];
        self.hang(Hook { weight, from: vertex, to }, vertex)?;
        let mut change = weight - self.graph.gain(vertex) as f32;
        for at in near.skip(1) {
            change -= self.close_cycle(vertex, self.near[at])?;
            budget.spend(self.take_work())?;
        }
        if change > most {
            for &Hook { weight, from, to } in self.undo.iter().rev() {
                (self.nodes[from].parent, self.nodes[from].up) = (to, weight);
            }
            return Ok(None);
        }
        self.announce(vertex);
        Ok(Some(change))
    }

    /// A quick guess at the least change. It takes a leaf to lose no other edge than its own.
    #[inline]
    fn least_for_adding(&self, vertex: Vertex) -> f32 {
        let (mut saved, mut first) = (self.graph.gain(vertex) as f32, NEVER);
        for &(other, weight) in &self.near[self.nodes[vertex].near()] {
            let Node { up, paid, count, .. } = self.nodes[other];
            let displaced = if count == 1 && paid == 0.0 { up } else { paid.max(self.heaviest) };
            (saved, first) =
                (saved + (displaced - weight).max(0.0), first.min(displaced.max(weight)));
        }
        first - saved
    }

    /// Takes an edge from `vertex` to `other` if the path between them has a heavier one. Returns what that saves.
    fn close_cycle(&mut self, vertex: Vertex, (other, weight): (Vertex, f32)) -> Outcome<f32> {
        self.begin_walk();
        let (nodes, mut at, mut heaviest) = (&mut self.nodes, vertex, (weight, SKY, SKY));
        while at != SKY {
            (nodes[at].mark, at, self.work) = (self.walks, nodes[at].parent, self.work + 3);
        }
        for start in [other, vertex] {
            let meeting = core::mem::replace(&mut at, start);
            while at != meeting && (start == vertex || nodes[at].mark != self.walks) {
                heaviest =
                    if nodes[at].up > heaviest.0 { (nodes[at].up, at, start) } else { heaviest };
                (at, self.work) = (nodes[at].parent, self.work + 4);
            }
        }
        let (displaced, top, from) = heaviest;
        if top != SKY {
            self.hang(Hook { weight, from, to: if from == vertex { other } else { vertex } }, top)?;
        }
        self.work += 15;
        Ok(displaced - weight)
    }

    /// What hangs by each child of `vertex` is joined to the rest again, as in Prim's algorithm.
    #[inline]
    fn drop(&mut self, vertex: Vertex, most: f32) -> Outcome<Option<f32>> {
        let mut change = self.graph.gain(vertex) as f32 - self.nodes[vertex].up;
        let mut least = change;
        self.orphans.clear();
        for &(other, weight) in &self.near[self.nodes[vertex].near()] {
            let Node { parent, count, fine, .. } = self.nodes[other];
            if parent == vertex {
                self.orphans.try_push((other, None))?;
                // No new edge is lighter than the old one, and a leaf with no other edge can only be fined.
                least += if count == 1 { fine - weight } else { 0.0 };
                change -= weight;
            }
            self.work += 5;
        }
        if least > most || self.orphans.len() > MOST_ORPHANS {
            return Ok(None);
        }
        self.begin_walk();
        for piece in 0..self.orphans.len() {
            self.explore(self.orphans[piece].0, piece, vertex)?;
        }
        let mut hooks = core::mem::take(&mut self.hooks);
        hooks.retain(|hook| self.piece_of(hook.from) != self.piece_of(hook.to));
        for _ in 0..self.orphans.len() {
            let is_hung =
                |end| self.piece_of(end).is_none_or(|piece| self.orphans[piece].1.is_some());
            let open = hooks.iter().filter(|hook| !is_hung(hook.from) && is_hung(hook.to));
            let Some(&hook) = open.min_by(|a, b| a.weight.total_cmp(&b.weight)) else { break };
            self.orphans[self.nodes[hook.from].piece as usize].1 = Some(hook);
            (change, self.work) = (change + hook.weight, self.work + 15 + 4 * hooks.len());
        }
        self.hooks = hooks;
        if change > most {
            return Ok(None);
        }
        for piece in 0..self.orphans.len() {
            let (child, Some(hook)) = self.orphans[piece] else { continue };
            self.hang(hook, child)?;
            self.anchors.try_extend((hook.to == SKY).then_some(hook.from))?;
        }
        self.withdraw(vertex);
        Ok(Some(change))
    }

    fn begin_walk(&mut self) {
        self.walks = self.walks.wrapping_add(1);
        if self.walks == 0 {
            self.nodes.iter_mut().for_each(|node| node.mark = 0);
            self.walks = 1;
        }
        self.hooks.clear();
    }

    /// The piece that the last walk has found `vertex` in.
    #[inline]
    fn piece_of(&self, vertex: Vertex) -> Option<usize> {
        self.nodes
            .get(vertex.index())
            .filter(|node| node.mark == self.walks)
            .map(|node| node.piece as usize)
    }

    /// Marks all that hangs by `top` as one `piece`, and lists its other edges but those to `gone`, and its least fine.
    fn explore(&mut self, top: Vertex, piece: usize, gone: Vertex) -> Outcome {
        let Self { nodes, near, below, hooks, .. } = self;
        let mut least = Hook { weight: NEVER, from: top, to: SKY };
        below.try_assign(&[top])?;
        while let Some(from) = below.pop() {
            let node = &mut nodes[from];
            (node.mark, node.piece) = (self.walks, piece as u32);
            let (parent, own) = (node.parent, node.near());
            least = if node.fine < least.weight {
                Hook { weight: node.fine, from, to: SKY }
            } else {
                least
            };
            self.work += 8 + 4 * own.len();
            for &(to, weight) in &near[own] {
                if nodes[to].parent == from {
                    below.try_push(to)?;
                } else if to != parent && to != gone {
                    hooks.try_push(Hook { weight, from, to })?;
                }
            }
        }
        Ok(hooks.try_push(least)?)
    }

    /// Hangs what is below `top` by a `hook` in it, and turns the path between them round.
    fn hang(&mut self, mut hook: Hook, top: Vertex) -> Outcome {
        loop {
            let node = &mut self.nodes[hook.from];
            let old = Hook { weight: node.up, from: hook.from, to: node.parent };
            (node.parent, node.up, self.work) = (hook.to, hook.weight, self.work + 6);
            self.undo.try_push(old)?;
            if hook.from == top {
                return Ok(());
            }
            hook = Hook { weight: old.weight, from: old.to, to: old.from };
        }
    }

    /// Lists a new vertex of the set at its neighbours.
    fn announce(&mut self, vertex: Vertex) {
        for link in self.graph.links(vertex) {
            let other = &mut self.nodes[link.to];
            self.near[other.near().end] = (vertex, link.weight as f32);
            other.count += 1;
        }
        self.work += 4 * self.graph.degree(vertex);
    }

    /// The opposite.
    fn withdraw(&mut self, vertex: Vertex) {
        self.nodes[vertex].parent = vertex;
        for link in self.graph.links(vertex) {
            let near = &mut self.near[self.nodes[link.to].near()];
            near.iter()
                .position(|&(other, _)| other == vertex)
                .inspect(|&at| near.swap(at, near.len() - 1));
            self.nodes[link.to].count -= 1;
            self.work += 10 + near.len();
        }
    }

    /// Finds which anchors are left, and what hangs by them.
    fn list_loose(&mut self) -> Outcome {
        let Self { nodes, near, anchors, loose, undo, .. } = self;
        undo.clear();
        loose.drain(..).for_each(|vertex| nodes[vertex].paid = 0.0);
        anchors.retain(|&anchor| nodes[anchor].parent == SKY);
        for &anchor in &*anchors {
            nodes[anchor].paid = nodes[anchor].up;
        }
        loose.try_assign(anchors)?;
        let mut next = 0;
        while let Some(&vertex) = loose.get(next) {
            for &(other, _) in &near[nodes[vertex].near()] {
                if nodes[other].parent == vertex {
                    nodes[other].paid = nodes[vertex].paid;
                    loose.try_push(other)?;
                }
            }
            (next, self.work) = (next + 1, self.work + 8 + 3 * nodes[vertex].count as usize);
        }
        Ok(())
    }
}
