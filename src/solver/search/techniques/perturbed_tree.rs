//! A tree from a random terminal, under weights that are each lowered at random. It is seldom the
//! best, but gives recombination something new.

use crate::bound::shortest_path_tree;
use crate::graph::{Edge, Link};
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::{NOISE_BITS, PERTURBED_WORK};
use crate::support::{Outcome, Rng};

/// The weights are scaled up by this many bits, so that small ones can be lowered a little too.
const FINE_BITS: u32 = 10;

#[derive(Default)]
pub struct PerturbedTree;

impl Technique for PerturbedTree {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::new("perturbed_tree", |seconds| &mut seconds.bounds);
        const { &About { scope: Scope::Part, ..About::new(HEADING, Role::Tree) } }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        Some(state.pass(PERTURBED_WORK))
    }

    fn turn(&mut self, state: &mut State, _: u64, context: &mut Context) -> Outcome {
        let (graph, Context { budget, rng, .. }) = (state.graph(), context);
        let (start, salt) = (rng.pick(graph.terminals()), rng.next());
        let shift = graph.headroom().min(FINE_BITS);
        let noise =
            |edge: Edge| Rng::new(salt ^ u64::from(edge.0)).next() >> (64 - FINE_BITS + NOISE_BITS);
        let length = |link: &Link| {
            (link.weight << shift) - (link.weight << shift >> FINE_BITS) * noise(link.arc.edge())
        };
        let tree = shortest_path_tree(graph, start, length, graph.grain() + shift, budget)?;
        state.propose(tree, budget)
    }
}
