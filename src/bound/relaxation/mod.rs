//! The directed cut relaxation, solved further than dual ascent gets.
//!
//! It has two forms with the same bound. The one [by cuts](cuts) takes any graph, and suits many terminals
//! that each need only short cuts. The one [by flows](flows) has a lane for each terminal, needs no search
//! for cuts, and does not mind ties. Both iterate in floating point, which proves nothing: each turns
//! what it has into a feasible [`Dual`] in integers.

mod cuts;
mod flows;

use super::Dual;
use crate::arch::Platform;
use crate::graph::{Arc, Graph, Vertex};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Map, Outcome};

pub use cuts::{ByCuts, export};
pub use flows::ByFlows;

/// Prices for the dual of the relaxation, and a fractional tree.
#[expect(clippy::large_enum_variant, reason = "a box would abort if memory ran out")]
pub enum Relaxation {
    Cuts(ByCuts),
    Flows(ByFlows),
}

impl Relaxation {
    /// How much of each arc the fractional tree has.
    pub fn share(&self) -> &Map<Arc, f32> {
        match self {
            Self::Cuts(cuts) => &cuts.share,
            Self::Flows(flows) => &flows.share,
        }
    }

    /// Iterates for as long as is worth one dual solution.
    pub fn advance(&mut self, graph: &Graph, platform: Platform, budget: &mut Budget) -> Outcome {
        match self {
            Self::Cuts(cuts) => cuts.advance(graph, budget),
            Self::Flows(flows) => flows.advance(graph, platform, budget),
        }
    }

    /// A feasible dual solution near the current prices. With `keep_cuts`, it consists of cuts alone.
    pub fn dual(&mut self, graph: &Graph, keep_cuts: bool, budget: &mut Budget) -> Outcome<Dual> {
        match self {
            Self::Cuts(cuts) => cuts.dual(graph, keep_cuts, budget),
            Self::Flows(flows) => flows.dual(graph, keep_cuts, budget),
        }
    }

    /// Carries the state over to a reduced `graph`. It has the old `vertices` in new places, and its
    /// arcs stand for paths that begin with these `first_arcs`.
    pub fn moved(
        self,
        graph: &Graph,
        vertices: &Map<Vertex, Vertex>,
        first_arcs: &Map<Arc, Arc>,
    ) -> Result<Self, OutOfMemory> {
        match self {
            Self::Cuts(cuts) => cuts.moved(graph, vertices, first_arcs).map(Self::Cuts),
            Self::Flows(flows) => flows.moved(vertices, first_arcs).map(Self::Flows),
        }
    }

    /// A copy for a node of branch and bound.
    pub fn for_node(&self) -> Result<Self, OutOfMemory> {
        match self {
            Self::Cuts(cuts) => cuts.outline().map(Self::Cuts),
            Self::Flows(flows) => flows.try_clone().map(Self::Flows),
        }
    }

    /// What it holds while it iterates on `graph`, beside any cuts.
    pub fn bytes_at_work(&self, graph: &Graph) -> usize {
        match self {
            Self::Cuts(_) => ByCuts::ARC_BYTES * 2 * graph.edge_count(),
            Self::Flows(_) => ByFlows::bytes_for(graph),
        }
    }

    /// What it holds in between.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Cuts(cuts) => cuts.bytes(),
            Self::Flows(flows) => flows.bytes(),
        }
    }
}

/// Where the vertices of an earlier graph are, if they had `moved` before and now go to `vertices`.
fn moved_on(
    moved: Option<&Map<Vertex, Vertex>>,
    vertices: &Map<Vertex, Vertex>,
) -> Result<Map<Vertex, Vertex>, OutOfMemory> {
    let onward = |vertex: &Vertex| vertices.get(vertex.0 as usize).copied().unwrap_or(Vertex::NONE);
    moved.map_or_else(|| vertices.try_clone(), |moved| Map::collect(moved.iter().map(onward)))
}
