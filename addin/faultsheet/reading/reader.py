"""Reading a whole study: first every name, then the events and the network, and then the `later_sheets`."""

import contextlib
from dataclasses import replace

from faultsheet.analysis.digest import study_digest
from faultsheet.analysis.study import HOUR, Expert, Study
from faultsheet.cells.grid import Book
from faultsheet.errors import InputError, LimitError, Problem
from faultsheet.fuzzy.scales import DEFAULT_SCALE, SCALES
from faultsheet.network.model import Gate, Network
from faultsheet.reading import declaring, event_tree, schema, structure
from faultsheet.reading.account import Accountant
from faultsheet.reading.additions import Attempt, read_with_additions
from faultsheet.reading.columns import check_headers
from faultsheet.reading.context import Context
from faultsheet.reading.events import check_opinions, has_typed_value, read_events, read_sources
from faultsheet.reading.experts import Panel, read_panel
from faultsheet.reading.gates import read_gate, read_groups
from faultsheet.reading.log import Addition, Log, capped
from faultsheet.reading.names import GROUP, OUTCOME, Index, Names
from faultsheet.reading.opinions import opinion_columns
from faultsheet.reading.row import Row
from faultsheet.reading.scale import read_scale
from faultsheet.reading.settings import SettingsSheet
from faultsheet.reading.sheets import Sheets
from faultsheet.reading.table import Table
from faultsheet.reading.table_nodes import Entries, declare_tables, read_table
from faultsheet.reading.terms import Terms
from faultsheet.reading.top_event import choose_top

_BARE_TREE = {schema.SETTINGS.sheet, schema.EVENTS.sheet, schema.GATES.sheet}


def read_study(book: Book, top: str | None = None, need_top: bool = True) -> Study:
    """Raises `InputError` with every problem found.

    `top` replaces the Top event setting. Without `need_top`, an ambiguous top event is only a warning.
    """
    return Reader(book).study(top, need_top)


class Reader:
    """Reads a study, and keeps its `names`.

    `for_formula` is for worksheet functions that see only part of a study: opinions are not read, no top event is
    needed, and no account is kept. `awaits_answers` is for asking the experts, whose cells `context` then has.
    """

    def __init__(self, book: Book, for_formula: bool = False, awaits_answers: bool = False) -> None:
        self.book = book
        self.awaits_answers = awaits_answers
        self.context: Context | None = None
        self.for_formula = for_formula
        self.names = Names()

    def study(self, top: str | None = None, need_top: bool = True) -> Study:
        def attempt(left_out: frozenset[Addition]) -> Attempt:
            reading = _Reading(self.book, self.for_formula, Log(left_out))
            reading.context.awaits_answers = self.awaits_answers
            study, errors = None, []
            try:
                study = reading.study(top, need_top)
                if study.initiators and reading.context.settings.values.get("Format") == 1:
                    _try_initiators(study)
                self.names = reading.names
                self.context = reading.context
            except InputError as error:
                study, errors = None, error.problems
            return Attempt(
                study=study,
                errors=errors,
                additions=reading.log.additions,
                format=reading.context.settings.values.get("Format", 0),
                has_conflicts=bool(reading.log.conflicts),
            )

        return read_with_additions(attempt)


def _try_initiators(study: Study) -> None:
    """Raises `InputError` if they do not fit the tree, which only solving it shows.

    In a workbook of format 1, an Initiator column may be the user's own, and must then be left unread.
    """
    from faultsheet.analysis.pipeline import analyse  # reading need not load the engines

    with contextlib.suppress(LimitError):
        analyse(replace(study, evidence=()), quick=True)


class _Reading:
    """One pass over a workbook."""

    def __init__(self, book: Book, for_formula: bool, log: Log) -> None:
        self.book = book
        self.for_formula = for_formula
        self.log = log
        sheets = Sheets(book, self.log)
        settings = SettingsSheet(sheets)
        scale = None if for_formula else read_scale(sheets, settings)
        self.scale = scale or SCALES[DEFAULT_SCALE]
        self.context = Context(sheets=sheets, settings=settings, terms=Terms(scale) if scale else None)
        self.names = self.context.names
        self._opinion_columns = self.context.opinion_columns

    def study(self, top: str | None, need_top: bool) -> Study:
        context = self.context
        study = read_sources(context, self._read_events_and_network())
        if context.sheets.names.keys() - _BARE_TREE:
            from faultsheet.reading.later_sheets import STEPS  # which most model files need not load

            for step in STEPS:
                study = step(context, study)
        if not self.for_formula:
            study = replace(study, top=choose_top(context, study, override=top, needed=need_top))
            study = event_tree.start_at_the_top(context, study)
        if context.terms:
            check_opinions(study, context.event_rows)
        if self.log.errors and not self.for_formula:
            self.log.put_first(self._accountant().likely_causes())
        self.log.raise_errors()
        structure.warn_of_unused(study, self.names)
        if not self.for_formula:
            self._warn_of_silent_experts(study)
            account = self._accountant().account([expert.name for expert in study.experts])
            self.log.raise_errors()
            study = replace(study, account=account)
        return replace(study, warnings=self._warnings(), digest=study_digest(study))

    def _accountant(self) -> Accountant:
        return Accountant(self.context, self.context.terms or Terms(self.scale))

    def _read_events_and_network(self) -> Study:
        context = self.context
        events_table = declaring.table_of_names(context, schema.EVENTS)
        gates_table = declaring.table_of_names(context, schema.GATES)
        trees = [table for table in (events_table, gates_table) if table]
        panel = context.panel = self._read_panel(trees)
        table_entries = self._declare_names(trees)
        if not context.event_rows and not table_entries:
            declaring.report_no_events(context, events_table)

        experts = self._counted_experts(panel)
        events, opinions = read_events(context, experts, self._opinion_columns)
        settings = context.settings.settings._replace(
            scale=self.scale,
            weighting=panel.weighting,
            mission_time=context.time_units.value(context.settings.mission_time),
            time_unit=HOUR if context.time_units.stated else "",
        )
        return Study(
            network=self._read_network(table_entries, initiators={event.name for event in events if event.initiator}),
            events=events,
            top=None,
            opinions=opinions,
            further_terms=tuple(context.terms.further) if context.terms else (),
            experts=tuple(experts),
            settings=settings,
            descriptions=self.names.descriptions,
            places={name: row.where() for name, row in self.names.rows.items()},
        )

    def _read_panel(self, trees: list[Table]) -> Panel:
        """The experts, and which column is whose."""
        if self.for_formula:
            return Panel(experts=[], rows={}, weighting="")
        settings = self.context.settings
        weighting_row = settings.rows.get("Weighting")
        panel = read_panel(
            self.context.sheets,
            weighting=settings.settings.weighting,
            where=weighting_row.where("Value") if weighting_row else "",
            headers=Index(header for table in trees for header in table.others.values()),
            awaits_answers=self.context.awaits_answers,
        )
        terms = self.context.terms or Terms(self.scale)
        for table in trees:
            rows = (Row(table, index) for index in table.body)
            if table.layout is schema.EVENTS or any(map(declaring.is_event, rows)):
                self._opinion_columns[table] = opinion_columns(table, panel, terms)
        return panel

    def _declare_names(self, trees: list[Table]) -> dict[str, Entries]:
        """Gives the rows of each table node. Those of the other kinds of name go into the context."""
        context = self.context
        tables = declaring.table_of_names(context, schema.TABLES)
        groups = declaring.table_of_names(context, schema.COMMON_CAUSES)
        outcomes = declaring.table_of_names(context, schema.OUTCOMES)
        others = [table for table in (tables, groups, outcomes) if table]
        for table in filter(None, (tables, groups)):
            check_headers(table)
        mentioned = declaring.Mentions([*trees, *others])
        for table in trees:
            opinions = self._opinion_columns.get(table, {}).values()
            declaring.declare_tree(context, table, opinions=opinions, mentioned=mentioned)
        table_entries = declare_tables(tables, self.names) if tables else {}
        context.group_rows = declaring.declare_rows(context, groups, GROUP)
        if outcomes:
            context.barriers = event_tree.barrier_columns(outcomes, self.names)
            check_headers(outcomes, skip=context.barriers)
            context.outcome_rows = declaring.declare_rows(context, outcomes, OUTCOME, data=context.barriers)
        return table_entries

    def _counted_experts(self, panel: Panel) -> list[Expert]:
        with_a_column = dict.fromkeys(name for columns in self._opinion_columns.values() for name in columns)
        if not panel.rows:
            return [Expert(name, 1.0) for name in with_a_column]
        event_rows = self.context.event_rows.values()
        opinions_are_needed = bool(with_a_column) or not all(map(has_typed_value, event_rows))
        if event_rows and opinions_are_needed and not self.context.awaits_answers:
            for expert in panel.experts:
                if expert.score > 0 and expert.name not in with_a_column:
                    advice = "Add one with that header, or remove this row."
                    panel.rows[expert.name].error("", f"'{expert.name}' has no column on the Events sheet. {advice}")
        return panel.experts

    def _warn_of_silent_experts(self, study: Study) -> None:
        has_answered = {expert.name: (choices >= 0).any() for expert, choices in zip(study.experts, study.opinions.T)}
        if not any(has_answered.values()):
            return
        for table, columns in self._opinion_columns.items():
            for name, place in columns.items():
                if not has_answered[name]:
                    self.log.warn(table.where(place), f"'{name}' has given no opinion, and so counts for nothing.")

    def _read_network(self, table_entries: dict[str, Entries], initiators: set[str]) -> Network:
        context = self.context
        parts: dict[str, Gate] = {}
        gates = {name: read_gate(name, row, self.names, parts) for name, row in context.gate_rows.items()}
        tables = {name: read_table(name, entries, self.names) for name, entries in table_entries.items()}
        network = Network(
            events=tuple(context.event_rows),
            gates={name: gate for name, gate in gates.items() if gate} | parts,
            tables={name: table for name, table in tables.items() if table},
            groups=read_groups(context.group_rows, self.names, initiators),
        )
        has_loops = structure.report_loops(network.parents, self.names)
        context.network_is_sound = not has_loops and all(gates.values()) and all(tables.values())
        return network

    def _warnings(self) -> tuple[Problem, ...]:
        from_loading = dict.fromkeys(Problem(*note) for note in self.book.notes)
        return tuple(capped([*from_loading, *self.log.warnings]))
