"""Recurring items as real software writes them, and as it needs them written."""

from datetime import datetime

import pytest

import jscalendar as jsc
from tests.builders import event, vcalendar, vevent
from tests.mapping.support import entry, lines, occurrences, read, starts, write

DAILY = "RRULE:FREQ=DAILY;COUNT=3"
ALL_DAY = "DTSTART;VALUE=DATE:20260302"


def rules(frequency, **members):
    return [{"@type": "RecurrenceRule", "frequency": frequency, **members}]


def at(name, local):
    return f"{name};TZID=Europe/Berlin:2026{local}00"


def future(old, new, *more):
    return vevent(at("RECURRENCE-ID;RANGE=THISANDFUTURE", old), at("DTSTART", new), *more)


@pytest.mark.parametrize(
    ("start", "named"),
    [
        (at("DTSTART", "0302T0900"), ":20260303T080000Z"),
        (at("DTSTART", "0302T0900"), ":20260303T090000"),
        (at("DTSTART", "0302T0900"), ";TZID=America/New_York:20260303T030000"),
        (at("DTSTART", "0302T0900"), ";VALUE=DATE:20260303"),
        ("DTSTART:20260302T090000", ":20260303T090000Z"),
        (ALL_DAY, ":20260303T000000"),
        (ALL_DAY, ";TZID=Asia/Tokyo:20260303T000000"),
        (ALL_DAY, ":20260302T230000Z"),
        (ALL_DAY, ":20260303T050000Z"),
    ],
)
def test_exdate_and_recurrence_id_find_their_occurrence_in_any_form(start, named):
    excluded = entry(vevent(start, DAILY, f"EXDATE{named}"))
    moved = entry(vevent(start, DAILY), vevent(f"RECURRENCE-ID{named}", "DTSTART:20260310T120000Z"))
    for found in (excluded, entry(write(excluded))):
        assert [time[:5] for time in starts(found)] == ["03-02", "03-04"]
    for found in (moved, entry(write(moved))):
        assert [time[:5] for time in starts(found)] == ["03-02", "03-04", "03-10"]


def test_a_recurrence_id_at_midnight_means_the_occurrence_of_that_day():
    found = entry(
        vevent(DAILY), vevent(at("RECURRENCE-ID", "0303T0000"), at("DTSTART", "0303T1000"))
    )
    assert list(found["recurrenceOverrides"]) == ["2026-03-03T09:00:00"]


def test_an_occurrence_in_a_gap_is_found_by_its_time_in_utc():
    found = entry(vevent(at("DTSTART", "0328T0230"), DAILY, "EXDATE:20260329T013000Z"))
    assert list(found["recurrenceOverrides"]) == ["2026-03-29T02:30:00"]


def test_an_override_is_the_least_patch():
    def meeting(status, place, *more):
        people = [
            "ORGANIZER:mailto:a@example.com",
            f"ATTENDEE;JSID=b;PARTSTAT={status}:mailto:b@example.com",
        ]
        return vevent("SUMMARY:Same", f"LOCATION:{place}", *people, *more)

    second = [at("RECURRENCE-ID", "0303T0900"), at("DTSTART", "0303T0900")]
    found = entry(meeting("ACCEPTED", "Hall", DAILY), meeting("DECLINED", "Yard", *second))
    assert found["recurrenceOverrides"]["2026-03-03T09:00:00"] == {
        "locations/1/name": "Yard",
        "participants/b/participationStatus": "declined",
    }


def test_an_override_is_written_whole_and_with_rdate_if_no_rule_gives_it():
    patches = {"2026-03-03T09:00:00": {"priority": 1}, "2026-03-04T12:00:00": {"priority": 2}}
    document = event(title="T", recurrenceRules=rules("daily"), recurrenceOverrides=patches)
    written = lines(write(document))
    assert written.count("SUMMARY:T") == 3
    assert [line for line in written if line.startswith("RDATE")] == [at("RDATE", "0304T1200")]
    assert entry(write(document)) == document


def test_an_override_with_a_wrong_type_is_reported_and_the_rest_is_written():
    document = event(
        recurrenceRules=rules("daily"), recurrenceOverrides={"2026-03-03T09:00:00": {"title": 5}}
    )
    problems = []
    text = jsc.dumps(jsc.from_dict(document), "ical", on_problem=problems.append)
    assert [p.pointer for p in problems] == ["/recurrenceOverrides/2026-03-03T09:00:00/title"]
    assert "RRULE:FREQ=DAILY" in lines(text)


def test_attendees_of_one_occurrence_give_the_series_its_reply_address():
    people = ["ORGANIZER:mailto:a@example.com", "ATTENDEE:mailto:b@example.com"]
    found = entry(vevent(DAILY), vevent(at("RECURRENCE-ID", "0302T0900"), *people))
    assert found["replyTo"] == {"imip": "mailto:a@example.com"}
    assert "participants" not in found


def test_a_private_occurrence_of_a_public_series_is_an_entry_of_its_own():
    private = vevent("RECURRENCE-ID:20260302T080000Z", "CLASS:PRIVATE", "SUMMARY:Doctor")
    group, messages = read(vevent(DAILY), private)
    assert messages == []
    assert [title for _, _, title in occurrences(group)] == ["Doctor", "", ""]
    assert "Doctor" not in jsc.dumps(jsc.redact(jsc.from_dict(group)))
    assert {"CLASS:PRIVATE", at("RECURRENCE-ID", "0302T0900")} <= set(lines(write(group)))
    assert read(write(group))[0] == group


def test_exdate_wins_over_an_override():
    changed = vevent(at("RECURRENCE-ID", "0303T0900"), at("DTSTART", "0303T1200"))
    group, messages = read(vevent(DAILY, at("EXDATE", "0303T0900")), changed)
    assert starts(group) == ["03-02T08:00", "03-04T08:00"]
    assert len(messages) == 1


def test_the_later_revision_of_an_override_wins():
    revisions = [
        vevent(at("RECURRENCE-ID", "0302T0900"), f"SEQUENCE:{n}", f"SUMMARY:{n}") for n in (2, 1)
    ]
    assert occurrences(read(*revisions, vevent(DAILY))[0])[0][2] == "2"


def test_events_that_share_a_uid_and_are_no_revisions_are_all_kept():
    group, messages = read(vevent(), vevent(at("DTSTART", "0305T0900")))
    assert len({each["uid"] for each in group["entries"]}) == 2
    assert messages == ['another event has the UID "u"; giving this one its own']


@pytest.mark.parametrize(
    ("rule", "days"),
    [
        ("COUNT=2;UNTIL=20260305T080000Z", 2),
        ("COUNT=9;UNTIL=20260304T080000Z", 3),
        ("COUNT=-1;UNTIL=20260303T080000Z", 2),
        ("INTERVAL=0;COUNT=2", 2),
        ("BYDAY=1MO,2TU;COUNT=2", 2),
        ("BYMONTHDAY=32", 1),
    ],
)
def test_a_rule_that_breaks_rfc_5545_is_repaired_or_set_aside_and_reported(rule, days):
    group, messages = read(vevent(f"RRULE:FREQ=DAILY;{rule}"))
    assert starts(group) == [f"03-0{2 + n}T08:00" for n in range(days)]
    assert len(messages) == 1
    assert starts(read(write(group))[0]) == starts(group)


@pytest.mark.parametrize(
    ("members", "until"),
    [
        ({}, "20260701T070000Z"),
        ({"timeZone": None}, "20260701T090000"),
        ({"timeZone": None, "showWithoutTime": True, "start": "2026-03-02T00:00:00"}, "20260701"),
    ],
)
def test_until_takes_the_form_that_dtstart_asks_for(members, until):
    document = event(recurrenceRules=rules("daily", until="2026-07-01T09:00:00"), **members)
    assert f"RRULE:FREQ=DAILY;UNTIL={until}" in lines(write(document))


def test_a_start_that_the_rule_does_not_give_is_written_so_that_readers_agree():
    wednesdays = rules("weekly", count=3, byDay=[{"@type": "NDay", "day": "we"}])
    text = write(event(recurrenceRules=wednesdays))
    wanted = {"RRULE:FREQ=WEEKLY;UNTIL=20260311T080000Z;BYDAY=WE", at("RDATE", "0302T0900")}
    assert wanted <= set(lines(text))
    assert entry(text) == event(recurrenceRules=wednesdays)


def test_an_excluding_rule_is_repeated_as_dates_for_software_without_exrule():
    document = event(
        recurrenceRules=rules("daily", count=9), excludedRecurrenceRules=rules("weekly")
    )
    dates = [line[-15:-7] for line in lines(write(document)) if line.startswith("EXDATE")]
    assert dates == ["20260302", "20260309"]


def test_this_and_future_splits_the_series_and_relates_the_parts():
    group, _ = read(vevent("RRULE:FREQ=DAILY"), future("0304T0900", "0304T1000"))
    head, tail = group["entries"]
    assert (head["uid"], list(head["relatedTo"])) == ("u", [tail["uid"]])
    assert tail["relatedTo"]["u"]["relation"] == {"first": True}
    assert starts(group)[1:4] == ["03-03T08:00", "03-04T09:00", "03-05T09:00"]


def test_this_and_future_moves_the_weekdays_and_the_later_exceptions():
    series = vevent("RRULE:FREQ=WEEKLY;BYDAY=MO;COUNT=5", at("EXDATE", "0316T0900"))
    single = vevent(at("RECURRENCE-ID", "0323T0900"), at("DTSTART", "0327T1200"))
    group, _ = read(series, future("0309T0900", "0310T0900"), single)
    assert starts(group) == ["03-02T08:00", "03-10T08:00", "03-27T11:00", "03-31T07:00"]


@pytest.mark.parametrize(
    ("rule", "moved", "rest"),
    [
        ("MONTHLY;BYMONTHDAY=2", "0305T0900", {"byMonthDay": [5]}),
        ("WEEKLY;INTERVAL=2;BYDAY=MO,SU", "0303T0900", {"firstDayOfWeek": "tu"}),
        ("DAILY;BYHOUR=9;UNTIL=20270101T080000Z", "0302T1000", {"until": "2027-01-01T10:00:00"}),
    ],
)
def test_this_and_future_moves_the_parts_of_an_endless_rule(rule, moved, rest):
    (part,) = read(vevent(f"RRULE:FREQ={rule}"), future("0302T0900", moved))[0]["entries"]
    assert rest.items() <= part["recurrenceRules"][0].items()


def test_this_and_future_finds_the_thursday_after_the_first_monday():
    group, _ = read(vevent("RRULE:FREQ=MONTHLY;BYDAY=1MO"), future("0406T0900", "0409T0900"))
    assert [time[:5] for time in starts(group)[:5]] == ["03-02", "04-09", "05-07", "06-04", "07-09"]
    assert group["entries"][1]["recurrenceRules"][0]["byMonthDay"] == [4, 5, 6, 7, 8, 9, 10]


def test_this_and_future_reports_that_it_lists_only_the_next_occurrences():
    _, messages = read(vevent("RRULE:FREQ=MONTHLY"), future("0402T0900", "0502T0900"))
    assert ["listing the next 1000" in message for message in messages] == [True]


def test_this_and_future_keeps_later_added_dates_and_the_organizer():
    people = ["ORGANIZER:mailto:a@example.com", "ATTENDEE:mailto:b@example.com"]
    group, _ = read(
        vevent(DAILY, at("RDATE", "0309T0900"), *people), future("0303T0900", "0303T1000")
    )
    assert starts(group)[-1] == "03-09T09:00"
    assert group["entries"][1]["replyTo"] == {"imip": "mailto:a@example.com"}


def test_this_and_future_refuses_to_count_past_the_limit():
    text = vcalendar(vevent("RRULE:FREQ=MINUTELY;COUNT=99999"), future("0320T0900", "0320T1000"))
    with pytest.raises(jsc.LimitError):
        jsc.loads(text, limits=jsc.Limits(max_steps=5000), on_problem=[].append)


def test_another_range_changes_only_its_occurrence():
    prior = vevent(at("RECURRENCE-ID;RANGE=THISANDPRIOR", "0303T0900"), at("DTSTART", "0303T1000"))
    group, messages = read(vevent(DAILY), prior)
    assert starts(group) == ["03-02T08:00", "03-03T09:00", "03-04T08:00"]
    assert "THISANDPRIOR" in messages[0]


def test_a_lone_first_occurrence_with_a_rule_is_the_series():
    group, messages = read(vevent(at("RECURRENCE-ID", "0302T0900"), DAILY))
    assert (len(starts(group)), len(messages)) == (3, 1)


@pytest.mark.parametrize(
    "more",
    [
        at("RDATE", "0311T1000"),
        "RDATE;VALUE=PERIOD:20260311T090000Z/PT0S",
        "RRULE:FREQ=WEEKLY;COUNT=2",
    ],
)
def test_a_lone_this_and_future_keeps_its_dates_and_its_recurrence_id(more):
    group, messages = read(future("0304T0900", "0304T1000", more))
    assert (starts(group), len(messages)) == (["03-04T09:00", "03-11T09:00"], 1)
    assert at("RECURRENCE-ID;RANGE=THISANDFUTURE", "0304T0900") in lines(write(group))
    assert read(write(group)) == (group, [])


def test_of_several_lone_ranges_the_earliest_is_the_series():
    later = future("0305T0900", "0305T1100", "RRULE:FREQ=DAILY;COUNT=2")
    group, _ = read(later, future("0304T0900", "0304T0900", "RRULE:FREQ=DAILY"))
    assert starts(group) == ["03-04T08:00", "03-05T10:00", "03-06T10:00"]


def test_an_override_of_an_earlier_form_of_the_series_is_set_aside():
    old = vevent(at("RECURRENCE-ID", "0303T1500"), at("DTSTART", "0303T1600"), DAILY)
    group, messages = read(vevent(DAILY, "SEQUENCE:1"), old)
    assert (len(starts(group)), "earlier form" in messages[0]) == (3, True)


def test_a_private_occurrence_that_no_rule_gives_stands_beside_its_added_date():
    private = vevent(at("RECURRENCE-ID", "0309T0900"), at("DTSTART", "0309T1000"), "CLASS:PRIVATE")
    group, _ = read(vevent(DAILY, at("RDATE", "0309T0900")), private)
    assert group["entries"][0]["recurrenceOverrides"] == {"2026-03-09T09:00:00": {}}
    assert starts(group)[3:] == ["03-09T09:00"]


def test_this_and_future_lists_the_occurrences_if_no_rule_gives_them():
    group, _ = read(vevent("RRULE:FREQ=MONTHLY;COUNT=5"), future("0402T0900", "0502T0900"))
    assert [time[:5] for time in starts(group)] == ["03-02", "05-02", "06-01", "07-02", "08-01"]
    assert "recurrenceRules" not in group["entries"][1]


def test_this_and_future_at_an_added_date_leaves_the_rule_endless():
    series = vevent("RRULE:FREQ=WEEKLY", at("RDATE", "0311T0900"))
    group, messages = read(series, future("0311T0900", "0311T1000", "SUMMARY:New"))
    assert starts(group)[:4] == ["03-02T08:00", "03-09T08:00", "03-11T09:00", "03-16T09:00"]
    assert (group["entries"][1]["recurrenceRules"], messages) == (rules("weekly"), [])


def test_this_and_future_cuts_the_rules_as_split_series_does():
    series = vevent("RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR;COUNT=9")
    group, _ = read(series, future("0320T0900", "0320T0900"))
    parts = jsc.split_series(jsc.from_dict(entry(series)), datetime(2026, 3, 20, 9))
    for found, part in zip(group["entries"], map(jsc.to_dict, parts), strict=True):
        assert found["start"] == part["start"]
        assert found["recurrenceRules"] == part["recurrenceRules"]


def test_this_and_future_shares_out_the_count_of_a_rule_of_its_own():
    own = future("0303T0900", "0303T1000", "RRULE:FREQ=DAILY;COUNT=3")
    group, _ = read(vevent("RRULE:FREQ=DAILY;COUNT=4"), own, future("0305T0900", "0305T1200"))
    assert starts(group) == ["03-02T08:00", "03-03T09:00", "03-04T09:00", "03-05T11:00"]


@pytest.mark.parametrize(("name", "privacy"), [("PRIVATE", "private"), ("CONFIDENTIAL", "secret")])
def test_this_and_future_is_as_private_as_its_series(name, privacy):
    group, _ = read(vevent(DAILY, f"CLASS:{name}"), future("0303T0900", "0303T1000"))
    assert [part["privacy"] for part in group["entries"]] == [privacy, privacy]


def test_this_and_future_cuts_a_rule_of_an_unknown_calendar_by_its_end():
    series = vevent("RRULE:RSCALE=X-MARS;FREQ=YEARLY")
    head, tail = read(series, future("0304T0900", "0304T1000"))[0]["entries"]
    assert head["recurrenceRules"][0]["until"] == "2026-03-04T08:59:59"
    assert (tail["start"], len(tail["recurrenceRules"])) == ("2026-03-04T10:00:00", 1)


def test_each_this_and_future_lasts_until_the_next():
    changes = [future("0304T0900", "0304T1200"), future("0302T0900", "0302T1000")]
    group, _ = read(vevent("RRULE:FREQ=DAILY;COUNT=4"), *changes)
    assert starts(group) == ["03-02T09:00", "03-03T09:00", "03-04T11:00", "03-05T11:00"]
    assert group["entries"][0]["uid"] == "u"


def test_a_range_without_its_series_returns():
    written = lines(write(entry(future("0304T0900", "0304T1000"))))
    assert at("RECURRENCE-ID;RANGE=THISANDFUTURE", "0304T0900") in written


def test_overrides_that_would_repeat_too_much_are_refused_at_once():
    patches = {f"2026-03-{day}T09:00:00": {"priority": 1} for day in range(10, 30)}
    document = jsc.from_dict(event(description="x" * 1000, recurrenceOverrides=patches))
    with pytest.raises(jsc.LimitError, match="max_size"):
        jsc.dumps(document, "ical", limits=jsc.Limits(max_size=10_000))


def test_two_entries_with_one_uid_are_reported_on_export():
    group = jsc.Group(entries=[jsc.from_dict(event()), jsc.from_dict(event(title="Other"))])
    with pytest.raises(jsc.Error, match="/entries/1/uid"):
        jsc.dumps(group, "ical", strict=True)
