//! The cuts that the [relaxation](super::ByCuts) works with.
//!
//! A cut without a terminal belongs to its first target. That vertex's [absence](super::absences)
//! is one more arc into it, and so are some [starts](super::starts).

use super::absences::absence;
use super::starts::{has_starts, rank, start, starts};
use crate::bound::dual::{Cuts, Dual};
use crate::graph::{Arc, Graph, INFINITE, Vertex, Weight};
use crate::support::index::ids;
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Id, Lists, Map, Outcome, Rng, TryVec, collect, filled, sort_by_key};
use alloc::vec::Vec;
use hashbrown::HashTable;

/// A cut leaves after this many rounds without a price.
const MAX_IDLE: u8 = 2;

/// Cuts, each with its vertices, the arcs that enter it, and a price.
#[derive(Default)]
pub struct Pool {
    /// It is `NONE` if the graph has no terminal. The first cut is then that of all starts.
    pub root: Vertex,
    /// The vertices of each cut, and its place in the other lists.
    cuts: Cuts<usize>,
    pub arcs: Lists<Arc>,
    pub prices: Vec<f64>,
    /// For how many rounds each cut has had no price.
    idle: Vec<u8>,
    /// The cut for each fingerprint of a set of arcs. A collision only loses a cut.
    known: HashTable<(u64, usize)>,
    /// While a chain is added: its vertices so far, and the arcs that enter them with their tails.
    inside: Map<Vertex, bool>,
    members: Vec<Vertex>,
    entering: Vec<(Arc, Vertex)>,
    /// The other arcs into them.
    others: Vec<Arc>,
}

impl Pool {
    /// An empty pool. Its root is this terminal, or else the first, if there is any.
    pub fn new(graph: &Graph, root: Vertex) -> Result<Self, OutOfMemory> {
        let is_kept = root != Vertex::NONE && graph.is_terminal(root);
        let root =
            if is_kept { root } else { graph.terminals().first().copied().unwrap_or(Vertex::NONE) };
        let mut pool = Self { root, inside: graph.per_vertex(false)?, ..Self::default() };
        if has_starts(graph) {
            pool.others.try_extend(starts(graph).map(|(arc, _)| arc))?;
            pool.insert(0.0, false)?;
        }
        Ok(pool)
    }

    /// Gives the cut of all starts the highest price that they can bear, if there is that cut.
    pub fn price_starts(&mut self, graph: &Graph) -> Result<(), OutOfMemory> {
        if self.root == Vertex::NONE {
            let (first, mut loads) =
                (2 * graph.edge_count() + graph.vertex_count(), filled(graph.vertex_count(), 0.0)?);
            for (arcs, price) in self.arcs.iter().zip(&self.prices).skip(1) {
                arcs.iter()
                    .filter_map(|arc| arc.index().checked_sub(first))
                    .for_each(|at| loads[at] += price);
            }
            let left =
                starts(graph).map(|(arc, weight)| weight as f64 - loads[arc.index() - first]);
            self.prices[0] = left.fold(f64::INFINITY, f64::min).max(0.0);
        }
        Ok(())
    }

    /// The sum of the prices.
    pub fn total(&self) -> f64 {
        self.prices.iter().sum()
    }

    /// The vertices of the graph that it was made for.
    pub fn vertex_count(&self) -> usize {
        self.inside.len()
    }

    /// The [chains](Self::chains) alone, from which [`Self::add`] can build a pool again.
    pub fn outline(&self) -> Result<Self, OutOfMemory> {
        let (cuts, prices) = (self.cuts.try_clone()?, collect(self.prices.iter().copied())?);
        Ok(Self { root: self.root, cuts, prices, ..Self::default() })
    }

    /// The cuts in order, as lists of vertices, each with the size and price of some of its prefixes.
    pub fn chains(&self) -> impl Iterator<Item = (&[Vertex], impl Iterator<Item = (usize, f64)>)> {
        let priced = |(size, cut): (usize, usize)| (size, self.prices[cut]);
        self.cuts.chains().map(move |(members, chain)| (members, chain.map(priced)))
    }

    /// Adds those sets of a chain that are cuts. Vertices may repeat, or be `NONE`.
    pub fn add(
        &mut self,
        graph: &Graph,
        mut members: impl Iterator<Item = Vertex>,
        chain: impl IntoIterator<Item = (usize, f64)>,
        budget: &mut Budget,
    ) -> Outcome {
        self.members.drain(..).for_each(|member| self.inside[member] = false);
        self.entering.clear();
        let (mut taken, mut has_terminal, first) = (0, false, self.prices.len());
        let mut owner = None;
        self.others.clear();
        for (size, price) in chain {
            let Self { inside, members: own, entering, others, .. } = self;
            let old = own.len();
            let new = members.by_ref().take(size - taken).filter(|&member| member != Vertex::NONE);
            own.try_extend(new.filter(|&member| !core::mem::replace(&mut inside[member], true)))?;
            entering.retain(|&(_, tail)| !inside[tail]);
            for &member in &own[old..] {
                let links = graph.links(member).iter().filter(|link| !inside[link.to]);
                let links = links.filter(|link| graph.surcharge(link.arc.reversed()) != INFINITE);
                entering.try_extend(links.map(|link| (link.arc.reversed(), link.to)))?;
                has_terminal |= graph.is_terminal(member);
                if let Some(arc) = absence(graph, member) {
                    others.try_extend(owner.is_none().then_some(arc))?;
                    let is_early = rank(graph, member) <= rank(graph, *owner.get_or_insert(member));
                    others.try_extend(start(graph, member).filter(|_| is_early))?;
                }
                budget.spend(8 + 2 * graph.degree(member))?;
            }
            budget.spend(80 + 6 * entering.len())?;
            taken = size;
            if has_terminal {
                others.clear();
            }
            let has_root = self.root != Vertex::NONE && inside[self.root];
            if (has_terminal && !entering.is_empty() || !others.is_empty()) && !has_root {
                self.insert(price, self.prices.len() > first)?;
            }
        }
        budget.scope(|budget| budget.hold(self.bytes()))
    }

    /// Adds the cut at hand, or adds to its price if it is known.
    fn insert(&mut self, price: f64, extends: bool) -> Result<(), OutOfMemory> {
        let arcs = self.entering.iter().map(|&(arc, _)| arc).chain(self.others.iter().copied());
        let print =
            arcs.clone().fold(0u64, |sum, arc| sum.wrapping_add(Rng::new(arc.0.into()).next()));
        if let Some(&(_, cut)) = self.known.find(print, |known| known.0 == print) {
            self.prices[cut] += price;
            return Ok(());
        }
        self.known.try_reserve(1, |known| known.0).map_err(|_| OutOfMemory)?;
        self.known.insert_unique(print, (print, self.prices.len()), |known| known.0);
        self.cuts.push(&self.members, self.prices.len(), extends)?;
        self.arcs.push(arcs)?;
        self.idle.try_push(0)?;
        self.prices.try_push(price)
    }

    /// Drops the cuts that have long been without a price, and returns the number of the others.
    pub fn tidy(&mut self, budget: &mut Budget) -> Outcome<usize> {
        let (mut cuts, mut arcs) = (Cuts::default(), Lists::default());
        let mut places = filled(self.prices.len(), None)?;
        for (members, chain) in self.cuts.chains() {
            let first = arcs.len();
            for (size, cut) in chain {
                let (price, new) = (self.prices[cut], arcs.len());
                let idle = if price > 0.0 || size == 0 { 0 } else { self.idle[cut] + 1 };
                if idle <= MAX_IDLE {
                    (places[cut], self.prices[new], self.idle[new]) = (Some(new), price, idle);
                    cuts.push(&members[..size], new, new > first)?;
                    arcs.push(self.arcs[cut].iter().copied())?;
                    budget.spend(40 + self.arcs[cut].len() / 2)?;
                }
            }
        }
        self.known.retain(|known| places[known.1].map(|place| known.1 = place).is_some());
        self.prices.truncate(arcs.len());
        self.idle.truncate(arcs.len());
        (self.cuts, self.arcs) = (cuts, arcs);
        Ok(self.prices.len())
    }

    /// Adds the prices to `dual`, as far as its reduced costs can bear them.
    pub fn charge(&self, dual: &mut Dual, keep_cuts: bool, budget: &mut Budget) -> Outcome {
        // Small cuts come first: a large one that is cut short frees the most for an ascent.
        let first = usize::from(self.root == Vertex::NONE);
        let mut order = collect((first..self.prices.len()).filter(|&cut| self.prices[cut] > 0.0))?;
        sort_by_key(&mut order, |&cut| (self.arcs[cut].len(), cut));
        let (unit, mut paid) = (f64::from(1u32 << dual.shift), filled(self.prices.len(), 0)?);
        let (first_start, highest) =
            (dual.reduced.len() + dual.absence.len(), dual.loads.iter().copied().max());
        for cut in order {
            let (all, wanted) = (&self.arcs[cut], (self.prices[cut] * unit) as Weight);
            let (arcs, starts) = all.split_at(
                all.len() - all.iter().rev().take_while(|arc| arc.index() >= first_start).count(),
            );
            paid[cut] = arcs.iter().map(|&arc| *reduced(dual, arc)).fold(wanted, Weight::min);
            arcs.iter().for_each(|&arc| *reduced(dual, arc) -= paid[cut]);
            starts
                .iter()
                .for_each(|arc| dual.loads[Vertex::at(arc.index() - first_start)] += paid[cut]);
            dual.lower = dual.lower.saturating_add(paid[cut]);
            budget.spend(80 + 3 * arcs.len())?;
        }
        if let Some((before, root)) =
            highest.zip(ids(dual.loads.len()).max_by_key(|&at| dual.loads[at]))
        {
            (dual.root, dual.lower) = (root, dual.lower - (dual.loads[root] - before));
        }
        for (members, chain) in self.cuts.chains().filter(|_| keep_cuts) {
            for (place, (size, cut)) in chain.filter(|&(_, cut)| paid[cut] > 0).enumerate() {
                dual.cuts.push(&members[..size], paid[cut], place > 0)?;
            }
        }
        Ok(())
    }

    /// The size of the allocations, with those of a round.
    pub fn bytes(&self) -> usize {
        2 * self.cuts.bytes() + 3 * self.arcs.bytes()
    }
}

/// The reduced cost of an arc of either kind.
#[inline]
fn reduced(dual: &mut Dual, arc: Arc) -> &mut Weight {
    match arc.index().checked_sub(dual.reduced.len()) {
        None => &mut dual.reduced[arc],
        Some(vertex) => &mut dual.absence[Vertex::at(vertex)],
    }
}
