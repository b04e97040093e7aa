//! The graph that the algorithms read: integer weights and adjacency arrays.

use super::Instance;
use super::cost::MAX_TOTAL;
use crate::support::index::{id_type, ids};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Lists, Map, Outcome, TryVec, collect, filled};
use alloc::vec::Vec;
use core::iter::repeat_n;

id_type! {
    /// A vertex of a [`Graph`].
    Vertex
}
id_type! {
    /// An undirected edge of a [`Graph`].
    Edge
}
id_type! {
    /// An edge with a direction. Edge `e` has the arcs `2e` and `2e + 1`.
    Arc
}

/// A cost scaled to an integer. The finite weights of a graph sum to at most
/// [`MAX_TOTAL`], and the methods need each to be positive.
pub type Weight = u64;

/// What a vertex takes off the weight of a tree that has it. See [`gains`](super::gains).
pub type Gain = i64;

/// The distance of what cannot be reached, and the weight of an edge that may not be used. Adding
/// a finite weight to it does not overflow.
pub const INFINITE: Weight = 1 << 63;

/// The vertices that [`Graph::grain`] looks at, and the edges at each.
const GRAIN_SAMPLE: usize = 16;

/// How many times heavier the edges of a [remote](Graph::is_remote) vertex are, among the first few.
const REMOTE: Weight = 64;
const REMOTE_SAMPLE: usize = 3;

impl Arc {
    /// The edge that this arc runs along.
    #[inline(always)]
    pub fn edge(self) -> Edge {
        Edge(self.0 / 2)
    }

    /// The arc of the same direction along another edge.
    #[inline(always)]
    pub fn moved_to(self, edge: Edge) -> Self {
        Self(2 * edge.0 + self.0 % 2)
    }

    /// The same edge in the other direction.
    #[inline(always)]
    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Edge {
    /// The arc from the edge's first end to its second.
    #[inline(always)]
    pub fn forward(self) -> Arc {
        Arc(self.0 * 2)
    }

    /// Both its arcs.
    #[inline(always)]
    pub fn arcs(self) -> [Arc; 2] {
        [self.forward(), self.forward().reversed()]
    }
}

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    /// The other end.
    pub to: Vertex,
    /// The arc that leads there.
    pub arc: Arc,
    /// The edge's weight.
    pub weight: Weight,
}

/// The one network under every problem: edges with weights, terminals, and perhaps
/// [directions](super::directions) and [gains](super::gains). Loops appear in no vertex's links.
#[derive(Debug, Default)]
pub struct Graph {
    pub(super) ends: Map<Edge, [Vertex; 2]>,
    pub(super) weights: Map<Edge, Weight>,
    /// The links of all vertices, and where those of each start and end.
    pub(super) links: Vec<Link>,
    pub(super) spans: Map<Vertex, [u32; 2]>,
    pub(super) is_terminal: Map<Vertex, bool>,
    terminals: Vec<Vertex>,
    is_sorted: bool,
    /// Both are empty in a symmetric graph.
    pub(super) root: Option<Vertex>,
    pub(super) surcharges: Map<Arc, Weight>,
    /// The gain of each vertex with its rebate. It is empty in a plain graph.
    pub(super) gains: Map<Vertex, [Gain; 2]>,
    pub(super) targets: Vec<Vertex>,
    /// The sum of the positive gains, that of the negative ones, and the vertex that gains most.
    pub(super) gain_sums: [Weight; 2],
    pub(super) best: Option<Vertex>,
}

impl Graph {
    /// A graph with one vertex for each entry of `is_terminal`.
    pub fn new(
        is_terminal: Map<Vertex, bool>,
        ends: Map<Edge, [Vertex; 2]>,
        weights: Map<Edge, Weight>,
    ) -> Result<Self, OutOfMemory> {
        Self::linked(is_terminal, ends, weights, &mut Budget::unlimited()).or(Err(OutOfMemory))
    }

    /// Like [`Self::new`], with looks for a stop.
    pub fn linked(
        is_terminal: Map<Vertex, bool>,
        ends: Map<Edge, [Vertex; 2]>,
        weights: Map<Edge, Weight>,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        // Each list is filled from its start, which leaves the bounds one place to the left.
        let mut bounds = filled(is_terminal.len() + 2, 0u32)?;
        for &[u, v] in ends.iter().filter(|[u, v]| u != v) {
            bounds[u.index() + 2] += 1;
            bounds[v.index() + 2] += 1;
        }
        (2..bounds.len()).for_each(|at| bounds[at] += bounds[at - 1]);
        let mut links =
            budget.collect(repeat_n(Link::default(), bounds[bounds.len() - 1] as usize))?;
        for edge in ids::<Edge>(ends.len()).filter(|&edge| ends[edge][0] != ends[edge][1]) {
            budget.during_pass(edge.index())?;
            let ([u, v], arc, weight) = (ends[edge], edge.forward(), weights[edge]);
            for (from, to, arc) in [(u, v, arc), (v, u, arc.reversed())] {
                let next = &mut bounds[from.index() + 1];
                links[*next as usize] = Link { to, arc, weight };
                *next += 1;
            }
        }
        bounds.pop();
        Ok(Self::assemble(is_terminal, ends, weights, Lists::from_parts(bounds, links))?)
    }

    /// The graph with these links, which hold each arc once and are in order of weight.
    pub fn of_links(
        is_terminal: Map<Vertex, bool>,
        links: Lists<Link>,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let count = links.items().len() / 2;
        let mut ends: Map<Edge, _> = budget.map(repeat_n([Vertex::NONE; 2], count))?;
        let mut weights = budget.map(repeat_n(0, count))?;
        for &Link { to, arc, weight } in links.items() {
            (ends[arc.edge()][1 - arc.index() % 2], weights[arc.edge()]) = (to, weight);
        }
        Ok(Self { is_sorted: true, ..Self::assemble(is_terminal, ends, weights, links)? })
    }

    fn assemble(
        is_terminal: Map<Vertex, bool>,
        ends: Map<Edge, [Vertex; 2]>,
        weights: Map<Edge, Weight>,
        links: Lists<Link>,
    ) -> Result<Self, OutOfMemory> {
        let terminals = collect(ids(is_terminal.len()).filter(|&vertex| is_terminal[vertex]))?;
        let (bounds, links) = links.into_parts();
        let spans = Map::collect(bounds.windows(2).map(|span| [span[0], span[1]]))?;
        Ok(Self { ends, weights, links, spans, is_terminal, terminals, ..Self::default() })
    }

    /// The shape and terminals of an instance, with every weight 1.
    pub fn unweighted(instance: &Instance) -> Result<Self, OutOfMemory> {
        let mut is_terminal = Map::filled(instance.vertex_count(), false)?;
        instance.terminals().iter().for_each(|&terminal| is_terminal[Vertex(terminal)] = true);
        let ends = Map::collect(instance.edges().iter().map(|&(u, v)| [Vertex(u), Vertex(v)]))?;
        Self::new(is_terminal, ends, Map::filled(instance.edge_count(), 1)?)
    }

    /// A copy.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let mut copy = Self::default();
        copy.assign(self).map(|()| copy)
    }

    /// Becomes a copy of `other`, in the existing allocations.
    fn assign(&mut self, other: &Self) -> Result<(), OutOfMemory> {
        (self.is_sorted, self.root) = (other.is_sorted, other.root);
        (self.gain_sums, self.best) = (other.gain_sums, other.best);
        self.ends.assign(&other.ends)?;
        self.weights.assign(&other.weights)?;
        self.links.try_assign(&other.links)?;
        self.spans.assign(&other.spans)?;
        self.is_terminal.assign(&other.is_terminal)?;
        self.terminals.try_assign(&other.terminals)?;
        self.surcharges.assign(&other.surcharges)?;
        self.gains.assign(&other.gains)?;
        self.targets.try_assign(&other.targets)
    }

    /// Becomes a copy of a classic graph in which all weights are positive, and the same trees are
    /// cheapest: zeros become 1, and the rest grow by a factor that outweighs all of those together.
    /// Returns that factor, or `None` if it would overflow. It reuses its allocations.
    pub fn assign_positive(&mut self, other: &Self) -> Result<Option<Weight>, OutOfMemory> {
        let factor = 1 + other.weights.iter().filter(|&&weight| weight == 0).count() as Weight;
        if (other.total_weight() + 1).checked_mul(factor).is_none_or(|total| total > MAX_TOTAL) {
            return Ok(None);
        }
        self.assign(other)?;
        self.edit_weights(|weights| {
            let finite = weights.iter_mut().filter(|weight| **weight != INFINITE);
            finite.for_each(|weight| *weight = (*weight * factor).max(1));
        });
        Ok(Some(factor))
    }

    /// Whether any edge weighs nothing.
    pub fn has_free_edge(&self) -> bool {
        self.weights.contains(&0)
    }

    /// Puts the links of each vertex in order of weight.
    pub fn sort_links(&mut self) {
        for vertex in 0..self.vertex_count() {
            self.links_mut(Vertex::at(vertex)).sort_unstable_by_key(|link| link.weight);
        }
        self.is_sorted = true;
    }

    /// Changes the weights in place.
    pub fn edit_weights<T>(&mut self, edit: impl FnOnce(&mut Map<Edge, Weight>) -> T) -> T {
        let result = edit(&mut self.weights);
        self.is_sorted = false;
        for link in &mut self.links {
            link.weight = self.weights[link.arc.edge()];
        }
        result
    }

    /// Changes one weight, in time for the degrees of the edge's ends.
    pub fn set_weight(&mut self, edge: Edge, weight: Weight) {
        (self.weights[edge], self.is_sorted) = (weight, false);
        for end in self.ends(edge) {
            // Unless they were sorted by weight, the links are in the order of their edges.
            let links = self.links_mut(end);
            let found = links.binary_search_by_key(&edge, |link| link.arc.edge()).ok();
            let found = found.or_else(|| links.iter().position(|link| link.arc.edge() == edge));
            found.inspect(|&at| links[at].weight = weight);
        }
    }

    /// Replaces the terminals, in time for the old and the new ones. They may repeat.
    pub fn set_terminals(&mut self, new: impl Iterator<Item = Vertex>) -> Result<(), OutOfMemory> {
        let Self { is_terminal, terminals, .. } = self;
        terminals.drain(..).for_each(|old| is_terminal[old] = false);
        for vertex in new {
            if !is_terminal[vertex] {
                terminals.try_push(vertex)?;
                is_terminal[vertex] = true;
            }
        }
        terminals.sort_unstable();
        Ok(())
    }

    /// Whether the links of each vertex are in order of weight, so that searches can stop early.
    #[inline]
    pub fn is_sorted(&self) -> bool {
        self.is_sorted
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.is_terminal.len()
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// Vertices plus edges: the measure of a linear pass.
    #[inline]
    pub fn size(&self) -> usize {
        self.vertex_count() + self.edge_count()
    }

    /// All vertices.
    #[inline]
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + Clone + use<> {
        ids(self.vertex_count())
    }

    /// All edges.
    #[inline]
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = Edge> + Clone + use<> {
        ids(self.edge_count())
    }

    /// The terminals, in increasing order.
    #[inline]
    pub fn terminals(&self) -> &[Vertex] {
        &self.terminals
    }

    /// Whether `vertex` is a terminal.
    #[inline(always)]
    pub fn is_terminal(&self, vertex: Vertex) -> bool {
        self.is_terminal[vertex]
    }

    /// The edges at `vertex`.
    #[inline(always)]
    pub fn links(&self, vertex: Vertex) -> &[Link] {
        let [start, end] = self.spans[vertex];
        &self.links[start as usize..end as usize]
    }

    fn links_mut(&mut self, vertex: Vertex) -> &mut [Link] {
        let [start, end] = self.spans[vertex];
        &mut self.links[start as usize..end as usize]
    }

    /// An array that holds the links of all vertices, and where those of each start and end.
    pub fn adjacency(&self) -> (&[Link], &Map<Vertex, [u32; 2]>) {
        (&self.links, &self.spans)
    }

    /// The number of edges at `vertex`.
    #[inline(always)]
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.links(vertex).len()
    }

    /// The two ends of `edge`.
    #[inline(always)]
    pub fn ends(&self, edge: Edge) -> [Vertex; 2] {
        self.ends[edge]
    }

    /// The vertex that `arc` leaves.
    #[inline(always)]
    pub fn tail(&self, arc: Arc) -> Vertex {
        self.ends[arc.edge()][arc.index() % 2]
    }

    /// The vertex that `arc` enters.
    #[inline(always)]
    pub fn head(&self, arc: Arc) -> Vertex {
        self.tail(arc.reversed())
    }

    /// The weight of `edge`.
    #[inline(always)]
    pub fn weight(&self, edge: Edge) -> Weight {
        self.weights[edge]
    }

    /// No tree weighs more: the sum of the finite weights and surcharges, and of all gains without
    /// their signs.
    pub fn total_weight(&self) -> Weight {
        let finite = |weights: &[Weight]| weights.iter().map(|it| it % INFINITE).sum::<Weight>();
        finite(&self.weights) + finite(&self.surcharges) + self.gain_sums.iter().sum::<Weight>()
    }

    /// The bits by which the weights can be shifted up, and still sum to no more than they may.
    pub fn headroom(&self) -> u32 {
        self.total_weight().leading_zeros().saturating_sub(2)
    }

    /// Whether the edges of a vertex are far heavier than those beyond, by a sample. A search gets to such a
    /// vertex only after all others.
    pub fn is_remote(&self, vertex: Vertex) -> bool {
        let sample = |vertex| self.links(vertex).iter().take(REMOTE_SAMPLE);
        let own = sample(vertex).map(|link| link.weight).min().unwrap_or(0);
        let is_light = |link: &Link| (1..own / REMOTE).contains(&link.weight);
        own != INFINITE && own > REMOTE && sample(vertex).any(|link| sample(link.to).any(is_light))
    }

    /// The binary logarithm of a light edge's weight, by a sample: the grain for a [`Flood`](super::Flood).
    pub fn grain(&self) -> u32 {
        let spread = |at| Vertex::at(at * self.vertex_count() / GRAIN_SAMPLE);
        self.grain_around(&core::array::from_fn::<_, GRAIN_SAMPLE, _>(spread))
    }

    /// Like [`Self::grain`], by the edges at the first few of some vertices.
    pub fn grain_around(&self, vertices: &[Vertex]) -> u32 {
        let mut lightest = [INFINITE; GRAIN_SAMPLE];
        for (least, &vertex) in lightest.iter_mut().zip(vertices) {
            let near = self.links(vertex).first().filter(|_| self.is_remote(vertex));
            let links = self.links(near.map_or(vertex, |link| link.to));
            let weights = links.iter().take(GRAIN_SAMPLE).map(|link| link.weight);
            *least = weights.filter(|&weight| weight > 0).min().unwrap_or(INFINITE);
        }
        lightest.sort_unstable();
        let usable = lightest.partition_point(|&weight| weight < INFINITE);
        lightest[usable / 4].ilog2() % 63
    }

    /// One copy of `value` for each vertex.
    pub fn per_vertex<T: Clone>(&self, value: T) -> Result<Map<Vertex, T>, OutOfMemory> {
        Map::filled(self.vertex_count(), value)
    }

    /// One copy of `value` for each edge.
    pub fn per_edge<T: Clone>(&self, value: T) -> Result<Map<Edge, T>, OutOfMemory> {
        Map::filled(self.edge_count(), value)
    }

    /// The size of the allocations.
    pub fn bytes(&self) -> usize {
        let extras = 8 * self.surcharges.len() + 16 * self.gains.len() + 4 * self.targets.len();
        16 * (self.links.len() + self.edge_count()) + 13 * self.vertex_count() + extras
    }
}
