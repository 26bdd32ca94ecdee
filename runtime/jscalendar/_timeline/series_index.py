"""Finding the series that may occur in a window, without asking the rules of each."""

from collections.abc import Iterable
from datetime import timedelta

from jscalendar._timeline.series import Series
from jscalendar._timeline.spans import Spans
from jscalendar._values.instants import DAY, ZERO, Instant, to_local

_QUARTER = timedelta(days=92)
"""For more dates, or a longer event or window, looking up each date gains nothing."""


class SeriesIndex:
    """Series by their first and last times and, for birthdays and the like, by their dates."""

    def __init__(self, all_series: Iterable[Series]) -> None:
        on_few_dates, others = [], []
        self._by_date: dict[tuple[int, int], list[tuple[Instant, Instant, Series]]] = {}
        self._longest = ZERO
        for series in all_series:
            span = (*series.span(), series)
            dates, length = series.recurrence.days_of_year, series.length
            if dates is None or len(dates) > _QUARTER.days or length > _QUARTER:
                others.append(span)
                continue
            on_few_dates.append(span)
            self._longest = max(self._longest, length)
            for date in dates:
                self._by_date.setdefault(date, []).append(span)
        self._on_few_dates, self._others = Spans.of(on_few_dates), Spans.of(others)

    def near(self, low: Instant, high: Instant) -> list[Series]:
        """Each series that overlaps the window, and perhaps a few more."""
        return [*self._others.overlapping(low, high), *self._by_dates_in(low, high)]

    def _by_dates_in(self, low: Instant, high: Instant) -> Iterable[Series]:
        if high - low > _QUARTER:
            return self._on_few_dates.overlapping(low, high)
        # A local time is less than a day away from its instant.
        first, last = low - self._longest - DAY, high + DAY
        days = [to_local(timedelta(number)) for number in range(first.days, last.days + 1)]
        return {
            series: None
            for day in days
            for start, end, series in self._by_date.get((day.month, day.day), ())
            if start < high and end > low
        }
