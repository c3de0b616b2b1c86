"""Turning what a model file defines into a study's sheets, so that one validator serves every format.

Each row remembers the line that it came from, for messages.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from faultsheet.cells.grid import Book, Cell, Sheet
from faultsheet.cells.text import fold
from faultsheet.errors import InputError, Problem, listing
from faultsheet.exchange.extras import Extras
from faultsheet.network.model import Ref
from faultsheet.reading.log import Log, capped
from faultsheet.reading.table_nodes import WholeTables
from faultsheet.version import WORKBOOK_FORMAT

NO_TOP = "none"  # as the Top event setting, it keeps a top event from being chosen
TOP_FLAG = "--top"  # the place of a message that holds only while no top event is given
# For each sheet: the columns that it always has, the first of which names the row, and the column that lists nodes.
_COLUMNS = {
    "Events": (["Event", "Description", "Probability"], ""),
    "Gates": (["Gate", "Description", "Type"], "Inputs"),
    "Common causes": (["Group", "Description", "Beta"], "Events"),
    "Outcomes": (["Outcome", "Description"], "When"),
}
_TABLE_HEADERS = ["Node", "Description", "State", "Probability", "Given"]
_SEPARATORS = frozenset(",;،؛")
_LONGEST_LIST = 30_000  # characters; a cell holds 32,767


class Entry(NamedTuple):
    """A row to be. `cells` are by header, and `listed` is a gate's inputs, a group's members or an outcome's When."""

    where: str
    name: str
    cells: Mapping[str, Cell]
    listed: Sequence[Ref] = ()

    @property
    def mark(self) -> str:
        """Changes with anything that affects a number, but not with the last digits, which a tool may round."""
        cells = [cell for header, cell in self.cells.items() if header != "Description"]
        texts = [f"{cell:.9g}" if isinstance(cell, float) else str(cell) for cell in cells]
        return " ".join([*texts, *map(str, self.listed)])


class TableEntry(NamedTuple):
    """A table node. `given` has each parent's states. `rows` has a row for each case of those, last parent fastest."""

    where: str
    name: str
    description: str
    states: Sequence[str]
    given: Sequence[Sequence[Ref]]
    rows: np.ndarray


class ModelSheets:
    """Nodes are added under the file's identifiers, and get back their own names if the file's extras have them."""

    def __init__(self, label: str, extras: Extras) -> None:
        self.label = label
        self.extras = extras
        self.log = Log()
        self.settings: dict[str, Cell] = {}
        self.entries: dict[str, list[Entry]] = {sheet: [] for sheet in _COLUMNS}
        self.tables: list[TableEntry] = []
        # What the file calls yes and no, for each node that became an event or a gate.
        self.own_states: dict[str, tuple[str, str]] = {}
        # What was left out, with the reasons; and why there are no results until a top event is named, if that is so.
        self.blocked: dict[str, list[Problem]] = {}
        self.without_top: list[Problem] = []
        self.needs_top = False  # even to be converted, since none of its whole trees could be read

    def numbers(self, where: str, words: Sequence[str]) -> list[float]:
        """A word that is not a finite number is logged, and counts as 0."""
        numbers = []
        for word in words:
            try:
                number = float(word)
            except ValueError:
                number = math.nan
            if not math.isfinite(number):
                self.log.error(where, f"'{word[:40]}' is not a number.")
                number = 0.0
            numbers.append(number)
        return numbers

    def add(self, sheet: str, entry: Entry) -> None:
        if not entry.name.strip():
            self.log.error(entry.where, "This has no name.")
        self.entries[sheet].append(entry)

    def restore_originals(self) -> bool:
        """Put back the events and groups that we exported in another form, unless their stand-ins were changed since.

        Gives whether any were put back.
        """
        extras = self.extras
        if not extras.stand_ins:
            return False
        found = {entry.name: entry for sheet in ("Events", "Gates") for entry in self.entries[sheet]}
        changed = [name for name, mark in extras.stand_ins.items() if name not in found or found[name].mark != mark]
        if changed:
            extras.sheets.pop("Safeguards", None)
            extras.settings.pop("Mission time", None)
            self.log.warn(
                self.label,
                f"The values of {listing(map(extras.name, changed))} are not those that Faultsheet exported: the file "
                "was edited, or --mission-time changes them. So the frequencies, rates, proof tests and safeguards "
                "that it kept beside them are not read. Every event has the plain probability that the file gives, "
                "and no figure is per year.",
            )
            return False
        for sheet in ("Events", "Gates"):
            self.entries[sheet] = [entry for entry in self.entries[sheet] if entry.name not in extras.stand_ins]
        stand_ins = {extras.name(name): found[name] for name in extras.stand_ins}
        for sheet, originals in (("Events", extras.events), ("Common causes", extras.groups)):
            for name, original in originals.items():
                stand_in = stand_ins.get(name, Entry(self.label, name, {}))
                cells: dict[str, Any] = {"Description": stand_in.cells.get("Description"), **original}
                members = cells.pop("Events", None)
                listed = [Ref(member) for member in members] if isinstance(members, list) else []
                self.add(sheet, Entry(stand_in.where, name, cells, listed))
        return True

    def book(self, every_case: bool = False) -> "ModelBook":
        """Raises `InputError` if anything was wrong. With `every_case`, each number of a table gets a row."""
        self.log.raise_errors()
        sheets = []
        settings: dict[str, Cell] = {"Format": WORKBOOK_FORMAT, **self.settings}
        if "Top event" in settings:
            settings["Top event"] = self.extras.name(str(settings["Top event"]))
        settings |= {name: value for name, value in self.extras.settings.items() if value != ""}
        sheets.append(self._located("Settings", [["Setting", "Value"], *map(list, settings.items())], []))
        for name, entries in self.entries.items():
            if (entries or name == "Events") and name not in self.extras.sheets:
                sheets.append(self._sheet(name, entries))
        if self.tables:
            sheets.append(self._tables_sheet(every_case))
        for name, rows in self.extras.sheets.items():
            sheets.append(self._located(name, rows, []))
        return ModelBook(sheets, self)

    def _sheet(self, name: str, entries: Sequence[Entry]) -> Sheet:
        """With only the optional columns that something uses."""
        usual, list_header = _COLUMNS[name]
        used = dict.fromkeys(usual[1:])
        for entry in entries:
            for header in entry.cells:
                used[header] = None
        grid: list[list[Cell]] = [[usual[0], *used, list_header]]
        for entry in entries:
            cells = [entry.cells.get(header) for header in used]
            listed = _in_cells([str(self._named(ref)) for ref in entry.listed]) if entry.listed else []
            grid.append([self.extras.name(entry.name), *cells, *listed])
        return self._located(name, grid, [entry.where for entry in entries])

    def _tables_sheet(self, every_case: bool) -> Sheet:
        grid: list[list[Cell]] = [list(_TABLE_HEADERS)]
        places = []
        whole = {}
        for table in self.tables:
            name = self.extras.name(table.name)
            states = [self.extras.state(table.name, state) for state in table.states]
            whole[len(grid)] = table.rows
            description = table.description
            for given, row in zip(itertools.product(*table.given), table.rows):
                conditions = _in_cells([f"{ref.node}={ref.state}" for ref in map(self._named, given)])
                for state, probability in zip(states, row.tolist()):
                    grid.append([name, description, state, probability, *conditions])
                    places.append(table.where)
                    description = ""
                if not every_case:
                    break
        sheet = self._located("Tables", grid, places)
        return sheet if every_case else WholeTables(sheet.name, sheet.rows, locate=sheet.locate, whole=whole)

    def _named(self, ref: Ref) -> Ref:
        if not self.extras.names:
            return ref
        return Ref(self.extras.name(ref.node), self.extras.state(ref.node, ref.state), ref.negated)

    def _located(self, name: str, grid: Sequence[Sequence[Cell]], places: Sequence[str]) -> Sheet:
        """`places` has the place of each row under the header."""
        sheet = Sheet.from_rows(name, grid)
        sheet.locate = lambda row, column: places[row - 1] if 0 < row <= len(places) else self.label
        return sheet


class ModelBook(Book):
    """The sheets of a model file, with what they were made from."""

    def __init__(self, sheets: Sequence[Sheet], source: ModelSheets) -> None:
        by_name = {sheet.name: sheet for sheet in sheets}
        super().__init__(by_name, by_name.__getitem__)
        self.notes += source.log.warnings
        self.source = source

    def with_top(self, top: str | None, need_top: bool) -> "ModelBook":
        """The model with the user's top event, which is given in the file's own words, as its setting."""
        source = self.source
        if not top:
            if source.without_top and (need_top or source.needs_top):
                raise InputError(capped(source.without_top))
            return self
        wanted = fold(top)
        for name, problems in source.blocked.items():
            if fold(source.extras.name(name)) == wanted:
                raise InputError(capped(problems))
        for name, (occurs, does_not) in source.own_states.items():
            own_name = source.extras.name(name)
            if wanted == fold(f"{own_name}={occurs}"):
                top = own_name
            elif wanted == fold(f"{own_name}={does_not}"):
                top = f"not {own_name}"
        for outcome in source.entries["Outcomes"]:
            if wanted == fold(source.extras.name(outcome.name)):
                top = f"{source.extras.name(outcome.name)} occurs"
                source.add("Gates", Entry(outcome.where, top, {"Type": "AND"}, outcome.listed))
        source.extras.settings["Top event"] = top
        book = source.book()
        book.notes[:] = [note for note in book.notes if note[0] != TOP_FLAG]
        settings = book["Settings"]
        top_row = next(row for row in settings.rows if settings.peek(row, 0) == "Top event")
        settings.locate = lambda row, column: TOP_FLAG if row == top_row else source.label
        return book


def _in_cells(texts: list[str]) -> list[str]:
    """In one cell if they fit and none holds a separator; otherwise they run on across the row."""
    if not _SEPARATORS.isdisjoint("".join(texts)):
        return texts
    longest = max(map(len, texts), default=0)
    per_cell = max(1, _LONGEST_LIST // (longest + len(", ")))
    return [", ".join(texts[start : start + per_cell]) for start in range(0, len(texts), per_cell)]
