"""Whether the definition that a file gives for a known name is a copy of that zone at all.

A copy may be outdated or cut short, and then IANA's data is better. But some software writes "GMT"
for London's time, and Windows keeps a zone's name when its user turns off summer time.
"""

import re
from functools import cache
from typing import NamedTuple

from jscalendar._zones.database import history

_ABBREVIATION = re.compile(r"(?!PRC|RO[CK])[A-Z]{3}([-+]?[0-9].*)?|Etc/.*|Greenwich|Universal|Zulu")
_OLDEST_COPY = 1998
"""The year of iCalendar's first RFC. Rules that ended before it were never anyone's present."""


class OffsetChange(NamedTuple):
    """A STANDARD or DAYLIGHT component. The offsets are in seconds."""

    last_listed: str
    before: int
    after: int
    endless: bool


def names_a_place(tzid: str, name: str) -> bool:
    """Whether a TZID that means the zone `name` is no abbreviation and no Windows name."""
    return tzid.endswith(name) and not _ABBREVIATION.fullmatch(name)


def contradicts(tzid: str, name: str, changes: list[OffsetChange]) -> bool:
    """Whether `changes` cannot be a copy of the IANA zone `name`, which `tzid` stands for."""
    if not changes:
        return False
    final = {change.after for change in changes if change.endless} or {max(changes).after}
    if names_a_place(tzid, name):
        # Many programs write only one of a place's offsets, or a very old one.
        initial, past, yearly = history(name)
        shifts = [initial, *(change.shift for change in past), *(rule.shift for rule in yearly)]
        return final.isdisjoint(shift.after for shift in shifts)
    if len({offset for change in changes for offset in (change.before, change.after)}) > 1:
        # It may list only the changes that the file needs.
        return not any(final <= offsets for offsets in _offsets_by_year(name))
    return final not in _offsets_by_year(name)


@cache
def _offsets_by_year(name: str) -> list[set[int]]:
    """The offsets of each year of which a file may hold a copy, and of the years to come."""
    initial, past, yearly = history(name)
    offset = initial.after
    years: dict[int, set[int]] = {}
    found = []
    year = _OLDEST_COPY - 1
    for time, shift in past:
        if time.year >= _OLDEST_COPY:
            if time.year > year + 1:
                found.append({offset})  # At least one year went by without a change.
            year = time.year
            years.setdefault(year, {offset}).add(shift.after)
        offset = shift.after
    return [*found, *years.values(), {rule.shift.after for rule in yearly} or {offset}]
