"""Kinds of fault reported against other libraries. The expected results are model-labelled."""

import json

import jscalendar as jsc
from tests.builders import component, vcalendar, vevent
from tests.mapping.support import entry, occurrences, read, starts, write


def test_a_zone_whose_name_says_nothing_takes_its_offsets_from_its_vtimezone():
    def observance(name, start, before, after, month):
        rule = f"RRULE:FREQ=YEARLY;BYMONTH={month};BYDAY=1SU"
        offsets = [f"TZOFFSETFROM:{before}", f"TZOFFSETTO:{after}"]
        return component(name, f"DTSTART:{start}", *offsets, rule)

    zone = component(
        "VTIMEZONE",
        "TZID:Customized Time Zone",
        observance("STANDARD", "16010401T030000", "+1030", "+0930", 4),
        observance("DAYLIGHT", "16011007T020000", "+0930", "+1030", 10),
    )
    start = 'DTSTART;TZID="Customized Time Zone":20260331T140000'
    found = entry(zone, vevent(start, "RRULE:FREQ=WEEKLY;COUNT=2"))
    assert starts(found) == ["03-31T03:30", "04-07T04:30"]


def test_a_rule_that_never_matches_does_not_hide_the_next_event():
    never = vevent("RRULE:FREQ=DAILY;BYMONTH=6;BYMONTHDAY=31")
    group, _ = read(never, vevent("DTSTART:20260620T110000Z", uid="v"))
    assert starts(group) == starts(read(write(group))[0]) == ["03-02T08:00", "06-20T11:00"]


def test_the_higher_sequence_wins_wherever_it_stands():
    new, old = vevent("SEQUENCE:4", "SUMMARY:New"), vevent("SEQUENCE:1", "SUMMARY:Old")
    for order in [(new, old), (old, new)]:
        group, messages = read(*order)
        assert [each["title"] for each in group["entries"]] == ["New"]
        assert messages == ['this VEVENT is set aside: there is a later revision of "u"']


def test_a_day_across_the_autumn_change_is_longer_than_24_hours():
    start = "DTSTART;TZID=Europe/Madrid:20261024T120000"
    group, _ = read(vevent(start, "DURATION:P1D"), vevent(start, "DURATION:PT24H", uid="v"))
    for each in (group, read(write(group))[0]):
        assert sorted(end for _, end, _ in occurrences(each)) == ["10-25T10:00", "10-25T11:00"]


def test_events_without_uid_or_dtstamp_stay_apart_even_if_they_are_equal():
    bare = component("VEVENT", "SUMMARY:Sanding", "DTSTART:20260210T080000Z")
    group, messages = read(bare, bare)
    assert len({each["uid"] for each in group["entries"]}) == 2
    assert "UID is missing; making one from the content" in messages
    assert read(bare, bare)[0] == group


def test_a_date_in_exdate_removes_that_days_timed_occurrence():
    found = entry(vevent("RRULE:FREQ=DAILY;COUNT=3", "EXDATE;VALUE=DATE:20260303"))
    assert found["recurrenceOverrides"] == {"2026-03-03T09:00:00": {"excluded": True}}


def test_a_character_split_by_a_fold_is_whole_in_the_title():
    data = vcalendar(vevent("SUMMARY:5 €")).encode().replace(b"\xe2\x82", b"\xe2\r\n \x82")
    assert jsc.loads(data, strict=True).entries[0].title == "5 €"


def test_overrides_without_their_series_are_events_of_their_own():
    days = ["20260408T120000Z", "20260422T120000Z"]
    group, _ = read(*[vevent(f"RECURRENCE-ID:{day}", f"DTSTART:{day}") for day in days])
    assert starts(group) == ["04-08T12:00", "04-22T12:00"]
    assert [each["recurrenceIdTimeZone"] for each in group["entries"]] == ["Etc/UTC"] * 2


def test_a_recurrence_id_in_utc_replaces_the_occurrence_at_that_instant():
    moved = vevent("RECURRENCE-ID:20260309T080000Z", "DTSTART;TZID=Europe/Berlin:20260309T150000")
    found = entry(vevent("RRULE:FREQ=WEEKLY;COUNT=3"), moved)
    assert found["recurrenceOverrides"] == {"2026-03-09T09:00:00": {"start": "2026-03-09T15:00:00"}}


def test_this_and_future_shifts_and_lengthens_every_later_occurrence():
    change = vevent(
        "RECURRENCE-ID;RANGE=THISANDFUTURE;TZID=Europe/Berlin:20260309T090000",
        "DTSTART;TZID=Europe/Berlin:20260309T110000",
        "DURATION:PT1H30M",
        "SUMMARY:Long",
    )
    group, _ = read(vevent("DURATION:PT1H", "RRULE:FREQ=WEEKLY;COUNT=3"), change)
    assert occurrences(group) == [
        ("03-02T08:00", "03-02T09:00", ""),
        ("03-09T10:00", "03-09T11:30", "Long"),
        ("03-16T10:00", "03-16T11:30", "Long"),
    ]


def test_bare_commas_belong_to_the_title():
    assert entry(vevent("SUMMARY:Gloves, boots, torch"))["title"] == "Gloves, boots, torch"


def test_a_date_in_until_includes_that_whole_day():
    found = entry(vevent("RRULE:FREQ=DAILY;UNTIL=20260303"))
    assert starts(found) == ["03-02T08:00", "03-03T08:00"]


def test_until_in_utc_is_the_same_after_a_trip_through_jcal():
    text = vcalendar(vevent("DTSTART:20260706T160000Z", "RRULE:FREQ=DAILY;UNTIL=20260707T160000Z"))
    jcal = jsc.dumps(jsc.loads(text), "jcal")
    (rule,) = [prop[3] for prop in json.loads(jcal)[2][0][1] if prop[0] == "rrule"]
    assert rule["until"] == "2026-07-07T16:00:00Z"
    assert starts(jsc.to_dict(jsc.loads(jcal))) == ["07-06T16:00", "07-07T16:00"]


def test_a_windows_zone_name_has_summer_time_without_a_vtimezone():
    start = "DTSTART;TZID=Central Standard Time:20260303T100000"
    found = entry(vevent(start, "RRULE:FREQ=WEEKLY;COUNT=2"))
    assert found["timeZone"] == "America/Chicago"
    assert starts(found) == ["03-03T16:00", "03-10T15:00"]
