"""What the organizer's REQUEST or CANCEL does to an attendee's copy."""

from jscalendar._json import patch as _patch
from jscalendar._json.members import without
from jscalendar._json.pointer import join_key
from jscalendar._json.values import JsonObject
from jscalendar._values.times import parse_utc
from jscalendar._vendor_names import VENDOR
from jscalendar.model._tables import PROPERTIES, RESERVED
from jscalendar.scheduling import _changes, _people
from jscalendar.scheduling._answers import (
    DECLINED,
    UNANSWERED,
    answer_of,
    follows_series,
    with_answer,
)
from jscalendar.scheduling._history import OLDEST, ORGANIZER, SENT, SERIES, Age, age_of
from jscalendar.scheduling._meeting import Meeting, cancelled, updated_at

_ALERTS = ("alerts", "useDefaultAlerts")
_PERSONAL = (*_ALERTS, "color", "keywords", "freeBusyStatus")
_SENDER_MEMBERS = {
    *("scheduleAgent", "scheduleForceSend", "scheduleStatus"),
    *("scheduleSequence", "scheduleUpdated"),
}
_SENDER_PARAMETERS = {"schedule-agent", "schedule-force-send", "schedule-status"}


def first_copy(incoming: Meeting, *, forwarded: bool) -> Meeting:
    """What to store for a new uid. A delegator cannot vouch for a stamp, or for a `sentBy`."""
    meeting = incoming.copy()
    for key, item in incoming.items():
        if forwarded:
            item = _with_one_organizer_address(item, incoming.organizer or "")
        meeting.put(key, _as_received(item))
        age = age_of(item)._replace(stamp=OLDEST.stamp) if forwarded else age_of(item)
        if key == SERIES or meeting.series is None or age != meeting.age(key):
            meeting.record(key, ORGANIZER, age)
    return meeting


def _with_one_organizer_address(item: JsonObject, organizer: str) -> JsonObject:
    """An item in which no address but the organizer's own counts as the organizer's."""
    item = without(item, "sentBy")
    if (id := _people.organizer_id(item, organizer)) is None:
        return item
    one = without(item["participants"][id], "sentBy", "sendTo", "calendarAddress")
    one |= _people.address_member(item, organizer)
    return item | {"participants": item["participants"] | {id: one}}


def _as_received(item: JsonObject) -> JsonObject:
    """An item less the sender's alerts and whatever would steer the user's own software."""
    item = without(item, *_ALERTS, *RESERVED, "requestStatus", "prodId")
    carried = _patch.value_at(item, ("iCalendar", "components"))
    if isinstance(carried, list):
        others = [c for c in carried if not (isinstance(c, list) and c[:1] == ["valarm"])]
        item = _patch.apply(item, {"iCalendar/components": others or None})
    return _people.without_scheduling(item, _SENDER_MEMBERS, _SENDER_PARAMETERS)


def _is_newer(own: Age | None, age: Age) -> bool:
    """Whether a stored occurrence, of the age `own`, is newer than a message that removes it.

    Some software counts the sequence of each occurrence apart, so a higher one is not enough.
    """
    return own is not None and own > age and own.stamp >= age.stamp


class Update:
    """Applies a message to `meeting`, a copy of the stored one. A method tells whether it did."""

    def __init__(self, stored: Meeting, user: str) -> None:
        self._stored, self.meeting = stored, stored.copy()
        self._user = stored.attendee_for(user) or user

    def series(self, incoming: Meeting) -> bool:
        """Take the series and its overrides, except for the occurrences that are newer here."""
        stored, result = self._stored, incoming.copy()
        assert incoming.series is not None
        age = age_of(incoming.series)
        if age < stored.age(SERIES):
            return False
        self.meeting = result
        result.history = {SERIES: dict(stored.history.get(SERIES, {}))}
        result.record(SERIES, ORGANIZER, age)
        result.series = self.with_own_settings(SERIES, SERIES, incoming.series)
        known = {*stored.occurrences, *stored.excluded, *stored.history} - {SERIES}
        old_keys = {key: key for key in (*incoming.occurrences, *incoming.excluded)}
        old_keys |= {result.key_from(stored, key): key for key in sorted(known)}
        for key, old_key in old_keys.items():
            self._merge(key, old_key, incoming.occurrences.get(key), age)
        return True

    def _merge(self, key: str, old_key: str, override: JsonObject | None, usual: Age) -> None:
        stored, result = self._stored, self.meeting
        own, age = stored.recorded(old_key, ORGANIZER), age_of(override) if override else usual
        item = result.at(key)
        if _is_newer(own, age) or (item is not None and own is not None and own > age):
            result.history[key] = dict(stored.history[old_key])
            if old_key in stored.occurrences:
                result.put(key, self._with_series_answer(key, old_key))
            else:
                result.exclude(key)
        elif item is not None:
            result.record(key, ORGANIZER, None if age == usual else age)
            if not follows_series(stored, old_key, self._user):
                result.record(key, self._user, stored.recorded(old_key, self._user))
            if stored.was_deleted(old_key, self._user) and (
                age.sequence == stored.age(old_key).sequence
                or answer_of(item, self._user) == DECLINED
            ):
                result.exclude(key)
                return
            personal = self.with_own_settings(key, old_key, item)
            answered = result.recorded(key, self._user) is not None
            if override or answered or without(personal, "updated") != without(item, "updated"):
                result.put(key, personal)

    def _with_series_answer(self, key: str, old_key: str) -> JsonObject:
        """A stored occurrence that goes on following the answer for its series, if it did."""
        item, answer = self._stored.occurrences[old_key], answer_of(self.meeting.series, self._user)
        if answer is None or not follows_series(self._stored, old_key, self._user):
            return item
        self.meeting.record(key, self._user, None)
        return with_answer(item, self._user, answer, self.meeting.series)

    def occurrence(self, item: JsonObject) -> bool:
        stored, key, age = self._stored, self._stored.key_of(item), age_of(item)
        if age < stored.age(key):
            return False
        if not (
            stored.was_deleted(key, self._user) and age == stored.age(key)
        ):  # Else it comes a second time.
            self.meeting.put(key, self.with_own_settings(key, key, item))
            self.meeting.record(key, ORGANIZER, age)
        return True

    def with_own_settings(self, key: str, old_key: str, item: JsonObject) -> JsonObject:
        """The organizer's item with what is the user's own in the stored one."""
        stored, item = self._stored, _as_received(item)
        before = stored.at(old_key)
        if (own := before or stored.series) is not None:
            known = PROPERTIES[item["@type"]]
            extra = {n: own[n] for n in own if n not in known and not n.startswith(VENDOR)}
            item = extra | without(item, *_PERSONAL) | {n: own[n] for n in _PERSONAL if n in own}
            item = updated_at(item, parse_utc(own["updated"]))
            item = self._with_own_agent(item, own)
        given = answer_of(item, self._user)
        answer = (
            DECLINED if stored.was_deleted(old_key, self._user) else answer_of(before, self._user)
        )
        same_time = before is None or self._same_time(key, before, item)
        if given and answer and same_time and self._answer_stands(old_key, item):
            return with_answer(item, self._user, answer, before)
        if not (same_time and given and answer and given.status == answer.status):
            self.meeting.record(key, self._user, None)
        return item

    def _same_time(self, key: str, before: JsonObject, item: JsonObject) -> bool:
        stored = self._stored
        if key == SERIES:
            return not _changes.adds_times(stored, self.meeting)
        return _changes.time_of(stored, before) == _changes.time_of(stored, item)

    def _answer_stands(self, key: str, item: JsonObject) -> bool:
        """Whether the user's answer is better than the one that the organizer had on sending."""
        stored, user = self._stored, self._user
        is_same = item.get("sequence", 0) == stored.age(key).sequence
        answered = answer_of(stored.at(key), user) not in (None, UNANSWERED)
        if not follows_series(stored, key, user):
            return is_same and (answered or stored.recorded(key, user) is not None)
        # The answer came from the series, and stands or falls with that. It may be on its way.
        if self.meeting.age(SERIES).sequence != stored.age(SERIES).sequence:
            return False
        is_on_its_way = self.meeting.recorded(SERIES, user) and answer_of(item, user) != UNANSWERED
        return bool((is_same and answered) or is_on_its_way)

    def _with_own_agent(self, item: JsonObject, own: JsonObject) -> JsonObject:
        """Who sends the replies is the user's choice (RFC 6638, 3.2.2.2)."""
        organizer = self._stored.organizer or ""
        agent, id = _people.organizer_agent(own, organizer), _people.organizer_id(item, organizer)
        if agent == "server" or id is None:
            return item
        return _patch.apply(item, {join_key("participants", id, "scheduleAgent"): agent})

    def cancel(self, key: str, age: Age) -> bool:
        meeting = self.meeting
        if age < self._stored.age(key):
            return False
        if key == SERIES:
            for other in {*meeting.occurrences, *meeting.history} - {SERIES}:
                own = meeting.recorded(other, ORGANIZER)
                # Without a series, the occurrence is all that tells how old the message is.
                stays = _is_newer(own, age) if meeting.series else own is not None and own > age
                if not stays:
                    self._mark_cancelled(other, meeting.occurrences.get(other), age)
                    meeting.history.pop(other, None)
        if key != SERIES and meeting.series and (meeting.recurs or not meeting.at(key)):
            meeting.exclude(key)
        else:
            self._mark_cancelled(key, meeting.at(key), age)
        # Even for what is not stored, as its invitation may still be on its way.
        sent = meeting.recorded(key, SENT)
        meeting.history[key] = {ORGANIZER: age} | ({SENT: sent} if sent else {})
        return True

    def _mark_cancelled(self, key: str, item: JsonObject | None, age: Age) -> None:
        if item is not None:
            sequence = max(age.sequence, item.get("sequence", 0))
            self.meeting.put(key, updated_at(cancelled(item), age.stamp) | {"sequence": sequence})
