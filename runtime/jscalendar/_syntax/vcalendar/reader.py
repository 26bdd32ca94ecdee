"""Goes through the calendars of a text, and converts those that are vCalendar."""

from jscalendar._errors import Error, LimitError, Problem, Report
from jscalendar._limits import Limits, StepCounter
from jscalendar._syntax.ical import Calendars
from jscalendar._syntax.ical.lines import ContentLines
from jscalendar._syntax.ical.properties import read_property
from jscalendar._syntax.ical.reader import read_unparsed, report_in_order
from jscalendar._syntax.ical.registry import Component, Property
from jscalendar._syntax.vcalendar import grammar, items, properties, texts, zones

_STEPS_PER_BYTE = 10
_TOO_MUCH = "the rules of vCalendar take more than {} steps to convert (Limits.max_steps)"


def read(
    data: bytes | str,
    report: Report,
    limits: Limits,
    encoding: str | None,
    zone_named: zones.ZoneFinder,
) -> Calendars:
    """Read a stream of calendars, of which some may be iCalendar. Raises `Error` if it has none."""
    parsed, text = read_unparsed(data, limits, encoding, texts.respell)
    steps = StepCounter(limits, _TOO_MUCH)
    steps.left += _STEPS_PER_BYTE * len(data)  # So that no file is refused for its size alone.
    for calendar in parsed.calendars:
        _Converter(parsed, text, steps, zone_named).convert(calendar)
    report_in_order(text.problems, report)
    return parsed


class _Converter:
    """Converts one calendar in place, so that its properties can still be traced to their lines."""

    def __init__(
        self,
        parsed: Calendars,
        text: ContentLines,
        steps: StepCounter,
        zone_named: zones.ZoneFinder,
    ) -> None:
        self._line_of = parsed.line_of
        self._problems = text.problems
        self._steps = steps
        self._decoder = text.decoder
        self._zone_named = zone_named
        self._is_old = False
        self._used: dict[str, zones.HomeZone] = {}

    def convert(self, calendar: Component) -> None:
        versions = [prop for prop in calendar[1] if prop[0] == "version"]
        # An iCalendar file may have a rule in the old syntax, and nothing else.
        self._is_old = not versions or versions[0][3].strip() == "1.0"
        if self._is_old:
            message = "this is vCalendar 1.0; converting it to iCalendar 2.0"
            self._problems.append(Problem("", message, line=self._line_of(calendar)))
            for prop in versions:
                prop[3] = "2.0"
        home = self._zone_of(calendar)
        pending = [calendar]
        while pending:
            component = pending.pop()
            pending += reversed(component[2])
            if component is calendar or component[0] in ("vevent", "vtodo"):
                own = None if component is calendar else self._zone_of(component)
                self._component(component, own or home)
            else:
                self._component(component, None, is_old=False)
        calendar[2][:0] = [zone.component() for zone in self._used.values()]

    def _zone_of(self, component: Component) -> zones.HomeZone | None:
        zone = None
        stated = [prop for prop in component[1] if prop[0] in ("tz", "daylight") and self._is_old]
        for prop in sorted(stated, key=lambda prop: prop[0] != "tz"):
            repairs: list[str] = []
            try:
                if prop[0] == "tz":
                    zone = zone or zones.HomeZone(zones.read_offset(prop[3]))
                    continue
                if zone is None and (standard := zones.standard_of(prop[3])) is not None:
                    zone = zones.HomeZone(standard)
                    repairs.append("there is no TZ; taking standard time to be an hour behind")
                if zone:
                    zone.add_daylight(prop[3], repairs)
            except Error as error:
                repairs.append(f"{error.message}; it is not followed")
            self._report(prop, prop[0], repairs)
        while zone and zone.tzid in self._used:
            zone.tzid += f" ({len(self._used) + 1})"
        if zone and component[0] == "vcalendar":
            self._used[zone.tzid] = zone
        return zone

    def _component(
        self, component: Component, zone: zones.HomeZone | None, *, is_old: bool = True
    ) -> None:
        kind, written, children = component
        is_old &= self._is_old
        if is_old and kind == "vevent" and all(prop[0] != "dtstart" for prop in written):
            for prop in written:  # An event with only an end takes no time.
                prop[0] = "dtstart" if prop[0] == "dtend" else prop[0]
        item = items.Item(written, zone, self._steps, self._zone_named)
        result: list[Property] = []
        for prop in written:
            name, repairs = prop[0], list[str]()
            try:
                new = self._property(kind, prop, item, children, is_old, repairs)
            except LimitError as error:
                raise LimitError(error.message, line=self._line_of(prop)) from None
            except (Error, OverflowError) as error:
                # Under another name, a CLASS would no longer hide anything.
                new = [list(prop) if name == "class" else properties.original(name, *prop[1::2])]
                cause = error.message if isinstance(error, Error) else "it is out of range"
                repairs.append(f"{cause}; keeping it as {new[0][0].upper()}")
            self._report(prop, name, repairs)
            for _, parameters, *_ in new:  # The VALUE of vCalendar is a place, and not a type.
                if "value" in parameters:
                    parameters[properties.ORIGINAL + "value"] = parameters.pop("value")
            if new:
                prop[:] = new[0]
                result += [prop, *new[1:]]
        component[1] = result + properties.organizer(result)
        if zone and item.uses_zone:
            self._used[zone.tzid] = zone

    def _property(
        self,
        kind: str,
        prop: Property,
        item: items.Item,
        children: list[Component],
        is_old: bool,
        repairs: list[str],
    ) -> list[Property]:
        name, parameters, text = prop[0], dict(prop[1]), prop[3]
        if prop[2] != "unknown":  # A line that is no property.
            return [list(prop)]
        is_rule = name in ("rrule", "exrule")
        if is_old or (is_rule and grammar.is_rule(text)):
            text = texts.decoded(name, parameters, text, self._decoder, repairs)
        if is_rule and grammar.is_rule(text):
            repairs += [] if is_old else ["converting a rule in the syntax of vCalendar 1.0"]
            return item.rule(name, parameters, text, repairs)
        if not is_old:
            return read_property(name, parameters, text, repairs, self._decoder)
        if name in items.MOMENTS and "/" not in text:
            return item.moments(name, parameters, text)
        if name in items.STAMPS:
            return item.stamp(name, parameters, text)
        if name in items.ALARMS and kind != "vcalendar":
            if text.strip("; \t"):  # Phones write the empty parts of an alarm that is off.
                children.append(item.alarm(name, parameters, text))
            return []
        if name == "palarm":
            repairs.append("a program is never run as an alarm; keeping it as raw data")
        return properties.convert(kind, name, parameters, text, repairs)

    def _report(self, prop: Property, name: str, repairs: list[str]) -> None:
        for message in repairs:
            self._problems.append(
                Problem("", f"{name.upper()}: {message}", line=self._line_of(prop))
            )
