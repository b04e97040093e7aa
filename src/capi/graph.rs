//! Giving a solver its graph as arrays, and looking at the graph that it has.

use super::arguments::{array, integer, item, required};
use super::failure::{Attempt, Code, Failure};
use super::handle::{Handle, Phase, State};
use crate::decomposition::Decomposition;
use crate::error::Error;
use crate::graph::{Cost, Instance};
use core::mem::MaybeUninit;

/// Replaces the graph. Edge `e` joins the vertices `ends[2 * e]` and `ends[2 * e + 1]`. Parallel
/// edges, loops and isolated vertices are allowed. Each edge costs 1 until `steinbit_set_costs`,
/// and a solve needs `steinbit_set_terminals` first, or else prizes or vertex costs.
///
/// Options, limits and callbacks stay. The prizes, vertex costs, fixings, cutoff, starting tree,
/// decomposition and result go with the old graph, and negative costs are refused again.
///
/// Errors: RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_set_graph(
    solver: Handle,
    vertex_count: usize,
    ends: *const u32,
    edge_count: usize,
) -> Code {
    solver.call(|state| {
        if edge_count > Instance::MAX_EDGES {
            return Err(Error::TooManyEdges { limit: Instance::MAX_EDGES }.into());
        }
        let mut instance = Instance::new(vertex_count)?;
        // SAFETY: the header's contract for arrays.
        for &[u, v] in unsafe { array(ends.cast::<[u32; 2]>(), edge_count, "ends") }? {
            instance.add_edge(u, v, 1)?;
        }
        state.solver = state.successor(instance)?;
        (state.phase, state.document) = (Phase::NeedsTerminals, None);
        Ok(())
    })
}

/// Offers a tree decomposition of the graph. It is validated, and competes with the solver's own.
///
/// Bag `b` holds the vertices from `vertices[starts[b]]` up to, and without,
/// `vertices[starts[b + 1]]`, so `starts` has `bag_count + 1` items. The bags form a tree of
/// `bag_count - 1` links, and link `l` joins the bags `links[2 * l]` and `links[2 * l + 1]`.
///
/// Errors: DECOMPOSITION, RANGE if `starts` decreases, STATE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_set_decomposition(
    solver: Handle,
    bag_count: usize,
    starts: *const usize,
    vertices: *const u32,
    links: *const u32,
) -> Code {
    solver.call(|state| {
        let solver = state.loaded()?;
        if bag_count >= u32::MAX as usize {
            return Err(Failure::Range("bag_count", bag_count as i128));
        }
        // SAFETY: the header's contract for arrays, with the lengths stated above.
        let starts = unsafe { array(starts, bag_count + 1, "starts") }?;
        if !starts.is_sorted() {
            return Err(Failure::Other(Code::ErrorRange, "`starts` must not decrease"));
        }
        // SAFETY: as above.
        let (vertices, links) = unsafe {
            let links = array(links.cast::<[u32; 2]>(), bag_count.saturating_sub(1), "links")?;
            (array(vertices, starts[bag_count], "vertices")?, links)
        };
        let mut decomposition = Decomposition::new();
        for bag in starts.windows(2) {
            decomposition.add_bag(&vertices[bag[0]..bag[1]])?;
        }
        links.iter().try_for_each(|&[a, b]| decomposition.add_link(a, b))?;
        Ok(solver.set_decomposition(&decomposition)?)
    })
}

/// The number of vertices.
///
/// Errors: STATE.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_vertex_count(
    solver: Handle,
    count: Option<&mut MaybeUninit<usize>>,
) -> Code {
    solver.get(count, |state| Ok(state.loaded()?.instance().vertex_count()))
}

/// The number of edges.
///
/// Errors: STATE.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_edge_count(
    solver: Handle,
    count: Option<&mut MaybeUninit<usize>>,
) -> Code {
    solver.get(count, |state| Ok(state.loaded()?.instance().edge_count()))
}

/// The two ends of an edge.
///
/// Errors: RANGE, STATE.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_edge(
    solver: Handle,
    edge: u32,
    u: Option<&mut MaybeUninit<u32>>,
    v: Option<&mut MaybeUninit<u32>>,
) -> Code {
    solver.call(|state| {
        let (u, v) = (required(u, "u")?, required(v, "v")?);
        let ends = item(state.loaded()?.instance().edges(), edge as usize, "edge")?;
        u.write(ends.0);
        v.write(ends.1);
        Ok(())
    })
}

/// Whether the costs are real. If so, only the functions that end in `_real` can return them.
///
/// Errors: STATE.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_has_real_costs(
    solver: Handle,
    real: Option<&mut MaybeUninit<bool>>,
) -> Code {
    solver.get(real, |state| Ok(state.loaded()?.instance().has_real_costs()))
}

fn edge_cost(state: &mut State, edge: u32) -> Attempt<Cost> {
    let instance = state.loaded()?.instance();
    let cost = item(instance.costs(), edge as usize, "edge")?;
    Ok(if instance.has_real_costs() { Cost::Real(cost.as_f64()) } else { cost })
}

/// The cost of an edge.
///
/// Errors: RANGE, STATE.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_edge_cost(
    solver: Handle,
    edge: u32,
    cost: Option<&mut MaybeUninit<i64>>,
) -> Code {
    solver.get(cost, |state| integer(edge_cost(state, edge)?))
}

/// Like `steinbit_get_edge_cost`, for costs of either kind.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_edge_cost_real(
    solver: Handle,
    edge: u32,
    cost: Option<&mut MaybeUninit<f64>>,
) -> Code {
    solver.get(cost, |state| Ok(edge_cost(state, edge)?.as_f64()))
}

/// The number of terminals as they were given, with any repeats.
///
/// Errors: STATE, also if the terminals have not been given yet.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_terminal_count(
    solver: Handle,
    count: Option<&mut MaybeUninit<usize>>,
) -> Code {
    solver.get(count, |state| Ok(state.ready()?.instance().terminals().len()))
}

/// The terminal at `index`.
///
/// Errors: RANGE, STATE.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_terminal(
    solver: Handle,
    index: usize,
    vertex: Option<&mut MaybeUninit<u32>>,
) -> Code {
    solver.get(vertex, |state| item(state.ready()?.instance().terminals(), index, "index"))
}

/// Checks that `edges` form one tree that holds every terminal. Fixings play no part.
///
/// Errors: TREE, RANGE, STATE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_check_tree(
    solver: Handle,
    edges: *const u32,
    count: usize,
) -> Code {
    solver.call(|state| {
        // SAFETY: the header's contract for arrays.
        let edges = unsafe { array(edges, count, "edges") }?;
        state.ready()?.instance().check_tree(edges)?;
        Ok(())
    })
}
