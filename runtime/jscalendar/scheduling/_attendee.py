"""An attendee's edit: the one REPLY, and a REQUEST for each delegate."""

from datetime import datetime

from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar.scheduling import _changes, _people
from jscalendar.scheduling._answers import (
    DECLINED,
    PROGRESS,
    UNANSWERED,
    Answer,
    answer_of,
    is_separate,
    record_reply,
    with_answer,
)
from jscalendar.scheduling._history import OLDEST, SERIES, Age
from jscalendar.scheduling._invitations import Invitations, Outbox, View, Views, on_one_clock
from jscalendar.scheduling._meeting import Meeting
from jscalendar.scheduling._message import Message
from jscalendar.scheduling._writing import DELEGATORS


class AttendeeEdit:
    """Changes `new` into what must be stored, and finds the messages."""

    def __init__(
        self, old: Meeting | None, new: Meeting | None, organizer: str, address: str
    ) -> None:
        known = old or new
        assert known is not None
        self._old, self._new, self._organizer, self._address = old, new, organizer, address
        self._known = known
        """The meeting as the organizer last told it."""

    def run(self, sender: str, stamp: datetime, asked: list[str]) -> list[Message]:
        """`asked` has the keys to answer for even if the answer is the same."""
        old, new, organizer = self._old, self._new, self._organizer
        if old and new:
            self._undo_and_adopt(old, new)
        items = dict((new or self._known).items())
        forced = [key for key in items if new and _people.forces_reply(items[key], organizer)]
        answers = self._answers([*asked, *([SERIES] if SERIES in forced else forced)])
        agents = {_people.organizer_agent(item, organizer) for item in items.values()}
        outbox = Outbox(organizer, sender, stamp)
        if answers and (forced or agents <= {"server"}):
            self._send(outbox, answers)
        if new:
            for key, item in new.items():
                new.put(key, _people.unforced(item))
            for key in {*new.excluded, *(old.occurrences if old else ())} - answers.keys():
                # One that was declined before needs no message, but is to stay out too.
                if old and new.at(key) is None and self._before(key) and self._after(key):
                    new.record(key, self._address, old.recorded(key, self._address) or OLDEST)
            for key in answers:
                age = Age(self._known.age(key).sequence, stamp)
                record_reply(self._known, new, key, self._address, age)
            if outbox.last_stamp:
                new.note_sent(outbox.last_stamp)
        return outbox.messages

    def _undo_and_adopt(self, old: Meeting, new: Meeting) -> None:
        """Only the organizer raises a sequence. Progress on the task is the attendee's own."""
        for key, item in new.items():
            before = old.at(key) or old.series or item
            if item.get("sequence", 0) != before.get("sequence", 0):
                item = without(item, "sequence") | {"sequence": before.get("sequence", 0)}
            answer = answer_of(item, self._address)
            if answer and answer == answer_of(before, self._address):
                if item.get("progress") in set(PROGRESS) - {before.get("progress")}:
                    answer = answer._replace(status="accepted", progress=item["progress"])
                if item.get("percentComplete") not in (None, before.get("percentComplete")):
                    answer = answer._replace(percent=item["percentComplete"])
                item = with_answer(item, self._address, answer)
            new.put(key, item)

    def _edited(self, key: str) -> JsonObject | None:
        return self._new.at(key) if self._new else None

    def _before(self, key: str) -> Answer | None:
        """The answer that the organizer has; `None` if there is nothing to answer."""
        if (old := self._old) is not None:
            if old.was_deleted(key, self._address) and old.live(SERIES) and self._edited(key):
                return DECLINED  # The attendee puts back what they had taken out.
            return answer_of(old.live(key), self._address)
        known = self._known
        item = known.live(SERIES if key in known.excluded and known.by_rule(key) else key)
        return None if answer_of(item, self._address) is None else UNANSWERED

    def _after(self, key: str) -> Answer | None:
        """The answer that the edit gives; `None` if it gives none."""
        old, new = self._old, self._new
        if new is None:
            return DECLINED
        if (item := new.at(key)) is not None:
            return answer_of(item, self._address)
        if old is None:
            # In a new invitation that is not answered, the exclusions are the organizer's.
            return None if answer_of(new.series, self._address) == UNANSWERED else DECLINED
        removed = not old.by_rule(key) and not (
            old.series and new.series and not _changes.same_time(old, new)
        )
        return DECLINED if key in new.excluded or removed else None

    def _answers(self, asked: list[str]) -> dict[str, Answer]:
        """What the REPLY says, by key."""
        keys = {SERIES, *asked}
        for meeting in filter(None, [self._old, self._new]):
            keys |= {*meeting.occurrences, *meeting.excluded, *meeting.history}
        answers: dict[str, Answer] = {}
        for key in sorted(keys):
            before, after = self._before(key), self._after(key)
            gone = self._edited(key) is None
            if gone and SERIES in answers and self._known.was_deleted(key, self._address):
                answers[key] = DECLINED
            if before is None or after is None:
                continue
            changed = key in asked or (before.status != after.status if gone else before != after)
            if SERIES in answers:
                changed = self._needs_mention(key, after, answers[SERIES], changed)
            if changed:
                answers[key] = after
        return answers

    def _needs_mention(self, key: str, answer: Answer, usual: Answer, changed: bool) -> bool:
        """Whether an occurrence must be named beside the answer for its series.

        Separate answers are repeated, so that the reply is whole if it overtakes an earlier one.
        """
        known, address = self._known, self._address
        if changed and (key in known.occurrences or (self._new and key in self._new.occurrences)):
            return True
        answered = known.recorded(key, address) is not None or is_separate(known, key, address)
        return answered or (answer != usual and not _changes.was_moved(known, key))

    def _send(self, outbox: Outbox, answers: dict[str, Answer]) -> None:
        known, address = self._known, self._address
        answered, components, zone = known.copy(), [], None
        delegates: dict[str, None] = {}
        for key, answer in answers.items():
            source = self._edited(key)
            item = with_answer(known.at(key) or known.unpatched(key), address, answer, source)
            item = item | {"sequence": known.age(key).sequence}
            named = [_people.normal(uri) for uri in answer.delegates]
            earlier = {_people.normal(uri) for uri in (self._before(key) or UNANSWERED).delegates}
            delegates |= dict.fromkeys(one for one in named if one not in earlier)
            if named:
                answered.put(key, item)
            zone = zone or item.get("recurrenceIdTimeZone") or item.get("timeZone")
            shown = self._own_part(View(known, item, self._organizer), named, outbox.sender)
            components.append(on_one_clock(known, shown, zone))
        outbox.add("reply", self._organizer, known, components)
        if delegates and self._old is not None:
            self._forward(outbox, answered, answers, list(delegates))

    def _own_part(self, view: View, delegates: list[str], sender: str) -> JsonObject:
        """An item with only this attendee and the delegates, who have yet to answer."""
        item = view.only([self._address, *delegates])
        everyone = item["participants"]
        for address in delegates:
            id = view.ids[address]
            everyone[id] = without(everyone[id], "participationComment", "sentBy")
        own = view.ids[self._address]
        if _people.sent_by(everyone[own]) != _people.normal(sender):
            everyone[own] = without(everyone[own], "sentBy")
        others = _people.participants(view.item)
        uris = [_people.uri_of(others.get(id, {})) for id in everyone[own].get("delegatedFrom", ())]
        return item | {DELEGATORS: {self._address: sorted(filter(None, uris))}}

    def _forward(
        self, outbox: Outbox, answered: Meeting, answers: dict[str, Answer], delegates: list[str]
    ) -> None:
        """Pass the invitation on as the organizer wrote it (RFC 5546, 3.2.2.3)."""
        for key, item in answered.items():
            now = answer_of(self._edited(key), self._address)
            if key not in answers and now and answer_of(item, self._address):
                item = with_answer(item, self._address, now, self._edited(key))
            answered.put(key, item | {"sequence": self._known.age(key).sequence})
        answered.series = answered.live(SERIES)
        views = Views(answered, self._organizer)
        invitations = Invitations(answered, views, outbox, delegator=self._address)
        for address in delegates:
            if address not in (self._address, _people.normal(self._organizer)):
                invitations.everything(address)
