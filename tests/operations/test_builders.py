from datetime import UTC, date, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at, errors
from tests.builders import event_object as event
from tests.builders import fixed_zone_object as fixed_zone


def berlin(text, fold=0):
    return at(text).replace(tzinfo=ZoneInfo(BERLIN), fold=fold)


@pytest.mark.parametrize(
    ("start", "end", "local", "zone", "duration"),
    [
        (
            berlin("2027-01-04T09:00"),
            at("2027-01-04T09:30Z"),
            "2027-01-04T09:00",
            BERLIN,
            "PT1H30M",
        ),
        (
            berlin("2027-03-27T12:00"),
            berlin("2027-03-29T12:00"),
            "2027-03-27T12:00",
            BERLIN,
            "PT47H",
        ),
        (
            berlin("2027-10-31T02:30", 1),
            berlin("2027-10-31T03:00"),
            "2027-10-31T01:30",
            "Etc/UTC",
            "PT30M",
        ),
        (
            at("2027-01-04T09:00+05:30"),
            at("2027-01-04T09:00:00.5+05:30"),
            "2027-01-04T03:30",
            "Etc/UTC",
            "PT0.5S",
        ),
    ],
)
def test_an_event_from_aware_times_starts_and_ends_at_them(start, end, local, zone, duration):
    item = jsc.timed_event(start, end, title="Call")
    assert (item.start, item.time_zone, str(item.duration)) == (at(local), zone, duration)
    assert jsc.end_of(item).astimezone(UTC) == end.astimezone(UTC)
    assert (item.title, errors(item)) == ("Call", [])


def test_an_event_from_naive_times_floats():
    item = jsc.timed_event(at("2027-01-04T09:00"), at("2027-01-05T10:00"))
    assert (item.time_zone, str(item.duration)) == (None, "P1DT1H")
    assert jsc.end_of(item) == at("2027-01-05T10:00")


def test_an_all_day_event_floats_from_midnight():
    item = jsc.all_day_event(date(2027, 12, 24), days=3, title="Closed")
    assert (item.start, jsc.end_of(item)) == (at("2027-12-24"), at("2027-12-27"))
    assert (item.show_without_time, item.time_zone, errors(item)) == (True, None, [])


def test_an_end_follows_the_clocks_of_its_zone_and_stops_with_the_year_9999():
    assert jsc.end_of(event("2027-10-30T12:00", duration="P1D", time_zone=BERLIN)) == at(
        "2027-10-31T11:00Z"
    )
    custom = event(duration="PT1H", time_zone="/z", time_zones={"/z": fixed_zone("+0300")})
    assert jsc.end_of(custom) == at("2027-01-04T07:00Z")
    assert jsc.end_of(event(duration="P999999998D", time_zone=BERLIN)).date() == date.max


def test_a_participant_from_an_address_is_valid_in_any_item():
    ada = jsc.email_participant("ada+a&b@example.com", name="Ada")
    assert (ada.roles, ada.calendar_address) == ({"attendee"}, "mailto:ada+a%26b@example.com")
    chair = jsc.email_participant("jörg@example.com", roles="chair")
    assert chair.roles == {"chair"}
    assert jsc.validate(event(participants={"a": ada, "b": chair})) == []


def test_an_invited_participant_can_be_sent_messages():
    ada = jsc.email_participant("ada@example.com", invite=True)
    assert ada.send_to == {"imip": "mailto:ada@example.com"}
    assert errors(event(participants={"a": ada}, reply_to={"imip": "mailto:bo@example.com"})) == []


def test_an_alert_before_the_start_has_a_negative_offset():
    assert str(jsc.alert_before(minutes=10).trigger.offset) == "-PT10M"
    assert str(jsc.alert_before(days=1, hours=2).trigger.offset) == "-P1DT2H"
    assert errors(event(alerts={"a": jsc.alert_before()})) == []


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: jsc.timed_event(at("2027-01-04T09:00"), at("2027-01-04T10:00Z")), "both be aware"),
        (
            lambda: jsc.timed_event(at("2027-01-04T09:00Z"), at("2027-01-04T08:00Z")),
            "before the start",
        ),
        (
            lambda: jsc.timed_event(
                *[at("0001-01-01").replace(tzinfo=timezone(timedelta(hours=1)))] * 2
            ),
            "outside the years",
        ),
        (lambda: jsc.all_day_event(date(2027, 1, 4), days=0), "at least one day"),
        (lambda: jsc.email_participant("Ada <ada@example.com>"), "not an email address"),
        (lambda: jsc.email_participant("ada@example.com", roles=[]), "at least one role"),
        (lambda: jsc.alert_before(minutes=-5), "cannot be negative"),
        (lambda: jsc.alert_before(hours=1e30), "too long"),
        (lambda: jsc.end_of(event(time_zone="/z")), "/timeZone: .* not defined"),
    ],
)
def test_what_cannot_be_built_is_a_clear_error(build, message):
    with pytest.raises(jsc.Error, match=message):
        build()
