//! Some edges of a graph, packed so that the arcs into a vertex lie side by side.

use super::absences::arc_count;
use crate::graph::{Arc, Graph, Vertex};
use crate::support::index::id_type;
use crate::support::memory::OutOfMemory;
use crate::support::{Id, Lists, Map};
use core::ops::Range;

id_type! {
    /// The place of an arc among the [`Slots`].
    Slot
}

/// An arc as seen from its head.
#[derive(Clone, Copy)]
pub struct Entry {
    pub tail: Vertex,
    /// The slot of the reversed arc.
    pub twin: Slot,
}

/// A slot for both arcs of each chosen edge.
pub struct Slots {
    pub entries: Map<Slot, Entry>,
    /// The arcs into each vertex.
    arcs: Lists<Arc>,
    /// The slot of each arc, or `NONE`.
    pub of_arc: Map<Arc, Slot>,
}

impl Slots {
    /// Chooses the edges of which an arc `is_wanted`. The slots of some [`absences`](super::absences)
    /// follow, and have no entries.
    pub fn new(
        graph: &Graph,
        is_wanted: impl Fn(Arc) -> bool,
        absences: impl Iterator<Item = Arc>,
    ) -> Result<Self, OutOfMemory> {
        let mut arcs = Lists::default();
        for vertex in graph.vertices() {
            let inwards = graph.links(vertex).iter().map(|link| link.arc.reversed());
            arcs.push(inwards.filter(|&arc| is_wanted(arc) || is_wanted(arc.reversed())))?;
        }
        let real = arcs.items().len();
        arcs.push(absences)?;
        let mut of_arc = Map::filled(arc_count(graph), Slot::NONE)?;
        arcs.items().iter().enumerate().for_each(|(at, &arc)| of_arc[arc] = Slot::at(at));
        let entry = |&arc: &Arc| Entry { tail: graph.tail(arc), twin: of_arc[arc.reversed()] };
        Ok(Self { entries: Map::collect(arcs.items()[..real].iter().map(entry))?, arcs, of_arc })
    }

    /// The arc in each slot.
    pub fn arcs(&self) -> &[Arc] {
        self.arcs.items()
    }

    /// The slots of the arcs into `vertex`.
    #[inline(always)]
    pub fn at(&self, vertex: Vertex) -> Range<usize> {
        self.arcs.range(vertex.index())
    }
}
