//! Running two different tasks at once, so that neither their results nor their work depend on the threads.

use super::{Budget, Job, Outcome};

/// Two tasks run at once only if half the room is this many times what is held, and what their work could fill.
const PLENTY: usize = 2;

/// The calling thread's task. It says whether the other one is still of use.
type Own<'t, 'a> = &'t mut dyn FnMut(&mut Budget<'a>) -> Outcome<bool>;

impl<'a> Budget<'a> {
    /// Whether two tasks of this much `work` are unlikely to miss the half of the room that the other has.
    pub fn has_room_for_two(&self, work: u64) -> bool {
        self.room() / 2 / PLENTY >= self.held.saturating_add(work as usize)
    }

    /// Runs its `own` task and an `errand`, each in half of the room. Returns the work of the errand, or `None` if
    /// the other task has made it needless. It then counts as not begun, as it does if that task fails.
    pub fn beside(&mut self, errand: Job, own: Own<'_, 'a>) -> Outcome<Option<u64>> {
        let half = self.room() / 2;
        #[cfg(feature = "threads")]
        if let Some(outcome) = self.at_once(half, errand, own) {
            return outcome;
        }
        if !self.within(half, &mut *own)? {
            return Ok(None);
        }
        let start = self.work();
        self.scope(|budget| budget.within(half, errand))?;
        self.spend(0).map(|()| Some(self.work() - start))
    }

    /// The same with a thread for the errand, if one is wanted and can be started.
    #[cfg(feature = "threads")]
    fn at_once(
        &mut self,
        half: usize,
        errand: Job,
        own: Own<'_, 'a>,
    ) -> Option<Outcome<Option<u64>>> {
        let threads = self.threads.filter(|threads| threads.count() > 1)?;
        let crew = &super::crew::Crew::of(self, self.limits.memory.map(|_| half));
        let (running, has_ended) = std::sync::mpsc::channel();
        std::thread::scope(|scope| {
            let [ours, theirs] = threads.split();
            let job = std::thread::Builder::new().spawn_scoped(scope, move || {
                let _until_the_end = (running, theirs);
                crew.run(errand, Some(threads))
            });
            let job = job.ok()?;
            let is_wanted = self.within(half, own);
            drop(ours);
            let is_wanted = is_wanted.and_then(|is_wanted| {
                is_wanted.then(|| self.wait_for(&has_ended)).transpose().map(|_| is_wanted)
            });
            crew.dismiss_if(is_wanted != Ok(true));
            let bill = job.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            if is_wanted != Ok(true) {
                return Some(is_wanted.map(|_| None));
            }
            self.peak = self.peak.max(self.held + bill.peak);
            Some(self.spend(bill.work as usize).and(bill.outcome).map(|()| Some(bill.work)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Limits, Stop};
    use super::*;
    use crate::support::Threads;

    /// What comes of an own task of 1000 with this `verdict`, and an errand of 500 that holds some `bytes`.
    fn beside(limits: Limits, verdict: Outcome<bool>, bytes: usize) -> (Outcome<Option<u64>>, u64) {
        let [one, two] = [1, 2].map(|count| {
            let threads = Threads::new(count);
            let mut budget = Budget::new(limits, None).with_threads(&threads);
            let outcome = budget.beside(
                &mut |budget| budget.hold(bytes).and_then(|()| budget.spend(500)),
                &mut |budget| budget.spend(1000).and(verdict),
            );
            assert_eq!(budget.held(), 0);
            (outcome, budget.work())
        });
        assert_eq!(one, two);
        one
    }

    #[test]
    fn an_errand_counts_only_if_it_is_wanted_and_has_half_the_room() {
        let limits = Limits { memory: Some(100), ..Limits::default() };
        assert_eq!(beside(limits, Ok(true), 50), (Ok(Some(500)), 1500));
        assert_eq!(beside(limits, Ok(true), 51), (Err(Stop::Memory), 1000));
        assert_eq!(beside(limits, Ok(false), 51), (Ok(None), 1000));
        assert_eq!(beside(limits, Err(Stop::Gap), 0), (Err(Stop::Gap), 1000));
        let limits = Limits { work: Some(1200), ..limits };
        assert_eq!(beside(limits, Ok(true), 0), (Err(Stop::Work), 1500));
    }
}
