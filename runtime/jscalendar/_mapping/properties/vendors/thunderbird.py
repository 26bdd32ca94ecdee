"""Thunderbird's dismissed and snoozed alarms.

X-MOZ-LASTACK is one time of dismissal for all the alarms of an item and of its overrides.
X-MOZ-SNOOZE-TIME is the end of a snooze. In a series, its name ends in the recurrence id of the
snoozed occurrence, in microseconds since 1970.
"""

import bisect
import re
from collections.abc import Collection, Iterator
from datetime import datetime, timedelta

from jscalendar._errors import Error
from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import free_id
from jscalendar._mapping.core.jcal import first
from jscalendar._mapping.core.moments import UTC_ZONE, Moment, shifted
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.times import NO_LENGTH
from jscalendar._mapping.properties.vendors.records import (
    record,
    recorded,
    recorded_property,
    replace_value,
    without_carried,
)
from jscalendar._series.overrides import excludes
from jscalendar._syntax.ical import Property, read_as
from jscalendar._values.duration import Duration
from jscalendar._values.times import format_local, parse_local

_DISMISSED = "x-moz-lastack"
_SNOOZED = re.compile(r"x-moz-snooze-time(?:-(-?[0-9]{1,17}))?")
_DAY = 24 * 60 * 60
_EPOCH = datetime(1970, 1, 1)


def _time_in(prop: Property) -> str | None:
    """The time of a property in UTC, to the second, without its "Z"."""
    typed = read_as(prop, "date-time")
    try:
        return format_local(parse_local(typed[3][:19])) if typed[2] == "date-time" else None
    except Error:
        return None


def _as_text(time: str) -> str:
    return re.sub("[-:]", "", time) + "Z"


def _dismissals(alerts: Collection[JsonObject]) -> set[str]:
    return {alert["acknowledged"][:19] for alert in alerts if alert.get("acknowledged")}


def read_alarm(reader: ComponentReader, key: str, alarm: ComponentReader) -> None:
    """Early versions put the time of dismissal in the alarm."""
    prop, alert = first(alarm.component, _DISMISSED), reader.obj.get("alerts", {}).get(key)
    time = prop and _time_in(prop)
    if prop and time and alert and alert.setdefault("acknowledged", time + "Z")[:19] == time:
        record(reader, prop, f"alerts/{key}/acknowledged", was=time)


def read(
    reader: ComponentReader, carried: dict[str, Property], overrides: Collection[ComponentReader]
) -> None:
    names = [name for name in carried if name.startswith("x-moz-")]
    if not names:
        return
    items = [reader, *overrides]
    alerts = [alert for item in items for alert in item.obj.get("alerts", {}).values()]
    if not alerts:
        return
    if _DISMISSED in carried and (time := _time_in(carried[_DISMISSED])):
        # If an alarm has this very ACKNOWLEDGED, it only repeats what the alarms say themselves.
        for item in items if time not in _dismissals(alerts) else ():
            _dismiss(item, time)
        record(reader, carried[_DISMISSED], was=max(_dismissals(alerts)))
    snoozes = [match for name in reversed(names) if (match := _SNOOZED.fullmatch(name))]
    if snoozes:
        _read_snoozes(reader, carried, snoozes, max(_dismissals(alerts), default=""))


def _dismiss(reader: ComponentReader, time: str) -> None:
    for key, alert in reader.obj.get("alerts", {}).items():
        if alert.get("acknowledged", "") < time:
            if key in reader.alarms and "acknowledged" in alert:
                earlier = first(reader.alarms[key].component, "acknowledged")
                reader.unusable += [earlier] if earlier else []
            alert["acknowledged"] = time + "Z"


def _read_snoozes(
    reader: ComponentReader, carried: dict[str, Property], names: list[re.Match[str]], latest: str
) -> None:
    """Add an alert for each snooze that is still to fire after the `latest` dismissal."""
    obj, start = reader.obj, reader.start
    leads = sorted(_leads(obj))
    for name in names:
        until = _time_in(carried[name[0]])
        if until is None or until <= latest:
            continue
        begin = start.seen_from(UTC_ZONE) if start else until
        if name[1] and start:
            begin = format_local(shifted(_EPOCH, timedelta(microseconds=int(name[1]))))
            recurrence_id = Moment(begin, UTC_ZONE).seen_from(start.zone)
            if excludes(obj.get("recurrenceOverrides", {}).get(recurrence_id)):
                continue
        trigger = {"@type": "AbsoluteTrigger", "when": until + "Z"}
        snooze: JsonObject = {"@type": "Alert", "trigger": trigger}
        snoozed = parse_local(latest or until) - parse_local(begin)
        if parent := _snoozed_alert(obj, leads, snoozed.total_seconds()):
            snooze["relatedTo"] = {parent: {"@type": "Relation", "relation": {"parent": True}}}
        alerts = obj.setdefault("alerts", {})
        key = free_id(alerts, f"snooze-{name[1]}" if name[1] else "snooze")
        alerts[key] = snooze
        record(reader, carried[name[0]], id=key)


def _leads(item: JsonObject) -> Iterator[tuple[float, str]]:
    """About how many seconds after the start each alert with an offset fires, and its id."""

    def span(text: str) -> float:
        duration = Duration(text)
        return duration.days * _DAY + duration.time.total_seconds()

    for key, alert in item.get("alerts", {}).items():
        trigger = alert["trigger"]
        if trigger["@type"] == "OffsetTrigger" and alert.get("action") != "email":
            length = item.get("duration") if trigger.get("relativeTo") == "end" else None
            yield span(trigger["offset"]) + span(length or NO_LENGTH), key


def _snoozed_alert(item: JsonObject, leads: list[tuple[float, str]], snoozed: float) -> str | None:
    """Thunderbird does not say which alert was snoozed. It is the last that had fired by then."""
    if not leads:
        return next((key for key in item.get("alerts", ()) if not key.startswith("snooze")), None)
    return leads[max(bisect.bisect_right(leads, snoozed, key=lambda lead: lead[0]) - 1, 0)][1]


def write(writer: ComponentWriter) -> None:
    paths = [path for path, note in writer.notes.items() if note["name"].startswith("x-moz-")]
    if not paths:
        return
    alerts = dict(writer.members("alerts"))
    patched = _patched_dismissals(writer.obj.get("recurrenceOverrides") or {})
    latest = max([*_dismissals(alerts.values()), *patched], default="")
    if (prop := recorded_property(writer, _DISMISSED)) and (
        latest != recorded(writer, _DISMISSED, "was")
    ):
        replace_value(writer, prop, _as_text(latest) if latest else None)
    for key, alert in alerts.items():
        path = f"alerts/{key}/acknowledged"
        if path in writer.notes and _dismissals([alert]) != {recorded(writer, path, "was")}:
            alerts[key] = without_carried(alert, _DISMISSED)
    _write_snoozes(writer, alerts, latest)
    writer.obj = {**writer.obj, "alerts": alerts} if alerts else without(writer.obj, "alerts")


def _patched_dismissals(patch: JsonObject) -> Iterator[str]:
    """The times of dismissal at any depth of some patches."""
    for key, value in patch.items():
        if isinstance(value, dict):
            yield from _patched_dismissals(value)
        elif key.rpartition("/")[2] == "acknowledged" and (
            time := _time_in(["x", {}, "date-time", str(value)])
        ):
            yield time


def _write_snoozes(writer: ComponentWriter, alerts: JsonObject, latest: str) -> None:
    """Take out of `alerts` the snoozes that Thunderbird's properties can still say.

    With a VALARM as well, Thunderbird would fire twice. Any other snooze is only a VALARM.
    """
    carried = []
    for prop in writer.carried:
        if prop[0] not in writer.notes or not _SNOOZED.fullmatch(prop[0]):
            carried.append(prop)
            continue
        key = recorded(writer, prop[0], "id")
        alert = alerts.get(key)
        if alert is None or alert["trigger"]["@type"] != "AbsoluteTrigger":
            continue
        until = alert["trigger"]["when"][:19]
        is_plain = alert.keys() <= {"@type", "trigger", "relatedTo", "action"}
        if is_plain and alert.get("action") != "email" and until > latest:
            del alerts[key]
            is_same = until == _time_in(prop)
            carried.append(prop if is_same else [prop[0], prop[1], "unknown", _as_text(until)])
    writer.carried = carried
