//! A tree decomposition without a root, and the ways to reshape it (§3.1, §3.3, §3.4).
//!
//! Vertices are coloured once (§2.5). Reshaping only adds bags that lie within existing ones, so
//! the colouring stays valid and no bag grows.

mod minimise;
mod relocate;
mod simplify;

use super::{Config, MAX_BAG, Word};
use crate::arch::bits::ones;
use crate::decomposition::Decomposition;
use crate::graph::Vertex;
use crate::partition::Colours;
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Outcome, TryVec, collect, filled};
use alloc::vec::Vec;

/// A set of vertices, each in the slot of its colour.
#[derive(Clone, Copy, Default)]
pub struct Bag {
    /// The slots in use.
    pub colours: Colours,
    /// The vertex of each.
    pub vertices: [Vertex; MAX_BAG],
}

impl Bag {
    /// The number of vertices.
    pub fn len(&self) -> u32 {
        self.colours.count_ones()
    }

    /// The colours of the vertices that both bags hold.
    pub fn shared(&self, other: &Self) -> Colours {
        let same = ones(self.colours & other.colours)
            .filter(|&colour| self.vertices[colour] == other.vertices[colour]);
        same.map(|colour| 1 << colour).sum()
    }

    /// The part with the given colours.
    pub fn part(&self, colours: Colours) -> Self {
        Self { colours, ..*self }
    }

    /// The colour of a vertex, if the bag holds it.
    pub fn colour_of(&self, vertex: Vertex) -> Option<usize> {
        ones(self.colours).find(|&colour| self.vertices[colour] == vertex)
    }
}

/// Bags, linked into a tree.
#[derive(Default)]
pub struct BagTree {
    /// The bags.
    pub bags: Vec<Bag>,
    /// The neighbours of each.
    pub neighbours: Vec<Vec<usize>>,
    /// The bag that was asked for as the root, or the one that stands for it after reshaping.
    pub root: usize,
}

impl BagTree {
    /// Colours a valid decomposition that has a bag `root`, and none larger than [`MAX_BAG`].
    pub fn new(decomposition: &Decomposition, root: usize, budget: &mut Budget) -> Outcome<Self> {
        let given = collect(decomposition.bags())?;
        budget.hold(given.len().saturating_mul(8 * size_of::<Bag>()))?;
        let (bags, neighbours) = (filled(given.len(), Bag::default())?, Vec::new());
        let mut tree = Self { bags, neighbours, root };
        tree.neighbours.try_refill(given.len(), Vec::new())?;
        decomposition.links().iter().try_for_each(|&(a, b)| tree.link(a as usize, b as usize))?;
        for (at, parent) in tree.top_down(root)? {
            let (above, mut bag) = (tree.bags[parent], Bag::default());
            let vertices =
                given[at].iter().map(|&vertex| (Vertex(vertex), above.colour_of(Vertex(vertex))));
            let (old, new) =
                (vertices.clone().filter(|v| v.1.is_some()), vertices.filter(|v| v.1.is_none()));
            for (vertex, colour) in old.chain(new) {
                let colour = colour.unwrap_or(bag.colours.trailing_ones() as usize);
                bag.vertices[colour] = vertex;
                bag.colours |= 1 << colour;
            }
            tree.bags[at] = bag;
            budget.spend(200)?;
        }
        Ok(tree)
    }

    /// Applies the reshapings that the configuration asks for.
    pub fn reshape(&mut self, config: Config, budget: &mut Budget) -> Outcome {
        if config.has(Word::Simplify) {
            self.simplify(budget)?;
        }
        if config.has(Word::Relocate) {
            self.relocate_branches(budget)?;
        }
        if config.has(Word::JoinMin) {
            if !config.has(Word::Joincost) {
                self.add_empty_root()?;
            }
            self.minimise_joins(budget)?;
        }
        Ok(())
    }

    /// Each bag with its parent, parents first. The root is its own parent.
    pub fn top_down(&self, root: usize) -> Result<Vec<(usize, usize)>, OutOfMemory> {
        let (mut order, mut next) = (filled(1, (root, root))?, 0);
        while let Some(&(at, parent)) = order.get(next) {
            order.try_extend(self.children(at, parent).map(|child| (child, at)))?;
            next += 1;
        }
        Ok(order)
    }

    /// The neighbours of a bag but its parent.
    pub fn children(&self, at: usize, parent: usize) -> impl Iterator<Item = usize> + Clone {
        self.neighbours[at].iter().copied().filter(move |&child| child != parent)
    }

    fn add(&mut self, bag: Bag) -> Result<usize, OutOfMemory> {
        self.bags.try_push(bag)?;
        self.neighbours.try_push(Vec::new())?;
        Ok(self.bags.len() - 1)
    }

    fn link(&mut self, a: usize, b: usize) -> Result<(), OutOfMemory> {
        self.neighbours[a].try_push(b)?;
        self.neighbours[b].try_push(a)
    }

    /// Links `branch` to `to` instead of `from`, whose own list is the caller's to change.
    fn reattach(&mut self, branch: usize, from: usize, to: usize, budget: &mut Budget) -> Outcome {
        let list = &mut self.neighbours[branch];
        list.iter_mut().filter(|other| **other == from).for_each(|other| *other = to);
        budget.spend(list.len())?;
        Ok(self.neighbours[to].try_push(branch)?)
    }
}
