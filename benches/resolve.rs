//! Solves each instance again under perturbed costs, or prizes, and compares that with a new solver's time.
//! It also compares the estimate with the work and the memory that the solves really took, and a batch of
//! eight with eight solves.
//!
//! ```sh
//! cargo bench --bench resolve -- FOLDER    # its .stp and .gr files
//! cargo bench --bench resolve              # generated grids
//! ```

#[path = "../tests/shared/allocator.rs"]
mod allocator;
#[path = "../tests/shared/grid.rs"]
mod grid;

use allocator::watch;
use fastrand::Rng;
use std::time::Instant;
use std::{env, fs};
use steinbit::{Cost, Instance, Options, Solver, Status, formats};

type Fallible<T = ()> = Result<T, Box<dyn std::error::Error>>;

const WARM_UP_ROUNDS: usize = 3;
const ROUNDS: usize = 15;
/// The largest bag of the instances that count as narrow.
const NARROW: u64 = 8;

/// What changes from one solve to the next.
#[derive(Clone, Copy, Debug)]
enum Change {
    Costs,
    Prizes,
}

/// The medians over the rounds on one instance.
struct Row {
    bag: u64,
    scratch_seconds: f64,
    again_seconds: f64,
    /// The speed-up in counted work, which a busy machine does not disturb.
    work_saving: f64,
    allocations: f64,
    /// Real over estimated.
    work_ratio: f64,
    memory_ratio: f64,
}

impl Row {
    fn speed_up(&self) -> f64 {
        self.scratch_seconds / self.again_seconds
    }
}

/// The least, the median and the greatest.
fn spread(values: impl Iterator<Item = f64>) -> Option<[f64; 3]> {
    let mut sorted: Vec<f64> = values.collect();
    sorted.sort_by(f64::total_cmp);
    Some([*sorted.first()?, sorted[sorted.len() / 2], *sorted.last()?])
}

/// Each cost times 80 to 120, which is a change of up to a fifth that keeps integers whole.
fn perturbed(costs: &[Cost], rng: &mut Rng) -> Vec<Cost> {
    let scale = |cost: &Cost| match (cost.as_integer(), rng.i64(80..=120)) {
        (Some(whole), factor) => Cost::from(whole.saturating_mul(factor)),
        (None, factor) => Cost::from(cost.as_f64() * factor as f64),
    };
    costs.iter().map(scale).collect()
}

/// The same graph with one terminal, and prizes in the place of the others. Each is worth twice the
/// average cost of connecting a terminal, so that most are won. The edges are scaled as prizes will be.
fn with_prizes(instance: &Instance) -> Fallible<(Instance, Vec<Cost>)> {
    let (mut prized, terminals) = (instance.clone(), instance.terminals());
    let optimum = Solver::new(instance.clone()).solve()?.cost().ok_or("there is no tree")?;
    let mut prizes = vec![Cost::from(0); instance.vertex_count()];
    for &terminal in terminals.iter().skip(1) {
        prizes[terminal as usize] = (2 * optimum.as_f64() as u64 / terminals.len() as u64).into();
    }
    prized.set_costs(&perturbed(instance.costs(), &mut Rng::with_seed(2)))?;
    prized.set_terminals(&terminals[..terminals.len().min(1)])?;
    Ok((prized, prizes))
}

fn solver_for(instance: Instance, presolve: bool) -> Fallible<Solver> {
    let (mut solver, mut options) = (Solver::new(instance), Options::default());
    options.presolve = presolve;
    solver.set_options(options)?;
    Ok(solver)
}

/// The seconds that new values and a solve take, and the optimum, work and largest bag.
fn timed(solver: &mut Solver, change: Change, values: &[Cost]) -> Fallible<(f64, f64, u64, u64)> {
    let start = Instant::now();
    match change {
        Change::Costs => solver.set_costs(values)?,
        Change::Prizes => solver.set_prizes(values)?,
    }
    let solution = solver.solve()?;
    let (seconds, stats) = (start.elapsed().as_secs_f64(), solution.stats());
    match (solution.status(), solution.cost()) {
        (Status::Optimal, Some(cost)) => Ok((seconds, cost.as_f64(), stats.work, stats.bag_before)),
        (status, _) => Err(format!("a solve ended with {status:?}").into()),
    }
}

fn measure(instance: &Instance, change: Change, presolve: bool) -> Fallible<Row> {
    let (instance, values) = match change {
        Change::Costs => (instance.clone(), instance.costs().to_vec()),
        Change::Prizes => with_prizes(instance)?,
    };
    let (mut rng, mut rounds, mut bag) = (Rng::with_seed(1), Vec::new(), 0);
    let (kept, prepared) = watch(0..0, || -> Fallible<_> {
        let mut kept = solver_for(instance.clone(), presolve)?;
        kept.prepare()?;
        Ok(kept)
    });
    let (mut kept, mut held) = (kept?, prepared.held);
    let estimate = kept.estimate()?;
    for _ in 0..WARM_UP_ROUNDS + ROUNDS {
        let values = perturbed(&values, &mut rng);
        let (scratch, expected, scratch_work, _) =
            timed(&mut solver_for(instance.clone(), presolve)?, change, &values)?;
        let (result, usage) = watch(0..0, || timed(&mut kept, change, &values));
        let (again, optimum, work, largest_bag) = result?;
        if (optimum - expected).abs() > 1e-12 * expected {
            return Err(format!("a re-solve found {optimum}, and a new solver {expected}").into());
        }
        let work_ratio = work as f64 / estimate.work as f64;
        let memory_ratio = (held + usage.peak) as f64 / estimate.bytes as f64;
        let work_saving = scratch_work as f64 / work as f64;
        rounds.push([scratch, again, work_saving, usage.requests as f64, work_ratio, memory_ratio]);
        (held, bag) = (held + usage.held, largest_bag);
    }
    let [scratch_seconds, again_seconds, work_saving, allocations, work_ratio, memory_ratio] =
        std::array::from_fn(|column| {
            let values = rounds[WARM_UP_ROUNDS..].iter().map(|round| round[column]);
            spread(values).map_or(f64::NAN, |[_, median, _]| median)
        });
    Ok(Row {
        bag,
        scratch_seconds,
        again_seconds,
        work_saving,
        allocations,
        work_ratio,
        memory_ratio,
    })
}

fn read_folder(folder: &str) -> Fallible<Vec<(String, Instance)>> {
    let mut instances = Vec::new();
    for entry in fs::read_dir(folder).map_err(|error| format!("{folder}: {error}"))? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "stp" || extension == "gr") {
            let document = formats::read(&fs::read(&path)?)
                .map_err(|error| format!("{}: {error}", path.display()))?;
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            instances.push((
                name.escape_debug().to_string().replace('|', "\\|"),
                document.into_parts().0,
            ));
        }
    }
    if instances.is_empty() {
        return Err(format!("{folder} has no .stp or .gr files").into());
    }
    instances.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(instances)
}

fn report(instances: &[(String, Instance)], change: Change, presolve: bool) -> Fallible {
    println!("\n## {change:?}, presolve {}\n", if presolve { "on" } else { "off" });
    println!(
        "| instance | bag | scratch µs | again µs | speed-up | in work | allocations \
         | work / estimate | memory / estimate |\n| --- |{}",
        " ---: |".repeat(8)
    );
    let mut rows = Vec::new();
    for (name, instance) in instances {
        let row =
            measure(instance, change, presolve).map_err(|error| format!("{name}: {error}"))?;
        let Row { bag, work_saving, allocations, work_ratio, memory_ratio, .. } = row;
        let (scratch, again) = (row.scratch_seconds * 1e6, row.again_seconds * 1e6);
        println!(
            "| {name} | {bag} | {scratch:.0} | {again:.0} | {:.2} | {work_saving:.2} | {allocations} \
             | {work_ratio:.3} | {memory_ratio:.2} |",
            row.speed_up()
        );
        rows.push(row);
    }

    let narrow = rows.iter().filter(|row| (1..=NARROW).contains(&row.bag));
    println!("\n| | least | median | greatest |\n| --- | ---: | ---: | ---: |");
    for (name, figures) in [
        (&*format!("speed-up, bags of at most {NARROW}"), spread(narrow.map(Row::speed_up))),
        ("speed-up, all", spread(rows.iter().map(Row::speed_up))),
        ("work / estimate", spread(rows.iter().map(|row| row.work_ratio))),
        ("memory / estimate", spread(rows.iter().map(|row| row.memory_ratio))),
    ] {
        if let Some([least, median, greatest]) = figures {
            println!("| {name} | {least:.3} | {median:.3} | {greatest:.3} |");
        }
    }
    Ok(())
}

/// The median seconds for eight cost vectors in turn and as a batch, if the batch runs a circuit.
fn measure_batch(instance: &Instance) -> Fallible<Option<[f64; 2]>> {
    let (mut solver, mut rng, mut rounds) =
        (solver_for(instance.clone(), true)?, Rng::with_seed(1), Vec::new());
    solver.prepare()?;
    for _ in 0..WARM_UP_ROUNDS + ROUNDS {
        let vectors = [(); 8].map(|()| perturbed(instance.costs(), &mut rng));
        let singles = vectors.iter().map(|costs| timed(&mut solver, Change::Costs, costs));
        let (singles, start) = (singles.collect::<Fallible<Vec<_>>>()?, Instant::now());
        let batch = solver.solve_batch(&vectors)?;
        rounds.push([singles.iter().map(|single| single.0).sum(), start.elapsed().as_secs_f64()]);
        if !batch
            .iter()
            .map(|found| found.cost().map(Cost::as_f64))
            .eq(singles.iter().map(|single| Some(single.1)))
        {
            return Err("a batch found other optima than single solves".into());
        }
        // Only a solve in turn has a table of techniques.
        if !batch[0].stats().techniques.is_empty() {
            return Ok(None);
        }
    }
    let median = |at: usize| {
        spread(rounds[WARM_UP_ROUNDS..].iter().map(|round| round[at])).map_or(f64::NAN, |it| it[1])
    };
    Ok(Some([median(0), median(1)]))
}

fn report_batches(instances: &[(String, Instance)]) -> Fallible {
    println!("\n## Eight cost vectors, where there is a circuit\n");
    println!("| instance | in turn, µs | batch, µs | speed-up |\n| --- | ---: | ---: | ---: |");
    let mut logs = Vec::new();
    for (name, instance) in instances {
        if let Some([in_turn, batch]) = measure_batch(instance)? {
            println!(
                "| {name} | {:.0} | {:.0} | {:.2} |",
                in_turn * 1e6,
                batch * 1e6,
                in_turn / batch
            );
            logs.push((in_turn / batch).ln());
        }
    }
    println!(
        "| geometric mean | | | {:.2} |",
        (logs.iter().sum::<f64>() / logs.len() as f64).exp()
    );
    Ok(())
}

fn main() -> Fallible {
    // Cargo adds `--bench`.
    let instances = match env::args().skip(1).find(|argument| !argument.starts_with("--")) {
        Some(folder) => read_folder(&folder)?,
        None => Vec::from_iter((3..=8).map(|rows| {
            (format!("grid {rows} x 30"), grid::grid(rows, 30, &mut Rng::with_seed(1)))
        })),
    };
    for change in [Change::Costs, Change::Prizes] {
        [false, true].into_iter().try_for_each(|presolve| report(&instances, change, presolve))?;
    }
    report_batches(&instances)
}
