//! Separator-based pruning, after Iwata and Shigemura.
//!
//! If a label is part of a minimum tree, there are vertices that the rest of that tree cannot touch:
//!
//! - a vertex where the same set has a cheaper label, which could take this one's place;
//! - a vertex that is nearer to some point of the label's tree than the longest unbranched path
//!   between that point and the label's vertex, which could then be cut. Either path
//!   pays for its inner vertices, and the new one counts on no gain.
//!
//! The rest has to connect the label's vertex and all terminals outside the set. If these vertices
//! separate them, the label goes. The second kind is taken where it holds for all labels of the set,
//! so that one sweep from the dearest label to the cheapest decides them all.

use super::labels::{Label, Origin};
use super::spread::{Spread, Visit};
use crate::graph::paths::settle_work;
use crate::graph::{Graph, Vertex, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Heap, Map, Outcome, TryVec, UnionFind};
use alloc::vec::Vec;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    /// The rest may use it, and the sweep has not come by.
    #[default]
    Free,
    /// It has a cheaper label than the one being decided.
    Cheaper,
    /// It is too near to the trees.
    Barred,
    /// It is in a component of what the rest may use.
    Open,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    state: State,
    /// How far around it the rest is barred, and how many trees in a row have confirmed that.
    radius: Weight,
    trees: u32,
    /// For the representative of a component: its outside terminals and its unexplored vertices.
    terminals: u32,
    frontier: u32,
}

#[derive(Default)]
pub struct Separator {
    cells: Map<Vertex, Cell>,
    /// The vertices whose cell is in use, in the order in which they are to be explored.
    used: Vec<Vertex>,
    components: UnionFind<Vertex>,
    walk: Vec<(u32, Weight, Weight)>,
    heap: Heap<Vertex>,
    /// Whether each settled label stays.
    keeps: Vec<bool>,
}

impl Separator {
    /// Drops the labels of `spread` that are cut off. `outside` terminals are not in its set.
    pub fn prune(
        &mut self,
        graph: &Graph,
        spread: &mut Spread,
        store: &[Label],
        (is_outside, outside): (impl Fn(Vertex) -> bool, usize),
        budget: &mut Budget,
    ) -> Outcome {
        self.used.drain(..).for_each(|vertex| self.cells[vertex] = Cell::default());
        if self.cells.len() != graph.vertex_count() {
            self.components.reset(graph.vertex_count())?;
            self.cells.refill(graph.vertex_count(), Cell::default())?;
        }
        self.keeps.try_refill(spread.settled.len(), false)?;
        self.measure_trees(graph, spread, store, budget)?;
        if self.bar(graph, &is_outside, budget)? {
            spread.sort(budget)?;
            self.sweep(graph, spread, &is_outside, outside as u32, budget)?;
        }
        Ok(spread.keep(&self.keeps)?)
    }

    /// Finds the vertices on the trees of all merged labels, each with its least radius.
    fn measure_trees(
        &mut self,
        graph: &Graph,
        spread: &Spread,
        store: &[Label],
        budget: &mut Budget,
    ) -> Outcome {
        let mut trees = 0;
        for seed in &spread.settled {
            let Origin::Merge(a, b) = seed.origin else { continue };
            // A label, the longest unbranched path on the way to it, and the path that ends at it.
            self.walk.try_assign(&[(a, 0, 0), (b, 0, 0)])?;
            let mut steps = 0;
            while let Some((at, longest, open)) = self.walk.pop() {
                let label = store[at as usize];
                let cell = &mut self.cells[label.vertex];
                if cell.trees == trees && longest > 0 {
                    if trees == 0 {
                        self.used.try_push(label.vertex)?;
                    }
                    cell.radius = if trees == 0 { longest } else { cell.radius.min(longest) };
                    cell.trees += 1;
                }
                match label.origin {
                    Origin::Terminal => {}
                    Origin::Merge(a, b) => {
                        self.walk.try_extend([(a, longest, 0), (b, longest, 0)])?
                    }
                    Origin::Step(before, _) => {
                        let open = open + label.cost - store[before as usize].cost;
                        let saved = open.saturating_sub(graph.cost(store[before as usize].vertex));
                        self.walk.try_push((before, longest.max(saved), open))?;
                    }
                }
                steps += 1;
            }
            trees += 1;
            budget.spend(8 * steps)?;
        }
        let cells = &mut self.cells;
        self.used.retain(|&vertex| {
            let on_all = cells[vertex].trees == trees;
            cells[vertex] = if on_all {
                Cell { state: State::Barred, ..cells[vertex] }
            } else {
                Cell::default()
            };
            on_all
        });
        Ok(())
    }

    /// Bars what lies within those radii. False if that includes an outside terminal.
    fn bar(
        &mut self,
        graph: &Graph,
        is_outside: impl Fn(Vertex) -> bool,
        budget: &mut Budget,
    ) -> Outcome<bool> {
        self.heap.clear();
        self.used
            .iter()
            .try_for_each(|&vertex| self.heap.push(!self.cells[vertex].radius, vertex))?;
        while let Some((key, vertex)) = self.heap.pop() {
            let radius = self.cells[vertex].radius;
            if is_outside(vertex) {
                return Ok(false);
            }
            if !key == radius {
                let radius = radius.saturating_sub(graph.cost(vertex));
                let (mut scanned, links) = (0, graph.links(vertex).iter());
                for link in links.take_while(|link| link.weight < radius || !graph.is_sorted()) {
                    let cell = &mut self.cells[link.to];
                    if radius.saturating_sub(link.weight) > cell.radius {
                        if cell.state == State::Free {
                            self.used.try_push(link.to)?;
                        }
                        (cell.state, cell.radius) = (State::Barred, radius - link.weight);
                        self.heap.push(!cell.radius, link.to)?;
                    }
                    scanned += 1;
                }
                budget.spend(settle_work(scanned))?;
            }
        }
        Ok(true)
    }

    fn open(&mut self, vertex: Vertex, is_outside: bool, frontier: u32) {
        self.components.isolate(vertex);
        self.cells[vertex] =
            Cell { state: State::Open, terminals: is_outside.into(), frontier, ..Cell::default() };
    }

    /// Merges two components. True if both were still being explored.
    fn connect(&mut self, a: Vertex, b: Vertex) -> bool {
        let (a, b) = (self.components.find(a), self.components.find(b));
        let (kept, gone) = (self.cells[a], self.cells[b]);
        if !self.components.union(a, b) {
            return false;
        }
        (self.cells[a].terminals, self.cells[a].frontier) =
            (kept.terminals + gone.terminals, kept.frontier + gone.frontier);
        kept.frontier > 0 && gone.frontier > 0
    }

    fn sweep(
        &mut self,
        graph: &Graph,
        spread: &Spread,
        is_outside: impl Fn(Vertex) -> bool,
        outside: u32,
        budget: &mut Budget,
    ) -> Outcome {
        // The rejected labels are the only ones that are not in order already.
        let dearest = spread.settled.last().map_or(0, |visit| visit.cost);
        self.heap.clear();
        for vertex in spread.settled.iter().map(|visit| visit.vertex) {
            self.close(vertex)?;
        }
        for &vertex in spread.rejected.iter().filter(|&&vertex| spread.cost(vertex) <= dearest) {
            if self.close(vertex)? {
                self.heap.push(!spread.cost(vertex), vertex)?;
            }
        }
        self.explore(graph, &is_outside, outside, budget)?;
        let mut end = spread.settled.len();
        for level in spread.settled.chunk_by(|a, b| a.cost == b.cost).rev() {
            while self.heap.least().is_some_and(|key| !key >= level[0].cost) {
                let Some((_, vertex)) = self.heap.pop() else { break };
                self.reopen(graph, vertex, is_outside(vertex), budget)?;
            }
            for visit in level {
                self.reopen(graph, visit.vertex, is_outside(visit.vertex), budget)?;
            }
            end -= level.len();
            for (at, &Visit { vertex, .. }) in (end..).zip(level) {
                self.keeps[at] = self.cells[vertex].state == State::Open
                    && self.cells[self.components.find(vertex)].terminals == outside;
            }
        }
        Ok(())
    }

    /// Closes a free vertex to the rest, for having a cheaper label. False if it was not free.
    fn close(&mut self, vertex: Vertex) -> Result<bool, OutOfMemory> {
        let is_free = self.cells[vertex].state == State::Free;
        if is_free {
            self.used.try_push(vertex)?;
            self.cells[vertex].state = State::Cheaper;
        }
        Ok(is_free)
    }

    /// Opens a vertex whose label is no longer cheaper than those being decided, unless it is barred.
    #[inline]
    fn reopen(
        &mut self,
        graph: &Graph,
        vertex: Vertex,
        is_outside: bool,
        budget: &mut Budget,
    ) -> Outcome {
        if self.cells[vertex].state == State::Cheaper {
            self.open(vertex, is_outside, 0);
            for link in graph.links(vertex) {
                if self.cells[link.to].state == State::Open {
                    self.connect(link.to, vertex);
                }
            }
        }
        budget.spend(15 + 6 * graph.degree(vertex))
    }

    /// Finds the components around the closed vertices, and their terminals. It searches from all
    /// sides at once and stops when one is left, which has the remaining terminals.
    fn explore(
        &mut self,
        graph: &Graph,
        is_outside: impl Fn(Vertex) -> bool,
        outside: u32,
        budget: &mut Budget,
    ) -> Outcome {
        let (closed, mut unfinished, mut seen) = (self.used.len(), 0usize, 0);
        let mut next = 0;
        while let Some(&vertex) = self.used.get(next).filter(|_| next < closed || unfinished > 1) {
            seen += u32::from(next < closed && is_outside(vertex));
            for link in graph.links(vertex) {
                if self.cells[link.to].state == State::Free {
                    self.open(link.to, is_outside(link.to), 1);
                    self.used.try_push(link.to)?;
                    (unfinished, seen) = (unfinished + 1, seen + u32::from(is_outside(link.to)));
                }
                if next >= closed && self.cells[link.to].state == State::Open {
                    unfinished -= usize::from(self.connect(vertex, link.to));
                }
            }
            if next >= closed {
                let component = &mut self.cells[self.components.find(vertex)];
                component.frontier -= 1;
                unfinished -= usize::from(component.frontier == 0);
            }
            budget.spend(15 + 9 * graph.degree(vertex))?;
            next += 1;
        }
        if let Some(&unexplored) = self.used.get(next) {
            self.cells[self.components.find(unexplored)].terminals += outside - seen;
        }
        Ok(())
    }
}
