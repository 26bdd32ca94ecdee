"""Which zone a TZID means, and which VTIMEZONE components a calendar needs."""

import re
from collections.abc import Container
from datetime import datetime

from jscalendar import _zones
from jscalendar._errors import Error, LimitError, Problem
from jscalendar._json.members import without
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, show
from jscalendar._mapping.carriers import jsprop
from jscalendar._mapping.core.datetimes import UNKNOWN_TZID
from jscalendar._mapping.core.ids import digest
from jscalendar._mapping.core.jcal import first
from jscalendar._mapping.core.moments import UTC_ZONE, Zone
from jscalendar._mapping.core.reader import SET_ASIDE, ReadContext
from jscalendar._mapping.core.writer import ComponentWriter, WriteContext
from jscalendar._mapping.properties.custom_zones import CustomZones
from jscalendar._mapping.properties.vtimezone import IN_GROUP, VTIMEZONE, ZONE_ID, offset_changes
from jscalendar._syntax.ical import Component, Property
from jscalendar._values.times import NEVER

_NOT_PARAMTEXT = re.compile(r'[\x00-\x08\x0a-\x1f\x7f";:,]')


def _tzid_of(component: Component) -> str:
    prop = first(component, "tzid")
    return str(prop[3]).strip() if prop else ""


def _paramtext(text: str) -> str:
    return _NOT_PARAMTEXT.sub("_", text)


def _loose(tzid: str) -> str:
    """Software often quotes and escapes a TZID differently as a property and as a parameter."""
    return re.sub(r'["\\]', "", tzid).casefold()


def _iana(name: str) -> Zone | None:
    if name == UTC_ZONE.id:
        return UTC_ZONE
    offsets = _zones.iana(name)
    return Zone(name, name, offsets) if offsets else None


class ZoneReader:
    """Resolves the TZIDs of one calendar."""

    def __init__(
        self, calendar: Component, context: ReadContext, custom_zones: CustomZones
    ) -> None:
        self._context, self._custom_zones = context, custom_zones
        self._zones: dict[str, Zone | None] = {}
        self.custom: dict[str, Zone] = {}
        self._iana: dict[str, Zone | None] = {}
        self._too_costly: dict[str, LimitError] = {}
        self._loosely: dict[str, Zone] = {}
        self.unusable: list[Component] = []
        self.elsewhere: dict[str, Zone] = {}
        """The zones of the other calendars in the stream, for a TZID that this one lacks."""
        self._of_known_zones: dict[str, list[Component]] = {}
        for component in calendar[2]:
            if component[0] != "vtimezone":
                continue
            if _zones.known_tzid(tzid := _tzid_of(component)):
                self._of_known_zones.setdefault(tzid, []).append(component)
            else:
                self._define(tzid, component)

    def _define(self, tzid: str, component: Component) -> None:
        context = self._context
        reader = VTIMEZONE.read(component, context)
        reader.obj["tzId"] = _paramtext(tzid)
        try:
            if not tzid:
                raise Error("it has no TZID")
            offsets = _zones.CustomZone(reader.obj, context.limits)
            if reader.patches:
                jsprop.restore(reader, self._errors)
                offsets = _zones.CustomZone(reader.obj, context.limits)
        except Error as error:
            if isinstance(error, LimitError):
                self._too_costly[tzid] = error
            context.warn(component, f"the VTIMEZONE {show(tzid)} is set aside: {error.message}")
            self.unusable.append([f"{SET_ASIDE}-vtimezone", *component[1:]])
            return
        definition, given = reader.finish(), first(component, ZONE_ID)
        if tzid in self.custom:
            if definition != self._custom_zones.by_id[self.custom[tzid].id]:
                context.warn(component, f"{show(tzid)} is defined twice; the first one counts")
                self.unusable.append([f"{SET_ASIDE}-vtimezone", *component[1:]])
            return
        wanted = "/" + _paramtext(str(given[3]) if given else tzid).removeprefix("/")
        key = self._custom_zones.add(wanted, definition, component)
        self.custom[tzid] = self._loosely[_loose(tzid)] = Zone(key, tzid, offsets)

    def _errors(self, definition: JsonObject) -> list[Problem]:
        task = {"@type": "Task", "uid": "", "updated": NEVER, "timeZone": "/"}
        found = self._context.errors({**task, "timeZones": {"/": definition}})
        return [Problem(each.pointer.removeprefix("/timeZones/~1"), each.message) for each in found]

    def find(self, tzid: str, prop: Property) -> Zone | None:
        if tzid not in self._zones:
            self._zones[tzid] = self._resolve(tzid.strip(), prop)
        return self._zones[tzid]

    def _named(self, name: str) -> Zone | None:
        # One object for each zone, so that they compare by identity.
        return self._iana.setdefault(name, _iana(name))

    def _define_if_contradicted(self, tzid: str, name: str) -> None:
        components = self._of_known_zones.pop(tzid, [])
        # Some software writes one VTIMEZONE for each event, with the offset of that event alone.
        changes = [change for each in components for change in offset_changes(each)]
        if not _zones.contradicts(tzid, name, changes):
            return
        # Whoever names a place means it, and such a definition is a placeholder.
        for component in () if _zones.names_a_place(tzid, name) else components:
            self._define(tzid, component)
        message = f"the VTIMEZONE {show(tzid)} does not have the offsets of {show(name)}"
        winner = "the VTIMEZONE" if tzid in self.custom else "the name"
        self._context.warn(components[0], f"{message}; following {winner}")

    def _resolve(self, tzid: str, prop: Property) -> Zone | None:
        if name := _zones.known_tzid(tzid):
            self._define_if_contradicted(tzid, name)
            if tzid not in self.custom:
                return self._named(name)
        if tzid in self._too_costly:
            raise LimitError(self._too_costly[tzid].message, line=self._context.line_of(prop))
        own = self.custom.get(tzid) or self._loosely.get(_loose(tzid))
        if zone := own or self.elsewhere.get(tzid):
            return zone
        if name := _zones.guess_tzid(tzid):
            self._context.warn(prop, f"unknown time zone {show(tzid)}; reading it as {show(name)}")
            return self._named(name)
        self._context.warn(prop, f"unknown time zone {show(tzid)}; reading its times as floating")
        return None


class ZoneWriter:
    """Gathers the zones that the components of one calendar use."""

    def __init__(self, context: WriteContext, shared: JsonObject) -> None:
        self._context = context
        self._shared = shared
        self._own: JsonObject = {}
        self._scope: dict[str, Zone | None] = {}
        self._known: dict[str, Zone | None] = {}
        self._custom: dict[tuple[str, str], Zone] = {}
        self._shared_digests = {key: digest(definition) for key, definition in shared.items()}
        self._by_tzid: dict[str, Zone] = {}
        self._since: dict[str, str] = {}
        self._components: list[Component] = []
        self._latest: tuple[JsonObject, str] = {}, ""
        self.mentions: list[Property] = []
        for key in shared:
            self.use(key, NEVER)

    def enter(self, entry: JsonObject) -> None:
        """Begin an entry, whose own definitions come before the group's (RFC 8984, 4.7.2)."""
        self._own = entry.get("timeZones") or {}
        if self._scope:
            self._scope = {}
        for key in self._own:
            self.use(key, NEVER)

    def use(self, name: str, local: str) -> Zone | None:
        if name == UTC_ZONE.id:
            return UTC_ZONE
        if name not in self._known:
            self._known[name] = _iana(name)
        if zone := self._known[name]:
            self._need(zone, local)
            return zone
        if name not in self._scope:
            self._scope[name] = self._define(name)
        return self._scope[name]

    def _need(self, zone: Zone, local: str) -> None:
        self._by_tzid.setdefault(zone.tzid, zone)
        self._since[zone.tzid] = min(local, self._since.get(zone.tzid, local))

    def _define(self, key: str) -> Zone | None:
        own = self._own.get(key)
        definition = own or self._shared.get(key)
        if own and own != self._latest[0]:  # Entries tend to repeat one definition.
            self._latest = own, digest(own)
        content = key, self._latest[1] if own else self._shared_digests.get(key, "")
        if content not in self._custom:
            known = {key: definition} if definition else {}
            try:
                offsets = _zones.resolve(key, known, self._context.limits)
            except LimitError:
                raise
            except Error as error:
                self._context.warn("", f"{error.message}; writing its times as floating")
                return None
            assert definition is not None
            zone = Zone(key, self._free_tzid(definition["tzId"]), offsets)
            self._custom[content] = self._by_tzid[zone.tzid] = zone
            self._components.append(self._write(zone, definition, key not in self._own))
        return self._custom[content]

    def _free_tzid(self, wanted: str) -> str:
        """A TZID that no reader takes for another zone."""
        tzid, number = _paramtext(wanted).strip(), len(self._custom)
        while not tzid or tzid in self._by_tzid or _zones.known_tzid(tzid):
            number += 1
            tzid = f"Custom zone {number}"
        return tzid

    def _write(self, zone: Zone, definition: JsonObject, shared: bool) -> Component:
        writer = ComponentWriter(definition, self._context, pointer_to("timeZones", zone.id))
        writer.add("tzId", "tzid", {}, "text", zone.tzid)
        if self._context.carriers and zone.id != "/" + zone.tzid.removeprefix("/"):
            writer.add("", ZONE_ID, {}, "text", writer.text(zone.id))
        if self._context.carriers and shared:
            writer.add("", IN_GROUP, {}, "unknown", "TRUE")
        component = VTIMEZONE.write(writer)
        got = VTIMEZONE.read(component, self._context.for_reading()).obj
        jsprop.add_missing(writer, component, {**got, "tzId": zone.tzid}, definition)
        for prop in component[1]:
            prop[0] = "x-jsprop" if prop[0] == "jsprop" else prop[0]  # As for ZONE_ID.
        return component

    def find(self, tzid: str, prop: Property) -> Zone | None:
        return self._by_tzid.get(tzid)

    def mention(self, prop: Property) -> None:
        self.mentions.append(prop)

    def _settle_mentions(self, carried: Container[str]) -> None:
        """Make sure that the TZIDs of carried properties have a VTIMEZONE too."""
        for prop in self.mentions:
            tzid = prop[1].get("tzid")
            is_custom = tzid in self._by_tzid and tzid not in self._since
            if tzid is None or tzid in carried or is_custom:
                continue
            name = _zones.known_tzid(tzid) or _zones.guess_tzid(tzid)
            if name and (offsets := _zones.iana(name)):
                value = prop[3][0] if prop[2] == "period" else prop[3]
                is_time = prop[2] in ("date", "date-time", "period")
                self._need(Zone(name, tzid, offsets), value if is_time else NEVER)
            else:
                prop[1] = {**without(prop[1], "tzid"), UNKNOWN_TZID: tzid}

    def components(self, carried: list[Component]) -> list[Component]:
        """A VTIMEZONE for each zone in use. Those of IANA zones also cover all later years."""
        unused = {_tzid_of(each): each for each in carried if _tzid_of(each) not in self._by_tzid}
        self._settle_mentions(unused)
        described = []
        for tzid, since in self._since.items():
            first_year = datetime(max(int(since[:4]), 1), 1, 1)
            definition = _zones.describe(self._by_tzid[tzid].id, first_year)
            writer = ComponentWriter(definition, self._context)
            writer.add("tzId", "tzid", {}, "text", tzid)
            described.append(VTIMEZONE.write(writer))
        return [*described, *self._components, *unused.values()]
