"""The converters and initial values of the generated classes' fields."""

from datetime import UTC, datetime, timedelta

from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._values.duration import Duration, parse_duration


def uuid() -> str:
    """A new `uid`."""
    from uuid import uuid4

    return str(uuid4())


def now() -> datetime:
    """The present, to the second: iCalendar has no finer time."""
    return datetime.now(UTC).replace(microsecond=0)


def local_time(value: datetime) -> datetime:
    if not isinstance(value, datetime):
        raise Error(f"a local time must be a datetime, not {show(value)}")
    if value.tzinfo is not None:
        raise Error(
            f"{value.isoformat()} is aware, but this is a local time; "
            "give a naive datetime, and name the zone in time_zone"
        )
    return value


def utc_time(value: datetime) -> datetime:
    if not isinstance(value, datetime):
        raise Error(f"a UTC time must be a datetime, not {show(value)}")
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
    raise Error(f'a duration must be a timedelta or a string such as "PT1H", not {show(value)}')


def optional_local_time(value: datetime | None) -> datetime | None:
    return None if value is None else local_time(value)


def optional_utc_time(value: datetime | None) -> datetime | None:
    return None if value is None else utc_time(value)


def optional_duration(value: Duration | timedelta | str | None) -> Duration | None:
    return None if value is None else duration(value)
