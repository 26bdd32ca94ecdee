"""Alarms that fire at a place, and whose TRIGGER is to be ignored (RFC 9074, 8).

RFC 8984 has no such trigger. They get one of a vendor's type, which never fires by time.
"""

from jscalendar._errors import Error
from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.vendors.records import record, without_carried
from jscalendar._values.times import NEVER
from jscalendar._vendor_names import VENDOR

_NAMES = ("proximity", "x-apple-proximity")
_TYPE = VENDOR + "ProximityTrigger"
_TASK = {"@type": "Task", "uid": "", "updated": NEVER}
_IGNORED = {"@type": "AbsoluteTrigger", "when": "1976-04-01T00:55:45Z"}
"""The trigger that RFC 9074 suggests for such an alarm."""


def read(reader: ComponentReader, key: str, alarm: ComponentReader) -> None:
    prop = next((prop for prop in alarm.carried if prop[0] in _NAMES), None)
    alert = reader.obj.get("alerts", {}).get(key)
    if prop and alert:
        ignored = alert["trigger"]
        alert["trigger"] = {"@type": _TYPE, "proximity": str(prop[3]).lower(), "ignored": ignored}
        record(reader, prop, f"alerts/{key}/trigger")
        if carrier := alert.get("iCalendar"):  # Tells a timeline to go by the trigger.
            note = {"@type": "ICalProperty", "name": prop[0]}
            carrier.setdefault("convertedProperties", {})["proximity"] = note


def write(writer: ComponentWriter) -> None:
    changed = {}
    for key, alert in writer.members("alerts"):
        if writer.origin(f"alerts/{key}/trigger") not in _NAMES:
            continue
        if alert["trigger"]["@type"] != _TYPE:
            changed[key] = without_carried(alert, *_NAMES)
        elif "iCalendar" in alert:
            changed[key] = {**alert, "trigger": _ignored_trigger(writer, alert["trigger"])}
    if changed:
        writer.obj = {**writer.obj, "alerts": writer.obj["alerts"] | changed}


def _ignored_trigger(writer: ComponentWriter, trigger: JsonObject) -> JsonObject:
    """The trigger that the alarm came with. The codec has not checked a vendor's members."""
    alerts = {"a": {"@type": "Alert", "trigger": trigger.get("ignored")}}
    try:
        task = writer.context.normalise({**_TASK, "alerts": alerts})
    except Error:
        return _IGNORED
    found: JsonObject = task["alerts"]["a"]["trigger"]
    return found
