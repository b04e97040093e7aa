//! Simulated annealing on the set of vertices, for graphs in which a few edges lead from any terminal to the next.
//!
//! A move adds or drops one vertex, and a set weighs as much as its minimum spanning [forest]. It may be in pieces, each of
//! which pays a *fine*. That lets the search cross between trees that differ in many vertices. As it cools, all fines
//! rise, and most those of the terminals that are often cut off.

mod forest;

use super::span;
use crate::graph::{Graph, Tree, Vertex};
use crate::support::{Budget, Map, Outcome, Rng, collect};
use alloc::vec::Vec;
use forest::Forest;

/// The first and the last temperature, in the median cost of one more vertex.
const TEMPERATURES: [f32; 2] = [0.17, 0.06];

/// The same for what a fine has on top of the terminal's lightest edge.
const FINES: [f32; 2] = [0.3, 0.55];

/// A fine rises by this much in each sweep in which it is paid, and loses this share of such rises in every sweep.
const RAISE: f32 = 0.02;
const FORGIVEN: f32 = 0.001;

/// The thresholds that are drawn from.
const THRESHOLDS: usize = 1024;

/// One run from hot to cold, on a simple and symmetric graph with a terminal.
pub struct Annealing<'g> {
    graph: &'g Graph,
    forest: Forest<'g>,
    /// The vertices that a tree need not have, and the median cost of one.
    optional: Vec<Vertex>,
    unit: f32,
    /// How far the fine of each terminal has risen.
    raises: Map<Vertex, f32>,
    /// Samples of the exponential distribution.
    thresholds: Vec<f32>,
    /// The lightest set that was in one piece, and its weight.
    best: Map<Vertex, bool>,
    least: f64,
}

impl<'g> Annealing<'g> {
    /// Starts from the terminals alone. The piece of `root` pays no fine.
    pub fn new(graph: &'g Graph, root: Vertex, budget: &mut Budget) -> Outcome<Self> {
        let optional = collect(graph.vertices().filter(|&vertex| !graph.is_terminal(vertex)))?;
        let mut costs =
            budget.collect(optional.iter().map(|&at| graph.lightest(at) + graph.cost(at)))?;
        budget.sort_by_key(&mut costs, |&cost| cost)?;
        let threshold = |at| -libm::logf((at as f32 + 0.5) / THRESHOLDS as f32);
        Ok(Self {
            graph,
            forest: Forest::new(graph, root, budget)?,
            optional,
            unit: costs.get(costs.len() / 2).map_or(1.0, |&cost| cost as f32),
            raises: graph.per_vertex(0.0)?,
            thresholds: collect((0..THRESHOLDS).map(threshold))?,
            best: Map::default(),
            least: f64::INFINITY,
        })
    }

    /// Cools for about `work`.
    pub fn run(&mut self, work: u64, rng: &mut Rng, budget: &mut Budget) -> Outcome {
        let start = budget.work();
        rng.shuffle(&mut self.optional);
        while budget.work() - start < work {
            let progress = (budget.work() - start) as f32 / work as f32;
            self.set_fines(FINES[0] + progress * (FINES[1] - FINES[0]), budget)?;
            let cooling = libm::powf(TEMPERATURES[1] / TEMPERATURES[0], progress);
            self.sweep(self.unit * TEMPERATURES[0] * cooling, start + work, rng, budget)?;
        }
        Ok(())
    }

    /// The best tree so far, if the set was ever in one piece.
    pub fn tree(&self, budget: &mut Budget) -> Outcome<Option<Tree>> {
        (!self.best.is_empty()).then(|| span(self.graph, &self.best, budget)).transpose()
    }

    fn set_fines(&mut self, base: f32, budget: &mut Budget) -> Outcome {
        let Self { graph, forest, raises, unit, .. } = self;
        forest.anchors().iter().for_each(|&anchor| raises[anchor] += RAISE);
        for &terminal in graph.terminals() {
            // The floor keeps it from becoming a denormal number.
            raises[terminal] = (raises[terminal] * (1.0 - FORGIVEN)).max(1e-6);
            forest.set_fine(
                terminal,
                graph.lightest(terminal) as f32 + *unit * (base + raises[terminal]),
            );
        }
        forest.review_anchors()?;
        budget.spend(100 + 4 * graph.terminals().len() + forest.take_work())
    }

    /// Tries each move once, unless the work gets to its `end` first.
    fn sweep(&mut self, temperature: f32, end: u64, rng: &mut Rng, budget: &mut Budget) -> Outcome {
        let Self { graph, forest, optional, thresholds, best, least, .. } = self;
        for &vertex in &*optional {
            if budget.work() >= end {
                break;
            } else if forest.is_idle(vertex) {
                continue;
            }
            let most = temperature * rng.pick(thresholds);
            if forest.flip(vertex, most, budget)?
                && forest.anchors().is_empty()
                && forest.weight() < *least
            {
                (*best, *least) =
                    (Map::collect(graph.vertices().map(|at| forest.has(at)))?, forest.weight());
                budget.spend(graph.vertex_count())?;
            }
            budget.spend(12 + forest.take_work())?;
        }
        budget.spend(3 * optional.len())
    }
}
