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
use crate::graph::{INFINITE, Link, Weight};
use crate::support::{Budget, Outcome};

const MAX_DEGREE: usize = 4;

/// Replaces every such vertex that is not next to another one replaced.
pub fn replace_vertices(
    problem: &Problem,
    distances: &SteinerDistances,
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    let graph = &problem.graph;
    let mut stale = graph.per_vertex(false)?;
    for vertex in graph.vertices() {
        let links = graph.links(vertex);
        if graph.is_target(vertex) || stale[vertex] || !(3..=MAX_DEGREE).contains(&links.len()) {
            continue;
        }
        budget.spend(25 * links.len() * links.len())?;
        let pairs = (0..links.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        let through =
            |(a, b): (usize, usize)| graph.through(vertex, links[a].weight + links[b].weight);
        let (mut apart, mut direct) =
            ([[0; MAX_DEGREE]; MAX_DEGREE], [[INFINITE; MAX_DEGREE]; MAX_DEGREE]);
        for (a, b) in pairs.clone() {
            let edge = graph.links(links[a].to).iter().take(16).find(|link| link.to == links[b].to);
            direct[a][b] = edge.map_or(INFINITE, |link| link.weight);
            apart[a][b] = distances.between(
                links[a].to,
                links[b].to,
                through((a, b)).min(direct[a][b]).min(distances.longest),
            );
            apart[b][a] = apart[a][b];
        }
        if !never_branches(links, |weight| graph.through(vertex, weight), &apart) {
            continue;
        }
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

fn never_branches(
    links: &[Link],
    with_gain: impl Fn(Weight) -> Weight,
    apart: &[[Weight; MAX_DEGREE]; MAX_DEGREE],
) -> bool {
    (0..1u32 << links.len()).filter(|subset| subset.count_ones() >= 3).all(|subset| {
        let mut members = [0; MAX_DEGREE];
        members.iter_mut().zip(ones(subset)).for_each(|(member, index)| *member = index);
        let detour =
            spanning_weight(subset.count_ones() as usize, |a, b| apart[members[a]][members[b]]);
        detour <= with_gain(ones(subset).map(|index| links[index].weight).sum())
    })
}
