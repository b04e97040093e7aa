//! Choosing the thesis's techniques. The functions exist in every build, so that one header serves all.

use super::arguments::string;
use super::failure::{Attempt, Code, Failure};
use super::handle::Handle;
use crate::solver::Options;
use core::ffi::c_char;

/// Makes later solves run the DP once, on the graph as given, with exactly the named techniques, as
/// in "reduce+uf+opt". docs/thesis.md lists the names. NULL returns to the default solver, and
/// clears the root. A solve fails with OPTION if a bag is too wide for the techniques.
///
/// Errors: OPTION for an unknown name, for a combination that cannot work, and in a build without
/// the `thesis` feature.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn steinbit_set_config(solver: Handle, config: *const c_char) -> Code {
    solver.call(|state| {
        // SAFETY: the header's contract for strings.
        let text = unsafe { string(config, "config") }.ok();
        let options = with_config(state.solver.options().clone(), text)?;
        Ok(state.solver.set_options(options)?)
    })
}

/// The root bag for `steinbit_set_config`, which must come first. `UINT32_MAX`, the default, is the
/// last bag. Unless a decomposition is given, there is one bag per vertex. A solve fails with OPTION
/// if there is no such bag.
///
/// Errors: OPTION without a configuration, or with one that chooses its own root.
#[unsafe(no_mangle)]
pub extern "C" fn steinbit_set_root(solver: Handle, bag: u32) -> Code {
    solver.call(|state| {
        let options = with_root(state.solver.options().clone(), (bag != u32::MAX).then_some(bag))?;
        Ok(state.solver.set_options(options)?)
    })
}

#[cfg(feature = "thesis")]
fn with_config(options: Options, text: Option<&[u8]>) -> Attempt<Options> {
    let Some(text) = text else { return Ok(Options { config: None, root: None, ..options }) };
    let text = core::str::from_utf8(text)
        .map_err(|_| Failure::Other(Code::ErrorOption, "the configuration is not UTF-8"))?;
    Ok(Options { config: Some(text.parse().map_err(Failure::Config)?), ..options })
}

#[cfg(feature = "thesis")]
fn with_root(options: Options, root: Option<u32>) -> Attempt<Options> {
    Ok(Options { root, ..options })
}

/// Without the feature, only the defaults can be set.
#[cfg(not(feature = "thesis"))]
fn only_default<T>(options: Options, value: Option<T>) -> Attempt<Options> {
    let refusal = Failure::Other(Code::ErrorOption, "this build lacks the `thesis` feature");
    if value.is_none() { Ok(options) } else { Err(refusal) }
}

#[cfg(not(feature = "thesis"))]
use self::{only_default as with_config, only_default as with_root};
