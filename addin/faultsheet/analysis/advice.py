"""Warnings that only the results can give."""

import math
from collections.abc import Iterator

from faultsheet.analysis.barriers import demand_rate
from faultsheet.analysis.importance import without_rounding_noise
from faultsheet.analysis.results import Results
from faultsheet.errors import listing

FAR_OFF = 1.1  # gate by gate is worth a warning when it is this many times too large or too small
_MOST_EXPLAINED = 8
_FEWEST_JUDGES = 5
_LOW_DEMAND = 1.0  # per year (IEC 61508-4)


def warnings(results: Results) -> Iterator[str]:
    """All of them, most serious first."""
    if results.top_figure == 0:
        what = "frequency" if results.study.initiators else "probability"
        yield f"The top event {results.top} has {what} 0, so the measures that divide by it are undefined."
    yield from _on_gate_by_gate(results)
    if results.barriers and results.frequency > _LOW_DEMAND:
        yield (
            f"{results.top} occurs more than once a year. The SIL bands are those for low demand, and do not apply to "
            "a barrier that is called on so often."
        )
    for barrier in results.barriers:
        demands = demand_rate(results.study, results.nodes, barrier)
        if demands > _LOW_DEMAND * (1 + 1e-9):
            yield f"{barrier} is called on {demands:.3g} times a year. Its SIL band is for low demand: once at most."
    if results.study.settings.defuzzification == "area" and results.priors.elicited.any():
        yield (
            "The 'area' defuzzification never scores above 1/3, so it gives far smaller probabilities than "
            "'centroid' or 'max-min'. Do not compare this result with studies that use those."
        )
    if "pgmpy" in results.engine and results.top:
        yield "pgmpy finds importance by subtraction: a Fussell-Vesely or RoV below about 1e-9 has few correct digits."
    yield from _on_validity(results)


def _on_gate_by_gate(results: Results) -> Iterator[str]:
    exact = results.top_figure
    by_hand = results.gate_by_gate.get(results.top or "", exact)
    if math.isnan(exact) or exact / FAR_OFF <= by_hand <= exact * FAR_OFF:
        return
    how_far = ""
    if by_hand and exact:
        direction = "high" if by_hand > exact else "low"
        how_far = f", {max(by_hand / exact, exact / by_hand):,.4g} times too {direction}"
    reasons = []
    if results.shared or not results.study.tested_rows:
        reasons.append(f"it ignores that these feed more than one gate: {listing(_shared_by_weight(results))}")
    if results.study.tested_rows:
        reasons.append("it takes each tested event's own average, though they all age together between tests")
    because = ", and ".join(reasons)
    yield f"Gate by gate gives {by_hand:.4g}{how_far}, because {because}. Use the exact value, {exact:.4g}."


def _shared_by_weight(results: Results) -> list[str]:
    """The shared nodes that matter most come first. A shared gate is followed by the events under it."""
    network = results.study.network

    def most_first(name: str) -> float:
        node = results.nodes.get(name)
        return -without_rounding_noise(abs(node.fussell_vesely)) if node else 0.0

    shared = sorted(results.shared, key=most_first)
    for place, name in enumerate(shared[:_MOST_EXPLAINED]):
        below = sorted(network.support([name]) & network.causes.keys())
        if name in network.parents and below:
            shared[place] = f"{name} ({listing(sorted(below, key=most_first), 4)})"
    return shared


def _on_validity(results: Results) -> Iterator[str]:
    dropped, absent, undecided = [], [], []
    for name, validity in results.validity.items():
        if validity.verdict == "drop" and name in results.study.network.causes:
            dropped.append(name)
        if validity.verdict == "keep" and name not in results.nodes:
            absent.append(name)
        if 0 < validity.judges < _FEWEST_JUDGES:
            undecided.append(name)
    if dropped:
        yield f"The validity panel would drop {listing(dropped)}. They stay in the results until you remove them."
    if absent:
        yield f"The validity panel would keep {listing(absent)}, but the study has no such event."
    if undecided:
        yield f"CVR has no critical value with fewer than 5 judges, so it decides nothing for {listing(undecided)}."
