"""JSON and CSV: a record for each occurrence."""

import csv
import io
import re
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any, TypeAlias

from jscalendar._cli import streams
from jscalendar._cli.views.listing import Listing, Row
from jscalendar._errors import ignore
from jscalendar._json.text import write_json
from jscalendar._values.times import format_local

_Columns: TypeAlias = dict[str, Callable[[Row], str | bool | None]]

_COLUMNS: _Columns = {
    "start": lambda row: instant(row.start),
    "end": lambda row: instant(row.end),
    "title": lambda row: row.occurrence.title,
    "location": lambda row: row.place,
    "allDay": lambda row: row.occurrence.all_day,
    "cancelled": lambda row: row.occurrence.cancelled,
    "type": lambda row: "Task" if row.is_task else "Event",
    "uid": lambda row: row.occurrence.uid,
    "recurrenceId": lambda row: format_local(at) if (at := row.occurrence.recurrence_id) else None,
}
_OF_TASKS: _Columns = _COLUMNS | {
    "progress": lambda row: row.occurrence.progress,
    "overdue": lambda row: row.is_overdue,
}
_DETAILED: _Columns = _OF_TASKS | {"repeats": lambda row: row.repeats}
_FORMULA = re.compile(r"\s*[-+=@－＋＝＠]")


def show_json(listing: Listing) -> None:
    show_array(
        _record(row, _DETAILED if listing.details else _OF_TASKS if row.is_task else _COLUMNS)
        for row in listing.rows()
    )


def show_array(records: Iterable[dict[str, Any]]) -> None:
    separator = ""
    streams.write("[")
    try:
        for record in records:
            streams.write(f"{separator}\n  {write_json(record, ignore)}")
            separator = ","
    finally:
        streams.write("\n]\n" if separator else "]\n")


def show_csv(listing: Listing) -> None:
    columns = _DETAILED if listing.details else _COLUMNS
    streams.write(",".join(columns) + "\r\n")
    for row in listing.rows():
        line = io.StringIO()
        # Quoted, so that a spreadsheet that splits at semicolons starts no cell within a text.
        csv.writer(line, quoting=csv.QUOTE_ALL).writerow(map(_cell, _record(row, columns).values()))
        streams.write(line.getvalue())


def _record(row: Row, columns: _Columns) -> dict[str, Any]:
    return {name: value_in(row) for name, value_in in columns.items()}


def instant(moment: datetime) -> str:
    return re.sub(r"\+00:00$", "Z", moment.isoformat())


def _cell(value: str | bool | None) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value).lower()
    text = streams.harmless(value)
    return f"'{text}" if _FORMULA.match(text) else text
