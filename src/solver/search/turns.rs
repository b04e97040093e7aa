//! The loop: ask the scheduler what to run, give that technique a turn, and book it.

use super::errand::Errand;
use super::scheduler::{Choice, Gauge, Offer, Scheduler};
use super::state::{Scope, State};
use super::technique::Technique;
use super::watch::Watch;
use crate::solver::context::Context;
use crate::solver::tuning::{ERRANDS_FROM, SHORTEST_ERRAND};
use crate::support::{Outcome, Stop};

/// Runs techniques until the state is closed, or in a node until none pays.
pub fn run<const N: usize>(
    state: &mut State,
    techniques: [&mut dyn Technique; N],
    watch: Option<&mut Watch>,
    context: &mut Context,
) -> Outcome {
    let scheduler = Scheduler::new(context.gap_limits.relative);
    let techniques = techniques.map(|technique| Some(technique as &mut dyn Technique));
    Turns { techniques, scheduler, watch }.run(state, context)?;
    match state.settings().scope {
        _ if state.is_closed() => Ok(()),
        Scope::Node => Ok(()),
        _ if state.findings().lacks_memory => Err(Stop::Memory),
        _ => Err(Stop::Width),
    }
}

struct Turns<'s, 'w, const N: usize> {
    /// One that has its turn, or is on an errand, is missing.
    techniques: [Option<&'s mut dyn Technique>; N],
    scheduler: Scheduler,
    watch: Option<&'s mut Watch<'w>>,
}

impl<const N: usize> Turns<'_, '_, N> {
    /// Goes on until the state is closed, or the scheduler rests.
    fn run(&mut self, state: &mut State, context: &mut Context) -> Outcome {
        while !state.is_closed() {
            if let Some(offer) = self.scheduler.shortcut(state, &self.techniques) {
                let technique = self.techniques[offer.place].as_mut();
                let outcome = technique.map_or(Ok(()), |it| it.turn(state, 0, context));
                outcome.and(self.book(offer, state, context))?;
                continue;
            }
            let Choice::Turn(offer, allowance) = self.choose(state)? else { break };
            let Some(technique) = self.techniques[offer.place].take() else { break };
            match technique.errand().filter(|_| self.takes_errands(state)) {
                Some(errand) => self.send(errand, (offer, allowance), state, context)?,
                None => self.step(offer, state, context, |state, context| {
                    technique.turn(state, allowance, context)
                })?,
            }
            self.techniques[offer.place] = Some(technique);
        }
        Ok(())
    }

    /// The offers take much of the stack, and must be gone from it before the turn.
    #[inline(never)]
    fn choose(&mut self, state: &State) -> Outcome<Choice> {
        let offers: [Option<Offer>; N] = core::array::from_fn(|place| {
            let Some(technique) = &self.techniques[place] else { return self.scheduler.away() };
            let about = Some(technique.about())
                .filter(|about| self.scheduler.admits(place, about, state))?;
            Some(Offer { place, about, quote: technique.quote(state)? })
        });
        let offers = offers.iter().flatten().copied();
        if let Some(watch) = self.watch.as_mut().filter(|_| self.scheduler.away().is_none()) {
            watch.stall.review(state, self.scheduler.work(), offers.clone())?;
        }
        Ok(self.scheduler.choose(state, offers))
    }

    /// Takes a turn or a part of one, and books it.
    fn step(
        &mut self,
        offer: Offer,
        state: &mut State,
        context: &mut Context,
        step: impl FnOnce(&mut State, &mut Context) -> Outcome,
    ) -> Outcome {
        let (start, before) = (context.budget.work(), Gauge::of(state));
        let (lower, upper) = (state.lower(), state.upper());
        let outcome = step(state, context);
        debug_assert!(state.lower() >= lower.min(state.upper()) && state.upper() <= upper);
        debug_assert!(state.is_closed() || !state.graph().is_trivial() || outcome.is_err());
        let work = context.budget.work().saturating_sub(start);
        self.scheduler.record(offer, work, [before, Gauge::of(state)]);
        outcome.and(self.book(offer, state, context))
    }

    fn book(&mut self, offer: Offer, state: &mut State, context: &mut Context) -> Outcome {
        self.watch.as_mut().map_or(Ok(()), |watch| watch.book(offer, state, context))
    }

    /// Only the root's search has errands, one at a time, and only once it has proved to be long.
    fn takes_errands(&self, state: &State) -> bool {
        (self.watch.is_some() && state.is_simple())
            && (self.scheduler.away().is_none() && self.scheduler.work() > ERRANDS_FROM)
    }

    /// Gives an errand its turn, and the others theirs meanwhile if that is worth a thread and memory is plentiful.
    #[inline(never)]
    fn send(
        &mut self,
        errand: &mut dyn Errand,
        (offer, allowance): (Offer, u64),
        state: &mut State,
        context: &mut Context,
    ) -> Outcome {
        let mut work = 0;
        self.step(offer, state, context, |state, context| {
            errand.set_out(state, allowance, context).map(|expected| work = expected)
        })?;
        if work < SHORTEST_ERRAND || !context.budget.has_room_for_two(work) {
            return self
                .step(offer, state, context, |state, context| errand.finish(state, context));
        }
        let (problem, revision) = (state.problem().try_clone()?, state.revision());
        self.scheduler.send_away(offer, work);
        let spent = context
            .beside(&mut |budget| errand.run(&problem.graph, budget), &mut |context| {
                self.run(state, context).map(|()| !state.is_closed())
            });
        self.scheduler.take_back(spent.unwrap_or(None).unwrap_or(0));
        // How far it has got by a limit of work depends on the threads. By the clock, nothing repeats anyway.
        if !matches!(spent, Ok(Some(_)) | Err(Stop::Time | Stop::Cancelled)) {
            return spent.map(drop);
        }
        let earlier = (state.revision() != revision).then_some(&problem);
        let reported = self
            .step(offer, state, context, |state, context| errand.report(earlier, state, context));
        spent.and(reported)
    }
}
