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

    /// Whether it is less than `other`. An integer is compared without rounding.
    pub(crate) fn is_below(self, other: Self) -> bool {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a < b,
            (Self::Integer(a), Self::Real(b)) => a < libm::ceil(b) as i64,
            _ => self.as_f64() < other.as_f64(),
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
#[derive(Clone, Copy, Debug, Default)]
pub struct Total {
    integers: u64,
    /// At least the sum of the real costs: taking one out again would only lose precision.
    reals: f64,
    real_count: usize,
}

/// Two sums of the same costs are equal, however they came about.
impl PartialEq for Total {
    fn eq(&self, other: &Self) -> bool {
        (self.integers, self.real_count) == (other.integers, other.real_count)
    }
}

impl Total {
    /// Whether any cost is real.
    pub fn is_real(self) -> bool {
        self.real_count > 0
    }

    /// The sum without one of its costs.
    pub fn without(self, cost: Cost) -> Self {
        match cost {
            Cost::Integer(cost) => Self { integers: self.integers - cost as u64, ..self },
            Cost::Real(_) => Self { real_count: self.real_count - 1, ..self },
        }
    }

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
            Cost::Real(cost) => {
                (self.reals, self.real_count) = (self.reals + cost, self.real_count + 1)
            }
        }
        let fits = self.integers <= MAX_TOTAL && self.reals <= MAX_REAL_TOTAL;
        if fits { Ok(self) } else { Err(CostFault::Overflow) }
    }
}

/// The least power of ten that turns all `costs` into integers with a sum below 2^53, if any does.
pub fn decimal_factor(costs: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let mut factors = (0..=MAX_PLACES).map(|places| f64::from(10u32.pow(places)));
    let fits =
        |factor: f64| costs.clone().all(|cost| nearest(cost * factor) as f64 / factor == cost);
    factors
        .find(|&factor| fits(factor))
        .filter(|factor| costs.clone().sum::<f64>() * factor < (1u64 << 53) as f64)
}

/// Whether [`decimal_factor`] takes this cost on its own.
pub fn is_decimal(cost: f64) -> bool {
    decimal_factor([cost].into_iter()).is_some()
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
