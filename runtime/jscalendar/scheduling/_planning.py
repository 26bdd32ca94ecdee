"""`plan` and `reply`: whose edit it is, and what comes of it."""

from datetime import date, datetime, time

from jscalendar import _fields as fields
from jscalendar._codec import Document
from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._mapping.core.moments import UTC_ZONE, Moment
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._values.times import format_local, format_utc
from jscalendar.model._tables import PROPERTIES
from jscalendar.scheduling import _people, _ranges
from jscalendar.scheduling._answers import PROGRESS, Answer, answer_of, set_answer
from jscalendar.scheduling._attendee import AttendeeEdit
from jscalendar.scheduling._history import SENT, SERIES
from jscalendar.scheduling._items import Item, check_one_item, copy_of
from jscalendar.scheduling._meeting import Meeting, dtstamp_of, updated_at
from jscalendar.scheduling._message import Message, Result
from jscalendar.scheduling._organizer import OrganizerEdit, reset_if_moved

_STATUSES = PROPERTIES["Participant"]["participationStatus"].values


@bounded
def plan(
    old: Document | None,
    new: Document | None,
    *,
    user: str,
    now: datetime | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Result:
    """The messages that an edit calls for, and the item to store in place of `new`.

    The organizer's edit gives invitations and cancellations, and an attendee's gives a reply.

    Args:
        old: The item as it is stored, or `None` to create one.
        new: The item as the user wants it, or `None` to delete it.
        user: The address of the user who edits.
        now: The time for the stamps of the messages. By default, the clock's.
        limits: Bounds on the work.

    Raises:
        Error: The items have several uids or organizers, or an override is invalid.

    Example:
        >>> from jscalendar import scheduling
        >>> event = jsc.all_day_event(date(2027, 3, 6), title="Spring fair")
        >>> event.participants["a"] = jsc.email_participant("ada@example.com", roles=["owner"])
        >>> event.participants["b"] = jsc.email_participant("bob@example.com")
        >>> stored = scheduling.plan(None, event, user="ada@example.com").item
        >>> moved = jsc.apply_patch(stored, {"start": "2027-03-13T00:00:00"})
        >>> result = scheduling.plan(stored, moved, user="ada@example.com")
        >>> result.item.sequence, [(m.method, m.recipient) for m in result.messages]
        (1, [('request', 'mailto:bob@example.com')])
    """
    uri, now = _people.to_uri(user), given_or_now(now)
    before, after = Item(old, limits), Item(new, limits)
    check_one_item([*before.meetings.values(), *after.meetings.values()])
    messages: list[Message] = []
    takes_part = False
    for uid in before.meetings | after.meetings:
        was, becomes = before.meetings.get(uid), after.meetings.get(uid)
        if was is None and becomes and before.meetings:
            reset_if_moved(becomes, list(before.meetings.values()), _people.normal(uri))
        found = _edit(was, becomes, uri, now, [])
        takes_part |= found is not None
        messages += [_ranges.for_organizer(message, before.meetings) for message in found or ()]
    item = after.with_meetings(after.meetings.values()) if takes_part else copy_of(new)
    return Result(item, messages)


@bounded
def reply(
    item: Document,
    status: str,
    *,
    user: str,
    occurrence: Occurrence | date | None = None,
    comment: str | None = None,
    delegate: str | None = None,
    percent_complete: int | None = None,
    now: datetime | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Result:
    """Answer an invitation: the REPLY, and the item to store. The same answer is sent again.

    An answer for a series holds for the occurrences that were neither moved nor answered on
    their own. It is not applied if the user is no attendee, or if the item is cancelled.

    Args:
        item: The invitation as it is stored.
        status: "accepted", "declined", "tentative", "delegated" or "needs-action". For a task,
            also "in-process", "completed" or "failed".
        user: The address of the attendee.
        occurrence: The one occurrence to answer for, as such or by its recurrence id. That is
            naive on the clock of the series, aware in any zone, or a date.
        comment: A note for the organizer.
        delegate: With "delegated", the address of the one who attends instead.
        percent_complete: How much of a task the user has done.
        now: The time for the stamps of the messages. By default, the clock's.
        limits: Bounds on the work.

    Raises:
        Error: The answer does not fit the item, or there is no such occurrence.

    Example:
        >>> from jscalendar import scheduling
        >>> event = jsc.all_day_event(date(2027, 3, 6), title="Spring fair")
        >>> event.participants["a"] = jsc.email_participant("ada@example.com", roles=["owner"])
        >>> event.participants["b"] = jsc.email_participant("bob@example.com")
        >>> (message,) = scheduling.reply(event, "accepted", user="bob@example.com").messages
        >>> message.method, message.recipient
        ('reply', 'mailto:ada@example.com')
    """
    uri, now, stored = _people.to_uri(user), given_or_now(now), Item(item, limits)
    check_one_item(list(stored.meetings.values()))
    meetings, messages, answered = dict(stored.meetings), [], False
    reason = f"{show(uri)} is not an attendee"
    for old, keys in _answered_keys(list(meetings.values()), occurrence):
        answer = _answer(old.type, status, comment, delegate, percent_complete)
        address = old.attendee_for(_people.normal(uri))
        keys = [key for key in keys if address and answer_of(old.at(key), address)]
        if keys:
            reason = "it has been cancelled"
        old.assume_history()
        if not (address and (keys := list(filter(old.live, keys)))):
            continue
        if address in map(_people.normal, answer.delegates):
            raise Error("an attendee cannot delegate to themselves")
        new = meetings[old.uid] = old.copy()
        asked = [SERIES] if SERIES in keys else keys
        for key in asked:
            set_answer(new, key, address, answer)
        for key, changed in new.items():
            if changed != old.at(key):
                new.put(key, updated_at(changed, now))
        found = _edit(old, new, uri, now, asked) or ()
        messages += [_ranges.for_organizer(message, stored.meetings) for message in found]
        answered = True
    if not answered:
        return Result(copy_of(item), [], False, reason)
    return Result(stored.with_meetings(meetings.values()), messages)


def given_or_now(now: datetime | None) -> datetime:
    return fields.now() if now is None else fields.utc_time(now).replace(microsecond=0)


def take_over(meeting: Meeting, now: datetime) -> None:
    """Take over an item that other software may have sent messages for, when it last changed."""
    meeting.assume_history()
    if meeting.recorded(SERIES, SENT) is None and (items := list(meeting.items())):
        meeting.note_sent(min(now, max(dtstamp_of(item) for _, item in items)))


def _answer(
    type: str, status: str, comment: str | None, delegate: str | None, percent: int | None
) -> Answer:
    known = (*_STATUSES, *(PROGRESS if type == "Task" else ()))
    if (status := str(getattr(status, "value", status)).lower()) not in known:
        raise Error(f"{show(status)} is no answer here; choose from {', '.join(known)}")
    if (status == "delegated") != (delegate is not None):
        raise Error('the answer "delegated" and the address in delegate= go together')
    if percent is not None and (type != "Task" or percent not in range(101)):
        raise Error("percent_complete is for a task, and from 0 to 100")
    delegates = (_people.to_uri(delegate),) if delegate else ()
    if status in PROGRESS:
        return Answer("accepted", status, percent, comment or None)
    return Answer(status, None, percent, comment or None, delegates)


def _answered_keys(
    meetings: list[Meeting], occurrence: Occurrence | date | None
) -> list[tuple[Meeting, list[str]]]:
    """What an answer can be for, in each part of the item."""
    if isinstance(occurrence, Occurrence):
        uid, occurrence = occurrence.uid, occurrence.recurrence_id
        if not (meetings := [meeting for meeting in meetings if meeting.uid == uid]):
            raise Error(f"the occurrence belongs to another item, {show(uid)}")
    if occurrence is None:
        return [(meeting, [key for key, _ in meeting.items()]) for meeting in meetings]
    for meeting in meetings:
        if meeting.at(key := _key_named(meeting, occurrence)) is not None:
            return [(meeting, [key if meeting.recurs else SERIES])]
    raise Error(f"the item has no occurrence with the recurrence id {occurrence.isoformat()}")


def _key_named(meeting: Meeting, when: date) -> str:
    if not isinstance(when, date):
        raise TypeError(f"expected an Occurrence or its recurrence id, not {type(when).__name__}")
    if not isinstance(when, datetime):
        moment = Moment(format_local(datetime.combine(when, time.min)), is_date=True)
    elif when.utcoffset() is None:
        moment = Moment(format_local(when))
    else:
        return meeting.key_for(Moment(format_utc(fields.utc_time(when))[:-1], UTC_ZONE))
    if meeting.series is None:  # Each is then on a clock of its own.
        size = len("2027-01-04") if moment.is_date else None
        for key, item in meeting.occurrences.items():
            if item["recurrenceId"][:size] == moment.local[:size]:
                return key
    return meeting.key_for(moment)


def _edit(
    old: Meeting | None, new: Meeting | None, uri: str, now: datetime, asked: list[str]
) -> list[Message] | None:
    """The messages for one uid; `None` if the user takes no part. It changes `new`."""
    versions = [meeting for meeting in (old, new) if meeting and meeting.organizer]
    if not versions:
        return None
    user, organizer = _people.normal(uri), versions[-1].organizer or ""
    items = [item for meeting in versions for _, item in meeting.items()]
    owners = [_people.organizer_of(item, organizer) for item in items]
    organizes = any(_people.organizes(item, organizer, user) for item in items)
    address = (
        None
        if organizes
        else next(filter(None, (one.attendee_for(user) for one in versions)), None)
    )
    assists = address is None and user in map(_people.sent_by, [*items, *owners])
    if not (organizes or assists or address):
        return None
    if old and old.organizer:
        take_over(old, now)
        # One occurrence, taken out of its series, knows of the user's replies alone.
        for own_age in [ages[address] for ages in old.history.values() if address in ages]:
            old.note_sent(own_age.stamp)
    if new:
        # What is stored counts. Of a copy from elsewhere, only the last stamp does.
        stamps = [age.stamp for m in (old, new) if m and (age := m.recorded(SERIES, SENT))]
        if old or address is None:
            new.history = old.copy().history if old else {}
        for stamp in stamps:
            new.note_sent(stamp)
    known = new or old
    assert known is not None
    stamp = known.next_stamp(now)
    if address is None:
        return OrganizerEdit(old, new, organizer, user, now).run(
            organizer if organizes else uri, stamp
        )
    if new and not new.organizer:
        return []
    if old is None or old.organizer is None:
        old = None
        known.assume_history()
    own = next(filter(None, (_people.attendee(item, address) for item in items)))
    sender = uri if _people.sent_by(own) == user else str(_people.uri_of(own))
    return AttendeeEdit(old, new, organizer, address).run(sender, stamp, asked)
