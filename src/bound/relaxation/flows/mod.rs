//! The relaxation as one flow for each target, side by side in vector lanes.
//!
//! Each [sink](sinks) draws a unit of flow, and an arc's *share* is the most that any one lane sends along it.
//! The dual gives each vertex a *potential* in each lane, whose level sets are nested cuts around the sink.
//! So all cuts are there from the start, and none need be searched for. Flows and potentials
//! [step against each other](steps), and the [prices] of a dual solution are read from both.

mod prices;
mod sinks;
mod steps;

use crate::arch::{Platform, Reals};
use crate::bound::Dual;
use crate::graph::{Arc, Graph, Vertex};
use crate::support::memory::{OutOfMemory, bytes_of};
use crate::support::{Budget, Id, Map, Outcome, TryVec, collect};
use alloc::vec::Vec;
use core::iter::repeat_n;
use sinks::Sinks;
use steps::Network;

/// The steps between two dual solutions. Making one and using it costs about half as much.
const STEPS: usize = 100;

/// The unit starts at the mean distance from a sink to its sources, times about the number of edges on the way, within
/// these limits. A large one lets potentials spread quickly.
const FIRST_UNITS: [f64; 2] = [1.5, 12.0];

/// After each series of steps it shrinks by this factor, which settles the flows, down to this part of that distance.
const COOLING: f32 = 0.8;
const LAST_UNIT: f64 = 0.5;

/// The toll rises by this many units if the root is left twice, over its degree.
const TOLL_RATE: f32 = 0.1;

/// A flow and its potentials for each sink.
pub struct ByFlows {
    sinks: Sinks,
    /// A row of lanes for each vertex, and one for each edge along its forward arc.
    potentials: Vec<Reals>,
    flows: Vec<Reals>,
    /// How much of each arc the fractional tree has.
    pub share: Map<Arc, f32>,
    /// The weight that a potential of 1 stands for. A step moves a flow by the difference of two potentials.
    unit: f32,
    /// See [`prices::has_toll`].
    toll: f32,
    /// The unit of the next series, and the least.
    next_unit: f32,
    last_unit: f32,
    moves: Option<Moves>,
}

/// What has become of the graph since the rows were made.
struct Moves {
    vertices: Map<Vertex, Vertex>,
    /// The old arc with which each new one begins.
    first_arcs: Map<Arc, Arc>,
}

impl Moves {
    fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self { vertices: self.vertices.try_clone()?, first_arcs: self.first_arcs.try_clone()? })
    }
}

impl ByFlows {
    /// The vectors in a row for each vertex and edge of `graph`.
    pub fn vectors(graph: &Graph) -> usize {
        graph.size() * graph.targets().len().saturating_sub(1).div_ceil(Reals::LANES)
    }

    /// The memory that it would take for `graph`, while it iterates.
    pub fn bytes_for(graph: &Graph) -> usize {
        2 * size_of::<Reals>() * Self::vectors(graph) + 100 * graph.size()
    }

    /// Starts from no flow at all, in a simple graph whose trees can be directed from `root`.
    pub fn new(graph: &Graph, root: Vertex, budget: &mut Budget) -> Outcome<Self> {
        let (sinks, reach) = Sinks::spread(graph, root, budget)?;
        let hops = libm::sqrt(graph.vertex_count() as f64 / graph.targets().len() as f64);
        let unit = (hops.clamp(FIRST_UNITS[0], FIRST_UNITS[1]) * reach) as f32;
        let mut rows = |count| budget.collect(repeat_n(Reals::ZERO, count * sinks.width()));
        Ok(Self {
            potentials: rows(graph.vertex_count())?,
            flows: rows(graph.edge_count())?,
            share: Map::filled(2 * graph.edge_count(), 0.0)?,
            unit,
            toll: 0.0,
            next_unit: unit,
            last_unit: (LAST_UNIT * reach) as f32,
            moves: None,
            sinks,
        })
    }

    /// See [`Relaxation::moved`](super::Relaxation::moved). The rows follow when they are next needed.
    pub fn moved(
        mut self,
        vertices: &Map<Vertex, Vertex>,
        first_arcs: &Map<Arc, Arc>,
    ) -> Result<Self, OutOfMemory> {
        let earlier = self.moves.as_ref();
        let oldest = |&arc: &Arc| earlier.map_or(arc, |moves| moves.first_arcs[arc]);
        self.share = Map::collect(first_arcs.iter().map(|&arc| self.share[arc]))?;
        self.moves = Some(Moves {
            vertices: super::moved_on(earlier.map(|moves| &moves.vertices), vertices)?,
            first_arcs: Map::collect(first_arcs.iter().map(oldest))?,
        });
        Ok(self)
    }

    /// A copy.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self {
            sinks: self.sinks.try_clone()?,
            potentials: collect(self.potentials.iter().copied())?,
            flows: collect(self.flows.iter().copied())?,
            share: self.share.try_clone()?,
            moves: self.moves.as_ref().map(Moves::try_clone).transpose()?,
            ..*self
        })
    }

    /// The size of the allocations.
    pub fn bytes(&self) -> usize {
        bytes_of(&self.potentials) + bytes_of(&self.flows) + 12 * self.share.len()
    }

    /// Takes a series of steps.
    pub fn advance(&mut self, graph: &Graph, platform: Platform, budget: &mut Budget) -> Outcome {
        self.catch_up(graph, budget)?;
        let factor = self.unit / self.next_unit;
        Reals::flat_mut(&mut self.potentials).iter_mut().for_each(|potential| *potential *= factor);
        (self.unit, self.next_unit) =
            (self.next_unit, self.last_unit.max(self.next_unit * COOLING));
        let Self { sinks, potentials, flows, share, unit, toll, .. } = self;
        let lengths = prices::opening(graph, (sinks.root, 0.0), 0, false, budget)?.reduced;
        let mut network = Network::new(graph, sinks, &lengths, *unit, budget)?;
        let exits = if prices::has_toll(graph, sinks.root) { graph.links(sinks.root) } else { &[] };
        (0..STEPS).try_for_each(|_| {
            let left: f32 = exits.iter().map(|link| share[link.arc]).sum();
            *toll = (*toll + *unit * TOLL_RATE * (left - 1.0) / exits.len().max(1) as f32).max(0.0);
            exits.iter().for_each(|link| {
                network.set_length(link.arc, (lengths[link.arc] as f32 + *toll) / *unit)
            });
            network.step(potentials, flows, share, platform, budget)
        })
    }

    /// See [`Relaxation::dual`](super::Relaxation::dual).
    pub fn dual(&mut self, graph: &Graph, keep_cuts: bool, budget: &mut Budget) -> Outcome<Dual> {
        self.catch_up(graph, budget)?;
        prices::dual(graph, self, keep_cuts, budget)
    }

    /// Makes the rows anew after a reduction.
    fn catch_up(&mut self, graph: &Graph, budget: &mut Budget) -> Outcome {
        let Some(Moves { vertices, first_arcs }) = &self.moves else { return Ok(()) };
        let (sinks, old_lanes) = self.sinks.moved(graph, vertices)?;
        let mut heirs = graph.per_vertex(Vertex::NONE)?;
        for (old, &new) in vertices.iter().enumerate().filter(|(_, new)| **new != Vertex::NONE) {
            heirs[new] = Vertex::at(old);
        }
        let widths = [self.sinks.width(), sinks.width()];
        let of_vertices = heirs.iter().map(|old| (old.index(), 1.0));
        let of_edges = graph.edges().map(|edge| first_arcs[edge.forward()]);
        let of_edges = of_edges.map(|old| (old.edge().index(), steps::direction(old)));
        let potentials = gather(&self.potentials, widths, &old_lanes, of_vertices, budget)?;
        self.flows = gather(&self.flows, widths, &old_lanes, of_edges, budget)?;
        (self.sinks, self.potentials, self.moves) = (sinks, potentials, None);
        Ok(())
    }
}

/// Some of the `old` rows, each times a factor, with only some of their `lanes`.
fn gather(
    old: &[Reals],
    [old_width, width]: [usize; 2],
    lanes: &[usize],
    rows: impl Iterator<Item = (usize, f32)>,
    budget: &mut Budget,
) -> Outcome<Vec<Reals>> {
    let mut new = Vec::new();
    new.try_reserve_exact(width * rows.size_hint().0).map_err(OutOfMemory::from)?;
    for (row, factor) in rows {
        new.try_extend(repeat_n(Reals::ZERO, width))?;
        let Some(old) = old.chunks_exact(old_width).nth(row) else { continue };
        let (old, first) = (Reals::flat(old), new.len() - width);
        for (value, &lane) in Reals::flat_mut(&mut new[first..]).iter_mut().zip(lanes) {
            *value = factor * old[lane];
        }
        budget.spend(5 + lanes.len())?;
    }
    Ok(new)
}
