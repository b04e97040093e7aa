//! Trees on their way into the model, from the caller or an earlier solve, and on their way out.

use super::Model;
use crate::error::Error;
use crate::graph::{Cost, CostSplit, Edge, Gain, INFINITE, Instance, Tree, Vertex, Weight, check};
use crate::solver::fixings::{Fixing, Item};
use crate::support::memory::OutOfMemory;
use crate::support::{Id, TryVec, collect};
use alloc::vec::Vec;

/// A tree as the caller sees it. Both lists are in increasing order.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub edges: Vec<u32>,
    pub vertices: Vec<u32>,
}

/// Up to this many words of marks for each vertex of a tree, reading them is faster than sorting.
const WORDS_PER_VERTEX: usize = 8;

impl Model {
    /// Some tree, for a solve that was stopped before it found one.
    pub fn any_tree(&mut self, tree: &mut Tree) -> Result<(), OutOfMemory> {
        let graph = &self.graph;
        let (mut is_reached, mut next) = (graph.per_vertex(false)?, 0);
        let mut reached = collect(graph.terminals().first().copied())?;
        reached.iter().for_each(|&root| is_reached[root] = true);
        tree.edges.clear();
        while let Some(&vertex) = reached.get(next) {
            for link in graph.links(vertex).iter().filter(|link| link.weight != INFINITE) {
                if !core::mem::replace(&mut is_reached[link.to], true) {
                    reached.try_push(link.to)?;
                    tree.edges.try_push(link.arc.edge())?;
                }
            }
            next += 1;
        }
        self.trimmer.trim_in_order(graph, tree)
    }

    /// Puts the lightest parallel edge in the place of each of a tree's, as a minimum tree would have it.
    /// An answer that names edges by their ends then has the cost that it claims.
    pub fn prefer_lighter_twins(&self, instance: &Instance, tree: &mut Tree) {
        let graph = &self.graph;
        let ends_of = |edge: Edge| {
            let (u, v) = instance.edges()[edge.index()];
            (u.min(v), u.max(v))
        };
        for edge in &mut tree.edges {
            let [u, v] = graph.ends(*edge);
            let links = graph.links(if graph.degree(u) < graph.degree(v) { u } else { v });
            for link in links {
                if link.weight < graph.weight(*edge) && ends_of(link.arc.edge()) == ends_of(*edge) {
                    tree.weight -= graph.weight(*edge) - link.weight;
                    *edge = link.arc.edge();
                }
            }
        }
    }

    /// Drops the cycles, and the branches that reach no terminal, from edges that connect them.
    pub fn trim(&mut self, tree: &mut Tree) -> Result<(), OutOfMemory> {
        self.trimmer.trim_in_order(&self.graph, tree)
    }

    /// Whether those `edges` that may be used, with the forced ones, connect the terminals.
    pub(super) fn connects(
        &mut self,
        edges: impl Iterator<Item = Edge> + Clone,
    ) -> Result<bool, OutOfMemory> {
        let Self { graph, forced, sets, .. } = self;
        let edges =
            edges.filter(|&edge| graph.weight(edge) != INFINITE).chain(forced.iter().copied());
        let (ends, terminals) =
            (edges.clone().flat_map(|edge| graph.ends(edge)), graph.terminals());
        // A tree of another net mostly fails this at once.
        if terminals.len() > 1
            && ends.clone().filter(|&end| graph.is_terminal(end)).nth(terminals.len() - 1).is_none()
        {
            return Ok(false);
        }
        sets.reset_some(graph.vertex_count(), ends.chain(terminals.iter().copied()))?;
        edges.for_each(|edge| _ = sets.union_of(graph.ends(edge)));
        Ok(terminals.windows(2).all(|pair| sets.find(pair[0]) == sets.find(pair[1])))
    }

    /// If [`Self::connects`] holds, makes `tree` of those edges, and says so.
    pub fn tree_of(
        &mut self,
        edges: impl Iterator<Item = Edge> + Clone,
        tree: &mut Tree,
    ) -> Result<bool, OutOfMemory> {
        let connects = self.connects(edges.clone())?;
        if connects {
            self.forest_of(edges, tree)?;
        }
        Ok(connects)
    }

    /// Makes a trimmed `forest` of the forced edges, and of those `edges` that may be used.
    pub fn forest_of(
        &mut self,
        edges: impl Iterator<Item = Edge>,
        forest: &mut Tree,
    ) -> Result<(), OutOfMemory> {
        forest.edges.try_assign(&self.forced)?;
        forest.edges.try_extend(edges.filter(|&edge| self.graph.weight(edge) != INFINITE))?;
        self.trim(forest)
    }

    /// Swaps the forced edges into `tree`, lists it, and checks it against the instance.
    pub fn export(
        &mut self,
        instance: &Instance,
        tree: &mut Tree,
        Listing { edges, vertices }: &mut Listing,
    ) -> Result<(Cost, CostSplit), Error> {
        let Self { graph, fixings, forced, trimmer, sets, roots, marks, .. } = self;
        let claimed = tree.weight;
        if !forced.is_empty() {
            tree.edges.try_extend(forced.iter().copied())?;
            tree.edges.sort_unstable_by_key(|&edge| {
                (fixings.of(Item::Edge(edge)) != Fixing::In, graph.weight(edge), edge)
            });
            trimmer.trim_in_order(graph, tree)?;
        }
        edges.clear();
        edges.try_extend(tree.edges.iter().map(|edge| edge.0))?;
        edges.sort_unstable();
        check::result(instance, roots, graph.terminals(), edges, sets)?;
        let lone = Some(graph.lone())
            .filter(|&lone| edges.is_empty() && roots.is_empty() && lone != Vertex::NONE);
        let is_out = |&vertex: &Vertex| fixings.of(Item::Vertex(vertex)) == Fixing::Out;
        let alone = roots.iter().filter(|root| !is_out(root)).chain(&lone);
        let ends =
            tree.edges.iter().flat_map(|edge| <[u32; 2]>::from(instance.edges()[edge.index()]));
        vertices.clear();
        vertices.try_extend(ends.chain(alone.map(|vertex| vertex.0)))?;
        sort_distinct(vertices, instance.vertex_count(), marks)?;

        let is_allowed = |&edge: &u32| fixings.allows(Edge(edge), instance.edges()[edge as usize]);
        if !edges.iter().all(is_allowed)
            || lone.as_ref().is_some_and(is_out)
            || forced.iter().any(|edge| edges.binary_search(&edge.0).is_err())
        {
            return Err(Error::Internal("the tree breaks a fixing"));
        }
        let gained: Gain = vertices.iter().map(|&vertex| graph.gain(Vertex(vertex))).sum();
        let paid: Weight = tree.edges.iter().map(|&edge| graph.weight(edge)).sum();
        if (paid + graph.prizes()).wrapping_sub(gained as Weight) != tree.weight
            || tree.weight > claimed
        {
            return Err(Error::Internal("the tree does not have the cost that was computed"));
        }
        Ok(instance.cost_of(edges, vertices))
    }
}

/// Sorts some numbers below `count`, and drops the repeated ones.
fn sort_distinct(
    numbers: &mut Vec<u32>,
    count: usize,
    marks: &mut Vec<u64>,
) -> Result<(), OutOfMemory> {
    if count / 64 > WORDS_PER_VERTEX * numbers.len() {
        numbers.sort_unstable();
        numbers.dedup();
        return Ok(());
    }
    if marks.is_empty() {
        marks.try_refill(count.div_ceil(64), 0)?;
    }
    numbers.drain(..).for_each(|number| marks[number as usize / 64] |= 1 << (number % 64));
    for (first, word) in (0..).step_by(64).zip(marks) {
        while *word != 0 {
            numbers.push(first + word.trailing_zeros());
            *word &= *word - 1;
        }
    }
    Ok(())
}
