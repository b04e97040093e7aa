//! Local search on key paths, after Uchoa and Werneck, "Fast local search for Steiner trees in
//! graphs".
//!
//! A move removes one key path, two at a terminal, or all at a branching, and
//! [reconnects](super::reconnect) the remnants. New paths are looked for only in the Voronoi regions
//! of the removed vertices, so a pass over all moves takes near-linear time.
//!
//! Paths go by their weights and the costs of their vertices. With prizes, a pass may then make the tree worse, and
//! is dropped.
//!
//! One pass makes many moves, from the leaves up. Afterwards, what hung on the removed paths is left
//! alone, and the vertices that it now hangs on are pinned. So no move undoes the connection that an
//! earlier one relies on.

use super::key_paths::{KeyPath, KeyPaths};
use super::reconnect::{MAX_REMNANTS, Reconnection};
use crate::graph::paths::Regions;
use crate::graph::{Edge, Graph, Traits, Tree, Trimmer, Vertex, Weight};
use crate::support::{Budget, Lists, Outcome, TryVec, collect, filled};
use alloc::vec::Vec;
use core::ops::Range;

/// How far from the tree a pass looks for new paths.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Each key path's weight over this. On a large sparse graph, that finds most of the gain
    /// in a fraction of the time.
    Near(Weight),
    /// As far as can pay.
    Far,
}

/// A move within [`Reach::Near`] must gain one part in this many, so that it does not block better ones.
const LEAST_GAIN: Weight = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Free,
    /// A new path ends here.
    Pinned,
    /// It is below a removed path, or on it.
    Moved,
}

/// One pass of all moves over the tree.
pub fn exchange(graph: &Graph, tree: &mut Tree, reach: Reach, budget: &mut Budget) -> Outcome {
    if tree.edges.is_empty() {
        return Ok(());
    }
    let shape = KeyPaths::new(graph, tree, budget)?;
    let mut pass = Pass::new(graph, &shape, reach, budget)?;
    let mut around = Vec::new();
    for path in (0..shape.paths.len()).rev() {
        around.clear();
        around.try_extend(shape.children(path).chain((path > 0).then_some(path)))?;
        if !graph.is_target(shape.order[shape.paths[path].key].to) {
            pass.try_move(path, &around, budget)?;
        } else if around.len() <= 3 {
            for (at, &second) in around.iter().enumerate() {
                around[..at]
                    .iter()
                    .try_for_each(|&first| pass.try_move(path, &[first, second], budget))?;
            }
        }
        // An exchange gains less, and would block a larger move at either end of its path.
        shape.children(path).try_for_each(|child| pass.try_move(child, &[child], budget))?;
    }
    pass.apply(tree, budget)
}

struct Pass<'a> {
    graph: &'a Graph,
    shape: &'a KeyPaths,
    reach: Reach,
    /// The regions of the tree's vertices, and the vertices in the region of each position.
    regions: Regions,
    members: Lists<Vertex>,
    /// For each path: the shortest bridge between two regions that could replace it.
    covers: Vec<Option<(Weight, Edge)>>,
    marks: Vec<Mark>,
    is_removed: Vec<bool>,
    added: Vec<Edge>,
    reconnection: Reconnection,
}

impl<'a> Pass<'a> {
    fn new(
        graph: &'a Graph,
        shape: &'a KeyPaths,
        reach: Reach,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let heaviest = shape.paths.iter().map(|path| path.weight).max().unwrap_or(0);
        let radius = |at: usize| match reach {
            Reach::Near(parts) => shape.paths[shape.owner[at] as usize].weight / parts,
            Reach::Far => heaviest / 2,
        };
        let regions = Regions::new(graph, shape.order.iter().map(|link| link.to), radius, budget)?;
        let homes = graph.vertices().filter_map(|vertex| Some((regions.source(vertex)?, vertex)));
        let members = Lists::grouped(shape.order.len(), homes)?;
        let may_cover =
            |[a, b]: [usize; 2], length| shape.owner[a] != shape.owner[b] && length < heaviest;
        let borders = regions.borders(graph, may_cover, budget)?;
        let ends = |edge| graph.ends(edge).map(|end| regions.source(end).unwrap_or(0));
        let covers =
            shape.first_covers(borders.iter().map(|&border| (ends(border.1), border)), budget)?;
        budget.spend(4 * graph.vertex_count() + 20 * borders.len())?;
        Ok(Self {
            graph,
            shape,
            reach,
            regions,
            members,
            covers,
            marks: filled(shape.order.len(), Mark::Free)?,
            is_removed: filled(shape.paths.len(), false)?,
            added: Vec::new(),
            reconnection: Reconnection::new(graph)?,
        })
    }

    /// Replaces the `removed` paths, which all meet at the lower end of the path `hub`, if that pays.
    fn try_move(&mut self, hub: usize, removed: &[usize], budget: &mut Budget) -> Outcome {
        let Self { graph, shape, regions, members, marks, reconnection, .. } = self;
        let (centre, paths) = (shape.paths[hub].key, removed.iter().map(|&path| shape.paths[path]));
        let keeps_centre = removed.len() < 3;
        let freed = paths.clone().flat_map(|path| path.inner());
        let freed = freed.chain((!keeps_centre).then_some(centre));
        budget.spend(30)?;
        if removed.len() > MAX_REMNANTS
            || paths.clone().any(|path| marks[path.top] == Mark::Moved)
            || freed.clone().any(|at| marks[at] != Mark::Free)
        {
            return Ok(());
        }
        // The remnant beyond each removed path has its number, and that of the centre comes last.
        let remnant_of = |vertex: Vertex| {
            let at = regions.source(vertex).filter(|&at| marks[at] != Mark::Moved)?;
            let is_beyond = |path: KeyPath| match path.key == centre {
                true => !(path.top..path.end).contains(&at),
                false => path.below().contains(&at),
            };
            let is_kept = || keeps_centre && paths.clone().all(|path| !path.inner().contains(&at));
            paths.clone().position(is_beyond).or_else(|| is_kept().then_some(removed.len()))
        };
        let of_centre = if keeps_centre { 0 } else { graph.cost(shape.order[centre].to) };
        let weight = of_centre + paths.clone().map(|path| path.weight).sum::<Weight>();
        let weight = weight - if self.reach == Reach::Far { 0 } else { weight / LEAST_GAIN };
        let area = freed.flat_map(|at| &members[at]).copied();
        let bridges = removed.iter().filter_map(|&path| self.covers[path]);
        let remnants = removed.len() + usize::from(keeps_centre);
        reconnection.survey(graph, regions, area, remnant_of, weight, budget)?;
        reconnection.add_bridges(graph, bridges, remnant_of);
        let first_new = self.added.len();
        if reconnection.connect(graph, regions, remnants, &mut self.added, budget)? {
            for &path in removed {
                self.is_removed[path] = true;
                self.mark_moved(self.shape.paths[path].top..self.shape.paths[path].end);
            }
            self.pin_ends(first_new);
        }
        Ok(())
    }

    fn mark_moved(&mut self, mut subtree: Range<usize>) {
        while let Some(at) = subtree.next() {
            if core::mem::replace(&mut self.marks[at], Mark::Moved) == Mark::Moved {
                subtree.start = self.shape.paths[self.shape.owner[at] as usize].end;
            }
        }
    }

    /// Pins the vertices of the tree that the added edges from `first` on touch.
    fn pin_ends(&mut self, first: usize) {
        for end in self.added[first..].iter().flat_map(|&edge| self.graph.ends(edge)) {
            let own = self.regions.source(end).filter(|&at| self.shape.order[at].to == end);
            if let Some(at) = own.filter(|&at| self.marks[at] == Mark::Free) {
                self.marks[at] = Mark::Pinned;
            }
        }
    }

    fn apply(self, tree: &mut Tree, budget: &mut Budget) -> Outcome {
        if self.added.is_empty() {
            return Ok(());
        }
        let links = self.shape.order.iter().zip(&self.shape.owner).skip(1);
        let kept = links.filter(|&(_, &path)| !self.is_removed[path as usize]);
        let edges = collect(kept.map(|(link, _)| link.arc.edge()).chain(self.added))?;
        let mut better = Tree { edges, weight: 0 };
        Trimmer::default().trim(self.graph, &mut better, budget)?;
        debug_assert!(better.weight < tree.weight || !self.graph.is(Traits::PLAIN));
        if better.weight < tree.weight {
            *tree = better;
        }
        budget.spend(3 * self.graph.vertex_count() + 50 * tree.edges.len())
    }
}
