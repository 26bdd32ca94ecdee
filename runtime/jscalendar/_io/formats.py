"""The table of formats: how each is named, declared, recognised, read and written."""

import functools
import os
from collections.abc import Callable, Iterable
from pathlib import PurePath
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from jscalendar._codec import Document, check_document, type_name
from jscalendar._errors import Error
from jscalendar._io import documents, icalendar
from jscalendar._io.content import Content, Options, Parsed
from jscalendar._io.entries import PackedGroup
from jscalendar._json.values import show
from jscalendar._schemas import Dialect

Format: TypeAlias = Literal["jscalendar", "jscalendar2", "jscalendar-draft", "ical", "jcal"]
"""RFC 8984, JSCalendar 2.0, the form before the RFC, iCalendar (RFC 5545) or jCal (RFC 7265)."""

FORMAT_NAMES: tuple[Format, ...] = get_args(Format)


class DataModel(NamedTuple):
    """How the JSON value that formats have in common becomes typed objects, and back."""

    to_objects: Callable[[Parsed, Options], Document]
    from_objects: Callable[[Document, Options], Any]
    from_packed: Callable[[PackedGroup, Options], Any]


class FileFormat(NamedTuple):
    """A row of the table."""

    extensions: tuple[str, ...]
    """The first is the one that we write."""

    media_type: str
    model: DataModel
    recognise: Callable[[Content], bool]
    read: Callable[[Content, Options], Parsed]
    write: Callable[[Any, Options], str]

    write_packed: Callable[[Any, Options], Iterable[str]]
    """The same text in pieces, for what `DataModel.from_packed` gives. Taking them cannot fail."""


JSCALENDAR = DataModel(documents.to_objects, documents.from_objects, lambda group, _: group)
ICALENDAR = DataModel(icalendar.to_objects, icalendar.from_objects, icalendar.from_packed)
_JSCALENDAR_TYPE = "application/jscalendar+json"


def _dialect(name: Dialect, *other_extensions: str) -> FileFormat:
    return FileFormat(
        (".json", *other_extensions),
        _JSCALENDAR_TYPE,
        JSCALENDAR,
        Content.is_jscalendar,
        documents.read,
        functools.partial(documents.write, name),
        functools.partial(documents.write_packed, name),
    )


FORMATS: dict[str, FileFormat] = {
    "jscalendar": _dialect("jscalendar", ".jscal", ".jscalendar"),
    "jscalendar2": _dialect("jscalendar2"),
    "jscalendar-draft": _dialect("jscalendar-draft"),
    "vcalendar": FileFormat(
        (),
        "text/calendar",
        ICALENDAR,
        icalendar.is_vcalendar,
        icalendar.read_vcalendar,
        icalendar.write_ical,
        icalendar.write_packed_ical,
    ),
    "ical": FileFormat(
        (".ics", ".ical", ".ifb", ".icalendar"),
        "text/calendar",
        ICALENDAR,
        Content.is_text,  # The reader says what a text is instead, if it holds no calendar.
        icalendar.read_ical,
        icalendar.write_ical,
        icalendar.write_packed_ical,
    ),
    "jcal": FileFormat(
        (".jcal",),
        "application/calendar+json",
        ICALENDAR,
        Content.is_jcal,
        icalendar.read_jcal,
        icalendar.write_jcal,
        icalendar.write_packed_jcal,
    ),
}
"""An input has the format of the first row that recognises it.

The first row takes every version of JSCalendar, as a group may mix them. A row whose name is no
`Format` is only read.
"""


def parse(content: Content, options: Options) -> tuple[FileFormat, Parsed]:
    """Recognise the format of an input, and read its syntax."""
    found = next(row for row in FORMATS.values() if row.recognise(content))
    return found, found.read(content, options)


def format_named(name: Format) -> FileFormat:
    if name not in FORMAT_NAMES:
        raise ValueError(f"there is no format {name!r}; choose from {', '.join(FORMAT_NAMES)}")
    return FORMATS[name]


def format_of(path: str | os.PathLike[str]) -> Format | None:
    """The format that a file's name suggests."""
    name = PurePath(path).name.lower().replace(".jcal.json", ".jcal")
    return next((found for found in FORMAT_NAMES if name.endswith(FORMATS[found].extensions)), None)


def media_type(calendar: Document, format: Format = "jscalendar") -> str:
    """The Content-Type to send with `dumps(calendar, format=format)`, encoded as UTF-8.

    Args:
        calendar: An `Event`, a `Task` or a `Group`.
        format: As in `dumps`.

    Raises:
        ValueError: There is no such format.

    Example:
        >>> jsc.media_type(jsc.Task())
        'application/jscalendar+json;type=task'
    """
    name = format_named(format).media_type
    if name == _JSCALENDAR_TYPE:
        return f"{name};type={_type_parameter(calendar)}"
    return f"{name};charset=utf-8" if name.startswith("text/") else name


class ContentType:
    """What a Content-Type header declares. A type that is not a calendar's declares nothing."""

    def __init__(self, header: str) -> None:
        from email.message import Message

        message = Message()
        message["Content-Type"] = header
        self._name = message.get_content_type()
        self._types = [str(text).lower() for key, text in message.get_params([]) if key == "type"]
        version = str(message.get_param("version"))  # JSCalendar 2.0, 7.1.
        self.is_version2 = self._name == _JSCALENDAR_TYPE and version.startswith("2.")
        # JSON has no charset parameter (RFC 8259, 11).
        self.charset = message.get_content_charset() if self._name.startswith("text/") else None

    def check(self, format: FileFormat, calendar: Document) -> None:
        """Raise if the content is something other than declared."""
        if self._name in {row.media_type for row in FORMATS.values()} - {format.media_type}:
            raise Error(f"the content is {format.media_type}, but was sent as {self._name}")
        actual = _type_parameter(calendar)
        # RFC 8984, 8.1. The parameter is mandatory, but the content can do without it.
        if self._name == _JSCALENDAR_TYPE and self._types not in ([], [actual]):
            declared = ", ".join(map(show, self._types))
            raise Error(
                f"the content has type {show(actual)}, but was sent as {declared}", "/@type"
            )


def _type_parameter(calendar: Document) -> str:
    check_document(calendar)
    return str(type_name(calendar)).lower()
