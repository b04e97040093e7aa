//! Edge lists: a table with a row for each edge, as spreadsheets, databases and scripts write it.
//!
//! The first rows are split at each separator (`sample`), and the `layout` that explains most of them
//! wins, with the columns that its `header` names. The `reader` then holds every row to it. What the
//! file leaves open becomes a warning, in `review` for the columns and in `first_row`.

mod first_row;
mod header;
mod layout;
mod reader;
mod review;
mod sample;

use super::document::Document;
use super::error::ReadError;
use super::options::{Chosen, ReadOptions};
use super::rows::Separator;
use super::scanner::{Scanner, is_any};
use super::warning::{WarningKind, Warnings};
use crate::support::TryVec;
use alloc::vec::Vec;
use layout::{Layout, Proposal};
use reader::Reader;
use sample::Sample;

pub fn read(
    text: &[u8],
    chosen: Option<&Chosen>,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Document, ReadError> {
    let mut samples = Vec::new();
    for separator in Separator::ALL {
        samples.try_push(Sample::of(text, separator, chosen)?)?;
    }
    let proposal = Proposal::best(&samples, chosen, options.header != Some(false))?;
    if chosen.is_none() {
        review::review_columns(proposal, warnings)?;
    }
    let below =
        |line: usize| Layout { header_line: Some(line), first_line: line + 1, ..proposal.layout };
    let skipped =
        proposal.edges().next().filter(|_| options.header == Some(true) && !proposal.has_titles());
    let mut reader =
        Reader::read(text, skipped.map_or(proposal.layout, |row| below(row.line)), options)?;
    if options.header.is_none()
        && let Some(line) = first_row::judge(proposal, &reader.network, warnings)?
    {
        drop(reader);
        reader = Reader::read(text, below(line), options)?;
    }
    if chosen.is_none() && proposal.layout.columns.count == 2 {
        review::review_comments(text, &reader.network.names, warnings)?;
    }
    if let Some(doubt) = reader.lopsided.filter(|_| !options.undirected) {
        warnings.add(WarningKind::Directed, doubt)?;
    }
    reader.network.is_directed |= is_said_to_be_directed(text);
    reader.network.finish(options, warnings)
}

/// Whether the first line is the comment with which SNAP or KONECT marks a list of arcs.
fn is_said_to_be_directed(text: &[u8]) -> bool {
    let mut scanner = Scanner::of_line(text, 1);
    (scanner.skip(b'#') || scanner.skip(b'%')) && is_any(scanner.word(), &["directed", "asym"])
}
