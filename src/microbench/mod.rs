//! The kernels as workloads to time, for `steinbit cpu --bench` and `cargo bench`.
//!
//! **Unstable**: this is no part of the library's interface, and may change in any release. Unlike
//! the library, it aborts if memory runs out.
//!
//! The inputs are recorded from a real run of the DP. A kernel's cost follows from how many of a
//! bag's vertices are used, not from the bag itself, so that number stands for the bag size.

mod beyond;
mod columns;
mod cutrows;
mod elimination;
mod join;
mod record;
mod tables;

use crate::arch::{CpuPath, Kernels, Platform, Task};
use crate::error::Error;
use crate::support::{Outcome, sort_by_key};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::hint::black_box;

/// The numbers of used vertices: two with cutrows of one word, one with cutrows of one block, and one
/// with transversal rows.
const SIZES: [u32; 4] = [5, 7, 9, 11];

/// The kernels, in the order in which they are listed.
pub const KERNELS: [&str; 13] = [
    "compaction",
    "expansion",
    "join",
    "cycle test",
    "row construction",
    "elimination",
    "deduplication",
    "allocation",
    "sort",
    "circuit",
    "ordering",
    "subsets",
    "routing",
];

/// One kernel on one set of inputs.
pub struct Workload {
    /// One of [`KERNELS`].
    pub kernel: &'static str,
    /// The representation, or the alternative that is compared.
    pub variant: &'static str,
    /// The number of used vertices, or of a net's pins.
    pub vertices: u32,
    /// What one operation is.
    pub unit: &'static str,
    /// The number of operations in one run.
    pub operations: usize,
    pass: Box<dyn FnMut(Platform) -> Outcome<u64>>,
}

impl Workload {
    fn new(
        [kernel, variant, unit]: [&'static str; 3],
        vertices: u32,
        operations: usize,
        mut pass: impl Pass + 'static,
    ) -> Self {
        let pass = Box::new(move |platform: Platform| platform.run(black_box(&mut pass)));
        Self { kernel, variant, vertices, unit, operations, pass }
    }

    /// Goes through the inputs once. The checksum that it returns is the same on every path.
    pub fn run(&mut self, path: Path) -> Result<u64, Error> {
        (self.pass)(path.0).map_err(|_| Error::OutOfMemory)
    }
}

/// A CPU path that this machine supports.
#[derive(Clone, Copy)]
pub struct Path(Platform);

impl Path {
    /// All of them, the portable one first.
    pub fn all() -> Vec<Self> {
        Platform::all().map(Self).collect()
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        CpuPath::name(self.0.path())
    }
}

/// Records the inputs, and returns every workload.
pub fn workloads() -> Result<Vec<Workload>, Error> {
    let mut workloads = beyond::workloads().map_err(|_| Error::OutOfMemory)?;
    for sample in record::samples(&SIZES)? {
        workloads.extend(cutrows::workloads(&sample));
        workloads.extend(columns::workloads(&sample));
        workloads.extend(join::workloads(&sample));
        workloads.extend(elimination::workloads(&sample).map_err(|_| Error::OutOfMemory)?);
        workloads.extend(tables::workloads(&sample));
    }
    sort_by_key(&mut workloads, |workload| {
        let kernel = KERNELS.iter().position(|&kernel| kernel == workload.kernel);
        (kernel, workload.variant, workload.unit, workload.vertices)
    });
    Ok(workloads)
}

/// The timed loop of a workload. It must be `#[inline(always)]`, to be compiled for each path.
trait Pass {
    fn pass(&mut self, kernels: impl Kernels) -> Outcome<u64>;
}

impl<P: Pass> Task for &mut P {
    type Output = Outcome<u64>;

    fn run<K: Kernels>(self, kernels: K) -> Outcome<u64> {
        kernels.enter(
            #[inline(always)]
            || self.pass(kernels),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
    fn every_workload_has_inputs_and_the_same_result_on_every_path() {
        let mut workloads = workloads().unwrap();
        for workload in &mut workloads {
            let name = (workload.kernel, workload.variant, workload.vertices);
            assert!(workload.operations >= 200, "{name:?}: {}", workload.operations);
            let mut sums = Path::all().into_iter().map(|path| workload.run(path).unwrap());
            let portable = sums.next().unwrap();
            assert!(portable != 0 && sums.all(|sum| sum == portable), "{name:?}");
        }
        workloads.dedup_by_key(|workload| workload.kernel);
        assert!(workloads.iter().map(|workload| workload.kernel).eq(KERNELS));
    }
}
