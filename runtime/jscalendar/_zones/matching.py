"""Finds the IANA zone that has the offsets of a custom one, or else fits its uses best."""

import bisect
import functools
import itertools
import re
from collections.abc import Iterator
from datetime import datetime, timedelta, tzinfo
from typing import TypeAlias

from jscalendar._json.values import JsonObject
from jscalendar._limits import StepCounter, charge
from jscalendar._values.times import UTC_ID
from jscalendar._zones.database import iana, iana_names
from jscalendar._zones.names import guess_tzid, known_tzid

_Offsets: TypeAlias = tuple[tuple[int, timedelta | None], ...]
"""Each offset in a year, with the second of local time at which it begins."""

_DAY = 86400
_STEPS_PER_YEAR = 100
_MOST_TIMES = 2000
"""How many times decide among zones of which none is exact."""
# Dates fall on the same weekdays every 28 years. Yearly rules that agree for so long always do.
_CYCLE = 28
# IANA's database lists single changes up to 2037 at most, except in zones that follow Ramadan.
_RULES_ONLY = 2038


class IanaMatch:
    """A custom zone, and the IANA zone that comes closest to it.

    Call `cover` for every use of the custom zone before reading `name` or `zone`.
    """

    def __init__(self, custom: tzinfo, definition: JsonObject, counter: StepCounter) -> None:
        self.custom = custom
        self._definition, self._counter = definition, counter
        self._first, self._last = datetime.max, datetime.min
        self._uses: list[Iterator[datetime]] = []
        self._offsets = functools.cache(self._custom_offsets)
        self._agrees = functools.cache(self._compare)

    def cover(self, first: datetime, last: datetime, times: Iterator[datetime]) -> None:
        """Ask for an IANA zone that agrees from `first` to `last`, or at least at `times`."""
        self._uses.append(times)
        self._first, self._last = min(self._first, first), max(self._last, last)

    def is_exact(self, first: datetime, last: datetime) -> bool:
        """Whether the IANA zone agrees at every moment of the years of these times."""
        return self._agrees(self.name, first.year, last.year)

    def differs_near(self, day: int) -> bool:
        """False if the zones have one and the same offset around the day of this ordinal."""
        if not 2 < day < datetime.max.toordinal() - 3:
            return True
        charge(15)
        times = [datetime.fromordinal(day + step) for step in range(-1, 3)]
        return len({zone.utcoffset(t) for zone in (self.custom, self.zone) for t in times}) > 1

    @property
    def zone(self) -> tzinfo:
        return _iana(self.name)

    @functools.cached_property
    def name(self) -> str:
        """A zone that agrees in all years, or else the one that moves the fewest times."""
        last = self._years(self._first.year, self._last.year)[-1]
        times = [datetime(last, month, 15) for month in (1, 7)]
        wanted = [self.custom.utcoffset(time) for time in times]
        similar = []
        charge(len(_best_known_first()))
        for name in self._candidates():
            if [_iana(name).utcoffset(time) for time in times] == wanted:
                if not self._agrees(name, last, last):
                    similar.append((1, name))
                elif self._agrees(name, self._first.year, self._last.year):
                    return name
                else:
                    similar.append((0, name))
        nearest = guess_tzid(_fixed(self.custom.utcoffset(self._first))) or UTC_ID
        names = [name for _, name in sorted(similar, key=lambda pair: pair[0])]
        return self._best_fit(list(dict.fromkeys([*names, nearest, *self._candidates()])))

    def _best_fit(self, names: list[str]) -> str:
        """The first of the zones that move the fewest times. Each use has its share of those."""
        share = max(_MOST_TIMES // len(self._uses), 1)
        times = {time for use in self._uses for time in itertools.islice(use, share)}
        offsets = [(time, self.custom.utcoffset(time)) for time in sorted(times)]
        best, fewest = names[0], len(offsets)
        for name in names:
            zone = _iana(name)
            charge(10)
            # Most zones are wrong all year, which a few times show.
            if all(zone.utcoffset(t) != offset for t, offset in offsets[:: len(offsets) // 20 + 1]):
                continue
            moved = (time for time, offset in offsets if zone.utcoffset(time) != offset)
            if (count := sum(1 for _ in itertools.islice(moved, fewest))) < fewest:
                best, fewest = name, count
            charge(len(offsets) // 4)
            if not fewest:
                break
            self._counter.spend(len(offsets) // _STEPS_PER_YEAR)
        return best

    def _candidates(self) -> Iterator[str]:
        """All of IANA's zones: first those that the definition hints at, then the best known."""
        for hint in (self._definition["tzId"], *self._definition.get("aliases", ())):
            if name := known_tzid(hint) or guess_tzid(hint):
                yield name
        yield from _best_known_first()

    def _compare(self, name: str, first: int, last: int) -> bool:
        years = self._years(first, last)
        return all(self._offsets(year) == _iana_offsets(name, year) for year in years)

    def _custom_offsets(self, year: int) -> _Offsets:
        self._counter.spend(_STEPS_PER_YEAR)
        charge(1200)
        return _offsets(self.custom, year)

    def _years(self, first: int, last: int) -> range:
        return range(first, min(last, max(first, self._settled) + _CYCLE) + 1)

    @functools.cached_property
    def _settled(self) -> int:
        """The year from which both zones only repeat their rules."""
        rules = [self._definition.get(name) for name in ("standard", "daylight")]
        return max([_RULES_ONLY, *map(int, re.findall(r"(\d{4})-\d\d-\d\dT", repr(rules)))])


@functools.cache
def _best_known_first() -> list[str]:
    known = ["Europe/Berlin", "Europe/London", "Europe/Athens", "Australia/Sydney"]
    known += ["America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles"]
    fixed = sorted(name for name in iana_names() if re.fullmatch(r"Etc/GMT[-+][1-9]\d?", name))
    places = sorted(name for name in iana_names() if "/" in name)
    return list(dict.fromkeys([UTC_ID, *fixed, *known, *places]))


def _iana(name: str) -> tzinfo:
    zone = iana(name)
    assert zone is not None
    return zone


def _fixed(offset: timedelta | None) -> str:
    return f"UTC{round((offset or timedelta(0)) / timedelta(hours=1)):+}"


@functools.lru_cache(maxsize=8192)
def _iana_offsets(name: str, year: int) -> _Offsets:
    charge(400)
    return _offsets(_iana(name), year)


def _offsets(zone: tzinfo, year: int) -> _Offsets:
    origin = datetime(year, 1, 1)
    end = int((datetime(year, 12, 31, 23, 59, 59) - origin).total_seconds())

    def offset_at(second: int) -> timedelta | None:
        return zone.utcoffset(origin + timedelta(seconds=second))

    found = [(0, offset_at(0))]
    for low in range(0, end, _DAY):
        if (offset := offset_at(high := min(low + _DAY, end))) != found[-1][1]:
            seconds = range(low, high + 1)
            change = bisect.bisect_left(seconds, True, key=lambda s: offset_at(s) != found[-1][1])
            found.append((seconds[change], offset))
    return tuple(found)
