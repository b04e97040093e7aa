//! One problem on its way to being solved: its graph, its bounds, and the way back to the graph
//! that it started from. Techniques learn of each other's results only here.

use super::findings::Findings;
use crate::bound::{Dual, SteinerDistances};
use crate::decomposition::Elimination;
use crate::graph::{Edge, Graph, INFINITE, Tree, Vertex, Weight};
use crate::presolve::{Editor, Log, Moves, Problem};
use crate::solver::columns::Gallery;
use crate::solver::context::Context;
use crate::solver::ledger::Standing;
use crate::solver::options::Method;
use crate::solver::tuning::{EDIT_WORK, LARGE_GRAPH, STEINER_DISTANCES_WORK, WIDEST_PART};
use crate::support::{Budget, Id, Map, Outcome, collect};
use alloc::vec::Vec;

/// What a search is for, from the narrowest to the widest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    /// A node of branch and bound. Its search ends when nothing pays any more.
    Node,
    /// A subgraph that a technique wants solved.
    Part,
    /// The caller's problem.
    Root,
}

/// The terms of one search.
#[derive(Clone, Copy)]
pub struct Terms {
    pub scope: Scope,
    pub method: Method,
    pub presolve: bool,
    /// The loop over all techniques. It is handed down, so that no technique imports the others.
    pub search: fn(&mut State, &mut Context) -> Outcome,
}

/// A problem and all that is known about it.
pub struct State<'g> {
    terms: Terms,
    /// The graph and its elimination order as they were given, until they are made simple.
    given: Option<(&'g Graph, Option<&'g Map<Vertex, u32>>)>,
    problem: Problem,
    log: Log,
    revision: u32,
    /// No tree of interest weighs less than `lower`, or as much as `upper`. Both include the offset.
    lower: Weight,
    upper: Weight,
    /// The edges of the best tree in the first graph. They may need trimming.
    best: Option<Vec<Edge>>,
    /// Where other good trees go, if the caller wants them, with the first graph.
    gallery: Option<(&'g Graph, &'g mut Gallery)>,
    findings: Findings,
}

impl<'g> State<'g> {
    /// The search for a tree of any graph, between two bounds.
    pub fn new(
        graph: &'g Graph,
        rank: Option<&'g Map<Vertex, u32>>,
        [lower, upper]: [Weight; 2],
        terms: Terms,
    ) -> Self {
        Self { given: Some((graph, rank)), ..Self::of(Problem::default(), [lower, upper], terms) }
    }

    fn of(problem: Problem, [lower, upper]: [Weight; 2], terms: Terms) -> Self {
        let (log, findings) = (Log::default(), Findings::default());
        Self {
            terms,
            given: None,
            problem,
            log,
            revision: 0,
            lower,
            upper,
            best: None,
            gallery: None,
            findings,
        }
    }

    /// Takes note of the edges of the `best` tree so far, and shows trees to `gallery`.
    pub fn with(mut self, best: &[Edge], gallery: &'g mut Gallery) -> Outcome<Self> {
        self.findings.set_elite(best)?;
        self.gallery =
            self.given.filter(|_| gallery.capacity() > 0).map(|(graph, _)| (graph, gallery));
        Ok(self)
    }

    pub fn terms(&self) -> Terms {
        self.terms
    }

    /// What is left to solve.
    pub fn graph(&self) -> &Graph {
        self.given.map_or(&self.problem.graph, |(graph, _)| graph)
    }

    /// Whether the graph is a [`Problem`]'s.
    pub fn is_simple(&self) -> bool {
        self.given.is_none()
    }

    /// Whether the graph is as given, and so large that a quick answer matters more than a good one.
    pub fn is_opening(&self) -> bool {
        self.given.is_some_and(|(graph, _)| graph.size() >= LARGE_GRAPH)
    }

    /// The graph with its offset and its origins, once it is simple.
    pub fn problem(&self) -> &Problem {
        debug_assert!(self.is_simple());
        &self.problem
    }

    /// The work of a pass that takes `rate` for each vertex and edge.
    pub fn pass(&self, rate: u64) -> u64 {
        rate * self.graph().size() as u64
    }

    /// Like [`Self::pass`], for one that needs the Steiner distances.
    pub fn distance_pass(&self, rate: u64) -> u64 {
        self.pass(rate + self.findings.distances().map_or(STEINER_DISTANCES_WORK, |_| 0))
    }

    /// A number that changes whenever the graph does.
    pub fn revision(&self) -> u32 {
        self.revision
    }

    /// What techniques have found out about the current graph.
    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    /// The same, to add to them.
    pub fn findings_mut(&mut self) -> (&Graph, &mut Findings) {
        (self.given.map_or(&self.problem.graph, |(graph, _)| graph), &mut self.findings)
    }

    /// No tree of the first graph that is of interest weighs less.
    pub fn lower(&self) -> Weight {
        self.lower.min(self.upper)
    }

    /// A tree of the first graph is of interest if it weighs less.
    pub fn upper(&self) -> Weight {
        self.upper
    }

    /// A tree of the current graph is of interest if it weighs less.
    pub fn below(&self) -> Weight {
        self.upper.saturating_sub(self.problem.offset)
    }

    /// The distance between the bounds.
    pub fn gap(&self) -> Weight {
        self.upper - self.lower()
    }

    /// Whether nothing of interest is left.
    pub fn is_closed(&self) -> bool {
        self.lower >= self.upper
    }

    /// The bounds and the size, for the ledger. An upper bound without a tree is a cutoff.
    pub fn standing(&self, had_tree: bool) -> Standing {
        Standing::new(
            self.graph(),
            self.lower(),
            (had_tree || self.best.is_some()).then_some(self.upper),
        )
    }

    /// Records that no tree of interest in the current graph weighs less than `lower`.
    pub fn prove(&mut self, lower: Weight) {
        self.prove_for(self.problem.offset, lower);
    }

    /// Like [`Self::prove`], for an earlier graph, which had this `offset`.
    pub fn prove_for(&mut self, offset: Weight, lower: Weight) {
        self.lower = self.lower.max(offset.saturating_add(lower).min(INFINITE));
    }

    /// Takes the bound of a dual solution, and keeps it for others.
    pub fn add_dual(&mut self, dual: Dual) {
        self.prove(dual.bound());
        self.findings.add_dual(dual);
    }

    /// Keeps a decomposition for others, or notes that the graph is too wide.
    pub fn set_decomposition(&mut self, elimination: Option<Elimination>) -> Outcome {
        self.problem.rank = elimination.as_ref().map(Elimination::positions).transpose()?;
        self.findings.decomposition = elimination;
        Ok(())
    }

    /// Loses interest in the trees that weigh `upper` or more.
    pub fn cut_off(&mut self, upper: Weight) {
        self.upper = self.upper.min(upper);
    }

    /// Takes a tree of the current graph, if it is the best so far.
    pub fn offer(&mut self, tree: &Tree, budget: &mut Budget) -> Outcome {
        // Taking an equal one lets the heuristics wander across ties.
        if tree.weight <= self.below() {
            self.findings.set_elite(&tree.edges)?;
        }
        let weight = self.problem.offset.saturating_add(tree.weight);
        if self.wants(weight) {
            let edges = match self.given {
                Some(_) => collect(tree.edges.iter().copied())?,
                None => self.problem.original_edges(&tree.edges, &self.log, budget)?,
            };
            self.keep(Tree { edges, weight })?;
        }
        Ok(())
    }

    /// Like [`Self::offer`], for a tree of an earlier [problem](Self::problem).
    pub fn offer_from(&mut self, earlier: &Problem, tree: &Tree, budget: &mut Budget) -> Outcome {
        let weight = earlier.offset.saturating_add(tree.weight);
        if self.wants(weight) {
            self.keep(Tree {
                edges: earlier.original_edges(&tree.edges, &self.log, budget)?,
                weight,
            })?;
        }
        Ok(())
    }

    fn wants(&self, weight: Weight) -> bool {
        weight < self.upper
            || self.gallery.as_ref().is_some_and(|(_, gallery)| weight < gallery.below())
    }

    fn keep(&mut self, tree: Tree) -> Outcome {
        if let Some((first, gallery)) = &mut self.gallery {
            let copy = Tree { edges: collect(tree.edges.iter().copied())?, weight: 0 };
            gallery.offer(&copy.trimmed(first)?)?;
        }
        if tree.weight < self.upper {
            (self.best, self.upper) = (Some(tree.edges), tree.weight);
        }
        Ok(())
    }

    /// Like [`Self::offer`], for a heuristic's tree, which others may improve even if it is not the best.
    pub fn propose(&mut self, tree: Tree, budget: &mut Budget) -> Outcome {
        self.offer(&tree, budget)?;
        self.findings.add_draft(tree)
    }

    /// Hands over the best tree that was found since the last call. Its edges are of the first
    /// graph, and weigh at most what it says once they are trimmed.
    pub fn take_best(&mut self) -> Option<Tree> {
        Some(Tree { edges: self.best.take()?, weight: self.upper })
    }

    /// Lets `test` edit the graph, and then applies the degree tests. That makes any graph simple.
    pub fn edit(
        &mut self,
        context: &mut Context,
        test: impl FnOnce(&Self, &mut Editor, &mut Context) -> Outcome,
    ) -> Outcome {
        self.edit_keeping(false, context, test)
    }

    fn edit_keeping(
        &mut self,
        keeps_distances: bool,
        context: &mut Context,
        test: impl FnOnce(&Self, &mut Editor, &mut Context) -> Outcome,
    ) -> Outcome {
        let mut log = core::mem::take(&mut self.log);
        let edited = self.edited(&mut log, context, test);
        self.log = log;
        let Some((problem, moves)) = edited? else { return Ok(()) };
        debug_assert!(problem.offset >= self.problem.offset);
        let contracted = problem.offset - self.problem.offset;
        self.findings = self.findings.moved(&problem.graph, moves, contracted, keeps_distances)?;
        (self.given, self.problem, self.revision) = (None, problem, self.revision + 1);
        self.settle(&mut context.budget)
    }

    /// Like [`Self::edit`], for a test that goes by the Steiner distances, and lengthens none.
    pub fn edit_by_distances(
        &mut self,
        context: &mut Context,
        test: impl FnOnce(&Problem, &SteinerDistances, &mut Editor, &mut Budget) -> Outcome,
    ) -> Outcome {
        self.findings.find_distances(&self.problem.graph, &mut context.budget)?;
        // A walk that earns prizes may stand in for an edge, but these distances would not know.
        self.edit_keeping(self.graph().prizes() == 0, context, |state, editor, context| match state
            .findings
            .distances()
        {
            Some(distances) => test(&state.problem, distances, editor, &mut context.budget),
            None => Ok(()),
        })
    }

    fn edited(
        &self,
        log: &mut Log,
        context: &mut Context,
        test: impl FnOnce(&Self, &mut Editor, &mut Context) -> Outcome,
    ) -> Outcome<Option<(Problem, Moves)>> {
        let mut editor = match self.given {
            Some((graph, rank)) => Editor::of_original(graph, rank, log, &mut context.budget)?,
            None => Editor::new(&self.problem, log, &mut context.budget)?,
        };
        if let Some(dual) = self.findings.best_dual() {
            editor.carry(&dual.reduced, &mut context.budget)?;
        }
        context.budget.spend(self.pass(EDIT_WORK) as usize)?;
        test(self, &mut editor, context)?;
        if !editor.is_changed() {
            return Ok(None);
        }
        if self.terms.presolve {
            editor.test_degrees(&mut context.budget)?;
        }
        editor.finish(&mut context.budget).map(Some)
    }

    /// Draws the conclusions that a new graph allows at a glance.
    fn settle(&mut self, budget: &mut Budget) -> Outcome {
        self.prove(0);
        if let Some(tree) = self.problem.lone_tree(self.upper, &self.log, budget)? {
            self.keep(tree)?;
        }
        if self.graph().is_trivial() {
            self.offer(&Tree { edges: Vec::new(), weight: self.graph().lone_weight() }, budget)?;
            self.prove(INFINITE);
        }
        Ok(())
    }

    /// The root of a branch and bound: a node whose first graph is this state's current one.
    pub fn as_node(&self) -> Outcome<State<'static>> {
        let problem = Problem::of(self.graph(), self.problem().rank.as_ref())?;
        let bounds = [self.lower() - self.problem.offset, self.below()];
        let node = State::of(problem, bounds, Terms { scope: Scope::Node, ..self.terms });
        Ok(State { findings: self.findings.for_node()?, ..node })
    }

    /// A copy of this node, but for what `decide` changes.
    pub fn child(
        &self,
        context: &mut Context,
        decide: impl FnOnce(&Self, &mut Editor, &mut Context) -> Outcome,
    ) -> Outcome<State<'static>> {
        let mut log = self.log.try_clone()?;
        let (problem, moves) = self.edited(&mut log, context, decide)?.unwrap_or_default();
        let contracted = problem.offset - self.problem.offset;
        let findings = self.findings.for_node()?.moved(&problem.graph, moves, contracted, false)?;
        let child = State::of(problem, [self.lower, self.upper], self.terms);
        let mut child = State { log, findings, ..child };
        child.settle(&mut context.budget).map(|()| child)
    }

    /// Searches another graph for a tree below `below`, within an allowance. Returns the best found,
    /// and whether the search ran to its end.
    pub fn solve_part(
        &self,
        graph: &Graph,
        below: Weight,
        allowance: u64,
        context: &mut Context,
    ) -> Outcome<(Option<Tree>, bool)> {
        let terms =
            Terms { scope: Scope::Part, method: Method::Auto, presolve: true, ..self.terms };
        let mut part = State::new(graph, None, [0, below], terms);
        let ended = context.attempt(allowance, |context| (terms.search)(&mut part, context))?;
        Ok((part.take_best().map(|tree| tree.trimmed(graph)).transpose()?, ended.is_some()))
    }

    /// Searches the graph of some `edges`, which may be listed twice, and proposes its best tree. True
    /// if no tree of interest is left within them.
    pub fn solve_within(
        &mut self,
        mut edges: Vec<Edge>,
        allowance: u64,
        context: &mut Context,
    ) -> Outcome<bool> {
        let graph = self.graph();
        edges.sort_unstable();
        edges.dedup();
        if edges.len() as f64 > WIDEST_PART * graph.edge_count() as f64 {
            return Ok(false);
        }
        let local = &mut graph.per_vertex(Vertex::NONE)?;
        let part = graph.subgraph(&edges, |vertex| graph.is_terminal(vertex), local)?;
        let lacks_terminal = part.terminals().len() < graph.terminals().len();
        if lacks_terminal || part.is_trivial() || !part.joins_terminals()? {
            return Ok(true);
        }
        let lost = graph.prizes() - part.prizes();
        let below = self.below().saturating_sub(lost);
        let (best, has_ended) = self.solve_part(&part, below, allowance, context)?;
        if let Some(mut tree) = best {
            tree.weight += lost;
            tree.edges.iter_mut().for_each(|edge| *edge = edges[edge.index()]);
            self.propose(tree, &mut context.budget)?;
        }
        Ok(has_ended)
    }

    /// The size of the allocations, roughly.
    pub fn bytes(&self) -> usize {
        2 * self.graph().bytes() + self.log.bytes() + self.findings.bytes()
    }
}
