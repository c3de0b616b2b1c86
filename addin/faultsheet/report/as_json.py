"""Results as strict JSON. The keys are a public contract: add to them, but never rename or remove one."""

import math
from typing import TYPE_CHECKING, Any

from faultsheet.analysis.consequences import Consequence
from faultsheet.analysis.fatalities import Harm
from faultsheet.analysis.results import Results
from faultsheet.analysis.risk import VERDICT_ON, fn_criterion, total_risk, total_verdict, unknown_outcomes
from faultsheet.version import __version__

if TYPE_CHECKING:
    from faultsheet.analysis.compare import Comparison

_LONGEST_INTEGER = 10**4000  # Python's JSON reader refuses more digits


def results_json(results: Results) -> dict[str, Any]:
    """An infinite or undefined value is None. Parts that the study does not use are absent."""
    study, cut_sets = results.study, results.cut_sets
    data: dict[str, Any] = {
        "top": results.top,
        "probability": results.probability,
        "reliability": 1 - results.probability,
        "gate_by_gate": results.gate_by_gate.get(results.top or ""),
        "cut_set_bound": cut_sets.bound if cut_sets else None,
        "evidence": [str(ref) for ref in results.evidence],
        "evidence_probability": results.evidence_probability,
        "nodes": _nodes(results),
        "ranking": [entry.name for entry in results.ranking],
        "ranking_approximate": results.ranking_is_approximate,
        "outcomes": _outcomes(results),
        "cut_sets": {
            "count": cut_sets.total if cut_sets and cut_sets.total < _LONGEST_INTEGER else None,
            "largest": cut_sets.largest if cut_sets else [],
        },
        "warnings": results.warnings + results.left_out,
        "left_out": results.left_out,
        "unread": study.account.unread,
        "engine": results.engine,
        "title": study.settings.title,
        "version": __version__,
        "study_hash": study.digest,
    }
    if study.initiators:
        data["frequency"] = results.frequency
    optional = {
        "bounds": _bounds(results),
        "risk": _risk(results),
        "individual_risk": results.individual_risk,
        "barriers": results.barriers,
        "safeguards": results.safeguards,
        "explanation": results.explanation,
        "given_evidence": results.given_evidence,
        "scenarios": _scenarios(results),
        "uncertainty": _uncertainty(results),
        "validity": results.validity,
        "agreement": results.agreement,
        "reasons": study.reasons,
    }
    data |= {key: value for key, value in optional.items() if value}
    return dict(strict(data))


def _nodes(results: Results) -> dict[str, dict[str, Any]]:
    scores = dict(zip(results.study.network.events, results.priors.scores.tolist()))
    nodes = {}
    for name, node in results.nodes.items():
        nodes[name] = {"possibility": scores.get(name), **node._asdict(), "unit": results.unit(name)}
        if name in results.gate_by_gate:
            nodes[name]["gate_by_gate"] = results.gate_by_gate[name]
        if name in results.risk_importance:
            nodes[name] |= results.risk_importance[name]._asdict()
    for entry in results.ranking:
        nodes[entry.name] |= {"rank": entry.rank, "tied": entry.tied}
    return nodes


def _outcomes(results: Results) -> dict[str, dict[str, Any]]:
    outcomes = {}
    for name, outcome in results.outcomes.items():
        outcomes[name] = {**outcome._asdict(), "unit": results.unit(name)}
        if name in results.consequences:
            outcomes[name] |= _consequence(results.consequences[name], results.harm[name])
    return outcomes


def _consequence(consequence: Consequence, harm: Harm) -> dict[str, Any]:
    weathers = {}
    for place, assessment in enumerate(consequence.assessments):
        weathers[assessment.weather.name] = {
            "share": assessment.weather.share,
            "fatalities": harm.tolls[place].fatalities if harm.tolls else harm.fatalities,
            "lethal_area": assessment.footprint.lethal_area,
            "distances": [
                {"level": level.value, "unit": level.unit, "metres": metres}
                for level, metres in assessment.all_distances
            ],
            "working": assessment.steps,
        }
    return {
        "effect": consequence.effect,
        "release": consequence.release,
        "release_rate": consequence.release_rate,
        "distances": consequence.distances,
        "lethal_distances": consequence.lethal_distances,
        "weathers": weathers,
    }


def _bounds(results: Results) -> dict[str, float]:
    return dict(zip(("lower", "upper"), results.bounds or ()))


def _risk(results: Results) -> dict[str, Any]:
    total = total_risk(results.outcomes)
    if math.isnan(total):
        return {}
    criterion = fn_criterion(results.study.settings)
    unknown = unknown_outcomes(results.outcomes)
    curve = results.fn_curve
    return {
        "total": total,
        "verdict": total_verdict(results.outcomes, results.study.settings),
        "verdict_on": VERDICT_ON,
        "unknown_outcomes": unknown,
        "fn_curve": [{"fatalities": size, "frequency": frequency} for size, frequency in curve],
        "fn_criterion": criterion._asdict() | {"verdict": criterion.verdict(curve, whole=not unknown)},
    }


def _scenarios(results: Results) -> dict[str, dict[str, Any]]:
    scenarios = {}
    for name, scenario in results.scenarios.items():
        scenarios[name] = scenario._asdict() | {"evidence": [str(ref) for ref in scenario.evidence]}
        if name in results.what_ifs:
            scenarios[name] |= results.what_ifs[name]._asdict()
    return scenarios


def _uncertainty(results: Results) -> dict[str, Any]:
    if not results.uncertainty:
        return {}
    cuts = [{"alpha": alpha, "lower": lower, "upper": upper} for alpha, lower, upper in results.uncertainty.cuts]
    return results.uncertainty._asdict() | {"cuts": cuts, "unit": results.unit(results.top)}


def comparison_json(comparison: "Comparison") -> dict[str, Any]:
    data = {
        "old": _one_side(comparison.old),
        "new": _one_side(comparison.new),
        "changes": comparison.changes,
        "events": comparison.events,
    }
    return dict(strict(data))


def _one_side(results: Results) -> dict[str, Any]:
    side = {
        "top": results.top,
        "probability": results.probability,
        "risk": total_risk(results.outcomes),
        "verdict": total_verdict(results.outcomes, results.study.settings),
        "outcomes": _outcomes(results),
        "study_hash": results.study.digest,
        "warnings": results.warnings + results.left_out,
    }
    if results.study.initiators:
        side["frequency"] = results.frequency
    return side


def dumps(data: Any) -> str:
    """ASCII, so that no console or code page can garble it."""
    import json  # which a run that writes none need not load

    return json.dumps(data, allow_nan=False) + "\n"


def strict(value: Any) -> Any:
    """Plain data that JSON can hold: a record becomes an object, and a number that is not finite None."""
    if value is None or type(value) is str:
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {str(key): strict(item) for key, item in value.items()}
    return [strict(item) for item in value] if isinstance(value, list | tuple) else value
