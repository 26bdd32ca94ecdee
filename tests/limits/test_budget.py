"""A whole call has one budget of steps, which grows with its input and its results."""

import gzip
import io
import itertools
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import attrs
import pytest

import jscalendar as jsc
from jscalendar import _limits, scheduling
from tests import builders
from tests.benchmarks import calendars
from tests.benchmarks import small_files as files
from tests.benchmarks.scheduling import ORGANIZER, series
from tests.benchmarks.small_files import CASES, CHANGE, FAR, FIRST, QUIET

BASE = jsc.Limits().max_steps
SELF_EXCLUDING = "RRULE:FREQ=DAILY", "EXRULE:FREQ=DAILY;UNTIL=24000101T000000Z"


@pytest.fixture
def budgets(monkeypatch):
    """The budgets that were made, in order."""
    made, make = [], _limits.Budget.__init__

    def recording(self, *arguments):
        make(self, *arguments)
        made.append(self)

    monkeypatch.setattr(_limits.Budget, "__init__", recording)
    return made


def spent(budget):
    return budget.granted - budget.left


@pytest.mark.parametrize("name", CASES)
def test_a_small_file_is_answered_or_refused_in_few_steps(name, budgets):
    case = CASES[name]
    text = case.text()
    assert len(text) < 210_000
    assert case.outcome(text) == ("answered" if case.is_answered else "refused")
    assert sum(min(spent(budget), budget.granted) for budget in budgets) < 2 * BASE


def test_the_end_of_the_budget_is_not_reported_as_a_faulty_entry():
    problems = []
    timeline = jsc.Timeline(jsc.loads(files.many(50, *SELF_EXCLUDING)), on_problem=problems.append)
    with pytest.raises(jsc.LimitError, match=r"^/entries/\d+: .* Limits\.max_steps"):
        next(iter(timeline))
    assert problems == []


def test_one_endless_search_still_hides_no_other_entry():
    hopeless = builders.vevent("RRULE:FREQ=DAILY", "EXRULE:FREQ=HOURLY", uid="hopeless")
    problems, calendar = [], jsc.loads(builders.vcalendar(hopeless, builders.vevent(uid="fine")))
    assert [each.uid for each in jsc.Timeline(calendar, on_problem=problems.append)] == ["fine"]
    assert [problem.pointer for problem in problems] == ["/entries/0/recurrenceRules"]


def test_raising_max_steps_raises_the_budget():
    calendar = jsc.loads(files.many(8, *SELF_EXCLUDING))
    with pytest.raises(jsc.LimitError):
        next(iter(jsc.Timeline(calendar)))
    timeline = jsc.Timeline(calendar, limits=jsc.Limits(max_steps=3 * BASE))
    assert next(iter(timeline)).start.year == 2400


def test_lowering_max_steps_shortens_each_search_and_not_the_call(budgets):
    calendar = jsc.loads(files.many(500, "RRULE:FREQ=WEEKLY;COUNT=3"))
    assert len(list(jsc.Timeline(calendar, limits=jsc.Limits(max_steps=1000)))) == 1500
    assert spent(budgets[-1]) > 1000


def test_a_query_pays_for_each_result_and_so_can_go_on(budgets):
    timeline = jsc.Timeline(jsc.loads(files.many(3, "RRULE:FREQ=DAILY")))
    assert len(list(timeline.busy(FIRST, FIRST + timedelta(30_000)))) == 30_000
    assert spent(budgets[-1]) > BASE


def test_interleaved_queries_have_a_budget_each(budgets):
    timeline = jsc.Timeline(jsc.loads(files.many(1, "RRULE:FREQ=DAILY")))
    list(itertools.islice(timeline.busy(FIRST, FAR), 1))
    queries = [timeline.busy(FIRST, FIRST + timedelta(days)) for days in (100, 100, 200)]
    assert len(list(itertools.zip_longest(*queries))) == 200
    one, same, longer = map(spent, budgets[-3:])
    assert 0 < one == same < longer
    assert _limits._budget.get() is None


def test_a_refusal_in_one_thread_leaves_the_others_alone():
    def first_year(text):
        try:
            return next(iter(jsc.Timeline(jsc.loads(text)))).start.year
        except jsc.LimitError:
            return None

    texts = [files.many(count, *SELF_EXCLUDING) for count in (2, 50, 2, 2)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(first_year, texts)) == [2400, None, 2400, 2400]


def test_a_query_can_go_on_in_another_thread():
    occurrences = iter(jsc.Timeline(jsc.loads(files.many(1, "RRULE:FREQ=DAILY"))))
    with ThreadPoolExecutor(1) as pool:
        found = [next(occurrences), pool.submit(next, occurrences).result(), next(occurrences)]
    assert [each.start.day for each in found] == [2, 3, 4]


def test_a_call_from_the_users_generator_has_its_own_budget_and_error():
    def readable():
        with pytest.raises(jsc.LimitError):
            jsc.loads(CASES["Days excluded from a minutely rule"].text())
        yield jsc.loads(files.many(1, "RRULE:FREQ=DAILY;COUNT=2"))

    assert len(list(jsc.Timeline(readable()))) == 2


@pytest.fixture
def no_base(monkeypatch):
    """With `max_steps` for a base, it shows whether the input alone pays for the work."""
    few = jsc.Limits(max_steps=20_000)
    monkeypatch.setattr(_limits, "DEFAULT_LIMITS", few)
    return few


def test_each_entry_of_an_ordinary_export_pays_for_itself(no_base):
    calendar = jsc.loads(calendars.export(2000), limits=no_base)
    for format in "ical", "jscalendar2":
        assert jsc.loads(jsc.dumps(calendar, format, limits=no_base, **QUIET), limits=no_base)
    timeline = jsc.Timeline(calendar, limits=no_base, strict=True)
    assert list(timeline.free(date(2012, 1, 1), date(2013, 1, 1)))
    assert list(itertools.islice(timeline.before(date(2013, 1, 1)), 10))


@pytest.mark.parametrize("given", [iter, list, lambda entries: dict(enumerate(entries)).values()])
def test_entries_pay_in_whatever_they_come(given, no_base, budgets):
    entries = jsc.loads(files.many(1000, "RRULE:FREQ=DAILY;COUNT=2")).entries
    jsc.Timeline(given(entries), limits=no_base, strict=True)
    assert spent(budgets[-1]) > no_base.max_steps


def test_a_packed_file_pays_with_what_it_unpacks_to(no_base, budgets):
    text = files.many(1000, "RRULE:FREQ=DAILY", "EXDATE;VALUE=DATE:20260303")
    assert len(jsc.load(io.BytesIO(gzip.compress(text.encode())), limits=no_base).entries) == 1000
    assert spent(budgets[-1]) > 2 * no_base.max_steps


def test_a_meeting_with_500_attendees_and_100_overrides_is_well_within_the_budget(budgets):
    meeting = series(500, 100, hidden=False)
    assert jsc.dumps(meeting, "ical").count("RECURRENCE-ID") == 100
    assert len(scheduling.plan(None, meeting, user=ORGANIZER).messages) == 500
    assert max(map(spent, budgets)) < 0.6 * BASE


@pytest.mark.parametrize("relative_to", ["start", "end"])
def test_many_alarms_on_many_dates_fire_as_each_would_alone(relative_to):
    offsets = ["PT0S", "-PT1H", "PT30M", "-P1D", "P1D", "-P1DT1H", "-PT24H", "P2DT3H", "-PT90M"]
    alerts = {f"a{n}": builders.alert(offset) for n, offset in enumerate(offsets)}
    for alert in alerts.values():
        alert["trigger"]["relativeTo"] = relative_to
    times = [CHANGE.replace(tzinfo=None) + timedelta(minutes=30 * n) for n in range(-60, 60, 3)]
    overrides = {t.isoformat(): {"duration": f"PT{n * 7 % 30}H"} for n, t in enumerate(times)}
    item = jsc.loads(json.dumps(builders.event(alerts=alerts, recurrenceOverrides=overrides)))

    def firings(*keys):
        timeline = jsc.Timeline(attrs.evolve(item, alerts={key: item.alerts[key] for key in keys}))
        found = timeline.alerts(CHANGE - timedelta(1), CHANGE + timedelta(1))
        return [(f.when.timestamp(), f.alert_id, f.occurrence.recurrence_id) for f in found]

    together = firings(*alerts)
    assert len(together) > 100
    assert together == sorted(firing for key in alerts for firing in firings(key))


@pytest.mark.parametrize("change", [CHANGE, builders.utc("2026-10-25T01:00")])
def test_short_windows_of_alarms_add_up_to_a_long_one_as_the_clocks_change(change):
    timeline = jsc.Timeline(jsc.loads(files.many(1, "RRULE:FREQ=MINUTELY", *files.alarms(2))))
    edges = [change + timedelta(minutes=20 * n) for n in range(-7, 8)]
    parts = [f for window in itertools.pairwise(edges) for f in timeline.alerts(*window)]
    assert len(parts) > 400
    assert parts == list(timeline.alerts(edges[0], edges[-1]))


@pytest.mark.parametrize("format", ["jscalendar2", "jscalendar-draft"])
def test_what_can_be_written_in_a_dialect_can_be_patched_in_it(format, budgets):
    rules = builders.rule_object(by_hour=[9, 17]), builders.rule_object(interval=2)
    zones = {"/Island": builders.fixed_zone_object("+0130")}
    old = builders.event_object("2026-03-28T00:00", *rules, time_zone="/Island", time_zones=zones)
    new = attrs.evolve(old, title="New")
    jsc.to_dict(old, format, **QUIET)
    assert spent(budgets[-1]) > BASE / 3
    patch = jsc.diff(old, new, format=format, **QUIET)
    assert jsc.apply_patch(old, patch, format=format, **QUIET) == new


def test_the_span_of_many_ended_series_takes_few_steps_for_each(budgets):
    term = jsc.loads(files.many(200, "RRULE:FREQ=WEEKLY;UNTIL=20260715T000000Z"))
    assert jsc.span(term)[1].date() == date(2026, 7, 13)
    assert spent(budgets[-1]) < 200 * 300
