"""The privacy that a component takes from others, so that no repair or split makes it public."""

from collections.abc import Iterable

from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.grouping.ranges import is_range
from jscalendar._mapping.properties.privacy import hide
from jscalendar._series.privacy import Level, level_of_class, own_level, values_of
from jscalendar._syntax.ical import Component


def levels_by_uid(components: Iterable[Component]) -> dict[str, Level]:
    """The level of each series among components that give no entry, such as one without a start."""
    levels: dict[str, Level] = {}
    for component in components:
        if not values_of("recurrence-id", component[1]) and (level := level_of_class(component)):
            for uid in values_of("uid", component[1]):
                levels[uid] = max(level, levels.get(uid, level))
    return levels


def follow_unless_stated(readers: Iterable[ComponentReader], level: Level, cause: str) -> None:
    """Give a level to the components that have no CLASS of their own."""
    for reader in readers if level else ():
        if "class" not in reader.by_name:
            hide(reader, level, cause)


def follow_revision(latest: ComponentReader, earlier: ComponentReader, is_later: bool) -> None:
    """Only a revision that is surely later, and says so itself, is more public than another."""
    if not (is_later and "class" in latest.by_name):
        hide(latest, own_level(earlier.obj), "another revision of it is")


def follow_series(master: ComponentReader, overrides: dict[str, ComponentReader]) -> None:
    """An occurrence is at least as private as its series (RFC 8984, 4.3.5)."""
    level = own_level(master.obj)
    for reader in overrides.values() if level else ():
        hide(reader, level, "its series is" if "class" in reader.by_name else "")


def follow_earlier_changes(overrides: dict[str, ComponentReader]) -> None:
    """The CLASS of a RANGE=THISANDFUTURE lasts until a later one states another."""
    level = Level.PUBLIC
    for _, reader in sorted(overrides.items()):
        if is_range(reader):
            follow_unless_stated([reader], level, "the occurrences before it are")
            level = own_level(reader.obj)
        else:
            hide(reader, level, "its series is" if "class" in reader.by_name else "")


def follow_unplaced_changes(strays: list[ComponentReader], others: list[ComponentReader]) -> None:
    """A RANGE=THISANDFUTURE whose time cannot be read may cover any override."""
    level = max([own_level(each.obj) for each in strays if is_range(each)], default=Level.PUBLIC)
    overrides = [reader for reader in others if reader.recurrence_id]
    follow_unless_stated(overrides, level, "a change that may come before it is")
