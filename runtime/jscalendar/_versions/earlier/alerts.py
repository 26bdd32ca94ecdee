"""Alerts, from before they had a trigger and while their action was an object."""

from jscalendar._json.members import object_in, objects_in, put, text_in
from jscalendar._json.values import JsonObject
from jscalendar._versions.earlier.members import move_to_vendor, new_id, rename
from jscalendar._versions.tree import Place, add

_OFFSETS = {
    "before-start": ("-", "start"),
    "after-start": ("", "start"),
    "before-end": ("-", "end"),
    "after-end": ("", "end"),
}
_TRIGGER_TYPES = {"offset": "OffsetTrigger", "absolute": "AbsoluteTrigger"}


def upgrade_alerts(item: JsonObject, place: Place) -> None:
    for key, alert in objects_in(item, "alerts").items():
        _upgrade_trigger(alert)
        _upgrade_action(alert, place.at("alerts", key))
        if related := object_in(alert, "relatedTo"):
            alert["relatedTo"] = {new_id(other): value for other, value in related.items()}
        if (snoozed := alert.pop("snoozed", None)) is not None:
            # RFC 8984, 4.5.2: a snooze is an alert of its own.
            snooze = {
                "trigger": {"@type": "AbsoluteTrigger", "when": snoozed},
                "relatedTo": {new_id(key): {"relation": {"parent": True}}},
            }
            put(snooze, "acknowledged", alert.get("acknowledged"))
            add(item, "alerts", f"{new_id(key)}-snoozed", snooze)


def _upgrade_trigger(alert: JsonObject) -> None:
    relation = alert.get("relativeTo") or "before-start"
    if "trigger" not in alert and text_in(alert, "offset") and str(relation) in _OFFSETS:
        sign, anchor = _OFFSETS[relation]
        alert.pop("relativeTo", None)
        alert["trigger"] = {"offset": sign + alert.pop("offset"), "relativeTo": anchor}
    trigger = object_in(alert, "trigger")
    rename(trigger, "type", "@type")
    if kind := text_in(trigger, "@type") or ("absolute" if "when" in trigger else ""):
        trigger["@type"] = _TRIGGER_TYPES.get(kind, kind)


def _upgrade_action(alert: JsonObject, place: Place) -> None:
    action = object_in(alert, "action")
    if kind := text_in(action, "type"):
        for name in ("acknowledged", "snoozed"):
            if name in action:
                alert[name] = action.pop(name)
        if len(action) > 1:
            move_to_vendor(alert, "action", "an action has no details in RFC 8984", place)
        alert["action"] = kind
