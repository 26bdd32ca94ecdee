"""`dump`, `dumps` and `to_dict`."""

import os
from typing import IO, Any

from jscalendar import _codec
from jscalendar._codec import Document, check_document
from jscalendar._errors import Report, reporter
from jscalendar._io.carriers import drop_carriers
from jscalendar._io.files import FilePath, replacing
from jscalendar._io.formats import Format, check_format, format_of
from jscalendar._json.text import check_tree_depth, write_json
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._object import Object
from jscalendar._values.collector import paused_collector


def to_dict(item: Object, /) -> dict[str, Any]:
    """The RFC 8984 JSON value of a calendar or of any part of one."""
    with paused_collector():
        return _codec.unstructure(item)


@paused_collector()
def dumps(
    calendar: Document,
    /,
    format: Format = "jscalendar",
    *,
    indent: int | None = None,
    carriers: bool = True,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """Write a calendar as text.

    Args:
        format: "jscalendar", "jscalendar2", "ical" or "jcal".
        indent: The spaces per level of JSON. Without it, JSON is one line.
        carriers: Keep what the format has no standard form for: `iCalendar` members in
            JSCalendar, JSID and JSPROP in iCalendar. If false, it is dropped and reported.
        on_problem: Takes each loss or change, which otherwise is a `ProblemWarning`.
        strict: Raise `Error` instead of losing or changing anything.
    """
    check_format(format)
    check_document(calendar)
    report = reporter(on_problem, strict)
    if format in ("ical", "jcal"):
        from jscalendar._io import icalendar

        calendars = icalendar.to_calendars(calendar, report, limits, carriers=carriers)
        return icalendar.write(calendars, format, report, limits, indent)
    value = _codec.unstructure(calendar)
    if format == "jscalendar2":
        from jscalendar import _versions

        value = _versions.to_version2(value, report, limits)
    if not carriers:
        drop_carriers(value, report)
    check_tree_depth(value, limits)  # Or it could not be read again.
    return write_json(value, report, indent)


def dump(
    calendar: Document,
    target: FilePath | IO[bytes] | IO[str],
    /,
    format: Format | None = None,
    *,
    indent: int | None = None,
    carriers: bool = True,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> None:
    """Write a calendar as UTF-8, to a path or an open file. A failure leaves the old file whole.

    Without `format`, a path's extension decides: ".ics" is iCalendar, ".jcal" is jCal, and any
    other is JSCalendar. The other options are those of `dumps`.
    """
    if format is None and isinstance(target, str | os.PathLike):
        format = format_of(target)
    text = dumps(
        calendar,
        format or "jscalendar",
        indent=indent,
        carriers=carriers,
        on_problem=on_problem,
        strict=strict,
        limits=limits,
    )
    if isinstance(target, str | os.PathLike):
        with replacing(target) as file:
            file.write(text.encode())
    else:
        stream: IO[Any] = target
        stream.write(text if hasattr(stream, "encoding") else text.encode())
