//! The formats of graph libraries, whose edges have attributes with names. Each format only lists
//! what its file holds. That list is gone through twice: first for the vertices and the names of the
//! attributes, and then, with the cost chosen among those, for the edges.

#[cfg(feature = "graphml")]
mod graphml;
#[cfg(feature = "json")]
mod json;
#[cfg(any(feature = "graphml", feature = "json"))]
mod lines;
pub mod networkx;
#[cfg(feature = "json")]
mod node_link;
mod source;
mod survey;
#[cfg(feature = "graphml")]
mod xml;

#[cfg(feature = "graphml")]
pub use graphml::GraphMl;
#[cfg(feature = "json")]
pub use node_link::NodeLink;

use super::document::Document;
use super::error::{ReadError, fail};
use super::labels::Names;
use super::network::Network;
use super::number;
use super::options::{Chosen, ReadOptions};
use super::quoting::Excerpt;
use super::rows::trim;
use super::warning::{Warnings, warn};
use crate::graph::Cost;
use crate::support::TryVec;
use core::mem;
use source::{Item, Source};
use survey::Survey;

pub fn read(
    source: &impl Source,
    chosen: Option<&Chosen>,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Document, ReadError> {
    let mut survey = Survey::of(source)?;
    let cost_name = survey.cost_attribute(chosen, warnings)?;
    let has_positions = survey.has_positions(options, warnings)?;
    let (mut network, listed) = (mem::take(&mut survey.network), survey.listed);
    network.edges.allow_negative_costs(options.negative_costs)?;
    let cost_name = cost_name.map(|position| survey.attributes.get(position as u32).as_bytes());

    let (mut default, mut cost) = (cost_name.is_none().then_some(Cost::Integer(1)), None);
    source.visit(&mut |item, line| match item {
        Item::Default { name, value } if Some(name) == cost_name => {
            number::cost(trim(value), line).map(|value| default = Some(value))
        }
        Item::Attribute { name, value } if Some(name) == cost_name => {
            number::cost(trim(value), line).map(|value| cost = Some(value))
        }
        Item::Edge { ends, is_directed } => {
            let Some(cost) = cost.take().or(default) else {
                let name = Excerpt(cost_name.unwrap_or_default());
                fail!(line, "the cost is missing: the edge has no {name}");
            };
            network.is_directed |= is_directed;
            match ends.map(number::whole) {
                [Some(u), Some(v)] if has_positions => {
                    network.edges.add((u as u32, v as u32), cost, line)
                }
                _ => network.add_edge(ends, cost, line),
            }
        }
        _ => Ok(()),
    })?;
    if network.names.len() == 0 {
        fail!(None, "the file has no vertices and no edges");
    }
    network.unify_spellings()?;
    if listed > 0 && listed < network.names.len() && !options.exact_names {
        warn!(
            warnings,
            Names,
            network.first_lines[listed],
            "{} is an end of an edge but no listed node, and is read as one more vertex; list it, \
             or give --exact-names",
            Excerpt(network.names.get(listed as u32).as_bytes())
        );
    }
    adopt_names(&mut network, survey.names)?;
    network.finish(options, warnings)
}

/// Lets the user call the vertices by their names too, if each has its own. Ids such as `n0` were
/// made up by a program, so the names then take their place as the labels.
fn adopt_names(network: &mut Network, mut names: Names) -> Result<(), ReadError> {
    let is_made_up = |id: &[u8]| id.starts_with(b"n") && number::whole(&id[1..]).is_some();
    if names.len() != network.names.len() {
        return Ok(());
    } else if network.names.iter().all(is_made_up) {
        mem::swap(&mut network.names, &mut names);
    }
    Ok(network.aliases.try_push(names)?)
}
