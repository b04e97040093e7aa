//! Dual ascent (Wong, "A dual ascent approach for Steiner tree problems on a directed graph"), in
//! the lazy form of Pajor, Uchoa and Werneck.
//!
//! The vertices that reach a terminal by arcs of reduced cost zero form a cut, unless the root is
//! among them. Its price is raised until another arc is used up. Cuts with few arcs go first, since
//! they spend the least for the same gain.
//!
//! Raising the cuts of one terminal again and again is Dijkstra's algorithm on the reduced costs.
//! So a terminal's turn is one search, and the arcs are charged once, at its end. With gains, every
//! target counts as a terminal here, and the [`Surpluses`] says how far its cut can be raised.

use super::Dual;
use super::surpluses::Surpluses;
use crate::graph::cost::MAX_TOTAL;
use crate::graph::{Graph, INFINITE, Vertex, Weight};
use crate::support::{Budget, Heap, Map, Outcome, TryVec};
use alloc::vec::Vec;

/// A terminal's turn ends when its cut has this many percent more arcs than the next smallest.
const LEAD: u64 = 25;

/// A dual solution in which the root reaches every
/// terminal at reduced cost zero. Its cuts are recorded only if `keep_cuts`.
pub fn dual_ascent(
    graph: &Graph,
    root: Vertex,
    keep_cuts: bool,
    budget: &mut Budget,
) -> Outcome<Dual> {
    ascend(graph, Dual::zero(graph, root, 0, budget)?, keep_cuts, budget)
}

/// Raises a feasible dual solution until no cut can be raised.
pub fn ascend(graph: &Graph, dual: Dual, keep_cuts: bool, budget: &mut Budget) -> Outcome<Dual> {
    let mut ascent = Ascent { keep_cuts, ..Ascent::new(graph, dual, LEAD)? };
    ascent.advance(graph, u64::MAX, budget)?;
    Ok(ascent.dual)
}

#[derive(Clone, Copy)]
struct Cell {
    /// The reduced distance to the terminal whose turn it is.
    depth: Weight,
    is_member: bool,
    /// Whether the arcs into it have been listed.
    is_scanned: bool,
    /// Whether it is the root, or a terminal that waits for a turn.
    is_active: bool,
}

/// An ascent that can be paused. Its dual solution is feasible at any time, even after a stop.
pub struct Ascent {
    pub dual: Dual,
    keep_cuts: bool,
    lead: u64,
    /// The terminals that are still rising, by the arcs of their cuts.
    waiting: Heap<Vertex>,
    cells: Map<Vertex, Cell>,
    /// The vertices of the cut, by depth, and the number of arcs that enter it.
    members: Vec<Vertex>,
    arcs: u64,
    /// The vertices next to the cut. Most of them join it for free, and never get to the heap.
    touched: Vec<Vertex>,
    unsorted: Vec<Vertex>,
    frontier: Heap<Vertex>,
    surpluses: Option<Surpluses>,
}

/// Why a turn ends.
enum Ending {
    /// The cut holds the root, or another terminal that is still rising, and is left to that one.
    Met(Vertex),
    /// Another cut has fewer arcs.
    Outgrown,
    /// Nothing is left to charge its price to.
    Spent,
    /// Only forbidden arcs enter it.
    Enclosed,
}

impl Ascent {
    /// Starts from a feasible solution. A larger `lead` than [`LEAD`] is faster, and a little weaker.
    pub fn new(graph: &Graph, dual: Dual, lead: u64) -> Outcome<Self> {
        let cell = Cell { depth: INFINITE, is_member: false, is_scanned: false, is_active: false };
        let (mut cells, mut waiting) = (graph.per_vertex(cell)?, Heap::default());
        for &terminal in graph.targets() {
            cells[terminal].is_active = true;
            if terminal != dual.root || !dual.is_rooted() {
                waiting.push(graph.degree(terminal) as u64, terminal)?;
            }
        }
        Ok(Self {
            dual,
            keep_cuts: false,
            lead,
            waiting,
            cells,
            surpluses: graph.has_gains().then(|| Surpluses::new(graph)).transpose()?,
            members: Vec::new(),
            arcs: 0,
            touched: Vec::new(),
            unsorted: Vec::new(),
            frontier: Heap::default(),
        })
    }

    /// Goes on for about `work`. True at the end.
    pub fn advance(&mut self, graph: &Graph, work: u64, budget: &mut Budget) -> Outcome<bool> {
        budget.after_pass(graph.size())?;
        let end = budget.work().saturating_add(work);
        while budget.work() < end {
            let Some((_, terminal)) = self.waiting.pop() else { return Ok(true) };
            let (depth, ending) = self.grow(graph, terminal, budget)?;
            self.charge(graph, depth, budget)?;
            self.conclude(graph, terminal, ending)?;
        }
        Ok(false)
    }

    /// Grows the cut of `terminal` for one turn, and returns the sum of the prices on the way.
    fn grow(
        &mut self,
        graph: &Graph,
        terminal: Vertex,
        budget: &mut Budget,
    ) -> Outcome<(Weight, Ending)> {
        let most = self.waiting.least().map_or(u64::MAX, |next| next + next * self.lead / 100);
        self.cells[terminal] =
            Cell { depth: 0, is_member: true, is_scanned: false, is_active: false };
        self.members.try_assign(&[terminal])?;
        self.touched.try_assign(&[terminal])?;
        self.unsorted.clear();
        self.frontier.clear();
        self.arcs = 0;
        let (mut depth, mut scanned) = (0, 0);
        let is_last = self.waiting.least().is_none();
        self.surpluses.iter_mut().for_each(|surpluses| surpluses.open(is_last));
        loop {
            if let Some(active) = self.close(graph, scanned, depth, budget)? {
                return Ok((depth, Ending::Met(active)));
            }
            let limit = self.surpluses.as_mut().map_or(INFINITE, |surpluses| {
                surpluses.take_in(graph, &self.dual, &self.members[scanned..], depth)
            });
            scanned = self.members.len();
            if depth == limit {
                return Ok((depth, Ending::Spent));
            } else if self.arcs > most {
                return Ok((depth, Ending::Outgrown));
            }
            let next = self.admit_nearest(budget)?.unwrap_or(INFINITE);
            if next > limit {
                return Ok((limit, Ending::Spent));
            } else if next > MAX_TOTAL {
                return Ok((depth, Ending::Enclosed));
            }
            if self.keep_cuts {
                let before = self.dual.cuts.bytes();
                self.dual.cuts.push(&self.members[..scanned], next - depth, depth > 0)?;
                budget.hold(self.dual.cuts.bytes() - before)?;
            }
            depth = next;
        }
    }

    /// Decides who waits for a turn, after that of `terminal`.
    fn conclude(&mut self, graph: &Graph, terminal: Vertex, ending: Ending) -> Outcome {
        let Self { dual, waiting, cells, arcs, surpluses, .. } = self;
        let mut wake = |target: Vertex| {
            cells[target].is_active = true;
            waiting.push(*arcs, target)
        };
        match (ending, surpluses) {
            (Ending::Outgrown, _) => wake(terminal)?,
            (Ending::Enclosed, _) => {
                dual.lower = INFINITE;
                waiting.clear();
            }
            (Ending::Spent, Some(surpluses)) => {
                surpluses.wake_followers(graph, dual, terminal, wake)?
            }
            (Ending::Met(leader), Some(surpluses)) => {
                // What the root reaches stays active, so that a later search can stop there.
                cells[terminal].is_active = surpluses.follow(dual, terminal, leader);
            }
            (_, None) => {}
        }
        Ok(())
    }

    /// Adds what reaches the members from `next` on at no cost, up to the first active terminal.
    #[inline]
    fn close(
        &mut self,
        graph: &Graph,
        mut next: usize,
        depth: Weight,
        budget: &mut Budget,
    ) -> Outcome<Option<Vertex>> {
        let Self { dual, cells, members, touched, unsorted, arcs, .. } = self;
        while let Some(&member) = members.get(next) {
            if cells[member].is_active {
                return Ok(Some(member));
            }
            cells[member].is_scanned = true;
            let (links, mut inner) = (graph.links(member), 0);
            for link in links {
                let (cell, further) =
                    (&mut cells[link.to], depth + dual.reduced[link.arc.reversed()]);
                inner += u64::from(cell.is_scanned);
                if further < cell.depth {
                    if cell.depth == INFINITE {
                        touched.try_push(link.to)?;
                    }
                    (cell.depth, cell.is_member) = (further, further == depth);
                    if cell.is_member { &mut *members } else { &mut *unsorted }
                        .try_push(link.to)?;
                }
            }
            *arcs = *arcs + links.len() as u64 - 2 * inner;
            budget.spend(10 + 4 * links.len())?;
            next += 1;
        }
        Ok(None)
    }

    /// Makes members of the nearest vertices outside the cut, and returns their depth.
    #[inline]
    fn admit_nearest(&mut self, budget: &mut Budget) -> Outcome<Option<Weight>> {
        let Self { cells, members, unsorted, frontier, .. } = self;
        for vertex in unsorted.drain(..).filter(|&vertex| !cells[vertex].is_member) {
            frontier.push(cells[vertex].depth, vertex)?;
            budget.spend(8)?;
        }
        let mut nearest = None;
        while frontier.least().is_some_and(|least| nearest.is_none_or(|nearest| least == nearest)) {
            let Some((depth, vertex)) = frontier.pop() else { break };
            if !core::mem::replace(&mut cells[vertex].is_member, true) {
                members.try_push(vertex)?;
                nearest = Some(depth);
            }
            budget.spend(20)?;
        }
        Ok(nearest)
    }

    /// Charges each arc for the cuts of this turn that it enters, and clears the cells. The bound rises last, so it holds after a stop.
    fn charge(&mut self, graph: &Graph, depth: Weight, budget: &mut Budget) -> Outcome {
        let Self { dual, cells, members, touched, surpluses, .. } = self;
        for &member in members.iter().take_while(|&&member| cells[member].depth < depth) {
            let own = cells[member].depth;
            for link in graph.links(member) {
                dual.reduced[link.arc.reversed()] -=
                    cells[link.to].depth.min(depth).saturating_sub(own);
            }
            budget.spend(3 + 2 * graph.degree(member))?;
        }
        dual.lower = (dual.lower + depth).min(INFINITE);
        if surpluses.is_some() {
            let depths = members.iter().map(|&member| (member, cells[member].depth));
            Surpluses::charge(graph, dual, depths.take_while(|&(_, own)| own < depth), depth);
        }
        for &vertex in &*touched {
            cells[vertex] =
                Cell { depth: INFINITE, is_member: false, is_scanned: false, ..cells[vertex] };
        }
        budget.spend(40 + 2 * touched.len())
    }
}
