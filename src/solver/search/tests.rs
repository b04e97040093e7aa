//! The loop with made-up techniques: the audit finds a faulty one, and the scheduler starves none.
//! Also the rule that needs a whole search, against brute force.

use super::technique::{About, Role, Technique};
use super::*;
use crate::arch::Platform;
use crate::dp::Engine;
use crate::graph::{INFINITE, Instance, Traits, Weight};
use crate::solver::ledger::{Heading, Ledger};
use crate::solver::options::Method;
use crate::solver::stats::Stats;
use crate::support::budget::Limits;
use crate::support::{Budget, Rng};
use crate::testing::{brute_force, brute_force_tree, graph_of, grid, scaled};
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
    About::new(Heading::new(name, |seconds| &mut seconds.bounds), role, Traits::NONE)
}

const SIMPLIFY: Fake = Fake(&about("simplify", Role::Simplify), 0, |state, _, context| {
    state.edit(context, |_, _, _| Ok(()))
});

fn idle(_: &mut State, allowance: u64, context: &mut Context) -> Outcome {
    context.budget.spend(allowance as usize)
}

const ROOT: Settings =
    Settings { scope: Scope::Root, depth: 0, method: Method::Auto, presolve: true, search };

/// Runs `task` under a work limit. Returns the technique that it blames, and the statistics.
fn in_context(
    known_below: Option<Weight>,
    task: impl FnOnce(&mut Context),
) -> (Option<&'static str>, Stats) {
    let mut stats = Stats::default();
    let mut context = Context {
        budget: Budget::new(Limits { work: Some(1 << 34), ..Limits::default() }, None),
        engine: &mut Engine::new(Platform::PORTABLE),
        ledger: Ledger::new(&mut stats, None, Duration::ZERO),
        rng: Rng::new(0),
        scale: &Cell::default(),
        gap_limits: Default::default(),
        known_below,
        culprit: None,
    };
    task(&mut context);
    (context.culprit, stats)
}

/// Runs the root's loop up to the work limit.
fn run_root<const N: usize>(
    graph: &Graph,
    known_below: Option<Weight>,
    mut techniques: [Fake; N],
) -> (Option<&'static str>, Stats) {
    let announce: Announce = &mut |_, _| Ok(());
    let mut watch = Watch::new(graph, &Options::default(), announce);
    let techniques = techniques.each_mut().map(|fake| fake as &mut dyn Technique);
    in_context(known_below, |context| {
        let state = &mut State::new(graph, [0, INFINITE], ROOT);
        let outcome = run(state, techniques, Some(&mut watch), context);
        assert!(outcome.is_err(), "none of these techniques can finish");
    })
}

#[test]
fn shortlists_bracket_the_optimum() {
    let (rng, mut raised) = (&mut Rng::new(25), 0);
    for _ in 0..scaled(3000) {
        let spread = [3, 10, 1000][rng.below(3)];
        let graph = graph_of(&quasi_bipartite(rng, spread));
        let optimum = brute_force(&graph);
        let state = &mut State::new(&graph, [0, INFINITE], Settings { presolve: false, ..ROOT });
        let mut techniques = Techniques::default();
        in_context(None, |context| {
            for name in ["degree", "ascent", "shortlist", "shortlist"] {
                let mut all = techniques.all().into_iter();
                let technique = all.find(|each| each.about().heading.name == name).unwrap();
                let lower = state.lower();
                if !state.is_closed() {
                    technique.turn(state, 1 << 30, context).unwrap();
                }
                assert!(state.lower() <= optimum && optimum <= state.upper(), "{graph:?}");
                raised += usize::from(name == "shortlist" && state.lower() > lower);
            }
        });
    }
    assert!(raised > scaled(100), "{raised}");
}

/// Seven terminals that only the seven other vertices join, which leaves dual ascent a gap.
fn quasi_bipartite(rng: &mut Rng, spread: usize) -> Instance {
    let mut instance = Instance::new(14).unwrap();
    for (u, v) in (7..14).flat_map(|u| (0..u).map(move |v| (u, v))) {
        instance.add_edge(u, v, (spread + rng.below(spread)) as u64).unwrap();
    }
    instance.set_terminals(&[0, 1, 2, 3, 4, 5, 6]).unwrap();
    instance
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
