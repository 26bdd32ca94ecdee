"""Alerts and VALARM (RFC 5545, 3.6.6; RFC 9074; draft -25, 2.2.2)."""

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.rows import Stamp, Table, Topic, capitals, leave
from jscalendar._mapping.core.source import SET_ASIDE, Source, first, without
from jscalendar._mapping.core.target import Target
from jscalendar._mapping.properties import parts
from jscalendar._syntax.ical import Component, Property

_ACTIONS = capitals("display", "email")

# RFC 5545 requires these, and an alert has nothing to fill them with.
_TEXT = "Reminder"
_REQUIRED: dict[str, list[Property]] = {
    "DISPLAY": [["description", {}, "text", _TEXT]],
    "EMAIL": [
        ["description", {}, "text", _TEXT],
        ["summary", {}, "text", _TEXT],
        ["attendee", {}, "cal-address", "mailto:user@unknown.invalid"],
    ],
}

# RFC 9074, 7.1 calls it SNOOZE; RFC 8984, 4.5.2 makes the first alert the parent.
_RELATIONS = {"SNOOZE": "parent", **capitals("child", "first", "next")}


def _read_action(source: Source) -> None:
    prop = source.one("action")
    word = str(prop[3]).upper() if prop else ""
    if prop and word in _ACTIONS:
        source.obj["action"] = _ACTIONS[word]
        source.note("action", prop, prop[1])
        source.kept = [kept for kept in source.kept if kept not in _REQUIRED[word]]
    elif prop:
        source.kept.append(prop)
    lone = [kept for kept in source.kept if kept[0] in ("duration", "repeat")]
    if lone and sorted(kept[2] for kept in lone) != ["duration", "integer"]:
        source.kept = [kept for kept in source.kept if kept[0] not in ("duration", "repeat")]
        for kept in lone:
            source.set_aside(kept, "needs one DURATION and one REPEAT in an alarm")


def _write_action(target: Target) -> None:
    action, carried = target.obj.get("action"), target.take("action")
    if action is None and carried:
        target.properties.append(carried[0])
        word = str(carried[0][3]).upper()
    else:
        word = "EMAIL" if action == "email" else "DISPLAY"
        target.add("action", "action", {}, "text", word)
        target.exact &= action is None or action == word.lower()
    present = {prop[0] for prop in target.kept}
    for name, _, kind, value in _REQUIRED.get(word, ()):
        if name not in present:
            target.properties.append([name, {}, kind, value])


def _read_trigger(source: Source) -> None:
    prop = source.one("trigger")
    if prop is None:
        return
    if (offset := fractions.read_duration(prop)) is not None:
        trigger = source.obj["trigger"] = {"@type": "OffsetTrigger", "offset": str(offset)}
        if prop[1]:
            related = str(prop[1].get("related")).lower()
            used = ["related"] if related in ("start", "end") else []
            if used:
                trigger["relativeTo"] = related
            source.note("trigger", prop, without(prop[1], "fractional", *used))
    elif prop[2] != "duration" and (when := fractions.read_stamp(prop, source, "trigger")):
        source.obj["trigger"] = {"@type": "AbsoluteTrigger", "when": when}


def _write_trigger(target: Target) -> None:
    trigger = target.obj["trigger"]
    if trigger["@type"] == "AbsoluteTrigger":
        prop = fractions.add(target, "trigger", "trigger", {}, "date-time", trigger["when"])
        prop[1].pop("related", None)
        target.exact &= len(trigger) == 2
    else:
        related = {"related": trigger["relativeTo"].upper()} if "relativeTo" in trigger else {}
        fractions.add_duration(target, "trigger", "trigger", related, trigger["offset"])
        target.exact &= len(trigger) == 2 + ("relativeTo" in trigger)


_VALARM = Table(
    "valarm",
    "Alert",
    [
        Topic("action", "action", _read_action, _write_action, required=True),
        Topic("trigger", "trigger", _read_trigger, _write_trigger),
        Stamp("acknowledged", "acknowledged"),
        Topic("related-to", "relatedTo", leave, leave),
    ],
    once="action trigger uid description summary duration repeat",
)


def _is_silent(component: Component) -> bool:
    """Apple writes ACTION:NONE to say that there is no alarm."""
    action = first(component, "action")
    return action is not None and str(action[3]).upper() == "NONE"


def _read(source: Source) -> None:
    found: dict[str, Source] = {}
    for component in source.held["begin:valarm"]:
        part = _VALARM.read(component, source.reading)
        if "trigger" not in part.obj:
            source.reading.tell(component, "the alarm has no usable TRIGGER; it is set aside")
            source.children.append([f"{SET_ASIDE}-valarm", *component[1:]])
        elif "action" not in part.obj and _is_silent(component):
            source.children.append(component)
        else:
            found[parts.id_for(component, found)] = part
    related = any("related-to" in part.held for part in found.values())
    keys = {parts.uid_of(part.component): key for key, part in found.items()} if related else {}
    for key, part in found.items():
        if "related-to" in part.held:
            _read_relations(part, keys)
        parts.adopt(source, part, "alerts", key)
        source.obj.setdefault("alerts", {})[key] = part.finish()


def _read_relations(part: Source, keys: dict[str | None, str]) -> None:
    for prop in part.each("related-to", "text"):
        word = str(prop[1].get("reltype")).upper()
        if word in _RELATIONS and prop[3] in keys and len(prop[1]) == 1:
            related = part.obj.setdefault("relatedTo", {})
            relation = related.setdefault(keys[prop[3]], {"@type": "Relation", "relation": {}})
            relation["relation"][_RELATIONS[word]] = True
        else:
            part.kept.append(prop)


def _write(target: Target) -> None:
    alerts: JsonObject = target.obj["alerts"]
    named = {key for alert in alerts.values() for key in alert.get("relatedTo") or ()}
    written: dict[str, Component] = {}
    for key, alert in alerts.items():
        if alert["trigger"]["@type"] in ("OffsetTrigger", "AbsoluteTrigger"):
            needs_uid = key in named or "acknowledged" in alert or "relatedTo" in alert
            component = parts.write_part(target, _VALARM, "alerts", key, alert, needs_uid)
            target.place("alerts", key, component, parts.usual_id(component, written))
            written[key] = component
    target.exact &= 0 < len(written) == len(alerts)
    for key, component in written.items():
        target.exact &= "relatedTo" not in alerts[key]
        for other, relation in (alerts[key].get("relatedTo") or {}).items():
            for word, name in _RELATIONS.items():
                if other in written and name in (relation.get("relation") or ()):
                    uid = parts.uid_of(written[other]) or ""
                    component[1].append(["related-to", {"reltype": word}, "text", uid])


ALERTS = Topic("begin:valarm", "alerts", _read, _write)
