"""Vendors' properties are understood, written back once, and follow an edit."""

import re
from datetime import date, timedelta

import pytest

import jscalendar as jsc
from tests.builders import component, utc, vcalendar, vevent, vtodo
from tests.mapping.support import assert_strict, lines

YEAR = date(2026, 1, 1), date(2027, 1, 1)
START = "DTSTART:20260302T090000Z"
DAILY = "RRULE:FREQ=DAILY;COUNT=3"
DISMISSED = "X-MOZ-LASTACK:20260302T084600Z"
SNOOZED = "X-MOZ-SNOOZE-TIME:20260302T085100Z"
SECOND_DAY = int(utc("2026-03-03T09:00").timestamp()) * 10**6
MEET = "https://meet.example.com/abc"
HTML = r"X-ALT-DESC;FMTTYPE=text/html:<p>Boots\, please</p>"


def ignore(problem):
    pass


def alarm(offset="-PT15M", *given):
    return component("VALARM", "ACTION:DISPLAY", "DESCRIPTION:Soon", f"TRIGGER:{offset}", *given)


def load(*parts, **options):
    """The one entry of a calendar, after it has been stored as JSON."""
    (item,) = jsc.loads(vcalendar(*parts), **options).entries
    assert [problem for problem in jsc.validate(item) if problem.severity == "error"] == []
    return jsc.loads(jsc.dumps(item))


def export(item):
    text = jsc.dumps(item, "ical", strict=True)
    assert_strict(text)
    return text


def written(item, name):
    return [line for line in lines(export(item)) if re.match(name, line)]


def again(item):
    (back,) = jsc.loads(export(item), on_problem=ignore).entries
    return back


def firings(item):
    """When the alerts fire, which must be the same after a trip through iCalendar."""
    here, back = (
        [f"{firing.when:%d %H:%M}" for firing in jsc.Timeline(each, "Etc/UTC").alerts(*YEAR)]
        for each in (item, again(item))
    )
    assert here == back
    return here


@pytest.mark.parametrize("kind", [vevent, vtodo])
@pytest.mark.parametrize(
    "given",
    [
        [DISMISSED, alarm()],
        [DISMISSED, SNOOZED, alarm(), alarm("-PT1H")],
        [DAILY, DISMISSED, f"X-MOZ-SNOOZE-TIME-{SECOND_DAY}:20260303T085100Z", alarm()],
        [SNOOZED],
        ["X-MOZ-LASTACK:soon", "X-MOZ-SNOOZE-TIME:later", alarm()],
        [alarm("-PT15M", DISMISSED)],
        [HTML],
        [HTML, "DESCRIPTION:Boots"],
        ["X-MICROSOFT-CDO-BUSYSTATUS:FREE"],
        ["X-MICROSOFT-CDO-BUSYSTATUS:OOF"],
        [f"X-GOOGLE-CONFERENCE:{MEET}"],
        [f"X-GOOGLE-CONFERENCE:{MEET}", f"X-GOOGLE-HANGOUT:{MEET}"],
        [f"X-GOOGLE-CONFERENCE:{MEET}", f"CONFERENCE;VALUE=URI:{MEET}"],
        ["X-GOOGLE-CONFERENCE:none"],
        [alarm("-PT5M", "X-APPLE-PROXIMITY:ARRIVE")],
    ],
)
def test_an_unedited_property_is_written_once_and_the_item_stays_the_same(kind, given):
    item = load(kind(START, *given))
    vendors = [line for part in given for line in part.split("\r\n") if line.startswith("X-")]
    assert sorted(written(item, "X-|JSPROP")) == sorted(vendors)
    assert again(item) == item


def test_a_dismissal_settles_the_firings_before_it():
    item = load(vevent(START, DAILY, DISMISSED, alarm(), alarm("-PT5M")))
    assert firings(item)[:2] == ["02 08:55", "03 08:45"]


def test_the_dismissal_of_a_series_holds_for_its_overrides():
    moved = vevent("RECURRENCE-ID:20260303T090000Z", "DTSTART:20260303T100000Z", alarm("-PT30M"))
    item = load(vevent(START, DAILY, "X-MOZ-LASTACK:20260303T093100Z", alarm()), moved)
    assert firings(item) == ["04 08:45"]


@pytest.mark.parametrize(("alarms", "later"), [([], []), ([alarm()], ["04 08:45"])])
def test_a_series_holds_the_dismissal_and_the_snooze_of_an_override(alarms, later):
    moved = vevent("RECURRENCE-ID:20260303T090000Z", "DTSTART:20260303T090000Z", alarm())
    snoozed = f"X-MOZ-SNOOZE-TIME-{SECOND_DAY}:20260303T085100Z"
    item = load(vevent(START, DAILY, "X-MOZ-LASTACK:20260303T084600Z", snoozed, *alarms), moved)
    assert firings(item) == ["03 08:51", *later]


@pytest.mark.parametrize(("own", "first"), [("20260301", "03 08:45"), ("20260304", "04 08:45")])
def test_the_later_of_two_dismissals_counts_and_both_return(own, first):
    item = load(vevent(START, DAILY, DISMISSED, alarm("-PT15M", f"ACKNOWLEDGED:{own}T000000Z")))
    assert firings(item)[0] == first
    assert {DISMISSED, f"ACKNOWLEDGED:{own}T000000Z"} <= set(lines(export(item)))


def test_acknowledging_one_alert_moves_the_dismissal_and_leaves_the_other_alert():
    item = load(vevent(START, DAILY, DISMISSED, alarm(), alarm("-PT1H")))
    item = jsc.acknowledge(item, "1", at=utc("2026-03-03T08:50"))
    assert written(item, "X-MOZ") == ["X-MOZ-LASTACK:20260303T085000Z"]
    assert firings(item) == ["03 08:00", "04 08:00", "04 08:45"]


def test_acknowledging_the_alert_of_an_override_moves_the_dismissal_of_the_series():
    own = component("VALARM", "UID:own", "ACTION:DISPLAY", "TRIGGER:-PT5M")
    moved = vevent("RECURRENCE-ID:20260304T090000Z", "DTSTART:20260304T090000Z", own)
    item = load(vevent(START, DAILY, DISMISSED, alarm()), moved)
    *_, last = jsc.Timeline(item).alerts(*YEAR)
    item = jsc.acknowledge(item, last, at=last.when)
    assert written(item, "X-MOZ") == ["X-MOZ-LASTACK:20260304T085500Z"]
    assert firings(item) == ["03 08:45"]


@pytest.mark.parametrize("given", [[DISMISSED, alarm()], [alarm("-PT15M", DISMISSED)]])
def test_taking_a_dismissal_back_drops_it(given):
    item = load(vevent(START, *given))
    assert firings(item) == []
    item.alerts["1"].acknowledged = None
    assert (written(item, "X-MOZ"), firings(item)) == ([], ["02 08:45"])


def test_a_snooze_fires_once_and_belongs_to_the_alert_that_fired_last():
    item = load(vevent(START, DISMISSED, SNOOZED, alarm("-PT1H"), alarm(), alarm("-PT1M")))
    assert firings(item) == ["02 08:51", "02 08:59"]
    assert list(item.alerts["snooze"].related_to) == ["2"]
    assert len(written(item, "BEGIN:VALARM")) == 3


@pytest.mark.parametrize(
    ("more", "wanted"),
    [([], ["03 08:51", "04 08:45"]), (["EXDATE:20260303T090000Z"], ["04 08:45"])],
)
def test_the_snooze_of_an_occurrence_fires_unless_that_is_excluded(more, wanted):
    given = "X-MOZ-LASTACK:20260303T084600Z", f"X-MOZ-SNOOZE-TIME-{SECOND_DAY}:20260303T085100Z"
    assert firings(load(vevent(START, DAILY, *more, *given, alarm()))) == wanted


def test_a_snooze_that_was_dismissed_since_does_not_fire():
    assert firings(load(vevent(START, "X-MOZ-LASTACK:20260302T085200Z", SNOOZED, alarm()))) == []


def test_snoozing_again_moves_the_snooze():
    item = load(vevent(START, DISMISSED, SNOOZED, alarm()))
    item = jsc.snooze(item, "snooze", timedelta(minutes=5), at=utc("2026-03-02T08:51"))
    wanted = ["X-MOZ-LASTACK:20260302T085100Z", "X-MOZ-SNOOZE-TIME:20260302T085600Z"]
    assert (sorted(written(item, "X-MOZ")), firings(item)) == (wanted, ["02 08:56"])


def test_dismissing_or_deleting_a_snooze_drops_it():
    item = load(vevent(START, DISMISSED, SNOOZED, alarm()))
    dismissed = jsc.acknowledge(item, "snooze", at=utc("2026-03-02T08:52"))
    del item.alerts["snooze"]
    for each in (item, dismissed):
        assert (written(each, "X-MOZ-SNOOZE"), firings(each)) == ([], [])


@pytest.mark.parametrize("name", ["PROXIMITY", "X-APPLE-PROXIMITY"])
def test_an_alarm_at_a_place_fires_by_time_only_once_it_is_given_a_time(name):
    item = load(vevent(START, alarm("-PT5M", f"{name}:ARRIVE")))
    assert (firings(item), written(item, "TRIGGER")) == ([], ["TRIGGER:-PT5M"])
    item.alerts["1"].trigger = jsc.OffsetTrigger(offset="-PT1M")
    assert (firings(item), written(item, name)) == (["02 08:59"], [])


def test_an_alarm_at_a_place_whose_trigger_is_damaged_gets_the_usual_one():
    item = load(vevent(START, alarm("-PT5M", "PROXIMITY:ARRIVE")))
    item.alerts["1"].trigger.extra["ignored"] = 7
    assert written(item, "TRIGGER") == ["TRIGGER;VALUE=DATE-TIME:19760401T005545Z"]


@pytest.mark.parametrize("name", ["CDO-BUSY", "MSNCALENDAR-BUSY", "CDO-INTENDED"])
@pytest.mark.parametrize(
    ("word", "status"),
    [
        *[(word, "free") for word in ("FREE", "Free", "WORKINGELSEWHERE")],
        *[(word, "busy") for word in ("BUSY", "TENTATIVE", "OOF")],
    ],
)
def test_outlooks_status_says_whether_the_time_is_busy(name, word, status):
    item = load(vevent(f"X-MICROSOFT-{name}STATUS:{word}"))
    assert item.free_busy_status == status
    item.free_busy_status = "busy" if status == "free" else "free"
    assert written(item, "X-") == []
    assert again(item).free_busy_status != status


def test_transp_comes_before_outlooks_status():
    item = load(vevent("TRANSP:OPAQUE", "X-MICROSOFT-CDO-BUSYSTATUS:FREE"))
    assert (item.free_busy_status, len(written(item, "X-"))) == ("busy", 1)


def test_an_override_has_its_own_busy_status():
    status = "X-MICROSOFT-CDO-BUSYSTATUS:"
    moved = "RECURRENCE-ID:20260303T090000Z", "DTSTART:20260303T090000Z", status + "BUSY"
    item = load(
        vevent(START, DAILY, "DURATION:PT1H", status + "FREE"), vevent(*moved, "DURATION:PT1H")
    )
    for each in (item, again(item)):
        assert [start.day for start, _ in jsc.Timeline(each).busy(*YEAR)] == [3]


@pytest.mark.parametrize(
    ("given", "description", "media_type"),
    [
        ([HTML], "<p>Boots, please</p>", "text/html"),
        ([HTML, r"DESCRIPTION:\n"], "<p>Boots, please</p>", "text/html"),
        ([HTML, "DESCRIPTION:Boots"], "Boots", "text/plain"),
        (["X-ALT-DESC:<b>Boots</b>"], "<b>Boots</b>", "text/html"),
        (["X-ALT-DESC:a < b"], "a < b", "text/plain"),
        (["X-ALT-DESC;FMTTYPE=text/html:<html><body><br></body></html>"], "", "text/plain"),
        (["X-ALT-DESC;FMTTYPE=application/rtf:{rtf}"], "", "text/plain"),
    ],
)
def test_outlooks_html_is_the_description_if_there_is_no_other(given, description, media_type):
    item = load(vevent(*given))
    assert (item.description, item.description_content_type) == (description, media_type)


@pytest.mark.parametrize("text", ["<p>Shoes</p>", ""])
def test_an_edited_description_replaces_outlooks_html(text):
    item = load(vevent(HTML))
    item.description = text
    assert "Boots" not in export(item)
    assert again(item).description == text


@pytest.mark.parametrize(
    "name",
    [
        "X-GOOGLE-CONFERENCE",
        "X-GOOGLE-HANGOUT",
        "X-MICROSOFT-SKYPETEAMSMEETINGURL",
        "X-MICROSOFT-ONLINEMEETINGEXTERNALLINK",
    ],
)
def test_a_meeting_link_is_a_virtual_location_and_follows_it(name):
    item = load(vevent(f"{name}:{MEET}"))
    (place,) = item.virtual_locations.values()
    assert (place.uri, export(item).count("/abc")) == (MEET, 1)
    place.uri = "https://meet.example.com/new"
    assert written(item, "X-|CONFERENCE") == [f"{name}:{place.uri}"]
    place.name = "Call"
    assert again(item).virtual_locations == item.virtual_locations
    item.virtual_locations.clear()
    assert written(item, "X-|CONFERENCE") == []


def test_the_details_of_a_teams_meeting_go_with_its_link():
    given = f"X-MICROSOFT-SKYPETEAMSMEETINGURL:{MEET}", "X-MICROSOFT-SKYPETEAMSPROPERTIES:{}"
    item = load(vevent(*given))
    assert len(written(item, "X-")) == 2
    item.virtual_locations = {"a": jsc.VirtualLocation(uri="tel:+1-555-0100")}
    assert written(item, "X-") == []


def test_one_occurrence_can_have_another_meeting_link():
    item = load(vevent(START, DAILY, f"X-GOOGLE-CONFERENCE:{MEET}"))
    patch = {"virtualLocations/google-conference/uri": MEET + "2"}
    item = jsc.change_occurrence(item, utc("2026-03-03T09:00").replace(tzinfo=None), patch)
    assert [line[-4:] for line in written(item, "X-")] == ["/abc", "abc2"]


@pytest.mark.parametrize(
    ("kind", "word", "member", "value", "other"),
    [
        (vevent, "CANCELED", "status", "cancelled", "confirmed"),
        (vevent, "Canceled", "status", "cancelled", "tentative"),
        (vtodo, "CANCELED", "progress", "cancelled", None),
        (vtodo, "NEEDS ACTION", "progress", "needs-action", "completed"),
        (vtodo, "IN-PROGRESS", "progress", "in-process", "failed"),
        (vtodo, "COMPLETE", "progress", "completed", "in-process"),
    ],
)
def test_a_misspelt_status_is_reported_and_returns_until_it_is_edited(
    kind, word, member, value, other
):
    problems = []
    item = load(kind(f"STATUS:{word}"), on_problem=problems.append)
    assert (getattr(item, member), len(problems)) == (value, 1)
    assert written(item, "STATUS|JSPROP") == [f"STATUS:{word}"]
    setattr(item, member, other)
    assert word not in export(item)
    assert getattr(again(item), member) == other


def test_a_cancelled_task_stays_so_beside_completed():
    item = load(vtodo("STATUS:CANCELED", "COMPLETED:20260101T000000Z"), on_problem=ignore)
    assert item.progress == "cancelled"


@pytest.mark.parametrize(
    "line",
    [DISMISSED, SNOOZED, HTML, f"X-GOOGLE-CONFERENCE:{MEET}", "X-MICROSOFT-CDO-BUSYSTATUS:FREE"],
)
def test_without_carriers_the_meaning_stays_and_no_loss_is_reported(line):
    plain = component("VALARM", "ACTION:DISPLAY", "TRIGGER:-PT15M")
    item = load(vevent(START, line, plain), carriers=False, strict=True)
    assert item.icalendar is None
    assert item != load(vevent(START, plain))


@pytest.mark.parametrize(
    "prop",
    [
        ["x-moz-lastack", {}, "unknown", "20260302T084600Z"],
        ["x-moz-snooze-time", {}, "unknown", "20260302T085100Z"],
        ["x-google-conference", {}, "unknown", MEET],
        ["x-microsoft-cdo-busystatus", {}, "unknown", "FREE"],
        ["x-alt-desc", {}, "unknown", "<p>Boots</p>"],
        ["status", {}, "text", "CANCELED"],
    ],
)
def test_a_property_that_was_only_carried_is_neither_lost_nor_taken_for_an_edit(prop):
    """This is how release 0.1 stored them: in the carrier, and in no member."""
    item = load(vevent(START, alarm()))
    item.icalendar = {"@type": "ICalComponent", "name": "vevent", "properties": [prop]}
    item.extra["example.com:seats"] = 3
    assert written(item, "X-|STATUS|TRANSP") == [f"{prop[0].upper()}:{prop[3]}"]
    assert len(written(item, "JSPROP")) == 1


def test_jsprop_comes_before_a_vendors_property():
    given = "X-MICROSOFT-CDO-BUSYSTATUS:FREE", 'JSPROP;JSPTR=freeBusyStatus:"example.com:away"'
    assert load(vevent(*given)).free_busy_status == "example.com:away"
