//! The kernels outside the DP's steps: a circuit in eight lanes, and the search for an elimination order.

use super::Workload;
use super::record::grid;
use crate::decomposition::{Decomposer, MAX_BAG, refined_order};
use crate::dp::{Circuit, Lanes};
use crate::graph::Weight;
use crate::program::compile;
use crate::support::{Budget, Outcome, Rng, Stop};
use alloc::boxed::Box;
use alloc::vec::Vec;

pub fn workloads() -> Outcome<Vec<Workload>> {
    Ok(Vec::from([circuit("32 bits", 0)?, circuit("64 bits", 32)?, orders()?]))
}

/// The circuit of a narrow grid, whose weights are shifted up by `shift`.
fn circuit(variant: &'static str, shift: u32) -> Outcome<Workload> {
    let (rng, budget) = (&mut Rng::new(1), &mut Budget::unlimited());
    let graph = grid(rng, (4, 30)).map_err(|_| Stop::OutOfMemory)?;
    let mut search = Decomposer::new(&graph, None, MAX_BAG, budget)?;
    search.improve_for(5_000_000, budget)?;
    let program = compile(&graph, &search.finish().ok_or(Stop::Width)?, budget)?;
    let (circuit, mut lanes) = (Circuit::record(&program, &graph, budget)?, Lanes::default());
    lanes.weights.resize_with(graph.edge_count(), || {
        core::array::from_fn(|_| (1 + rng.below(100) as Weight) << shift)
    });
    let (vertices, operations) = (program.colours as u32, circuit.work() as usize);
    let pass = Box::new(move |platform| {
        Ok(lanes.run(platform, &circuit, &graph, &mut Budget::unlimited())?.iter().sum())
    });
    Ok(Workload { kernel: "circuit", variant, vertices, unit: "sum of 8", operations, pass })
}

/// Passes of local search over the min-degree order of a wide grid.
fn orders() -> Outcome<Workload> {
    const PASSES: usize = 20;
    let graph = grid(&mut Rng::new(1), (11, 13)).map_err(|_| Stop::OutOfMemory)?;
    let start = Decomposer::new(&graph, None, MAX_BAG, &mut Budget::unlimited())?
        .finish()
        .ok_or(Stop::Width)?;
    let (vertices, operations) = (start.max_bag() as u32, PASSES * graph.vertex_count());
    let pass = Box::new(move |platform| {
        let (rng, budget) = (&mut Rng::new(1), &mut Budget::unlimited());
        (0..PASSES).try_fold(0, |sum, _| {
            let order = refined_order(&graph, &start, platform, rng, budget)?;
            Ok((1..).zip(order).fold(sum, |sum, (place, vertex)| sum + place * u64::from(vertex.0)))
        })
    });
    Ok(Workload {
        kernel: "ordering",
        variant: "bit sets",
        vertices,
        unit: "vertex",
        operations,
        pass,
    })
}
