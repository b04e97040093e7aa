//! Writes suites of random instances, one folder for each family, for `--bench suite` to run.
//!
//! ```sh
//! cargo bench --bench families -- FOLDER [SEED]
//! ```

#[path = "shared/families.rs"]
mod families;

use families::{Network, dense, holed_grid, hubs, hypercube, roads, terrain};
use fastrand::Rng;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// A name, the number of instances, and how to make the one at a place. Later ones are harder.
type Family = (&'static str, u32, fn(u32, &mut Rng) -> Network);

const FAMILIES: [Family; 7] = [
    ("hypercubes", 20, |at, rng| {
        hypercube(5 + at % 3, 8 + at as usize, [0, 10][at as usize % 2], rng)
    }),
    ("holes", 20, |at, rng| holed_grid(25 + 3 * at, 8 + 7 * (at as usize % 6), rng)),
    ("dense", 20, |at, rng| {
        let (chance, spread) = ([0.05, 0.15, 0.5][at as usize % 3], [30, 900][at as usize % 2]);
        dense(80 + 6 * at, chance, 8 + at as usize, spread, rng)
    }),
    ("hubs", 20, |at, rng| hubs(500 + 150 * at, 3 + at % 4, [25, 60, 200][at as usize % 3], rng)),
    ("towns", 20, |at, rng| roads(40 + 6 * at, [20, 100, 400, 1000][at as usize % 4], rng)),
    ("large-terrains", 4, |at, rng| terrain(630, 30 * 10usize.pow(at), rng)),
    ("large-roads", 4, |at, rng| roads(860, 30 * 10usize.pow(at), rng)),
];

fn main() -> io::Result<()> {
    let mut words = std::env::args().skip(1).filter(|word| word != "--bench");
    let Some(root) = words.next() else {
        println!("no folder was given: see benches/families.rs");
        return Ok(());
    };
    let seed = words.next().map_or(Ok(0), |word| word.parse()).map_err(io::Error::other)?;
    for (name, count, make) in FAMILIES {
        let (folder, rng) = (Path::new(&root).join(name), &mut Rng::with_seed(seed));
        fs::create_dir_all(&folder)?;
        let mut listing = String::from("file,optimum\n");
        for at in 0..count {
            let file = format!("{name}-{at:02}.stp");
            let mut out = BufWriter::new(File::create(folder.join(&file))?);
            make(at, rng).write(&mut out)?;
            out.flush()?;
            listing += &format!("{file},\n");
        }
        fs::write(folder.join("optima.csv"), listing)?;
    }
    Ok(())
}
