"""What a calendar means to us, in the terms in which the peers answer."""

import itertools
import operator

import attrs

import jscalendar as jsc
from tests.interop.exports import ignore
from tests.interop.peers import Found, stamp


def occurrences(calendar, window, *, tasks=True, trimmed=False):
    tidy = operator.methodcaller("strip", " \t" if trimmed else "")
    return sorted(
        Found(stamp(one.start), stamp(one.end), _has_dates(one), tidy(one.uid), tidy(one.title))
        for one in jsc.Timeline(calendar, on_problem=ignore).between(*window)
        if tasks or isinstance(one.source, jsc.Event)
    )


def _has_dates(one):
    """Whether iCalendar can give it as dates, which have neither a zone nor hours."""
    whole_days = all(stamp(time).endswith("T00:00:00") for time in (one.start, one.end))
    return one.all_day and one.floating and whole_days


def changed_fields(item, other):
    """The fields in which two items differ, or any of their first occurrences."""
    # Patches are compared by what they make, as there are many ways to spell one.
    bare = (attrs.evolve(one, recurrence_overrides={}) for one in (item, other))
    firsts = ([o.item for o in itertools.islice(jsc.Timeline(one), 12)] for one in (item, other))
    return {
        field.name
        for left, right in [bare, *zip(*firsts, strict=True)]
        for field in attrs.fields(type(item))
        if field.eq and getattr(left, field.name) != getattr(right, field.name)
    }
