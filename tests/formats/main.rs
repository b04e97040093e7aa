//! Files as people save them give the instance that they state, and all others give a warning or
//! an error with the line and the cause.

mod accounts;
mod allocation;
#[path = "../shared/allocator.rs"]
mod allocator;
mod answers;
mod attributes;
mod avoided;
mod awkward;
mod columns;
mod decompositions;
mod directions;
mod edge_lists;
mod encodings;
mod first_rows;
mod names;
mod numbered;
mod public;
#[path = "../shared/scale.rs"]
mod scale;
mod sif;
mod stp;
mod terminals;
mod values;
mod variants;

use std::fmt::Debug;
use steinbit::formats::{self, Document, ReadError, ReadErrorKind, ReadOptions, WarningKind};

const CAMPUS: &str = include_str!("../../samples/campus.stp");
const LADDER: &str = include_str!("../../samples/ladder.gr");
const VILLAGES: &str = include_str!("../../samples/villages.csv");

/// A path 1-2-3-4 with a chord. Its edges are on lines 4 to 7, and its terminals on 11 and 12.
const SMALL: &str = "SECTION Graph\nNodes 4\nEdges 4\nE 1 2 5\nE 2 3 7\nE 3 4 1\nE 1 3 20\nEND\n\
                     SECTION Terminals\nTerminals 2\nT 1\nT 4\nEND\nEOF\n";

#[track_caller]
fn read(text: impl AsRef<[u8]>) -> Document {
    let text = text.as_ref();
    formats::read(text).unwrap_or_else(|error| panic!("{error}\n{}", text.escape_ascii()))
}

/// `text` with its first `old` replaced.
#[track_caller]
fn edit(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old:?} in {text:?}");
    text.replacen(old, new, 1)
}

/// The edges as `u|v|cost`, in the file's labels.
fn edges(document: &Document) -> Vec<String> {
    let instance = document.instance();
    let describe = |(&(u, v), cost)| format!("{}|{}|{cost}", document.label(u), document.label(v));
    instance.edges().iter().zip(instance.costs()).map(describe).collect()
}

/// Checks that the message starts with `line N: ` and holds `cause`, and returns the kind.
#[track_caller]
fn refused<T: Debug>(
    result: Result<T, ReadError>,
    line: impl Into<Option<usize>>,
    cause: &str,
) -> ReadErrorKind {
    let (error, line) = (result.expect_err(cause), line.into());
    assert!(error.cause().contains(cause) && error.line() == line, "{line:?} {cause}: {error}");
    let prefix = line.map_or(String::new(), |line| format!("line {line}: "));
    assert_eq!(error.to_string(), prefix + error.cause());
    error.kind()
}

/// Options that are the default but for one change.
fn options<'a>(change: impl FnOnce(&mut ReadOptions<'a>)) -> ReadOptions<'a> {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

/// The document of a file that must give no warning under these options.
#[track_caller]
fn settled<'a>(text: &str, change: impl FnOnce(&mut ReadOptions<'a>)) -> Document {
    let mut options = options(change);
    options.strict = true;
    formats::read_with(text.as_bytes(), &options).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The edges of a file that must give no warning, between blanks.
#[track_caller]
fn clean(text: &str) -> String {
    edges(&settled(text, |_| ())).join(" ")
}

/// The edges of a file that gives just one warning, with which a strict reading refuses it.
#[track_caller]
fn doubted(text: &str, kind: WarningKind, cause: &str) -> String {
    let document = read(text);
    let [warning] = document.warnings() else { panic!("{:?}\n{text}", document.warnings()) };
    assert!(warning.kind() == kind && warning.cause().contains(cause), "{warning}\n{text}");
    let strict = formats::read_with(text.as_bytes(), &options(|it| it.strict = true));
    refused(strict, warning.line(), warning.cause());
    edges(&document).join(" ")
}
