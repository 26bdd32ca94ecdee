"""Which part of a stored item each component of the organizer's REQUEST, ADD or CANCEL is for."""

from jscalendar._json.members import without
from jscalendar._json.values import JsonObject, show
from jscalendar._series.instances import anchor_of
from jscalendar._series.members import INSTANCE_MEMBERS, SERIES_MEMBERS
from jscalendar._strings.uris import mailto, methods_for
from jscalendar.scheduling import _people, _ranges
from jscalendar.scheduling._answers import with_answers_reset
from jscalendar.scheduling._content import Content
from jscalendar.scheduling._history import SERIES, Age, age_of
from jscalendar.scheduling._meeting import Meeting, is_cancelled
from jscalendar.scheduling._refusals import STALE, RefusalError, apply_each
from jscalendar.scheduling._updates import Update, first_copy


def speaks_for_organizer(meeting: Meeting, *, stored: bool) -> set[str]:
    """The addresses that count as the organizer's. A message cannot name further ones itself."""
    organizer = meeting.organizer or ""
    found: set[str | None] = {_people.normal(organizer)}
    for _, item in meeting.items():
        one = _people.organizer_of(item, organizer)
        if email := _people.mailbox(organizer, one):
            found.add(_people.normal(mailto(email)))
        if stored:
            found |= {_people.sent_by(item), _people.sent_by(one), *_people.addresses_of(one)}
    return set(filter(None, found))


class Instruction:
    """Applies one message to `meetings`. A method raises `RefusalError` if it changes none."""

    def __init__(
        self, content: Content, sender: str, user: str, meetings: dict[str, Meeting]
    ) -> None:
        self._content, self._sender, self._user = content, sender, user
        self.meetings = dict(meetings)

    def first_request(self) -> None:
        incoming = self._content.meetings[0]
        if incoming.organizer is None:
            raise RefusalError("the message has no organizer")
        forwarded = self._sender not in speaks_for_organizer(incoming, stored=False)
        if forwarded and not any(self._delegates(item) for _, item in incoming.items()):
            raise RefusalError(f"{show(self._sender)} is not the organizer")
        others = {_people.normal(other.organizer or "") for other in self.meetings.values()}
        if others - {_people.normal(incoming.organizer)}:
            raise RefusalError("the other parts of the series have another organizer")
        parts = [self._content.with_rule or incoming, *self._content.meetings[1:]]
        self._take_parts([first_copy(part, forwarded=forwarded) for part in parts])

    def _delegates(self, item: JsonObject) -> bool:
        """Whether the sender is an attendee who has delegated to the user."""
        ids, everyone = _people.attendees(item), _people.participants(item)
        delegate = _people.attendee_for(item, self._user)
        if self._sender not in ids or delegate is None:
            return False
        source, target = ids[self._sender], ids[delegate]
        said = everyone[source].get("delegatedTo", ()), everyone[target].get("delegatedFrom", ())
        return target in said[0] or source in said[1]

    def _take_parts(self, parts: list[Meeting]) -> None:
        self.meetings |= {part.uid: part for part in parts}
        for component in self._content.ranges:
            _ranges.note_part(parts[0], parts[0].key_of(component), self.meetings)

    def request(self, stored: Meeting) -> None:
        incoming, *later = self._content.meetings
        if incoming.organizer is None:
            raise RefusalError("the message has no organizer")
        update = Update(stored, self._user)
        if incoming.series is None or not update.series(incoming):
            if _people.normal(incoming.organizer) != _people.normal(stored.organizer or ""):
                raise RefusalError("only a new version of the whole item can change its organizer")
            ranges = {incoming.key_of(item) for item in self._content.ranges}
            updates: dict[str, Update] = {}
            apply_each(
                incoming.occurrences.values(),
                lambda item: self._occurrence(item, incoming.key_of(item) in ranges, updates),
            )
            return
        # A whole series replaces the parts that were split off it, but not what is personal there.
        earlier = {
            m.uid: self.meetings.pop(m.uid) for m in _ranges.all_parts(stored, self.meetings)
        }
        parts = [update.meeting]
        for part in later:
            own = Update(earlier.get(part.uid, stored), self._user)
            taken = part.series is not None and own.series(part)
            parts.append(own.meeting if taken else first_copy(part, forwarded=False))
        self._take_parts(parts)

    def _update_for(
        self, item: JsonObject, updates: dict[str, Update]
    ) -> tuple[Update, JsonObject]:
        """The part that a component is about. `updates` has those that the message has met."""
        meeting, item = _ranges.route(item, self.meetings[self._content.uid], self.meetings)
        if meeting.uid not in updates or updates[meeting.uid].meeting is not meeting:
            updates[meeting.uid] = Update(meeting, self._user)
            self.meetings[meeting.uid] = updates[meeting.uid].meeting
        return updates[meeting.uid], item

    def _occurrence(self, item: JsonObject, and_future: bool, updates: dict[str, Update]) -> None:
        update, item = self._update_for(item, updates)
        meeting, age = update.meeting, age_of(item)
        key = meeting.key_of(item)
        if not (and_future and meeting.by_rule(key)):
            if not update.occurrence(item):
                raise RefusalError(STALE)
        elif age < max(meeting.age(SERIES), meeting.age(key)):
            raise RefusalError(STALE)
        else:
            item, ruled = update.with_own_settings(key, key, item), self._content.with_rule
            if ruled and ruled.series and "recurrenceRules" in ruled.series:
                item["recurrenceRules"] = ruled.series["recurrenceRules"]
            self.meetings |= _ranges.split(meeting, key, item, age)

    def add(self, stored: Meeting) -> None:
        """Each component is a new occurrence, as if by RDATE (RFC 5546, 3.2.4)."""
        updates: dict[str, Update] = {}

        def add(item: JsonObject) -> None:
            start = anchor_of(item)
            if start is None or (stored.series is not None and stored.times is None):
                raise RefusalError(
                    "an occurrence can be added only with a time, to an item with one"
                )
            item = without(item, *SERIES_MEMBERS, *INSTANCE_MEMBERS) | {"recurrenceId": start}
            if "timeZone" in item:
                item["recurrenceIdTimeZone"] = item["timeZone"]
            organizer = stored.organizer or ""
            item["replyTo"] = methods_for(organizer)
            if stored.series and _people.attendees(item).keys() <= {_people.normal(organizer)}:
                # ADD need not name the attendees.
                usual = with_answers_reset(stored.series, organizer)
                item["participants"] = _people.participants(usual)
            self._occurrence(item, False, updates)

        apply_each(self._content.components, add)

    def cancel(self, stored: Meeting) -> None:
        updates: dict[str, Update] = {}
        ranges = {stored.key_of(item) for item in self._content.ranges}

        def cancel(component: JsonObject) -> None:
            is_whole = "recurrenceId" not in component
            and_future = not is_whole and stored.key_of(component) in ranges
            update, item = self._update_for(component, updates)
            meeting, age = update.meeting, age_of(item)
            key = SERIES if is_whole else meeting.key_of(item)
            if self._is_for_others(item, meeting.at(key)):
                raise RefusalError("it takes only other attendees off the item")
            since = meeting.local_id(key) if and_future else ""
            later = _ranges.all_parts(meeting, self.meetings, since) if is_whole or since else []
            if and_future:
                self._cancel_from(update, key, age)
            elif not update.cancel(key, age):
                raise RefusalError(STALE)
            for part in later:
                own = Update(part, self._user)
                own.cancel(SERIES, age)
                self.meetings[part.uid] = own.meeting

        apply_each(self._content.components, cancel)

    def _cancel_from(self, update: Update, key: str, age: Age) -> None:
        meeting = update.meeting
        if age < max(meeting.age(SERIES), meeting.age(key)):
            raise RefusalError(STALE)
        if meeting.times is None:
            for other in sorted({key, *meeting.occurrences}):
                if other >= key:
                    update.cancel(other, age)
        elif shorter := _ranges.ended(meeting, key, age):
            self.meetings[meeting.uid] = shorter
        else:
            update.cancel(SERIES, age)

    def _is_for_others(self, component: JsonObject, item: JsonObject | None) -> bool:
        """Without STATUS, a CANCEL is for the attendees that it names (RFC 5546, 3.2.5)."""
        everyone = _people.participants(component)
        named = _people.attendees(component)
        removed = {a for a, id in named.items() if "owner" not in everyone[id]["roles"]}
        own = item and _people.attendee_for(item, self._user)
        if is_cancelled(component) or not removed or not own:
            return False
        return removed.isdisjoint(_people.addresses_of(_people.attendee(item, own) or {}))
