//! The cuts that the [relaxation](super::Relaxation) works with.

use crate::graph::{Arc, Graph, Vertex};
use crate::support::memory::OutOfMemory;
use crate::support::{Budget, Lists, Map, Outcome, Rng, TryVec, collect, filled};
use alloc::vec::Vec;
use hashbrown::HashTable;

/// A cut leaves after this many rounds without a price.
const MAX_IDLE: u8 = 2;

/// Cuts, each with its vertices, the arcs that enter it, and a price.
#[derive(Default)]
pub struct Pool {
    pub members: Lists<Vertex>,
    pub arcs: Lists<Arc>,
    pub prices: Vec<f64>,
    /// For how many rounds each cut has had no price.
    idle: Vec<u8>,
    /// The cut for each fingerprint of a set of arcs. A collision only loses a cut.
    known: HashTable<(u64, usize)>,
    inside: Map<Vertex, bool>,
}

impl Pool {
    /// An empty pool.
    pub fn new(graph: &Graph) -> Result<Self, OutOfMemory> {
        Ok(Self { inside: graph.per_vertex(false)?, ..Self::default() })
    }

    /// The vertices of the graph that it was made for.
    pub fn vertex_count(&self) -> usize {
        self.inside.len()
    }

    /// The vertices and prices alone, from which [`Self::add`] can build a pool again.
    pub fn outline(&self) -> Result<Self, OutOfMemory> {
        Ok(Self {
            members: self.members.try_clone()?,
            prices: collect(self.prices.iter().copied())?,
            ..Self::default()
        })
    }

    /// Adds a cut, or adds to its price if it is known. Vertices may repeat.
    pub fn add(
        &mut self,
        graph: &Graph,
        members: impl Iterator<Item = Vertex>,
        price: f64,
        budget: &mut Budget,
    ) -> Outcome {
        let Self { inside, .. } = self;
        let members =
            collect(members.filter(|&member| !core::mem::replace(&mut inside[member], true)))?;
        let links = members.iter().flat_map(|&member| graph.links(member));
        let arcs =
            collect(links.clone().filter(|link| !inside[link.to]).map(|link| link.arc.reversed()))?;
        members.iter().for_each(|&member| inside[member] = false);
        budget.spend(150 + 5 * members.len() + 3 * links.count() + 8 * arcs.len())?;
        // A contraction can leave a cut with a price far beyond what its new arcs can bear.
        let price = arcs.iter().map(|arc| graph.weight(arc.edge()) as f64).fold(price, f64::min);
        let print =
            arcs.iter().fold(0u64, |sum, arc| sum.wrapping_add(Rng::new(arc.0.into()).next()));
        if let Some(&(_, cut)) = self.known.find(print, |known| known.0 == print) {
            self.prices[cut] += price;
            return Ok(());
        }
        budget.scope(|budget| budget.hold(self.bytes()))?;
        self.known.try_reserve(1, |known| known.0).map_err(|_| OutOfMemory)?;
        self.known.insert_unique(print, (print, self.prices.len()), |known| known.0);
        self.members.push(members)?;
        self.arcs.push(arcs)?;
        self.idle.try_push(0)?;
        Ok(self.prices.try_push(price)?)
    }

    /// Drops the cuts that have long been without a price, and sorts the rest by their number of arcs.
    pub fn tidy(&mut self, budget: &mut Budget) -> Outcome {
        self.idle
            .iter_mut()
            .zip(&self.prices)
            .for_each(|(idle, &price)| *idle = if price > 0.0 { 0 } else { *idle + 1 });
        let mut order = collect((0..self.prices.len()).filter(|&cut| self.idle[cut] <= MAX_IDLE))?;
        order.sort_unstable_by_key(|&cut| (self.arcs[cut].len(), cut));
        let (mut members, mut arcs, mut place) =
            (Lists::default(), Lists::default(), filled(self.prices.len(), None)?);
        for (new, &cut) in order.iter().enumerate() {
            place[cut] = Some(new);
            members.push(self.members[cut].iter().copied())?;
            arcs.push(self.arcs[cut].iter().copied())?;
            budget.spend(80 + (self.members[cut].len() + self.arcs[cut].len()) / 2)?;
        }
        self.known.retain(|known| place[known.1].map(|place| known.1 = place).is_some());
        self.prices = collect(order.iter().map(|&cut| self.prices[cut]))?;
        self.idle = collect(order.iter().map(|&cut| self.idle[cut]))?;
        (self.members, self.arcs) = (members, arcs);
        Ok(())
    }

    /// The size of the allocations, with those of a round.
    pub fn bytes(&self) -> usize {
        2 * self.members.bytes() + 4 * self.arcs.bytes()
    }
}
