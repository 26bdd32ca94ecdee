"""The organizer's edit: new sequences, answers to reset, and who gets which message."""

from collections.abc import Collection
from datetime import datetime

from jscalendar._json.values import JsonObject
from jscalendar._series.instances import anchor_of
from jscalendar.scheduling import _changes, _people
from jscalendar.scheduling._answers import separate_attendees, with_answers_reset
from jscalendar.scheduling._history import OLDEST, ORGANIZER, SENT, SERIES, Age
from jscalendar.scheduling._invitations import Invitations, Outbox, View, Views, same_for
from jscalendar.scheduling._meeting import Meeting, updated_at
from jscalendar.scheduling._message import Message


def _sequence(item: JsonObject | None) -> int:
    return int(item.get("sequence", 0)) if item else 0


def reset_if_moved(part: Meeting, earlier: list[Meeting], user: str) -> None:
    """A part that the organizer split off is new, but has the answers of its series."""
    organizer = part.organizer or ""

    def stays(item: JsonObject | None, key: str) -> bool:
        time = item and _changes.time_of(part, item)
        return any((was := old.at(key)) and _changes.time_of(old, was) == time for old in earlier)

    for key, item in part.items():
        if key != SERIES:
            moved = not stays(item, key)
        else:
            times = part.times.between(None, None, _changes.COMPARED) if part.times else []
            usual = [k for k in map(part.key_at, times) if k not in part.excluded]
            moved = not all(k in part.occurrences or stays(part.at(k), k) for k in usual)
        if moved and _people.organizes(item, organizer, user):
            part.put(key, with_answers_reset(item, organizer))


class OrganizerEdit:
    """Changes `new` into what must be stored, and finds the messages.

    Either version may be absent or have no organizer, and so be no meeting at all.
    """

    def __init__(
        self, old: Meeting | None, new: Meeting | None, organizer: str, user: str, now: datetime
    ) -> None:
        self._stored, self._organizer, self._user, self._now = new, organizer, user, now
        self._old = old if old and old.organizer else None
        self._new = new if new and new.organizer else None
        self._keys: set[str] = set()
        for meeting in filter(None, [self._old, self._new]):
            self._keys |= {*meeting.occurrences, *meeting.excluded, *meeting.history}
        self._keys.discard(SERIES)
        self._before = Views(self._old, organizer, self._keys)
        self._after = Views(self._new, organizer, self._keys)
        self._highest_sequence = max(map(self._last_sequence, [SERIES, *self._keys]))
        self._left_series = self._leaving(SERIES)
        self._changed: dict[str, bool] = {}

    def run(self, sender: str, stamp: datetime) -> list[Message]:
        old, new = self._old, self._new
        if old and new:
            self._revise(old, new)
            self._after = Views(new, self._organizer, self._keys)
        elif old and self._stored:
            for key, item in self._stored.items():
                self._stored.put(
                    key, item | {"sequence": max(_sequence(item), self._highest_sequence + 1)}
                )
        outbox = Outbox(self._organizer, sender, stamp)
        informed = self._send(outbox)
        if new:
            self._record(new, informed, outbox.last_stamp)
            for key, item in new.items():
                new.put(key, _people.unforced(item))
        if self._stored and outbox.last_stamp:
            self._stored.note_sent(outbox.last_stamp)
        return outbox.messages

    # Sequences and answers

    def _last_sequence(self, key: str) -> int:
        """The highest that an attendee may have for the series or an occurrence."""
        old = self._old
        if old is None:
            return 0
        return max(_sequence(old.occurrences.get(key, old.series)), old.age(key).sequence)

    def _invited(self, views: Views, key: str) -> set[str]:
        view = views.by_key.get(key)
        return {a for a, id in view.ids.items() if id != view.organizer_id} if view else set()

    def _leaving(self, key: str) -> set[str]:
        return self._invited(self._before, key) - self._invited(self._after, key)

    def _revise(self, old: Meeting, new: Meeting) -> None:
        """RFC 5546, 2.1.4 and RFC 6638, 3.2.8."""
        given = _sequence(new.series)
        all_reset = new.series is not None and self._revise_series(old, new, new.series)
        usual = _sequence(new.series)
        old_times = {_changes.time_of(old, item) for item in old.occurrences.values()}
        for key in sorted(self._keys):
            before, item = old.at(key), new.at(key)
            if item is None:
                new.history[key] = {}
            if item is None or (all_reset and key not in new.occurrences):
                self._forget_replies(new, key)
                continue
            time, last = _changes.time_of(new, item), self._last_sequence(key)
            if before is not None:
                moved = time != _changes.time_of(old, before)
            else:  # A series that moves gives its overrides new recurrence ids.
                moved = not (all_reset and time in old_times)
            # Where only the rule changed, an override is asked about again like its neighbours.
            asks_again = all_reset and not (moved or before is None or _changes.was_moved(new, key))
            must_rise = moved or asks_again or bool(self._leaving(key))
            must_rise |= bool(before and _changes.status_of(before) != _changes.status_of(item))
            sequence = usual if new.series and _sequence(item) == given else _sequence(item)
            sequence = max(sequence, last + must_rise)
            invited = self._invited(self._after, key)
            if invited & self._left_series or not invited <= self._invited(self._before, key):
                # They may hold a cancellation of the whole series, which this has to outdo.
                lost_series = old.series and not new.series
                sequence = max(sequence, self._cancel_sequence(SERIES) if lost_series else usual)
            but = separate_attendees(old, key) if asks_again else set()
            self._update(new, key, item, sequence, reset=moved or asks_again, but=but)

    def _revise_series(self, old: Meeting, new: Meeting, series: JsonObject) -> bool:
        """Returns whether the answers for the series were reset."""
        last, given = self._last_sequence(SERIES), _sequence(series)
        reset = old.series is not None and _changes.adds_times(old, new)
        must_rise = old.series is not None and (
            reset
            or not _changes.same_rules(old.series, series)
            or _changes.status_of(old.series) != _changes.status_of(series)
            or bool(self._leaving(SERIES))
            or any((old.at(key) is None) != (new.at(key) is None) for key in self._keys)
        )
        if must_rise:
            # It replaces occurrences that have risen on their own, so it must be no lower, and
            # higher if their answers are void.
            given = (
                max(given, self._highest_sequence + reset)
                if given > last
                else self._highest_sequence + 1
            )
        self._update(new, SERIES, series, max(given, last), reset=reset)
        return reset

    def _update(
        self,
        new: Meeting,
        key: str,
        item: JsonObject,
        sequence: int,
        *,
        reset: bool,
        but: Collection[str] = (),
    ) -> None:
        revised = item | {"sequence": sequence} if sequence != _sequence(item) else item
        if reset:
            revised = with_answers_reset(revised, self._organizer, but)
            self._forget_replies(new, key, but)
        if revised != item:
            new.put(key, updated_at(revised, self._now))

    @staticmethod
    def _forget_replies(new: Meeting, key: str, but: Collection[str] = ()) -> None:
        ages = new.history.get(key, {})
        new.history[key] = {
            author: ages[author] for author in (ORGANIZER, SENT, *but) if author in ages
        }

    # Messages

    def _scheduled(self, views: Views, *, forced: bool) -> dict[str, set[str]]:
        """Whom we write to about the series and each occurrence."""
        return {
            key: {
                address
                for address in self._invited(views, key) - {self._user}
                if _people.is_scheduled(view.item, view.ids[address])
                or (forced and view.participant(address).get("scheduleForceSend"))
            }
            for key, view in views.by_key.items()
        }

    def _send(self, outbox: Outbox) -> dict[str, bool]:
        """Returns the keys that a REQUEST was about, and whether all their attendees got it."""
        had = self._scheduled(self._before, forced=False)
        gets = self._scheduled(self._after, forced=True)
        keys_of: dict[str, set[str]] = {}
        for views, chosen in (self._after, gets), (self._before, had):
            for key, view in views.by_key.items():
                for address in filter(chosen[key].__contains__, view.ids):
                    keys_of.setdefault(address, set()).add(key)
        invitations = self._new and Invitations(self._new, self._after, outbox)
        got: dict[str, int] = {}
        for address, keys in keys_of.items():
            lost = [k for k in sorted(keys) if address in had.get(k, ()) and self._lost(k, address)]
            current = [key for key in sorted(keys) if address in gets.get(key, ())]
            news = current
            if SERIES in lost:
                lost = [SERIES]
            else:
                news = [
                    k for k in current if address not in had.get(k, ()) or self._differs(k, address)
                ]
            whole = SERIES in news or (SERIES in current and any(map(self._is_added, news)))
            for key in filter(self._needs_cancel, lost) if whole else lost:
                self._cancel(outbox, key, address)
            if invitations and whole:
                invitations.series(address)
            elif invitations:
                for key in news:
                    invitations.occurrence(key, address)
            for key in current if whole else news:
                got[key] = got.get(key, 0) + 1
        return {key: got.get(key, 0) == len(addresses) for key, addresses in gets.items()}

    def _lost(self, key: str, address: str) -> bool:
        return self._after.of(key, address) is None

    def _differs(self, key: str, address: str) -> bool:
        """Whether an attendee has something new to see, or is to be sent it anyway."""
        old, new = self._before.by_key[key], self._after.by_key[key]
        if key not in self._changed:
            self._changed[key] = self._differs_for_all(key, old, new)
        forced = new.participant(address).get("scheduleForceSend")
        return bool(self._changed[key] or forced) or not same_for(address, old, new)

    def _differs_for_all(self, key: str, old: View, new: View) -> bool:
        if self._before.hides != self._after.hides or old.details != new.details:
            return True
        if self._after.hides:
            return False
        # JMAP for Calendars: taking someone off one occurrence gives their CANCEL, and no REQUEST.
        in_series = key != SERIES and SERIES in self._after.by_key
        taken_off = self._leaving(key) - self._left_series if in_series else set()
        return not old.same_people(new, but=taken_off)

    def _is_added(self, key: str) -> bool:
        """Whether an occurrence is new to the series. On its own, clients would not take it."""
        old = self._old
        return key not in self._before.by_key and not (
            old and (key in old.occurrences or old.by_rule(key))
        )

    def _needs_cancel(self, key: str) -> bool:
        """Whether an occurrence was called off, and did not just go with a change of the series."""
        old, new = self._old, self._new
        if not (old and new and old.series and new.series):
            return True
        if any(f(old.series) != f(new.series) for f in (anchor_of, lambda s: s.get("timeZone"))):
            return False
        return key in new.excluded or key in new.occurrences or not old.by_rule(key)

    def _cancel_sequence(self, key: str) -> int:
        new = self._new
        if new is None:
            return max(
                [
                    self._highest_sequence + 1,
                    _sequence(self._stored.series if self._stored else None),
                ]
            )
        item = new.occurrences.get(key, new.series)
        last = self._highest_sequence if item is None else self._last_sequence(key)
        return max(_sequence(item), last + 1)

    def _cancel(self, outbox: Outbox, key: str, address: str) -> None:
        assert self._old is not None
        view, for_all = self._before.by_key[key], key not in self._after.by_key
        outbox.cancel(self._old, view, address, self._cancel_sequence(key), for_all=for_all)

    # History

    def _record(self, new: Meeting, informed: dict[str, bool], stamp: datetime | None) -> None:
        """Note the lowest sequence that a current answer can have.

        That is the one just sent, unless some attendees did not need the message.
        """
        old = self._old
        ages: dict[str, Age] = {}
        for key in SERIES, *self._keys:
            age = old.age(key) if old else OLDEST
            if informed.get(key) or (old is None and new.at(key) is not None):
                age = Age(_sequence(new.at(key)), stamp or age.stamp)
            elif key in self._before.by_key and key not in self._after.by_key:
                age = Age(self._cancel_sequence(key), stamp or age.stamp)
            ages[key] = age
        usual = ages[SERIES].sequence
        for key, age in ages.items():
            if key == SERIES or new.series is None:
                needed = age != OLDEST or new.at(key) is not None
            else:
                needed = age.sequence > usual or (age.sequence < usual and bool(new.at(key)))
            new.record(key, ORGANIZER, age if needed else None)
