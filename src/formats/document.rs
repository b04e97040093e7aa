//! What a file said: the instance, and all that is needed to speak of it in the file's own terms.
//! Each format adds its methods in its own file.

use super::decode::MAX_BYTES;
use super::edges::{Avoided, Edges, indispensable};
use super::error::{ReadError, fail};
use super::labels::{Label, VertexLabels};
use super::warning::{Warning, Warnings};
use crate::decomposition::Decomposition;
use crate::graph::cost::real_sum;
use crate::graph::{Cost, Instance};
use alloc::vec::Vec;

/// An instance that was read from a file, with the file's labels, coordinates and decomposition.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) instance: Instance,
    pub(super) labels: VertexLabels,
    pub(super) decomposition: Option<Decomposition>,
    /// Only for the vertices that have some, so that a declared count allocates nothing.
    pub(super) coordinates: Vec<(u32, [f64; 2])>,
    pub(super) needs_terminals: bool,
    /// The edges that are not in the instance, because their costs are infinite or huge.
    pub(super) avoided: Vec<Avoided>,
    /// What a presolved file adds to the cost of every tree.
    pub(super) fixed_cost: Option<Cost>,
    /// Whether the file gives weights, and asks for the heaviest connected subgraph.
    pub(super) is_maximum: bool,
    pub(super) warnings: Warnings,
    // The options that apply to the further files that are read for this instance.
    pub(super) max_bytes: usize,
    pub(super) is_strict: bool,
    pub(super) has_exact_names: bool,
    pub(super) terminals_column: Option<Vec<u8>>,
}

impl Document {
    pub(super) fn new(edges: Edges, labels: VertexLabels) -> Result<Self, ReadError> {
        let (instance, avoided) = edges.finish()?;
        Ok(Self {
            instance,
            labels,
            decomposition: None,
            coordinates: Vec::new(),
            needs_terminals: true,
            avoided,
            fixed_cost: None,
            is_maximum: false,
            warnings: Warnings::default(),
            max_bytes: MAX_BYTES,
            is_strict: false,
            has_exact_names: false,
            terminals_column: None,
        })
    }

    /// The instance. Its edges are in the order of the file, without those whose cost is infinite
    /// or too large for the sum of all costs.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The tree decomposition that was read, if any. It is valid for the instance.
    pub fn decomposition(&self) -> Option<&Decomposition> {
        self.decomposition.as_ref()
    }

    /// The instance and the decomposition, by value.
    pub fn into_parts(self) -> (Instance, Option<Decomposition>) {
        (self.instance, self.decomposition)
    }

    /// Whether the file's format has no terminals, and none have been read yet. None are needed if
    /// there are prizes, or if a cost is negative.
    pub fn needs_terminals(&self) -> bool {
        let mut costs = self.instance.costs().iter().chain(self.instance.vertex_costs());
        self.needs_terminals
            && self.instance.prizes().is_empty()
            && costs.all(|cost| cost.as_f64() >= 0.0)
    }

    /// Whether the file asks for the connected subgraph of the highest weight. The instance then has
    /// each weight, negated, as the cost of its vertex.
    pub fn is_maximum(&self) -> bool {
        self.is_maximum
    }

    /// See [`Instance::set_forest`]. It also changes what [`Self::verify`] accepts.
    pub fn set_forest(&mut self, is_forest: bool) {
        self.instance.set_forest(is_forest);
    }

    /// Whether the answer may have several trees.
    pub fn wants_forest(&self) -> bool {
        self.instance.is_forest() || !self.instance.sources().is_empty()
    }

    /// What the file calls a vertex of the instance. Any other vertex gets its number plus one.
    pub fn label(&self, vertex: u32) -> Label<'_> {
        self.labels.get(vertex)
    }

    /// Where the graph's file, or the last list of terminals, could have meant something else. There
    /// are only a few, however large the files are.
    pub fn warnings(&self) -> &[Warning] {
        self.warnings.as_slice()
    }

    /// The cost of a tree or a bound as the file means it: a presolved STP file adds its `Fixed`
    /// cost, which the instance does not have, and a [maximum](Self::is_maximum) has the other sign.
    pub fn total_cost(&self, cost: Cost) -> Cost {
        match (cost, self.fixed_cost) {
            _ if self.is_maximum => cost.negated(),
            (_, None) => cost,
            (Cost::Integer(a), Some(Cost::Integer(b))) => Cost::Integer(a.saturating_add(b)),
            (_, Some(fixed)) => Cost::Real(real_sum([cost, fixed].map(Cost::as_f64).into_iter())),
        }
    }

    /// Fails if only edges of a huge cost can connect the terminals. The instance has none of them,
    /// so the solver would wrongly find that there is no tree.
    pub(super) fn require_no_huge_edge(
        &self,
        terminals: &[u32],
        sources: &[u32],
    ) -> Result<(), ReadError> {
        if let Some((u, v)) = indispensable(&self.instance, &self.avoided, terminals, sources)? {
            let (u, v) = (self.label(u), self.label(v));
            fail!(
                None,
                "the terminals can only be connected through a huge cost, such as that of edge \
                 {u} {v}, which overflows: lower it so that all costs sum to at most 2^62"
            );
        }
        Ok(())
    }
}
