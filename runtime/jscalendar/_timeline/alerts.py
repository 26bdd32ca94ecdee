"""When the alerts of a calendar fire (RFC 8984, 4.5)."""

import copy
import heapq
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, timedelta
from functools import cached_property
from itertools import accumulate
from typing import Self

import attrs

from jscalendar._limits import Limits
from jscalendar._pickles import StandIn
from jscalendar._series.overrides import excludes
from jscalendar._timeline.carried import fires_by_place
from jscalendar._timeline.entries import Entry
from jscalendar._timeline.index import Index
from jscalendar._timeline.items import Item, anchor_of, recurs
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._timeline.progress import progress_of
from jscalendar._timeline.repeats import (
    Pending,
    repeating_for,
    unacknowledged_from,
    with_repetitions,
)
from jscalendar._timeline.series import Series, in_order
from jscalendar._timeline.slots import Slot, is_cancelled, length_of, progress_in
from jscalendar._timeline.spans import Spans
from jscalendar._values.instants import (
    DAY,
    ORIGIN,
    ZERO,
    Instant,
    from_moment,
    offsets_near,
    parts_of,
    shifted,
    to_datetime,
)
from jscalendar.model import (
    AbsoluteTrigger,
    Alert,
    Event,
    OffsetTrigger,
    Progress,
    RelationType,
    Task,
    TriggerRelativeTo,
)

_AFFECT_ALERTS = ("alerts", "useDefaultAlerts", "status", "progress")
"""What an override must touch to change which alerts fire. For a task, also the participants."""

_MOST_DRIFT = 4 * DAY


@attrs.frozen(kw_only=True)
class Firing:
    """One time that an alert goes off. `Timeline.alerts` makes these.

    Example:
        >>> alerts = {"soon": jsc.alert_before(minutes=10)}
        >>> lunch = jsc.Event(title="Lunch", start=datetime(2027, 3, 1, 12), alerts=alerts)
        >>> firing = next(jsc.Timeline(lunch).alerts(date(2027, 3, 1), date(2027, 3, 2)))
        >>> firing.alert_id, f"{firing.when:%H:%M}", firing.occurrence.title
        ('soon', '11:50', 'Lunch')
    """

    when: datetime
    """The time, in the zone of the occurrence or else in the timeline's."""

    alert_id: str
    """The alert's key in the item's `alerts`."""

    alert: Alert = attrs.field(hash=False)
    """A copy of the alert, as it holds for this occurrence."""

    occurrence: Occurrence | None
    """What it is about; `None` for an absolute alert of a whole series or of an undated task."""

    source: Event | Task = attrs.field(hash=False, repr=False)
    """The entry of the calendar that it comes from: the whole series, and not a copy."""


def snoozed_id(alert: Alert) -> str | None:
    """The id of the alert that this one is a snooze of."""
    for other, link in alert.related_to.items():
        if RelationType.PARENT in link.relation and isinstance(alert.trigger, AbsoluteTrigger):
            return other
    return None


class Alerts:
    """The alerts of a calendar, laid out for queries."""

    def __init__(self, index: Index, defaults: Mapping[str, Alert]) -> None:
        self._index = index
        self._defaults = defaults
        self._own = {entry: self._in_force(entry.item) for entry in index.entries}
        self._series = {series.entry: series for series in index.series}
        self._exceptions: dict[tuple[Entry, str], list[tuple[Instant, bool]]] = {}
        self._single = Spans(
            (due.when, due.when + repeating_for(due.alert), due) for due in sorted(self._once())
        )
        self._repeating = Spans(
            _Repeating(series, alert_id, alert, alert.trigger).span()
            for series in index.series
            for alert_id, alert in self._own[series.entry].items()
            if isinstance(alert.trigger, OffsetTrigger) and not fires_by_place(alert)
        )

    def between(self, low: Instant, high: Instant, limits: Limits) -> Iterator[Firing]:
        streams = [
            self._index.guarded(alert.series.entry, alert.between(low, high))
            for alert in self._repeating.overlapping(low, high)
        ]
        single = with_repetitions(self._single.overlapping(low, high), low, high, limits)
        for due in heapq.merge(single, *streams):
            yield Firing(
                when=to_datetime(due.when, due.zone),
                alert_id=due.alert_id,
                alert=copy.deepcopy(due.alert),
                occurrence=Occurrence(due.slot) if due.slot else None,
                source=due.entry.item,
            )

    def _in_force(self, item: Item) -> Mapping[str, Alert]:
        """An item's own alerts or the user's defaults (4.5.1), unless it is cancelled or done."""
        if not (item.alerts or item.use_default_alerts) or is_cancelled(item):
            return {}
        if isinstance(item, Task) and progress_of(item) == Progress.COMPLETED:
            return {}
        if not (item.use_default_alerts and self._defaults):
            return item.alerts
        # The item is the only place to note that a default alert was dismissed or snoozed.
        alerts = {key: own for key, own in item.alerts.items() if snoozed_id(own) in self._defaults}
        for key, alert in self._defaults.items():
            own = item.alerts.get(key)
            alerts[key] = attrs.evolve(alert, acknowledged=own.acknowledged) if own else alert
        return alerts

    def _once(self) -> Iterator[Pending]:
        """The triggers that no rule repeats."""
        # An absolute alert fires once, however many occurrences have it.
        seen = set()
        for entry, slot in self._alerted():
            for due in self._index.guarded(entry, self._of(entry, slot)):
                key = entry.scope, entry.item.uid, due.alert_id, due.when
                if isinstance(due.alert.trigger, OffsetTrigger):
                    yield due
                elif key not in seen:
                    seen.add(key)
                    if slot or not self._has_lapsed(due):
                        yield due

    def _has_lapsed(self, snooze: Pending) -> bool:
        """Whether a series' alert was snoozed for an occurrence that is now done or called off.

        A snooze does not name its occurrence. It is the last whose alert had fired by then.
        """
        entry, alert_id = snooze.entry, snoozed_id(snooze.alert) or ""
        alert, series = self._own[entry].get(alert_id), self._series.get(entry)
        if series is None or alert is None or not isinstance(alert.trigger, OffsetTrigger):
            return False
        end = snooze.when
        if alert.acknowledged:
            end = min(end, unacknowledged_from(alert))
        if (entry, alert_id) not in self._exceptions:
            self._exceptions[entry, alert_id] = self._exceptional_triggers(series, alert.trigger)
        triggers = self._exceptions[entry, alert_id]
        index = bisect_left(triggers, (end,))
        if not index or triggers[index - 1][1]:
            return False
        ruled = _Repeating(series, alert_id, alert, alert.trigger)
        return not any(self._index.guarded(entry, ruled.triggers(triggers[index - 1][0], end)))

    def _exceptional_triggers(
        self, series: Series, trigger: OffsetTrigger
    ) -> list[tuple[Instant, bool]]:
        """For each overridden occurrence, the time of a trigger and whether it still fires."""
        item = series.entry.item
        found = [
            (_time_of(trigger, slot), not _is_silent(slot))
            for slot in self._slots_by_series.get((series.entry.scope, item.uid), ())
        ]
        for recurrence_id, patch in item.recurrence_overrides.items():
            if excludes(patch):
                found.append((_time_of(trigger, series.slot_at(recurrence_id)), False))
        return sorted(found)

    @cached_property
    def _slots_by_series(self) -> dict[tuple[object, str], list[Slot]]:
        found: dict[tuple[object, str], list[Slot]] = {}
        for slot in self._index.slots:
            if slot.recurrence_id:
                found.setdefault((slot.entry.scope, slot.item.uid), []).append(slot)
        return found

    def _alerted(self) -> Iterator[tuple[Entry, Slot | None]]:
        """Whole series and undated tasks, and then the single occurrences."""
        for entry, alerts in self._own.items():
            item = entry.item
            if alerts and not item.excluded and (recurs(item) or anchor_of(item) is None):
                yield entry, None
        for slot in self._index.slots:
            if slot.patch or self._own[slot.entry]:
                yield slot.entry, slot

    def _of(self, entry: Entry, slot: Slot | None) -> Iterator[Pending]:
        alerts = self._own[entry]
        if slot and slot.recurrence_id:
            members = (
                (*_AFFECT_ALERTS, "participants")
                if isinstance(entry.item, Task)
                else _AFFECT_ALERTS
            )
            if any(key.startswith(members) for key in slot.patch):
                alerts = self._in_force(entry.overridden(slot.recurrence_id, slot.patch, *members))
        for alert_id, alert in alerts.items():
            if fires_by_place(alert):
                continue
            if isinstance(alert.trigger, AbsoluteTrigger):
                yield Pending.of(from_moment(alert.trigger.when, UTC), alert_id, alert, entry, slot)
            elif isinstance(alert.trigger, OffsetTrigger) and slot:
                yield Pending.of(_time_of(alert.trigger, slot), alert_id, alert, entry, slot)


class _Repeating:
    """An alert with an offset, on the occurrences that a series' rules give."""

    def __init__(self, series: Series, alert_id: str, alert: Alert, trigger: OffsetTrigger) -> None:
        self.series = series
        self._alert_id, self._alert, self._trigger = alert_id, alert, trigger
        self._repeats = repeating_for(alert)
        days, time = parts_of(trigger.offset)
        steps = [time, days] if trigger.offset.negative else [days, time]
        if trigger.relative_to == TriggerRelativeTo.END:
            steps = [series.days, series.time, *steps]
        self._leads = list(accumulate(steps, initial=ZERO))
        """The time from a start to each step towards its firing, if the clocks do not change."""

    def span(self) -> tuple[Instant, Instant, Self]:
        (first, last), lead = self.series.span(), self._leads[-1]
        return first + lead - _MOST_DRIFT, last + lead + _MOST_DRIFT + self._repeats, self

    def between(self, low: Instant, high: Instant) -> Iterator[Pending]:
        low = max(low, unacknowledged_from(self._alert))
        triggers = self.triggers(low - self._repeats, high)
        if self._repeats:
            return with_repetitions(triggers, low, high, self.series.entry.scope.limits)
        return triggers

    def triggers(self, low: Instant, high: Instant) -> Iterator[Pending]:
        """The first firing for each occurrence, acknowledged or not, if it is in a window."""
        for due in in_order(self._near(low, high)):
            if due.when >= high:
                return
            if due.when >= low:
                yield due

    def _near(self, low: Instant, high: Instant) -> Iterator[tuple[Instant, Pending]]:
        lead = self._leads[-1]
        first, last = low - lead, high - lead
        slots = self.series.starting(first - self._drift(first), last + self._drift(last))
        for bound, slot in slots:
            when = _time_of(self._trigger, slot)
            due = Pending.of(when, self._alert_id, self._alert, slot.entry, slot)
            yield bound + lead - self._drift(bound), due

    def _drift(self, start: Instant) -> timedelta:
        """The most that changes of the clocks can move the firing of a start near this one."""
        zone = self.series.zone
        offsets = [
            offset for step in set(self._leads) for offset in offsets_near(start + step, zone)
        ]
        return 2 * (max(offsets) - min(offsets))


def _is_silent(slot: Slot) -> bool:
    return is_cancelled(slot.item) or progress_in(slot) == Progress.COMPLETED


def _time_of(trigger: OffsetTrigger, slot: Slot) -> Instant:
    item = slot.item
    by_rule = item is slot.entry.item and recurs(item)
    anchor = slot.recurrence_id if by_rule else anchor_of(item)
    wall = None if anchor is None else anchor - ORIGIN
    if trigger.relative_to != TriggerRelativeTo.END:
        return shifted(slot.start, wall, trigger.offset, slot.zone)
    # A task's end is a local time too, while an event's is worked out.
    due = wall + length_of(item)[0] if wall is not None and isinstance(item, Task) else None
    return shifted(slot.end, due, trigger.offset, slot.zone)


_Due = StandIn
"""The pickles of release 0.1 look for a class of this name here."""
