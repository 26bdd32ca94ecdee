"""`dump`, `dumps`, `to_dict` and `convert`."""

import os
from collections.abc import Iterable
from typing import IO, Any

from jscalendar import _codec
from jscalendar._codec import Document, check_document
from jscalendar._errors import Report, reporting
from jscalendar._io import documents, icalendar, large_jcal
from jscalendar._io.content import Options, decoded, unpacked
from jscalendar._io.entries import PackedEntries, PackedGroup
from jscalendar._io.files import FilePath, name_of, replacing
from jscalendar._io.formats import ICALENDAR, Format, format_named, format_of, parse
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._object import Object
from jscalendar._schemas import Dialect


@bounded
def to_dict(
    item: Object,
    /,
    format: Dialect = "jscalendar",
    *,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> dict[str, Any]:
    """The JSON value of a calendar or of any part of one.

    Args:
        item: Any object of the model, such as an `Event` or a `Participant`.
        format: "jscalendar" for RFC 8984, "jscalendar2" for JSCalendar 2.0, or
            "jscalendar-draft" for the form before the RFC that Cyrus 3.6 takes.
        on_problem, strict, limits: As in `dumps`. RFC 8984 loses nothing.

    Raises:
        Error: A field holds a value of the wrong type, or one that `format` cannot express.
        LimitError: The work would go past `limits`.
        ValueError: `format` is no form of JSCalendar.

    Example:
        >>> jsc.to_dict(jsc.Location(name="Hall"))
        {'@type': 'Location', 'name': 'Hall'}
        >>> jsc.to_dict(jsc.Event(start=datetime(2027, 1, 4, 9)), "jscalendar-draft")["@type"]
        'jsevent'
    """
    if format == "jscalendar":
        return _codec.unstructure(item)
    from jscalendar._validation.version2 import to_valid_dialect
    from jscalendar._versions.dialects import check_dialect

    check_dialect(format)
    with reporting(on_problem, strict) as report:
        return to_valid_dialect(_codec.unstructure(item), format, report, limits)


@bounded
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
        format: "jscalendar", "jscalendar2", "jscalendar-draft", "ical" or "jcal".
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
    with reporting(on_problem, strict) as report:
        return _write(calendar, format, Options(report, limits, carriers, indent=indent))


def _write(calendar: Document, format: Format, options: Options) -> str:
    row = format_named(format)
    check_document(calendar)
    if format == "ical":
        return icalendar.ical_of_objects(calendar, options)
    return row.write(row.model.from_objects(calendar, options), options)


@bounded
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
        OSError: The file cannot be written, or is read-only.

    Example:
        >>> jsc.dump(jsc.Task(title="Pay the rent"), "rent.ics")
        >>> jsc.load("rent.ics", jsc.Task).title
        'Pay the rent'
    """
    if format is None and isinstance(target, str | os.PathLike):
        format = format_of(target)
    with reporting(on_problem, strict, name_of(target)) as report:
        options = Options(report, limits, carriers, indent=indent)
        text = _write(calendar, format or "jscalendar", options)
    if isinstance(target, str | os.PathLike):
        with replacing(target) as file:
            file.write(text.encode())
    else:
        stream: IO[Any] = target
        stream.write(text if hasattr(stream, "encoding") else text.encode())


@bounded
def convert(
    data: str | bytes,
    /,
    to: Format,
    *,
    indent: int | None = None,
    carriers: bool = True,
    x_wr_timezone: bool = False,
    encoding: str | None = None,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """Read a calendar in any format, and write it in another.

    Between iCalendar and jCal only the syntax changes: the model is bypassed, unless `carriers`
    or `x_wr_timezone` asks for its work.

    Args:
        data: The text, or its bytes.
        to: The format to write, as in `dumps`.
        indent: As in `dumps`.
        carriers: As in `loads` and `dumps`.
        x_wr_timezone: As in `loads`.
        encoding: As in `loads`.
        on_problem: Takes each repair or loss, which otherwise is a `ProblemWarning`.
        strict: Raise `Error` instead of repairing or losing anything.
        limits: Bounds on the size of the input and on the work.

    Raises:
        Error: `data` holds no calendar, or one that cannot be repaired.
        LimitError: `data` goes past `limits`.
        ValueError: There is no such format.

    Example:
        >>> text = jsc.dumps(jsc.Task(title="Pay the rent"))
        >>> jsc.convert(text, "ical").splitlines()[0]
        'BEGIN:VCALENDAR'
    """
    with reporting(on_problem, strict) as report:
        options = Options(
            report, limits, carriers, x_wr_timezone, indent, encoding, packs_text=False
        )
        return "".join(convert_in_pieces(data, to, options))


def convert_in_pieces(data: str | bytes, to: Format, options: Options) -> Iterable[str]:
    """The text of `convert`, packed. All problems and errors come before its first piece."""
    target, entries = format_named(to), PackedEntries()
    options = options._replace(entries=entries)
    content = unpacked(data, options)
    is_respelling = options.carriers and not options.x_wr_timezone
    if is_respelling and to == "ical" and (texts := large_jcal.as_ical(content, options)):
        return texts
    calendar: Document | None = documents.read_large_group(content, options)
    if calendar is None:
        found, parsed = parse(decoded(content, options), options)
        if found.model is target.model is ICALENDAR and is_respelling:
            return icalendar.rewrite(parsed, target.write_packed, options)
        calendar = found.model.to_objects(parsed, options)
        del parsed
    return write_in_pieces(entries.with_members(calendar), to, options)


def write_in_pieces(
    calendar: Document | PackedGroup, to: Format, options: Options
) -> Iterable[str]:
    """The text of `dumps`. All problems and errors come before its first piece."""
    if not isinstance(calendar, PackedGroup):
        return [_write(calendar, to, options)]
    row = format_named(to)
    return row.write_packed(row.model.from_packed(calendar, options), options)
