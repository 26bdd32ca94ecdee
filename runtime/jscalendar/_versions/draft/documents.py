"""A whole document in the draft form, with its overrides and localizations."""

from jscalendar._json.values import JsonObject, PatchObject, copy_json
from jscalendar._limits import Limits, StepCounter
from jscalendar._series.overrides import EXCLUDED, excludes, localizable, overridable
from jscalendar._series.privacy import at_least, level_of
from jscalendar._vendor_names import V1
from jscalendar._versions.draft.items import write_item
from jscalendar._versions.draft.participants import find_organizer
from jscalendar._versions.patches import PatchConverter
from jscalendar._versions.tree import Place, objects_in
from jscalendar._versions.v2.recurrence import recur_by_start, replace_excluded, use_one_rule
from jscalendar._versions.v2.zones import use_iana_zones

_TOO_MUCH_WORK = "translating rules and time zones takes over {} steps; raise max_steps to go on"


def write(value: JsonObject, place: Place, limits: Limits) -> JsonObject:
    """The draft form of an event, a task or a group. It shares nothing with `value`."""
    document = copy_json(value)
    items = [(document, place)]
    if is_group := document["@type"] == "Group":
        entries = document.get("entries", [])
        numbered = [(entry, place.at("entries", index)) for index, entry in enumerate(entries)]
        items = [(entry, where) for entry, where in numbered if entry["@type"] in ("Event", "Task")]

    # Like 2.0, this form has one rule, IANA's zones and no excluded objects.
    counter = StepCounter(limits, _TOO_MUCH_WORK)
    redundant = replace_excluded(items)
    items = [(item, where) for item, where in items if where not in redundant]
    for item, where in items:
        if len(item.get("recurrenceRules", ())) > 1 or item.get("excludedRecurrenceRules"):
            recur_by_start(item, where)
            use_one_rule(item, where, counter)
    use_iana_zones(items, document.pop("timeZones", None) or {}, counter)
    for item, where in items:
        # Those steps have reported what they kept here.
        for name in [name for name in item if name.startswith(V1 + "recurrence")]:
            del item[name]
        _write_series(item, where, limits)

    if is_group:
        document.pop("entries", None)
        write_item(document, place)
    if is_group and "entries" in value:
        document["entries"] = [entry for entry, where in numbered if where not in redundant]
    return document


def _write_series(item: JsonObject, place: Place, limits: Limits) -> None:
    # The carriers will be dropped, and may be all that says how private something is.
    item |= at_least(item, level := level_of(item))
    find_organizer(item, place)
    overrides, texts = objects_in(item, "recurrenceOverrides"), objects_in(item, "localizations")
    patches = PatchConverter(copy_json(item) if overrides or texts else {}, write_item, limits)
    write_item(item, place)

    def convert(patch: PatchObject, where: Place) -> PatchObject:
        with where.locating_errors():
            return patches.convert(patch, where)[0] if patch else {}

    for time, patch in overrides.items():
        where, usable = place.at("recurrenceOverrides", time), overridable(patch)
        if excludes(patch):
            item["recurrenceOverrides"][time] = dict(EXCLUDED)
            continue
        stricter = at_least({}, level_of(patch)) if level_of(patch) > level else {}
        for key in patch:
            if key not in usable and key not in stricter:
                where.at(key).warn("RFC 8984 ignores this in an override; dropping it")
        item["recurrenceOverrides"][time] = overridable(convert(usable, where)) | stricter
    for language, patch in texts.items():
        where = place.at("localizations", language)
        item["localizations"][language] = localizable(convert(patch, where))
