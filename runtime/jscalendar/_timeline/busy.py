"""The time that a calendar takes (RFC 8984, 4.4.2)."""

from collections.abc import Iterable, Iterator

from jscalendar._errors import LimitError
from jscalendar._limits import Limits
from jscalendar._series.instances import Item
from jscalendar._timeline.occurrence import Slot, is_cancelled, length_of
from jscalendar._values.instants import Instant
from jscalendar.model import FreeBusyStatus


def blocks_time(item: Item) -> bool:
    """An unknown status counts as busy, as that is the safer mistake."""
    free = item.free_busy_status == FreeBusyStatus.FREE
    return not free and not is_cancelled(item) and any(length_of(item))


def merged(
    slots: Iterable[Slot], low: Instant, high: Instant, limits: Limits
) -> Iterator[tuple[Instant, Instant]]:
    """The stretches of a window that ordered slots cover. Those that touch become one."""
    start, end, joined = low, low, 0
    for slot in slots:
        if slot.start > end:
            if start < end:
                yield start, end
            start, joined = slot.start, 0
        end, joined = max(end, slot.end), joined + 1
        if end >= high:
            break
        if joined > limits.max_steps:
            raise LimitError(
                f"more than {limits.max_steps} occurrences follow each other without a break; "
                "ask for a shorter window, or raise Limits.max_steps",
                slot.entry.pointer,
            )
    if start < end:
        yield start, min(end, high)
