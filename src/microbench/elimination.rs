//! The two halves of the reduce: building rows of bits from packed labels, and Gaussian elimination.

use super::record::Sample;
use super::{Pass, Workload};
use crate::arch::{Block, Kernels, Portable, Vectors, Words};
use crate::partition::basis::Basis;
use crate::partition::matrix::Matrix;
use crate::partition::sides::{BLOCK_VERTICES, Sides};
use crate::partition::{Colours, Labels, Representation, transversal};
use crate::support::{Budget, Outcome};
use alloc::vec;
use alloc::vec::Vec;
use core::hint::black_box;
use core::sync::atomic::{AtomicUsize, Ordering};

/// The DP does not reduce smaller groups.
const LEAST_ROWS: usize = 6;

pub fn workloads(sample: &Sample) -> Outcome<Vec<Workload>> {
    let (vertices, groups) = (sample.vertices, groups(sample));
    let rows = groups.iter().map(|group| group.rows.len()).sum();
    let tables: Vec<_> = groups.iter().map(Table::of).collect();
    let variant = if vertices <= BLOCK_VERTICES { "cutrows" } else { "transversals" };
    let construction = Construction { groups, words: Vec::new() };
    let mut workloads =
        vec![Workload::new(["row construction", variant, "row"], vertices, rows, construction)];
    let at_once = || AtOnce { tables: tables.clone(), matrix: Matrix::default() };
    workloads.extend(timed("matrix", vertices, rows, at_once)?);
    if vertices >= BLOCK_VERTICES {
        let by_row = || ByRow { tables: tables.clone(), basis: Basis::default() };
        workloads.extend(timed("basis", vertices, rows, by_row)?);
    }
    Ok(workloads)
}

/// An elimination per row, and per block that it XORs.
fn timed<P: Pass + 'static>(
    variant: &'static str,
    vertices: u32,
    rows: usize,
    pass: impl Fn() -> P,
) -> Outcome<[Workload; 2]> {
    let xors = AtomicUsize::new(0);
    pass().pass(CountingXors(&xors))?;
    let units = [("row", rows), ("XORed block", xors.into_inner())];
    Ok(units.map(|(unit, count)| {
        Workload::new(["elimination", variant, unit], vertices, count, pass())
    }))
}

/// Rows that are eliminated together.
struct Group {
    used: Colours,
    columns: usize,
    rows: Vec<u64>,
}

/// The groups as the reduce takes them. Those with transversal rows are split by number of blocks.
fn groups(sample: &Sample) -> Vec<Group> {
    let (vertices, mut groups) = (sample.vertices, Vec::new());
    for stream in &sample.streams {
        let (used, rows) = (stream.used, stream.distinct().into_iter().map(|one| one.row));
        if vertices <= BLOCK_VERTICES {
            groups.push(Group { used, columns: 1 << (vertices - 1), rows: rows.collect() });
            continue;
        }
        for blocks in 1..=vertices {
            let has_blocks = |&row: &u64| Labels::new(Portable).block_count(row, used) == blocks;
            let rows = rows.clone().filter(has_blocks).collect();
            groups.push(Group { used, columns: transversal::columns(vertices, blocks), rows });
        }
    }
    groups.retain(|group| group.rows.len() >= LEAST_ROWS);
    groups
}

impl Group {
    /// Replaces `words` with the rows of bits, one after the other.
    #[inline(always)]
    fn write(&self, kernels: impl Kernels, words: &mut Vec<u64>) {
        let (labels, vertices) = (Labels::new(kernels), self.used.count_ones());
        let width = self.columns.div_ceil(64);
        words.clear();
        words.resize(width * self.rows.len(), 0);
        if vertices > BLOCK_VERTICES {
            let mut picks = [0; transversal::MAX_PICKS];
            for (words, &row) in words.chunks_exact_mut(width).zip(&self.rows) {
                let blocks = labels.blocks(row, self.used);
                transversal::write_row(kernels, words, &mut picks, self.used, blocks);
            }
            return;
        }
        let mut sides = Sides::default();
        sides.focus(self.used);
        for (at, &row) in self.rows.iter().enumerate() {
            if width == 1 {
                [words[at]] = sides.cutrow(labels, row);
            } else {
                let cutrow: Block = sides.cutrow(labels, row);
                words[at * width..][..width].copy_from_slice(&cutrow[..width]);
            }
        }
    }
}

/// A group as rows of bits.
#[derive(Clone)]
struct Table {
    columns: usize,
    words: Vec<u64>,
}

impl Table {
    fn of(group: &Group) -> Self {
        let mut words = Vec::new();
        group.write(Portable, &mut words);
        Self { columns: group.columns, words }
    }
}

struct Construction {
    groups: Vec<Group>,
    words: Vec<u64>,
}

impl Pass for Construction {
    #[inline(always)]
    fn pass(&mut self, kernels: impl Kernels) -> Outcome<u64> {
        let mut sum = 0u64;
        for group in &self.groups {
            group.write(kernels, &mut self.words);
            sum = sum.wrapping_add(black_box(&self.words)[0]);
        }
        Ok(sum)
    }
}

struct AtOnce {
    tables: Vec<Table>,
    matrix: Matrix,
}

impl Pass for AtOnce {
    #[inline(always)]
    fn pass(&mut self, kernels: impl Kernels) -> Outcome<u64> {
        let (mut rank, budget) = (0, &mut Budget::unlimited());
        for &Table { columns, ref words } in &self.tables {
            let rows = words.chunks_exact(columns.div_ceil(64));
            self.matrix.reset(columns, rows.len(), budget)?;
            for (at, row) in rows.enumerate() {
                self.matrix.set(at, row);
            }
            self.matrix.eliminate(kernels, budget, |_| rank += 1)?;
        }
        Ok(rank)
    }
}

struct ByRow {
    tables: Vec<Table>,
    basis: Basis,
}

impl Pass for ByRow {
    #[inline(always)]
    fn pass(&mut self, kernels: impl Kernels) -> Outcome<u64> {
        let (mut rank, budget) = (0, &mut Budget::unlimited());
        for &Table { columns, ref words } in &self.tables {
            let width = columns.div_ceil(64);
            self.basis.reset(columns, words.len() / width, budget)?;
            for row in words.chunks_exact(width) {
                self.basis.candidate()[..width].copy_from_slice(row);
                rank += u64::from(self.basis.insert(kernels));
            }
        }
        Ok(rank)
    }
}

/// The portable primitives, with a count of the 256-bit blocks that the AVX2 path would XOR.
#[derive(Clone, Copy)]
struct CountingXors<'a>(&'a AtomicUsize);

impl Kernels for CountingXors<'_> {
    type Bits = Portable;
    type Vectors = Self;

    fn bits(self) -> Portable {
        Portable
    }

    fn vectors(self) -> Self {
        self
    }

    fn costs(self) -> impl crate::arch::Costs {
        Portable
    }

    fn floats(self) -> impl crate::arch::Floats {
        Portable
    }

    fn enter<T>(self, body: impl FnOnce() -> T) -> T {
        body()
    }
}

/// Hands these primitives on to the portable path.
macro_rules! uncounted {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        fn $name(self, $($argument: $type),*) $(-> $result)? {
            Portable.$name($($argument),*)
        }
    )*};
}

impl Vectors for CountingXors<'_> {
    type Lanes = <Portable as Vectors>::Lanes;
    const HOLDS_BLOCK: bool = true;
    const COUNTED_KEYS: usize = 0;

    uncounted! {
        lanes(rows: &[u64]) -> Self::Lanes;
        equal_bytes(a: Block, b: Block) -> u32;
        merge_bytes(bytes: Block, a: usize, b: usize) -> (Block, bool);
        set_bytes(bytes: Block, set: u32, value: u8) -> Block;
        columns(rows: &[u64], positions: &[u8], names: [u8; 16], columns: &mut [Block; 16]);
        unite_bytes(bytes: Block, pair: [Block; 2]) -> Block;
        add_multiple(sum: Block, bytes: Block, factor: u8) -> Block;
        count_below(own: Words, others: &[u32]) -> Words;
        least_short_sum(least: Words, terms: [Words; 2]) -> Words;
        least_long_sum(least: Block, terms: [Block; 2]) -> Block;
        equal_words(a: Words, b: Words) -> u32;
        equal_longs(a: Block, b: Block) -> u32;
        decrement(counts: &mut [u16; 64], set: u64);
        least_product(factors: [&[u16; 64]; 2], set: u64) -> usize;
    }

    fn xor(self, a: Block, b: Block) -> Block {
        self.0.fetch_add(1, Ordering::Relaxed);
        Portable.xor(a, b)
    }

    fn clear_pivot<const N: usize>(
        self,
        packs: &mut [[Block; N]],
        row: [u64; N],
        word: usize,
        bit: u32,
    ) {
        self.0.fetch_add(N * packs.len(), Ordering::Relaxed);
        Portable.clear_pivot(packs, row, word, bit);
    }
}
