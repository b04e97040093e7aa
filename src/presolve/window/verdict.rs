//! What follows if some minimum tree has one of a few forests in a window.
//!
//! - An edge that is in none of them can go, and one that is in all can be contracted.
//! - A vertex that is in all of them becomes a terminal.
//! - A vertex at which none branches is replaced by one edge for each way through it, unless it has
//!   a surplus.

use crate::arch::bits::ones;
use crate::decomposition::{Cutout, Window};
use crate::graph::{Edge, Graph, Link, Vertex};
use crate::presolve::Editor;
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Map, Outcome};

/// The edges at a vertex that are told apart.
const WAYS: usize = 8;

#[derive(Clone, Copy, Default)]
struct Visits {
    /// The forests that have it, and the number of the last.
    count: u32,
    last: u32,
    /// The place among its links of that forest's first edge here, and how many it has.
    entry: u8,
    degree: u8,
    /// Whether it must stay: some forest branches here, or a neighbour was replaced.
    stays: bool,
    /// A bit for each pair of links by which some forest passes through.
    ways: u64,
}

/// The counts for the windows of one cutout.
pub struct Verdict {
    visits: Map<Vertex, Visits>,
    /// For each edge: the forests that have it, and its places among the links of its ends.
    uses: Map<Edge, (u32, [u8; 2])>,
}

impl Verdict {
    pub fn new(graph: &Graph) -> Result<Self, OutOfMemory> {
        let mut uses = graph.per_edge((0, [0; 2]))?;
        for vertex in graph.vertices() {
            for (place, link) in graph.links(vertex).iter().enumerate() {
                uses[link.arc.edge()].1[link.arc.index() % 2] = place.min(WAYS - 1) as u8;
            }
        }
        Ok(Self { visits: graph.per_vertex(Visits::default())?, uses })
    }

    /// Edits the graph that `cutout` was copied from, by the `forests` of one window.
    pub fn apply<'a>(
        &mut self,
        cutout: &Cutout,
        window: &Window,
        forests: impl ExactSizeIterator<Item = &'a [Edge]>,
        editor: &mut Editor,
        budget: &mut Budget,
    ) -> Outcome {
        let (graph, all) = (&cutout.graph, forests.len() as u32);
        for (number, forest) in (1..).zip(forests) {
            forest.iter().for_each(|&edge| self.count(graph, edge, number));
            budget.spend(10 * forest.len())?;
        }
        for edge in window.edges.clone().map(Edge::at) {
            match self.uses[edge].0 {
                0 => editor.delete(cutout.edges[edge])?,
                uses if uses == all => editor.contract(cutout.edges[edge])?,
                _ => {}
            }
        }
        for vertex in (window.inside.start..window.boundary.end).map(Vertex::at) {
            if all > 0 && self.visits[vertex].count == all {
                editor.require(cutout.vertices[vertex])?;
            } else if window.inside.contains(&vertex.index()) {
                self.replace(cutout, vertex, editor)?;
            }
        }
        budget.spend(20 * window.edges.len())
    }

    fn count(&mut self, graph: &Graph, edge: Edge, forest: u32) {
        self.uses[edge].0 += 1;
        for (end, place) in graph.ends(edge).into_iter().zip(self.uses[edge].1) {
            let visits = &mut self.visits[end];
            if core::mem::replace(&mut visits.last, forest) != forest {
                (visits.count, visits.entry, visits.degree) = (visits.count + 1, place, 1);
            } else {
                let [low, high] = [place.min(visits.entry), place.max(visits.entry)];
                visits.ways |= 1 << (WAYS as u8 * low + high);
                visits.stays |= core::mem::replace(&mut visits.degree, 2) == 2;
            }
        }
    }

    /// Replaces `vertex` if it is only passed through, and that adds no edges.
    fn replace(&mut self, cutout: &Cutout, vertex: Vertex, editor: &mut Editor) -> Outcome {
        let (Visits { stays, ways, .. }, links) = (self.visits[vertex], cutout.graph.links(vertex));
        let pairs = ones(ways).map(|way| [way / WAYS, way % WAYS]);
        let used = || links.iter().filter(|link| self.uses[link.arc.edge()].0 > 0);
        if stays
            || cutout.graph.is_target(vertex)
            || links.len() > WAYS
            || !(3..).contains(&used().count())
        {
            return Ok(());
        }
        let added = pairs
            .clone()
            .map(|[a, b]| cutout.graph.through(vertex, links[a].weight + links[b].weight));
        if ways.count_ones() as usize > used().count()
            || !editor.can_add(added.fold(0, u64::saturating_add))
        {
            return Ok(());
        }
        let original = |link: Link| Link {
            to: cutout.vertices[link.to],
            arc: link.arc.moved_to(cutout.edges[link.arc.edge()]),
            ..link
        };
        for [a, b] in pairs {
            editor.add_shortcut(cutout.vertices[vertex], original(links[a]), original(links[b]))?;
        }
        for link in used() {
            editor.delete(cutout.edges[link.arc.edge()])?;
            self.visits[link.to].stays = true;
        }
        Ok(())
    }
}
