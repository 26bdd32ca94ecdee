"""JSON and CSV: a record for each occurrence."""

import csv
import io
import re
from collections.abc import Callable
from datetime import datetime
from typing import Any

from jscalendar._cli import streams
from jscalendar._cli.views.listing import Listing, Row
from jscalendar._errors import ignore
from jscalendar._json.text import write_json
from jscalendar._values.times import format_local

_COLUMNS: dict[str, Callable[[Row], str | bool | None]] = {
    "start": lambda row: _instant(row.start),
    "end": lambda row: _instant(row.end),
    "title": lambda row: row.occurrence.title,
    "location": lambda row: row.place,
    "allDay": lambda row: row.occurrence.all_day,
    "cancelled": lambda row: row.occurrence.cancelled,
    "type": lambda row: "Task" if row.is_task else "Event",
    "uid": lambda row: row.occurrence.uid,
    "recurrenceId": lambda row: format_local(at) if (at := row.occurrence.recurrence_id) else None,
}
_FORMULA = re.compile(r"\s*[-+=@－＋＝＠]")


def show_json(listing: Listing) -> None:
    separator = ""
    streams.write("[")
    try:
        for row in listing.rows():
            streams.write(f"{separator}\n  {write_json(_record(row), ignore)}")
            separator = ","
    finally:
        streams.write("\n]\n" if separator else "]\n")


def show_csv(listing: Listing) -> None:
    streams.write(",".join(_COLUMNS) + "\r\n")
    for row in listing.rows():
        line = io.StringIO()
        # Quoted, so that a spreadsheet that splits at semicolons starts no cell within a text.
        csv.writer(line, quoting=csv.QUOTE_ALL).writerow(map(_cell, _record(row).values()))
        streams.write(line.getvalue())


def _record(row: Row) -> dict[str, Any]:
    return {name: value_in(row) for name, value_in in _COLUMNS.items()}


def _instant(moment: datetime) -> str:
    return re.sub(r"\+00:00$", "Z", moment.isoformat())


def _cell(value: str | bool | None) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value).lower()
    text = streams.harmless(value)
    return f"'{text}" if _FORMULA.match(text) else text
