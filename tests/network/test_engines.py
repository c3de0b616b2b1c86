"""Every engine against enumeration."""

import math

import pytest
from pytest import approx

from faultsheet.network.diagrams import compiler, ordering
from support.brute import RandomNetwork, chance, minimal_cut_sets, spelt, yes
from support.generated import chain, plant, tangled, wide
from support.studies import near, results, tree

TOP = yes("TOP")


def expected_figures(network, name):
    worlds = network.worlds()
    top, prior = chance(worlds, TOP), chance(worlds, yes(name))
    on, off = (chance(network.worlds(**{name: state}), TOP) for state in ("yes", "no"))
    posterior = chance(worlds, yes(name), TOP) / top if top else None
    return {
        "prior": prior,
        "posterior": posterior,
        "rov": (posterior - prior) / prior if top and prior else None,
        "fussell_vesely": (top - off) / top if top else None,
        "birnbaum": on - off,
        "raw": on / top if top else None,
        "rrw": top / off if off else None,
    }


def assert_matches(network, engine, floor):
    found = results(network.sheets(), engine=engine)
    assert found["engine"] == engine
    assert found["probability"] == near(float(chance(network.worlds(), TOP)))
    for name in (name for name, states in network.states.items() if states == ("yes", "no")):
        for measure, value in expected_figures(network, name).items():
            wanted = None if value is None else approx(float(value), rel=1e-10, abs=floor)
            assert found["nodes"][name][measure] == wanted, (name, measure)


@pytest.mark.parametrize("engine", ["bdd", "junction", "pgmpy"])
@pytest.mark.parametrize("seed", range(25))
def test_random_trees(seed, engine):
    assert_matches(RandomNetwork(seed), engine, 1e-13)


@pytest.mark.parametrize("seed", range(40))
def test_probabilities_of_0_1_and_1e_15_keep_their_digits(seed):
    kinds = ("AND", "OR", "VOTE") if seed % 2 else ("AND", "OR", "VOTE", "NOT", "XOR")
    assert_matches(RandomNetwork(seed, kinds, chances=[0, 1, 1e-15, 1e-15, 1e-7, 0.3]), "bdd", 0)


@pytest.mark.parametrize("engine", ["bdd", "junction", "pgmpy"])
@pytest.mark.parametrize("seed", range(12))
def test_tables_noisy_gates_and_common_causes(seed, engine):
    assert_matches(RandomNetwork(seed, events=4, general=True), engine, 1e-13)


@pytest.mark.parametrize("engine", ["bdd", "junction", "pgmpy"])
@pytest.mark.parametrize("seed", range(12))
def test_evidence_scenarios_outcomes_and_the_explanation(seed, engine):
    network = RandomNetwork(100 + seed, events=4, general=True)
    worlds, draw = network.worlds(), network.draw
    when = [TOP, network.literal("T0"), ("E0", "yes", True)]
    cases = {}
    for scenario in ("", "one", "two"):
        state = draw.choices([state for state, _ in worlds], [float(weight) for _, weight in worlds])[0]
        cases[scenario] = [(name, state[name], False) for name in draw.sample(list(network.states), 2)]
    rows = [[name, state, scenario] for scenario, given in cases.items() for name, state, _ in given]
    sheets = {"Evidence": [["Node", "State", "Scenario"], *rows]}
    sheets["Outcomes"] = [["Outcome", "When"], ["FIRE", ", ".join(map(spelt, when))]]
    found = results(network.sheets() | sheets, engine=engine)
    assert found["outcomes"]["FIRE"]["frequency"] == near(float(chance(worlds, *when)))
    literals = [(n, s, False) for n, states in network.states.items() for s in states if s != "no"]
    for scenario, given in cases.items():
        case = found["scenarios"][scenario] if scenario else found
        posteriors = case.get("posteriors") or {name: node["posterior"] for name, node in found["nodes"].items()}
        total = chance(worlds, *given)
        for literal in literals:
            assert posteriors[spelt(literal)] == approx(float(chance(worlds, literal, *given) / total), abs=1e-12)
        odds = {}
        for world in worlds:
            odds[world[0]["causes"]] = odds.get(world[0]["causes"], 0) + chance([world], *given) / total
        assert case["explanation"]["probability"] == near(float(max(odds.values())))
        assert float(odds[frozenset(case["explanation"]["events"])]) == near(float(max(odds.values())))


@pytest.mark.parametrize("seed", range(60))
def test_cut_sets(seed):
    network = RandomNetwork(seed, ("AND", "OR", "VOTE", "NOT", "XOR")[: 3 if seed % 3 else 5], events=8)
    expected = {found: math.prod(network.events[e] for e in found) for found in minimal_cut_sets(network.worlds())}
    found = results(network.sheets())
    listed = {frozenset(item["events"]): item["probability"] for item in found["cut_sets"]["largest"]}
    assert found["cut_sets"]["count"] == len(expected)
    assert listed == near(expected)
    assert list(listed.values()) == near(sorted(expected.values(), reverse=True))
    assert found["cut_set_bound"] == near(1 - math.prod(1 - p for p in expected.values()))


@pytest.mark.parametrize("rule", ordering.RULES)
@pytest.mark.parametrize("seed", range(30, 36))
def test_every_order_of_variables_gives_the_same(seed, rule, monkeypatch):
    monkeypatch.setattr(compiler, "RULES", (rule,))
    assert_matches(RandomNetwork(seed, events=5), "bdd", 1e-13)


def limits_tried(monkeypatch):
    """A list that gets the node limit of each attempt in the race of orders."""
    limits, attempt = [], compiler._attempt

    def noting(*arguments, limit, **more):
        limits.append(limit)
        return attempt(*arguments, limit=limit, **more)

    monkeypatch.setattr(compiler, "_attempt", noting)
    return limits


def test_a_tree_that_needs_several_rounds_of_the_race(monkeypatch):
    limits = limits_tried(monkeypatch)
    monkeypatch.setattr(compiler, "_ROUNDS", ((1100, 5), (1200, 2), (1 << 20, 2)))
    monkeypatch.setattr(compiler, "_EASY_NODES", 1000)
    monkeypatch.setattr(compiler, "_FAVOURITES_GRACE", 1)
    ours, theirs = (results(tangled(20, 44), engine=engine, quick=True) for engine in ("bdd", "junction"))
    assert {1100, 1200, 1 << 20} <= set(limits)
    for name, node in theirs["nodes"].items():
        assert ours["nodes"][name]["posterior"] == near(node["posterior"])


@pytest.mark.parametrize(("grace", "wins_at_once"), [(1, False), (3, True)])
def test_the_favourite_order_may_finish_past_the_limit(grace, wins_at_once, monkeypatch):
    """The tangle passes the limit at its own top gate, and only one more gate stands above that."""
    limits = limits_tried(monkeypatch)
    monkeypatch.setattr(compiler, "_ROUNDS", ((1600, 4), (1 << 20, 2)))
    monkeypatch.setattr(compiler, "_EASY_NODES", 1000)
    monkeypatch.setattr(compiler, "_FAVOURITES_GRACE", grace)
    study = tangled(20, 44)
    study["Gates"].append(["ABOVE", "XOR", "TOP, E0"])
    ours, theirs = (results(study, engine=engine, quick=True) for engine in ("bdd", "junction"))
    assert (limits.count(1600) == 1) == wins_at_once
    assert ours["top"] == "ABOVE" and ours["probability"] == near(theirs["probability"])


def test_a_trillion_cut_sets_are_counted_without_listing():
    events = {f"E{i}_{j}": 0.001 * (j + 1) for i in range(12) for j in range(10)}
    gates = [(f"G{i}", "OR", ", ".join(f"E{i}_{j}" for j in range(10))) for i in range(12)]
    found = results(tree(events, [*gates, ("TOP", "AND", ", ".join(gate[0] for gate in gates))]))
    assert found["cut_sets"]["count"] == 10**12
    assert [item["probability"] for item in found["cut_sets"]["largest"][:2]] == near([1e-24, 0.9e-24])
    assert found["cut_set_bound"] == near(0.055**12)


def test_pgmpy_takes_a_fifty_input_or():
    found = results(wide(50, p=0.01), engine="pgmpy", quick=True)
    assert found["probability"] == near(1 - 0.99**50)
    assert found["nodes"]["E7"]["posterior"] == near(0.01 / (1 - 0.99**50))


@pytest.mark.parametrize(
    ("kind", "p", "expected"),
    [
        ("OR", 1e-5, -math.expm1(5000 * math.log1p(-1e-5))),
        ("AND", 0.9999, 0.9999**5000),
        ("2oo5000", 1e-4, 1 - 0.9999**5000 - 0.5 * 0.9999**4999),
    ],
)
def test_a_gate_of_5000_inputs(kind, p, expected):
    found = results(wide(5000, kind, p))
    assert found["probability"] == near(expected)
    assert not found["left_out"]


def test_a_chain_5000_gates_deep():
    study, expected = chain(5000)
    found = results(study)
    assert found["probability"] == near(expected)
    assert found["cut_sets"]["count"] == 2501


def test_the_engines_agree_on_a_generated_plant():
    ours, theirs = (results(plant(50), engine=engine, quick=True) for engine in ("bdd", "pgmpy"))
    for name, node in theirs["nodes"].items():
        assert ours["nodes"][name]["posterior"] == near(node["posterior"])
