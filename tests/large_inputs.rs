//! Long inputs solve on a small stack: nothing recurses to a depth that grows with the graph.
//! `benches/scaling.rs` times the same shapes at larger sizes.

#[path = "shared/shapes.rs"]
mod shapes;

use steinbit::{Cost, Decomposition, Method, Options, Solver, Status, formats};

/// Even 8 bytes of stack for each column of the widest shape would be too many. And each shape counts
/// as large, so a search opens with an ascent.
const VERTICES: usize = 252_000;
const STACK_BYTES: usize = 256 << 10;

fn on_shapes(count: usize, solver_for: fn(steinbit::Instance) -> Solver) {
    let solve_all = move || {
        for (name, shape) in shapes::SHAPES.into_iter().take(count) {
            let mut text = Vec::new();
            let optimum = Cost::Integer(shape.write(VERTICES, &mut text).unwrap() as i64);
            let document = formats::read(&text).unwrap();
            let mut solver = solver_for(document.instance().clone());
            let solution = solver.solve().unwrap();
            assert_eq!(
                (solution.status(), solution.cost()),
                (Status::Optimal, Some(optimum)),
                "{name}"
            );
            let answer = document.answer(solution.edges(), optimum).unwrap().to_string();
            assert_eq!(document.verify(answer.as_bytes()).unwrap().cost(), optimum, "{name}");
        }
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(solve_all).unwrap().join().unwrap();
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn with_the_default_options() {
    on_shapes(shapes::SHAPES.len(), Solver::new);
}

/// On the path, the ascent gains nothing. The forced method keeps it from going straight to the DP.
#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn an_opening_that_stalls_does_not_stop_the_search() {
    on_shapes(1, |instance| {
        let (mut solver, mut options) = (Solver::new(instance), Options::default());
        options.method = Method::Branch;
        solver.set_options(options).unwrap();
        solver
    });
}

#[test]
#[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
fn without_presolve_and_with_a_given_decomposition() {
    on_shapes(shapes::SHAPES.len(), |instance| {
        let (decomposition, mut options) =
            (Decomposition::of(&instance).unwrap(), Options::default());
        let mut solver = Solver::new(instance);
        options.presolve = false;
        solver.set_options(options).unwrap();
        solver.set_decomposition(&decomposition).unwrap();
        solver
    });
}
