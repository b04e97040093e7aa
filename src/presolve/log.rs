//! The record that maps an edge of a reduced graph back to the original edges that it stands for.

use crate::graph::Edge;
use crate::support::memory::{OutOfMemory, bytes_of};
use crate::support::{TryVec, collect, filled};
use alloc::vec::Vec;

/// A set of original edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// None.
    #[default]
    Empty,
    /// One.
    Edge(Edge),
    /// The union of the two sets at this place in the log.
    Union(u32),
}

/// The unions that reductions have formed.
#[derive(Default)]
pub struct Log {
    unions: Vec<[Origin; 2]>,
}

impl Log {
    /// The union of two sets.
    pub fn unite(&mut self, a: Origin, b: Origin) -> Result<Origin, OutOfMemory> {
        if let (Origin::Empty, only) | (only, Origin::Empty) = (a, b) {
            return Ok(only);
        }
        let place = u32::try_from(self.unions.len()).map_err(|_| OutOfMemory)?;
        self.unions.try_push([a, b])?;
        Ok(Origin::Union(place))
    }

    /// A copy.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self { unions: collect(self.unions.iter().copied())? })
    }

    /// The size of the allocation.
    pub fn bytes(&self) -> usize {
        bytes_of(&self.unions)
    }

    /// The original edges in any of `origins`. An edge may be listed twice.
    pub fn expand(&self, mut origins: Vec<Origin>) -> Result<Vec<Edge>, OutOfMemory> {
        let (mut edges, mut seen) = (Vec::new(), filled(self.unions.len(), false)?);
        while let Some(origin) = origins.pop() {
            match origin {
                Origin::Edge(edge) => edges.try_push(edge)?,
                Origin::Union(place) if !core::mem::replace(&mut seen[place as usize], true) => {
                    origins.try_extend(self.unions[place as usize])?;
                }
                Origin::Union(_) | Origin::Empty => {}
            }
        }
        Ok(edges)
    }
}
