"""What a check finds, before it becomes a `Problem`."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from jscalendar._errors import Problem
from jscalendar._json.pointer import pointer_to, split_key

Path: TypeAlias = tuple[str | int, ...]

_OF_THE_VALUE_ITSELF = {"type", "pattern", "enum", "const", "minimum", "maximum", "false"}


class Finding(NamedTuple):
    """A problem at a path below the value that was checked."""

    message: str
    path: Path = ()
    severity: Literal["error", "warning"] = "error"

    keyword: str = ""
    """The JSON Schema keyword that failed. Only such a finding decides `if`, `not` or `oneOf`."""

    missing: str | None = None
    """The member that the object at `path` lacks."""

    zone: str | None = None
    """The custom time zone that is undefined, unless an enclosing object defines it."""

    of_name: bool = False
    """Whether the last step of `path` is wrong itself, rather than the value there."""

    unread: bool = False
    """Whether the member at `path` is one that nothing will read, as after a slip in its name."""

    def under(self, *steps: str | int) -> "Finding":
        """This finding, as seen from `steps` further up."""
        return self._replace(path=(*steps, *self.path))

    def to_problem(self) -> Problem:
        return Problem(pointer_to(*self.path), self.message, self.severity)


def warning(message: str, *path: str | int) -> Finding:
    """A likely mistake that breaks no rule."""
    return Finding(message, path, "warning")


def path_of(pointer: str) -> Path:
    """The steps of a JSON Pointer."""
    return tuple(split_key(pointer)[1:])


def violates_schema(findings: Iterable[Finding]) -> bool:
    """The verdict of JSON Schema alone."""
    return any(finding.keyword for finding in findings)


def without_duplicates(findings: Sequence[Finding]) -> list[Finding]:
    """The findings, less those that only repeat that a value is wrong.

    If a value has the wrong type, form or range, only that is reported at its place. A place that
    has an error gets no warning.
    """
    places = [(pointer_to(*found.path), found.of_name) for found in findings]
    refusals: dict[tuple[str, bool], Finding] = {}
    wrong = set()
    for place, found in zip(places, findings, strict=True):
        if found.keyword in _OF_THE_VALUE_ITSELF:
            refusals.setdefault(place, found)
        if found.severity == "error":
            wrong.add(place)
    result = [
        refusals.get(place, found)
        for place, found in zip(places, findings, strict=True)
        if found.severity == "error" or place not in wrong
    ]
    return list(dict.fromkeys(result))
