//! The best tree within a forest whose vertices have gains, or whose arcs have directions (Johnson, Minkoff and Phillips, "The prize
//! collecting Steiner tree problem: theory and practice").
//!
//! Leaves are peeled off one by one. Each hands what it is worth, less its edge, to its neighbour if
//! that is positive, or if it leads to a terminal.

use super::{Edge, Gain, Graph, Tree, Vertex, Weight};
use crate::support::{Budget, Map, Outcome, TryVec};
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A vertex with all that was handed to it.
#[derive(Clone, Copy, Default)]
struct Branch {
    worth: Gain,
    has_terminal: bool,
    is_kept: bool,
}

/// The memory that it reuses.
#[derive(Default)]
pub struct StrongPruning {
    branches: Map<Vertex, Branch>,
    /// The edges by which a leaf was handed over, each with that leaf and its neighbour.
    handed: Vec<(Edge, [Vertex; 2])>,
    /// The edges in order, each after its weight and the gain of its poorer end.
    ranked: Vec<(Weight, Reverse<Gain>, Edge)>,
}

impl StrongPruning {
    /// Sorts edges by weight. Among equal ones, those of a poor vertex come last, so that it may end up as
    /// a leaf of their spanning tree.
    pub fn sort(&mut self, graph: &Graph, edges: &mut [Edge], budget: &mut Budget) -> Outcome {
        self.ranked.clear();
        budget.after_pass(edges.len())?;
        for (at, &edge) in edges.iter().enumerate() {
            budget.during_pass(at)?;
            let [u, v] = graph.ends(edge).map(|end| graph.gain(end));
            self.ranked.try_push((graph.weight(edge), Reverse(u.min(v)), edge))?;
        }
        budget.sort_by_key(&mut self.ranked, |&rank| rank)?;
        edges.iter_mut().zip(&self.ranked).for_each(|(edge, rank)| *edge = rank.2);
        Ok(())
    }

    /// Cuts `forest` down. `incident` has the degree of its vertices, and the XOR of their edges.
    pub fn prune(
        &mut self,
        graph: &Graph,
        forest: &mut Tree,
        incident: &mut Map<Vertex, (u32, u32)>,
        budget: &mut Budget,
    ) -> Outcome {
        let Self { branches, handed, .. } = self;
        if branches.len() != graph.vertex_count() {
            branches.refill(graph.vertex_count(), Branch::default())?;
        }
        budget.after_pass(forest.edges.len())?;
        let ends = forest.edges.iter().flat_map(|&edge| graph.ends(edge));
        let (root, mut top) = ((!graph.terminals().is_empty()).then(|| graph.lone()), graph.lone());
        for (at, vertex) in ends.clone().chain([top]).enumerate() {
            budget.during_pass(at)?;
            let (worth, has_terminal) = (graph.gain(vertex), graph.is_terminal(vertex));
            branches[vertex] = Branch { worth, has_terminal, is_kept: false };
        }
        handed.clear();
        budget.after_pass(forest.edges.len())?;
        for (at, mut leaf) in ends.enumerate() {
            budget.during_pass(at)?;
            while incident[leaf].0 == 1 && Some(leaf) != root {
                let edge = Edge(incident[leaf].1);
                let [u, v] = graph.ends(edge);
                let (next, Branch { worth, has_terminal, .. }) =
                    (if u == leaf { v } else { u }, branches[leaf]);
                (incident[leaf], incident[next]) =
                    ((0, 0), (incident[next].0 - 1, incident[next].1 ^ edge.0));
                let net = worth - graph.arc_weight(edge.arcs()[usize::from(u == leaf)]) as Gain;
                if net > 0 || has_terminal {
                    branches[next].worth += net;
                    branches[next].has_terminal |= has_terminal;
                    handed.try_push((edge, [leaf, next]))?;
                }
                if root.is_none() && branches[next].worth > branches[top].worth {
                    top = next;
                }
                leaf = next;
            }
        }
        budget.after_pass(forest.edges.len())?;
        forest.edges.clear();
        branches[top].is_kept = true;
        for &(edge, [leaf, next]) in handed.iter().rev() {
            if branches[next].is_kept {
                branches[leaf].is_kept = true;
                forest.edges.push(edge);
            }
        }
        forest.weight = graph.base_weight().wrapping_sub(branches[top].worth as Weight);
        Ok(())
    }
}
