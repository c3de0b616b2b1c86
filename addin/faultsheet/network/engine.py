"""What every engine is asked, and what it answers.

A *case* is one vector of the causes' probabilities: a scenario, a sample, or an instant between proof tests. An engine
solves many cases of one structure at once.
"""

import enum
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from faultsheet.network.budget import Budget
from faultsheet.network.model import Ref

_ROUNDING = 1e-14  # two figures this close, relatively, differ only by rounding


class Wanted(enum.IntEnum):
    """How much is asked of each node. Each level includes those before it; what is not asked for may be anything."""

    POSTERIORS = 1  # and priors
    ROV = 2
    IMPORTANCE = 3  # the target with each event or gate forced on and off


class Figures(NamedTuple):
    """A node against a target; NaN is unknown.

    `on` and `off` are the target's probability with the node forced. `birnbaum` is ``on - off`` and `drop` is
    ``target - off``, both without the cancellation of that subtraction. `posterior_error` is 0 where the figures are
    exact. Otherwise they are estimates, and it says how far off the posterior may be.
    """

    prior: float
    posterior: float
    rov: float
    on: float = math.nan
    off: float = math.nan
    birnbaum: float = math.nan
    drop: float = math.nan
    posterior_error: float = 0.0


# The places of the fields of `Figures` along the first axis of an array of figures.
PRIOR, POSTERIOR, ROV, ON, OFF, BIRNBAUM, DROP, POSTERIOR_ERROR = range(len(Figures._fields))
FORCED = slice(ON, DROP + 1)


class Solution(NamedTuple):
    """The target's probability, and the figures of each node that the budget allowed."""

    probability: float
    figures: dict[Ref, Figures]


class Solutions(NamedTuple):
    """The solutions of many cases. `probability` is by case, and `figures` is fields x nodes x cases.

    `solved` says of each node whether the budget allowed its posterior. One that it did not may still have its prior,
    and one that it did may lack its forced figures.
    """

    probability: np.ndarray
    nodes: Sequence[Ref]
    figures: np.ndarray
    solved: np.ndarray

    def case(self, index: int) -> Solution:
        """One case, with the solved nodes only."""
        rows = map(Figures._make, self.figures[:, :, index].T.tolist())
        figures = {ref: row for ref, row, solved in zip(self.nodes, rows, self.solved.tolist()) if solved}
        return Solution(float(self.probability[index]), figures)

    def filled_with(self, more: "Solutions", rows: np.ndarray) -> "Solutions":
        """These, with their gaps filled from the solutions of the nodes at `rows`."""
        figures, solved = self.figures.copy(), self.solved.copy()
        figures[:, rows] = np.where(np.isnan(figures[:, rows]), more.figures, figures[:, rows])
        solved[rows] |= more.solved
        return Solutions(self.probability, self.nodes, figures, solved)


def side_by_side(batches: Sequence[Solutions]) -> Solutions:
    """Batches of cases for the same nodes, as one."""
    if len(batches) == 1:
        return batches[0]
    return Solutions(
        probability=np.concatenate([batch.probability for batch in batches]),
        nodes=batches[0].nodes,
        figures=np.concatenate([batch.figures for batch in batches], axis=2),
        solved=np.logical_and.reduce([batch.solved for batch in batches]),
    )


class Engine:
    """A way to solve one network, whatever its probabilities."""

    name: str

    def solve_cases(
        self, causes: np.ndarray, target: Sequence[Ref], nodes: Sequence[Ref], budget: Budget, wanted: Wanted
    ) -> Solutions:
        """Solve for the conjunction `target`, given the probabilities of the network's causes (causes x cases).

        Raises `LimitError` if even the target's probability is out of reach.
        """
        raise NotImplementedError


def unknown_figures(nodes: int, cases: int) -> np.ndarray:
    """An array of fields x nodes x cases, for an engine to fill."""
    figures = np.full((len(Figures._fields), nodes, cases), np.nan)
    figures[POSTERIOR_ERROR] = 0
    return figures


def ratio(above: float, below: float) -> float:
    """A quotient that is undefined, NaN, where the divisor is 0."""
    return above / below if below else math.nan


def ratios(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    """`ratio`, element by element."""
    with np.errstate(over="ignore"):
        return above / np.where(below == 0, np.nan, below)


def difference_or_zero(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """``one - other``, or 0 where that is only rounding error."""
    return np.where(np.abs(one - other) < _ROUNDING * other, 0.0, one - other)


def independent(
    *, yes: np.ndarray, no: np.ndarray, on: np.ndarray, off: np.ndarray, birnbaum: np.ndarray, target: np.ndarray
) -> np.ndarray:
    """The figures of nodes for which being seen is the same as being forced: events, and the tops of modules.

    `yes` and `no` are the nodes' own probabilities (nodes x cases). By Bayes' rule the posterior is
    ``yes on / target``. As ``target = yes on + no off``, RoV is ``no birnbaum / target``, with no subtraction.
    """
    figures = unknown_figures(*yes.shape)
    figures[PRIOR] = yes
    figures[POSTERIOR] = np.minimum(ratios(yes * on, target), 1.0)
    figures[ROV] = np.where(yes > 0, ratios(no * birnbaum, target), np.nan)
    figures[ON], figures[OFF] = on, off
    figures[BIRNBAUM] = birnbaum
    figures[DROP] = yes * birnbaum
    return figures
