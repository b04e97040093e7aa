//! The relaxation's parts for a caller who has an LP of its own: cuts that such an LP can take, and the
//! cuts that its solution violates.

use super::ByCuts;
use super::absences::absence;
use super::separation::{ENOUGH, Network, by_distance};
use super::slots::Slots;
use crate::bound::{Dual, ascend};
use crate::graph::{Arc, Graph, Traits, Vertex};
use crate::support::{Budget, Lists, Map, Outcome, TryVec, sort_by};
use alloc::vec::Vec;

/// [`cuts_violated_by`] looks for cuts that lack at least this much.
pub const LEAST_VIOLATION: f64 = 1e-3;

impl ByCuts {
    /// Gives up the flow balance, which holds only for trees without a useless branch.
    pub fn for_all_trees(mut self) -> Self {
        self.credits.of_vertices.clear();
        self
    }

    /// A feasible dual solution that consists of cuts alone. Each that has no terminal is charged to its
    /// [`owner`].
    pub fn priced_cuts(&mut self, graph: &Graph, budget: &mut Budget) -> Outcome<Dual> {
        let mut dual = Dual::zero(graph, self.pool.root, graph.headroom().min(16), budget)?;
        self.credits.spread(graph, &self.pool, budget)?.charge(&mut dual, true, budget)?;
        // An ascent would share the price of one cut among several surpluses.
        if graph.is(Traits::TERMINAL_LEAVES) { ascend(graph, dual, true, budget) } else { Ok(dual) }
    }
}

/// The vertex that a tree misses unless it enters the cut of these `members`. `None` if every tree enters it.
pub fn owner(graph: &Graph, members: &[Vertex]) -> Option<Vertex> {
    let has_terminal = members.iter().any(|&member| graph.is_terminal(member));
    members
        .iter()
        .copied()
        .find(|&member| absence(graph, member).is_some())
        .filter(|_| !has_terminal)
}

/// Calls `found` with each sink and the vertices of some cuts around it, which `capacity` enters by less than
/// the sink's demand. The sinks are the terminals, which demand 1, and the `optional` vertices.
///
/// Sinks go in order of falling demand. So the first sink in any violated cut sees that cut, or one as bad.
pub fn cuts_violated_by(
    graph: &Graph,
    root: Vertex,
    capacity: impl Fn(Arc) -> f64,
    optional: &mut [(Vertex, f64)],
    budget: &mut Budget,
    mut found: impl FnMut((Vertex, f64), &[Vertex]) -> Outcome,
) -> Outcome {
    // The network is content with less than a unit.
    let scaled = |amount: f64| (amount * f64::from(ENOUGH) / (1.0 - LEAST_VIOLATION)) as f32;
    let capacity = |arc| scaled(capacity(arc));
    let terminals =
        by_distance(graph, root, capacity)?.into_iter().chain(graph.terminals().iter().copied());
    let mut sinks = Vec::new();
    sinks.try_extend(terminals.filter(|&at| graph.is_terminal(at)).map(|at| (at, 1.0)))?;
    sort_by(optional, |a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    sinks.try_extend(optional.iter().copied())?;

    let slots = Slots::new(graph, |arc| capacity(arc) > 0.0, [].into_iter())?;
    budget.spend(40 * graph.edge_count())?;
    let capacities = Map::collect(slots.arcs().iter().map(|&arc| capacity(arc)))?;
    let (mut network, mut cuts) = (Network::new(graph, &slots, capacities)?, Lists::default());
    network.is_source[root] = true;
    for (sink, demand) in sinks {
        if !network.is_source[sink] {
            cuts.clear();
            network.separate(sink, scaled(1.0 - demand), u64::MAX, &mut cuts, budget)?;
            cuts.iter().try_for_each(|members| found((sink, demand), members))?;
        }
    }
    Ok(())
}
