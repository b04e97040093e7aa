//! Running one task on several threads. Without the `threads` feature there is only the caller's.
//!
//! The calling thread takes part, so progress reports go on. The pool is private to one solver. It
//! starts when it is first needed, and ends with the call, so that the host can fork or unload us.

use super::{Budget, Outcome};

/// The threads of one solver.
#[derive(Default)]
pub struct Threads {
    /// As in the options: 0 stands for one per core.
    wanted: Option<usize>,
    #[cfg(feature = "threads")]
    pool: core::cell::OnceCell<Option<Pool>>,
}

/// The threads beside the caller's. The fields are dropped in order: told to end, then waited for.
#[cfg(feature = "threads")]
struct Pool {
    pool: rayon::ThreadPool,
    _started: Started,
}

#[cfg(feature = "threads")]
#[derive(Default)]
struct Started(alloc::vec::Vec<std::thread::JoinHandle<()>>);

#[cfg(feature = "threads")]
impl Drop for Started {
    fn drop(&mut self) {
        // A panic in a task has already reached the caller.
        self.0.drain(..).for_each(|thread| _ = thread.join());
    }
}

impl Threads {
    /// Sets the number of threads, and waits for all that were started to end.
    pub fn reset(&mut self, wanted: usize) {
        *self = Self::default();
        self.wanted = Some(wanted);
    }

    /// Whether more than one thread may be wanted. Unlike [`Self::count`], this starts none.
    pub fn may_be_several(&self) -> bool {
        cfg!(feature = "threads") && self.wanted.is_some_and(|wanted| wanted != 1)
    }

    /// The number of threads, the caller's included. If the system refuses to start more, it is 1.
    pub fn count(&self) -> usize {
        #[cfg(feature = "threads")]
        if let Some(pool) = self.pool() {
            return 1 + pool.current_num_threads();
        }
        1
    }

    #[cfg(feature = "threads")]
    fn pool(&self) -> Option<&rayon::ThreadPool> {
        let start = || {
            let count = match self.wanted? {
                0 => std::thread::available_parallelism().ok()?.get(),
                count => count,
            };
            let others = core::num::NonZero::new(count - 1)?;
            let mut started = Started::default();
            let builder = rayon::ThreadPoolBuilder::new().num_threads(others.get());
            let pool = builder.spawn_handler(|thread| {
                started.0.try_reserve(1)?;
                std::thread::Builder::new()
                    .spawn(|| thread.run())
                    .map(|handle| started.0.push(handle))
            });
            Some(Pool { pool: pool.build().ok()?, _started: started })
        };
        self.pool.get_or_init(start).as_ref().map(|started| &started.pool)
    }

    /// Runs `task` once for each worker, side by side. The work and memory of all count towards
    /// `budget`, and the first failure is returned.
    pub fn run<W: Send>(
        &self,
        workers: &mut [W],
        budget: &mut Budget,
        task: &(dyn Fn(&mut W, &mut Budget) -> Outcome + Sync),
    ) -> Outcome {
        #[cfg(feature = "threads")]
        if let [own, others @ ..] = &mut *workers
            && !others.is_empty()
            && let Some(pool) = self.pool()
        {
            let share = budget.share(1 + others.len());
            let mut bills = super::filled(others.len(), (Ok(()), (0, 0)))?;
            let outcome = pool.in_place_scope(|scope| {
                for (worker, bill) in others.iter_mut().zip(&mut bills) {
                    scope.spawn(move |_| {
                        let mut budget = share.open();
                        *bill = (task(worker, &mut budget), share.spent(&budget));
                    });
                }
                budget.keep_to(share, |budget| task(own, budget))
            });
            return bills.into_iter().fold(outcome, |outcome, (other, spent)| {
                outcome.and(other).and(budget.settle(spent))
            });
        }
        workers.iter_mut().try_for_each(|worker| task(worker, budget))
    }
}
