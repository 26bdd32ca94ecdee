"""`dump`, `dumps` and `to_dict`."""

import os
from typing import IO, Any

from jscalendar import _codec
from jscalendar._codec import Document
from jscalendar._errors import Report, ignore, reporter
from jscalendar._io.carriers import drop_carriers
from jscalendar._io.collector import paused_collector
from jscalendar._io.files import FilePath, replacing
from jscalendar._io.formats import Format, check_document, check_format, format_of
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._object import Object
from jscalendar._values.text import write_json


def to_dict(item: Object, /) -> dict[str, Any]:
    """The RFC 8984 JSON value of a calendar or of any part of one."""
    with paused_collector():
        return _codec.unstructure(item)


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
    with paused_collector():
        value = _codec.unstructure(calendar)
        if format in ("ical", "jcal"):
            from jscalendar import _mapping

            calendars = _mapping.to_jcal(
                value,
                report,
                normalise=lambda item: _codec.unstructure(_codec.structure(item, ignore)),
                carriers=carriers,
                limits=limits,
            )
            return write_calendars(calendars, format, report, indent)
        if format == "jscalendar2":
            from jscalendar import _versions

            value = _versions.to_version2(value, report, limits)
        if not carriers:
            drop_carriers(value, report)
        return write_json(value, report, indent)


def dump(
    calendar: Document,
    target: FilePath | IO[bytes],
    /,
    format: Format | None = None,
    *,
    indent: int | None = None,
    carriers: bool = True,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> None:
    """Write a calendar as UTF-8, to a binary file or a path. A failure leaves the old file whole.

    Without `format`, a path's extension decides: ".ics" is iCalendar, ".jcal" is jCal, and any
    other is JSCalendar. The other options are those of `dumps`.
    """
    if format is None and isinstance(target, str | os.PathLike):
        format = format_of(target)
    data = dumps(
        calendar,
        format or "jscalendar",
        indent=indent,
        carriers=carriers,
        on_problem=on_problem,
        strict=strict,
        limits=limits,
    ).encode()
    if isinstance(target, str | os.PathLike):
        with replacing(target) as file:
            file.write(data)
    else:
        target.write(data)


def write_calendars(
    calendars: list[Any], format: Format, report: Report, indent: int | None
) -> str:
    """jCal components as iCalendar or jCal text."""
    if format == "ical":
        from jscalendar import _jcal

        return _jcal.write(calendars, report)
    # RFC 7265, 3.2: several calendars are an array of them.
    value = calendars[0] if len(calendars) == 1 else calendars
    if indent is None:
        return write_json(value, report)
    return _laid_out(value, report, " " * indent, "\n")


def _laid_out(node: Any, report: Report, step: str, margin: str) -> str:
    """jCal with a line for each property, and not for each of its parts."""
    if not isinstance(node, list) or not node or (len(node) > 1 and isinstance(node[1], dict)):
        return write_json(node, report)
    inner = margin + step
    return f"[{','.join(inner + _laid_out(item, report, step, inner) for item in node)}{margin}]"
