"""What a questionnaire asks, and what it must not show."""

from pathlib import Path

import pytest

from faultsheet import run
from faultsheet.analysis.delphi import swings
from support.machine import WORKBOOKS
from support.panel import PEOPLE, Form, unrated
from support.studies import edited, near, saved, settings

CHLORINE = WORKBOOKS / "chlorine-unloading.xlsx"


def ask(cli, study, *flags, expert=PEOPLE[0]):
    ran = cli("ask", saved(study, Path("s.xlsx")) if isinstance(study, dict) else study, "--out", "q", *flags)
    assert ran.status == 0, ran.err
    return Form(Path("q", f"{expert}.xlsx"))


def test_a_first_round(cli):
    form = ask(cli, unrated())
    assert sorted(path.stem for path in Path("q").iterdir()) == list(PEOPLE)
    assert list(form.rows) == ["E1", "E2"] and form.cell("E2", "Description").value == "Gas detector is blind"
    assert form.sheet.cell(form.rows["E1"] - 1, 2).value == "Fire" and form.cell("E1", "Asked").value == "In a year"
    assert "Bo" not in form.text and "Position" not in form.above
    # Medium is the score 0.5, which Onisawa's formula makes 10^-2.301.
    assert form.above["medium"][2].value == near(10**-2.301) and form.above["medium"][3].value.endswith("200 years")
    (offer,) = form.sheet.data_validations.dataValidation
    offered = [row[0].value for row in form.sheet[offer.formula1.replace("$", "")]]
    assert offered[:2] == ["very low", "low"] and offered[-1] == "don't know" and len(offered) == 8
    assert form.cell("E1", "Answer").coordinate in offer.sqref


def test_persian_runs_from_the_right(cli):
    form = ask(cli, unrated(Settings=settings()), "--language", "fa", "--validity")
    assert form.sheet.sheet_view.rightToLeft and form.key["VL"] == "خیلی کم" and "سمت" in form.above
    assert list(form.rows) == ["E1", "E2", "V"] and {"Essential", "Relevance"} <= form.columns.keys()


def test_only_missing_details_are_asked(cli):
    experts = [["Expert", "Weight", "Position", "Education"], [PEOPLE[0], None, "Engineer"], [PEOPLE[1], 9]]
    form = ask(cli, unrated(Settings=settings(), Experts=experts))
    assert {"Experience", "Education"} <= form.above.keys() and "Position" not in form.above
    assert "Experience" not in Form(Path("q", f"{PEOPLE[1]}.xlsx")).above


def test_an_initiator_is_asked_by_the_year_and_the_rest_by_the_demand(cli):
    form = ask(cli, edited(unrated(), Events_D1="Initiator", Events_D2="yes"))
    assert [form.cell(event, "Asked").value for event in ("E1", "E2")] == ["In a year", "On a demand"]


def test_a_mission_time_is_asked_about(cli):
    assert ask(cli, unrated(Settings=settings(Mission_time="720 h"))).cell("E1", "Asked").value == "Within 720 hours"


def test_a_probability_that_is_pooled_by_a_formula_is_asked_about(cli):
    study = edited(unrated(), Events_D1=PEOPLE[0], Events_C2="=FFP(AGG_SAM(D2:F2))")
    assert list(ask(cli, study).rows) == ["E1", "E2"]


def test_names_that_windows_refuses(cli):
    names = ["a/b| c?", "CON", "ann", "Ann", "../up"]
    cli("ask", saved(unrated(Experts=[["Expert"], *([name] for name in names)]), Path("s.xlsx")), "--out", "q")
    assert {path.stem for path in Path("q").iterdir()} == {"a_b_ c_", "_CON", "ann", "Ann (2)", "_up"}


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([["Source"]], "A3"),
        ([["Source", 2]], "A3"),
        ([["Total"]], "A3"),
        ([["منبع"]], "A3"),
        ([["Ali (lead: process)"]], "A3"),
        ([["Reza Karimi."]], "A3"),
        ([[], ["Reza"]], "A4"),
    ],
)
def test_an_expert_who_is_taken_for_a_note_is_named_and_can_be_asked(cli, rows, cell):
    name = rows[-1][0]
    study = unrated(Experts=[["Expert", "Weight"], [PEOPLE[0]], *rows])
    ran = cli("ask", saved(study, Path("s.xlsx")), "--out", "q")
    assert f"Experts!{cell}: '{name}' is taken for a note" in ran.out

    mended = edited(study, **{f"Experts_{cell}": "Reza Karimi"})
    ran = cli("ask", saved(mended, Path("mended.xlsx")), "--out", "anew")
    assert "taken for a note" not in ran.out and Path("anew", "Reza Karimi.xlsx").exists()


def test_a_comment_or_a_repeated_header_among_the_experts_draws_no_note(cli):
    experts = [["Expert", "Weight"], [PEOPLE[0]], ["# Bo has left"], ["Expert", "Weight"], [PEOPLE[2]]]
    ran = cli("ask", saved(unrated(Experts=experts), Path("s.xlsx")), "--out", "q")
    assert "2 questionnaires" in ran.out and "taken for a note" not in ran.out


def test_an_answered_questionnaire_is_never_overwritten(cli):
    ask(cli, unrated()).fill(E1="H").save()
    ran = cli("ask", "s.xlsx", "--out", "q")
    assert ran.status == 2 and "already exists" in ran.err
    assert Form(Path("q", f"{PEOPLE[0]}.xlsx")).cell("E1", "Answer").value == "high"


@pytest.mark.parametrize(
    ("study", "flags", "words"),
    [
        (unrated(Experts=[["Expert"]]), [], "No experts are listed"),
        (edited(unrated(), Events_C2=0.1, Events_C3=0.1), [], "nothing to ask"),
        (edited(unrated(), Gates_D2="E1, E9"), [], "Gates!D2"),
        (unrated(), ["--again"], "Collect those first"),
    ],
)
def test_what_cannot_be_asked(cli, study, flags, words):
    ran = cli("ask", saved(study, Path("s.xlsx")), "--out", "q", *flags)
    assert ran.status == 2 and words in ran.err and not Path("q").exists()


def disagreeing(**sheets):
    """TOP = SPLIT or SAME or (MINOR and RARE). BAR is a barrier, which only the outcomes feel."""
    events = [
        ["Event", "Probability", *PEOPLE],
        ["SPLIT", None, "L", "H", "H"],
        ["SAME", None, "M", "M", "M"],
        ["MINOR", None, "VL", "VH", "M"],
        ["RARE", 1e-6],
        ["BAR", None, "M", "H", "M"],
    ]
    return (
        unrated(
            Events=events,
            Gates=[["Gate", "Type", "Inputs"], ["TOP", "OR", "SPLIT, SAME, G"], ["G", "AND", "MINOR, RARE"]],
            Outcomes=[["Outcome", "When", "Fatalities"], ["Harm", "TOP, BAR", 2], ["Safe", "TOP, not BAR", 0]],
        )
        | sheets
    )


def test_a_second_round_has_what_matters_with_unnamed_reasons(cli):
    reasons = [
        ["Event", "Expert", "Answer", "Reason"],
        ["SPLIT", "Ann Lee", "L", "my own reason"],
        ["SPLIT", "Bo Park", "H", "Diaz and ann lee saw it leak"],
        ["SPLIT", "Cy Diaz", "VL", "since given up"],
    ]
    form = ask(cli, disagreeing(Reasons=reasons), "--again")
    assert list(form.rows) == ["SPLIT", "BAR"]
    shown = [form.cell("SPLIT", column).value for column in ("You said", "The panel said", "The others' reasons")]
    assert shown == ["low", "low: 1\nhigh: 2", "high: [a colleague] and [a colleague] saw it leak"]
    assert not any(word in form.text for word in ("Park", "Diaz", "Bo "))


def test_a_barrier_is_asked_again_though_no_risk_weighs_it(cli):
    outcomes = [["Outcome", "When"], ["Harm", "TOP, BAR"], ["Safe", "TOP, not BAR"]]
    assert list(ask(cli, disagreeing(Outcomes=outcomes), "--again").rows) == ["SPLIT", "BAR"]


@pytest.mark.parametrize(("event", "row", "lowest", "highest"), [("SPLIT", 2, "L", "H"), ("BAR", 6, "M", "H")])
def test_a_swing_is_what_running_the_two_ends_gives(event, row, lowest, highest):
    def risk(term):
        unanimous = {f"Events_{column}{row}": term for column in "CDE"} if term else {}
        return run(edited(disagreeing(), **unanimous)).outcomes["Harm"].risk

    results = run(disagreeing())
    assert swings(results.study, results)[event] == near((risk(highest) - risk(lowest)) / risk(None), 1e-8)


def test_a_panel_that_agrees_needs_no_second_round(cli):
    study = unrated(Events=[["Event", *PEOPLE], *([name, "M", "M", "M"] for name in ("E1", "E2", "V"))])
    ran = cli("ask", saved(study, Path("s.xlsx")), "--out", "q", "--again")
    assert ran.status == 0 and "no round is needed" in ran.out and not Path("q").exists()


def test_a_plants_barriers_are_asked_again(cli):
    form = ask(cli, CHLORINE, "--again", expert="Expert 1")
    assert form.cell("IMPACT", "Asked").value == "In a year" and form.cell("EVAC", "Asked").value == "On a demand"
