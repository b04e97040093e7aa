//! What the [`Editor`] keeps of gains. A vertex may stand for a *cluster*: a tree of original edges,
//! which is taken whole or not at all. Its gain is then that of all its vertices, less those edges.

use super::Editor;
use super::log::Origin;
use crate::graph::{Edge, Gain, Graph, Vertex, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Map, Outcome};

/// The best tree that was one cluster: its weight, and the two sets of its edges.
pub type Lone = (Weight, [Origin; 2]);

/// The gain and the edges of each vertex. For a plain graph it is empty.
#[derive(Default)]
pub struct Clusters {
    pub of: Map<Vertex, (Gain, Origin)>,
    /// The tests may lose a tree that is one vertex, so each is noted when it is made.
    pub lone: Option<Lone>,
}

impl Clusters {
    /// For a graph whose vertices have these `origins`, or none.
    pub fn of(graph: &Graph, origins: &[Origin], budget: &mut Budget) -> Outcome<Self> {
        if !graph.has_gains() {
            return Ok(Self::default());
        }
        let origin = |vertex: Vertex| origins.get(vertex.index()).copied().unwrap_or_default();
        let of = budget.map(graph.vertices().map(|vertex| (graph.gain(vertex), origin(vertex))))?;
        Ok(Self { of, lone: None })
    }
}

impl Editor<'_> {
    pub(super) fn has_gains(&self) -> bool {
        !self.clusters.of.is_empty()
    }

    /// The gain of a vertex. That of a terminal is above all weights.
    #[inline]
    pub(super) fn worth(&self, vertex: Vertex) -> Gain {
        if self.nodes[vertex].is_terminal { Gain::MAX } else { self.clusters.of[vertex].0 }
    }

    /// Makes one cluster of an edge and its ends. If either is a terminal, the edge is in the tree.
    pub(super) fn fuse(&mut self, edge: Edge, ends: [Vertex; 2]) -> Result<(), OutOfMemory> {
        if ends.iter().any(|&end| self.nodes[end].is_terminal) {
            return self.contract(edge);
        }
        let weight = self.weights[edge] as Gain;
        let Some([kept, gone]) = self.merge_ends(edge)? else { return Ok(()) };
        let [a, b] = [kept, gone].map(|end| core::mem::take(&mut self.clusters.of[end]));
        let ends = self.log.unite(a.1, b.1)?;
        self.clusters.of[kept] = (a.0 + b.0 - weight, self.log.unite(ends, self.origins[edge])?);
        self.note_lone(kept);
        Ok(())
    }

    /// Moves the cluster of a new terminal into every tree.
    pub(super) fn settle_gain(&mut self, terminal: Vertex) -> Result<(), OutOfMemory> {
        if let Some(cluster) = self.clusters.of.get_mut(terminal.index()) {
            let (gain, origin) = core::mem::take(cluster);
            self.offset = self.offset.wrapping_sub(gain as Weight);
            self.fixed = self.log.unite(self.fixed, origin)?;
        }
        Ok(())
    }

    /// Moves the cluster of a vertex into the edge that bypasses it.
    pub(super) fn dissolve(&mut self, vertex: Vertex, edge: Edge) -> Result<(), OutOfMemory> {
        if let Some(cluster) = self.clusters.of.get_mut(vertex.index()) {
            let (gain, origin) = core::mem::take(cluster);
            self.weights[edge] = self.weights[edge].wrapping_sub(gain as Weight);
            self.origins[edge] = self.log.unite(self.origins[edge], origin)?;
        }
        Ok(())
    }

    /// In a `graph` that has become plain, makes the cluster of each vertex part of all its edges.
    pub(super) fn hand_to_edges(
        &mut self,
        graph: &Graph,
        clusters: Map<Vertex, Origin>,
        origins: &mut Map<Edge, Origin>,
    ) -> Result<(), OutOfMemory> {
        for (vertex, &cluster) in graph.vertices().zip(clusters.iter()) {
            for edge in graph.links(vertex).iter().map(|link| link.arc.edge()) {
                origins[edge] = self.log.unite(origins[edge], cluster)?;
            }
        }
        Ok(())
    }

    /// Notes a new cluster, if it is a tree on its own and the best such one.
    pub(super) fn note_lone(&mut self, vertex: Vertex) {
        let Some(&(gain, origin)) = self.clusters.of.get(vertex.index()) else { return };
        let weight = self.offset.wrapping_sub(gain as Weight);
        if self.terminal_count == usize::from(self.nodes[vertex].is_terminal)
            && self.clusters.lone.is_none_or(|(best, _)| weight < best)
        {
            self.clusters.lone = Some((weight, [self.fixed, origin]));
        }
    }
}
