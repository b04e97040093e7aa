//! Random greedy elimination orders for a small graph, on bit sets.

use super::elimination::GROWTH;
use crate::arch::bits::ones;
use crate::arch::{Kernels, Task, Vectors};
use crate::support::Rng;

/// The most vertices in a region, its border included.
pub const SIZE: usize = 64;

/// The orders that one search tries.
pub const TRIES: usize = 4;

/// The powers of each [`GROWTH`].
static POWERS: [[f64; SIZE + 1]; 2] = {
    let (mut powers, mut at) = ([[1.0; SIZE + 1]; 2], 0);
    while at < SIZE {
        (powers[0][at + 1], powers[1][at + 1]) =
            (powers[0][at] * GROWTH[0], powers[1][at] * GROWTH[1]);
        at += 1;
    }
    powers
};

/// A small graph whose first `inner` vertices are to be eliminated.
#[derive(Clone)]
pub struct Region {
    pub inner: usize,
    pub terminals: u64,
    adjacent: [u64; SIZE],
}

/// Looks for the best of a few random orders, and gives it if it has at most `bound` states. Ties let the
/// search drift.
pub struct Search<'a> {
    pub region: &'a Region,
    pub bound: f64,
    pub rng: &'a mut Rng,
}

impl Task for Search<'_> {
    type Output = Option<[u8; SIZE]>;

    fn run<K: Kernels>(self, kernels: K) -> Self::Output {
        let Self { region, mut bound, rng } = self;
        kernels.enter(
            #[inline(always)]
            || {
                let (mut fill, mut best) = ([0; SIZE], None);
                for (vertex, fill) in fill[..region.inner].iter_mut().enumerate() {
                    *fill = region.fill(vertex);
                }
                for _ in 0..TRIES {
                    if let Some((order, states)) =
                        region.clone().eliminate_all(kernels.vectors(), fill, bound, rng)
                    {
                        (best, bound) = (Some(order), states);
                    }
                }
                best
            },
        )
    }
}

#[inline(always)]
fn count(set: u64) -> u16 {
    set.count_ones() as u16
}

impl Region {
    /// One without edges or terminals.
    pub fn new(inner: usize) -> Self {
        Self { inner, terminals: 0, adjacent: [0; SIZE] }
    }

    pub fn make_clique(&mut self, set: u64) {
        ones(set).for_each(|member| self.adjacent[member] |= set ^ 1 << member);
    }

    /// The pairs of neighbours of `vertex` that are not adjacent.
    #[inline(always)]
    fn fill(&self, vertex: usize) -> u16 {
        let (around, mut missing) = (self.adjacent[vertex], 0);
        for other in ones(around) {
            missing += count(around & !self.adjacent[other] & !1 << other);
        }
        missing
    }

    /// Min-fill with noise. Gives up once the cost passes `bound`.
    #[inline(always)]
    fn eliminate_all(
        mut self,
        vectors: impl Vectors,
        mut fill: [u16; SIZE],
        bound: f64,
        rng: &mut Rng,
    ) -> Option<([u8; SIZE], f64)> {
        let (noise, mut bias) = (4 << rng.below(6), [64; SIZE]);
        for eight in bias[..self.inner].chunks_mut(8) {
            let bytes = rng.next().to_le_bytes();
            eight
                .iter_mut()
                .zip(bytes)
                .for_each(|(bias, byte)| *bias += u16::from(byte) & (noise - 1));
        }
        let mut remaining = u64::MAX.checked_shr((SIZE - self.inner) as u32)?;
        let (mut order, mut total) = ([0; SIZE], 0.0);
        for slot in &mut order[..self.inner] {
            let vertex = vectors.least_product([&fill, &bias], remaining) % SIZE;
            let (around, bag) = (self.adjacent[vertex], self.adjacent[vertex] | 1 << vertex);
            let [free, terminals] = [bag & !self.terminals, bag & self.terminals].map(count);
            total += POWERS[0][usize::from(free)] * POWERS[1][usize::from(terminals)];
            // The bound is a sum in another order, so a tie may be off in the last places.
            if total > bound * (1.0 + 1e-12) {
                return None;
            }
            (*slot, remaining) = (vertex as u8, remaining ^ 1 << vertex);
            for a in ones(around) {
                for b in ones(around & !self.adjacent[a] & !1 << a) {
                    let (near_a, near_b) = (self.adjacent[a], self.adjacent[b]);
                    vectors.decrement(&mut fill, near_a & near_b & remaining);
                    // The counts of the border mean nothing, and may wrap.
                    fill[a] = fill[a].wrapping_add(count(near_a & !near_b));
                    fill[b] = fill[b].wrapping_add(count(near_b & !near_a));
                    self.adjacent[a] |= 1 << b;
                    self.adjacent[b] |= 1 << a;
                }
            }
            for a in ones(around) {
                self.adjacent[a] ^= 1 << vertex;
                fill[a] = fill[a].saturating_sub(count(self.adjacent[a] & !around));
            }
        }
        Some((order, total))
    }
}
