//! Long inputs solve on a small stack: nothing recurses to a depth that grows with the graph.
//! `benches/scaling.rs` times the same shapes at larger sizes.

#[path = "shared/shapes.rs"]
mod shapes;

use steinbit::{Cost, Decomposition, Options, Solver, Status, formats};

/// Even 8 bytes of stack for each column of the widest shape would be too many. And each shape counts
/// as large, so the search opens with an ascent, which on some of them gains nothing.
const VERTICES: usize = 252_000;
const STACK_BYTES: usize = 256 << 10;

fn on_each_shape(solver_for: fn(steinbit::Instance) -> Solver) {
    let solve_all = move || {
        for (name, shape) in shapes::SHAPES {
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
fn with_the_default_options() {
    on_each_shape(Solver::new);
}

#[test]
fn without_presolve_and_with_a_given_decomposition() {
    on_each_shape(|instance| {
        let (decomposition, mut options) =
            (Decomposition::of(&instance).unwrap(), Options::default());
        let mut solver = Solver::new(instance);
        options.presolve = false;
        solver.set_options(options).unwrap();
        solver.set_decomposition(&decomposition).unwrap();
        solver
    });
}
