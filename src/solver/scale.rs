//! From costs to the integer weights that the algorithms use, and back.

use crate::graph::cost::{MAX_TOTAL, nearest};
use crate::graph::{Cost, Graph, INFINITE, Weight};

/// What a unit of cost is.
#[derive(Clone, Copy, Debug)]
pub enum Unit {
    /// Costs are integers.
    Whole,
    /// Costs are whole multiples of the reciprocal of this power of ten.
    Decimal(f64),
    /// Costs are multiplied by 2 to this power, and each is then off by at most 1.
    Binary(i32),
}

impl Unit {
    /// Whether no cost is rounded.
    pub fn is_exact(self) -> bool {
        !matches!(self, Self::Binary(_))
    }

    /// The units in a cost of 1, as two factors: for tiny costs one would overflow.
    pub fn factor(self) -> [f64; 2] {
        match self {
            Self::Whole => [1.0; 2],
            Self::Decimal(factor) => [factor, 1.0],
            Self::Binary(exponent) => {
                [exponent / 2, exponent - exponent / 2].map(|half| libm::scalbn(1.0, half))
            }
        }
    }

    /// The units in a cost, given the [`Self::factor`].
    #[inline]
    pub fn units(self, cost: Cost, [first, second]: [f64; 2]) -> u64 {
        match self {
            Self::Whole => cost.as_integer().unwrap_or(0) as u64,
            _ => nearest(cost.as_f64() * first * second).max(u64::from(!self.is_exact())),
        }
    }
}

/// The relation between the cost of a tree and its weight. Forced edges weigh nothing.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub unit: Unit,
    /// The units in one step of weight: the greatest common divisor.
    pub step: u64,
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

impl Scale {
    /// The scale for a graph of so many `vertices`, with no edge forced in.
    pub fn new(unit: Unit, step: u64, vertices: usize) -> Self {
        Self {
            unit,
            step,
            slack: if unit.is_exact() { 0 } else { vertices as u64 },
            ..Self::default()
        }
    }

    /// Takes the costs of the edges that are forced in.
    pub fn set_forced(&mut self, costs: impl Iterator<Item = Cost>) {
        let add = |sum: (i64, f64), cost: Cost| {
            (sum.0 + cost.as_integer().unwrap_or(0), sum.1 + cost.as_f64())
        };
        self.forced = costs.fold((0, 0.0), add);
    }

    /// Whether no cost is rounded.
    pub fn is_exact(self) -> bool {
        self.unit.is_exact()
    }

    /// Whether [`Self::lift_zeros`] has changed the weights.
    pub fn is_lifted(self) -> bool {
        self.lifted > 1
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

    /// A weight that no tree of at least this `cost` goes below. Rounded weights promise nothing.
    pub fn weight_at_least(self, cost: Cost) -> Weight {
        let units = match (self.unit, cost) {
            (Unit::Whole, Cost::Integer(cost)) => cost.saturating_sub(self.forced.0).max(0) as u64,
            (Unit::Decimal(factor), _) => {
                libm::ceil((cost.as_f64() * (1.0 - 1e-12) - self.forced.1 * (1.0 + 1e-7)) * factor)
                    as u64
            }
            _ => 0,
        };
        units.div_ceil(self.step).saturating_mul(self.lifted).min(INFINITE)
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
