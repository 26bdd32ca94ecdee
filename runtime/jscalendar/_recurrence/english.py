"""A rule in plain English. Whatever can change its occurrences is said."""

from collections.abc import Iterable, Iterator, Sequence, Set
from datetime import datetime, time
from itertools import groupby, product

from jscalendar._json.values import show
from jscalendar._recurrence.calendars.systems import LIKE_GREGORIAN, SYSTEMS
from jscalendar._recurrence.rule import MOST_WEEKS, Rule

# The names in the `calendar` module follow the locale.
DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_ORDINALS = ("first", "second", "third", "fourth", "fifth")
_WORKDAYS = frozenset((weekday, 0) for weekday in range(5))
_MOST_CLOCK_TIMES = 8


def describe(rule: Rule) -> str:
    """Such as "every 2 weeks on Monday and Friday, 10 times"."""
    unit = "day" if rule.frequency == "daily" else rule.frequency.removesuffix("ly")
    if unit not in ("month", "year"):
        # These two have a meaning only for months and years.
        rule = rule._replace(by_day=frozenset((day, 0) for day, _ in rule.by_day), skip="omit")
    every = f"every {unit}" if rule.interval == 1 else f"every {rule.interval} {unit}s"
    workdays = rule.by_day == _WORKDAYS and not (rule.by_month_day or rule.by_year_day)
    times = _times(rule)
    if workdays and every in ("every day", "every week") and not rule.by_set_position:
        every, rule = "every weekday", rule._replace(by_day=frozenset())
    if rule.rscale not in LIKE_GREGORIAN:
        name = rule.rscale.capitalize() if rule.rscale in SYSTEMS else show(rule.rscale)
        every += f" of the {name} calendar"
    # Outlook writes "the third Thursday" and "the last weekday" with bySetPosition.
    in_one_month = unit == "month" or (unit == "year" and len(rule.by_month) == 1)
    other_parts = times or rule.by_month_day or rule.by_year_day or rule.by_week_no
    counted = []
    if rule.by_set_position and in_one_month and not other_parts and rule.skip == "omit":
        if workdays:
            counted = [f"on the {_listed(map(_position, _ordered(rule.by_set_position)))} weekday"]
            rule = rule._replace(by_day=frozenset(), by_set_position=frozenset())
        elif [nth for _, nth in rule.by_day] == [0]:
            numbered = frozenset(
                (day, nth) for day, _ in rule.by_day for nth in rule.by_set_position
            )
            rule = rule._replace(by_day=numbered, by_set_position=frozenset())
    days, conditions = _days(rule, unit)
    text = " ".join(filter(None, [every, *counted, *days, times]))
    return ", ".join([text, *conditions, *_remarks(rule, unit)])


def _days(rule: Rule, unit: str) -> tuple[list[str], list[str]]:
    """The phrases that name days, and those that narrow them down."""
    named, conditions = [], []
    if rule.by_month_day:
        days = _listed(map(_day_of_month, _ordered(rule.by_month_day)))
        of_month = unit != "month" and not rule.by_month
        named.append(f"on the {days}{' of the month' * of_month}")
    if rule.by_year_day:
        days = f"the {_listed(map(_position, _ordered(rule.by_year_day)))} day of the year"
        if named:
            conditions.append(f"if that is {days.replace(' and ', ' or ')}")
        else:
            named.append(f"on {days}")
    if rule.by_day and named:
        period = "month" if unit == "month" or rule.by_month else "year"
        choices = _listed(_weekdays(rule.by_day, "a ", f" of the {period}"), "or")
        conditions.append(f"if that is {choices}")
    elif rule.by_day:
        names = ["weekdays"] if rule.by_day == _WORKDAYS else _weekdays(rule.by_day, "", "")
        named.append(f"on {_listed(names)}")
    if rule.by_month:
        numbered = rule.by_month_day or (named and all(nth for _, nth in rule.by_day))
        word = "of" if numbered and (rule.by_month_day or not rule.by_year_day) else "in"
        order = sorted(rule.by_month, key=lambda month: (int(month.rstrip("L")), month))
        named.append(f"{word} {_listed(_month(month, rule.rscale) for month in order)}")
    if rule.by_week_no:
        named.append(
            f"in the {_listed(map(_position, _ordered(rule.by_week_no)))} week of the year"
        )
    return named, conditions


def _weekdays(days: Set[tuple[int, int]], article: str, period: str) -> Iterator[str]:
    for nth in _ordered({nth for _, nth in days}):
        for name in [name for day, name in enumerate(DAY_NAMES) if (day, nth) in days]:
            if abs(nth) > MOST_WEEKS:
                yield f"a {name} that no year has"
            else:
                yield f"the {_position(nth)} {name}{period}" if nth else article + name


def _month(month: str, scale: str) -> str:
    number = int(month.rstrip("L"))
    known = scale in LIKE_GREGORIAN and number <= len(_MONTHS)
    name = _MONTHS[number - 1] if known else f"month {number}"
    return f"the leap month after {name}" if month.endswith("L") else name


def _times(rule: Rule) -> str:
    parts = {"hour": rule.by_hour, "minute": rule.by_minute, "second": rule.by_second}
    named = {unit: sorted(values) for unit, values in parts.items() if values}
    count = len(rule.by_hour) * len(rule.by_minute) * max(1, len(rule.by_second))
    if 0 < count <= _MOST_CLOCK_TIMES:
        clocks = (":".join(f"{part:02}" for part in clock) for clock in product(*named.values()))
        return f"at {_listed(clocks)}"
    return ", ".join(
        f"at {unit}{'s' * (len(values) > 1)} {_listed(_ranges(values))}"
        for unit, values in named.items()
    )


def _remarks(rule: Rule, unit: str) -> Iterator[str]:
    if rule.by_set_position:
        positions = _listed(map(_position, _ordered(rule.by_set_position)))
        yield f"but only the {positions} of these in each {unit}"
    splits_weeks = unit == "week" and rule.by_day and (rule.interval > 1 or rule.by_set_position)
    if rule.first_day_of_week and (splits_weeks or rule.by_week_no):
        yield f"with weeks that start on {DAY_NAMES[rule.first_day_of_week]}"
    if rule.skip != "omit":
        yield f"moving a date that does not exist {rule.skip}"
    if rule.count is not None:
        yield {1: "once", 2: "twice"}.get(rule.count, f"{rule.count} times")
    if rule.until is not None:
        yield f"until {_moment(rule.until)}"


def _moment(moment: datetime) -> str:
    day = f"{moment.day} {_MONTHS[moment.month - 1]} {moment.year}"
    if moment.time() == time(23, 59, 59):
        return day
    exact = moment.second or moment.microsecond
    return f"{day} at {moment.time().isoformat('auto' if exact else 'minutes')}"


def _ordered(positions: Iterable[int]) -> list[int]:
    """Those that count from the start, and then those that count from the end."""
    return sorted(positions, key=lambda nth: (nth < 0, nth))


def _position(nth: int) -> str:
    word = _ORDINALS[abs(nth) - 1] if abs(nth) <= len(_ORDINALS) else _numeral(abs(nth))
    return word if nth > 0 else "last" if nth == -1 else f"{word} to last"


def _day_of_month(nth: int) -> str:
    return _numeral(nth) if nth > 0 else f"{_position(nth)} day"


def _numeral(number: int) -> str:
    last = 0 if number % 100 in (11, 12, 13) else number % 10
    return f"{number}{ {1: 'st', 2: 'nd', 3: 'rd'}.get(last, 'th') }"


def _ranges(numbers: Sequence[int]) -> Iterator[str]:
    """Ordered numbers, with three or more in a row as "9 to 17"."""
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in pairs]
        yield from [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run


def _listed(words: Iterable[str], conjunction: str = "and") -> str:
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last
