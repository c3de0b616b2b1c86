"""XML with line numbers, and without entities."""

import codecs
import re
from collections.abc import Sequence
from typing import NamedTuple
from xml.parsers import expat

from faultsheet.cells.grid import Limits
from faultsheet.errors import InputError, LimitError

DEEPEST = 200
_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']((?i:gb|cp9|shift|euc|big5|windows-31j)[\w-]*)""")


class Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"]
    texts: list[str]

    @property
    def where(self) -> str:
        return f"{self.file}, line {self.line}"

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def under(self, tag: str) -> list["Element"]:
        """The children of each child that has this tag."""
        return [grandchild for child in self.all(tag) for grandchild in child.children]

    def descendants(self) -> list["Element"]:
        found = list(self.children)
        for element in found:  # which grows as it is gone through
            found += element.children
        return found

    def text_of(self, tag: str) -> str:
        return " ".join(["".join(child.texts) for child in self.all(tag)]).strip()


def parse_xml(data: bytes, label: str, roots: Sequence[str], limits: Limits) -> Element:
    """`roots` are the tags that the format may start with; if there are none, any will do."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    path = [Element("", {}, label, 0, [], [])]
    count = 0

    def here() -> str:
        return f"{label}, line {parser.CurrentLineNumber}"

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        if len(path) > DEEPEST or count > limits.cells:
            raise LimitError(f"The XML is nested more than {DEEPEST} deep, or has too many elements.", here())
        element = Element(tag, attributes, label, parser.CurrentLineNumber, [], [])
        path[-1].children.append(element)
        path.append(element)

    def refuse(*declaration: object) -> None:
        raise InputError("This file declares or uses XML entities, which are not expanded. Write them out.", here())

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: path.pop()
    parser.CharacterDataHandler = lambda text: path[-1].texts.append(text)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = parser.AttlistDeclHandler = refuse
    try:
        parser.Parse(_for_expat(data), True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"This is not well-formed XML ({error}).", here()) from None
    top = path[0].children[0]
    if roots and top.tag not in roots:
        raise InputError(f"The file starts with <{top.tag}>, where this format has <{roots[0]}>.", top.where)
    return top


def _for_expat(data: bytes) -> bytes | str:
    """Decoded, where expat would not manage that itself."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # Notepad leaves the declared encoding as it was
        return data.decode("utf-16")
    declared = _ENCODING.match(data)  # expat knows no encoding of several bytes but Unicode's
    return data.decode(declared[1].decode()) if declared else data
