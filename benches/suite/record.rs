//! The result of one solver on one instance. Its row of CSV repeats the suite's own columns, so
//! that saved results can be filtered without the suite.

use crate::Fallible;
use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

/// A row of CSV, by the names of its columns. It has a `file` and an `optimum`.
pub type Columns = BTreeMap<String, String>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Outcome {
    /// The optimum, within the time limit.
    Solved,
    /// Stopped by a limit.
    Unsolved,
    /// Ended without an answer.
    #[default]
    Failed,
    /// An invalid tree, a false optimum or a false bound.
    Wrong,
}

/// What was measured. Only steinbit reports the last three.
#[derive(Clone, Default)]
pub struct Run {
    pub outcome: Outcome,
    pub seconds: f64,
    pub limit: f64,
    pub cost: Option<f64>,
    pub lower_bound: Option<f64>,
    pub dp_seconds: Option<f64>,
    pub peak_bytes: Option<f64>,
}

impl Run {
    /// The time that counts: an unsolved instance counts as the limit.
    pub fn charged(&self) -> f64 {
        if self.outcome == Outcome::Solved { self.seconds } else { self.limit }
    }
}

pub struct Record {
    pub instance: Columns,
    pub solver: String,
    pub run: Run,
}

pub fn read_rows(path: &Path) -> Fallible<Vec<Columns>> {
    let rows = csv::Reader::from_path(path)?.deserialize().collect::<Result<Vec<Columns>, _>>()?;
    let has_optimum = |row: &Columns| {
        row.get("optimum").is_some_and(|cell| cell.is_empty() || cell.parse::<f64>().is_ok())
    };
    if !rows.iter().all(|row| row.contains_key("file") && has_optimum(row)) {
        return Err("every row needs a `file` and an `optimum` that is a number or empty".into());
    }
    Ok(rows)
}

impl Record {
    pub fn file(&self) -> &str {
        &self.instance["file"]
    }

    /// How far `value` is from the optimum, in per cent.
    pub fn distance(&self, value: Option<f64>) -> Option<f64> {
        let optimum: f64 = self.instance["optimum"].parse().ok()?;
        Some(100.0 * (value? - optimum).abs() / optimum.abs())
    }

    pub fn from_row(mut row: Columns) -> Fallible<Self> {
        let mut take = |name| row.remove(name).ok_or(format!("the column {name} is missing"));
        let (solver, outcome) = (take("solver")?, take("outcome")?);
        let outcomes = [Outcome::Solved, Outcome::Unsolved, Outcome::Failed, Outcome::Wrong];
        let outcome = outcomes.into_iter().find(|known| format!("{known:?}") == outcome);
        let run = Run {
            outcome: outcome.ok_or("an outcome is unknown")?,
            seconds: take("seconds")?.parse()?,
            limit: take("limit")?.parse()?,
            cost: take("cost")?.parse().ok(),
            lower_bound: take("lower_bound")?.parse().ok(),
            dp_seconds: take("dp_seconds")?.parse().ok(),
            peak_bytes: take("peak_bytes")?.parse().ok(),
        };
        Ok(Self { instance: row, solver, run })
    }

    pub fn write(&self, writer: &mut csv::Writer<File>, with_header: bool) -> Fallible {
        let Self { instance, solver, run } = self;
        let cell = |number: Option<f64>| number.map_or(String::new(), |number| number.to_string());
        let measured = [
            ("solver", solver.clone()),
            ("outcome", format!("{:?}", run.outcome)),
            ("seconds", run.seconds.to_string()),
            ("limit", run.limit.to_string()),
            ("cost", cell(run.cost)),
            ("lower_bound", cell(run.lower_bound)),
            ("dp_seconds", cell(run.dp_seconds)),
            ("peak_bytes", cell(run.peak_bytes)),
        ];
        if with_header {
            let names = measured.iter().map(|(name, _)| *name);
            writer.write_record(instance.keys().map(String::as_str).chain(names))?;
        }
        writer.write_record(instance.values().chain(measured.iter().map(|(_, cell)| cell)))?;
        Ok(writer.flush()?)
    }
}
