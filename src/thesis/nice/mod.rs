//! From a rooted decomposition to a classic nice one (§1.3), and on to the instruction queue (§4.1).
//!
//! Between a bag and its parent, vertices are first forgotten and then introduced, and the sides of
//! a join have equal bags. With `childJoin` (§3.5), that bag lacks the vertices that no child holds.
//! They are introduced once, above the join, which is the same because no edge needs them below.

mod edges;
mod forget_order;
mod join_order;

use super::shape::{Bag, BagTree};
use super::{Config, Word};
use crate::arch::bits::ones;
use crate::graph::Graph;
use crate::partition::Colours;
use crate::program::{Assembler, Colour, Fragment, Instruction, Program};
use crate::support::{Budget, Lists, Outcome, TryVec, collect, filled};
use alloc::vec::Vec;

#[derive(Clone, Copy)]
struct Node {
    instruction: Instruction,
    /// The bag after the instruction.
    bag: Colours,
    /// The nodes of the subtree.
    size: usize,
}

/// A nice decomposition without its edges. Children come before their parents.
#[derive(Default)]
struct NiceTree {
    nodes: Vec<Node>,
    children: Lists<usize>,
}

/// The program for a tree of bags, from the given root.
pub fn compile(
    graph: &Graph,
    tree: &BagTree,
    root: usize,
    config: Config,
    budget: &mut Budget,
) -> Outcome<Program> {
    let (mut nice, mut tops) = (NiceTree::default(), filled(tree.bags.len(), 0)?);
    for &(at, parent) in tree.top_down(root)?.iter().rev() {
        let bag = &tree.bags[at];
        let mut branches = collect(tree.children(at, parent).map(|child| tops[child]))?;
        let held = branches.iter().fold(0, |held, &branch| held | nice.nodes[branch].bag);
        let joined = bag.part(if config.has(Word::ChildJoin) { held } else { bag.colours });
        for branch in &mut branches {
            *branch = nice.introduce(*branch, &joined, budget)?;
        }
        let below = nice.join_all(branches, config, budget)?;
        let mut node = nice.introduce(below, bag, budget)?;
        let staying = if at == root { 0 } else { bag.shared(&tree.bags[parent]) };
        for colour in forget_order::of(graph, bag, bag.colours & !staying, config) {
            let forget = Instruction::Forget(Colour(colour as u8), bag.vertices[colour]);
            node = nice.add(forget, nice.nodes[node].bag ^ 1 << colour, &[node], budget)?;
        }
        tops[at] = node;
    }
    let code = nice.assemble(&nice.place_edges(graph, config, budget)?, budget)?;
    let colours = tree.bags.iter().map(Bag::len).max().unwrap_or(0) as usize;
    Ok(Program { code, seniority: Vec::new(), colours, fuses_forgets: false })
}

impl NiceTree {
    fn add(
        &mut self,
        instruction: Instruction,
        bag: Colours,
        children: &[usize],
        budget: &mut Budget,
    ) -> Outcome<usize> {
        let size = 1 + children.iter().map(|&child| self.nodes[child].size).sum::<usize>();
        // This stands for the node's share of the program and of the look-ahead too.
        budget.hold(8 * size_of::<Node>())?;
        budget.spend(50)?;
        self.children.push(children.iter().copied())?;
        self.nodes.try_push(Node { instruction, bag, size })?;
        Ok(self.nodes.len() - 1)
    }

    /// Introduces what `node` lacks of `bag`.
    fn introduce(&mut self, node: usize, bag: &Bag, budget: &mut Budget) -> Outcome<usize> {
        ones(bag.colours & !self.nodes[node].bag).try_fold(node, |node, colour| {
            let introduce = Instruction::Introduce(Colour(colour as u8), bag.vertices[colour]);
            self.add(introduce, self.nodes[node].bag | 1 << colour, &[node], budget)
        })
    }

    /// The queue, with the `edges` of each node after it.
    fn assemble(
        &self,
        edges: &Lists<Option<Instruction>>,
        budget: &mut Budget,
    ) -> Outcome<Vec<Instruction>> {
        let (mut assembler, mut fragments) = (Assembler::default(), Vec::<Fragment>::new());
        for (at, node) in self.nodes.iter().enumerate() {
            let mut code = match self.children[at] {
                [] => assembler.leaf()?,
                [child] => assembler.then(fragments[child], node.instruction)?,
                [a, b] => assembler.join(fragments[a], fragments[b])?,
                [first, ref rest @ ..] => {
                    let rest = rest.iter().map(|&child| fragments[child]);
                    join_order::at_run_time(&mut assembler, fragments[first], rest)?
                }
            };
            for &edge in edges[at].iter().flatten() {
                code = assembler.then(code, edge)?;
            }
            fragments.try_push(code)?;
            budget.spend(20)?;
        }
        Ok(assembler.finish(fragments.pop().unwrap_or_default())?)
    }
}
