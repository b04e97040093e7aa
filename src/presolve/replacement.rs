//! Replaces a vertex of degree 3 or 4 that some minimum tree only passes through (Duin and Volgenant).
//!
//! If, for every three or more of its edges, the neighbours can be joined by Steiner distances for
//! no more than those edges weigh, a tree need not branch at the vertex. (The walks may pass through
//! it, but each then takes two of its edges, so they cannot rebuild the branching at equal cost.)
//! One edge per pair of neighbours then stands for it. Its gain comes off those weights, and must
//! leave no surplus.
//!
//! The new edges must not widen the decomposition. They do not if they all meet in one neighbour,
//! which is a contraction, or if the elimination order would add them anyway.

use super::{Editor, Problem};
use crate::arch::bits::ones;
use crate::bound::SteinerDistances;
use crate::graph::paths::spanning_weight;
use crate::graph::{Graph, INFINITE, Vertex, Weight};
use crate::support::{Budget, Id, Outcome};

const MAX_DEGREE: usize = 4;

/// From this many vertices on, a graph counts as large.
const SIFTED: usize = if cfg!(test) { 8 } else { 3000 };

/// Replaces every such vertex that `is_due`, and is not next to another one replaced.
pub fn replace_vertices(
    problem: &Problem,
    distances: &SteinerDistances,
    is_due: &(impl Fn(Vertex) -> bool + Sync),
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    let graph = &problem.graph;
    let work = |vertex| 25 * graph.degree(vertex).min(MAX_DEGREE).pow(2);
    let star_at = |vertex| is_due(vertex).then(|| Star::at(graph, distances, vertex)).flatten();
    // On a large graph, threads first look for the few vertices that pass.
    let passes = (graph.vertex_count() >= SIFTED).then(|| {
        budget.sift(graph.vertex_count(), 150, |(), at, budget| {
            let Some(star) = star_at(Vertex::at(at)) else { return Ok(false) };
            budget.spend(work(star.vertex)).map(|()| star.never_branches(graph))
        })
    });
    let (passes, mut stale) = (passes.transpose()?, graph.per_vertex(false)?);
    editor.make_room(MAX_DEGREE * passes.iter().flatten().filter(|&&it| it).count(), budget)?;
    for vertex in graph.vertices() {
        let is_open = !stale[vertex] && passes.as_ref().is_none_or(|passes| passes[vertex.index()]);
        let Some(star) = is_open.then(|| star_at(vertex)).flatten() else {
            continue;
        };
        budget.spend(work(vertex))?;
        if !star.never_branches(graph) {
            continue;
        }
        let (links, Star { apart, direct, .. }) = (graph.links(vertex), star);
        let pairs = pairs(links.len());
        let through =
            |(a, b): (usize, usize)| graph.through(vertex, links[a].weight + links[b].weight);
        let needed =
            pairs.filter(|&(a, b)| apart[a][b] == through((a, b)) && direct[a][b] > apart[a][b]);
        let hub = (0..links.len()).find(|&hub| {
            needed.clone().all(|(a, b)| a == hub || b == hub || direct[a][b] != INFINITE)
        });
        let goes_first = problem
            .rank
            .as_ref()
            .is_some_and(|rank| links.iter().all(|link| rank[link.to] > rank[vertex]));
        let added = needed.clone().map(through).fold(0, Weight::saturating_add);
        if (hub.is_some() || goes_first)
            && needed.clone().count() <= links.len()
            && editor.can_add(added)
        {
            needed
                .into_iter()
                .try_for_each(|(a, b)| editor.add_shortcut(vertex, links[a], links[b]))?;
            hub.into_iter().for_each(|hub| editor.inherit_rank(links[hub].to, vertex));
            for link in links {
                editor.delete(link.arc.edge())?;
                stale[link.to] = true;
            }
        }
    }
    Ok(())
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..count).flat_map(|b| (0..b).map(move |a| (a, b)))
}

/// A vertex that might be replaced, and what lies between each two of its neighbours.
struct Star {
    vertex: Vertex,
    /// A bound on their Steiner distance.
    apart: [[Weight; MAX_DEGREE]; MAX_DEGREE],
    /// The weight of an edge, with the lower place first.
    direct: [[Weight; MAX_DEGREE]; MAX_DEGREE],
}

impl Star {
    fn at(graph: &Graph, distances: &SteinerDistances, vertex: Vertex) -> Option<Self> {
        let links = graph.links(vertex);
        if graph.is_target(vertex) || !(3..=MAX_DEGREE).contains(&links.len()) {
            return None;
        }
        let (mut apart, mut direct) =
            ([[0; MAX_DEGREE]; MAX_DEGREE], [[INFINITE; MAX_DEGREE]; MAX_DEGREE]);
        for (a, b) in pairs(links.len()) {
            let edge = graph.links(links[a].to).iter().take(16).find(|link| link.to == links[b].to);
            direct[a][b] = edge.map_or(INFINITE, |link| link.weight);
            let known = graph.through(vertex, links[a].weight + links[b].weight).min(direct[a][b]);
            apart[a][b] = distances.between(links[a].to, links[b].to, known.min(distances.longest));
            apart[b][a] = apart[a][b];
        }
        Some(Self { vertex, apart, direct })
    }

    fn never_branches(&self, graph: &Graph) -> bool {
        let links = graph.links(self.vertex);
        (0..1u32 << links.len()).filter(|subset| subset.count_ones() >= 3).all(|subset| {
            let mut members = [0; MAX_DEGREE];
            members.iter_mut().zip(ones(subset)).for_each(|(member, index)| *member = index);
            let detour = spanning_weight(subset.count_ones() as usize, |a, b| {
                self.apart[members[a]][members[b]]
            });
            detour
                <= graph.through(self.vertex, ones(subset).map(|index| links[index].weight).sum())
        })
    }
}
