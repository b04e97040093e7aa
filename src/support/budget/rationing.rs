//! Dividing the memory, so that what fits does not depend on the number of threads.
//!
//! The pieces of a pass each get a share that follows from the room alone, on one thread as well. With
//! little room, fewer run at once. A task that cannot be cut that way [tries](Budget::in_half_room)
//! threads while there is plenty of room, and else runs [alone](Budget::alone).

use super::{Budget, Outcome, Stop};
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// Pieces run side by side only if each may hold this much.
const LEAST_SHARE: usize = if cfg!(test) { 1 << 12 } else { 8 << 20 };

/// Under a memory limit, no more pieces than this run at once.
const MOST_AT_ONCE: usize = 64;

/// The memory for the pieces of one pass.
pub(super) struct Ration {
    /// How many may run at once.
    pub at_once: usize,
    /// What each may hold.
    share: usize,
    /// What they still held at their ends, and whether one needed more than its share.
    kept: AtomicUsize,
    is_short: AtomicBool,
}

impl Budget<'_> {
    /// Holds the `bytes` that techniques use without counting, in the place of those held for them so
    /// far. Each further thread may need as many.
    pub fn hold_scratch(&mut self, bytes: usize) -> Outcome {
        self.hold(bytes.saturating_sub(self.scratch))?;
        self.release(self.scratch.saturating_sub(bytes));
        self.scratch = bytes;
        Ok(())
    }

    pub(super) fn ration(&self, pieces: usize) -> Ration {
        let (room, scratch) = (self.room(), self.scratch);
        let most = self.limits.memory.map_or(pieces, |_| {
            (room.saturating_add(scratch) / (scratch + scratch.max(LEAST_SHARE))).min(MOST_AT_ONCE)
        });
        let at_once = most.min(pieces).max(1);
        let share = (room - (at_once - 1) * scratch) / at_once;
        Ration { at_once, share, kept: AtomicUsize::new(0), is_short: AtomicBool::new(false) }
    }

    /// Runs one piece. If its share is too small, the others still run, so the work is always the same.
    pub(super) fn piece(
        &mut self,
        ration: &Ration,
        task: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let (held, cramped) = (self.held, self.cramped);
        let outcome = self.within(ration.share, task);
        if self.held > held {
            ration.kept.fetch_add(self.held - held, Ordering::Relaxed);
        }
        (self.held, self.cramped) = (held, cramped);
        if outcome == Err(Stop::Memory) {
            ration.is_short.store(true, Ordering::Relaxed);
            return Ok(());
        }
        outcome
    }

    /// Holds what the pieces have kept, once all have run.
    pub(super) fn settle(&mut self, ration: Ration) -> Outcome {
        if ration.is_short.into_inner() {
            return Err(Stop::Memory);
        }
        self.hold(ration.kept.into_inner())
    }

    /// Runs `task` with only this much `room`, if there is a limit.
    pub(super) fn within<T>(&mut self, room: usize, task: impl FnOnce(&mut Self) -> T) -> T {
        let whole = self.limits.memory;
        self.limits.memory = whole.map(|_| self.held + room);
        let result = task(self);
        self.limits.memory = whole;
        result
    }

    /// Tries a task whose memory depends on the threads. Its vectors are at least half full, so what
    /// fits here also fits [`Self::alone`]. `None` if it does not, and then its work does not count.
    pub fn in_half_room<T>(
        &mut self,
        task: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let start = self.work();
        match self.within(self.room() / 2, task) {
            Err(Stop::Memory) if self.limits.memory.is_some() => {
                (self.reached.work, self.next_poll) = (start, 0);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Runs `task` on the calling thread only.
    pub fn alone<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let threads = self.threads.take();
        let result = task(self);
        self.threads = threads;
        result
    }
}
