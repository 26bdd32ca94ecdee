"""Splitting a series for a change to "this and future" occurrences (RFC 8984, 4.1.3).

A rule takes its phase and its implicit parts from the start, so it cannot begin again at just any
time. The second part therefore starts at the first time where all its rules can. If none is near,
it keeps the old start and excludes what belongs to the first part.
"""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice

from jscalendar._codec import typed_as, unstructure
from jscalendar._errors import Error, LimitError
from jscalendar._json.patch import EXCLUDED, excludes
from jscalendar._json.pointer import split_key
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._operations.occurrences import existing_id, revise
from jscalendar._recurrence import Recurrence, Rule
from jscalendar._series.instances import Item, ItemT, first_time, recurrence_of, times_at
from jscalendar._series.zone_ids import without_orphans
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._values import fields
from jscalendar._values.instants import TICK
from jscalendar._values.times import format_local
from jscalendar.model import AbsoluteTrigger, Frequency, Relation, RelationType, Skip

_RULES, _EXCLUDING = "recurrenceRules", "excludedRecurrenceRules"
_MOST_STARTS_TRIED = 12


def split_series(
    series: ItemT,
    occurrence: Occurrence | datetime,
    *,
    uid: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> tuple[ItemT, ItemT]:
    """A series as two: what comes before an occurrence, and that one with all the later ones.

    Recurrence ids decide, also for an occurrence that was moved. The first part keeps the uid,
    and the second gets `uid` or a new one. They are related as "next" and "first".
    """
    cut = existing_id(series, occurrence, limits)
    if uid == series.uid:
        raise Error("the second part of a series needs a uid of its own")
    split = _Split(series, cut, limits)
    past, future = split.past(), split.future()
    revise(past)
    revise(future)
    future["uid"] = uid or fields.uuid()
    if "created" in future:
        future["created"] = future["updated"]
    parts = typed_as(series, without_orphans(past)), typed_as(series, without_orphans(future))
    _relate(*parts)
    _drop_absolute_alerts(parts[1])
    return parts


def _relate(past: Item, future: Item) -> None:
    """Put the new part into the chain of the parts that earlier splits made."""
    for uid, link in list(past.related_to.items()):
        if RelationType.NEXT in link.relation:
            link.relation.remove(RelationType.NEXT)
            if not link.relation:
                del past.related_to[uid]
    past.related_to.setdefault(future.uid, Relation()).relation.add(RelationType.NEXT)
    if not any(RelationType.FIRST in link.relation for link in future.related_to.values()):
        future.related_to.setdefault(past.uid, Relation()).relation.add(RelationType.FIRST)


def _drop_absolute_alerts(future: Item) -> None:
    """They fire once for a whole series, so only one part may have them."""
    keys = [split_key(key) for patch in future.recurrence_overrides.values() for key in patch]
    patched = {steps[1] for steps in keys if steps[0] == "alerts" and steps[1:]}
    kept = {
        alert_id: alert
        for alert_id, alert in future.alerts.items()
        if alert_id in patched or not isinstance(alert.trigger, AbsoluteTrigger)
    }
    # What an override points into, or an alert relates to, has to stay.
    needed = {other for alert in kept.values() for other in alert.related_to}
    if (kept or not patched) and needed <= kept.keys():
        future.alerts = kept


class _Split:
    def __init__(self, series: Item, cut: datetime, limits: Limits) -> None:
        self._series, self._cut, self._limits = series, cut, limits
        self._start = first_time(series)
        self._recurrence = recurrence_of(series, limits) or Recurrence(cut, [])
        self._value = unstructure(series)
        self._rules: list[JsonObject] = self._value.pop(_RULES, [])
        self._excluding: list[JsonObject] = self._value.pop(_EXCLUDING, [])
        self._value.pop("recurrenceOverrides", None)

    def past(self) -> JsonObject:
        start, cut = self._start, self._cut
        overrides = {t: patch for t, patch in self._series.recurrence_overrides.items() if t < cut}
        added = [time for time, patch in overrides.items() if not excludes(patch)]
        if not added and all(time in overrides for time in self._recurrence.between(None, cut)):
            raise Error("no occurrence comes before this one; change the whole series instead")
        if cut <= start:
            return self._part(min(added), [], [], overrides)
        rules = [self._ended(rule) for rule in self._rules]
        return self._part(start, rules, self._excluding, overrides)

    def future(self) -> JsonObject:
        cut = self._cut
        overrides = {t: patch for t, patch in self._series.recurrence_overrides.items() if t >= cut}
        if cut <= self._start:
            return self._part(self._start, self._rules, self._excluding, overrides)
        coming = list(islice(self._recurrence.between(cut, None), _MOST_STARTS_TRIED))
        if not coming:
            return self._part(cut, [], [], overrides)
        for index, start in enumerate(coming):
            rules = self._begun_again(self._rules, start, excluding=False)
            excluding = self._begun_again(self._excluding, start, excluding=True)
            if rules is not None and excluding is not None:
                passed: dict[datetime, PatchObject] = {time: {} for time in coming[:index]}
                return self._part(start, rules, excluding, passed | overrides)
        over = [self._with_end(rule, until=self._just_before_cut()) for rule in self._rules]
        overrides = {self._start: EXCLUDED} | overrides
        return self._part(self._start, self._rules, self._excluding + over, overrides)

    def _part(
        self,
        start: datetime,
        rules: list[JsonObject],
        excluding: list[JsonObject],
        overrides: dict[datetime, PatchObject],
    ) -> JsonObject:
        times = {name: format_local(time) for name, time in times_at(self._series, start).items()}
        # The last occurrence keeps its recurrence id, even where no rule is left to give it one.
        overrides = overrides or ({} if rules else {start: {}})
        recurrence = {
            _RULES: rules,
            _EXCLUDING: excluding,
            "recurrenceOverrides": {format_local(time): patch for time, patch in overrides.items()},
        }
        return self._value | times | {name: part for name, part in recurrence.items() if part}

    def _ended(self, value: JsonObject) -> JsonObject:
        """A rule that stops before the cut."""
        rule = Rule.from_json(value)
        if rule.count is not None:
            return self._with_end(value, count=self._count(self._times(rule, None, self._cut)))
        if rule.until is not None and rule.until < self._cut:
            return value
        return self._with_end(value, until=self._just_before_cut())

    def _just_before_cut(self) -> str:
        # A rule's times have the start's fraction of a second, and iCalendar has none at all.
        whole = not (self._start.microsecond or self._cut.microsecond)
        return format_local(self._cut - (timedelta(seconds=1) if whole else TICK))

    @staticmethod
    def _with_end(value: JsonObject, **end: int | str) -> JsonObject:
        return {name: part for name, part in value.items() if name not in ("count", "until")} | end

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
                value = self._with_end(value, count=left)
            result.append(value)
        return result

    def _can_begin(self, rule: Rule, start: datetime) -> bool:
        """Whether a rule has the same periods and implicit parts (4.3.3.1) from a new start."""
        moves = rule.skip != Skip.OMIT and rule.frequency in (Frequency.YEARLY, Frequency.MONTHLY)
        if moves and rule.by_set_position:
            return False
        if start in self._alone(rule._replace(skip=Skip.OMIT, count=None, until=None)):
            return True
        if moves or rule.interval > 1 or start.time() != self._start.time():
            return False
        if rule.frequency == Frequency.YEARLY:
            return bool(rule.by_month and (rule.by_day or rule.by_month_day))
        if rule.frequency == Frequency.MONTHLY:
            return bool(rule.by_day or rule.by_month_day)
        return rule.frequency != Frequency.WEEKLY or bool(rule.by_day)

    def _alone(self, rule: Rule) -> Recurrence:
        return Recurrence(self._start, [rule], (), self._limits)

    def _times(self, rule: Rule, low: datetime | None, high: datetime | None) -> Iterator[datetime]:
        return self._alone(rule).between(low, high)

    def _matches(
        self, rule: Rule, low: datetime | None, high: datetime | None, excluding: bool
    ) -> Iterator[datetime]:
        """A rule's times. The start is not one of an excluding rule's unless it matches (4.3.4)."""
        if not excluding or self._start not in Recurrence(self._start, [], [rule], self._limits):
            return self._times(rule, low, high)
        count = None if rule.count is None else rule.count + 1
        times = self._times(rule._replace(count=count), low, high)
        return (time for time in times if time != self._start)

    def _count(self, times: Iterator[datetime]) -> int:
        most = self._limits.max_steps
        count = sum(1 for _ in islice(times, most + 1))
        if count > most:
            raise LimitError(f"more than {most} occurrences precede this; raise Limits.max_steps")
        return count
