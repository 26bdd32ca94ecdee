"""The time that a calendar takes (RFC 8984, 4.4.2)."""

import heapq
from collections.abc import Iterable, Iterator, Mapping, Set
from functools import partial

from jscalendar._limits import Limits, StepCounter
from jscalendar._strings.addresses import address_key
from jscalendar._timeline.entries import Entry
from jscalendar._timeline.index import STEPS_PER_TRY, Index, Sweep
from jscalendar._timeline.items import peek
from jscalendar._timeline.slots import Slot, is_cancelled, is_finished, length_of, patched_map
from jscalendar._values.instants import Instant
from jscalendar.model import FreeBusyStatus, Participant, ParticipationStatus, Task

_NO_BREAK = (
    "more than {} occurrences follow each other without a break; "
    "ask for a shorter window, or raise Limits.max_steps"
)
_NO_CONFLICT = (
    "finding the next conflict takes more than {:,} steps; "
    "ask for a shorter window, or raise Limits.max_steps"
)


class BusyTime:
    """The occurrences that take the time of some users, who are given by `address_key`."""

    def __init__(self, indexes: list[Index], users: Set[str]) -> None:
        self._indexes, self._users = indexes, users
        self._users_in: dict[Entry, Mapping[str, Participant]] = {}

    def overlapping(self, low: Instant, high: Instant, tasks: bool) -> Iterable[Slot]:
        only = partial(self._takes_time, tasks)
        return heapq.merge(*[index.overlapping(low, high, only) for index in self._indexes])

    def conflicts(
        self, candidate: Index, low: Instant, high: Instant, limits: Limits
    ) -> Iterator[tuple[Slot, Slot]]:
        """Each occurrence of `candidate` with each busy one that it overlaps within a window."""
        steps = StepCounter(limits, _NO_CONFLICT, price=2)
        sweeps = [Sweep(index, partial(self._takes_time, False), steps) for index in self._indexes]
        for own in BusyTime([candidate], self._users).overlapping(low, high, tasks=True):
            steps.spend(4 * STEPS_PER_TRY)
            window = max(own.start, low), min(own.end, high)
            for other in heapq.merge(*[sweep.overlapping(*window) for sweep in sweeps]):
                steps.spend(STEPS_PER_TRY)
                if other.start < other.end and not _replaces(own, other):
                    steps.refill()
                    yield own, other

    def _takes_time(self, tasks: bool, slot: Slot) -> bool:
        """An unknown status counts as busy, as that is the safer mistake."""
        item = slot.item
        if item.free_busy_status == FreeBusyStatus.FREE or not any(length_of(item)):
            return False
        if is_cancelled(item) or (isinstance(item, Task) and (not tasks or is_finished(slot))):
            return False
        return not (self._users and self._is_declined(slot))

    def _is_declined(self, slot: Slot) -> bool:
        """Whether some of the users take part in it, and all of these have declined."""
        if not (slot.patch or peek(slot.source, "participants")):
            return False
        entry = slot.entry
        if entry not in self._users_in:
            self._users_in[entry] = self._users_among(entry.item.participants)
        users = self._users_in[entry]
        if slot.patch:
            own = self._users_among(slot.item.participants)
            users = patched_map(slot, "participants", users, own)
        answers = {user.participation_status for user in users.values()}
        return answers == {ParticipationStatus.DECLINED}

    def _users_among(self, participants: Mapping[str, Participant]) -> Mapping[str, Participant]:
        return {
            key: each
            for key, each in participants.items()
            for address in (each.calendar_address, each.email, *each.send_to.values())
            if address and address_key(address) in self._users
        }


def _replaces(own: Slot, other: Slot) -> bool:
    """Whether `other` is the stored version of `own`, or of its series. Published time never is."""
    if own.item.uid != other.item.uid or isinstance(own.item, Task) or other.position < 0:
        return False
    return own.source.recurrence_id is None or own.recurrence_id == other.recurrence_id


def periods_of(slots: Iterable[Slot]) -> Iterator[tuple[Instant, Instant, str]]:
    return ((slot.start, slot.end, slot.pointer) for slot in slots)


def merged(
    periods: Iterable[tuple[Instant, Instant, str]], low: Instant, high: Instant, limits: Limits
) -> Iterator[tuple[Instant, Instant]]:
    """The parts of a window that periods cover. Those that touch become one.

    The periods come by start, each with the pointer that an error about it would name.
    """
    start, end, steps = low, low, StepCounter(limits, _NO_BREAK, price=12)
    for begin, finish, pointer in periods:
        if begin > end:
            if start < end:
                yield start, end
            start = begin
            steps.refill()
        end = max(end, finish)
        if end >= high:
            break
        steps.spend(1, pointer)
    if start < end:
        yield start, min(end, high)
