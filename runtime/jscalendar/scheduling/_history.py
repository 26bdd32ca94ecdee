"""The sequence and the stamp of the last messages, which RFC 5546, 2.1.5 says to store.

They are one vendor's member, an array of records `[author, occurrence, sequence, stamp]`. An array
is never patched in part, so it passes through overrides and every format whole. Stored calendars
hold this form, so it must stay readable; docs/scheduling.md describes it.
"""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any, NamedTuple, TypeAlias

from jscalendar._errors import Error
from jscalendar._json.members import as_array
from jscalendar._json.values import LARGEST_INT, JsonObject
from jscalendar._values.times import NEVER, format_utc, parse_local, parse_utc

SERIES = ""
"""The key of the series, or of an item that does not recur. Others are recurrence ids."""

ORGANIZER = "organizer"
"""The author of REQUEST, ADD and CANCEL. The author of a REPLY is the attendee's address."""

SENT = "sent"
"""The author of whatever the user sent last."""


class Age(NamedTuple):
    """The SEQUENCE and DTSTAMP of a message. The greater pair is the newer (RFC 5546, 2.1.5)."""

    sequence: int
    stamp: datetime


OLDEST = Age(0, parse_utc(NEVER))

History: TypeAlias = dict[str, dict[str, Age]]
"""The age of the last message, by the key of what it was about and by its author."""


def age_of(item: JsonObject) -> Age:
    """The age that an event or task states itself."""
    return Age(item.get("sequence", 0), parse_utc(item["updated"]))


def read_records(history: History, records: Any) -> None:
    """Add what an object has stored. A record that other software damaged counts as absent."""
    for record in as_array(records):
        match record:
            case [str(author), str(key), int(sequence), str(stamp)] if 0 <= sequence <= LARGEST_INT:
                try:
                    age = Age(int(sequence), parse_utc(stamp))
                    if key != SERIES:
                        parse_local(key.removesuffix("Z"))
                except Error:
                    continue
                note(history, key, author, age)


def write_records(history: History, keys: Iterable[str]) -> list[list[Any]]:
    return [
        [author, key, age.sequence, format_utc(age.stamp)]
        for key in sorted(keys)
        for author, age in sorted(history.get(key, {}).items())
    ]


def note(history: History, key: str, author: str, age: Age) -> None:
    """Record a message, unless a newer one is known."""
    ages = history.setdefault(key, {})
    ages[author] = max(age, ages.get(author, age))


def second_after(stamp: datetime) -> datetime:
    try:
        return stamp.replace(microsecond=0) + timedelta(seconds=1)
    except OverflowError:
        raise Error("the last message has the last stamp that there is") from None
