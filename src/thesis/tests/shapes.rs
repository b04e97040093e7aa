//! Reshaped decompositions stay valid, and the predicted joins are right for every root.

use super::{random_config, random_decomposition};
use crate::arch::bits::ones;
use crate::decomposition::Decomposition;
use crate::program::Instruction;
use crate::support::{Budget, Rng};
use crate::testing::{graph_of, random_instance, scaled};
use crate::thesis::lookahead::joincost;
use crate::thesis::shape::BagTree;
use crate::thesis::{Config, Plan, Word};
use std::{vec, vec::Vec};

fn decomposition_of(tree: &BagTree) -> Decomposition {
    let mut decomposition = Decomposition::new();
    for (at, (bag, neighbours)) in (0..).zip(tree.bags.iter().zip(&tree.neighbours)) {
        let vertices: Vec<_> = ones(bag.colours).map(|colour| bag.vertices[colour].0).collect();
        decomposition.add_bag(&vertices).unwrap();
        for &other in neighbours {
            assert!(tree.neighbours[other].contains(&(at as usize)));
            if other < at as usize {
                decomposition.add_link(at, other as u32).unwrap();
            }
        }
    }
    decomposition
}

/// Runs `check` on random instances, decompositions, roots and configurations.
fn for_random_shapes(
    seed: u64,
    check: impl Fn(&crate::graph::Instance, &Decomposition, usize, Config),
) {
    let rng = &mut Rng::new(seed);
    for _ in 0..scaled(1500) {
        let instance = random_instance(rng, 12);
        let decomposition = random_decomposition(rng, &instance);
        let (root, config) = (rng.below(instance.vertex_count()), random_config(rng, &["nice"]));
        check(&instance, &decomposition, root, config);
    }
}

fn reshaped(decomposition: &Decomposition, root: usize, config: Config) -> BagTree {
    let budget = &mut Budget::unlimited();
    let mut tree = BagTree::new(decomposition, root, budget).unwrap();
    tree.reshape(config, budget).unwrap();
    tree
}

#[test]
fn every_reshaping_leaves_a_valid_decomposition_that_is_no_wider() {
    for_random_shapes(6, |instance, given, root, config| {
        let tree = reshaped(given, root, config);
        let result = decomposition_of(&tree);
        assert_eq!(result.validate(instance), Ok(()), "{config}");
        assert_eq!(result.max_bag(), given.max_bag());
        let [old, new] =
            [(given, root), (&result, tree.root)].map(|(d, at)| d.bags().nth(at).unwrap());
        assert!(config.has(Word::JoinMin) || old.iter().all(|vertex| new.contains(vertex)));
    });
}

#[test]
fn every_program_is_a_nice_decomposition_that_is_no_wider() {
    for_random_shapes(7, |instance, given, root, config| {
        let graph = graph_of(instance);
        let plan = Plan::new(&graph, given, root, config, &mut Budget::unlimited()).unwrap();
        let (mut stack, mut forgotten, mut edges) = (vec![], vec![], vec![]);
        for &instruction in &plan.program.code {
            let mut bag =
                if instruction == Instruction::Leaf { [None; 16] } else { stack.pop().unwrap() };
            match instruction {
                Instruction::Introduce(colour, vertex) => {
                    assert!(usize::from(colour.0) < given.max_bag());
                    assert_eq!(bag[usize::from(colour.0)].replace(vertex), None);
                }
                Instruction::Forget(colour, vertex) => {
                    assert_eq!(bag[usize::from(colour.0)].take(), Some(vertex));
                    forgotten.push(vertex);
                }
                Instruction::Edge(ends, edge) => {
                    assert_eq!(ends.map(|end| bag[usize::from(end.0)]), graph.ends(edge).map(Some));
                    edges.push(edge);
                }
                Instruction::Join => assert_eq!(stack.pop(), Some(bag)),
                Instruction::PickSmallest(_) => assert!(config.has(Word::Smallest)),
                Instruction::Leaf => {}
            }
            stack.push(bag);
        }
        forgotten.sort_unstable();
        edges.sort_unstable();
        assert_eq!(stack, [[None; 16]]);
        assert!(forgotten.into_iter().eq(graph.vertices()));
        assert!(
            edges.into_iter().eq(graph.edges().filter(|&e| graph.ends(e)[0] != graph.ends(e)[1]))
        );
    });
}

/// The cost of the root that the passes start from is a plain sum, without any rerooting.
#[test]
fn joincosts_of_all_roots_match_one_computation_per_root() {
    for_random_shapes(8, |instance, given, root, config| {
        let (graph, mut tree) = (graph_of(instance), reshaped(given, root, config));
        let costs =
            |tree: &BagTree| joincost::of_all_roots(&graph, tree, config, &mut Budget::unlimited());
        for (root, cost) in costs(&tree).unwrap().into_iter().enumerate() {
            tree.root = root;
            assert_eq!(costs(&tree).unwrap()[root], cost);
        }
    });
}
