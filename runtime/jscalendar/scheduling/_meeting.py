"""Everything of one uid, taken apart into the series and whole occurrences, and joined again.

iTIP speaks of whole components, where JSCalendar has patches. An occurrence is known by a key that
does not depend on the zone it was named in: its recurrence id in UTC, or as it is if it floats.
"""

import copy
from collections.abc import Iterator
from datetime import datetime
from itertools import starmap

from jscalendar import _codec
from jscalendar._errors import Error, ignore
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import pointer_to, split_key
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._limits import Limits, charge
from jscalendar._mapping.core.jcal import without
from jscalendar._mapping.core.moments import MIDNIGHT, UTC_ZONE, Moment, Zone
from jscalendar._mapping.properties.occurrences import Occurrences
from jscalendar._series.instances import (
    anchor_of,
    cost_of_repeating,
    instance_of,
    patch_for,
    patched_part,
    zones_of,
)
from jscalendar._series.members import INSTANCE_MEMBERS, RULE_MEMBERS, SERIES_MEMBERS
from jscalendar._series.overrides import EXCLUDED, excludes, overridable
from jscalendar._series.privacy import own_level
from jscalendar._series.zone_ids import without_orphans
from jscalendar._values.times import parse_utc
from jscalendar._vendor_names import SCHEDULING
from jscalendar.model._tables import NOT_OVERRIDABLE
from jscalendar.scheduling import _history, _people
from jscalendar.scheduling._history import OLDEST, ORGANIZER, SENT, SERIES, Age, History

_REQUIRED = ("@type", "uid", "updated", "start", "due")


def status_member(item: JsonObject) -> str:
    """The member that is STATUS in iCalendar."""
    return "status" if item["@type"] == "Event" else "progress"


def is_cancelled(item: JsonObject) -> bool:
    return item.get(status_member(item)) == "cancelled"


def cancelled(item: JsonObject) -> JsonObject:
    return item | {status_member(item): "cancelled"}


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
        self._patches: dict[str, PatchObject] = {}
        self._separate: set[str] = set()
        self._zones: dict[str, Zone] = {}
        self._times: tuple[JsonObject, Occurrences] | None = None

    def copy(self) -> "Meeting":
        other = copy.copy(self)
        other.occurrences, other.excluded = dict(self.occurrences), set(self.excluded)
        other.history = {key: dict(ages) for key, ages in self.history.items()}
        return other

    # Taking apart

    @classmethod
    def of(cls, entries: list[JsonObject], limits: Limits) -> "Meeting":
        """The meeting that the entries of one uid make up."""
        self = cls(entries[0]["uid"], entries[0]["@type"], limits)
        if any(entry["@type"] != self.type for entry in entries):
            raise Error(f"{show(self.uid)} is the uid of both an event and a task")
        series = [entry for entry in entries if "recurrenceId" not in entry]
        if len(series) > 1:
            raise Error(f"{len(series)} entries have the uid {show(self.uid)}; keep only one")
        for entry in entries:
            _history.read_records(self.history, entry.get(SCHEDULING))
        for entry in series:
            self._read_series(entry)
        for entry in entries:
            if "recurrenceId" in entry:
                self._read_occurrence(without(entry, SCHEDULING, "method", *SERIES_MEMBERS))
        # An override cannot have an organizer of its own, whoever its owners are.
        whole = [item for key, item in self.items() if key == SERIES or key in self._separate]
        uris = [uri for item in whole for uri in _people.organizer_uris(item)]
        if len(found := sorted(set(map(_people.normal, uris)))) > 1:
            names = " and ".join(map(show, found[:2]))
            raise Error(f"there are several organizers, {names}; name one in replyTo")
        self.organizer = uris[0] if uris else None
        return self

    def _read_series(self, entry: JsonObject) -> None:
        self.series = without(entry, "recurrenceOverrides", "method", SCHEDULING)
        overrides = entry.get("recurrenceOverrides", {})
        # Each becomes a whole occurrence, and a private one is also stored whole. This is charged
        # in advance, to refuse at once.
        changed = [
            each for each in overrides.values() if isinstance(each, dict) and not excludes(each)
        ]
        if count := sum(4 if own_level(each) else 1 for each in changed):
            steps = sum(starmap(cost_of_repeating, self.series.items())) // 3
            charge(count * steps, "/recurrenceOverrides")
        for local, patch in overrides.items():
            key = self.key_at(local)
            if excludes(patch):
                self.excluded.add(key)
                continue
            try:
                self.occurrences[key] = self._checked(self.series, local, patch)
            except Error as error:
                raise error._under(pointer_to("recurrenceOverrides", local)) from None
            _history.read_records(self.history, patch.get(SCHEDULING))
            self._patches[key] = without(patch, SCHEDULING)

    @staticmethod
    def _checked(series: JsonObject, local: str, patch: PatchObject) -> JsonObject:
        """An occurrence in which all that the patch sets has passed the codec."""
        if isinstance(patch, dict):
            patch = without(patch, SCHEDULING)
        part = patched_part(series, local, patch, _REQUIRED)
        part = _codec.unstructure(_codec.structure(part, ignore))
        instance = instance_of(series, local, patch)
        for name, *deeper in map(split_key, overridable(patch)):
            if deeper and deeper[0] in part.get(name, ()):
                instance[name][deeper[0]] = part[name][deeper[0]]
            elif not deeper and name in part:
                instance[name] = part[name]
        return instance

    def _read_occurrence(self, entry: JsonObject) -> None:
        key = self.key_of(entry)
        if entry.get("excluded"):
            self.exclude(key)
        else:
            self.excluded.discard(key)
            self.put(key, entry)
            self._separate.add(key)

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
        """`at`, unless it is cancelled. A later invitation outlasts a cancelled series."""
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
        """That of the organizer's last message about the series or an occurrence."""
        return self.recorded(key, ORGANIZER) or self.recorded(SERIES, ORGANIZER) or OLDEST

    def was_deleted(self, key: str, attendee: str) -> bool:
        """Whether it was the attendee who took an occurrence out, and not the organizer."""
        return key != SERIES and bool(self.recorded(key, attendee)) and self.at(key) is None

    def assume_history(self) -> None:
        """Let an item that has no record of the organizer's messages speak for itself."""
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

    # Joining

    def entries(self) -> list[JsonObject]:
        """The JSON to store. Each occurrence has its own history, and the first has the rest."""
        rest = self.history.keys() - self.occurrences.keys()
        if self.series is None:
            keys = sorted(self.occurrences)
            return [
                self._with_history(self.occurrences[key], {key, *(() if n else rest)})
                for n, key in enumerate(keys)
            ]
        series, separate = dict(self.series), []
        patches = {self.local_id(key): dict(EXCLUDED) for key in self.excluded}
        zones: JsonObject = {}
        for key, item in self.occurrences.items():
            local, stands_alone = self.local_id(key), self._stands_alone(key, item)
            if stands_alone:
                separate.append(self._with_history(item, {key}))
                patch = {}
            else:
                patch = self._with_history(self._patch(key, local, item), {key})
                zones |= item.get("timeZones", {})
            if (
                patch
                or not self.by_rule(key)
                or (self._patches.get(key) == {} and not stands_alone)
            ):
                patches[local] = patch
        if patches:
            series["recurrenceOverrides"] = dict(sorted(patches.items()))
        if zones:
            series["timeZones"] = zones | series.get("timeZones", {})
        return [self._with_history(without_orphans(series), rest), *separate]

    def _with_history(self, value: JsonObject, keys: set[str]) -> JsonObject:
        records = _history.write_records(self.history, keys)
        return value | {SCHEDULING: records} if records else value

    def _stands_alone(self, key: str, item: JsonObject) -> bool:
        """A patch cannot make one occurrence private (RFC 8984, 4.3.5)."""
        usual = ("public", (self.series or {}).get("privacy"))
        return key in self._separate or item.get("privacy", "public") not in usual

    def _patch(self, key: str, local: str, item: JsonObject) -> PatchObject:
        """The override for an occurrence: the one that it came with, if that still holds."""
        assert self.series is not None
        least, given = patch_for(self.series, local, item), self._patches.get(key)
        if not given or given == least:
            return least
        try:
            if patch_for(self.series, local, self._checked(self.series, local, given)) == least:
                return given
        except Error:
            pass
        return least | {k: v for k, v in given.items() if k.partition("/")[0] in NOT_OVERRIDABLE}


def _moment(key: str) -> Moment:
    return Moment(key[:-1], UTC_ZONE) if key.endswith("Z") else Moment(key)


def dtstamp_of(item: JsonObject) -> datetime:
    """The DTSTAMP of an item that was loaded from iCalendar is carried if it is not `updated`."""
    carried = _patch.value_at(item, ("iCalendar", "properties"))
    for prop in carried if isinstance(carried, list) else ():
        match prop:
            case ["dtstamp", _, "date-time", str(text)]:
                try:
                    return parse_utc(text)
                except Error:
                    break
    return parse_utc(item["updated"])
