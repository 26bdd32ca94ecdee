"""A whole object of an earlier version as RFC 8984, with its overrides and localizations."""

import functools

from jscalendar._errors import PatchError
from jscalendar._json import patch as _patch
from jscalendar._json.members import object_in, objects_in, text_in
from jscalendar._json.values import JsonObject, PatchObject, copy_json, show
from jscalendar._limits import Limits
from jscalendar._series.overrides import EXCLUDED, excludes, localizable, overridable
from jscalendar._series.privacy import stricter_privacy
from jscalendar._values.times import NEVER
from jscalendar._vendor_names import SCHEDULING, VENDOR
from jscalendar._versions.earlier.items import upgrade_item
from jscalendar._versions.patches import PatchConverter
from jscalendar._versions.records import without_records
from jscalendar._versions.tree import Place, add
from jscalendar.model._tables import NOT_OVERRIDABLE

# draft-jenkins-jsevent-00, 5.6 and 4.6.
_FIXED_IN_2016 = {"isAllDay"}
_NOT_LOCALIZED_IN_2016 = {
    *("sequence", "localizations", "start", "timeZone", "duration", "status", "showAsFree"),
    *("participants", "useDefaultAlerts", *_FIXED_IN_2016),
}
_FIXED = NOT_OVERRIDABLE | {"recurrenceRule"}


def upgrade_document(
    value: JsonObject, from_2016: bool, place: Place, limits: Limits, partial: bool = False
) -> JsonObject:
    """A converted copy of an event, a task, or a group without its entries."""
    convert = functools.partial(upgrade_item, from_2016=from_2016)
    value, records = without_records(value)
    result = copy_json(value)
    convert(result, place)
    if records:
        result[SCHEDULING] = copy_json(records)
    if "updated" not in result and not partial:
        result["updated"] = text_in(result, "created") or NEVER
        place.warn(f'"updated" is missing; using {show(result["updated"])}')
    patches = PatchConverter(value, convert, limits)

    ignored = _FIXED | (_FIXED_IN_2016 if from_2016 else set())
    for time, patch in object_in(value, "recurrenceOverrides").items():
        where = place.at("recurrenceOverrides", time)
        if patch is None or excludes(patch):
            if patch and len(patch) > 1:
                where.warn("this occurrence is excluded; dropping the changes to it")
            result["recurrenceOverrides"][time] = dict(EXCLUDED)
        elif isinstance(patch, dict) and patch:
            # Cyrus gives out the CLASS of one occurrence so. A stricter one is never dropped.
            stricter = stricter_privacy(patch, value)
            patch = {key: new for key, new in patch.items() if key not in stricter}
            patch = _convert(_usable(patch, value, ignored, from_2016, where), patches, where)
            result["recurrenceOverrides"][time] = overridable(patch) | stricter

    ignored = _FIXED | (_NOT_LOCALIZED_IN_2016 if from_2016 else set())
    for language, patch in objects_in(value, "localizations").items():
        where = place.at("localizations", language)
        patch = _convert(_usable(patch, value, ignored, from_2016, where), patches, where)
        changes = _patch.narrow(patch, result)
        result["localizations"][language] = texts = localizable(changes)
        if len(texts) < len(changes):
            where.warn(
                "RFC 8984 localizes only titles, descriptions and names; "
                f'keeping the whole patch in "{VENDOR}localizations"'
            )
            add(result, VENDOR + "localizations", language, patch)
    return result


def _usable(
    patch: PatchObject, item: JsonObject, ignored: frozenset[str], lenient: bool, place: Place
) -> PatchObject:
    """`patch` without the keys that had no effect. `lenient` also drops those that do not apply."""
    result = {}
    for key, value in patch.items():
        try:
            if lenient:
                _patch.steps_of(key, item, patch)
        except PatchError as error:
            place.at(key).warn(f"{error.message}; ignoring this key")
            continue
        if key.partition("/")[0] in ignored:
            place.at(key).warn("this cannot be patched here; ignoring it")
        else:
            result[key] = value
    return result


def _convert(patch: PatchObject, patches: PatchConverter, place: Place) -> PatchObject:
    try:
        return patches.convert(patch, place)[0]
    except PatchError as error:
        place.warn(f"{error.message}; keeping this patch as it is")
        return copy_json(patch)
