//! What a solver should know after some calls, kept in the plainest way, and two answers to it that
//! use none of the solver's handling of fixings: brute force, and a fresh solver.

use steinbit::{Cost, Fixing, Instance, Solver};

pub const BRUTE_FORCE_VERTICES: usize = 11;

#[derive(Clone, Debug)]
pub struct Mirror {
    pub ends: Vec<(u32, u32)>,
    pub costs: Vec<Cost>,
    pub terminals: Vec<u32>,
    pub sources: Vec<u32>,
    pub is_forest: bool,
    pub edges: Vec<Fixing>,
    pub vertices: Vec<Fixing>,
}

/// `a <= b`: exactly for integers, and within rounding for reals.
pub fn at_most(a: Cost, b: Cost) -> bool {
    match (a, b) {
        (Cost::Integer(a), Cost::Integer(b)) => a <= b,
        _ => a.as_f64() <= b.as_f64() + 1e-11 * b.as_f64().abs(),
    }
}

pub fn same(a: Cost, b: Cost) -> bool {
    at_most(a, b) && at_most(b, a)
}

impl Mirror {
    pub fn total(&self, edges: &[u32]) -> Cost {
        let costs = edges.iter().map(|&edge| self.costs[edge as usize]);
        if self.is_real() {
            Cost::Real(costs.map(Cost::as_f64).sum())
        } else {
            Cost::Integer(costs.filter_map(Cost::as_integer).sum())
        }
    }

    fn is_real(&self) -> bool {
        self.costs.iter().any(|cost| cost.as_integer().is_none())
    }

    /// The same problem as a plain one: a new terminal is tied to each source, and in a forest to a
    /// required vertex of each other piece, by a free edge that is forced in.
    fn plain(&self) -> Self {
        let (mut plain, hub, mut roots) =
            (self.clone(), self.vertices.len() as u32, self.sources.clone());
        (plain.sources, plain.is_forest) = (Vec::new(), false);
        for vertex in (0..hub).filter(|vertex| self.is_forest && self.required() >> vertex & 1 == 1)
        {
            if roots.iter().all(|&root| self.piece(vertex) >> root & 1 == 0) {
                roots.push(vertex);
            }
        }
        if !roots.is_empty() {
            plain.vertices.push(Fixing::In);
        }
        roots.sort();
        roots.dedup();
        for root in roots.into_iter().filter(|&root| self.vertices[root as usize] != Fixing::Out) {
            plain.ends.push((hub, root));
            plain.costs.push(0.into());
            plain.edges.push(Fixing::In);
        }
        plain
    }

    /// The vertices that any edges join to `vertex`, as bits.
    fn piece(&self, vertex: u32) -> u64 {
        let grow = |set: u64, &(u, v): &(u32, u32)| set | (set >> u & 1) << v | (set >> v & 1) << u;
        self.vertices.iter().fold(1 << vertex, |set, _| self.ends.iter().fold(set, grow))
    }

    /// Whether these edges, in increasing order, are a tree that meets all the fixings.
    pub fn admits(&self, edges: &[u32]) -> bool {
        let plain = self.plain();
        let ends = edges.iter().map(|&edge| self.ends[edge as usize]);
        let vertices = ends.fold(plain.required(), |set, (u, v)| set | 1 << u | 1 << v);
        let free = self.edges_that_are(Fixing::Free).filter(|edge| edges.contains(edge));
        plain.spanning_tree(vertices, &Vec::from_iter(free)).is_some_and(|mut rebuilt| {
            rebuilt.retain(|&edge| (edge as usize) < self.ends.len());
            rebuilt.sort();
            rebuilt == edges
        })
    }

    /// The optimum by a fresh solver. On a small graph, brute force must agree.
    pub fn optimum(&self) -> Option<Cost> {
        let plain = self.plain();
        let optimum = plain.solve_afresh();
        if self.vertices.len() <= BRUTE_FORCE_VERTICES {
            let truth = plain.brute_force();
            let agree = optimum.zip(truth).map_or(optimum == truth, |(a, b)| same(a, b));
            assert!(agree, "a fresh solver says {optimum:?}, and brute force {truth:?}");
        }
        optimum
    }

    pub fn edges_that_are(&self, fixing: Fixing) -> impl Iterator<Item = u32> {
        (0..self.ends.len() as u32).filter(move |&edge| self.edges[edge as usize] == fixing)
    }

    /// The vertices that every tree must hold, as bits.
    pub fn required(&self) -> u64 {
        let forced = self.edges_that_are(Fixing::In).map(|edge| self.ends[edge as usize]);
        let listed = self.terminals.iter().copied().chain(forced.flat_map(<[u32; 2]>::from));
        listed.fold(self.vertices_that_are(Fixing::In), |set, vertex| set | 1 << vertex)
    }

    pub fn vertices_that_are(&self, fixing: Fixing) -> u64 {
        (0..self.vertices.len()).filter(|&v| self.vertices[v] == fixing).map(|v| 1 << v).sum()
    }

    /// Kruskal's algorithm: the tree on exactly `vertices` that holds the forced edges, and then
    /// the first of `others` that fit. There may be none.
    fn spanning_tree(&self, vertices: u64, others: &[u32]) -> Option<Vec<u32>> {
        let (mut tree, mut parts) = (Vec::new(), Vec::from_iter(0..self.vertices.len()));
        for edge in self.edges_that_are(Fixing::In).chain(others.iter().copied()) {
            let (u, v) = self.ends[edge as usize];
            let (kept, merged) = (parts[u as usize], parts[v as usize]);
            if vertices >> u & vertices >> v & 1 == 1 && kept != merged {
                parts.iter_mut().filter(|part| **part == merged).for_each(|part| *part = kept);
                tree.push(edge);
            } else if self.edges[edge as usize] == Fixing::In {
                return None;
            }
        }
        let allowed = vertices & self.vertices_that_are(Fixing::Out) == 0;
        (allowed && tree.len() as u32 + 1 >= vertices.count_ones()).then_some(tree)
    }

    /// The cheapest spanning tree over all sets of vertices that hold the required ones.
    fn brute_force(&self) -> Option<Cost> {
        let key = |cost: Cost| {
            (cost.as_integer().filter(|_| !self.is_real()), cost.as_f64().abs().to_bits())
        };
        let mut by_cost: Vec<u32> = self.edges_that_are(Fixing::Free).collect();
        by_cost.sort_by_key(|&edge| key(self.costs[edge as usize]));
        let required = self.required();
        let sets = (0..1 << self.vertices.len()).filter(|set| set & required == required);
        let trees = sets.filter_map(|set| self.spanning_tree(set, &by_cost));
        trees.map(|tree| self.total(&tree)).min_by_key(|&cost| key(cost))
    }

    /// A fresh solver's optimum on the instance in which the forced edges are contracted, and what
    /// is forbidden is missing.
    fn solve_afresh(&self) -> Option<Cost> {
        let (required, forbidden) = (self.required(), self.vertices_that_are(Fixing::Out));
        let mut tree: Vec<u32> = self.edges_that_are(Fixing::In).collect();
        let mut image = Vec::from_iter(0..self.vertices.len() as u32);
        for &edge in &tree {
            let (u, v) = self.ends[edge as usize];
            let (kept, merged) = (image[u as usize], image[v as usize]);
            if kept == merged {
                return None;
            }
            image.iter_mut().filter(|vertex| **vertex == merged).for_each(|vertex| *vertex = kept);
        }

        let (mut instance, mut originals) = (Instance::new(image.len()).unwrap(), Vec::new());
        for edge in self.edges_that_are(Fixing::Free) {
            let ((u, v), cost) = (self.ends[edge as usize], self.costs[edge as usize]);
            if forbidden & (1 << u | 1 << v) == 0 {
                instance.add_edge(image[u as usize], image[v as usize], cost).unwrap();
                originals.push(edge);
            }
        }
        for vertex in (0..image.len()).filter(|vertex| required >> vertex & 1 == 1) {
            instance.add_terminal(image[vertex]).unwrap();
        }
        let mut solver = Solver::new(instance);
        let solution = solver.solve().unwrap();
        tree.extend(solution.edges().iter().map(|&edge| originals[edge as usize]));
        (solution.cost().is_some() && required & forbidden == 0).then(|| self.total(&tree))
    }
}
