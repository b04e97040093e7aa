//! `joincost` (§3.8): the predicted joins for every choice of root, in two passes.
//!
//! Any root is correct. The [feasible](super::feasible) table that one bag sends to another does not
//! depend on the root, so one pass up and one pass down compute all of them. At a bag, the joins of
//! all neighbours but one come from a prefix and a suffix of its neighbours. Moving the root across
//! a link changes the joins of just the link's two bags.

use super::feasible::{Feasible, SET_WORK};
use crate::arch::bits::ones;
use crate::graph::{Graph, INFINITE};
use crate::partition::Colours;
use crate::support::{Budget, Outcome, TryVec, collect, filled};
use crate::thesis::shape::{Bag, BagTree};
use crate::thesis::{Config, Word};
use alloc::vec::Vec;

/// The join of some of the tables that reach a bag.
#[derive(Default)]
struct Partial {
    /// `None` if there is no table yet.
    table: Option<Feasible>,
    /// The colours that the tables brought along.
    held: Colours,
    merges: i128,
}

impl Partial {
    /// The join of both.
    fn with(&self, other: &Self, budget: &mut Budget) -> Outcome<Self> {
        let mut tables = self.table.iter().chain(&other.table);
        let (mut table, mut merges) =
            (tables.next().map(Feasible::try_clone).transpose()?, self.merges + other.merges);
        if let (Some(table), Some(second)) = (&mut table, tables.next()) {
            budget.spend(4 * SET_WORK * table.len())?;
            merges += i128::from(table.join(second));
        }
        Ok(Self { table, held: self.held | other.held, merges })
    }

    fn bytes(&self) -> usize {
        self.table.as_ref().map_or(0, Feasible::bytes)
    }
}

struct Passes<'a> {
    graph: &'a Graph,
    config: Config,
}

impl Passes<'_> {
    /// Introduces what a table over `held` lacks of `bag`.
    fn lift(&self, mut table: Feasible, held: Colours, bag: &Bag) -> Outcome<Feasible> {
        for colour in ones(bag.colours & !held) {
            table.introduce(colour, self.graph.is_terminal(bag.vertices[colour]))?;
        }
        Ok(table)
    }

    /// What `from` sends to its neighbour `to`, given the join of all that it gets from the others.
    fn send(&self, joined: Partial, from: &Bag, to: &Bag, budget: &mut Budget) -> Outcome<Partial> {
        let mut table = joined.table.map_or_else(|| self.lift(Feasible::leaf()?, 0, from), Ok)?;
        let (held, mut rest) = (from.shared(to), *from);
        for colour in ones(from.colours & !held) {
            for link in self.graph.links(from.vertices[colour]) {
                if let Some(other) = rest.colour_of(link.to).filter(|_| link.weight != INFINITE) {
                    table.connect([colour, other]);
                    budget.spend(table.len())?;
                }
                budget.spend(10)?;
            }
            table.forget(colour, &mut Vec::new())?;
            rest.colours ^= 1 << colour;
        }
        let table = self.lift(table, held, to)?;
        budget.spend(4 * SET_WORK * table.len())?;
        Ok(Partial { table: Some(table), held, merges: 0 })
    }

    /// The joins at a bag. Each vertex that `childJoin` leaves out halves them, unless it is a terminal.
    fn merges(&self, joined: &Partial, bag: &Bag) -> i128 {
        let spared = if self.config.has(Word::ChildJoin) { bag.colours & !joined.held } else { 0 };
        joined.merges >> ones(spared).filter(|&c| !self.graph.is_terminal(bag.vertices[c])).count()
    }
}

/// The predicted joins with each bag as the root.
pub fn of_all_roots(
    graph: &Graph,
    tree: &BagTree,
    config: Config,
    budget: &mut Budget,
) -> Outcome<Vec<i128>> {
    let (passes, bags, order) = (Passes { graph, config }, &tree.bags, tree.top_down(tree.root)?);
    // The table that crosses the link above each bag: upwards at first, and later downwards.
    let mut crossing = collect(bags.iter().map(|_| Partial::default()))?;
    for &(at, parent) in order[1..].iter().rev() {
        let mut joined = Partial::default();
        for child in tree.children(at, parent) {
            joined = joined.with(&crossing[child], budget)?;
        }
        crossing[at] = passes.send(joined, &bags[at], &bags[parent], budget)?;
        budget.hold(2 * crossing[at].bytes())?;
    }
    // With a bag as the root: its own joins, and how those of all others differ from the first root's.
    let (mut own, mut shift, mut total) = (filled(bags.len(), 0)?, filled(bags.len(), 0)?, 0);
    for &(at, parent) in &order {
        let (bag, neighbours) = (&bags[at], &tree.neighbours[at]);
        let link = |neighbour: usize| if neighbour == parent { at } else { neighbour };
        budget.scope(|budget| {
            let (mut prefix, mut suffixes) = (Partial::default(), collect([Partial::default()])?);
            for (index, &neighbour) in neighbours.iter().rev().enumerate() {
                let suffix = crossing[link(neighbour)].with(&suffixes[index], budget)?;
                budget.hold(suffix.bytes())?;
                suffixes.try_push(suffix)?;
            }
            let mut towards = filled(neighbours.len(), 0)?;
            for (index, &neighbour) in neighbours.iter().enumerate() {
                let others = prefix.with(&suffixes[neighbours.len() - 1 - index], budget)?;
                prefix = prefix.with(&crossing[link(neighbour)], budget)?;
                towards[index] = passes.merges(&others, bag);
                if neighbour == parent {
                    total += towards[index];
                    shift[at] -= towards[index];
                } else {
                    crossing[neighbour] = passes.send(others, bag, &bags[neighbour], budget)?;
                }
            }
            for (&child, merges) in neighbours.iter().zip(towards).filter(|pair| *pair.0 != parent)
            {
                shift[child] = shift[at] + merges;
            }
            own[at] = passes.merges(&prefix, bag);
            Ok(())
        })?;
    }
    Ok(collect(own.iter().zip(&shift).map(|(own, shift)| total + shift + own))?)
}
