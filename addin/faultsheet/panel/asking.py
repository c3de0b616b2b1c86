"""Asking: which events to ask about, in a first round or a later one, and a file for each expert."""

import re
from typing import NamedTuple

from faultsheet.analysis.delphi import LEAST_SWING, worth_asking_again
from faultsheet.analysis.pipeline import analyse
from faultsheet.cells.grid import Book
from faultsheet.cells.text import quote
from faultsheet.errors import InputError
from faultsheet.formulas.headless import Evaluator
from faultsheet.panel.composing import Composer
from faultsheet.panel.draft import Draft, read_draft
from faultsheet.panel.questionnaire_sheet import questionnaire_workbook
from faultsheet.panel.wording import WORDINGS, counted
from faultsheet.reading.reader import read_study

_NOT_IN_A_FILE_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)\s*(\..*)?", re.IGNORECASE)  # Windows keeps these names
_LONGEST_FILE_NAME = 60  # characters


class Questionnaires(NamedTuple):
    """`files` has each workbook's content, by its name. `notes` are for the person who sends them out."""

    files: dict[str, bytes]
    notes: list[str]


def make_questionnaires(
    book: Book, language: str = "en", validity: bool = False, again: bool = False
) -> Questionnaires:
    """One for each expert. With `again`, a Delphi round: there are none if no disagreement matters."""
    if language not in WORDINGS:
        raise InputError(f"'{language[:20]}' is not a language of the questionnaires. Use en or fa.", "language")
    draft = read_draft(book)
    if not draft.experts:
        raise InputError("No experts are listed. Put their names under 'Expert' on a sheet 'Experts'.", "Experts")
    events = _events_to_ask(draft, validity, again)
    if not events:
        limit = f"{LEAST_SWING:.0%}"
        return Questionnaires({}, [f"No disagreement moves the result by {limit} or more, so no round is needed."])

    this_round = 1
    if again:
        this_round = 1 + max((reason.round for reason in draft.study.reasons), default=1)
    composer = Composer(draft, wording=WORDINGS[language], events=events, this_round=this_round, validity=validity)
    files = {}
    for expert, file_name in _file_names(draft.experts).items():
        files[file_name] = questionnaire_workbook(composer.for_expert(expert))
    return Questionnaires(files, _notes(draft, events, this_round))


def _events_to_ask(draft: Draft, validity: bool, again: bool) -> set[str]:
    if again:
        if not draft.opinions:
            raise InputError("A further round needs the first round's answers. Collect those first.")
        study = read_study(Evaluator(draft.book).book)
        return worth_asking_again(draft.study, analyse(study)) & draft.bases.keys()
    if validity:
        return set(draft.study.network.events)
    if not draft.bases:
        raise InputError("Every event has a typed value, so there is nothing to ask. Clear those that need opinions.")
    return set(draft.bases)


def _notes(draft: Draft, events: set[str], this_round: int) -> list[str]:
    study = draft.study
    notes = [f"{counted(len(draft.experts), 'questionnaire')}, on {counted(len(events), 'event')}."]
    for where, words in draft.taken_for_notes.items():
        notes.append(
            f"{where}: {quote(words)} is taken for a note, and gets no questionnaire. If it is an expert, type "
            "only a first and a last name there, and ask anew."
        )
    if this_round > 1:
        notes.append(
            f"Round {this_round}: the range of opinion on each moves the result by {LEAST_SWING:.0%} or more. Names "
            "are left out, but a reason's own words may still give its author away."
        )
        return notes
    typed = len(study.events) - len(draft.bases)
    if typed:
        notes.append(f"The likelihood of {counted(typed, 'event')} with a typed value is not asked.")
    if not study.initiators and draft.bases:
        notes.append(
            "No event is marked as an Initiator, so all under the top event are asked about over the same time. To "
            "have some asked 'on a demand', put yes under Initiator for the others, and ask anew."
        )
    undescribed = sum(1 for name in events if not study.descriptions.get(name))
    if undescribed:
        notes.append(f"There is no Description for {counted(undescribed, 'event')}, so the experts see only a code.")
    return notes


def _file_names(experts: list[str]) -> dict[str, str]:
    """Each expert's name, as far as Windows allows it, and different even where case does not count."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for expert in experts:
        stem = _NOT_IN_A_FILE_NAME.sub("_", expert)[:_LONGEST_FILE_NAME].strip(". ~") or "Expert"
        if _DEVICE.fullmatch(stem):
            stem = f"_{stem}"
        name, copies = stem, 1
        while name.casefold() in taken:
            copies += 1
            name = f"{stem} ({copies})"
        taken.add(name.casefold())
        names[expert] = f"{name}.xlsx"
    return names
