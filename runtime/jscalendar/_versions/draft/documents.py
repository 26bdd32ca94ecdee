"""A whole document in the draft form, with its overrides and localizations."""

from jscalendar._json.members import objects_in
from jscalendar._json.values import JsonObject, PatchObject, copy_json
from jscalendar._limits import Limits, StepCounter
from jscalendar._series.members import ITEM_TYPES
from jscalendar._series.overrides import EXCLUDED, excludes, localizable, overridable
from jscalendar._series.privacy import at_least, level_of, stricter_privacy
from jscalendar._vendor_names import V1
from jscalendar._versions.draft.items import write_item
from jscalendar._versions.draft.participants import find_organizer, only_the_organizer
from jscalendar._versions.patches import PatchConverter
from jscalendar._versions.records import put_records, take_records
from jscalendar._versions.tree import Place
from jscalendar._versions.v2.instances import use_strictest_privacy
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
        items = [(entry, where) for entry, where in numbered if entry["@type"] in ITEM_TYPES]

    # Like 2.0, this form has one rule, IANA's zones and no excluded objects.
    counter = StepCounter(limits, _TOO_MUCH_WORK)
    redundant = replace_excluded(items)
    items = [(item, where) for item, where in items if where not in redundant]
    for item, where in items:
        if len(item.get("recurrenceRules", ())) > 1 or item.get("excludedRecurrenceRules"):
            recur_by_start(item, where)
            use_one_rule(item, where, counter)
    use_iana_zones(items, document.pop("timeZones", None) or {}, counter)
    for item, _ in items:
        # Those steps have reported what they stored here.
        for name in [name for name in item if name.startswith(V1 + "recurrence")]:
            del item[name]
    _settle_privacy(items)
    for item, where in items:
        _write_series(item, where, limits)

    if is_group:
        document.pop("entries", None)
        write_item(document, place)
    if is_group and "entries" in value:
        document["entries"] = [entry for entry, where in numbered if where not in redundant]
    return document


def _settle_privacy(items: list[tuple[JsonObject, Place]]) -> None:
    """Give each uid one privacy, the strictest. Carriers may say it too, and will be dropped."""
    by_uid: dict[str, list[tuple[JsonObject, Place]]] = {}
    for item, place in items:
        for members in (item, *objects_in(item, "recurrenceOverrides").values()):
            members |= at_least(members, level_of(members))
        # A server may have one private occurrence. A patch that rewrites it must say so again.
        if "id" not in item:
            by_uid.setdefault(item.get("uid", ""), []).append((item, place))
    for entries in by_uid.values():
        use_strictest_privacy(entries)


def _write_series(item: JsonObject, place: Place, limits: Limits) -> None:
    find_organizer(item, place)
    records = take_records(item)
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
        stricter = stricter_privacy(patch, item)
        for key in patch:
            if key not in usable and key not in stricter:
                where.at(key).warn("RFC 8984 ignores this in an override; dropping it")
        written = overridable(convert(usable, where)) | stricter
        if written.get("participants", True) is None and "replyTo" in item:
            written["participants"] = only_the_organizer(item, where)
        item["recurrenceOverrides"][time] = written
    for language, patch in texts.items():
        where = place.at("localizations", language)
        item["localizations"][language] = localizable(convert(patch, where))
    put_records(item, records, place)
