"""Short ways to read the results of a timeline."""

from datetime import UTC

import jscalendar as jsc


def stamp(moment):
    return moment.astimezone(UTC).isoformat(timespec="minutes")[:-6]


def starts(occurrences):
    if isinstance(occurrences, jsc.Object):
        occurrences = jsc.Timeline(occurrences)
    return [stamp(occurrence.start) for occurrence in occurrences]
