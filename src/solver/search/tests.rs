//! The loop with made-up techniques: the audit finds a faulty one, and the scheduler starves none.

use super::technique::About;
use super::*;
use crate::arch::Platform;
use crate::dp::Engine;
use crate::graph::{INFINITE, Weight};
use crate::solver::ledger::{Heading, Ledger};
use crate::solver::options::Method;
use crate::solver::stats::Stats;
use crate::support::budget::Limits;
use crate::support::{Budget, Rng};
use crate::testing::{brute_force, brute_force_tree, graph_of, grid};
use core::cell::Cell;
use core::time::Duration;

/// A technique that is one function, with a fixed quote.
struct Fake(&'static About, u64, fn(&mut State, u64, &mut Context) -> Outcome);

impl Technique for Fake {
    fn about(&self) -> &'static About {
        self.0
    }

    fn quote(&self, state: &State) -> Option<u64> {
        (self.0.role != Role::Simplify || !state.is_simple()).then_some(self.1)
    }

    fn turn(&mut self, state: &mut State, allowance: u64, context: &mut Context) -> Outcome {
        self.2(state, allowance, context)
    }
}

const fn about(name: &'static str, role: Role) -> About {
    About::new(Heading::new(name, |seconds| &mut seconds.bounds), role)
}

const SIMPLIFY: Fake = Fake(&about("simplify", Role::Simplify), 0, |state, _, context| {
    state.edit(context, |_, _, _| Ok(()))
});

fn idle(_: &mut State, allowance: u64, context: &mut Context) -> Outcome {
    context.budget.spend(allowance as usize)
}

/// Runs the root's loop up to a work limit. Returns the technique that it blames, and the statistics.
fn run_root<const N: usize>(
    graph: &Graph,
    known_below: Option<Weight>,
    mut techniques: [Fake; N],
) -> (Option<&'static str>, Stats) {
    let (mut stats, options) = (Stats::default(), Options::default());
    let mut context = Context {
        budget: Budget::new(Limits { work: Some(1 << 34), ..Limits::default() }, None),
        engine: &mut Engine::new(Platform::PORTABLE),
        ledger: Ledger::new(&mut stats, None, Duration::ZERO),
        rng: Rng::new(0),
        scale: &Cell::default(),
        gap_limit: None,
        known_below,
        culprit: None,
    };
    let terms = Terms { scope: Scope::Root, method: Method::Auto, presolve: true, search };
    let mut watch =
        Watch { had_tree: false, audit: Audit::default(), outlook: Outlook::new(&options) };
    let techniques = &mut techniques.each_mut().map(|fake| fake as &mut dyn Technique);
    let outcome = run(
        &mut State::new(graph, None, [0, INFINITE], terms),
        techniques,
        Some(&mut watch),
        &mut context,
    );
    assert!(outcome.is_err(), "none of these techniques can finish");
    (context.culprit, stats)
}

#[test]
fn the_audit_names_the_technique_that_loses_the_optimum() {
    let graph = graph_of(&grid(&mut Rng::new(24), 4, 4, 6, 1000));
    let known = Some(brute_force(&graph) + 1);
    let bystander = || Fake(const { &about("bystander", Role::Method(Method::Branch)) }, 1, idle);
    let vandal = Fake(const { &about("vandal", Role::Reduce) }, 1_000_000, |state, _, context| {
        state.edit(context, |state, editor, _| {
            Ok(editor.delete(brute_force_tree(state.graph()).edges[0])?)
        })
    });
    let braggart = Fake(const { &about("braggart", Role::Bound) }, 1_000_000, |state, _, _| {
        state.prove(brute_force(state.graph()) + 1);
        Ok(())
    });
    assert_eq!(run_root(&graph, known, [SIMPLIFY, bystander(), vandal]).0, Some("vandal"));
    assert_eq!(run_root(&graph, known, [SIMPLIFY, bystander(), braggart]).0, Some("braggart"));
    assert_eq!(run_root(&graph, known, [SIMPLIFY, bystander()]).0, None);
}

#[test]
fn methods_share_the_work_and_nobody_starves() {
    let graph = graph_of(&grid(&mut Rng::new(24), 4, 4, 6, 1000));
    let techniques = [
        SIMPLIFY,
        Fake(const { &about("hopeful", Role::Method(Method::Terminals)) }, 1000, idle),
        Fake(const { &about("also hopeful", Role::Method(Method::Branch)) }, 1000, idle),
        Fake(const { &about("useless", Role::Tree) }, 1000, idle),
    ];
    let (_, stats) = run_root(&graph, None, techniques);
    let share = |name| {
        let row = stats.techniques.iter().find(|row| row.name == name).unwrap();
        row.work as f64 / (1u64 << 34) as f64
    };
    assert!(share("hopeful") > 0.45 && share("also hopeful") > 0.45, "{stats:?}");
    assert!((0.01..0.03).contains(&share("useless")), "{stats:?}");
}
