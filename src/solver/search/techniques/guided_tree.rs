//! A tree that keeps to what the newest bound suggests: the relaxation's fractional tree if that is
//! where the bound came from, and else the arcs that the dual solution has used up.

use crate::bound::saturated_tree;
use crate::graph::Traits;
use crate::solver::context::Context;
use crate::solver::guidance::tree_along;
use crate::solver::ledger::Heading;
use crate::solver::search::state::State;
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::{SATURATED_DISCOUNT, TREE_WORK};
use crate::support::Outcome;

#[derive(Default)]
pub struct GuidedTree {
    /// The number of the last dual solution that it followed.
    followed: u32,
}

impl Technique for GuidedTree {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::new("guided_tree", |seconds| &mut seconds.bounds);
        const {
            &About {
                follows_up: true,
                takes_any_graph: true,
                ..About::new(HEADING, Role::Tree, Traits::NONE)
            }
        }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let (_, number) = state.findings().newest_dual()?;
        (number != self.followed).then(|| state.pass(TREE_WORK))
    }

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        let (graph, findings, budget) = (state.graph(), state.findings(), &mut context.budget);
        let Some((dual, number)) = findings.newest_dual() else { return Ok(()) };

        let tree = match findings.relaxation.as_ref().filter(|_| dual.shift > 0) {
            Some(relaxation) => {
                tree_along(graph, dual.root, |arc| relaxation.share()[arc], budget)?
            }
            None => saturated_tree(graph, dual, SATURATED_DISCOUNT, budget)?,
        };
        self.followed = number;
        state.propose(tree, budget)
    }
}
