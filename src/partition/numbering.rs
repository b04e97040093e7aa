//! Numbers for the partitions of a few vertices, and a join that gives the number of each result.
//!
//! Put the vertices in order of seniority, and label each by the *place* of the first in its block.
//! The label at place `p` is at most `p`, so the labels are the digits of a number. A table closes the
//! gaps among those of the first seven places.
//!
//! The join works on *columns*: a block holds the labels of 32 rows at one place. A connection then
//! takes a few instructions for each place, whatever the rows are.

use super::sides::FAR;
use super::{Colours, Seniority};
use crate::arch::bits::ones;
use crate::arch::{BYTES, Block, NIBBLES, OWN_LABELS, Vectors, nibble, nibbles_equal};
use bytemuck::cast;

/// The most vertices whose partitions have numbers.
pub const NUMBERED_VERTICES: u32 = 9;

/// The number of the partition with one block.
pub const CONNECTED: usize = 0;

/// The rows in a column.
pub const COLUMN_ROWS: usize = 32;

/// The places that the tables cover, and their partitions.
const TABLED: usize = 7;
const PARTITIONS: usize = 877;

/// A bound on the numbers, for each count of vertices.
const COUNTS: [usize; 10] = [1, 1, 2, 5, 15, 52, 203, PARTITIONS, 8 * PARTITIONS, 72 * PARTITIONS];

/// A bound on the numbers of the partitions of `used`, if they have any.
#[inline(always)]
pub fn count_of(used: Colours) -> Option<usize> {
    COUNTS.get(used.count_ones() as usize).copied()
}

/// The labels make three sums, each of which fits a byte. This is the sum for each place, and what its
/// label counts for there. The first two sums are an index of [`Tables::ranks`].
const DIGITS: [(usize, u8); NUMBERED_VERTICES as usize] =
    [(0, 0), (0, 1), (0, 2), (0, 6), (0, 24), (1, 1), (1, 6), (2, 1), (2, 8)];
const SECOND_SUM: usize = 128;

struct Tables {
    ranks: [u16; 1 << 13],
    /// By rank: the labels, a nibble each, and the cutrow.
    labels: [u32; PARTITIONS],
    cutrows: [u64; PARTITIONS],
}

static TABLES: Tables = {
    let mut tables =
        Tables { ranks: [0; 1 << 13], labels: [0; PARTITIONS], cutrows: [0; PARTITIONS] };
    let (mut rank, mut counter) = (0, 0);
    while rank < PARTITIONS {
        let (mut digits, mut labels, mut index, mut cutrow) = (counter, 0, 0, u64::MAX);
        let (mut place, mut is_partition) = (1, true);
        while place < TABLED {
            let label = digits % (place + 1);
            (digits, labels) = (digits / (place + 1), labels | label << (4 * place));
            is_partition &= labels >> (4 * label) & 15 == label;
            index += label * DIGITS[place].1 as usize * [1, SECOND_SUM][DIGITS[place].0];
            cutrow &= !(FAR[place][0] ^ FAR[label][0]);
            place += 1;
        }
        if is_partition {
            tables.ranks[index] = rank as u16;
            (tables.labels[rank], tables.cutrows[rank]) = (labels as u32, cutrow);
            rank += 1;
        }
        counter += 1;
    }
    tables
};

/// The labels of up to [`COLUMN_ROWS`] rows, place by place.
#[derive(Default)]
#[repr(align(32))]
pub struct Columns {
    partners: [Block; 16],
    /// The same during a join.
    joined: [Block; 16],
}

/// The joins of one row with those of some [`Columns`].
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Results {
    indices: [u16; COLUMN_ROWS],
    offsets: [u16; COLUMN_ROWS],
    /// A bit for each that closes a cycle or strands a block.
    pub failed: u32,
}

impl Results {
    #[inline(always)]
    fn set(&mut self, [first, second, third]: [[u8; COLUMN_ROWS]; 3]) {
        for lane in 0..COLUMN_ROWS {
            self.indices[lane] =
                u16::from(first[lane]) + u16::from(second[lane]) * SECOND_SUM as u16;
            self.offsets[lane] = u16::from(third[lane]).wrapping_mul(PARTITIONS as u16);
        }
    }

    /// The number of the partition in one lane.
    #[inline(always)]
    pub fn number(&self, lane: usize) -> usize {
        let (index, offset) = (self.indices[lane % COLUMN_ROWS], self.offsets[lane % COLUMN_ROWS]);
        usize::from(TABLES.ranks[usize::from(index) % TABLES.ranks.len()]) + usize::from(offset)
    }
}

/// The places of one group's vertices. Those that are forgotten on the way to it come last.
pub struct Numbering {
    colours: [u8; 16],
    places: [u8; 16],
    kept: usize,
    len: usize,
    /// What the label at each place counts for: nothing, if it is not kept.
    factors: [u8; NUMBERED_VERTICES as usize],
    /// The packed labels of the colours that are not kept.
    others: u64,
}

impl Numbering {
    /// For at most [`NUMBERED_VERTICES`] that are `used`. All of `forget` must be junior to those.
    #[inline(always)]
    pub fn new(used: Colours, forget: Colours, seniority: Seniority) -> Self {
        let rank_bit = |colour: usize| 1u32 << seniority.rank(colour);
        let ranks = ones(used | forget).fold(0, |ranks, colour| ranks | rank_bit(colour));
        let (mut colours, mut places, mut others) = ([0; 16], [0; 16], OWN_LABELS);
        for colour in ones(used | forget) {
            let place = (ranks & (rank_bit(colour) - 1)).count_ones() as u8;
            (colours[usize::from(place) % 16], places[colour % 16]) = (colour as u8, place);
            others &= !((u64::from(used >> colour & 1) * 15) << (4 * colour));
        }
        let (kept, len) = (used.count_ones() as usize, ranks.count_ones() as usize);
        let factors = core::array::from_fn(|place| if place < kept { DIGITS[place].1 } else { 0 });
        Self { colours, places, kept, len, factors, others }
    }

    /// A bound on the numbers.
    pub fn count(&self) -> usize {
        COUNTS[self.kept]
    }

    /// Turns up to [`COLUMN_ROWS`] rows of packed labels into columns.
    #[inline(always)]
    pub fn load(&self, vectors: impl Vectors, rows: &[u64], columns: &mut Columns) {
        vectors.columns(rows, &self.colours[..self.len], self.places, &mut columns.partners);
    }

    /// Joins each of `outer` with all `partners`, and forgets.
    #[inline(always)]
    pub fn meet(
        &self,
        vectors: impl Vectors,
        outer: &[u64],
        forget: Colours,
        columns: &mut Columns,
        results: &mut [Results],
    ) {
        // A count that the compiler knows saves a loop in each connection.
        match self.len {
            ..=5 => self.meet_in::<5>(vectors, outer, forget, columns, results),
            6..=8 => self.meet_in::<8>(vectors, outer, forget, columns, results),
            9..=11 => self.meet_in::<11>(vectors, outer, forget, columns, results),
            _ => self.meet_in::<16>(vectors, outer, forget, columns, results),
        }
    }

    #[inline(always)]
    fn meet_in<const N: usize>(
        &self,
        vectors: impl Vectors,
        outer: &[u64],
        forget: Colours,
        Columns { partners, joined }: &mut Columns,
        results: &mut [Results],
    ) {
        let place = |colour: usize| usize::from(self.places[colour % 16]) % 16;
        for (&row, results) in outer.iter().zip(results) {
            let (mut columns, mut failed) = (&*partners, 0);
            let mut links = ones(NIBBLES ^ nibbles_equal(row ^ OWN_LABELS, 0))
                .map(|bit| [place(bit / 4), place((row >> bit & 15) as usize)]);
            // The label at the first place is always 0.
            if let Some([a, b]) = links.next() {
                let pair = [partners[a], partners[b]];
                failed = vectors.equal_bytes(pair[0], pair[1]);
                for at in 1..N {
                    joined[at] = vectors.unite_bytes(partners[at], pair);
                }
                for [a, b] in links {
                    let pair = [joined[a], joined[b]];
                    failed |= vectors.equal_bytes(pair[0], pair[1]);
                    for column in &mut joined[1..N] {
                        *column = vectors.unite_bytes(*column, pair);
                    }
                }
                columns = joined;
            }
            for place in ones(forget).map(place) {
                failed |= vectors.equal_bytes(columns[place], [place as u64 * BYTES; 4]);
            }
            let mut sums = [[0; 4]; 3];
            for place in 1..N.min(DIGITS.len()) {
                let sum = &mut sums[DIGITS[place].0];
                *sum = vectors.add_multiple(*sum, columns[place], self.factors[place]);
            }
            results.failed = failed;
            results.set(cast(sums));
        }
    }

    /// The packed labels of a partition.
    #[inline(always)]
    pub fn row(&self, number: usize) -> u64 {
        let (rank, [eighth, ninth]) = split(number);
        let labels =
            u64::from(TABLES.labels[rank]) | ((eighth | ninth << 4) as u64) << (4 * TABLED);
        self.colours[..self.kept].iter().enumerate().fold(self.others, |row, (place, colour)| {
            row | u64::from(self.colours[nibble(labels, place) as usize]) << (4 * colour)
        })
    }
}

/// The [cutrow](super::sides) of a partition, with the places in the role of the colours.
#[inline(always)]
pub fn cutrow(number: usize) -> Block {
    let (rank, [eighth, ninth]) = split(number);
    core::array::from_fn(|word| {
        let splits = |place: usize, label: usize| FAR[place][word] ^ FAR[label][word];
        TABLES.cutrows[rank] & !(splits(TABLED, eighth) | splits(TABLED + 1, ninth))
    })
}

/// The rank in the tables, and the labels at the places beyond them.
#[inline(always)]
fn split(number: usize) -> (usize, [usize; 2]) {
    let rest = number / PARTITIONS;
    (number % PARTITIONS, [rest % 8, rest / 8])
}
