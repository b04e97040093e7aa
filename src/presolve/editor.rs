//! A graph that can be changed: edges deleted, contracted and added.
//!
//! Contraction joins two lists of links and leaves the rest to a union-find. Dead links, loops and
//! parallel edges go when a list is next swept.

use super::arcs::{Path, keep_lighter};
use super::clusters::Clusters;
use super::incidence::Incidence;
use super::log::{Log, Origin};
use super::problem::Problem;
use crate::graph::cost::MAX_TOTAL;
use crate::graph::{Arc, Edge, Graph, INFINITE, Link, Vertex, Weight};
use crate::support::index::ids;
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Map, Outcome, TryVec, UnionFind};
use alloc::vec::Vec;

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// How many changes its list has seen since its last sweep.
    changes: u32,
    /// The edits since the last that touched it.
    pub age: u32,
    pub is_terminal: bool,
    pub is_queued: bool,
    /// Whether its list may have loops or parallel edges.
    pub is_tangled: bool,
    /// It was a mere point on a path, and does not live on in the vertex it was merged into.
    pub is_bypassed: bool,
    /// During a sweep: whether it has lost a parallel edge.
    lost_twin: bool,
    pub rank: u32,
    /// During a sweep: the place of the link to this vertex.
    place: u32,
}

/// Collects changes to a graph. Vertices and edges keep their numbers until [`Self::finish`].
pub struct Editor<'a> {
    pub(super) log: &'a mut Log,
    pub(super) nodes: Map<Vertex, Node>,
    pub(super) incidence: Incidence,
    pub(super) merged: UnionFind<Vertex>,
    /// The ends of each edge, its weight or [`INFINITE`] once it is gone, and what it stands for.
    ends: Map<Edge, [Vertex; 2]>,
    pub(super) weights: Map<Edge, Weight>,
    pub(super) origins: Map<Edge, Origin>,
    /// In a directed graph, the arcs have the origins, and weights of their own.
    pub(super) root: Option<Vertex>,
    pub(super) paths: Map<Arc, Path>,
    pub(super) carried: Option<Map<Arc, (Weight, Arc)>>,
    /// The vertices that the degree tests should look at.
    pub(super) queue: Vec<Vertex>,
    pub(super) terminal_count: usize,
    pub(super) fixed: Origin,
    /// What every tree weighs on top of its edges, less the gains of its vertices.
    pub(super) offset: Weight,
    pub(super) clusters: Clusters,
    /// How much the sum of all weights may still grow.
    pub(super) headroom: Weight,
    pub(super) has_rank: bool,
    is_changed: bool,
}

impl<'a> Editor<'a> {
    /// Starts from an original graph. If that is symmetric, it contracts the zero-weight edges.
    pub fn of_original(
        graph: &Graph,
        rank: Option<&Map<Vertex, u32>>,
        log: &'a mut Log,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        Self::of_part(graph, (&[], 0), rank, log, budget)
    }

    /// Starts from a part of the original, whose edges are these `originals` unless there are none. Its trees
    /// weigh `lost` more there.
    pub fn of_part(
        graph: &Graph,
        (originals, lost): (&[Edge], Weight),
        rank: Option<&Map<Vertex, u32>>,
        log: &'a mut Log,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let clusters = Clusters::of(graph, &[], budget)?;
        let origin_of = |arc: Arc| {
            Origin::Edge(originals.get(arc.edge().index()).copied().unwrap_or(arc.edge()))
        };
        let mut editor = Self::with(graph, (origin_of, clusters), rank, log, budget)?;
        (editor.offset, editor.headroom) =
            (editor.offset + lost, editor.headroom.saturating_sub(lost));
        editor.queue.try_extend(graph.vertices())?;
        editor.nodes.iter_mut().for_each(|node| (node.is_queued, node.is_tangled) = (true, true));
        editor.is_changed = true;
        // An edge that costs nothing is only worth taking if it is in reach, so it makes no terminal.
        for edge in graph.edges().filter(|&edge| graph.weight(edge) == 0 && graph.root().is_none())
        {
            editor.absorb(edge)?;
        }
        Ok(editor)
    }

    /// Starts from a reduced problem.
    pub fn new(problem: &Problem, log: &'a mut Log, budget: &mut Budget) -> Outcome<Self> {
        let clusters = Clusters::of(&problem.graph, &problem.clusters, budget)?;
        let origins = (|arc| problem.origin(arc), clusters);
        let mut editor = Self::with(&problem.graph, origins, problem.rank.as_ref(), log, budget)?;
        editor.nodes.iter_mut().zip(problem.ages.iter()).for_each(|(node, age)| node.age = age + 1);
        let headroom = editor.headroom.saturating_sub(problem.offset);
        Ok(Self {
            fixed: problem.fixed,
            offset: editor.offset + problem.offset,
            headroom,
            ..editor
        })
    }

    fn with(
        graph: &Graph,
        (origin_of, clusters): (impl Fn(Arc) -> Origin, Clusters),
        rank: Option<&Map<Vertex, u32>>,
        log: &'a mut Log,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let node = |vertex| Node {
            is_terminal: graph.is_terminal(vertex),
            rank: rank.map_or(0, |rank| rank[vertex]),
            ..Node::default()
        };
        let (mut origins, mut paths) = (Map::default(), Map::default());
        let mut weights = budget.map(graph.edges().map(|edge| graph.weight(edge)))?;
        if graph.root().is_some() {
            let path = |arc| Path { weight: graph.arc_weight(arc), origin: origin_of(arc) };
            paths = budget.map(ids(2 * graph.edge_count()).map(path))?;
            for edge in graph.edges() {
                let [there, back] = edge.arcs();
                weights[edge] = paths[there].weight.min(paths[back].weight);
            }
        } else {
            origins = budget.map(graph.edges().map(|edge| origin_of(edge.forward())))?;
        }
        Ok(Self {
            log,
            nodes: budget.map(graph.vertices().map(node))?,
            incidence: Incidence::new(graph, budget)?,
            merged: UnionFind::new(graph.vertex_count())?,
            ends: budget.map(graph.edges().map(|edge| graph.ends(edge)))?,
            weights,
            origins,
            root: graph.root(),
            paths,
            carried: None,
            queue: Vec::new(),
            terminal_count: graph.terminals().len(),
            fixed: Origin::Empty,
            offset: graph.base_weight(),
            clusters,
            headroom: MAX_TOTAL - graph.total_weight(),
            has_rank: rank.is_some(),
            is_changed: false,
        })
    }

    /// Takes a value for each arc along. An arc that stands for a path gets the sum of its values, and
    /// knows its first arc.
    pub fn carry(&mut self, values: &Map<Arc, Weight>, budget: &mut Budget) -> Outcome {
        self.carried = Some(budget.map(values.iter().copied().zip(ids(values.len())))?);
        Ok(())
    }

    /// What is carried for the path that comes in by one link of a vertex, and leaves by another.
    fn carried_through(&self, a: Link, b: Link) -> (Weight, Arc) {
        self.carried.as_ref().map_or((0, Arc::NONE), |carried| {
            let (value, first) = carried[a.arc.reversed()];
            (value.saturating_add(carried[b.arc].0), first)
        })
    }

    /// Queues a vertex whose list changed. A long list waits for enough changes to pay for a sweep.
    #[inline]
    pub(super) fn touch(&mut self, vertex: Vertex) -> Result<(), OutOfMemory> {
        let node = &mut self.nodes[vertex];
        (node.changes, node.age, self.is_changed) = (node.changes.saturating_add(1), 0, true);
        if !node.is_queued && 32 * u64::from(node.changes) >= u64::from(self.incidence.len(vertex))
        {
            node.is_queued = true;
            self.queue.try_push(vertex)?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn ends(&mut self, edge: Edge) -> [Vertex; 2] {
        self.ends[edge].map(|end| self.merged.find(end))
    }

    /// Whether anything was changed.
    pub fn is_changed(&self) -> bool {
        self.is_changed
    }

    /// Whether `edge` is gone.
    #[inline]
    pub fn is_deleted(&self, edge: Edge) -> bool {
        self.weights[edge] == INFINITE
    }

    /// Deletes an edge.
    #[inline]
    pub fn delete(&mut self, edge: Edge) -> Result<(), OutOfMemory> {
        if core::mem::replace(&mut self.weights[edge], INFINITE) == INFINITE {
            return Ok(());
        }
        self.ends(edge).into_iter().try_for_each(|end| self.touch(end))
    }

    /// Makes a vertex a terminal.
    pub fn require(&mut self, vertex: Vertex) -> Result<(), OutOfMemory> {
        let vertex = self.merged.find(vertex);
        if core::mem::replace(&mut self.nodes[vertex].is_terminal, true) {
            return Ok(());
        }
        self.terminal_count += 1;
        self.settle_cluster(vertex)?;
        self.touch(vertex)
    }

    /// Puts an edge of a symmetric graph in the tree: its ends become one terminal.
    pub fn contract(&mut self, edge: Edge) -> Result<(), OutOfMemory> {
        let weight = self.weights[edge];
        if !self.clusters.of.is_empty() {
            self.ends(edge).into_iter().try_for_each(|end| self.require(end))?;
        }
        if let Some(vertex) = self.absorb(edge)? {
            self.offset += weight;
            self.require(vertex)?;
            self.note_lone(vertex);
        }
        Ok(())
    }

    /// Merges the ends of an edge, and adds it to every tree's edges. Trimming drops it if unused.
    fn absorb(&mut self, edge: Edge) -> Result<Option<Vertex>, OutOfMemory> {
        let Some([kept, _]) = self.merge_ends(edge)? else { return Ok(None) };
        self.fixed = self.log.unite(self.fixed, self.origins[edge])?;
        Ok(Some(kept))
    }

    /// Removes an edge and merges its ends, unless it is a loop. The first of them lives on.
    pub(super) fn merge_ends(&mut self, edge: Edge) -> Result<Option<[Vertex; 2]>, OutOfMemory> {
        let [mut kept, mut gone] = self.ends(edge);
        self.weights[edge] = INFINITE;
        if kept == gone {
            return Ok(None);
        }
        if self.incidence.len(kept) < self.incidence.len(gone) {
            (kept, gone) = (gone, kept);
        }
        self.merge(kept, gone).map(|()| Some([kept, gone]))
    }

    pub(super) fn merge(&mut self, kept: Vertex, gone: Vertex) -> Result<(), OutOfMemory> {
        let old = self.nodes[gone];
        self.merged.union(kept, gone);
        self.nodes[gone].is_terminal = false;
        let node = &mut self.nodes[kept];
        self.terminal_count -= usize::from(node.is_terminal && old.is_terminal);
        (node.is_terminal, node.is_tangled) = (node.is_terminal || old.is_terminal, true);
        node.changes = node.changes.saturating_add(self.incidence.len(gone));
        // With the later rank, a contraction makes no bag larger.
        node.rank = node.rank.max(old.rank);
        self.incidence.join(kept, gone);
        self.touch(kept)
    }

    /// Replaces a vertex and its only two links by one edge.
    pub(super) fn bypass(&mut self, vertex: Vertex, [a, b]: [Link; 2]) -> Result<(), OutOfMemory> {
        let (kept, gone) =
            if self.nodes[a.to].rank > self.nodes[b.to].rank { (a, b) } else { (b, a) };
        let (edge, other) = (kept.arc.edge(), gone.arc.edge());
        self.origins[edge] = self.log.unite(self.origins[edge], self.origins[other])?;
        (self.weights[edge], self.weights[other]) = (a.weight + b.weight, INFINITE);
        self.dissolve(vertex, edge)?;
        let sums = (self.carried_through(gone, kept), self.carried_through(kept, gone));
        if let Some(values) = &mut self.carried {
            (values[kept.arc], values[kept.arc.reversed()]) = sums;
        }
        self.nodes[vertex].is_bypassed = true;
        self.merge(gone.to, vertex)?;
        self.touch(kept.to)
    }

    /// Whether edges of this total weight can be added without risking an overflow.
    pub fn can_add(&self, weight: Weight) -> bool {
        weight <= self.headroom
    }

    /// Makes room for `more` edges.
    pub fn make_room(&mut self, more: usize, budget: &mut Budget) -> Outcome {
        budget.make_room(self.ends.as_mut(), more)?;
        budget.make_room(self.weights.as_mut(), more)?;
        budget.make_room(self.origins.as_mut(), more)?;
        if let Some(values) = &mut self.carried {
            budget.make_room(values.as_mut(), 2 * more)?;
        }
        self.incidence.make_room(2 * more, budget)
    }

    /// Adds an edge that stands for two links of a `vertex` without a surplus. A tree that has two such
    /// edges counts the gain twice, but can then drop an edge of that vertex.
    pub fn add_shortcut(&mut self, vertex: Vertex, a: Link, b: Link) -> Result<(), OutOfMemory> {
        let (gain, cluster) = self.clusters.of.get(vertex.index()).copied().unwrap_or_default();
        let origin = self.log.unite(self.origins[a.arc.edge()], self.origins[b.arc.edge()])?;
        let (origin, weight) =
            (self.log.unite(origin, cluster)?, (a.weight + b.weight).wrapping_sub(gain as Weight));
        let ends = [a.to, b.to].map(|end| self.merged.find(end));
        let arc = self.ends.push(ends)?.forward();
        self.weights.push(weight)?;
        self.origins.push(origin)?;
        let sums = [self.carried_through(a, b), self.carried_through(b, a)];
        if let Some(values) = &mut self.carried {
            sums.into_iter().try_for_each(|sum| values.push(sum).map(drop))?;
        }
        self.headroom -= weight;
        for (from, to, arc) in [(ends[0], ends[1], arc), (ends[1], ends[0], arc.reversed())] {
            self.incidence.push(from, Link { to, arc, weight })?;
            self.nodes[from].is_tangled = true;
            self.touch(from)?;
        }
        Ok(())
    }

    /// Lets `heir` take over the place of a deleted vertex in the elimination order.
    pub fn inherit_rank(&mut self, heir: Vertex, vertex: Vertex) {
        self.nodes[heir].rank = self.nodes[heir].rank.max(self.nodes[vertex].rank);
    }

    /// Cleans the list of `vertex`, and copies it to `links`. A vertex that was merged has none.
    pub(super) fn sweep(
        &mut self,
        vertex: Vertex,
        links: &mut Vec<Link>,
    ) -> Result<(), OutOfMemory> {
        let Self { nodes, incidence, merged, weights, paths, carried, .. } = self;
        links.clear();
        if merged.find(vertex) != vertex {
            return Ok(());
        }
        links.try_reserve(incidence.len(vertex) as usize)?;
        let mut has_twins = false;
        for stretch in incidence.of(vertex) {
            for &Link { to, arc, .. } in stretch {
                let weight = weights[arc.edge()];
                if weight == INFINITE {
                    continue;
                }
                let link = Link { to: merged.find(to), arc, weight };
                match links.get_mut(nodes[link.to].place as usize).filter(|twin| twin.to == link.to)
                {
                    _ if link.to == vertex => weights[arc.edge()] = INFINITE,
                    Some(twin) => {
                        let heavier = if weight < twin.weight {
                            core::mem::replace(twin, link)
                        } else {
                            link
                        };
                        weights[heavier.arc.edge()] = INFINITE;
                        if !paths.is_empty() {
                            keep_lighter(paths, carried, [twin.arc, heavier.arc]);
                        }
                        (nodes[link.to].lost_twin, has_twins) = (true, true);
                    }
                    None => {
                        nodes[link.to].place = links.len() as u32;
                        links.push(link);
                    }
                }
            }
        }
        incidence.shorten(vertex, links);
        (nodes[vertex].changes, nodes[vertex].is_tangled) = (0, false);
        for link in links.iter().filter(|_| has_twins) {
            if core::mem::take(&mut self.nodes[link.to].lost_twin) {
                self.touch(link.to)?;
            }
        }
        Ok(())
    }
}
