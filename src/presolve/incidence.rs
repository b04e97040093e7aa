//! The lists of links of a graph that is being edited.
//!
//! They start as a copy of the graph's adjacency array. A list is a chain of stretches of that
//! array, so two are joined in constant time, and a list that nothing has touched costs nothing.

use crate::graph::{Graph, Link, Vertex};
use crate::support::index::id_type;
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Map, Outcome, TryVec};
use alloc::vec::Vec;

id_type! {
    /// A stretch of links.
    Stretch
}

#[derive(Clone, Copy)]
struct Span {
    start: u32,
    end: u32,
    next: Stretch,
}

/// One list of links for each vertex. Their ends and weights may be out of date.
pub struct Incidence {
    links: Vec<Link>,
    /// The list of each vertex starts with the stretch of the same number.
    spans: Map<Stretch, Span>,
    /// The last stretch of each list, and its number of links.
    tails: Map<Vertex, (Stretch, u32)>,
}

impl Incidence {
    pub fn new(graph: &Graph, budget: &mut Budget) -> Outcome<Self> {
        let (links, spans) = graph.adjacency();
        let spans = budget.map(spans.iter().map(|&[start, end]| Span {
            start,
            end,
            next: Stretch::NONE,
        }))?;
        let tails = graph.vertices().map(|vertex| (Stretch(vertex.0), graph.degree(vertex) as u32));
        Ok(Self { links: budget.collect(links.iter().copied())?, spans, tails: budget.map(tails)? })
    }

    /// The number of links of `vertex`.
    #[inline]
    pub fn len(&self, vertex: Vertex) -> u32 {
        self.tails[vertex].1
    }

    /// The links of `vertex`, stretch by stretch.
    #[inline]
    pub fn of(&self, vertex: Vertex) -> impl Iterator<Item = &[Link]> {
        let next = |span: &Span| self.spans.get(span.next.0 as usize).copied();
        let spans = core::iter::successors(Some(self.spans[Stretch(vertex.0)]), next);
        spans.map(|span| &self.links[span.start as usize..span.end as usize])
    }

    /// Moves the links of `gone` to `kept`. The list of `gone` must not be used again.
    pub fn join(&mut self, kept: Vertex, gone: Vertex) {
        self.append(kept, Stretch(gone.0), self.tails[gone]);
    }

    fn append(&mut self, vertex: Vertex, first: Stretch, (last, count): (Stretch, u32)) {
        let (tail, len) = self.tails[vertex];
        self.spans[tail].next = first;
        self.tails[vertex] = (last, len + count);
    }

    /// Makes room for `more` links.
    pub fn make_room(&mut self, more: usize, budget: &mut Budget) -> Outcome {
        budget.make_room(&mut self.links, more)?;
        budget.make_room(self.spans.as_mut(), more)
    }

    /// Adds a link to the list of `vertex`.
    pub fn push(&mut self, vertex: Vertex, link: Link) -> Result<(), OutOfMemory> {
        let end = u32::try_from(self.links.len() + 1).map_err(|_| OutOfMemory)?;
        self.links.try_push(link)?;
        let stretch = self.spans.push(Span { start: end - 1, end, next: Stretch::NONE })?;
        self.append(vertex, stretch, (stretch, 1));
        Ok(())
    }

    /// Replaces the list of `vertex` by one that is no longer.
    pub fn shorten(&mut self, vertex: Vertex, mut links: &[Link]) {
        let (mut stretch, len) = (Stretch(vertex.0), links.len() as u32);
        loop {
            let span = &mut self.spans[stretch];
            let (here, rest) = links.split_at(links.len().min((span.end - span.start) as usize));
            self.links[span.start as usize..][..here.len()].copy_from_slice(here);
            if rest.is_empty() {
                (span.end, span.next) = (span.start + here.len() as u32, Stretch::NONE);
                break;
            }
            (stretch, links) = (span.next, rest);
        }
        self.tails[vertex] = (stretch, len);
    }
}
