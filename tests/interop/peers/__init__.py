"""Other people's software, each behind the same two functions.

`occurrences(text, low, high)` lists what overlaps a window, as `Found`. Floating times and dates
count as UTC. `rewrite(text)` parses a calendar and writes it out again.
"""

import socket
from datetime import UTC, datetime, time
from typing import NamedTuple


class Found(NamedTuple):
    start: str
    end: str
    all_day: bool
    uid: str
    title: str


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def stamp(moment):
    """A date, a time, or seconds since 1970, as UTC."""
    if isinstance(moment, int):
        moment = datetime.fromtimestamp(moment, UTC)
    elif not isinstance(moment, datetime):
        moment = datetime.combine(moment, time.min)
    moment = moment.astimezone(UTC) if moment.tzinfo else moment
    return moment.replace(tzinfo=None).isoformat(timespec="seconds")


def within(found, low, high):
    """Those that overlap the window, in order. Each peer has its own idea of the edges."""
    low, high = stamp(low), stamp(high)
    return sorted(one for one in found if one.start < high and (one.end > low or one.start >= low))
