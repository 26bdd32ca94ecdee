"""The text of a recurrence rule, in the basic grammar (section 2) or the extended (section 6)."""

import itertools
import re
from dataclasses import dataclass, field
from datetime import time
from typing import NamedTuple

from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._syntax.ical.recur import WEEKDAYS

_FREQUENCY = re.compile(r"(MP|MD|YM|YD|D|W|M)([0-9]{1,9})")
_DURATION = re.compile(r"#([0-9]{1,9})")
_TIME = re.compile(r"([01][0-9]|2[0-3])([0-5][0-9])")
_NUMBER = re.compile(r"([0-9]{1,3})([-+]?)")
_END_DATE = re.compile(r"[0-9]{4}-?[0-9]{2}-?[0-9]{2}(?:T.*)?")
_LARGEST = {"MP": 5, "MD": 31, "YM": 12, "YD": 366}
_SIZE = {"YM": 4, "YD": 4, "MP": 3, "MD": 3, "W": 2, "D": 1, "M": 0}


class Choice(NamedTuple):
    """Some days and times of a period. What is left empty comes from the start."""

    numbers: list[int]
    """Months, days or positions in the month. A negative one counts from the end."""

    weekdays: list[str]
    times: list[time]


@dataclass
class Level:
    """One frequency of a rule. Each of its occurrences starts the next level."""

    frequency: str
    interval: int
    choices: list[Choice] = field(default_factory=lambda: [Choice([], [], [])])
    duration: int | None = None
    """The number after "#". Zero is for ever."""

    last: Choice | None = None
    """What has the end marker "$": in the last period, nothing comes after it."""


class Rule(NamedTuple):
    levels: list[Level]
    end: str | None


def is_rule(text: str) -> bool:
    return bool(_FREQUENCY.match(text.strip().upper()))


def parse(text: str) -> Rule:
    """Raises `Error` with the word that is not understood."""
    words = re.sub(r"#\s*", " #", text.upper()).split()
    ends = [word for word in words if _END_DATE.fullmatch(word)]
    if len(ends) > 1:
        raise Error("it has two end dates")
    levels: list[Level] = []
    for word in words:
        if match := _FREQUENCY.fullmatch(word):
            if not int(match[2]) or (levels and _SIZE[match[1]] >= _SIZE[levels[-1].frequency]):
                raise Error(f"{show(word)} has no interval, or is not finer than what is before it")
            levels.append(Level(match[1], int(match[2])))
        elif word not in ends and not (levels and _add(levels[-1], word)):
            raise Error(f"{show(word)} is not understood")
    if not levels:
        raise Error("it has no frequency")
    # Policy 11 forbids this, but it can only mean that the whole rule goes on.
    for outer, inner in reversed(list(itertools.pairwise(levels))):
        if inner.duration == 0:
            outer.duration, inner.duration = outer.duration or 0, 1
    return Rule(levels, ends[0] if ends else None)


def _add(level: Level, word: str) -> bool:
    """Add a word to a level, if it can stand there."""
    if match := _DURATION.fullmatch(word):
        is_first, level.duration = level.duration is None, int(match[1])
        return is_first
    is_last, word = word.endswith("$"), word.removesuffix("$")
    frequency, choice = level.frequency, level.choices[-1]
    number = _number(word, frequency)
    if number is not None:
        if choice.weekdays or choice.times:
            level.choices.append(choice := Choice([], [], []))
        choice.numbers.append(number)
        last = Choice([number], choice.weekdays, choice.times)
    elif word in WEEKDAYS and frequency in ("W", "MP"):
        if choice.times:
            level.choices.append(choice := Choice(choice.numbers[-_LARGEST["MP"] * 2 :], [], []))
        choice.weekdays.append(word)
        last = Choice(choice.numbers, [word], choice.times)
    elif (match := _TIME.fullmatch(word)) and frequency != "M":
        choice.times.append(time(int(match[1]), int(match[2])))
        last = Choice(choice.numbers, choice.weekdays, choice.times[-1:])
    else:
        return False
    if is_last:
        level.last = last
    return True


def _number(word: str, frequency: str) -> int | None:
    match = _NUMBER.fullmatch("1-" if (word, frequency) == ("LD", "MD") else word)
    if not match or not 1 <= int(match[1]) <= _LARGEST.get(frequency, 0):
        return None
    if match[2] == "-":
        return None if frequency == "YM" else -int(match[1])
    return int(match[1])
