//! Configurations as a caller meets them: their text, their errors and their limits. The ignored
//! tests need `STEINBIT_INSTANCES` to name a folder with the thesis's instances in `thesis`.
#![cfg(feature = "thesis")]

use std::collections::BTreeMap;
use std::{env, fs};
use steinbit::{
    Config, Cost, Decomposition, Error, Instance, Limit, Method, Options, Solver, Status,
};

fn options(config: &str, root: Option<u32>) -> Options {
    let mut options = Options::default();
    (options.config, options.root) = (Some(config.parse().unwrap()), root);
    options
}

fn solver(instance: &Instance, options: Options) -> Solver {
    let mut solver = Solver::new(instance.clone());
    solver.set_options(options).unwrap();
    solver
}

/// Unit costs, and every second vertex a terminal.
fn clique(size: u32) -> Instance {
    let mut instance = Instance::new(size as usize).unwrap();
    for (u, v) in (0..size).flat_map(|v| (0..v).map(move |u| (u, v))) {
        instance.add_edge(u, v, 1).unwrap();
    }
    instance.set_terminals(&(0..size).step_by(2).collect::<Vec<_>>()).unwrap();
    instance
}

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, words: &str) {
    let Err(error @ Error::BadOption(_)) = result else { panic!("not refused: {words}") };
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn a_config_prints_as_it_parses() {
    let config: Config = " OPT + reduce=105+uf".parse().unwrap();
    assert_eq!(config.to_string(), "uf+reduce=105+opt");
    assert_eq!(config.to_string().parse(), Ok(config));
}

#[test]
fn errors_name_the_word_or_the_combination() {
    for (text, message) in [
        ("", "a name is missing"),
        ("uf++jb", "a name is missing"),
        ("reduce+fast", "no technique is called `fast`; the names are hash cutrow"),
        ("a\x1b[2J\n", r"`a\u{1b}[2J`"),
        ("jb+jb", "`jb` is given twice"),
        ("reduce=-1", "`reduce` takes a whole percentage"),
        ("jb=2", "`jb` takes no value"),
        ("uf+adj", "`uf` cannot be combined with `adj`: a run has one representation"),
        ("nored+reduce", "`nored` cannot be combined with `reduce`"),
        ("opt+nice", "`opt` cannot be combined with `nice`"),
        ("lattice+opt", "`lattice` cannot be combined with `opt`"),
        ("conn+ljp", "`conn` cannot be combined with `ljp`"),
        ("reduce+labels", "`reduce` cannot be combined with `labels`"),
        ("cycleAdj+uf", "`cycleAdj` needs `adj` or `adjSparse`"),
        ("eager", "`eager` needs `reduce`"),
        ("linear", "`linear` needs `conn`"),
    ] {
        let error = text.parse::<Config>().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn the_manual_describes_every_name() {
    let manual = include_str!("../docs/thesis.md");
    Config::names().for_each(|(name, _)| assert!(manual.contains(&format!("`{name}`")), "{name}"));
}

#[test]
fn contradictory_options_are_refused() {
    let solver = &mut Solver::new(clique(4));
    let (mut rooted, mut branching) = (Options::default(), options("uf", None));
    (rooted.root, branching.method) = (Some(0), Method::Branch);
    assert_refused(solver.set_options(rooted), "needs a configuration");
    assert_refused(solver.set_options(branching), "needs the method");
    assert_refused(solver.set_options(options("joincost", Some(0))), "chooses the root");
}

#[test]
fn the_root_and_the_bags_are_those_of_the_given_decomposition() {
    let mut path = Instance::new(4).unwrap();
    (0..3).for_each(|u| _ = path.add_edge(u, u + 1, 2).unwrap());
    path.set_terminals(&[0, 3]).unwrap();
    assert_refused(solver(&path, options("uf", Some(4))).solve(), "one bag per vertex");

    let mut bags = Decomposition::new();
    [&[0, 1][..], &[0, 1, 2], &[2, 3]].iter().for_each(|bag| _ = bags.add_bag(bag).unwrap());
    (0..2).for_each(|bag| bags.add_link(bag, bag + 1).unwrap());
    let from = |root| {
        let mut solver = solver(&path, options("uf", Some(root)));
        solver.set_decomposition(&bags).unwrap();
        solver.solve().map(|found| (found.cost(), found.stats().max_bag, found.stats().joins > 0))
    };
    assert_eq!(from(0), Ok((Some(Cost::Integer(6)), 3, false)));
    assert_eq!(from(1), Ok((Some(Cost::Integer(6)), 3, true)));
    assert_refused(from(3), "not a bag of the given decomposition");
}

#[test]
fn a_bag_that_is_too_wide_is_refused_and_the_solver_lives_on() {
    assert_refused(solver(&clique(15), options("cutrow", None)).solve(), "at most 14 vertices");
    let mut solver = solver(&clique(17), options("reduce+uf", None));
    assert_refused(solver.solve(), "at most 16 vertices");
    solver.set_options(Options::default()).unwrap();
    assert_eq!(solver.solve().unwrap().cost(), Some(Cost::Integer(8)));
}

#[test]
fn zeros_beside_huge_costs_are_refused() {
    let mut instance = Instance::new(4).unwrap();
    for (u, cost) in (0..).zip([0, 1, 1i64 << 61]) {
        instance.add_edge(u, u + 1, cost).unwrap();
    }
    instance.set_terminals(&[0, 3]).unwrap();
    assert_refused(solver(&instance, options("uf", None)).solve(), "edges that cost nothing");
}

#[test]
fn limits_stop_every_kind_of_run_and_leave_a_tree() {
    let instance = clique(14);
    for config in ["nodedup", "hash+refine", "cutrow+opt", "joincost+adj", "conn+reduce", "hybrid"]
    {
        for limit in [Limit::Work, Limit::Memory] {
            let mut options = options(config, None);
            options.work_limit = (limit == Limit::Work).then_some(300_000);
            options.memory_limit = (limit == Limit::Memory).then_some(60_000);
            let mut solver = solver(&instance, options);
            let solution = solver.solve().unwrap();
            assert_eq!(solution.status(), Status::Stopped(limit), "{config}");
            instance.check_tree(solution.edges()).unwrap();
        }
    }
}

/// How many of the thesis's instances a configuration solves, each to its published optimum.
fn solved(config: &str, work_limit: u64) -> usize {
    let folder = env::var("STEINBIT_INSTANCES").expect("STEINBIT_INSTANCES must name a folder");
    let read = |file: &str| fs::read(format!("{folder}/thesis/{file}")).unwrap();
    let is_solved = |row: &BTreeMap<String, String>| {
        let mut options = options(config, None);
        (options.work_limit, options.memory_limit) = (Some(work_limit), Some(2 << 30));
        let mut solver =
            solver(steinbit::formats::read(&read(&row["file"])).unwrap().instance(), options);
        let solution = solver.solve().unwrap();
        let is_optimal = solution.status() == Status::Optimal;
        let optimum = Cost::Integer(row["optimum"].parse().unwrap());
        assert!(!is_optimal || solution.cost() == Some(optimum), "{config} on {}", row["file"]);
        is_optimal
    };
    let optima = read("optima.csv");
    csv::Reader::from_reader(&optima[..])
        .deserialize()
        .map(Result::unwrap)
        .filter(is_solved)
        .count()
}

#[test]
#[ignore = "needs STEINBIT_INSTANCES"]
fn the_configurations_of_table_15_solve_all_its_instances() {
    assert_eq!(
        ["reduce+uf", "reduce+uf+opt"].map(|config| solved(config, 60_000_000_000)),
        [28; 2]
    );
}

#[test]
#[ignore = "needs STEINBIT_INSTANCES"]
fn each_name_of_table_14_finds_the_published_optima() {
    for name in "hash cutrow adj uf nice niceOpt nored reduce ljp jb pj vc iss opt".split(' ') {
        assert!(solved(name, 200_000_000) >= 4, "{name}");
    }
}
