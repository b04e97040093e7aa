//! Solving for many cost vectors in one call.

use super::arguments::{array, required};
use super::failure::{Code, Failure};
use super::handle::{Handle, Phase};
use super::solve::StatusCode;
use crate::graph::Cost;
use crate::solver::Hooks;

/// Solves once for each of `vectors` cost vectors, which lie one after another in `costs`. Each has
/// `count` costs, which must be the number of edges. `statuses` gets one status for each, and
/// `steinbit_select_result` leads to the rest. The first result is selected.
///
/// The optima are those of `steinbit_set_costs` and `steinbit_solve` in a loop, and the solver keeps the
/// last costs. The limits apply to each vector. If `steinbit_prepare` has recorded a circuit, and there are
/// no prizes, vertex costs or negative edges, eight vectors are solved at once. Those have no columns,
/// report no progress, and have no times in their statistics.
///
/// Errors: COST, after which none was solved; RANGE, also for no vectors; STATE, OPTION.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_solve_batch(
    solver: Handle,
    costs: *const i64,
    vectors: usize,
    count: usize,
    statuses: *mut StatusCode,
) -> Code {
    // SAFETY: the header's contract for arrays.
    unsafe { solve_batch(solver, costs, vectors, count, statuses) }
}

/// Like `steinbit_solve_batch`, for real costs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_solve_batch_real(
    solver: Handle,
    costs: *const f64,
    vectors: usize,
    count: usize,
    statuses: *mut StatusCode,
) -> Code {
    // SAFETY: the header's contract for arrays.
    unsafe { solve_batch(solver, costs, vectors, count, statuses) }
}

/// # Safety
/// `costs` is NULL or points to `vectors` times `count` items, and `statuses` to `vectors` writable ones.
unsafe fn solve_batch<C: Copy + Into<Cost>>(
    solver: Handle,
    costs: *const C,
    vectors: usize,
    count: usize,
    statuses: *mut StatusCode,
) -> Code {
    solver.call(|state| {
        state.ready()?;
        required((!statuses.is_null()).then_some(()), "statuses")?;
        let all = vectors.checked_mul(count).filter(|_| vectors > 0);
        // SAFETY: the caller vouches for it.
        let costs = unsafe {
            array(costs, all.ok_or(Failure::Range("vectors", vectors as i128))?, "costs")
        }?;
        let (each, cancel) = (
            (0..vectors).map(|at| &costs[at * count..][..count]),
            required(solver.cancel_flag(), "solver")?,
        );
        let solve = |hooks: Hooks| state.solver.solve_batch_with(each, hooks).map(drop);
        state.callbacks.with_hooks(cancel, solve)?;
        for (at, solution) in state.solver.last_batch().iter().enumerate() {
            // SAFETY: it is not NULL, there is one solution for each vector, and the caller vouches for the rest.
            unsafe { statuses.add(at).write(solution.status().into()) };
        }
        (state.phase, state.selected) = (Phase::Solved, Some(0));
        Ok(())
    })
}

/// After a batch: makes all functions that read the last solve's result read that of one vector. Only
/// `steinbit_get_edge_bounds` needs a solve of its own.
///
/// Errors: RANGE; STATE unless the last solve was a batch.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_select_result(solver: Handle, index: usize) -> Code {
    solver.call(|state| {
        state.require(Phase::Solved)?;
        let no_batch = Failure::Other(Code::ErrorState, "the last solve was no batch");
        let selected = state.selected.as_mut().ok_or(no_batch)?;
        if index >= state.solver.last_batch().len() {
            return Err(Failure::Range("index", index as i128));
        }
        *selected = index;
        Ok(())
    })
}
