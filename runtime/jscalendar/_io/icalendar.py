"""Reads and writes iCalendar, jCal and vCalendar. Their modules load on first use."""

import re
from collections.abc import Callable
from datetime import tzinfo
from typing import Any

from jscalendar import _codec, _validation
from jscalendar._codec import Document
from jscalendar._errors import Report, ignore
from jscalendar._io.content import Content, Options, Parsed
from jscalendar._json.text import check_tree_depth, write_json
from jscalendar._json.values import JsonObject
from jscalendar.model import Group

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

    if options.in_parts:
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
    with _codec.sound_entries() as typed:
        value, with_zones = _read_group(
            parsed, options, lambda entry, waits: entry if waits else typed(entry) or entry
        )
    entries = value["entries"]
    group = _codec.structure_as(Group, value | {"entries": []}, options.report)
    for index, entry in enumerate(entries):
        if type(entry) is dict:
            entries[index] = _codec.structure_entry(with_zones(entry), index, options.report)
    group.entries = entries
    return group


def _read_group(
    parsed: Parsed, options: Options, store: Callable[[JsonObject, bool], Any]
) -> tuple[JsonObject, Callable[[JsonObject], JsonObject]]:
    from jscalendar import _mapping

    return _mapping.read_group(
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


def _adopt_version2(item: JsonObject) -> None:
    from jscalendar._versions.v2.items import adopt_members

    adopt_members(item)


def from_objects(calendar: Document, options: Options) -> list[Any]:
    from jscalendar import _mapping

    _codec.require(calendar)
    return _mapping.to_jcal(
        _codec.unstructure(calendar),
        options.report,
        normalise=lambda item: _codec.unstructure(_codec.structure(item, ignore)),
        carriers=options.carriers,
        limits=options.limits,
    )
