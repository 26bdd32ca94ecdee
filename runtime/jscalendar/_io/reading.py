"""`load`, `loads` and `from_dict`."""

from typing import IO, Any, TypedDict, TypeVar, Unpack, overload

import attrs

from jscalendar import _codec
from jscalendar._codec import Document, DocumentT
from jscalendar._errors import Error, Problem, Report, reporter
from jscalendar._io import sources
from jscalendar._io.files import FilePath, read_file
from jscalendar._io.formats import ContentType, Format, Source
from jscalendar._json.plain import plain_json
from jscalendar._json.pointer import pointer_to
from jscalendar._json.text import check_depth
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._object import Object
from jscalendar._values.collector import paused_collector
from jscalendar.model import Event, Group, Task

_O = TypeVar("_O", bound=Object)


class _Options(TypedDict, total=False):
    on_problem: Report | None
    strict: bool
    limits: Limits


class _TextOptions(_Options, total=False):
    carriers: bool
    x_wr_timezone: bool
    content_type: str | None


@overload
def load(source: FilePath | IO[bytes], /, **options: Unpack[_TextOptions]) -> Document: ...
@overload
def load(
    source: FilePath | IO[bytes], /, as_type: type[DocumentT], **options: Unpack[_TextOptions]
) -> DocumentT: ...
def load(
    source: FilePath | IO[bytes],
    /,
    as_type: type[Any] | None = None,
    **options: Unpack[_TextOptions],
) -> Document:
    """Read a calendar from a path or a binary file. The options are those of `loads`."""
    data = read_file(source, options.get("limits", DEFAULT_LIMITS))
    return loads(data, **options) if as_type is None else loads(data, as_type, **options)


@overload
def loads(data: str | bytes, /, **options: Unpack[_TextOptions]) -> Document: ...
@overload
def loads(
    data: str | bytes, /, as_type: type[DocumentT], **options: Unpack[_TextOptions]
) -> DocumentT: ...
def loads(
    data: str | bytes,
    /,
    as_type: type[Any] | None = None,
    *,
    carriers: bool = True,
    x_wr_timezone: bool = False,
    content_type: str | None = None,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Document:
    """Read iCalendar, jCal or any version of JSCalendar. The content tells which.

    iCalendar, jCal and a JSON array give a `Group`; a JSON object gives what it is.

    Args:
        as_type: `Event`, `Task` or `Group`; anything else in `data` is an error. An iCalendar
            text with one event or task also loads as that.
        carriers: Keep what has no counterpart in JSCalendar in `icalendar` fields. If false,
            it is dropped and reported.
        x_wr_timezone: Read UTC and floating times in the zone of X-WR-TIMEZONE, as Google does.
        content_type: The Content-Type that `data` came with. Its charset is used, and
            content of another calendar type is an error.
        on_problem: Takes each repair, which otherwise is a `ProblemWarning`.
        strict: Raise `Error` instead of repairing.
    """
    report = reporter(on_problem, strict)
    declared = ContentType(content_type) if content_type else None
    charset = declared.charset if declared else None
    with paused_collector():
        source = sources.parse(sources.decode_as(data, charset), report, limits)
        calendar = to_model(source, report, limits, carriers=carriers, x_wr_timezone=x_wr_timezone)
        format = source.format
        del source  # Or the collector would first scan all of it.
    if declared:
        declared.check(format, calendar)
    return _narrow(calendar, as_type, format, report)


@overload
def from_dict(value: Any, /, **options: Unpack[_Options]) -> Document: ...
@overload
def from_dict(value: Any, /, as_type: type[_O], **options: Unpack[_Options]) -> _O: ...
def from_dict(
    value: Any,
    /,
    as_type: type[Object] | None = None,
    *,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Object:
    """The typed object for a JSON value: JSCalendar of any version, or jCal.

    `as_type` is as in `loads`, and may also be the class of a part, such as `Participant`.
    """
    report = reporter(on_problem, strict)
    check_depth(value, limits)
    with paused_collector():
        if as_type is not None and not issubclass(as_type, Document):
            return _codec.structure_as(as_type, value, report)
        own = plain_json(value) if sources.is_jcal(value) else value
        source = sources.of_value(own, report, limits)
        return _narrow(to_model(source, report, limits), as_type, source.format, report)


def to_model(
    source: Source,
    report: Report,
    limits: Limits,
    *,
    carriers: bool = True,
    x_wr_timezone: bool = False,
) -> Document:
    if source.format != "jscalendar":
        from jscalendar._io.icalendar import to_group

        return to_group(source, report, limits, carriers=carriers, x_wr_timezone=x_wr_timezone)
    if isinstance(source.value, list):
        return _group_of(source.value, report, limits)
    return _document(source.value, report, limits)


def _document(value: Any, report: Report, limits: Limits) -> Document:
    from jscalendar import _versions

    return _codec.structure(_versions.upgrade(value, report, limits), report)


def _group_of(values: list[Any], report: Report, limits: Limits) -> Group:
    """A group for an array of events and tasks, the same each time."""
    import uuid

    if not values:
        raise Error("the JSON is an empty array, with no event or task in it")
    entries = [_entry(value, pointer_to(i), report, limits) for i, value in enumerate(values)]
    report(Problem("", "an array is no JSCalendar object; reading it as the entries of a Group"))
    uid = uuid.uuid5(uuid.NAMESPACE_URL, ascii([entry.uid for entry in entries]))
    return Group(uid=str(uid), updated=max(entry.updated for entry in entries), entries=entries)


def _entry(value: Any, pointer: str, report: Report, limits: Limits) -> Event | Task:
    problems: list[Problem] = []
    try:
        entry = _document(value, problems.append, limits)
    except Error as error:
        raise error._under(pointer) from None
    if isinstance(entry, Group):
        raise Error("an array can hold events and tasks, but no groups", pointer)
    for problem in problems:
        report(attrs.evolve(problem, pointer=pointer + problem.pointer))
    return entry


def _narrow(
    calendar: Document, as_type: type[Document] | None, format: Format, report: Report
) -> Document:
    if as_type is None or isinstance(calendar, as_type):
        return calendar
    wanted = as_type.__name__
    if format == "jscalendar" or not isinstance(calendar, Group):
        raise Error(f'expected "{wanted}", not "{type(calendar).__name__}"', "/@type")
    entry = calendar.entries[0] if len(calendar.entries) == 1 else None
    if not isinstance(entry, as_type):
        found = f"one {type(entry).__name__}" if entry else f"{len(calendar.entries)} entries"
        raise Error(f"expected one {wanted}, but the calendar has {found}; load it as a Group")
    entry.time_zones = calendar.time_zones | entry.time_zones
    entry.prod_id = entry.prod_id or calendar.prod_id
    own = _codec.unstructure(attrs.evolve(calendar, entries=[], time_zones={}, prod_id=None))
    if left := sorted(own.keys() - {"@type", "uid", "updated", "entries"}):
        report(Problem("", f"the {wanted} has no place for the calendar's own {', '.join(left)}"))
    return entry
