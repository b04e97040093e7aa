//! From flows and potentials to a feasible dual solution.
//!
//! The lanes that would push more than its share along an arc each *claim* a part of its length. Then each lane
//! in turn finds the distances to its sink, by all of each length that is neither charged already nor claimed by
//! a later lane. The sets within each distance are its cuts, up to its nearest source. No arc is charged more than
//! it has left, so the solution is feasible whatever the claims were.

use super::ByFlows;
use crate::bound::{Dual, ascend};
use crate::graph::{Arc, Flood, Graph, INFINITE, Link, Step, Vertex, Weight};
use crate::support::{Budget, Map, Outcome, TryVec, collect, sort_by_key};
use alloc::vec::Vec;

/// A lane has about one part in 2 to this power of an arc.
const FINER_GRAIN: u32 = 4;

/// A smaller part of an arc is not worth a claim.
const LEAST_CLAIM: f32 = 0.002;

/// The dual solution that prices each terminal on its own, and all but a [remote](has_toll) root up to a `toll`.
/// Single precision would lose the rest of a length beside a penalty that this takes off.
pub fn opening(
    graph: &Graph,
    (root, toll): (Vertex, f32),
    shift: u32,
    keep_cuts: bool,
    budget: &mut Budget,
) -> Outcome<Dual> {
    let mut dual = Dual::zero(graph, root, shift, budget)?;
    for &terminal in graph.terminals().iter().filter(|&&terminal| terminal != root) {
        let price =
            raise(&mut dual, graph.links(terminal).iter().map(|link| link.arc.reversed()), 0);
        if keep_cuts && price > 0 {
            dual.cuts.push(&[terminal], price, false)?;
        }
    }
    if has_toll(graph, root) {
        let toll = (toll * (1u32 << shift) as f32) as Weight;
        let price = raise(&mut dual, graph.links(root).iter().map(|link| link.arc), toll);
        if keep_cuts && price > 0 {
            dual.cuts.push(&collect(graph.vertices().filter(|&at| at != root))?, price, false)?;
        }
    }
    Ok(dual)
}

/// Whether the root is so remote that a tree leaves it only once. What its arcs keep of their length is then a
/// *toll* that the steps set directly. It would else be a potential that all vertices must agree on.
pub fn has_toll(graph: &Graph, root: Vertex) -> bool {
    graph.terminals().len() > 1 && graph.is_remote(root)
}

/// Prices the cut of these `arcs` until the cheapest has `spared` left, and returns that price.
fn raise(dual: &mut Dual, arcs: impl Iterator<Item = Arc> + Clone, spared: Weight) -> Weight {
    let least = arcs.clone().map(|arc| dual.reduced[arc]).min().unwrap_or(0);
    let price = (least % INFINITE).saturating_sub(spared);
    for arc in arcs {
        dual.reduced[arc] -= if dual.reduced[arc] == INFINITE { 0 } else { price };
    }
    dual.lower += price;
    price
}

/// See [`ByFlows::dual`].
pub fn dual(graph: &Graph, state: &ByFlows, keep_cuts: bool, budget: &mut Budget) -> Outcome<Dual> {
    // Good prices are often fractions, so weights are scaled up as far as is safe.
    let dual = opening(
        graph,
        (state.sinks.root, state.toll),
        graph.headroom().min(16),
        keep_cuts,
        budget,
    )?;
    let (of_lanes, claimed) = claims(graph, state, &dual, budget)?;
    let mut pricing = Pricing {
        graph,
        dual,
        claimed,
        flood: Flood::new(graph, 0)?,
        reached: Vec::new(),
        members: Vec::new(),
    };
    for ((lane, &sink), claims) in (0..).zip(&state.sinks.order).zip(of_lanes) {
        claims.iter().for_each(|&(arc, claim)| pricing.claimed[arc] -= claim);
        let is_source = |vertex| state.sinks.source_from(graph, vertex) <= lane;
        let depth = pricing.search(sink, is_source, budget)?;
        if keep_cuts {
            pricing.keep_cuts(depth, budget)?;
        }
        pricing.charge(sink, depth, budget)?;
    }
    ascend(graph, pricing.dual, keep_cuts, budget)
}

/// The claims of one lane.
type Claims = Vec<(Arc, f32)>;

/// Those of each lane on what `dual` has left, and their sum for each arc.
fn claims(
    graph: &Graph,
    ByFlows { sinks, potentials, flows, unit, .. }: &ByFlows,
    dual: &Dual,
    budget: &mut Budget,
) -> Outcome<(Vec<Claims>, Map<Arc, f32>)> {
    let unit = unit * (1u32 << dual.shift) as f32;
    let mut of_lanes = collect(sinks.order.iter().map(|_| Claims::new()))?;
    let mut claimed = Map::filled(dual.reduced.len(), 0.0)?;
    let (mut pushes, mut rivals) =
        (collect(sinks.order.iter().map(|_| 0.0))?, collect(sinks.order.iter().map(|_| (0, 0.0)))?);
    for edge in graph.edges() {
        let [tail, head] = graph.ends(edge).map(|end| sinks.row(potentials, end));
        for ((push, flow), (tail, head)) in
            pushes.iter_mut().zip(sinks.row(flows, edge)).zip(tail.iter().zip(head))
        {
            *push = flow + (head - tail);
        }
        for arc in edge.arcs().into_iter().filter(|&arc| dual.reduced[arc] != INFINITE) {
            let (room, sign) = (dual.reduced[arc] as f32 / unit, super::steps::direction(arc));
            let (count, level) = contest(pushes.iter().map(|push| sign * push), room, &mut rivals);
            for &(lane, push) in &rivals[..count] {
                let claim = (push - level) * unit;
                of_lanes[lane as usize].try_push((arc, claim))?;
                claimed[arc] += claim;
            }
            budget.spend(15 + pushes.len() + 4 * count)?;
        }
    }
    Ok((of_lanes, claimed))
}

/// The level, from zero up, above which the `pushes` sum to at most `room`. Also the number of `rivals` that pass it
/// by enough for a claim, which it lists with their lanes.
#[inline]
fn contest(
    pushes: impl Iterator<Item = f32>,
    room: f32,
    rivals: &mut [(u32, f32)],
) -> (usize, f32) {
    let (mut count, mut level, least) = (0, 0.0, LEAST_CLAIM * room);
    for (lane, push) in (0..).zip(pushes) {
        rivals[count] = (lane, push);
        count += usize::from(push > least);
    }
    loop {
        let (before, sum) = (count, rivals[..count].iter().map(|rival| rival.1).sum::<f32>());
        if sum <= room + level * count as f32 {
            return (count, level);
        }
        (level, count) = ((sum - room) / count as f32, 0);
        for at in 0..before {
            rivals[count] = rivals[at];
            count += usize::from(rivals[at].1 > level);
        }
        if count == before {
            return (count, level);
        }
    }
}

/// Prices the cuts of one lane after another.
struct Pricing<'g> {
    graph: &'g Graph,
    dual: Dual,
    /// What the later lanes claim of each arc.
    claimed: Map<Arc, f32>,
    flood: Flood,
    /// The vertices that the last search has visited, with their distances then.
    reached: Vec<(Weight, Vertex)>,
    members: Vec<Vertex>,
}

impl Pricing<'_> {
    /// Finds the distances to `sink`, and returns that of the nearest source, or else what missing the sink costs.
    fn search(
        &mut self,
        sink: Vertex,
        is_source: impl Fn(Vertex) -> bool,
        budget: &mut Budget,
    ) -> Outcome<Weight> {
        let Self { graph, dual, claimed, flood, reached, .. } = self;
        flood.forget(reached.drain(..).map(|(_, vertex)| vertex));
        flood.restart((graph.grain() + dual.shift).saturating_sub(FINER_GRAIN));
        flood.start(sink, 0)?;
        let length = |link: &Link| {
            let arc = link.arc.reversed();
            dual.reduced[arc].saturating_sub((claimed[arc] as i64).max(0) as Weight)
        };
        let mut depth = if graph.is_terminal(sink) { INFINITE } else { dual.absence[sink] };
        while flood.floor() < depth {
            let horizon = depth;
            let visit = |distance: Weight, Step { to, .. }| {
                reached.try_push((distance, to))?;
                depth = if is_source(to) { depth.min(distance) } else { depth };
                Ok(distance < depth)
            };
            flood.advance(graph, length, horizon, visit, budget)?;
        }
        Ok(depth % INFINITE)
    }

    /// Records the cuts up to `depth`.
    fn keep_cuts(&mut self, depth: Weight, budget: &mut Budget) -> Outcome {
        let Self { dual, flood, reached, members, .. } = self;
        let is_final = |&(distance, vertex): &(Weight, Vertex)| {
            distance < depth && distance == flood.distance[vertex]
        };
        let mut inside = collect(reached.iter().copied().filter(is_final))?;
        sort_by_key(&mut inside, |&visit| visit);
        members.clear();
        let before = dual.cuts.bytes();
        for (at, &(distance, vertex)) in inside.iter().enumerate() {
            members.try_push(vertex)?;
            let next = inside.get(at + 1).map_or(depth, |next| next.0);
            if next > distance {
                dual.cuts.push(members, next - distance, distance > 0)?;
            }
        }
        budget.hold(dual.cuts.bytes() - before)?;
        budget.spend(40 * inside.len())
    }

    /// Charges each arc for the cuts up to `depth` that it enters.
    fn charge(&mut self, sink: Vertex, depth: Weight, budget: &mut Budget) -> Outcome {
        let Self { graph, dual, flood, reached, .. } = self;
        for &(distance, vertex) in
            reached.iter().filter(|&&(own, at)| own < depth && own == flood.distance[at])
        {
            for link in graph.links(vertex) {
                dual.reduced[link.arc.reversed()] -=
                    flood.distance[link.to].min(depth).saturating_sub(distance);
            }
            budget.spend(4 + 2 * graph.degree(vertex))?;
        }
        dual.lower += depth;
        if !graph.is_terminal(sink) {
            dual.absence[sink] -= depth;
        }
        Ok(())
    }
}
