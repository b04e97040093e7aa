//! Trees in a [`Graph`], and how any connected set of edges becomes one.

use super::strong_pruning::StrongPruning;
use super::{Arborescence, Edge, Graph, Traits, Vertex, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Map, Outcome, TryVec, UnionFind};
use alloc::vec::Vec;

/// A set of edges that connects the terminals.
#[derive(Debug, Default)]
pub struct Tree {
    /// The edges.
    pub edges: Vec<Edge>,
    /// The sum of their weights, with what the [gains](super::gains) add.
    pub weight: Weight,
}

/// Cuts a set of edges down to a forest whose leaves are terminals, or with gains to its best
/// tree. After its first use on a graph, it takes time only for those edges.
#[derive(Default)]
pub struct Trimmer {
    sets: UnionFind<Vertex>,
    /// The degree of each vertex, and the XOR of its edges: at a leaf, its one edge.
    incident: Map<Vertex, (u32, u32)>,
    pruning: StrongPruning,
    arborescence: Arborescence,
}

impl Trimmer {
    /// Keeps a minimum spanning forest of the tree's edges, without branches that reach no
    /// terminal, and updates the weight. Edges may be listed twice.
    pub fn trim(&mut self, graph: &Graph, tree: &mut Tree, budget: &mut Budget) -> Outcome {
        if graph.root().is_some() {
            self.drop_cycles(graph, tree, budget)?;
            return self.prune(graph, tree, budget);
        } else if self.is_forest(graph, tree, budget)? {
            return self.prune(graph, tree, budget);
        } else if !graph.is(Traits::PLAIN) {
            self.pruning.sort(graph, &mut tree.edges, budget)?;
        } else {
            budget.sort_by_key(&mut tree.edges, |&edge| (graph.weight(edge), edge))?;
        }
        self.drop_cycles(graph, tree, budget)?;
        self.prune(graph, tree, budget)
    }

    /// Like [`Self::trim`], but on a cycle it is the edge listed last that goes. In a directed graph,
    /// that holds only among equally cheap choices.
    pub fn trim_in_order(&mut self, graph: &Graph, tree: &mut Tree) -> Result<(), OutOfMemory> {
        let budget = &mut Budget::unlimited();
        let outcome = self.drop_cycles(graph, tree, budget);
        outcome.and_then(|()| self.prune(graph, tree, budget)).or(Err(OutOfMemory))
    }

    /// Whether the edges are a forest.
    fn is_forest(&mut self, graph: &Graph, tree: &Tree, budget: &mut Budget) -> Outcome<bool> {
        self.isolate(graph, tree, budget)?;
        for (at, &edge) in tree.edges.iter().enumerate() {
            budget.during_pass(at)?;
            if !self.sets.union_of(graph.ends(edge)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Drops each edge that closes a cycle with those before it. In a directed graph, it keeps the cheapest
    /// tree on what the root can reach.
    fn drop_cycles(&mut self, graph: &Graph, tree: &mut Tree, budget: &mut Budget) -> Outcome {
        if let Some(root) = graph.root() {
            let arcs = self.arborescence.span(graph, root, &tree.edges, budget)?;
            tree.edges.clear();
            tree.edges.extend(arcs.iter().map(|arc| arc.edge()));
            return self.isolate(graph, tree, budget);
        }
        self.isolate(graph, tree, budget)?;
        let (edges, mut kept) = (&mut tree.edges, 0);
        for at in 0..edges.len() {
            budget.during_pass(at)?;
            edges[kept] = edges[at];
            kept += usize::from(self.sets.union_of(graph.ends(edges[at])));
        }
        edges.truncate(kept);
        Ok(())
    }

    /// Makes each vertex of the tree a set of its own, with no edge.
    fn isolate(&mut self, graph: &Graph, tree: &Tree, budget: &mut Budget) -> Outcome {
        let Self { sets, incident, .. } = self;
        if incident.len() != graph.vertex_count() {
            incident.refill(graph.vertex_count(), (0, 0))?;
        }
        sets.reset_some(graph.vertex_count(), core::iter::empty())?;
        for (at, &edge) in tree.edges.iter().enumerate() {
            budget.during_pass(at)?;
            for end in graph.ends(edge) {
                sets.isolate(end);
                incident[end] = (0, 0);
            }
        }
        Ok(())
    }

    /// Drops the useless branches of a forest, and weighs the rest.
    fn prune(&mut self, graph: &Graph, tree: &mut Tree, budget: &mut Budget) -> Outcome {
        let Self { incident, pruning, .. } = self;
        budget.after_pass(tree.edges.len())?;
        for &edge in &tree.edges {
            for end in graph.ends(edge) {
                incident[end] = (incident[end].0 + 1, incident[end].1 ^ edge.0);
            }
        }
        if !graph.is(Traits::CLASSIC) {
            return pruning.prune(graph, tree, incident, budget);
        }
        for mut leaf in tree.edges.iter().flat_map(|&edge| graph.ends(edge)) {
            while incident[leaf].0 == 1 && !graph.is_terminal(leaf) {
                let edge = Edge(incident[leaf].1);
                let [u, v] = graph.ends(edge);
                for end in [u, v] {
                    incident[end] = (incident[end].0 - 1, incident[end].1 ^ edge.0);
                }
                leaf = if u == leaf { v } else { u };
            }
        }
        tree.edges.retain(|&edge| graph.ends(edge).iter().all(|&end| incident[end].0 > 0));
        tree.weight = tree.edges.iter().map(|&edge| graph.weight(edge)).sum();
        Ok(())
    }
}

impl Tree {
    /// The same after [`Trimmer::trim`].
    #[cfg(test)]
    pub fn trimmed(mut self, graph: &Graph) -> Outcome<Self> {
        Trimmer::default().trim(graph, &mut self, &mut Budget::unlimited()).map(|()| self)
    }

    /// Becomes a copy of `other`, in the existing allocation.
    pub fn assign(&mut self, other: &Self) -> Result<(), OutOfMemory> {
        self.edges.try_assign(&other.edges)?;
        self.weight = other.weight;
        Ok(())
    }
}
