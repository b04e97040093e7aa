//! Costs as users give and get them.

use crate::error::CostFault;
use core::fmt;

/// The largest sum of all integer costs. Three such sums still fit 64 bits, so no algorithm needs
/// to check its additions.
pub const MAX_TOTAL: u64 = 1 << 62;
const MAX_REAL_TOTAL: f64 = 1e300;

/// Real costs with at most this many decimal places are handled as exact integers.
const MAX_PLACES: u32 = 9;

/// The cost of an edge or a tree.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cost {
    /// An exact cost.
    Integer(i64),
    /// A floating-point cost. `docs/costs.md` says how these are scaled.
    Real(f64),
}

impl Cost {
    /// The nearest `f64`.
    pub fn as_f64(self) -> f64 {
        match self {
            Self::Integer(cost) => cost as f64,
            Self::Real(cost) => cost,
        }
    }

    /// The cost, if it is an [`Integer`](Self::Integer).
    pub fn as_integer(self) -> Option<i64> {
        match self {
            Self::Integer(cost) => Some(cost),
            Self::Real(_) => None,
        }
    }
}

macro_rules! cost_from {
    ($($number:ty => $convert:expr),*) => {$(
        impl From<$number> for Cost {
            fn from(cost: $number) -> Self {
                $convert(cost)
            }
        }
    )*};
}

cost_from! {
    i32 => |cost| Cost::Integer(i64::from(cost)),
    u32 => |cost| Cost::Integer(i64::from(cost)),
    i64 => Cost::Integer,
    // What saturates here is refused as an overflow later.
    u64 => |cost| Cost::Integer(i64::try_from(cost).unwrap_or(i64::MAX)),
    f64 => Cost::Real
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(cost) => cost.fmt(f),
            Self::Real(cost) => cost.fmt(f),
        }
    }
}

/// The distance between two bounds, as a share of the upper one.
pub fn relative_gap(lower: Cost, upper: Cost) -> f64 {
    let distance = match (lower, upper) {
        (Cost::Integer(lower), Cost::Integer(upper)) => upper.saturating_sub(lower) as f64,
        _ => upper.as_f64() - lower.as_f64(),
    };
    if upper.as_f64() > 0.0 { distance / upper.as_f64() } else { 0.0 }
}

/// A running sum of edge costs, which refuses the cost that would break the limits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Total {
    integers: u64,
    reals: f64,
    /// Whether any cost so far was real.
    pub is_real: bool,
}

impl Total {
    /// The sum with one more cost.
    #[inline]
    pub fn with(mut self, cost: Cost) -> Result<Self, CostFault> {
        match cost {
            Cost::Integer(cost) => {
                self.integers += u64::try_from(cost).map_err(|_| CostFault::Negative)?;
            }
            Cost::Real(cost) if cost.is_nan() => return Err(CostFault::NotANumber),
            Cost::Real(cost) if cost < 0.0 => return Err(CostFault::Negative),
            Cost::Real(cost) if cost.is_infinite() => return Err(CostFault::Infinite),
            Cost::Real(cost) => (self.reals, self.is_real) = (self.reals + cost, true),
        }
        let fits = self.integers <= MAX_TOTAL && self.reals <= MAX_REAL_TOTAL;
        if fits { Ok(self) } else { Err(CostFault::Overflow) }
    }
}

/// The least power of ten that turns all `costs` into integers with a sum below 2^53, if any does.
pub fn decimal_factor(costs: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let total: f64 = costs.clone().sum();
    (0..=MAX_PLACES)
        .map(|places| f64::from(10u32.pow(places)))
        .take_while(|factor| total * factor < (1u64 << 53) as f64)
        .find(|&factor| costs.clone().all(|cost| nearest(cost * factor) as f64 / factor == cost))
}

/// The integer nearest to a number that is not negative.
#[inline]
pub fn nearest(number: f64) -> u64 {
    let floor = number as u64;
    floor.saturating_add(u64::from(number - floor as f64 >= 0.5))
}

/// The sum of real costs. Decimals add up as they do on paper: 0.1 + 0.2 is 0.3.
pub fn real_sum(costs: impl Iterator<Item = f64> + Clone) -> f64 {
    if let Some(factor) = decimal_factor(costs.clone()) {
        return costs.map(|cost| nearest(cost * factor)).sum::<u64>() as f64 / factor;
    }
    let (sum, lost) = costs.fold((0.0, 0.0), |(sum, lost): (f64, f64), cost| {
        (sum + cost, lost + (sum.max(cost) - (sum + cost)) + sum.min(cost))
    });
    sum + lost
}
