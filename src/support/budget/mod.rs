//! What a solve may spend: work, time, memory and threads.
//!
//! Every long loop reports its work through [`Budget::spend`], which now and then looks at the
//! clock, the cancel flag and the progress callback. A unit of work is meant to take about a
//! nanosecond. All decisions of the solver rest on work, never on time, so results repeat.

#[cfg(feature = "threads")]
mod crew;
mod errands;
mod long_passes;
mod rationing;
mod sharing;

use super::Threads;
use super::memory::{OutOfMemory, bytes_of};
use crate::arch::pages::advise_huge_pages;
use alloc::vec::Vec;
use core::ops::ControlFlow;
use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;

/// Work between two looks at the outside world.
const POLL_INTERVAL: u64 = 100_000;

/// Why a computation ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The time limit passed.
    Time,
    /// The work limit was reached.
    Work,
    /// The memory limit was reached.
    Memory,
    /// The allocator refused.
    OutOfMemory,
    /// The caller asked to stop.
    Cancelled,
    /// The instance has larger bags, or more terminals, than the method can represent.
    Width,
    /// The bounds are as near as the caller wants.
    Gap,
    /// The caller has as many trees as it wants.
    Solutions,
    /// An [attempt](Budget::attempt) used up its allowance.
    Overrun,
}

impl From<OutOfMemory> for Stop {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

/// The result of a computation that may be stopped.
pub type Outcome<T = ()> = Result<T, Stop>;

/// A monotonic clock: the time since any fixed moment.
pub type Clock<'a> = &'a (dyn Fn() -> Duration + Sync);

/// The limits of a solve, which all its threads share.
#[derive(Clone, Copy, Default)]
pub struct Limits<'a> {
    /// The clock, if there is one.
    pub clock: Option<Clock<'a>>,
    /// The clock's reading at which to stop.
    pub deadline: Option<Duration>,
    /// Stops the solve once it is set.
    pub cancel: Option<&'a AtomicBool>,
    /// The most work.
    pub work: Option<u64>,
    /// The most bytes.
    pub memory: Option<usize>,
}

/// What a solve has reached, for progress reports.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reached {
    /// The best proven lower bound, as a weight.
    pub lower: u64,
    /// The weight of the best tree.
    pub upper: Option<u64>,
    /// Work so far.
    pub work: u64,
}

/// Hears of progress at every poll, and may stop the solve.
pub type Listener<'a> = &'a mut dyn FnMut(Reached) -> ControlFlow<()>;

/// What another thread can be given to do.
pub type Job<'j> = &'j mut (dyn FnMut(&mut Budget) -> Outcome + Send);

/// What to restore when an attempt ends.
#[must_use]
pub struct Attempt {
    outer: u64,
    own: u64,
    held: usize,
}

/// The running account of one solve.
pub struct Budget<'a> {
    limits: Limits<'a>,
    listener: Option<Listener<'a>>,
    /// `None` while they are at work.
    threads: Option<&'a Threads>,
    reached: Reached,
    next_poll: u64,
    /// The work at which the innermost attempt overruns.
    allowance: u64,
    held: usize,
    peak: usize,
    /// The attempts that have ended at the memory limit.
    cramped: u32,
    /// See [`Self::hold_scratch`].
    scratch: usize,
}

impl<'a> Budget<'a> {
    /// An account with nothing spent.
    pub fn new(limits: Limits<'a>, listener: Option<Listener<'a>>) -> Self {
        let reached = Reached::default();
        Self {
            limits,
            listener,
            threads: None,
            reached,
            next_poll: 0,
            allowance: u64::MAX,
            held: 0,
            peak: 0,
            cramped: 0,
            scratch: 0,
        }
    }

    /// An account that never stops anything.
    pub fn unlimited() -> Self {
        Self::new(Limits::default(), None)
    }

    /// Work so far.
    pub fn work(&self) -> u64 {
        self.reached.work
    }

    /// The clock's reading, or zero without a clock.
    pub fn now(&self) -> Duration {
        self.limits.clock.map_or(Duration::ZERO, |clock| clock())
    }

    /// Sets the bounds that progress reports show.
    pub fn publish(&mut self, lower: u64, upper: Option<u64>) {
        (self.reached.lower, self.reached.upper) = (lower, upper);
    }

    /// Counts work that must not be interrupted.
    pub fn count(&mut self, work: usize) {
        self.reached.work += work as u64;
    }

    /// Counts work, and says whether to go on.
    #[inline(always)]
    pub fn spend(&mut self, work: usize) -> Outcome {
        self.reached.work += work as u64;
        if self.reached.work < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// Says whether to go on, where work is counted later, or not at all as it depends on the threads.
    #[cold]
    pub fn poll(&mut self) -> Outcome {
        let work_limit = self.limits.work.unwrap_or(u64::MAX);
        self.check_flag_and_clock()?;
        if self.work() >= self.allowance.min(work_limit) {
            return Err(if self.allowance < work_limit { Stop::Overrun } else { Stop::Work });
        }
        self.ask_listener()?;
        self.next_poll = (self.work() + POLL_INTERVAL).min(self.allowance).min(work_limit);
        Ok(())
    }

    fn check_flag_and_clock(&self) -> Outcome {
        if self.limits.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stop::Cancelled);
        }
        let is_late = self.limits.deadline.is_some_and(|deadline| self.now() >= deadline);
        if is_late { Err(Stop::Time) } else { Ok(()) }
    }

    fn ask_listener(&mut self) -> Outcome {
        let answer = self.listener.as_mut().map(|listener| listener(self.reached));
        if answer.is_some_and(|answer| answer.is_break()) { Err(Stop::Cancelled) } else { Ok(()) }
    }

    /// Runs `task` with at most `allowance` more work. Gives `None` if it overruns that, or if it
    /// fails in a way that another method may avoid: too wide, or over the memory limit.
    pub fn attempt<T>(
        &mut self,
        allowance: u64,
        task: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let attempt = self.open_attempt(allowance);
        let outcome = task(self);
        self.close_attempt(attempt, outcome)
    }

    /// The first half of [`Self::attempt`], for a task that owns the budget.
    pub fn open_attempt(&mut self, allowance: u64) -> Attempt {
        let attempt = Attempt {
            outer: self.allowance,
            own: self.work().saturating_add(allowance),
            held: self.held,
        };
        self.allowance = attempt.own.min(attempt.outer);
        self.next_poll = self.next_poll.min(self.allowance);
        attempt
    }

    /// The second half of [`Self::attempt`].
    pub fn close_attempt<T>(
        &mut self,
        Attempt { outer, own, held }: Attempt,
        outcome: Outcome<T>,
    ) -> Outcome<Option<T>> {
        (self.allowance, self.held) = (outer, held);
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Overrun) if own < outer => {
                // How far past the allowance a task got depends on its threads.
                self.reached.work = own;
                Ok(None)
            }
            Err(stop @ (Stop::Memory | Stop::Width)) => {
                self.cramped = self.cramped.wrapping_add(u32::from(stop == Stop::Memory));
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }

    /// A number that changes whenever an attempt ends at the memory limit.
    pub fn cramped(&self) -> u32 {
        self.cramped
    }

    /// Runs `task`, whose memory counts as released when it ends.
    pub fn scope<T>(&mut self, task: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let held = self.held;
        let outcome = task(self);
        self.held = held;
        outcome
    }

    /// Counts memory against the limit, until the end of the enclosing [scope](Self::scope).
    pub fn hold(&mut self, bytes: usize) -> Outcome {
        if bytes > self.room() {
            return Err(Stop::Memory);
        }
        self.held += bytes;
        self.peak = self.peak.max(self.held);
        Ok(())
    }

    /// Stops counting memory that was held in the current scope.
    pub fn release(&mut self, bytes: usize) {
        self.held = self.held.saturating_sub(bytes);
    }

    /// The bytes that count against the limit.
    pub fn held(&self) -> usize {
        self.held
    }

    /// The bytes left under the memory limit.
    pub fn room(&self) -> usize {
        self.limits.memory.unwrap_or(usize::MAX).saturating_sub(self.held)
    }

    /// The most memory held at one time.
    pub fn peak_bytes(&self) -> usize {
        self.peak
    }

    /// Makes room for `more` items in a vector that may outgrow the input, and holds the memory.
    #[inline(always)]
    pub fn reserve<T>(&mut self, vector: &mut Vec<T>, more: usize) -> Outcome {
        if vector.capacity() - vector.len() >= more { Ok(()) } else { self.grow(vector, more) }
    }

    /// Like [`Self::reserve`], for a vector that seldom grows.
    pub fn reserve_exact<T>(&mut self, vector: &mut Vec<T>, more: usize) -> Outcome {
        self.hold(((vector.len() + more) * size_of::<T>()).saturating_sub(bytes_of(vector)))?;
        vector.try_reserve_exact(more).map_err(|_| Stop::OutOfMemory)
    }

    #[cold]
    fn grow<T>(&mut self, vector: &mut Vec<T>, more: usize) -> Outcome {
        let needed = vector.len().saturating_add(more);
        // Doubling keeps growth cheap, but near the limit one vector must not take all the room.
        let affordable = vector.capacity().saturating_add(self.room() / 4 / size_of::<T>().max(1));
        let capacity = needed.saturating_mul(2).max(64).min(affordable).max(needed);
        self.hold(capacity.saturating_mul(size_of::<T>()) - bytes_of(vector))?;
        vector.try_reserve_exact(capacity - vector.len()).map_err(|_| Stop::OutOfMemory)?;
        advise_huge_pages(vector);
        Ok(())
    }
}
