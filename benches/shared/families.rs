//! Random instances of several kinds, for trying a change on graphs that it was not tuned on.

use fastrand::Rng;
use std::io::{self, Write};

/// A connected graph with integer costs. Vertices are numbered from 0.
pub struct Network {
    pub vertices: u32,
    pub edges: Vec<(u32, u32, u64)>,
    pub terminals: Vec<u32>,
}

impl Network {
    /// The largest component of some edges, with `count` random terminals.
    fn of(vertices: u32, edges: Vec<(u32, u32, u64)>, count: usize, rng: &mut Rng) -> Self {
        fn find(parent: &mut [u32], mut vertex: u32) -> u32 {
            while parent[vertex as usize] != vertex {
                parent[vertex as usize] = parent[parent[vertex as usize] as usize];
                vertex = parent[vertex as usize];
            }
            vertex
        }
        let parent = &mut Vec::from_iter(0..vertices);
        for &(u, v, _) in &edges {
            let (u, v) = (find(parent, u), find(parent, v));
            parent[v as usize] = u;
        }
        let mut sizes = vec![0; vertices as usize];
        (0..vertices).for_each(|vertex| sizes[find(parent, vertex) as usize] += 1);
        let largest = (0..vertices).max_by_key(|&root| sizes[root as usize]).unwrap_or(0);
        let (mut numbers, mut kept) = (vec![None; vertices as usize], 0);
        for vertex in (0..vertices).filter(|&vertex| find(parent, vertex) == largest) {
            (numbers[vertex as usize], kept) = (Some(kept), kept + 1);
        }
        let renumbered = |(u, v, cost)| Some((numbers[u as usize]?, numbers[v as usize]?, cost));
        let edges = edges.into_iter().filter_map(renumbered).collect();
        Self { vertices: kept, edges, terminals: rng.choose_multiple(0..kept, count) }
    }

    /// Writes an STP file.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "33D32945 STP File, STP Format Version 1.0\n\nSECTION Graph")?;
        writeln!(out, "Nodes {}\nEdges {}", self.vertices, self.edges.len())?;
        for &(u, v, cost) in &self.edges {
            writeln!(out, "E {} {} {cost}", u + 1, v + 1)?;
        }
        writeln!(out, "END\n\nSECTION Terminals\nTerminals {}", self.terminals.len())?;
        self.terminals.iter().try_for_each(|terminal| writeln!(out, "T {}", terminal + 1))?;
        writeln!(out, "END\n\nEOF")
    }
}

/// Each cell of a square grid with its neighbours at `steps`: two vertices and their coordinates.
fn grid_pairs(side: u32, steps: &[(u32, u32)]) -> impl Iterator<Item = (u32, u32, u32, u32)> {
    let cells = (0..side).flat_map(move |y| (0..side).map(move |x| (x, y)));
    cells.flat_map(move |(x, y)| {
        let inside = steps.iter().filter(move |&&(dx, dy)| x + dx < side && y + dy < side);
        inside.map(move |&(dx, dy)| (y * side + x, (y + dy) * side + x + dx, x, y))
    })
}

fn length(a: [f64; 3], b: [f64; 3]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

/// A triangulated grid over rough hills. An edge costs its length in space.
pub fn terrain(side: u32, terminals: usize, rng: &mut Rng) -> Network {
    let waves = [200.0, 90.0, 40.0, 17.0, 7.0].map(|period| (period, rng.f64() * 6.3));
    let mut point = |cell: u32| {
        let (x, y) = (f64::from(cell % side), f64::from(cell / side));
        let wave = |&(period, angle): &(f64, f64)| {
            period / 15.0 * (6.3 * (x * angle.cos() + y * angle.sin()) / period).sin()
        };
        [x, y, waves.iter().map(wave).sum::<f64>() + 0.5 * rng.f64()]
    };
    let points = Vec::from_iter((0..side * side).map(&mut point));
    let edges = grid_pairs(side, &[(1, 0), (0, 1), (1, 1)])
        .map(|(u, v, ..)| (u, v, (100.0 * length(points[u as usize], points[v as usize])) as u64));
    Network::of(side * side, edges.collect(), terminals, rng)
}

/// Streets between jittered crossings, a third of them missing, and a fast road every 16 blocks.
pub fn roads(side: u32, terminals: usize, rng: &mut Rng) -> Network {
    let mut point = |cell: u32| {
        [f64::from(cell % side) + 0.8 * rng.f64(), f64::from(cell / side) + 0.8 * rng.f64(), 0.0]
    };
    let points = Vec::from_iter((0..side * side).map(&mut point));
    let edges = grid_pairs(side, &[(1, 0), (0, 1)]).filter_map(|(u, v, x, y)| {
        let is_fast = if v == u + 1 { y % 16 == 0 } else { x % 16 == 0 };
        let pace = if is_fast { 60.0 } else { 100.0 + 50.0 * rng.f64() };
        let cost = 1 + (pace * length(points[u as usize], points[v as usize])) as u64;
        (is_fast || rng.u32(..3) > 0).then_some((u, v, cost))
    });
    let edges = edges.collect();
    Network::of(side * side, edges, terminals, rng)
}

/// A grid with rectangular holes and one cost for each direction, as in chip design.
pub fn holed_grid(side: u32, terminals: usize, rng: &mut Rng) -> Network {
    let mut span = || {
        let start = rng.u32(..side);
        start..start + rng.u32(1..=side / 5)
    };
    let holes = Vec::from_iter((0..16).map(|_| (span(), span())));
    let is_free = |cell: u32| {
        !holes.iter().any(|(xs, ys)| xs.contains(&(cell % side)) && ys.contains(&(cell / side)))
    };
    let edges = grid_pairs(side, &[(1, 0), (0, 1)])
        .filter(|&(u, v, ..)| is_free(u) && is_free(v))
        .map(|(u, v, ..)| (u, v, if v == u + 1 { 5 } else { 13 }));
    Network::of(side * side, edges.collect(), terminals, rng)
}

/// A hypercube with costs from 100 to `100 + spread`, and terminals among its even vertices.
pub fn hypercube(dimension: u32, terminals: usize, spread: u64, rng: &mut Rng) -> Network {
    let even = (0..1u32 << dimension).filter(|vertex| vertex.count_ones() % 2 == 0);
    let ends = even.clone().flat_map(|u| (0..dimension).map(move |bit| (u, u ^ 1 << bit)));
    let edges = ends.map(|(u, v)| (u, v, 100 + rng.u64(..=spread))).collect();
    Network { vertices: 1 << dimension, edges, terminals: rng.choose_multiple(even, terminals) }
}

/// Each pair of vertices has an edge with this `chance`, and a cost from 100 to `100 + spread`.
pub fn dense(vertices: u32, chance: f64, terminals: usize, spread: u64, rng: &mut Rng) -> Network {
    let pairs = (0..vertices).flat_map(|v| (0..v).map(move |u| (u, v)));
    let chosen = Vec::from_iter(pairs.filter(|_| rng.f64() < chance));
    let edges = chosen.into_iter().map(|(u, v)| (u, v, 100 + rng.u64(..=spread))).collect();
    Network::of(vertices, edges, terminals, rng)
}

/// Unit costs on a graph with hubs: each new vertex links to up to `links` ends of earlier edges.
pub fn hubs(vertices: u32, links: u32, terminals: usize, rng: &mut Rng) -> Network {
    let mut edges = vec![(0, 1, 1)];
    for vertex in 2..vertices {
        let mut end = |_| {
            let (u, v, _) = edges[rng.usize(..edges.len())];
            if rng.bool() { u } else { v }
        };
        let mut others = Vec::from_iter((0..1 + vertex % links).map(&mut end));
        others.sort_unstable();
        others.dedup();
        edges.extend(others.into_iter().map(|other| (other, vertex, 1)));
    }
    Network::of(vertices, edges, terminals, rng)
}
