//! A solution as Python's values. What few callers read is converted only when one does.

use crate::numbers::{Indices, index_array, to_python};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyType};
use steinbit::{Conflict, Limit, Solution, Stats, Status};

/// The status, the cost, the bound, the edges, the vertices and the rest.
pub type Fields<'py> =
    (&'static str, Option<Py<PyAny>>, Py<PyAny>, Indices<'py>, Indices<'py>, Details);

pub fn fields(py: Python<'_>, solution: Solution) -> PyResult<Fields<'_>> {
    Ok((
        status(solution.status()),
        solution.cost().map(|cost| to_python(py, cost)).transpose()?,
        to_python(py, solution.lower_bound())?,
        index_array(py, solution.edges()),
        index_array(py, solution.vertices()),
        Details(solution),
    ))
}

fn status(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Infeasible(_) => "infeasible",
        Status::CutOff => "cut_off",
        Status::Stopped(Limit::Time) => "time_limit",
        Status::Stopped(Limit::Work) => "work_limit",
        Status::Stopped(Limit::Memory) => "memory_limit",
        Status::Stopped(Limit::Gap) => "gap_limit",
        Status::Stopped(Limit::OutOfMemory) => "out_of_memory",
        Status::Stopped(Limit::Width) => "too_wide",
        _ => "stopped",
    }
}

/// The rest of a solution. It reads like a dictionary, and is pickled as one.
#[pyclass(frozen, module = "steinbit._core")]
pub struct Details(Solution);

#[pymethods]
impl Details {
    fn __getitem__<'py>(&self, py: Python<'py>, key: &str) -> PyResult<Bound<'py, PyAny>> {
        let Self(solution) = self;
        Ok(match key {
            "stats" => stats(py, solution.stats())?.into_any(),
            "split" => {
                let parts =
                    solution.split().map(|split| [split.edges, split.vertices, split.lost_prizes]);
                let parts = parts.into_iter().flatten().map(|part| to_python(py, part));
                parts.collect::<PyResult<Vec<_>>>()?.into_pyobject(py)?
            }
            "columns" => {
                let columns = solution.columns().map(|column| {
                    Ok((
                        to_python(py, column.cost)?,
                        index_array(py, column.edges),
                        index_array(py, column.vertices),
                    ))
                });
                columns.collect::<PyResult<Vec<_>>>()?.into_pyobject(py)?
            }
            _ => conflict(solution.status()).into_pyobject(py)?,
        })
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, (Bound<'py, PyDict>,))> {
        let all = PyDict::new(py);
        for key in ["stats", "split", "columns", "conflict"] {
            all.set_item(key, self.__getitem__(py, key)?)?;
        }
        Ok((py.get_type::<PyDict>(), (all,)))
    }
}

fn conflict(status: Status) -> Option<(&'static str, Vec<u32>)> {
    match status {
        Status::Infeasible(Conflict::Disconnected(u, v)) => Some(("disconnected", vec![u, v])),
        Status::Infeasible(Conflict::ForcedCycle(edge)) => Some(("forced_cycle", vec![edge])),
        Status::Infeasible(Conflict::ForbiddenVertex(vertex)) => {
            Some(("forbidden_vertex", vec![vertex]))
        }
        _ => None,
    }
}

fn stats<'py>(py: Python<'py>, stats: &Stats) -> PyResult<Bound<'py, PyDict>> {
    use pyo3::types::IntoPyDict;
    let (all, techniques) = (stats.entries().into_py_dict(py)?, PyDict::new(py));
    for row in stats.techniques.iter() {
        techniques.set_item(row.name, row.entries().into_py_dict(py)?)?;
    }
    all.set_item("cpu_path", stats.cpu_path.name())?;
    all.set_item("method", stats.method.name())?;
    all.set_item("seconds", stats.seconds.entries().into_py_dict(py)?)?;
    all.set_item("removed", stats.removed.entries().into_py_dict(py)?)?;
    all.set_item("techniques", techniques)?;
    Ok(all)
}
