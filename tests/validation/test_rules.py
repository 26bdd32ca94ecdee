"""The rules of RFC 8984, each with the place and the words of its problem."""

import pytest

import jscalendar as jsc
from tests.builders import (
    START,
    alert,
    group,
    link,
    location,
    participant,
    rule,
    task,
    typed,
)
from tests.builders import floating_event as event
from tests.validation.documents import CALENDAR, SECOND, found, zone


def with_rule(**members):
    return event(recurrenceRules=[rule(**members)])


def with_person(**members):
    return event(participants={"p": participant(**members)})


def with_link(**members):
    return event(links={"l": link(**members)})


def with_zone(definition, name="/Island"):
    return event(timeZone=name, timeZones={name: definition})


RULE, PERSON, ZONE = "/recurrenceRules/0", "/participants/p", "/timeZones/~1Island"

ERRORS = [
    # 1.4: data types
    (event(links={"a" * 256: link()}), "/links/" + "a" * 256, "1 to 255"),
    (event(links={"a\n": link()}), "/links/a\n", "not a valid Id"),
    (event(sequence=-1), "/sequence", "the least is 0"),
    (event(sequence=1.5), "/sequence", "expected an integer, not 1.5"),
    (event(sequence=True), "/sequence", "expected an integer, not true"),
    (event(start="2027-02-29T09:00:00"), "/start", "not a real date"),
    (event(start="2027-02-01"), "/start", 'write "2027-02-01T00:00:00"'),
    (event(start=START + "Z"), "/start", 'drop "Z"'),
    (event(start=START + ".50"), "/start", f'write "{START}.5"'),
    (event(start=START + "\n"), "/start", "not a local date-time"),
    (event(created=START + ".000Z"), "/created", f'write "{START}Z"'),
    (event(created=START + "z"), "/created", "not a UTC date-time"),
    (event(created=START + "+01:00"), "/created", 'end in "Z"'),
    (event(created="2016-12-31T12:00:60Z"), "/created", "leap second"),
    (event(duration="1h"), "/duration", 'write "PT1H"'),
    (event(duration="-PT1H"), "/duration", "cannot be negative"),
    (event(duration="PT1H5S"), "/duration", 'write "PT1H0M5S"'),
    (event(duration="PT1.0S"), "/duration", 'write "PT1S"'),
    (event(duration=3600), "/duration", 'write it like "PT1H30M"'),
    (event(relatedTo={"a": {}}), "/relatedTo/a", 'add "@type": "Relation"'),
    (with_link(href="example.com"), "/links/l/href", "start with a scheme"),
    (with_link(href="https://example.com/a b"), "/links/l/href", "percent-encode"),
    (with_link(cid="<a@b>"), "/links/l/cid", "not a content id"),
    (with_link(contentType="pdf"), "/links/l/contentType", "not a media type"),
    (with_link(display="badge"), "/links/l", '"rel" is missing; a link with "display"'),
    (with_link(display="badge", rel="about"), "/links/l/rel", 'expected "icon"'),
    # 2 and 3: types and vendors
    (event() | {"@type": "event"}, "/@type", 'did you mean "Event"?'),
    (event() | {"@type": ["Event"]}, "/@type", '"Event", "Task" or "Group", not an array'),
    ({"uid": "u", "start": START}, "", '"@type" is missing; it must be "Event", "Task" or'),
    ([event()], "", "expected an object, not an array"),
    (None, "", "expected an object, not null"),
    (event(status="canceled"), "/status", 'did you mean "cancelled"?'),
    (event(status="vendor:x"), "/status", '"example.com:name"'),
    (event(status=1), "/status", "expected a string"),
    # 4.1 and 4.2: what and where
    (event(method="REQUEST"), "/method", 'like "request"'),
    (event(title=None), "/title", "expected a string, not null"),
    (event(descriptionContentType="image/png"), "/descriptionContentType", '"text/html"'),
    (event(descriptionContentType="text/x;charset=ascii"), "/descriptionContentType", "utf-8"),
    (event(locations={"l": typed("Location", relativeTo="end")}), "/locations/l", "besides"),
    (event(locations={"l": location(links={})}), "/locations/l/links", "must not be empty"),
    (event(locations={"l": location(coordinates="geo:91,0")}), "/locations/l/coordinates", "earth"),
    (event(virtualLocations={"v": typed("VirtualLocation")}), "/virtualLocations/v", '"uri"'),
    (event(locale="en_US"), "/locale", "not a language tag"),
    (event(keywords={"a": False}), "/keywords/a", "expected true"),
    (event(keywords=["a"]), "/keywords", "expected an object"),
    (event(categories={"sport": True}), "/categories/sport", "not a URI"),
    (event(color="bleu"), "/color", "not a color"),
    # 4.3: recurrence
    (event(recurrenceId=START, recurrenceRules=[]), "/recurrenceRules", '"recurrenceId" is set'),
    (event(recurrenceIdTimeZone="Etc/UTC"), "", '"recurrenceId" is missing'),
    (task(recurrenceRules=[rule()]), "", '"start" or "due" is needed'),
    (with_rule(frequency="WEEKLY"), f"{RULE}/frequency", 'did you mean "weekly"?'),
    (with_rule(interval=0), f"{RULE}/interval", "the least is 1"),
    (with_rule(rscale="HEBREW"), f"{RULE}/rscale", 'like "hebrew"'),
    (with_rule(count=1, until=START), f"{RULE}/until", '"count" is set'),
    (with_rule(byDay=[]), f"{RULE}/byDay", "must not be empty"),
    (with_rule(bySetPosition=[1, 0]), f"{RULE}/bySetPosition/1", "the last is -1"),
    (with_rule(byMonthDay=[32]), f"{RULE}/byMonthDay/0", "the most is 31"),
    (with_rule(byMonthDay=["1"]), f"{RULE}/byMonthDay/0", "expected an integer"),
    (with_rule(byMonth=[1]), f"{RULE}/byMonth/0", "expected a string"),
    (with_rule(byMonth=["13"]), f"{RULE}/byMonth/0", "Gregorian"),
    (with_rule(byHour=[24]), f"{RULE}/byHour/0", "the most is 23"),
    (with_rule(rscale="hebrew", byMonthDay=[-31]), f"{RULE}/byMonthDay/0", "up to 30"),
    (with_rule(rscale="chinese", byMonth=["13"]), f"{RULE}/byMonth/0", 'no month "13"'),
    # 4.4: scheduling
    (event(priority=10), "/priority", "the most is 9"),
    (event(replyTo={}), "/replyTo", "must not be empty"),
    (event(replyTo={"a-b": "tel:1"}), "/replyTo/a-b", "letters and digits"),
    (event(replyTo={"imip": "tel:1"}), "/replyTo/imip", "mailto:"),
    (event(replyTo={"web": "http://example.com"}), "/replyTo/web", "https:"),
    (event(sentBy="Ada <ada@example.com>"), "/sentBy", "give it bare"),
    (event(requestStatus="2.0"), "/requestStatus", '"2.0;Success"'),
    (event(participants=[participant()]), "/participants", "expected an object"),
    (event(participants={"p": "Ada"}), PERSON, "expected an object"),
    (with_person(sendTo={"other": "tel:1"}), "", '"replyTo" is missing; a participant that has'),
    (with_person(roles={}), f"{PERSON}/roles", "must not be empty"),
    (with_person(roles={"chiar": True}), f"{PERSON}/roles/chiar", 'did you mean "chair"?'),
    (with_person(delegatedTo={"q": True}), f"{PERSON}/delegatedTo/q", 'has no "q"'),
    (with_person(delegatedFrom={"q": True}), f"{PERSON}/delegatedFrom/q", 'has no "q"'),
    (with_person(memberOf={"q": True}), f"{PERSON}/memberOf/q", 'has no "q"'),
    (with_person(memberOf={"a b": True}), f"{PERSON}/memberOf/a b", "not a valid Id"),
    (with_person(percentComplete=5), f"{PERSON}/percentComplete", "of a task"),
    (task(participants={"p": participant(progress="failed")}), PERSON, "who has accepted"),
    (
        with_person(scheduleStatus=["2.0"]) | {"method": "request"},
        f"{PERSON}/scheduleStatus",
        "scheduling message",
    ),
    # 4.5: alerts
    (event(alerts={"a": alert(trigger="-PT5M")}), "/alerts/a/trigger", "expected an object"),
    (event(alerts={"a": alert(trigger={"offset": "PT1H"})}), "/alerts/a/trigger", "OffsetTrigger"),
    (
        event(alerts={"a": alert(trigger=typed("OffsetTrigger", offset="-5m"))}),
        "/alerts/a/trigger/offset",
        'write "-PT5M"',
    ),
    (event(status="my_app!.x:maybe"), "/status", "a vendor's value"),
    # 4.7: zones
    (event(timeZone="Mars/Olympus"), "/timeZone", "unknown time zone"),
    (event(timeZone="europe/berlin"), "/timeZone", 'did you mean "Europe/Berlin"?'),
    (event(timeZone="Tokyo Standard Time"), "/timeZone", 'did you mean "Asia/Tokyo"?'),
    (event(timeZone="../UTC"), "/timeZone", "unknown time zone"),
    (event(timeZone=1), "/timeZone", "expected a string or null"),
    (event(timeZone="/Island"), "/timeZone", "not defined"),
    (event(locations={"l": location(timeZone="/X")}), "/locations/l/timeZone", "not defined"),
    (event(timeZones={"/Island": zone()}), ZONE, "nothing uses"),
    (event(title="/Island", timeZones={"/Island": zone()}), ZONE, "nothing uses"),
    (
        event(descriptionContentType="text/plain;charset=utf-8;Charset=latin1"),
        "/descriptionContentType",
        "not a media type",
    ),
    (group(event(), timeZones={"/Island": zone()}), ZONE, "nothing uses"),
    (group(with_zone(zone()), event(timeZone="/Island")), "/entries/1/timeZone", "not defined"),
    (with_zone(zone(), "Etc/UTC"), "/timeZones/Etc~1UTC", "a slash"),
    (with_zone(zone(), "/a;b"), "/timeZones/~1a;b", "semicolons"),
    (with_zone(typed("TimeZone", tzId="a")), ZONE, '"standard" or "daylight" is needed'),
    (with_zone(zone() | {"standard": []}), f"{ZONE}/standard", "must not be empty"),
    (with_zone(zone(offsetTo="+01:00")), f"{ZONE}/standard/0/offsetTo", '"+0100"'),
    (with_zone(zone(offsetTo="-0000")), f"{ZONE}/standard/0/offsetTo", "plus sign"),
    (
        with_zone(zone(recurrenceRules=[rule(), rule()])),
        f"{ZONE}/standard/0/recurrenceRules",
        "at most 1 item,",
    ),
    (
        with_zone(zone(recurrenceOverrides={SECOND: {"a/b": 1}})),
        f"{ZONE}/standard/0/recurrenceOverrides/{SECOND}",
        "must be empty",
    ),
    # 5: tasks and groups
    (task(percentComplete=101), "/percentComplete", "the most is 100"),
    (group(event(), task(due="soon")), "/entries/1/due", "not a local date-time"),
    (group(group()), "/entries/0/@type", 'expected "Event" or "Task", not "Group"'),
    (group(None), "/entries/0", "expected an object"),
    # Carried iCalendar data
    (
        event(iCalendar={"name": "vevent", "properties": [["a b", {}, "text", "x"]]}),
        "/iCalendar/properties/0/0",
        "expected a name",
    ),
]

WARNINGS = [
    (group(name="Team"), "/name", 'Group has no property "name"; did you mean "title"?'),
    (event(locations={"l": location(rel="end")}), "/locations/l/rel", 'did you mean "relativeTo"?'),
    (event(locations={"l": location(title="A")}), "/locations/l/title", 'did you mean "name"?'),
    (event(timezone="Etc/UTC"), "/timezone", 'did you mean "timeZone"?'),
    (event(time_zone="Etc/UTC"), "/time_zone", 'did you mean "timeZone"?'),
    (event(mood="good"), "/mood", '"example.com:"'),
    (event(due=START), "/due", 'Event has no property "due"'),
    (event() | {"a.example:b": typed("Mood")}, "/a.example:b/@type", "needs a prefix"),
    (group(typed("event")), "/entries/0/@type", 'did you mean "Event"?'),
    (
        event(alerts={"a": alert(trigger=typed("OffsetTriger"))}),
        "/alerts/a/trigger/@type",
        'did you mean "OffsetTrigger"?',
    ),
    (
        event(alerts={"a": alert(relatedTo={"b": typed("Relation")})}),
        "/alerts/a/relatedTo/b",
        'has no "b"',
    ),
    (with_person(locationId="l"), f"{PERSON}/locationId", "ignored"),
    (with_person(invitedBy="q"), f"{PERSON}/invitedBy", 'has no "q"'),
    (with_rule(rscale="hebrow"), f"{RULE}/rscale", 'did you mean "hebrew"?'),
    (with_rule(byMonth=["5L"]), f"{RULE}/byMonth/0", "no leap months"),
    (with_rule(rscale="hebrew", byMonth=["6L"]), f"{RULE}/byMonth/0", 'no leap month "6L"'),
    (
        with_rule(frequency="weekly", byDay=[typed("NDay", day="mo", nthOfPeriod=2)]),
        f"{RULE}/byDay/0/nthOfPeriod",
        "monthly or yearly",
    ),
    (event(method="invite"), "/method", "iTIP"),
    (with_link(rel="Enclosure"), "/links/l/rel", "lower case"),
    (group(event(), task()), "/entries/1/uid", "entry 0"),
]

FLAWLESS = [
    CALENDAR,
    event(timeZone=None, recurrenceIdTimeZone=None, sequence=2**53 - 1, priority=1.0),
    event(start="2028-02-29T00:00:00.000000001", created="2016-12-31T23:59:60Z"),
    event(duration="P1W2DT3H4M5.6S", status="example.com:pencilled", id="reserved-by-jmap"),
    event(duration=f"P{'9' * 30}D"),
    event(recurrenceId=START),  # Erratum 6873
    with_rule(rscale="ethiopic", byMonth=["13"]),
    with_rule(rscale="hebrew", byMonth=["5L"], byYearDay=[385], byWeekNo=[55]),
    with_rule(rscale="example.com:mars", byMonthDay=[56]),
    event(alerts={"a": alert(trigger=typed("example.com:Arrival", anything=1))}),
    group(with_zone(zone()), timeZones={"/Island": zone()}),
    group(event(recurrenceId=START), event(recurrenceId=SECOND)),
    event(timeZones={"/Island": zone()}) | {"example.com:homeZone": "/Island"},
]


@pytest.mark.parametrize(("document", "pointer", "words"), ERRORS)
def test_a_broken_rule_gives_one_error_at_the_wrong_value(document, pointer, words):
    errors = found(document)
    assert list(errors) == [pointer]
    assert words in errors[pointer]


@pytest.mark.parametrize(("document", "pointer", "words"), WARNINGS)
def test_a_likely_mistake_gives_one_warning(document, pointer, words):
    (problem,) = jsc.validate(document)
    assert (problem.severity, problem.pointer) == ("warning", pointer)
    assert words in problem.message


@pytest.mark.parametrize("document", FLAWLESS)
def test_what_the_rfc_allows_has_no_problem(document):
    assert jsc.validate(document) == []


def test_all_problems_come_at_once():
    broken = event(title=1, color="x", timeZone="Mars", links={"a b": typed("Link")})
    problems = jsc.validate(group(task(uid="t"), broken, source=float("nan")))
    assert sorted(problem.pointer for problem in problems) == [
        "/entries/1/color",
        "/entries/1/links/a b",
        "/entries/1/links/a b",
        "/entries/1/timeZone",
        "/entries/1/title",
        "/source",
    ]


def test_each_missing_member_is_named():
    messages = {problem.message for problem in jsc.validate(typed("Event"))}
    assert messages == {'"start" is missing', '"uid" is missing', '"updated" is missing'}


def test_a_negative_duration_too_long_to_read_is_still_refused():
    assert list(found(event(duration=f"-P{'9' * 5000}D"))) == ["/duration"]
