"""Splitting a series for a change to "this and future" occurrences (RFC 8984, 4.1.3)."""

from datetime import datetime

from jscalendar import _fields as fields
from jscalendar._codec import require, revision_of, unstructure
from jscalendar._errors import Error
from jscalendar._json.members import without
from jscalendar._json.pointer import split_key
from jscalendar._json.values import JsonObject
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._operations.editing import revise
from jscalendar._operations.occurrences import existing_id
from jscalendar._series.cutting import Cut, relate
from jscalendar._series.instances import without_server_set
from jscalendar._series.zone_ids import without_orphans
from jscalendar._timeline.items import Item, ItemT
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._values.times import format_utc
from jscalendar._vendor_names import SCHEDULING
from jscalendar.model import AbsoluteTrigger


@bounded
def split_series(
    series: ItemT,
    occurrence: Occurrence | datetime,
    *,
    uid: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> tuple[ItemT, ItemT]:
    """A series as two: what comes before an occurrence, and that one with all the later ones.

    Recurrence ids decide, also for an occurrence that was moved. The first part keeps the uid.
    The two are related as "next" and "first".

    Args:
        series: The recurring event or task.
        occurrence: The first occurrence of the second part, or its recurrence id.
        uid: The uid of the second part; a new one by default.
        limits: Bounds the work on the rules.

    Raises:
        Error: The series has no such occurrence, or none before it.
        LimitError: Sharing out a `count` takes more than `limits.max_steps`.

    Example:
        >>> daily = jsc.RecurrenceRule(frequency="daily", count=5)
        >>> series = jsc.Event(start=datetime(2027, 3, 1, 9), recurrence_rules=[daily])
        >>> past, future = jsc.split_series(series, datetime(2027, 3, 3, 9))
        >>> past.recurrence_rules[0].count, future.recurrence_rules[0].count, future.start.day
        (2, 3, 3)
    """
    at = existing_id(series, occurrence, limits)
    require(series, "uid")
    if uid == series.uid:
        raise Error("the second part of a series needs a uid of its own")
    cut = Cut(unstructure(series), at, limits)
    if (past := cut.before()) is None:
        raise Error("no occurrence comes before this one; change the whole series instead")
    future = _for_new_uid(cut.onward())
    if overrides := future.get("recurrenceOverrides"):
        future["recurrenceOverrides"] = {key: _for_new_uid(overrides[key]) for key in overrides}
    revise(past)
    revise(future)
    future["uid"] = uid or fields.uuid()
    if "created" in future:
        future["created"] = future.get("updated") or format_utc(fields.now())
    relate(past, past, future)
    parts = revision_of(series, without_orphans(past)), revision_of(series, without_orphans(future))
    _drop_absolute_alerts(parts[1])
    return parts


def _for_new_uid(members: JsonObject) -> JsonObject:
    """No server knows the second part yet, and no message has been about it."""
    return without(without_server_set(members), SCHEDULING)


def _drop_absolute_alerts(future: Item) -> None:
    """They fire once for a whole series, so only one part may have them."""
    keys = [split_key(key) for patch in future.recurrence_overrides.values() for key in patch]
    patched = {steps[1] for steps in keys if steps[0] == "alerts" and steps[1:]}
    staying = {
        alert_id: alert
        for alert_id, alert in future.alerts.items()
        if alert_id in patched or not isinstance(alert.trigger, AbsoluteTrigger)
    }
    # What an override points into, or an alert relates to, has to stay.
    needed = {other for alert in staying.values() for other in alert.related_to}
    if (staying or not patched) and needed <= staying.keys():
        future.alerts = staying
