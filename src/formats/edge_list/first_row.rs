//! A first row that fits the edges below it may still be none. It may give the counts of vertices and
//! edges, or be the header `0,1,2` of a data frame whose columns have no names. Only the whole graph
//! can show that, so this is judged after reading.

use super::header::is_numbered_header;
use super::layout::Proposal;
use crate::formats::direction::Pairs;
use crate::formats::error::ReadError;
use crate::formats::network::Network;
use crate::formats::number;
use crate::formats::quoting::Excerpts;
use crate::formats::rows::{Row, Separator};
use crate::formats::warning::{Warnings, warn};
use crate::support::filled;
use crate::support::memory::OutOfMemory;

/// Titles that look like edges, such as `Table 1`, may come before the row in question.
const MOST_TITLES: usize = 2;

/// The line of the first row, if that is to be skipped. Warns if it could be taken either way.
pub fn judge(
    proposal: Proposal,
    network: &Network,
    warnings: &mut Warnings,
) -> Result<Option<usize>, ReadError> {
    if let Some(header) = proposal.header.filter(|row| !row.may_be_comment) {
        return judge_header(header, network, warnings).map(|()| None);
    }
    let mut top =
        proposal.edges().filter(|row| !row.may_be_comment).enumerate().take(MOST_TITLES + 1);
    let Some((position, row)) = top.find(|(_, row)| number::real(row.field(0)).is_some()) else {
        return Ok(None);
    };
    let (meaning, is_skipped) = if position + 1 >= network.edges.len() {
        return Ok(None);
    } else if let Some(is_likely) = gives_counts(row, position, network)? {
        ("the counts of vertices and edges", is_likely)
    } else if is_numbered_header(row, 0)
        && proposal.header.is_none()
        && !opens_listing(proposal, row)
    {
        ("a header of column numbers", is_only_repeat(position, network)?)
    } else {
        return Ok(None);
    };
    warn!(
        warnings,
        FirstRow,
        row.line,
        "the row {} may be an edge or {meaning}, and is {}; --header yes or no settles it",
        Excerpts(row.fields()),
        if is_skipped { "skipped" } else { "read as an edge" }
    );
    Ok(is_skipped.then_some(row.line))
}

/// Two titles without a third for the cost could be an edge, if either is a vertex too.
fn judge_header(header: &Row, network: &Network, warnings: &mut Warnings) -> Result<(), ReadError> {
    let is_vertex = |column| network.names.find(header.field(column)).map(|found| found.is_some());
    if header.len() == 2 && (is_vertex(0)? || is_vertex(1)?) {
        warn!(
            warnings,
            FirstRow,
            header.line,
            "the row {} may be an edge or a header, and is skipped; --header yes or no settles it",
            Excerpts(header.fields())
        );
    }
    Ok(())
}

/// Whether a row above edges of another width is a line of counts.
pub fn is_counts_line(row: &Row, network: &Network) -> bool {
    let (vertices, edges) = (network.names.len() as u64, network.edges.len() as u64);
    let counts = [0, 1, 2].map(|column| number::whole(row.field(column)));
    let has_counts = |[n, m]: [usize; 2]| counts[n] >= Some(vertices) && counts[m] == Some(edges);
    row.fields().all(|field| number::whole(field).is_some())
        && [[0, 1], [1, 0], [0, 2]].into_iter().any(has_counts)
}

/// If the edge at `position` could count the vertices and edges below it, whether it likely does.
fn gives_counts(
    row: &Row,
    position: usize,
    network: &Network,
) -> Result<Option<bool>, OutOfMemory> {
    let edges = (network.edges.len() - position - 1) as u64;
    let [Some(first), Some(second), third] =
        [0, 1, 2].map(|column| number::whole(row.field(column)))
    else {
        return Ok(None);
    };
    // A last line of as many terminals as there are columns passes for one more edge.
    let ends_in_terminals = second.saturating_add(1) == edges && third == Some(row.len() as u64);
    if row.len() > 3 || (first != edges && second != edges && !ends_in_terminals) {
        return Ok(None);
    }
    let (distinct, highest) = vertices_below(position, network)?;
    let counts_vertices = |count| count == distinct || Some(count) == highest;
    Ok(if second == edges && counts_vertices(first) {
        // A third count is that of the terminals.
        Some(edges > 2 && third.is_none_or(|terminals| terminals <= first))
    } else {
        let has_isolated = second == edges && highest.is_some_and(|highest| first > highest);
        let is_swapped = first == edges && counts_vertices(second);
        let is_possible =
            has_isolated || is_swapped || (ends_in_terminals && counts_vertices(first));
        (is_possible && edges > 3).then_some(false)
    })
}

/// How many vertices the edges after `position` have, and their highest number if all have one.
fn vertices_below(position: usize, network: &Network) -> Result<(u64, Option<u64>), OutOfMemory> {
    let mut is_used = filled(network.names.len(), false)?;
    for ((u, v), _) in network.edges.iter().skip(position + 1) {
        (is_used[u as usize], is_used[v as usize]) = (true, true);
    }
    let used = network.names.iter().zip(&is_used).filter(|(_, is_used)| **is_used);
    let highest =
        used.clone().try_fold(0, |highest, (name, _)| Some(number::whole(name)?.max(highest)));
    Ok((used.count() as u64, highest))
}

/// Whether `0 1` starts a list in the order of its vertices, as graph libraries write them between
/// blanks. That is too common to doubt.
fn opens_listing(proposal: Proposal, row: &Row) -> bool {
    let next = proposal.edges().find(|next| next.line > row.line);
    (proposal.layout.separator == Separator::Blanks && row.len() == 2)
        && next.is_some_and(|next| matches!(next.field(0), b"0" | b"1"))
}

/// Whether the edge at `position` comes again, in a graph that has no other parallel edges.
fn is_only_repeat(position: usize, network: &Network) -> Result<bool, OutOfMemory> {
    let ((u, v), _) = network.edges.get(position);
    let is_only = Pairs::of(&network.edges)?.repeated(false).eq([(u.min(v), u.max(v))]);
    Ok(is_only && network.edges.len() > 3)
}
