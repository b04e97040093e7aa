//! The last solve's table of techniques, which its log ends with.

use super::arguments::{item, string};
use super::failure::{Attempt, Code, Failure};
use super::handle::{Handle, State};
use super::text::deliver;
use crate::solver::TechniqueStats;
use core::ffi::c_char;
use core::mem::MaybeUninit;

fn technique(state: &State, index: usize) -> Attempt<TechniqueStats> {
    item(&state.solution()?.stats().techniques, index, "index")
}

/// The number of techniques that ran in the last solve.
///
/// Errors: STATE before a solve.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_get_technique_count(
    solver: Handle,
    count: Option<&mut MaybeUninit<usize>>,
) -> Code {
    solver.get(count, |state| Ok(state.solution()?.stats().techniques.len()))
}

/// The name of one of them, such as "ascent". Later versions may have other techniques.
///
/// Errors: TRUNCATED, RANGE, STATE before a solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_format_technique_name(
    solver: Handle,
    index: usize,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> Code {
    // SAFETY: the header's contract for text.
    solver.call(|state| unsafe { deliver(technique(state, index)?.name, buffer, capacity, length) })
}

/// What one of them did: its "turns", "work" and "seconds", the edges that it "removed", the better
/// "trees" that it found, and the cost by which it "raised" the bound and "lowered" the best tree.
///
/// Errors: RANGE for the index or an unknown name, STATE before a solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_get_technique_stat(
    solver: Handle,
    index: usize,
    name: *const c_char,
    value: Option<&mut MaybeUninit<f64>>,
) -> Code {
    solver.get(value, |state| {
        // SAFETY: the header's contract for strings.
        let wanted = unsafe { string(name, "name") }?;
        let found = technique(state, index)?.entries().find(|(name, _)| name.as_bytes() == wanted);
        let unknown = Failure::Other(Code::ErrorRange, "no statistic of a technique has this name");
        Ok(found.ok_or(unknown)?.1)
    })
}
