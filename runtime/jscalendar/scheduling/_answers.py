"""An attendee's answer: all that a REPLY can change."""

from collections.abc import Container
from typing import NamedTuple

from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import free_id, id_of
from jscalendar.model._tables import DEFAULTS
from jscalendar.scheduling import _people
from jscalendar.scheduling._changes import was_moved
from jscalendar.scheduling._history import OLDEST, SERIES, Age
from jscalendar.scheduling._meeting import Meeting

NEEDS_ACTION: str = DEFAULTS["Participant"]["participationStatus"]

PROGRESS = ("in-process", "completed", "failed")
"""The answers to a task that also accept it."""

_MEMBERS = ("participationStatus", "progress", "percentComplete", "participationComment")


class Answer(NamedTuple):
    status: str = NEEDS_ACTION
    progress: str | None = None
    percent: int | None = None
    comment: str | None = None
    delegates: tuple[str, ...] = ()
    """Their URIs."""


UNANSWERED = Answer()
DECLINED = Answer("declined")


def answer_in(item: JsonObject, id: str) -> Answer:
    everyone = _people.participants(item)
    one = everyone[id]
    status = one.get("participationStatus", NEEDS_ACTION)
    progress = one.get("progress") if one.get("progress") in PROGRESS else None
    if progress and status == NEEDS_ACTION:
        status = "accepted"
    uris = [_people.uri_of(everyone.get(other, {})) for other in one.get("delegatedTo", ())]
    return Answer(
        status,
        progress if status == "accepted" else None,
        one.get("percentComplete"),
        one.get("participationComment") or None,
        tuple(sorted(filter(None, uris))) if status == "delegated" else (),
    )


def answer_of(item: JsonObject | None, address: str) -> Answer | None:
    """`None` for someone who is not invited."""
    id = _people.attendees(item).get(address)
    return None if item is None or id is None else answer_in(item, id)


def with_answer(
    item: JsonObject, address: str, answer: Answer, source: JsonObject | None = None
) -> JsonObject:
    """An item with an attendee's answer. Delegates are added, with their names in `source`."""
    ids = _people.attendees(item)
    id, everyone = ids[address], dict(item["participants"])
    if answer_in(item, id) == answer:
        return item
    for other in everyone[id].get("delegatedTo", {}).keys() & everyone.keys():
        everyone[other] = _linked(everyone[other], "delegatedFrom", id, False)
    one = without(everyone[id], *_MEMBERS, "delegatedTo", "progressUpdated")
    one |= {name: value for name, value in zip(_MEMBERS, answer, strict=False) if value is not None}
    names = _people.attendees(source) if answer.delegates else {}
    for uri in answer.delegates:
        delegate = _people.normal(uri)
        if delegate not in ids:
            ids[delegate] = free_id(everyone, id_of(uri))
            known = _people.participants(source).get(names.get(delegate, ""), {})
            everyone[ids[delegate]] = _delegate(
                _people.address_member(item, uri), known.get("name")
            )
        if (other := ids[delegate]) != id:
            everyone[other] = _linked(everyone[other], "delegatedFrom", id, True)
            one.setdefault("delegatedTo", {})[other] = True
    return item | {"participants": everyone | {id: one}}


def _delegate(address: JsonObject, name: str | None) -> JsonObject:
    one = {"@type": "Participant", "roles": {"attendee": True}, "expectReply": True, **address}
    return one | {"name": name} if name else one


def _linked(participant: JsonObject, member: str, id: str, present: bool) -> JsonObject:
    ids = without(participant.get(member, {}), id) | ({id: True} if present else {})
    return without(participant, member) | ({member: ids} if ids else {})


def with_answers_reset(item: JsonObject, organizer: str, but: Container[str] = ()) -> JsonObject:
    """An item for which all attendees `but` some must answer again (RFC 6638, 3.2.8)."""
    everyone, own = dict(_people.participants(item)), _people.organizer_id(item, organizer)
    for address, id in _people.attendees(item).items():
        one = everyone[id]
        if (
            id != own
            and address not in but
            and _people.is_scheduled(item, id)
            and answer_in(item, id) != UNANSWERED
        ):
            everyone[id] = without(one, *_MEMBERS, "progressUpdated", "delegatedTo")
    return item | {"participants": everyone} if everyone else item


def is_separate(meeting: Meeting, key: str, address: str) -> bool:
    """Whether an attendee has answered for one occurrence, and not only for its series."""
    own, usual = answer_of(meeting.at(key), address), answer_of(meeting.series, address)
    return _differs(meeting, key, address, own, usual)


def separate_attendees(meeting: Meeting, key: str) -> set[str]:
    """All for whom `is_separate` holds, in one pass."""
    own, usual = (
        {address: answer_in(item or {}, id) for address, id in _people.attendees(item).items()}
        for item in (meeting.at(key), meeting.series)
    )
    return {one for one in own if _differs(meeting, key, one, own[one], usual.get(one))}


def _differs(
    meeting: Meeting, key: str, address: str, own: Answer | None, usual: Answer | None
) -> bool:
    if age := meeting.recorded(key, address):
        # A reply for the series may name its overrides too, with the same answer.
        with_series = meeting.recorded(SERIES, address)
        return not (with_series and with_series.stamp == age.stamp and own == usual)
    if own is None or usual is None:
        return own is not None
    return own.status != NEEDS_ACTION and own._replace(comment=usual.comment) != usual


def follows_series(meeting: Meeting, key: str, address: str) -> bool:
    """Whether an attendee's answer for the series holds for an occurrence."""
    if key == SERIES or answer_of(meeting.at(key), address) is None:
        return False
    return not (was_moved(meeting, key) or is_separate(meeting, key, address))


def record_reply(old: Meeting, new: Meeting, key: str, address: str, age: Age) -> None:
    """Note that an answer was sent or applied. That for the series comes first."""
    with_series, answer = new.recorded(SERIES, address), answer_of(new.at(key), address)
    is_same = answer == answer_of(old.at(key), address) == answer_of(new.series, address)
    if (
        key != SERIES
        and (with_series and with_series.stamp == age.stamp)
        and (new.at(key) is None or (is_same and is_separate(old, key, address)))
    ):
        # A separate answer that is only repeated must not seem to have come with the series.
        age = old.recorded(key, address) or OLDEST
    new.record(key, address, age)


def set_answer(
    meeting: Meeting, key: str, address: str, answer: Answer, source: JsonObject | None = None
) -> None:
    """Change one answer. That for a series holds for what was neither moved nor answered."""
    keys = [key]
    for other, item in meeting.occurrences.items() if key == SERIES else ():
        if address not in _people.attendees(item) or was_moved(meeting, other):
            continue
        if not is_separate(meeting, other, address):
            keys.append(other)
            meeting.record(other, address, None)
        elif not meeting.recorded(other, address):
            # Or it would seem to follow the series once their answers are the same.
            meeting.record(other, address, OLDEST)
    for each in keys:
        if before := meeting.at(each):
            meeting.put(each, with_answer(before, address, answer, source))
