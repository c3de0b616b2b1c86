"""Cell values and sheets, as every host hands them over."""

import datetime
import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from faultsheet.errors import LimitError
from faultsheet.patterns import pattern

ERROR_CODES = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#SPILL!", "#CALC!")
MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
_AREA = pattern(r"(?P<left>[A-Z]{0,3})(?P<top>[1-9]\d{0,6})?(:(?P<right>[A-Z]{0,3})(?P<bottom>[1-9]\d{0,6})?)?")


class ErrorValue(NamedTuple):
    """An error cell. `why` is known when the error is one of ours."""

    code: str
    why: str = ""


class DateValue(NamedTuple):
    """A cell that the spreadsheet holds as a date or a time. No input of ours is one."""

    text: str


Cell = str | float | bool | ErrorValue | DateValue | None
Grid = list[list[Cell]]
Place = tuple[str, int, int]  # sheet, row, column


class Pending(NamedTuple):
    """A formula that is evaluated only if its cell is read."""

    cached: Cell
    evaluate: Callable[[], Cell]


class Area(NamedTuple):
    """Rows and columns count from 0, and the last ones are included."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    def places(self) -> Iterator[tuple[int, int]]:
        """Each cell's row and column, row by row."""
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield row, column

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right


class Formula(NamedTuple):
    """`spill` is the area that an array formula fills."""

    text: str
    spill: Area | None = None

    def area(self, row: int, column: int) -> Area:
        """The cells that this formula fills, when it stands in that one."""
        return self.spill or Area(top=row, left=column, bottom=row, right=column)


UNKNOWN_FORMULA = Formula("=")  # from a file that tells only that the cell has one


class PlacedFormula(NamedTuple):
    sheet: str
    row: int
    column: int
    text: str


class Limits(NamedTuple):
    """What a reader accepts before it raises `LimitError`."""

    unpacked_bytes: int = 2_000_000_000
    cells: int = 20_000_000


NEVER_CALCULATED = ErrorValue(
    "#N/A", "This formula has no saved value. Open the workbook in Excel or LibreOffice and save it, or type the value."
)


@dataclass(repr=False, eq=False)
class Sheet:
    """Only filled cells are held, by row and then column. `locate` replaces addresses for sheets made from XML.

    Two fields hold what a person sees in a cell besides its value, by (row, column):

    - `struck` has the text that is struck through. The cell's value is what remains, so a cell that is struck whole
      is not in `rows`.
    - `format_words` has the words that a number's format shows beside it, such as "%" or "per year", while the value
      is the bare number. A true percent format is not among them: 0.05 shown as 5% means what it shows. Where
      a format shows another number than the cell holds, or none, the words end in a bracket that says so.

    `formulas` may have to be evaluated, or their values doubted. `calculated` are those that an open spreadsheet has
    just worked out, and whose values stand.
    """

    name: str
    rows: dict[int, dict[int, Cell | Pending]] = field(default_factory=dict)
    merges: list[Area] = field(default_factory=list)
    formulas: dict[tuple[int, int], Formula] = field(default_factory=dict)
    locate: Callable[[int, int], str] | None = None
    decimal_comma: bool = False
    lengths: dict[int, int] = field(default_factory=dict)  # in a CSV file, each row's number of cells
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    format_words: dict[tuple[int, int], str] = field(default_factory=dict)
    calculated: dict[tuple[int, int], Formula] = field(default_factory=dict)

    @property
    def every_formula(self) -> dict[tuple[int, int], Formula]:
        return self.calculated | self.formulas if self.calculated else self.formulas

    def has_formula(self, row: int, column: int) -> bool:
        return (row, column) in self.formulas or (row, column) in self.calculated

    @classmethod
    def from_rows(cls, name: str, rows: Iterable[Sequence[Any]], top: int = 0, left: int = 0) -> "Sheet":
        sheet = cls(name)
        for index, row in enumerate(rows, top):
            cells: dict[int, Cell | Pending] = {
                column: to_cell(value) for column, value in enumerate(row, left) if value is not None and value != ""
            }
            if cells:
                sheet.rows[index] = cells
        return sheet

    def get(self, row: int, column: int) -> Cell:
        value = self.rows.get(row, _NO_CELLS).get(column)
        return value.evaluate() if isinstance(value, Pending) else value

    def peek(self, row: int, column: int) -> Cell:
        """The value without evaluating any formula."""
        value = self.rows.get(row, _NO_CELLS).get(column)
        return value.cached if isinstance(value, Pending) else value

    def where(self, row: int, column: int) -> str:
        return self.locate(row, column) if self.locate else f"{quoted(self.name)}!{address(row, column)}"


_NO_CELLS: dict[int, Cell | Pending] = {}


class CellCount:
    """Counts a workbook's filled cells against the limit, as its sheets are read."""

    def __init__(self, limits: Limits) -> None:
        self._room = limits.cells

    def add(self, cells: int, sheet: Sheet, row: int, column: int) -> None:
        self._room -= cells
        if self._room < 0:
            raise LimitError("This workbook has too many cells.", sheet.where(row, column))


class SheetAbsent(Exception):
    """A book knows this sheet's name, but was not given its cells."""


class Book(Mapping[str, Sheet]):
    """Sheets by name, each loaded when first wanted. `notes` are what the loader wants the user to know.

    `defined` has the defined names, by sheet (empty for the whole workbook) and name, both in lower case. `sizes`
    has each sheet's unpacked bytes, where a file tells that without being parsed.
    """

    def __init__(self, names: Iterable[str], load: Callable[[str], Sheet]) -> None:
        self._sheets: dict[str, Sheet | None] = dict.fromkeys(names)
        self._load = load
        # Excel's tables, by name in lower case: the sheet, and the area with its header but no row of totals.
        self.tables: dict[str, tuple[str, Area]] = {}
        # A host lists its formulas of ours, and a file can be searched for them, so that no sheet need be loaded.
        self.listed_formulas: list[PlacedFormula] | None = None
        self.may_call: Callable[[str, Collection[str]], bool] = lambda sheet, functions: True
        self.notes: list[tuple[str, str]] = []
        self.defined: dict[tuple[str, str], str] = {}
        self.sizes: dict[str, int] = {}

    @classmethod
    def of(cls, sheets: Iterable[Sheet]) -> "Book":
        by_name = {sheet.name: sheet for sheet in sheets}
        return cls(by_name, by_name.__getitem__)

    @classmethod
    def from_grids(cls, grids: Mapping[str, Iterable[Sequence[Any]]]) -> "Book":
        return cls(grids, lambda name: Sheet.from_rows(name, grids[name]))

    def formulas_calling(self, functions: Collection[str]) -> list[PlacedFormula]:
        """At least those that call one of these functions, whose names are in upper case."""
        if self.listed_formulas is not None:
            return self.listed_formulas
        found = []
        for name in self:
            if self._sheets[name] is not None or self.may_call(name, functions):
                for (row, column), formula in self[name].formulas.items():
                    found.append(PlacedFormula(sheet=name, row=row, column=column, text=formula.text))
        return found

    def __getitem__(self, name: str) -> Sheet:
        sheet = self._sheets[name]
        if sheet is None:
            sheet = self._sheets[name] = self._load(name)
        return sheet

    def __iter__(self) -> Iterator[str]:
        return iter(self._sheets)

    def __len__(self) -> int:
        return len(self._sheets)


def to_cell(value: Any) -> Cell:
    """A Python or JSON value as a cell. In JSON an error is ``{"error": "#N/A"}`` and a date ``{"date": "..."}``."""
    if value is None or (type(value) is float and math.isfinite(value)):
        return value
    if isinstance(value, str):
        return ErrorValue(value) if value in ERROR_CODES else value
    if isinstance(value, bool | ErrorValue | DateValue):
        return value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return DateValue(str(value).removesuffix(" 00:00:00"))
    if isinstance(value, dict) and "date" in value:
        return DateValue(str(value["date"]))
    if isinstance(value, dict):
        return ErrorValue(str(value.get("error", "#VALUE!")), str(value.get("why", "")))
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return ErrorValue("#VALUE!", "this is neither text nor a usable number")
    return number if math.isfinite(number) else ErrorValue("#NUM!")


def agree(saved: Cell, fresh: Cell) -> bool:
    """Numbers agree to nine digits, which allows for the rounding of a saved file."""
    if isinstance(saved, float) and isinstance(fresh, float):
        return math.isclose(saved, fresh, rel_tol=1e-9)
    return saved == fresh


def to_json(cell: Cell) -> Any:
    if isinstance(cell, ErrorValue):
        return {"error": cell.code, "why": cell.why} if cell.why else {"error": cell.code}
    if isinstance(cell, DateValue):
        return {"date": cell.text}
    return cell


@lru_cache(maxsize=1024)
@lru_cache(maxsize=256)
def column_letters(column: int) -> str:
    """Columns count from 0.

    >>> [column_letters(column) for column in (0, 25, 26, 16383)]
    ['A', 'Z', 'AA', 'XFD']
    """
    last_letter = chr(ord("A") + column % 26)
    if column < 26:
        return last_letter
    return column_letters(column // 26 - 1) + last_letter


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


@lru_cache(maxsize=1024)
def parse_area(reference: str) -> Area | None:
    """None for anything but a cell, a range, or whole rows or columns.

    >>> parse_area("$B$2:C5"), parse_area("B:B").right, parse_area("Weights")
    (Area(top=1, left=1, bottom=4, right=2), 1, None)
    """
    match = _AREA.fullmatch(reference.upper().replace("$", ""))
    if match is None:
        return None
    columns = [_column_number(letters) for letters in match.group("left", "right") if letters]
    rows = [int(number) - 1 for number in match.group("top", "bottom") if number]
    ends = 2 if ":" in reference else 1
    is_cell_or_range = len(rows) == len(columns) == ends
    is_whole_rows_or_columns = {len(rows), len(columns)} == {0, 2}
    if not (is_cell_or_range or is_whole_rows_or_columns):
        return None
    rows = rows or [0, MOST_ROWS - 1]
    columns = columns or [0, MOST_COLUMNS - 1]
    if max(rows) >= MOST_ROWS or max(columns) >= MOST_COLUMNS:
        return None
    return Area(top=min(rows), left=min(columns), bottom=max(rows), right=max(columns))


def _column_number(letters: str) -> int:
    """A is 0, Z is 25 and AA is 26."""
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


@lru_cache(maxsize=1024)
@lru_cache(maxsize=256)
def quoted(sheet: str) -> str:
    """A sheet's name as a reference needs it."""
    return sheet if re.fullmatch(r"[^\W\d]\w*", sheet) else "'" + sheet.replace("'", "''") + "'"


def split_reference(reference: str) -> tuple[str | None, str]:
    """The sheet, if one is named, and the rest.

    >>> split_reference("'Common causes'!B2")
    ('Common causes', 'B2')
    """
    sheet, mark, rest = reference.rpartition("!")
    if sheet.startswith("'") and sheet.endswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    return (sheet if mark else None), rest
