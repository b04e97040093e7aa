//! From costs to the integer weights that the algorithms use, and back. `docs/costs.md` states the
//! rules and the error bound for real costs.

use super::fixings::{Fixing, Fixings};
use crate::graph::cost::{MAX_TOTAL, decimal_factor, nearest};
use crate::graph::{Cost, Edge, Graph, INFINITE, Instance, Vertex, Weight};
use crate::support::memory::OutOfMemory;
use crate::support::{Id, TryVec, UnionFind};
use alloc::vec::Vec;

/// With a wider range of real costs than this, those too large to matter are set aside first.
const WIDE_RANGE: f64 = (1u64 << 24) as f64;

#[derive(Clone, Copy, Debug, Default)]
enum Unit {
    /// Costs are integers.
    #[default]
    Whole,
    /// Costs are whole multiples of the reciprocal of this power of ten.
    Decimal(f64),
    /// Costs are multiplied by 2 to this power, and each is then off by at most 1.
    Binary(i32),
}

/// The relation between the cost of a tree and its weight. Forced edges weigh nothing.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    unit: Unit,
    /// The units in one step of weight: the greatest common divisor.
    step: u64,
    /// The factor by which [`Self::lift_zeros`] multiplied the weights.
    lifted: u64,
    /// The cost of the forced edges.
    forced: (i64, f64),
    /// The most by which rounding can change the weight of a tree.
    slack: u64,
}

impl Default for Scale {
    fn default() -> Self {
        Self { unit: Unit::Whole, step: 1, lifted: 1, forced: (0, 0.0), slack: 0 }
    }
}

/// Working memory for [`Scale::weigh`].
#[derive(Default)]
pub struct Scratch {
    by_cost: Vec<Edge>,
    pub sets: UnionFind<Vertex>,
}

impl Scale {
    /// Sets the weights of `graph`, whose terminals are already set. Some may be zero.
    pub fn weigh(
        instance: &Instance,
        fixings: &Fixings,
        graph: &mut Graph,
        scratch: &mut Scratch,
    ) -> Result<Self, OutOfMemory> {
        // `None` for an edge that may not be used.
        let cost_of = |edge: Edge| {
            let cost = if fixings.edges[edge] == Fixing::In {
                Cost::Integer(0)
            } else {
                instance.costs()[edge.index()]
            };
            fixings.allows(edge, instance.edges()[edge.index()]).then_some(cost)
        };
        let mut scale = Self::default();
        for cost in fixings.forced.iter().map(|edge| instance.costs()[edge.index()]) {
            scale.forced =
                (scale.forced.0 + cost.as_integer().unwrap_or(0), scale.forced.1 + cost.as_f64());
        }
        let mut cap = f64::INFINITY;
        if instance.has_real_costs() {
            let reals = graph.edges().filter_map(cost_of).map(Cost::as_f64);
            scale.unit = if let Some(factor) = decimal_factor(reals.clone()) {
                Unit::Decimal(factor)
            } else {
                let least = reals.clone().filter(|&cost| cost > 0.0).fold(f64::MAX, f64::min);
                if reals.clone().sum::<f64>() > least * WIDE_RANGE {
                    cap = bottleneck(graph, |edge| cost_of(edge).map(Cost::as_f64), scratch)?
                        * graph.vertex_count() as f64;
                }
                scale.slack = graph.vertex_count() as u64;
                Unit::Binary(60 - libm::frexp(reals.filter(|&cost| cost <= cap).sum()).1)
            };
        }
        let units = |cost: Cost| match scale.unit {
            Unit::Whole => cost.as_integer().unwrap_or(0) as Weight,
            Unit::Decimal(factor) => nearest(cost.as_f64() * factor),
            Unit::Binary(_) if cost.as_f64() > cap => INFINITE,
            Unit::Binary(exponent) => nearest(libm::scalbn(cost.as_f64(), exponent)).max(1),
        };
        scale.step = graph.edit_weights(|weights| {
            let mut step = 0;
            for (index, weight) in weights.iter_mut().enumerate() {
                *weight = cost_of(Edge::at(index)).map_or(INFINITE, units);
                if step != 1 && *weight != INFINITE {
                    step = gcd(*weight, step);
                }
            }
            if step > 1 {
                weights
                    .iter_mut()
                    .filter(|weight| **weight != INFINITE)
                    .for_each(|weight| *weight /= step);
            }
            step.max(1)
        });
        Ok(scale)
    }

    /// Makes all weights positive without changing which trees are cheapest: zeros become 1, and the
    /// rest grow by a factor that outweighs all of those together. False if that would overflow.
    pub fn lift_zeros(&mut self, graph: &mut Graph) -> bool {
        let zeros = graph.edges().filter(|&edge| graph.weight(edge) == 0).count() as u64;
        if zeros == 0 {
            return true;
        }
        if (graph.total_weight() + 1).checked_mul(zeros + 1).is_none_or(|lifted| lifted > MAX_TOTAL)
        {
            return false;
        }
        self.lifted = zeros + 1;
        graph.edit_weights(|weights| {
            for weight in weights.iter_mut().filter(|weight| **weight != INFINITE) {
                *weight = (*weight * self.lifted).max(1);
            }
        });
        true
    }

    /// A weight that every tree cheaper than `cutoff` stays below. It may admit a few others.
    pub fn weight_below(self, cutoff: Cost) -> Weight {
        let free = cutoff.as_f64() * (1.0 + 1e-12) - self.forced.1 * (1.0 - 1e-7);
        let units = match (self.unit, cutoff) {
            (Unit::Whole, Cost::Integer(cutoff)) => {
                cutoff.saturating_sub(self.forced.0).max(0) as u64
            }
            (Unit::Whole, _) => {
                (libm::ceil(cutoff.as_f64()) as u64).saturating_sub(self.forced.0 as u64)
            }
            (Unit::Decimal(factor), _) => libm::ceil(free * factor) as u64,
            (Unit::Binary(exponent), _) => {
                (libm::scalbn(free, exponent) as u64).saturating_add(self.slack + 1)
            }
        };
        units.div_ceil(self.step).saturating_mul(self.lifted).min(INFINITE)
    }

    /// A weight that every tree of this `cost` stays below. It may admit a few others.
    pub fn weight_above(self, cost: Cost) -> Weight {
        self.weight_below(cost).saturating_add(self.lifted).min(INFINITE)
    }

    /// The cost of a tree of this weight, up to rounding.
    pub fn cost(self, weight: Weight) -> Cost {
        self.cost_of_units((weight / self.lifted).saturating_mul(self.step))
    }

    /// A cost that no tree of at least this weight goes below.
    pub fn lower_bound(self, weight: Weight) -> Cost {
        self.cost_of_units(
            (weight / self.lifted).saturating_mul(self.step).saturating_sub(self.slack),
        )
    }

    fn cost_of_units(self, units: u64) -> Cost {
        match self.unit {
            Unit::Whole => Cost::Integer(self.forced.0.saturating_add_unsigned(units)),
            Unit::Decimal(factor) => Cost::Real(self.forced.1 + units as f64 / factor),
            Unit::Binary(exponent) => {
                Cost::Real(self.forced.1 + libm::scalbn(units as f64, -exponent))
            }
        }
    }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The least `b` such that edges of cost at most `b` connect the terminals. The optimum lies between
/// `b` and `b` times the number of vertices, so an edge above that is in no minimum tree.
fn bottleneck(
    graph: &Graph,
    cost_of: impl Fn(Edge) -> Option<f64>,
    scratch: &mut Scratch,
) -> Result<f64, OutOfMemory> {
    let Scratch { by_cost, sets } = scratch;
    by_cost.clear();
    by_cost.try_extend(graph.edges())?;
    let cost = |edge| cost_of(edge).unwrap_or(f64::INFINITY);
    by_cost.sort_unstable_by(|&a, &b| cost(a).total_cmp(&cost(b)));
    sets.reset(graph.vertex_count())?;
    let mut neighbours = graph.terminals().windows(2).peekable();
    for &edge in &*by_cost {
        let [u, v] = graph.ends(edge);
        sets.union(u, v);
        while neighbours.next_if(|pair| sets.find(pair[0]) == sets.find(pair[1])).is_some() {}
        if neighbours.peek().is_none() {
            return Ok(cost(edge));
        }
    }
    Ok(f64::INFINITY)
}
