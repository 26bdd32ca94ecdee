"""Cutting a series in two at a recurrence id, for a change to "this and future" occurrences.

A rule takes its phase and its implicit parts from the start, so it cannot begin again at just any
time. The second part therefore starts at the first time where all its rules can. If none is near,
it keeps the old start and excludes what belongs to the first part.
"""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import islice

from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._limits import Limits, StepCounter
from jscalendar._recurrence import Recurrence, Rule
from jscalendar._series.instances import times_at
from jscalendar._series.members import RULE_MEMBERS, SERIES_MEMBERS
from jscalendar._series.overrides import EXCLUDED, excludes
from jscalendar._series.rules import first_time, gives_start, recurrence_of, with_end
from jscalendar._values.instants import ORIGIN, TICK, to_local
from jscalendar._values.times import format_local, parse_local

_MOST_STARTS_TRIED = 12


class Cut:
    """The two parts of a series. Between them they have each of its occurrences once."""

    def __init__(self, series: JsonObject, at: datetime, limits: Limits) -> None:
        self._series, self._cut, self._limits = series, at, limits
        self._start = first_time(series)
        self._recurrence = recurrence_of(series, limits)
        self._rules, self._excluding = (series.get(name, []) for name in RULE_MEMBERS)
        overrides = series.get("recurrenceOverrides", {})
        self._overrides = {parse_local(key): patch for key, patch in overrides.items()}

    def before(self) -> JsonObject | None:
        """The series of the occurrences before the cut, or `None` if there is none."""
        start, cut = self._start, self._cut
        overrides = {key: patch for key, patch in self._overrides.items() if key < cut}
        added = [key for key, patch in overrides.items() if not excludes(patch)]
        if not added and all(key in overrides for key in self._recurrence.between(None, cut)):
            return None
        if cut <= start:
            return self._part(min(added), [], [], overrides)
        return self._part(start, list(map(self._ended, self._rules)), self._excluding, overrides)

    def onward(self) -> JsonObject:
        """The series of the occurrence at the cut and all later ones."""
        cut = self._cut
        overrides = {key: patch for key, patch in self._overrides.items() if key >= cut}
        if cut <= self._start:
            return self._part(self._start, self._rules, self._excluding, overrides)
        coming = list(islice(self._recurrence.between(cut, None), _MOST_STARTS_TRIED))
        if not coming:
            return self._part(cut, [], [], overrides)
        for index, start in enumerate(coming):
            rules = self._begun_again(self._rules, start, excluding=False)
            excluding = self._begun_again(self._excluding, start, excluding=True)
            if rules is not None and excluding is not None:
                passed: dict[datetime, PatchObject] = {key: {} for key in coming[:index]}
                return self._part(start, rules, excluding, passed | overrides)
        over = [with_end(rule, until=self._until(Rule.from_json(rule))) for rule in self._rules]
        overrides = {self._start: dict(EXCLUDED)} | overrides
        return self._part(self._start, self._rules, self._excluding + over, overrides)

    def _part(
        self,
        start: datetime,
        rules: list[JsonObject],
        excluding: list[JsonObject],
        overrides: dict[datetime, PatchObject],
    ) -> JsonObject:
        # The last occurrence keeps its recurrence id, even where no rule is left to give it one.
        overrides = overrides or ({} if rules else {start: {}})
        patches = {format_local(key): patch for key, patch in overrides.items()}
        part = self._series | times_at(self._series, format_local(start))
        for name, value in zip(SERIES_MEMBERS, (rules, excluding, patches), strict=True):
            part.pop(name, None)
            if value:
                part[name] = value
        return part

    def _ended(self, value: JsonObject) -> JsonObject:
        """A rule that stops before the cut."""
        rule = Rule.from_json(value)
        if rule.count is not None:
            return with_end(value, count=self._count(self._alone(rule).between(None, self._cut)))
        if rule.until is not None and rule.until < self._cut:
            return value
        return with_end(value, until=self._until(rule))

    def _until(self, rule: Rule) -> str:
        """The last time before the cut, no finer than iCalendar can write it for this series."""
        whole = not (self._start.microsecond or self._cut.microsecond)
        until = to_local(self._cut - ORIGIN - (timedelta(seconds=1) if whole else TICK))
        dates = self._series.get("showWithoutTime") and self._start.time() == time.min
        return format_local(
            datetime.combine(until, time.min) if dates and not rule.within_days else until
        )

    def _begun_again(
        self, values: list[JsonObject], start: datetime, *, excluding: bool
    ) -> list[JsonObject] | None:
        """The rules that give the same times from a new start on; `None` if one of them cannot."""
        rules = [(Rule.from_json(value), value) for value in values]
        rules = [pair for pair in rules if any(self._matches(pair[0], start, None, excluding))]
        if not all(self._can_begin(rule, start) for rule, _ in rules):
            return None
        result = []
        for rule, value in rules:
            if rule.count is not None:
                left = rule.count - self._count(self._matches(rule, None, start, excluding))
                # The new start counts in every rule, even in one that does not match it.
                left += not excluding and start not in self._alone(rule)
                value = with_end(value, count=left)
            result.append(value)
        return result

    def _can_begin(self, rule: Rule, start: datetime) -> bool:
        """Whether a rule has the same periods and implicit parts (4.3.3.1) from a new start."""
        skips = rule.skip != "omit" and rule.frequency in ("yearly", "monthly")
        if skips and rule.by_set_position:
            return False
        if start in self._alone(rule._replace(skip="omit", count=None, until=None)):
            return True
        if skips or rule.interval > 1 or start.time() != self._start.time():
            return False
        if rule.frequency == "yearly":
            return bool(rule.by_month and (rule.by_day or rule.by_month_day))
        if rule.frequency == "monthly":
            return bool(rule.by_day or rule.by_month_day)
        return rule.frequency != "weekly" or bool(rule.by_day)

    def _alone(self, rule: Rule) -> Recurrence:
        return Recurrence(self._start, [rule], (), self._limits)

    def _matches(
        self, rule: Rule, low: datetime | None, high: datetime | None, excluding: bool
    ) -> Iterator[datetime]:
        """A rule's times. The start is not one of an excluding rule's unless it matches (4.3.4)."""
        if not excluding or gives_start(rule, self._start, self._limits):
            return self._alone(rule).between(low, high)
        count = None if rule.count is None else rule.count + 1
        times = self._alone(rule._replace(count=count)).between(low, high)
        return (each for each in times if each != self._start)

    def _count(self, times: Iterator[datetime]) -> int:
        refusal = "more than {} occurrences precede this; raise Limits.max_steps"
        count = sum(1 for _ in islice(times, self._limits.max_steps + 1))
        StepCounter(self._limits, refusal, price=1).spend(count)
        return count


def relate(first: JsonObject, earlier: JsonObject, new: JsonObject) -> None:
    """Link a new part to the one before it and to the first (RFC 8984, 4.1.3), in place.

    If the series was cut before, the parts are in a chain already, and `new` goes into it.
    """
    links = {}
    for uid, link in earlier.get("relatedTo", {}).items():
        kinds = link.get("relation", {})
        if "next" not in kinds:
            links[uid] = link
        elif len(kinds) > 1:
            links[uid] = link | {"relation": {kind: True for kind in kinds if kind != "next"}}
    earlier["relatedTo"] = _linked(links, "next", new["uid"])
    links = new.get("relatedTo", {})
    if not any("first" in link.get("relation", ()) for link in links.values()):
        new["relatedTo"] = _linked(links, "first", first["uid"])


def _linked(links: JsonObject, kind: str, uid: str) -> JsonObject:
    link = links.get(uid, {"@type": "Relation"})
    return links | {uid: link | {"relation": link.get("relation", {}) | {kind: True}}}
