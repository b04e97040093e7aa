//! Joins the remnants of a tree again, through the area that their removed paths have left.
//!
//! One search from each remnant gives the shortest path between any two, and a spanning tree of
//! those joins them all. Three remnants may also meet in a star, at the best vertex of the area.

use crate::graph::paths::Regions;
use crate::graph::{Arc, Edge, Flood, Graph, INFINITE, Step, Vertex, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Map, Outcome, TryVec};
use alloc::vec::Vec;

/// The most remnants.
pub const MAX_REMNANTS: usize = 6;

/// An edge from the region of a remnant into the area.
#[derive(Clone, Copy)]
struct Gate {
    remnant: usize,
    step: Step,
    /// From the remnant to the end in the area, without the cost of that.
    distance: Weight,
}

/// A path between two remnants.
#[derive(Clone, Copy)]
enum Connection {
    /// Through an edge between their own regions.
    Bridge(Edge),
    /// From one remnant through the area, and out by a gate of the other.
    Across(usize, Step),
}

/// The working memory for any number of reconnections in one graph.
pub struct Reconnection {
    /// Its distances are zero outside the area, which keeps it in.
    flood: Flood,
    grain: u32,
    area: Vec<Vertex>,
    /// The place of each vertex in the area.
    place: Map<Vertex, u32>,
    gates: Vec<Gate>,
    /// For each remnant and place: the distance, and the last arc of the path.
    reached: Vec<(Weight, Arc)>,
    shortest: [[Option<(Weight, Connection)>; MAX_REMNANTS]; MAX_REMNANTS],
    /// The weight to beat.
    spare: Weight,
}

impl Reconnection {
    pub fn new(graph: &Graph) -> Result<Self, OutOfMemory> {
        let mut flood = Flood::default();
        flood.distance = graph.per_vertex(0)?;
        Ok(Self {
            flood,
            grain: graph.grain(),
            area: Vec::new(),
            place: graph.per_vertex(u32::MAX)?,
            gates: Vec::new(),
            reached: Vec::new(),
            shortest: Default::default(),
            spare: 0,
        })
    }

    /// Turns to a new area, to join the remnants around it for less than `spare`.
    pub fn survey(
        &mut self,
        graph: &Graph,
        regions: &Regions,
        area: impl Iterator<Item = Vertex>,
        remnant_of: impl Fn(Vertex) -> Option<usize>,
        spare: Weight,
        budget: &mut Budget,
    ) -> Outcome {
        self.area.drain(..).for_each(|vertex| self.place[vertex] = u32::MAX);
        self.area.try_extend(area)?;
        (0..).zip(&self.area).for_each(|(place, &vertex)| self.place[vertex] = place);
        self.gates.clear();
        (self.shortest, self.spare) = (Default::default(), spare);
        for &to in &self.area {
            for link in graph.links(to).iter().filter(|link| self.place[link.to] == u32::MAX) {
                let distance = regions.distance[link.to].saturating_add(link.weight);
                if let Some(remnant) = (distance < spare).then(|| remnant_of(link.to)).flatten() {
                    let step = Step { to, from: link.to, arc: link.arc.reversed() };
                    self.gates.try_push(Gate { remnant, step, distance })?;
                }
            }
            budget.spend(5 + 3 * graph.degree(to))?;
        }
        budget.spend(15 * self.gates.len())
    }

    /// Takes note of edges between two regions, with the length of the path through each.
    pub fn add_bridges(
        &mut self,
        graph: &Graph,
        bridges: impl Iterator<Item = (Weight, Edge)>,
        remnant_of: impl Fn(Vertex) -> Option<usize>,
    ) {
        for (length, edge) in bridges {
            if let [Some(a), Some(b)] = graph.ends(edge).map(&remnant_of) {
                self.note([a, b], length, Connection::Bridge(edge));
            }
        }
    }

    fn note(&mut self, [a, b]: [usize; 2], length: Weight, connection: Connection) {
        let known = &mut self.shortest[a.min(b)][a.max(b)];
        if length < known.map_or(self.spare, |(shortest, _)| shortest) {
            *known = Some((length, connection));
        }
    }

    /// Appends the edges of the best way to join `count` remnants, and says whether that pays.
    pub fn connect(
        &mut self,
        graph: &Graph,
        regions: &Regions,
        count: usize,
        edges: &mut Vec<Edge>,
        budget: &mut Budget,
    ) -> Outcome<bool> {
        let searches = if count == 3 { count } else { count - 1 };
        self.reached.try_refill(searches * self.area.len(), (INFINITE, Arc::NONE))?;
        if !self.area.is_empty() {
            (0..searches).try_for_each(|remnant| self.search(graph, remnant, budget))?;
        }
        let (spanned, connections) = self.spanning_tree(count);
        let star = (count == 3).then(|| self.best_star(graph)).flatten();
        if let Some((_, centre)) = star.filter(|&(weight, _)| weight < spanned.min(self.spare)) {
            (0..count)
                .try_for_each(|remnant| self.trace(graph, regions, remnant, centre, edges))?;
            return Ok(true);
        }
        if spanned >= self.spare {
            return Ok(false);
        }
        for connection in connections.into_iter().flatten() {
            match connection {
                Connection::Bridge(edge) => edges.try_extend(regions.bridge(graph, edge))?,
                Connection::Across(remnant, gate) => {
                    edges.try_extend(regions.path(graph, gate.from).chain([gate.arc.edge()]))?;
                    self.trace(graph, regions, remnant, gate.to, edges)?;
                }
            }
        }
        Ok(true)
    }

    fn row(&self, remnant: usize) -> &[(Weight, Arc)] {
        &self.reached[remnant * self.area.len()..][..self.area.len()]
    }

    /// Finds the distances from one remnant, within the area and to the later remnants.
    fn search(&mut self, graph: &Graph, remnant: usize, budget: &mut Budget) -> Outcome {
        let Self { flood, area, place, gates, reached, .. } = self;
        area.iter().for_each(|&vertex| flood.distance[vertex] = INFINITE);
        flood.restart(self.grain);
        for gate in gates.iter().filter(|gate| gate.remnant == remnant) {
            flood.offer(gate.step, gate.distance + graph.cost(gate.step.to))?;
        }
        let row = &mut reached[remnant * area.len()..];
        let visit = |distance, step: Step| {
            row[place[step.to] as usize] = (distance, step.arc);
            Ok(true)
        };
        flood.finish(graph, |link| graph.dearest(link), self.spare, visit, budget)?;
        area.iter().for_each(|&vertex| flood.distance[vertex] = 0);
        for at in 0..self.gates.len() {
            let Gate { remnant: other, step, distance } = self.gates[at];
            if other > remnant {
                let length = distance + self.row(remnant)[self.place[step.to] as usize].0;
                self.note([remnant, other], length, Connection::Across(remnant, step));
            }
        }
        budget.spend(40 + 3 * self.area.len() + 5 * self.gates.len())
    }

    /// Prim's algorithm on the remnants: the weight, and the connection that joins each.
    fn spanning_tree(&self, count: usize) -> (Weight, [Option<Connection>; MAX_REMNANTS]) {
        let (mut joined, mut total, mut connections) = (1u32, 0, [None; MAX_REMNANTS]);
        for connection in &mut connections[1..count] {
            let pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
            let leaving = pairs.filter(|&(a, b)| (joined >> a ^ joined >> b) & 1 == 1);
            let known = leaving.filter_map(|(a, b)| Some((self.shortest[a][b]?, 1 << a | 1 << b)));
            let Some(((length, best), ends)) = known.min_by_key(|&((length, _), _)| length) else {
                return (INFINITE, connections);
            };
            (total, joined, *connection) =
                (length.saturating_add(total), joined | ends, Some(best));
        }
        (total, connections)
    }

    /// The weight and the centre of the best star on three remnants.
    fn best_star(&self, graph: &Graph) -> Option<(Weight, Vertex)> {
        let [a, b, c] = [0, 1, 2].map(|remnant| self.row(remnant));
        let weight = |at: usize| a[at].0.saturating_add(b[at].0).saturating_add(c[at].0);
        (0..self.area.len())
            .zip(&self.area)
            .map(|(at, &centre)| (weight(at) - 2 * graph.cost(centre), centre))
            .min()
    }

    /// Appends the path from a remnant to a vertex of the area.
    fn trace(
        &self,
        graph: &Graph,
        regions: &Regions,
        remnant: usize,
        mut vertex: Vertex,
        edges: &mut Vec<Edge>,
    ) -> Result<(), OutOfMemory> {
        while let Some(&(_, arc)) = self.row(remnant).get(self.place[vertex] as usize) {
            edges.try_push(arc.edge())?;
            vertex = graph.tail(arc);
        }
        edges.try_extend(regions.path(graph, vertex))
    }
}
