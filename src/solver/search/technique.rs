//! The one interface behind which every technique works.

use super::errand::Errand;
use super::state::{Scope, State};
use super::workspace::Workspace;
use crate::graph::Traits;
use crate::solver::context::Context;
use crate::solver::ledger::Heading;
use crate::solver::options::Method;
use crate::support::Outcome;

/// A way to get nearer to the optimum. It reads and changes only the [`State`], and keeps what else
/// it needs between turns in itself.
pub trait Technique {
    /// What the scheduler and the log need to know.
    fn about(&self) -> &'static About;

    /// Whether it may well finish on the graph as given, in less than simplifying that would take. It
    /// then gets one turn before all others, in which it can use the [`Workspace`].
    fn is_shortcut(&self, _state: &State, _workspace: &Workspace) -> bool {
        false
    }

    /// The work that it expects to need before it has anything to show. `None` if it has nothing to
    /// do until the state changes.
    fn quote(&self, _state: &State) -> Option<u64> {
        None
    }

    /// Takes one step. After about `allowance` work it pauses if it can. The DP over a decomposition gives up.
    fn turn(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome;

    /// Its turn in three parts, if it can run beside others.
    fn errand(&mut self) -> Option<&mut dyn Errand> {
        None
    }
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
    /// What a graph must have for the technique to be right.
    pub needs: Traits,
    /// The narrowest scope in which it pays.
    pub scope: Scope,
    /// Whether it uses a fresh result, such as a dual solution, and so runs before anything can void that.
    pub follows_up: bool,
    /// Whether it can work on the graph as given, with its loops and its free and forbidden edges.
    pub takes_any_graph: bool,
    /// Whether it goes by the graph alone, so that a second turn must wait for that to change.
    pub once_per_graph: bool,
    /// Whether it still gains from longer turns after many without a gain. It gets the time while no proof is in sight.
    pub is_tireless: bool,
}

impl About {
    /// A technique for simple graphs in any scope, which waits for its turn.
    pub const fn new(heading: Heading, role: Role, needs: Traits) -> Self {
        Self {
            heading,
            role,
            needs,
            scope: Scope::Node,
            follows_up: false,
            takes_any_graph: false,
            once_per_graph: false,
            is_tireless: false,
        }
    }
}
