//! Networks that are in pieces, or are fed from several sources.

use super::arguments::{array, required};
use super::failure::Code;
use super::handle::Handle;
use core::mem::MaybeUninit;

/// Asks for a forest that connects each terminal to any one of these vertices. An empty list, the
/// default, asks for one tree. Wherever this header says "tree", it then means that forest. Edges
/// that are forced in must not join two sources.
///
/// Errors: RANGE, STATE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_set_sources(
    solver: Handle,
    sources: *const u32,
    count: usize,
) -> Code {
    solver.call(|state| {
        // SAFETY: the header's contract for arrays.
        Ok(state.loaded()?.set_sources(unsafe { array(sources, count, "sources") }?)?)
    })
}

/// Asks for a minimum tree in each piece of the graph that has terminals and no source, all in one
/// answer. The pieces are those of the graph as given: fixings make no new ones.
///
/// Errors: STATE.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_set_forest(solver: Handle, on: bool) -> Code {
    solver.call(|state| {
        state.loaded()?.set_forest(on);
        Ok(())
    })
}

/// The number of `groups` of terminals that no usable path joins, and the `count` of terminals
/// `outside` the sources' group, or without sources outside the largest. The solver owns the array,
/// which is valid until the next call of this function, the next graph or `steinbit_free`.
///
/// Errors: STATE without a graph or terminals.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_groups(
    solver: Handle,
    groups: Option<&mut MaybeUninit<usize>>,
    outside: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Code {
    solver.get(groups, |state| {
        let (outside, count) = (required(outside, "outside")?, required(count, "count")?);
        state.groups = state.ready()?.groups()?;
        outside.write(state.groups.outside.as_ptr());
        count.write(state.groups.outside.len());
        Ok(state.groups.count)
    })
}
