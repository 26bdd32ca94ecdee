"""`dump`, `dumps` and `to_dict`."""

import os
from typing import IO, Any

from jscalendar import _codec
from jscalendar._codec import Document, check_document
from jscalendar._errors import Report, reporter
from jscalendar._io.files import FilePath, replacing
from jscalendar._io.formats import Format, format_named, format_of
from jscalendar._io.options import Options
from jscalendar._json.collector import paused_collector
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._object import Object


def to_dict(item: Object, /) -> dict[str, Any]:
    """The RFC 8984 JSON value of a calendar or of any part of one.

    Args:
        item: Any object of the model, such as an `Event` or a `Participant`.

    Raises:
        Error: A field holds a value of the wrong type.

    Example:
        >>> jsc.to_dict(jsc.Location(name="Hall"))
        {'@type': 'Location', 'name': 'Hall'}
    """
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
        calendar: An `Event`, a `Task` or a `Group`.
        format: "jscalendar", "jscalendar2", "ical" or "jcal".
        indent: The spaces per level of JSON. Without it, JSON is one line.
        carriers: Keep what the format has no standard form for: `iCalendar` members in
            JSCalendar, JSID and JSPROP in iCalendar. If false, it is dropped and reported.
        on_problem: Takes each loss or change, which otherwise is a `ProblemWarning`.
        strict: Raise `Error` instead of losing or changing anything.
        limits: Bounds on the depth of the output and on the work.

    Raises:
        Error: A field holds a value that cannot be written.
        LimitError: The output would go past `limits`.
        ValueError: There is no such format.

    Example:
        >>> "SUMMARY:Pay the rent" in jsc.dumps(jsc.Task(title="Pay the rent"), "ical")
        True
    """
    row = format_named(format)
    check_document(calendar)
    options = Options(reporter(on_problem, strict), limits, carriers, indent=indent)
    return row.write(row.model.from_objects(calendar, options), options)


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

    Args:
        calendar: An `Event`, a `Task` or a `Group`.
        target: A path, or a file that is open for writing bytes or text.
        format: As in `dumps`. Without it, a path's extension decides: ".ics" is iCalendar,
            ".jcal" is jCal, and any other is JSCalendar.
        indent: As in `dumps`.
        carriers: As in `dumps`.
        on_problem: As in `dumps`.
        strict: As in `dumps`.
        limits: As in `dumps`.

    Raises:
        Error: As in `dumps`.
        OSError: The file cannot be written.

    Example:
        >>> jsc.dump(jsc.Task(title="Pay the rent"), "rent.ics")
        >>> jsc.load("rent.ics", jsc.Task).title
        'Pay the rent'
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
