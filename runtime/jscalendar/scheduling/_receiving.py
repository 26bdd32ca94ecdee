"""`receive`: who may send which message, and what each of the eight methods does."""

from datetime import datetime

from jscalendar import _codec
from jscalendar._codec import Document
from jscalendar._errors import Error, ignore
from jscalendar._io.content import Options
from jscalendar._json.values import show
from jscalendar._limits import DEFAULT_LIMITS, Limits, StepCounter, bounded
from jscalendar.scheduling import _people, _replies
from jscalendar.scheduling._content import FROM_ATTENDEE, Content, read_content
from jscalendar.scheduling._instructions import Instruction, speaks_for_organizer
from jscalendar.scheduling._items import Item, check_one_item, copy_of, related_uids
from jscalendar.scheduling._meeting import Meeting
from jscalendar.scheduling._message import Message, Result
from jscalendar.scheduling._planning import given_or_now
from jscalendar.scheduling._refusals import RefusalError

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
    sender, user = _people.normal(message.sender or ""), _people.normal(_people.to_uri(user))
    now, meetings = given_or_now(now), item.meetings
    for meeting in meetings.values():
        meeting.assume_history()
    messages: list[Message] = []
    try:
        _check_rights(content, known := meetings.get(content.uid), sender, user)
        if known is None or content.method not in FROM_ATTENDEE:
            meetings = _instructed(Instruction(content, sender, user, meetings), content, known)
        elif content.method == "reply":
            meetings[known.uid] = _replies.with_reply(known, content, sender)
        elif content.method == "refresh":
            messages = _replies.refreshed(known, content.components[0], sender, now)
        else:
            address = _replies.check_counter(known, content.components[0], sender)
            reason = f"{show(address)} proposes a change, which is the organizer's to make"
            proposal = _codec.structure(content.components[0], ignore)
            return Result(copy_of(stored), [], False, reason, proposal)
    except RefusalError as refusal:
        return Result(copy_of(stored), [], False, str(refusal))
    return Result(item.with_meetings(meetings.values()), messages)


def _check_belongs(content: Content, meetings: list[Meeting]) -> None:
    check_one_item(meetings)
    uids = {meeting.uid for meeting in meetings}
    related = {uid for meeting in meetings for _, e in meeting.items() for uid in related_uids(e)}
    named = {uid for component in content.components for uid in related_uids(component)}
    if uids and content.uid not in uids | related and uids.isdisjoint(named):
        raise Error(f"the message is about {show(content.uid)}, not {show(meetings[0].uid)}")


def _check_rights(content: Content, stored: Meeting | None, sender: str, user: str) -> None:
    """A first REQUEST has no stored organizer to be checked against."""
    if content.method == "publish":
        raise RefusalError("a PUBLISH invites nobody; load it as a calendar if it is wanted")
    if not sender:
        raise RefusalError("nothing tells who sent the message")
    if stored is None:
        if content.method != "request":
            raise RefusalError(f"there is no item with the uid {show(content.uid)}")
        return
    if stored.organizer is None:
        raise RefusalError("the stored item has no organizer")
    if any(item["@type"] != stored.type for item in content.components):
        raise RefusalError("the message and the stored item are not of one type")
    organizers = speaks_for_organizer(stored, stored=True)
    if content.method in FROM_ATTENDEE:
        own = (_people.organizes(item, stored.organizer, user) for _, item in stored.items())
        if user not in organizers and not any(own):
            raise RefusalError(f"{show(user)} does not organize the item")
    elif sender not in organizers:
        raise RefusalError(f"{show(sender)} is not the organizer")
    elif user == _people.normal(stored.organizer):
        raise RefusalError("the user organizes the item, so no message can change it")


def _instructed(
    instruction: Instruction, content: Content, stored: Meeting | None
) -> dict[str, Meeting]:
    if stored is None:
        instruction.first_request()
    elif content.method == "request":
        instruction.request(stored)
    elif content.method == "add":
        instruction.add(stored)
    elif content.method == "cancel":
        instruction.cancel(stored)
    else:
        raise RefusalError("the organizer declined the proposal, so the item stays as it is")
    return instruction.meetings
