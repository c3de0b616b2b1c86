"""Importance measures, and the ranking of causes."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from faultsheet.network.engine import Figures, ratio

TIE = 1e-9  # RoVs this close, relatively, are equal but for rounding


class NodeResult(NamedTuple):
    """The figures of an event, a gate or a table node's state. NaN is undefined, or left out.

    All are exact, unless the node is `estimated`. `posterior_error` then says how far off its posterior may be.
    """

    prior: float = math.nan
    posterior: float = math.nan
    rov: float = math.nan
    fussell_vesely: float = math.nan
    birnbaum: float = math.nan
    raw: float = math.nan
    rrw: float = math.nan
    estimated: bool = False
    posterior_error: float = math.nan


class Rank(NamedTuple):
    """Tied causes share a rank, as in 1, 1, 3. A cause whose RoV is undefined has none."""

    name: str
    rank: int | None
    tied: bool


def measures(against_top: Figures, top: float, given_evidence: Figures) -> NodeResult:
    """Fussell-Vesely ``(P - P0) / P``, Birnbaum ``P1 - P0``, RAW ``P1 / P`` and RRW ``P / P0``.

    Only the posterior and RoV depend on the evidence. RRW is infinite for a cause that the top event needs.
    """
    needed = against_top.off == 0 and top > 0
    return NodeResult(  # adding 0.0 turns -0.0 into 0.0
        prior=against_top.prior,
        posterior=given_evidence.posterior,
        rov=given_evidence.rov + 0.0,
        fussell_vesely=ratio(against_top.drop, top) + 0.0,
        birnbaum=against_top.birnbaum + 0.0,
        raw=ratio(against_top.on, top),
        rrw=math.inf if needed else ratio(top, against_top.off),
        estimated=given_evidence.posterior_error > 0,
        posterior_error=given_evidence.posterior_error or math.nan,
    )


def rank(causes: Iterable[tuple[str, NodeResult]]) -> list[Rank]:
    """By RoV, with ties in order of Fussell-Vesely.

    >>> causes = {"A": NodeResult(rov=9, fussell_vesely=0.2), "B": NodeResult(rov=9, fussell_vesely=0.7)}
    >>> [tuple(entry) for entry in rank((causes | {"C": NodeResult(rov=2)}).items())]
    [('B', 1, True), ('A', 1, True), ('C', 3, False)]
    """
    nodes = dict(causes)
    places = {name: place for place, name in enumerate(nodes)}
    undefined = [name for name, node in nodes.items() if math.isnan(node.rov)]
    by_rov = sorted((name for name in nodes if not math.isnan(nodes[name].rov)), key=lambda name: -nodes[name].rov)

    ties: list[list[str]] = []
    for name in by_rov:
        if ties and math.isclose(nodes[name].rov, nodes[ties[-1][0]].rov, rel_tol=TIE):
            ties[-1].append(name)
        else:
            ties.append([name])

    ranking: list[Rank] = []
    for tie in ties:
        if len(tie) > 1:
            tie.sort(key=lambda name: (-without_rounding_noise(nodes[name].fussell_vesely), places[name]))
        shared_rank = len(ranking) + 1
        ranking += [Rank(name=name, rank=shared_rank, tied=len(tie) > 1) for name in tie]
    return ranking + [Rank(name=name, rank=None, tied=False) for name in undefined]


@lru_cache(maxsize=4096)  # several pages sort the same causes
def without_rounding_noise(measure: float) -> float:
    """A key to sort by, under which equal measures stay equal. One that is undefined counts as 0."""
    return 0.0 if math.isnan(measure) else float(f"{measure:.9e}")
