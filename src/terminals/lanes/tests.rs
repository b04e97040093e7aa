//! The DP in lanes and the router, against brute force and against the general DP.

use super::*;
use crate::bound::Router;
use crate::graph::{INFINITE, Instance};
use crate::support::Rng;
use crate::terminals::SubsetDp;
use crate::testing::scaled;
use crate::testing::*;

/// Makes the weights so large that lanes must round them, with near ties, and some of them tiny.
fn blur(rng: &mut Rng, graph: &mut Graph) {
    let (shift, noise, tiny) = (rng.pick(&[0, 9, 30]), rng.pick(&[1, 50, 1 << 20]), rng.below(3));
    let gains =
        Vec::from_iter(graph.vertices().map(|at| Some(-((graph.cost(at) << shift) as i64))));
    let arcs = graph.edges().flat_map(|edge| edge.arcs());
    let more = Vec::from_iter(
        arcs.map(|arc| graph.surcharge(arc).saturating_mul(1 << shift).min(INFINITE)),
    );
    graph.edit_weights(|weights| {
        for weight in weights.iter_mut().filter(|weight| (1..INFINITE).contains(weight)) {
            *weight = (*weight << if rng.below(20) < tiny { 0 } else { shift })
                + rng.below(noise.min(1 << shift)) as Weight;
        }
    });
    if let Some(root) = graph.root() {
        graph.direct(root, more.into_iter()).unwrap();
    }
    graph.set_gains(gains.into_iter()).unwrap();
}

/// A grid whose terminals are each attached to a few of its vertices, but for the first few.
fn with_remote_terminals(rng: &mut Rng, side: u32, count: usize) -> Instance {
    let own = rng.below(3);
    let mut instance = grid(rng, side, side, own, 9);
    for _ in own..count {
        let terminal = instance.add_vertices(1).unwrap();
        instance.add_terminal(terminal).unwrap();
        for _ in 0..1 + rng.below(3) {
            let member = rng.below((side * side) as usize) as u32;
            instance.add_edge(terminal, member, 5000 + rng.below(3) as u64).unwrap();
        }
    }
    instance
}

/// What the tests keep from run to run, as a solver does.
#[derive(Default)]
struct Bench {
    dp: LaneDp,
    router: Router,
    net: Net,
    /// The runs that ended, and the slots of all without landmarks and with them.
    runs: usize,
    slots: [usize; 2],
}

impl Bench {
    /// The first `count` vertices get landmarks.
    fn check(&mut self, graph: &Graph, count: usize, optimum: Weight) {
        let (budget, tree) = (&mut Budget::unlimited(), &mut Tree::default());
        let mut bare = graph.try_clone().unwrap();
        for edge in
            graph.edges().filter(|&edge| graph.ends(edge).iter().any(|end| end.0 as usize >= count))
        {
            bare.set_weight(edge, INFINITE);
        }
        let landmarks = Landmarks::new(&bare, count, None, budget).unwrap();
        assert!(bare.edges().all(|edge| landmarks.hold_for(&bare, edge)));
        self.router = Router::default();
        for (given, slots) in [None, Some(&landmarks)].into_iter().zip(&mut self.slots) {
            let (landmarks, net) = (self.net.restart(graph, given).unwrap(), &self.net);
            let platform = Platform::all().nth(self.runs / 2 % Platform::all().count()).unwrap();
            if !self.router.route((graph, net), landmarks, tree, platform, budget).unwrap() {
                assert!(net.tolls > 0);
                continue;
            }
            let routed = core::mem::take(tree).trimmed(graph).unwrap();
            assert_is_tree(graph, &routed);
            if let Some(landmarks) = landmarks.filter(|_| net.has_only_leaves_below(optimum + 1)) {
                assert!(net.half_perimeter(landmarks) <= optimum);
            }
            if net.pins.len() == 2 {
                assert!(routed.weight == optimum || net.tolls > 0, "{graph:?}");
                continue;
            }
            for below in [optimum, optimum + 1, routed.weight + 1] {
                match self.dp.run(Question { graph, net, landmarks, below }, tree, platform, budget)
                {
                    Ok(true) => assert_eq!(
                        core::mem::take(tree).trimmed(graph).unwrap().weight,
                        optimum,
                        "{graph:?}"
                    ),
                    Ok(false) => assert_eq!(below, optimum, "{graph:?}"),
                    Err(_) => {
                        assert!(!net.has_only_leaves_below(below));
                        continue;
                    }
                }
                (self.runs, *slots) = (self.runs + 1, *slots + self.dp.size().0);
            }
        }
    }
}

#[test]
fn rounded_lanes_find_the_exact_optimum_of_any_small_graph() {
    let (rng, mut bench) = (&mut Rng::new(61), Bench::default());
    for round in 0..scaled(4000).max(250) {
        let count = 3 + rng.below(4);
        let mut graph = match round % 5 {
            0 => directed_graph(rng, 11, false),
            1 => gainful_graph(rng, 12, false),
            2 => graph_of(&with_remote_terminals(rng, 3, count)),
            3 => graph_of(&random_instance(rng, 12)),
            _ => graph_of(&connected_instance(rng, 14)),
        };
        blur(rng, &mut graph);
        let optimum = brute_force(&graph);
        if optimum != INFINITE && graph.terminals().len() > 1 {
            bench.check(&graph, if round % 5 == 2 { 9 } else { graph.vertex_count() }, optimum);
        }
    }
    assert!(bench.runs > scaled(15_000), "{}", bench.runs);
}

#[test]
fn lanes_agree_with_the_general_form_on_grids_and_landmarks_shrink_the_window() {
    let (rng, budget, mut bench) = (&mut Rng::new(62), &mut Budget::unlimited(), Bench::default());
    for round in 0..scaled(300) {
        let (count, spread) =
            (2 + rng.below(if round % 4 == 0 { 11 } else { 4 }), rng.pick(&[1, 2, 100]));
        let instance = if round % 3 == 0 {
            with_remote_terminals(rng, 16, count.min(7))
        } else {
            grid(rng, 16, 16, count, spread)
        };
        let mut graph = graph_of(&instance);
        blur(rng, &mut graph);
        let (mut general, tree) = (SubsetDp::default(), &mut Tree::default());
        general.restart(&graph, None, (0, 0), budget).unwrap();
        assert!(
            general.advance(&graph, INFINITE, u64::MAX, budget).unwrap()
                && general.tree(&graph, 0, tree).unwrap()
        );
        bench.check(&graph, 256, tree.weight);
    }
    assert!(10 * bench.slots[1] < 9 * bench.slots[0], "{:?}", bench.slots);
}
