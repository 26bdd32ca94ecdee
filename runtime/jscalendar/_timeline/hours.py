"""The hours in which free time counts: the same each week, or those that events cover."""

import re
from collections.abc import Iterator
from datetime import timedelta, tzinfo

from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._values.instants import DAY, ZERO, Instant, from_wall

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_CLOCK = r"([0-9]{1,2})(?::([0-5][0-9]))?"
_PART = re.compile(rf"([a-z]{{2,}})(?:-([a-z]{{2,}}))?|{_CLOCK}-{_CLOCK}")


class WeeklyHours:
    """Times on the wall clock for each weekday, read from a text such as "mo-fr 09:00-17:00"."""

    def __init__(self, text: str, zone: tzinfo) -> None:
        self._zone = zone
        try:
            self._times = _times_by_weekday(text)
        except Error as error:
            advice = 'write them like "mo-fr 09:00-12:00,13:00-17:00; sa 10:00-14:00"'
            raise Error(f"cannot read the hours {show(text)}: {error}; {advice}") from None

    def near(self, low: Instant, high: Instant) -> Iterator[tuple[Instant, Instant, str]]:
        """The periods that overlap a window, by start, in the form that `merged` takes."""
        # One may go on into the next day, and no offset from UTC is as much as a day.
        for number in range(low.days - 2, high.days + 2):
            day = timedelta(number)
            # The first day of year 1 is a Monday.
            periods = [
                (from_wall(day + begin, self._zone), from_wall(day + finish, self._zone), "")
                for begin, finish in self._times[number % 7]
            ]
            for period in sorted(periods):
                if max(period[0], low) < min(period[1], high):
                    yield period


def _times_by_weekday(text: str) -> list[set[tuple[timedelta, timedelta]]]:
    """Days followed by their times, again and again. Without either, all of them are meant."""
    found: list[set[tuple[timedelta, timedelta]]] = [set() for _ in _DAY_NAMES]
    groups: list[tuple[set[int], set[tuple[timedelta, timedelta]]]] = []
    joined = re.sub(" ?[-\N{EN DASH}] ?", "-", " ".join(text.lower().split()))
    for section in joined.split(";"):
        for index, word in enumerate(section.replace(",", " ").split()):
            part = _PART.fullmatch(word)
            if part is None:
                raise Error(f"{show(word)} is neither days nor a range of times")
            if index and part[1] and not groups[-1][0]:
                raise Error("days must come before their times")
            if index == 0 or (part[1] and groups[-1][1]):
                groups.append((set(), set()))
            if part[1]:
                first, last = _weekday(part[1]), _weekday(part[2] or part[1])
                groups[-1][0].update((first + n) % 7 for n in range((last - first) % 7 + 1))
            else:
                groups[-1][1].add(_range(word, *map(int, part.groups("0")[2:])))
    if not groups:
        raise Error("they are empty")
    for days, times in groups:
        for day in days or range(7):
            found[day] |= times or {(ZERO, DAY)}
    return found


def _weekday(word: str) -> int:
    for number, name in enumerate(_DAY_NAMES):
        if name.startswith(word):
            return number
    raise Error(f"{show(word)} is not a weekday")


def _range(word: str, *clock: int) -> tuple[timedelta, timedelta]:
    begin, finish = (
        timedelta(hours=hour, minutes=minute) for hour, minute in (clock[:2], clock[2:])
    )
    if begin >= DAY or finish > DAY:
        raise Error(f"{show(word)} has a time that no day has")
    if finish <= begin and ":" not in word and finish and clock[0] <= 12:
        raise Error(f"{show(word)} would end on the next day; use the 24-hour clock")
    return begin, finish if finish > begin else finish + DAY
