"""The time that a calendar takes (RFC 8984, 4.4.2)."""

from collections.abc import Iterable, Iterator

from jscalendar._limits import Limits, StepCounter
from jscalendar._timeline.items import Item
from jscalendar._timeline.occurrence import Slot, is_cancelled, length_of
from jscalendar._values.instants import Instant
from jscalendar.model import FreeBusyStatus

_NO_BREAK = (
    "more than {} occurrences follow each other without a break; "
    "ask for a shorter window, or raise Limits.max_steps"
)


def blocks_time(item: Item) -> bool:
    """An unknown status counts as busy, as that is the safer mistake."""
    free = item.free_busy_status == FreeBusyStatus.FREE
    return not free and not is_cancelled(item) and any(length_of(item))


def merged(
    slots: Iterable[Slot], low: Instant, high: Instant, limits: Limits
) -> Iterator[tuple[Instant, Instant]]:
    """The parts of a window that ordered slots cover. Those that touch become one."""
    start, end, steps = low, low, StepCounter(limits, _NO_BREAK)
    for slot in slots:
        if slot.start > end:
            if start < end:
                yield start, end
            start = slot.start
            steps.refill()
        end = max(end, slot.end)
        if end >= high:
            break
        steps.spend(1, slot.entry.pointer)
    if start < end:
        yield start, min(end, high)
