//! Runs a suite of instances through steinbit and other solvers in turn, checks every answer, and
//! compares their whole-process times. A suite is a folder with an `optima.csv`, whose columns
//! include `file` and `optimum`. That may be empty where it is not known.
//!
//! ```sh
//! cargo bench --bench suite -- --suite FOLDER --peer 'other=./other {}' --csv times.csv
//! cargo bench --bench suite -- --load times.csv --filter 'bag <= 12' --plot solved.svg
//! ```

mod contender;
mod filter;
mod plot;
mod process;
mod record;
mod repeats;
mod report;

use clap::Parser;
use contender::Contender;
use filter::Filter;
use record::{Columns, Outcome, Record};
use report::Results;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;
use std::{env, fs};

type Fallible<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Compares solvers on a suite of instances
#[derive(Parser)]
struct Arguments {
    /// The folder of instances to run
    #[arg(long, value_name = "FOLDER")]
    suite: Option<PathBuf>,
    /// Report on saved results; later ones replace earlier ones of the same solver
    #[arg(long, value_name = "CSV")]
    load: Vec<PathBuf>,
    /// Take only some instances, such as 'bag <= 16 or terminals >= 300'
    #[arg(long)]
    filter: Vec<Filter>,
    /// Another solver. It gets the file as {} or on standard input, and prints PACE's format or
    /// only the VALUE line. No shell runs the command
    #[arg(long, value_name = "NAME=COMMAND")]
    peer: Vec<String>,
    /// steinbit with further flags; it has one thread unless they say otherwise
    #[arg(long, value_name = "NAME=FLAGS", default_value = "steinbit=")]
    variant: Vec<String>,
    /// The steinbit program to run
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_steinbit"))]
    steinbit: String,
    /// The time for each instance
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0)]
    time_limit: f64,
    /// Take the median of this many runs where one takes under a second
    #[arg(long, value_name = "N", default_value_t = 1)]
    repeat: usize,
    /// Save each result as it comes
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Draw the instances solved over time
    #[arg(long, value_name = "SVG")]
    plot: Option<PathBuf>,
    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> ExitCode {
    // A plain `cargo bench` hands the same arguments to every benchmark.
    let is_ours =
        |word: String| ["--suite", "--load", "--help"].iter().any(|ours| word.starts_with(ours));
    if !env::args().any(is_ours) {
        println!("no suite was given: see `cargo bench --bench suite -- --help`");
        return ExitCode::SUCCESS;
    }
    compare(&Arguments::parse()).map_or_else(
        |error| {
            eprintln!("suite: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn compare(arguments: &Arguments) -> Fallible {
    let mut records = Vec::new();
    for path in &arguments.load {
        for row in selected_rows(path, &arguments.filter)? {
            records.push(Record::from_row(row)?);
        }
    }
    if let Some(folder) = &arguments.suite {
        records.extend(run(folder, arguments)?);
    }
    let results = Results::of(&records)?;
    print!("{results}");
    if let Some(path) = &arguments.plot {
        plot::draw(&results, path)?;
    }
    match results.runs.iter().flatten().find(|record| record.run.outcome == Outcome::Wrong) {
        Some(wrong) => Err(format!("{} is wrong on {}", wrong.solver, wrong.file()).into()),
        None => Ok(()),
    }
}

fn selected_rows(path: &Path, filters: &[Filter]) -> Fallible<Vec<Columns>> {
    let mut selected = Vec::new();
    for row in record::read_rows(path).map_err(|error| format!("{}: {error}", path.display()))? {
        let verdicts: Result<Vec<_>, _> =
            filters.iter().map(|filter| filter.admits(&row)).collect();
        if !verdicts?.contains(&false) {
            selected.push(row);
        }
    }
    Ok(selected)
}

fn run(folder: &Path, arguments: &Arguments) -> Fallible<Vec<Record>> {
    let limit = Duration::try_from_secs_f64(arguments.time_limit)?;
    let variants =
        arguments.variant.iter().map(|text| Contender::variant(text, &arguments.steinbit, limit));
    let peers = arguments.peer.iter().map(|text| Contender::peer(text, limit));
    let contenders = variants.chain(peers).collect::<Fallible<Vec<_>>>()?;
    for (at, Contender { name, .. }) in contenders.iter().enumerate() {
        if contenders[..at].iter().any(|earlier| earlier.name == *name) {
            return Err(format!("two solvers are called {name}").into());
        }
    }
    let rows = selected_rows(&folder.join("optima.csv"), &arguments.filter)?;
    let mut saved = arguments.csv.as_ref().map(csv::Writer::from_path).transpose()?;
    let runner = process::Runner::new()?;
    let mut records = Vec::new();
    for instance in rows {
        let (file, optimum) = (&instance["file"], &instance["optimum"]);
        let optimum = (!optimum.is_empty()).then(|| optimum.parse()).transpose()?;
        let path = folder.join(file);
        let bytes = fs::read(&path).map_err(|error| format!("{file}: {error}"))?;
        let document =
            steinbit::formats::read(&bytes).map_err(|error| format!("{file}: {error}"))?;
        let runs = repeats::median_runs(&contenders, arguments.repeat, |contender| {
            contender.run(&runner, &path, &document, optimum)
        })?;
        for (contender, run) in contenders.iter().zip(runs) {
            eprintln!("{file}: {}: {:?} in {:.4} s", contender.name, run.outcome, run.seconds);
            let record = Record { instance: instance.clone(), solver: contender.name.clone(), run };
            if let Some(writer) = &mut saved {
                record.write(writer, records.is_empty())?;
            }
            records.push(record);
        }
    }
    Ok(records)
}
