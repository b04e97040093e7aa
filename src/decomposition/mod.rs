//! Building and validating tree decompositions.
//!
//! Users see [`Decomposition`], a tree of bags. The solver works with [`Elimination`], the same
//! thing as an order of the vertices, which is cheaper to search and to carry through reductions.

mod bags;
mod decomposer;
mod elimination;
mod greedy;
mod refine;
mod region;
mod thin;
mod windows;

#[cfg(test)]
mod tests;

pub use bags::Decomposition;
pub use decomposer::Decomposer;
pub use elimination::{Elimination, GROWTH};
pub use greedy::{Rule, greedy_order};
#[cfg(feature = "microbench")]
pub use refine::refined_order;
pub use thin::is_thin;
pub use windows::{Cutout, Window, find_windows};

/// The largest bag that a program can hold.
pub const MAX_BAG: usize = 32;
