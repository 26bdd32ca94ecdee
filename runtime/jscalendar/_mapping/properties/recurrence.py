"""The recurrence set of one component: RRULE, EXRULE, RDATE and EXDATE."""

from jscalendar._errors import Error
from jscalendar._json.patch import excludes
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.moments import UTC_ZONE, Moment, add_moment, left_over, moment_of
from jscalendar._mapping.core.rows import Topic
from jscalendar._mapping.core.source import Source, is_derived
from jscalendar._mapping.core.target import Target
from jscalendar._mapping.properties.occurrences import (
    MOST_IN_A_DAY,
    MOST_SPELLED_OUT,
    RULES,
    Occurrences,
    gives_start,
    with_until,
)
from jscalendar._mapping.properties.rules import read_rule, write_rule
from jscalendar._mapping.properties.times import between
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._syntax.ical import Property
from jscalendar._values.duration import parse_duration


def _read(source: Source) -> None:
    # What these mean beside a RECURRENCE-ID depends on the other components: see `series`.
    if source.recurrence_id is None:
        read_recurrence(source)


def set_recurrence_aside(source: Source, cause: str) -> None:
    for name in RECURRENCE.names.split():
        for prop in source.held.get(name, ()):
            source.set_aside(prop, cause)


def read_recurrence(source: Source) -> None:
    obj, start = source.obj, source.start
    if start is None:
        set_recurrence_aside(source, "needs a start")
        return
    for name, member in RULES.items():
        for prop in source.each(name, "recur"):
            try:
                rule = read_rule(prop, start, source.reading)
            except Error as error:
                source.set_aside(prop, f"cannot be followed, as {error.message}")
            else:
                obj.setdefault(member, []).append(rule)
                source.note(member, prop, prop[1])
    if "rdate" in source.held or "exdate" in source.held:
        occurrences = Occurrences(obj, start, source.reading.limits)
        overrides: dict[str, PatchObject] = {}
        _read_added(source, occurrences, overrides)
        _read_excluded(source, occurrences, overrides)
        if overrides:
            obj["recurrenceOverrides"] = overrides


def _read_added(source: Source, occurrences: Occurrences, overrides: JsonObject) -> None:
    start = occurrences.start
    for prop in source.each("rdate", "date", "date-time", "period"):
        for value in prop[3:]:
            begin, finish = value if prop[2] == "period" else (value, None)
            moment = moment_of(begin, prop, source.reading)
            # A time is kept even in an all-day series, as nothing else says when this one is.
            key = moment.local if start.is_date else occurrences.key(moment)
            patch = _period(source, prop, moment, finish) if finish else {}
            is_period = bool(patch)
            if source.obj["@type"] == "Event" and _is_repeated_hour(moment, start.at(key)):
                patch |= {"start": moment.seen_from(UTC_ZONE), "timeZone": UTC_ZONE.id}
            readded = "excludedRecurrenceRules" in source.obj and not is_derived(prop)
            if patch or key != start.local or readded:
                overrides[key] = patch or overrides.get(key, {})
                path = f"recurrenceOverrides/{key}"
                source.note(path, prop, left_over(prop, moment), always=is_period)
                if is_period:
                    source.notes[path]["valueType"] = "period"


def _is_repeated_hour(given: Moment, local: Moment) -> bool:
    """Whether an instant is the second time that a clock shows `local`, which names the first."""
    if given.zone is None or local.zone is None or given.zone is local.zone:
        return False
    return given.seen_from(UTC_ZONE)[:19] > local.seen_from(UTC_ZONE)[:19]


def _period(source: Source, prop: Property, begin: Moment, finish: str) -> PatchObject:
    if "P" in finish:
        length = fractions.read_duration([prop[0], {}, "duration", finish])
    else:
        length = between(begin, moment_of(finish, prop, source.reading))
    if length is None or length.negative or source.obj["@type"] != "Event":
        source.reading.tell(prop, "the length of this RDATE cannot be used; only its start counts")
        return {}
    usual = parse_duration(source.obj.get("duration", "PT0S"))
    return {} if length == usual else {"duration": str(length).lstrip("+-")}


def _read_excluded(source: Source, occurrences: Occurrences, overrides: JsonObject) -> None:
    added: dict[str, list[str]] = {}
    for key in overrides:
        added.setdefault(key[:10], []).append(key)
    for prop in source.each("exdate", "date", "date-time", "period"):
        if is_derived(prop) and "excludedRecurrenceRules" in source.obj:
            continue
        for value in prop[3:]:
            moment = moment_of(value[0] if prop[2] == "period" else value, prop, source.reading)
            keys = []
            if moment.is_date and not occurrences.start.is_date:
                keys = occurrences.on_day(moment.local)
                if len(keys) == MOST_IN_A_DAY:
                    message = f"EXDATE is a date; excluding only its first {len(keys)} occurrences"
                    source.reading.tell(prop, message)
                keys += added.pop(value, [])
            for key in keys or [occurrences.key(moment)]:
                overrides[key] = {"excluded": True}
                source.notes.pop(f"recurrenceOverrides/{key}", None)
                if prop[1]:
                    source.note(f"recurrenceOverrides/{key}", prop, left_over(prop, moment))


def _write(target: Target) -> None:
    obj, start = target.obj, target.start
    target.exact = False
    if start is None or obj.get("recurrenceId"):
        return
    start_follows = _write_rules(target, start)
    occurrences = Occurrences(obj, start, target.writing.limits)
    added: list[str] = []
    overridden: list[str] = []
    target.overridden = overridden
    for key, patch in target.members("recurrenceOverrides"):
        path = f"recurrenceOverrides/{key}"
        if excludes(patch):
            add_moment(target, path, "exdate", start.at(key))
        elif _is_period(target, path, patch) and key not in occurrences:
            prop = add_moment(target, path, "rdate", start.at(key))
            prop[2:] = "period", [prop[3], patch["duration"]]
            added.append(key)
        else:
            is_added = key not in occurrences
            if is_added:
                add_moment(target, path, "rdate", start.at(key))
                added.append(key)
            if patch or not is_added:
                overridden.append(key)
    if (added or obj.get("recurrenceRules")) and not start_follows and start.local in occurrences:
        # Some software forgets a DTSTART that no rule gives.
        prop = add_moment(target, "", "rdate", start)
        prop[1] |= {"derived": "TRUE"} if obj.get("excludedRecurrenceRules") else {}
    if obj.get("excludedRecurrenceRules"):
        _spell_out_exclusions(target, start, occurrences)


def _write_rules(target: Target, start: Moment) -> bool:
    """Write RRULE and EXRULE. Returns whether one of the former matches the start."""
    limits, start_follows = target.writing.limits, False
    for rule in target.obj.get("recurrenceRules") or ():
        if gives_start(rule, start, limits):
            start_follows = True
        elif rule.get("count", 0) <= MOST_SPELLED_OUT:
            # RFC 5545, 3.8.5.3 leaves open whether such a start counts. UNTIL leaves no doubt.
            rule = with_until(rule, start, limits)
            if "until" in rule and rule["until"] <= start.local:
                continue
        if parts := write_rule(rule, start):
            target.add("recurrenceRules", "rrule", {}, "recur", parts)
    for rule in target.obj.get("excludedRecurrenceRules") or ():
        if parts := write_rule(rule, start):
            target.add("excludedRecurrenceRules", "exrule", {}, "recur", parts)
    return start_follows


def _is_period(target: Target, path: str, patch: PatchObject) -> bool:
    """Whether an override came as a period and still is one. Few programs read them."""
    if target.notes.get(path, {}).get("valueType") != "period" or patch.keys() != {"duration"}:
        return False
    plain = isinstance(patch["duration"], str) and not {".", "W"} & set(patch["duration"])
    readable = plain and fractions.read_duration(["rdate", {}, "duration", patch["duration"]])
    return bool(readable and target.start and not target.start.is_date)


def _spell_out_exclusions(target: Target, start: Moment, occurrences: Occurrences) -> None:
    """Repeat what EXRULE says as EXDATE: RFC 5545 dropped it, and much software has too."""
    rules = {"recurrenceRules": target.obj.get("recurrenceRules")}
    given = Occurrences(rules, start, target.writing.limits).between(None, None, MOST_SPELLED_OUT)
    overrides = target.obj.get("recurrenceOverrides") or ()
    for key in given:
        if key not in overrides and key not in occurrences and not occurrences.failed:
            add_moment(target, "", "exdate", start.at(key))[1]["derived"] = "TRUE"


RECURRENCE = Topic("rrule exrule rdate exdate", " ".join(SERIES_MEMBERS), _read, _write)
