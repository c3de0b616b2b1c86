"""Orders of variables, and the guess at which is best."""

import pytest

import faultsheet
from faultsheet.network.budget import Budget
from faultsheet.network.diagrams import compiler
from faultsheet.network.diagrams.circuit import Circuit
from faultsheet.network.diagrams.engine import DiagramEngine
from faultsheet.network.diagrams.ordering import RULES, order_variables, split, width
from faultsheet.network.diagrams.rewrite import Graph
from support.brute import RandomNetwork
from support.studies import near, results, tree


def pumps_in_a_row(count, listed):
    """The line fails if two neighbours do. `listed` is the order in which the top gate names the pairs."""
    events = {f"P{place}": 0.1 for place in range(count)}
    pairs = [(f"G{place}", "AND", f"P{place}, P{place + 1}") for place in range(count - 1)]
    return tree(events, [*pairs, ("TOP", "OR", ", ".join(f"G{place}" for place in listed))])


def scattered(count):
    """Every third pair first, so that a walk in the written order begins all of the row before it finishes any."""
    return [*range(0, count - 1, 3), *range(1, count - 1, 3), *range(2, count - 1, 3)]


def largest_module(sheets):
    study = faultsheet.load(sheets)
    circuit = Circuit(study.network)
    graph = Graph(circuit, [circuit.literal(study.top)])
    return circuit, graph, max(split(graph), key=lambda module: len(module.gates))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("with_gates", [False, True])
def test_an_order_has_each_variable_once(rule, with_gates):
    for seed in range(25):
        study = faultsheet.load(RandomNetwork(seed, events=7).sheets())
        circuit = Circuit(study.network)
        target = [circuit.literal(study.top)]
        graph = Graph(circuit, target, kept=range(len(circuit.ops))[1::2] if with_gates else ())
        for module in split(graph):
            order = order_variables(graph, module, rule)
            assert sorted(order) == sorted(module.variables)
            assert width(graph, module, order) >= 0


@pytest.mark.parametrize("rule", ["nearest input", "nearest gate"])
def test_the_nearest_node_follows_the_row_however_it_is_listed(rule):
    circuit, graph, module = largest_module(pumps_in_a_row(12, scattered(12)))
    places = [int(circuit.labels[node][1:]) for node in order_variables(graph, module, rule)]
    for count in range(1, 13):
        assert max(places[:count]) - min(places[:count]) == count - 1


def test_the_width_by_hand():
    """Four pumps. After each of P0, P1 and P2, the gates begun and the nodes waiting number 1 and 1, 2 and 2, 2 and 3.

    After each of P0, P2 and P1 they number 1 and 1, 3 and 2, 2 and 3.
    """
    circuit, graph, module = largest_module(pumps_in_a_row(4, range(3)))
    node = {name: number for number, name in circuit.labels.items()}
    assert width(graph, module, [node[name] for name in ("P0", "P1", "P2", "P3")]) == 1 + 2 + 2
    assert width(graph, module, [node[name] for name in ("P0", "P2", "P1", "P3")]) == 1 + 2 + 2
    # Here the counts are 1 and 1, 2 and 2, and then 3 and 3: G1, G2 and TOP wait with P1, P3 and G0.
    assert width(graph, module, [node[name] for name in ("P0", "P3", "P1", "P2")]) == 1 + 2 + 3


def test_the_narrowest_order_is_tried_first_and_the_slow_one_second():
    widths = {"lightest": 30, "written": 10, "widest": 20}
    ranked = compiler.narrowest_first(["lightest", "influence", "written", "widest"], widths.__getitem__)
    assert ranked == ["written", "influence", "widest", "lightest"]


def test_a_long_row_that_is_listed_out_of_order_is_solved_exactly():
    count = 150
    sheets = pumps_in_a_row(count, scattered(count))
    last_works, last_has_failed = 1.0, 0.0  # and no two neighbours have, so far
    for _ in range(count):
        last_works, last_has_failed = 0.9 * (last_works + last_has_failed), 0.1 * last_works
    assert results(sheets, quick=True, engine="bdd")["probability"] == near(1 - last_works - last_has_failed)

    study = faultsheet.load(sheets)
    _, diagram = DiagramEngine(study.network).compile([study.top], Budget(30))
    assert len(diagram) < 10 * count
