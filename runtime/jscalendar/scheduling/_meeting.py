"""Everything of one uid, as the series and whole occurrences.

iTIP speaks of whole components, where JSCalendar has patches. An occurrence is known by a key that
does not depend on the zone it was named in: its recurrence id in UTC, or as it is if it floats.
"""

import copy
from collections.abc import Iterator
from datetime import datetime

from jscalendar._errors import Error
from jscalendar._json import patch as _patch
from jscalendar._json.members import as_array, without
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._limits import Limits
from jscalendar._mapping.core.moments import UTC_ZONE, Moment, Zone
from jscalendar._mapping.properties.occurrences import Occurrences
from jscalendar._series.instances import (
    anchor_of,
    instance_of,
    zones_of,
)
from jscalendar._series.members import INSTANCE_MEMBERS, RULE_MEMBERS, status_member
from jscalendar._values.times import MIDNIGHT, format_utc, parse_utc
from jscalendar.scheduling import _history, _people
from jscalendar.scheduling._history import OLDEST, ORGANIZER, SENT, SERIES, Age, History


def is_cancelled(item: JsonObject) -> bool:
    return item.get(status_member(item)) == "cancelled"


def cancelled(item: JsonObject) -> JsonObject:
    return item | {status_member(item): "cancelled"}


def updated_at(item: JsonObject, time: datetime) -> JsonObject:
    """An item that was changed at a time. Its `updated` never goes back."""
    return item | {"updated": format_utc(max(time, parse_utc(item["updated"])))}


class Meeting:
    """An event or task with its occurrences. Its JSON is replaced, and never changed in place."""

    def __init__(self, uid: str, type: str, limits: Limits) -> None:
        self.uid, self.type, self.limits = uid, type, limits
        self.series: JsonObject | None = None
        """Without overrides. `None` for someone who is invited to single occurrences."""
        self.occurrences: dict[str, JsonObject] = {}
        """Those that have an override or stand alone."""
        self.excluded: set[str] = set()
        self.history: History = {}
        self.organizer: str | None = None
        self.patches: dict[str, PatchObject] = {}
        """The overrides as they were stored, to store them alike again."""
        self.separate: set[str] = set()
        """The occurrences that were stored as entries of their own."""
        self._zones: dict[str, Zone] = {}
        self._times: tuple[JsonObject, Occurrences] | None = None

    def copy(self) -> "Meeting":
        other = copy.copy(self)
        other.occurrences, other.excluded = dict(self.occurrences), set(self.excluded)
        other.history = {key: dict(ages) for key, ages in self.history.items()}
        return other

    # Keys

    def zone(self, item: JsonObject, member: str = "timeZone") -> Zone | None:
        """The zone that a member names. `None` if it floats, or if nothing defines the zone."""
        name = item.get(member)
        if name is None or name == UTC_ZONE.id:
            return UTC_ZONE if name else None
        if name not in self._zones:
            try:
                self._zones[name] = Zone(name, name, zones_of(item, {}, self.limits)(name))
            except Error:
                return None
        return self._zones[name]

    @property
    def times(self) -> Occurrences | None:
        """The times that the rules of the series give."""
        series = self.series
        if series is None or (start := anchor_of(series)) is None:
            return None
        if self._times is None or self._times[0] is not series:
            zone = self.zone(series)
            is_date = bool(series.get("showWithoutTime")) and start.endswith(MIDNIGHT) and not zone
            self._times = series, Occurrences(series, Moment(start, zone, is_date), self.limits)
        return self._times[1]

    def key_at(self, local: str) -> str:
        """The key for a recurrence id on the clock of the series."""
        times = self.times
        if times is None or times.start.zone is None:
            return local
        utc = times.start.at(local).seen_from(UTC_ZONE)
        # A time that the clocks skip is the same instant as a later one, which may also occur.
        return f"{utc}Z" if times.key(Moment(utc, UTC_ZONE)) == local else local

    def local_id(self, key: str) -> str:
        """The recurrence id for a key, on the clock of the series."""
        return self._meant(_moment(key)) if key.endswith("Z") else key

    def _meant(self, moment: Moment) -> str:
        return self.times.key(moment) if self.times else moment.local

    def key_for(self, moment: Moment) -> str:
        """The key of the occurrence that a time means, in whatever form and zone it is given."""
        times = self.times
        if times is None:
            return f"{moment.seen_from(UTC_ZONE)}Z" if moment.zone else moment.local
        local = times.key(moment)
        if moment.local.endswith(MIDNIGHT) and self.at(self.key_at(local)) is None:
            # A date, or Exchange's midnight, stands for the one occurrence on that day.
            same_day = [] if local in times else times.on_day(moment.local)
            if len(same_day) == 1:
                local = same_day[0]
            elif not (moment.zone or same_day or local in times):
                local = local[:10] + times.start.local[10:]
        return self.key_at(local)

    def key_of(self, instance: JsonObject) -> str:
        zone = self.zone(instance, "recurrenceIdTimeZone")
        return self.key_for(Moment(instance["recurrenceId"], zone))

    def key_from(self, other: "Meeting", key: str) -> str:
        """Our key for an occurrence of another version of the meeting."""
        if key in other.occurrences:
            return self.key_of(other.occurrences[key])
        return key if key == SERIES else self.key_for(_moment(key))

    # Occurrences

    @property
    def recurs(self) -> bool:
        series = self.series
        return series is None or bool(self.occurrences or any(map(series.get, RULE_MEMBERS)))

    @property
    def has_dates(self) -> bool:
        """Whether recurrence ids are dates in iCalendar."""
        if self.times:
            return self.times.start.is_date
        path = ("iCalendar", "convertedProperties", "recurrenceId", "valueType")
        return any(_patch.value_at(item, path) == "date" for _, item in self.items())

    def by_rule(self, key: str) -> bool:
        """Whether the rules give a time. Rules that cannot be expanded may give any."""
        times = self.times
        return times is not None and (self.local_id(key) in times or times.failed)

    def unpatched(self, key: str) -> JsonObject:
        assert self.series is not None
        return instance_of(self.series, self.local_id(key), {})

    def at(self, key: str) -> JsonObject | None:
        """The series or one occurrence, whole; `None` if there is no such thing."""
        if key == SERIES:
            return self.series
        if key in self.occurrences or key in self.excluded:
            return self.occurrences.get(key)
        return self.unpatched(key) if self.by_rule(key) else None

    def live(self, key: str) -> JsonObject | None:
        """`at`, unless it is cancelled. It may have been sent after its series was cancelled."""
        item = self.at(key)
        if item is None or is_cancelled(item):
            return None
        ended = self.series is not None and is_cancelled(self.series)
        return None if ended and self.age(key) <= self.age(SERIES) else item

    def items(self) -> Iterator[tuple[str, JsonObject]]:
        """The series, and the occurrences that are more than what its rules give."""
        if self.series is not None:
            yield SERIES, self.series
        yield from list(self.occurrences.items())

    def attendee_for(self, user: str) -> str | None:
        """The address under which the user attends. An `email` counts if nothing better does."""
        items = [item for _, item in self.items()]
        by_email = (
            address
            for item in items
            for address, id in _people.attendees(item).items()
            if _people.normal(f"mailto:{item['participants'][id].get('email')}") == user
        )
        found = (_people.attendee_for(item, user) for item in items)
        return next(filter(None, found), None) or next(by_email, None)

    def put(self, key: str, item: JsonObject) -> None:
        if key == SERIES:
            self.series = item
            return
        if self.times:
            named = self.unpatched(key)
            item = without(item, *INSTANCE_MEMBERS)
            item |= {name: named[name] for name in INSTANCE_MEMBERS if name in named}
        self.occurrences[key] = item
        self.excluded.discard(key)

    def exclude(self, key: str) -> None:
        self.occurrences.pop(key, None)
        self.excluded.add(key)

    # History

    def recorded(self, key: str, author: str) -> Age | None:
        return self.history.get(key, {}).get(author)

    def record(self, key: str, author: str, age: Age | None) -> None:
        ages = self.history.setdefault(key, {})
        if age is None:
            ages.pop(author, None)
        else:
            ages[author] = age

    def age(self, key: str) -> Age:
        """The age of the organizer's last message about the series or an occurrence."""
        return self.recorded(key, ORGANIZER) or self.recorded(SERIES, ORGANIZER) or OLDEST

    def was_deleted(self, key: str, attendee: str) -> bool:
        """Whether it was the attendee who took an occurrence out, and not the organizer."""
        return key != SERIES and bool(self.recorded(key, attendee)) and self.at(key) is None

    def assume_history(self) -> None:
        """Where no message of the organizer is recorded, record the item's own age as the last."""
        if any(ORGANIZER in ages for ages in self.history.values()):
            return
        ended = self.series is not None and is_cancelled(self.series)
        for key, item in self.items():
            age = Age(item.get("sequence", 0), dtstamp_of(item))
            if key == SERIES or not self.series or (age != self.age(key) and not ended):
                self.record(key, ORGANIZER, age)

    def next_stamp(self, now: datetime) -> datetime:
        """The DTSTAMP for the user's next message."""
        last = self.recorded(SERIES, SENT)
        return max(now, _history.second_after(last.stamp)) if last else now

    def note_sent(self, stamp: datetime) -> None:
        _history.note(self.history, SERIES, SENT, Age(0, stamp))


def _moment(key: str) -> Moment:
    return Moment(key[:-1], UTC_ZONE) if key.endswith("Z") else Moment(key)


def dtstamp_of(item: JsonObject) -> datetime:
    """The DTSTAMP of an item that was loaded from iCalendar is carried if it is not `updated`."""
    carried = _patch.value_at(item, ("iCalendar", "properties"))
    for prop in as_array(carried):
        match prop:
            case ["dtstamp", _, "date-time", str(text)]:
                try:
                    return parse_utc(text)
                except Error:
                    break
    return parse_utc(item["updated"])
