//! The threads of a solve. Without the `threads` feature there is only the caller's.
//!
//! The pool is private to one solve. It starts when it is first needed, and ends with the call, so that
//! the host can fork or unload us.

#[cfg(feature = "threads")]
use core::sync::atomic::{AtomicBool, Ordering};

/// The threads of one solve.
pub struct Threads {
    /// As in the options: 0 stands for one per core.
    wanted: usize,
    #[cfg(feature = "threads")]
    pool: std::sync::OnceLock<Option<Pool>>,
    /// Whether two tasks are at work, which each get half of the threads.
    #[cfg(feature = "threads")]
    is_split: AtomicBool,
}

/// Half of the threads. Once it is dropped, the other half's task has them all.
#[cfg(feature = "threads")]
pub struct Half<'t>(&'t AtomicBool);

#[cfg(feature = "threads")]
impl Drop for Half<'_> {
    fn drop(&mut self) {
        self.0.store(false, Ordering::Relaxed);
    }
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
            pool: std::sync::OnceLock::new(),
            #[cfg(feature = "threads")]
            is_split: AtomicBool::new(false),
        }
    }

    /// Whether more than one thread may be wanted. Unlike [`Self::count`], this starts none.
    pub fn may_be_several(&self) -> bool {
        cfg!(feature = "threads") && self.wanted != 1
    }

    /// The number of threads for a task, the caller's included. If the system refuses to start more, it is 1.
    pub fn count(&self) -> usize {
        #[cfg(feature = "threads")]
        if let Some(pool) = self.pool() {
            return (1 + pool.current_num_threads())
                >> u32::from(self.is_split.load(Ordering::Relaxed));
        }
        1
    }

    /// Divides them between two tasks, until one of those ends.
    #[cfg(feature = "threads")]
    pub(super) fn split(&self) -> [Half<'_>; 2] {
        self.is_split.store(true, Ordering::Relaxed);
        [Half(&self.is_split), Half(&self.is_split)]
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
