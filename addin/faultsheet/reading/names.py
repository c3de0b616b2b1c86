"""The names of a study's nodes, and references to them such as ``not IIS`` or ``Wind=high``."""

import re
from collections.abc import Callable, Iterable

from faultsheet.cells.text import did_you_mean, fold, key, quote
from faultsheet.errors import listing
from faultsheet.network.model import NO, YES, Ref
from faultsheet.patterns import pattern
from faultsheet.reading import vocabulary
from faultsheet.reading.name_ranges import names_in_range
from faultsheet.reading.row import Item, Row
from faultsheet.reading.values import BadValue, date_hint

EVENT, GATE, TABLE, GROUP, OUTCOME = "an event", "a gate", "a table node", "a common-cause group", "an outcome"
NODES = (EVENT, GATE, TABLE)
_NEGATED = pattern(r"(?:not\s+|نه\s+|[¬~!]\s*)(.+)|not\s*\((.+)\)", re.IGNORECASE)
_STATED = pattern(r"(.+?)\s*(=|!=|≠|<>)\s*(.+)")
_JOINED_BY_AND = pattern(r"(?i) (?:and|&|و) ")
_MOST_SUGGESTIONS = 2_000_000  # names compared in all: suggestions are slow on a huge study


class Index:
    """Looks names up: an exact match wins, and otherwise case, spaces and letter forms do not matter."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.names = dict.fromkeys(names)
        self._folded: dict[str, list[str]] = {}

    def add(self, name: str) -> None:
        self.names[name] = None
        if self._folded:
            self._folded.setdefault(fold(name), []).append(name)

    def matches(self, text: str) -> list[str]:
        if text in self.names:
            return [text]
        if not self._folded:
            for name in self.names:
                self._folded.setdefault(fold(name), []).append(name)
        return self._folded.get(fold(text), [])

    def find(self, text: str) -> str | None:
        matches = self.matches(text)
        if len(matches) > 1:
            raise BadValue(f"{quote(text)} could be any of {listing(matches)}. Type one of them exactly.")
        return matches[0] if matches else None

    def intern(self, text: str) -> str:
        """The first spelling of a name that may be typed on many rows."""
        matches = self.matches(text)
        if not matches:
            self.add(text)
        return matches[0] if matches else text


class Names(Index):
    """Unless `complete`, a sheet could not be read, and an unknown name is not worth a message of its own."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: dict[str, Row] = {}
        self.kinds: dict[str, str] = {}
        self.states: dict[str, Index] = {}
        self.descriptions: dict[str, str] = {}
        self.complete = True
        self._compared = 0

    def define(self, row: Row, kind: str) -> str | None:
        """Take the row's name; None, with an error, if it is unusable or taken."""
        name = row.text(row.table.first)
        if not name:
            return None
        if name in self.rows:
            earlier = f"{self.kinds[name]}, at {self.rows[name].where()}"
            row.error("", f"{quote(name)} is already the name of {earlier}. Rename or remove one of them.")
            return None
        self.declare(name, row, kind)
        self.describe(name, row)
        return name

    def declare(self, name: str, row: Row, kind: str) -> None:
        self.add(name)
        self.rows[name] = row
        self.kinds[name] = kind

    def describe(self, name: str, row: Row) -> None:
        """A table node has many rows, and keeps the first description. Any that differs is left unread."""
        description = row.peek("Description")
        if not description or self.descriptions.setdefault(name, description) == description:
            row.accept("Description")

    def knows(self, text: str) -> bool:
        return bool(self.matches(text))

    def node(self, text: str) -> str:
        name = self.find(text)
        if name is None:
            raise UnknownName(f"{quote(text)} is not an event or a gate.{self._advice_on_unknown(text)}")
        return name

    def _advice_on_unknown(self, text: str) -> str:
        if re.search(r"(?i)\S (and|or|و|یا|[+&]) \S", text):
            return " Separate names with commas. For 'or', make a gate."
        self._compared += 20 * len(self.names)
        suggestion = did_you_mean(text, self.names) if self._compared < _MOST_SUGGESTIONS else ""
        return suggestion or date_hint(text) or " Correct the name, or add it to the Events or the Gates sheet."

    def ref(self, text: str) -> Ref:
        """A statement about a node."""
        negated = None if self.knows(text) else _NEGATED.fullmatch(text)
        if negated:
            return ~self._positive((negated[1] or negated[2]).strip())
        return self._positive(text)

    def in_state(self, name: str, state: str) -> Ref:
        """Yes and no also stand for a table node's own words for them, such as failed and working."""
        is_signed_or_decimal = re.search(r"^-|\d[.,]", state)  # as a key, -1 would be 1
        truth = None if is_signed_or_decimal else vocabulary.YES_NO.get(key(state))
        if name not in self.states:
            if truth is None:
                raise BadValue(f"{quote(state)} is not a state of {name}. Use yes or no.")
            return Ref(name, YES, negated=not truth)
        states = self.states[name]
        found = states.find(state)
        if found is None and fold(state) in (YES, NO):
            alike = [own for own in states.names if vocabulary.YES_NO.get(key(own)) == truth]
            found = alike[0] if len(alike) == 1 else None
        if found is None:
            raise BadValue(f"{quote(state)} is not a state of {name}, which has: {listing(states.names)}.")
        return Ref(name, found)

    def refs(
        self,
        row: Row,
        column: str,
        kinds: tuple[str, ...] = NODES,
        logic: Callable[[Item, list[Item]], list[Ref] | None] | None = None,
    ) -> tuple[Ref, ...] | None:
        """The references listed under a column; None if any is wrong.

        `logic` is given an entry that is no name, and all the entries. It reads one such as ``A AND (B OR C)``.
        """
        errors_before = len(row.table.log.errors)
        items = row.items(column, self._is_whole)
        refs: list[Ref] = []
        is_sound = True
        for item in items:
            try:
                listed = logic(item, items) if logic and item.text not in self.names else None
                for ref in listed or self._listed(item.text):
                    if self.kinds[ref.node] not in kinds:
                        raise BadValue(f"{quote(ref.node)} is {self.kinds[ref.node]}, which cannot be used here.")
                    refs.append(ref)
            except BadValue as error:
                is_sound = False
                if self.complete or not isinstance(error, UnknownName):
                    item.row.error(item.place, str(error))
        return tuple(refs) if is_sound and len(row.table.log.errors) == errors_before else None

    def is_a_ref(self, text: str) -> bool:
        """Whether `ref` would take the text. It is quick even if not, as no suggestion is looked for."""
        negated = None if self.knows(text) else _NEGATED.fullmatch(text)
        bare = (negated[1] or negated[2]).strip() if negated else text
        if self.knows(bare):
            return True
        stated = _STATED.fullmatch(bare)
        if stated is None or len(self.matches(stated[1])) != 1:
            return False
        try:
            self.in_state(self.node(stated[1]), stated[3])
        except BadValue:
            return False
        return True

    def _listed(self, text: str) -> list[Ref]:
        """One entry of a list: a reference, names with only spaces or "and" between them, or a range such as E1-E5."""
        if text in self.names and text not in self.states:
            return [Ref(text)]
        if self.is_a_ref(text):
            return [self.ref(text)]
        for parts in (text.split(), _JOINED_BY_AND.split(text)):
            if len(parts) > 1 and all(map(self.is_a_ref, parts)):
                return [self.ref(part) for part in parts]
        return [self.ref(name) for name in names_in_range(text, self.find, self.names) or [text]]

    def _is_whole(self, text: str) -> bool:
        """Whether a cell is one reference, though it may hold a comma."""
        if text in self.names:
            return True
        if "," not in text and ";" not in text:
            return False
        bare = text.removeprefix("not ")
        stated = _STATED.fullmatch(bare) if self.states else None
        return bare in self.names or bool(stated and stated[3] in self.states.get(stated[1], _NOTHING).names)

    def _positive(self, text: str) -> Ref:
        stated = None if self.knows(text) else _STATED.fullmatch(text)
        if stated:
            ref = self.in_state(self.node(stated[1]), stated[3])
            return ref if stated[2] == "=" else ~ref
        name = self.node(text)
        if name not in self.states:
            return Ref(name)
        try:
            return self.in_state(name, YES)
        except BadValue:
            example = next(iter(self.states[name].names), "high")
            raise BadValue(f"{quote(text)} is a table node. Say which state, as in '{name}={example}'.") from None


class UnknownName(BadValue):
    """A name that no sheet defines."""


_NOTHING = Index()
