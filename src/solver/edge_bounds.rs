//! Lower bounds for each edge forced in, and forced out.
//!
//! - A circuit holds every tree. A sweep back through it gives the cheapest tree with each edge, and
//!   a run without an edge the cheapest that avoids it. Both are exact.
//! - Elsewhere, dual solutions bound the trees with an edge (see [`forcing`](super::forcing)). Forbidding an
//!   edge leaves a dual solution feasible, so the ascent goes on from it to bound those without.
//!
//! Either way the work is in steps, and what a limit leaves undone keeps the bound of the solve.

use super::fixings::{Fixing, Item};
use super::forcing::{BoundEffort, Forcing, or_lone};
use super::model::Model;
use super::solution::{Solution, Status};
use super::tuning::{BOUNDING_LEVELS, BOUNDING_WORK};
use crate::bound::{Dual, ascend};
use crate::dp::Circuit;
use crate::graph::{Cost, Edge, Graph, INFINITE, Instance, Traits, Tree, Vertex, Weight, pieces};
use crate::support::index::ids;
use crate::support::{Budget, Id, Map, Outcome, UnionFind, collect};
use alloc::vec::Vec;

/// What holds for the trees that meet one more fixing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bound {
    /// None of them costs less. `None` if there is no such tree.
    pub cost: Option<Cost>,
    /// Whether that is the cost of the cheapest, up to the rounding of real costs.
    pub is_exact: bool,
}

/// The bounds for one edge. Each is for the solve's fixings *and* the edge's.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgeBounds {
    /// For the trees that have the edge, if only as a branch that reaches no terminal.
    pub forced_in: Bound,
    /// For the trees that do not have it.
    pub forced_out: Bound,
}

const NO_TREE: Bound = Bound { cost: None, is_exact: true };

impl Bound {
    /// Takes a bound in weights if it is higher, or exact.
    fn raise(&mut self, weight: Weight, is_exact: bool, model: &Model) {
        let scale = model.scale();
        // An edge that was set aside is not in the graph, but may still be part of a dear tree.
        if self.is_exact || weight >= INFINITE && !model.is_faithful() {
        } else if weight >= INFINITE {
            *self = NO_TREE;
        } else if is_exact && model.is_faithful() {
            *self = Self { cost: Some(scale.lower_bound(weight)), is_exact };
        } else {
            let cost = model.capped(scale.lower_bound(weight));
            self.cost = self.cost.map(|known| if known.is_below(cost) { cost } else { known });
        }
    }
}

/// The bounds that the fixings and the solution give at a glance.
pub fn plain(
    instance: &Instance,
    model: &Model,
    solution: &Solution,
    is_feasible: bool,
) -> Outcome<Map<Edge, EdgeBounds>> {
    let (graph, count) = (&model.graph, instance.edge_count());
    if !is_feasible {
        return Ok(Map::filled(count, EdgeBounds { forced_in: NO_TREE, forced_out: NO_TREE })?);
    }
    let open = Bound { cost: Some(solution.lower_bound()), is_exact: false };
    let met = Bound { is_exact: solution.status() == Status::Optimal, ..open };
    let mut bounds = Map::filled(count, EdgeBounds { forced_in: open, forced_out: met })?;
    for &edge in solution.edges() {
        bounds[Edge(edge)] = EdgeBounds { forced_in: met, forced_out: open };
    }
    let mut forced = UnionFind::<Vertex>::new(graph.vertex_count())?;
    model.forced.iter().for_each(|&edge| _ = forced.union_of(graph.ends(edge)));
    for edge in ids::<Edge>(count) {
        let [u, v] = graph.ends(edge);
        if model.fixings.of(Item::Edge(edge)) == Fixing::In {
            bounds[edge].forced_out = NO_TREE;
        } else if !model.fixings.allows(edge, instance.edges()[edge.0 as usize])
            || forced.find(u) == forced.find(v)
        {
            bounds[edge].forced_in = NO_TREE;
        }
    }
    Ok(bounds)
}

/// In a forest, forcing in an edge of a piece that has no tree gives it one, which the model lacks.
pub fn allow_new_trees(
    instance: &Instance,
    model: &Model,
    solution: &Solution,
    bounds: &mut Map<Edge, EdgeBounds>,
) -> Outcome {
    if instance.is_forest() && !model.lowering.roots().is_empty() {
        let cost = if instance.is_plain() && !instance.is_constrained() {
            solution.lower_bound()
        } else {
            instance.least_cost()
        };
        for edge in pieces::rootless_edges(instance, model.lowering.roots())? {
            bounds[Edge(edge)].forced_in = Bound { cost: Some(cost), is_exact: false };
        }
    }
    Ok(())
}

/// The edges of the solution's tree that may be forbidden.
fn optional_edges(model: &Model, solution: &Solution) -> impl Iterator<Item = Edge> {
    let edges = solution.edges().iter().map(|&edge| Edge(edge));
    edges.filter(|&edge| model.fixings.of(Item::Edge(edge)) == Fixing::Free)
}

/// Raises the bounds by a circuit that serves the model.
pub fn by_circuit(
    circuit: &mut Circuit,
    model: &Model,
    bounds: &mut Map<Edge, EdgeBounds>,
    budget: &mut Budget,
) -> Outcome {
    let (graph, mut tree) = (&model.graph, Tree::default());
    if !circuit.run(graph, or_lone(graph, INFINITE), &mut tree, budget)? || graph.is_trivial() {
        tree = Tree { edges: Vec::new(), weight: graph.lone_weight() };
    }
    // Swapping in the forced edges may push another out of a directed tree.
    let is_exact = model.forced.is_empty() || graph.is(Traits::SYMMETRIC);
    for (bounds, &weight) in bounds.iter_mut().zip(circuit.with_each_edge(graph, budget)?.iter()) {
        bounds.forced_in.raise(weight, is_exact, model);
    }
    tree.edges.retain(|edge| edge.index() < bounds.len());
    tree.edges.sort_unstable();
    for edge in ids::<Edge>(bounds.len()).filter(|edge| tree.edges.binary_search(edge).is_err()) {
        bounds[edge].forced_out.raise(tree.weight, true, model);
    }
    for &edge in &tree.edges {
        if !bounds[edge].forced_out.is_exact {
            let weight = circuit.without(graph, edge, budget)?;
            bounds[edge].forced_out.raise(or_lone(graph, weight), true, model);
        }
    }
    Ok(())
}

/// The weights that the extended test tries for, from the highest: the cutoff's, or else some above the best tree's.
fn levels(model: &Model, solution: &Solution, cutoff: Option<Cost>) -> Outcome<Vec<Weight>> {
    let scale = model.scale();
    let best = solution.cost().unwrap_or(solution.lower_bound()).as_f64();
    let above = BOUNDING_LEVELS
        .map(|share| scale.weight_below((best + share * best.abs()).next_up().into()));
    let mut levels = match cutoff {
        Some(cutoff) => collect([scale.weight_below(cutoff)])?,
        None => collect(above)?,
    };
    levels.dedup();
    Ok(levels)
}

/// Raises the bounds by dual solutions.
pub fn by_duals(
    model: &Model,
    (solution, cutoff): (&Solution, Option<Cost>),
    effort: BoundEffort,
    bounds: &mut Map<Edge, EdgeBounds>,
    budget: &mut Budget,
) -> Outcome {
    let graph = &model.graph;
    let least = model.scale().weight_at_least(solution.lower_bound());
    let is_settled = model.scale().is_exact() && !matches!(solution.status(), Status::Stopped(_));
    let mut forcing = Forcing::new(graph, least, is_settled)?;
    let outcome = forcing.raise(effort, &levels(model, solution, cutoff)?, budget);
    for (edge, weight) in forcing.bounds()? {
        bounds
            .get_mut(edge.index())
            .into_iter()
            .for_each(|own| own.forced_in.raise(weight, false, model));
    }
    outcome?;

    let (Some(dual), end) = (forcing.best, budget.work() + BOUNDING_WORK * graph.size() as u64)
    else {
        return Ok(());
    };
    for edge in optional_edges(model, solution) {
        if budget.work() < end {
            bounds[edge].forced_out.raise(bound_without(graph, &dual, edge, budget)?, false, model);
        }
    }
    Ok(())
}

fn bound_without(graph: &Graph, dual: &Dual, edge: Edge, budget: &mut Budget) -> Outcome<Weight> {
    let (mut dual, arcs) = (dual.without_cuts()?, edge.arcs());
    arcs.into_iter().for_each(|arc| dual.reduced[arc] = INFINITE);
    budget.spend(2 * graph.size())?;
    Ok(or_lone(graph, ascend(graph, dual, false, budget)?.bound()))
}
