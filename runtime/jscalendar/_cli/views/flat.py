"""An iCalendar file of single events, for software that cannot expand a series."""

import itertools
from datetime import UTC, datetime

import jscalendar as jsc
from jscalendar._cli import streams
from jscalendar._cli.times import in_zone
from jscalendar._cli.views.listing import Listing
from jscalendar._errors import ignore
from jscalendar._values.times import UTC_ID

_BATCH = 200
_HEAD = ("BEGIN:", "VERSION:", "PRODID:")
_END = "END:VCALENDAR\r\n"


def show(listing: Listing) -> None:
    lines = _export([]).splitlines(keepends=True)
    streams.write("".join(line for line in lines if line.startswith(_HEAD)))
    items = (_single(row.occurrence) for row in listing.rows())
    try:
        while batch := list(itertools.islice(items, _BATCH)):
            text = _export(batch)
            streams.write(text[text.index("\nBEGIN:") + 1 :].removesuffix(_END))
    finally:
        streams.write(_END)


def _export(items: list[jsc.Event | jsc.Task]) -> str:
    # Carried data belongs to the series, and might make an event recur again.
    return jsc.dumps(jsc.Group(entries=items), "ical", carriers=False, on_problem=ignore)


def _single(occurrence: jsc.Occurrence) -> jsc.Event | jsc.Task:
    """The occurrence with a uid of its own. Its times are in UTC, so no batch needs a VTIMEZONE."""
    item = occurrence.item
    if occurrence.recurrence_id:
        item.uid += "-" + occurrence.recurrence_id.isoformat().replace("-", "").replace(":", "")
    item.recurrence_id = item.recurrence_id_time_zone = item.time_zone = item.method = None
    item.time_zones = {}
    for location in item.locations.values():
        location.time_zone = None
    if occurrence.floating or occurrence.all_day:
        return item
    item.time_zone = UTC_ID
    start, end = _utc(occurrence.start), _utc(occurrence.end)
    if isinstance(item, jsc.Event):
        item.start, item.duration = start, jsc.Duration(end - start)
    else:
        item.start, item.due = item.start and start, item.due and end
    return item


def _utc(moment: datetime) -> datetime:
    return in_zone(moment, UTC).replace(tzinfo=None)
