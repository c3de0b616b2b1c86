"""A unit is converted wherever it is stated. The expected values are worked by hand: a year is 8,760 hours."""

import pytest

import faultsheet
from faultsheet.cells.grid import Book, Sheet
from faultsheet.reading import schema, units
from faultsheet.reading.headers import may_be_scaled, remark
from faultsheet.reading.reader import read_study
from support.studies import errors, near, settings, simple, warned

N = None
A_YEAR = settings(Mission_time="1 year")


def one_event(header, cell, *more, Settings=A_YEAR):
    """`more` are further headers and cells, in turn."""
    return {"Events": [["Event", header, *more[::2]], ["A", cell, *more[1::2]]], "Settings": Settings}


def event(study):
    return faultsheet.load(study).events[0]


@pytest.mark.parametrize(
    ("study", "per_hour"),
    [
        (one_event("Rate", "2e-6 /h"), 2e-6),
        (one_event("Rate", "100 FIT"), 1e-7),
        (one_event("Rate", "0.0876 per year"), 1e-5),
        (one_event("Rate", "۰٫۰۸۷۶ در سال"), 1e-5),
        (one_event("Rate", "0,073/month"), 1e-4),
        (one_event("Rate", "2×10⁻⁶ h⁻¹"), 2e-6),
        (one_event("Rate (events/yr)", 0.0876), 1e-5),
        (one_event("Rate (per annum)", 0.0876), 1e-5),
        (one_event("Rate (E-6/h)", 0.5), 5e-7),
        (one_event("Failure rate [FIT]", 30), 3e-8),
        (one_event("نرخ خرابی (در میلیون ساعت)", 0.5), 5e-7),
        (one_event("Rate (per year)", "2e-6 /h"), 2e-6),
        (one_event("Rate", 0.5, "Unit", "per 10^6 h"), 5e-7),
        (one_event("Rate (×10^-6)", 3, "Unit", "1/h"), 3e-6),
        ({"Events": [[N, "FIT"], ["Event", "Rate"], ["A", 10]], "Settings": A_YEAR}, 1e-8),
    ],
)
def test_a_rate(study, per_hour):
    read = faultsheet.load(study)
    assert (read.events[0].rate, read.settings.mission_time, read.warnings) == (near(per_hour), 8760, ())


@pytest.mark.parametrize(
    "study",
    [
        one_event("Probability (‰)", 2),
        one_event("Probability (×10−3)", 2),
        one_event("Probability", "0.2", "Unit", "%"),
        one_event("Probability", 0.002, "Unit", "per demand"),
        {"Events": [[N, "x 10^-3"], ["Event", "Probability"], ["A", 2]]},
    ],
)
def test_a_scaled_probability(study):
    assert event(study).probability == near(0.002)


@pytest.mark.parametrize("rows", [[["Mission time (months)", 6]], [["Mission time", 6, "months"]]])
def test_the_mission_time_may_have_its_unit_apart(rows):
    assert faultsheet.load(one_event("Rate", "1 FIT", Settings=rows)).settings.mission_time == 4380


def test_a_unit_in_a_number_format():
    sheet = Sheet.from_rows("Events", [["Event", "Probability", "Frequency"], ["A", 0.1], ["B", N, 2]])
    sheet.format_words = {(1, 1): "%", (2, 2): "per month"}
    first, second = read_study(Book.of([sheet])).events
    assert (first.probability, second.frequency) == (near(0.001), near(24))


def test_our_own_headers_state_no_unit():
    """Reading looks for no unit or scale in a header that is exactly a column's name."""
    names = [column.name for layout in schema.LAYOUTS for column in layout.columns]
    assert "Rate" in names
    assert [name for name in names if remark(name) or may_be_scaled(name, "")] == []


def test_bare_numbers_stay_as_they_are():
    study = faultsheet.load(one_event("Rate", 0.02, "Test interval", 0.5, Settings=[]))
    assert (study.events[0].rate, study.events[0].test_interval, study.settings.time_unit) == (0.02, 0.5, "")


def test_a_bare_number_takes_the_unit_beside_it_with_a_warning():
    study = one_event("Rate (per year)", 0.01, Settings=settings(Mission_time=2))
    assert faultsheet.load(study).settings.mission_time == 17520
    assert "taken as 2 years" in warned(study)["Settings!B2"]


@pytest.mark.parametrize(
    ("study", "where", "words"),
    [
        (one_event("Rate", "2 per fortnight"), "Events!B2", "'per fortnight' is not a unit of rate"),
        (one_event("Rate", "5000 hours"), "Events!B2", "not a unit of rate"),
        (one_event("Frequency", "3 kg"), "Events!B2", "'kg' is not a unit of frequency"),
        (one_event("Probability", "10 FIT"), "Events!B2", "'FIT' is a unit of rate"),
        (one_event("Rate", 2, "Unit", "per fortnight"), "Events!C2", "not a unit of rate"),
        (one_event("Rate", "2 FIT", "Unit", "per year"), "Events!B2", "Events!B2 and Events!C2"),
        (one_event("Rate", "2 FIT", "Test interval", "1 yeer", Settings=[]), "Events!C2", "not a unit of time"),
        (one_event("Rate", "2 FIT", Settings=settings(Mission_time="3 m")), "Settings!B2", "not a unit of time"),
        (one_event("Rate", "1 FIT", "Test interval", "1 year", "MTTR", 8, Settings=[]), "Events!D2", "hours and years"),
    ],
)
def test_an_error_names_the_cell(study, where, words):
    assert words in errors(study)[where]


def test_consequences_take_units():
    header = ["Outcome", "When", "Area (ha)", "Density", "Heat flux", "Exposure"]
    study = simple(Outcomes=[header, ["F", "TOP", 2, "30 per ha", "5000 W/m2", "2 min"]])
    fire = faultsheet.load(study).outcomes[0]
    assert (fire.area, fire.density, fire.heat_flux, fire.exposure) == near((20_000, 0.003, 5, 120))


@pytest.mark.parametrize(
    ("measure", "number", "unit", "value"),
    [
        (units.HOLE, 4, "in", 101.6),
        (units.PRESSURE, 150, "psig", 10.342136),
        (units.PRESSURE, 2, "bara", 0.98675),
        (units.TEMPERATURE, 212, "°F", 100),
        (units.VOLUME, 48, "m³", 48),
        (units.SPEED, 36, "km/h", 10),
        (units.MONEY, 25, "k$/yr", 25_000),
    ],
)
def test_other_measures(measure, number, unit, value):
    assert measure.unit(unit).convert(number) == near(value, 1e-7)
