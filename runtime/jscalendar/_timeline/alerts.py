"""When the alerts of a calendar fire (RFC 8984, 4.5)."""

import copy
import heapq
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, timedelta
from itertools import accumulate
from typing import NamedTuple, Self

import attrs

from jscalendar import model
from jscalendar._timeline.entries import Entry
from jscalendar._timeline.index import Index
from jscalendar._timeline.items import Item, anchor_of, recurs
from jscalendar._timeline.occurrence import Occurrence, Slot, is_cancelled, length_of
from jscalendar._timeline.progress import progress_of
from jscalendar._timeline.series import Series, in_order
from jscalendar._timeline.spans import Spans
from jscalendar._values.instants import (
    DAY,
    FOREVER,
    ORIGIN,
    TICK,
    ZERO,
    Instant,
    from_moment,
    offsets_near,
    parts_of,
    shifted,
    to_datetime,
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

    alert: model.Alert = attrs.field(hash=False)
    """A copy of the alert, as it holds for this occurrence."""

    occurrence: Occurrence | None
    """What it is about; `None` for an absolute alert of a whole series or of an undated task."""

    source: model.Event | model.Task = attrs.field(hash=False, repr=False)
    """The entry of the calendar that it comes from: the whole series, and not a copy."""


class _Pending(NamedTuple):
    """A firing as a timeline holds it. The first four fields order them, without ties."""

    when: Instant
    position: int
    alert_id: str
    recurrence_id: tuple[datetime, ...]
    alert: model.Alert
    entry: Entry
    slot: Slot | None


def _pending(
    when: Instant, alert_id: str, alert: model.Alert, entry: Entry, slot: Slot | None
) -> _Pending:
    recurrence_id = (slot.recurrence_id,) if slot and slot.recurrence_id else ()
    return _Pending(when, entry.position, alert_id, recurrence_id, alert, entry, slot)


def snoozed_id(alert: model.Alert) -> str | None:
    """The id of the alert that this one is a snooze of."""
    for other, link in alert.related_to.items():
        if model.RelationType.PARENT in link.relation and isinstance(
            alert.trigger, model.AbsoluteTrigger
        ):
            return other
    return None


class Alerts:
    """The alerts of a calendar, laid out for queries."""

    def __init__(self, index: Index, defaults: Mapping[str, model.Alert]) -> None:
        self._index = index
        self._defaults = defaults
        self._own = {entry: self._in_force(entry.item) for entry in index.entries}
        pending = sorted(due for due in self._once() if due.when > _acknowledged_until(due.alert))
        self._single = Spans((due.when, due.when, due) for due in pending)
        self._repeating = Spans(
            _Repeating(series, alert_id, alert, alert.trigger).span()
            for series in index.series
            for alert_id, alert in self._own[series.entry].items()
            if isinstance(alert.trigger, model.OffsetTrigger)
        )

    def between(self, low: Instant, high: Instant) -> Iterator[Firing]:
        streams = [
            self._index.guarded(alert.series.entry, alert.between(low, high))
            for alert in self._repeating.overlapping(low, high)
        ]
        for due in heapq.merge(self._single.overlapping(low, high), *streams):
            yield Firing(
                when=to_datetime(due.when, due.slot.zone if due.slot else due.entry.scope.floating),
                alert_id=due.alert_id,
                alert=copy.deepcopy(due.alert),
                occurrence=Occurrence(due.slot) if due.slot else None,
                source=due.entry.item,
            )

    def _in_force(self, item: Item) -> Mapping[str, model.Alert]:
        """An item's own alerts or the user's defaults (4.5.1), unless it is cancelled or done."""
        if not (item.alerts or item.use_default_alerts) or is_cancelled(item):
            return {}
        if isinstance(item, model.Task) and progress_of(item) == model.Progress.COMPLETED:
            return {}
        if not (item.use_default_alerts and self._defaults):
            return item.alerts
        # The item is the only place to note that a default alert was dismissed or snoozed.
        alerts = {key: own for key, own in item.alerts.items() if snoozed_id(own) in self._defaults}
        for key, alert in self._defaults.items():
            own = item.alerts.get(key)
            alerts[key] = attrs.evolve(alert, acknowledged=own.acknowledged) if own else alert
        return alerts

    def _once(self) -> Iterator[_Pending]:
        """The firings that no rule repeats."""
        # An absolute alert fires once, however many occurrences have it.
        seen = set()
        for entry, slot in self._alerted():
            for due in self._index.guarded(entry, self._of(entry, slot)):
                key = entry.scope, entry.item.uid, due.alert_id, due.when
                if isinstance(due.alert.trigger, model.OffsetTrigger) or key not in seen:
                    seen.add(key)
                    yield due

    def _alerted(self) -> Iterator[tuple[Entry, Slot | None]]:
        """Whole series and undated tasks, and then the single occurrences."""
        for entry, alerts in self._own.items():
            item = entry.item
            if alerts and not item.excluded and (recurs(item) or anchor_of(item) is None):
                yield entry, None
        for slot in self._index.slots:
            if slot.patch or self._own[slot.entry]:
                yield slot.entry, slot

    def _of(self, entry: Entry, slot: Slot | None) -> Iterator[_Pending]:
        alerts = self._own[entry]
        if slot and slot.recurrence_id:
            members = (
                (*_AFFECT_ALERTS, "participants")
                if isinstance(entry.item, model.Task)
                else _AFFECT_ALERTS
            )
            if any(key.startswith(members) for key in slot.patch):
                alerts = self._in_force(entry.overridden(slot.recurrence_id, slot.patch, *members))
        for alert_id, alert in alerts.items():
            if isinstance(alert.trigger, model.AbsoluteTrigger):
                yield _pending(from_moment(alert.trigger.when, UTC), alert_id, alert, entry, slot)
            elif isinstance(alert.trigger, model.OffsetTrigger) and slot:
                yield _pending(_time_of(alert.trigger, slot), alert_id, alert, entry, slot)


class _Repeating:
    """An alert with an offset, on the occurrences that a series' rules give."""

    def __init__(
        self, series: Series, alert_id: str, alert: model.Alert, trigger: model.OffsetTrigger
    ) -> None:
        self.series = series
        self._alert_id, self._alert, self._trigger = alert_id, alert, trigger
        days, time = parts_of(trigger.offset)
        steps = [time, days] if trigger.offset.negative else [days, time]
        if trigger.relative_to == model.TriggerRelativeTo.END:
            steps = [series.days, series.time, *steps]
        self._leads = list(accumulate(steps, initial=ZERO))
        """The time from a start to each step towards its firing, if the clocks do not change."""

    def span(self) -> tuple[Instant, Instant, Self]:
        (first, last), lead = self.series.span(), self._leads[-1]
        return first + lead - _MOST_DRIFT, last + lead + _MOST_DRIFT, self

    def between(self, low: Instant, high: Instant) -> Iterator[_Pending]:
        low = max(low, _acknowledged_until(self._alert) + TICK)
        for due in in_order(self._near(low, high)):
            if due.when >= high:
                return
            if due.when >= low:
                yield due

    def _near(self, low: Instant, high: Instant) -> Iterator[tuple[Instant, _Pending]]:
        lead = self._leads[-1]
        first, last = low - lead, high - lead
        slots = self.series.starting(first - self._drift(first), last + self._drift(last))
        for bound, slot in slots:
            when = _time_of(self._trigger, slot)
            due = _pending(when, self._alert_id, self._alert, slot.entry, slot)
            yield bound + lead - self._drift(bound), due

    def _drift(self, start: Instant) -> timedelta:
        """The most that changes of the clocks can move the firing of a start near this one."""
        zone = self.series.zone
        offsets = [
            offset for step in set(self._leads) for offset in offsets_near(start + step, zone)
        ]
        return 2 * (max(offsets) - min(offsets))


def _time_of(trigger: model.OffsetTrigger, slot: Slot) -> Instant:
    item = slot.item
    by_rule = item is slot.entry.item and recurs(item)
    anchor = slot.recurrence_id if by_rule else anchor_of(item)
    wall = None if anchor is None else anchor - ORIGIN
    if trigger.relative_to != model.TriggerRelativeTo.END:
        return shifted(slot.start, wall, trigger.offset, slot.zone)
    # A task's end is a local time too, while an event's is worked out.
    due = wall + length_of(item)[0] if wall is not None and isinstance(item, model.Task) else None
    return shifted(slot.end, due, trigger.offset, slot.zone)


def _acknowledged_until(alert: model.Alert) -> Instant:
    """The time up to which an alert's firings are acknowledged."""
    return -FOREVER if alert.acknowledged is None else from_moment(alert.acknowledged, UTC)
