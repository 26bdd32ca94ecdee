"""JSCalendar documents whose exports the peers read. Each is expanded from 2026 to 2031."""

from datetime import UTC, datetime

from tests.builders import alert, link, typed
from tests.validation.documents import MEETING

WINDOW = datetime(2026, 1, 1, tzinfo=UTC), datetime(2032, 1, 1, tzinfo=UTC)
BERLIN, NEW_YORK, TOKYO = "Europe/Berlin", "America/New_York", "Asia/Tokyo"


def item(kind, **members):
    return typed(kind, uid="case@example.com", updated="2026-01-05T08:00:00Z") | members


def rule(frequency, days="", **members):
    """`days` is spelled like "mo -1fr"."""
    by_day = [
        typed("NDay", day=day[-2:]) | ({"nthOfPeriod": int(day[:-2])} if day[:-2] else {})
        for day in days.split()
    ]
    return typed("RecurrenceRule", frequency=frequency, **members) | present(byDay=by_day)


def present(**members):
    return {name: value for name, value in members.items() if value}


def event(start, zone=None, *rules, overrides=None, **members):
    optional = present(timeZone=zone, recurrenceRules=list(rules), recurrenceOverrides=overrides)
    return item("Event", title="Case", start=start, duration="PT1H") | optional | members


def all_day(day, *rules, **members):
    members = {"duration": "P1D", "showWithoutTime": True} | members
    return event(f"{day}T00:00:00", None, *rules, **members)


def task(*rules, **members):
    return item("Task", title="Chore") | present(recurrenceRules=list(rules)) | members


def weekly(zone, start="2027-01-04T09:30:00", **members):
    return event(start, zone, rule("weekly"), **members)


def ruled(*rules, start="2027-01-04T09:30:00", **members):
    return event(start, BERLIN, *rules, **members)


def overridden(overrides, zone=BERLIN):
    """Six Mondays, across the changes of March in both Europe and America."""
    return event("2027-03-01T09:30:00", zone, rule("weekly", count=6), overrides=overrides)


def ending_in(zone):
    return {"arrival": typed("Location", relativeTo="end", timeZone=zone)}


def change(start, before, after, *rules, **members):
    optional = present(recurrenceRules=list(rules))
    return (
        typed("TimeZoneRule", start=start, offsetFrom=before, offsetTo=after, **optional) | members
    )


def in_custom_zone(name="Island", **observances):
    return weekly(f"/{name}", timeZones={f"/{name}": typed("TimeZone", tzId=name, **observances)})


def first_sunday(month, **members):
    return rule("yearly", "1su", byMonth=[str(month)], **members)


WINTER = change("2000-10-01T03:00:00", "+0200", "+0100", first_sunday(10))
SUMMER = change("2000-05-07T02:00:00", "+0100", "+0200", first_sunday(5))

ZONES = {
    "single event": event("2027-07-01T09:30:00", BERLIN),
    "utc": weekly("Etc/UTC"),
    "floating": weekly(None),
    "berlin": weekly(BERLIN),
    "new york": weekly(NEW_YORK),
    "southern summer": weekly("Australia/Sydney"),
    "half an hour of summer time": weekly("Australia/Lord_Howe"),
    "negative summer time": weekly("Europe/Dublin"),
    "changes that follow ramadan": weekly("Africa/Casablanca"),
    "change on the day after the last thursday": weekly("Africa/Cairo", "2027-01-01T09:30:00"),
    "change on a friday before a sunday": weekly("Asia/Jerusalem", "2027-01-01T09:30:00"),
    "change at midnight": weekly("America/Santiago", "2027-01-03T09:30:00"),
    "quarter-hour offset": weekly("Asia/Kathmandu"),
    "fourteen hours ahead": weekly("Pacific/Kiritimati"),
    "fixed offset": weekly("Etc/GMT+5"),
    "zone alias": weekly("US/Pacific"),
    "series older than the zone's rules": event("1999-03-20T09:30:00", NEW_YORK, rule("monthly")),
    "zone that gave up summer time": event(
        "2015-01-15T09:30:00", "America/Sao_Paulo", rule("monthly")
    ),
    "start in a gap": event("2027-03-28T02:30:00", BERLIN),
    "start in a fold": event("2027-10-31T02:30:00", BERLIN, duration="PT15M"),
    "end in the second pass of a fold": event("2027-10-31T01:30:00", BERLIN, duration="PT2H"),
    "hours across a change": event("2027-03-27T12:00:00", BERLIN, duration="PT24H"),
    "a day across a change": event("2027-03-27T12:00:00", BERLIN, duration="P1D"),
    "hours of a series across a change": event(
        "2027-03-20T22:00:00", BERLIN, rule("weekly", count=3), duration="PT8H"
    ),
    "days of a series across a change": event(
        "2027-03-20T12:00:00", BERLIN, rule("weekly", count=3), duration="P2D"
    ),
    "no length": event("2027-07-01T09:30:00", BERLIN, rule("daily", count=3), duration="PT0S"),
    "weeks and days long": event("2027-07-01T09:30:00", BERLIN, duration="P1W2DT3H"),
    "fractions of a second": event("2027-07-01T09:30:00.25", BERLIN, rule("daily", count=3)),
    "end in another zone": event(
        "2027-04-01T09:00:00", BERLIN, duration="PT10H30M", locations=ending_in(TOKYO)
    ),
    "series that ends in another zone": event(
        "2027-03-01T09:00:00",
        BERLIN,
        rule("weekly", count=6),
        duration="PT8H",
        locations=ending_in(NEW_YORK),
    ),
    "custom zone": in_custom_zone(standard=[WINTER], daylight=[SUMMER]),
    "custom zone without changes": in_custom_zone(
        standard=[change("1970-01-01T00:00:00", "-0330", "-0330")]
    ),
    "custom zone with an awkward name": in_custom_zone(
        "(UTC+01) Isle of Ré", standard=[WINTER], daylight=[SUMMER]
    ),
    "custom zone whose summer time ends": in_custom_zone(
        standard=[WINTER],
        daylight=[SUMMER | {"recurrenceRules": [first_sunday(5, until="2028-12-31T00:00:00")]}],
    ),
    "custom zone with listed changes": in_custom_zone(
        standard=[
            change(
                "2020-10-04T03:00:00",
                "+0200",
                "+0100",
                recurrenceOverrides={"2027-09-05T03:00:00": {}, "2028-09-03T03:00:00": {}},
            )
        ],
        daylight=[
            change(
                "2027-06-06T02:00:00",
                "+0100",
                "+0200",
                recurrenceOverrides={"2028-06-04T02:00:00": {}},
            )
        ],
    ),
    "custom zone named like an iana zone": in_custom_zone(
        TOKYO, standard=[WINTER], daylight=[SUMMER]
    ),
}

RULES = {
    "count": ruled(rule("daily", count=10, interval=3)),
    "until on the last start": ruled(rule("weekly", until="2027-06-28T09:30:00")),
    "until a second before a start": ruled(rule("weekly", until="2027-06-28T09:29:59")),
    "until west of greenwich": event(
        "2027-01-04T21:30:00", NEW_YORK, rule("daily", until="2027-03-20T21:30:00")
    ),
    "until east of greenwich": event(
        "2027-01-04T06:00:00", TOKYO, rule("daily", until="2027-01-09T05:00:00")
    ),
    "floating until": event(
        "2027-01-04T09:30:00", None, rule("daily", until="2027-01-09T09:30:00")
    ),
    "fortnights that begin on sunday": ruled(
        rule("weekly", "mo su", interval=2, firstDayOfWeek="su", count=9)
    ),
    "last friday": ruled(rule("monthly", "-1fr"), start="2027-01-29T15:00:00"),
    "last workday": ruled(
        rule("monthly", "mo tu we th fr", bySetPosition=[-1]), start="2027-01-29T15:00:00"
    ),
    "the 31st": ruled(rule("monthly"), start="2027-01-31T15:00:00"),
    "last day of the month": ruled(rule("monthly", byMonthDay=[-1]), start="2027-01-31T15:00:00"),
    "friday the 13th": ruled(rule("monthly", "fr", byMonthDay=[13]), start="2027-08-13T15:00:00"),
    "fourth thursday of november": ruled(
        rule("yearly", "4th", byMonth=["11"]), start="2027-11-25T15:00:00"
    ),
    "days of the year": ruled(rule("yearly", byYearDay=[4, 100, -1])),
    "week of the year": ruled(rule("yearly", "mo", byWeekNo=[1, 20])),
    "twice a day": ruled(rule("daily", byHour=[9, 17], count=9)),
    "hourly": ruled(rule("hourly", interval=5, count=30)),
    "minutely": ruled(rule("minutely", interval=45, count=30)),
    "two rules": ruled(rule("weekly", count=5), rule("monthly", count=4)),
    "excluding rule": ruled(
        rule("daily", count=30), excludedRecurrenceRules=[rule("weekly", "sa su")]
    ),
    "start that the rule does not give": ruled(rule("weekly", "we", until="2027-02-01T00:00:00")),
    "count with a start that the rule does not give": ruled(rule("weekly", "we", count=4)),
    "skip backward": ruled(rule("monthly", skip="backward", count=6), start="2027-01-31T15:00:00"),
    "hebrew year": all_day("2027-04-22", rule("yearly", rscale="hebrew")),
    "leap month": all_day(
        "2027-02-15",
        rule("yearly", rscale="hebrew", byMonth=["5L"], byMonthDay=[8], skip="forward"),
    ),
}

DAYS = {
    "one day": all_day("2027-03-28"),
    "several days": all_day("2027-03-26", duration="P4D"),
    "a week": all_day("2027-03-22", duration="P1W"),
    "birthday": all_day("1985-07-14", rule("yearly")),
    "leap day": all_day("2024-02-29", rule("yearly")),
    "days until": all_day("2027-01-04", rule("weekly", until="2027-02-01T00:00:00")),
    "days with overrides": all_day(
        "2027-01-04",
        rule("weekly", count=5),
        overrides={
            "2027-01-11T00:00:00": {"excluded": True},
            "2027-01-18T00:00:00": {"start": "2027-01-19T00:00:00", "duration": "P2D"},
            "2027-01-28T00:00:00": {},
        },
    ),
    "day that gets a time": all_day(
        "2027-01-04",
        rule("weekly", count=3),
        overrides={
            "2027-01-11T00:00:00": {
                "start": "2027-01-11T14:00:00",
                "duration": "PT2H",
                "timeZone": BERLIN,
                "showWithoutTime": False,
            }
        },
    ),
    "day in a zone": all_day("2027-07-01", rule("weekly", count=3), timeZone=TOKYO),
}

THIRD = "2027-03-15T09:30:00"
OVERRIDES = {
    "excluded": overridden({THIRD: {"excluded": True}, "2027-03-29T09:30:00": {"excluded": True}}),
    "first excluded": overridden({"2027-03-01T09:30:00": {"excluded": True}}),
    "retitled": overridden({THIRD: {"title": "Other"}}),
    "first moved": overridden({"2027-03-01T09:30:00": {"start": "2027-02-26T08:00:00"}}),
    "moved across a change": overridden({THIRD: {"start": "2027-03-30T11:00:00"}}),
    "moved years away": overridden({THIRD: {"start": "2030-07-01T11:00:00"}}),
    "moved before the series": overridden({THIRD: {"start": "2026-07-01T11:00:00"}}),
    "moved onto another": overridden({THIRD: {"start": "2027-03-22T09:30:00", "title": "Other"}}),
    "lengthened": overridden({THIRD: {"duration": "PT3H"}}),
    "cancelled": overridden({THIRD: {"status": "cancelled"}}),
    "moved to another zone": overridden({THIRD: {"timeZone": NEW_YORK}}),
    "made floating": overridden({THIRD: {"timeZone": None}}),
    "made all-day": overridden(
        {
            THIRD: {
                "start": "2027-03-15T00:00:00",
                "duration": "P1D",
                "timeZone": None,
                "showWithoutTime": True,
            }
        }
    ),
    "added": overridden({"2027-03-17T14:00:00": {}, "2027-07-01T14:00:00": {}}),
    "added before the start": overridden({"2026-07-01T14:00:00": {}}),
    "added and changed": overridden(
        {"2027-03-17T14:00:00": {"title": "Other", "duration": "PT2H"}}
    ),
    "only added": ruled(overrides={"2027-02-01T10:00:00": {}, "2027-07-01T10:00:00": {}}),
    "floating overrides": overridden(
        {
            THIRD: {"excluded": True},
            "2027-03-22T09:30:00": {"start": "2027-03-23T10:00:00"},
            "2027-05-01T08:00:00": {},
        },
        zone=None,
    ),
    "overrides in utc": overridden(
        {
            THIRD: {"excluded": True},
            "2027-03-22T09:30:00": {"start": "2027-03-23T10:00:00"},
            "2027-05-01T08:00:00": {},
        },
        zone="Etc/UTC",
    ),
    "occurrence without its series": event(
        "2027-03-16T11:00:00", BERLIN, recurrenceId=THIRD, recurrenceIdTimeZone=BERLIN
    ),
}

TASKS = {
    "task with start and due": task(
        start="2027-03-27T09:00:00", due="2027-03-29T17:00:00", timeZone=BERLIN
    ),
    "task with only a due": task(due="2027-04-02T17:00:00", timeZone=BERLIN),
    "task with only a start": task(start="2027-04-02T17:00:00", timeZone=BERLIN),
    "task without a time": task(progress="completed", percentComplete=100),
    "recurring task": task(
        rule("weekly", count=6),
        start="2027-03-01T09:00:00",
        due="2027-03-01T17:00:00",
        timeZone=BERLIN,
        recurrenceOverrides={
            "2027-03-08T09:00:00": {"excluded": True},
            "2027-03-15T09:00:00": {"title": "Other"},
        },
    ),
    "recurring due": task(rule("monthly", count=6), due="2027-01-15T17:00:00", timeZone=BERLIN),
}

AWKWARD = {
    "separators": 'a,b;c:d="e"',
    "backslashes": "C:\\new\\table \\, \\; \\\\ end\\",
    "carets": "x^2 ^n ^' ^^",
    "line breaks": "one\nEND:VEVENT\nBEGIN:VEVENT\n\n two",
    "percent signs": "100%2C %3A %5C %3B",
    "spaces": "  around\ta tab  ",
    "long words of many bytes": "é日本語👩‍👩‍👧" * 30,
    "spaces at each fold": "a" + " " * 200 + "b",
}


def with_text(text):
    person = typed(
        "Participant", name=text, roles={"attendee": True}, sendTo={"imip": "mailto:b@example.com"}
    )
    return event(
        "2027-01-04T09:30:00",
        BERLIN,
        title=text,
        description=text,
        keywords={text: True, "plain": True},
        locations={"a": typed("Location", name=text)},
        replyTo={"imip": "mailto:a@example.com"},
        participants={"b": person},
    )


OTHERS = {
    **{f"text with {name}": with_text(text) for name, text in AWKWARD.items()},
    "meeting with many members": MEETING,
    "invitation": with_text("Review") | {"method": "request", "sequence": 2},
    "inline attachment": ruled(
        links={
            "a": link(href="data:text/plain;base64,QUJD", contentType="text/plain", rel="enclosure")
        }
    ),
    "inline image": ruled(
        links={"a": link(href="data:image/png;base64,QUJD", contentType="image/png", rel="icon")}
    ),
    "typed link": ruled(links={"a": link(rel="describedby", title="Agenda")}),
    "snoozed alert": ruled(
        alerts={
            "a": alert(acknowledged="2027-01-04T08:26:00Z"),
            "b": alert(
                trigger=typed("AbsoluteTrigger", when="2027-01-04T08:31:00Z"),
                relatedTo={"a": typed("Relation", relation={"parent": True})},
            ),
        }
    ),
    "localized": ruled(locale="en", localizations={"de": {"title": "Fall"}}),
    "email alert": ruled(
        alerts={"a": typed("Alert", action="email", trigger=typed("OffsetTrigger", offset="-P1D"))}
    ),
    "group": item(
        "Group",
        title="Team",
        entries=[
            weekly(BERLIN, uid="a"),
            weekly(NEW_YORK, uid="b"),
            all_day("2027-05-01", uid="c"),
            event("2026-07-01T08:00:00", BERLIN, uid="d"),
        ],
    ),
}

CASES = ZONES | RULES | DAYS | OVERRIDES | TASKS | OTHERS

# Past 2037, where the tables of changes in zone files end.
FAR_WINDOW = datetime(2099, 1, 1, tzinfo=UTC), datetime(2101, 1, 1, tzinfo=UTC)
FAR = {
    "berlin in 2100": event("2027-01-28T09:30:00", BERLIN, rule("monthly")),
    "sydney in 2100": event("2027-01-04T09:30:00", "Australia/Sydney", rule("monthly")),
    "custom zone in 2100": ZONES["custom zone"] | {"recurrenceRules": [rule("monthly")]},
    "single event in 2100": event("2100-07-01T09:30:00", NEW_YORK),
}
