"""Finding the series that may occur in a window, without asking the rules of each."""

from collections.abc import Iterable
from datetime import timedelta

from jscalendar._timeline.series import Series
from jscalendar._timeline.spans import Spans
from jscalendar._values.instants import DAY, ZERO, Instant, to_local

_SEASON = timedelta(days=92)


class Seasons:
    """Series by their first and last times and, for birthdays and the like, by their dates."""

    def __init__(self, all_series: Iterable[Series]) -> None:
        seasonal, others = [], []
        self._by_date: dict[tuple[int, int], list[tuple[Instant, Instant, Series]]] = {}
        self._longest = ZERO
        for series in all_series:
            span = (*series.span(), series)
            dates, length = series.recurrence.days_of_year, series.days + series.time
            if dates is None or len(dates) > _SEASON.days or length > _SEASON:
                others.append(span)
                continue
            seasonal.append(span)
            self._longest = max(self._longest, length)
            for date in dates:
                self._by_date.setdefault(date, []).append(span)
        self._seasonal, self._others = Spans(seasonal), Spans(others)

    def near(self, low: Instant, high: Instant) -> list[Series]:
        """Each series that overlaps the window, and perhaps a few more."""
        return [*self._others.overlapping(low, high), *self._in_season(low, high)]

    def _in_season(self, low: Instant, high: Instant) -> Iterable[Series]:
        if high - low > _SEASON:
            return self._seasonal.overlapping(low, high)
        # A local time is less than a day away from its instant.
        first, last = low - self._longest - DAY, high + DAY
        days = [to_local(timedelta(number)) for number in range(first.days, last.days + 1)]
        return {
            series: None
            for day in days
            for start, end, series in self._by_date.get((day.month, day.day), ())
            if start < high and end > low
        }
