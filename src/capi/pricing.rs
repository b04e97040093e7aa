//! What a solve gives beside its tree, for pricing and branching: other trees, and bounds per edge.

use super::arguments::{integer, lend, required, rounded_down};
use super::failure::{Attempt, Code, Failure};
use super::handle::{Handle, Phase, State};
use crate::graph::Cost;
use crate::solver::{Column, Hooks};
use core::mem::MaybeUninit;

fn column(state: &State, index: usize) -> Attempt<Column<'_>> {
    state.solution()?.columns().nth(index).ok_or(Failure::Range("index", index as i128))
}

/// The number of other trees that the last solve met below its cutoff. They are distinct, and
/// cheapest first. There are none unless `steinbit_set_columns` asked for some, and may be none then.
///
/// Errors: STATE before a solve.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_column_count(
    solver: Handle,
    count: Option<&mut MaybeUninit<usize>>,
) -> Code {
    solver.get(count, |state| Ok(state.solution()?.columns().len()))
}

/// Like `steinbit_get_tree`, for one of them.
///
/// Errors: RANGE, STATE before a solve.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_column(
    solver: Handle,
    index: usize,
    edges: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Code {
    solver.call(|state| lend((edges, "edges"), count, || Ok(column(state, index)?.edges)))
}

/// Like `steinbit_get_tree_vertices`, for one of them.
///
/// Errors: RANGE, STATE before a solve.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_column_vertices(
    solver: Handle,
    index: usize,
    vertices: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Code {
    solver.call(|state| lend((vertices, "vertices"), count, || Ok(column(state, index)?.vertices)))
}

/// The cost of one of them.
///
/// Errors: RANGE, STATE before a solve or if the costs were real.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_column_cost(
    solver: Handle,
    index: usize,
    cost: Option<&mut MaybeUninit<i64>>,
) -> Code {
    solver.get(cost, |state| integer(column(state, index)?.cost))
}

/// Like `steinbit_get_column_cost`, for costs of either kind.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_column_cost_real(
    solver: Handle,
    index: usize,
    cost: Option<&mut MaybeUninit<f64>>,
) -> Code {
    solver.get(cost, |state| Ok(column(state, index)?.cost.as_f64()))
}

/// After a solve, and before the problem changes: for each edge, a cost that no tree goes below with
/// the edge forced in, and one with it forced out. `INT64_MAX` says that there is no such tree. Each
/// array has `count` places, which must be the number of edges. `exact` may be NULL; it is set to
/// whether each bound is the cost of the cheapest such tree.
///
/// They are exact if `steinbit_prepare` has recorded a circuit that serves the terminals. Either way
/// the call may take as long as many solves. A limit or a cancellation ends it early, with weaker bounds.
///
/// Errors: RANGE for `count`, STATE without a solve of the present problem or if the costs are real.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_get_edge_bounds(
    solver: Handle,
    forced_in: *mut i64,
    forced_out: *mut i64,
    count: usize,
    exact: Option<&mut MaybeUninit<bool>>,
) -> Code {
    solver.call(|state| {
        integer(state.solution()?.lower_bound())?;
        let number = |cost: Option<Cost>| cost.and_then(Cost::as_integer).unwrap_or(i64::MAX);
        // SAFETY: the header's contract for arrays.
        unsafe { edge_bounds(solver, state, [forced_in, forced_out], count, exact, number) }
    })
}

/// Like `steinbit_get_edge_bounds`, for costs of either kind. `INFINITY` says that there is no tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_get_edge_bounds_real(
    solver: Handle,
    forced_in: *mut f64,
    forced_out: *mut f64,
    count: usize,
    exact: Option<&mut MaybeUninit<bool>>,
) -> Code {
    let number = |cost: Option<Cost>| cost.map_or(f64::INFINITY, rounded_down);
    // SAFETY: the header's contract for arrays.
    solver.call(|state| unsafe {
        edge_bounds(solver, state, [forced_in, forced_out], count, exact, number)
    })
}

/// # Safety
/// Each of `arrays` is NULL or points to `count` writable items.
unsafe fn edge_bounds<T>(
    handle: Handle,
    state: &mut State,
    arrays: [*mut T; 2],
    count: usize,
    exact: Option<&mut MaybeUninit<bool>>,
    number: impl Fn(Option<Cost>) -> T,
) -> Attempt {
    state.require(Phase::Solved)?;
    if count != state.solver.instance().edge_count() {
        return Err(Failure::Range("count", count as i128));
    }
    for (array, name) in arrays.into_iter().zip(["forced_in", "forced_out"]) {
        required((count == 0 || !array.is_null()).then_some(()), name)?;
    }
    let (State { solver, callbacks, .. }, cancel) =
        (state, required(handle.cancel_flag(), "solver")?);
    let bounds =
        callbacks.with_hooks(cancel, move |hooks: Hooks| solver.edge_bounds_with(hooks))?;
    let mut is_exact = true;
    for (at, bounds) in bounds.iter().enumerate() {
        for (array, bound) in arrays.into_iter().zip([bounds.forced_in, bounds.forced_out]) {
            // SAFETY: it is not NULL, `at` is below `count`, and the caller vouches for the rest.
            unsafe { array.add(at).write(number(bound.cost)) };
            is_exact &= bound.is_exact;
        }
    }
    if let Some(exact) = exact {
        exact.write(is_exact);
    }
    Ok(())
}
