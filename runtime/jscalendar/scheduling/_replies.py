"""What an attendee's REPLY, COUNTER or REFRESH does at the organizer's."""

from datetime import datetime

from jscalendar._json.values import JsonObject, show
from jscalendar._values.times import parse_utc
from jscalendar.scheduling import _people
from jscalendar.scheduling._answers import (
    UNANSWERED,
    answer_of,
    follows_series,
    record_reply,
    set_answer,
)
from jscalendar.scheduling._content import Content
from jscalendar.scheduling._history import OLDEST, SERIES, Age, age_of
from jscalendar.scheduling._invitations import Invitations, Outbox, View, Views
from jscalendar.scheduling._meeting import Meeting
from jscalendar.scheduling._message import Message
from jscalendar.scheduling._planning import take_over
from jscalendar.scheduling._refusals import RefusalError, apply_each

_FAILURES = ("3.", "4.", "5.")  # RFC 5546, 3.6.


def with_reply(stored: Meeting, content: Content, sender: str) -> Meeting:
    """A copy of the meeting with the answers in a REPLY."""
    meeting = stored.copy()
    components = sorted(content.components, key=lambda item: "recurrenceId" in item)
    series = None if "recurrenceId" in components[0] else components[0]
    apply_each(components, lambda item: _apply_reply(meeting, stored, item, sender, series))
    return meeting


def check_counter(stored: Meeting, component: JsonObject, sender: str) -> str:
    """The address of the attendee who makes a proposal, if it is for the current version."""
    key = _key_for(stored, component)
    address = _author_of(stored.at(key), sender, component)
    if _people.attendees(component).keys() - {_people.normal(stored.organizer or "")}:
        _named_as(component, stored.at(key), address)
    _check_sequence(stored, key, component)
    return address


def refreshed(stored: Meeting, component: JsonObject, sender: str, now: datetime) -> list[Message]:
    """The answer to a REFRESH. Its stamp is noted in `stored`."""
    organizer = stored.organizer or ""
    key = stored.key_of(component) if "recurrenceId" in component else SERIES
    item = stored.at(key)
    known = [item] if key and item else [each for _, each in stored.items()]
    mine = [each for each in known if _people.attendee_for(each, sender)]
    invitation = mine[0] if mine else None
    address = _author_of(invitation, sender, component)
    assert invitation is not None
    _named_as(component, invitation, address)
    take_over(stored, now)
    outbox = Outbox(organizer, organizer, stored.next_stamp(now))
    views = Views(stored, organizer, [key])
    invitations = Invitations(stored, views, outbox)
    if key and views.of(key, address):
        invitations.occurrence(key, address)
    else:
        invitations.everything(address)
    if outbox.last_stamp is None:  # RFC 5546, 3.4.6: the latest news is the cancellation.
        view, sequence = View(stored, invitation, organizer), age_of(invitation).sequence
        outbox.cancel(stored, view, address, sequence, for_all=True)
    stored.note_sent(outbox.last_stamp or now)
    return outbox.messages


def _key_for(meeting: Meeting, component: JsonObject) -> str:
    """What an attendee's message is about. It must exist."""
    key = meeting.key_of(component) if "recurrenceId" in component else SERIES
    if meeting.at(key) is None:
        what = f"no occurrence at {component['recurrenceId']}" if key else "only single occurrences"
        raise RefusalError(f"the item has {what}")
    # Some clients name the only occurrence of an item that does not recur.
    return key if meeting.recurs else SERIES


def _author_of(item: JsonObject | None, sender: str, named: JsonObject) -> str:
    """The attendee of the stored item that a message from `sender` speaks for."""
    invited, everyone = _people.attendees(item), _people.participants(item)
    in_message = [address for address in _people.attendees(named) if address in invited]
    acted_for = [a for a in in_message if _people.sent_by(everyone[invited[a]]) == sender]
    if acted_for and sender not in in_message:
        return acted_for[0]
    address = _people.attendee_for(item, sender) if item else None
    if address is None:
        raise RefusalError(f"{show(sender)} is not an attendee")
    return address


def _named_as(component: JsonObject, item: JsonObject | None, address: str) -> str:
    """The address by which a message names an attendee of the stored item."""
    own = _people.addresses_of(_people.attendee(item, address) or {})
    named = [each for each in _people.attendees(component) if each in own]
    if not named:
        raise RefusalError(f"the message comes from {show(address)}, but speaks for someone else")
    return named[0]


def _check_sequence(meeting: Meeting, key: str, component: JsonObject) -> None:
    given, sent = age_of(component).sequence, meeting.age(key).sequence
    if given < sent:
        raise RefusalError(f"it answers sequence {given}, but {sent} has been sent since")


def _apply_reply(
    meeting: Meeting, stored: Meeting, component: JsonObject, sender: str, series: JsonObject | None
) -> None:
    """Put one answer into `meeting`, unless `stored`, which it is a copy of, has a newer one.

    `series` is the component of the same message that answers for the series.
    """
    key = _key_for(stored, component)
    item = stored.at(key)
    address = _author_of(item, sender, component)
    named = _named_as(component, item, address)
    answer = answer_of(component, named) or UNANSWERED
    status = component.get("requestStatus", "")
    if answer == UNANSWERED and status.startswith(_FAILURES):
        raise RefusalError(f"it is no answer, but reports the failure {show(status)}")
    _check_sequence(stored, key, component)
    if series and answer == answer_of(series, named) and follows_series(stored, key, address):
        # It only spells out the answer for the series, and is as outdated as that.
        _check_sequence(stored, SERIES, series)
    if (age := age_of(component)) < _last_reply(stored, key, address):
        raise RefusalError(f"a newer reply from {show(address)} has been applied")
    set_answer(meeting, key, address, answer, component)
    record_reply(stored, meeting, key, address, age)


def _last_reply(meeting: Meeting, key: str, address: str) -> Age:
    """An occurrence without an override has the age of its series."""
    age = meeting.recorded(key, address)
    if age is None and key not in meeting.occurrences:
        age = meeting.recorded(SERIES, address)
    # A server may have noted a reply in the members of RFC 8984, 4.4.6.
    one = _people.attendee(meeting.at(key), address) or {}
    stamp = parse_utc(one["scheduleUpdated"]) if "scheduleUpdated" in one else OLDEST.stamp
    return max(age or OLDEST, Age(one.get("scheduleSequence", 0), stamp))
