"""What a model format has no place for, kept in one of its free-text properties so that it comes back."""

import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any
from urllib.parse import quote, unquote

from faultsheet.errors import InputError
from faultsheet.patterns import pattern

PROPERTY = "faultsheet"
_RESERVED = {"network", "variable", "probability", "property", "type", "discrete", "default", "table"}  # in BIF
_SHEETS = {"Outcomes", "Evidence", "Safeguards", "Releases", "Weather", "Substances", "About"}
_VALID = pattern(r"[A-Za-z][A-Za-z0-9_]*")


@dataclass(repr=False, eq=False)
class Extras:
    """Plain data, which is written as JSON."""

    # What an identifier, or ``node/state``, stands for.
    names: dict[str, str] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    sheets: dict[str, list[list[Any]]] = field(default_factory=dict)
    # Whether the format holds some events or groups only in another form; and if so their cells, by header.
    keeps_originals: bool = False
    events: dict[str, dict[str, Any]] = field(default_factory=dict)
    groups: dict[str, dict[str, Any]] = field(default_factory=dict)
    # The nodes that stand for those, and those that stand for outcomes. Each has a mark that shows if it is changed.
    stand_ins: dict[str, str] = field(default_factory=dict)
    outcome_nodes: dict[str, str] = field(default_factory=dict)

    def name(self, identifier: str) -> str:
        return self.names.get(identifier, identifier)

    def state(self, node: str, identifier: str) -> str:
        return self.names.get(f"{node}/{identifier}", identifier)

    def take_outcomes(self) -> dict[str, dict[str, Any]]:
        """Remove the Outcomes sheet, and give each outcome's filled cells, but for its When, by header."""
        headers, *rows = self.sheets.pop("Outcomes", None) or [[]]
        before_when = headers[: headers.index("When")] if "When" in headers else headers
        outcomes = {}
        for row in rows:
            cells = {str(header): cell for header, cell in zip(before_when, row) if cell is not None}
            outcomes[str(cells.pop("Outcome", ""))] = cells
        return outcomes

    def encode(self) -> str:
        """Percent-encoded JSON, which no format needs to escape."""
        import json

        used = {name: part for name, part in asdict(self).items() if part}
        return quote(json.dumps(used, separators=(",", ":")), safe="")

    @classmethod
    def decode(cls, text: str, label: str) -> "Extras":
        if not text:
            return cls()
        import json  # only our own exports need it

        try:
            extras = cls(**json.loads(unquote(text)))
            if extras._is_well_formed():
                return extras
        except (ValueError, TypeError, AttributeError, LookupError, RecursionError):
            pass
        raise InputError(f"The property '{PROPERTY}' is damaged. Remove it, and the model itself can be read.", label)

    def _is_well_formed(self) -> bool:
        texts = [*self.names.values(), *self.stand_ins.values(), *self.outcome_nodes.values()]
        dictionaries = [self.settings, *self.events.values(), *self.groups.values()]
        lists = [group["Events"] for group in self.groups.values()]
        texts += [member for members in lists for member in members]
        lists += [*self.sheets.values(), *(row for rows in self.sheets.values() for row in rows)]
        return (
            all(isinstance(text, str) for text in texts)
            and all(isinstance(each, dict) for each in dictionaries)
            and all(isinstance(each, list) for each in lists)
            and self.sheets.keys() <= _SHEETS
        )


def identifiers(names: Iterable[str], extras: Extras, scope: str = "") -> dict[str, str]:
    """A distinct ASCII identifier for each name, valid in every format. Each change is recorded in `extras`."""
    result: dict[str, str] = {}
    taken: set[str] = set()  # in lower case, since GeNIe ignores case
    last_number: dict[str, int] = {}
    for name in sorted(names, key=lambda name: not _is_valid(name)):  # so that a valid name is kept if it can be
        stem = name if _is_valid(name) else re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")
        if not _is_valid(stem):
            stem = f"N{stem}"
        identifier = stem
        while identifier.lower() in taken:
            last_number[stem] = last_number.get(stem, 1) + 1
            identifier = f"{stem}_{last_number[stem]}"
        taken.add(identifier.lower())
        result[name] = identifier
        if identifier != name:
            extras.names[f"{scope}/{identifier}" if scope else identifier] = name
    return result


def _is_valid(name: str) -> bool:
    return bool(_VALID.fullmatch(name)) and name.lower() not in _RESERVED
