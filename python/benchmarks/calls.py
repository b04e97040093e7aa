"""What Python adds to a warm call: a round's time, less that of the solve by its own clock.

That leaves the whole cost of setting terminals or costs on Python's side, so it overstates.

    python python/benchmarks/calls.py
"""

import statistics
import time
from collections.abc import Callable

import numpy as np

import steinbit

SIDE, ROUNDS = 6, 20_000


def report(name: str, solver: steinbit.Solver, change: Callable[[int], None]) -> None:
    whole, inner = [], []
    for turn in range(ROUNDS):
        start = time.perf_counter()
        change(turn)
        solution = solver.solve()
        whole.append(time.perf_counter() - start)
        inner.append(solution.stats["seconds"]["total"])
    added = statistics.median(a - b for a, b in zip(whole, inner, strict=True))
    print(f"| {name} | {1e6 * statistics.median(whole):.1f} | {1e6 * added:.1f} |")


def main() -> None:
    rng, cells = np.random.default_rng(1), range(SIDE * SIDE)
    edges = [(cell, cell + 1) for cell in cells if (cell + 1) % SIDE]
    edges += [(cell, cell + SIDE) for cell in cells[:-SIDE]]
    prices = list(rng.uniform(1, 2, (ROUNDS, len(edges))))
    nets = rng.integers(0, len(cells), (ROUNDS, 3)).tolist()
    solver = steinbit.Solver(edges, prices[0])
    print("| before each solve | round, µs | outside the solve, µs |\n| --- | ---: | ---: |")
    report("Three terminals in a list", solver, lambda turn: solver.set_terminals(nets[turn]))
    report("All costs in an array", solver, lambda turn: solver.set_costs(prices[turn]))


if __name__ == "__main__":
    main()
