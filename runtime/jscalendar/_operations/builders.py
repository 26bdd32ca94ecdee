"""Common needs in one step. What they return is an ordinary object, to be changed further."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta

from jscalendar import _fields as fields
from jscalendar import _zones
from jscalendar._codec import unstructure
from jscalendar._errors import Error
from jscalendar._json.values import read_at, show
from jscalendar._strings.syntax import is_email
from jscalendar._strings.uris import mailto
from jscalendar._values import instants
from jscalendar._values.duration import Duration
from jscalendar._values.times import UTC_ID
from jscalendar.model import Alert, Event, OffsetTrigger, Participant, Role


def timed_event(start: datetime, end: datetime, *, title: str = "") -> Event:
    """An event between two times, in the zone of `start`. It floats if both are naive.

    It is in UTC if `start` has only an offset and no IANA zone, or is the second of two times
    that read the same on the clock, which JSCalendar has no other way to tell from the first.

    Args:
        start: When it begins.
        end: When it is over, in any zone.
        title: Its title.

    Raises:
        Error: Only one of the times is aware, or the end is before the start.

    Example:
        >>> start = datetime(2027, 3, 1, 9, tzinfo=ZoneInfo("Europe/Berlin"))
        >>> event = jsc.timed_event(start, start + timedelta(minutes=90))
        >>> event.time_zone, str(event.duration)
        ('Europe/Berlin', 'PT1H30M')
    """
    if not (isinstance(start, datetime) and isinstance(end, datetime)):
        raise TypeError("start and end must be datetimes; for dates, use all_day_event")
    floating = start.utcoffset() is None
    if floating != (end.utcoffset() is None):
        raise Error("start and end must both be aware, or both be naive")
    begin = instants.from_moment(start, UTC)
    length = instants.from_moment(end, UTC) - begin
    if length < timedelta(0):
        raise Error(f"the end, {end.isoformat()}, is before the start, {start.isoformat()}")
    # As elapsed time: days would move the wall clock, and miss `end` if the clocks change.
    hours, rest = divmod(length, timedelta(hours=1))
    duration = Duration(length) if floating else Duration(hours=hours, seconds=rest.total_seconds())
    local, name = start.replace(tzinfo=None, fold=0), _zones.name_of(start.tzinfo)
    zone = _zones.iana(name) if name else None
    if not floating and (
        zone is None or instants.from_wall(local - instants.ORIGIN, zone) != begin
    ):
        local, name = fields.utc_time(start).replace(tzinfo=None), UTC_ID
    return Event(title=title, start=local, time_zone=name, duration=duration)


def all_day_event(day: date, *, days: int = 1, title: str = "") -> Event:
    """An event that fills whole days, wherever its reader is.

    Args:
        day: The first day.
        days: How many days it lasts.
        title: Its title.

    Raises:
        Error: `days` is less than 1.

    Example:
        >>> jsc.end_of(jsc.all_day_event(date(2027, 3, 1), days=2))
        datetime.datetime(2027, 3, 3, 0, 0)
    """
    if days < 1:
        raise Error(f"an all-day event lasts at least one day, not {days}")
    start = datetime.combine(day, time.min)
    return Event(title=title, start=start, duration=Duration(f"P{days}D"), show_without_time=True)


def end_of(event: Event) -> datetime:
    """When an event, or the first occurrence of a series, is over: aware, or naive if it floats.

    Args:
        event: The event. If only its group defines its zone, use a `Timeline` of the group.

    Raises:
        Error: Its time zone is unknown.

    Example:
        >>> start = datetime(2027, 3, 1, 9)
        >>> event = jsc.Event(start=start, time_zone="Asia/Tokyo", duration="PT1H")
        >>> jsc.end_of(event).isoformat()
        '2027-03-01T10:00:00+09:00'
    """
    days, elapsed = instants.parts_of(event.duration)
    wall = event.start - instants.ORIGIN + days
    if event.time_zone is None:
        return instants.to_local(wall + elapsed)
    definitions = {name: unstructure(zone) for name, zone in event.time_zones.items()}
    zone = read_at("timeZone", _zones.resolve, event.time_zone, definitions)
    return instants.to_datetime(instants.from_wall(wall, zone) + elapsed, zone)


def email_participant(
    email: str,
    *,
    name: str | None = None,
    roles: Iterable[Role | str] = (Role.ATTENDEE,),
    invite: bool = False,
) -> Participant:
    """A participant with an email address, valid in any event or task.

    Args:
        email: The address, without "mailto:".
        name: The name to show.
        roles: What the participant does; at least one.
        invite: Whether to set `send_to`. The item then needs a `reply_to` (RFC 8984, 4.4.6).

    Raises:
        Error: `email` is no email address, or `roles` is empty.

    Example:
        >>> jsc.email_participant("ada@example.com", name="Ada").calendar_address
        'mailto:ada@example.com'
    """
    if not is_email(email):
        raise Error(f'{show(email)} is not an email address; write it like "ada@example.com"')
    given = {roles} if isinstance(roles, str) else set(roles)
    if not given:
        raise Error("a participant needs at least one role")
    address = mailto(email)
    if invite:
        return Participant(email=email, send_to={"imip": address}, name=name, roles=given)
    return Participant(email=email, calendar_address=address, name=name, roles=given)


def alert_before(*, days: int = 0, hours: float = 0, minutes: float = 0) -> Alert:
    """An alert that is displayed some time before each start.

    Args:
        days: Days on the wall clock.
        hours: Hours of elapsed time.
        minutes: Minutes of elapsed time.

    Raises:
        Error: The time is negative, or too long for a `timedelta`.

    Example:
        >>> str(jsc.alert_before(minutes=10).trigger.offset)
        '-PT10M'
    """
    if min(days, hours, minutes) < 0:
        raise Error("the time before the start cannot be negative")
    if days + hours / 24 + minutes / 1440 >= timedelta.max.days:
        raise Error("the time before the start is too long")
    return Alert(trigger=OffsetTrigger(offset=-Duration(days=days, hours=hours, minutes=minutes)))
