"""The formats: their names, file extensions and media types."""

import os
from collections.abc import Callable
from pathlib import PurePath
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from jscalendar._codec import Document, check_document, type_name
from jscalendar._errors import Error
from jscalendar._json.values import show

Format: TypeAlias = Literal["jscalendar", "jscalendar2", "ical", "jcal"]
"""RFC 8984, JSCalendar 2.0, iCalendar (RFC 5545) or jCal (RFC 7265)."""

FORMATS: tuple[Format, ...] = get_args(Format)

EXTENSIONS: dict[Format, tuple[str, ...]] = {
    "jscalendar": (".json", ".jscal", ".jscalendar"),
    "jscalendar2": (".json",),
    "ical": (".ics", ".ical", ".ifb", ".icalendar"),
    "jcal": (".jcal",),
}
"""The extensions of each format; the first is the one that we write."""

_JSCALENDAR = "application/jscalendar+json"
_MEDIA_TYPES: dict[Format, str] = {
    "jscalendar": _JSCALENDAR,
    "jscalendar2": _JSCALENDAR,
    "ical": "text/calendar",
    "jcal": "application/calendar+json",
}


class Source(NamedTuple):
    """An input, parsed."""

    format: Format
    """What it was written in. Any version of JSCalendar counts as "jscalendar"."""

    value: Any
    """The jCal of each calendar, or the JSON value."""

    line_of: Callable[[Any], int | None] = lambda node: None


def check_format(name: Format) -> Format:
    if name not in FORMATS:
        raise ValueError(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")
    return name


def format_of(path: str | os.PathLike[str]) -> Format | None:
    """The format that a file's name suggests."""
    name = PurePath(path).name.lower().replace(".jcal.json", ".jcal")
    return next((found for found in FORMATS if name.endswith(EXTENSIONS[found])), None)


def media_type(calendar: Document, format: Format = "jscalendar") -> str:
    """The Content-Type to send with `dumps(calendar, format=format)`, encoded as UTF-8."""
    name = _MEDIA_TYPES[check_format(format)]
    if name == _JSCALENDAR:
        return f"{name};type={_type_parameter(calendar)}"
    return f"{name};charset=utf-8" if format == "ical" else name


class ContentType:
    """What a Content-Type header declares. A type that is not a calendar's declares nothing."""

    def __init__(self, header: str) -> None:
        from email.message import Message

        message = Message()
        message["Content-Type"] = header
        self._name = message.get_content_type()
        self._types = [str(text).lower() for key, text in message.get_params([]) if key == "type"]
        # JSON has no charset parameter (RFC 8259, 11).
        self.charset = message.get_content_charset() if self._name.startswith("text/") else None

    def check(self, format: Format, calendar: Document) -> None:
        """Raise if the content is something other than declared."""
        if self._name in _MEDIA_TYPES.values() and self._name != _MEDIA_TYPES[format]:
            raise Error(f"the content is {_MEDIA_TYPES[format]}, but was sent as {self._name}")
        actual = _type_parameter(calendar)
        # RFC 8984, 8.1. The parameter is mandatory, but the content can do without it.
        if self._name == _JSCALENDAR and self._types not in ([], [actual]):
            declared = ", ".join(map(show, self._types))
            raise Error(
                f"the content has type {show(actual)}, but was sent as {declared}", "/@type"
            )


def _type_parameter(calendar: Document) -> str:
    check_document(calendar)
    return str(type_name(calendar)).lower()
