"""Figures that are not exact: each is within its error, and is marked wherever it stands."""

import math

import pytest
from pytest import approx

import faultsheet
from faultsheet.analysis import engines, solver
from faultsheet.cells.grid import ErrorValue
from faultsheet.network.budget import Budget
from faultsheet.network.diagrams import bounds
from faultsheet.network.diagrams.engine import DiagramEngine
from faultsheet.report.pages.contents import sheet_pages
from support.brute import RandomNetwork, chance, yes
from support.formulas import fn
from support.generated import tangled
from support.plant import RandomPlant, per_year
from support.studies import near, results, tree

WIDER = 1.6  # the errors are for 99%; so many gates are tested that each is allowed four standard deviations


@pytest.fixture
def sampled(monkeypatch):
    """No exact work is allowed where sampling can stand in."""
    monkeypatch.setattr(solver, "_STEPS_A_SECOND", 1e-9)


@pytest.fixture
def bounded(monkeypatch):
    """No exact diagram fits, and the bounds get a few rounds of small diagrams."""

    class Rounds(Budget):
        rounds = 4 + 2  # each order at the first size, and the better two at the second

        def supervise(self, work):
            self.rounds -= 1
            if self.rounds < 0:
                raise faultsheet.LimitError("no more rounds")
            return work()

    def start():
        monkeypatch.setattr(engines, "DiagramEngine", lambda network: DiagramEngine(network, 200))
        monkeypatch.setattr("faultsheet.analysis.node_figures.Budget", Rounds)
        monkeypatch.setattr(bounds, "_FIRST_SIZE", 48)

    return start


def table(found, page):
    (shown,) = (each for each in sheet_pages(found) if each.name == page)
    block = shown.blocks[-1]
    return block, {row[0]: dict(zip((column.title for column in block.columns), row)) for row in block.rows}


@pytest.mark.parametrize("seed", range(16))
def test_sampled_posteriors_against_enumeration(seed, sampled):
    network = RandomNetwork(seed, ("AND", "OR", "VOTE", "NOT", "XOR", "NOISY-OR"), chances=[1e-12, 1e-6, 0.1, 0.6])
    worlds = network.worlds()
    top, found = chance(worlds, yes("TOP")), results(network.sheets(), engine="bdd")
    for name in set(network.nodes) - {"TOP"} if top else ():
        node = found["nodes"][name]
        assert node["estimated"] and node["rov"] is None and node["posterior_error"] < 0.0042
        expected = float(chance(worlds, yes(name), yes("TOP")) / top)
        assert node["posterior"] == approx(expected, abs=WIDER * node["posterior_error"])
    assert not any(found["nodes"][name]["estimated"] for name in [*network.events, "TOP"])


@pytest.mark.parametrize("seed", range(3))
def test_sampled_posteriors_with_initiators_and_proof_tests(seed, sampled):
    plant = RandomPlant(seed)
    accidents, found = plant.accidents(), results(plant.sheets(), engine="bdd")
    for name in set(plant.gates) - {"TOP"}:
        node = found["nodes"][name]
        expected = per_year(accidents, TOP=True, **{name: True}) / per_year(accidents, TOP=True)
        assert node["estimated"]
        assert node["posterior"] == approx(expected, abs=WIDER * node["posterior_error"])


def shared_event():
    """P(TOP) = 0.5 x (1 - 0.8 x 0.9) = 0.14, and P(G1 | TOP) = 0.1 / 0.14."""
    gates = [("TOP", "OR", "G1, G2"), ("G1", "AND", "A, B"), ("G2", "AND", "A, C")]
    return tree({"A": 0.5, "B": 0.2, "C": 0.1}, gates)


def test_an_estimate_is_marked_on_every_page(sampled):
    evidence = [["Node", "State", "Scenario"], ["TOP", "yes", "alarm"], ["C", "no", "alarm"]]
    found = faultsheet.run(shared_event() | {"Evidence": evidence}, engine="bdd")
    error = found.nodes["G1"].posterior_error
    assert found.nodes["G1"].posterior == approx(0.1 / 0.14, abs=error)
    assert any("2 of the 3 gates are estimates" in warning for warning in found.warnings)

    _, gates = table(found, "Gates")
    assert (gates["G1"]["Posterior is"], gates["G1"]["Error (±)"]) == ("an estimate", error)
    assert gates["TOP"]["Posterior is"] is None
    _, lines = table(found, "Tree")
    assert (lines["G1"]["Estimated posterior"], lines["G1"]["Error (±)"]) == (found.nodes["G1"].posterior, error)
    _, scenarios = table(found, "Scenarios")
    assert (scenarios["G1"]["Largest error (±)"], scenarios["A"]["Largest error (±)"]) == (error, None)
    alarm = faultsheet.to_json(found)["scenarios"]["alarm"]
    assert (alarm["posteriors"]["G1"], set(alarm["posterior_errors"])) == (1, {"G1", "G2"})


def test_a_sampled_gate_keeps_its_exact_prior_where_that_fits(monkeypatch):
    monkeypatch.setattr(solver, "_HOPELESS_FOR_DIAGRAMS", 0)
    gate = results(shared_event(), engine="bdd")["nodes"]["G1"]
    assert (gate["estimated"], gate["prior"]) == (True, near(0.1))


def test_exact_results_have_no_marks():
    found = faultsheet.run(shared_event())
    data = faultsheet.to_json(found)
    assert (data["nodes"]["G1"]["estimated"], data["nodes"]["G1"]["posterior_error"]) == (False, None)
    assert data["ranking_approximate"] is False
    assert "Error (±)" not in table(found, "Gates")[1]["G1"]


def test_a_cell_refuses_an_estimate_that_it_could_not_mark(sampled):
    sheets = shared_event()
    sheets["Events"][1][1] = 0.4321  # a study that no other test has left in the formulas' memory
    refused = fn("FS_VALUE", "G1", "posterior", *sheets.values())
    assert isinstance(refused, ErrorValue) and "only an estimate" in refused.why
    assert fn("FS_VALUE", "B", "posterior", *sheets.values()) == near(0.2 / 0.28)


@pytest.mark.parametrize("seed", range(2))
def test_the_approximate_ranking_is_within_its_error(seed, bounded):
    sheets = tangled(24, 50, seed)
    exact = faultsheet.run(sheets, engine="junction", quick=True)
    bounded()
    found = faultsheet.run(sheets, engine="bdd")
    assert found.bounds[0] < exact.probability < found.bounds[1]
    ranked = [entry.name for entry in found.ranking if entry.rank]
    assert len(ranked) > 20
    assert [found.nodes[name].rov for name in ranked] == sorted(
        (found.nodes[name].rov for name in ranked), reverse=True
    )
    for name in ranked:
        node = found.nodes[name]
        assert node.estimated and math.isfinite(node.rov)
        assert node.posterior == approx(exact.nodes[name].posterior, abs=node.posterior_error)


def test_the_approximate_ranking_is_labelled_everywhere(bounded):
    bounded()
    found = faultsheet.run(tangled(24, 50), engine="bdd")
    assert faultsheet.to_json(found)["ranking_approximate"] is True
    assert table(found, "Summary")[0].title == "Leading causes (approximate)"
    assert table(found, "Events")[0].title == "Basic events (approximate)"
    assert table(found, "Tree")[0].note.startswith("These figures are approximate")
    report = faultsheet.to_report(found)
    assert "These shares and their order are approximate" in report and "by the approximate ranking" in report
