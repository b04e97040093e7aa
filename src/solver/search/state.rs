//! One problem on its way to being solved: its graph, its bounds, and the way back to the graph
//! that it started from. Techniques learn of each other's results only here.

use super::findings::{Findings, Which};
use super::workspace::Workspace;
use crate::bound::{Dual, SteinerDistances};
use crate::decomposition::Elimination;
use crate::graph::{Edge, Graph, INFINITE, Traits, Tree, Vertex, Weight};
use crate::presolve::neighbourhood::Part;
use crate::presolve::reduced_cost::Slack;
use crate::presolve::{Editor, Log, Moves, Problem};
use crate::solver::context::Context;
use crate::solver::incumbent::Incumbent;
use crate::solver::ledger::Standing;
use crate::solver::options::Method;
use crate::solver::tuning::*;
use crate::support::{Budget, Id, Map, Outcome, Stop};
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

/// What a search may use.
#[derive(Clone, Copy)]
pub struct Settings {
    pub scope: Scope,
    /// The number of subgraphs that it is nested in.
    pub depth: u32,
    pub method: Method,
    pub presolve: bool,
    /// The loop over all techniques. It is handed down, so that no technique imports the others.
    pub search: fn(&mut State, &mut Context) -> Outcome,
}

impl Settings {
    /// Whether the DP over a tree decomposition may take the whole graph.
    pub fn allows_treewidth(self) -> bool {
        matches!(self.method, Method::Auto | Method::Treewidth)
    }
}

/// What presolve on its own leaves.
pub struct Reduction {
    /// It has a minimum tree, unless `best` is closed or weighs as much as `lone`.
    pub problem: Problem,
    pub log: Log,
    pub best: Incumbent,
    /// The least weight of a tree that has been one vertex. The tests do not keep those.
    pub lone: Weight,
}

/// A problem and all that is known about it.
pub struct State<'g> {
    settings: Settings,
    /// The graph that it began with. A node has none, and leaves trimming its trees to the root.
    first: Option<&'g Graph>,
    /// The same, until it is made simple.
    given: Option<&'g Graph>,
    workspace: Option<&'g mut Workspace>,
    problem: Problem,
    log: Log,
    revision: u32,
    /// Its tree and its bounds are those of the first graph, so they include the offset.
    best: Incumbent,
    findings: Findings,
    /// The least weight of a tree that an edit has made into one vertex.
    lone: Weight,
}

impl<'g> State<'g> {
    /// The search for a tree of any graph, between two bounds.
    pub fn new(graph: &'g Graph, bounds: [Weight; 2], settings: Settings) -> Self {
        let blank = Self::of(Problem::default(), bounds, settings);
        Self { first: Some(graph), given: Some(graph), ..blank }
    }

    /// The search for the caller's tree, which goes on from `best`.
    pub fn at_root(
        graph: &'g Graph,
        workspace: &'g mut Workspace,
        best: Incumbent,
        settings: Settings,
    ) -> Self {
        Self { workspace: Some(workspace), best, ..Self::new(graph, [0, 0], settings) }
    }

    fn of(problem: Problem, bounds: [Weight; 2], settings: Settings) -> Self {
        Self {
            settings,
            first: None,
            given: None,
            workspace: None,
            problem,
            log: Log::default(),
            revision: 0,
            best: Incumbent::between(bounds),
            findings: Findings::default(),
            lone: INFINITE,
        }
    }

    /// The best tree and the bounds.
    pub fn into_incumbent(self) -> Incumbent {
        self.best
    }

    /// The same, while the search goes on.
    pub fn incumbent(&self) -> &Incumbent {
        &self.best
    }

    /// What is left of a simple graph, for a caller who goes on in another way.
    pub fn into_reduction(mut self, budget: &mut Budget) -> Outcome<Reduction> {
        self.settle(budget)?;
        let Self { problem, log, best, lone, .. } = self;
        Ok(Reduction { problem, log, best, lone })
    }

    /// What is kept from solve to solve, while the caller's graph is as given.
    pub fn workspace(&self) -> Option<&Workspace> {
        self.workspace.as_deref().filter(|_| self.given.is_some())
    }

    /// Lends that, and the graph, to a shortcut.
    pub fn with_workspace(
        &mut self,
        shortcut: impl FnOnce(&mut Self, &Graph, &mut Workspace) -> Outcome,
    ) -> Outcome {
        let Some((graph, workspace)) = self.given.zip(self.workspace.take()) else { return Ok(()) };
        let outcome = shortcut(self, graph, workspace);
        self.workspace = Some(workspace);
        outcome
    }

    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// Goes on without presolve, for lack of memory.
    pub fn end_presolve(&mut self) {
        (self.settings.presolve, self.findings.lacks_memory) = (false, true);
    }

    /// What is left to solve.
    pub fn graph(&self) -> &Graph {
        self.given.unwrap_or(&self.problem.graph)
    }

    /// Whether the graph is a [`Problem`]'s.
    pub fn is_simple(&self) -> bool {
        self.given.is_none()
    }

    /// Whether the graph is as given, and so large that a quick answer matters more than a good one.
    pub fn is_opening(&self) -> bool {
        self.given.is_some_and(|graph| graph.size() >= LARGE_GRAPH)
    }

    /// Whether a tree may end at so few vertices, not all of them terminals, that one ascent is likely to
    /// settle it.
    pub fn has_few_targets(&self) -> bool {
        let graph = self.graph();
        graph.targets().len() <= FEW_TARGETS && !graph.is(Traits::TERMINAL_LEAVES)
    }

    /// Whether the caller is content with one minimum tree, found by the DP over subsets.
    pub fn takes_any_minimum(&self) -> bool {
        self.best.columns.capacity() == 0
            && matches!(self.settings.method, Method::Auto | Method::Terminals)
    }

    /// The most work of the DP in lanes on the graph as given.
    pub fn lanes_allowance(&self) -> u64 {
        self.pass(NEARBY_WORK).clamp(LEAST_LANES_TOTAL, MOST_LANES_TOTAL)
    }

    /// Whether the graph as given is a net for the DP in lanes.
    pub fn suits_lanes(&self, workspace: &Workspace) -> bool {
        let graph = self.graph();
        let is_quick = workspace.earlier_work <= self.lanes_allowance();
        let fewest = match (&workspace.landmarks, workspace.is_warm) {
            (Some(_), _) => 3,
            (None, true) => UNGUIDED_LANE_PINS,
            (None, false) => COLD_TERMINALS + 1,
        };
        (fewest..=LANE_PINS).contains(&graph.terminals().len())
            && graph.base_weight() == 0
            && is_quick
            && self.takes_any_minimum()
    }

    /// Whether many of the vertices are remote terminals, by a sample. No walk passes through those, so
    /// the tests by distances are slow to gain, and it is the separators that do.
    pub fn favours_separators(&self) -> bool {
        let (graph, terminals) = (self.graph(), self.graph().terminals());
        let sample = terminals.iter().step_by(terminals.len().div_ceil(REMOTE_SAMPLE).max(1));
        let remote = || sample.filter(|&&terminal| graph.is_remote(terminal)).count();
        terminals.len() * REMOTE_SHARE >= graph.vertex_count() && 2 * remote() > REMOTE_SAMPLE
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

    /// The vertices near a change since the revision that a local test `has_seen`, which becomes this one.
    pub fn changed_since(
        &self,
        has_seen: &mut Option<u32>,
        budget: &mut Budget,
    ) -> Outcome<Map<Vertex, bool>> {
        let edits = has_seen.replace(self.revision).map(|then| self.revision - then);
        self.problem.changed_within(edits, budget)
    }

    /// What techniques have found out about the current graph.
    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    /// The same, to add to them.
    pub fn findings_mut(&mut self) -> (&Graph, &mut Findings) {
        (self.given.unwrap_or(&self.problem.graph), &mut self.findings)
    }

    /// Computes the reduced distances of a dual solution, unless another technique has.
    pub fn find_slack(&mut self, which: Which, budget: &mut Budget) -> Outcome {
        let below = self.below();
        let (graph, findings) = self.findings_mut();
        findings.find_slack(graph, which, below, budget)
    }

    /// That solution with its distances.
    pub fn slack(&self, which: Which) -> Option<Slack<'_>> {
        self.findings.slack(which, self.below())
    }

    /// No tree of the first graph that is of interest weighs less.
    pub fn lower(&self) -> Weight {
        self.best.lower
    }

    /// A tree of the first graph is of interest if it weighs less.
    pub fn upper(&self) -> Weight {
        self.best.below
    }

    /// A tree of the current graph is of interest if it weighs less.
    pub fn below(&self) -> Weight {
        self.upper().saturating_sub(self.problem.offset)
    }

    /// The distance between the bounds.
    pub fn gap(&self) -> Weight {
        self.upper() - self.lower()
    }

    /// Whether the bounds are so near that a proof may not be far.
    pub fn has_small_gap(&self) -> bool {
        self.gap() as f64 <= SMALL_GAP * self.upper() as f64
    }

    /// Whether nothing of interest is left.
    pub fn is_closed(&self) -> bool {
        self.best.is_closed()
    }

    /// How many trees the caller wants, if more than the best, and what they must weigh less than.
    pub fn columns_wanted(&self) -> (usize, Weight) {
        (self.best.columns.capacity(), self.best.columns.below())
    }

    /// Whether the caller wants several trees below a cutoff.
    pub fn is_pricing(&self) -> bool {
        self.best.columns.has_cutoff()
    }

    /// Stops a search that has as many trees as the caller wants.
    pub fn check_solution_limit(&self) -> Outcome {
        if self.best.has_enough() { Err(Stop::Solutions) } else { Ok(()) }
    }

    /// The bounds and the size, for the ledger.
    pub fn standing(&self) -> Standing {
        self.best.standing(self.graph())
    }

    /// Records that no tree of interest in the current graph weighs less than `lower`.
    pub fn prove(&mut self, lower: Weight) {
        self.prove_for(self.problem.offset, lower);
    }

    /// Like [`Self::prove`], for an earlier graph, which had this `offset`.
    pub fn prove_for(&mut self, offset: Weight, lower: Weight) {
        self.best.prove(offset.saturating_add(lower));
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
        self.best.cut_off(upper);
    }

    /// Takes a trimmed tree of the current graph, if it is the best so far.
    pub fn offer(&mut self, tree: &Tree, budget: &mut Budget) -> Outcome {
        if self.given.is_some() {
            return self.best.offer(tree);
        }
        // Taking an equal one lets the heuristics wander across ties.
        if tree.weight <= self.below() {
            self.findings.set_elite(&tree.edges)?;
        }
        let original = self.original(&self.problem, tree, budget)?;
        self.keep(original, budget)
    }

    /// Like [`Self::offer`], for what a DP gives: on the graph as given, that may have spare edges.
    pub fn offer_edges(&mut self, tree: &mut Tree, budget: &mut Budget) -> Outcome {
        match self.given {
            Some(graph) => self.best.trim_and_offer(graph, tree, budget),
            None => self.offer(tree, budget),
        }
    }

    /// Like [`Self::offer`], for a tree of an earlier [problem](Self::problem).
    pub fn offer_from(&mut self, earlier: &Problem, tree: &Tree, budget: &mut Budget) -> Outcome {
        let original = self.original(earlier, tree, budget)?;
        self.keep(original, budget)
    }

    /// The edges in the first graph of a tree of `problem`, if it is wanted.
    fn original(
        &self,
        problem: &Problem,
        tree: &Tree,
        budget: &mut Budget,
    ) -> Outcome<Option<Tree>> {
        let weight = problem.offset.saturating_add(tree.weight);
        let edges = || problem.original_edges(&tree.edges, &self.log, budget);
        Ok(self.best.wants(weight).then(edges).transpose()?.map(|edges| Tree { edges, weight }))
    }

    fn keep(&mut self, original: Option<Tree>, budget: &mut Budget) -> Outcome {
        match (original, self.first) {
            (Some(mut tree), Some(first)) => self.best.trim_and_offer(first, &mut tree, budget),
            (Some(tree), None) => self.best.offer(&tree),
            (None, _) => Ok(()),
        }
    }

    /// Like [`Self::offer`], for a heuristic's tree, which others may improve even if it is not the best.
    pub fn propose(&mut self, tree: Tree, budget: &mut Budget) -> Outcome {
        self.offer(&tree, budget)?;
        self.findings.add_draft(tree)
    }

    /// Hands over the best tree, if one was found since the last call. Its edges are of the first graph.
    pub fn take_best(&mut self) -> Option<Tree> {
        core::mem::take(&mut self.best.found).then(|| core::mem::take(&mut self.best.tree))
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
        let edited = self.editor(&mut log, &mut context.budget).and_then(|mut editor| {
            test(self, &mut editor, context)?;
            editor.is_changed().then(|| self.finish(editor, &mut context.budget)).transpose()
        });
        self.log = log;
        let Some((problem, moves)) = edited? else { return Ok(()) };
        debug_assert!(problem.offset >= self.problem.offset);
        if self.given.is_some() && self.best.found {
            self.findings.set_elite(&self.best.tree.edges)?;
        }
        let contracted = problem.offset - self.problem.offset;
        self.findings = self.findings.moved(&problem.graph, moves, contracted, keeps_distances)?;
        (self.given, self.problem, self.revision) = (None, problem, self.revision + 1);
        self.settle(&mut context.budget)
    }

    /// Goes on with a `part` of the graph as given, in which fixing by a `dual` solution leaves no way outside.
    pub fn narrow(
        &mut self,
        part: &Part,
        dual: Dual,
        Context { budget, .. }: &mut Context,
    ) -> Outcome {
        let mut log = Log::default();
        let mut editor =
            Editor::of_part(&part.graph, (&part.edges, part.lost), None, &mut log, budget)?;
        editor.carry(&dual.reduced, budget)?;
        Slack::of(&dual, self.below().saturating_sub(part.lost)).fix(
            &part.graph,
            &mut editor,
            budget,
        )?;
        let (problem, moves) = self.finish(editor, budget)?;
        let mut findings = Findings::default();
        findings.add_dual(dual);
        self.findings = findings.moved(&problem.graph, moves, problem.offset - part.lost, false)?;
        (self.given, self.problem, self.log, self.revision) =
            (None, problem, log, self.revision + 1);
        self.settle(budget)
    }

    /// Like [`Self::edit`], for a test that goes by the Steiner distances, and lengthens none.
    pub fn edit_by_distances(
        &mut self,
        context: &mut Context,
        test: impl FnOnce(&Problem, &SteinerDistances, &mut Editor, &mut Budget) -> Outcome,
    ) -> Outcome {
        self.findings.find_distances(&self.problem.graph, &mut context.budget)?;
        self.edit_keeping(
            SteinerDistances::survive_their_tests(self.graph()),
            context,
            |state, editor, context| match state.findings.distances() {
                Some(distances) => test(&state.problem, distances, editor, &mut context.budget),
                None => Ok(()),
            },
        )
    }

    fn editor<'l>(&self, log: &'l mut Log, budget: &mut Budget) -> Outcome<Editor<'l>> {
        let rank = self.workspace().and_then(|workspace| workspace.prepared.hint.as_ref());
        let mut editor = match self.given {
            Some(graph) => Editor::of_original(graph, rank, log, budget)?,
            None => Editor::new(&self.problem, log, budget)?,
        };
        if let Some(dual) = self.findings.best_dual() {
            editor.carry(&dual.reduced, budget)?;
        } else if self.findings.relaxation.is_some() {
            // It needs to know where its arcs go.
            editor.carry(&Map::filled(2 * self.graph().edge_count(), 0)?, budget)?;
        }
        budget.spend(self.pass(EDIT_WORK) as usize).map(|()| editor)
    }

    fn finish(&self, mut editor: Editor, budget: &mut Budget) -> Outcome<(Problem, Moves)> {
        if self.settings.presolve {
            editor.test_degrees(budget)?;
        }
        editor.finish(budget)
    }

    /// Draws the conclusions that a new graph allows at a glance.
    fn settle(&mut self, budget: &mut Budget) -> Outcome {
        // The offset is a bound only for the other trees, so this one comes first.
        let lone = self.problem.lone_tree(self.upper(), &self.log, budget)?;
        self.lone = self.lone.min(lone.as_ref().map_or(INFINITE, |tree| tree.weight));
        self.keep(lone, budget)?;
        self.prove(0);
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
        let node = State::of(problem, bounds, Settings { scope: Scope::Node, ..self.settings });
        Ok(State { findings: self.findings.for_node()?, ..node })
    }

    /// A copy of this node, but for what `decide` changes, if anything.
    pub fn child(
        &self,
        context: &mut Context,
        decide: impl FnOnce(&Self, &mut Editor, &mut Context) -> Outcome,
    ) -> Outcome<State<'static>> {
        let mut log = self.log.try_clone()?;
        let mut editor = self.editor(&mut log, &mut context.budget)?;
        decide(self, &mut editor, context)?;
        let (problem, moves) = self.finish(editor, &mut context.budget)?;
        let contracted = problem.offset - self.problem.offset;
        let findings = self.findings.for_node()?.moved(&problem.graph, moves, contracted, false)?;
        let child = State::of(problem, [self.lower(), self.upper()], self.settings);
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
        let Settings { depth, search, .. } = self.settings;
        let settings = Settings {
            scope: Scope::Part,
            depth: depth + 1,
            method: Method::Auto,
            presolve: true,
            search,
        };
        let mut part = State::new(graph, [0, below], settings);
        let ended = context.attempt(allowance, |context| (settings.search)(&mut part, context))?;
        Ok((part.take_best(), ended.is_some()))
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
        let part =
            graph.subgraph(&edges, graph.root(), |vertex| graph.is_terminal(vertex), local)?;
        let lacks_terminal = part.terminals().len() < graph.terminals().len();
        if lacks_terminal || part.is_trivial() || !part.joins_terminals()? {
            return Ok(true);
        }
        let lost = graph.base_weight() - part.base_weight();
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
