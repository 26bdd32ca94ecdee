"""The agenda: a line for each occurrence."""

import itertools
import sys
from datetime import date, datetime, time

from rich.text import Text

import jscalendar as jsc
from jscalendar._cli.streams import harmless
from jscalendar._cli.views.listing import Listing, Row, Screen

_NARROW = 60
_TIME_WIDTH = len("09:30-09:45  ")


def show(listing: Listing) -> None:
    screen = Screen()
    is_terminal = sys.stdout.isatty()
    # With little room, the day heads its lines instead of standing in a column.
    narrow = is_terminal and screen.width < _NARROW
    previous, count = None, 0
    described: set[str] = set()
    rows = itertools.chain(map(listing.row, listing.overdue), listing.rows())
    for count, row in enumerate(rows, 1 - len(listing.overdue)):  # noqa: B007
        day = Text(_day(row.start.date()), "dim" if row.start.date() == previous else "bold")
        if narrow and row.start.date() != previous:
            _print(screen, day)
        previous = row.start.date()
        lead = Text.assemble("" if narrow else day, "  ", (_times(row).ljust(_TIME_WIDTH), "cyan"))
        # A person is told once how a series repeats; a program gets it only when it asks.
        is_new = is_terminal and row.occurrence.uid not in described
        described.add(row.occurrence.uid)
        what = _description(row, with_rules=listing.details or is_new)
        lines = what.wrap(screen, max(screen.width - len(lead), 10)) if is_terminal else [what]
        for index, line in enumerate(lines):
            line.rstrip()
            _print(screen, Text.assemble(" " * len(lead) if index else lead, line))
    if is_terminal or not count:
        total = f"{count or 'No'} occurrence{'' if count == 1 else 's'}"
        window = f"from {_bound(listing.start)} until {_bound(listing.end)}"
        for line in Text(f"{total} {window}, {listing.zone}", "dim").wrap(screen, screen.width):
            _print(screen, line)


def _print(screen: Screen, line: Text) -> None:
    if screen.color_system:
        screen.print(line, soft_wrap=True)
    else:  # Many times as quick, for a long listing into a file.
        print(line.plain)


def _day(day: date) -> str:
    return f"{day:%a} {day}"


def _bound(moment: datetime) -> str:
    return f"{moment.date()}" if moment.time() == time() else f"{moment.date()} {moment:%H:%M}"


def _times(row: Row) -> str:
    item = row.occurrence.item if row.is_task else None
    only_due = isinstance(item, jsc.Task) and item.start is None
    if row.occurrence.all_day:
        return "due" if only_due else "all day"
    if row.start.timestamp() == row.end.timestamp():
        return f"due {row.start:%H:%M}" if only_due else f"{row.start:%H:%M}"
    end = "24:00" if row.last_day < row.end.date() else f"{row.end:%H:%M}"
    return f"{row.start:%H:%M}-{end}"


def _description(row: Row, *, with_rules: bool) -> Text:
    occurrence = row.occurrence
    text = Text()
    text.append(
        harmless(occurrence.title) or "(no title)", "strike" if occurrence.cancelled else ""
    )
    notes = [
        f"until {_day(row.last_day)}" if row.last_day > row.start.date() else "",
        "task" if row.is_task else "",
        row.state,
        "cancelled" if occurrence.cancelled else "",
        row.repeats if with_rules else "",
    ]
    if any(notes):
        text.append(f" ({', '.join(filter(None, notes))})", "red" if row.is_overdue else "yellow")
    if place := row.place:
        text.append(f"  @ {harmless(place)}", "dim")
    return text
