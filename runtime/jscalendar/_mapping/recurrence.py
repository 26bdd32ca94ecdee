"""The recurrence set of one component: RRULE, EXRULE, RDATE and EXDATE."""

import functools
import itertools
from datetime import datetime, timedelta

from jscalendar._errors import Error
from jscalendar._jcal import Property
from jscalendar._limits import Limits
from jscalendar._mapping import fractions
from jscalendar._mapping.moments import (
    MIDNIGHT,
    UTC_ZONE,
    Moment,
    add_moment,
    left_over,
    moment_of,
    offset_at,
    shifted,
)
from jscalendar._mapping.rows import Topic
from jscalendar._mapping.rules import read_rule, write_rule
from jscalendar._mapping.source import Source, is_derived
from jscalendar._mapping.target import Target
from jscalendar._mapping.times import between
from jscalendar._recurrence import Recurrence, Rule
from jscalendar._values.duration import parse_duration
from jscalendar._values.json import JsonObject, PatchObject
from jscalendar._values.times import format_local, parse_local

_RULES = {"rrule": "recurrenceRules", "exrule": "excludedRecurrenceRules"}
_DAY = timedelta(days=1)

MOST_SPELLED_OUT = 1000
"""How many occurrences are listed one by one where no rule can say them."""


class Occurrences:
    """The times that an item's rules give. Rules that cannot be expanded seem to give none."""

    def __init__(self, item: JsonObject, start: Moment, limits: Limits) -> None:
        self._item, self._limits = item, limits
        self.start = start
        self.failed = False

    @functools.cached_property
    def _recurrence(self) -> Recurrence:
        rules, excluded = (
            [Rule.from_json(rule) for rule in self._item.get(member) or ()]
            for member in _RULES.values()
        )
        return Recurrence(parse_local(self.start.local), rules, excluded, self._limits)

    def between(self, low: datetime | None, high: datetime | None, most: int) -> list[str]:
        try:
            times = () if self.failed else self._recurrence.between(low, high)
            return [format_local(time) for time in itertools.islice(times, most)]
        except Error:
            self.failed = True
            return []

    def __contains__(self, local: str) -> bool:
        try:
            return not self.failed and parse_local(local) in self._recurrence
        except Error:
            self.failed = True
            return False

    def on_day(self, local: str) -> list[str]:
        midnight = parse_local(local[:10] + MIDNIGHT)
        return self.between(midnight, shifted(midnight, _DAY), MOST_SPELLED_OUT * 2)

    def key(self, moment: Moment) -> str:
        """The recurrence id that a time means, in whatever form and zone it is given."""
        start = self.start
        if start.is_date:
            return self._day_meant(moment)
        if moment.is_date:
            return next(iter(self.on_day(moment.local)), moment.local[:10] + start.local[10:])
        local = moment.seen_from(start.zone)
        if "." in start.local and "." not in local and local + start.local[19:] in self:
            local += start.local[19:]  # Draft -04, A.6: the fraction goes without saying.
        if moment.zone and start.zone and moment.zone is not start.zone:
            # A time in a gap comes back from another zone as the time after the gap.
            time = parse_local(local)
            gap = offset_at(time, start.zone) - offset_at(shifted(time, -_DAY), start.zone)
            skipped = shifted(time, -gap)
            if offset_at(skipped, start.zone) < offset_at(time, start.zone) and local not in self:
                return format_local(skipped) if format_local(skipped) in self else local
        return local

    def _day_meant(self, moment: Moment) -> str:
        day = moment.local[:10] + MIDNIGHT
        if moment.local == day or moment.local in self:
            return moment.local
        # Exchange names an all-day occurrence by its local midnight, in UTC.
        following = format_local(shifted(parse_local(day), _DAY))
        eastern = moment.zone is UTC_ZONE and moment.local[11:] > "12:00:00"
        return following if eastern and following in self else day


def _read(source: Source) -> None:
    # What these mean beside a RECURRENCE-ID depends on the other components: see `series`.
    if source.recurrence_id is None:
        read_recurrence(source)


def set_recurrence_aside(source: Source, cause: str) -> None:
    for name in RECURRENCE.names.split():
        for prop in source.held.get(name, ()):
            source.set_aside(prop, cause)


def read_recurrence(source: Source) -> None:
    obj, start = source.obj, source.start
    if start is None:
        set_recurrence_aside(source, "needs a start")
        return
    for name, member in _RULES.items():
        for prop in source.each(name, "recur"):
            try:
                rule = read_rule(prop, start, source.reading)
            except Error as error:
                source.set_aside(prop, f"cannot be followed, as {error.message}")
            else:
                obj.setdefault(member, []).append(rule)
                source.note(member, prop, prop[1])
    if "rdate" in source.held or "exdate" in source.held:
        occurrences = Occurrences(obj, start, source.reading.limits)
        overrides: dict[str, PatchObject] = {}
        _read_added(source, occurrences, overrides)
        _read_excluded(source, occurrences, overrides)
        if overrides:
            obj["recurrenceOverrides"] = overrides


def _read_added(source: Source, occurrences: Occurrences, overrides: JsonObject) -> None:
    start = occurrences.start
    for prop in source.each("rdate", "date", "date-time", "period"):
        for value in prop[3:]:
            begin, finish = value if prop[2] == "period" else (value, None)
            moment = moment_of(begin, prop, source.reading)
            # A time is kept even in an all-day series, as nothing else says when this one is.
            key = moment.local if start.is_date else occurrences.key(moment)
            patch = _period(source, prop, moment, finish) if finish else {}
            if patch or key != start.local or "excludedRecurrenceRules" in source.obj:
                overrides[key] = patch or overrides.get(key, {})
                path = f"recurrenceOverrides/{key}"
                source.note(path, prop, left_over(prop, moment), always=bool(patch))
                if patch:
                    source.notes[path]["valueType"] = "period"


def _period(source: Source, prop: Property, begin: Moment, finish: str) -> PatchObject:
    if "P" in finish:
        length = fractions.read_duration([prop[0], {}, "duration", finish])
    else:
        length = between(begin, moment_of(finish, prop, source.reading))
    if length is None or length.negative or source.obj["@type"] != "Event":
        source.reading.tell(prop, "the length of this RDATE cannot be used; only its start counts")
        return {}
    usual = parse_duration(source.obj.get("duration", "PT0S"))
    return {} if length == usual else {"duration": str(length).lstrip("+-")}


def _read_excluded(source: Source, occurrences: Occurrences, overrides: JsonObject) -> None:
    added: dict[str, list[str]] = {}
    for key in overrides:
        added.setdefault(key[:10], []).append(key)
    for prop in source.each("exdate", "date", "date-time"):
        if is_derived(prop) and "excludedRecurrenceRules" in source.obj:
            continue
        for value in prop[3:]:
            moment = moment_of(value, prop, source.reading)
            keys = []
            if moment.is_date and not occurrences.start.is_date:
                keys = occurrences.on_day(moment.local) + added.pop(value, [])
            for key in keys or [occurrences.key(moment)]:
                overrides[key] = {"excluded": True}
                source.notes.pop(f"recurrenceOverrides/{key}", None)
                if prop[1]:
                    source.note(f"recurrenceOverrides/{key}", prop, left_over(prop, moment))


def _write(target: Target) -> None:
    obj, start = target.obj, target.start
    target.exact = False
    if start is None or obj.get("recurrenceId"):
        return
    for name, member in _RULES.items():
        for rule in obj.get(member) or ():
            if parts := write_rule(rule, start):
                target.add(member, name, {}, "recur", parts)
    occurrences = Occurrences(obj, start, target.writing.limits)
    added: list[str] = []
    overridden: list[str] = []
    target.overridden = overridden
    for key, patch in target.members("recurrenceOverrides"):
        path = f"recurrenceOverrides/{key}"
        if patch.get("excluded") is True:
            add_moment(target, path, "exdate", start.at(key))
        elif _is_period(target, path, patch) and key not in occurrences:
            prop = add_moment(target, path, "rdate", start.at(key))
            prop[2:] = "period", [prop[3], patch["duration"]]
            added.append(key)
        else:
            is_added = key not in occurrences
            if is_added:
                add_moment(target, path, "rdate", start.at(key))
                added.append(key)
            if patch or not is_added:
                overridden.append(key)
    if added and not any(map(obj.get, _RULES.values())):
        # Some software forgets DTSTART when only RDATE makes a series.
        add_moment(target, "", "rdate", start)
    if obj.get("excludedRecurrenceRules"):
        _spell_out_exclusions(target, start, occurrences)


def _is_period(target: Target, path: str, patch: PatchObject) -> bool:
    """Whether an override came as a period and still is one. Few programs read them."""
    if target.notes.get(path, {}).get("valueType") != "period" or patch.keys() != {"duration"}:
        return False
    plain = isinstance(patch["duration"], str) and not {".", "W"} & set(patch["duration"])
    readable = plain and fractions.read_duration(["rdate", {}, "duration", patch["duration"]])
    return bool(readable and target.start and not target.start.is_date)


def _spell_out_exclusions(target: Target, start: Moment, occurrences: Occurrences) -> None:
    """Repeat what EXRULE says as EXDATE: RFC 5545 dropped it, and much software has too."""
    rules = {"recurrenceRules": target.obj.get("recurrenceRules")}
    given = Occurrences(rules, start, target.writing.limits).between(None, None, MOST_SPELLED_OUT)
    overrides = target.obj.get("recurrenceOverrides") or ()
    for key in given:
        if key not in overrides and key not in occurrences and not occurrences.failed:
            add_moment(target, "", "exdate", start.at(key))[1]["derived"] = "TRUE"


RECURRENCE = Topic(
    "rrule exrule rdate exdate",
    "recurrenceRules excludedRecurrenceRules recurrenceOverrides",
    _read,
    _write,
)
