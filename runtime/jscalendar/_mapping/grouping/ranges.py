"""RANGE=THISANDFUTURE, which JSCalendar says by splitting the series (draft -04, 5.30)."""

from collections.abc import Callable
from datetime import timedelta

from jscalendar._errors import LimitError
from jscalendar._json.values import JsonObject, copy_json
from jscalendar._mapping.core.ids import id_of
from jscalendar._mapping.core.jcal import without
from jscalendar._mapping.core.moments import Moment, shifted
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import registered
from jscalendar._mapping.grouping.instances import anchor_of, patch_for
from jscalendar._mapping.properties.occurrences import (
    MOST_SPELLED_OUT,
    RULES,
    Occurrences,
    with_until,
)
from jscalendar._mapping.properties.times import INSTANCE_MEMBERS
from jscalendar._values.times import format_local, parse_local

_WEEKDAYS = registered("NDay", "day")
_SECOND = timedelta(seconds=1)
_COMPARED = 100
"""How many occurrences of a moved rule are checked against the original."""


def is_range(reader: ComponentReader) -> bool:
    given = reader.by_name["recurrence-id"][0][1].get("range", "")
    return bool(given.upper() == "THISANDFUTURE")


def _moved(local: str, by: timedelta) -> str:
    return format_local(shifted(parse_local(local), by))


def split(
    master: ComponentReader,
    start: Moment,
    overrides: dict[str, ComponentReader],
    set_aside: Callable[[ComponentReader, str], None],
) -> list[JsonObject]:
    """One entry for each part of a series, related by "first" and "next" (RFC 8984, 4.1.3)."""
    series = master.obj
    cuts = sorted(key for key, reader in overrides.items() if is_range(reader))
    listed = series.pop("recurrenceOverrides", {})
    waiting = sorted({*listed, *overrides}, reverse=True)
    parts = _Parts(master, start)
    entries: list[JsonObject] = []
    for low, high in zip([None, *cuts], [*cuts, None], strict=True):
        keys = []
        while waiting and (high is None or waiting[-1] < high):
            keys.append(waiting.pop())
        if low is None and high is not None and high <= start.local and not keys:
            set_aside(master, "RANGE=THISANDFUTURE changes all of its occurrences")
            continue
        entry, by = parts.head(high) if low is None else parts.tail(overrides[low], low, high)
        patches = entry.pop("recurrenceOverrides", {})
        for key in keys:
            place = _moved(key, by)
            if listed.get(key, {}).get("excluded"):
                patches[place] = listed[key]
            elif key in overrides and key != low:
                patches[place] = patch_for(entry, place, overrides[key].obj)
            elif key != low:
                patches[place] = patches.get(place, {}) | listed[key]
        if patches:
            entry["recurrenceOverrides"] = patches
        if low is not None and entries:
            entry["uid"] = id_of(f"{series['uid']}/{low}")
            _relate(entries[-1], "next", entry)
            _relate(entry, "first", entries[0])
        entries.append(entry)
    return entries


def _relate(entry: JsonObject, name: str, other: JsonObject) -> None:
    related = entry["relatedTo"] = dict(entry.get("relatedTo", {}))
    related[other["uid"]] = {"@type": "Relation", "relation": {name: True}}


class _Parts:
    """Cuts the rules of one series."""

    def __init__(self, master: ComponentReader, start: Moment) -> None:
        self._series, self._start, self._limits = master.obj, start, master.context.limits
        self._ends = {
            member: [self._with_end(rule) for rule in master.obj.get(member, ())]
            for member in RULES.values()
        }

    def _times(self, item: JsonObject, begin: str) -> Occurrences:
        return Occurrences(item, self._start.at(begin), self._limits)

    def _with_end(self, rule: JsonObject) -> JsonObject:
        """The rule with `until` for `count`, which would have to be shared out."""
        if rule.get("count", 0) > self._limits.max_steps:
            raise LimitError(f"COUNT={rule['count']} is too large to split (Limits.max_steps)")
        return with_until(rule, self._start, self._limits)

    def _rules(self, low: str | None, high: str | None) -> JsonObject:
        last = _moved(high, -_SECOND) if high else None
        if last and self._start.is_date:
            last = last[:10] + self._start.local[10:]
        result: JsonObject = {}
        for member, rules in self._ends.items():
            for rule in map(copy_json, rules):
                if last and "count" not in rule:
                    rule["until"] = min(rule.get("until", last), last)
                if low is None or rule.get("until", low) >= low:
                    result.setdefault(member, []).append(rule)
        return result

    def head(self, high: str | None) -> tuple[JsonObject, timedelta]:
        entry = without(self._series, *RULES.values())
        if high is not None and high <= self._start.local:
            entry["recurrenceOverrides"] = {self._start.local: {"excluded": True}}
        return entry | self._rules(None, high), timedelta(0)

    def tail(
        self, reader: ComponentReader, low: str, high: str | None
    ) -> tuple[JsonObject, timedelta]:
        """The part that an override begins, and how far its recurrence ids have moved."""
        entry = without(reader.obj, *INSTANCE_MEMBERS)
        if "replyTo" in self._series:
            entry.setdefault("replyTo", self._series["replyTo"])
        if reader.start and reader.start.zone and self._start.zone and "due" not in entry:
            # The later occurrences keep to the clock of the series.
            entry.update(
                start=reader.start.seen_from(self._start.zone), timeZone=self._start.zone.id
            )
        begin = entry.get(anchor_of(entry), low)
        by = parse_local(begin) - parse_local(low)
        if "recurrenceRules" in entry:
            for rule in entry["recurrenceRules"] if high else ():
                last = _moved(str(high), by - _SECOND)
                rule |= {} if "count" in rule else {"until": min(rule.get("until", last), last)}
            return entry, by
        rules = self._rules(low, high)
        end = parse_local(high) if high else None
        original = self._times(self._series, self._start.local)
        wanted = original.between(shifted(parse_local(low), _SECOND), end, MOST_SPELLED_OUT)
        moved = {member: [_move(rule, low, begin) for rule in rules[member]] for member in rules}
        found = self._times(moved, begin).between(
            shifted(parse_local(begin), _SECOND), None, _COMPARED
        )
        if found == [_moved(time, by) for time in wanted[:_COMPARED]]:
            return entry | moved, by
        # No rule gives the moved times, so they are listed.
        if len(wanted) == MOST_SPELLED_OUT:
            message = f"no rule can say this change; listing the next {len(wanted)} occurrences"
            reader.context.warn(reader.component, message)
        entry["recurrenceOverrides"] = {_moved(time, by): {} for time in wanted}
        return entry, by


def _move(rule: JsonObject, old: str, new: str) -> JsonObject:
    """A guess at the rule whose times are as far from this one's as `new` is from `old`."""
    before, after = parse_local(old), parse_local(new)
    days = (after.date() - before.date()).days

    def weekday(day: str) -> str:
        return _WEEKDAYS[(_WEEKDAYS.index(day) + days) % 7]

    moved = copy_json(rule)
    if "until" in rule:
        moved["until"] = _moved(rule["until"], after - before)
    for day in moved.get("byDay", ()):
        day["day"] = weekday(day["day"])
    if days % 7 and "byDay" in rule and rule.get("interval", 1) > 1:
        moved["firstDayOfWeek"] = weekday(rule.get("firstDayOfWeek", "mo"))
    fields = {"byMonthDay": "day", "byHour": "hour", "byMinute": "minute", "bySecond": "second"}
    for member, field in fields.items():
        if rule.get(member) == [getattr(before, field)]:
            moved[member] = [getattr(after, field)]
    return moved
