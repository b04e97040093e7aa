//! Each representation and basis against partitions held as plain lists of blocks.

use super::basis::Basis;
use super::matrix::{MAX_WORDS, Matrix};
use super::numbering::{CONNECTED, Columns, Numbering, Results};
use super::sides::{BLOCK_VERTICES, Sides};
use super::*;
use crate::arch::bits::{lowest, ones};
use crate::arch::{Kernels, Platform, Task};
use crate::support::{Budget, Rng};
use crate::testing::scaled;
use std::{vec, vec::Vec};

fn sorted(blocks: impl Iterator<Item = Colours>) -> Vec<Colours> {
    let mut blocks: Vec<_> = blocks.collect();
    blocks.sort_unstable();
    blocks
}

fn random_set(rng: &mut Rng, colours: usize, size: usize) -> Colours {
    let mut all: Vec<_> = (0..colours).collect();
    rng.shuffle(&mut all);
    all[..size].iter().map(|colour| 1 << colour).sum()
}

fn random_partition(rng: &mut Rng, used: Colours) -> Vec<Colours> {
    let mut blocks = vec![0; 1 + rng.below(24)];
    for colour in ones(used) {
        let block = rng.below(blocks.len());
        blocks[block] |= 1 << colour;
    }
    sorted(blocks.into_iter().filter(|&block| block != 0))
}

fn naive_meet(outer: &[Colours], inner: &[Colours], forget: Colours) -> Option<Vec<Colours>> {
    let mut blocks = outer.to_vec();
    for &new in inner {
        if blocks.iter().any(|block| (block & new).count_ones() > 1) {
            return None;
        }
        let merged = blocks.extract_if(.., |block| *block & new != 0).fold(new, |a, b| a | b);
        blocks.push(merged);
    }
    Some(sorted(blocks.iter().map(|block| block & !forget))).filter(|blocks| !blocks.contains(&0))
}

fn naive_cutrow(blocks: &[Colours], used: Colours) -> Vec<u64> {
    let free: Vec<_> = ones(used ^ lowest(used)).collect();
    let mut words = vec![0; (1usize << free.len()).div_ceil(256) * 4];
    for cut in 0..1u64 << free.len() {
        let side: Colours = ones(cut).map(|bit| 1 << free[bit]).sum();
        let splits_none = blocks.iter().all(|block| block & side == 0 || block & !side == 0);
        words[cut as usize / 64] |= u64::from(splits_none) << (cut % 64);
    }
    words
}

fn check_meet<R: Representation>(rows: R, colours: usize, most_used: usize) {
    let (rng, mut sides, mut survivors) = (&mut Rng::new(2), Sides::default(), 0);
    for _ in 0..scaled(3000) {
        let size = 1 + rng.below(most_used);
        let used = random_set(rng, colours, size);
        let outer = used & (rng.next() | rng.next()) as u32;
        let inner = used & (!outer | rng.next() as u32);
        let forget = used & (rng.next() & rng.next()) as u32;
        let shape = Shape { outer, inner, forget: if forget == used { 0 } else { forget } };
        let any_order: Vec<_> = (0..20).map(|_| rng.below(LABELLED_BAG)).collect();
        let juniors = any_order.into_iter().chain(ones(shape.forget as u16));
        let rows = rows.ranked(juniors.fold(Seniority::default(), Seniority::with_junior));
        let encode = |used, blocks: &[Colours]| rows.encode(used, blocks.iter().copied());
        let left = random_partition(rng, outer);
        let rights: Vec<_> = (0..=rng.below(BATCH)).map(|_| random_partition(rng, inner)).collect();
        let partners: Vec<_> = rights.iter().map(|right| encode(inner, right)).collect();
        let mut joined = [bytemuck::Zeroable::zeroed(); BATCH];
        let alive = rows.meet(encode(outer, &left), &partners, shape, &mut joined);
        assert!(ones(alive).all(|index| index < rights.len()));
        for (index, right) in rights.iter().enumerate() {
            let expected = naive_meet(&left, right, shape.forget);
            assert_eq!(alive >> index & 1 == 1, expected.is_some(), "{left:?} {right:?} {shape:?}");
            let (Some(blocks), kept) = (expected, shape.kept()) else { continue };
            assert!(joined[index] == encode(kept, &blocks));
            assert_eq!(sorted(rows.blocks(joined[index], kept)), blocks);
            assert_eq!(rows.block_count(joined[index], kept) as usize, blocks.len());
            let colour = ones(kept).nth(rng.below(kept.count_ones() as usize)).unwrap();
            let apart = sorted(
                blocks.iter().map(|block| block & !(1 << colour)).filter(|&block| block != 0),
            );
            assert!(rows.isolate(joined[index], kept, colour) == encode(kept, &apart));
            if kept.count_ones() <= BLOCK_VERTICES {
                sides.focus(kept);
                assert_eq!(sides.cutrow::<4, R>(rows, joined[index]), *naive_cutrow(&blocks, kept));
            }
            survivors += 1;
        }
    }
    assert!(survivors > scaled(10_000));
}

/// Textbook elimination: says whether `row` is independent of `basis`, and adds it if so.
fn naive_insert(basis: &mut Vec<(usize, Vec<u64>)>, mut row: Vec<u64>) -> bool {
    let has = |row: &[u64], bit: usize| row[bit / 64] >> (bit % 64) & 1 == 1;
    for (pivot, other) in basis.iter() {
        if has(&row, *pivot) {
            row.iter_mut().zip(other).for_each(|(word, other)| *word ^= other);
        }
    }
    let pivot = (0..64 * row.len()).find(|&bit| has(&row, bit));
    pivot.map(|pivot| basis.push((pivot, row))).is_some()
}

fn check_bases(kernels: impl Kernels) {
    let (rng, mut basis) = (&mut Rng::new(3), Basis::default());
    for size in 1..=13 {
        let (used, mut expected, mut kept) = (random_set(rng, 32, size), Vec::new(), Vec::new());
        basis.reset(1 << (size - 1), 600, &mut Budget::unlimited()).unwrap();
        let pool: Vec<_> = (0..400).map(|_| random_partition(rng, used)).collect();
        let mut rows = Vec::new();
        for at in 0..599 {
            let row = naive_cutrow(&pool[rng.below(pool.len())], used);
            basis.candidate().copy_from_slice(&row);
            rows.push(row.clone());
            let independent = naive_insert(&mut expected, row);
            assert_eq!(basis.insert(kernels), independent);
            kept.extend(independent.then_some(at));
        }
        if 1 << (size - 1) <= 64 * MAX_WORDS {
            let (mut matrix, mut found) = (Matrix::default(), Vec::new());
            matrix.reset(1 << (size - 1), rows.len(), &mut Budget::unlimited()).unwrap();
            rows.iter().enumerate().for_each(|(at, row)| matrix.set(at, row));
            matrix.eliminate(kernels, &mut Budget::unlimited(), |at| found.push(at)).unwrap();
            assert_eq!(found, kept);
        }
    }
}

/// The matrix-tree theorem, on which the reduce by transversal rows rests.
fn check_transversals(kernels: impl Kernels) {
    let (rng, mut trees) = (&mut Rng::new(4), 0);
    for _ in 0..scaled(20_000) {
        let size = 2 + rng.below(15);
        let used = random_set(rng, 32, size);
        let p = random_partition(rng, used);
        // A partition with just enough blocks to complete `p`.
        let (mut q, mut colours): (_, Vec<_>) = (vec![0; size + 1 - p.len()], ones(used).collect());
        rng.shuffle(&mut colours);
        for (at, colour) in colours.into_iter().enumerate() {
            let block = if at < q.len() { at } else { rng.below(q.len()) };
            q[block] |= 1 << colour;
        }
        let columns = transversal::columns(size as u32, p.len() as u32);
        let [p_row, q_row] = [&p, &q].map(|blocks| {
            let mut words = vec![0; columns.div_ceil(64)];
            transversal::write_row(
                kernels,
                &mut words,
                &mut [0; transversal::MAX_PICKS],
                used,
                blocks.iter().copied(),
            );
            words
        });
        let picks =
            (0..).zip(&p_row).flat_map(|(word, &bits)| ones(bits).map(move |bit| 64 * word + bit));
        let common = picks
            .map(|column| columns - 1 - column)
            .filter(|column| q_row[column / 64] >> (column % 64) & 1 == 1);
        let is_tree = naive_meet(&p, &q, 0).is_some();
        assert_eq!(common.count() % 2 == 1, is_tree, "{p:?} {q:?}");
        trees += usize::from(is_tree);
    }
    assert!((scaled(2000)..scaled(18_000)).contains(&trees));
}

#[test]
fn representations_and_bases_match_lists_of_blocks_on_every_path() {
    struct Check;
    impl Task for Check {
        type Output = ();
        fn run<K: Kernels>(self, kernels: K) {
            check_meet(Cutrows(kernels), 32, 7);
            check_meet(Labels::new(kernels), 16, 16);
            #[cfg(feature = "thesis")]
            check_meet(Hybrid(Labels::new(kernels)), 16, 12);
            check_meet(WideLabels(kernels), 32, 32);
            check_bases(kernels);
            check_transversals(kernels);
        }
    }
    Platform::all().for_each(|platform| platform.run(Check));
}

/// The join in columns, the numbers that it gives, and their rows and cutrows.
fn check_numbering(kernels: impl Kernels, rng: &mut Rng) {
    let mut order: Vec<usize> = (0..16).collect();
    rng.shuffle(&mut order);
    let seniority =
        order.iter().fold(Seniority::default(), |ranks, &colour| ranks.with_junior(colour));
    let (labels, kept) = (Labels::new(kernels).ranked(seniority), 1 + rng.below(9));
    let set = |colours: &[usize]| colours.iter().map(|colour| 1 << colour).sum::<Colours>();
    let (used, forget) =
        (set(&order[..kept]), set(&order[kept..][..rng.below(17 - kept).min(rng.below(9))]));
    let outer_used = (used | forget) & rng.next() as Colours;
    let inner_used = (used | forget) & (rng.next() as Colours | !outer_used);
    let outer = random_partition(rng, outer_used);
    let inners = Vec::from_iter((0..1 + rng.below(32)).map(|_| random_partition(rng, inner_used)));
    let encode = |blocks: &Vec<Colours>| labels.encode(0, blocks.iter().copied());

    let (places, mut columns, mut results) =
        (Numbering::new(used, forget, seniority), Columns::default(), [Results::default()]);
    places.load(kernels.vectors(), &Vec::from_iter(inners.iter().map(encode)), &mut columns);
    places.meet(kernels.vectors(), &[encode(&outer)], forget, &mut columns, &mut results);
    for (lane, inner) in inners.iter().enumerate() {
        let expected = naive_meet(&outer, inner, forget);
        assert_eq!(results[0].failed >> lane & 1 == 1, expected.is_none());
        let Some(blocks) = expected else { continue };
        let number = results[0].number(lane);
        assert!(number < places.count() && (number == CONNECTED) == (blocks.len() == 1));
        assert_eq!(places.row(number), encode(&blocks));
        for cut in 0..256usize {
            let far: Colours = ones(cut as u64).map(|bit| 1 << order[1 + bit]).sum();
            let is_whole =
                far & !used == 0 && blocks.iter().all(|&block| [0, block].contains(&(block & far)));
            assert_eq!(numbering::cutrow(number)[cut / 64] >> (cut % 64) & 1 == 1, is_whole);
        }
    }
}

#[test]
fn the_join_in_columns_numbers_each_result() {
    struct Check;
    impl Task for Check {
        type Output = ();
        fn run<K: Kernels>(self, kernels: K) {
            let rng = &mut Rng::new(5);
            (0..scaled(2000)).for_each(|_| check_numbering(kernels, rng));
        }
    }
    Platform::all().for_each(|platform| platform.run(Check));
}
