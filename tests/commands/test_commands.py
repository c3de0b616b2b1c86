import json
import subprocess
import sys
import time

import openpyxl
import pytest

from faultsheet.commands.terminal import progress
from faultsheet.templates import STUDIES
from support.generated import tangled
from support.machine import LPG, WORKBOOKS
from support.studies import edited, example, near, saved, settings, simple


def files(folder):
    return sorted(path.name for path in folder.iterdir())


def test_run_prints_a_summary_and_leaves_the_study_as_it_was(cli, tmp_path):
    assert cli("new", "lpg.xlsx", "--example", "lpg-tank").status == 0
    before = (tmp_path / "lpg.xlsx").read_bytes()
    for _ in range(2):
        ran = cli("run", "lpg.xlsx")
        assert ran.status == 0 and "1.56E-02" in ran.out and ran.out.count("1 (tie)") == 7
    assert files(tmp_path) == ["lpg.results.xlsx", "lpg.xlsx"]
    assert (tmp_path / "lpg.xlsx").read_bytes() == before


def test_json_to_standard_output_is_strict_and_alone(cli, tmp_path):
    ran = cli("run", saved(simple(), tmp_path / "s.xlsx"), "--json", "-", "--report", "r.html")
    found = json.loads(ran.out, parse_constant=pytest.fail)
    assert (found["top"], found["probability"], found["nodes"]["TOP"]["rrw"]) == ("TOP", near(0.19), None)
    assert files(tmp_path) == ["r.html", "s.xlsx"]


def test_quick_stops_at_the_basic_events(cli):
    found = json.loads(cli("run", LPG, "--json", "-", "--quick").out)
    assert "G1" not in found["nodes"] and not found["outcomes"] and found["cut_sets"]["count"] is None


def test_bad_input_gives_status_2_and_no_file(cli, tmp_path):
    ran = cli("run", saved(edited(simple(), Gates_C2="A, GG"), tmp_path / "s.xlsx"), "--json", "j", "--report", "r")
    assert ran == (2, "", "Gates!C2: 'GG' is not an event or a gate. Did you mean 'G'?\n")
    assert files(tmp_path) == ["s.xlsx"]


@pytest.mark.parametrize(
    "command",
    [
        "run s.xlsx -o s.xlsx",
        "run s.xlsx -o mine.xlsx",
        "run s.xlsx --json mine.xlsx",
        "run s.xlsx --report mine.xlsx",
        "run s.xlsx --report r.pdf",
        "run s.xlsx --report nowhere/r.html",
        "new mine.xlsx",
        "convert s.xlsx mine.xlsx",
    ],
)
def test_a_file_of_the_users_is_never_overwritten(cli, tmp_path, command):
    before = {name: saved(simple(), tmp_path / name).read_bytes() for name in ("s.xlsx", "mine.xlsx")}
    assert cli(*command.split()).status == 2
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_results_that_are_open_in_excel(cli, tmp_path):
    cli("run", saved(simple(), tmp_path / "s.xlsx"))
    (tmp_path / "~$s.results.xlsx").touch()
    ran = cli("run", "s.xlsx")
    assert ran.status == 2 and "open in Excel" in ran.err


def test_check_passes_the_examples(cli):
    ran = cli("check", *(WORKBOOKS / f"{name}.xlsx" for name in STUDIES))
    assert ran.status == 0 and ran.out.count("0 stale, 0 in error") == len(STUDIES)


def test_check_gives_the_worst_status(cli, tmp_path):
    checks = [["Node", "Quantity", "Expected", "Tolerance"], ["TOP", "prior", 0.19], ["A", "birnbaum", 0.8, "10%"]]
    ran = cli("check", saved(simple(Checks=checks), tmp_path / "s.xlsx"), LPG)
    assert (ran.status, ran.err) == (1, "Checks!C3: birnbaum of A is 0.9; expected 0.8 within 10%.\n")
    assert cli("check", "absent.xlsx", "s.xlsx").status == 2


def test_the_template_has_drop_downs_and_works_once_filled_in(cli, tmp_path):
    cli("new", "s.xlsx")
    assert "No events are listed yet" in cli("run", "s.xlsx").err
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    lists = {name: [rule.formula1 for rule in book[name].data_validations.dataValidation] for name in book.sheetnames}
    assert lists["Events"] == [*["Terms"] * 3, '"yes,no"', "Terms"]  # the experts, Initiator, and the spare columns
    assert "2oo3" in lists["Gates"][0] and "improved sam" in str(lists["Settings"])
    book["Events"].append(["A", None, None, None, "M", "M", "M"])
    book["Events"].append(["B", None, 0.5])
    book["Gates"].append(["TOP", None, "AND", "A, B"])
    book.save(tmp_path / "s.xlsx")
    found = json.loads(cli("run", "s.xlsx", "--json", "-").out)
    assert (found["probability"], found["warnings"]) == (near(10**-2.301 / 2), [])


def test_compare_gives_the_change_and_its_effect(cli, tmp_path):
    saved(simple(), tmp_path / "old.xlsx"), saved(edited(simple(), Events_B3=0.8), tmp_path / "new.xlsx")
    found = json.loads(cli("compare", "old.xlsx", "new.xlsx", "--json", "-", "-o", "c.xlsx", "--report", "c.html").out)
    assert (found["old"]["probability"], found["new"]["probability"]) == near((0.19, 0.46))
    assert found["changes"] == [{"kind": "event", "name": "B", "old": "probability 0.2", "new": "probability 0.8"}]
    first = found["events"][0]
    assert (first["name"], first["effect"], first["old_rank"], first["new_rank"]) == ("B", near(0.27), 2, 3)
    assert "same inputs" in cli("compare", "old.xlsx", "old.xlsx").out


def test_compare_across_scales_and_with_an_error(cli, tmp_path):
    study = {"Events": [["Event", "Ann"], ["A", "L"]]}
    for name in ("five-term", "six-term", "nine-term"):
        saved(study | {"Settings": settings(Scale=name)}, tmp_path / f"{name}.xlsx")
    assert "six-term" in cli("compare", "five-term.xlsx", "six-term.xlsx").out
    assert cli("compare", "five-term.xlsx", "nine-term.xlsx").err.startswith("nine-term.xlsx: Settings!B2:")


def modules_loaded_by(*arguments):
    code = "import sys; from faultsheet.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", code, *arguments]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())


def test_a_run_does_not_import_what_it_does_not_use(tmp_path):
    loaded = modules_loaded_by("run", LPG, "-o", tmp_path / "r.xlsx")
    assert "oxidd" in loaded and loaded.isdisjoint({"pgmpy", "pandas", "scipy", "flask", "xlwings", "jinja2"})


@pytest.mark.parametrize(("states", "is_a_bare_tree"), [("yes, no", True), ("calm, windy", False)])
def test_a_model_loads_only_the_readers_that_it_needs(states, is_a_bare_tree, tmp_path):
    study = tmp_path / "model.bif"
    variable = "variable A { type discrete [2] { " + states + " }; }"
    study.write_text("network n {} " + variable + " probability (A) { table 0.1, 0.9; }")
    loaded = modules_loaded_by("run", study)
    assert ("faultsheet.reading.effects" not in loaded) == is_a_bare_tree
    assert loaded.isdisjoint({"faultsheet.consequences.substances", "json"})


def test_a_folder_of_csv_files_becomes_a_workbook(cli):
    assert cli("convert", WORKBOOKS / "sources" / "hydrogen-gasholder", "h.xlsx").status == 0
    assert f"{len(example('hydrogen-gasholder')['Checks']) - 1} checks pass" in cli("check", "h.xlsx").out


@pytest.mark.parametrize("terminal", [True, False])
def test_slow_work_shows_progress_only_on_a_terminal(capsys, monkeypatch, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    with progress() as step:
        step("Sampling")
        time.sleep(1)
    assert ("Sampling..." in capsys.readouterr().err) == terminal


def test_a_model_that_is_too_hard_gives_status_3_with_advice(cli, tmp_path):
    ran = cli("run", saved(tangled(80, 200), tmp_path / "s.xlsx"), "--engine", "pgmpy")
    assert ran.status == 3 and "--engine auto" in ran.err and files(tmp_path) == ["s.xlsx"]
