"""Custom time zones as IANA's, which are the only ones in 2.0."""

import itertools
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta, tzinfo

from jscalendar import _zones
from jscalendar._errors import Error
from jscalendar._limits import Limits
from jscalendar._recurrence import Recurrence, Rule
from jscalendar._values.duration import Duration
from jscalendar._values.json import JsonObject, show
from jscalendar._values.times import format_local, parse_local
from jscalendar._versions.tree import Place, object_in, objects_in, text_in
from jscalendar._versions.version2.lookalikes import Lookalike
from jscalendar._versions.version2.series import MOST_OVERRIDES

_UTC = "Etc/UTC"
_LONGEST_COMPARISON = 100_000


def use_iana_zones(
    items: list[tuple[JsonObject, Place]], inherited: JsonObject, limits: Limits
) -> None:
    """Replace each custom zone, and put in UTC what would move by that. Needs one rule at most."""
    # One choice for each definition, so that the objects of a series keep a common zone.
    lookalikes: dict[str, Lookalike] = {}
    shared: dict[str, Lookalike] = {}
    users = []
    for item, place in items:
        own, zones = item.pop("timeZones", None) or {}, {}
        try:
            for name in {holder[key] for holder, key in _references(item)}:
                if name in own or name not in shared:
                    definitions = own if name in own else inherited
                    zone = _zones.resolve(name, definitions, limits)
                    found = Lookalike(zone, definitions[name])
                    zones[name] = lookalikes.setdefault(repr(definitions[name]), found)
                    if name not in own:
                        shared[name] = zones[name]
                else:
                    zones[name] = shared[name]
            if zones:
                first, last = _years(item, limits)
                users.append((item, place, zones, first, last))
                for lookalike in zones.values():
                    lookalike.cover(first, last)
        except Error as error:
            raise error._under(place.pointer) from None
    for item, place, zones, first, last in users:
        try:
            _replace(item, zones, first, last, place, limits)
        except OverflowError:
            message = "in another time zone, this would fall outside the years 1 to 9999"
            raise Error(message, place.pointer) from None


def _references(item: JsonObject) -> Iterator[tuple[JsonObject, str]]:
    """Each object or patch that names a custom zone, and its key that does."""
    holders = [item, *objects_in(item, "locations").values()]
    for patch in objects_in(item, "recurrenceOverrides").values():
        holders += [patch, *objects_in(patch, "locations").values()]
        holders += [object_in(patch, key) for key in patch if key.startswith("locations/")]
    for holder in holders:
        for key in holder:
            steps = key.split("/")
            at_location = len(steps) == 3 and steps[::2] == ["locations", "timeZone"]
            names_zone = at_location or key in ("timeZone", "recurrenceIdTimeZone")
            if names_zone and text_in(holder, key).startswith("/"):
                yield holder, key


def _recurrence(item: JsonObject, start: datetime, limits: Limits) -> Recurrence:
    return Recurrence(start, map(Rule.from_json, item.get("recurrenceRules", ())), limits=limits)


def _years(item: JsonObject, limits: Limits) -> tuple[int, int]:
    """The first and last year in which the zones of an item matter."""
    overrides = objects_in(item, "recurrenceOverrides")
    parts = [item, *overrides.values()]
    texts = [text_in(part, name) for part in parts for name in ("start", "due", "recurrenceId")]
    times = [parse_local(text) for text in (*texts, *overrides) if text]
    times = times or [parse_local(item["updated"][:-1])]
    last = max(times)
    if "start" in item:
        last = max(last, _recurrence(item, times[0], limits).upper_bound or datetime.max)
    lengths = [Duration(text_in(part, "duration") or "PT0S").to_timedelta() for part in parts]
    if "start" in item and "due" in item:
        lengths.append(times[1] - times[0])
    room = datetime.max - last
    return min(times).year, (last + min(max(lengths), room)).year


def _replace(
    item: JsonObject,
    zones: dict[str, Lookalike],
    first: int,
    last: int,
    place: Place,
    limits: Limits,
) -> None:
    inexact = {name: zone for name, zone in zones.items() if not zone.is_exact(first, last)}
    outcome = _pin_times(item, inexact, limits) if inexact else ""
    for name, zone in sorted(inexact.items()):
        place.warn(
            f"JSCalendar 2.0 has no custom time zones, and none of IANA's is just like "
            f"{show(name)}; using {show(zone.name)}{outcome}"
        )
    for holder, key in list(_references(item)):
        holder[key] = zones[holder[key]].name


def _pin_times(item: JsonObject, zones: dict[str, Lookalike], limits: Limits) -> str:
    """Put in UTC each occurrence that the new zone would move. Says how that went."""
    overrides = objects_in(item, "recurrenceOverrides")
    if not overrides and not item.get("recurrenceRules"):
        pinned = _pinned(item, zones)
        item |= pinned
        return ", with these times in UTC" if pinned else ", in which no time here differs"
    if "start" not in item:
        return ""
    start, count = parse_local(item["start"]), 0
    ruled = map(format_local, _recurrence(item, start, limits).between(None, None))
    times = {name: item[name] for name in ("due", "duration", "timeZone") if name in item}
    ids = itertools.chain(list(overrides), (time for time in ruled if time not in overrides))
    for step, time in enumerate(ids):
        if step >= len(overrides) and (count >= MOST_OVERRIDES or step >= _LONGEST_COMPARISON):
            return f", with overrides in UTC where it differs, but not from {time} on"
        patch = overrides.get(time, {})
        if "due" in item:
            times["due"] = format_local(parse_local(time) + (parse_local(item["due"]) - start))
        if not patch.get("excluded") and (
            pinned := _pinned(times | {"start": time} | patch, zones)
        ):
            item.setdefault("recurrenceOverrides", {})[time] = patch | pinned
            count += 1
    return (
        ", with overrides in UTC where it differs" if count else ", in which no time here differs"
    )


def _pinned(occurrence: JsonObject, zones: dict[str, Lookalike]) -> JsonObject:
    """The members that fix an occurrence in UTC, if it needs them."""
    if (lookalike := zones.get(text_in(occurrence, "timeZone"))) is None:
        return {}
    instants = _instants(occurrence, lookalike.custom)
    if instants == _instants(occurrence, lookalike.zone):
        return {}
    end = instants.pop("end", None)
    result = {name: format_local(time.replace(tzinfo=None)) for name, time in instants.items()}
    if end is not None:
        length = end - instants["start"]
        if length != Duration(occurrence["duration"]).to_timedelta():
            result["duration"] = str(Duration(max(length, timedelta(0))))
    return result | {"timeZone": _UTC}


def _instants(occurrence: JsonObject, zone: tzinfo) -> dict[str, datetime]:
    names = [name for name in ("start", "due") if text_in(occurrence, name)]
    times = {name: parse_local(occurrence[name]).replace(tzinfo=zone) for name in names}
    if "start" in times and text_in(occurrence, "duration"):
        times["end"] = times["start"] + Duration(occurrence["duration"])
    return {name: time.astimezone(UTC) for name, time in times.items()}
