"""An outcome's Effect and Release. The models are tried here, so that what they cannot answer is told at its cell."""

import math

from faultsheet.analysis.consequences import consequence_of
from faultsheet.analysis.fatalities import lacks_a_lethality, typed_harm
from faultsheet.analysis.study import Outcome, Study
from faultsheet.cells.grid import Cell
from faultsheet.cells.text import did_you_mean, quote
from faultsheet.consequences import names
from faultsheet.consequences.inputs import OutOfRange
from faultsheet.errors import listing
from faultsheet.reading import values
from faultsheet.reading.context import Context
from faultsheet.reading.names import Index
from faultsheet.reading.row import Row
from faultsheet.reading.values import BadValue

_SPELLINGS = {
    names.POOL_FIRE: "pool, آتش استخری, حریق استخری",
    names.JET_FIRE: "jet, torch fire, آتش فورانی, آتش جت",
    names.FIREBALL: "BLEVE, توپ آتش",
    names.FLASH_FIRE: "flash, cloud fire, آتش ناگهانی",
    names.EXPLOSION: "VCE, UVCE, blast, vapour cloud explosion, vapor cloud explosion, انفجار, انفجار ابر بخار",
    names.TOXIC: "toxic cloud, toxic release, poison, سمی, ابر سمی",
}


def effect(cell: Cell) -> str:
    return values.one_of(cell, "an effect", _SPELLINGS)


def with_effect(context: Context, outcome: Outcome, row: Row) -> Outcome:
    """The outcome with its Effect and its Release, if the row has both."""
    if not row.has("Effect") and not row.has("Release"):
        return outcome

    def release_name(cell: Cell) -> str:
        typed = values.text(cell)
        name = Index(context.release_rows).find(typed)
        if name is None:
            hint = did_you_mean(typed, context.release_rows)
            raise BadValue(f"{quote(cell)} is not on the Releases sheet.{hint}")
        return name

    errors_before = len(context.log.errors)
    chosen, release = row.read("Effect", effect), row.read("Release", release_name)
    if not row.has("Effect"):
        row.error("Effect", f"With a Release, {quote(outcome.name)} needs an Effect: {listing(names.EFFECTS)}.")
    elif chosen and not row.has("Release"):
        row.error("Release", f"With an Effect, {quote(outcome.name)} needs a Release from the Releases sheet.")
    if context.release_rows:  # then these are no columns of the user's own
        context.log.conflicts.update(list(context.log.errors)[errors_before:])
    return outcome._replace(effect=chosen, release=release) if chosen and release else outcome


def try_the_model(context: Context, study: Study, outcome: Outcome, row: Row) -> Outcome:
    """Refuse an outcome that no model can answer, and warn where one is at the edge of its range.

    An outcome whose fatalities are all typed needs no model. If none can answer, it only loses its Effect.
    """
    if not outcome.effect or not context.releases_are_sound:
        return outcome
    from faultsheet.reading.releases import COLUMN_OF  # it loads the substances, which most studies do not need

    def cell_about(field: str) -> tuple[Row, str]:
        release_row = context.release_rows[outcome.release]
        if field == "phase" and not release_row.has("Phase"):
            return release_row, "Pressure"  # from which the phase was guessed
        return (release_row, COLUMN_OF[field]) if field in COLUMN_OF else (row, "Effect")

    try:
        consequence = consequence_of(outcome, study)
    except OutOfRange as error:
        place, column = cell_about(error.about)
        if math.isnan(typed_harm(outcome).fatalities):
            place.conflict(column, str(error))
            return outcome
        place.warn(column, f"{quote(outcome.name)} keeps its typed harm, but gets no distances. {error}")
        return outcome._replace(effect="", release="")
    if lacks_a_lethality(outcome, consequence):
        finds_none = "The model finds no deaths, so it has no lethality to go with this Area."
        row.warn("Area", f"{finds_none} The fatalities of {quote(outcome.name)} are unknown until it has a Lethality.")
    assessments = consequence.assessments
    weathers_of: dict[tuple[str, str], list[str]] = {}
    for assessment in assessments:
        for caveat in dict.fromkeys(assessment.caveats):
            weathers_of.setdefault(caveat, []).append(assessment.weather.name)
    for (about, message), weathers in weathers_of.items():
        place, column = cell_about(about)
        place.warn(column, message if len(weathers) == len(assessments) else f"In {listing(weathers)}: {message}")
    return outcome
