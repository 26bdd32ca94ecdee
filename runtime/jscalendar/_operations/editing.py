"""What the edits of an event or task share: checking the argument, and noting the change."""

from jscalendar import _fields as fields
from jscalendar._json.values import JsonObject
from jscalendar._values.times import format_utc, parse_utc
from jscalendar.model import Event, Task


def check_item(item: object, advice: str = "") -> None:
    """Raise `TypeError` for what is no event or task. `advice` ends the message."""
    if not isinstance(item, Event | Task):
        raise TypeError(f"expected an Event or a Task, not {type(item).__name__}{advice}")


def revise(value: JsonObject, *, sequence: bool = True) -> None:
    """Note in an item that it has changed (RFC 8984, 4.1.6 and 4.1.7).

    A partial item gains neither member: the server has values for them that we do not know.
    """
    if sequence and ("sequence" in value or value.keys() >= {"uid", "updated"}):
        value["sequence"] = (value.get("sequence") or 0) + 1
    if "updated" in value:
        now = fields.now()
        # With the same sequence, a stamp from a clock that is ahead would make the edit look older.
        value["updated"] = format_utc(now if sequence else max(now, parse_utc(value["updated"])))
