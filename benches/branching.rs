//! Times a branching step on wide instances: solves, forbids one edge, and solves again, beside a new
//! solver with the same fixing. It takes each instance whose bags exceed 12 and that is solved within
//! a work limit, and tries three edges of its tree and three others.
//!
//! ```sh
//! cargo bench --bench branching -- FOLDER...
//! ```

use fastrand::Rng;
use std::time::Instant;
use std::{env, fs};
use steinbit::{Fixing, Instance, Options, Solution, Solver, Status, formats};

type Fallible<T = ()> = Result<T, Box<dyn std::error::Error>>;

const WORK_LIMIT: u64 = 200_000_000;
const NARROW: u64 = 12;
const EDGES: usize = 3;

fn solver(instance: &Instance, work_limit: u64) -> Fallible<Solver> {
    let (mut solver, mut options) = (Solver::new(instance.clone()), Options::default());
    options.work_limit = Some(work_limit);
    solver.set_options(options)?;
    Ok(solver)
}

/// Forbids `edge`, solves, and returns the seconds of both.
fn step(solver: &mut Solver, edge: u32) -> Fallible<(f64, Solution)> {
    let start = Instant::now();
    solver.fix_edge(edge, Fixing::Out)?;
    let solution = solver.solve()?;
    Ok((start.elapsed().as_secs_f64(), solution.clone()))
}

/// The logarithms of the speed-ups, for edges outside the tree and in it.
fn measure(instance: &Instance, rng: &mut Rng) -> Fallible<Option<[Vec<f64>; 2]>> {
    let mut warm = solver(instance, WORK_LIMIT)?;
    let first = warm.solve()?.clone();
    if first.status() != Status::Optimal || (1..=NARROW).contains(&first.stats().bag_before) {
        return Ok(None);
    }
    let mut options = warm.options().clone();
    options.work_limit = Some(10 * WORK_LIMIT);
    warm.set_options(options)?;
    let mut gains = [Vec::new(), Vec::new()];
    for (is_in_tree, gains) in [false, true].into_iter().zip(&mut gains) {
        let all = 0..instance.edge_count() as u32;
        let edges = all.filter(|edge| first.edges().binary_search(edge).is_ok() == is_in_tree);
        for edge in rng.choose_multiple(edges, EDGES) {
            let checkpoint = warm.checkpoint();
            let (again, found) = step(&mut warm, edge)?;
            let (anew, expected) = step(&mut solver(instance, 10 * WORK_LIMIT)?, edge)?;
            warm.backtrack(checkpoint)?;
            if [&found, &expected].iter().all(|solution| solution.status() == Status::Optimal) {
                assert_eq!(found.cost(), expected.cost());
                gains.push((anew / again).ln());
            }
        }
    }
    Ok(Some(gains))
}

fn main() -> Fallible {
    println!(
        "| suite | instances | edge outside the tree | edge of the tree |\n| --- | ---: | ---: | ---: |"
    );
    for folder in env::args().skip(1).filter(|word| word != "--bench") {
        let mut paths =
            fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<Fallible<Vec<_>>>()?;
        paths.retain(|path| {
            path.extension().is_some_and(|ending| ending == "stp" || ending == "gr")
        });
        paths.sort();
        let (rng, mut all, mut count) = (&mut Rng::with_seed(0), [Vec::new(), Vec::new()], 0);
        for path in paths {
            if let Some(gains) = measure(formats::read(&fs::read(path)?)?.instance(), rng)? {
                all.iter_mut().zip(gains).for_each(|(all, gains)| all.extend(gains));
                count += 1;
            }
        }
        let [outside, inside] =
            all.map(|logs| (logs.iter().sum::<f64>() / logs.len() as f64).exp());
        println!("| {folder} | {count} | {outside:.0} | {inside:.2} |");
    }
    Ok(())
}
