"""What a solver returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._types import IndexArray

if TYPE_CHECKING:
    from ._core import Details

Status: TypeAlias = Literal[
    "optimal",
    "infeasible",
    "cut_off",
    "time_limit",
    "work_limit",
    "memory_limit",
    "gap_limit",
    "out_of_memory",
    "too_wide",
]


class CostSplit(NamedTuple):
    """What the cost of a tree is made of."""

    edges: float
    vertices: float
    lost_prizes: float


class Column(NamedTuple):
    """Another tree that a solve has met."""

    cost: float
    edges: IndexArray
    vertices: IndexArray


class Conflict(NamedTuple):
    """Why there is no tree, with the two vertices, the edge or the vertex that shows it."""

    kind: Literal["disconnected", "forced_cycle", "forbidden_vertex"]
    items: list[int]


class EdgeBounds(NamedTuple):
    """For each edge, a bound on the trees with it, and without it; `inf` if there is none."""

    forced_in: NDArray[np.float64]
    forced_out: NDArray[np.float64]
    exact: bool
    """Whether each is the cost of the cheapest such tree."""


class Estimate(NamedTuple):
    """What a solve is predicted to need, in the units of the limits."""

    work: int
    bytes: int


@dataclass(slots=True, eq=False)
class Solution:
    """The result of a solve. Costs are of type `int` if all that were given are."""

    status: Status
    """With any but the first three, the solve ended early, and the tree is the best found."""
    cost: float | None
    """The cost of the tree with its lost prizes, or `None` if there is no tree."""
    bound: float
    """No tree costs less."""
    edges: IndexArray
    """The indices of the tree's edges, in increasing order."""
    vertices: IndexArray
    """The indices of its vertices, in increasing order."""
    _details: Details = field(repr=False)

    @property
    def stats(self) -> dict[str, Any]:
        """What the solve did, by the names in the command line's JSON."""
        return dict(self._details["stats"])

    @property
    def split(self) -> CostSplit | None:
        """The three parts of the cost, if there is a tree."""
        parts = self._details["split"]
        return CostSplit(*parts) if parts else None

    @property
    def columns(self) -> list[Column]:
        """Other trees below the cutoff, cheapest first, if the option `columns` asks for them."""
        return [Column(*column) for column in self._details["columns"]]

    @property
    def conflict(self) -> Conflict | None:
        """The reason for the status `"infeasible"`."""
        conflict = self._details["conflict"]
        return Conflict(*conflict) if conflict else None
