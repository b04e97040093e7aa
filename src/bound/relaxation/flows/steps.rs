//! The primal-dual hybrid gradient method (Chambolle and Pock, "A first-order primal-dual algorithm for convex
//! problems with applications to imaging").
//!
//! A step has two passes. In the first, a potential rises by what its vertex lacks of flow. In the second, each flow is
//! *pushed* by the difference of the potentials at its ends, and then cut back to the shares of its edge. A share
//! is the level at which what is cut off pays for the arc. No item of a pass sees another, so threads share both.

use super::sinks::{NO_LANE, Sinks};
use crate::arch::{Floats, Kernels, Platform, Reals, Task};
use crate::graph::{Arc, Graph, INFINITE, Weight};
use crate::support::{Budget, Id, Lists, Map, Outcome, collect, filled};
use alloc::vec::Vec;
use core::iter::repeat_n;

/// Each value moves this many times as far as a plain step would. From 2 on, that diverges.
const PACE: f32 = 1.75;

/// A share takes one step of Newton's method. Lanes within this part of the arc's length count towards the slope,
/// or ties would make it fall too far.
const MARGIN: f32 = 0.1;

/// Potentials and shares stay above this, since denormal numbers are slow.
const NEXT_TO_NOTHING: f32 = 1e-12;

/// The vectors in a piece of a pass.
const PIECE: usize = if cfg!(test) { 8 } else { 4096 };

/// The edges whose shares are found before their flows are cut back, so that the divisions overlap.
const BATCH: usize = 8;

/// The work for a vertex or an edge, and for each vector of its row.
const ROW_WORK: usize = 3;
const VECTOR_WORK: usize = 4;

/// 1 for the forward arc of an edge, and -1 for the other.
#[inline]
pub fn direction(arc: Arc) -> f32 {
    if arc == arc.edge().forward() { 1.0 } else { -1.0 }
}

/// An edge: where the rows of its ends start, and the lengths of its arcs in units.
#[derive(Clone, Copy)]
struct Pipe {
    ends: [u32; 2],
    lengths: [f32; 2],
}

/// A vertex.
#[derive(Clone, Copy)]
struct Joint {
    /// How far a potential rises for a lack of 1.
    rate: f32,
    /// The lane in which it is the sink, and the most that its potential may be there.
    lane: u32,
    surplus: f32,
    /// The first lane in which it is a source, and so has no potential.
    source_from: u32,
}

/// The graph as a step needs it.
pub struct Network {
    width: usize,
    pipes: Vec<Pipe>,
    joints: Vec<Joint>,
    /// For each vertex: where the rows of its edges start, and the directions of the arcs that leave it.
    exits: Lists<(u32, f32)>,
    /// The potentials, moved on by their last change.
    ahead: Vec<Reals>,
    /// For each thread: the pushed flows of a batch.
    pushed: Vec<Vec<Reals>>,
}

impl Network {
    /// For potentials in this `unit`.
    pub fn new(
        graph: &Graph,
        sinks: &Sinks,
        lengths: &Map<Arc, Weight>,
        unit: f32,
        budget: &mut Budget,
    ) -> Outcome<Self> {
        let width = sinks.width();
        let pipes = graph.edges().map(|edge| Pipe {
            ends: graph.ends(edge).map(|end| end.0 * width as u32),
            lengths: edge.arcs().map(|arc| lengths[arc] as f32 / unit),
        });
        let joints = graph.vertices().map(|vertex| Joint {
            rate: 0.5 / graph.degree(vertex).max(1) as f32,
            lane: sinks.lanes[vertex],
            surplus: if graph.is_terminal(vertex) { INFINITE } else { graph.surplus(vertex) }
                as f32
                / unit,
            source_from: sinks.source_from(graph, vertex),
        });
        let mut exits = Lists::default();
        for vertex in graph.vertices() {
            let arcs = graph.links(vertex).iter().map(|link| link.arc);
            exits.push(arcs.map(|arc| (arc.edge().0 * width as u32, direction(arc))))?;
            budget.spend(20 + 10 * graph.degree(vertex))?;
        }
        let (pipes, joints) = (budget.collect(pipes)?, budget.collect(joints)?);
        let ahead = budget.collect(repeat_n(Reals::ZERO, width * joints.len()))?;
        Ok(Self { width, pipes, joints, exits, ahead, pushed: Vec::new() })
    }

    /// Changes the length of an arc, in units.
    pub fn set_length(&mut self, arc: Arc, length: f32) {
        self.pipes[arc.edge().index()].lengths[arc.index() % 2] = length;
    }

    /// Moves all potentials, and then all flows and shares.
    pub fn step(
        &mut self,
        potentials: &mut [Reals],
        flows: &mut [Reals],
        share: &mut [f32],
        platform: Platform,
        budget: &mut Budget,
    ) -> Outcome {
        let Self { width, pipes, joints, exits, ahead, pushed } = self;
        let (width, exits) = (*width, &*exits);
        let (rows, row_work) = (PIECE.div_ceil(width), ROW_WORK + VECTOR_WORK * width);
        let work = row_work * (joints.len() + pipes.len());

        let rowed = potentials.chunks_mut(rows * width).zip(ahead.chunks_mut(rows * width));
        let mut pieces = collect((0..).step_by(rows).zip(joints.chunks(rows)).zip(rowed))?;
        budget.for_each(
            (&mut Vec::new(), work),
            &mut pieces,
            &|(), ((first, joints), (potentials, ahead)), budget| {
                platform.run_vectors(Raising {
                    first: *first,
                    joints,
                    exits,
                    potentials,
                    ahead,
                    flows: &*flows,
                });
                budget.spend(row_work * joints.len())
            },
        )?;

        let rowed = flows.chunks_mut(rows * width).zip(share.as_chunks_mut().0.chunks_mut(rows));
        let mut pieces = collect(pipes.chunks(rows).zip(rowed))?;
        budget.for_each((pushed, work), &mut pieces, &|pushed, (pipes, (flows, shares)), budget| {
            if pushed.is_empty() {
                *pushed = filled(BATCH * width, Reals::ZERO)?;
            }
            platform.run_vectors(Pushing { pipes, flows, shares, ahead, pushed });
            budget.spend(row_work * pipes.len())
        })
    }
}

/// The first pass, for some vertices from the `first` on.
struct Raising<'a> {
    first: usize,
    joints: &'a [Joint],
    exits: &'a Lists<(u32, f32)>,
    potentials: &'a mut [Reals],
    ahead: &'a mut [Reals],
    flows: &'a [Reals],
}

impl Task for Raising<'_> {
    type Output = ();

    fn run<K: Kernels>(self, kernels: K) {
        kernels.enter(
            #[inline(always)]
            || self.raise(kernels.floats()),
        );
    }
}

impl Raising<'_> {
    #[inline(always)]
    fn raise(self, with: impl Floats) {
        let Self { first, joints, exits, potentials, ahead, flows } = self;
        let width = potentials.len() / joints.len();
        let rows = potentials.chunks_exact_mut(width).zip(ahead.chunks_exact_mut(width));
        for ((vertex, joint), (own, ahead)) in (first..).zip(joints).zip(rows) {
            let exits = &exits[vertex];
            for at in 0..width {
                let mut lack = Reals::ZERO;
                for &(row, direction) in exits {
                    lack = with.add(lack, with.mul(with.all(direction), flows[row as usize + at]));
                }
                let mut new = with.add(own[at], with.mul(with.all(joint.rate), lack));
                if joint.lane & joint.source_from != NO_LANE {
                    new = joint.at_ends(new, at);
                }
                let new = with.max(new, with.all(NEXT_TO_NOTHING));
                let change = with.sub(new, own[at]);
                ahead[at] = with.add(new, change);
                own[at] = with.add(own[at], with.mul(with.all(PACE), change));
            }
        }
    }
}

impl Joint {
    /// Mends one vector of the `new` potentials of a sink or a source. A sink lacks a whole unit more.
    #[inline(always)]
    fn at_ends(&self, mut new: Reals, at: usize) -> Reals {
        for (offset, value) in new.0.iter_mut().enumerate() {
            let (lane, raised) = ((Reals::LANES * at + offset) as u32, *value + self.rate);
            let raised = if raised < self.surplus { raised } else { self.surplus };
            let own = if lane == self.lane { raised } else { *value };
            *value = if lane < self.source_from { own } else { 0.0 };
        }
        new
    }
}

/// The second pass, for some edges.
struct Pushing<'a> {
    pipes: &'a [Pipe],
    flows: &'a mut [Reals],
    shares: &'a mut [[f32; 2]],
    ahead: &'a [Reals],
    pushed: &'a mut [Reals],
}

impl Task for Pushing<'_> {
    type Output = ();

    fn run<K: Kernels>(self, kernels: K) {
        kernels.enter(
            #[inline(always)]
            || self.push(kernels.floats()),
        );
    }
}

impl Pushing<'_> {
    #[inline(always)]
    fn push(self, with: impl Floats) {
        let Self { pipes, flows, shares, ahead, pushed } = self;
        let width = pushed.len() / BATCH;
        let batches = flows.chunks_mut(BATCH * width).zip(shares.chunks_mut(BATCH));
        for (pipes, (flows, shares)) in pipes.chunks(BATCH).zip(batches) {
            for (at, (pipe, share)) in pipes.iter().zip(&mut *shares).enumerate() {
                let (flows, pushed) =
                    (&flows[at * width..][..width], &mut pushed[at * width..][..width]);
                *share = pipe.level(*share, flows, ahead, pushed, with);
            }
            for (at, &[there, back]) in shares.iter().enumerate() {
                let (high, low) = (with.all(there), with.all(-back));
                for (flow, &pushed) in
                    flows[at * width..][..width].iter_mut().zip(&pushed[at * width..])
                {
                    let change = with.sub(with.min(with.max(pushed, low), high), *flow);
                    *flow = with.add(*flow, with.mul(with.all(PACE), change));
                }
            }
        }
    }
}

impl Pipe {
    /// Writes the `pushed` flows, and returns the new shares.
    #[inline(always)]
    fn level(
        &self,
        shares: [f32; 2],
        flows: &[Reals],
        ahead: &[Reals],
        pushed: &mut [Reals],
        with: impl Floats,
    ) -> [f32; 2] {
        let [tail, head] = [
            &ahead[self.ends[0] as usize..][..flows.len()],
            &ahead[self.ends[1] as usize..][..flows.len()],
        ];
        let (high, low) = (with.all(shares[0]), with.all(-shares[1]));
        let near_high = with.all(shares[0] - MARGIN * self.lengths[0]);
        let near_low = with.all(MARGIN * self.lengths[1] - shares[1]);
        let (mut excess, mut count) = ([[0.0; 8]; 2], [[0; 8]; 2]);
        for at in 0..flows.len() {
            let new = with.add(flows[at], with.sub(head[at], tail[at]));
            pushed[at] = new;
            excess[0] = with.fold(excess[0], with.max(with.sub(new, high), Reals::ZERO));
            excess[1] = with.fold(excess[1], with.max(with.sub(low, new), Reals::ZERO));
            count = [
                with.count_above(count[0], new, near_high),
                with.count_above(count[1], near_low, new),
            ];
        }
        let [excess, count] = with.totals(excess, count);
        let larger = |a: f32, b: f32| if a > b { a } else { b };
        let newton = |side: usize| {
            shares[side] + (excess[side] - self.lengths[side]) / larger(count[side], 1.0)
        };
        [larger(newton(0), NEXT_TO_NOTHING), larger(newton(1), NEXT_TO_NOTHING)]
    }
}
