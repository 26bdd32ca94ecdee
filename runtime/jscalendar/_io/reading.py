"""`load`, `loads` and `from_dict`."""

from typing import IO, Any, TypedDict, TypeVar, Unpack, cast, overload

import attrs

from jscalendar import _codec, model
from jscalendar._codec import Document, DocumentT
from jscalendar._codec.subclasses import built_as
from jscalendar._errors import Error, Problem, Report, reporting
from jscalendar._io import documents
from jscalendar._io.content import Content, Options, declared, decoded, unpacked
from jscalendar._io.entries import Entries, PackedEntries, PackedGroup
from jscalendar._io.files import FilePath, name_of, read_file
from jscalendar._io.formats import (
    FORMATS,
    JSCALENDAR,
    ContentType,
    FileFormat,
    Format,
    format_named,
    parse,
)
from jscalendar._json.text import check_depth
from jscalendar._json.values import copy_json, json_scalar
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded, earn
from jscalendar._object import Object, is_open
from jscalendar.model import Event, Group, Task
from jscalendar.model._tables import DOCUMENT_TYPES

_O = TypeVar("_O", bound=Object)


class _Options(TypedDict, total=False):
    on_problem: Report | None
    strict: bool
    limits: Limits
    format: Format | None
    partial: bool


class TextOptions(_Options, total=False):
    carriers: bool
    x_wr_timezone: bool
    content_type: str | None
    encoding: str | None


@overload
def load(source: FilePath | IO[bytes], /, **options: Unpack[TextOptions]) -> Document: ...
@overload
def load(
    source: FilePath | IO[bytes], /, as_type: type[DocumentT], **options: Unpack[TextOptions]
) -> DocumentT: ...
@bounded
def load(
    source: FilePath | IO[bytes],
    /,
    as_type: type[Any] | None = None,
    **options: Unpack[TextOptions],
) -> Document:
    """Read a calendar from a file, in any format. The content tells which.

    Args:
        source: A path, or a file that is open for reading bytes.
        as_type: As in `loads`.
        options: Those of `loads`.

    Raises:
        Error: The file holds no calendar, or one that cannot be repaired.
        LimitError: The file goes past `limits`.
        OSError: The file cannot be read.

    Example:
        >>> calendar = jsc.load("team.ics", jsc.Group)
        >>> calendar.entries[0].title
        'Stand-up'
    """
    data = read_file(source, options.get("limits", DEFAULT_LIMITS))
    earn(len(data))
    with reporting(
        options.get("on_problem"), options.get("strict", False), name_of(source)
    ) as report:
        options["on_problem"] = report
        return loads(data, **options) if as_type is None else loads(data, as_type, **options)


@overload
def loads(data: str | bytes, /, **options: Unpack[TextOptions]) -> Document: ...
@overload
def loads(
    data: str | bytes, /, as_type: type[DocumentT], **options: Unpack[TextOptions]
) -> DocumentT: ...
@bounded
def loads(
    data: str | bytes,
    /,
    as_type: type[Any] | None = None,
    *,
    format: Format | None = None,
    partial: bool = False,
    carriers: bool = True,
    x_wr_timezone: bool = False,
    content_type: str | None = None,
    encoding: str | None = None,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Document:
    """Read iCalendar, jCal or any version of JSCalendar. The content tells which.

    vCalendar 1.0, gzip and an invitation inside an email are read too.
    iCalendar, jCal and a JSON array give a `Group`; a JSON object gives what it is.

    Args:
        data: The text, or its bytes.
        as_type: `Event`, `Task`, `Group` or a subclass; anything else in `data` is an error. An
            iCalendar text with one event or task also loads as that. JSON without "@type" is
            read as this class.
        format: What `data` is, where the content leaves the version of JSCalendar in doubt.
            Content of another kind, such as iCalendar for "jscalendar", is an error.
        partial: Let JSCalendar lack members that it needs, such as `uid`, `updated` and `start`.
            They are not made up, and an operation that needs one raises `Error`.
        carriers: Keep what has no counterpart in JSCalendar in `icalendar` fields. If false,
            it is dropped and reported.
        x_wr_timezone: Read UTC and floating times in the zone of X-WR-TIMEZONE, as Google does.
        content_type: The Content-Type that `data` came with. Its charset is used, and
            content of another calendar type is an error.
        encoding: The code page of bytes that have no byte-order mark, such as "gbk". Without
            it, what is not UTF-8 is read in the likeliest one, with a report.
        on_problem: Takes each repair, which otherwise is a `ProblemWarning`.
        strict: Raise `Error` instead of repairing.
        limits: Bounds on the size of the input and on the work.

    Raises:
        Error: `data` holds no calendar, or one that cannot be repaired.
        LimitError: `data` goes past `limits`.

    Example:
        >>> text = '{"@type": "Task", "uid": "a", "updated": "2027-01-04T08:00:00Z"}'
        >>> jsc.loads(text, jsc.Task).uid
        'a'
    """
    with reporting(on_problem, strict) as report:
        options = Options(
            report, limits, carriers, x_wr_timezone, None, encoding, entries=Entries()
        )
        found, calendar = _read_text(
            data, _expecting(options, as_type, format, partial), content_type
        )
        return _narrow(calendar, as_type, found, report)


@bounded
def load_packed(data: str | bytes, /, **given: Unpack[TextOptions]) -> PackedGroup | Event | Task:
    """As `loads`, but a group is packed."""
    if unknown := given.keys() - TextOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    entries = PackedEntries()
    with reporting(given.get("on_problem"), given.get("strict", False)) as report:
        options = Options(
            report,
            given.get("limits", DEFAULT_LIMITS),
            given.get("carriers", True),
            given.get("x_wr_timezone", False),
            encoding=given.get("encoding"),
            entries=entries,
        )
        options = _expecting(options, None, given.get("format"), given.get("partial", False))
        return entries.with_members(_read_text(data, options, given.get("content_type"))[1])


def _read_text(
    data: str | bytes, options: Options, content_type: str | None
) -> tuple[FileFormat, Document]:
    header = ContentType(content_type) if content_type else None
    if header:
        options = options._replace(
            encoding=options.encoding or declared(header.charset),
            format=options.format or ("jscalendar2" if header.is_version2 else None),
        )
    content = unpacked(data, options)
    calendar: Document | None = documents.read_large_group(content, options)
    found = FORMATS["jscalendar"]
    if calendar is None:
        content = decoded(content, options)
        found, calendar = _read(content, options)
    if header:
        header.check(found, calendar)
    return found, calendar


@overload
def from_dict(value: Any, /, **options: Unpack[_Options]) -> Document: ...
@overload
def from_dict(value: Any, /, as_type: type[_O], **options: Unpack[_Options]) -> _O: ...
@bounded
def from_dict(
    value: Any,
    /,
    as_type: type[Object] | None = None,
    *,
    format: Format | None = None,
    partial: bool = False,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Object:
    """The typed object for a JSON value: JSCalendar of any version, or jCal.

    Args:
        value: Dictionaries and lists, as `json.loads` gives them.
        as_type: As in `loads`. It may also be the class of a part, such as `Participant`.
        format, partial: As in `loads`.
        on_problem: Takes each repair, which otherwise is a `ProblemWarning`.
        strict: Raise `Error` instead of repairing.
        limits: Bounds on the depth of `value` and on the work.

    Raises:
        Error: `value` is no calendar, or one that cannot be repaired.
        LimitError: `value` goes past `limits`.

    Example:
        >>> jsc.from_dict({"@type": "Location", "name": "Hall"}, jsc.Location).name
        'Hall'
    """
    check_depth(value, limits)
    with reporting(on_problem, strict) as report:
        if _name_of(as_type) not in (None, *DOCUMENT_TYPES):
            options = _expecting(Options(report, limits), as_type, format, partial)
            return _part(value, cast(type[Object], as_type), options)
        own = copy_json(value, _jcal_scalar) if Content(json=value).is_jcal() else value
        found, calendar = _read(
            Content(json=own), _expecting(Options(report, limits), as_type, format, partial)
        )
        return _narrow(calendar, as_type, found, report)


def _part(value: Any, cls: type[Object], options: Options) -> Object:
    if isinstance(value, dict) and not is_open(cls):
        value = value | {"@type": options.type_name} if value.get("@type") is None else value
        if options.format and value["@type"] == options.type_name:
            from jscalendar._versions.dialects import check_dialect, from_dialect

            check_dialect(options.format)
            value = from_dialect(value, cast(Any, options.format), options.report, options.limits)
    part = _codec.structure_as(_base_of(cls), value, options.report, partial=options.partial)
    return built_as(cls, part)


def _name_of(as_type: object) -> str | None:
    """The "@type" that a caller asks for. A union, such as `Document`, names none."""
    return (_codec.class_name(as_type) or None) if isinstance(as_type, type) else None


def _base_of(cls: type[_O]) -> type[_O]:
    """The class of the model that an application's class derives from."""
    return getattr(model, _codec.class_name(cls), cls)


def _jcal_scalar(value: object) -> Any:
    # The icalendar package has the leap month "5L" (RFC 7529) as a 5 with a flag.
    return str(value) if getattr(value, "leap", False) else json_scalar(value)


def _expecting(
    options: Options, as_type: type | None, format: Format | None, partial: bool
) -> Options:
    if format is not None:
        format_named(format)
    return options._replace(format=format, type_name=_name_of(as_type), partial=partial)


def _read(content: Content, options: Options) -> tuple[FileFormat, Document]:
    found, parsed = parse(content, options)
    if options.format and FORMATS[options.format].media_type != found.media_type:
        raise Error(f'the content is {found.media_type}, and not "{options.format}"')
    return found, found.model.to_objects(parsed, options)


def _narrow(
    calendar: Document, as_type: type[Any] | None, format: FileFormat, report: Report
) -> Document:
    if as_type is None or isinstance(calendar, as_type):
        return calendar
    if _name_of(as_type) is None:
        raise Error(f"expected {as_type}, not {type(calendar).__name__}")
    if (base := _base_of(as_type)) is not as_type:
        return cast(Document, built_as(as_type, _narrow(calendar, base, format, report)))
    wanted = as_type.__name__
    if format.model is JSCALENDAR or not isinstance(calendar, Group):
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
    return cast(Document, entry)
