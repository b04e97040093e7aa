//! Extended reduction (Polzin and Vahdati Daneshmand; Rehfeldt and Koch): an edge goes if every way
//! of growing it into a larger piece of a tree can be ruled out.
//!
//! A piece is a subtree that meets the rest of the tree only at its leaves. A leaf that is no
//! terminal must go on by some of its other edges, so we try each choice. A piece is ruled out
//!
//! - if its reduced cost reaches the gap, whichever leaf faces the root;
//! - if a path in it that neither branches nor passes a terminal is longer than the Steiner distance
//!   between two vertices on either side of it; or
//! - if its leaves can be joined by Steiner distances for less than it weighs.
//!
//! Each says that no minimum tree of use holds the piece, so the deletions do not depend on each other.
//! A tree that can be mended for a saving weighs that much more than a minimum one. So with a *margin* on the
//! savings, the test holds for all trees up to that far above the minimum whose leaves are terminals.
//! With gains, read "target" for "terminal". A path or a piece then weighs less by the gains inside it.

use super::Editor;
use super::reduced_cost::Slack;
use crate::arch::bits::ones;
use crate::bound::{Recent, Vicinity};
use crate::graph::paths::spanning_weight;
use crate::graph::{Edge, Graph, Link, Vertex, Weight};
use crate::support::{Budget, Id, Outcome, collect, filled};
use alloc::vec::Vec;

/// The most vertices in a piece, which bounds the recursion.
const SIZE: usize = 16;
/// A leaf with more ways to go on than this is not grown.
const MAX_CHOICES: usize = 4;
/// The work of looking at one piece.
const PIECE_WORK: usize = 170;

/// Deletes the edges that can be ruled out by looking at up to `effort` pieces each.
pub fn delete_by_growing(
    graph: &Graph,
    slack: &Slack,
    distances: &Vicinity,
    effort: usize,
    editor: &mut Editor,
    budget: &mut Budget,
) -> Outcome {
    let is_deleted = collect(graph.edges().map(|edge| editor.is_deleted(edge)))?;
    let is_ruled_out = rule_out(graph, (slack, distances), (effort, 0), &is_deleted, budget)?;
    Ok(graph
        .edges()
        .filter(|edge| is_ruled_out[edge.index()])
        .try_for_each(|edge| editor.delete(edge))?)
}

/// For each edge that is not gone `before`, whether `effort` pieces rule it out by more than the `margin`.
pub fn rule_out(
    graph: &Graph,
    (slack, distances): (&Slack, &Vicinity),
    (effort, margin): (usize, Weight),
    before: &[bool],
    budget: &mut Budget,
) -> Outcome<Vec<bool>> {
    let mut is_ruled_out = filled(graph.edge_count(), false)?;
    budget.for_each_stretch(
        &mut is_ruled_out,
        PIECE_WORK * effort / 4,
        |recent: &mut Recent, (first, stretch), budget| {
            recent.open()?;
            let (nodes, apart, last) =
                ([Node::default(); SIZE], [[0; SIZE]; SIZE], first + stretch.len());
            let gone = Gone { before, first, stretch };
            let mut piece = Piece {
                graph,
                slack,
                distances,
                recent,
                gone,
                nodes,
                len: 0,
                apart,
                margin,
                fuel: 0,
            };
            for edge in (first..last).map(Edge::at).filter(|&edge| !before[edge.index()]) {
                piece.fuel = effort;
                piece.gone.stretch[edge.index() - first] = piece.rules_out(edge);
                budget.spend(60 + PIECE_WORK * (effort - piece.fuel))?;
            }
            Ok(())
        },
    )?;
    Ok(is_ruled_out)
}

/// The edges that one stretch of the pass knows to be gone: those deleted before the pass, and its own.
struct Gone<'a> {
    before: &'a [bool],
    first: usize,
    stretch: &'a mut [bool],
}

impl Gone<'_> {
    fn has(&self, edge: Edge) -> bool {
        self.before[edge.index()]
            || self.stretch.get(edge.index().wrapping_sub(self.first)) == Some(&true)
    }
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// The link from the parent. The first node has only its `to`.
    link: Link,
    parent: usize,
    /// The number of its edges in the piece, once it has been grown; 0 for a leaf.
    degree: u32,
    /// The reduced cost of the path to the first node, directed away from it and towards it.
    down: Weight,
    up: Weight,
}

struct Piece<'a> {
    graph: &'a Graph,
    slack: &'a Slack<'a>,
    distances: &'a Vicinity<'a>,
    recent: &'a mut Recent,
    gone: Gone<'a>,
    nodes: [Node; SIZE],
    len: usize,
    /// Bounds on the Steiner distances between nodes.
    apart: [[Weight; SIZE]; SIZE],
    margin: Weight,
    fuel: usize,
}

impl Piece<'_> {
    fn rules_out(&mut self, edge: Edge) -> bool {
        let [u, v] = self.graph.ends(edge);
        self.nodes[0] = Node { link: Link { to: u, ..Link::default() }, ..Node::default() };
        self.len = 1;
        self.push(0, Link { to: v, arc: edge.forward(), weight: self.graph.weight(edge) });
        self.measure(1);
        self.apart[0][1] + self.margin < self.graph.weight(edge) || self.cannot_grow(0)
    }

    fn vertex(&self, node: usize) -> Vertex {
        self.nodes[node].link.to
    }

    fn push(&mut self, parent: usize, link: Link) {
        let (new, above, reduced) = (self.len, self.nodes[parent], &self.slack.dual.reduced);
        let (down, up) = (above.down + reduced[link.arc], above.up + reduced[link.arc.reversed()]);
        self.nodes[new] = Node { link, parent, degree: 0, down, up };
        self.len += 1;
    }

    /// Finds the distances from the node `new` to those before it.
    fn measure(&mut self, new: usize) {
        for old in 0..new {
            let apart = self.recent.apart(self.distances, self.vertex(new), self.vertex(old));
            (self.apart[new][old], self.apart[old][new]) = (apart, apart);
        }
    }

    /// Whether the nodes from `first` on, which are new, make it too costly or give it a shortcut.
    fn fails_from(&mut self, first: usize) -> bool {
        self.is_too_costly() || {
            (first..self.len).for_each(|new| self.measure(new));
            (first..self.len).any(|new| self.has_shortcut(new))
        }
    }

    /// Whether some leaf from `first` on has no way to go on.
    fn cannot_grow(&mut self, first: usize) -> bool {
        (first..self.len).any(|leaf| {
            self.nodes[leaf].degree == 0
                && !self.graph.is_target(self.vertex(leaf))
                && self.is_dead_end(leaf)
        })
    }

    fn is_dead_end(&mut self, leaf: usize) -> bool {
        let (len, links) = (self.len, self.graph.links(self.vertex(leaf)));
        if links.len() > 3 * MAX_CHOICES || len + MAX_CHOICES > SIZE {
            return false;
        }
        // An edge that is ruled out whatever joins it need not be tried in combinations.
        let (mut choices, mut count) = ([Link::default(); MAX_CHOICES], 0);
        for &link in links {
            if self.gone.has(link.arc.edge()) || (0..len).any(|node| self.vertex(node) == link.to) {
                continue;
            }
            if self.fuel == 0 {
                return false;
            }
            self.fuel -= 1;
            self.push(leaf, link);
            let ruled_out = self.fails_from(len);
            self.len = len;
            if !ruled_out {
                let Some(choice) = choices.get_mut(count) else { return false };
                (*choice, count) = (link, count + 1);
            }
        }
        let all_ruled_out = (1..1u32 << count).all(|chosen| {
            if self.fuel == 0 {
                return false;
            }
            self.fuel -= 1;
            self.nodes[leaf].degree = 1 + chosen.count_ones();
            ones(chosen).for_each(|choice| self.push(leaf, choices[choice]));
            let ruled_out = self.fails_from(len)
                || self.has_cheaper_span()
                || self.cannot_grow(if leaf == 0 { 1 } else { leaf + 1 });
            self.len = len;
            ruled_out
        });
        self.nodes[leaf].degree = 0;
        all_ruled_out
    }

    /// The nodes at which the rest of the tree may hang. The root is a terminal, so is one of them.
    fn is_open(&self, node: usize) -> bool {
        self.nodes[node].degree == 0
    }

    fn is_too_costly(&self) -> bool {
        let (Slack { dual, gap, from_root, to_terminal }, nodes) =
            (self.slack, &self.nodes[..self.len]);
        // A node that has an edge of the piece beyond it needs no path of its own to a terminal.
        let mut edges = [0; SIZE];
        nodes
            .iter()
            .enumerate()
            .skip(1)
            .for_each(|(at, node)| [at, node.parent].iter().for_each(|&end| edges[end] += 1));
        let onward =
            |at: usize| if edges[at] == 1 { u128::from(to_terminal[self.vertex(at)]) } else { 0 };
        let arcs: u128 =
            nodes[1..].iter().map(|node| u128::from(dual.reduced[node.link.arc])).sum();
        let total = arcs + (0..self.len).map(onward).sum::<u128>();
        let root = (0..self.len).find(|&at| self.vertex(at) == dual.root);
        (0..self.len).filter(|&at| self.is_open(at) && root.is_none_or(|root| root == at)).all(
            |entry| {
                let gained =
                    u128::from(from_root[self.vertex(entry)]) + u128::from(nodes[entry].up);
                total + gained - u128::from(nodes[entry].down) - onward(entry) >= u128::from(*gap)
            },
        )
    }

    /// Whether a Steiner distance from the leaf `new` beats the longest unbranched path on the way.
    fn has_shortcut(&self, new: usize) -> bool {
        // Per node: the longest unbranched path between it and `new`, and the one that ends at it.
        let mut way = [None; SIZE];
        let step = |(longest, open): (Weight, Weight), via: &Node, weight: Weight| {
            let open =
                weight + if via.degree == 2 { self.graph.through(via.link.to, open) } else { 0 };
            Some((longest.max(open), open))
        };
        way[new] = Some((0, 0));
        let mut at = new;
        while let (true, Some(so_far)) = (at != 0, way[at]) {
            let node = &self.nodes[at];
            (way[node.parent], at) = (step(so_far, node, node.link.weight), node.parent);
        }
        for (at, node) in self.nodes[..self.len].iter().enumerate().skip(1) {
            way[at] = way[at]
                .or_else(|| step(way[node.parent]?, &self.nodes[node.parent], node.link.weight));
        }
        (0..self.len).any(|at| {
            at != new
                && way[at].is_some_and(|(longest, _)| self.apart[new][at] + self.margin < longest)
        })
    }

    fn has_cheaper_span(&self) -> bool {
        let (mut leaves, mut count) = ([0; SIZE], 0);
        for leaf in (0..self.len).filter(|&node| self.is_open(node)) {
            (leaves[count], count) = (leaf, count + 1);
        }
        let weight: Weight = self.nodes[1..self.len].iter().map(|node| node.link.weight).sum();
        let inner = (0..self.len).filter(|&node| !self.is_open(node));
        let weight =
            inner.fold(weight, |weight, node| self.graph.through(self.vertex(node), weight));
        let apart = |a: usize, b: usize| self.apart[leaves[a]][leaves[b]];
        count > 2 && spanning_weight(count, apart) < weight.saturating_sub(self.margin)
    }
}
