"""When the alerts of a calendar fire (RFC 8984, 4.5)."""

import copy
import heapq
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, timedelta
from functools import cached_property
from itertools import accumulate
from operator import attrgetter
from typing import Self

import attrs

from jscalendar._limits import Limits, charge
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
from jscalendar._timeline.series import STEPS_PER_SLOT, Series, in_order
from jscalendar._timeline.slots import Slot, is_cancelled, length_of, progress_in
from jscalendar._timeline.spans import Spans
from jscalendar._values.instants import (
    DAY,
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
_start, _end = attrgetter("start"), attrgetter("end")
_FEW = 8
"""With more alerts than this, on more dates than this, firings are found only when asked for."""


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
        self._dated = self._with_many_dates()
        self._single = Spans.of(
            (due.when, due.when + repeating_for(due.alert), due) for due in sorted(self._once())
        )
        self._repeating = Spans.of(alert.span() for alert in self._repeated())

    def between(self, low: Instant, high: Instant, limits: Limits) -> Iterator[Firing]:
        streams = [
            self._index.guarded(alert.entry, alert.between(low, high))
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

    def _with_many_dates(self) -> dict[Entry, list[Slot]]:
        """The entries with many alerts, and many single occurrences that all have these."""
        found: dict[Entry, list[Slot]] = {}
        many = {e for e, alerts in self._own.items() if len(alerts) > _FEW and not e.item.excluded}
        for slot in self._index.slots if many else ():
            if slot.entry in many and not _changes_alerts(slot):
                found.setdefault(slot.entry, []).append(slot)
        return {entry: slots for entry, slots in found.items() if len(slots) > _FEW}

    def _repeated(self) -> Iterator["_Offset"]:
        """The alerts that fire for each of many occurrences."""
        for series in self._index.series:
            for alert in self._with_offsets(series.entry):
                yield _ByRule(series, *alert)
        for entry, by_start in self._dated.items():
            by_end = sorted(by_start, key=_end)
            for alert in self._with_offsets(entry):
                yield _ByDate(by_start, by_end, *alert)

    def _with_offsets(self, entry: Entry) -> Iterator[tuple[str, Alert, OffsetTrigger]]:
        for alert_id, alert in self._own[entry].items():
            if isinstance(alert.trigger, OffsetTrigger) and not fires_by_place(alert):
                yield alert_id, alert, alert.trigger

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
        ruled = _ByRule(series, alert_id, alert, alert.trigger)
        return not any(self._index.guarded(entry, ruled.triggers(triggers[index - 1][0], end)))

    def _exceptional_triggers(
        self, series: Series, trigger: OffsetTrigger
    ) -> list[tuple[Instant, bool]]:
        """For each overridden occurrence, the time of a trigger and whether it still fires."""
        item = series.entry.item
        slots = self._slots_by_series.get((series.entry.scope, item.uid), ())
        charge(STEPS_PER_SLOT * (len(slots) + len(item.recurrence_overrides)), series.entry.pointer)
        found = [(_time_of(trigger, slot), not _is_silent(slot)) for slot in slots]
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
            if slot.entry in self._dated and not _changes_alerts(slot):
                continue
            if slot.patch or self._own[slot.entry]:
                yield slot.entry, slot

    def _of(self, entry: Entry, slot: Slot | None) -> Iterator[Pending]:
        alerts = self._own[entry]
        if slot and slot.recurrence_id and _changes_alerts(slot):
            members = _affecting_alerts(entry.item)
            alerts = self._in_force(entry.overridden(slot.recurrence_id, slot.patch, *members))
        charge(STEPS_PER_SLOT * len(alerts), entry.pointer)
        for alert_id, alert in alerts.items():
            if fires_by_place(alert):
                continue
            if isinstance(alert.trigger, AbsoluteTrigger):
                yield Pending.of(from_moment(alert.trigger.when, UTC), alert_id, alert, entry, slot)
            elif isinstance(alert.trigger, OffsetTrigger) and slot:
                yield Pending.of(_time_of(alert.trigger, slot), alert_id, alert, entry, slot)


def _affecting_alerts(item: Item) -> tuple[str, ...]:
    return (*_AFFECT_ALERTS, "participants") if isinstance(item, Task) else _AFFECT_ALERTS


def _changes_alerts(slot: Slot) -> bool:
    members = _affecting_alerts(slot.source)
    return any(key.startswith(members) for key in slot.patch)


class _Offset(ABC):
    """An alert with an offset, on many occurrences of an entry."""

    def __init__(self, entry: Entry, alert_id: str, alert: Alert, trigger: OffsetTrigger) -> None:
        self.entry = entry
        self._alert_id, self._alert, self._trigger = alert_id, alert, trigger
        self._repeats = repeating_for(alert)

    @abstractmethod
    def span(self) -> tuple[Instant, Instant, Self]:
        """Bounds on its first and last firing."""

    @abstractmethod
    def _near(self, low: Instant, high: Instant) -> Iterator[tuple[Instant, Slot]]:
        """The occurrences whose trigger may be in a window, with bounds for `in_order`."""

    def between(self, low: Instant, high: Instant) -> Iterator[Pending]:
        low = max(low, unacknowledged_from(self._alert))
        triggers = self.triggers(low - self._repeats, high)
        if self._repeats:
            return with_repetitions(triggers, low, high, self.entry.scope.limits)
        return triggers

    def triggers(self, low: Instant, high: Instant) -> Iterator[Pending]:
        """The first firing for each occurrence, acknowledged or not, if it is in a window."""
        near = ((bound, self._pending(slot)) for bound, slot in self._near(low, high))
        for due in in_order(near):
            if due.when >= high:
                return
            if due.when >= low:
                yield due

    def _pending(self, slot: Slot) -> Pending:
        charge(STEPS_PER_SLOT)
        when = _time_of(self._trigger, slot)
        return Pending.of(when, self._alert_id, self._alert, self.entry, slot)


class _ByDate(_Offset):
    """On single occurrences, which are given in the order of their starts and of their ends."""

    def __init__(
        self,
        by_start: list[Slot],
        by_end: list[Slot],
        alert_id: str,
        alert: Alert,
        trigger: OffsetTrigger,
    ) -> None:
        super().__init__(by_start[0].entry, alert_id, alert, trigger)
        from_end = trigger.relative_to == TriggerRelativeTo.END
        self._slots, self._time = (by_end, _end) if from_end else (by_start, _start)
        days, time = parts_of(trigger.offset)
        self._lead, self._drift = days + time, _MOST_DRIFT if days else TICK

    def span(self) -> tuple[Instant, Instant, Self]:
        first, last = (self._time(self._slots[index]) + self._lead for index in (0, -1))
        return first - self._drift, last + self._drift + self._repeats, self

    def _near(self, low: Instant, high: Instant) -> Iterator[tuple[Instant, Slot]]:
        bounds = low - self._lead - self._drift, high - self._lead + self._drift
        for index in range(*[bisect_left(self._slots, each, key=self._time) for each in bounds]):
            slot = self._slots[index]
            yield self._time(slot) + self._lead - self._drift, slot


class _ByRule(_Offset):
    """On the occurrences that the rules of a series give."""

    def __init__(self, series: Series, alert_id: str, alert: Alert, trigger: OffsetTrigger) -> None:
        super().__init__(series.entry, alert_id, alert, trigger)
        self.series = series
        days, time = parts_of(trigger.offset)
        steps = [time, days] if trigger.offset.negative else [days, time]
        if trigger.relative_to == TriggerRelativeTo.END:
            steps = [series.days, series.time, *steps]
        self._leads = list(accumulate(steps, initial=ZERO))
        """The time from a start to each step towards its firing, if the clocks do not change."""
        self._has_days = bool(
            days or (trigger.relative_to == TriggerRelativeTo.END and series.days)
        )

    def span(self) -> tuple[Instant, Instant, Self]:
        (first, last), lead = self.series.span(), self._leads[-1]
        return first + lead - _MOST_DRIFT, last + lead + _MOST_DRIFT + self._repeats, self

    def _near(self, low: Instant, high: Instant) -> Iterator[tuple[Instant, Slot]]:
        lead = self._leads[-1]
        first, last = low - lead, high - lead
        slots = self.series.starting(first - self._drift(first), last + self._drift(last))
        for bound, slot in slots:
            yield bound + lead - self._drift(bound), slot

    def _drift(self, start: Instant) -> timedelta:
        """The most that changes of the clocks can move the firing of a start near this one."""
        if not self._has_days:
            return ZERO
        zone = self.series.zone
        charge(4 * len(self._leads))
        offsets = [
            offset for step in set(self._leads) for offset in offsets_near(start + step, zone)
        ]
        return 2 * (max(offsets) - min(offsets))


def _is_silent(slot: Slot) -> bool:
    return is_cancelled(slot.item) or progress_in(slot) == Progress.COMPLETED


def _time_of(trigger: OffsetTrigger, slot: Slot) -> Instant:
    item = slot.item
    by_rule = item is slot.source and recurs(item)
    anchor = slot.recurrence_id if by_rule else anchor_of(item)
    wall = None if anchor is None else anchor - ORIGIN
    if trigger.relative_to != TriggerRelativeTo.END:
        return shifted(slot.start, wall, trigger.offset, slot.zone)
    # A task's end is a local time too, while an event's is worked out.
    due = wall + length_of(item)[0] if wall is not None and isinstance(item, Task) else None
    return shifted(slot.end, due, trigger.offset, slot.zone)


_Due = _Repeating = StandIn
"""The pickles of release 0.1 look for classes of these names here."""
