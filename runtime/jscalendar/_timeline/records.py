"""Occurrences as the rows of a table."""

from collections.abc import Iterable
from datetime import tzinfo
from itertools import islice
from typing import Any

from jscalendar import _html
from jscalendar._timeline.slots import Slot, is_cancelled, keywords_in, location_in, progress_in
from jscalendar._values.instants import TICK, to_datetime
from jscalendar.model import Event


def record_of(slot: Slot, zone: tzinfo) -> dict[str, Any]:
    """Plain values only. Times share one zone, or pandas would not make a datetime column."""
    item, progress = slot.item, progress_in(slot)
    return {
        "start": to_datetime(slot.start, zone),
        "end": to_datetime(slot.end, zone),
        "duration": slot.end - slot.start,
        "title": item.title,
        "location": location_in(slot),
        "keywords": ", ".join(keywords_in(slot)),
        "all_day": item.show_without_time,
        "cancelled": is_cancelled(item),
        "progress": progress and str(progress),
        "type": "Event" if isinstance(item, Event) else "Task",
        "uid": item.uid if isinstance(item.uid, str) else None,  # A partial item may lack it.
        "recurrence_id": slot.recurrence_id,
    }


def html_table(slots: Iterable[Slot], zone: tzinfo) -> str:
    """The first few occurrences, for a notebook."""
    first = list(islice(slots, _html.MOST_ROWS + 1))
    count = f"the first {_html.MOST_ROWS}" if len(first) > _html.MOST_ROWS else len(first)
    caption = f"Timeline in {zone}: {count} occurrence{'s' * (count != 1)}"
    rows = [_row(slot, zone) for slot in first[: _html.MOST_ROWS]]
    return _html.table(caption, ("Start", "End", "Title", "Location", "Status"), rows)


def _row(slot: Slot, zone: tzinfo) -> list[object]:
    item = slot.item
    times: list[object]
    if item.show_without_time:
        # Ending at midnight, an event does not touch the new day.
        last = max(slot.start, slot.end - TICK) if isinstance(item, Event) else slot.end
        times = [to_datetime(time, slot.zone).date() for time in (slot.start, last)]
    else:
        times = [to_datetime(time, zone).isoformat(" ")[:16] for time in (slot.start, slot.end)]
    status = "cancelled" if is_cancelled(item) else progress_in(slot)
    return [*times, item.title, location_in(slot), status]
