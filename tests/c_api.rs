//! The C interface as C sees it: the programs in `tests/c` are compiled against the committed
//! header, linked with a static library, and run.
#![cfg(all(feature = "capi", feature = "std"))]

#[test]
fn the_committed_header_is_the_generated_one() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/steinbit.h"));
    let committed = include_str!("../include/steinbit.h");
    assert!(generated.lines().eq(committed.lines()), "include/steinbit.h is stale: `make header`");
}

#[cfg(unix)]
mod programs {
    use std::path::{Path, PathBuf};
    use std::process::Command;
    use std::sync::LazyLock;

    const TARGET: &str = env!("STEINBIT_TARGET");

    fn output_of(command: &mut Command) -> String {
        let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{command:?}: {}\n{errors}", output.status);
        String::from_utf8(output.stdout).unwrap()
    }

    /// `cargo test --test c_api` does not build it, and only cargo knows where it ends up.
    static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
        let messages = output_of(Command::new(env!("CARGO")).args([
            "build",
            "--offline",
            if cfg!(unoptimised) { "--profile=test" } else { "--profile=thorough" },
            "--example=c_library",
            "--message-format=json-render-diagnostics",
        ]));
        let mut artifacts = messages.lines().flat_map(serde_json::from_str::<serde_json::Value>);
        let library = artifacts.find(|artifact| artifact["target"]["name"] == "c_library").unwrap();
        library["filenames"][0].as_str().unwrap().into()
    });

    fn compile_and_run(source: &str) -> String {
        let program =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(Path::new(source).file_stem().unwrap());
        let mut build = cc::Build::new();
        build.target(TARGET).host(TARGET).opt_level(0).debug(false).cargo_metadata(false);
        build.std("c99").warnings(true).warnings_into_errors(true).include("include");
        let mut compiler = build.get_compiler().to_command();
        compiler.arg(source).arg(&*LIBRARY).args(["-pthread", "-lm"]).arg("-o").arg(&program);
        output_of(compiler.args(cfg!(target_os = "linux").then_some("-ldl")));
        output_of(&mut Command::new(program))
    }

    #[test]
    fn the_arrays_example_prints_its_tree() {
        let printed = compile_and_run("c_examples/arrays.c");
        assert_eq!(printed, "optimal, cost 9\n0 - 3\n1 - 3\n2 - 3\n");
    }

    #[test]
    fn every_feature_is_reachable() {
        compile_and_run("tests/c/features.c");
    }

    #[test]
    #[cfg(feature = "thesis")]
    fn techniques_of_the_thesis_can_be_chosen() {
        compile_and_run("tests/c/config.c");
    }

    #[test]
    fn a_solve_can_be_watched_and_steered() {
        compile_and_run("tests/c/watching.c");
    }

    #[test]
    fn reading_takes_options_and_gives_warnings() {
        compile_and_run("tests/c/reading.c");
    }

    #[test]
    fn a_solver_prices_bounds_and_is_cloned() {
        compile_and_run("tests/c/pricing.c");
    }

    #[test]
    fn batches_are_reachable() {
        compile_and_run("tests/c/batch.c");
    }

    #[test]
    fn prizes_vertex_costs_and_negative_edges_are_reachable() {
        compile_and_run("tests/c/prizes.c");
    }

    #[test]
    fn arcs_terminal_sets_leaves_and_tree_costs_are_reachable() {
        compile_and_run("tests/c/variants.c");
    }

    #[test]
    #[cfg(target_os = "linux")]
    #[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
    fn a_host_can_fork_and_stop_the_preparing() {
        compile_and_run("tests/c/guest.c");
    }

    #[test]
    fn a_host_gets_presolve_cuts_and_trees() {
        compile_and_run("tests/c/host.c");
    }

    #[test]
    fn rows_and_named_limits_are_reachable() {
        compile_and_run("tests/c/constraints.c");
    }

    #[test]
    fn bad_arguments_are_refused() {
        compile_and_run("tests/c/refusals.c");
    }

    #[test]
    fn threads_cancel_and_solve_side_by_side() {
        compile_and_run("tests/c/threads.c");
    }
}
