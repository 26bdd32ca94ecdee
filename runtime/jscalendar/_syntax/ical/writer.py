"""jCal to iCalendar text (RFC 7265, section 4). No text can leave the line that it is in."""

import functools
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from jscalendar._errors import Error, Problem, Report, ignore
from jscalendar._json.values import show
from jscalendar._syntax.ical.parameters import write_parameter
from jscalendar._syntax.ical.registry import DELIMITERS, Component, Property, default_type, is_name
from jscalendar._syntax.ical.values import URI_TYPES, syntax_of

_OCTETS = 75
_MOST_KNOWN = 256
_FORBIDDEN = re.compile(r"[\x00-\x08\x0a-\x1f\x7f\ud800-\udfff]")


class _Troubled(NamedTuple):
    """The text of some components, with problems that are reported when its turn comes."""

    text: str
    problems: Sequence[Problem]


_Form: TypeAlias = tuple[str, Callable[[Any], str], dict[Any, str]]
"""What comes before the value of a property, what writes the value, and some lines by value."""


def write(calendars: Sequence[Component], report: Report = ignore) -> str:
    """The text of calendars in normal form. Raises `Error` for a name that cannot be written."""
    return Writer().text(calendars, report)


class Writer:
    """Writes components. Calendars repeat themselves, so it makes a short line only once."""

    def __init__(self) -> None:
        self._plain: dict[str, dict[str, _Form]] = defaultdict(dict)
        """By type and name, for properties without parameters."""
        self._with_parameters: dict[tuple[Any, ...], _Form] = {}
        self._delimiters = functools.cache(_delimiters)

    def text(self, components: Sequence[Component], report: Report) -> str:
        lines = self._lines(components, report)
        lines.append("")
        return "\r\n".join(lines)

    def calendar(
        self, properties: list[Property], batches: Iterable[list[Component]], report: Report
    ) -> Iterator[str]:
        """The text of a VCALENDAR in pieces, one for each batch of its components."""
        *heading, end = self._lines([["vcalendar", properties, []]], report)
        yield "\r\n".join([*heading, ""])
        for batch in batches:
            yield self.text(batch, report)
        yield end + "\r\n"

    def written(self, components: Sequence[Component]) -> str | _Troubled:
        """What can stand in a calendar in place of some components, and takes far less memory."""
        problems: list[Problem] = []
        text = "\r\n".join(self._lines(components, problems.append))
        return _Troubled(text, problems) if problems else text

    def _lines(self, components: Sequence[Component], report: Report) -> list[str]:
        lines: list[str] = []
        pending: list[Component | _Troubled | str] = [*components]
        pending.reverse()
        while pending:
            component = pending.pop()
            if isinstance(component, list):
                label, properties, children = component
                begin, end = self._delimiters(label)
                lines.append(begin)
                self._add_properties(properties, lines, report)
                if children:
                    pending.append(end)
                    pending += children[::-1]
                else:
                    lines.append(end)
            elif isinstance(component, str):
                lines.append(component)
            else:
                lines.append(component.text)
                for problem in component.problems:
                    report(problem)
        return lines

    def _add_properties(self, properties: list[Property], lines: list[str], report: Report) -> None:
        plain = self._plain
        for prop in properties:
            try:
                name, parameters, kind, value = prop
                form = None if parameters else plain[kind].get(name)
                head, write_value, known = form or self._form(prop)
                if value in known:
                    lines.append(known[value])
                    continue
                line = head + write_value(value)
            except (TypeError, ValueError):  # It has several values, or one that cannot be a key.
                head, write_value, _ = self._form(prop)
                line = head + ",".join(map(write_value, prop[3:]))
                lines.append(_fold(_safe(line, prop, report)))
                continue
            if not line.isprintable() or (parameters and "encoding" in parameters):
                line = _fold(_safe(line, prop, report))
            elif len(line) > _OCTETS or not line.isascii():
                line = _fold(line)
            elif len(known) < _MOST_KNOWN and kind != "float":  # 1 and 1.0 are one key.
                known[value] = line
            lines.append(line)

    def _form(self, prop: Property) -> _Form:
        name, parameters, kind = prop[0], prop[1], prop[2]
        forms: dict[Any, _Form] = self._with_parameters if parameters else self._plain[kind]
        key = (name, kind, *parameters.items()) if parameters else name
        try:
            form = forms.get(key)
        except TypeError:  # A parameter with a list cannot be a key.
            forms, key, form = {}, name, None
        if form is None:
            if len(forms) >= _MOST_KNOWN:
                forms.clear()
            form = forms[key] = _head(prop), syntax_of(name, kind).write, {}
        return form


def _delimiters(name: str) -> tuple[str, str]:
    return _fold(f"BEGIN:{_upper(name)}"), _fold(f"END:{_upper(name)}")


def _upper(name: str) -> str:
    if not is_name(name):
        raise Error(f"{show(name)} is not an iCalendar name; use letters, digits and hyphens")
    return name.upper()


def _head(prop: Property) -> str:
    name, parameters, kind = prop[:3]
    if name.lower() in DELIMITERS:
        raise Error(f"a property cannot be named {show(name)}")
    parts = [_upper(name)]
    if kind == "binary":
        parameters = parameters | {"encoding": "BASE64"}
    for key, value in parameters.items():
        if _upper(key) != "VALUE" and not is_stale_encoding(kind, key, value):
            parts.append(write_parameter(key, value))
    if kind not in ("unknown", default_type(name)):
        parts.append(f";VALUE={_upper(kind)}")
    return "".join(parts) + ":"


def is_stale_encoding(kind: str, key: str, value: object) -> bool:
    """Whether a parameter would make a reader decode a value that is not encoded."""
    return (
        key == "encoding"
        and kind not in ("binary", "unknown")
        and _encoding(value) in ("BASE64", "QUOTED-PRINTABLE")
    )


def _encoding(value: object) -> str:
    """An ENCODING as it would be written."""
    return _FORBIDDEN.sub("", str(value)).upper()


def _safe(line: str, prop: Property, report: Report) -> str:
    """A line without the characters that RFC 5545, 3.1 forbids."""
    name, parameters, kind = prop[:3]
    if kind in URI_TYPES:
        line = line.replace("\r", "%0D").replace("\n", "%0A")
    line = line.replace("\r\n", "\n").replace("\r", "\n").replace("\n", "\\n")
    if not line.isprintable() and _FORBIDDEN.search(line):
        message = f"{name.upper()}: leaving out characters that iCalendar cannot hold"
        report(Problem("", f"{message}, in {show(str(prop[3]))}"))
        line = _FORBIDDEN.sub("", line)
    encoded = kind == "unknown" and _encoding(parameters.get("encoding")) == "QUOTED-PRINTABLE"
    if encoded and line.endswith("="):
        line += "3D"  # A soft line break would take in the next property.
    return line


def _fold(line: str) -> str:
    """At most 75 octets a line, with no character split."""
    if line.isascii():
        if len(line) <= _OCTETS:
            return line
        width = _OCTETS - 1
        return line[0] + "\r\n ".join([line[at : at + width] for at in range(1, len(line), width)])
    data = line.encode()
    pieces, start, end = [], 0, _OCTETS
    while end < len(data):
        while data[end] & 0xC0 == 0x80:
            end -= 1
        pieces.append(data[start:end])
        start, end = end, end + _OCTETS - 1
    pieces.append(data[start:])
    return b"\r\n ".join(pieces).decode()
