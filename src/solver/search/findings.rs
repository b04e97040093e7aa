//! What techniques have found out about one graph, and leave for each other. When the graph is
//! edited, [`Findings::moved`] says what stays true.

use crate::bound::{Balls, Dual, Relaxation, SteinerDistances, Vicinity};
use crate::decomposition::Elimination;
use crate::graph::{Edge, Graph, Tree, Vertex, Weight};
use crate::presolve::Moves;
use crate::presolve::reduced_cost::Slack;
use crate::support::{Budget, Outcome, TryVec, collect};
use alloc::vec::Vec;

/// The dual solution to prefer, if there are two.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Which {
    Newest,
    Best,
}

/// The findings about one graph.
#[derive(Default)]
pub struct Findings {
    /// The Steiner distances, once someone has asked for them.
    distances: Option<SteinerDistances>,
    balls: Option<Balls>,
    /// The newest dual solution, and an earlier one if that is stronger.
    newest_dual: Option<Dual>,
    stronger_dual: Option<Dual>,
    /// The number of dual solutions so far, on this graph and earlier ones.
    duals: u32,
    /// The best decomposition, if one was looked for and found.
    pub decomposition: Option<Elimination>,
    /// The Lagrangian relaxation, with its fractional tree.
    pub relaxation: Option<Relaxation>,
    /// How far the relaxation has raised the lower bound.
    pub relaxation_gain: Weight,
    /// Whether a method has run into the memory limit.
    pub lacks_memory: bool,
    /// The newest heuristic tree, until local search has had it.
    pub draft: Option<Tree>,
    elite: Vec<Edge>,
    /// What is left here of the heuristic trees since the last recombination, and their number.
    pool: Vec<Edge>,
    pooled: usize,
}

impl Findings {
    /// Computes the Steiner distances, unless they are known.
    pub fn find_distances(&mut self, graph: &Graph, budget: &mut Budget) -> Outcome {
        if self.distances.is_none() {
            self.distances = Some(SteinerDistances::new(graph, budget)?);
        }
        Ok(())
    }

    /// Forgets Steiner distances that were computed for an earlier graph.
    pub fn drop_old_distances(&mut self) {
        if self.distances.take_if(|distances| !distances.is_fresh).is_some() {
            self.balls = None;
        }
    }

    /// Computes what the [`Self::vicinity`] needs, unless it is known.
    pub fn find_vicinity(&mut self, graph: &Graph, budget: &mut Budget) -> Outcome {
        self.find_distances(graph, budget)?;
        if let (Some(far), None) = (&self.distances, &self.balls) {
            self.balls = Some(Balls::new(graph, far, budget)?);
        }
        Ok(())
    }

    pub fn vicinity(&self) -> Option<Vicinity<'_>> {
        Some(Vicinity { far: self.distances.as_ref()?, balls: self.balls.as_ref()? })
    }

    pub fn distances(&self) -> Option<&SteinerDistances> {
        self.distances.as_ref()
    }

    pub(super) fn add_dual(&mut self, dual: Dual) {
        let earlier = self.take_best_dual();
        self.stronger_dual = earlier.filter(|earlier| earlier.bound() > dual.bound());
        (self.newest_dual, self.duals) = (Some(dual), self.duals + 1);
    }

    fn take_best_dual(&mut self) -> Option<Dual> {
        self.stronger_dual.take().or(self.newest_dual.take())
    }

    /// The newest dual solution if it was found on this very graph, with a number of its own.
    pub fn newest_dual(&self) -> Option<(&Dual, u32)> {
        Some((self.newest_dual.as_ref()?, self.duals))
    }

    /// The number of dual solutions so far, on this graph and earlier ones.
    pub fn duals(&self) -> u32 {
        self.duals
    }

    /// The dual solution with the highest bound. It has no cuts.
    pub fn best_dual(&self) -> Option<&Dual> {
        self.stronger_dual.as_ref().or(self.newest_dual.as_ref())
    }

    /// Computes what the [`Self::slack`] needs, unless it is known.
    pub fn find_slack(
        &mut self,
        graph: &Graph,
        which: Which,
        below: Weight,
        budget: &mut Budget,
    ) -> Outcome {
        let (newest, stronger) = (self.newest_dual.as_mut(), self.stronger_dual.as_mut());
        let dual = if which == Which::Newest { newest.or(stronger) } else { stronger.or(newest) };
        dual.map_or(Ok(()), |dual| dual.find_distances(graph, below, budget))
    }

    /// A dual solution with its reduced distances, for trees below `below`.
    pub fn slack(&self, which: Which, below: Weight) -> Option<Slack<'_>> {
        let newest = self.newest_dual.as_ref().filter(|_| which == Which::Newest);
        Some(Slack::of(newest.or(self.best_dual())?, below))
    }

    /// The most promising root for a dual solution.
    pub fn root(&self, graph: &Graph) -> Vertex {
        let any = || graph.possible_roots().first().copied().unwrap_or(graph.lone());
        self.best_dual().map_or_else(any, |dual| dual.root)
    }

    /// The largest bag of the decomposition, or 0 if there is none.
    pub fn max_bag(&self) -> u64 {
        self.decomposition.as_ref().map_or(0, |bags| bags.max_bag() as u64)
    }

    /// What is left here of the best tree's edges.
    pub fn elite(&self) -> &[Edge] {
        &self.elite
    }

    pub(super) fn set_elite(&mut self, edges: &[Edge]) -> Outcome {
        Ok(self.elite.try_assign(edges)?)
    }

    pub(super) fn add_draft(&mut self, tree: Tree) -> Outcome {
        self.pool_draft()?;
        self.draft = Some(tree);
        Ok(())
    }

    /// Moves the draft to the pool.
    pub fn pool_draft(&mut self) -> Outcome {
        let Some(draft) = self.draft.take() else { return Ok(()) };
        self.pooled += 1;
        self.pool.try_extend(draft.edges)?;
        // Where nobody empties the pool, it must not grow for ever.
        if self.pooled.is_multiple_of(16) {
            self.pool.sort_unstable();
            self.pool.dedup();
        }
        Ok(())
    }

    /// The number of trees in the pool.
    pub fn pooled(&self) -> usize {
        self.pooled + usize::from(self.draft.is_some())
    }

    /// The edges of the trees in the pool. Some are listed twice.
    pub fn pooled_edges(&self) -> impl Iterator<Item = Edge> {
        self.pool.iter().chain(self.draft.iter().flat_map(|draft| &draft.edges)).copied()
    }

    /// Empties the pool, and returns its edges and the best tree's. Some are listed twice.
    pub fn take_pool(&mut self) -> Outcome<Vec<Edge>> {
        self.pool_draft()?;
        self.pooled = 0;
        self.pool.try_extend(self.elite.iter().copied())?;
        Ok(core::mem::take(&mut self.pool))
    }

    /// A copy of what a node of branch and bound goes on from.
    pub(super) fn for_node(&self) -> Outcome<Self> {
        Ok(Self {
            stronger_dual: self.best_dual().map(Dual::without_cuts).transpose()?,
            relaxation: self.relaxation.as_ref().map(Relaxation::for_node).transpose()?,
            ..Self::default()
        })
    }

    /// Takes what holds for the edited `graph`, from which edges of weight `contracted` are gone
    /// into the tree. The editor must have carried the reduced costs of the best dual solution.
    pub(super) fn moved(
        &mut self,
        graph: &Graph,
        moves: Moves,
        contracted: Weight,
        keeps_distances: bool,
    ) -> Outcome<Self> {
        let Moves { vertices, edges, carried } = moves;
        self.pool_draft()?;
        let survivors = |old: &[Edge]| {
            collect(old.iter().map(|&edge| edges[edge]).filter(|&edge| edge != Edge::NONE))
        };
        let (reduced, first_arcs) = carried.unzip();
        let dual = match self.take_best_dual().zip(reduced) {
            Some((dual, reduced)) => dual.carried(graph, &vertices, reduced, contracted)?,
            None => None,
        };
        let relaxation = self.relaxation.take().zip(first_arcs);
        let relaxation =
            relaxation.map(|(old, arcs)| old.moved(graph, &vertices, &arcs)).transpose()?;
        let distances = self.distances.take().filter(|_| keeps_distances);
        Ok(Self {
            distances: distances.map(|distances| distances.moved(graph, &vertices)).transpose()?,
            stronger_dual: dual,
            duals: self.duals,
            relaxation,
            relaxation_gain: self.relaxation_gain,
            lacks_memory: self.lacks_memory,
            elite: survivors(&self.elite)?,
            pool: survivors(&self.pool)?,
            pooled: self.pooled,
            ..Self::default()
        })
    }

    /// The size of the largest allocations.
    pub(super) fn bytes(&self) -> usize {
        self.relaxation.as_ref().map_or(0, Relaxation::bytes)
    }
}
