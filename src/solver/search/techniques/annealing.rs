//! Simulated annealing, while the gap is wide and the best tree has few vertices beside its targets. Each run is longer than the last.

use crate::bound::Annealing;
use crate::graph::{Graph, Traits, Tree};
use crate::presolve::Problem;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::errand::Errand;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::{ANNEALED_EDGES, ANNEALING_GROWTH, ANNEALING_WORK, LONGEST_ANNEALING};
use crate::support::{Budget, Outcome, Rng};

#[derive(Default)]
pub struct Anneal {
    runs: i32,
    /// The seed and the work of this run, and its tree.
    seed: u64,
    work: u64,
    tree: Option<Tree>,
}

impl Technique for Anneal {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::new("annealing", |seconds| &mut seconds.bounds);
        const NEEDS: Traits = Traits::SYMMETRIC.and(Traits::ROOTED);
        const {
            &About {
                scope: Scope::Root,
                is_tireless: true,
                ..About::new(HEADING, Role::Tree, NEEDS)
            }
        }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let (edges, targets) = (state.findings().elite().len(), state.graph().targets().len());
        let growth = libm::pow(ANNEALING_GROWTH, self.runs.into()).min(LONGEST_ANNEALING);
        let work = state.pass(ANNEALING_WORK) as f64 * growth;
        let is_shallow = edges as f64 <= ANNEALED_EDGES * targets as f64;
        (is_shallow && !state.has_small_gap()).then_some(work as u64)
    }

    fn turn(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome {
        self.in_one_go(state, allowance, context)
    }

    fn errand(&mut self) -> Option<&mut dyn Errand> {
        Some(self)
    }
}

impl Errand for Anneal {
    fn set_out(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome<u64> {
        (self.seed, self.work) = (context.rng.next(), self.quote(state).unwrap_or(0));
        self.runs += 1;
        Ok(self.work)
    }

    fn run(&mut self, graph: &Graph, budget: &mut Budget) -> Outcome {
        let rng = &mut Rng::new(self.seed);
        let mut annealing = Annealing::new(graph, graph.any_root(rng), budget)?;
        let outcome = annealing.run(self.work, rng, budget);
        // A run is long, so one that is stopped still hands over what it has.
        let last = &mut Budget::unlimited();
        self.tree = annealing.tree(last)?;
        outcome.and_then(|()| budget.spend(last.work() as usize))
    }

    fn report(&mut self, earlier: Option<&Problem>, state: &mut State, _: &mut Context) -> Outcome {
        let budget = &mut Budget::unlimited();
        match (self.tree.take(), earlier) {
            (Some(tree), Some(problem)) => state.offer_from(problem, &tree, budget),
            (Some(tree), None) => state.propose(tree, budget),
            (None, _) => Ok(()),
        }
    }
}
