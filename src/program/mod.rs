//! The instruction queue (thesis §4.1): a nice tree decomposition in post-order, with each vertex
//! named by a colour that is unique within every bag (§2.5).
//!
//! A program depends on the shape of the graph alone. Weights and terminals are looked up as it
//! runs, so one program serves any number of solves.

mod assemble;
mod compile;
mod outline;

pub use assemble::{Assembler, Fragment};
pub use compile::{compile, compile_part};
pub use outline::Subtree;

use crate::graph::{Edge, Vertex};
use crate::partition::Seniority;
use crate::support::collect;
use crate::support::memory::OutOfMemory;
use alloc::vec::Vec;

/// A vertex's slot in the bags that hold it: below 32.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Colour(pub u8);

impl Colour {
    /// The set of this colour alone.
    #[inline(always)]
    pub fn bit(self) -> u32 {
        1 << self.0
    }
}

/// One step of the stack machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    not(feature = "thesis"),
    allow(dead_code, reason = "the default compiler emits only part")
)]
pub enum Instruction {
    /// Pushes the table of the empty bag.
    Leaf,
    /// Adds a vertex to the bag of the top table.
    Introduce(Colour, Vertex),
    /// Offers an edge to the top table. The colours are those of its ends, in the graph's order. An
    /// end that the bag lacks is introduced on the way.
    Edge([Colour; 2], Edge),
    /// Removes a vertex from the bag of the top table.
    Forget(Colour, Vertex),
    /// Replaces the two top tables by their join, over the union of their bags.
    Join,
    /// Moves the two smallest of that many top tables to the top (§3.7).
    PickSmallest(u32),
}

const _: () = assert!(size_of::<Instruction>() == 8);

/// A queue of instructions.
#[derive(Debug, Default)]
pub struct Program {
    /// The instructions.
    pub code: Vec<Instruction>,
    /// For each instruction, the order in which its bag will be forgotten. Empty if the program is
    /// not for [`Labels`](crate::partition::Labels).
    pub seniority: Vec<Seniority>,
    /// The number of colours, which is the size of the largest bag.
    pub colours: usize,
    /// Whether a run of `Forget` is part of the step before it, so that the larger table is never
    /// stored.
    pub fuses_forgets: bool,
}

impl Program {
    /// A copy.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let (code, seniority) =
            (collect(self.code.iter().copied())?, collect(self.seniority.iter().copied())?);
        Ok(Self { code, seniority, ..*self })
    }
}
