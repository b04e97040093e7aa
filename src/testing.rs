//! Random instances and the brute-force oracle, for the unit tests.

use crate::graph::{Arc, Edge, Gain, Graph, INFINITE, Instance, Tree, Vertex, Weight};
use crate::support::{Rng, UnionFind};
use std::vec::Vec;

#[path = "../tests/shared/scale.rs"]
mod scale;
pub use scale::scaled;

/// The least weight of a tree, or [`INFINITE`] if there is none.
pub fn brute_force(graph: &Graph) -> Weight {
    brute_force_tree(graph).weight
}

/// The definition of the problem: the least spanning tree over all vertex sets that hold the terminals.
/// With gains, the set must not be empty.
pub fn brute_force_tree(graph: &Graph) -> Tree {
    if let Some(root) = graph.root() {
        return brute_force_directed(graph, root);
    }
    let optional: Vec<_> = graph.vertices().filter(|&vertex| !graph.is_terminal(vertex)).collect();
    let bit = |vertex| optional.iter().position(|&other| other == vertex).map_or(0, |at| 1 << at);
    let usable = graph.edges().filter(|&edge| graph.weight(edge) != INFINITE);
    // Each edge, with the optional vertices that it needs.
    let mut edges: Vec<_> =
        usable.map(|edge| (edge, graph.ends(edge).map(bit).iter().fold(0, |a, b| a | b))).collect();
    edges.sort_by_key(|&(edge, _)| graph.weight(edge));
    let bits: Vec<u32> = graph.vertices().map(bit).collect();

    let (mut best, mut tree) = (Tree { weight: INFINITE, ..Tree::default() }, Tree::default());
    let mut sets = UnionFind::<Vertex>::default();
    for choice in 0..1u32 << optional.len() {
        let count = graph.terminals().len() + choice.count_ones() as usize;
        sets.reset(graph.vertex_count()).unwrap();
        tree.edges.clear();
        tree.weight = if graph.has_gains() {
            vertex_part(graph, |it| bits[it.0 as usize] & !choice == 0)
        } else {
            0
        };
        for &(edge, needs) in &edges {
            if tree.edges.len() + 1 >= count || tree.weight >= best.weight {
                break;
            }
            if needs & !choice == 0 && sets.union_of(graph.ends(edge)) {
                tree.edges.push(edge);
                tree.weight += graph.weight(edge);
            }
        }
        let spans = tree.edges.len() + 1 >= count && (count > 0 || !graph.has_gains());
        if spans && tree.weight < best.weight {
            core::mem::swap(&mut best, &mut tree);
        }
    }
    best
}

/// The same for a directed graph: every tree grows from the root, by one arc into a new vertex at a time.
fn brute_force_directed(graph: &Graph, root: Vertex) -> Tree {
    let arcs = Vec::from_iter(graph.edges().flat_map(Edge::arcs));
    let bit = |vertex: Vertex| 1usize << vertex.0;
    // For each set of vertices: the least weight of its arcs, and the last of them.
    let mut grown = std::vec![(INFINITE, Arc::NONE); 1 << graph.vertex_count()];
    let mut best = (INFINITE, bit(root));
    grown[bit(root)].0 = 0;
    for set in 0..grown.len() {
        let weight = grown[set].0;
        if weight == INFINITE {
            continue;
        }
        if graph.terminals().iter().all(|&terminal| set & bit(terminal) != 0) {
            best = best.min((weight + vertex_part(graph, |vertex| set & bit(vertex) != 0), set));
        }
        for &arc in &arcs {
            let larger = set | bit(graph.head(arc));
            if set & bit(graph.tail(arc)) != 0 && larger != set {
                grown[larger] = grown[larger].min((weight + graph.arc_weight(arc), arc));
            }
        }
    }
    let (mut edges, mut set) = (Vec::new(), best.1);
    while set != bit(root) {
        edges.push(grown[set].1.edge());
        set ^= bit(graph.head(grown[set].1));
    }
    Tree { edges, weight: best.0 }
}

/// The costs of the vertices that a tree `has`, and the prizes of the others.
fn vertex_part(graph: &Graph, has: impl Fn(Vertex) -> bool) -> Weight {
    let toll = |vertex| if has(vertex) { -graph.gain(vertex) } else { graph.gain(vertex) };
    graph.vertices().map(|vertex| toll(vertex).max(0) as Weight).sum()
}

/// Checks that `tree` has no cycle, connects the terminals, and weighs what it says.
pub fn assert_is_tree(graph: &Graph, tree: &Tree) {
    let mut sets = UnionFind::<Vertex>::new(graph.vertex_count()).unwrap();
    assert!(tree.edges.iter().all(|&edge| sets.union(graph.ends(edge)[0], graph.ends(edge)[1])));
    assert!(graph.terminals().windows(2).all(|pair| sets.find(pair[0]) == sets.find(pair[1])));
    let mut vertices: Vec<_> = tree.edges.iter().flat_map(|&edge| graph.ends(edge)).collect();
    vertices.extend(tree.edges.is_empty().then(|| graph.lone()));
    let edges = match graph.root() {
        Some(root) => weight_below(graph, &tree.edges, Edge::NONE, root),
        None => tree.edges.iter().map(|&edge| graph.weight(edge)).sum(),
    };
    assert_eq!(edges + vertex_part(graph, |vertex| vertices.contains(&vertex)), tree.weight);
    if graph.has_gains() {
        vertices.extend(graph.terminals());
        assert!(vertices.windows(2).all(|pair| sets.find(pair[0]) == sets.find(pair[1])));
    }
}

/// The weight of the arcs of a tree below a vertex, which it has entered by an edge.
fn weight_below(graph: &Graph, tree: &[Edge], entry: Edge, vertex: Vertex) -> Weight {
    let is_down = |edge| edge != entry && tree.contains(&edge);
    let down = graph.links(vertex).iter().filter(|link| is_down(link.arc.edge()));
    down.inspect(|link| assert!(graph.is_open(link)))
        .map(|link| {
            graph.arc_weight(link.arc) + weight_below(graph, tree, link.arc.edge(), link.to)
        })
        .sum()
}

/// A directed graph that has a tree, with one-way, free and parallel arcs. Half of them have gains, and
/// those may have a `surplus`.
pub fn directed_graph(rng: &mut Rng, most: usize, surplus: bool) -> Graph {
    loop {
        let (terminals, spread) = (2 + rng.below(5), rng.pick(&[1, 2, 20]));
        let instance = match rng.below(4) {
            0 => grid(rng, 3, most as u32 / 3, terminals, spread),
            1 => random_instance(rng, most),
            _ => connected_instance(rng, most),
        };
        let mut graph = graph_of(&instance);
        let Some(&root) = graph.terminals().first() else { continue };
        let (closed, free) = (rng.below(3), rng.below(2));
        graph.edit_weights(|weights| {
            weights.iter_mut().for_each(|weight| *weight *= Weight::from(rng.below(8) >= free))
        });
        let mut surcharges = Vec::new();
        for edge in graph.edges() {
            let dearer = rng.below(1 + 2 * graph.weight(edge) as usize) as Weight;
            let mut both = [0, if rng.below(4) < closed { INFINITE } else { dearer }];
            rng.shuffle(&mut both);
            surcharges.extend(both);
        }
        graph.direct(root, surcharges.into_iter()).unwrap();
        if rng.below(2) == 0 {
            add_gains(rng, &mut graph, surplus);
        }
        if graph.is_terminal(root) && !graph.is_trivial() && graph.joins_terminals().unwrap() {
            return graph;
        }
    }
}

/// A graph of up to `most` vertices with everything that is allowed: loops, parallel edges, zero
/// and equal costs, several components, and any number of terminals, some repeated.
pub fn random_instance(rng: &mut Rng, most: usize) -> Instance {
    let count = 1 + rng.below(most);
    let mut instance = Instance::new(count).unwrap();
    let (least, spread) = (rng.below(3).min(1), [1, 2, 4, 1000][rng.below(4)]);
    for _ in 0..rng.below(4 * count) {
        let cost = (least + rng.below(spread)) as u64;
        instance.add_edge(rng.below(count) as u32, rng.below(count) as u32, cost).unwrap();
    }
    for _ in 0..rng.below(count + 2) {
        instance.add_terminal(rng.below(count) as u32).unwrap();
    }
    if rng.below(20) == 0 {
        instance.set_terminals(&(0..count as u32).collect::<Vec<_>>()).unwrap();
    }
    instance
}

fn add_terminals(rng: &mut Rng, instance: &mut Instance, count: usize) {
    let mut vertices: Vec<_> = (0..instance.vertex_count() as u32).collect();
    rng.shuffle(&mut vertices);
    instance.set_terminals(&vertices[..count]).unwrap();
}

/// A grid with costs from 1 to `spread`.
pub fn grid(rng: &mut Rng, rows: u32, columns: u32, terminals: usize, spread: usize) -> Instance {
    let mut instance = Instance::new((rows * columns) as usize).unwrap();
    for vertex in 0..rows * columns {
        let right = ((vertex + 1) % columns != 0).then_some(vertex + 1);
        let below = (vertex / columns + 1 < rows).then_some(vertex + columns);
        for other in right.into_iter().chain(below) {
            instance.add_edge(vertex, other, 1 + rng.below(spread) as u64).unwrap();
        }
    }
    add_terminals(rng, &mut instance, terminals);
    instance
}

/// A hypercube with nearly equal costs, and terminals among its even vertices. Bounds leave a gap.
pub fn hypercube(rng: &mut Rng, dimensions: u32) -> Instance {
    let mut instance = Instance::new(1 << dimensions).unwrap();
    for vertex in (0..1u32 << dimensions).filter(|vertex| vertex.count_ones() % 2 == 0) {
        for bit in 0..dimensions {
            instance.add_edge(vertex, vertex ^ 1 << bit, 100 + rng.below(3) as u64).unwrap();
        }
        if rng.below(8) > 0 {
            instance.add_terminal(vertex).unwrap();
        }
    }
    instance
}

/// A connected simple graph of 4 to `most` vertices, with at least two terminals and positive
/// costs that are often equal. In half of them, edges at terminals cost more, which defeats the
/// easy reductions.
pub fn connected_instance(rng: &mut Rng, most: usize) -> Instance {
    let count = 4 + rng.below(most - 3).max(rng.below(most - 3));
    let mut instance = Instance::new(count).unwrap();
    let terminals = 2 + rng.below(count / 2);
    add_terminals(rng, &mut instance, terminals);
    let mut pairs: Vec<_> = (1..count).map(|vertex| (rng.below(vertex), vertex)).collect();
    pairs.extend(
        (0..rng.below(3 * count))
            .map(|_| (rng.below(count), rng.below(count)))
            .filter(|(u, v)| u != v),
    );
    pairs.iter_mut().for_each(|(u, v)| (*u, *v) = (*u.min(v), *u.max(v)));
    pairs.sort_unstable();
    pairs.dedup();
    let spread = [1, 2, 3, 10, 1000][rng.below(5)];
    let toll = rng.below(2) * 2 * spread;
    for (u, v) in pairs.into_iter().map(|(u, v)| (u as u32, v as u32)) {
        let ends = [u, v].iter().filter(|end| instance.terminals().contains(end)).count();
        instance.add_edge(u, v, (1 + rng.below(spread) + toll * (1 + ends)) as u64).unwrap();
    }
    instance
}

/// The graph of an instance with integer costs, which become its weights as they are.
pub fn graph_of(instance: &Instance) -> Graph {
    let mut graph = Graph::unweighted(instance).unwrap();
    let costs = instance.costs().iter().map(|cost| cost.as_integer().unwrap() as Weight);
    graph.edit_weights(|weights| {
        weights.iter_mut().zip(costs).for_each(|(weight, cost)| *weight = cost)
    });
    graph
}

/// Like [`graph_of`], with the links in order of weight, as they are after presolve.
pub fn sorted_graph_of(instance: &Instance) -> Graph {
    let mut graph = graph_of(instance);
    graph.sort_links();
    graph
}

/// Gives a graph with positive weights gains of about their size, and often drops terminals. Unless it
/// may have a `surplus`, it keeps the terminals, and no gain is above an edge of its vertex.
pub fn add_gains(rng: &mut Rng, graph: &mut Graph, surplus: bool) {
    let kept = if surplus { rng.pick(&[0, 0, 1, 1, 2, 99]) } else { 99 };
    // Prizes in the place of terminals keep a graph that was hard so.
    let (former, keeps_shape) = (graph.terminals().to_vec(), surplus && rng.below(2) == 0);
    graph.set_terminals(former.iter().copied().take(kept)).unwrap();
    let (prized, dear) = (rng.below(5), rng.below(4));
    let draw = |vertex| {
        let edge = graph.lightest(vertex).min(10_000) as usize;
        Some(match rng.below(6) {
            _ if graph.is_terminal(vertex) => 0,
            _ if keeps_shape && former.contains(&vertex) => {
                (edge + rng.below(2 * edge.max(1))) as Gain
            }
            _ if keeps_shape => 0,
            kind if kind <= prized && surplus => rng.below(3 * edge + 1) as Gain,
            kind if kind <= prized => rng.below(2 * edge.max(1)).min(edge) as Gain,
            kind if kind <= prized + dear => -(rng.below(2 * edge + 1) as Gain),
            _ => 0,
        })
    };
    let gains: Vec<_> = graph.vertices().map(draw).collect();
    graph.set_gains(gains.into_iter()).unwrap();
}

/// A [connected](connected_instance) graph with sorted links and [gains](add_gains), which is not trivial.
pub fn gainful_graph(rng: &mut Rng, most: usize, surplus: bool) -> Graph {
    loop {
        let (terminals, spread) = (2 + rng.below(4), rng.pick(&[1, 2, 20]));
        let is_grid = rng.below(4) == 0;
        let instance = if is_grid {
            grid(rng, 3, most as u32 / 3, terminals, spread)
        } else {
            connected_instance(rng, most)
        };
        let mut graph = sorted_graph_of(&instance);
        add_gains(rng, &mut graph, surplus);
        if graph.has_gains() && !graph.is_trivial() {
            return graph;
        }
    }
}

/// The bound that a search starts from: the weight of the tree without edges, if that is a tree.
pub fn below_lone(graph: &Graph) -> Weight {
    if graph.terminals().len() < 2 { graph.lone_weight() } else { INFINITE }
}
