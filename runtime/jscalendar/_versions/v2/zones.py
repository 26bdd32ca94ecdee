"""Custom time zones as IANA's, which are the only ones in 2.0."""

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime, timedelta, tzinfo

from jscalendar import _zones
from jscalendar._errors import Error
from jscalendar._json.members import objects_in, text_in
from jscalendar._json.values import JsonObject, show
from jscalendar._limits import Limits, StepCounter, charge
from jscalendar._series.instances import times_at
from jscalendar._series.rules import recurrence_of
from jscalendar._series.zone_ids import zone_references
from jscalendar._values.duration import Duration
from jscalendar._values.times import UTC_ID, format_local, parse_local
from jscalendar._versions.tree import Place
from jscalendar._versions.v2.recurrence import STEPS_PER_OVERRIDE, past_the_bounds
from jscalendar._zones.matching import IanaMatch
from jscalendar.model._tables import DEFAULTS

_NO_DURATION = DEFAULTS["Event"]["duration"]
_STEPS_PER_TIME = 4


def use_iana_zones(
    items: list[tuple[JsonObject, Place]], inherited: JsonObject, counter: StepCounter
) -> None:
    """Replace each custom zone, and put in UTC what would move by that. Needs one rule at most."""
    # One choice for each definition, so that the objects of a series keep a common zone.
    matches: dict[str, IanaMatch] = {}

    def find(name: str, definitions: JsonObject) -> IanaMatch:
        if (key := repr(definitions.get(name))) not in matches:
            zone = _zones.resolve(name, definitions, counter.limits)
            matches[key] = IanaMatch(zone, definitions[name], counter)
        return matches[key]

    find_inherited = functools.cache(lambda name: find(name, inherited))
    users = []
    for item, place in items:
        own = item.pop("timeZones", None) or {}
        if names := sorted({holder[key] for holder, key in _references(item)}):
            with _errors_under(place):
                zones = {n: find(n, own) if n in own else find_inherited(n) for n in names}
                span = _span(item, counter.limits)
            users.append((item, place, zones, span))
            for match in zones.values():
                match.cover(*span, _daily_sample(item, span[0], counter.limits))
    for item, place, zones, span in users:
        with _errors_under(place):
            inexact = {name: zone for name, zone in zones.items() if not zone.is_exact(*span)}
            outcome = _write_in_utc(item, inexact, counter) if inexact else ""
        for name, zone in inexact.items():
            place.warn(
                f"{place.target} has no custom time zones, and none of IANA's is just like "
                f"{show(name)}; using {show(zone.name)}{outcome}"
            )
        for holder, key in _references(item):
            holder[key] = zones[holder[key]].name


@contextlib.contextmanager
def _errors_under(place: Place) -> Iterator[None]:
    try:
        with place.locating_errors():
            yield
    except OverflowError:
        message = "in another time zone, this would fall outside the years 1 to 9999"
        raise Error(message, place.pointer) from None


def _references(item: JsonObject) -> list[tuple[JsonObject, str]]:
    """Each object or patch that names a custom zone, and its key that does."""
    return [(holder, key) for holder, key in zone_references(item) if holder[key].startswith("/")]


def _span(item: JsonObject, limits: Limits) -> tuple[datetime, datetime]:
    """The first and last time at which the zones of an item matter."""
    overrides = objects_in(item, "recurrenceOverrides")
    parts = [item, *overrides.values()]
    texts = [text_in(part, name) for part in parts for name in ("start", "due", "recurrenceId")]
    times = [parse_local(text) for text in (*texts, *overrides) if text]
    times = times or [parse_local(item["updated"][:-1])]
    last = max(times)
    if "start" in item:
        last = max(last, recurrence_of(item, limits).upper_bound or datetime.max)
    lengths = [Duration(text_in(part, "duration") or _NO_DURATION).to_timedelta() for part in parts]
    if "start" in item and "due" in item:
        lengths.append(times[1] - times[0])
    room = datetime.max - last
    return min(times), last + min(max(timedelta(0), *lengths), room)


def _daily_sample(item: JsonObject, first: datetime, limits: Limits) -> Iterator[datetime]:
    """The overridden starts of an item, and the start and end of each day's first occurrence."""
    for time, patch in objects_in(item, "recurrenceOverrides").items():
        if not patch.get("excluded"):
            yield parse_local(text_in(patch, "start") or time)
    if "start" not in item:
        yield first
        return
    start = parse_local(item["start"])
    length = Duration(text_in(item, "duration") or _NO_DURATION).to_timedelta()
    recurrence = recurrence_of(item, limits)
    with contextlib.suppress(OverflowError):
        while found := next(recurrence.between(start, None), None):
            yield from (found, found + length)
            start = found + timedelta(days=1)


def _write_in_utc(item: JsonObject, zones: dict[str, IanaMatch], counter: StepCounter) -> str:
    """Put in UTC each occurrence that the new zone would move. Returns the end of the warning."""
    overrides = objects_in(item, "recurrenceOverrides")
    if not overrides and not item.get("recurrenceRules"):
        changes = _in_utc(item, zones)
        item |= changes
        return ", with these times in UTC" if changes else ", in which no time here differs"
    if "start" not in item:
        return ""
    start, count = parse_local(item["start"]), 0
    ruled = recurrence_of(item, counter.limits).between(None, None)
    times = {name: item[name] for name in ("duration", "timeZone") if name in item}
    listed, moves = {parse_local(time): time for time in overrides}, _may_move(item, zones)
    ids = itertools.chain(listed, itertools.filterfalse(listed.__contains__, ruled))
    for step, local in enumerate(ids):
        if step >= len(overrides) and past_the_bounds(start, local, step, count):
            return (
                f", with overrides in UTC where it differs, but not from {format_local(local)} on"
            )
        counter.spend(_STEPS_PER_TIME)
        charge(2)
        if step >= len(listed) and not moves(local.date()):
            continue
        charge(3 * STEPS_PER_OVERRIDE)
        time = listed.get(local) or format_local(local)
        patch = overrides.get(time, {})
        if not patch.get("excluded") and (
            changes := _in_utc(times | times_at(item, time) | patch, zones)
        ):
            item.setdefault("recurrenceOverrides", {})[time] = patch | changes
            count += 1
    return (
        ", with overrides in UTC where it differs" if count else ", in which no time here differs"
    )


def _may_move(item: JsonObject, zones: dict[str, IanaMatch]) -> Callable[[date], bool]:
    """Tells the days on which an occurrence may start or end where the two zones differ."""
    match, start = zones.get(text_in(item, "timeZone")), parse_local(item["start"])
    lengths = {0, Duration(text_in(item, "duration") or _NO_DURATION).days}
    lengths.add((parse_local(item["due"]) - start).days if text_in(item, "due") else 0)

    @functools.lru_cache(maxsize=1)
    def may_move(day: date) -> bool:
        first = day.toordinal()
        return match is not None and any(match.differs_near(first + days) for days in lengths)

    return may_move


def _in_utc(occurrence: JsonObject, zones: dict[str, IanaMatch]) -> JsonObject:
    """The members that put an occurrence in UTC, or none if the IANA zone does not move it."""
    if (match := zones.get(text_in(occurrence, "timeZone"))) is None:
        return {}
    instants = _instants(occurrence, match.custom)
    if instants == _instants(occurrence, match.zone):
        return {}
    end = instants.pop("end", None)
    result = {name: format_local(time.replace(tzinfo=None)) for name, time in instants.items()}
    if end is not None:
        length = end - instants["start"]
        if length != Duration(occurrence["duration"]).to_timedelta():
            result["duration"] = str(Duration(max(length, timedelta(0))))
    return result | {"timeZone": UTC_ID}


def _instants(occurrence: JsonObject, zone: tzinfo) -> dict[str, datetime]:
    names = [name for name in ("start", "due") if text_in(occurrence, name)]
    times = {name: parse_local(occurrence[name]).replace(tzinfo=zone) for name in names}
    if "start" in times and text_in(occurrence, "duration"):
        times["end"] = times["start"] + Duration(occurrence["duration"])
    return {name: time.astimezone(UTC) for name, time in times.items()}
