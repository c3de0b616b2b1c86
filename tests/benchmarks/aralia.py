"""Faultsheet against SCRAM and pgmpy on the Aralia trees. Each answer is checked against the reference."""

import csv
import json
import math
from typing import NamedTuple

from measuring import FAULTSHEET, Cost, call, header, process, row

import faultsheet
from support.machine import data_folder, program


class Race(NamedTuple):
    """`scram` is its time for every event's importance; None for a tree on which it does not give them all."""

    quick: Cost
    scram: Cost | None
    whole: Cost
    estimated: int
    without_posterior: int
    left_out: list[str]


def main(folder):
    header("Tree", "`run --quick`", "SCRAM, all importance", "SCRAM, top alone", "`run`", "Estimated", "Left out")
    for tree in solved_trees():
        found, alone = race(tree, folder), scram(tree, folder, "-l", 1)
        row(
            tree["tree"], found.quick, found.scram or "", alone, found.whole, found.estimated, "; ".join(found.left_out)
        )
    print()
    header("All posteriors, in process", "Faultsheet", "pgmpy", "Ratio")
    for name in ("baobab1", "das9201"):
        against_pgmpy(name, path_of(name))


def figures(folder):
    races = [race(tree, folder) for tree in solved_trees()]
    complete = [each for each in races if each.scram]
    ours, theirs = sum(each.quick.seconds for each in complete), sum(each.scram.seconds for each in complete)
    wins = sum(each.scram.seconds < each.quick.seconds for each in complete)
    yield (
        f"{len(complete)} Aralia trees, every event's importance: `run --quick`",
        f"{ours:.1f} s in all",
        f"SCRAM {theirs:.1f} s, {theirs / ours:.1f} times as long; but quicker on {wins}",
    )
    total, missing = sum(each.whole.seconds for each in races), sum(each.without_posterior for each in races)
    estimates = sum(each.estimated > 0 for each in races)
    yield (
        f"{len(races)} Aralia trees: `run`",
        f"{total:.0f} s in all; {missing} gates lack a posterior, and {estimates} trees have estimates",
    )
    cost, found = run(path_of("nus9601"), folder)
    lower, upper = found["bounds"]["lower"], found["bounds"]["upper"]
    ranked = sum(found["nodes"][name]["rank"] is not None for name in found["ranking"])
    yield (
        "nus9601, **not solved exactly**: `run`",
        f"{cost}; bounds {lower:.2e} and {upper:.2e}, {ranked} events ranked",
    )


def path_of(name):
    return data_folder("aralia") / "trees" / f"{name}.xml"


def solved_trees():
    with (data_folder("aralia") / "reference.csv").open(newline="") as file:
        return [tree for tree in csv.DictReader(file) if tree["top_probability"]]


def run(path, folder, *flags):
    files = ("-o", folder / "results.xlsx", "--json", folder / "results.json")
    return process(*FAULTSHEET, "run", path, *files, *flags), json.loads(files[-1].read_text())


def quick_run(path, folder, repeats):
    """The command as a user types it: it prints the summary and writes the workbook."""
    return process(*FAULTSHEET, "run", path, "--quick", "-o", folder / "results.xlsx", repeats=repeats)


def scram(tree, folder, *flags):
    report = ("-o", folder / "scram.xml")
    return process(program("scram"), "--bdd", "--probability", "true", *flags, *report, path_of(tree["tree"]))


def race(tree, folder):
    is_complete = tree["scram_importance_complete"] == "yes"
    _, first = run(path_of(tree["tree"]), folder, "--quick")  # for its JSON, by which the answer is checked
    quick = quick_run(path_of(tree["tree"]), folder, repeats=3 if is_complete else 1)
    theirs = scram(tree, folder, "--importance", "true", "-l", tree["scram_importance_limit"]) if is_complete else None
    whole, found = run(path_of(tree["tree"]), folder)
    for each in (first, found):
        assert math.isclose(each["probability"], float(tree["top_probability"]), rel_tol=1e-5), tree["tree"]
    gates = [found["nodes"].get(name, {}) for name in faultsheet.load(path_of(tree["tree"])).network.gates]
    notes = [note.removeprefix("Left out: ").partition(".")[0] for note in found["left_out"]]
    return Race(
        quick=quick,
        scram=theirs,
        whole=whole,
        estimated=sum(gate.get("estimated", False) for gate in gates),
        without_posterior=sum(gate.get("posterior") is None for gate in gates),
        left_out=[note.partition(", because")[0] for note in notes],
    )


def against_pgmpy(name, path):
    """pgmpy is asked as its own users would ask: one query for each event, with the top event as evidence."""
    from pgmpy.inference import VariableElimination

    from faultsheet.analysis.priors import elicit
    from faultsheet.network.tables.pgmpy_model import Factors

    study, theirs = faultsheet.load(path), {}

    def ask_pgmpy():
        factors = Factors(study.network, elicit(study).values)
        inference, given = VariableElimination(factors.to_pgmpy()), {factors.number[study.top.node]: 0}
        for event in study.network.events:
            theirs[event] = inference.query([factors.number[event]], given, show_progress=False).values[0]

    fast, slow = call(lambda: faultsheet.analyse(study, quick=True)), call(ask_pgmpy, 1)
    nodes = faultsheet.analyse(study, quick=True).nodes
    assert all(math.isclose(nodes[event].posterior, value, rel_tol=1e-9) for event, value in theirs.items())
    row(name, f"{fast * 1000:.1f} ms", f"{slow:.2f} s", f"{slow / fast:.0f}")
