//! Runs a long call without the interpreter's lock, and takes the lock back now and then: for signals,
//! and for each line of the log.

use crate::failure::OrRaise;
use pyo3::prelude::*;
use std::cell::RefCell;
use std::time::{Duration, Instant};
use steinbit::{Error, Hooks, LogLine};

/// The time between two looks at the signals. Each may have to wait for another thread's turn.
const PAUSE: Duration = Duration::from_millis(40);

/// Runs `call`, and gives each line of its log to `log`. An exception from that, or from a signal handler,
/// stops the call and is raised in its place.
pub fn watch<T: Send>(
    py: Python,
    log: Option<Py<PyAny>>,
    call: impl FnOnce(Hooks) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (result, raised) = py.detach(|| {
        let (raised, mut next_look) = (RefCell::new(Ok(())), Instant::now() + PAUSE);
        let in_python = |step: &dyn Fn(Python) -> PyResult<()>| {
            if raised.borrow().is_ok() {
                *raised.borrow_mut() = Python::try_attach(step).unwrap_or(Ok(()));
            }
        };
        let mut interrupt = || {
            if Instant::now() >= next_look {
                in_python(&|py| py.check_signals());
                next_look = Instant::now() + PAUSE;
            }
            raised.borrow().is_err()
        };
        let mut write = log.as_ref().map(|log| {
            |line: &LogLine| in_python(&|py| log.call1(py, (line.to_string(),)).map(drop))
        });
        let hooks = Hooks::new().interrupt(&mut interrupt);
        let result = call(match &mut write {
            Some(write) => hooks.log(write),
            None => hooks,
        });
        (result, raised.into_inner())
    });
    raised.and_then(|()| result.or_raise())
}
