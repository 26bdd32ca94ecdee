"""The month grid."""

import calendar
import sys
from collections import Counter, defaultdict
from datetime import datetime

from rich import box
from rich.table import Table
from rich.text import Text

from jscalendar._cli.streams import harmless
from jscalendar._cli.views.listing import Listing, Row, Screen

_LINES_IN_A_DAY = 8
_RULES = 8
_WIDEST_DAY = 28
_ROOM_FOR_TITLES = 7
_ROOM_FOR_TIMES = 14


def show(listing: Listing) -> None:
    screen = Screen()
    width = min(max((screen.width - _RULES) // 7, 3), _WIDEST_DAY)
    start = listing.start
    while start < listing.end:
        end = min(start_of_next(start), listing.end)
        screen.print(_grid(listing._replace(start=start, end=end), width))
        start = end


def start_of_next(moment: datetime) -> datetime:
    """The beginning of the next month, or the end of time."""
    year, month = divmod(moment.year * 12 + moment.month, 12)
    if year > datetime.max.year:
        return datetime.max.replace(tzinfo=moment.tzinfo)
    return datetime(year, month + 1, 1, tzinfo=moment.tzinfo)


def _grid(listing: Listing, width: int) -> Table:
    year, month = listing.start.year, listing.start.month
    first, last = listing.start.date(), listing.end.date()
    last = min(last, first.replace(day=calendar.monthrange(year, month)[1]))
    labels: defaultdict[int, list[Text]] = defaultdict(list)
    counts: Counter[int] = Counter()
    for row in listing.rows():
        low, high = max(row.start.date(), first), min(row.last_day, last)
        for day in range(low.day, high.day + 1) if low <= high else ():
            counts[day] += 1
            if counts[day] <= _LINES_IN_A_DAY:
                labels[day].append(_label(row, first.replace(day=day) > row.start.date(), width))

    title = Text(f"{calendar.month_name[month]} {year}", "bold")
    table = Table(title=title, box=box.SQUARE, show_lines=True, padding=0)
    for name in calendar.day_abbr:
        table.add_column(name, width=width, no_wrap=True, overflow="crop")
    for week in calendar.Calendar().monthdayscalendar(year, month):
        table.add_row(*[_cell(day, labels[day], counts[day], width) if day else "" for day in week])
    return table


def _label(row: Row, goes_on: bool, width: int) -> Text:
    occurrence = row.occurrence
    label = Text()
    if goes_on:
        label.append("> ", "dim")
    elif not occurrence.all_day and width >= _ROOM_FOR_TIMES:
        label.append(f"{row.start:%H:%M} ", "cyan")
    title = harmless(occurrence.title) or "(no title)"
    if occurrence.cancelled:
        label.append(f"x {title}", "strike")
    elif row.is_overdue:
        label.append(f"! {title}", "red")
    elif row.state == "done":
        label.append(f"{_sign('✓', '+')} {title}", "dim")
    else:
        label.append(title, "yellow" if occurrence.all_day else "")
    if label.cell_len > width:
        label.truncate(width - 1, overflow="crop")
        label.append(_sign("…", "~"))
    return label


def _sign(symbol: str, in_ascii: str) -> str:
    return symbol if "utf" in str(sys.stdout.encoding).lower() else in_ascii


def _cell(day: int, labels: list[Text], count: int, width: int) -> Text:
    if width < _ROOM_FOR_TITLES:
        labels = [Text("*" * count if count <= width else f"*{count}", "cyan")]
    elif count > len(labels):
        labels = [*labels[:-1], Text(f"+{count - len(labels) + 1} more", "dim")]
    return Text("\n").join([Text(str(day), "bold"), *(labels or [Text()])])
