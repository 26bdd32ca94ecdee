"""The time that is left between busy periods."""

from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from typing import TypeAlias

from jscalendar._limits import Limits, StepCounter
from jscalendar._timeline.busy import merged
from jscalendar._timeline.index import STEPS_PER_TRY
from jscalendar._values.instants import Instant

Hours: TypeAlias = Callable[[Instant, Instant], Iterable[tuple[Instant, Instant, str]]]
"""Gives the periods that overlap a window and in which free time counts, as `merged` takes them."""

_NONE_FOUND = (
    "finding free time of this length takes more than {:,} steps; "
    "ask for a shorter window, or raise Limits.max_steps"
)


def free_time(
    busy: Iterable[tuple[Instant, Instant]],
    window: tuple[Instant, Instant],
    length: timedelta,
    hours: Hours | None,
    limits: Limits,
) -> Iterator[tuple[Instant, Instant]]:
    """The parts of a window that are not busy, lie within `hours`, and last at least `length`."""
    steps = StepCounter(limits, _NONE_FOUND, price=3)
    for low, high in _gaps(busy, *window):
        steps.spend(STEPS_PER_TRY)
        if high - low < length:
            continue
        for start, end in merged(hours(low, high), low, high, limits) if hours else [(low, high)]:
            steps.spend(STEPS_PER_TRY)
            if end - start >= length:
                steps.refill()
                yield start, end


def _gaps(
    busy: Iterable[tuple[Instant, Instant]], low: Instant, high: Instant
) -> Iterator[tuple[Instant, Instant]]:
    for start, end in busy:
        if low < start:
            yield low, start
        low = end
    if low < high:
        yield low, high
