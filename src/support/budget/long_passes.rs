//! Passes over so many items that a stop cannot wait for their end. They count no work of their own.

use super::{Budget, Outcome};
use crate::support::index::{Id, Map};
use crate::support::memory::{TryVec, reserve};
use alloc::vec::Vec;

/// A pass over this many items takes milliseconds.
const LONG_PASS: usize = 1 << 17;

/// A long list is sorted in about this many parts.
const SORTED_PARTS: usize = 16;

impl Budget<'_> {
    /// Says whether to go on after a pass over so many `items`, if that was long. The limits on work
    /// have no say.
    #[inline]
    pub fn after_pass(&mut self, items: usize) -> Outcome {
        if items < LONG_PASS { Ok(()) } else { self.look() }
    }

    /// Like [`Self::after_pass`], for a pass that has come to the item at this place.
    #[inline(always)]
    pub fn during_pass(&mut self, at: usize) -> Outcome {
        if (at + 1).is_multiple_of(LONG_PASS) { self.look() } else { Ok(()) }
    }

    #[cold]
    fn look(&mut self) -> Outcome {
        self.check_flag_and_clock()?;
        self.ask_listener()
    }

    /// A vector of `items` whose number is known. Fresh memory is slow, so a copy can take seconds.
    #[inline]
    pub fn collect<T>(&mut self, items: impl Iterator<Item = T>) -> Outcome<Vec<T>> {
        let mut vector = Vec::new();
        self.assign(&mut vector, items).map(|()| vector)
    }

    /// The same in a vector that is there.
    #[inline]
    pub fn assign<T>(
        &mut self,
        vector: &mut Vec<T>,
        mut items: impl Iterator<Item = T>,
    ) -> Outcome {
        vector.clear();
        reserve(vector, items.size_hint().0)?;
        while items.size_hint().0 > LONG_PASS {
            vector.extend(items.by_ref().take(LONG_PASS));
            self.look()?;
        }
        Ok(vector.try_extend(items)?)
    }

    /// Like [`Self::collect`], for values in order of id.
    #[inline]
    pub fn map<I: Id, T>(&mut self, values: impl Iterator<Item = T>) -> Outcome<Map<I, T>> {
        self.collect(values).map(Map::from)
    }

    /// Moves a long vector to where it has room for `more` items. A push would do that without a look at the clock.
    pub fn make_room<T: Copy>(&mut self, vector: &mut Vec<T>, more: usize) -> Outcome {
        if vector.len() < LONG_PASS || vector.capacity() - vector.len() >= more {
            return Ok(());
        }
        let mut larger = Vec::new();
        reserve(&mut larger, vector.len() + more)?;
        self.assign(&mut larger, vector.iter().copied()).map(|()| *vector = larger)
    }

    /// Sorts in place. Equal items may change their order.
    pub fn sort_by_key<T, K: Ord>(&mut self, items: &mut [T], key: impl Fn(&T) -> K) -> Outcome {
        let longest = (items.len() / SORTED_PARTS).max(LONG_PASS / 2);
        self.sort_in_parts(items, &key, longest, SORTED_PARTS)
    }

    /// Splits the items as quicksort does, at most `depth` times, until no part is over the `longest`.
    fn sort_in_parts<T, K: Ord>(
        &mut self,
        items: &mut [T],
        key: &impl Fn(&T) -> K,
        longest: usize,
        depth: usize,
    ) -> Outcome {
        if items.len() <= longest || depth == 0 {
            items.sort_unstable_by_key(key);
            return Ok(());
        }
        let mut sample: [K; 9] = core::array::from_fn(|at| key(&items[items.len() / 9 * at]));
        crate::support::sort_by(&mut sample, Ord::cmp);
        let (pivot, mut middle) = (&sample[4], 0);
        for at in 0..items.len() {
            self.during_pass(at)?;
            // Those that equal the pivot go to each side in turn.
            let goes_left = (key(&items[at]).cmp(pivot) as isize) < (at % 2) as isize;
            items.swap(at, middle);
            middle += usize::from(goes_left);
        }
        for part in <[_; 2]>::from(items.split_at_mut(middle)) {
            self.look()?;
            self.sort_in_parts(part, key, longest, depth - 1)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::budget::Limits;
    use crate::support::{Rng, Stop};
    use core::cell::Cell;
    use core::ops::ControlFlow;
    use core::sync::atomic::{AtomicBool, Ordering};

    #[test]
    fn a_long_copy_is_whole_unless_it_is_cancelled_on_the_way() {
        let (cancel, len) = (AtomicBool::new(false), 3 * LONG_PASS + 5);
        let mut budget = Budget::new(Limits { cancel: Some(&cancel), ..Limits::default() }, None);
        assert!(budget.collect(0..len).unwrap().into_iter().eq(0..len));
        let mut copied = 0;
        let items = (0..len).inspect(|_| {
            copied += 1;
            cancel.store(true, Ordering::Relaxed);
        });
        assert_eq!(budget.collect(items), Err(Stop::Cancelled));
        assert_eq!(copied, LONG_PASS);
    }

    #[test]
    fn making_room_loses_nothing_even_if_it_is_cancelled() {
        for is_cancelled in [false, true] {
            let (cancel, len) = (AtomicBool::new(is_cancelled), 2 * LONG_PASS);
            let limits = Limits { cancel: Some(&cancel), ..Limits::default() };
            let mut items = Vec::from_iter(0..len);
            let outcome = Budget::new(limits, None).make_room(&mut items, 9);
            assert_eq!(outcome.is_err(), is_cancelled);
            assert_eq!(items.capacity() < len + 9, is_cancelled);
            assert!(items.into_iter().eq(0..len));
        }
    }

    #[test]
    fn a_long_sort_reads_each_key_only_a_few_times_between_two_looks() {
        for distinct in [1, 3, u64::MAX] {
            let mut rng = Rng::new(distinct);
            let mut items = Vec::from_iter((0..8 * LONG_PASS).map(|_| rng.next() % distinct));
            let (reads, mut most, mut expected) = (Cell::new(0), 0, items.clone());
            let mut listener = |_| {
                most = most.max(reads.take());
                ControlFlow::Continue(())
            };
            let key = |&item: &u64| {
                reads.set(reads.get() + 1);
                item
            };
            let mut budget = Budget::new(Limits::default(), Some(&mut listener));
            budget.sort_by_key(&mut items, key).unwrap();
            expected.sort_unstable();
            assert!(items == expected && most.max(reads.get()) < 3 * items.len());
        }
    }
}
