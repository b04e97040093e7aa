//! Drawings in Graphviz's DOT language: the whole graph in grey, the tree in red, the terminals as
//! filled boxes, any sources as diamonds. Prizes and costs stand beside their vertices. Names appear
//! only inside labels, where they cannot be taken for anything else.

use super::document::Document;
use super::labels::Label;
use super::quoting::is_hidden;
use crate::error::Error;
use crate::graph::Cost;
use crate::support::filled;
use alloc::vec::Vec;
use core::fmt::{self, Write};

/// The side of a drawing, per square root of its number of vertices.
const INCHES_PER_VERTEX: f64 = 1.5;

impl Document {
    /// The graph with a tree highlighted, ready to print for Graphviz. Fails if an edge is not in
    /// the instance.
    pub fn dot(&self, edges: &[u32], cost: Cost) -> Result<impl fmt::Display + use<'_>, Error> {
        self.dot_with(edges, &[], cost)
    }

    /// Like [`Self::dot`]. Unless the instance is plain, it highlights the tree's `vertices` too.
    pub fn dot_with<'a>(
        &'a self,
        edges: &[u32],
        vertices: &'a [u32],
        cost: Cost,
    ) -> Result<impl fmt::Display + use<'a>, Error> {
        vertices.iter().try_for_each(|&vertex| self.instance.require_vertex(vertex))?;
        let vertices = if self.instance.is_plain() { &[] } else { vertices };
        let mut in_tree = filled(self.instance.edge_count(), false)?;
        for &edge in edges {
            self.instance.require_edge(edge)?;
            in_tree[edge as usize] = true;
        }
        Ok(Drawing { document: self, in_tree, vertices, cost: self.total_cost(cost) })
    }
}

struct Drawing<'a> {
    document: &'a Document,
    in_tree: Vec<bool>,
    vertices: &'a [u32],
    cost: Cost,
}

impl Drawing<'_> {
    /// What DOT calls a vertex.
    fn id(&self, vertex: u32) -> u64 {
        match self.document.label(vertex) {
            Label::Number(number) => number,
            Label::Name(_) => u64::from(vertex) + 1,
        }
    }

    /// Pins the vertices at the file's own numbers, and says how many of its units make an inch.
    fn write_positions(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates = &self.document.coordinates;
        if coordinates.is_empty() {
            return Ok(());
        }
        let extent = |axis: usize| {
            let values = coordinates.iter().map(|(_, position)| position[axis]);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        let scale =
            extent(0).max(extent(1)) / (INCHES_PER_VERTEX * coordinates.len().isqrt() as f64);
        let scale = if scale.is_normal() { scale } else { 1.0 };
        writeln!(f, "  graph [layout=neato, inputscale={scale}];")?;
        coordinates.iter().try_for_each(|&(vertex, [x, y])| {
            writeln!(f, "  {} [pos=\"{x},{y}!\"];", self.id(vertex))
        })
    }

    fn write_values(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let instance = &self.document.instance;
        for vertex in 0..instance.prizes().len().max(instance.vertex_costs().len()) as u32 {
            let ([cost, prize], id) = (instance.values_of(vertex), self.id(vertex));
            match (cost.as_f64() != 0.0, prize.as_f64() != 0.0) {
                (false, false) => {}
                _ if self.document.is_maximum => {
                    writeln!(f, "  {id} [xlabel=\"{}\"];", cost.negated())?
                }
                (true, false) => writeln!(f, "  {id} [xlabel=\"cost {cost}\"];")?,
                (false, true) => writeln!(f, "  {id} [xlabel=\"prize {prize}\"];")?,
                (true, true) => writeln!(f, "  {id} [xlabel=\"cost {cost}, prize {prize}\"];")?,
            }
        }
        self.vertices
            .iter()
            .try_for_each(|&vertex| writeln!(f, "  {} [color=red, penwidth=3];", self.id(vertex)))
    }

    fn write_names(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for vertex in 0..self.document.instance.vertex_count() as u32 {
            // Either all vertices have names, or none has.
            let Label::Name(name) = self.document.label(vertex) else { break };
            write!(f, "  {} [label=\"", self.id(vertex))?;
            name.chars().try_for_each(|character| write_in_label(f, character))?;
            writeln!(f, "\"];")?;
        }
        Ok(())
    }
}

/// Graphviz expands both backslash escapes and HTML entities in labels.
fn write_in_label(f: &mut fmt::Formatter<'_>, character: char) -> fmt::Result {
    match character {
        '"' | '\\' => write!(f, "\\{character}"),
        '&' => f.write_str("&amp;"),
        '\n' => f.write_str("\\n"),
        _ if is_hidden(character) => write!(f, "\\\\u{:04x}", u32::from(character)),
        _ => f.write_char(character),
    }
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let instance = &self.document.instance;
        writeln!(f, "graph steinbit {{")?;
        let title = if self.document.is_maximum { "subgraph of weight" } else { "tree of cost" };
        writeln!(f, "  graph [label=\"{title} {}\"];", self.cost)?;
        writeln!(f, "  node [width=0.3, height=0.3, margin=0.04];")?;
        writeln!(f, "  edge [color=gray70, fontcolor=gray30, fontsize=10];")?;
        self.write_names(f)?;
        self.write_positions(f)?;
        self.write_values(f)?;
        for &terminal in instance.terminals() {
            writeln!(f, "  {} [shape=box, style=filled, fillcolor=gold];", self.id(terminal))?;
        }
        for &source in instance.sources() {
            writeln!(f, "  {} [shape=diamond, style=filled, fillcolor=skyblue];", self.id(source))?;
        }
        let edges = instance.edges().iter().zip(instance.costs()).zip(&self.in_tree);
        for ((&(u, v), cost), &in_tree) in edges {
            let highlight = if in_tree { ", color=red, penwidth=3" } else { "" };
            let cost: &dyn fmt::Display = if self.document.is_maximum { &"" } else { cost };
            writeln!(f, "  {} -- {} [label=\"{cost}\"{highlight}];", self.id(u), self.id(v))?;
        }
        writeln!(f, "}}")
    }
}
