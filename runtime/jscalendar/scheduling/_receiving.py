"""`receive`: who may send which message, and what each of the eight methods does."""

from collections.abc import Callable, Iterable
from datetime import datetime

from jscalendar import _codec
from jscalendar._codec import Document
from jscalendar._errors import Error, ignore
from jscalendar._io.content import Options
from jscalendar._json.values import JsonObject, show
from jscalendar._limits import DEFAULT_LIMITS, Limits, StepCounter, bounded
from jscalendar._mapping.core.jcal import without
from jscalendar._series.members import INSTANCE_MEMBERS, SERIES_MEMBERS
from jscalendar._strings.uris import mailto, methods_for
from jscalendar.scheduling import _people, _ranges, _replies
from jscalendar.scheduling._answers import with_answers_reset
from jscalendar.scheduling._content import FROM_ATTENDEE, Content, read_content
from jscalendar.scheduling._history import SERIES, Age, age_of
from jscalendar.scheduling._invitations import Invitations, Outbox, View, Views
from jscalendar.scheduling._items import Item, check_one_item, copy_of, related_uids
from jscalendar.scheduling._meeting import Meeting, is_cancelled
from jscalendar.scheduling._message import Message, Result
from jscalendar.scheduling._planning import present, resume
from jscalendar.scheduling._replies import RefusalError
from jscalendar.scheduling._updates import Update, first_copy

_STALE = "the stored item is newer than the message"
_TOO_MANY_RANGES = "following each RANGE takes more than {} steps; raise Limits.max_steps"


@bounded
def receive(
    message: Message,
    stored: Document | None,
    *,
    user: str,
    now: datetime | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Result:
    """Apply a message that arrived, if its sender had the right to send it and it is not outdated.

    Args:
        message: From `read_message`, or one that another user's `plan` or `reply` made.
        stored: The user's item with the uid of the message, or `None` if there is none.
        user: The address of the user whose calendar it is.
        now: The time for the stamp of an answer to a REFRESH. By default, the clock's.
        limits: Bounds on the work.

    Raises:
        Error: `stored` is not the one item that the message is about.
        LimitError: The message splits the series in very many places.

    Example:
        >>> from jscalendar import scheduling
        >>> event = jsc.all_day_event(date(2027, 3, 6), title="Spring fair")
        >>> event.participants["a"] = jsc.email_participant("ada@example.com", roles=["owner"])
        >>> event.participants["b"] = jsc.email_participant("bob@example.com")
        >>> (message,) = scheduling.plan(None, event, user="ada@example.com").messages
        >>> scheduling.receive(message, None, user="bob@example.com").item.title
        'Spring fair'
        >>> forged = scheduling.read_message(message.to_ical(), sender="eve@example.com")
        >>> scheduling.receive(forged, None, user="bob@example.com").reason
        '"mailto:eve@example.com" is not the organizer'
    """
    if not isinstance(message, Message):
        raise TypeError(f"expected a Message from read_message, not {type(message).__name__}")
    body = message._body
    content = (
        body if isinstance(body, Content) else read_content(body.text, Options(ignore, limits))
    )
    item = Item(stored, limits)
    # Each of them cuts the series again, after a search through the parts so far.
    StepCounter(limits, _TOO_MANY_RANGES).spend(100 * len(content.ranges) ** 2)
    _check_belongs(content, list(item.meetings.values()))
    receipt = _Receipt(content, message.sender, item.meetings, _people.to_uri(user), present(now))
    try:
        receipt.apply()
    except RefusalError as refusal:
        return Result(copy_of(stored), [], False, str(refusal), receipt.proposal)
    return Result(item.with_meetings(receipt.meetings.values()), receipt.messages)


def _check_belongs(content: Content, meetings: list[Meeting]) -> None:
    check_one_item(meetings)
    uids = {meeting.uid for meeting in meetings}
    related = {uid for meeting in meetings for _, e in meeting.items() for uid in related_uids(e)}
    named = {uid for component in content.components for uid in related_uids(component)}
    if uids and content.uid not in uids | related and uids.isdisjoint(named):
        raise Error(f"the message is about {show(content.uid)}, not {show(meetings[0].uid)}")


def _speaks_for_organizer(meeting: Meeting, *, stored: bool) -> set[str]:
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


class _Receipt:
    """One message on its way into `meetings`."""

    def __init__(
        self,
        content: Content,
        sender: str | None,
        meetings: dict[str, Meeting],
        user: str,
        now: datetime,
    ) -> None:
        self._content, self._now = content, now
        self._sender, self._user = _people.normal(sender or ""), _people.normal(user)
        self.meetings = dict(meetings)
        self.messages: list[Message] = []
        self.proposal: Document | None = None
        for meeting in meetings.values():
            meeting.assume_history()

    def apply(self) -> None:
        """Raises `RefusalError` if nothing is to change."""
        content, method = self._content, self._content.method
        if method == "publish":
            raise RefusalError("a PUBLISH invites nobody; load it as a calendar if it is wanted")
        if not self._sender:
            raise RefusalError("nothing tells who sent the message")
        stored = self.meetings.get(content.uid)
        if stored is None and method == "request":
            return self._first_request()
        if stored is None:
            raise RefusalError(f"there is no item with the uid {show(content.uid)}")
        self._check_rights(stored)
        if method == "declinecounter":
            raise RefusalError("the organizer declined the proposal, so the item stays as it is")
        methods: dict[str, Callable[[Meeting], None]] = {
            "request": self._request,
            "add": self._add,
            "cancel": self._cancel,
            "reply": self._reply,
            "counter": self._counter,
            "refresh": self._refresh,
        }
        return methods[method](stored)

    def _check_rights(self, stored: Meeting) -> None:
        if stored.organizer is None:
            raise RefusalError("the stored item has no organizer")
        if any(item["@type"] != stored.type for item in self._content.components):
            raise RefusalError("the message and the stored item are not of one type")
        organizers = _speaks_for_organizer(stored, stored=True)
        if self._content.method in FROM_ATTENDEE:
            own = (_people.organizes(i, stored.organizer, self._user) for _, i in stored.items())
            if self._user not in organizers and not any(own):
                raise RefusalError(f"{show(self._user)} does not organize the item")
        elif self._sender not in organizers:
            raise RefusalError(f"{show(self._sender)} is not the organizer")
        elif self._user == _people.normal(stored.organizer):
            raise RefusalError("the user organizes the item, so no message can change it")

    @staticmethod
    def _each(components: Iterable[JsonObject], apply: Callable[[JsonObject], None]) -> None:
        """Apply what can be. The message is refused if none of it can."""
        reasons, applied = [], False
        for component in components:
            try:
                apply(component)
                applied = True
            except RefusalError as refusal:
                reasons.append(str(refusal))
        if not applied:
            raise RefusalError("; ".join(list(dict.fromkeys(reasons))[:3]) or _STALE)

    # From the organizer

    def _first_request(self) -> None:
        incoming = self._content.meetings[0]
        if incoming.organizer is None:
            raise RefusalError("the message has no organizer")
        forwarded = self._sender not in _speaks_for_organizer(incoming, stored=False)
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

    def _request(self, stored: Meeting) -> None:
        incoming, *later = self._content.meetings
        if incoming.organizer is None:
            raise RefusalError("the message has no organizer")
        update = Update(stored, self._user)
        if incoming.series is None or not update.series(incoming):
            if _people.normal(incoming.organizer) != _people.normal(stored.organizer or ""):
                raise RefusalError("only a new version of the whole item can change its organizer")
            ranges = {incoming.key_of(item) for item in self._content.ranges}
            updates: dict[str, Update] = {}
            self._each(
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
                raise RefusalError(_STALE)
        elif age < max(meeting.age(SERIES), meeting.age(key)):
            raise RefusalError(_STALE)
        else:
            item, ruled = update.personal(key, key, item), self._content.with_rule
            if ruled and ruled.series and "recurrenceRules" in ruled.series:
                item["recurrenceRules"] = ruled.series["recurrenceRules"]
            self.meetings |= _ranges.split(meeting, key, item, age)

    def _add(self, stored: Meeting) -> None:
        """Each component is a new occurrence, as if by RDATE (RFC 5546, 3.2.4)."""
        updates: dict[str, Update] = {}

        def add(item: JsonObject) -> None:
            start = item.get("start") or item.get("due")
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

        self._each(self._content.components, add)

    def _cancel(self, stored: Meeting) -> None:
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
                raise RefusalError(_STALE)
            for part in later:
                own = Update(part, self._user)
                own.cancel(SERIES, age)
                self.meetings[part.uid] = own.meeting

        self._each(self._content.components, cancel)

    def _cancel_from(self, update: Update, key: str, age: Age) -> None:
        meeting = update.meeting
        if age < max(meeting.age(SERIES), meeting.age(key)):
            raise RefusalError(_STALE)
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

    # From an attendee

    def _reply(self, stored: Meeting) -> None:
        meeting = self.meetings[stored.uid] = stored.copy()
        components = sorted(self._content.components, key=lambda item: "recurrenceId" in item)
        series = None if "recurrenceId" in components[0] else components[0]
        self._each(
            components,
            lambda item: _replies.apply_reply(meeting, stored, item, self._sender, series),
        )

    def _counter(self, stored: Meeting) -> None:
        component = self._content.components[0]
        key = _replies.key_for(stored, component)
        address = _replies.author_of(stored.at(key), self._sender, component)
        if _people.attendees(component).keys() - {_people.normal(stored.organizer or "")}:
            _replies.named_as(component, stored.at(key), address)
        _replies.check_sequence(stored, key, component)
        self.proposal = _codec.structure(component, ignore)
        raise RefusalError(f"{show(address)} proposes a change, which is the organizer's to make")

    def _refresh(self, stored: Meeting) -> None:
        component, organizer = self._content.components[0], stored.organizer or ""
        key = stored.key_of(component) if "recurrenceId" in component else SERIES
        item = stored.at(key)
        known = [item] if key and item else [each for _, each in stored.items()]
        mine = [each for each in known if _people.attendee_for(each, self._sender)]
        invitation = mine[0] if mine else None
        address = _replies.author_of(invitation, self._sender, component)
        assert invitation is not None
        _replies.named_as(component, invitation, address)
        resume(stored, self._now)
        outbox = Outbox(organizer, organizer, stored.next_stamp(self._now))
        views = Views(stored, organizer, [key])
        invitations = Invitations(stored, views, outbox)
        if key and views.of(key, address):
            invitations.occurrence(key, address)
        else:
            invitations.everything(address)
        if outbox.last_stamp is None:  # RFC 5546, 3.4.6: the latest news is the cancellation.
            view, sequence = View(stored, invitation, organizer), age_of(invitation).sequence
            outbox.cancel(stored, view, address, sequence, for_all=True)
        stored.note_sent(outbox.last_stamp or self._now)
        self.messages = outbox.messages
