"""Where the entries of a calendar go while it is read: into objects, or into little memory."""

import contextlib
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import attrs

from jscalendar import _codec
from jscalendar._codec import Document, Entry
from jscalendar._errors import Error, Problem, Report, ignore
from jscalendar._json.values import JsonObject, copy_json
from jscalendar._limits import earn
from jscalendar.model import Event, Group, Task

if TYPE_CHECKING:
    from jscalendar._json.packed import PackedList
    from jscalendar._mapping.grouping.uids import Store

BATCH = 100
"""How many entries are worked on together."""

_BYTES_PER_ENTRY = 300
_IN_AN_ENTRY = re.compile(r"(?<=^/entries/)[0-9]+")
_T = TypeVar("_T")


class Entries:
    """Makes each entry an object as soon as it is read, so that its JSON can go."""

    @contextlib.contextmanager
    def storing(self) -> Iterator["Store"]:
        with _codec.sound_entries() as typed:

            def store(value: JsonObject, waits: bool) -> Any:
                entry = None if waits else typed(value)
                return self._later(value) if entry is None else self._done(entry)

            yield store

    def group(
        self, value: JsonObject, report: Report, complete: Callable[[JsonObject], JsonObject] = dict
    ) -> Group:
        """The object for a group of what was stored. `complete` gets the entries that waited."""
        problems: list[Problem] = []
        entries = value["entries"]
        group = _codec.structure_as(Group, value | {"entries": []}, problems.append)
        for index, stored in enumerate(entries):
            if (waiting := self._waiting(stored)) is not None:
                entry = _codec.structure_entry(complete(waiting), index, problems.append)
                entries[index] = self._done(entry)
        for problem in problems:
            report(problem)
        self._adopt(group, entries)
        return group

    def _done(self, entry: Entry) -> Any:
        return entry

    def _later(self, value: JsonObject) -> Any:
        return value

    def _waiting(self, stored: Any) -> JsonObject | None:
        return stored if type(stored) is dict else None

    def _adopt(self, group: Group, entries: list[Any]) -> None:
        group.entries = entries


class PackedEntries(Entries):
    """Puts the entries into `values`, and leaves the group without any."""

    def __init__(self) -> None:
        from jscalendar._json.packed import PackedList

        self.values = PackedList()

    def with_members(self, calendar: Document) -> "PackedGroup | Event | Task":
        """What was read. A group that was read at once still has its entries."""
        if not isinstance(calendar, Group):
            return calendar
        for entry in calendar.entries or ():
            self.values.append(_codec.unstructure(entry))
        calendar.entries = []
        return PackedGroup(_codec.unstructure(calendar), self.values)

    def _done(self, entry: Entry) -> int:
        return self.values.packed.add(_codec.unstructure(entry))

    def _later(self, value: JsonObject) -> tuple[int]:
        return (self.values.packed.add(value),)

    def _waiting(self, stored: Any) -> Any:
        return (
            self.values.packed.get(*stored) if type(stored) is tuple else super()._waiting(stored)
        )

    def _adopt(self, group: Group, entries: list[Any]) -> None:
        self.values.numbers.extend(entries)


class PackedGroup(NamedTuple):
    """A group as the codec writes it, of which only a few entries need be unpacked at a time."""

    members: JsonObject
    """All but its entries."""

    entries: "PackedList"

    @classmethod
    def of(cls, members: JsonObject, entries: Iterable[JsonObject]) -> "PackedGroup":
        from jscalendar._json.packed import PackedList

        return cls(members | {"entries": []}, PackedList(entries))

    def in_batches(self, work: Callable[[JsonObject, Report], _T], report: Report) -> Iterator[_T]:
        """The results of some work on the group, done for a few of its series at a time.

        The problems and errors of the work get their places in the whole group.
        """
        earn(self.entries.packed.size)
        said: set[Problem] = set()
        for first, entries in self._batches():
            problems: list[Problem] = []
            try:
                result = work(copy_json(self.members) | {"entries": entries}, problems.append)
            except Error as error:
                error.pointer = _moved(error.pointer, first)
                raise
            finally:
                for problem in problems:
                    if problem not in said or _IN_AN_ENTRY.search(problem.pointer):
                        report(attrs.evolve(problem, pointer=_moved(problem.pointer, first)))
                said.update(each for each in problems if not _IN_AN_ENTRY.search(each.pointer))
            yield result

    def as_objects(self, work: Callable[[Group, Report], _T], report: Report) -> Iterator[_T]:
        """`in_batches` for work on typed objects."""
        return self.in_batches(
            lambda value, report: work(_codec.structure_as(Group, value, ignore), report), report
        )

    def _batches(self) -> Iterator[tuple[int, list[JsonObject]]]:
        """Some entries in a row with the index of the first. No uid is in two of them."""
        # Each batch repeats the work on the members, so it has to outweigh them.
        least = max(BATCH, len(repr(self.members)) // _BYTES_PER_ENTRY)
        last = {hash(str(entry.get("uid"))): n for n, entry in enumerate(self.entries)}
        first, end, batch = 0, 0, []
        for index, entry in enumerate(self.entries):
            batch.append(entry)
            end = max(end, last[hash(str(entry.get("uid")))])
            if index == end and len(batch) >= least:
                yield first, batch
                first, batch = index + 1, []
        if batch or not first:
            yield first, batch


def _moved(pointer: str, first: int) -> str:
    return _IN_AN_ENTRY.sub(lambda index: str(int(index[0]) + first), pointer, count=1)
