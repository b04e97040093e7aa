//! The instance as users state it, the graph that the algorithms read, and the solution checker.

mod adjacency;
pub mod check;
pub mod cost;
mod flood;
mod instance;
pub mod paths;
pub mod pieces;
mod tree;

pub use adjacency::{Arc, Edge, Graph, INFINITE, Link, Vertex, Weight};
pub use cost::Cost;
pub use flood::{Flood, Step};
pub use instance::Instance;
pub use pieces::Groups;
pub use tree::{Tree, Trimmer};
