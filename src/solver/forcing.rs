//! Lower bounds on the trees that have an edge, by dual solutions and the extended test.
//!
//! Cut the useless branches off a tree. The edge is then either *needed* by what is left, or was *spare*.
//!
//! - A needed edge lies on a path from the root to a target, which has its reduced cost. The extended test
//!   says more, but only whether the tree reaches a given weight. So it is asked for a few.
//! - A spare edge is reached from the root too. And its branch comes on top of a whole tree, which needs the
//!   vertex where the branch starts.

use super::converge::converge;
use super::guidance::roots;
use super::tuning::{BOUNDING_ROOTS, FORCING_PATIENCE, PIECES, THOROUGH_PIECES};
use crate::bound::{Balls, Dual, SteinerDistances, Vicinity, dual_ascent};
use crate::graph::paths::distances;
use crate::graph::{Arc, Edge, Graph, INFINITE, Traits, Vertex, Weight};
use crate::presolve::extended::rule_out;
use crate::presolve::reduced_cost::Slack;
use crate::support::{Budget, Id, Map, Outcome, collect};

/// How hard [`Solver::edge_bounds`](super::Solver::edge_bounds) tries where there is no circuit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum BoundEffort {
    /// Dual ascents from four roots.
    Low,
    /// Also the relaxation, and the extended test.
    #[default]
    Medium,
    /// The relaxation from four roots, and a longer extended test with each.
    High,
    /// Also a solve with each edge forced in. With a cutoff, a bound then reaches that if it can. Without one,
    /// each is exact. The limits hold once more for all those solves together.
    Exact,
}

/// What is known so far. It holds at any time, also after a stop.
pub struct Forcing<'g> {
    graph: &'g Graph,
    /// No tree weighs less.
    least: Weight,
    /// Whether that is all there is to prove, so that the relaxation can stop there.
    is_settled: bool,
    /// For each edge: no tree that needs it weighs less, and none in which it is spare.
    needed: Map<Edge, Weight>,
    spare: Map<Edge, Weight>,
    /// The dual solution with the highest bound.
    pub best: Option<Dual>,
}

/// A bound on the trees with an edge, lowered so that it holds for one without, if that is a tree.
pub fn or_lone(graph: &Graph, bound: Weight) -> Weight {
    if graph.terminals().len() < 2 { bound.min(graph.lone_weight()) } else { bound }
}

impl<'g> Forcing<'g> {
    /// For a graph that is not trivial, and has no tree below `least`.
    pub fn new(graph: &'g Graph, least: Weight, is_settled: bool) -> Outcome<Self> {
        Ok(Self {
            graph,
            least,
            is_settled,
            needed: graph.per_edge(0)?,
            spare: graph.per_edge(0)?,
            best: None,
        })
    }

    /// Raises the bounds. The extended test tries for the `levels`, which fall.
    pub fn raise(
        &mut self,
        effort: BoundEffort,
        levels: &[Weight],
        budget: &mut Budget,
    ) -> Outcome {
        let graph = self.graph;
        for root in roots(graph, BOUNDING_ROOTS) {
            self.take(dual_ascent(graph, root, false, budget)?, budget)?;
        }
        let (count, pieces, ceiling) = match effort {
            _ if !graph.is(Traits::ROOTED) => return Ok(()),
            BoundEffort::Low => return Ok(()),
            BoundEffort::Medium => (1, PIECES, if self.is_settled { self.least } else { INFINITE }),
            BoundEffort::High | BoundEffort::Exact => (BOUNDING_ROOTS, THOROUGH_PIECES, INFINITE),
        };
        for root in roots(graph, count) {
            let mut last = None;
            converge(graph, root, (FORCING_PATIENCE, ceiling), budget, |relaxation, budget| {
                let dual = relaxation.dual(graph, false, budget)?;
                let reached = dual.value();
                if last.as_ref().is_none_or(|last: &Dual| last.value() <= reached) {
                    last = Some(dual.without_cuts()?);
                }
                self.take(dual, budget).map(|()| reached)
            })?;
            if let Some(dual) = last.filter(|_| graph.is(Traits::CLASSIC)) {
                self.extend(dual, levels, pieces, budget)?;
            }
        }
        Ok(())
    }

    /// Takes what the reduced costs of a dual solution say.
    fn take(&mut self, mut dual: Dual, budget: &mut Budget) -> Outcome {
        let graph = self.graph;
        let slack @ Slack { dual: own, .. } = Slack::new(graph, &mut dual, INFINITE, budget)?;
        self.least = self.least.max(or_lone(graph, own.bound()));
        for edge in graph.edges() {
            self.needed[edge] = self.needed[edge].max(own.bound_with(slack.of_edge(graph, edge)));
            if own.is_rooted() {
                self.spare[edge] =
                    self.spare[edge].max(own.bound_with(slack.cost_of_reaching(graph, edge)));
            }
        }
        self.best = self.best.take().filter(|best| best.value() >= dual.value()).or(Some(dual));
        budget.spend(20 * graph.edge_count())
    }

    fn extend(
        &mut self,
        mut dual: Dual,
        levels: &[Weight],
        pieces: usize,
        budget: &mut Budget,
    ) -> Outcome {
        let graph = &usable_part(self.graph)?;
        let far = &SteinerDistances::new(graph, budget)?;
        let vicinity = Vicinity { far, balls: &Balls::new(graph, far, budget)? };
        for &level in
            levels.iter().filter(|&&level| self.least < level && level <= graph.total_weight())
        {
            let slack = Slack::new(graph, &mut dual, level, budget)?;
            let is_loop = |[u, v]: [Vertex; 2]| u == v;
            let is_gone = collect(
                graph.edges().map(|edge| self.needed[edge] >= level || is_loop(graph.ends(edge))),
            )?;
            let is_ruled_out = rule_out(
                graph,
                (&slack, &vicinity),
                (pieces, level - 1 - self.least),
                &is_gone,
                budget,
            )?;
            graph
                .edges()
                .filter(|edge| is_ruled_out[edge.index()])
                .for_each(|edge| self.needed[edge] = level);
        }
        Ok(())
    }

    /// For each edge that has a weight: no tree with it weighs less.
    pub fn bounds(&self) -> Outcome<impl Iterator<Item = (Edge, Weight)>> {
        let Self { graph, least, needed, spare, .. } = self;
        let total = graph.total_weight();
        // Without a terminal, a tree may have no target at all.
        let start = |vertex: Vertex| match graph.is_target(vertex) || !graph.is(Traits::ROOTED) {
            true => (vertex, 0),
            false => {
                let bounds = graph.links(vertex).iter().map(|link| needed[link.arc.edge()]);
                (vertex, bounds.min().unwrap_or(INFINITE).saturating_sub(*least).min(total))
            }
        };
        let budget = &mut Budget::unlimited();
        let excess = distances(
            graph,
            graph.vertices().map(start),
            |link| graph.length(link),
            INFINITE,
            budget,
        )?;
        let on_top = move |arc: Arc| {
            least.saturating_add(excess[graph.tail(arc)]).saturating_add(graph.arc_length(arc))
        };
        Ok(graph.edges().filter(|&edge| graph.weight(edge) != INFINITE).map(move |edge| {
            let [there, back] = edge.arcs().map(&on_top);
            (edge, needed[edge].min(spare[edge].max(there.min(back))))
        }))
    }
}

/// A classic graph with its links in order of weight. An edge that may not be used becomes a loop.
fn usable_part(graph: &Graph) -> Outcome<Graph> {
    let ends =
        |edge| if graph.weight(edge) == INFINITE { [Vertex(0); 2] } else { graph.ends(edge) };
    let mut part = Graph::new(
        Map::collect(graph.vertices().map(|vertex| graph.is_terminal(vertex)))?,
        Map::collect(graph.edges().map(ends))?,
        Map::collect(graph.edges().map(|edge| graph.weight(edge)))?,
    )?;
    part.sort_links();
    Ok(part)
}
