"""Tests of a table's headers: a column that is nearly ours would be ignored, and so would a unit in a header."""

import re
from collections.abc import Collection

from faultsheet.cells.text import key, nearest
from faultsheet.reading.headers import may_be_scaled, remark
from faultsheet.reading.quantities import unclear_scale
from faultsheet.reading.schema import Column
from faultsheet.reading.table import Table
from faultsheet.reading.table_columns import IGNORE_HINT, TableColumns


def check_headers(table: Table, skip: Collection[int] = ()) -> None:
    """`skip` are columns that the caller reads, such as the experts'."""
    # A near miss of a later column may be an older workbook's own. The account warns of that.
    wanted = [column.name for column in absent_columns(table) if column.since == 1]
    for place, header in table.others.items():
        meant = misspelt(header, wanted) if place not in skip else None
        if meant and table.is_filled(place):
            message = f"'{header}' is not a column we know. Did you mean '{meant}'? {IGNORE_HINT}"
            table.log.error(table.where(place), message)
    for column in table.layout.columns[1:]:
        if not column.free and not column.measure:
            for place in table.columns.get(column.name, ()):
                _check_unit(table, column, place)


def absent_columns(table: TableColumns) -> list[Column]:
    """The columns that affect the results, and that the table could still have."""
    absent = [column for column in table.layout.columns if column.many or column.name not in table.columns]
    return [column for column in absent if not column.free]


def misspelt(header: str, names: list[str]) -> str | None:
    """The name that a header nearly is."""
    return nearest(re.sub(r"[\d\s]+$", "", header), names, 0.8) if len(header) > 3 else None


def _check_unit(table: Table, column: Column, place: int) -> None:
    """For a column whose numbers are never converted. Weights are relative, so their scale does not matter."""
    header, where = table.header.texts.get(place, ""), table.where(place)
    if header == column.name or column.name == "Weight" or not table.is_filled(place):
        return
    unit = remark(header)
    allowed = column.unit.split(",")
    if column.unit and unit and key(re.sub("(?i)^years .*", "years", unit)) not in map(key, allowed):
        table.log.error(where, f"The header says '{unit}', but {column.name} is read as {allowed[0]}.")
    elif may_be_scaled(header, "" if column.unit else unit):
        each_cell_says_so = all(re.search("[%٪]", text) for text in table.texts_under(place))
        if not each_cell_says_so:
            table.log.error(where, unclear_scale(unit or header))
