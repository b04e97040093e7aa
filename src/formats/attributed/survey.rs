//! The first pass over a file with attributes: all that must be known before an edge can be read.

use super::source::{Item, Source};
use crate::formats::decimal_mark::is_number;
use crate::formats::error::{ReadError, fail, refusal};
use crate::formats::labels::Names;
use crate::formats::network::Network;
use crate::formats::number;
use crate::formats::options::{Chosen, ReadOptions};
use crate::formats::quoting::{Excerpt, Excerpts};
use crate::formats::titles::{self, Candidate, Costs, MAX_TITLES};
use crate::formats::warning::{Warnings, warn};
use crate::support::TryVec;
use alloc::vec::Vec;

#[derive(Default)]
pub struct Survey {
    /// The vertices that the file lists, and no edges.
    pub network: Network,
    pub listed: usize,
    /// The names of the vertices, up to the first that has none or shares one.
    pub names: Names,
    pub attributes: Names,
    /// Whether each attribute is a number on some edge.
    is_numeric: Vec<bool>,
    ends: Ends,
}

/// What the ends of the edges could be, in a format that may give them as positions.
#[derive(Default)]
struct Ends {
    some_is_id: bool,
    some_is_no_id: bool,
    some_is_no_position: bool,
}

impl Survey {
    pub fn of<S: Source>(source: &S) -> Result<Self, ReadError> {
        let mut survey = Self::default();
        source.visit(&mut |item, line| match item {
            Item::Vertex { id } => survey.add_vertex(id, line),
            Item::Name(name) if survey.names.len() + 1 == survey.listed => {
                Ok(survey.names.intern(name).map(drop)?)
            }
            Item::Default { name, value } | Item::Attribute { name, value } => {
                survey.add_attribute(name, value, line)
            }
            Item::Edge { ends, .. } if S::MAY_USE_POSITIONS => {
                ends.into_iter().try_for_each(|end| survey.add_end(end))
            }
            _ => Ok(()),
        })?;
        Ok(survey)
    }

    fn add_vertex(&mut self, id: &[u8], line: usize) -> Result<(), ReadError> {
        if self.network.vertex(id, line)? as usize != self.listed {
            fail!(line, "node {} is listed twice", Excerpt(id));
        }
        self.listed += 1;
        Ok(())
    }

    fn add_attribute(&mut self, name: &[u8], value: &[u8], line: usize) -> Result<(), ReadError> {
        let position = self.attributes.intern(name)? as usize;
        if position == MAX_TITLES {
            return Err(refusal!(
                TooLarge,
                line,
                "the edges are over the limit of {MAX_TITLES} attributes"
            ));
        } else if position == self.is_numeric.len() {
            self.is_numeric.try_push(false)?;
        }
        self.is_numeric[position] = self.is_numeric[position] || is_number(value);
        Ok(())
    }

    fn add_end(&mut self, end: &[u8]) -> Result<(), ReadError> {
        let is_id = self.network.names.find(end)?.is_some();
        self.ends.some_is_id |= is_id;
        self.ends.some_is_no_id |= !is_id;
        self.ends.some_is_no_position |=
            number::whole(end).is_none_or(|at| at >= self.listed as u64);
        Ok(())
    }

    /// The position of the attribute that is the cost, unless every edge costs 1.
    pub fn cost_attribute(
        &self,
        chosen: Option<&Chosen>,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>, ReadError> {
        let names = self.attributes.iter();
        if let Some(chosen) = chosen {
            let Some(wanted) = chosen.cost() else { return Ok(None) };
            let Some(position) = titles::position(names.clone(), wanted) else {
                let (wanted, names) = (Excerpt(wanted), Excerpts(names));
                fail!(
                    None,
                    "--columns names {wanted}, but the attributes of the edges are [{names}]"
                );
            };
            return Ok(Some(position));
        }
        let candidates = names.clone().enumerate().map(|(position, title)| Candidate {
            position,
            title,
            is_plausible: self.is_numeric[position],
        });
        let costs = Costs::among(candidates);
        costs.report(names, None, warnings).map(|()| costs.position())
    }

    /// Whether the ends of the edges count the vertices from 0, as they do for D3 and for early
    /// versions of NetworkX and igraph.
    pub fn has_positions(
        &self,
        options: &ReadOptions,
        warnings: &mut Warnings,
    ) -> Result<bool, ReadError> {
        let has_positions = self.ends.some_is_no_id && !self.ends.some_is_no_position;
        if has_positions && self.ends.some_is_id {
            if options.exact_names {
                return Ok(false);
            }
            warn!(
                warnings,
                Names,
                None,
                "not all ends of edges are ids of nodes, so they are read as positions in the list \
                 of nodes, from 0; with --exact-names they are ids"
            );
        }
        Ok(has_positions)
    }
}
