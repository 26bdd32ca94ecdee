"""Questions about whole series: when one begins and ends, and which occur in a window."""

from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime, tzinfo

from jscalendar import _zones
from jscalendar._errors import Error, reporter
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded, earn_for
from jscalendar._timeline.entries import Calendar, Contents, Entry, Listing, Scope
from jscalendar._timeline.index import Index
from jscalendar._timeline.items import Item, anchor_of, recurs
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._timeline.series import Series, slot_of
from jscalendar._timeline.slots import Slot, over_at
from jscalendar._timeline.timeline import Timeline
from jscalendar._values.instants import FOREVER, ORIGIN, Instant, from_moment
from jscalendar._values.times import UTC_ID


@bounded
def span(
    item: Calendar, *, time_zone: str = UTC_ID, limits: Limits = DEFAULT_LIMITS
) -> tuple[datetime | None, datetime | None]:
    """The first start and the last end of all occurrences, with exclusions and overrides.

    The end is `None` for an endless series. Both are `None` if nothing occurs, as for a task
    without times. They are naive if every occurrence floats, and else aware.

    Args:
        item: An event, a task, or a whole calendar.
        time_zone: Where floating occurrences take place, if there are also others.
        limits: Bounds the work on the rules.

    Raises:
        Error: A rule, an override or a time zone cannot be used.

    Example:
        >>> rule = jsc.RecurrenceRule(frequency="weekly", until=datetime(2999, 12, 31))
        >>> series = jsc.Event(start=datetime(2027, 3, 1, 9), duration="PT1H")
        >>> series.recurrence_rules.append(rule)
        >>> [time.isoformat() for time in jsc.span(series)]
        ['2027-03-01T09:00:00', '2999-12-30T10:00:00']
    """
    calendar = item
    if isinstance(item, Iterator):
        earn_for(calendar := list(item))
    slots, endless = _outermost(calendar, _zones.resolve(time_zone, {}, limits), limits)
    if not slots:
        return None, None
    floating = all(slot.item.time_zone is None for slot in slots)
    if floating and time_zone != UTC_ID:
        # Naive times know no change of the clocks.
        slots, endless = _outermost(calendar, UTC, limits)
    start = Occurrence(min(slots)).start
    end = Occurrence(max(slots, key=lambda slot: slot.end)).end
    if floating:
        start, end = start.replace(tzinfo=None), end.replace(tzinfo=None)
    return start, None if endless else end


def entries_between(
    timeline: Timeline,
    start: date | None,
    end: date | None,
    takes: Callable[[int, datetime | None], bool],
) -> Iterator[Item]:
    """The entries with an occurrence in a window that `takes` accepts, some more than once.

    `takes` gets the position of the entry and the recurrence id, which is `None` for all the
    occurrences without an override. So no series is followed past its first occurrence there.
    """
    low = -FOREVER if start is None else from_moment(start, timeline._zone)
    high = FOREVER if end is None else from_moment(end, timeline._zone)
    if start is not None and end is not None:
        timeline._window(start, end)
    if low == high:
        return
    index = timeline._index
    for slot in index.slots:
        inside = slot.start < high and (slot.start >= low or over_at(slot) > low)
        if inside and takes(slot.position, slot.recurrence_id):
            yield slot.source
    for series in index.series:
        slots = index.guarded(series.entry, series.overlapping(low, high))
        if takes(series.entry.position, None) and any(slots):
            yield series.entry.item


def _outermost(calendar: Calendar, floating: tzinfo, limits: Limits) -> tuple[list[Slot], bool]:
    """Occurrences that include the first and the last, and whether there is no last."""
    contents = Contents(calendar, Scope({}, floating, limits), reporter(None, strict=True))
    apart = {item.uid for item in contents.listing.items if item.recurrence_id is not None}
    slots: list[Slot] = []
    others, endless = [], False
    # Single items need no index, which would sort them.
    for item, position, holder in contents.listing.rows():
        try:
            if recurs(item) or (apart and item.uid in apart):
                others.append(holder.entry_of(item, position))
            elif slot := slot_of(item, position, holder, None):
                slots.append(slot)
        except Error as error:
            _fail(holder.entry_of(item, position), error, "")
    index = Index(Listing.of(others), _fail)
    slots += index.slots
    for series in index.series:
        try:
            if first := _first(series, -FOREVER, FOREVER):
                slots.append(first)
                endless = endless or _is_endless(series)
                slots += [] if endless else [next(series.before(FOREVER), first)]
        except Error as error:
            _fail(series.entry, error, "")
    return slots, endless


def _fail(entry: Entry, error: Error, consequence: str) -> None:
    raise error._under(entry.pointer) from None


def _is_endless(series: Series) -> bool:
    """Whether a rule without an end still gives times in the last cycle of 400 years."""
    rules = series.entry.item.recurrence_rules
    intervals = [rule.interval for rule in rules if rule.count is None and rule.until is None]
    if not intervals:
        return False
    start = anchor_of(series.entry.item) or ORIGIN
    since = datetime(max(datetime.max.year - 400 * max(intervals), 1), 1, 1)
    return any(time > start for time in series.recurrence.between(since, None))


def _first(series: Series, low: Instant, high: Instant) -> Slot | None:
    return next(series.starting_in(low, high), None)
