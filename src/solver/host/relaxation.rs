//! The directed cut relaxation of the instance as it was stated, in the host's terms.

use super::cuts::{Arcs, Cuts};
use crate::bound::Dual;
use crate::bound::export::owner;
use crate::error::Error;
use crate::graph::{Arc, INFINITE, Instance, Traits, Vertex, Weight};
use crate::solver::converge::converge;
use crate::solver::model::Model;
use crate::solver::tuning::EXPORT_PATIENCE;
use crate::solver::{Hooks, Solver, unless_out_of_memory};
use crate::support::index::ids;
use crate::support::{Budget, Id, collect, filled};
use alloc::vec::Vec;

const HAS_PENALTIES: &str = "the relaxation cannot be stated with terminal sets, or with leaves in a \
                             graph without arcs: separation can";

/// A dual solution of the directed cut relaxation, with a fractional tree.
///
/// A tree costs at least the `bound`, plus the reduced costs of its arcs, plus the `absence_costs` of the
/// vertices that it lacks. Arcs are numbered as in [`Point::on_arcs`](super::Point::on_arcs), and lead away
/// from the sources, or else from the first terminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CutRelaxation {
    /// No tree costs less. It is not rounded up, even if all costs are integers.
    pub bound: f64,
    /// The cuts that have a price.
    pub cuts: Cuts,
    /// For each arc. It is infinite if no tree has the arc.
    pub reduced_costs: Vec<f64>,
    /// For each vertex: what is left of its prize. It is 0 without prizes.
    pub absence_costs: Vec<f64>,
    /// How much of each arc is in the fractional tree, which meets the cuts only roughly.
    pub shares: Vec<f64>,
}

impl Solver {
    /// Raises the bound of the directed cut relaxation until it settles, with no LP solver. A limit ends that
    /// early, with a weaker bound.
    pub fn relax(&mut self) -> Result<CutRelaxation, Error> {
        self.relax_with(Hooks::new())
    }

    /// Like [`Self::relax`], with a cancel flag or a clock.
    pub fn relax_with(&mut self, hooks: Hooks<'_>) -> Result<CutRelaxation, Error> {
        self.update_model()?;
        let (instance, model) = (&self.instance, &self.core.model);
        let (graph, arcs) = (&model.graph, Arcs::new(instance, model)?);
        if model.lowering.attached_count() > 0
            || model.lowering.has_leaves() && graph.is(Traits::SYMMETRIC)
        {
            return Err(Error::BadOption(HAS_PENALTIES));
        }
        let zero = Dual::zero(graph, arcs.root, 0, &mut Budget::unlimited());
        let mut best = zero.map_err(|_| Error::OutOfMemory)?;
        let mut shares = filled(2 * instance.edge_count(), 0.0)?;
        if !graph.is_trivial() {
            unless_out_of_memory(hooks.limit(&self.options, |budget| {
                converge(
                    graph,
                    arcs.root,
                    (EXPORT_PATIENCE, INFINITE),
                    budget,
                    |relaxation, budget| {
                        for (share, &own) in shares.iter_mut().zip(relaxation.share.iter()) {
                            *share = f64::from(own).min(1.0);
                        }
                        let dual = relaxation.priced_cuts(graph, budget)?;
                        let reached = dual.value();
                        if reached > best.value() {
                            best = dual;
                        }
                        Ok(reached)
                    },
                )
            }))?;
        }
        state(instance, model, arcs, &best, shares)
    }
}

/// A dual solution in units of cost.
fn state(
    instance: &Instance,
    model: &Model,
    mut arcs: Arcs,
    dual: &Dual,
    shares: Vec<f64>,
) -> Result<CutRelaxation, Error> {
    let scale = model.scale();
    let [first, second] = scale.unit.factor();
    let amount = |price: Weight| {
        price as f64 * scale.step as f64 / f64::from(1u32 << dual.shift) / first / second
    };

    let mut cuts = Cuts::default();
    for (members, price) in dual.cuts.iter() {
        cuts.push(
            arcs.entering(members)?.iter().map(|arc| arc.0),
            owner(&model.graph, members),
            amount(price),
        )?;
    }
    let reduced_cost = |arc: Arc| match dual.reduced[arc] {
        _ if !arcs.is_open(arc) => f64::INFINITY,
        // The edge was too dear for a weight, or gave way to a forced one.
        INFINITE.. => 0.0,
        reduced => amount(reduced),
    };
    let absence_cost =
        |vertex: Vertex| dual.absence.get(vertex.index()).map_or(0.0, |&left| amount(left));

    let whole = dual.lower >> dual.shift;
    let bound = if scale.is_exact() {
        scale.cost(whole).as_f64() + amount(dual.lower - (whole << dual.shift))
    } else {
        scale.lower_bound(whole).as_f64()
    };
    Ok(CutRelaxation {
        bound: model.capped(bound.into()).as_f64(),
        cuts,
        reduced_costs: collect(ids(shares.len()).map(reduced_cost))?,
        absence_costs: collect(ids(instance.vertex_count()).map(absence_cost))?,
        shares,
    })
}
