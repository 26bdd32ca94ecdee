"""A zone that a document defines, as a `tzinfo` (RFC 8984, 4.7.2)."""

import functools
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from datetime import datetime, timedelta, timezone, tzinfo
from itertools import islice
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from jscalendar._errors import Error
from jscalendar._json.values import JsonObject, copy_json, show
from jscalendar._limits import DEFAULT_LIMITS, Limits, StepCounter, charge
from jscalendar._values.instants import TICK, ZERO
from jscalendar._zones.database import iana
from jscalendar._zones.names import guess_tzid, known_tzid
from jscalendar._zones.observance import Clock, Observance, observances

_BLOCK_DAYS = 512
"""The changes of offset are worked out, and cached, in blocks of this many days."""
_MARGIN = timedelta(days=3)
"""More than any offset and any fold together."""
_MOST_BLOCKS = 256
_STEPS_PER_CHANGE = 100


def resolve(
    name: str, definitions: Mapping[str, JsonObject] | None, limits: Limits = DEFAULT_LIMITS
) -> tzinfo:
    """The zone that a TimeZoneId means, given the `timeZones` in scope."""
    if zone := iana(name):
        return zone
    if definitions and name in definitions:
        try:
            return CustomZone(definitions[name], limits)
        except Error as error:
            raise type(error)(f"the time zone {show(name)} cannot be used: {error}") from None
    raise Error(why_unknown(name))


def skips_at_most_a_day(zone: tzinfo) -> bool:
    """Whether it is sure that no change of the clocks leaves a gap of more than 24 hours."""
    if not isinstance(zone, CustomZone):
        return isinstance(zone, ZoneInfo | timezone)
    return zone.spread <= timedelta(1)


def why_unknown(name: str) -> str:
    """The message for a TimeZoneId that is neither IANA's nor defined."""
    if name.startswith("/"):
        return f'the time zone {show(name)} is not defined in "timeZones"'
    meant = known_tzid(name) or guess_tzid(name)
    advice = f"did you mean {show(meant)}?" if meant else 'use an IANA name like "Europe/Berlin"'
    return f"unknown time zone {show(name)}; {advice}"


class _Block(NamedTuple):
    """The changes in one block of days. `clocks` begins with that before the first change."""

    instants: list[timedelta]
    walls: tuple[list[timedelta], list[timedelta]]
    """For each `fold`, the local times from which the changes apply."""
    clocks: list[Clock]


class CustomZone(tzinfo):
    """Like `ZoneInfo`: in a gap or fold, `fold=0` takes the offset before the change.

    It caches the changes that it has worked out, so keep it while it is needed.
    """

    def __init__(self, definition: JsonObject, limits: Limits = DEFAULT_LIMITS) -> None:
        self._observances = rules = observances(definition, limits)
        charge(sum(20 + 3 * len(rule.listed) for rule in rules))
        self._definition, self._limits = copy_json(definition), limits
        # A change is its instant and the index of its rule. Of two at once, the later rule wins.
        self._listed = sorted((at, index) for index, rule in enumerate(rules) for at in rule.listed)
        self._earliest = Clock(rules[self._listed[0][1]].before, ZERO, None)
        self._blocks: dict[int, _Block] = {}
        name = show(str(self)).replace("{", "{{").replace("}", "}}")
        self._too_often = (
            f"the rules of the time zone {name} change its offset too often; "
            "simplify them, or raise Limits.max_steps"
        )
        # A rule that is too dense fails now, and not later inside some comparison of datetimes.
        steps = StepCounter(limits, self._too_often)
        self._repeating = [pair for pair in enumerate(rules) if self._may_repeat(pair[1], steps)]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._definition, self._limits)

    def __str__(self) -> str:
        return str(self._definition.get("tzId", ""))

    def __repr__(self) -> str:
        return f"<custom time zone {show(str(self))}>"

    @functools.cached_property
    def spread(self) -> timedelta:
        """How far its offsets lie apart."""
        offsets = [each for rule in self._observances for each in (rule.before, rule.clock.offset)]
        return max(offsets) - min(offsets)

    def utcoffset(self, time: datetime | None) -> timedelta | None:
        return None if time is None else self._clock(time).offset

    def dst(self, time: datetime | None) -> timedelta | None:
        return None if time is None else self._clock(time).saving

    def tzname(self, time: datetime | None) -> str | None:
        return None if time is None else self._clock(time).name or str(self)

    def fromutc(self, time: datetime) -> datetime:
        instant = _since_year_1(time)
        block = self._block(instant)
        index = bisect_right(block.instants, instant)
        offset = block.clocks[index].offset
        repeated = index > 0 and instant + offset < block.walls[0][index - 1]
        return (time + offset).replace(fold=1) if repeated else time + offset

    def _may_repeat(self, rule: Observance, steps: StepCounter) -> bool:
        """False if it has no rule, or one that plainly gives no change after the first."""
        if rule.recurrence is None:
            return False
        first = rule.listed[0]
        if len(self._repeats(rule, first, first + timedelta(_BLOCK_DAYS), steps)) > 1:
            return True
        # Some years without a match make a rule find out whether it has any.
        later = rule.repeats(first + TICK, first + timedelta(10 * _BLOCK_DAYS))
        return next(later, None) is not None or rule.end() > first + TICK

    def _clock(self, time: datetime) -> Clock:
        wall = _since_year_1(time)
        block = self._block(wall)
        return block.clocks[bisect_right(block.walls[time.fold], wall)]

    def _block(self, near: timedelta) -> _Block:
        number = near.days // _BLOCK_DAYS
        block = self._blocks.get(number)
        if block is None:
            if len(self._blocks) >= _MOST_BLOCKS:
                self._blocks.clear()
            low, high = timedelta(number * _BLOCK_DAYS), timedelta((number + 1) * _BLOCK_DAYS)
            block = self._blocks[number] = self._work_out(low - _MARGIN, high + _MARGIN)
        return block

    def _work_out(self, low: timedelta, high: timedelta) -> _Block:
        steps = StepCounter(self._limits, self._too_often)
        begin, end = (bisect_left(self._listed, (bound,)) for bound in (low, high))
        changes = self._listed[begin:end]
        charge(10 + len(self._repeating))
        for index, rule in self._repeating:
            changes += [(at, index) for at in self._repeats(rule, low, high, steps)]
        block = _Block([], ([], []), [self._clock_before(low, begin, steps)])
        for at, index in dict(sorted(changes)).items():
            clock = self._observances[index].clock
            offsets = block.clocks[-1].offset, clock.offset
            block.instants.append(at)
            block.walls[0].append(at + max(offsets))
            block.walls[1].append(at + min(offsets))
            block.clocks.append(clock)
        return block

    def _clock_before(self, instant: timedelta, listed: int, steps: StepCounter) -> Clock:
        """The clock just before an instant, given how many listed changes precede it."""
        if not listed:
            return self._earliest
        latest = self._listed[listed - 1]
        for index, rule in self._repeating:
            # Look back in growing steps, as far as the latest change that is known.
            high, size = min(instant, rule.end()), timedelta(_BLOCK_DAYS)
            while high > latest[0]:
                if found := self._repeats(rule, high - size, high, steps):
                    latest = max(latest, (found[-1], index))
                high, size = high - size, size * 2
        return self._observances[latest[1]].clock

    def _repeats(
        self, rule: Observance, low: timedelta, high: timedelta, steps: StepCounter
    ) -> list[timedelta]:
        found = list(islice(rule.repeats(low, high), steps.left // _STEPS_PER_CHANGE + 1))
        steps.spend(10 + len(found) * _STEPS_PER_CHANGE)
        charge(8 + 4 * len(found))
        return found


def _since_year_1(time: datetime) -> timedelta:
    return datetime.combine(time, time.time()) - datetime.min
