"""Gates and common-cause groups."""

import re
from collections import Counter
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from faultsheet.cells.grid import Cell
from faultsheet.cells.text import fold, quote
from faultsheet.network import model
from faultsheet.network.model import CommonCause, Gate, Ref
from faultsheet.patterns import pattern
from faultsheet.reading import values, vocabulary
from faultsheet.reading.logic import Logic
from faultsheet.reading.names import EVENT, Names
from faultsheet.reading.row import SEPARATORS, Row
from faultsheet.reading.schema import GATE_CHOICES
from faultsheet.reading.values import BadValue
from faultsheet.reading.vocabulary import INHIBIT, TRANSFER

_VOTE = pattern(r"(?:vote|voting)?\(?(\d{1,6})(?:oo|/|-?(?:out-?)?of-?|از)(\d{1,6})\)?|(?:atleast|>=|≥)(\d{1,6})")
_SURE_SEPARATORS = pattern(r"[;\n؛]|[,،]\s|(?<=\d)\s+(?=\d)")
_DECIMAL_COMMA = pattern(r"(?<![\d.])0,\d")
# An INHIBIT gate is an AND of a cause and its condition. A TRANSFER stands for the gate that is drawn elsewhere.
_SOLVED_AS = {INHIBIT: model.AND, TRANSFER: model.OR}


class GateType(NamedTuple):
    """A vote needs `k` of its `n` inputs. `n` is None where it is not said."""

    kind: str
    k: int = 0
    n: int | None = None


@lru_cache(maxsize=64, typed=True)  # many gates, and few types
def gate_type(cell: Cell) -> GateType:
    """What a Type cell says.

    >>> [tuple(gate_type(cell)) for cell in ("or", "2 of 3")]
    [('OR', 0, None), ('VOTE', 2, 3)]
    """
    vote = _VOTE.fullmatch(fold(values.text(cell)))
    if vote:
        return GateType(model.VOTE, k=int(vote[1] or vote[3]), n=int(vote[2]) if vote[2] else None)
    if isinstance(cell, float):
        raise BadValue(f"{quote(cell)} is not a gate type. If you typed 2/3, Excel changed it: type 2oo3 instead.")
    if values.text(cell).startswith(("!", "~", "¬")):
        raise BadValue(f"{quote(cell)} is not a gate type. To negate a gate, put a NOT gate above it.")
    return GateType(values.choice(cell, "a gate type", vocabulary.GATE_TYPES, GATE_CHOICES))


def read_gate(name: str, row: Row, names: Names, parts: dict[str, Gate]) -> Gate | None:
    """`parts` gathers the gates that logic among the inputs needs."""
    typed = row.read("Type", gate_type)
    logic = Logic(names, kind=_SOLVED_AS.get(typed.kind, typed.kind) if typed else "", parts=parts)
    inputs = names.refs(row, "Inputs", logic=logic.read)
    if not row.has("Type"):
        typed = GateType(logic.whole) if logic.whole else row.read("Type", gate_type, required=True)
    if typed and typed.kind in ("TRUE", "FALSE"):
        if inputs:
            row.error("Inputs", f"{quote(name)} is always {typed.kind.lower()}, so it takes no inputs.")
        return Gate(model.AND if typed.kind == "TRUE" else model.OR, ())
    _refuse_inputs_after_a_gap(name, row, names)
    if inputs == ():
        row.error("Inputs", f"The gate {quote(name)} has no inputs.")
    if not inputs:
        return None
    if typed is None:
        return Gate(model.OR, inputs)  # with a wrong type, the inputs still count in the search for loops

    _check_inputs(name, row, typed, inputs)
    if typed.kind == model.NOISY_OR:
        leak = row.number("Leak", "a leak probability", high=1) or 0.0
        return Gate(typed.kind, inputs, links=_links(row, len(inputs)), leak=leak)
    for column in ("Links", "Leak"):
        if row.has(column):
            row.error(column, f"Only a NOISY-OR gate takes '{column}'. Change the type, or clear this cell.")
    return Gate(_SOLVED_AS.get(typed.kind, typed.kind), inputs, typed.k)


def _refuse_inputs_after_a_gap(name: str, row: Row, names: Names) -> None:
    for place, text in row.beside():
        if place not in row.table.header.texts and all(names.knows(part) for part in SEPARATORS.split(text)):
            row.error(place, f"{quote(text)} is not read as an input of {name}. Move it next to the others.")


def _check_inputs(name: str, row: Row, typed: GateType, inputs: tuple[Ref, ...]) -> None:
    kind, count = typed.kind, len(inputs)
    if len(set(inputs)) < count:
        repeated, _ = Counter(inputs).most_common(1)[0]
        report = row.warn if kind in (model.AND, model.OR) else row.error
        report("Inputs", f"'{repeated}' is listed twice in the inputs of {name}. Was another name meant?")
    if kind in (model.NOT, TRANSFER) and count > 1:
        row.error("Inputs", f"A {kind} gate takes one input, but {name} has {count}.")
    if kind == INHIBIT and count < 2:
        row.error("Inputs", f"An INHIBIT gate takes its cause and its condition, but {name} has one input.")
    if kind == model.XOR and count > 2:
        row.warn("Type", f"{name} occurs when an odd number of its inputs do, not when exactly one does.")
    if kind == model.VOTE and (typed.n not in (None, count) or not 1 <= typed.k <= count):
        row.error("Type", f"{quote(row.cell('Type'))} does not fit the {count} inputs of {name}.")


def _links(row: Row, count: int) -> tuple[float, ...]:
    """A comma with a space beside it separates. So does a bare one, unless that would give the wrong count."""
    cells = [(place, row.cell(place)) for place in row.table.columns.get("Links", ())]
    entries = _split_cells(cells, _SURE_SEPARATORS)
    has_decimal_commas = any(isinstance(entry, str) and _DECIMAL_COMMA.search(entry) for _, entry in entries)
    if len(entries) != count and not has_decimal_commas:
        entries = _split_cells(entries, re.compile("[,،]"))
    if len(entries) != count:
        row.error("Links", f"Links needs one probability for each of the {count} inputs, but has {len(entries)}.")
    links = []
    for place, entry in entries:
        try:
            links.append(values.number(entry, "a link probability", 0, 1))
        except BadValue as error:
            row.error(place, str(error))
    return tuple(links)


def _split_cells(cells: list[tuple[int, Cell]], separators: re.Pattern[str]) -> list[tuple[int, Cell]]:
    """Each entry, with the sheet column that it is in."""
    entries: list[tuple[int, Cell]] = []
    for place, cell in cells:
        parts = separators.split(cell) if isinstance(cell, str) else [cell]
        entries += [(place, part) for part in parts if not values.is_blank(part)]
    return entries


def read_groups(rows: dict[str, Row], names: Names, initiators: Container[str]) -> dict[str, CommonCause]:
    groups: dict[str, CommonCause] = {}
    group_of: dict[str, str] = {}
    for name, row in rows.items():
        refs = names.refs(row, "Events", kinds=(EVENT,))
        beta = row.number("Beta", "a beta factor", high=1, required=True)
        if refs is not None and (len(refs) < 2 or any(ref.negated for ref in refs)):
            row.error("Events", f"The group {quote(name)} needs two or more basic events, none of them negated.")
        for ref in refs or ():
            if ref.node in group_of:
                row.error("Events", f"'{ref.node}' is already in {group_of[ref.node]}. An event can be in one group.")
            if ref.node in initiators:
                advice = "Give their shared cause a row of its own, with its Frequency."
                row.conflict("Events", f"'{ref.node}' is an initiator, and initiators come one at a time. {advice}")
            group_of[ref.node] = name
        if refs and beta is not None:
            groups[name] = CommonCause(tuple(ref.node for ref in refs), beta)
    return groups
