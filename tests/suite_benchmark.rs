//! The comparison in `benches/suite` must judge and count correctly, as its figures are published.
#![cfg(all(feature = "cli", unix))]
#![allow(dead_code, reason = "the benchmark uses the rest")]

#[path = "../benches/suite/contender.rs"]
mod contender;
#[path = "../benches/suite/filter.rs"]
mod filter;
#[path = "../benches/suite/process.rs"]
mod process;
#[path = "../benches/suite/record.rs"]
mod record;
#[path = "../benches/suite/repeats.rs"]
mod repeats;
#[path = "../benches/suite/report.rs"]
mod report;

use contender::Contender;
use record::{Columns, Outcome, Record, Run};
use std::path::Path;
use std::time::Duration;

type Fallible<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn columns(cells: &[(&str, &str)]) -> Columns {
    cells.iter().map(|&(name, cell)| (name.into(), cell.into())).collect()
}

#[test]
fn answers_are_judged() -> Fallible {
    let (path, runner) = (Path::new("samples/campus.stp"), process::Runner::new()?);
    let document = steinbit::formats::read(&std::fs::read(path)?)?;
    let judge = |contender: Fallible<Contender>, optimum| {
        contender.unwrap().run(&runner, path, &document, Some(optimum)).unwrap().outcome
    };
    let (program, long) = (env!("CARGO_BIN_EXE_steinbit"), Duration::from_secs(600));
    let peers = [
        (format!("'{program}' solve"), Outcome::Solved),
        (format!("'{program}' solve {{}}"), Outcome::Solved),
        ("echo VALUE 970".into(), Outcome::Solved),
        ("echo VALUE 971".into(), Outcome::Wrong),
        ("echo VALUE 969".into(), Outcome::Wrong),
        (r"printf 'VALUE 970\n1 5\n'".into(), Outcome::Wrong),
        ("true".into(), Outcome::Failed),
        ("sh -c 'echo VALUE 970; exit 1'".into(), Outcome::Failed),
    ];
    for (command, outcome) in peers {
        assert_eq!(
            judge(Contender::peer(&format!("a={command}"), long), 970.0),
            outcome,
            "{command}"
        );
    }
    let short = Duration::from_millis(10);
    assert_eq!(judge(Contender::peer("a=sleep 600", short), 970.0), Outcome::Unsolved);
    assert_eq!(judge(Contender::variant("a=", program, long), 970.0), Outcome::Solved);
    assert_eq!(judge(Contender::variant("a=", program, long), 960.0), Outcome::Wrong);
    assert_eq!(
        judge(Contender::variant("a=--work-limit 0", program, long), 970.0),
        Outcome::Unsolved
    );
    Ok(())
}

#[test]
fn repeats_take_turns_and_never_hide_a_wrong_run() -> Fallible {
    use Outcome::{Solved, Wrong};
    let mut scripts = [
        [(Solved, 0.3), (Solved, 0.1), (Solved, 0.2)],
        [(Solved, 0.1), (Wrong, 0.5), (Solved, 0.1)],
        [(Solved, 2.0), (Solved, 0.1), (Solved, 0.1)],
    ]
    .map(IntoIterator::into_iter);
    let mut turns = Vec::new();
    let runs = repeats::median_runs(&[0, 1, 2], 3, |&contender| {
        turns.push(contender);
        let (outcome, seconds) = scripts[contender].next().ok_or("too many runs")?;
        Ok(Run { outcome, seconds, ..Run::default() })
    })?;
    assert_eq!(turns, [0, 1, 2, 0, 1, 0]);
    let kept = Vec::from_iter(runs.iter().map(|run| (run.outcome, run.seconds)));
    assert_eq!(kept, [(Solved, 0.2), (Wrong, 0.5), (Solved, 2.0)]);
    Ok(())
}

#[test]
fn filters_compare_columns() {
    let row = columns(&[("file", "b07.stp"), ("given_bag_size", "20"), ("terminals", "300")]);
    let admits = |text: &str| text.parse::<filter::Filter>()?.admits(&row);
    assert_eq!(admits("bag <= 12"), Ok(false));
    assert_eq!(admits("bag <= 16 or terminals >= 300"), Ok(true));
    assert_eq!(admits("bag<9 and file~b0 or terminals>300"), Ok(false));
    assert_eq!(admits("bag = 20.0 and file != b08.stp"), Ok(true));
    for text in ["bag", "width < 3", "i < 3", "file < 3", "bag = 20 or width < 3"] {
        assert!(admits(text).is_err(), "{text}");
    }
}

#[test]
fn an_unsolved_instance_counts_as_the_limit() -> Fallible {
    let record = |file, outcome, seconds| Record {
        instance: columns(&[("file", file), ("optimum", "200")]),
        solver: "a".into(),
        run: Run {
            outcome,
            seconds,
            limit: 9.99,
            cost: Some(201.0),
            lower_bound: Some(190.0),
            ..Run::default()
        },
    };
    let records = [record("x", Outcome::Solved, 0.09), record("y", Outcome::Unsolved, 1.0)];
    let report = report::Results::of(&records)?.to_string().replace(' ', "");
    assert!(report.contains("|a|1of2|0|0|10.0800|0.9900|1.00|"), "{report}");
    assert!(report.contains("|y|0.500|5.000|"), "{report}");
    Ok(())
}
