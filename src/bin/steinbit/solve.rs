//! `steinbit solve`: solve, print, and say how it ended.

use crate::args::{Format, Solve};
use crate::failure::{Exit, Failure};
use crate::json::Report;
use crate::progress::{self, ProgressLine};
use crate::setup::{Ready, set_up};
use crate::{interrupt, output};
use std::mem::ManuallyDrop;
use std::ops::ControlFlow;
use steinbit::formats::Document;
use steinbit::{Conflict, Hooks, Progress, Solution, Status};

pub fn run(arguments: &Solve) -> Result<(), Failure> {
    // The system frees all memory at once when the process ends, which is faster.
    let Ready { document, solver, predicting } = &mut *ManuallyDrop::new(match set_up(arguments) {
        Ok(ready) => ready,
        Err(failure) => {
            if let (Exit::Stopped(limit), Format::Json) = (failure.exit, arguments.format()) {
                output::print_json(&Report::unstarted(limit))?;
            }
            return Err(failure);
        }
    });
    let solution = interrupt::catching(|interrupted| {
        let mut line = ProgressLine::default();
        let mut show = |progress: &Progress| {
            line.update(document, progress);
            ControlFlow::Continue(())
        };
        solver.solve_with(Hooks::new().cancel_flag(interrupted).progress(&mut show))
    })?;
    match (arguments.format(), solution.cost()) {
        (Format::Json, _) => output::print_json(&Report::of(document, solution, *predicting))?,
        (Format::Pace, Some(cost)) => output::print(document.answer(solution.edges(), cost)?)?,
        (Format::Dot, Some(cost)) => output::print(document.dot(solution.edges(), cost)?)?,
        (_, None) => {}
    }
    verdict(document, solution)
}

/// Only a proven minimum is a success.
fn verdict(document: &Document, solution: &Solution) -> Result<(), Failure> {
    match solution.status() {
        Status::Optimal => Ok(()),
        Status::Stopped(limit) => {
            let bounds = progress::bounds(document, solution.lower_bound(), solution.cost());
            Err(Failure::stopped(limit, format_args!("not proven optimal: {bounds}")))
        }
        Status::Infeasible(Conflict::Disconnected(u, v)) => {
            let (u, v) = (document.label(u), document.label(v));
            let message = format_args!("there is no tree: no path joins terminals {u} and {v}");
            Err(Failure::new(Exit::Infeasible, message))
        }
        other => Err(Failure::new(Exit::Broken, format_args!("unexpected status {other:?}"))),
    }
}
