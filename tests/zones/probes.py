"""The instants at which a definition of a zone could be wrong, found with `zoneinfo` alone."""

from datetime import UTC, datetime, timedelta
from itertools import pairwise

from jscalendar._zones import iana

WEEK = 7 * 86400


def probes(name, first_year, last_year):
    """The ends of the span, each quarter, and the seconds on both sides of each change."""
    zone = iana(name)

    def offset(second):
        return datetime.fromtimestamp(second, zone).utcoffset()

    begin = int(datetime(first_year, 1, 1, tzinfo=UTC).timestamp())
    end = int(datetime(last_year, 12, 30, tzinfo=UTC).timestamp())
    weeks = [*range(begin, end, WEEK), end]
    found = {*weeks[::13], end}
    for (low, before), (high, after) in pairwise(zip(weeks, map(offset, weeks), strict=True)):
        if before != after:
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if offset(middle) == before else (low, middle)
            found |= {low, high}
    return [datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=s) for s in sorted(found)]
