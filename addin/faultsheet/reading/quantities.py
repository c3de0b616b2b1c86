"""A number with its unit, wherever that is stated: in the cell, its format, a cell beside it, or the header or above.

What is stated on the number's own row overrides what is stated for its column. No unit is passed over in silence.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from faultsheet.cells.grid import Cell
from faultsheet.cells.text import fold, key, plain, quote, shown
from faultsheet.patterns import pattern
from faultsheet.reading import units, values
from faultsheet.reading.headers import may_be_scaled, remark
from faultsheet.reading.table_columns import Stated, TableColumns
from faultsheet.reading.units import Measure, Unit
from faultsheet.reading.values import BadValue, Contradiction

_INTERVALS = {
    "daily": "1 day",
    "weekly": "1 week",
    "monthly": "1 month",
    "quarterly": "3 months",
    **dict.fromkeys(("yearly", "annual", "annually", "سالانه"), "1 year"),
    "ماهانه": "1 month",
}
_CURRENCY_FIRST = pattern(r"([$€£]|[A-Za-z]{3}\b) ?(\d.*)")
# A header's brackets may hold a plain remark on these, such as the source of the numbers. On the rest they hold a unit.
_MAY_HAVE_REMARKS = (units.SHARE, units.PROBABILITY, units.RATE, units.FREQUENCY, units.RISK)
_LIKE_A_UNIT = pattern(r"/|\bper\b|\bدر\b")


class Quantity(NamedTuple):
    """`value` is in the measure's own unit. `basis` is that of the stated unit, and empty for a bare number."""

    value: float
    basis: str = ""


class Wanted(NamedTuple):
    """What a cell should hold. `what` names it in messages, and the bounds are in the measure's own unit."""

    measure: Measure
    what: str
    low: float = 0
    high: float = math.inf
    decimal_comma: bool = False


def stated_apart(text: str, measure: Measure) -> Unit | None:
    """A unit that stands apart from its number. There a rate's may be only "hours"; "5000 hours" is no rate."""
    time = units.TIME.unit(text)
    return measure.unit(text) or (units.per(time, measure) if time else None)


def read_quantity(
    table: TableColumns, row: int, place: int, cell: Cell, wanted: Wanted, beside: Sequence[Stated] = ()
) -> Quantity:
    """Raises `BadValue`. `beside` are the units that other cells of the row state for this one."""
    number, in_cell = _split(cell, wanted.measure)
    on_the_row = [Stated(in_cell, table.sheet.where(row, place))] if in_cell else []
    on_the_row += _in_format(table, row, place, wanted.measure)
    on_the_row += beside
    for_the_column = column_units(table, place, wanted.measure)
    if not on_the_row and not for_the_column:
        return Quantity(values.number(number, wanted.what, wanted.low, wanted.high, wanted.decimal_comma))

    unit = _joined(on_the_row, for_the_column)
    low, high = ((bound - unit.offset) / (unit.scale * unit.factor) for bound in (wanted.low, wanted.high))
    typed = values.number(number, wanted.what, low, high, wanted.decimal_comma)
    if not math.isfinite(unit.convert(typed)):
        raise BadValue(f"{quote(cell)} is too large.")
    scaled_apart = [stated for stated in (*beside, *for_the_column) if stated.unit.scale < 1]
    scaled_here = any(stated.unit.scale != 1 for stated in on_the_row if stated not in beside)
    if scaled_apart and not scaled_here and unit.scale < 1:
        _warn_if_already_scaled(table, place, cell, typed, scaled_apart[0])
    return Quantity(min(unit.convert(typed), wanted.high), unit.basis)


def _split(cell: Cell, measure: Measure) -> tuple[Cell, Unit | None]:
    """The number, and the unit that is typed with it."""
    if not isinstance(cell, str) or len(cell) > 80:
        return cell, None
    text = shown(cell)
    if measure is units.TIME:
        text = _INTERVALS.get(key(text), re.sub("(?i)^every ", "", text))
    if measure is units.MONEY and (currency := _CURRENCY_FIRST.fullmatch(text)):
        text = f"{currency[2]} {currency[1]}"
    if values.is_number(text) and not re.search("[%٪]", text):
        return _without_thousands_marks(text, measure), None
    if text.startswith(("%", "٪")):
        text = text[1:] + "%"
    ends = [end for end in range(len(text) - 1, 0, -1) if _may_end_a_number(text, end)]
    for end in ends:
        unit = measure.unit(text[end:])
        if unit:
            return _without_thousands_marks(text[:end], measure), unit
    if ends and not values.date_hint(text):
        raise BadValue(_wrong_unit(cell, text[ends[0] :].strip(), measure))
    return cell, None


def _may_end_a_number(text: str, end: int) -> bool:
    return not text[end].isdigit() and not re.search("[%٪]", text[:end]) and values.is_number(text[:end].strip())


def _without_thousands_marks(number: str, measure: Measure) -> str:
    """Money has no third decimal, so its 25,000 has one reading."""
    if measure is units.MONEY and re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", fold(number)):
        return fold(number).replace(",", "")
    return number


def _wrong_unit(cell: Cell, unit: str, measure: Measure) -> str:
    if measure is units.PROBABILITY and units.RATE.unit(unit):
        return f"{quote(cell)} is not a probability: {quote(unit)} is a unit of rate. Put it under Rate or Frequency."
    if measure in (units.SHARE, units.PROBABILITY):
        return f"{quote(cell)} is not a number. Type it as a plain number, without {quote(unit)}."
    return f"{quote(cell)} cannot be read: {not_a_unit(unit, measure)}"


def not_a_unit(text: str, measure: Measure) -> str:
    return f"{quote(text)} is not a unit of {measure.name}. Use, say, {measure.examples}."


def _in_format(table: TableColumns, row: int, place: int, measure: Measure) -> list[Stated]:
    """Words of a number format that are no unit are left for the account to report."""
    words = table.sheet.format_words.get((row, place))
    unit = measure.unit(words) if words else None
    if unit is None:
        return []
    table.formats_read.add((row, place))
    return [Stated(unit, table.sheet.where(row, place))]


def _joined(on_the_row: Sequence[Stated], for_the_column: Sequence[Stated]) -> Unit:
    """One unit from all that is stated. A scale in one place (x10^-6) goes with a unit in another (per hour)."""
    row, column = _agreed(on_the_row), _agreed(for_the_column)
    if not on_the_row:
        return column
    if column.scale != 1 and row.scale != column.scale:
        both_are_whole_units = bool(row.basis and column.basis)
        if both_are_whole_units and row.scale != 1:
            return row  # such as FIT, in a column that is per 10^6 h
        if row.scale != 1 or both_are_whole_units:
            scaling = for_the_column[0].where
            raise Contradiction(f"This has a unit of its own, but {scaling} scales the column. Keep one.")
        row = row._replace(scale=column.scale)
    return row if row.basis else column._replace(scale=row.scale)


def _agreed(statements: Sequence[Stated]) -> Unit:
    """The one unit that several statements make up. Raises `Contradiction` if they name two units, or two scales."""
    named = {stated.unit for stated in statements if stated.unit.basis}
    scales = {stated.unit.scale for stated in statements if stated.unit.scale != 1}
    if len(named) > 1 or len(scales) > 1:
        places = " and ".join(dict.fromkeys(stated.where for stated in statements))
        raise Contradiction(f"Different units are stated for this number, at {places}. Keep one.")
    unit = named.pop() if named else Unit()
    return unit._replace(scale=scales.pop() if scales else 1.0)


def _warn_if_already_scaled(table: TableColumns, place: int, cell: Cell, typed: float, stated: Stated) -> None:
    """A spreadsheet holds a cell that shows 5% as 0.05, and people type 2e-6 under a header that says x10^-6."""
    is_percent = stated.unit.scale == units.PERCENT
    doubtful = (isinstance(cell, float) and typed < 1) if is_percent else typed < 1e-3
    if typed and doubtful and table.first_time(f"scaled twice {place}"):
        table.log.warn(
            stated.where,
            f"This scales {typed:g} down to {typed * stated.unit.scale:.6g}. If the cell already holds the whole "
            "value, take the scale away.",
        )


def column_units(table: TableColumns, place: int, measure: Measure) -> list[Stated]:
    """What the header, and the cell above it, state for a column that is declared with a measure."""
    if place not in table.measured:
        return []
    if (place, measure) not in table.units:
        stated = [*_in_header(table, place, measure), *_above_header(table, place, measure)]
        if any(each.unit.scale == units.PERCENT for each in stated) and _may_hold_fractions(table, place):
            table.log.error(stated[0].where, unclear_scale("%"))
            stated = []
        table.units[place, measure] = stated
    return table.units[place, measure]


def _in_header(table: TableColumns, place: int, measure: Measure) -> list[Stated]:
    header, where = table.header.texts.get(place, ""), table.where(place)
    if header in table.columns:  # our own name, and nothing more
        return []
    in_brackets = remark(header)
    parts = [in_brackets] if stated_apart(in_brackets, measure) else re.split("[,;،] ", in_brackets)
    stated, rest = [], []
    for part in filter(None, parts):
        unit = stated_apart(part, measure)
        if unit:
            stated.append(Stated(unit, where))
        else:
            rest.append(part)
    unknown = ", ".join(rest)
    outside = header.replace(in_brackets, "") if in_brackets else header
    if may_be_scaled(f"{outside} {unknown}", unknown):
        if not all(re.search("[%٪]", text) for text in table.texts_under(place)):
            table.log.error(where, unclear_scale(unknown or header))
    elif unknown and not stated and measure not in _MAY_HAVE_REMARKS:
        table.log.error(where, f"The header's {not_a_unit(unknown, measure)}")
    elif _LIKE_A_UNIT.search(plain(unknown)) or (len(unknown) > 1 and units.is_a_unit(unknown)):
        table.log.warn(where, f"The header's {quote(unknown)} is not read: it is no unit of {measure.name}.")
    return stated


def _above_header(table: TableColumns, place: int, measure: Measure) -> list[Stated]:
    row = table.header.rows.get(place, table.header.last_row) - 1
    start = place
    for area in table.sheet.merges:
        if area.top == row and area.left <= place <= area.right:
            start = area.left
    text = shown(table.sheet.peek(row, start))
    unit = stated_apart(text, measure) if text else None
    is_a_lone_letter = len(text) == 1 and text.isalpha() and text != "h"  # more likely a column's letter than a unit
    if unit is None or is_a_lone_letter or units.is_a_bare_power(text):
        return []
    table.used[row].add(start)
    return [Stated(unit, table.sheet.where(row, start))]


def _may_hold_fractions(table: TableColumns, place: int) -> bool:
    """Under %, numbers that are all 1 or less may be cells that show 5% and hold 0.05."""
    cells = [table.sheet.peek(row, place) for row in table.body if (row, place) not in table.sheet.format_words]
    numbers = [cell for cell in cells if isinstance(cell, float)]
    return any(numbers) and max(numbers) <= 1


def unclear_scale(words: str) -> str:
    return (
        f"The header says '{words}', which leaves it unclear whether the cells are scaled. Put the whole value in each "
        "cell (5% or 0.05), and take that out of the header."
    )
