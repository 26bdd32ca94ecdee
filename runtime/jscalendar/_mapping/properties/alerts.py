"""Alerts and VALARM (RFC 5545, 3.6.6; RFC 9074; draft -25, 2.2.2)."""

from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.jcal import first
from jscalendar._mapping.core.reader import SET_ASIDE, ComponentReader
from jscalendar._mapping.core.rows import Converter, Stamp, Table, capitals, skip
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties import subcomponents
from jscalendar._syntax.ical import Component, Property
from jscalendar._vendor_names import WAS

_ACTIONS = capitals("display", "email")

# RFC 5545 requires these, and an alert has nothing to fill them with.
_DESCRIPTION: Property = ["description", {}, "text", "Reminder"]
_SUMMARY: Property = ["summary", {}, "text", "Reminder"]
_RECIPIENT: Property = ["attendee", {}, "cal-address", "mailto:user@unknown.invalid"]
_REQUIRED = {"DISPLAY": [_DESCRIPTION], "EMAIL": [_DESCRIPTION, _SUMMARY, _RECIPIENT]}

_ONLY_FOR = {
    "AUDIO": ("attach",),
    "EMAIL": ("attach", "attendee", "summary"),
    "PROCEDURE": ("attach",),
}
"""The properties that lose their meaning when the action is edited (RFC 5545, 3.6.6)."""


# RFC 9074, 7.1 calls it SNOOZE; RFC 8984, 4.5.2 makes the first alert the parent.
_RELATIONS = {"SNOOZE": "parent", **capitals("child", "first", "next")}


def _read_action(reader: ComponentReader) -> None:
    prop = reader.one("action")
    word = str(prop[3]).upper() if prop else ""
    if prop and word in _ACTIONS:
        reader.obj["action"] = _ACTIONS[word]
        reader.note("action", prop, prop[1])
        reader.carried = [each for each in reader.carried if each not in _REQUIRED[word]]
        is_special = word == "EMAIL" and any(each[0] in _ONLY_FOR[word] for each in reader.carried)
        if is_special and reader.context.carriers:
            reader.note("action", prop, {WAS: word})
    elif prop:
        reader.carried.append(prop)
    lone = [each for each in reader.carried if each[0] in ("duration", "repeat")]
    if lone and sorted(each[2] for each in lone) != ["duration", "integer"]:
        reader.carried = [each for each in reader.carried if each[0] not in ("duration", "repeat")]
        for each in lone:
            reader.set_aside(each, "needs one DURATION and one REPEAT in an alarm")


def _write_action(writer: ComponentWriter) -> None:
    action, carried = writer.obj.get("action"), writer.take("action")
    was = writer.noted("action", "action").pop(WAS, None)
    if action is None and carried:
        writer.properties.append(carried[0])
        word = str(carried[0][3]).upper()
    else:
        word = "EMAIL" if action == "email" else "DISPLAY"
        writer.add("action", "action", {}, "text", word)
        writer.exact &= action is None or action == word.lower()
        was = str(carried[0][3] if carried else was).upper()
        for name in _ONLY_FOR.get(was, ()) if was != word else ():
            writer.take(name)
    present = {prop[0] for prop in writer.carried}
    for name, _, kind, value in _REQUIRED.get(word, ()):
        if name not in present:
            writer.properties.append([name, {}, kind, value])


def _read_trigger(reader: ComponentReader) -> None:
    prop = reader.one("trigger")
    if prop is None:
        return
    if (offset := fractions.read_duration(prop)) is not None:
        trigger = reader.obj["trigger"] = {"@type": "OffsetTrigger", "offset": str(offset)}
        if prop[1]:
            related = str(prop[1].get("related")).lower()
            used = ["related"] if related in ("start", "end") else []
            if used:
                trigger["relativeTo"] = related
            reader.note("trigger", prop, without(prop[1], "fractional", *used))
    elif prop[2] != "duration" and (when := fractions.read_stamp(prop, reader, "trigger")):
        reader.obj["trigger"] = {"@type": "AbsoluteTrigger", "when": when}


def _write_trigger(writer: ComponentWriter) -> None:
    trigger = writer.obj["trigger"]
    if trigger["@type"] == "AbsoluteTrigger":
        prop = fractions.add(writer, "trigger", "trigger", {}, "date-time", trigger["when"])
        prop[1].pop("related", None)
        writer.exact &= len(trigger) == 2
    else:
        related = {"related": trigger["relativeTo"].upper()} if "relativeTo" in trigger else {}
        fractions.add_duration(writer, "trigger", "trigger", related, trigger["offset"])
        writer.exact &= len(trigger) == 2 + ("relativeTo" in trigger)


_VALARM = Table(
    "valarm",
    "Alert",
    [
        Converter("action", "action", _read_action, _write_action, required=True),
        Converter("trigger", "trigger", _read_trigger, _write_trigger),
        Stamp("acknowledged", "acknowledged"),
        Converter("related-to", "relatedTo", skip, skip),
    ],
    once="action trigger uid description summary duration repeat",
)


def _is_silent(component: Component) -> bool:
    """Apple writes ACTION:NONE to say that there is no alarm."""
    action = first(component, "action")
    return action is not None and str(action[3]).upper() == "NONE"


def _read(reader: ComponentReader) -> None:
    found: dict[str, ComponentReader] = {}
    for component in reader.by_name["begin:valarm"]:
        part = _VALARM.read(component, reader.context)
        if "trigger" not in part.obj:
            reader.context.warn(component, "the alarm has no usable TRIGGER; it is set aside")
            reader.carried_children.append([f"{SET_ASIDE}-valarm", *component[1:]])
        elif "action" not in part.obj and _is_silent(component):
            reader.carried_children.append(component)
        else:
            found[subcomponents.id_for(component, found)] = part
    reader.alarms = found
    related = any("related-to" in part.by_name for part in found.values())
    named = found.items() if related else ()
    keys = {subcomponents.uid_of(part.component): key for key, part in named}
    for key, part in found.items():
        if "related-to" in part.by_name:
            _read_relations(part, keys)
        subcomponents.take_bookkeeping(reader, part, "alerts", key)
        reader.obj.setdefault("alerts", {})[key] = part.finish()


def _read_relations(part: ComponentReader, keys: dict[str | None, str]) -> None:
    for prop in part.each("related-to", "text"):
        word = str(prop[1].get("reltype")).upper()
        if prop[3] in keys and len(prop[1]) == (word in _RELATIONS):
            related = part.obj.setdefault("relatedTo", {})
            relation = related.setdefault(keys[prop[3]], {"@type": "Relation", "relation": {}})
            if prop[1]:
                relation["relation"][_RELATIONS[word]] = True
        else:
            part.carried.append(prop)


def _write(writer: ComponentWriter) -> None:
    alerts: JsonObject = writer.obj["alerts"]
    named = {key for alert in alerts.values() for key in alert.get("relatedTo") or ()}
    written: dict[str, Component] = {}
    for key, alert in alerts.items():
        if alert["trigger"]["@type"] in ("OffsetTrigger", "AbsoluteTrigger"):
            needs_uid = key in named or "acknowledged" in alert or "relatedTo" in alert
            component = subcomponents.write_part(writer, _VALARM, "alerts", key, alert, needs_uid)
            writer.register("alerts", key, component, subcomponents.usual_id(component, written))
            written[key] = component
    writer.exact &= 0 < len(written) == len(alerts)
    for key, component in written.items():
        writer.exact &= "relatedTo" not in alerts[key]
        for other, relation in (alerts[key].get("relatedTo") or {}).items():
            names = relation.get("relation") or ()
            kinds = [{"reltype": word} for word, name in _RELATIONS.items() if name in names]
            if other in written:
                uid = subcomponents.uid_of(written[other]) or ""
                component[1] += [["related-to", k, "text", uid] for k in (kinds if names else [{}])]


ALERTS = Converter("begin:valarm", "alerts", _read, _write)
