//! From the incumbent to the caller's solution, with a check of the tree on the way.

use super::context::Incumbent;
use super::model::Model;
use super::solution::{Solution, Status};
use crate::error::Error;
use crate::graph::{Cost, Instance};
use crate::support::Outcome;

fn is_less(a: Cost, b: Cost) -> bool {
    match (a, b) {
        (Cost::Integer(a), Cost::Integer(b)) => a < b,
        (Cost::Integer(a), Cost::Real(b)) => a < libm::ceil(b) as i64,
        _ => a.as_f64() < b.as_f64(),
    }
}

impl Solution {
    /// Takes the tree and the bound of a feasible instance, whose solve had this `outcome`.
    pub(super) fn conclude(
        &mut self,
        instance: &Instance,
        cutoff: Option<Cost>,
        (model, best): (&mut Model, &mut Incumbent),
        outcome: Outcome,
    ) -> Result<Status, Error> {
        self.lower_bound = model.scale.lower_bound(best.lower);
        if !best.found && outcome.is_err() {
            model.any_tree(&mut best.tree)?;
            best.found = true;
        }
        if best.found {
            model.export(instance, &mut best.tree, &mut self.edges)?;
            let cost = instance.cost_of(&self.edges);
            if outcome.is_ok() || is_less(cost, self.lower_bound) {
                self.lower_bound = cost;
            }
            self.cost =
                Some(cost).filter(|&cost| cutoff.is_none_or(|cutoff| is_less(cost, cutoff)));
        } else if outcome.is_ok() {
            let cutoff = cutoff
                .ok_or(Error::Internal("no tree was found, though the terminals are connected"))?;
            if instance.has_real_costs() && is_less(self.lower_bound, cutoff) {
                self.lower_bound = Cost::Real(cutoff.as_f64());
            }
        }
        if self.cost.is_none() {
            self.edges.clear();
        }
        Ok(match outcome {
            Err(stop) => Status::Stopped(stop.into()),
            Ok(()) if self.cost.is_some() => Status::Optimal,
            Ok(()) => Status::CutOff,
        })
    }
}
