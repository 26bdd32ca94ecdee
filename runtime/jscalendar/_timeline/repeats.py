"""The firings of alerts before they become `Firing` objects, and those that REPEAT adds."""

import heapq
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple, Self

from jscalendar._limits import Limits, StepCounter
from jscalendar._timeline.carried import repetition_of
from jscalendar._timeline.entries import Entry
from jscalendar._timeline.index import STEPS_PER_TRY
from jscalendar._timeline.slots import Slot
from jscalendar._values.instants import (
    DAY,
    FOREVER,
    TICK,
    ZERO,
    Instant,
    from_moment,
    from_wall,
    parts_of,
    to_wall,
)
from jscalendar.model import Alert

_ALL_TIME = datetime.max - datetime.min
_TOO_MANY = (
    "finding the next repetition of an alarm takes more than {:,} steps; "
    "lower its REPEAT, or raise Limits.max_steps"
)


class Pending(NamedTuple):
    """A firing as a timeline holds it. The first four fields order them, without ties."""

    when: Instant
    position: int
    alert_id: str
    recurrence_id: tuple[datetime, ...]
    alert: Alert
    entry: Entry
    slot: Slot | None

    @classmethod
    def of(
        cls, when: Instant, alert_id: str, alert: Alert, entry: Entry, slot: Slot | None
    ) -> Self:
        recurrence_id = (slot.recurrence_id,) if slot and slot.recurrence_id else ()
        return cls(when, entry.position, alert_id, recurrence_id, alert, entry, slot)

    @property
    def zone(self) -> tzinfo:
        return self.slot.zone if self.slot else self.entry.scope.floating


def unacknowledged_from(alert: Alert) -> Instant:
    """The earliest time at which a firing of the alert is not acknowledged."""
    return -FOREVER if alert.acknowledged is None else from_moment(alert.acknowledged, UTC) + TICK


def repeating_for(alert: Alert) -> timedelta:
    """More than the time from an alert's trigger to its last repetition; zero without any."""
    repetition = repetition_of(alert)
    if repetition is None:
        return ZERO
    days, time = parts_of(repetition.delay)
    times = min(repetition.times, _ALL_TIME // (days + time) + 1)
    return times * (days + time) + (2 * DAY if days else TICK)


def with_repetitions(
    triggers: Iterable[Pending], low: Instant, high: Instant, limits: Limits
) -> Iterator[Pending]:
    """The unacknowledged firings in a window, in order, that some triggers in order lead to."""
    steps = StepCounter(limits, _TOO_MANY, price=12)
    waiting: list[tuple[Pending, Iterator[Pending]]] = []

    def take_next(firings: Iterator[Pending]) -> None:
        if firing := next(firings, None):
            heapq.heappush(waiting, (firing, firings))

    def before(instant: Instant) -> Iterator[Pending]:
        while waiting and waiting[0][0].when < instant:
            firing, rest = heapq.heappop(waiting)
            take_next(rest)
            steps.refill()
            yield firing

    for trigger in triggers:
        yield from before(trigger.when)
        if trigger.when < low:
            steps.spend(STEPS_PER_TRY)
        take_next(_firings(trigger, max(low, unacknowledged_from(trigger.alert)), high))
    yield from before(high)


def _firings(trigger: Pending, low: Instant, high: Instant) -> Iterator[Pending]:
    if low <= trigger.when < high:
        yield trigger
    if repetition := repetition_of(trigger.alert):
        days, time = parts_of(repetition.delay)
        # Days move the wall clock, which can put a repetition up to a day later.
        passed = (low - trigger.when - (DAY if days else ZERO)) // (days + time)
        wall, latest = to_wall(trigger.when, trigger.zone), max(trigger.when, low - TICK)
        for number in range(max(1, passed), repetition.times + 1):
            when = from_wall(wall + number * days, trigger.zone) if days else trigger.when
            when += number * time
            if when >= high:
                return
            if when > latest:
                latest = when
                yield trigger._replace(when=when)
