"""The times of an event or task: its start and end, its recurrence and its alarms."""

import re
from datetime import timedelta

from jscalendar._errors import Error
from jscalendar._limits import StepCounter
from jscalendar._syntax.ical import times
from jscalendar._syntax.ical.properties import read_property
from jscalendar._syntax.ical.registry import Component, Parameters, Property
from jscalendar._syntax.vcalendar import properties, rules, texts
from jscalendar._syntax.vcalendar.zones import HomeZone, Time, ZoneFinder, read_time

MOMENTS = frozenset({"dtstart", "dtend", "due", "rdate", "exdate", "recurrence-id"})
STAMPS = {"dcreated": "created"} | {n: n for n in ("completed", "last-modified", "dtstamp")}
ALARMS = {"aalarm": "AUDIO", "dalarm": "DISPLAY", "malarm": "EMAIL"}
_DATE_LISTS = {"rrule": "rdate", "exrule": "exdate"}
_AUDIO_TYPES = {"PCM": "audio/basic", "WAVE": "audio/wav", "AIFF": "audio/aiff"}


class Item:
    """Converts the properties of one event or task that depend on its start or its zone."""

    def __init__(
        self,
        written: list[Property],
        zone: HomeZone | None,
        steps: StepCounter,
        zone_named: ZoneFinder,
    ) -> None:
        by_name = {prop[0]: prop for prop in reversed(written)}
        self._steps = steps
        self._zone = zone
        anchor = by_name.get("dtstart") or by_name.get("due") or by_name.get("dtend")
        self._is_from_due = anchor is not None and anchor[0] == "due"
        self._tzid = str(anchor[1].get("tzid", "")) if anchor else ""
        self._named = zone_named(self._tzid) if self._tzid else None
        # The weekdays and hours of a rule are those of TZ, also where the start is in UTC.
        self._is_series = not by_name.keys().isdisjoint(_DATE_LISTS)
        self.uses_zone = False
        try:
            self._start = self._placed(read_time(anchor[3])) if anchor else None
        except (Error, OverflowError):
            self._start = None

    def moments(self, name: str, parameters: Parameters, text: str) -> list[Property]:
        found = [read_time(each) for each in re.split("[;,]", text) if each.strip()]
        if not found or (found[1:] and name not in _DATE_LISTS.values()):
            raise Error("it needs one time")
        parameters.pop("value", None)
        return self._with_zone(name, parameters, list(map(self._placed, found)))

    def stamp(self, name: str, parameters: Parameters, text: str) -> list[Property]:
        given = read_time(text)
        moment = self._in_utc(given) or given._replace(is_date=False)
        return [[STAMPS[name], parameters, "date-time", moment.value()]]

    def rule(
        self, name: str, parameters: Parameters, text: str, repairs: list[str]
    ) -> list[Property]:
        if (start := self._start) is None:
            raise Error("there is no start for it")
        found = rules.convert(text, start.clock, lambda end: self._until(end).clock, self._steps)
        result: list[Property] = []
        for rule in found.rules:
            if found.until:
                until = start._replace(clock=found.until)
                rule["until"] = (until if until.is_date else self._in_utc(until) or until).value()
            result.append([name, dict(parameters), "recur", rule])
        listed = [start._replace(clock=clock) for clock in found.times]
        listed = [each for each in listed if each != start or name == "exrule"]
        result += self._with_zone(
            _DATE_LISTS[name], {"tzid": self._tzid} if self._tzid else {}, listed
        )
        repairs += found.doubts
        return [*result, properties.original(name, parameters, text)] if found.doubts else result

    def alarm(self, name: str, parameters: Parameters, text: str) -> Component:
        """The VALARM for a run time, a snooze time, a repeat count and what is to be done."""
        action = ALARMS[name]
        given = texts.parts(text, 5 if action == "EMAIL" else 4)
        run, snooze, repeat, content, note = [*given, "", "", "", ""][:5]
        result: list[Property] = [["action", {}, "text", action], self._trigger(read_time(run))]
        if snooze and repeat.strip("0"):
            try:
                result.append(["duration", {}, "duration", times.mend_duration(snooze)])
                result.append(["repeat", {}, "integer", int(repeat[:15])])
            except ValueError:
                raise Error("its snooze time or its repeat count is not understood") from None
        if action == "EMAIL":
            result.append(["attendee", {}, "cal-address", properties.address(content)[1]])
            result += [
                [key, {}, "text", texts.unescaped(note)] for key in ("summary", "description")
            ]
        elif action == "DISPLAY" and content:
            result.append(["description", {}, "text", texts.unescaped(content)])
        elif content:
            result.append(_sound(parameters, content))
        return ["valarm", result, []]

    def _trigger(self, run: Time) -> Property:
        """Relative to the start where that can be, so that each occurrence has the alarm."""
        start = self._start
        instants = self._in_utc(run), start and self._in_utc(start)
        if start and instants[0] and instants[1]:
            offset = instants[0].clock - instants[1].clock
        elif start and not run.is_utc:
            offset = run.clock - start.clock
        else:
            return ["trigger", {}, "date-time", (instants[0] or Time(run.clock)).value()]
        related = {"related": "END"} if self._is_from_due else {}
        return ["trigger", related, "duration", _duration(offset)]

    def _until(self, text: str) -> Time:
        """An end date on the clock of the start. A date includes its whole day."""
        end = read_time(text)
        if end.is_date:
            return Time(end.clock.replace(hour=23, minute=59, second=59))
        if end.is_utc and (named := self._named):
            return Time(named.fromutc(end.clock.replace(tzinfo=named)).replace(tzinfo=None))
        return self._placed(end)

    def _placed(self, moment: Time) -> Time:
        if moment.is_utc and self._zone and self._is_series and not self._tzid:
            return Time(self._zone.to_local(moment.clock))
        return moment

    def _in_utc(self, moment: Time) -> Time | None:
        if moment.is_utc:
            return moment
        if self._tzid:
            offset = self._named.utcoffset(moment.clock) if self._named else None
            return None if offset is None else Time(moment.clock - offset, is_utc=True)
        return Time(self._zone.to_utc(moment.clock), is_utc=True) if self._zone else None

    def _with_zone(self, name: str, parameters: Parameters, moments: list[Time]) -> list[Property]:
        """A property for each kind of time among `moments`."""
        by_kind: dict[tuple[bool, bool], Property] = {}
        for moment in moments:
            if moment[1:] not in by_kind:
                own = dict(parameters)
                if self._zone and not any(moment[1:]) and "tzid" not in own:
                    own["tzid"], self.uses_zone = self._zone.tzid, True
                by_kind[moment[1:]] = [name, own, "date" if moment.is_date else "date-time"]
            by_kind[moment[1:]].append(moment.value())
        return list(by_kind.values())


def _sound(parameters: Parameters, content: str) -> Property:
    kind = _AUDIO_TYPES.get(str(parameters.get("type")).upper())
    own: Parameters = {"fmttype": kind} if kind else {}
    if str(parameters.get("encoding")).upper() == "BASE64":
        return read_property("attach", own | {"encoding": "BASE64"}, content, [])[0]
    location = str(parameters.get("value", "")).upper()
    is_part = location in ("CID", "CONTENT-ID")
    return ["attach", own, "uri", properties.uri(location, content) if is_part else content]


def _duration(offset: timedelta) -> str:
    # In hours, as days would follow the clock when it changes.
    minutes, seconds = divmod(int(abs(offset).total_seconds()), 60)
    hours, minutes = divmod(minutes, 60)
    text = f"{hours}H" * bool(hours) + f"{minutes}M" * bool(minutes or (hours and seconds))
    return f"{'-' * (offset.days < 0)}PT{text}{f'{seconds}S' if seconds or not text else ''}"
