"""On whole calendars, `before` gives what `between` does, in reverse."""

from datetime import date

import pytest

import jscalendar as jsc
from tests.documentation import PROJECT
from tests.interop import corpus

FILES = [PROJECT / "examples/team.ics", *corpus.files("large/*.ics")]


@pytest.mark.parametrize("zone", ["Etc/UTC", "Europe/Berlin", "America/Santiago"])
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_before_is_between_in_reverse(path, zone):
    timeline = jsc.Timeline(jsc.load(path, on_problem=lambda problem: None), zone)
    forwards = list(timeline.between(date.min, date(2030, 1, 1)))
    assert len(forwards) > 100
    assert list(timeline.before(date(2030, 1, 1))) == forwards[::-1]
