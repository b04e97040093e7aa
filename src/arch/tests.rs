//! Every primitive of every supported path, against its definition.

use super::bits::ones;
use super::*;
use crate::support::Rng;
use crate::testing::scaled;
use bytemuck::cast;
use core::array::from_fn;

fn naive_extract(word: u64, mask: u64) -> u64 {
    ones(mask).enumerate().map(|(rank, at)| (word >> at & 1) << rank).sum()
}

fn unpack(word: u64) -> [usize; 16] {
    from_fn(|position| (word >> (4 * position) & 15) as usize)
}

fn check_bits(bits: impl Bits, rng: &mut Rng) {
    let (word, mask, kept) = (rng.next(), rng.next() & rng.next(), rng.below(64));
    assert_eq!(bits.extract(word, mask), naive_extract(word, mask));
    assert_eq!(bits.deposit(naive_extract(word, mask), mask), word & mask);
    assert_eq!(u64::from(bits.of_nibbles(word & NIBBLES)), naive_extract(word, NIBBLES));
    assert_eq!(bits.to_nibbles(naive_extract(word, NIBBLES) as u32), word & NIBBLES);
    let subsets = (0..64).filter(|cut| cut & !kept == 0).map(|cut| 1 << cut).sum();
    assert_eq!(bits.compact(word, kept as u32), naive_extract(word, subsets));
    assert_eq!(bits.expand(naive_extract(word, subsets), kept as u32), word & subsets);
}

fn check_lanes<V: Vectors>(vectors: V, rng: &mut Rng) {
    let rows: Block = from_fn(|_| rng.next());
    let (count, a, b) = (1 + rng.below(V::Lanes::COUNT), rng.below(16), rng.below(16));
    let (mut ranks, gone) = (unpack(OWN_LABELS), (rng.next() & rng.next() & NIBBLES) * 15);
    rng.shuffle(&mut ranks);
    let (packed, mut stored) =
        (ranks.iter().rfold(0, |word, &rank| word << 4 | rank as u64), [0; 4]);
    let failed = vectors.lanes(&rows[..count]).connect(a, b, packed).finish(gone, &mut stored);
    for (lane, labels) in rows[..count].iter().copied().map(unpack).enumerate() {
        let mut pair = [labels[a], labels[b]];
        pair.sort_by_key(|&label| ranks[label]);
        let mut labels = labels.map(|label| if label == pair[1] { pair[0] } else { label });
        let mut fails = pair[0] == pair[1];
        for position in ones(gone & NIBBLES).map(|bit| bit / 4) {
            fails |= core::mem::replace(&mut labels[position], position) == position;
        }
        assert_eq!(failed >> lane & 1 == 1, fails);
        assert!(fails || unpack(stored[lane]) == labels);
    }
}

fn check_blocks(vectors: impl Vectors, rng: &mut Rng) {
    let mut packs = [[0; 2]; 3].map(|pack| pack.map(|_| [0; 4].map(|_| rng.next())));
    let ([a, b], row) = (packs[0], [rng.next(), rng.next()]);
    assert_eq!(vectors.xor(a, b), [0, 1, 2, 3].map(|word| a[word] ^ b[word]));
    let (word, bit, mut cleared) = (rng.below(2), rng.below(64) as u32, packs);
    for (pack, lane) in (0..12).map(|at| (at / 4, at % 4)) {
        if packs[pack][word][lane] >> bit & 1 == 1 {
            (0..2).for_each(|word| cleared[pack][word][lane] ^= row[word]);
        }
    }
    vectors.clear_pivot(&mut packs, row, word, bit);
    assert_eq!(packs, cleared);
}

fn check_bytes(vectors: impl Vectors, rng: &mut Rng) {
    let pack = |bytes: [u8; 32]| -> Block {
        from_fn(|word| u64::from_le_bytes(bytes.as_chunks().0[word]))
    };
    let [a, b] = [0; 2].map(|_| [0; 32].map(|_| 7 * rng.below(5) as u8));
    assert_eq!(
        vectors.equal_bytes(pack(a), pack(b)),
        (0..32).map(|at| u32::from(a[at] == b[at]) << at).sum()
    );
    let (first, second, set) = (rng.below(32), rng.below(32), rng.next() as u32);
    let (low, high) = (a[first].min(a[second]), a[first].max(a[second]));
    let merged = (pack(a.map(|byte| if byte == high { low } else { byte })), low == high);
    assert_eq!(vectors.merge_bytes(pack(a), first, second), merged);
    let changed = from_fn(|at| if set >> at & 1 == 1 { 31 } else { a[at] });
    assert_eq!(vectors.set_bytes(pack(a), set, 31), pack(changed));
}

fn check_columns(vectors: impl Vectors, rng: &mut Rng) {
    let (rows, len) = ([0; 32].map(|_| rng.next()), 1 + rng.below(32));
    let [positions, names] = [0; 2].map(|_| [0; 16].map(|_| rng.below(16) as u8));
    let (mut columns, count) = ([[0; 4]; 16], rng.below(17));
    vectors.columns(&rows[..len], &positions[..count], names, &mut columns);
    for (column, &position) in columns.map(cast::<_, [u8; 32]>).iter().zip(&positions[..count]) {
        let expected = rows.map(|row| names[unpack(row)[usize::from(position)]]);
        assert!(column[..len] == expected[..len] && column.iter().all(|&byte| byte < 16));
    }
    let [own, a, b] = [0; 3].map(|_| [0; 32].map(|_| 5 * rng.below(4) as u8));
    let united: [u8; 32] =
        from_fn(|at| if own[at] == a[at].max(b[at]) { a[at].min(b[at]) } else { own[at] });
    assert_eq!(vectors.unite_bytes(cast(own), cast([a, b])), cast::<_, Block>(united));
    let sums: [u8; 32] = from_fn(|at| own[at] + 16 * a[at]);
    assert_eq!(vectors.add_multiple(cast(own), cast(a), 16), cast::<_, Block>(sums));
}

/// A number of at most `bits`, which is often at either end of that range.
fn extreme(rng: &mut Rng, bits: u32) -> u64 {
    let (most, any) = ((1 << bits) - 1, rng.next() >> (64 - bits));
    rng.pick(&[0, 1, most, most - 1, most / 2, most / 2 + 1, any, any])
}

fn check_numbers(vectors: impl Vectors, rng: &mut Rng) {
    let [least, a, b] = [31, 30, 30].map(|bits| [0; 8].map(|_| extreme(rng, bits) as u32));
    assert_eq!(vectors.least_short_sum(least, [a, b]), from_fn(|at| least[at].min(a[at] + b[at])));
    assert_eq!(vectors.equal_words(a, b), (0..8).map(|at| u32::from(a[at] == b[at]) << at).sum());
    let others = &[0; 11].map(|_| extreme(rng, 31) as u32)[..rng.below(12)];
    let below = least.map(|own| others.iter().filter(|&&other| other < own).count() as u32);
    assert_eq!(vectors.count_below(least, others), below);

    let [least, a, b] = [63, 62, 62].map(|bits| [0; 4].map(|_| extreme(rng, bits)));
    assert_eq!(vectors.least_long_sum(least, [a, b]), from_fn(|at| least[at].min(a[at] + b[at])));
    assert_eq!(vectors.equal_longs(a, b), (0..4).map(|at| u32::from(a[at] == b[at]) << at).sum());

    let [mut a, b] = [16, 10].map(|bits| [0; 64].map(|_| extreme(rng, bits) as u16));
    let set = rng.next() & rng.next() & rng.next() | 1 << rng.below(64);
    let first = ones(set).min_by_key(|&at| u32::from(a[at]) * u32::from(b[at]));
    assert_eq!(Some(vectors.least_product([&a, &b], set)), first);
    let lowered: [u16; 64] = from_fn(|at| a[at].wrapping_sub((set >> at & 1) as u16));
    vectors.decrement(&mut a, set);
    assert_eq!(a, lowered);
}

fn check_costs(costs: impl Costs, rng: &mut Rng) {
    let rows = [0; 16].map(|_| Shorts([0; 16].map(|_| extreme(rng, 16) as u16)));
    let (mut swapped, [a, b, ..]) = (rows, rows);
    let each = |operation: fn(u16, u16) -> u16| Shorts(from_fn(|at| operation(a.0[at], b.0[at])));
    assert_eq!(costs.sum(a, b), each(|a, b| (u32::from(a) + u32::from(b)).min(0xffff) as u16));
    assert_eq!(costs.difference(a, b), each(|a, b| a.max(b) - b));
    assert_eq!(costs.lesser(a, b), each(u16::min));
    assert_eq!(costs.up_to(a, b), each(|a, b| if a <= b { a } else { 0xffff }));
    costs.transpose(&mut swapped);
    assert_eq!(swapped, from_fn(|row| Shorts(rows.map(|other| other.0[row]))));
    let mut nearly = a;
    nearly.0[rng.below(16)] ^= 1 << rng.below(16);
    assert!(costs.differ(a, nearly) && !costs.differ(a, a));

    let [values, low, high] = [0; 3].map(|_| [0; 8].map(|_| extreme(rng, 31) as u32));
    let beyond =
        |at: usize| low[at].saturating_sub(values[at]).max(values[at].saturating_sub(high[at]));
    assert_eq!(Some(costs.outside(values, [low, high])), (0..8).map(beyond).max());
}

#[test]
fn primitives_match_their_definitions() {
    struct Check;
    impl Task for Check {
        type Output = ();
        fn run<K: Kernels>(self, kernels: K) {
            let rng = &mut Rng::new(1);
            for _ in 0..scaled(20_000) {
                check_bits(kernels.bits(), rng);
                check_lanes(kernels.vectors(), rng);
                check_blocks(kernels.vectors(), rng);
                check_bytes(kernels.vectors(), rng);
                check_columns(kernels.vectors(), rng);
                check_numbers(kernels.vectors(), rng);
                check_costs(kernels.costs(), rng);
                check_floats(kernels.floats(), rng);
            }
        }
    }
    Platform::all().for_each(|platform| platform.run(Check));
}

fn check_floats(with: impl Floats, rng: &mut Rng) {
    let [a, b] =
        [(); 2].map(|()| Reals(core::array::from_fn(|_| (rng.below(41) as f32 - 20.0) / 7.0)));
    let by_lanes = |operation: fn(f32, f32) -> f32| {
        Reals(core::array::from_fn(|at| operation(a.0[at], b.0[at])))
    };
    assert_eq!(with.all(a.0[0]), Reals([a.0[0]; 16]));
    assert_eq!([with.add(a, b), with.sub(a, b)], [by_lanes(|a, b| a + b), by_lanes(|a, b| a - b)]);
    assert_eq!(with.mul(a, b), by_lanes(|a, b| a * b));
    assert_eq!([with.min(a, b), with.max(a, b)], [by_lanes(f32::min), by_lanes(f32::max)]);

    let total = |Reals(lanes): Reals| {
        let eighth = |at: usize| 0.1 + (lanes[at] + lanes[at + 8]);
        let quarter = |at: usize| eighth(at) + eighth(at + 4);
        (quarter(0) + quarter(1)) + (quarter(2) + quarter(3))
    };
    let count = |a: Reals, b: Reals| (8 + (0..16).filter(|&at| a.0[at] > b.0[at]).count()) as f32;
    let sums = [with.fold([0.1; 8], a), with.fold([0.1; 8], b)];
    let counts = [with.count_above([1; 8], a, b), with.count_above([1; 8], b, a)];
    assert_eq!(with.totals(sums, counts), [[total(a), total(b)], [count(a, b), count(b, a)]]);
}

#[test]
fn a_missing_feature_is_refused_and_a_slow_one_avoided() {
    let bare = CpuFeatures::default();
    assert_eq!(bare.resolve(CpuPath::Auto), Ok(CpuPath::Portable));
    assert!(bare.resolve(CpuPath::Avx2).unwrap_err().contains("AVX2"));
    let zen2 = CpuFeatures { avx2: true, bmi2: true, slow_bmi2: true, neon: false };
    assert!(zen2.resolve(CpuPath::Neon).unwrap_err().contains("NEON"));
    assert_eq!(zen2.resolve(CpuPath::Auto), Ok(CpuPath::Avx2Only));
    assert_eq!(zen2.resolve(CpuPath::Avx2), Ok(CpuPath::Avx2));
}

#[cfg(target_arch = "x86_64")]
#[test]
fn detection_agrees_with_the_standard_library_and_knows_zen() {
    let features = CpuFeatures::detect();
    assert_eq!(features.avx2, std::is_x86_feature_detected!("avx2"));
    assert_eq!(features.bmi2, std::is_x86_feature_detected!("bmi2"));
    let (zen2, zen3, skylake) = (0x0083_0f10, 0x00a0_0f11, 0x0005_06e3);
    assert!(x86::microcodes_bmi2(*b"Auth", zen2));
    assert!(!x86::microcodes_bmi2(*b"Auth", zen3));
    assert!(!x86::microcodes_bmi2(*b"Genu", skylake));
}

#[cfg(target_arch = "aarch64")]
#[test]
fn neon_is_chosen_on_arm() {
    assert_eq!(Platform::new(CpuPath::Auto).map(Platform::path), Ok(CpuPath::Neon));
    assert!(Platform::all().map(Platform::path).eq([CpuPath::Portable, CpuPath::Neon]));
}
