//! The subtrees of a program, recovered from its code.

use super::{Instruction, Program};
use crate::arch::bits::ones;
use crate::decomposition::GROWTH;
use crate::graph::{Graph, Vertex};
use crate::support::{Map, Outcome, TryVec};
use alloc::vec::Vec;
use core::ops::Range;

/// A stretch of code that pushes one table.
#[derive(Clone)]
pub struct Subtree {
    /// Its instructions.
    pub code: Range<usize>,
    /// The colours of the table's bag, and the vertex of each.
    pub bag: u32,
    pub vertices: [Vertex; 32],
    /// The terminals that it forgets.
    pub terminals: usize,
    /// A measure of the work of all its steps.
    pub states: f64,
}

impl Subtree {
    /// The product of [`GROWTH`] over the bag.
    pub fn bag_states(&self, graph: &Graph) -> f64 {
        ones(self.bag)
            .map(|colour| GROWTH[usize::from(graph.is_terminal(self.vertices[colour]))])
            .product()
    }
}

impl Program {
    /// The instruction that forgets each vertex, or `usize::MAX` if none does.
    pub fn forgetting_times(&self, graph: &Graph) -> Outcome<Map<Vertex, usize>> {
        let mut times = graph.per_vertex(usize::MAX)?;
        for (at, instruction) in self.code.iter().enumerate() {
            if let Instruction::Forget(_, vertex) = *instruction {
                times[vertex] = at;
            }
        }
        Ok(times)
    }

    /// Calls `visit` after each step of a compiled program, with the subtree that ends there.
    pub fn for_each_subtree(
        &self,
        graph: &Graph,
        mut visit: impl FnMut(&Subtree) -> Outcome,
    ) -> Outcome {
        let mut stack: Vec<Subtree> = Vec::new();
        for (at, &instruction) in self.code.iter().enumerate() {
            if instruction == Instruction::Leaf {
                stack.try_push(Subtree {
                    code: at..at,
                    bag: 0,
                    vertices: [Vertex::NONE; 32],
                    terminals: 0,
                    states: 0.0,
                })?;
            }
            let other = if instruction == Instruction::Join { stack.pop() } else { None };
            let Some(top) = stack.last_mut() else { continue };
            let mut add = |colour: usize, vertex| {
                (top.bag, top.vertices[colour]) = (top.bag | 1 << colour, vertex)
            };
            match (instruction, other) {
                (Instruction::Introduce(colour, vertex), _) => add(colour.0.into(), vertex),
                (Instruction::Edge(ends, edge), _) => {
                    (0..2).for_each(|end| add(ends[end].0.into(), graph.ends(edge)[end]))
                }
                (Instruction::Forget(colour, vertex), _) => {
                    top.bag ^= colour.bit();
                    top.terminals += usize::from(graph.is_terminal(vertex));
                }
                (_, Some(other)) => {
                    ones(other.bag).for_each(|colour| add(colour, other.vertices[colour]));
                    (top.terminals, top.states) =
                        (top.terminals + other.terminals, top.states + other.states);
                }
                _ => {}
            }
            top.code.end = at + 1;
            if !matches!(instruction, Instruction::Forget(..)) {
                top.states += 100.0 + top.bag_states(graph);
            }
            if !matches!(self.code.get(at + 1), Some(Instruction::Forget(..))) {
                visit(top)?;
            }
        }
        Ok(())
    }
}
