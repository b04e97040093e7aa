//! The accounts of jobs that run on other threads.

use super::{Budget, Job, Limits, Outcome, Reached};
use crate::support::Threads;
use core::ops::ControlFlow;
use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError};

/// While it waits for the others, the calling thread looks at the outside world this often.
const WAIT: Duration = Duration::from_millis(2);

/// Before it sleeps, it yields this often. The pieces of a pass end close together, and waking takes longer than that.
const SPINS: u32 = 500;

/// What a job has come to.
#[derive(Clone, Copy)]
pub struct Bill {
    pub outcome: Outcome,
    pub work: u64,
    /// The memory at its end, and the most at one time.
    pub held: usize,
    pub peak: usize,
}

impl Bill {
    pub const NONE: Self = Self { outcome: Ok(()), work: 0, held: 0, peak: 0 };
}

/// The terms for the jobs that one thread hands out. Each may do all the work that is left.
pub struct Crew<'a> {
    limits: Limits<'a>,
    start: u64,
    allowance: u64,
    scratch: usize,
    /// Only the calling thread hears of a stop by a callback.
    is_dismissed: AtomicBool,
}

impl<'a> Crew<'a> {
    /// Each job may hold this much `room`.
    pub fn of(budget: &Budget<'a>, room: Option<usize>) -> Self {
        let &Budget { limits, allowance, scratch, .. } = budget;
        let (limits, is_dismissed) = (Limits { memory: room, ..limits }, AtomicBool::new(false));
        Self { limits, start: budget.work(), allowance, scratch, is_dismissed }
    }

    /// Runs a job on this thread, with an account of its own.
    pub fn run(&self, job: Job, threads: Option<&Threads>) -> Bill {
        let Self { limits, start, allowance, scratch, .. } = *self;
        let mut listener = |_| match self.is_dismissed.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let (reached, blank) = (
            Reached { work: start, ..Reached::default() },
            Budget::new(limits, Some(&mut listener)),
        );
        let mut budget = Budget { reached, allowance, scratch, threads, ..blank };
        let outcome = job(&mut budget);
        Bill { outcome, work: budget.work() - start, held: budget.held, peak: budget.peak }
    }

    /// Stops all jobs soon.
    pub fn dismiss_if(&self, is_needless: bool) {
        self.is_dismissed.store(is_needless, Ordering::Relaxed);
    }
}

impl Budget<'_> {
    /// Waits until the jobs have dropped all senders of a channel, which they do even in a panic.
    pub(super) fn wait_for(&mut self, jobs: &Receiver<()>) -> Outcome {
        for _ in 0..SPINS {
            if jobs.try_recv() != Err(TryRecvError::Empty) {
                return Ok(());
            }
            std::thread::yield_now();
        }
        while jobs.recv_timeout(WAIT) == Err(RecvTimeoutError::Timeout) {
            self.poll()?;
        }
        Ok(())
    }
}
