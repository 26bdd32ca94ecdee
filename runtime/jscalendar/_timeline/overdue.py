"""The tasks that should have been done."""

from collections.abc import Iterator

from jscalendar._limits import Limits, StepCounter
from jscalendar._timeline.index import STEPS_PER_TRY, Index
from jscalendar._timeline.slots import Slot, is_finished, over_at, takes_last_day
from jscalendar._values.instants import FOREVER, Instant
from jscalendar.model import Task

_NONE_FOUND = "finding the next overdue task takes more than {:,} steps; raise Limits.max_steps"


def overdue(index: Index, moment: Instant, limits: Limits) -> Iterator[Slot]:
    """By start, the occurrences of open tasks that are due before an instant."""
    steps = StepCounter(limits, _NONE_FOUND, price=2)
    for slot in index.overlapping(-FOREVER, moment, _can_be_late):
        if is_overdue(slot, moment):
            steps.refill()
            yield slot
        else:
            steps.spend(STEPS_PER_TRY, slot.pointer)


def is_overdue(slot: Slot, moment: Instant) -> bool:
    # The midnight that ends a due date is already the next day.
    late = over_at(slot) <= moment if takes_last_day(slot) else slot.end < moment
    return late and _can_be_late(slot)


def _can_be_late(slot: Slot) -> bool:
    return isinstance(slot.item, Task) and slot.item.due is not None and not is_finished(slot)
