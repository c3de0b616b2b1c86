"""A study that may still await its experts' answers, and the cells where those belong."""

from dataclasses import dataclass, replace
from functools import cached_property

from faultsheet.analysis.study import HOUR, HOURS_IN_A_YEAR, Study
from faultsheet.cells.grid import Book, Sheet
from faultsheet.formulas.headless import Evaluator
from faultsheet.fuzzy.scales import Term
from faultsheet.fuzzy.weights import CRITERIA, SCHEMES, Criterion
from faultsheet.panel.wording import IN_A_YEAR, IN_THE_MISSION, ON_A_DEMAND, Wording
from faultsheet.reading import schema
from faultsheet.reading.context import Context
from faultsheet.reading.experts import criterion_column
from faultsheet.reading.leftovers import is_commented_out, name_of_row
from faultsheet.reading.reader import Reader
from faultsheet.reading.table import Table


@dataclass(frozen=True)
class Draft:
    """`book` is the workbook as it was saved, and `context` has the row of each event and expert in it."""

    book: Book
    study: Study
    context: Context

    @cached_property
    def experts(self) -> list[str]:
        return [expert.name for expert in self.study.experts]

    @property
    def taken_for_notes(self) -> dict[str, str]:
        """By cell, the words under Expert that were read as no one's name, though no # marks them."""
        table = self.context.sheets.tables.get(schema.EXPERTS.sheet)
        if table is None:
            return {}
        column = table.columns[table.first][0]
        found = {}
        for row in table.body:
            words = name_of_row(table, row)
            is_a_name = row in table.data_rows or words in self.experts
            is_a_header = words == table.header.texts[column]
            if words and not is_a_name and not is_a_header and not is_commented_out(table, row):
                found[table.sheet.where(row, column)] = words
        return found

    @cached_property
    def bases(self) -> dict[str, str]:
        """What is asked of each event that has no typed value.

        An initiator's number is a frequency, and beside initiators every other event is a state that they find. A study
        with none gives its top event's probability over the mission time, or else a year; only its barriers, which are
        not under the top event, wait for a demand.
        """
        study = self.study
        under_the_top = study.network.support([study.top.node]) if study.top else set(study.network.events)
        mission_time = study.settings.mission_time
        is_a_year = mission_time is None or (study.settings.time_unit == HOUR and mission_time == HOURS_IN_A_YEAR)
        bases = {}
        for event in study.events:
            if event.is_typed:
                continue
            if event.initiator:
                bases[event.name] = IN_A_YEAR
            elif study.initiators or event.name not in under_the_top:
                bases[event.name] = ON_A_DEMAND
            else:
                bases[event.name] = IN_A_YEAR if is_a_year else IN_THE_MISSION
        return bases

    @cached_property
    def opinions(self) -> dict[tuple[str, str], Term]:
        """By event and expert. An abstention has no entry."""
        found = {}
        for event, choices in zip(self.study.events, self.study.opinions.tolist()):
            for expert, choice in zip(self.experts, choices):
                if choice >= 0:
                    found[event.name, expert] = self.study.terms[choice]
        return found

    @cached_property
    def criteria(self) -> dict[str, Criterion]:
        """Those that give the weights; or would, once some are known, in a study that sets no Weighting."""
        if self.context.panel.criteria or self.context.settings.settings.weighting:
            return dict(self.context.panel.criteria)
        if any(row.has("Weight") for row in self.context.panel.rows.values()):
            return {}
        return {title: CRITERIA[title] for title in SCHEMES["three-criteria"]}

    @property
    def scale_stamp(self) -> str:
        """Changes whenever a term of the scale changes its meaning."""
        terms = self.study.settings.scale.terms
        return "; ".join(" ".join([term.code, *(f"{point:g}" for point in term.points)]) for term in terms)

    def lacking_details(self, expert: str) -> list[str]:
        """The criteria under which the Experts sheet has nothing for an expert who has no typed weight."""
        row = self.context.panel.rows.get(expert)
        if row is None:
            return list(self.criteria)
        if row.has("Weight"):
            return []
        assert isinstance(row.table, Table)
        return [title for title in self.criteria if not row.has(criterion_column(row.table, title))]

    def mission(self, wording: Wording) -> str:
        """The mission time in words."""
        time = f"{self.study.settings.mission_time or 0:,.10g}"
        pattern = wording.hours if self.study.settings.time_unit == HOUR else wording.bare_mission
        return pattern.format(count=time)

    def basis_words(self, event: str, wording: Wording) -> str:
        """Empty for an event whose likelihood is not asked."""
        basis = self.bases.get(event)
        return wording.bases[basis].format(time=self.mission(wording)) if basis else ""


def read_draft(book: Book) -> Draft:
    """Raises `InputError` for any error but the lack of opinions, or of the details that weight an expert."""
    seen = Book(book, lambda name: _without_pooling(book[name]))
    seen.defined, seen.notes = book.defined, book.notes
    reader = Reader(Evaluator(seen).book, awaits_answers=True)
    study = reader.study(need_top=False)
    assert reader.context
    return Draft(book=book, study=study, context=reader.context)


def _without_pooling(sheet: Sheet) -> Sheet:
    """A Probability that a formula pools from the opinions is no typed value: its event must be asked about."""
    pooling = {place: formula for place, formula in sheet.every_formula.items() if "AGG_SAM" in formula.text.upper()}
    if not pooling:
        return sheet
    rows = {row: dict(cells) for row, cells in sheet.rows.items()}
    formulas = {place: formula for place, formula in sheet.formulas.items() if place not in pooling}
    for place, formula in pooling.items():
        for row, column in formula.area(*place).places():
            rows.get(row, {}).pop(column, None)
    return replace(sheet, rows={row: cells for row, cells in rows.items() if cells}, formulas=formulas)
