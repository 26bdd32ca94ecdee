"""The recurrence set of one component: RRULE, EXRULE, RDATE and EXDATE."""

from jscalendar._errors import Error
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.datetimes import add_moment, left_over, moment_of
from jscalendar._mapping.core.jcal import is_derived
from jscalendar._mapping.core.moments import UTC_ZONE, Moment
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.occurrences import (
    MOST_IN_A_DAY,
    MOST_SPELLED_OUT,
    RULES,
    Occurrences,
)
from jscalendar._mapping.properties.rules import read_rule, write_rule
from jscalendar._mapping.properties.times import NO_LENGTH, between, is_all_day_in_outlook
from jscalendar._recurrence.rule import WEEKDAYS
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._series.overrides import excludes
from jscalendar._series.rules import with_end
from jscalendar._syntax.ical import Property
from jscalendar._values.duration import parse_duration
from jscalendar._values.times import parse_local


def _read(reader: ComponentReader) -> None:
    # What these mean beside a RECURRENCE-ID depends on the other components: see `grouping`.
    if reader.recurrence_id is None:
        read_recurrence(reader)


def set_recurrence_aside(reader: ComponentReader, cause: str) -> None:
    for name in RECURRENCE.names.split():
        for prop in reader.by_name.get(name, ()):
            reader.set_aside(prop, cause)


def read_recurrence(reader: ComponentReader) -> None:
    obj, start = reader.obj, reader.start
    if start is None:
        set_recurrence_aside(reader, "needs a start")
        return
    for name, member in RULES.items():
        for prop in reader.each(name, "recur"):
            try:
                rule = read_rule(prop, _start_for(prop, start, reader), reader.context)
            except Error as error:
                reader.set_aside(prop, f"cannot be followed, as {error.message}")
            else:
                obj.setdefault(member, []).append(rule)
                reader.note(member, prop, prop[1])
    if "rdate" in reader.by_name or "exdate" in reader.by_name:
        occurrences = Occurrences(obj, start, reader.context.limits)
        overrides: dict[str, PatchObject] = {}
        _read_added(reader, occurrences, overrides)
        _read_excluded(reader, occurrences, overrides)
        if overrides:
            obj["recurrenceOverrides"] = overrides


def _start_for(rule: Property, start: Moment, reader: ComponentReader) -> Moment:
    """An all-day event of Outlook without a zone has no clock for a UTC UNTIL, just as a date."""
    is_foreign = start.zone is None and str(rule[3].get("until")).endswith("Z")
    return (
        Moment(start.local, None, True)
        if is_foreign and is_all_day_in_outlook(reader, start)
        else start
    )


def _read_added(reader: ComponentReader, occurrences: Occurrences, overrides: JsonObject) -> None:
    start = occurrences.start
    for prop in reader.each("rdate", "date", "date-time", "period"):
        for value in prop[3:]:
            begin, finish = value if prop[2] == "period" else (value, None)
            moment = moment_of(begin, prop, reader.context)
            # A time is kept even in an all-day series, as nothing else says when this one is.
            key = moment.local if start.is_date else occurrences.key(moment)
            patch = _period(reader, prop, moment, finish) if finish else {}
            is_period = bool(patch)
            if reader.obj["@type"] == "Event" and _is_repeated_hour(moment, start.at(key)):
                patch |= {"start": moment.seen_from(UTC_ZONE), "timeZone": UTC_ZONE.id}
            readded = "excludedRecurrenceRules" in reader.obj and not is_derived(prop)
            if patch or key != start.local or readded:
                overrides[key] = patch or overrides.get(key, {})
                path = f"recurrenceOverrides/{key}"
                reader.note(path, prop, left_over(prop, moment), always=is_period)
                if is_period:
                    reader.notes[path]["valueType"] = "period"


def _is_repeated_hour(given: Moment, local: Moment) -> bool:
    """Whether an instant is the second time that a clock shows `local`, which names the first."""
    if given.zone is None or local.zone is None or given.zone is local.zone:
        return False
    return given.seen_from(UTC_ZONE)[:19] > local.seen_from(UTC_ZONE)[:19]


def _period(reader: ComponentReader, prop: Property, begin: Moment, finish: str) -> PatchObject:
    if "P" in finish:
        length = fractions.read_duration([prop[0], {}, "duration", finish])
    else:
        length = between(begin, moment_of(finish, prop, reader.context))
    if length is None or length.negative or reader.obj["@type"] != "Event":
        reader.context.warn(prop, "the length of this RDATE cannot be used; only its start counts")
        return {}
    usual = parse_duration(reader.obj.get("duration", NO_LENGTH))
    return {} if length == usual else {"duration": str(length).lstrip("+-")}


def _read_excluded(
    reader: ComponentReader, occurrences: Occurrences, overrides: JsonObject
) -> None:
    added: dict[str, list[str]] = {}
    for key in overrides:
        added.setdefault(key[:10], []).append(key)
    for prop in reader.each("exdate", "date", "date-time", "period"):
        if is_derived(prop) and "excludedRecurrenceRules" in reader.obj:
            continue
        for value in prop[3:]:
            moment = moment_of(value[0] if prop[2] == "period" else value, prop, reader.context)
            keys = []
            if moment.is_date and not occurrences.start.is_date:
                keys = occurrences.on_day(moment.local)
                if len(keys) == MOST_IN_A_DAY:
                    message = f"EXDATE is a date; excluding only its first {len(keys)} occurrences"
                    reader.context.warn(prop, message)
                keys += added.pop(value, [])
            for key in keys or [occurrences.key(moment)]:
                overrides[key] = {"excluded": True}
                reader.notes.pop(f"recurrenceOverrides/{key}", None)
                if prop[1]:
                    reader.note(f"recurrenceOverrides/{key}", prop, left_over(prop, moment))


def _write(writer: ComponentWriter) -> None:
    obj, start = writer.obj, writer.start
    if start is None or obj.get("recurrenceId"):
        writer.exact = False
        return
    start_follows = _write_rules(writer, start)
    writer.exact = writer.exact and _is_exact(writer, start)
    occurrences = Occurrences(obj, start, writer.context.limits)
    added: list[str] = []
    overridden: list[str] = []
    writer.overridden = overridden
    for key, patch in writer.members("recurrenceOverrides"):
        path = f"recurrenceOverrides/{key}"
        if excludes(patch):
            add_moment(writer, path, "exdate", start.at(key))
        elif _is_period(writer, path, patch) and key not in occurrences:
            prop = add_moment(writer, path, "rdate", start.at(key))
            prop[2:] = "period", [prop[3], patch["duration"]]
            added.append(key)
        else:
            is_added = key not in occurrences
            if is_added:
                add_moment(writer, path, "rdate", start.at(key))
                added.append(key)
            if patch or not is_added:
                overridden.append(key)
    if (added or obj.get("recurrenceRules")) and not start_follows and start.local in occurrences:
        # Some software forgets a DTSTART that no rule gives.
        prop = add_moment(writer, "", "rdate", start)
        prop[1] |= {"derived": "TRUE"} if obj.get("excludedRecurrenceRules") else {}
    if obj.get("excludedRecurrenceRules"):
        _spell_out_exclusions(writer, start, occurrences)


def _is_exact(writer: ComponentWriter, start: Moment) -> bool:
    """Whether the rules read back as they are. The overrides of a series are never compared."""
    obj = writer.obj
    if writer.recurrence_id or writer.carried_children or "excludedRecurrenceRules" in obj:
        return False
    context = writer.context.for_reading()
    try:
        got = [read_rule(prop, start, context) for prop in writer.properties if prop[0] == "rrule"]
    except Error:
        return False
    return bool(got == obj.get("recurrenceRules", []))


def _write_rules(writer: ComponentWriter, start: Moment) -> bool:
    """Write RRULE and EXRULE. Returns whether one of the former matches the start."""
    limits, start_follows = writer.context.limits, False
    for rule in writer.obj.get("recurrenceRules") or ():
        # The start is always an occurrence, so only excluding it shows whether a rule matches it.
        if _plainly_matches(rule, start.local) or start.local not in Occurrences(
            {"excludedRecurrenceRules": [rule]}, start, limits
        ):
            start_follows = True
        elif (count := rule.get("count", 0)) <= MOST_SPELLED_OUT:
            # RFC 5545, 3.8.5.3 leaves open whether such a start counts. UNTIL leaves no doubt.
            times = Occurrences({"recurrenceRules": [rule]}, start, limits)
            if found := count and times.between(None, None, count):
                rule = with_end(rule, until=found[-1])
            if "until" in rule and rule["until"] <= start.local:
                continue
        if parts := write_rule(rule, start):
            writer.add("recurrenceRules", "rrule", {}, "recur", parts)
    for rule in writer.obj.get("excludedRecurrenceRules") or ():
        if parts := write_rule(rule, start):
            writer.add("excludedRecurrenceRules", "exrule", {}, "recur", parts)
    return start_follows


def _plainly_matches(rule: JsonObject, start: str) -> bool:
    """Whether a rule is seen to match its start, as each of its BY parts names the start's own."""
    if rule.get("count") == 0 or (rule.get("until") or start) < start:
        return False
    choosing = {name for name in rule if name.startswith("by")}
    if not choosing:
        return True
    time, frequency = parse_local(start), rule.get("frequency")
    own_day = [day for day in rule.get("byDay", ()) if day.get("day") == WEEKDAYS[time.weekday()]]
    if choosing == {"byDay"} and frequency == "weekly":
        return bool(own_day)
    if "rscale" in rule or frequency not in ("monthly", "yearly"):
        return False
    counts_in_month = frequency == "monthly" or "byMonth" in rule
    own_numbers = (None, (time.day + 6) // 7) if counts_in_month else (None,)
    matches = {
        "byMonth": str(time.month) in rule.get("byMonth", ()),
        "byMonthDay": time.day in rule.get("byMonthDay", ()),
        "byDay": any(day.get("nthOfPeriod") in own_numbers for day in own_day),
    }
    return all(map(matches.get, choosing))


def _is_period(writer: ComponentWriter, path: str, patch: PatchObject) -> bool:
    """Whether an override came as a period and still is one. Few programs read them."""
    if writer.notes.get(path, {}).get("valueType") != "period" or patch.keys() != {"duration"}:
        return False
    plain = isinstance(patch["duration"], str) and not {".", "W"} & set(patch["duration"])
    readable = plain and fractions.read_duration(["rdate", {}, "duration", patch["duration"]])
    return bool(readable and writer.start and not writer.start.is_date)


def _spell_out_exclusions(writer: ComponentWriter, start: Moment, occurrences: Occurrences) -> None:
    """Repeat what EXRULE says as EXDATE: RFC 5545 dropped it, and much software has too."""
    rules = {"recurrenceRules": writer.obj.get("recurrenceRules")}
    given = Occurrences(rules, start, writer.context.limits).between(None, None, MOST_SPELLED_OUT)
    overrides = writer.obj.get("recurrenceOverrides") or ()
    for key in given:
        if key not in overrides and key not in occurrences and not occurrences.failed:
            add_moment(writer, "", "exdate", start.at(key))[1]["derived"] = "TRUE"


RECURRENCE = Converter("rrule exrule rdate exdate", " ".join(SERIES_MEMBERS), _read, _write)
