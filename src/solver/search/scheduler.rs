//! The only place that decides what runs next.
//!
//! The *shortcuts* come first, each once, in the order of the list. They work on the graph as given.
//!
//! From then on, each technique has an account, which is charged for its work at a price of its own. Next comes
//! the one whose account would be lowest after the work that it quotes. So cheap steps come before
//! dear ones, and in the long run each technique's share of the work is inverse to its price.
//!
//! - A helper's price follows what it gained: fewer edges, a smaller gap, a cheaper decomposition.
//!   Prices are capped, so none is starved.
//! - A method gains nothing until it finishes, so its price is not earned. It waits until its share
//!   covers its quote, which costs it nothing, and saves that work if another method finishes first.
//! - The DP over a decomposition cannot pause. It may overrun its quote, but by little if another method is near.
//! - While no proof is in sight, the tireless helpers get most of the work.
//! - A follow-up runs at once, unless it has had more than its share. Its work and its gain also
//!   count for the technique that it follows.
//! - When the graph shrinks, all accounts shrink with it.
//! - While one is on an [errand](super::errand), the others go on for about as much work, or until it is due again.

use super::state::{Scope, State};
use super::technique::{About, Role, Technique};
use crate::graph::Graph;
use crate::solver::options::Method;
use crate::solver::stats::MAX_TECHNIQUES;
use crate::solver::tuning::*;

/// A technique that has something to do.
#[derive(Clone, Copy)]
pub struct Offer {
    /// Its place in the list.
    pub place: usize,
    pub about: &'static About,
    pub quote: u64,
}

/// What to do next.
pub enum Choice {
    /// Give a technique a turn, with an allowance.
    Turn(Offer, u64),
    /// Nothing is worth doing. An errand is then waited for, and a node is split. Elsewhere no method can take the graph.
    Rest,
}

/// What the gain of a turn is measured by.
#[derive(Clone, Copy)]
pub struct Gauge {
    revision: u32,
    size: f64,
    gap: f64,
    predicted: Option<f64>,
}

impl Gauge {
    pub fn of(state: &State) -> Self {
        let predicted = state.findings().decomposition.as_ref().map(|bags| bags.work() as f64);
        Self {
            revision: state.revision(),
            size: 1.0 + state.graph().size() as f64,
            gap: 1.0 + state.gap() as f64,
            predicted,
        }
    }

    /// The logarithm of the factor by which the problem has become easier.
    fn gain_since(self, before: Self) -> f64 {
        let planned = before.predicted.zip(self.predicted).map_or(1.0, |(old, new)| old / new);
        libm::log(before.size / self.size).max(0.0)
            + GAP_WORTH * libm::log(before.gap / self.gap)
            + PLAN_WORTH * libm::log(planned).max(0.0)
    }
}

#[derive(Clone, Copy)]
struct Account {
    charged: f64,
    price: f64,
    work: u64,
    /// Whether its last round gained too little to repeat it in a node.
    has_stalled: bool,
    /// The revision of the graph on which its last turn began.
    seen: Option<u32>,
}

impl Account {
    /// Whether it has long gained next to nothing.
    fn is_exhausted(&self) -> bool {
        self.price >= HIGHEST_PRICE
    }
}

/// A turn with its follow-ups.
#[derive(Clone, Copy)]
struct Round {
    leader: Offer,
    work: u64,
    gain: f64,
}

/// A round whose leader is on an errand.
#[derive(Clone, Copy)]
struct Away {
    round: Round,
    /// Its next offer, with the errand's work on top.
    offer: Offer,
    /// The work of the others by which it should be back.
    end: u64,
}

/// The accounts of one search.
pub struct Scheduler {
    /// The place in the list from which on shortcuts have not had their chance.
    next_shortcut: usize,
    accounts: [Account; MAX_TECHNIQUES],
    round: Option<Round>,
    away: Option<Away>,
    /// Whether the last turn gained anything.
    has_gained: bool,
    /// The highest that an account has been when its turn began.
    clock: f64,
    /// The work so far: as it was, and as it has shrunk with the graph.
    work: u64,
    recent_work: f64,
    /// The gap at which the opening on a large graph ends.
    opening_gap: f64,
    /// Whether a proof is in sight.
    has_hope: bool,
}

impl Scheduler {
    /// Empty accounts, for a caller who may be content with a gap.
    pub fn new(gap_limit: Option<f64>) -> Self {
        let account = Account { charged: 0.0, price: 1.0, work: 0, has_stalled: false, seen: None };
        Self {
            next_shortcut: 0,
            accounts: [account; MAX_TECHNIQUES],
            round: None,
            away: None,
            has_gained: false,
            clock: 0.0,
            work: 0,
            recent_work: 0.0,
            has_hope: true,
            opening_gap: gap_limit.map_or(OPENING_GAP, |limit| limit.min(OPENING_GAP)),
        }
    }

    /// The work so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The next shortcut that is worth a try. It has no quote, and its work goes on no account.
    pub fn shortcut(
        &mut self,
        state: &State,
        techniques: &[Option<&mut dyn Technique>],
    ) -> Option<Offer> {
        let workspace = state.workspace()?;
        while let Some(Some(technique)) = techniques.get(self.next_shortcut) {
            let place = self.next_shortcut;
            self.next_shortcut += 1;
            if technique.is_shortcut(state, workspace) && is_allowed(technique.about(), state) {
                return Some(Offer { place, about: technique.about(), quote: 0 });
            }
        }
        None
    }

    /// Whether the technique at a `place` in the list may have an ordinary turn on this state.
    pub fn admits(&self, place: usize, about: &About, state: &State) -> bool {
        let suits_graph = match about.role {
            Role::Simplify => !self.wants_bounds_first(state),
            _ if state.is_simple() => true,
            _ => about.takes_any_graph && (about.follows_up || self.wants_bounds_first(state)),
        };

        let is_repeat = about.once_per_graph && self.accounts[place].seen == Some(state.revision());
        suits_graph && !is_repeat && is_allowed(about, state)
    }

    /// Whether a good tree and a fair bound come before the graph is made simple. A large graph would
    /// keep the caller waiting for them. A dense one has no low degrees, and may lose most of its
    /// edges to the first bound. So may one with few targets.
    fn wants_bounds_first(&self, state: &State) -> bool {
        let (graph, findings) = (state.graph(), state.findings());
        let is_dense = graph.edge_count() >= DENSE_GRAPH * graph.vertex_count();
        let is_fair = (state.gap() as f64) < self.opening_gap * state.upper() as f64;
        let is_futile = || self.accounts.iter().any(Account::is_exhausted);
        !state.is_simple()
            && findings.best_dual().is_none()
            && if state.is_opening() {
                !is_fair && !is_futile() && self.work < state.pass(OPENING_WORK)
            } else {
                is_dense || state.has_few_targets()
            }
    }

    /// Chooses among the `offers`, which are in the order of the list.
    pub fn choose(&mut self, state: &State, offers: impl Iterator<Item = Offer> + Clone) -> Choice {
        let is_due =
            |offer: &Offer| self.has_gained || self.accounts[offer.place].charged <= self.clock;
        if let Some(offer) = offers.clone().filter(|offer| offer.about.follows_up).find(is_due) {
            return Choice::Turn(offer, self.allowance(offer));
        }
        self.close_round();
        let (settings, leaders) =
            (state.settings(), offers.filter(|offer| !offer.about.follows_up));
        for offer in leaders.clone().filter(|it| it.about.role == Role::Method(Method::Terminals)) {
            self.accounts[offer.place].price = subsets_price(state.graph());
        }
        let is_near =
            |offer: Offer| is_method(offer) && offer.quote < IN_SIGHT.saturating_mul(self.work);
        self.has_hope = leaders.clone().any(is_near) || state.has_small_gap();
        // Once no helper gains, they go on only beside methods that the solver itself has chosen.
        let is_stuck = leaders
            .clone()
            .all(|offer| !is_helper(offer) || self.accounts[offer.place].is_exhausted());
        // Before the graph is simple, no method has had a say.
        let has_choice =
            !state.is_simple() || settings.method == Method::Auto && leaders.clone().any(is_method);
        let open = leaders.clone().filter(|&offer| match settings.scope {
            Scope::Node => self.suits_node(offer),
            _ => has_choice || !is_stuck || !is_helper(offer),
        });

        let due = open.map(|offer| (self.due(offer, settings.method != Method::Auto), offer));
        let Some((due, leader)) = due.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return Choice::Rest;
        };
        if self.away.is_some_and(|away| self.must_wait(leader, away)) {
            return Choice::Rest;
        }
        self.clock = self.clock.max(due);
        self.round = Some(Round { leader, work: 0, gain: 0.0 });
        let allowance = match leader.about.role {
            Role::Method(Method::Treewidth) => dp_allowance(leader, leaders),
            _ => self.allowance(leader),
        };
        Choice::Turn(leader, allowance)
    }

    /// Whether a turn must wait for an errand, because that is due again or would be back before half of it is done.
    /// The DP over a decomposition wants all the memory and all the threads.
    fn must_wait(&self, offer: Offer, away: Away) -> bool {
        let work =
            if is_method(offer) { offer.quote.min(self.allowance(offer)) } else { offer.quote };
        (offer.place == away.offer.place || self.work + work / 2 >= away.end)
            || offer.about.role == Role::Method(Method::Treewidth)
    }

    /// In a node, a helper goes on while it gains, and a method gets one try if it is cheap.
    fn suits_node(&self, offer: Offer) -> bool {
        let is_cheap = offer.quote <= self.work.saturating_mul(NODES_PER_METHOD);
        !self.accounts[offer.place].has_stalled && (is_helper(offer) || is_cheap)
    }

    /// The account of a technique after the work that it quotes.
    fn due(&self, offer: Offer, is_forced: bool) -> f64 {
        let account = &self.accounts[offer.place];
        let quote = offer.quote as f64;
        match offer.about.role {
            // Its cost hangs on the widest bags, which progress elsewhere seldom narrows. So it goes
            // by all the work so far, and not by the accounts, which shrink with the graph.
            Role::Method(Method::Treewidth) if quote < DP_PATIENCE * self.work as f64 => {
                account.charged + OVERDUE_DP_PRICE * quote
            }
            Role::Method(Method::Treewidth) => account.charged + DP_PRICE * quote,
            // However hopeless a method thinks itself, it may be wrong.
            Role::Method(_) if account.work > 0 => {
                account.charged + (account.price * quote).min(LONGEST_WAIT * account.charged)
            }
            Role::Method(_) if is_forced => account.charged + FORCED_PRICE * quote,
            _ => account.charged + self.price(offer) * quote,
        }
    }

    fn price(&self, offer: Offer) -> f64 {
        let earned = self.accounts[offer.place].price;
        if offer.about.is_tireless && !self.has_hope { earned.min(TIRELESS_PRICE) } else { earned }
    }

    fn allowance(&self, offer: Offer) -> u64 {
        let account = &self.accounts[offer.place];
        let share = (self.recent_work / TURNS_PER_DOUBLING / account.price.max(1.0)) as u64;
        share.clamp(SHORTEST_TURN, LONGEST_TURN)
    }

    /// Books a turn that took `work`, and led from one gauge to another.
    pub fn record(&mut self, offer: Offer, work: u64, [before, after]: [Gauge; 2]) {
        let gain = after.gain_since(before);
        self.accounts[offer.place].seen = Some(before.revision);
        self.has_gained = gain > 0.0;
        self.count(work, gain);
        if offer.about.follows_up {
            self.charge(Round { leader: offer, work, gain });
        }
        if after.size < before.size {
            let left = after.size / before.size;
            self.accounts.iter_mut().for_each(|account| account.charged *= left);
            (self.clock, self.recent_work) = (self.clock * left, self.recent_work * left);
        }
    }

    /// Sets the round aside, while its `leader` is on an errand of about this much `work`.
    pub fn send_away(&mut self, leader: Offer, work: u64) {
        let offer = Offer { quote: leader.quote.saturating_add(work), ..leader };
        let end = self.work + work;
        self.away = self.round.take().map(|round| Away { round, offer, end });
    }

    /// What the one that is on an errand would offer next.
    pub fn away(&self) -> Option<Offer> {
        self.away.map(|away| away.offer)
    }

    /// Takes its round up again, and adds the `work` of the errand.
    pub fn take_back(&mut self, work: u64) {
        self.round = self.away.take().map(|away| away.round);
        self.count(work, 0.0);
    }

    /// Adds to the work so far, and to the round.
    fn count(&mut self, work: u64, gain: f64) {
        (self.work, self.recent_work) = (self.work + work, self.recent_work + work as f64);
        if let Some(round) = &mut self.round {
            (round.work, round.gain) = (round.work + work, round.gain + gain);
        }
    }

    fn close_round(&mut self) {
        if let Some(round) = self.round.take() {
            self.charge(round);
        }
    }

    /// Sets a technique's price by what it gained, and charges it.
    fn charge(&mut self, Round { leader, work, gain }: Round) {
        let account = &mut self.accounts[leader.place];
        let work_share = (1 + work) as f64 / self.recent_work.max((1 + work) as f64);
        if !is_method(leader) {
            let deserved = FAIR_GAIN * work_share / gain.max(f64::MIN_POSITIVE);
            let price = deserved.min(account.price * PRICE_RISE);
            account.price = price.clamp(LOWEST_PRICE, highest_price(leader.about.role));
        }
        account.work += work;
        account.has_stalled = gain < NODE_GAIN;
        self.accounts[leader.place].charged += self.price(leader) * (1 + work) as f64;
    }
}

/// Whether the graph has the traits that a technique needs, and the settings let it run.
fn is_allowed(about: &About, state: &State) -> bool {
    let settings = state.settings();
    let is_wanted = |method| settings.method == Method::Auto || settings.method == method;
    let suits_settings = match about.role {
        Role::Reduce => settings.presolve,
        // Branch and bound hands its nodes to any method.
        Role::Method(method) => is_wanted(method) || settings.scope == Scope::Node,
        Role::Plan => is_wanted(Method::Treewidth) || settings.presolve,
        Role::Simplify | Role::Tree | Role::Bound => true,
    };
    suits_settings && about.scope <= settings.scope && state.graph().is(about.needs)
}

fn is_method(offer: Offer) -> bool {
    matches!(offer.about.role, Role::Method(_))
}

/// The work after which the DP over a decomposition makes way for the other `offers`.
fn dp_allowance(dp: Offer, offers: impl Iterator<Item = Offer>) -> u64 {
    let rivals = offers.filter(|&offer| is_method(offer) && offer.place != dp.place);
    let [least, most] = [LEAST_OVERRUN, DP_OVERRUN].map(|factor| (factor * dp.quote as f64) as u64);
    rivals.map(|rival| rival.quote).min().unwrap_or(most).clamp(least, most)
}

/// Whether it is neither a method, nor a part of one.
fn is_helper(offer: Offer) -> bool {
    !is_method(offer) && offer.about.role != Role::Plan
}

/// The DP over subsets is the likeliest to finish where the terminals are few and far between.
fn subsets_price(graph: &Graph) -> f64 {
    let terminals = graph.terminals().len() as f64;
    let many = libm::pow(2.0, (terminals - MANY_TERMINALS) / TERMINALS_PER_HALVING);
    let crowded = CROWDED_TERMINALS * terminals / graph.vertex_count() as f64;
    many.max(crowded).clamp(LOWEST_SUBSETS_PRICE, 1.0)
}

fn highest_price(role: Role) -> f64 {
    match role {
        Role::Plan => HIGHEST_PLAN_PRICE,
        _ => HIGHEST_PRICE,
    }
}
