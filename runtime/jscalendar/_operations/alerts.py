"""Acknowledging and snoozing an alert (RFC 8984, 4.5.2)."""

import copy
from datetime import UTC, datetime, timedelta

from jscalendar import _fields as fields
from jscalendar._codec import revision_of, structure_as, unstructure
from jscalendar._errors import Error, ignore
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import split_key
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._mapping.core.carrier import new_carrier
from jscalendar._operations.editing import check_item, revise
from jscalendar._operations.occurrences import checked_override
from jscalendar._timeline.alerts import Firing, snoozed_id
from jscalendar._timeline.items import Item, ItemT
from jscalendar._values.instants import from_moment, to_datetime
from jscalendar._values.times import format_local
from jscalendar.model import AbsoluteTrigger, Alert, Relation, RelationType


def acknowledge(item: ItemT, alert: Firing | str, *, at: datetime | None = None) -> ItemT:
    """A copy of `item` in which an alert is dismissed, with all its firings so far.

    Dismissing a snooze also dismisses the alert that was snoozed.

    Args:
        item: The event or task; for an occurrence, its series.
        alert: A firing from `Timeline.alerts`, or the id of an alert.
        at: The aware time up to which the alert is dismissed; now by default.

    Raises:
        Error: The item has no such alert.

    Example:
        >>> event = jsc.Event(start=datetime(2027, 3, 1, 9), alerts={"a": jsc.alert_before()})
        >>> now = datetime(2027, 3, 1, 9, tzinfo=UTC)
        >>> jsc.acknowledge(event, "a", at=now).alerts["a"].acknowledged == now
        True
    """
    edit = _Edit(item, alert, at)
    edit.acknowledge(edit.alert_id)
    if edit.original_id != edit.alert_id:
        edit.acknowledge(edit.original_id)
    return edit.result(item)


def snooze(
    item: ItemT, alert: Firing | str, until: datetime | timedelta, *, at: datetime | None = None
) -> ItemT:
    """A copy of `item` in which an alert is dismissed, and a snooze of it fires later.

    Snoozing a snooze moves it.

    Args:
        item: The event or task; for an occurrence, its series.
        alert: A firing from `Timeline.alerts`, or the id of an alert.
        until: The aware time at which it fires again, or how long after `at`.
        at: The aware time of the snoozing; now by default.

    Raises:
        Error: The item has no such alert, or `until` is not after `at`.

    Example:
        >>> event = jsc.Event(start=datetime(2027, 3, 1, 9), alerts={"a": jsc.alert_before()})
        >>> now = datetime(2027, 3, 1, 9, tzinfo=UTC)
        >>> event = jsc.snooze(event, "a", timedelta(minutes=5), at=now)
        >>> firings = jsc.Timeline(event, "Etc/UTC").alerts(now, date(2027, 3, 2))
        >>> [f"{firing.when:%H:%M}" for firing in firings]
        ['09:05']
    """
    edit = _Edit(item, alert, at)
    if isinstance(until, timedelta):
        # Cut to a length that can be added, and is still past the year 9999.
        span = min(until, datetime.max - datetime.min)
        until = to_datetime(from_moment(edit.at, UTC) + span, UTC)
    trigger = AbsoluteTrigger(when=until)
    if trigger.when <= edit.at:
        raise Error(f"a snooze at {edit.at.isoformat()} cannot end at {trigger.when.isoformat()}")
    alert_id = edit.alert_id if edit.original_id != edit.alert_id else fields.uuid()
    parent = {edit.original_id: Relation(relation={RelationType.PARENT})}
    edit.acknowledge(edit.original_id)
    again = Alert(trigger=trigger, action=edit.alert.action, related_to=parent)
    again.icalendar = _carried_content(edit.alert)
    edit.put(alert_id, again)
    return edit.result(item)


def _carried_content(alert: Alert) -> JsonObject | None:
    """What an alert from iCalendar shows, plays or sends, and to whom. Its snooze does the same."""
    carrier = alert.icalendar or {}
    given, notes = carrier.get("properties"), carrier.get("convertedProperties")
    names = [[name] for name in ("action", "attach", "attendee", "description", "summary")]
    if not isinstance(given, list):
        return None
    content = [prop for prop in given if isinstance(prop, list) and prop[:1] in names]
    result = new_carrier("valarm")
    if isinstance(notes, dict) and "action" in notes:
        result["convertedProperties"] = {"action": notes["action"]}
    return result | {"properties": content} if content else None


class _Edit:
    """Changes to the alerts of one occurrence. None of them adds an override."""

    def __init__(self, item: Item, alert: Firing | str, at: datetime | None) -> None:
        check_item(item)
        self._value = unstructure(item)
        self._override: PatchObject = {}
        self.at = fields.now() if at is None else fields.utc_time(at)
        self.alert_id = alert if isinstance(alert, str) else alert.alert_id
        self._default: Alert | None = None
        if isinstance(alert, Firing):
            self._follow(item, alert, at)
        found = self._get(self.alert_id) or self._default
        if found is None:
            raise Error(f"there is no alert {show(self.alert_id)}", "/alerts")
        self.alert = found
        parent = snoozed_id(found)
        self.original_id = parent if parent and self._get(parent) else self.alert_id

    def acknowledge(self, alert_id: str) -> None:
        alert = self._get(alert_id) or copy.copy(self.alert)
        alert.acknowledged = max(self.at, alert.acknowledged or self.at)
        self.put(alert_id, alert)

    def put(self, alert_id: str, alert: Alert) -> None:
        """Set an alert where it is defined, or else where the one that fired is."""
        place = alert_id if self._get(alert_id) else self.alert_id
        changed = {alert_id: unstructure(alert)}
        if not self._overrides(place):
            self._value.setdefault("alerts", {}).update(changed)
            return
        alerts = self._alerts() | changed
        whole = "alerts" in self._override
        for key in [key for key in self._override if split_key(key)[0] == "alerts"]:
            del self._override[key]
        inherited = {} if whole else {"alerts": self._value["alerts"]}
        self._override |= _patch.diff(inherited, {"alerts": alerts})

    def result(self, item: ItemT) -> ItemT:
        # The sequence is the organizer's, and replies refer to it; a reminder is the user's own.
        revise(self._value, sequence=False)
        return revision_of(item, self._value)

    def _follow(self, item: Item, firing: Firing, at: datetime | None) -> None:
        if firing.source.uid != item.uid:
            raise Error(f"the alert belongs to {show(firing.source.uid)}, not {show(item.uid)}")
        if at is None:
            # An alert that is dismissed ahead of its time must not fire either.
            self.at = max(self.at, to_datetime(from_moment(firing.when, UTC), UTC))
        if item.use_default_alerts or (
            firing.occurrence and firing.occurrence.item.use_default_alerts
        ):
            self._default = firing.alert
        recurrence_id = firing.occurrence.recurrence_id if firing.occurrence else None
        if recurrence_id is not None and checked_override(item, self._value, recurrence_id):
            self._override = self._value["recurrenceOverrides"][format_local(recurrence_id)]

    def _overrides(self, alert_id: str) -> bool:
        return any(
            split_key(key)[:2] in (["alerts"], ["alerts", alert_id]) for key in self._override
        )

    def _alerts(self) -> JsonObject:
        patch = {key: new for key, new in self._override.items() if split_key(key)[0] == "alerts"}
        alerts: JsonObject = _patch.apply(self._value, patch).get("alerts", {})
        return alerts

    def _get(self, alert_id: str) -> Alert | None:
        value = self._alerts().get(alert_id)
        return None if value is None else structure_as(Alert, value, ignore)
