"""The times of a rule, for counting them and for the rules that iCalendar cannot express."""

import calendar
import dataclasses
import itertools
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta

from jscalendar._errors import LimitError
from jscalendar._limits import StepCounter
from jscalendar._syntax.ical.recur import WEEKDAYS
from jscalendar._syntax.vcalendar.grammar import Choice, Level

_MONTHS_IN = {"MP": 1, "MD": 1, "YM": 12, "YD": 12}
_STEPS_PER_TIME = 4


def weekday_of(day: date) -> str:
    return WEEKDAYS[day.isoweekday() % 7]


def completed(choice: Choice, frequency: str, start: datetime) -> Choice:
    """A choice with what it leaves to the start (policies 2 and 8), sorted and without repeats."""
    own = {
        "MP": (start.day + 6) // 7,
        "MD": start.day,
        "YM": start.month,
        "YD": start.timetuple().tm_yday,
    }
    return Choice(
        sorted(set(choice.numbers)) or [own.get(frequency, 0)],
        sorted(set(choice.weekdays), key=WEEKDAYS.index) or [weekday_of(start)],
        sorted(set(choice.times)) or [start.time()],
    )


def times(levels: Sequence[Level], start: datetime, steps: StepCounter) -> Iterator[datetime]:
    """The times from `start` on. The duration of each level is a number of its periods."""
    latest = None
    for moment in _nested(levels, start, start, steps):
        # Policy 15: the levels do not interleave.
        if latest is None or moment > latest:
            yield (latest := moment)


def _nested(
    levels: Sequence[Level], start: datetime, floor: datetime, steps: StepCounter
) -> Iterator[datetime]:
    level, *inner = levels
    # A month that is only the frame for a finer level begins on its first day.
    is_frame = level.frequency == "YM" and bool(inner) and any(inner[0].choices[0][:2])
    if is_frame:  # What the finer level leaves open still comes from the start, not from that day.
        choices = [completed(each, inner[0].frequency, start) for each in inner[0].choices]
        inner[0] = dataclasses.replace(inner[0], choices=choices)
    left = level.duration or -1
    for period in itertools.count():
        try:
            moments = _in_period(level, level.choices, start, period, is_frame, steps)
            if left == 1 and level.last:
                marked = _in_period(level, [level.last], start, period, is_frame, steps)
                moments = [each for each in moments if not marked or each <= marked[-1]]
        except LimitError:
            raise
        except (OverflowError, ValueError):  # After the year 9999.
            return
        for moment in moments:
            if is_frame and moment >= floor.replace(day=1, hour=0, minute=0, second=0):
                yield from _nested(inner, moment, max(moment.replace(hour=0), floor), steps)
            elif moment >= floor:
                yield from _nested(inner, moment, moment, steps) if inner else [moment]
        # Policy 6: a month that lacks the day does not count.
        left -= bool(moments)
        if not left:
            return


def _in_period(
    level: Level,
    choices: list[Choice],
    start: datetime,
    period: int,
    is_frame: bool,
    steps: StepCounter,
) -> list[datetime]:
    distance = period * level.interval
    steps.spend(_STEPS_PER_TIME)
    if level.frequency == "M":
        return [start + timedelta(minutes=distance)]
    found: set[datetime] = set()
    for given in choices:
        choice = completed(given, level.frequency, start)
        days = _days(level.frequency, choice, start.replace(day=1) if is_frame else start, distance)
        steps.spend(
            len([*given.numbers, *given.weekdays, *given.times])
            + _STEPS_PER_TIME * (1 + len(days) * len(choice.times))
        )
        found.update(datetime.combine(day, clock) for day in days for clock in choice.times)
    return sorted(found)


def _days(frequency: str, choice: Choice, start: datetime, distance: int) -> list[date]:
    """The days of a choice in the period that lies `distance` periods after that of `start`."""
    if frequency == "D":
        return [start.date() + timedelta(distance)]
    if frequency == "W":
        days = [WEEKDAYS.index(day) - start.isoweekday() % 7 for day in choice.weekdays]
        return [start.date() + timedelta(7 * distance + day) for day in days]
    year, month = divmod(start.year * 12 + start.month - 1 + distance * _MONTHS_IN[frequency], 12)
    first = date(year, 1 if frequency == "YD" else month + 1, 1)
    if frequency == "YM":
        fitting = [n for n in choice.numbers if start.day <= calendar.monthrange(year, n)[1]]
        return [date(year, number, start.day) for number in fitting]
    if frequency == "YD":
        options = [range(365 + calendar.isleap(year))]
    elif frequency == "MD":
        options = [range(calendar.monthrange(year, first.month)[1])]
    else:
        options = [
            range((WEEKDAYS.index(day) - first.isoweekday()) % 7, length, 7)
            for length in calendar.monthrange(year, first.month)[1:]
            for day in choice.weekdays
        ]
    return [
        first + timedelta(offsets[number - (number > 0)])
        for offsets in options
        for number in choice.numbers
        if abs(number) <= len(offsets)
    ]
