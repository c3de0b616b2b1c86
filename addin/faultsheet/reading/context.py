"""What the steps of reading share."""

from faultsheet.reading.experts import Panel
from faultsheet.reading.log import Log
from faultsheet.reading.names import Names
from faultsheet.reading.row import Row
from faultsheet.reading.settings import SettingsSheet
from faultsheet.reading.sheets import Sheets
from faultsheet.reading.table_columns import TableColumns
from faultsheet.reading.terms import Terms
from faultsheet.reading.time_units import TimeUnits


class Context:
    """The workbook, the names that it defines with their rows, and the problems found so far.

    `terms` is None when opinions cannot be judged: the scale is in doubt, or a formula is reading. `network_is_sound`
    is false when a gate or a table could not be read, or there is a loop. `barriers` has the node that heads each such
    column of Outcomes, and `drawn_outcomes` the outcomes whose paths were read from those columns.

    `opinion_columns` has each expert's column in each table of events. A study that `awaits_answers` may lack what the
    experts have yet to send: opinions, and the details that give their weights.
    """

    def __init__(self, sheets: Sheets, settings: SettingsSheet, terms: Terms | None) -> None:
        self.sheets = sheets
        self.settings = settings
        self.terms = terms
        self.names = Names()
        self.event_rows: dict[str, Row] = {}
        self.gate_rows: dict[str, Row] = {}
        self.group_rows: dict[str, Row] = {}
        self.outcome_rows: dict[str, Row] = {}
        self.release_rows: dict[str, Row] = {}
        self.network_is_sound = True
        self.releases_are_sound = True
        self.time_units = TimeUnits(())
        self.barriers: dict[int, str] = {}
        self.drawn_outcomes: set[str] = set()
        self.panel = Panel(experts=[], rows={}, weighting="")
        self.opinion_columns: dict[TableColumns, dict[str, int]] = {}
        self.awaits_answers = False
        self.tables_lacking_data: set[TableColumns] = set()  # those with an event that has none

    @property
    def log(self) -> Log:
        return self.sheets.log
