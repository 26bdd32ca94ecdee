"""From the entries of one uid, with their overrides as patches, to a meeting and back."""

from itertools import starmap

from jscalendar import _codec
from jscalendar._errors import Error, ignore
from jscalendar._json.members import without
from jscalendar._json.pointer import pointer_to, split_key
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._limits import Limits, charge
from jscalendar._series.instances import (
    cost_of_repeating,
    instance_of,
    patch_for,
    patched_part,
)
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._series.overrides import EXCLUDED, excludes, overridable
from jscalendar._series.privacy import own_level
from jscalendar._series.zone_ids import without_orphans
from jscalendar._vendor_names import SCHEDULING
from jscalendar.model._tables import DEFAULTS, NOT_OVERRIDABLE
from jscalendar.scheduling import _history, _people
from jscalendar.scheduling._history import SERIES
from jscalendar.scheduling._meeting import Meeting

_REQUIRED = ("@type", "uid", "updated", "start", "due")


def from_entries(entries: list[JsonObject], limits: Limits) -> Meeting:
    """The meeting that the entries of one uid make up."""
    meeting = Meeting(entries[0]["uid"], entries[0]["@type"], limits)
    if any(entry["@type"] != meeting.type for entry in entries):
        raise Error(f"{show(meeting.uid)} is the uid of both an event and a task")
    series = [entry for entry in entries if "recurrenceId" not in entry]
    if len(series) > 1:
        raise Error(f"{len(series)} entries have the uid {show(meeting.uid)}; keep only one")
    for entry in entries:
        _history.read_records(meeting.history, entry.get(SCHEDULING))
    for entry in series:
        _read_series(meeting, entry)
    for entry in entries:
        if "recurrenceId" in entry:
            _read_occurrence(meeting, without(entry, SCHEDULING, "method", *SERIES_MEMBERS))
    # An override cannot have an organizer of its own, whoever its owners are.
    whole = [item for key, item in meeting.items() if key == SERIES or key in meeting.separate]
    uris = [uri for item in whole for uri in _people.organizer_uris(item)]
    if len(found := sorted(set(map(_people.normal, uris)))) > 1:
        names = " and ".join(map(show, found[:2]))
        raise Error(f"there are several organizers, {names}; name one in replyTo")
    meeting.organizer = uris[0] if uris else None
    return meeting


def _read_series(meeting: Meeting, entry: JsonObject) -> None:
    meeting.series = without(entry, "recurrenceOverrides", "method", SCHEDULING)
    overrides = entry.get("recurrenceOverrides", {})
    # Each becomes a whole occurrence, and a private one is also stored whole. This is charged
    # in advance, to refuse at once.
    changed = [each for each in overrides.values() if isinstance(each, dict) and not excludes(each)]
    if count := sum(4 if own_level(each) else 1 for each in changed):
        steps = sum(starmap(cost_of_repeating, meeting.series.items())) // 3
        charge(count * steps, "/recurrenceOverrides")
    for local, patch in overrides.items():
        key = meeting.key_at(local)
        if excludes(patch):
            meeting.excluded.add(key)
            continue
        try:
            meeting.occurrences[key] = _checked(meeting.series, local, patch)
        except Error as error:
            raise error._under(pointer_to("recurrenceOverrides", local)) from None
        _history.read_records(meeting.history, patch.get(SCHEDULING))
        meeting.patches[key] = without(patch, SCHEDULING)


def _checked(series: JsonObject, local: str, patch: PatchObject) -> JsonObject:
    """An occurrence in which all that the patch sets has passed the codec."""
    if isinstance(patch, dict):
        patch = without(patch, SCHEDULING)
    part = patched_part(series, local, patch, _REQUIRED)
    part = _codec.unstructure(_codec.structure(part, ignore))
    instance = instance_of(series, local, patch)
    for name, *deeper in map(split_key, overridable(patch)):
        if deeper and deeper[0] in part.get(name, ()):
            instance[name][deeper[0]] = part[name][deeper[0]]
        elif not deeper and name in part:
            instance[name] = part[name]
    return instance


def _read_occurrence(meeting: Meeting, entry: JsonObject) -> None:
    key = meeting.key_of(entry)
    if entry.get("excluded"):
        meeting.exclude(key)
    else:
        meeting.excluded.discard(key)
        meeting.put(key, entry)
        meeting.separate.add(key)


def to_entries(meeting: Meeting) -> list[JsonObject]:
    """The JSON to store. Each occurrence has its own history, and the first has the rest."""
    rest = meeting.history.keys() - meeting.occurrences.keys()
    if meeting.series is None:
        keys = sorted(meeting.occurrences)
        return [
            _with_history(meeting, meeting.occurrences[key], {key, *(() if n else rest)})
            for n, key in enumerate(keys)
        ]
    series, separate = dict(meeting.series), []
    patches = {meeting.local_id(key): dict(EXCLUDED) for key in meeting.excluded}
    zones: JsonObject = {}
    for key, item in meeting.occurrences.items():
        local, stands_alone = meeting.local_id(key), _stands_alone(meeting, key, item)
        if stands_alone:
            separate.append(_with_history(meeting, item, {key}))
            patch = {}
        else:
            patch = _with_history(meeting, _override(meeting, key, local, item), {key})
            zones |= item.get("timeZones", {})
        if (
            patch
            or not meeting.by_rule(key)
            or (meeting.patches.get(key) == {} and not stands_alone)
        ):
            patches[local] = patch
    if patches:
        series["recurrenceOverrides"] = dict(sorted(patches.items()))
    if zones:
        series["timeZones"] = zones | series.get("timeZones", {})
    return [_with_history(meeting, without_orphans(series), rest), *separate]


def _with_history(meeting: Meeting, value: JsonObject, keys: set[str]) -> JsonObject:
    records = _history.write_records(meeting.history, keys)
    return value | {SCHEDULING: records} if records else value


def _stands_alone(meeting: Meeting, key: str, item: JsonObject) -> bool:
    """A patch cannot make one occurrence private (RFC 8984, 4.3.5)."""
    public = DEFAULTS["Event"]["privacy"]
    usual = (public, (meeting.series or {}).get("privacy"))
    return key in meeting.separate or item.get("privacy", public) not in usual


def _override(meeting: Meeting, key: str, local: str, item: JsonObject) -> PatchObject:
    """The override for an occurrence: the one that it came with, if that still holds."""
    assert meeting.series is not None
    least, given = patch_for(meeting.series, local, item), meeting.patches.get(key)
    if not given or given == least:
        return least
    try:
        if patch_for(meeting.series, local, _checked(meeting.series, local, given)) == least:
            return given
    except Error:
        pass
    return least | {k: v for k, v in given.items() if k.partition("/")[0] in NOT_OVERRIDABLE}
