"""Reads and writes iCalendar, jCal and vCalendar. Their modules load on first use."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import tzinfo
from typing import Any, NamedTuple

from jscalendar import _codec, _validation
from jscalendar._codec import Document
from jscalendar._errors import Problem, Report, ignore
from jscalendar._io.content import Content, Options, Parsed
from jscalendar._io.entries import Entries, PackedGroup
from jscalendar._json.text import check_tree_depth, write_json
from jscalendar._json.values import JsonObject

_TOGETHER = 128

# Each starts with a fixed text, which is found many times as fast as the start of a line.
_SIGNS_OF_VCALENDAR = (
    re.compile(rb"1\.0(?:(?<=(?i:\sVERSION):1\.0)|(?<=(?i:\sVERSION): 1\.0))\s"),
    re.compile(rb"RULE:(?:[DW]|M[PD]?|Y[MD])[0-9]++\s"),
)


def is_vcalendar(content: Content) -> bool:
    """Whether a text states that version, or has a rule in its syntax."""
    if content.text is None:
        return False
    from jscalendar._syntax.ical.encodings import narrow

    data = narrow(content.text, [])
    return any(sign.search(data) for sign in _SIGNS_OF_VCALENDAR)


def read_vcalendar(content: Content, options: Options) -> Parsed:
    from jscalendar import _zones
    from jscalendar._syntax import vcalendar

    def zone_named(tzid: str) -> tzinfo | None:
        return _zones.iana(_zones.known_tzid(tzid) or "")

    text, encoding = content.text or "", content.encoding
    parsed = vcalendar.read(text, options.report, options.limits, encoding, zone_named)
    return Parsed(parsed.calendars, parsed.line_of)


def read_ical(content: Content, options: Options) -> Parsed:
    from jscalendar._syntax import ical

    if options.entries:
        parts = ical.Parts(content.text or "", options.limits, content.encoding)
        return Parsed(parts.calendars, parts.line_of, parts)
    parsed = ical.read(content.text or "", options.report, options.limits, content.encoding)
    return Parsed(parsed.calendars, parsed.line_of)


def write_ical(calendars: list[Any], options: Options) -> str:
    from jscalendar._syntax import ical

    return ical.write(calendars, options.report)


def read_jcal(content: Content, options: Options) -> Parsed:
    from jscalendar._syntax import ical

    return Parsed(ical.check(content.json, options.report, options.limits))


def write_jcal(calendars: list[Any], options: Options) -> str:
    # RFC 7265, 3.2: several calendars are an array of them.
    value = calendars[0] if len(calendars) == 1 else calendars
    check_tree_depth(value, options.limits)  # Or it could not be read again.
    if options.indent is None:
        return write_json(value, options.report)
    return _laid_out(value, options.report, " " * options.indent, "\n")


def _laid_out(node: Any, report: Report, step: str, margin: str) -> str:
    """jCal with a line for each property, and not for each of its parts."""
    if not isinstance(node, list) or not node or (len(node) > 1 and isinstance(node[1], dict)):
        return write_json(node, report)
    inner = margin + step
    return f"[{','.join(inner + _laid_out(item, report, step, inner) for item in node)}{margin}]"


def to_objects(parsed: Parsed, options: Options) -> Document:
    from jscalendar import _mapping

    entries = options.entries or Entries()
    with entries.storing() as store:
        value, with_zones = _mapping.read_group(
            parsed.value,
            options.report,
            store,
            validate=lambda value: _validation.validate(value, limits=options.limits),
            adopt_version2=_adopt_version2,
            line_of=parsed.line_of,
            parts=parsed.parts,
            carriers=options.carriers,
            x_wr_timezone=options.x_wr_timezone,
            limits=options.limits,
        )
    return entries.group(value, options.report, with_zones)


def _adopt_version2(item: JsonObject) -> None:
    from jscalendar._versions.v2.items import adopt_members

    adopt_members(item)


def from_objects(calendar: Document, options: Options, **more: Any) -> list[Any]:
    _codec.require(calendar)
    return _to_jcal(_codec.unstructure(calendar), options, **more)


def ical_of_objects(calendar: Document, options: Options) -> str:
    """`write_ical` after `from_objects`, but a few entries at a time become text.

    The jCal of all of them would take more memory, and keep the cycle collector busy.
    """
    from jscalendar._syntax import ical

    return write_ical(from_objects(calendar, options, store=ical.Writer().written), options)


def from_packed(group: PackedGroup, options: Options) -> list["Unwritten"]:
    from jscalendar._json.packed import Packed

    def unpacked(children: list[Any]) -> Iterator[Any]:
        for child in children:
            yield from packed.get(child) if isinstance(child, int) else [child]

    packed = Packed()
    calendars = _to_jcal(group.members | {"entries": group.entries}, options, store=packed.add)
    return [Unwritten(properties, unpacked(children)) for _, properties, children in calendars]


def _to_jcal(value: JsonObject, options: Options, **more: Any) -> list[Any]:
    from jscalendar import _mapping

    return _mapping.to_jcal(
        value,
        options.report,
        normalise=lambda item: _codec.unstructure(_codec.structure(item, ignore)),
        carriers=options.carriers,
        limits=options.limits,
        **more,
    )


class Unwritten(NamedTuple):
    """The jCal of a VCALENDAR, whose components come one at a time."""

    properties: list[Any]
    components: Iterator[Any]

    def batches(self) -> Iterator[list[Any]]:
        return iter(lambda: list(itertools.islice(self.components, _TOGETHER)), [])


def rewrite(
    parsed: Parsed, write: Callable[[Any, Options], Iterable[str]], options: Options
) -> Iterable[str]:
    """What `write` gives for calendars as they were read, without the model in between."""
    parts, problems = parsed.parts, list[Problem]()
    calendars = [
        Unwritten(each[1], (item for _, item in parts.components(each)) if parts else iter(each[2]))
        for each in parsed.value
    ]
    try:
        return write(calendars, options._replace(report=problems.append))
    finally:
        if parts:
            parts.report(options.report)
        for problem in problems:
            options.report(problem)


def write_packed_ical(calendars: list[Unwritten], options: Options) -> Iterable[str]:
    from jscalendar._syntax import ical

    writer = ical.Writer()
    return options.texts(
        text
        for calendar in calendars
        for text in writer.calendar(calendar.properties, calendar.batches(), options.report)
    )


def write_packed_jcal(calendars: list[Unwritten], options: Options) -> Iterable[str]:
    from jscalendar._json import pieces

    def text_of(batch: list[Any]) -> str:
        check_tree_depth([[batch]] if calendars[1:] else [batch], options.limits)
        if options.indent is None:
            return write_json(batch, options.report)[1:-1]
        step = " " * options.indent
        return ",\n".join(_laid_out(each, options.report, step, "\n") for each in batch)

    mark = pieces.placeholder()
    texts = [options.texts(map(text_of, calendar.batches())) for calendar in calendars]
    frames = [
        ["vcalendar", calendar.properties, [mark] if own else []]
        for calendar, own in zip(calendars, texts, strict=True)
    ]
    return pieces.spliced(write_jcal(frames, options), mark, filter(None, texts))
