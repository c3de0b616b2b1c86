"""What a step of the pipeline gives, and how a step that runs past its budget is left out."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, ParamSpec, TypeVar

from faultsheet.errors import LimitError, TimeLimitError

T = TypeVar("T")
P = ParamSpec("P")

MORE_TIME = "A larger Budget setting (or --budget) allows more time."
_ONE_BRANCH = "Analyse one branch at a time, with --top."


class Finding(NamedTuple, Generic[T]):
    """A step's result, with what the user must be told about it."""

    result: T
    warnings: Sequence[str] = ()
    left_out: Sequence[str] = ()


class Steps:
    """Takes steps one after another, and gathers their warnings and their notes of what was left out."""

    def __init__(self, progress: Callable[[str], None]) -> None:
        self.progress = progress
        self.warnings: list[str] = []
        self.left_out: list[str] = []

    def need(self, part: str, step: Callable[P, Finding[T]], *arguments: P.args, **keywords: P.kwargs) -> T:
        """Take a step without which there are no results. `part` is its name, as the user sees it."""
        self.progress(part)
        finding = step(*arguments, **keywords)
        self.warnings += finding.warnings
        self.left_out += finding.left_out
        return finding.result

    def attempt(self, part: str, step: Callable[P, Finding[T]], *arguments: P.args, **keywords: P.kwargs) -> T | None:
        """Take a step; or, if it passes a limit of time or memory, note that it is left out and give None."""
        try:
            return self.need(part, step, *arguments, **keywords)
        except LimitError as error:
            advice = MORE_TIME if isinstance(error, TimeLimitError) else _ONE_BRANCH
            self.left_out.append(f"Left out: {part[0].lower()}{part[1:]}, because {error}. {advice}")
            return None

    def finding(self, result: T) -> Finding[T]:
        """The result of a step that is made of smaller ones."""
        return Finding(result, warnings=tuple(self.warnings), left_out=tuple(self.left_out))


def missing(part: str, count: int, total: int, what: str) -> list[str]:
    """The note that some of a step's figures did not fit in its budget; no note if `count` is 0."""
    if not count:
        return []
    return [f"Left out: the {part} of {count:,} of the {total:,} {what}. {MORE_TIME}"]
