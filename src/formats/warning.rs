//! Where a file could mean two things, a warning says which was taken. A reader reports each of its
//! doubts once, with the first example, so that a large file gets no more lines than a small one.

use super::error::{ReadError, ReadErrorKind};
use crate::support::TryVec;
use alloc::vec::Vec;
use core::fmt;

/// A doubt about a file that was read. It prints like a [`ReadError`], and says what settles it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    /// What a strict reading returns in its place.
    refusal: ReadError,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The first row may be an edge, or else a header or a line of counts.
    FirstRow,
    /// Another column or attribute may be meant as an end or as the cost.
    Columns,
    /// The file looks directed, and was read as undirected.
    Directed,
    /// Two vertices may be one, or a name may stand for none.
    Names,
    /// A matrix has an entry that is zero or repeated.
    Entries,
    /// A presolved file has a cost that is not in the instance.
    FixedCost,
    /// Other vertices may be meant as the terminals.
    Terminals,
}

impl Warning {
    /// The kind of doubt.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The line of the first example, counted from 1, if there is one to point at.
    pub fn line(&self) -> Option<usize> {
        self.refusal.line()
    }

    /// The message without its line.
    pub fn cause(&self) -> &str {
        self.refusal.cause()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.refusal.fmt(f)
    }
}

/// Adds a warning of a kind, at a line, with a formatted cause. Without memory, it returns from the
/// function.
macro_rules! warn_of {
    ($warnings:expr, $kind:ident, $line:expr, $($cause:tt)*) => {
        $warnings.add(
            $crate::formats::warning::WarningKind::$kind,
            $crate::formats::error::refusal!(Invalid, $line, $($cause)*),
        )?
    };
}

pub(super) use warn_of as warn;

#[derive(Clone, Debug, Default)]
pub struct Warnings(Vec<Warning>);

impl Warnings {
    pub fn add(&mut self, kind: WarningKind, refusal: ReadError) -> Result<(), ReadError> {
        if refusal.kind() == ReadErrorKind::OutOfMemory {
            return Err(refusal);
        }
        Ok(self.0.try_push(Warning { kind, refusal })?)
    }

    pub fn as_slice(&self) -> &[Warning] {
        &self.0
    }

    /// The warnings, or the first of them as an error.
    pub fn unless_strict(mut self, is_strict: bool) -> Result<Self, ReadError> {
        if is_strict && !self.0.is_empty() { Err(self.0.swap_remove(0).refusal) } else { Ok(self) }
    }

    /// Makes sure that [`Self::replace`] can take `newer` without allocating.
    pub fn reserve_for(&mut self, newer: &Self) -> Result<(), ReadError> {
        Ok(self.0.try_reserve(newer.0.len())?)
    }

    /// Puts `newer` in the place of all warnings of a kind.
    pub fn replace(&mut self, kind: WarningKind, newer: Self) {
        self.0.retain(|warning| warning.kind != kind);
        self.0.extend(newer.0);
    }
}
