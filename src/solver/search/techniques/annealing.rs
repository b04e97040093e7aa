//! Simulated annealing, while the gap is wide and the best tree has few vertices beside its targets. Each run is longer than the last.

use crate::bound::Annealing;
use crate::graph::Traits;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::{ANNEALED_EDGES, ANNEALING_GROWTH, ANNEALING_WORK, LONGEST_ANNEALING};
use crate::support::{Budget, Outcome};

#[derive(Default)]
pub struct Anneal {
    runs: i32,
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

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        let (graph, work) = (state.graph(), self.quote(state).unwrap_or(0));
        let Context { budget, rng, .. } = context;
        self.runs += 1;
        let mut annealing = Annealing::new(graph, graph.any_root(rng), budget)?;
        let outcome = annealing.run(work, rng, budget);
        // A run is long, so one that is stopped still hands over what it has.
        let last = &mut Budget::unlimited();
        if let Some(tree) = annealing.tree(last)? {
            state.propose(tree, last)?;
        }
        outcome.and_then(|()| budget.spend(last.work() as usize))
    }
}
