//! Branch and bound on vertices: a vertex becomes a terminal, or is deleted.
//!
//! It works depth first on its own copy of the graph, so the others can go on reducing the root.
//! Each node is searched like the root, for as long as that pays, and is then split.

use crate::bound::span;
use crate::graph::{Graph, INFINITE, Traits, Tree, Vertex, Weight};
use crate::presolve::Problem;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::options::Method;
use crate::solver::search::state::{Scope, State};
use crate::solver::search::technique::{About, Role, Technique};
use crate::solver::tuning::*;
use crate::support::{Map, Outcome, Stop, TryVec, collect};
use alloc::vec::Vec;

/// It starts only if there is room for the root and its children.
const FIRST_NODES: usize = 3;

/// A node, and its depth.
type Node = (State<'static>, u32);

/// A tree of nodes.
struct Nodes {
    /// The problem at its root, and the distance between the bounds then.
    problem: Problem,
    gap: Weight,
    /// The open nodes.
    open: Vec<Node>,
    /// The share of the tree that is closed, where each child counts for half of its parent.
    closed: f64,
    work: u64,
    visited: usize,
}

#[derive(Default)]
pub struct Branching {
    nodes: Option<Nodes>,
    /// Whether its nodes did not fit the memory limit.
    is_too_large: bool,
}

impl Technique for Branching {
    fn about(&self) -> &'static About {
        const HEADING: Heading = Heading::new("branching", |seconds| &mut seconds.bounds);
        const {
            &About {
                scope: Scope::Part,
                ..About::new(HEADING, Role::Method(Method::Branch), Traits::NONE)
            }
        }
    }

    fn quote(&self, state: &State) -> Option<u64> {
        let nodes = self.nodes.as_ref().filter(|nodes| !nodes.is_outdated(state));
        let first = if keeps_relaxation(state) { RELAXED_BRANCHING_WORK } else { BRANCHING_WORK };
        (!self.is_too_large).then(|| nodes.map_or(state.pass(first), Nodes::work_left))
    }

    fn turn(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome {
        context.budget.release(self.nodes.as_ref().map_or(0, Nodes::bytes));
        let mut nodes = match self.nodes.take().filter(|nodes| !nodes.is_outdated(state)) {
            Some(nodes) => nodes,
            None if FIRST_NODES * state.bytes() > context.budget.room() => {
                return self.give_up(state);
            }
            None => Nodes::new(state)?,
        };
        let (start, least) =
            (context.budget.work(), state.pass(BRANCHING_WORK).saturating_sub(nodes.work));
        while context.budget.work() - start < allowance.max(least) && !state.is_closed() {
            let each = (nodes.work + context.budget.work() - start) / (1 + nodes.visited as u64);
            if context
                .attempt(u64::MAX, |context| nodes.visit_next(state, each, context))?
                .is_none()
            {
                return self.give_up(state);
            }
        }
        nodes.work += context.budget.work() - start;
        self.nodes = context.budget.hold(nodes.bytes()).is_ok().then_some(nodes);
        Ok(())
    }
}

impl Branching {
    /// Leaves the field to the others, for lack of memory.
    fn give_up(&mut self, state: &mut State) -> Outcome {
        (self.is_too_large, state.findings_mut().1.lacks_memory) = (true, true);
        Ok(())
    }
}

/// The relaxation makes a node many times dearer, so it must have closed much of the gap.
fn keeps_relaxation(root: &State) -> bool {
    root.findings().relaxation_gain as f64 >= STRONG_RELAXATION * root.gap() as f64
}

impl Nodes {
    #[inline(never)]
    fn new(state: &State) -> Outcome<Self> {
        let mut root = state.as_node()?;
        if !keeps_relaxation(state) {
            root.findings_mut().1.relaxation = None;
        }
        let mut open = Vec::new();
        open.try_push((root, 0))?;
        Ok(Self {
            problem: state.problem().try_clone()?,
            gap: state.gap(),
            open,
            closed: 0.0,
            work: 0,
            visited: 0,
        })
    }

    /// Whether the root has gained more since the start than the tree has closed.
    fn is_outdated(&self, state: &State) -> bool {
        let has_shrunk = |now: f64, then: f64| now < FRESH_START * (1.0 - self.closed) * then;
        has_shrunk(state.graph().edge_count() as f64, self.problem.graph.edge_count() as f64)
            || has_shrunk(state.gap() as f64, self.gap as f64)
    }

    fn bytes(&self) -> usize {
        let open: usize = self.open.iter().map(|(node, _)| node.bytes()).sum();
        self.problem.graph.bytes() + open
    }

    fn work_left(&self) -> u64 {
        (self.work as f64 * (1.0 / self.closed - 1.0) / BRANCHING_OPTIMISM) as u64
    }

    /// Searches the next few nodes, and splits those that stay open. A node should take this much `work`.
    fn visit_next(&mut self, root: &mut State, work: u64, context: &mut Context) -> Outcome {
        context.budget.hold(self.bytes())?;
        let count = (self.visited / VISITS_PER_WAVE).clamp(1, WIDEST_WAVE).min(self.open.len());
        let upper = root.upper().saturating_sub(self.problem.offset);
        let mut wave = self.take_wave(count)?;
        self.visited += count;
        context.ledger.stats.branch_nodes += count as u64;
        context.for_each(&mut wave, work as usize * count, |visit, context| {
            visit.run(upper, context)
        })?;
        for Visit { depth, tree, children, .. } in &mut wave {
            if let Some(tree) = tree {
                root.offer_from(&self.problem, tree, &mut context.budget)?;
            }
            if children.is_empty() {
                self.closed += libm::exp2(-f64::from(*depth));
            }
            self.open.try_reserve(children.len()).or(Err(Stop::OutOfMemory))?;
            self.open.append(children);
        }
        let lower = self.open.iter().map(|(node, _)| node.lower()).min();
        root.prove_for(self.problem.offset, lower.unwrap_or(INFINITE));
        Ok(())
    }

    /// Takes the last `count` open nodes. A node is large, so what moves one has a stack frame of its own.
    #[inline(never)]
    fn take_wave(&mut self, count: usize) -> Outcome<Vec<Visit>> {
        let visit =
            |(node, depth)| Visit { node: Some(node), depth, tree: None, children: Vec::new() };
        Ok(collect(self.open.drain(self.open.len() - count..).map(visit))?)
    }
}

/// A node of a wave, and what has come of it.
struct Visit {
    node: Option<State<'static>>,
    depth: u32,
    tree: Option<Tree>,
    children: Vec<Node>,
}

impl Visit {
    /// Searches the node for a tree below `upper`, splits it unless that closes it, and drops it.
    fn run(&mut self, upper: Weight, context: &mut Context) -> Outcome {
        let Some(node) = &mut self.node else { return Ok(()) };
        node.cut_off(upper);
        // The first node is the root, which the others have searched already.
        if self.depth > 0 {
            (node.settings().search)(node, context)?;
        }
        if !node.is_closed() {
            context.budget.hold(2 * node.bytes())?;
            self.children = split(node, self.depth, context)?;
        }
        self.tree = node.take_best();
        self.node = None;
        Ok(())
    }
}

/// The two children of a node, the one that keeps the vertex last. If no vertex is left to decide, it
/// closes the node.
#[inline(never)]
fn split(node: &mut State, depth: u32, context: &mut Context) -> Outcome<Vec<Node>> {
    let graph = node.graph();
    context.budget.spend(node.pass(SPLIT_WORK) as usize)?;
    let Some(vertex) = choose_vertex(node)? else {
        let tree = span(graph, &graph.per_vertex(true)?, &mut context.budget)?;
        node.offer(&tree, &mut context.budget)?;
        node.prove(INFINITE);
        return Ok(Vec::new());
    };
    let mut children = Vec::new();
    children.try_reserve_exact(2).or(Err(Stop::OutOfMemory))?;
    let without = node.child(context, |_, editor, _| {
        Ok(graph.links(vertex).iter().try_for_each(|link| editor.delete(link.arc.edge()))?)
    })?;
    children.push((without, depth + 1));
    let with = node.child(context, |_, editor, _| Ok(editor.require(vertex)?))?;
    children.push((with, depth + 1));
    Ok(children)
}

/// The vertex that is least decided, has the most edges, and sits in the costliest bags. Where
/// there is no terminal yet, the best target makes one.
fn choose_vertex(node: &State) -> Outcome<Option<Vertex>> {
    let (graph, findings) = (node.graph(), node.findings());
    if graph.terminals().is_empty() {
        return Ok(graph.best_target());
    }
    let load = bag_loads(graph, node)?;
    let share = match &findings.relaxation {
        Some(relaxation) => relaxation.share().try_clone()?,
        None => {
            let mut share = Map::filled(2 * graph.edge_count(), 0.0)?;
            for edge in findings.pooled_edges() {
                (share[edge.forward()], share[edge.forward().reversed()]) =
                    (TREE_SHARE, TREE_SHARE);
            }
            share
        }
    };
    let score = |vertex: Vertex| {
        let links = graph.links(vertex);
        let entered: f32 = links.iter().map(|link| share[link.arc.reversed()]).sum();
        let left: f32 = links.iter().map(|link| share[link.arc]).sum();
        let doubt = entered.min(1.0 - entered).max(0.0) + LEAST_DOUBT;
        let fan_out = 1.0 + left / (entered + LEAST_DOUBT);
        doubt * fan_out * (1.0 + load[vertex]) * (DEGREE_BIAS + links.len() as f32)
    };
    let optional = graph.vertices().filter(|&vertex| !graph.is_terminal(vertex));
    Ok(optional
        .map(|vertex| (score(vertex), vertex))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|best| best.1))
}

/// For each vertex: the share of the DP's predicted work that is in bags which hold it.
fn bag_loads(graph: &Graph, node: &State) -> Outcome<Map<Vertex, f32>> {
    let mut load = graph.per_vertex(0.0)?;
    if let Some(elimination) = &node.findings().decomposition {
        let total: f64 = elimination.states().iter().sum();
        for (at, &states) in elimination.states().iter().enumerate() {
            for &other in elimination.above(at) {
                load[elimination.order()[other as usize]] += (states / total) as f32;
            }
        }
    }
    Ok(load)
}
