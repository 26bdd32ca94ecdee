"""jCal to iCalendar text (RFC 7265, section 4). No text can leave the line that it is in."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import Any

from jscalendar._errors import Error, Problem, Report, ignore
from jscalendar._json.values import show
from jscalendar._syntax.ical.parameters import write_parameter
from jscalendar._syntax.ical.registry import DELIMITERS, Component, Property, default_type, is_name
from jscalendar._syntax.ical.values import URI_TYPES, syntax_of

_OCTETS = 75
_LINE_BREAK = re.compile(r"\r\n?|\n")
_FORBIDDEN = re.compile(r"[\x00-\x08\x0a-\x1f\x7f\ud800-\udfff]")


def write(calendars: Sequence[Component], report: Report = ignore) -> str:
    """The text of calendars in normal form. Raises `Error` for a name that cannot be written."""
    lines: list[str] = []
    heads: dict[Any, tuple[str, Callable[[Any], str]]] = {}
    # Calendars repeat themselves, so a line without parameters is made only once.
    known: dict[tuple[str, str, str], str] = {}
    delimiters = functools.cache(_delimiters)
    pending: list[Component | str] = [*reversed(calendars)]
    while pending:
        component = pending.pop()
        if isinstance(component, str):
            lines.append(component)
            continue
        label, properties, children = component
        begin, end = delimiters(label)
        lines.append(begin)
        for prop in properties:
            is_plain = not prop[1] and len(prop) == 4 and type(prop[3]) is str
            if is_plain and (line := known.get(content := (prop[0], prop[2], prop[3]))):
                lines.append(line)
                continue
            try:
                key = (prop[0], prop[2], *prop[1].items()) if prop[1] else (prop[0], prop[2])
                head, write_value = heads[key]
            except KeyError:
                head, write_value = heads[key] = _head(prop), syntax_of(prop[0], prop[2]).write
            except TypeError:  # A parameter with a list cannot be a key.
                head, write_value = _head(prop), syntax_of(prop[0], prop[2]).write
            text = write_value(prop[3]) if len(prop) == 4 else ",".join(map(write_value, prop[3:]))
            line = head + text
            if not line.isprintable() or (prop[1] and "encoding" in prop[1]):
                line, is_plain = _safe(line, prop, report), False
            if len(line) > _OCTETS or not line.isascii():
                line = _fold(line)
            if is_plain:
                known[content] = line
            lines.append(line)
        pending.append(end)
        pending += children[::-1]
    lines.append("")
    return "\r\n".join(lines)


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
    line = _LINE_BREAK.sub(r"\\n", line)
    if _FORBIDDEN.search(line):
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
