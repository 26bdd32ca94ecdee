"""The organizer's messages, each with no more than its recipient may see."""

import functools
from collections.abc import Iterable
from datetime import datetime

from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._limits import charge
from jscalendar._mapping.core.moments import UTC_ZONE, Moment
from jscalendar._mapping.properties.occurrences import MOST_SPELLED_OUT, Occurrences
from jscalendar._series.members import status_member
from jscalendar._series.overrides import EXCLUDED
from jscalendar.scheduling import _people
from jscalendar.scheduling._answers import answer_in
from jscalendar.scheduling._changes import PARTICIPANT_DETAILS, details_of, meaning
from jscalendar.scheduling._history import SERIES, second_after
from jscalendar.scheduling._meeting import Meeting, cancelled, is_cancelled
from jscalendar.scheduling._message import Message
from jscalendar.scheduling._writing import Outgoing

_STEPS_PER_MESSAGE = 12


class View:
    """The series or one occurrence, with its attendees looked up once."""

    def __init__(self, meeting: Meeting, item: JsonObject, organizer: str) -> None:
        self.item, self._meeting, self._organizer = item, meeting, organizer
        self.ids = _people.attendees(item)
        self.organizer_id = _people.organizer_id(item, organizer)

    def participant(self, address: str) -> JsonObject:
        return _people.participants(self.item)[self.ids[address]]

    @functools.cached_property
    def details(self) -> tuple[object, ...]:
        """What all attendees see."""
        owner = _people.participants(self.item).get(self.organizer_id or "", {})
        return details_of(self._meeting, self.item), owner.get("name"), owner.get("sentBy")

    def same_people(self, other: "View", but: Iterable[str]) -> bool:
        """Whether all participants `but` some of ours are the same, less ids and answers."""
        gone = {self.ids[address] for address in but}
        ours = {id: one for id, one in _people.participants(self.item).items() if id not in gone}
        theirs = _people.participants(other.item)
        # Most are the same in all their members, which is quicker to tell.
        differing = [
            sorted(_person(one) for id, one in these.items() if one != those.get(id))
            for these, those in ((ours, theirs), (theirs, ours))
        ]
        return differing[0] == differing[1]

    def only(self, addresses: Iterable[str]) -> JsonObject:
        """The item with no attendees but these. The organizer is left as nothing more."""
        charge(2)
        everyone = _people.participants(self.item)
        shown = {self.ids[address]: self.participant(address) for address in addresses}
        if self.organizer_id is not None:
            shown[self.organizer_id] = everyone[self.organizer_id] | {"roles": {"owner": True}}
        return self.item | {"participants": shown}


def _person(one: JsonObject) -> tuple[str, str]:
    return _people.normal(_people.uri_of(one) or ""), meaning(
        one, "Participant", PARTICIPANT_DETAILS
    )


def same_for(address: str, old: View, new: View) -> bool:
    """Whether an attendee's own entry is the same, with the answer."""
    before, now = old.participant(address), new.participant(address)
    if before == now:
        return True
    answers = [answer_in(view.item, view.ids[address])[:2] for view in (old, new)]
    return answers[0] == answers[1] and _person(before) == _person(now)


class Views:
    """The series and the occurrences of one version of a meeting, less what is cancelled."""

    def __init__(self, meeting: Meeting | None, organizer: str, keys: Iterable[str] = ()) -> None:
        self.by_key: dict[str, View] = {}
        self.hides = False
        if meeting is not None and not (meeting.series and is_cancelled(meeting.series)):
            self.hides = any(item.get("hideAttendees") for _, item in meeting.items())
            for key in sorted({SERIES, *meeting.occurrences, *keys}):
                if (item := meeting.live(key)) is not None:
                    self.by_key[key] = View(meeting, item, organizer)

    def of(self, key: str, address: str) -> View | None:
        """The view of something that an attendee is invited to."""
        view = self.by_key.get(key)
        return view if view is not None and address in view.ids else None


class Outbox:
    """Gathers the messages of one sender. Each recipient's have rising stamps."""

    def __init__(self, organizer: str, sender: str, stamp: datetime) -> None:
        self.messages: list[Message] = []
        self.last_stamp: datetime | None = None
        self._organizer, self.sender, self._first_stamp = organizer, sender, stamp
        self._stamps: dict[str, datetime] = {}
        self._bodies: dict[object, Outgoing] = {}

    def add(
        self,
        method: str,
        recipient: str,
        meeting: Meeting,
        components: list[JsonObject],
        same_as: object = None,
    ) -> None:
        """Messages with an equal `same_as` have the same components, and share their text."""
        charge(_STEPS_PER_MESSAGE + len(components))
        last = self._stamps.get(recipient)
        stamp = self._stamps[recipient] = second_after(last) if last else self._first_stamp
        self.last_stamp = max(stamp, self.last_stamp or stamp)
        dates = "recurrenceId" in components[-1] and meeting.has_dates
        body = Outgoing(method, components, self._organizer, stamp, dates, meeting.limits)
        if same_as is not None:
            body = self._bodies.setdefault((same_as, stamp), body)
        self.messages.append(Message(body, method, meeting.uid, self.sender, recipient))

    def cancel(
        self, meeting: Meeting, view: View, address: str, sequence: int, *, for_all: bool
    ) -> None:
        """STATUS says that it is off for all, and not only for the recipient (RFC 5546, 3.2.5)."""
        item = on_one_clock(meeting, view.only([address])) | {"sequence": sequence}
        item = cancelled(item) if for_all else without(item, status_member(item))
        self.add("cancel", str(_people.uri_of(view.participant(address))), meeting, [item])


class Invitations:
    """Makes the REQUESTs for one version of a meeting."""

    def __init__(
        self, meeting: Meeting, views: Views, outbox: Outbox, delegator: str | None = None
    ) -> None:
        self._meeting, self._views, self._outbox = meeting, views, outbox
        self._delegator = delegator

    def occurrence(self, key: str, address: str) -> None:
        view = self._views.by_key[key]
        self._send(address, view, [self._shown(view, address)], key)

    def series(self, address: str) -> None:
        """The series, less the occurrences that an attendee is not invited to."""
        view = self._views.by_key[SERIES]
        rules, listed = self._rules
        overrides: JsonObject = {local: {} for local in listed}
        components = []
        for key, (local, by_rule, differs) in self._overrides.items():
            occurrence = self._views.of(key, address)
            if (occurrence is None) == by_rule:
                overrides[local] = EXCLUDED if by_rule else {}
            if occurrence is not None and differs:
                components.append(self._shown(occurrence, address))
        series = self._shown(view, address) | {"recurrenceOverrides": overrides}
        series |= {"recurrenceRules": rules} if rules else {}
        same = SERIES, *[(local, bool(patch)) for local, patch in overrides.items()]
        self._send(address, view, [series, *components], same)

    def everything(self, address: str) -> None:
        if self._views.of(SERIES, address):
            self.series(address)
            return
        for key in self._views.by_key:
            if self._views.of(key, address):
                self.occurrence(key, address)

    @functools.cached_property
    def _rules(self) -> tuple[list[JsonObject], list[str]]:
        """RFC 5546 allows one RRULE, so the times of the others are listed if they are few."""
        rules, times = (
            self._views.by_key[SERIES].item.get("recurrenceRules", []),
            self._meeting.times,
        )
        if len(rules) < 2 or times is None:
            return rules, []
        long, listed = [], set[str]()
        for rule in rules:
            own = Occurrences({"recurrenceRules": [rule]}, times.start, self._meeting.limits)
            found = own.between(None, None, MOST_SPELLED_OUT)
            if own.failed or len(found) == MOST_SPELLED_OUT or len(listed) > MOST_SPELLED_OUT:
                long.append(rule)
            else:
                listed.update(found)
        rules = long or rules[:1]
        given = Occurrences({"recurrenceRules": rules}, times.start, self._meeting.limits)
        return rules, sorted(time for time in listed if time in times and time not in given)

    @functools.cached_property
    def _overrides(self) -> dict[str, tuple[str, bool, bool]]:
        """For each key: its recurrence id, whether a rule gives it, and whether it differs."""
        meeting = self._meeting
        return {
            key: (
                meeting.local_id(key),
                meeting.by_rule(key),
                meeting.occurrences.get(key) != meeting.unpatched(key),
            )
            for key in sorted({*meeting.occurrences, *meeting.excluded})
        }

    def _shown(self, view: View, address: str) -> JsonObject:
        if not self._views.hides:
            return view.item
        return view.only([one for one in (self._delegator, address) if one and one in view.ids])

    def _send(self, address: str, view: View, components: list[JsonObject], what: object) -> None:
        recipient = str(_people.uri_of(view.participant(address)))
        same_as = None if self._views.hides else what
        self._outbox.add("request", recipient, self._meeting, components, same_as)


def on_one_clock(meeting: Meeting, item: JsonObject, name: str | None = None) -> JsonObject:
    """An occurrence in UTC if it has left the zone `name`, by default that of its recurrence id.

    RFC 5546 gives a REPLY, and the CANCEL of a task, room for only one VTIMEZONE.
    """
    name = name or item.get("recurrenceIdTimeZone")
    if "recurrenceId" not in item or name is None:
        return item
    for member, times in (
        ("timeZone", ("start", "due")),
        ("recurrenceIdTimeZone", ("recurrenceId",)),
    ):
        if item.get(member) != name and (zone := meeting.zone(item, member)):
            moved = {t: Moment(item[t], zone).seen_from(UTC_ZONE) for t in times if t in item}
            item = item | moved | {member: UTC_ZONE.id}
    return item
