import pytest

import jscalendar as jsc
from tests.builders import rule, typed
from tests.versions.documents import (
    SECOND,
    STAMPED,
    V1,
    event,
    loaded,
    times,
    untyped,
    write,
    written,
)

ORGANIZER, ADA, BO = (f"mailto:{name}@example.com" for name in ("choir", "ada", "bo"))


def person(address, roles="attendee", **members):
    send_to = {"sendTo": {"imip": address}} if address else {}
    return typed("Participant", roles=dict.fromkeys(roles.split(), True), **send_to | members)


def meeting(**people):
    return event(replyTo={"imip": ORGANIZER}, participants=people)


def task(**members):
    return typed("Task", **STAMPED | members)


def pointers(problems):
    return sorted(problem.pointer for problem in problems)


def test_only_the_outermost_object_has_a_version():
    result = written(typed("Group", **STAMPED, entries=[event(version="1.0")]))
    assert result["entries"] == [event()]


def test_scheduling_goes_by_addresses():
    result = written(
        meeting(
            o=person(ORGANIZER, "owner attendee"),
            a=person(ADA, delegatedTo={"b": True}, scheduleAgent="server"),
            b=person(BO, "attendee optional"),
        )
    )
    assert result["organizerCalendarAddress"] == ORGANIZER
    assert untyped(result["participants"]) == {
        "o": {"calendarAddress": ORGANIZER, "roles": {"owner": True, "required": True}},
        "a": {"calendarAddress": ADA, "delegatedTo": {BO: True}},
        "b": {"calendarAddress": BO, "roles": {"optional": True}},
    }


def test_an_organizer_alone_becomes_a_participant():
    assert untyped(written(event(replyTo={"imip": ORGANIZER}))["participants"]) == {
        "organizer": {"calendarAddress": ORGANIZER, "roles": {"owner": True}}
    }


def test_email_addresses_stand_in_for_calendar_addresses_and_that_is_reported():
    people = {
        "a": person(None, "owner", email="ada@example.com"),
        "b": person(None, email="bo@example.com"),
    }
    result, problems = write(event(participants=people))
    assert result["organizerCalendarAddress"] == ADA
    assert result["participants"]["b"]["calendarAddress"] == BO
    assert set(pointers(problems)) == {"/participants/a", "/participants/b"}


def test_exact_translations_are_silent():
    result = written(
        event(
            color="#1aF",
            recurrenceIdTimeZone=None,
            recurrenceRules=[],
            excluded=False,
            useDefaultAlerts=False,
            locations={"e": typed("Location", relativeTo="end", timeZone="Asia/Tokyo")},
        )
    )
    assert result == event(version="2.0", color="#11aaFF", endTimeZone="Asia/Tokyo")


@pytest.mark.parametrize(
    ("document", "reported"),
    [
        (event(localizations={"de": {"title": "Chor"}}), ["/localizations"]),
        (
            event(requestStatus="2.0;Success", useDefaultAlerts=True),
            ["/requestStatus", "/useDefaultAlerts"],
        ),
        (event(**{"x-mood": None, "example.com:a/b": 1}), ["/example.com:a~1b", "/x-mood"]),
        (event(sentBy="ada@example.com"), ["/sentBy"]),
        (event(links={"a": typed("Link", href=ADA, rel="about", cid="a@b")}), ["/links/a/cid"]),
        (
            event(
                locations={
                    "a": typed("Location", name="Gate", relativeTo="end", timeZone="Asia/Tokyo")
                }
            ),
            ["/locations/a/relativeTo", "/locations/a/timeZone"],
        ),
        (
            meeting(a=person(ADA, "contact", calendarAddress=ADA, language="de")),
            ["/participants/a/language", "/participants/a/roles"],
        ),
        (
            meeting(a=person(ADA, calendarAddress=ADA))
            | {"replyTo": {"imip": BO, "web": "https://a.example"}},
            ["/replyTo"],
        ),
        (
            meeting(
                a=person(ADA, calendarAddress=ADA, memberOf={"g": True}),
                g=person(None, kind="group"),
            ),
            ["/participants/a/memberOf", "/participants/g"],
        ),
        (
            event(participants={"a": person(None, "chair", calendarAddress=ADA)}),
            ["/participants/a"],
        ),
        (
            task(timeZone="Asia/Tokyo", progressUpdated=STAMPED["updated"]),
            ["/progressUpdated", "/timeZone"],
        ),
        (
            task(alerts={"a": typed("Alert", trigger=typed("OffsetTrigger", offset="PT0S"))}),
            ["/alerts/a/trigger"],
        ),
    ],
)
def test_what_2_0_lacks_is_reported_and_comes_back(document, reported):
    result, problems = write(document)
    assert pointers(problems) == reported
    assert loaded(result) == document
    with pytest.raises(jsc.Error):
        jsc.dumps(jsc.from_dict(document), format="jscalendar2", strict=True)


def test_a_member_that_rfc_8984_ignores_does_not_take_effect():
    document = event(recurrenceRules=[], recurrenceRule=rule("daily"))
    result, problems = write(document)
    assert (result[V1 + "recurrenceRule"], len(problems)) == (rule("daily"), 1)
    assert times(result) == times(document)


def test_fractions_of_a_second_are_cut_and_reported():
    overrides = {SECOND + ".5": {"duration": "PT2.25S"}}
    result, problems = write(event(start="2026-03-02T19:00:00.5", recurrenceOverrides=overrides))
    assert result["start"] == "2026-03-02T19:00:00"
    assert result["recurrenceOverrides"] == {SECOND: {"duration": "PT2S"}}
    assert len(problems) == 3


def test_overrides_less_than_a_second_apart_are_refused():
    with pytest.raises(jsc.Error, match="two overrides"):
        write(event(recurrenceOverrides={SECOND: {}, SECOND + ".5": {}}))


def test_an_override_with_another_address_replaces_its_participant():
    patch = {"participants/a/sendTo/imip": BO, "excluded": False}
    result = written(meeting(a=person(ADA)) | {"recurrenceOverrides": {SECOND: patch}})
    assert result["recurrenceOverrides"] == {
        SECOND: {"participants/a": typed("Participant", calendarAddress=BO)}
    }


def test_a_key_that_rfc_8984_ignores_is_dropped_and_reported():
    result, problems = write(event(recurrenceOverrides={SECOND: {"relatedTo": {}, "uid": "x"}}))
    assert (result["recurrenceOverrides"], len(problems)) == ({SECOND: {}}, 2)


def test_a_patch_that_does_not_apply_is_refused():
    with pytest.raises(jsc.PatchError, match=f"^/recurrenceOverrides/{SECOND}/links~1a~1title"):
        write(event(recurrenceOverrides={SECOND: {"links/a/title": "x"}}))


def test_a_task_that_recurs_by_its_due_time_gets_a_start():
    overrides = {"2026-03-10T19:00:00": {"due": SECOND}, "2026-03-11T19:00:00": {"start": SECOND}}
    document = task(
        due=SECOND, recurrenceRules=[rule("daily", count=4)], recurrenceOverrides=overrides
    )
    result, problems = write(document)
    assert (result["start"], len(problems)) == (SECOND, 1)
    assert times(result) == times(document)


def test_an_alert_of_a_task_counts_from_the_time_that_the_task_has():
    alert = typed("Alert", trigger=typed("OffsetTrigger", offset="-PT5M"))
    result, problems = write(task(due=SECOND, alerts={"a": alert}))
    assert (result["alerts"]["a"]["trigger"]["relativeTo"], len(problems)) == ("end", 1)


@pytest.mark.parametrize("series", [[], [event(recurrenceRules=[rule("weekly", count=3)])]])
def test_an_excluded_object_still_does_not_occur(series):
    gone = event(
        start=SECOND, recurrenceId=SECOND, recurrenceIdTimeZone="Europe/Berlin", excluded=True
    )
    document = typed("Group", **STAMPED, entries=[*series, gone])
    result, problems = write(document)
    assert pointers(problems) == [f"/entries/{len(series)}"]
    assert times(result) == times(document)


def test_an_override_costs_what_it_touches_and_not_the_number_of_participants():
    people = {f"p{n}": person(f"mailto:p{n}@example.com") for n in range(300)}
    overrides = {f"{2100 + n}-01-01T00:00:00": {f"participants/p{n}": None} for n in range(300)}
    calendar = jsc.from_dict(meeting(**people) | {"recurrenceOverrides": overrides})
    text = jsc.dumps(calendar, format="jscalendar2", limits=jsc.Limits(max_steps=1))
    assert jsc.to_dict(jsc.loads(text))["recurrenceOverrides"] == overrides


@pytest.mark.parametrize("dialect", ["jscalendar2", "jscalendar-draft"])
def test_the_links_of_other_participants_cost_an_override_nothing(dialect):
    def person(n):
        links = {f"l{n}": typed("Link", href=f"https://example.com/{n}", rel="about")}
        address = {"imip": f"mailto:{n}@example.com"}
        return typed("Participant", roles={"attendee": True}, sendTo=address, links=links)

    overrides = {f"{2100 + n}-01-01T00:00:00": {f"participants/p{n}/name": "N"} for n in range(300)}
    people = {f"p{n}": person(n) for n in range(300)}
    value = event(replyTo={"imip": ADA}, participants=people, recurrenceOverrides=overrides)
    limits = jsc.Limits(max_steps=1000)
    text = jsc.dumps(jsc.from_dict(value), dialect, limits=limits)
    assert jsc.to_dict(jsc.loads(text, limits=limits))["recurrenceOverrides"] == overrides


def test_many_overrides_of_a_very_large_object_meet_the_limit():
    places = {f"l{n}": typed("Location", name="Hall") for n in range(300)}
    overrides = {f"{2100 + n}-01-01T00:00:00": {"title": "Gala"} for n in range(300)}
    calendar = jsc.from_dict(event(locations=places, recurrenceOverrides=overrides))
    with pytest.raises(jsc.LimitError, match=r"^/recurrenceOverrides/.*max_steps"):
        jsc.dumps(calendar, format="jscalendar2", limits=jsc.Limits(max_steps=1000))


def test_what_icalendar_says_and_only_2_0_can_hold_arrives_there():
    lines = [
        "BEGIN:VCALENDAR", "BEGIN:VEVENT", "UID:a",
        "DTSTAMP:20260105T080000Z", "DTSTART:20260302T190000Z",
        "IMAGE;VALUE=URI;DISPLAY=BADGE,GRAPHIC;JSID=i:https://example.com/a.png",
        f"ORGANIZER;X-SEAT=1:{ORGANIZER}",
        f'ATTENDEE;JSID=a;DELEGATED-TO="{BO}","{ORGANIZER}":{ADA}',
        "LOCATION;DERIVED=TRUE:Pub",
        "BEGIN:VLOCATION", "UID:hall", "NAME:Hall", "END:VLOCATION",
        "BEGIN:VLOCATION", "UID:pub", "NAME:Pub", "END:VLOCATION",
        "END:VEVENT", "END:VCALENDAR", "",
    ]  # fmt: skip
    (result,) = written(jsc.to_dict(jsc.loads("\r\n".join(lines))))["entries"]
    assert result["links"]["i"]["display"] == {"badge": True, "graphic": True}
    assert result["participants"]["a"]["delegatedTo"] == {BO: True, ORGANIZER: True}
    assert result["locations"][result["mainLocationId"]]["name"] == "Pub"
    assert "organizerCalendarAddress" in result["iCalendar"]["convertedProperties"]


@pytest.mark.parametrize("stale", ["2.0;Success", True])
def test_a_member_that_an_earlier_conversion_left_behind_does_not_come_back(stale):
    with pytest.warns(jsc.ProblemWarning, match="left behind"):
        text = jsc.dumps(jsc.Task(extra={V1 + "requestStatus": stale}), "jscalendar2")
    assert jsc.loads(text).request_status is None
