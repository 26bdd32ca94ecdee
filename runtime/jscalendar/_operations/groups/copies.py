"""Taking the entries of calendars apart as JSON, and putting them into a new group."""

import copy
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from jscalendar._codec import require, structure_as, unstructure
from jscalendar._errors import Error, ignore
from jscalendar._json.values import JsonObject
from jscalendar._operations.sharing.privacy import entry_levels, has_say_in_privacy
from jscalendar._series.members import status_member
from jscalendar._series.privacy import Level, at_least
from jscalendar._timeline.entries import Calendar
from jscalendar.model import Event, Group, Task, UnknownEntry

_NO_ZONES: JsonObject = {}


class InputGroup(NamedTuple):
    """One group among the arguments. A lone entry counts as a group without other members."""

    members: JsonObject
    """The JSON of the group, with no entries."""

    entries: list[Event | Task | UnknownEntry]
    pointer: str

    levels: list[Level] | None = None
    """How private each entry is, if what the group carries has a say in that."""

    @property
    def zones(self) -> JsonObject:
        zones: JsonObject = self.members.get("timeZones", _NO_ZONES)
        return zones

    def items(self) -> Iterator[tuple[int, Event | Task]]:
        """The events and tasks, with their indexes. Raises for a partial one without a uid."""
        for index, item in enumerate(self.entries):
            if not isinstance(item, UnknownEntry):
                try:
                    if not item.uid:
                        require(item, "uid")
                except Error as error:
                    raise error._under(self.pointer_to(index)) from None
                yield index, item

    def json_of(self, index: int) -> JsonObject:
        """A copy of one entry, as private outside its group as it is in there."""
        try:
            value = unstructure(self.entries[index])
        except Error as error:
            raise error._under(self.pointer_to(index)) from None
        return at_least(value, self.levels[index]) if self.levels else value

    def pointer_to(self, index: int) -> str:
        return f"{self.pointer}/entries/{index}" if self.members else self.pointer


def input_groups(calendar: Calendar | UnknownEntry, pointer: str = "") -> Iterator[InputGroup]:
    """The groups and lone entries of a calendar or of several, in their order."""
    if isinstance(calendar, Group):
        bare = copy.copy(calendar)
        bare.entries = []
        yield _checked(InputGroup(unstructure(bare), calendar.entries, pointer))
    elif isinstance(calendar, Event | Task | UnknownEntry):
        yield InputGroup({}, [calendar], pointer)
    elif isinstance(calendar, Iterable) and not isinstance(calendar, str | bytes | dict):
        for index, part in enumerate(calendar):
            yield from input_groups(part, f"{pointer}/{index}")
    else:
        raise TypeError(
            f"expected events, tasks and groups, not {type(calendar).__name__}; "
            "read the calendar first, with load, loads or from_dict"
        )


def _checked(group: InputGroup) -> InputGroup:
    """A group with its `levels`. Raises for an entry that a group cannot have."""
    for index, entry in enumerate(group.entries):
        if not isinstance(entry, (Event, Task, UnknownEntry)):
            message = f"expected an event or a task, not {type(entry).__name__}"
            raise Error(f"{message}; pass several groups in a list", group.pointer_to(index))
    if not has_say_in_privacy(group.members):
        return group
    entries = list(map(group.json_of, range(len(group.entries))))
    return group._replace(levels=entry_levels(group.members | {"entries": entries}))


def as_stored(entry: JsonObject) -> JsonObject:
    """An entry as a calendar stores it: no message any more, and so without `method`.

    What a cancellation names is cancelled, whether or not it has that status (RFC 5546, 3.2.5).
    """
    if entry.pop("method", None) == "cancel":
        entry[status_member(entry)] = "cancelled"
    return entry


def group_of(members: JsonObject, entries: Iterable[Event | Task | UnknownEntry]) -> Group:
    """A group with these members and these entries."""
    group = structure_as(Group, members | {"@type": "Group", "entries": []}, ignore, partial=True)
    group.entries = list(entries)
    return group
