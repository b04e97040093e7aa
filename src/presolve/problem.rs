//! A reduced graph, and what it takes to read its trees as trees of the original.

use super::clusters::Lone;
use super::log::{Log, Origin};
use crate::graph::{Arborescence, Arc, Edge, Graph, Tree, Vertex, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Lists, Map, Outcome, TryVec, collect};
use alloc::vec::Vec;

/// A simple graph whose links are in order of weight. If it has a terminal, a tree can reach all its
/// vertices. If it is symmetric, its weights are positive.
#[derive(Default)]
pub struct Problem {
    /// What is left to solve.
    pub graph: Graph,
    /// The weight of the edges that are already decided to be in the tree, and of the prizes lost. It is
    /// [`INFINITE`](crate::graph::INFINITE) if the terminals have come apart.
    pub offset: Weight,
    /// A good elimination order, carried over from an earlier graph.
    pub rank: Option<Map<Vertex, u32>>,
    /// For each vertex: the edits since the last that changed it or an edge of it.
    pub(super) ages: Map<Vertex, u32>,
    pub(super) fixed: Origin,
    /// What each edge stands for, or in a directed graph each arc. Without any, each stands for itself.
    pub(super) origins: Vec<Origin>,
    /// With gains: the edges that each vertex stands for, and the best new tree that was one vertex.
    pub(super) clusters: Map<Vertex, Origin>,
    pub(super) lone: Option<Lone>,
}

impl Problem {
    /// A copy of a graph that is as a problem's must be, as its own original.
    pub fn of(graph: &Graph, rank: Option<&Map<Vertex, u32>>) -> Result<Self, OutOfMemory> {
        Ok(Self {
            graph: graph.try_clone()?,
            rank: rank.map(Map::try_clone).transpose()?,

            ..Self::default()
        })
    }

    /// A copy to map trees back by.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self {
            graph: self.graph.try_clone()?,
            origins: collect(self.origins.iter().copied())?,
            clusters: self.clusters.try_clone()?,
            rank: None,
            ages: Map::default(),
            ..*self
        })
    }

    /// The vertices that have changed in so many of the last `edits`, or are next to one that has. Without a
    /// number, that is all.
    pub fn changed_within(
        &self,
        edits: Option<u32>,
        budget: &mut Budget,
    ) -> Outcome<Map<Vertex, bool>> {
        let mut is_near = self.graph.per_vertex(edits.is_none())?;
        for (vertex, &age) in self.graph.vertices().zip(self.ages.iter()) {
            if edits.is_some_and(|edits| age < edits) {
                is_near[vertex] = true;
                self.graph.links(vertex).iter().for_each(|link| is_near[link.to] = true);
                budget.spend(2 + self.graph.degree(vertex))?;
            }
        }
        Ok(is_near)
    }

    /// The original edges that an arc stands for.
    #[inline]
    pub(super) fn origin(&self, arc: Arc) -> Origin {
        let at = if self.graph.root().is_some() { arc.index() } else { arc.edge().index() };
        self.origins.get(at).copied().unwrap_or(Origin::Edge(arc.edge()))
    }

    /// The original edges of a tree that has `edges` here. They may need trimming.
    pub fn original_edges(
        &self,
        edges: &[Edge],
        log: &Log,
        budget: &mut Budget,
    ) -> Outcome<Vec<Edge>> {
        let mut origins = collect([self.fixed])?;
        if let Some(root) = self.graph.root() {
            let directed = &mut Arborescence::default();
            let arcs = directed.span(&self.graph, root, edges, budget)?;
            origins.try_extend(arcs.iter().map(|&arc| self.origin(arc)))?;
        } else {
            origins.try_extend(edges.iter().map(|edge| self.origin(edge.forward())))?;
        }
        if !self.clusters.is_empty() {
            let ends = edges.iter().flat_map(|&edge| self.graph.ends(edge));
            let vertices = ends.chain(edges.is_empty().then(|| self.graph.lone()));
            origins.try_extend(vertices.filter_map(|at| self.clusters.get(at.index()).copied()))?;
        }
        budget.after_pass(origins.len())?;
        let originals = log.expand(origins)?;
        budget.count(15 * originals.len());
        budget.after_pass(originals.len()).map(|()| originals)
    }

    /// The original edges that every tree has; then those that each vertex stands for, and each of `arcs`.
    pub fn parts(&self, arcs: &[Arc], log: &Log) -> Result<Lists<Edge>, OutOfMemory> {
        let cluster =
            |vertex: Vertex| self.clusters.get(vertex.index()).copied().unwrap_or_default();
        let (vertices, arcs) =
            (self.graph.vertices().map(cluster), arcs.iter().map(|&arc| self.origin(arc)));
        log.expand_each([self.fixed].into_iter().chain(vertices).chain(arcs))
    }

    /// The best tree that the last edit has made into one vertex, if it weighs less than `below`.
    /// Its edges are original ones.
    pub fn lone_tree(
        &self,
        below: Weight,
        log: &Log,
        budget: &mut Budget,
    ) -> Outcome<Option<Tree>> {
        let Some((weight, origins)) = self.lone.filter(|lone| lone.0 < below) else {
            return Ok(None);
        };
        let edges = log.expand(collect(origins)?)?;
        budget.count(15 * edges.len());
        Ok(Some(Tree { edges, weight }))
    }
}

/// Where the vertices and edges of one graph are in the next, or `NONE`. Edges keep their direction.
#[derive(Default)]
pub struct Moves {
    /// The new vertex that each old one is part of.
    pub vertices: Map<Vertex, Vertex>,
    /// The new edge that each old one is part of.
    pub edges: Map<Edge, Edge>,
    /// If the editor was asked to [carry](super::Editor::carry) values.
    pub carried: Option<Carried>,
}

/// The value of each new arc, and the old arc with which it begins.
pub type Carried = (Map<Arc, Weight>, Map<Arc, Arc>);
