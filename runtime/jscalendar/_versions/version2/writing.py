"""From RFC 8984 to JSCalendar 2.0."""

from jscalendar import _patch
from jscalendar._errors import Error, PatchError
from jscalendar._limits import Limits
from jscalendar._values.json import JsonObject, PatchObject, copy_json, show
from jscalendar._versions.patches import Patches, widen
from jscalendar._versions.tree import Place, object_in, objects_in
from jscalendar._versions.version2 import schema
from jscalendar._versions.version2.items import whole_seconds, write_item
from jscalendar._versions.version2.participants import find_organizer
from jscalendar._versions.version2.reading import RELATIONS
from jscalendar._versions.version2.series import recur_by_start, settle_excluded, use_one_rule
from jscalendar._versions.version2.zones import use_iana_zones

_ITEMS = ("Event", "Task")


def write(value: JsonObject, place: Place, limits: Limits) -> JsonObject:
    """A whole document. It shares nothing with `value`."""
    document = copy_json(value)
    is_group = document["@type"] == "Group"
    items = [(document, place)]
    if is_group:
        entries = enumerate(document.pop("entries"))
        everything = [(entry, place.at("entries", index)) for index, entry in entries]
        items = [(entry, where) for entry, where in everything if entry.get("@type") in _ITEMS]

    folded = settle_excluded(items)
    items = [(item, where) for item, where in items if id(item) not in folded]
    for item, where in items:
        recur_by_start(item, where)
        use_one_rule(item, where, limits)
    use_iana_zones(items, document.pop("timeZones", None) or {}, limits)
    for item, where in items:
        _write_series(item, where, limits)

    if is_group:
        write_item(document, place)
        document["entries"] = [entry for entry, _ in everything if id(entry) not in folded]
    return {"@type": document["@type"], "version": "2.0"} | document


def _write_series(item: JsonObject, place: Place, limits: Limits) -> None:
    find_organizer(item, place)
    patches = Patches(item, write_item, limits)
    overrides: dict[str, PatchObject] = {}
    for time, patch in objects_in(item, "recurrenceOverrides").items():
        where = place.at("recurrenceOverrides", time)
        if (whole := whole_seconds(time, where)) in overrides:
            raise Error(f"in whole seconds, two overrides are at {show(whole)}", where.pointer)
        overrides[whole] = _write_override(patch, patches, where)
    write_item(item, place)
    if "recurrenceOverrides" in item:
        item["recurrenceOverrides"] = overrides


def _write_override(patch: PatchObject, patches: Patches, place: Place) -> PatchObject:
    if patch.get("excluded") is True:
        if len(patch) > 1:
            place.warn("this occurrence is excluded; dropping the changes to it")
        return {"excluded": True}
    usable = _patch.overridable(patch)
    for key in patch:
        if key not in usable:
            place.at(key).warn("RFC 8984 ignores this in an override; dropping it")
    relations = object_in(usable, RELATIONS)
    usable = {key: new for key, new in usable.items() if key not in (RELATIONS, "excluded")}
    if not usable:
        return relations
    try:
        result, patched = patches.convert(usable, place)
    except PatchError as error:
        raise error._under(place.pointer) from None
    # A participant with another address has to be replaced as a whole.
    result = widen(result, patched, [key for key in result if "/" in key and schema.is_fixed(key)])
    return {key: new for key, new in result.items() if not schema.is_fixed(key)} | relations
