//! What vertices add to the weight of a tree.
//!
//! The *gain* of a vertex is its prize less its cost. A tree weighs its edges, the negative gains that
//! it has, and the positive ones that it misses. Terminals have no gain.
//!
//! Direct a tree away from one vertex, and each other vertex has one arc into it. So its gain can
//! come off those arcs as a *rebate*, for as far as their *lengths* stay above zero. What is left is
//! its *surplus*. A leaf without a surplus can go at no loss, so some minimum tree has only *targets*
//! for leaves: terminals, and vertices with a surplus.
//!
//! With fewer than two terminals, a tree may have no edge. It then stands for the [lone](Graph::lone)
//! vertex. Whoever starts a search has offered that tree, so no bound or test needs to allow for it.

use super::{Arc, Edge, Gain, Graph, INFINITE, Link, Vertex, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::{Id, Rng, TryVec};

impl Graph {
    /// Sets the gain of each vertex in turn, or `None` if it may not be used. That must follow any
    /// change of the weights or the terminals. No gains at all make the graph plain.
    pub fn set_gains(
        &mut self,
        of_vertices: impl Iterator<Item = Option<Gain>>,
    ) -> Result<(), OutOfMemory> {
        self.gains.clear();
        for given in of_vertices.take(self.vertex_count()) {
            self.gains.push([given.unwrap_or(0), Gain::from(given.is_some())])?;
        }
        let usable = (0..self.gains.len()).map(Vertex::at).filter(|&at| self.gains[at][1] > 0);
        self.best = usable.rev().max_by_key(|&vertex| self.gain(vertex));
        self.derive_rebates()
    }

    /// Sets the gain of one vertex, in time for its edges. That must follow any change of those, or of whether
    /// it is a terminal. Without a terminal, the [best vertex](Self::set_best) must be set too.
    pub fn set_gain(&mut self, vertex: Vertex, gain: Gain) -> Result<(), OutOfMemory> {
        if self.gains.is_empty() {
            if gain == 0 {
                return Ok(());
            }
            let mut targets = core::mem::take(&mut self.targets);
            targets.try_assign(self.terminals())?;
            self.targets = targets;
        }
        while self.gains.len() < self.vertex_count() {
            self.gains.push([0; 2])?;
        }
        let old = self.gain(vertex);
        self.gain_sums[usize::from(old < 0)] -= old.unsigned_abs();
        self.gain_sums[usize::from(gain < 0)] += gain.unsigned_abs();
        self.gains[vertex] = [gain, self.rebate_for(vertex, gain)];
        match (self.targets.binary_search(&vertex), self.is_target(vertex)) {
            (Ok(at), false) => _ = self.targets.remove(at),
            (Err(at), true) => {
                self.targets.try_push(vertex)?;
                self.targets[at..].rotate_right(1);
            }
            _ => {}
        }
        Ok(())
    }

    /// Names the vertex that gains most.
    pub fn set_best(&mut self, vertex: Vertex) {
        self.best = Some(vertex);
    }

    fn rebate_for(&self, vertex: Vertex, gain: Gain) -> Gain {
        if gain > 0 { self.lightest(vertex).min(gain as Weight) as Gain } else { gain }
    }

    /// Adds `amount` to the gains of those `vertices` that are no terminals. The graph must have one.
    pub fn raise_gains(&mut self, vertices: &[Vertex], amount: Weight) -> Result<(), OutOfMemory> {
        for &vertex in vertices.iter().filter(|&&vertex| !self.is_terminal[vertex]) {
            if self.gains.is_empty() {
                self.gains.refill(self.is_terminal.len(), [0; 2])?;
            }
            self.gains[vertex][0] += amount as Gain;
        }
        self.derive_rebates()
    }

    /// Gives each vertex the gain that its `original` has in the `whole` graph, and any others none.
    pub fn copy_vertex_values(
        &mut self,
        whole: &Self,
        originals: &[Vertex],
    ) -> Result<(), OutOfMemory> {
        let gains = originals.iter().map(|&vertex| whole.gain(vertex)).chain(core::iter::repeat(0));
        self.set_gains(gains.map(Some).take_while(|_| whole.has_gains()))
    }

    fn derive_rebates(&mut self) -> Result<(), OutOfMemory> {
        self.targets.clear();
        self.gain_sums = [0; 2];
        for vertex in (0..self.gains.len()).map(Vertex::at) {
            let gain = self.gain(vertex);
            debug_assert!(gain == 0 || !self.is_terminal(vertex));
            let rebate = self.rebate_for(vertex, gain);
            self.gains[vertex][1] = rebate;
            if gain > rebate || self.is_terminal(vertex) {
                self.targets.try_push(vertex)?;
            }
            self.gain_sums[usize::from(gain < 0)] += gain.unsigned_abs();
        }
        if self.gain_sums == [0; 2] {
            self.gains.clear();
        }
        Ok(())
    }

    /// The weight of the lightest edge at `vertex`, or [`INFINITE`].
    #[inline]
    pub fn lightest(&self, vertex: Vertex) -> Weight {
        let mut weights = self.links(vertex).iter().map(|link| link.weight);
        if self.is_sorted() { weights.next() } else { weights.min() }.unwrap_or(INFINITE)
    }

    /// Whether any vertex has a gain. If so, and the graph is symmetric, all weights are positive.
    #[inline(always)]
    pub fn has_gains(&self) -> bool {
        self.gain_sums != [0; 2]
    }

    /// The prize of `vertex` less its cost.
    #[inline(always)]
    pub fn gain(&self, vertex: Vertex) -> Gain {
        self.gains.get(vertex.index()).map_or(0, |&[gain, _]| gain)
    }

    /// What a tree with `vertex` pays for it at most: its gain if that is negative, without the sign.
    #[inline(always)]
    pub fn cost(&self, vertex: Vertex) -> Weight {
        self.gain(vertex).min(0).unsigned_abs()
    }

    /// The most that a link and the vertex that it leads to add to a tree of a symmetric graph.
    #[inline(always)]
    pub fn dearest(&self, link: &Link) -> Weight {
        link.weight + self.cost(link.to)
    }

    /// The length of a path that has come to `vertex`, and goes on through it. It is at least zero.
    #[inline(always)]
    pub fn through(&self, vertex: Vertex, length: Weight) -> Weight {
        length.saturating_add_signed(-self.gain(vertex))
    }

    /// The part of its gain that comes off the arcs into `vertex`.
    #[inline(always)]
    pub fn rebate(&self, vertex: Vertex) -> Gain {
        self.gains.get(vertex.index()).map_or(0, |&[_, rebate]| rebate)
    }

    /// The rest of its gain.
    #[inline(always)]
    pub fn surplus(&self, vertex: Vertex) -> Weight {
        (self.gain(vertex) - self.rebate(vertex)) as Weight
    }

    /// The weight of a link's arc, less the rebate of the vertex that it leads to.
    #[inline(always)]
    pub fn length(&self, link: &Link) -> Weight {
        match self.surcharged(link.arc, link.weight) {
            INFINITE => INFINITE,
            weight => weight.wrapping_sub(self.rebate(link.to) as Weight),
        }
    }

    /// Like [`Self::length`], for an arc.
    #[inline]
    pub fn arc_length(&self, arc: Arc) -> Weight {
        self.length(&Link { to: self.head(arc), arc, weight: self.weight(arc.edge()) })
    }

    /// The length of the arc by which a link of `vertex` leads back to that.
    #[inline(always)]
    pub fn length_into(&self, vertex: Vertex, link: &Link) -> Weight {
        self.length(&Link { to: vertex, arc: link.arc.reversed(), ..*link })
    }

    /// The vertices at which a minimum tree may end, in increasing order.
    #[inline]
    pub fn targets(&self) -> &[Vertex] {
        if self.has_gains() { &self.targets } else { self.terminals() }
    }

    /// Whether `vertex` is one of the [`Self::targets`].
    #[inline(always)]
    pub fn is_target(&self, vertex: Vertex) -> bool {
        self.is_terminal(vertex) || self.surplus(vertex) > 0
    }

    /// What a vertex adds to the weight of a tree that has it, or that does not.
    #[inline]
    pub fn vertex_weight(&self, vertex: Vertex, is_in_tree: bool) -> Weight {
        if is_in_tree { self.cost(vertex) } else { self.gain(vertex).max(0) as Weight }
    }

    /// Whether a tree weighs no more with `other` in the place of `vertex`, its edges aside.
    #[inline]
    pub fn is_as_good(&self, other: Vertex, vertex: Vertex) -> bool {
        self.gain(other) >= self.gain(vertex) || self.is_terminal(other)
    }

    /// The target that a tree is the most likely to have.
    pub fn best_target(&self) -> Option<Vertex> {
        self.targets().iter().copied().max_by_key(|&target| self.gain(target))
    }

    /// What all vertices weigh if a tree has none: the sum of the positive gains. Where paths go by their
    /// lengths, it comes on top.
    #[inline]
    pub fn base_weight(&self) -> Weight {
        self.gain_sums[0]
    }

    /// The sum of the negative gains, without its sign.
    #[inline]
    pub fn vertex_costs(&self) -> Weight {
        self.gain_sums[1]
    }

    /// The vertex of a tree without edges: the root or the terminal, or else the one with the highest
    /// gain. It is `NONE` if there is neither.
    pub fn lone(&self) -> Vertex {
        self.root.or(self.terminals().first().copied()).or(self.best).unwrap_or(Vertex::NONE)
    }

    /// The vertices that every tree has, and can be directed from.
    pub fn possible_roots(&self) -> &[Vertex] {
        if self.root.is_some() { self.root.as_slice() } else { self.terminals() }
    }

    /// A random one of those, or a random target if there is none.
    pub fn any_root(&self, rng: &mut Rng) -> Vertex {
        rng.pick(if self.terminals().is_empty() { self.targets() } else { self.possible_roots() })
    }

    /// The weight of a tree of a symmetric graph. Terminals need not be among its `vertices`.
    pub fn weight_of(&self, edges: &[Edge], vertices: impl Iterator<Item = Vertex>) -> Weight {
        let paid: Weight = edges.iter().map(|&edge| self.weight(edge)).sum();
        let gained: Gain = vertices.take_while(|_| self.has_gains()).map(|at| self.gain(at)).sum();
        (paid + self.base_weight()).wrapping_sub(gained as Weight)
    }

    /// The weight of the tree without edges.
    pub fn lone_weight(&self) -> Weight {
        self.base_weight().wrapping_sub(self.gain(self.lone()) as Weight)
    }

    /// Whether the tree without edges is a minimum one, as there is nothing to connect.
    #[inline]
    pub fn is_trivial(&self) -> bool {
        self.targets().len() < 2
    }
}
