"""The Tables sheet: general nodes, with one row for each state under each combination of their parents' states."""

import itertools
import math
from dataclasses import dataclass, field

import numpy as np

from faultsheet.cells.grid import Sheet
from faultsheet.cells.text import fold, quote
from faultsheet.errors import listing
from faultsheet.network.model import NO, YES, Ref, TableNode
from faultsheet.reading.names import TABLE, Index, Names
from faultsheet.reading.row import Row
from faultsheet.reading.table import Table

TOLERANCE = 1e-6  # by which a case's probabilities may miss 1
_MOST_MISSING = 5  # cases named in a message
Entries = list[tuple[Row, str]]
_Case = dict[str, tuple[Row, float]]  # each state's row and probability


@dataclass(repr=False, eq=False)
class WholeTables(Sheet):
    """A Tables sheet made from a model file, whose tables may be far too large to have a cell for each number.

    Its rows show only each node's first case. `whole` has the node's checked table, by the first of those rows.
    """

    whole: dict[int, np.ndarray] = field(default_factory=dict)


def declare_tables(table: Table, names: Names) -> dict[str, Entries]:
    """Name the nodes and their states, for any sheet to refer to. Gives each node's rows, with their state."""
    spellings = Index()
    entries: dict[str, Entries] = {}
    for row in table.rows(lambda name: bool(spellings.matches(name))):
        typed, state = row.text("Node"), row.text("State")
        if not row.peek("State"):
            row.error("State", "This row needs a state.")
        if not typed or not state:
            continue
        name = spellings.intern(typed)
        if name not in entries:
            if not names.define(row, TABLE):
                continue
            entries[name], names.states[name] = [], Index()
        names.describe(name, row)
        if fold(state) in (YES, NO):
            state = fold(state)
        entries[name].append((row, names.states[name].intern(state)))
    return entries


def read_table(name: str, entries: Entries, names: Names) -> TableNode | None:
    """None if any of the node's rows is wrong."""
    first = entries[0][0]
    states = tuple(names.states[name].names)
    read = _read_cases(name, entries, names)
    if read is None:
        return None
    parents, cases = read
    sheet = first.table.sheet
    if isinstance(sheet, WholeTables) and first.index in sheet.whole:
        return TableNode(states, parents, sheet.whole[first.index])

    rows, missing = [], []
    for combination in itertools.product(*(_states_of(parent, names) for parent in parents)):
        label = ", ".join(f"{parent}={state}" for parent, state in zip(parents, combination))
        if combination in cases:
            rows.append(_probabilities(name, states, cases[combination], label))
        else:
            missing.append(f"'{label}'")
        if len(missing) > _MOST_MISSING:
            break
    if missing:
        named = ", ".join(missing[:_MOST_MISSING])
        more = " and more" if len(missing) > _MOST_MISSING else ""
        first.error("Given", f"The table of {quote(name)} is incomplete: no rows are given {named}{more}.")
    return TableNode(states, parents, tuple(rows))


def _read_cases(
    name: str, entries: Entries, names: Names
) -> tuple[tuple[str, ...], dict[tuple[str, ...], _Case]] | None:
    """The parents, in the order of the first row; and the rows, by those parents' states."""
    log = entries[0][0].table.log
    earlier_errors = len(log.errors)
    all_read = True
    parents: tuple[str, ...] | None = None
    cases: dict[tuple[str, ...], _Case] = {}
    for row, state in entries:
        refs = names.refs(row, "Given")
        probability = row.number("Probability", "a probability", high=1, required=True)
        if refs is None or probability is None:
            all_read = False
            continue
        given = {ref.node: _state(ref, names) for ref in refs}
        if parents is None:
            parents = tuple(given)
        if len(given) < len(refs) or "" in given.values():
            row.error("Given", "Give each parent once, with one state, as in 'Wind=high, TOP=yes'.")
        elif given.keys() != set(parents):
            row.error("Given", f"Each row of {name} must give the same parents: {listing(parents) or 'none'}.")
        else:
            case = cases.setdefault(tuple(given[parent] for parent in parents), {})
            if state in case:
                earlier_row, _ = case[state]
                row.error("State", f"This row repeats {earlier_row.where('State')}.")
            case[state] = (row, probability)
    if parents is None or not all_read or len(log.errors) > earlier_errors:
        return None
    return parents, cases


def _probabilities(name: str, states: tuple[str, ...], case: _Case, label: str) -> tuple[float, ...]:
    """One case's probabilities, in the order of the states. It is an error unless all are there, and add up to 1."""
    rows = [row for row, _ in case.values()]
    given = f" given {label}" if label else ""
    absent = [state for state in states if state not in case]
    probabilities = tuple(case[state][1] for state in states if state in case)
    total = math.fsum(probabilities)
    if absent or abs(total - 1) > TOLERANCE:
        cells = listing(row.where("Probability") for row in rows)
        if absent:
            message = f"The table of {name} is incomplete: {cells} leave out {listing(absent)}{given}."
            rows[0].error("State", f"{message} Add a row for each state, even if it is 0.")
        else:
            row, _ = case[states[0]]
            row.error("Probability", f"The probabilities of {name}{given} add up to {total:.7g}, not 1 ({cells}).")
    return probabilities


def _states_of(node: str, names: Names) -> tuple[str, ...]:
    return tuple(names.states[node].names) if node in names.states else (YES, NO)


def _state(ref: Ref, names: Names) -> str:
    """The one state that a reference allows; empty if it allows several."""
    allowed = [state for state in _states_of(ref.node, names) if (state == ref.state) != ref.negated]
    return allowed[0] if len(allowed) == 1 else ""
