//! The model-based test: one long-lived solver takes a random sequence of calls, and each of its
//! solves must agree with a fresh solver on the equivalent instance, and with brute force where the
//! graph is small. `STEINBIT_SEEDS=100000` runs more sequences than the default.

#[path = "shared/mirror.rs"]
mod mirror;

use fastrand::Rng;
use mirror::{Mirror, at_most, same};
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use steinbit::{
    Checkpoint, Conflict, Cost, CpuPath, Decomposition, Fixing, Hooks, Instance, Limit, Method,
    Options, Progress, Solution, Solver, Status,
};

const BRUTE_FORCE_VERTICES: usize = 11;

struct Session {
    rng: Rng,
    solver: Solver,
    mirror: Mirror,
    cutoff: Option<Cost>,
    /// Each checkpoint, with the fixings of its edges and vertices.
    checkpoints: Vec<(Checkpoint, Vec<Fixing>, Vec<Fixing>)>,
    last_tree: Vec<u32>,
}

fn random_costs(count: usize, rng: &mut Rng) -> Vec<Cost> {
    let draw: fn(&mut Rng) -> Cost = match rng.u32(..9) {
        0 => |rng| rng.u32(..3).into(),
        1 => |rng| rng.u32(1..3).into(),
        2 => |rng| (6 * rng.u32(10..20)).into(),
        3 => |rng| rng.u32(1..1000).into(),
        4 => |rng| (rng.u64(..3) * ((1 << 53) + rng.u64(..4))).into(),
        5 => |rng| (f64::from(rng.u32(..40)) / 10.0).into(),
        6 => |rng| (f64::from(rng.u32(..4)) / 3.0).into(),
        7 => |rng| rng.f64().into(),
        _ => |rng| (rng.f64() * 10f64.powi(rng.i32(-30..30))).into(),
    };
    (0..count).map(|_| draw(rng)).collect()
}

impl Session {
    /// A graph of up to `most` vertices: mostly connected, with loops and parallel edges.
    fn new(seed: u64, most: u32) -> Self {
        let mut rng = Rng::with_seed(seed);
        let count = rng.u32(most / 3..=most);
        let mut ends: Vec<_> = (1..count).map(|vertex| (rng.u32(..vertex), vertex)).collect();
        ends.retain(|_| rng.u32(..40) > 0);
        ends.extend((0..rng.u32(1..36)).map(|_| (rng.u32(..count), rng.u32(..count))));
        let costs = random_costs(ends.len(), &mut rng);
        let mut instance = Instance::new(count as usize).unwrap();
        for (&(u, v), &cost) in ends.iter().zip(&costs) {
            instance.add_edge(u, v, cost).unwrap();
        }
        let free = |count| vec![Fixing::Free; count];
        let (edges, vertices) = (free(ends.len()), free(count as usize));
        let checkpoints = vec![(Checkpoint::default(), edges.clone(), vertices.clone())];
        let mirror = Mirror { ends, costs, terminals: Vec::new(), edges, vertices };
        let solver = Solver::new(instance);
        Self { rng, solver, mirror, cutoff: None, checkpoints, last_tree: Vec::new() }
    }

    fn change_terminals(&mut self) {
        let count = self.mirror.vertices.len() as u32;
        let terminals = (0..self.rng.u32(..=count.min(12))).map(|_| self.rng.u32(..count));
        self.mirror.terminals = terminals.collect();
        self.solver.set_terminals(&self.mirror.terminals).unwrap();
    }

    /// Makes one random call that is not a solve.
    fn change(&mut self) {
        let Self { rng, solver, mirror, checkpoints, .. } = self;
        let (edge, vertex) = (rng.usize(..mirror.edges.len()), rng.usize(..mirror.vertices.len()));
        let fixing = rng.choice([Fixing::Free, Fixing::In, Fixing::In, Fixing::Out]).unwrap();
        match rng.u32(..19) {
            0..=2 => {
                mirror.costs = random_costs(mirror.ends.len(), rng);
                solver.set_costs(&mirror.costs).unwrap();
            }
            3..=5 => {
                mirror.edges[edge] = fixing;
                solver.fix_edge(edge as u32, fixing).unwrap();
            }
            6 | 7 => {
                mirror.vertices[vertex] = fixing;
                solver.fix_vertex(vertex as u32, fixing).unwrap();
            }
            8 => checkpoints.push((
                solver.checkpoint(),
                mirror.edges.clone(),
                mirror.vertices.clone(),
            )),
            9 | 10 => {
                checkpoints.truncate(rng.usize(1..=checkpoints.len()));
                let checkpoint;
                (checkpoint, mirror.edges, mirror.vertices) = checkpoints.last().unwrap().clone();
                solver.backtrack(checkpoint).unwrap();
            }
            11 => self.change_terminals(),
            12 => {
                let any: Vec<_> =
                    (0..mirror.ends.len() as u32).filter(|_| rng.u32(..4) > 0).collect();
                solver.set_start(if rng.bool() { &self.last_tree } else { &any }).unwrap();
            }
            13 | 14 => self.change_options(),
            15 if rng.bool() => solver.prepare().unwrap(),
            15 => {
                let mut one_bag = Decomposition::new();
                one_bag.add_bag(&Vec::from_iter(0..mirror.vertices.len() as u32)).unwrap();
                solver.set_decomposition(&one_bag).unwrap();
            }
            16 => assert!(solver.estimate().unwrap().bytes > 0),
            _ => self.make_a_bad_call(),
        }
    }

    fn change_options(&mut self) {
        use {CpuPath as Cpu, Method::*};
        let (rng, mut options) = (&mut self.rng, Options::default());
        options.method = rng.choice([Auto, Treewidth, Terminals, Branch]).unwrap();
        options.cpu = rng.choice([Cpu::Auto, Cpu::Portable]).unwrap();
        (options.presolve, options.seed) = (rng.bool(), rng.u64(..3));
        options.threads = if cfg!(feature = "threads") && rng.u32(..8) == 0 { 2 } else { 1 };
        let magnitude = 1 << rng.u32(8..20);
        options.work_limit = (rng.u32(..4) == 0).then(|| rng.u64(..magnitude));
        options.memory_limit = (rng.u32(..8) == 0).then(|| rng.usize(..magnitude as usize));
        self.solver.set_options(options).unwrap();
    }

    /// The mirror stays as it is, so later solves show whether the solver did.
    fn make_a_bad_call(&mut self) {
        let Self { rng, solver, mirror, .. } = self;
        let (edges, vertices) = (mirror.edges.len() as u32, mirror.vertices.len() as u32);
        let mut costs = random_costs(mirror.ends.len(), rng);
        let bad = [(-1).into(), i64::MAX.into(), f64::NAN.into(), f64::INFINITY.into()];
        let result = match rng.u32(..8) {
            0 => {
                costs[rng.usize(..edges as usize)] = rng.choice(bad).unwrap();
                solver.set_costs(&costs)
            }
            1 => solver.set_costs(&costs[1..]),
            2 => solver.set_terminals(&[0, vertices]),
            3 => solver.fix_edge(edges, Fixing::In),
            4 => solver.fix_vertex(vertices, Fixing::Out),
            5 => solver.set_start(&[0, edges]),
            6 => solver.set_cutoff(Some(f64::NAN.into())),
            _ => solver.set_decomposition(&Decomposition::new()),
        };
        assert!(result.is_err());
    }

    /// Cutoffs matter most at the optimum, and right beside it.
    fn change_cutoff(&mut self, optimum: Cost) {
        let (real, step) = (optimum.as_f64(), self.rng.i64(-1..=1));
        self.cutoff = match self.rng.u32(..8) {
            0 | 1 => {
                Some((optimum.as_integer().unwrap_or(real as i64).saturating_add(step)).into())
            }
            2 => Some((real * (1.0 + step as f64 * 1e-9)).into()),
            3 => Some((real * (2.5 * self.rng.f64() - 0.5)).into()),
            _ => None,
        };
        self.solver.set_cutoff(self.cutoff).unwrap();
    }

    fn solve(&mut self) -> Status {
        let optimum = self.mirror.solve_afresh();
        if self.mirror.vertices.len() <= BRUTE_FORCE_VERTICES {
            let truth = self.mirror.brute_force();
            let agree = optimum.zip(truth).map_or(optimum == truth, |(a, b)| same(a, b));
            assert!(agree, "a fresh solver says {optimum:?}, and brute force {truth:?}");
        }
        if let Some(optimum) = optimum.filter(|_| self.rng.bool()) {
            self.change_cutoff(optimum);
        }

        let cancel = self.rng.u32(..20) == 0;
        let mut progress = |progress: &Progress| {
            let optimum = optimum.expect("progress on an infeasible instance");
            assert!(at_most(progress.lower_bound, optimum), "{progress:?}");
            assert!(progress.upper_bound.is_none_or(|upper| at_most(optimum, upper)));
            if cancel { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let hooks = Hooks::new().progress(&mut progress);
        let solution = self.solver.solve_with(hooks).unwrap().clone();

        let (options, status) = (self.solver.options(), solution.status());
        let is_right = match (status, optimum) {
            (Status::Infeasible(conflict), None) => self.is_real(conflict),
            (Status::Optimal, Some(optimum)) => {
                let cost = solution.cost().unwrap();
                same(cost, optimum) && solution.lower_bound() == cost
            }
            (Status::CutOff, Some(_)) => {
                at_most(self.cutoff.unwrap(), solution.lower_bound()) && solution.cost().is_none()
            }
            (Status::Stopped(Limit::Work), Some(_)) => options.work_limit.is_some(),
            (Status::Stopped(Limit::Cancelled), Some(_)) => cancel,
            (Status::Stopped(Limit::Memory), _) => options.memory_limit.is_some(),
            _ => false,
        };
        let bound_holds = optimum.is_none_or(|optimum| at_most(solution.lower_bound(), optimum));
        assert!(is_right && bound_holds, "the optimum is {optimum:?}, but got {solution:?}");
        self.check_tree(&solution);
        self.last_tree = solution.edges().to_vec();
        status
    }

    fn is_real(&self, conflict: Conflict) -> bool {
        let is_required = |vertex: u32| self.mirror.required() >> vertex & 1 == 1;
        match conflict {
            Conflict::Disconnected(u, v) => u != v && is_required(u) && is_required(v),
            Conflict::ForcedCycle(edge) => self.mirror.edges[edge as usize] == Fixing::In,
            Conflict::ForbiddenVertex(vertex) => {
                is_required(vertex) && self.mirror.vertices[vertex as usize] == Fixing::Out
            }
            _ => false,
        }
    }

    /// Any tree, optimal or not, meets the fixings and the cutoff, and costs what it claims.
    fn check_tree(&self, solution: &Solution) {
        let (mirror, edges) = (&self.mirror, solution.edges());
        let Some(cost) = solution.cost() else { return assert_eq!(edges, [0u32; 0]) };
        let ends = edges.iter().map(|&edge| mirror.ends[edge as usize]);
        let vertices = ends.fold(mirror.required(), |set, (u, v)| set | 1 << u | 1 << v);
        let free = mirror.edges_that_are(Fixing::Free).filter(|edge| edges.contains(edge));
        let mut rebuilt = mirror.spanning_tree(vertices, &Vec::from_iter(free)).unwrap();
        rebuilt.sort();
        assert_eq!(rebuilt, edges);
        assert!(same(cost, mirror.total(edges)));
        assert!(self.cutoff.is_none_or(|cutoff| cost != cutoff && at_most(cost, cutoff)));
    }
}

/// Says, after a failed assertion, which sequence it was and how things stood.
struct Witness(u64, Session);

impl Drop for Witness {
    fn drop(&mut self) {
        let Self(seed, Session { mirror, cutoff, solver, .. }) = self;
        if std::thread::panicking() {
            eprintln!("seed {seed}, cutoff {cutoff:?}\n{:?}\n{mirror:?}", solver.options());
        }
    }
}

fn run_sequences(default_count: u64, most_vertices: u32) {
    let count = std::env::var("STEINBIT_SEEDS").map_or(default_count, |text| text.parse().unwrap());
    let mut endings = BTreeSet::new();
    for seed in 0..count {
        let Witness(_, session) = &mut Witness(seed, Session::new(seed, most_vertices));
        session.change_terminals();
        if seed % 2 == 0 {
            session.solver.prepare().unwrap();
        }
        for _ in 0..30 {
            (0..session.rng.u32(..5)).for_each(|_| session.change());
            endings.insert(format!("{:?}", session.solve()));
        }
    }
    let expected =
        ["Optimal", "CutOff", "Disconnected", "Cycle", "Forbidden", "Work", "Memory", "Cancelled"];
    for ending in expected {
        assert!(endings.iter().any(|seen| seen.contains(ending)), "no solve ended in {ending}");
    }
}

#[test]
fn small_graphs_agree_with_brute_force() {
    run_sequences(600, BRUTE_FORCE_VERTICES as u32);
}

#[test]
fn larger_graphs_agree_with_a_fresh_solver() {
    run_sequences(150, 32);
}
