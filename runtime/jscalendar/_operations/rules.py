"""A recurrence rule on its own: as iCalendar text, in English, and as the times that it gives."""

import re
from collections.abc import Iterator
from datetime import date, datetime, time, tzinfo

from jscalendar._codec import structure_as, unstructure
from jscalendar._errors import Error, Problem, ignore
from jscalendar._json.values import JsonObject, show
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._mapping.core.moments import Moment, Zone
from jscalendar._mapping.core.reader import ReadContext
from jscalendar._mapping.properties import rules
from jscalendar._recurrence import Recurrence, Rule, expandable_rule
from jscalendar._recurrence.english import describe
from jscalendar._syntax.ical import recur
from jscalendar._validation import validate
from jscalendar._values.instants import TICK, from_moment, to_local, to_wall
from jscalendar._zones.arguments import given_zone
from jscalendar.model import RecurrenceRule


def parse_rule(text: str, time_zone: str | tzinfo | None = None) -> RecurrenceRule:
    """Read the value of an RRULE (RFC 5545, 3.3.10; RFC 7529), with or without "RRULE:".

    Letter case and stray spaces do not matter. An UNTIL that is a date includes all that day.

    Args:
        text: One rule. It has no DTSTART: the start belongs to the event.
        time_zone: The zone of the series. `until` is a local time, so an UNTIL in UTC is moved
            to this zone. Without one, it is taken as it stands.

    Raises:
        Error: A part is unknown, out of range or at odds with another, or the zone is unknown.

    Example:
        >>> rule = jsc.parse_rule("RRULE:FREQ=DAILY;UNTIL=20270331T070000Z", "Europe/Berlin")
        >>> rule.frequency == "daily", rule.until
        (True, datetime.datetime(2027, 3, 31, 9, 0))
    """
    if not isinstance(text, str):
        raise TypeError(f"expected the text of a rule, not {type(text).__name__}")
    start = _any_start(time_zone)
    # A folded line goes on after a line break and a blank.
    value = re.sub(r"^(RRULE|EXRULE):", "", re.sub(r"\r?\n[ \t]", "", text.strip().upper()))
    try:
        if "DTSTART" in value:
            raise Error("a rule has no DTSTART; give the start to the event, or to expand_rule")
        if len(value.splitlines()) > 1:
            raise Error("it has several lines; read each rule by itself")
        if not value:
            raise Error("it is empty")
        pieces = [piece.strip() for piece in re.split("([;=,])", value)]
        parts = recur.read_rule(";".join(filter(None, "".join(pieces).split(";"))))
        if "count" in parts and "until" in parts:
            raise Error("COUNT and UNTIL exclude each other")
        context = ReadContext(report=_refuse, limits=DEFAULT_LIMITS, validate=validate)
        rule = rules.read_rule(["rrule", {}, "recur", parts], start, context)
    except Error as error:
        raise Error(f"{show(text)} is not a recurrence rule: {error.message}") from None
    return structure_as(RecurrenceRule, rule, ignore)


def format_rule(
    rule: RecurrenceRule, time_zone: str | tzinfo | None = None, *, all_day: bool = False
) -> str:
    """Write a rule as the value of an RRULE, without "RRULE:".

    Args:
        rule: The rule.
        time_zone: The zone of the series. With one, UNTIL is in UTC, as RFC 5545 asks; without,
            it is a local time.
        all_day: Write UNTIL as a date, for a series whose DTSTART is one.

    Raises:
        Error: The rule is invalid, iCalendar has no way to say it, or the zone is unknown.

    Example:
        >>> rule = jsc.RecurrenceRule(frequency="daily", until=datetime(2027, 3, 31, 9))
        >>> jsc.format_rule(rule, "Europe/Berlin")
        'FREQ=DAILY;UNTIL=20270331T070000Z'
    """
    value = _as_json(rule)
    checked = Rule.from_json(value)
    if checked.count is not None and checked.until is not None:
        raise Error("count and until exclude each other; remove one of them")
    start = _any_start(None if all_day else time_zone, all_day)
    parts = rules.write_rule(value | {"rscale": checked.rscale}, start)
    if parts is None:
        raise Error("the rule names only days that do not exist, which iCalendar does not allow")
    if parts.get("rscale", checked.rscale).lower() != checked.rscale:
        raise Error(f"iCalendar cannot name the calendar {show(checked.rscale)}", "/rscale")
    if not checked.by_month:
        # An export spells out the month of the start, and here there is no start.
        parts.pop("bymonth", None)
    return recur.write_rule(parts)


def describe_rule(rule: RecurrenceRule) -> str:
    """Say a rule in English. Two rules that give different times never read the same.

    Args:
        rule: The rule. What it takes from the start of its series, such as the weekday of a plain
            weekly rule, is not said.

    Raises:
        Error: The rule is invalid.

    Example:
        >>> jsc.describe_rule(jsc.parse_rule("FREQ=MONTHLY;BYDAY=2TU;COUNT=6"))
        'every month on the second Tuesday, 6 times'
    """
    return describe(Rule.from_json(_as_json(rule)))


def expand_rule(
    rule: RecurrenceRule,
    start: date,
    after: date | None = None,
    *,
    inclusive: bool = True,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[datetime]:
    """The local times of a series with this rule: naive, in order, lazily, and maybe without end.

    As in an event, the start is the first of them and counts towards `count`, even if the rule
    does not match it.

    Args:
        rule: The rule.
        start: The first time. Of an aware one, the local time is used; a date is its midnight.
        after: Begin here, without going through the earlier times.
        inclusive: Whether a time that equals `after` is given, as `Timeline.after` does.
        limits: Bounds on the work.

    Raises:
        Error: The rule is invalid, or its `rscale` is unavailable.
        LimitError: Finding the next time takes more than `max_steps`.
        TypeError: `after` is aware, and `start` has no zone to read it in.

    Example:
        >>> rule = jsc.parse_rule("FREQ=MONTHLY;BYDAY=-1FR")
        >>> next(jsc.expand_rule(rule, datetime(2027, 1, 29, 16), after=date(2100, 1, 1)))
        datetime.datetime(2100, 1, 29, 16, 0)
    """
    start, low = _as_datetime(start), None if after is None else _as_datetime(after)
    if low is not None and low.utcoffset() is not None:
        if start.tzinfo is None:
            raise TypeError("after is aware and start is not; give both as local times")
        low = to_local(to_wall(from_moment(low, start.tzinfo), start.tzinfo))
    if low is not None and not inclusive:
        low = min(low, datetime.max - TICK) + TICK
    checked = expandable_rule(_as_json(rule))
    return Recurrence(start.replace(tzinfo=None), [checked], limits=limits).between(low, None)


def _as_json(rule: RecurrenceRule) -> JsonObject:
    if not isinstance(rule, RecurrenceRule):
        advice = "; read a text with parse_rule" if isinstance(rule, str) else ""
        raise TypeError(f"expected a RecurrenceRule, not {type(rule).__name__}{advice}")
    return unstructure(rule)


def _as_datetime(moment: date) -> datetime:
    if not isinstance(moment, date):
        raise TypeError(f"expected a datetime or a date, not {type(moment).__name__}")
    if not isinstance(moment, datetime):
        return datetime.combine(moment, time())
    # A subclass, such as the Timestamp of pandas, has arithmetic and a range of its own.
    return datetime.combine(moment.date(), moment.timetz())


def _any_start(time_zone: str | tzinfo | None, all_day: bool = False) -> Moment:
    """The start that the conversion of a rule asks for. Only its form matters."""
    zone = None if time_zone is None else Zone("", "", given_zone(time_zone))
    return Moment("2000-01-01T00:00:00", zone, all_day)


def _refuse(problem: Problem) -> None:
    """Reading a file leaves out a faulty part. A rule on its own would then be another rule."""
    raise Error(re.sub(r"^RRULE: |( and is|; the numbers are) left out$", "", problem.message))
