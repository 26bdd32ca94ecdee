"""A VTIMEZONE and a TimeZone (RFC 8984, 4.7.2; RFC 7808)."""

import re
from typing import Any

from jscalendar._errors import Error
from jscalendar._mapping.carriers import jsprop
from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.datetimes import add_moment
from jscalendar._mapping.core.jcal import first
from jscalendar._mapping.core.moments import UTC_ZONE, Moment, shifted
from jscalendar._mapping.core.reader import SET_ASIDE, ComponentReader
from jscalendar._mapping.core.rows import Checked, Converter, Row, Stamp, Table, Words, skip
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.rules import read_rule, write_rule
from jscalendar._strings.syntax import is_uri
from jscalendar._syntax.ical import Component, Property, read_as
from jscalendar._values.duration import Duration
from jscalendar._values.times import MIDNIGHT, format_local, parse_local
from jscalendar._zones import OffsetChange

_OFFSET = re.compile(r"([-+])([01][0-9]|2[0-3]):?([0-5][0-9]):?([0-5][0-9])?")
_KINDS = ("standard", "daylight")
_LONG_AGO = "1601-01-01T00:00:00"  # How Outlook says "always".


class _Offset(Row):
    kind = "utc-offset"

    def _spelled(self, value: str, separator: str) -> str | None:
        match = _OFFSET.fullmatch(value)
        if not match:
            return None
        sign, *parts = filter(None, match.groups())
        return (sign if any(map(int, parts)) else "+") + separator.join(parts)

    def decode(self, value: Any) -> Any:
        return self._spelled(value, "")

    def encode(self, value: Any) -> Any:
        return self._spelled(value, ":")


class _Until(Stamp):
    def read(self, prop: Property, reader: ComponentReader) -> None:
        super().read(read_as(prop, "date-time"), reader)

    def write(self, value: Any, writer: ComponentWriter) -> None:
        # Without VALUE, which readers that know TZUNTIL do not expect.
        writer.add(self.member, self.name, {}, "unknown", re.sub(r"[-:]|\.\d+", "", value))


class _Aliases(Words):
    def read(self, prop: Property, reader: ComponentReader) -> None:
        super().read(read_as(prop, "text"), reader)


def _onset(value: str, offset: str) -> str:
    """The local time of a change, also where it is given as a date or in UTC."""
    local = parse_local(value[:19] if len(value) > 10 else value + MIDNIGHT)
    if value.endswith("Z"):
        local = shifted(local, _span(offset).time)
    return format_local(local)


def _span(offset: str) -> Duration:
    return Duration(f"{offset[0]}PT{offset[1:3]}H{offset[3:5]}M{offset[5:] or 0}S")


def offset_changes(vtimezone: Component) -> list[OffsetChange]:
    """A summary of the usable observances, which is cheaper than converting them."""
    changes = []
    for child in vtimezone[2]:
        before, after = (_seconds(first(child, name)) for name in ("tzoffsetfrom", "tzoffsetto"))
        if child[0] in _KINDS and after is not None:
            rules = [prop[3] for prop in child[1] if prop[0] == "rrule" and prop[2] == "recur"]
            times = [t for prop in child[1] if prop[0] in ("dtstart", "rdate") for t in prop[3:]]
            last = max(map(str, [*times, *(rule.get("until", "") for rule in rules)]), default="")
            endless = any(rule.keys().isdisjoint(("until", "count")) for rule in rules)
            changes.append(OffsetChange(last, after if before is None else before, after, endless))
    return changes


def _seconds(prop: Property | None) -> int | None:
    if not prop or not _OFFSET.fullmatch(offset := str(prop[3])):
        return None
    return int(_span(offset.replace(":", "")).time.total_seconds())


def _read_onsets(reader: ComponentReader) -> None:
    obj, prop = reader.obj, reader.one("dtstart")
    if "offsetTo" not in obj:
        return
    offset = str(obj.setdefault("offsetFrom", obj["offsetTo"]))
    if prop and prop[2] in ("date", "date-time"):
        obj["start"] = _onset(prop[3], offset)
    else:
        obj["start"] = _LONG_AGO
        reader.set_aside_carried("dtstart")
        reader.context.warn(reader.component, f"there is no usable DTSTART; taking {_LONG_AGO}")
    for prop in reader.each("rrule", "recur"):
        try:
            if "recurrenceRules" in obj:
                raise Error("a time zone rule may have only one")
            # RFC 8984 has `until` in UTC here, as RFC 5545 does.
            rule = read_rule(prop, Moment(obj["start"], UTC_ZONE), reader.context)
        except Error as error:
            reader.set_aside(prop, f"cannot be followed, as {error.message}")
            continue
        if "until" in rule and not prop[3]["until"].endswith("Z"):
            rule["until"] = format_local(shifted(parse_local(rule["until"]), -_span(offset).time))
        obj["recurrenceRules"] = [rule]
    for prop in reader.carried:
        if prop[0] in ("exdate", "exrule"):  # RFC 8984, 4.7.2 has no way to leave out a change.
            message = f"{prop[0].upper()} is not followed in a time zone; it is kept as raw data"
            reader.context.warn(prop, message)
    for prop in reader.each("rdate", "date", "date-time", "period"):
        for given in prop[3:]:
            value = given[0] if prop[2] == "period" else given
            local = value + obj["start"][10:] if prop[2] == "date" else value
            if (onset := _onset(local, offset)) != obj["start"]:
                obj.setdefault("recurrenceOverrides", {})[onset] = {}
    if comments := [prop[3] for prop in reader.each("comment", "text")]:
        obj["comments"] = comments


def _write_onsets(writer: ComponentWriter) -> None:
    obj = writer.obj
    add_moment(writer, "start", "dtstart", Moment(obj["start"]))
    for rule in obj.get("recurrenceRules") or ():
        if parts := write_rule(rule, Moment(obj["start"], UTC_ZONE)):
            writer.add("recurrenceRules", "rrule", {}, "recur", parts)
    # One a line, and the start again, as some software reads only the first value of each RDATE.
    added = [*(obj.get("recurrenceOverrides") or ())]
    for local in dict.fromkeys([obj["start"], *added] if added else ()):
        fractions.add(writer, "", "rdate", {}, "date-time", local)
    for comment in obj.get("comments") or ():
        writer.add("", "comment", {}, "text", writer.text(comment))


_OBSERVANCES = {
    kind: Table(
        kind,
        "TimeZoneRule",
        [
            _Offset("tzoffsetfrom", "offsetFrom"),
            _Offset("tzoffsetto", "offsetTo"),
            Words("tzname", "names", joined=False),
            Converter(
                "dtstart rrule rdate comment",
                "start recurrenceRules recurrenceOverrides comments",
                _read_onsets,
                _write_onsets,
                required=True,
            ),
        ],
        once="dtstart",
    )
    for kind in _KINDS
}


def _read_observances(reader: ComponentReader) -> None:
    for kind, table in _OBSERVANCES.items():
        for component in reader.by_name.get(f"begin:{kind}", ()):
            part = table.read(component, reader.context)
            if "start" in part.obj:
                reader.obj.setdefault(kind, []).append(part.finish())
            else:
                message = f"{kind.upper()} needs TZOFFSETTO; it is set aside"
                reader.context.warn(component, message)
                reader.carried_children.append([f"{SET_ASIDE}-{kind}", *component[1:]])


def _write_observances(writer: ComponentWriter) -> None:
    for kind, table in _OBSERVANCES.items():
        for index, rule in enumerate(writer.obj.get(kind) or ()):
            part = ComponentWriter(rule, writer.context, f"/{kind}/{index}")
            writer.children.append(table.write(part))


ZONE_ID = "x-jsid"
"""JSID. In a VTIMEZONE, some software refuses every unknown name that lacks the "X-"."""

IN_GROUP = "x-jscalendar-in-group"
"""Marks a definition that belongs to the group, not to each entry that uses it."""

VTIMEZONE = Table(
    "vtimezone",
    "TimeZone",
    [
        Converter(f"tzid {ZONE_ID} {IN_GROUP}", "tzId", skip, skip),
        Stamp("last-modified", "updated"),
        Checked("tzurl", "url", "uri", is_uri),
        _Until("tzuntil", "validUntil"),
        _Aliases("tzid-alias-of", "aliases", joined=False),
        Converter(
            "begin:standard begin:daylight", " ".join(_KINDS), _read_observances, _write_observances
        ),
        jsprop.JSPROP,
    ],
)
