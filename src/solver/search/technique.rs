//! The one interface behind which every technique works.

use super::state::{Scope, State};
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::options::Method;
use crate::support::Outcome;

/// A way to get nearer to the optimum. It reads and changes only the [`State`], and keeps what else
/// it needs between turns in itself.
pub trait Technique {
    /// What the scheduler and the log need to know.
    fn about(&self) -> &'static About;

    /// The work that it expects to need before it has anything to show. `None` if it has nothing to
    /// do until the state changes.
    fn quote(&self, state: &State) -> Option<u64>;

    /// Takes one step. If it can pause, it does so after about `allowance` work.
    fn turn(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome;
}

/// What a technique is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It makes the graph as given simple, which most others need.
    Simplify,
    /// It makes the graph smaller. That is presolve, which the caller can turn off.
    Reduce,
    /// It looks for cheaper trees.
    Tree,
    /// It raises the lower bound.
    Bound,
    /// It looks for a decomposition.
    Plan,
    /// It can finish the search on its own, and the caller can force it.
    Method(Method),
}

/// The facts about a technique. Start from [`About::new`], and override what differs.
pub struct About {
    pub heading: Heading,
    pub role: Role,
    /// The narrowest scope in which it pays.
    pub scope: Scope,
    /// Whether it uses a fresh result, such as a dual solution, and so runs before anything can void that.
    pub follows_up: bool,
    /// Whether it can work on the graph as given, with its loops and its free and forbidden edges.
    pub takes_any_graph: bool,
    /// Whether it is right for a graph whose vertices have gains.
    pub takes_gains: bool,
    /// Whether it goes by the graph alone, so that a second turn must wait for that to change.
    pub once_per_graph: bool,
}

impl About {
    /// A technique for simple, plain graphs in any scope, which waits for its turn.
    pub const fn new(heading: Heading, role: Role) -> Self {
        Self {
            heading,
            role,
            scope: Scope::Node,
            follows_up: false,
            takes_any_graph: false,
            takes_gains: false,
            once_per_graph: false,
        }
    }

    /// The same for graphs with gains too.
    pub const fn with_gains(heading: Heading, role: Role) -> Self {
        Self { takes_gains: true, ..Self::new(heading, role) }
    }
}
