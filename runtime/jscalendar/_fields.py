"""The converters and initial values of the generated classes' fields.

Those of times and durations refuse a wrong value. The others leave what they do not know as it
is, for `validate` to report.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Any, Protocol, TypeVar, cast

from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._missing import Missing
from jscalendar._values.duration import Duration, parse_duration
from jscalendar._values.times import UTC_ID

_T_co = TypeVar("_T_co", covariant=True)
_DAY = r"([-+]?[0-9]{1,3})?(mo|tu|we|th|fr|sa|su)"


class Several(Protocol[_T_co]):
    """A list, set or tuple, but not a string, whose `__contains__` takes only strings."""

    def __iter__(self) -> Iterator[_T_co]: ...
    def __contains__(self, item: object, /) -> bool: ...


def uuid() -> str:
    """A new `uid`."""
    from uuid import uuid4

    return str(uuid4())


def now() -> datetime:
    """The present, to the second: iCalendar has no finer time."""
    return datetime.now(UTC).replace(microsecond=0)


def local_time(value: datetime) -> datetime:
    if not isinstance(value, datetime):
        return _refuse(value, "a local time must be a datetime")
    if value.tzinfo is not None:
        raise Error(
            f"{value.isoformat()} is aware, but this is a local time; "
            "give a naive datetime, and name the zone in time_zone"
        )
    return value


def utc_time(value: datetime) -> datetime:
    if not isinstance(value, datetime):
        return _refuse(value, "a UTC time must be a datetime")
    if value.tzinfo is UTC:
        return value
    if value.utcoffset() is None:
        raise Error(f"{value.isoformat()} is naive, but this is an instant; give it a tzinfo")
    try:
        return value.astimezone(UTC)
    except OverflowError:
        raise Error(f"{value.isoformat()} lies outside the years 1 to 9999 in UTC") from None


def duration(value: Duration | timedelta | str) -> Duration:
    if isinstance(value, Duration):
        return value
    if isinstance(value, str):
        return parse_duration(value)
    if isinstance(value, timedelta):
        return Duration(value)
    return _refuse(value, 'a duration must be a timedelta or a string such as "PT1H"')


def _refuse(value: Any, rule: str) -> Any:
    """Raise, unless this is a copy of a partial object in the making."""
    if not isinstance(value, Missing):
        raise Error(f"{rule}, not {show(value)}")
    return value


def optional_local_time(value: datetime | None) -> datetime | None:
    return None if value is None else local_time(value)


def optional_utc_time(value: datetime | None) -> datetime | None:
    return None if value is None else utc_time(value)


def optional_duration(value: Duration | timedelta | str | None) -> Duration | None:
    return None if value is None else duration(value)


class _Day(datetime):
    """A date on its way into a task. `settle_days` gives it its time."""


def task_time(value: date | None) -> datetime | None:
    if isinstance(value, date) and not isinstance(value, datetime):
        return _Day.combine(value, time.min)
    return optional_local_time(value)


def settle_days(task: Any) -> None:
    """A task that was given a date is shown without times, unless its other time has an hour.

    Then a `start` is the beginning of its day, and a `due` the end.
    """
    if not hasattr(task, "_slot_due"):
        return  # `__init__` has set `start`, and comes back with `due`.
    start, due = task._slot_start, task._slot_due
    if type(start) is _Day or type(due) is _Day:
        timed = any(moment and moment.time() != time.min for moment in (start, due))
        task.show_without_time = not timed
        if type(start) is _Day:
            task._slot_start = datetime.combine(start, time.min)
        if type(due) is _Day:
            task._slot_due = datetime.combine(due, time(23, 59, 59) if timed else time.min)


AFTER_ASSIGNMENT: dict[object, Callable[[Any], None]] = {task_time: settle_days}
"""What a converter leaves to do with the whole object."""


def zone_id(value: str | tzinfo | None) -> str | None:
    """The name of a zone of `zoneinfo` or pytz, or of UTC or a whole hour's offset from it."""
    if not isinstance(value, tzinfo):
        return value
    name: Any = getattr(value, "key", None) or getattr(value, "zone", None)
    if not name and (offset := value.utcoffset(None)) is not None:
        hours, rest = divmod(offset, timedelta(hours=1))
        if not rest and -12 <= hours <= 14:
            name = f"Etc/GMT{-hours:+}" if hours else UTC_ID  # These have the sign of POSIX.
    return cast(str, name or value)


def as_set(value: Any) -> Any:
    return value if type(value) is set or not _is_several(value) else _set_if_possible(list(value))


def _set_if_possible(items: list[Any]) -> Any:
    try:
        return set(items)
    except TypeError:
        return items


def as_list(value: Any) -> Any:
    """A new list, of any iterable."""
    return value if isinstance(value, Missing) else list(value)


def months(value: Any) -> Any:
    """3 is "3"."""
    return _each(value, _month)


def _month(month: Any) -> Any:
    return str(int(month)) if _is_number(month) else month


def weekdays(value: Any, n_day: Any, weekday: Any) -> Any:
    """The name of a day, also as iCalendar has it ("MO", "-1FR"), is an `NDay`."""

    def convert(day: Any) -> Any:
        if not isinstance(day, str) or not (match := re.fullmatch(_DAY, day.lower())):
            return day
        return n_day(day=weekday(match[2]), nth_of_period=int(match[1]) if match[1] else None)

    return _each([value] if isinstance(value, n_day) else value, convert)


def _each(value: Any, convert: Any) -> Any:
    """A list of one value or several. A list with nothing to convert stays the same object."""
    if type(value) is list:
        result = list(map(convert, value))
        return value if result == value else result
    if not _is_several(value):
        return value if (one := convert(value)) is value else [one]
    # A set is sorted, so that the same program always writes the same text.
    return list(map(convert, sorted(value, key=str) if isinstance(value, Set) else value))


def _is_several(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Missing)


def _is_number(value: object) -> bool:
    return isinstance(value, int) and not isinstance(value, bool) and abs(value) < 100
