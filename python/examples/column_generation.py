"""Routes several nets through a grid whose edges have a capacity, by column generation with HiGHS.

The master LP has a column for each tree of each net, a row for each net, and a row for each edge.
A tree improves it if, with the duals of the edges added to their costs, it is cheaper than the dual
of its net. So pricing is a solve with a cutoff, and the LP is optimal once every net is cut off.

    python python/examples/column_generation.py
"""

from __future__ import annotations

import highspy
import numpy as np
from numpy.typing import NDArray

import steinbit

SIDE, NETS, PINS, CAPACITY = 12, 10, 4, 2
UNROUTED = 1000.0
"""What it costs to leave a net out, which makes the first LP feasible."""
TOLERANCE = 1e-6


def grid() -> NDArray[np.int64]:
    """The two ends of each edge."""
    cells = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
    across = np.column_stack([cells[:, :-1].ravel(), cells[:, 1:].ravel()])
    down = np.column_stack([cells[:-1].ravel(), cells[1:].ravel()])
    return np.concatenate([across, down])


class Master:
    """The LP. Its first rows are the nets', and the others the edges'."""

    def __init__(self, costs: NDArray[np.float64]) -> None:
        self.costs, self.lp = costs, highspy.Highs()
        self.lp.silent()
        for lower, upper in [(1, 1)] * NETS + [(-highspy.kHighsInf, CAPACITY)] * len(costs):
            self.lp.addRow(lower, upper, 0, [], [])
        for net in range(NETS):
            self.lp.addCol(UNROUTED, 0, highspy.kHighsInf, 1, [net], [1])

    def add(self, net: int, tree: NDArray[np.int64]) -> None:
        rows = np.append(net, NETS + tree)
        cost = self.costs[tree].sum()
        self.lp.addCol(cost, 0, highspy.kHighsInf, len(rows), rows, np.ones(len(rows)))

    def solve(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The worth of each net, and the price of each edge."""
        self.lp.run()
        duals = np.array(self.lp.getSolution().row_dual)
        return duals[:NETS], self.costs - duals[NETS:]


def main() -> None:
    rng, edges = np.random.default_rng(1), grid()
    nets = [rng.choice(SIDE * SIDE, PINS, replace=False) for _ in range(NETS)]
    master = Master(rng.integers(1, 10, len(edges)).astype(float))
    solver = steinbit.Solver(edges, columns=3)

    rounds, has_improved = 0, True
    while has_improved:
        rounds, has_improved = rounds + 1, False
        worths, prices = master.solve()
        solver.set_costs(prices)
        for net, pins in enumerate(nets):
            solver.set_terminals(pins)
            solver.set_cutoff(worths[net] - TOLERANCE)
            solution = solver.solve()
            if solution.status == "optimal":
                has_improved = True
                for tree in [solution.edges, *(column.edges for column in solution.columns)]:
                    master.add(net, tree)
    bound, trees = master.lp.getObjectiveValue(), master.lp.getNumCol()
    print(f"After {rounds} rounds, the LP has {trees} columns and the bound {bound:.2f}.")

    master.lp.changeColsIntegrality(
        trees, np.arange(trees), [highspy.HighsVarType.kInteger] * trees
    )
    master.lp.run()
    print(f"The best routing among those columns costs {master.lp.getObjectiveValue():.2f}.")


if __name__ == "__main__":
    main()
