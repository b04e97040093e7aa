//! The threads of a solve. Without the `threads` feature there is only the caller's.
//!
//! The pool is private to one solve. It starts when it is first needed, and ends with the call, so that
//! the host can fork or unload us.

/// The threads of one solve.
pub struct Threads {
    /// As in the options: 0 stands for one per core.
    wanted: usize,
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
    /// Starts none yet.
    pub fn new(wanted: usize) -> Self {
        Self {
            wanted,
            #[cfg(feature = "threads")]
            pool: core::cell::OnceCell::new(),
        }
    }

    /// Whether more than one thread may be wanted. Unlike [`Self::count`], this starts none.
    pub fn may_be_several(&self) -> bool {
        cfg!(feature = "threads") && self.wanted != 1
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
    pub(super) fn pool(&self) -> Option<&rayon::ThreadPool> {
        let start = || {
            let count = match self.wanted {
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
}
