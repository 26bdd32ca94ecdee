"""Finding a participant by address, and removing one with all that refers to it."""

import contextlib
from collections.abc import Iterator
from typing import Any

from jscalendar._codec import revision_of, unstructure
from jscalendar._errors import Error, PatchError
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import pointer_to, split_key
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._operations.editing import check_item, revise
from jscalendar._series.members import REFERENCES
from jscalendar._series.overrides import excludes
from jscalendar._series.rules import recurrence_of
from jscalendar._series.zone_ids import without_orphans
from jscalendar._strings.addresses import address_key
from jscalendar._timeline.items import Item, ItemT
from jscalendar._values.times import parse_local

_PEOPLE = "participants"
_ABOUT_PEOPLE = ("localizations", "iCalendar")


def find_participant(item: Item, address: str) -> str | None:
    """The id of the participant who has an address, or `None`.

    It looks at `calendar_address` and `send_to`, and then at `email`. Someone who is only in some
    occurrences is found too; the id is then that in their overrides.

    Args:
        item: An event or a task.
        address: An email address or a URI. Letter case and "mailto:" make no difference.

    Example:
        >>> event = jsc.Event(start=datetime(2027, 3, 1, 9))
        >>> event.participants["a"] = jsc.email_participant("ada@example.com")
        >>> jsc.find_participant(event, "mailto:Ada@Example.com")
        'a'
    """
    _check_arguments(item, address)
    wanted = address_key(address)
    people = {key: unstructure(each) for key, each in item.participants.items()}
    if found := _with_address(people, wanted):
        return found[0]
    for patch in item.recurrence_overrides.values():
        try:
            if not excludes(patch) and (found := _with_address(_touched(people, patch)[1], wanted)):
                return found[0]
        except PatchError:
            continue  # RFC 8984, 1.4.9: an invalid patch says nothing.
    return None


@bounded
def remove_participant(
    item: ItemT, id_or_address: str, *, limits: Limits = DEFAULT_LIMITS
) -> ItemT:
    """A copy of `item` without a participant, in all of its occurrences.

    What overrides and localizations say of them goes too, as do the other participants'
    references to them. The organizer's `reply_to` stays while anyone else has a `send_to`.

    Args:
        item: An event or a task.
        id_or_address: The participant's id, or an address as for `find_participant`.
        limits: Bounds the work on the rules.

    Raises:
        Error: The item has no such participant.
        PatchError: An override of the participants is invalid.

    Example:
        >>> event = jsc.Event(start=datetime(2027, 3, 1, 9))
        >>> event.participants["a"] = jsc.email_participant("ada@example.com")
        >>> jsc.remove_participant(event, "ada@example.com").participants
        {}
    """
    _check_arguments(item, id_or_address)
    value = unstructure(item)
    people, overrides = value.get(_PEOPLE, {}), value.get("recurrenceOverrides", {})
    touched = {}
    for key, patch in overrides.items():
        try:
            touched[key] = _touched(people, patch)
        except PatchError as error:
            raise error._under(pointer_to("recurrenceOverrides", key)) from None
    maps = [people, *(changed for _, changed in touched.values())]
    named = next((each[id_or_address] for each in maps if id_or_address in each), None)
    addresses = {address_key(id_or_address)} if named is None else set(_addresses(named))

    def leaving(each: JsonObject) -> set[str]:
        """An override may know the participant under another id."""
        found = {key for address in addresses for key in _with_address(each, address)}
        if named is None:
            return found
        return (
            {id_or_address}
            if each is people
            else {id_or_address, *(key for key in found if key not in people)}
        )

    if named is None and not any(map(leaving, maps)):
        raise Error(f"there is no participant {show(id_or_address)}", f"/{_PEOPLE}")
    gone = leaving(people)
    staying = _without(people, gone)
    about = {name: value[name] for name in _ABOUT_PEOPLE if name in value}
    result = _patch.apply(value, _without_mentions(about, gone) | {_PEOPLE: staying or None})
    emptied: list[str] = []
    for key, (ids, changed) in touched.items():
        # Under an id that the series gives to them, an override may have put someone else.
        absent = leaving(changed) | {each for each in gone if each not in changed or named}
        patch = _repatched(overrides[key], ids, _without(changed, absent), staying)
        patch = _without_mentions(patch, absent)
        emptied += [key] if overrides[key] and not patch else []
        overrides[key] = patch
    with contextlib.suppress(Error):
        # An empty override is needed only at a time that the rules do not give.
        times = recurrence_of(value, limits) if emptied else ()
        for key in [key for key in emptied if parse_local(key) in times]:
            del overrides[key]
    result = _patch.apply(result, {"recurrenceOverrides": overrides or None})
    if not _needs_reply_to(result, addresses):
        result.pop("replyTo", None)
    revise(result, sequence=False)
    return revision_of(item, without_orphans(result))


def _check_arguments(item: object, address: object) -> None:
    check_item(item)
    if not isinstance(address, str):
        raise TypeError(f"expected an address as a string, not {type(address).__name__}")


def _addresses(participant: Any) -> Iterator[str]:
    """The addresses at which a participant is invited."""
    if isinstance(participant, dict):
        methods = participant.get("sendTo")
        given = [participant.get("calendarAddress"), *(methods.values() if methods else ())]
        yield from (address_key(each) for each in given if isinstance(each, str))


def has_address(participant: Any, wanted: str) -> bool:
    """Whether the JSON of a participant has an address, which is given as its `address_key`."""
    email = participant.get("email") if isinstance(participant, dict) else None
    return wanted in _addresses(participant) or (
        isinstance(email, str) and address_key(email) == wanted
    )


def _with_address(people: JsonObject, wanted: str) -> list[str]:
    """The ids of those who are invited at an address or, failing that, have it as `email`."""
    found = [key for key, each in people.items() if has_address(each, wanted)]
    return [key for key in found if wanted in _addresses(people[key])] or found


def _touched(people: JsonObject, patch: PatchObject) -> tuple[list[str] | None, JsonObject]:
    """The ids that an override patches, or `None` if it sets them all, and their new values."""
    own = {key: new for key, new in patch.items() if key.partition("/")[0] == _PEOPLE}
    if _PEOPLE in own:
        return None, own[_PEOPLE] if isinstance(own[_PEOPLE], dict) else {}
    ids = list(dict.fromkeys(split_key(key)[1] for key in own))
    part = {_PEOPLE: {key: people[key] for key in ids if key in people}}
    return ids, _patch.apply(part, own)[_PEOPLE]


def _without(people: JsonObject, gone: set[str]) -> JsonObject:
    """Participants, less some of them and the references to those."""
    result = {key: each for key, each in people.items() if key not in gone}
    for key, each in result.items():
        changes: PatchObject = {"invitedBy": None} if each.get("invitedBy") in gone else {}
        for name in REFERENCES:
            if not gone.isdisjoint(each.get(name) or ()):
                changes[name] = {other: True for other in each[name] if other not in gone} or None
        result[key] = _patch.apply(each, changes) if changes else each
    return result


def _repatched(
    patch: PatchObject, ids: list[str] | None, changed: JsonObject, staying: JsonObject
) -> PatchObject:
    """An override that gives `changed` for `ids`, where the series has `staying`."""
    rest = {key: new for key, new in patch.items() if key.partition("/")[0] != _PEOPLE}
    if ids is None or not staying:
        return rest | {_PEOPLE: changed or None} if changed != staying else rest
    before = {key: staying[key] for key in ids if key in staying}
    if not changed and len(before) == len(staying):
        return rest | {_PEOPLE: None}
    # A value that repeats the series' own stays, so that a later change there leaves it alone.
    after = {_PEOPLE: changed}
    same = {
        key: new
        for key, new in _patch.applicable(patch, {_PEOPLE: before}).items()
        if key not in rest and new is not None and _patch.value_at(after, key) == new
    }
    return rest | _patch.outermost(same | _patch.diff({_PEOPLE: before}, after))


def _without_mentions(members: PatchObject, gone: set[str]) -> PatchObject:
    """A patch, less the translations and carried notes about some participants."""
    result = {}
    for key, value in members.items():
        steps = split_key(key)
        if steps[0] not in _ABOUT_PEOPLE:
            result[key] = value
        elif len(steps) < 3:
            result[key] = _cleaned(value, 2 - len(steps), gone) or None
        elif not _leads_to(steps[2], gone):
            result[key] = value
    return result


def _cleaned(value: Any, depth: int, gone: set[str]) -> Any:
    """`value`, less the keys at `depth` that point to some participants."""
    if not isinstance(value, dict):
        return value
    if depth == 0:
        return {key: new for key, new in value.items() if not _leads_to(key, gone)}
    parts = {name: _cleaned(each, depth - 1, gone) for name, each in value.items()}
    return {name: part for name, part in parts.items() if part or part == value[name]}


def _leads_to(key: str, people: set[str]) -> bool:
    name, *deeper = key.split("/")
    return name == _PEOPLE and bool(deeper) and deeper[0] in people


def _needs_reply_to(item: JsonObject, addresses: set[str]) -> bool:
    """Whether it is someone else's, or RFC 8984, 4.4.6 requires it beside a `sendTo`."""
    people = item.get(_PEOPLE, {})
    patches = item.get("recurrenceOverrides", {}).values()
    maps = [people, *(_touched(people, patch)[1] for patch in patches)]
    if any("sendTo" in each for one in maps for each in one.values()):
        return True
    return addresses.isdisjoint(map(address_key, item.get("replyTo", {}).values()))
