"""Free time, conflicts, and whose time a calendar takes."""

from datetime import date, timedelta

import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at, component, fixed_zone_object, utc, vcalendar, vevent
from tests.builders import event_object as event
from tests.builders import rule_object as rule

WEEK = date(2027, 1, 4), date(2027, 1, 11)
MONDAY = date(2027, 1, 4), date(2027, 1, 5)


def shown(intervals):
    return [f"{start:%d %H:%M}-{end:%H:%M}" for start, end in intervals]


@pytest.mark.parametrize(
    ("hours", "expected"),
    [
        ("Monday - Tuesday 9:30 \N{EN DASH} 17:00", ["04 09:30-17:00", "05 09:30-17:00"]),
        (
            "mo,we 9-12,13-17",
            ["04 09:00-12:00", "04 13:00-17:00", "06 09:00-12:00", "06 13:00-17:00"],
        ),
        ("mo 9-12; sa 10-14", ["04 09:00-12:00", "09 10:00-14:00"]),
        ("mo 9-12, 11-13, sat 20-24", ["04 09:00-13:00", "09 20:00-00:00"]),
        ("su-mo 22:00-06:00", ["04 00:00-06:00", "04 22:00-06:00", "10 22:00-00:00"]),
        ("sa-su", ["09 00:00-00:00"]),
        ("12-13", [f"{day:02} 12:00-13:00" for day in range(4, 11)]),
    ],
)
def test_hours_are_read_as_people_write_them(hours, expected):
    assert shown(jsc.Timeline([], BERLIN).free(*WEEK, hours=hours)) == expected


@pytest.mark.parametrize(
    ("hours", "cause"),
    [
        ("", "empty"),
        ("mo-fr 9", '"9" is neither'),
        ("mo-xy 9-17", '"xy" is not a weekday'),
        ("mo 9-25", "no day has"),
        ("mo-fr 9-5", "24-hour clock"),
        ("9-17 mo-fr", "before their times"),
    ],
)
def test_faulty_hours_are_refused_at_once(hours, cause):
    with pytest.raises(jsc.Error, match=f"cannot read the hours.*{cause}"):
        jsc.Timeline([]).free(*WEEK, hours=hours)


def test_events_can_be_the_hours():
    office = event(
        "2027-01-04T09:00",
        rule(count=3),
        duration="PT8H",
        time_zone="Europe/London",
        free_busy_status="free",
        overrides={"2027-01-05T09:00": {"status": "cancelled"}},
    )
    timeline = jsc.Timeline(event("2027-01-04T12:00", duration="PT1H"), BERLIN)
    expected = ["04 10:00-12:00", "04 13:00-18:00", "06 10:00-18:00"]
    assert shown(timeline.free(*WEEK, hours=[office])) == expected
    assert shown(timeline.free(*WEEK, jsc.Duration("PT6H"), office)) == expected[2:]
    assert shown(timeline.free(*WEEK, hours=[])) == []


def test_the_length_is_elapsed_time_when_the_clocks_change():
    timeline, hours = jsc.Timeline([], BERLIN), "su 01:00-04:00"
    spring, autumn = (date(2027, 3, 28), date(2027, 3, 29)), (date(2027, 10, 31), date(2027, 11, 1))
    assert shown(timeline.free(*spring, timedelta(hours=3), hours)) == []
    assert shown(timeline.free(*autumn, timedelta(hours=4), hours)) == ["31 01:00-04:00"]


def test_a_faulty_length_or_user_is_refused():
    with pytest.raises(jsc.Error, match="negative"):
        jsc.Timeline([]).free(*WEEK, -timedelta(1))
    with pytest.raises(TypeError, match="timedelta"):
        jsc.Timeline([]).free(*WEEK, 30)
    with pytest.raises(TypeError, match="address"):
        jsc.Timeline([], user=[jsc.email_participant("ada@example.com")])


def test_searches_are_lazy_and_end_if_they_find_nothing():
    lunch, ever = event("2027-01-04T12:00", rule(), duration="PT1H"), (WEEK[0], date.max)
    timeline = jsc.Timeline(lunch, limits=jsc.Limits(max_steps=5000))
    assert shown([next(timeline.free(*ever, hours="tu 11-17"))]) == ["05 11:00-12:00"]
    call = event("2027-02-01T12:30", rule(), duration="PT1H")
    assert next(timeline.conflicts(call, *ever))[1].start == utc("2027-02-01T12:00")
    with pytest.raises(jsc.LimitError, match="free time"):
        next(timeline.free(*ever, timedelta(2)))
    with pytest.raises(jsc.LimitError, match="conflict"):
        next(timeline.conflicts(event("2027-01-04T15:00", rule(), duration="PT1H"), *ever))


def test_an_entry_has_no_conflict_with_itself_and_sees_the_zones_of_its_group():
    own = event("2027-01-04T10:00", rule(count=2), duration="PT1H", time_zone="/own")
    other = event("2027-01-05T09:30", duration="PT1H")
    group = jsc.Group(entries=[own, other], time_zones={"/own": fixed_zone_object("+0100")})
    timeline = jsc.Timeline(group)
    assert [(a.start.day, b.uid) for a, b in timeline.conflicts(own, *WEEK)] == [(5, other.uid)]


def test_conflicts_look_at_a_series_only_when_its_next_occurrence_has_come():
    monthly = [event("2027-01-04T15:00", rule("monthly"), duration="PT1H") for _ in range(20)]
    last = event("2027-12-30T09:30", duration="PT1H")
    daily = event("2027-01-04T09:00", rule("daily"), duration="PT1H")
    year = date(2027, 1, 1), date(2028, 1, 1)
    # Asking each series on each day would take 36,000 steps more.
    timeline = jsc.Timeline([*monthly, last], limits=jsc.Limits(max_steps=12_000))
    assert [other.uid for _, other in timeline.conflicts(daily, *year)] == [last.uid]


def test_conflicts_count_the_occurrences_that_they_pass_over():
    others = [event("2027-01-04T15:00", rule("daily"), duration="PT1H") for _ in range(20)]
    daily = event("2027-01-04T09:00", rule("daily"), duration="PT1H")
    timeline = jsc.Timeline(others, limits=jsc.Limits(max_steps=12_000))
    with pytest.raises(jsc.LimitError, match="next conflict"):
        list(timeline.conflicts(daily, date(2027, 1, 1), date(2028, 1, 1)))


def test_a_moved_occurrence_conflicts_with_the_others_of_its_series():
    timeline = jsc.Timeline(event("2027-01-04T09:00", rule(), duration="PT1H"))
    moved = next(iter(timeline)).item
    moved.duration = "PT25H"
    assert [other.start.day for _, other in timeline.conflicts(moved, *WEEK)] == [5]


@pytest.mark.parametrize(
    "address",
    [
        {"email": "Ada@Example.com"},
        {"calendar_address": "MAILTO:%61da@example.com"},
        {"send_to": {"imip": "mailto:ada@example.com"}},
    ],
)
def test_a_user_is_found_by_any_address_of_a_participant(address):
    ada = jsc.Participant(roles={"attendee"}, participation_status="declined", **address)
    meeting = event(duration="PT1H", participants={"a": ada})
    for user, count in [("ada@example.com", 0), ("mailto:ADA@example.com", 0), ("a", 1), (None, 1)]:
        assert len(list(jsc.Timeline(meeting, user=user).busy(*WEEK))) == count


def published(*lines):
    head = ["UID:f", "DTSTAMP:20270101T000000Z"]
    meeting = vevent("DTSTART:20270104T100000Z", "DURATION:PT1H")
    return jsc.loads(vcalendar(meeting, component("VFREEBUSY", *head, *lines)), strict=True)


@pytest.mark.parametrize("form", ["jscalendar", "jscalendar2", "ical", "jcal"])
def test_published_busy_time_counts_in_busy_free_and_conflicts(form):
    calendar = published(
        "FREEBUSY:20270104T090000Z/PT1H,20270104T130000Z/20270104T140000Z",
        "FREEBUSY;FBTYPE=FREE:20270104T110000Z/PT1H",
        "FREEBUSY;FBTYPE=BUSY-TENTATIVE:20270104T150000Z/PT1H",
        "FREEBUSY;FBTYPE=X-AWAY:20270104T230000Z/P1D",
    )
    timeline = jsc.Timeline([jsc.loads(jsc.dumps(calendar, form))], strict=True)
    busy = ["04 09:00-11:00", "04 13:00-14:00", "04 15:00-16:00", "04 23:00-00:00"]
    assert shown(timeline.busy(*MONDAY, tasks=False)) == busy
    assert shown(timeline.free(*MONDAY, hours="9-15")) == ["04 11:00-13:00", "04 14:00-15:00"]
    ((_, other),) = timeline.conflicts(event("2027-01-04T14:30", duration="PT1H", uid="f"), *MONDAY)
    assert (other.uid, other.item.status) == ("f", "tentative")
    assert len(list(timeline)) == 1


def test_published_time_that_is_not_in_utc_is_placed_and_a_faulty_period_is_reported():
    calendar, problems = published(), []
    calendar.icalendar["components"][0][1] += [
        ["freebusy", {"tzid": "Asia/Tokyo"}, "period", "2027-01-04T12:00:00/PT1H"],
        [
            "freebusy",
            {},
            "period",
            ["2027-01-04T15:00:00", "PT1H"],
            ["2027-01-04T15:00:00", "-PT1H"],
        ],
    ]
    busy = jsc.Timeline(calendar, BERLIN, on_problem=problems.append).busy(*MONDAY)
    assert shown(busy) == ["04 04:00-05:00", "04 11:00-12:00", "04 15:00-16:00"]
    assert [problem.pointer for problem in problems] == ["/iCalendar/components/0"]
    with pytest.raises(jsc.Error, match="FREEBUSY cannot be read"):
        jsc.Timeline(calendar, strict=True).busy(*MONDAY)


@pytest.mark.parametrize("progress", ["completed", "failed"])
def test_a_finished_task_takes_no_time(progress):
    task = jsc.Task(start=at("2027-01-04T09:00"), due=at("2027-01-04T12:00"), progress=progress)
    assert shown(jsc.Timeline(task).busy(*WEEK)) == []
