"""Moving a whole series to another time or zone."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, tzinfo

from jscalendar import _fields as fields
from jscalendar import _zones
from jscalendar._codec import DocumentT, check_document, require, revision_of, unstructure
from jscalendar._errors import Error
from jscalendar._json.values import JsonObject
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._operations.editing import revise
from jscalendar._series.instances import FindZone, key_in_series, zones_of
from jscalendar._series.moving import Move
from jscalendar._series.rules import first_time
from jscalendar._series.zone_ids import without_orphans
from jscalendar._values.instants import ORIGIN, from_moment, from_wall, to_local, to_wall
from jscalendar._values.times import UTC_ID
from jscalendar.model import RecurrenceRule


@bounded
def move_series(
    series: DocumentT,
    start: datetime | date,
    time_zone: str | tzinfo | None = None,
    *,
    rules: Iterable[RecurrenceRule] | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> DocumentT:
    """A copy of `series` that begins at `start`. Its rules, exclusions and overrides follow.

    Every occurrence moves as far as the start does, on the wall clock. A monthly or yearly series
    that moves to another month takes its day from the new start.

    Args:
        series: An event or a task, or a group of one uid, as `split_by_uid` gives it.
        start: The new `start`, or `due` of a task without one. A date keeps the time of day, and
            an aware time is converted to the zone of the result.
        time_zone: The new zone. By default it stays; a floating item takes that of `start`.
        rules: New rules, for where the old ones cannot follow. The exclusion or override of the
            nth occurrence goes to the nth of these.
        limits: Bounds the work on the rules.

    Raises:
        Error: A rule cannot follow, as when the 28th of each month is to become the 31st. Its
            `pointer` names the rule. Also for an unknown zone, and for a task without a time.

    Example:
        >>> mondays = jsc.RecurrenceRule(frequency="weekly", by_day=[jsc.NDay(day="mo")], count=3)
        >>> series = jsc.Event(start=datetime(2027, 3, 1, 9), recurrence_rules=[mondays])
        >>> series = jsc.cancel_occurrence(series, datetime(2027, 3, 8, 9))
        >>> moved = jsc.move_series(series, datetime(2027, 3, 2, 14))
        >>> [f"{occurrence.start:%a %d %H:%M}" for occurrence in jsc.Timeline(moved)]
        ['Tue 02 14:00', 'Tue 16 14:00']
    """
    check_document(series)
    require(series, "entries", "start")
    value = unstructure(series)
    is_group = value["@type"] == "Group"
    entries, inherited = (
        (value["entries"], value.get("timeZones", {})) if is_group else ([value], {})
    )
    item = _series_among(entries) if is_group else value
    zones = zones_of(item, inherited, limits)
    local, zone = _target(item, start, time_zone, zones)
    if rules is None and (local, zone) == (first_time(item), item.get("timeZone")):
        return revision_of(series, value)
    move = Move(item, local, zone, None if rules is None else [*map(unstructure, rules)], limits)
    ids = [None if entry is item else key_in_series(item, entry, inherited) for entry in entries]
    keys, moved = move.keys(filter(None, ids)), []
    for entry, old in zip(entries, ids, strict=True):
        if old is None:
            entry = move.series(zones)
        else:
            definitions = item.get("timeZones", {}) | entry.get("timeZones", {})
            entry = entry | {"timeZones": definitions} if definitions else entry
            entry = move.times(entry, old, keys[old], zones_of(entry, inherited, limits))
            entry = entry | {"recurrenceId": keys[old], "recurrenceIdTimeZone": zone}
        revise(entry)
        for each in (entry, *entry.get("recurrenceOverrides", {}).values()):
            # A JMAP server works these out from the times.
            each.pop("utcStart", None)
            each.pop("utcEnd", None)
        moved.append(without_orphans(entry))
    if not is_group:
        return revision_of(series, moved[0])
    return revision_of(series, without_orphans(value | {"entries": moved}))


def _series_among(entries: list[JsonObject]) -> JsonObject:
    found = [entry for entry in entries if entry.get("recurrenceId") is None]
    if len(found) != 1 or any(entry.get("uid") != found[0].get("uid") for entry in entries):
        raise Error("expected one series and its occurrences; pass one entry of the group")
    return found[0]


def _target(
    item: JsonObject, start: datetime | date, time_zone: str | tzinfo | None, zones: FindZone
) -> tuple[datetime, str | None]:
    """The local time and the zone id that the arguments mean."""
    if not isinstance(start, date):
        raise TypeError(f"start must be a datetime or a date, not {type(start).__name__}")
    if not isinstance(start, datetime):
        start = datetime.combine(start, first_time(item).time())
    zone: str | tzinfo | None = fields.zone_id(time_zone)
    if isinstance(zone, tzinfo):
        raise Error(f"the time zone {zone} has no IANA name; pass a name as time_zone")
    if zone is None:
        zone = item.get("timeZone")
    elif zone != item.get("timeZone"):
        zones(zone)
    if start.utcoffset() is None:
        return start.replace(fold=0), zone
    zone = zone or _zones.name_of(start.tzinfo) or UTC_ID
    instant, shown = from_moment(start, UTC), start.replace(tzinfo=None, fold=0)
    # A time in a gap stays as it reads, since the later occurrences take their time of day from it.
    for local in shown, to_local(to_wall(instant, zones(zone))):
        if from_wall(local - ORIGIN, zones(zone)) == instant:
            return local, zone
    raise Error(
        f"the clocks of {zone} show {local.isoformat()} twice, and a start can only mean the first"
    )
