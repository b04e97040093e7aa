//! Upper bounds from heuristic trees, and lower bounds from the dual of the directed cut relaxation.

mod annealing;
mod ascent;
mod construct;
mod dual;
mod insertion;
mod key_moves;
mod key_paths;
mod landmarks;
pub mod net;
mod noise;

mod reconnect;
mod relaxation;
mod repair;
mod router;
mod steiner_distance;
mod surpluses;
#[cfg(test)]
mod tests;
mod vicinity;

pub use annealing::Annealing;
pub use ascent::{Ascent, ascend, dual_ascent};
pub use construct::{guaranteed_bound, saturated_tree, shortest_path_tree, span, voronoi_tree};
pub use dual::{Dual, ReducedDistances};
pub use insertion::insert_vertices;
pub use key_moves::{Reach, exchange};
pub use landmarks::Landmarks;
pub use net::Net;
pub use noise::Noise;
pub use relaxation::{ByCuts, ByFlows, Relaxation, export};
pub use repair::Repair;
pub use router::Router;
pub use steiner_distance::SteinerDistances;
pub use vicinity::{Balls, Recent, Vicinity};
