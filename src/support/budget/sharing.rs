//! Sharing a task out among threads, so that neither its result nor its work depends on their number.
//!
//! The caller cuts the task into pieces by its size alone, and no piece sees what another does. The calling
//! thread takes part, so progress reports go on.

#[cfg(feature = "threads")]
use super::crew::{Bill, Crew};
use super::{Budget, Outcome};
use crate::support::memory::at_least;
use crate::support::{Threads, collect, filled};
use alloc::vec::Vec;

/// Less work than this is not worth waking other threads.
const SHARED_WORK: usize = if cfg!(test) { 0 } else { 300_000 };

/// A pass is cut into stretches of at least this many items, and into at most this many stretches.
/// Tests cut even the graphs that brute force can solve.
const SHORTEST_STRETCH: usize = if cfg!(test) { 5 } else { 1024 };
const MOST_STRETCHES: usize = 32;

/// What to do with one item, given a thread's scratch space.
type Task<'t, W, I> = &'t (dyn Fn(&mut W, &mut I, &mut Budget) -> Outcome + Sync);

impl<'a> Budget<'a> {
    /// The same account, which may also use these threads.
    pub fn with_threads(self, threads: &'a Threads) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Whether there may be more than one thread. Unlike [`Self::threads`], this starts none.
    pub fn may_have_threads(&self) -> bool {
        self.threads.is_some_and(Threads::may_be_several)
    }

    /// The number of threads, the caller's included.
    pub fn threads(&self) -> usize {
        self.threads.map_or(1, Threads::count)
    }

    /// The number of threads for some `pieces` that should take this much `work` in all.
    pub fn threads_for(&self, pieces: usize, work: usize) -> usize {
        let at_once = if work > SHARED_WORK { self.ration(pieces).at_once } else { 1 };
        if at_once > 1 { self.threads().min(at_once) } else { 1 }
    }

    /// Runs `task` once for each worker, side by side. The work and memory of all count here, and the
    /// first failure is returned. Each gets an equal part of the memory, so this is for use within
    /// [`Self::in_half_room`].
    pub fn side_by_side<W: Send>(
        &mut self,
        workers: &mut [W],
        task: &(dyn Fn(&mut W, &mut Budget) -> Outcome + Sync),
    ) -> Outcome {
        #[cfg(feature = "threads")]
        if workers.len() > 1
            && let Some(pool) = self.threads.and_then(Threads::pool)
        {
            let mut jobs = collect(
                workers.iter_mut().map(|worker| |budget: &mut Budget| task(worker, budget)),
            )?;
            return self.fork(pool, collect(jobs.iter_mut().map(|job| job as super::Job))?);
        }
        workers.iter_mut().try_for_each(|worker| task(worker, self))
    }

    /// Runs `task` on each item, with the scratch space of some worker. It adds to `workers` as it needs
    /// for this much `work` in all. The memory of an item is [rationed](super::rationing).
    pub fn for_each<W: Default + Send, I: Send>(
        &mut self,
        (workers, work): (&mut Vec<W>, usize),
        items: &mut [I],
        task: Task<W, I>,
    ) -> Outcome {
        let count = self.threads_for(items.len(), work);
        at_least(workers, count)?;
        #[cfg(feature = "threads")]
        if count > 1 {
            let (ration, left) =
                (self.ration(items.len()), std::sync::Mutex::new(items.iter_mut()));
            let take = || left.lock().ok()?.next();
            self.side_by_side(&mut workers[..count], &|worker, budget| {
                let outcome = core::iter::from_fn(take).try_for_each(|item| {
                    budget.piece(&ration, |budget| task(worker, item, budget))
                });
                // After a failure, the other threads need not go on.
                outcome.inspect_err(|_| core::iter::from_fn(take).for_each(drop))
            })?;
            return self.settle(ration);
        }
        self.for_each_in_turn(items, |item, budget| task(&mut workers[0], item, budget))
    }

    /// What [`Self::for_each`] does on one thread.
    pub fn for_each_in_turn<I>(
        &mut self,
        items: &mut [I],
        mut task: impl FnMut(&mut I, &mut Self) -> Outcome,
    ) -> Outcome {
        let ration = self.ration(items.len());
        items.iter_mut().try_for_each(|item| self.piece(&ration, |budget| task(item, budget)))?;
        self.settle(ration)
    }

    /// Runs `task` on each stretch of `items`, with the place of its first. An item takes about `rate`.
    pub fn for_each_stretch<W: Default + Send, I: Send>(
        &mut self,
        items: &mut [I],
        rate: usize,
        task: impl Fn(&mut W, (usize, &mut [I]), &mut Budget) -> Outcome + Sync,
    ) -> Outcome {
        let (len, work) =
            (items.len().div_ceil(MOST_STRETCHES).max(SHORTEST_STRETCH), rate * items.len());
        let mut stretches = collect((0..).step_by(len).zip(items.chunks_mut(len)))?;
        self.for_each((&mut Vec::new(), work), &mut stretches, &|worker, (first, items), budget| {
            task(worker, (*first, items), budget)
        })
    }

    /// Says for each number below `count` whether it passes a `test` that takes about `rate`.
    pub fn sift<W: Default + Send>(
        &mut self,
        count: usize,
        rate: usize,
        test: impl Fn(&mut W, usize, &mut Budget) -> Outcome<bool> + Sync,
    ) -> Outcome<Vec<bool>> {
        let mut passes = filled(count, false)?;
        self.for_each_stretch(&mut passes, rate, |worker, (first, passes), budget| {
            (first..)
                .zip(passes)
                .try_for_each(|(at, passes)| test(worker, at, budget).map(|it| *passes = it))
        })?;
        Ok(passes)
    }
}

#[cfg(feature = "threads")]
impl Budget<'_> {
    /// Runs the first job here, and the others in the pool. Each gets an equal part of the memory, and
    /// all the work that is left, so together they overrun exactly if they would on one thread.
    fn fork(&mut self, pool: &rayon::ThreadPool, mut jobs: Vec<super::Job>) -> Outcome {
        let room = self.limits.memory.map(|_| self.room() / jobs.len());
        let [own, others @ ..] = &mut *jobs else { return Ok(()) };
        let (mut bills, crew) = (filled(others.len(), Bill::NONE)?, &Crew::of(self, room));
        let whole = core::mem::replace(&mut self.limits.memory, room.map(|room| self.held + room));
        let threads = self.threads.take();
        // The channel closes when the last of the other jobs ends, even by a panic.
        let (running, all_ended) = std::sync::mpsc::channel();
        let outcome = pool.in_place_scope(|scope| {
            for (job, bill) in others.iter_mut().zip(&mut bills) {
                let running = running.clone();
                scope.spawn(move |_| {
                    *bill = crew.run(*job, None);
                    drop(running);
                });
            }
            drop(running);
            let outcome = own(self).and_then(|()| self.wait_for(&all_ended));
            outcome.inspect_err(|&stop| crew.dismiss_if(stop == super::Stop::Cancelled))
        });
        (self.limits.memory, self.threads) = (whole, threads);
        bills.into_iter().fold(outcome, |outcome, bill| {
            outcome.and(bill.outcome).and(self.spend(bill.work as usize)).and(self.hold(bill.held))
        })
    }
}
