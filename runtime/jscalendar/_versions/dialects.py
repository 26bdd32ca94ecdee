"""The three forms of JSCalendar that servers speak, for a document or any part of one."""

from typing import Any, get_args

from jscalendar._errors import Error, Problem, Report
from jscalendar._json.members import text_in
from jscalendar._json.patch import value_at
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, copy_json
from jscalendar._limits import Limits
from jscalendar._schemas import Dialect
from jscalendar._values.times import NEVER
from jscalendar._versions.documents import to_version2, upgrade
from jscalendar._versions.recognise import recognise
from jscalendar._versions.tree import Place
from jscalendar._versions.v2.signs import is_rfc8984, sign_of_version2
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES

DRAFT_NAME = "the draft form"

_BY_VERSION: dict[str, Dialect] = {"2.0": "jscalendar2", "draft": "jscalendar-draft"}
# A part is converted inside an event. These are the maps that hold those which can differ.
_MAPS = {
    "Alert": "alerts",
    "Link": "links",
    "Location": "locations",
    "Participant": "participants",
    "Relation": "relatedTo",
    "VirtualLocation": "virtualLocations",
}
_EVENT: JsonObject = {
    "@type": "Event",
    "uid": "-",
    "updated": NEVER,
    "start": NEVER[:-1],
    "timeZone": "UTC",
}
_ORGANIZER = {"replyTo": {"imip": "mailto:organizer@jscalendar.invalid"}}


def check_dialect(name: object) -> None:
    if name not in get_args(Dialect):
        names = ", ".join(get_args(Dialect))
        raise ValueError(f"{name!r} is no form of JSCalendar; choose from {names}")


def dialect_of(value: JsonObject, assumed: Dialect | None) -> Dialect:
    """The dialect that JSON is in. `assumed` counts unless the content rules it out."""
    if stated := _BY_VERSION.get(recognise(value)):
        return stated
    is_typed = value.get("@type") in DOCUMENT_TYPES
    if assumed == "jscalendar-draft" and not is_typed:
        return assumed
    if assumed == "jscalendar2" and not is_rfc8984(value):
        return assumed
    # Without "@type" and `assumed`, a `recurrenceRule` may be that of 2016.
    in_doubt = assumed != "jscalendar" and (is_typed or assumed)
    return "jscalendar2" if in_doubt and sign_of_version2(value) else "jscalendar"


def to_dialect(
    value: JsonObject, dialect: Dialect, report: Report, limits: Limits, *, as_read: bool = False
) -> JsonObject:
    """RFC 8984 JSON that the codec wrote, in a dialect.

    With `as_read`, faults that came from a server stay, so that a patch fits what it has.
    """
    kind = text_in(value, "@type")
    if dialect == "jscalendar":
        return value
    if kind in _MAPS:
        return _part(value, dialect, report, limits)
    if kind == "RecurrenceRule":
        event = _EVENT | {"recurrenceRules": [value]}
        moved = _from_below("/recurrenceRules/0", report)
        rule: JsonObject = to_dialect(event, dialect, moved, limits)["recurrenceRule"]
        return rule
    if kind in ("TimeZone", "TimeZoneRule"):
        raise Error(f'"{dialect}" has no custom time zones; write the event that uses this one')
    if kind not in DOCUMENT_TYPES:
        return value
    if dialect == "jscalendar2":
        return to_version2(value, report, limits, as_read=as_read)
    from jscalendar._versions.draft.documents import write

    return write(value, Place(report, target=DRAFT_NAME), limits)


def from_dialect(value: JsonObject, dialect: Dialect, report: Report, limits: Limits) -> Any:
    """JSON of a dialect as RFC 8984, with nothing made up for what it lacks."""
    kind = text_in(value, "@type")
    if dialect == "jscalendar":
        return value
    if kind == "RecurrenceRule":
        event = to_dialect(_EVENT, dialect, report, limits) | {"recurrenceRule": value}
        moved = _from_below("/recurrenceRule", report)
        return from_dialect(event, dialect, moved, limits)["recurrenceRules"][0]
    if kind in PROPERTIES and kind not in (*_MAPS, *DOCUMENT_TYPES):
        return value
    if kind not in _MAPS:
        needed = {"uid", "updated", *["start"] * (kind in ("", "Event", "jsevent"))}
        typed = value if kind else value | {"@type": "Event"}
        return upgrade(typed, report, limits, format=dialect, partial=not needed <= value.keys())
    steps = _MAPS[kind], "part"
    event = to_dialect(_EVENT, dialect, report, limits) | {steps[0]: {"part": value}}
    if kind == "Participant":
        name = "organizerCalendarAddress"
        event |= {name: _ORGANIZER["replyTo"]["imip"]} if dialect == "jscalendar2" else _ORGANIZER
    moved = _from_below(pointer_to(*steps), report)
    return value_at(from_dialect(event, dialect, moved, limits), steps) or value


def _part(value: JsonObject, dialect: Dialect, report: Report, limits: Limits) -> JsonObject:
    kind = value["@type"]
    steps = _MAPS[kind], "part"
    event = copy_json(_EVENT | (_ORGANIZER if kind == "Participant" else {}))
    event[steps[0]] = {"part": value}
    written = to_dialect(event, dialect, _from_below(pointer_to(*steps), report), limits)
    part: JsonObject | None = value_at(written, steps)
    if part is None or "linkIds" in part or "endTimeZone" in written:
        raise Error(f'in "{dialect}", this {kind} has no form apart from its event; write that')
    return part


def _from_below(pointer: str, report: Report) -> Report:
    def relocate(problem: Problem) -> None:
        inner = problem.pointer[len(pointer) :] if problem.pointer.startswith(pointer) else ""
        report(Problem(inner, problem.message, problem.severity))

    return relocate
