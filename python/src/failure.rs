//! The library's errors as Python's exceptions.

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use steinbit::Error;

/// Turns a result of the library into Python's.
pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T, Error> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| {
            let (list, place, fault) = match error {
                Error::OutOfMemory => return PyMemoryError::new_err(()),
                Error::Internal(_) | Error::NotSolved => {
                    return PyRuntimeError::new_err(error.to_string());
                }
                Error::BadCost { edge, fault } => ("costs", edge, fault),
                Error::BadPrize { vertex, fault } => ("prizes", vertex, fault),
                Error::BadVertexCost { vertex, fault } => ("vertex_costs", vertex, fault),
                _ => return PyValueError::new_err(error.to_string()),
            };
            blame(
                PyValueError::new_err(error.to_string()),
                list,
                place as usize,
                &fault.to_string(),
            )
        })
    }
}

/// Notes on an exception which item of which list has what fault, for callers who have names for them.
pub fn blame(exception: PyErr, list: &str, place: usize, fault: &str) -> PyErr {
    Python::attach(|py| {
        exception.value(py).setattr("culprit", (list, place, fault)).err().unwrap_or(exception)
    })
}
