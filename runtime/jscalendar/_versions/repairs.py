"""Repairs what JMAP software writes and no version allows, such as values left as in iCalendar."""

import contextlib
from collections.abc import Container
from typing import Any, NamedTuple
from urllib.parse import quote

from jscalendar._errors import Error
from jscalendar._json.patch import value_at
from jscalendar._json.values import JsonObject, show
from jscalendar._values.duration import Duration
from jscalendar._values.times import parse_utc
from jscalendar._vendor_names import VENDOR
from jscalendar._versions.tree import Place
from jscalendar.model._tables import DEFAULTS

# Names in these areas are taken as they are, so that most loads need not read IANA's list.
_AREAS = ("Europe/", "America/", "Asia/", "Etc/", "Australia/", "Africa/", "Pacific/")


class Repair(NamedTuple):
    """Changes to the object at `steps` in an item. The first of them is the faulty member."""

    steps: tuple[str, ...]
    changes: JsonObject
    message: str


def needed(item: JsonObject, inherited_zones: Container[str], partial: bool) -> list[Repair]:
    """The repairs that an event or task needs, also in its overrides.

    A negative duration is an error, except in a `partial` object, such as a client builds.
    """
    found: list[Repair] = []
    zones = inherited_zones, item.get("timeZones")
    _check(item, (), zones, found)
    if partial:
        _check_duration(item, (), found)
    if isinstance(overrides := item.get("recurrenceOverrides"), dict):
        for time, patch in overrides.items():
            if isinstance(patch, dict) and patch and "excluded" not in patch:
                steps = "recurrenceOverrides", time
                _check(patch, steps, zones, found)
                if partial:
                    _check_duration(patch, steps, found)
                for key, value in patch.items():
                    if str(key).startswith("alerts/"):
                        _check_patched_alert(steps, key, value, found)
                    elif str(key).startswith("links/") and key.count("/") == 1:
                        _check_link(value, (*steps, key), found)
    return found


def apply(repairs: list[Repair], item: JsonObject, place: Place) -> None:
    """Make the repairs in place, and report each."""
    for steps, changes, message in repairs:
        place.at(*steps, next(iter(changes))).warn(message)
        holder = value_at(item, steps)
        holder.update(changes)
        for name in [name for name, new in changes.items() if new is None]:
            del holder[name]


def _check(
    members: JsonObject, steps: tuple[str, ...], zones: tuple[Any, ...], found: list[Repair]
) -> None:
    name = members.get("timeZone")
    if type(name) is str and not name.startswith(_AREAS):
        is_defined = any(isinstance(defined, dict) and name in defined for defined in zones)
        if not is_defined and (meant := meant_zone(name)):
            found.append(Repair(steps, {"timeZone": meant}, zone_message(name, meant)))
    if isinstance(alerts := members.get("alerts"), dict):
        for key, alert in alerts.items():
            if isinstance(alert, dict) and type(alert.get("trigger")) is str:
                _check_trigger(alert, (*steps, "alerts", key), "trigger", found)
    if isinstance(links := members.get("links"), dict):
        for key, link in links.items():
            _check_link(link, (*steps, "links", key), found)


def _check_link(link: Any, steps: tuple[str, ...], found: list[Repair]) -> None:
    """JMAP for Calendars lets an attachment have `blobId` instead of `href`."""
    if isinstance(link, dict) and link.get("href") is None and (href := blob_uri(link)):
        message = f'this has only a "blobId"; the link gets {show(href)}, which leads nowhere'
        found.append(Repair(steps, {"href": href}, message))


def blob_uri(link: JsonObject) -> str | None:
    """The stand-in for the `href` of a link that has a `blobId`."""
    blob = link.get("blobId")
    return f"{VENDOR}blob/{quote(blob, errors='replace')}" if isinstance(blob, str) else None


def _check_duration(members: JsonObject, steps: tuple[str, ...], found: list[Repair]) -> None:
    length = members.get("duration")
    if type(length) is str and length.startswith("-P"):
        changes = {"duration": DEFAULTS["Event"]["duration"], VENDOR + "duration": length}
        message = f'the end is before the start; keeping this as "{VENDOR}duration", with no length'
        found.append(Repair(steps, changes, message))


def meant_zone(name: str) -> str | None:
    """The IANA zone that another name, such as one of Windows, stands for."""
    from jscalendar import _zones

    return None if _zones.iana(name) else _zones.known_tzid(name) or _zones.guess_tzid(name)


def zone_message(name: str, meant: str) -> str:
    return f"{show(name)} is not an IANA time zone; reading it as {show(meant)}"


def _check_patched_alert(steps: tuple[str, ...], key: str, value: Any, found: list[Repair]) -> None:
    match key.split("/"), value:
        case [_, _], {"trigger": str()}:
            _check_trigger(value, (*steps, key), "trigger", found)
        case [_, _, "trigger"], str():
            _check_trigger({key: value}, steps, key, found)


def _check_trigger(
    alert: JsonObject, steps: tuple[str, ...], name: str, found: list[Repair]
) -> None:
    """A trigger that is a bare duration or time. Any other text is left for the codec to refuse."""
    text = alert[name]
    changes: JsonObject
    with contextlib.suppress(Error):
        if text[:1].isdigit():
            parse_utc(text)
            changes = {name: {"@type": "AbsoluteTrigger", "when": text}}
        else:
            changes = {name: {"@type": "OffsetTrigger", "offset": str(Duration(text))}}
            if alert.get("relativeTo") in ("start", "end"):
                changes[name]["relativeTo"] = alert["relativeTo"]
                changes["relativeTo"] = None
        message = f"a trigger is an object; reading {show(text)} as an {changes[name]['@type']}"
        found.append(Repair(steps, changes, message))
