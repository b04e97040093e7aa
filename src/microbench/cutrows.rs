//! The steps of a join on one-word cutrows, each alone: expansion to the joined set, the cycle test,
//! and compaction to the vertices that stay.

use super::record::{Meeting, Sample, convert};
use super::{Pass, Workload};
use crate::arch::{Kernels, Portable};
use crate::partition::cutrow::{Compaction, Expansion};
use crate::partition::sides::WORD_VERTICES;
use crate::partition::{Colours, Cutrows, Shape};
use crate::support::Outcome;
use alloc::vec::Vec;

const CUTROWS: Cutrows<Portable> = Cutrows(Portable);

pub fn workloads(sample: &Sample) -> Vec<Workload> {
    let (vertices, meetings) = (sample.vertices, &sample.meetings);
    if vertices > WORD_VERTICES {
        return Vec::new();
    }
    let rows = |moves: &[Move]| moves.iter().map(|one| one.rows.len()).sum();
    let compactions: Vec<_> = meetings.iter().filter_map(Move::after_join).collect();
    let expansions: Vec<_> = meetings.iter().flat_map(Move::before_join).collect();
    let expanded = |meeting: &Meeting| {
        meeting.rows.each_ref().map(|rows| convert(CUTROWS, meeting.shape.joined(), rows))
    };
    let tests = CycleTests { vertices, groups: meetings.iter().map(expanded).collect() };
    let pairs = meetings.iter().map(Meeting::pairs).sum();
    Vec::from([
        Workload::new(
            ["compaction", "cutrows", "row"],
            vertices,
            rows(&compactions),
            Compact(compactions),
        ),
        Workload::new(
            ["expansion", "cutrows", "row"],
            vertices,
            rows(&expansions),
            Expand(expansions),
        ),
        Workload::new(["cycle test", "cutrows", "pair"], vertices, pairs, tests),
    ])
}

/// Cutrows on their way from one used set to another.
struct Move {
    from: Colours,
    to: Colours,
    rows: Vec<u64>,
}

impl Move {
    fn before_join(meeting: &Meeting) -> [Self; 2] {
        let Shape { outer, inner, .. } = meeting.shape;
        [(outer, &meeting.rows[0]), (inner, &meeting.rows[1])].map(|(from, rows)| Self {
            from,
            to: outer | inner,
            rows: convert(CUTROWS, from, rows),
        })
    }

    fn after_join(meeting: &Meeting) -> Option<Self> {
        let (from, to) = (meeting.shape.joined(), meeting.shape.kept());
        let joined = meeting.results(Shape { forget: 0, ..meeting.shape });
        let rows: Vec<_> = joined.iter().map(|candidate| candidate.row).collect();
        (from != to).then(|| Self { from, to, rows: convert(CUTROWS, from, &rows) })
    }
}

macro_rules! pass_of_moves {
    ($name:ident, $kernel:ident) => {
        struct $name(Vec<Move>);

        impl Pass for $name {
            #[inline(always)]
            fn pass(&mut self, kernels: impl Kernels) -> Outcome<u64> {
                let (bits, mut sum) = (kernels.bits(), 0u64);
                for Move { from, to, rows } in &self.0 {
                    let kernel = $kernel::new(bits, *from, *to);
                    for &row in rows {
                        sum = sum.wrapping_add(kernel.apply(bits, row));
                    }
                }
                Ok(sum)
            }
        }
    };
}

pass_of_moves!(Compact, Compaction);
pass_of_moves!(Expand, Expansion);

/// The AND and the popcounts that [`Cutrows`] has inside its join, on rows that are expanded already.
struct CycleTests {
    vertices: u32,
    groups: Vec<[Vec<u64>; 2]>,
}

impl Pass for CycleTests {
    #[inline(always)]
    fn pass(&mut self, _: impl Kernels) -> Outcome<u64> {
        let mut acyclic = 0;
        for [outers, partners] in &self.groups {
            for outer in outers {
                let connections = self.vertices - 1 - outer.count_ones().ilog2();
                for partner in partners {
                    let cuts = (outer & partner).count_ones();
                    acyclic += u64::from(cuts << connections == partner.count_ones());
                }
            }
        }
        Ok(acyclic)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::microbench::{Path, record};

    #[test]
    #[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
    fn the_cycle_test_passes_the_pairs_that_a_join_keeps() {
        let sample = &record::samples(&[6]).unwrap()[0];
        let kept = |meeting: &Meeting| meeting.results(Shape { forget: 0, ..meeting.shape }).len();
        let expected: usize = sample.meetings.iter().map(kept).sum();
        assert_eq!(workloads(sample)[2].run(Path::all()[0]), Ok(expected as u64));
    }
}
