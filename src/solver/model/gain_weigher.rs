//! Sets the weights and the gains of an instance that is not plain. `docs/costs.md` states the rules.
//!
//! A tree has one edge fewer than vertices. So adding the same *lift* to the weight of every edge and
//! to the gain of every vertex changes all trees alike, and the least lift is added that makes all
//! weights positive. A forced edge weighs 1, which no other undercuts.

mod changes;

use super::cap::cap;
use super::lowering::Reach;
use super::open::{OpenProblem, net};
use super::weigher::gcd;
use crate::graph::cost::{decimal_factor_within, nearest_signed};
use crate::graph::{Cost, Edge, Gain, Graph, INFINITE, Vertex, Weight};
use crate::solver::scale::{Scale, Unit};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Outcome, TryVec};
use alloc::vec::Vec;

/// The weights and gains of real costs sum to at most about 2 to this power.
const PRECISION: i32 = 60;

/// More than the units by which subtracting each vertex's cost from its prize can be off in all.
const SUBTRACTION_SLACK: usize = 512;

/// The memory that it reuses.
#[derive(Default)]
pub struct GainWeigher {
    /// If an amount was [capped](cap): a weight that the minimum trees stay below, and none that pays it.
    pub ceiling: Option<Weight>,
    /// The units of each open edge, and those that each open vertex gains.
    edges: Vec<Option<i64>>,
    vertices: Vec<Option<Gain>>,
    /// The scale without its base, what every edge and gain is lifted by, and what that adds to the
    /// positive gains.
    scale: Scale,
    lift: i64,
    lifted: i64,
    /// The sum of the finite weights.
    edge_total: Weight,
    /// The vertices that [have a reward](OpenProblem::has_reward), in increasing order.
    rewarded: Vec<Vertex>,
    /// The terminals at the last weighing, and what else it takes to weigh only [changes](changes).
    terminals: Vec<Vertex>,
    range: changes::Range,
}

impl GainWeigher {
    /// Weighs `graph`, whose terminals are set. Also says whether any weight became infinite or finite.
    pub fn weigh(
        &mut self,
        graph: &mut Graph,
        problem: OpenProblem,
        reach: &mut Reach,
        budget: &mut Budget,
    ) -> Outcome<(Scale, bool)> {
        let unit = self.count_units(graph, problem, reach, budget)?;
        budget.after_pass(graph.size())?;
        let Self { edges, vertices, .. } = self;
        let all = edges.iter().chain(&*vertices).flatten();
        let divide =
            |step, units: &i64| Some(gcd(units.unsigned_abs(), step)).filter(|&step| step != 1);
        let step = all.take_while(|_| unit.is_exact()).try_fold(0, divide).unwrap_or(1).max(1);
        let steps = |units: i64| if step == 1 { units } else { units / step as i64 };
        let lift = (1 - edges.iter().flatten().min().map_or(1, |&least| steps(least))).max(0);

        let (mut has_flipped, mut edge_total) = (false, 0);
        graph.edit_weights(|weights| {
            for (edge, (weight, units)) in (0..).zip(weights.iter_mut().zip(&*edges)) {
                let new = match units {
                    Some(units) => (steps(*units) + lift) as Weight,
                    None if problem.is_forced(Edge(edge)) => 1,
                    None => INFINITE,
                };
                has_flipped |= (core::mem::replace(weight, new) ^ new) >= INFINITE;
                edge_total += new % INFINITE;
            }
        });
        // A stop from here on leaves the graph to be weighed again.
        budget.after_pass(graph.size())?;
        let gains = vertices.iter().map(|units| units.map(steps));
        let lifted: i64 =
            gains.clone().flatten().map(|gain| (gain + lift).max(0) - gain.max(0)).sum();
        graph.set_gains(gains.map(|gain| gain.map(|gain| gain + lift)))?;

        self.scale = Scale::new(unit, step, 2 * graph.vertex_count() + SUBTRACTION_SLACK);
        (self.lift, self.lifted, self.edge_total) = (lift, lifted, edge_total);
        self.rewarded.clear();
        self.rewarded.try_extend(graph.vertices().filter(|&vertex| problem.has_reward(vertex)))?;
        Ok((self.conclude(graph, problem)?, has_flipped))
    }

    /// No tree weighs more.
    pub fn total(&self, graph: &Graph) -> Weight {
        self.edge_total + graph.base_weight() + graph.vertex_costs()
    }

    /// The scale for the present terminals and fixings.
    fn conclude(&mut self, graph: &Graph, problem: OpenProblem) -> Result<Scale, OutOfMemory> {
        let Self { mut scale, lift, lifted, .. } = *self;
        let terminals = graph.terminals().len() - problem.lowering.attached_count();
        let (terminals, forced) = (terminals as i64, problem.forced.len() as i64);
        scale.padding = lifted + lift * (terminals - 1 - forced) + forced;
        scale.least = if lift <= 1 { scale.padding.max(0) as Weight } else { 0 };
        scale.set_base(problem.base(graph, &self.rewarded));
        self.terminals.try_assign(graph.terminals()).map(|()| scale)
    }

    /// Chooses the unit, and lists the open edges and vertices in it.
    fn count_units(
        &mut self,
        graph: &Graph,
        problem: OpenProblem,
        reach: &mut Reach,
        budget: &mut Budget,
    ) -> Outcome<Unit> {
        let edges = graph.edges().map(|edge| problem.open_edge(edge));
        let vertices = graph.vertices().map(|vertex| problem.open_vertex(graph, vertex));
        self.ceiling = None;
        self.range.spare_bits = problem.lowering.spare_bits(graph);
        if !problem.instance.has_real_costs() {
            let whole = |cost: Cost| cost.as_integer().unwrap_or(0);
            let net = |[cost, prize]: [Cost; 2]| whole(prize) - whole(cost);
            self.list((edges, whole), (vertices, net), budget)?;
            return Ok(Unit::Whole);
        }
        let signed = edges.clone().take_while(|_| problem.instance.allows_negative_costs());
        let depth = signed.flatten().map(|cost| -cost.as_f64()).fold(0.0, f64::max);
        let lifts = depth * graph.size() as f64;
        let all = vertices.clone().flatten().flatten().chain(edges.clone().flatten());
        let precision = PRECISION - problem.lowering.spare_bits(graph);
        let factor = decimal_factor_within(all.map(|cost| cost.as_f64().abs()), precision);
        if let Some(factor) = factor.filter(|factor| lifts * factor < libm::scalbn(1.0, precision))
        {
            let units = |cost: Cost| nearest_signed(cost.as_f64() * factor);
            let net = |[cost, prize]: [Cost; 2]| units(prize) - units(cost);
            self.list((edges, units), (vertices, net), budget)?;
            return Ok(Unit::Decimal(factor));
        }
        budget.after_pass(graph.size())?;
        let all =
            edges.clone().flatten().map(Cost::as_f64).chain(vertices.clone().flatten().map(net));
        let sizes = all.map(f64::abs).filter(|&size| size > 0.0);
        let (mut sum, mut least, mut most) = (lifts, f64::MAX, 0.0);
        sizes.clone().for_each(|size| {
            sum += size;
            (least, most) =
                (if size < least { size } else { least }, if size > most { size } else { most });
        });
        let cap = cap(graph, problem, [depth, least, most], reach, budget)?;
        if most > cap {
            sum = lifts + sizes.map(|size| size.min(cap)).sum::<f64>();
        }
        let unit = Unit::Binary(precision - libm::frexp(sum).1);
        budget.after_pass(graph.size())?;
        let [first, second] = unit.factor();
        let units = |real: f64| match real {
            0.0 => 0,
            _ => nearest_signed(real.clamp(-cap, cap) * first * second),
        };
        // An edge that rounds to nothing would need a lift.
        let of_edge =
            |cost: Cost| Some(units(cost.as_f64())).filter(|&units| units != 0).unwrap_or(1);
        self.list((edges, of_edge), (vertices, |values| units(net(values))), budget)?;
        (self.range.least, self.range.most) = (least, most);
        self.ceiling = (most > cap).then(|| units(0.75 * cap) as Weight);
        Ok(unit)
    }

    fn list(
        &mut self,
        (edges, of_edge): (impl Iterator<Item = Option<Cost>>, impl Fn(Cost) -> i64),
        (vertices, of_vertex): (
            impl Iterator<Item = Option<[Cost; 2]>>,
            impl Fn([Cost; 2]) -> Gain,
        ),
        budget: &mut Budget,
    ) -> Outcome {
        budget.assign(&mut self.edges, edges.map(|cost| cost.map(&of_edge)))?;
        budget.assign(&mut self.vertices, vertices.map(|values| values.map(&of_vertex)))
    }
}
