//! Finds cuts that a fractional tree enters by less than one unit, by maximum flows (Dinic).
//!
//! Each terminal in turn draws a unit of flow, and then becomes a source itself: a violated cut that
//! holds it has been looked for. Terminals go in order of distance from the root, so most flows are
//! short. After a cut is found its arcs get full capacity, which brings out the next cut around it.
//!
//! On a large graph the terminals are cut into two runs, which threads share. Each starts with no flow,
//! and with the terminals before it as sources.
//!
//! With gains, a target draws only as much as the tree has of it. Those that draw less go later. Without a
//! terminal, what starts at a target counts as drawn.

use super::slots::{Slot, Slots};
use crate::graph::{Arc, Graph, Vertex};
use crate::support::{Budget, Id, Lists, Map, Outcome, TryVec, collect, filled, sort_by_key};
use alloc::vec::Vec;

/// A cut is violated if its capacity is below this.
pub const ENOUGH: f32 = 0.98;

/// An arc with no more capacity than this counts as full.
const THIN: f32 = 1e-4;

/// The most cuts around one terminal.
const NESTED: usize = 3;

/// With a limit of less work than this, there is one run. More than two would cost one thread too much.
const SPLIT_WORK: u64 = if cfg!(test) { 10_000 } else { 3_000_000 };

/// Calls `found` with the vertices of each cut that `capacity` violates, for about `most` work. The tree
/// lacks each target by its `absence`, and starts at each by its `start`. Unless `root` is a terminal, it is the first sink.
pub fn violated_cuts(
    graph: &Graph,
    root: Vertex,
    capacity: impl Fn(Arc) -> f32,
    (absence, start): (impl Fn(Vertex) -> f32 + Sync, impl Fn(Vertex) -> f32 + Sync),
    most: u64,
    budget: &mut Budget,
    mut found: impl FnMut(&[Vertex], &mut Budget) -> Outcome,
) -> Outcome {
    let first = (!graph.is_terminal(root)).then_some(root);
    let mut sinks =
        collect(first.into_iter().chain(by_distance(graph, root, &capacity)?).enumerate())?;
    sinks.retain(|&(_, sink)| absence(sink) < ENOUGH);
    sort_by_key(&mut sinks, |&(place, sink)| ((absence(sink) / (1.0 - ENOUGH)) as u32, place));
    let share = most / (1 + sinks.len() as u64);
    let slots = Slots::new(graph, |arc| capacity(arc) > 0.0, [].into_iter())?;
    budget.spend(40 * graph.edge_count())?;
    let capacity = Map::collect(slots.arcs().iter().map(|&arc| capacity(arc)))?;
    let count = if most < SPLIT_WORK { 1 } else { 2 };
    let len = sinks.len().div_ceil(count).max(1);
    let mut runs = collect((0..sinks.len()).step_by(len).map(|first| (first, Lists::default())))?;
    budget.for_each(
        (&mut Vec::<()>::new(), most as usize),
        &mut runs,
        &|(), (first, cuts), budget| {
            let mut network = Network::new(graph, &slots, capacity.try_clone()?)?;
            let (earlier, own) = sinks.split_at(*first);
            network.is_source[root] = graph.is_terminal(root);
            earlier.iter().for_each(|&(_, sink)| network.is_source[sink] = true);
            let mut spare = 0;
            for &(_, sink) in own.iter().take(len) {
                let end = budget.work() + spare + share;
                network.separate(sink, absence(sink) + start(sink), end, cuts, budget)?;
                spare = end.saturating_sub(budget.work());
            }
            Ok(())
        },
    )?;
    runs.iter().flat_map(|(_, cuts)| cuts.iter()).try_for_each(|members| found(members, budget))
}

/// The residual network.
pub struct Network<'a> {
    slots: &'a Slots,
    capacity: Map<Slot, f32>,
    pub is_source: Map<Vertex, bool>,
    /// One more than the number of arcs to the sink, or 0 if the search did not get here.
    level: Map<Vertex, u32>,
    /// How many of a vertex's edges are known to lead nowhere.
    tried: Map<Vertex, u32>,
    /// The vertices that the last search reached, their number, and the sources among them.
    queue: Vec<Vertex>,
    reached: usize,
    sources: Vec<Vertex>,
    path: Vec<Slot>,
}

impl<'a> Network<'a> {
    pub fn new(graph: &Graph, slots: &'a Slots, capacity: Map<Slot, f32>) -> Outcome<Self> {
        Ok(Self {
            slots,
            capacity,
            is_source: graph.per_vertex(false)?,
            level: graph.per_vertex(0)?,
            tried: graph.per_vertex(0)?,
            queue: filled(graph.vertex_count() + 1, Vertex::NONE)?,
            reached: 0,
            sources: Vec::new(),
            path: Vec::new(),
        })
    }

    /// Adds to the `flow` into `sink` until the work reaches `end`, and lists the cuts in its way. The sink
    /// then becomes a source.
    pub fn separate(
        &mut self,
        sink: Vertex,
        mut flow: f32,
        end: u64,
        cuts: &mut Lists<Vertex>,
        budget: &mut Budget,
    ) -> Outcome {
        let most = cuts.len() + NESTED;
        while flow < ENOUGH && cuts.len() < most && budget.work() < end {
            if self.search(sink, budget)? {
                flow += self.block(1.0 - flow, budget)?;
            } else {
                cuts.push(self.queue[..self.reached].iter().copied())?;
                budget.scope(|budget| budget.hold(cuts.bytes()))?;
                self.widen_cut();
            }
        }
        self.is_source[sink] = true;
        Ok(())
    }

    /// Searches backwards from the sink, and says whether it met a source. It goes on for a while
    /// after the first, so that one blocking flow can use paths of several lengths.
    fn search(&mut self, sink: Vertex, budget: &mut Budget) -> Outcome<bool> {
        let Self { slots, capacity, is_source, level, tried, queue, sources, .. } = self;
        queue[..self.reached].iter().for_each(|&vertex| (level[vertex], tried[vertex]) = (0, 0));
        sources.clear();
        (queue[0], level[sink]) = (sink, 1);
        let (mut next, mut reached, mut end, mut work) = (0, 1, usize::MAX, 0);
        while next < reached.min(end) {
            let vertex = queue[next];
            next += 1;
            if is_source[vertex] {
                end = end.min(next + next / 4);
                sources.try_push(vertex)?;
                continue;
            }
            let (inwards, further) = (slots.at(vertex), level[vertex] + 1);
            work += 6 + 3 * inwards.len();
            for (entry, &room) in
                (*slots.entries)[inwards.clone()].iter().zip(&(**capacity)[inwards])
            {
                let is_new = (level[entry.tail] == 0) & (room > THIN);
                level[entry.tail] += u32::from(is_new) * further;
                queue[reached] = entry.tail;
                reached += usize::from(is_new);
            }
        }
        self.reached = reached;
        budget.spend(work).map(|()| end != usize::MAX)
    }

    /// Sends up to `wanted` down the levels, from every source that was reached. Returns the amount.
    fn block(&mut self, wanted: f32, budget: &mut Budget) -> Outcome<f32> {
        let Self { slots, capacity, level, tried, sources, path, .. } = self;
        let (entries, mut sent, mut work) = (&slots.entries, 0.0, 0);
        for &source in &*sources {
            let mut vertex = source;
            path.clear();
            while sent < wanted - THIN {
                if level[vertex] == 1 {
                    let amount =
                        path.iter().map(|&arc| capacity[arc]).fold(wanted - sent, f32::min);
                    for &arc in &*path {
                        capacity[arc] -= amount;
                        capacity[entries[arc].twin] += amount;
                    }
                    budget.spend(6 * path.len() + core::mem::take(&mut work))?;
                    let full = path.iter().position(|&arc| capacity[arc] <= THIN).unwrap_or(0);
                    (vertex, sent) = (entries[path[full]].tail, sent + amount);
                    path.truncate(full);
                    continue;
                }
                let rest = &(**entries)[slots.at(vertex)][tried[vertex] as usize..];
                let onward = rest.iter().position(|back| {
                    (level[back.tail] + 1 == level[vertex]) & (capacity[back.twin] > THIN)
                });
                work += 15 + 3 * onward.unwrap_or(rest.len());
                if let Some(skipped) = onward {
                    tried[vertex] += skipped as u32;
                    path.try_push(rest[skipped].twin)?;
                    vertex = rest[skipped].tail;
                } else {
                    level[vertex] = 0;
                    let Some(arc) = path.pop() else { break };
                    vertex = entries[arc].tail;
                }
            }
        }
        budget.spend(work).map(|()| sent)
    }

    /// Gives full capacity to the arcs into what the last search reached.
    fn widen_cut(&mut self) {
        let inwards = self.queue[..self.reached].iter().flat_map(|&member| self.slots.at(member));
        for slot in inwards.map(Slot::at) {
            self.capacity[slot] += f32::from(self.level[self.slots.entries[slot].tail] == 0);
        }
    }
}

/// The other targets, in the order in which a search that prefers full arcs reaches them.
pub fn by_distance(
    graph: &Graph,
    root: Vertex,
    capacity: impl Fn(Arc) -> f32,
) -> Outcome<Vec<Vertex>> {
    let (mut seen, mut order) = (graph.per_vertex(false)?, Vec::new());
    let (mut near, mut far) = (Vec::new(), Vec::new());
    near.try_push(root)?;
    while let Some(vertex) = near.pop().or_else(|| far.pop()) {
        if !core::mem::replace(&mut seen[vertex], true) {
            order.try_extend((graph.is_target(vertex) && vertex != root).then_some(vertex))?;
            for link in graph.links(vertex).iter().filter(|link| !seen[link.to]) {
                if capacity(link.arc) > 0.2 { &mut near } else { &mut far }.try_push(link.to)?;
            }
        }
    }
    Ok(order)
}
