//! The memory of the arrays that grow with the graph, which is counted by estimate.

/// The bytes per vertex and edge of the model. It is held first, so that a solve with no room for
/// more still returns a tree.
pub const MODEL_BYTES: usize = 44;

/// The same for the techniques that work on the model.
pub const TECHNIQUE_BYTES: usize = 140;
