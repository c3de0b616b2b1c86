"""A sheet with every decision made, so that a host only copies values and formats."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from faultsheet.cells.grid import Area
from faultsheet.report.pages.blocks import Chart, Value, cell_value
from faultsheet.report.pages.plots import FittedPlot

NAVY, GREY, AMBER, WHITE = 0x1F3864, 0x595959, 0xFFF2CC, 0xFFFFFF
BAR_BLUE, LINK_BLUE, NO_FILL = 0x9DC3E6, 0x2F5597, -1
DEEPEST_GROUP, DEEPEST_INDENT = 7, 15  # spreadsheets fold and indent no deeper
_LONGEST_TEXT = 8000


class Style(NamedTuple):
    """`height` is in points. With 0 the row fits itself to its text, which it cannot do for merged cells."""

    number: str = "General"
    bold: bool = False
    size: int = 11
    colour: int = 0
    fill: int = NO_FILL
    align: str = "left"
    wrap: bool = False
    merge: bool = False
    height: float = 0
    indent: int = 0


class Frame(NamedTuple):
    """A chart's corner is at `row`, `offset` from the left. The offset and the sizes are in points."""

    row: int
    offset: int
    width: int
    height: int


class PlacedBars(NamedTuple):
    """`names` and each of `values` include their header cell."""

    chart: Chart
    frame: Frame
    names: Area
    values: list[Area]


class PlacedPlot(NamedTuple):
    """Each series has its x and y in two columns of `points`, under a header row.

    With equal axes, `square` is where they go: left, top, width and height, as shares of the frame.
    """

    plot: FittedPlot
    frame: Frame
    points: list[Area]
    square: tuple[float, float, float, float] | None


class Branch(NamedTuple):
    """Rows of a tree that are at one depth: their first cells are indented, and they fold under the row above."""

    top: int
    bottom: int
    depth: int


class Plan:
    """The first `frozen` rows stay in view, and head each printed page. `links` are (row, column, sheet, address).

    `table` is set on a sheet that is one table which may be sorted, header included. `printed` leaves out the points
    of the plots.
    """

    def __init__(self, name: str, widths: list[float], frozen: int) -> None:
        self.name = name
        self.widths = widths
        self.frozen = frozen
        self.rows: list[list[Value]] = []
        self.styles: list[tuple[Area, Style]] = []
        self.table: Area | None = None
        self.charts: list[PlacedBars | PlacedPlot] = []
        self.links: list[tuple[int, int, str, str]] = []
        self.right_to_left: list[Area] = []
        self.branches: list[Branch] = []
        self.bars: list[Area] = []
        self.printed: Area | None = None
        self.landscape = False
        self.page_breaks: list[int] = []

    def add(self, values: Sequence[Value], style: Style | None = None) -> int:
        """Add a row, and give its number."""
        row = len(self.rows)
        self.rows.append(fit_for_cells(values))
        if style:
            self.styles.append((Area(row, 0, row, len(values) - 1), style))
        return row

    def skip(self, rows: int) -> None:
        self.rows.extend([] for _ in range(rows))


def fit_for_cells(values: Sequence[Value]) -> list[Value]:
    """Empty text becomes a blank, and text that no cell could hold is cut."""
    cells: list[Value] = []
    for value in values:
        if type(value) is float and math.isfinite(value):
            cells.append(value)
        elif isinstance(value, str):
            cells.append(value[:_LONGEST_TEXT] or None)
        else:
            cells.append(cell_value(value))
    return cells
