"""RANGE=THISANDFUTURE, which JSCalendar says by splitting the series (draft -04, 5.30)."""

from collections.abc import Callable
from datetime import timedelta
from itertools import islice

from jscalendar._errors import Error, LimitError
from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._limits import Limits, charge
from jscalendar._mapping.core.ids import id_of
from jscalendar._mapping.core.moments import Moment
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.properties.occurrences import MOST_SPELLED_OUT
from jscalendar._series.cutting import Cut, relate
from jscalendar._series.instances import anchor_of, later, patch_for, times_at
from jscalendar._series.members import INSTANCE_MEMBERS, RULE_MEMBERS
from jscalendar._series.overrides import EXCLUDED, excludes
from jscalendar._series.privacy import own_level
from jscalendar._series.rules import first_time, recurrence_of
from jscalendar._series.shifting import shifted_rule
from jscalendar._values.instants import SECOND
from jscalendar._values.times import format_local, parse_local
from jscalendar.model._tables import DEFAULTS

_OVERRIDES = "recurrenceOverrides"
_STEPS_PER_DATE = 30


def is_range(reader: ComponentReader) -> bool:
    given = reader.by_name["recurrence-id"][0][1].get("range", "")
    return bool(given.upper() == "THISANDFUTURE")


def split(
    master: ComponentReader,
    start: Moment,
    overrides: dict[str, ComponentReader],
    set_aside: Callable[[ComponentReader, str], None],
) -> list[JsonObject]:
    """One entry for each part of a series, related by "first" and "next" (RFC 8984, 4.1.3)."""
    series = master.obj
    cuts = sorted(key for key, reader in overrides.items() if is_range(reader))
    listed = series.pop(_OVERRIDES, {})
    waiting = sorted({*listed, *overrides}, reverse=True)
    schedule = _Schedule(series, start, master.context.limits)
    entries: list[JsonObject] = []
    apart: list[JsonObject] = []
    for low, high in zip([None, *cuts], [*cuts, None], strict=True):
        keys = []
        while waiting and (high is None or waiting[-1] < high):
            keys.append(waiting.pop())
        if low is not None:
            entry, by = _changed_part(overrides[low], series, start, schedule, low, high)
        elif cuts[0] <= start.local and not keys:
            set_aside(master, "RANGE=THISANDFUTURE changes all of its occurrences")
            continue
        else:
            entry = _with_times(without(series, *RULE_MEMBERS), schedule.between(None, high))
            by = timedelta(0)
        if low is not None and entries:
            entry["uid"] = id_of(f"{series['uid']}/{low}")
        patches = entry.pop(_OVERRIDES, {})
        for key in keys:
            moved = later(key, by)
            if excludes(listed.get(key)):
                patches[moved] = listed[key]
            elif (
                key in overrides and key != low and own_level(overrides[key].obj) > own_level(entry)
            ):
                # A patch cannot make an occurrence more private, so it stands alone.
                ids = {"recurrenceId": moved, "recurrenceIdTimeZone": entry.get("timeZone")}
                apart.append(overrides[key].obj | ids | {"uid": entry["uid"]})
            elif key in overrides and key != low:
                patches[moved] = patch_for(entry, moved, overrides[key].obj, short=True)
            elif key != low:
                patches[moved] = patches.get(moved, {}) | listed[key]
        if patches:
            entry[_OVERRIDES] = patches
        if low is not None and entries:
            relate(entries[0], entries[-1], entry)
        entries.append(entry)
    return entries + apart


class _Schedule:
    """The start and the rules of a series, to be cut at ever later times.

    It leaves out the overrides, or each cut would have to go through all of them.
    """

    def __init__(self, series: JsonObject, start: Moment, limits: Limits) -> None:
        rules = {name: series[name] for name in RULE_MEMBERS if name in series}
        self._rest = {"start": start.local, "showWithoutTime": start.is_date, **rules}
        self._limits = limits

    def between(self, low: str | None, high: str | None) -> JsonObject:
        """The series of the occurrences from `low`, which is one of them, to before `high`."""
        part = self._rest
        try:
            if low is not None:
                part = Cut(part, parse_local(low), self._limits).onward()
                if part["start"] >= low:
                    self._rest = part
                if parse_local(low) not in recurrence_of(part, self._limits):
                    part = part | {_OVERRIDES: {low: {}} | part.get(_OVERRIDES, {})}
            if high is None:
                return part
            nothing = {"start": part["start"], _OVERRIDES: {part["start"]: dict(EXCLUDED)}}
            return Cut(part, parse_local(high), self._limits).before() or nothing
        except Error as error:
            rules = part.get("recurrenceRules", [])
            if isinstance(error, LimitError) and any("count" in rule for rule in rules):
                raise
        # The rules cannot be expanded here, as for an unknown RSCALE. They may be elsewhere.
        if high is not None:
            last = later(high, -SECOND)
            ended = [
                rule if "count" in rule else rule | {"until": min(rule.get("until", last), last)}
                for rule in rules
            ]
            part = part | {"recurrenceRules": ended} if ended else part
        return part | {"start": low or part["start"]}


def _changed_part(
    reader: ComponentReader,
    series: JsonObject,
    start: Moment,
    schedule: _Schedule,
    low: str,
    high: str | None,
) -> tuple[JsonObject, timedelta]:
    """The part that an override begins, and how far its recurrence ids have moved."""
    entry = without(reader.obj, *INSTANCE_MEMBERS)
    if "replyTo" in series:
        entry.setdefault("replyTo", series["replyTo"])
    privacy, own = (item.get("privacy", DEFAULTS["Event"]["privacy"]) for item in (series, entry))
    if privacy == "secret" or (privacy != "public" and own == "public"):
        entry["privacy"] = privacy
    if reader.start and reader.start.zone and start.zone and "due" not in entry:
        # The later occurrences stay on the clock of the series.
        entry.update(start=reader.start.seen_from(start.zone), timeZone=start.zone.id)
    begin = anchor_of(entry) or low
    by = parse_local(begin) - parse_local(low)
    if "recurrenceRules" in entry:
        own = _Schedule(entry, (reader.start or start).at(begin), reader.context.limits)
        times = own.between(None, high and later(high, by))
        return _with_times(without(entry, *RULE_MEMBERS), times), by
    return _with_times(entry, _shifted(schedule.between(low, high), by, reader)), by


def _shifted(part: JsonObject, by: timedelta, reader: ComponentReader) -> JsonObject:
    """A part with all its times moved. Where no rule gives those, they are listed."""
    limits, listed = reader.context.limits, part.get(_OVERRIDES, {})
    moved: JsonObject = {"start": later(part["start"], by)}
    old, new = first_time(part), first_time(moved)
    try:
        for name in filter(part.get, RULE_MEMBERS):
            moved[name] = [shifted_rule(rule, old, new, limits) for rule in part[name]]
        if any(None in moved.get(name, ()) for name in RULE_MEMBERS):
            times = map(format_local, recurrence_of(part, limits).between(None, None))
            keys = sorted({*listed, *islice(times, MOST_SPELLED_OUT + 1)})
            charge(_STEPS_PER_DATE * len(keys))
            first, *rest = [key for key in keys if not excludes(listed.get(key))]
            if len(rest) >= MOST_SPELLED_OUT:
                message = f"no rule can say this change; listing the next {len(rest)} occurrences"
                reader.context.warn(reader.component, message)
            moved, listed = {"start": later(first, by)}, {key: {} for key in rest}
    except Error:
        reader.context.warn(reader.component, "cannot expand the rules, so they are not moved")
        moved = part | {"start": moved["start"]}
    return moved | {_OVERRIDES: {later(key, by): patch for key, patch in listed.items()}}


def _with_times(entry: JsonObject, times: JsonObject) -> JsonObject:
    """An entry with the start, the rules and the single dates of a part."""
    rules = {name: times[name] for name in RULE_MEMBERS if name in times}
    listed = {key: dict(patch) for key, patch in times.get(_OVERRIDES, {}).items()}
    if not rules and listed.get(times["start"]) == {}:
        del listed[times["start"]]
    listed |= entry.get(_OVERRIDES, {})
    return entry | times_at(entry, times["start"]) | rules | {_OVERRIDES: listed}
