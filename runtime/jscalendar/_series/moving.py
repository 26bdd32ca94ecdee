"""Moving a series to another start, so that each occurrence has exactly one counterpart.

Where a rule can say so, all occurrences move equally far on the wall clock. Months differ in
length, so a move to another month takes the nth occurrence to the nth of the new rule instead.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from itertools import islice

from jscalendar._errors import Error
from jscalendar._json.members import object_in
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._limits import Limits, StepCounter
from jscalendar._recurrence import Recurrence, Rule
from jscalendar._series.instances import FindZone, later, times_at
from jscalendar._series.members import RULE_MEMBERS
from jscalendar._series.overrides import excludes
from jscalendar._series.rules import first_time, gives_start, recurrence_of, with_end
from jscalendar._series.shifting import CYCLE_YEARS, guesses, shifted_rule
from jscalendar._values.instants import on_other_clock
from jscalendar._values.times import format_local, parse_local

_RULES, _EXCLUDING = RULE_MEMBERS
_OVERRIDES = "recurrenceOverrides"
_TOO_MANY = "moving this series pairs more than {} occurrences; raise Limits.max_steps"
_CANNOT_FOLLOW = (
    "this rule cannot follow the move from {} to {}, as it would gain, lose or misplace "
    "occurrences; choose another start, or pass the new rules as `rules`"
)

_NEXT_MONTH = timedelta(days=22)
"""The least distance from the nth weekday of a month to any nth weekday of the next."""


class Move:
    """The move of one series to a start and a zone. `rules` take the place of its own."""

    def __init__(
        self,
        series: JsonObject,
        start: datetime,
        zone: str | None,
        rules: list[JsonObject] | None,
        limits: Limits,
    ) -> None:
        self._series, self._zone, self._limits = series, zone, limits
        self._old, self._new = first_time(series), start
        self._steps = StepCounter(limits, _TOO_MANY, price=2)
        self._paired: list[tuple[Recurrence, Recurrence]] = []
        """The old and the new times of the rules whose times do not all move equally far."""
        self._uneven = False
        self._before = recurrence_of(series, limits)
        self._moved = series | times_at(series, format_local(start))
        if rules is not None:
            self._moved[_RULES] = rules
            old = recurrence_of({**series, _EXCLUDING: []}, limits)
            self._paired.append((old, recurrence_of({**self._moved, _EXCLUDING: []}, limits)))
        for name in RULE_MEMBERS if rules is None else [_EXCLUDING]:
            if name in series:
                self._moved[name] = [self._rule(name, n) for n in range(len(series[name]))]
        self._after = recurrence_of(self._moved, limits)
        if self._uneven and rules is None and sum(len(series.get(n, ())) for n in RULE_MEMBERS) > 1:
            self._check_together()

    def series(self, zones: FindZone) -> JsonObject:
        """The moved series. It shares parts with the original."""
        given = self._series.get(_OVERRIDES, {})
        keys = self.keys(given)
        overrides: dict[str, PatchObject] = {}
        for old, patch in given.items():
            new = keys[old]
            stray = parse_local(old) not in self._before
            if new in overrides or (stray and parse_local(new) in self._after):
                if excludes(patch):
                    continue
                if not excludes(overrides.get(new)):
                    message = f"the move puts the occurrence {old} on another one, at {new}"
                    raise Error(message, f"/{_OVERRIDES}/{old}")
            overrides[new] = self.times(patch, old, new, zones)
        moved = self._moved | {_OVERRIDES: overrides, "timeZone": self._zone}
        for name in (_RULES, _OVERRIDES, "timeZone"):
            if not moved.get(name):
                moved.pop(name, None)
        return _with_notes_moved(moved, keys)

    def keys(self, given: Iterable[str]) -> dict[str, str]:
        """The new recurrence id for each old one."""
        keys = {key: later(key, self._new - self._old) for key in given}
        for old, new in self._paired:
            wanted = {time: key for key in keys if (time := parse_local(key)) in old}
            pairs = self._pairs(old, new)
            while wanted and (pair := next(pairs, None)):
                if key := wanted.pop(pair[0], None):
                    keys[key] = format_local(pair[1])
        return keys

    def times(self, patch: PatchObject, old: str, new: str, zones: FindZone) -> PatchObject:
        """An override whose own times are as far from the id `new` as they were from `old`."""
        if not isinstance(patch, dict) or excludes(patch):
            return patch
        by = parse_local(new) - parse_local(old)
        was, own = self._series.get("timeZone"), patch.get("timeZone")
        if patch.get("showWithoutTime") and not self._series.get("showWithoutTime"):
            by, own = parse_local(new).date() - parse_local(old).date(), None
        result = dict(patch)
        if own and own == was and self._zone != was:
            result["timeZone"] = self._zone
        elif own and was and self._zone and self._zone != was:
            # The series changes its zone, and this occurrence stays in one of its own.
            given = times_at(self._series, old) | patch
            for name in filter(given.get, ("start", "due")):
                seen = on_other_clock(parse_local(given[name]), zones(own), zones(was))
                seen = parse_local(later(format_local(seen), by))
                result[name] = format_local(on_other_clock(seen, zones(self._zone), zones(own)))
            return result
        for name in "start", "due":
            if isinstance(patch.get(name), str):
                result[name] = later(patch[name], by)
        return result

    def _rule(self, name: str, index: int) -> JsonObject:
        rule = self._series[name][index]
        moved = self._in_other_month(rule)
        self._uneven |= moved is not None
        if moved is not None and name == _RULES:
            self._paired.append((self._alone(rule, self._old), self._alone(moved, self._new)))
        moved = moved or shifted_rule(rule, self._old, self._new, self._limits)
        if moved is None:
            message = _CANNOT_FOLLOW.format(format_local(self._old), format_local(self._new))
            raise Error(message, f"/{name}/{index}")
        return moved

    def _in_other_month(self, value: JsonObject) -> JsonObject | None:
        """A rule that is to the new start's month what this one is to the old start's."""
        old, new, rule = self._old, self._new, Rule.from_json(value)
        # A short move across the end of a month says little about such a rule's new day.
        relative = rule.by_set_position or rule.by_day or min(rule.by_month_day, default=0) < 0
        starts = gives_start(rule, old, self._limits)
        if (
            not (starts or old.day == new.day)
            or rule.frequency not in ("monthly", "yearly")
            or old.date() == new.date()
            or (rule.rscale == "gregorian" and rule.skip == "omit" and not _months(old, new))
            or (relative and abs(new.date() - old.date()) < _NEXT_MONTH)
        ):
            return None
        endless = value if rule.until is None else with_end(value)
        tried = list(islice(guesses(endless, old, datetime.combine(old, new.time())), 1))
        # "The last workday" does not turn into the last of five other days.
        if not (rule.by_set_position and len(rule.by_day) > 1):
            tried += guesses(endless, old, new)
        for guess in tried:
            times = self._alone(value, old), self._alone(guess, new)
            if starts == gives_start(Rule.from_json(guess), new, self._limits) and self._in_step(
                *times, rule.frequency == "yearly"
            ):
                if rule.until is None:
                    return guess
                return guess | {"until": format_local(max(t for _, t in self._pairs(*times)))}
        return None

    def _in_step(self, old: Recurrence, new: Recurrence, yearly: bool) -> bool:
        """Whether the nth times of two sets stay about as far apart as the two starts."""
        slack, others = timedelta(days=45 if yearly else 5), new.between(None, None)
        for count, time in enumerate(old.between(None, None)):
            if count > 2 and time.year > self._old.year + CYCLE_YEARS:
                break
            self._steps.spend()
            other = next(others, None)
            if other is None or (
                abs((other - self._new) - (time - self._old)) > slack
                and _months(time, other) != _months(self._old, self._new)
            ):
                return False
        return True

    def _check_together(self) -> None:
        """Rules that move in different ways may come to overlap, or to exclude other times."""
        yearly = all(rule["frequency"] == "yearly" for rule in self._series.get(_RULES, ()))
        if not self._in_step(self._before, self._after, yearly):
            message = _CANNOT_FOLLOW.format(format_local(self._old), format_local(self._new))
            raise Error(message, f"/{_RULES}")
        self._paired.append((self._before, self._after))

    def _alone(self, rule: JsonObject, start: datetime) -> Recurrence:
        return Recurrence(start, [Rule.from_json(rule)], (), self._limits)

    def _pairs(self, old: Recurrence, new: Recurrence) -> Iterator[tuple[datetime, datetime]]:
        for pair in zip(old.between(None, None), new.between(None, None), strict=False):
            self._steps.spend()
            yield pair


def _months(old: datetime, new: datetime) -> int:
    return 12 * (new.year - old.year) + new.month - old.month


def _with_notes_moved(series: JsonObject, keys: dict[str, str]) -> JsonObject:
    """The carrier notes the parameters of RDATE and EXDATE under their recurrence ids."""
    carrier = object_in(series, "iCalendar")
    notes = object_in(carrier, "convertedProperties")
    if not (keys and notes):
        return series
    paths = {f"{_OVERRIDES}/{old}": f"{_OVERRIDES}/{new}" for old, new in keys.items()}
    notes = {paths.get(path, path): note for path, note in notes.items()}
    return series | {"iCalendar": carrier | {"convertedProperties": notes}}
