"""The table of formats: how each is named, recognised, read and written."""

import os
from collections.abc import Callable
from pathlib import PurePath
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from jscalendar._codec import Document
from jscalendar._io import documents, icalendar
from jscalendar._io.content import Content, Parsed
from jscalendar._io.options import Options

Format: TypeAlias = Literal["jscalendar", "jscalendar2", "ical", "jcal"]
"""RFC 8984, JSCalendar 2.0, iCalendar (RFC 5545) or jCal (RFC 7265)."""

FORMAT_NAMES: tuple[Format, ...] = get_args(Format)


class DataModel(NamedTuple):
    """How the JSON value that formats have in common becomes typed objects, and back."""

    to_objects: Callable[[Parsed, Options], Document]
    from_objects: Callable[[Document, Options], Any]


class FileFormat(NamedTuple):
    """A row of the table."""

    extensions: tuple[str, ...]
    """The first is the one that we write."""

    media_type: str
    model: DataModel
    recognise: Callable[[Content], bool]
    read: Callable[[Content, Options], Parsed]
    write: Callable[[Any, Options], str]


JSCALENDAR = DataModel(documents.to_objects, documents.from_objects)
ICALENDAR = DataModel(icalendar.to_objects, icalendar.from_objects)
JSCALENDAR_TYPE = "application/jscalendar+json"

FORMATS: dict[str, FileFormat] = {
    "jscalendar": FileFormat(
        (".json", ".jscal", ".jscalendar"),
        JSCALENDAR_TYPE,
        JSCALENDAR,
        documents.is_jscalendar,
        documents.read,
        documents.write,
    ),
    "jscalendar2": FileFormat(
        (".json",),
        JSCALENDAR_TYPE,
        JSCALENDAR,
        documents.is_jscalendar,
        documents.read,
        documents.write_version2,
    ),
    "ical": FileFormat(
        (".ics", ".ical", ".ifb", ".icalendar"),
        "text/calendar",
        ICALENDAR,
        icalendar.is_ical,
        icalendar.read_ical,
        icalendar.write_ical,
    ),
    "jcal": FileFormat(
        (".jcal",),
        "application/calendar+json",
        ICALENDAR,
        icalendar.is_jcal,
        icalendar.read_jcal,
        icalendar.write_jcal,
    ),
}
"""An input has the format of the first row that recognises it.

The first row takes every version of JSCalendar, as a group may mix them.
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
