import pytest

from jscalendar._syntax import ical
from tests.syntax.ical.cases import BOTH_WAYS
from tests.syntax.ical.support import check, event_jcal, read_lines, written


@pytest.mark.parametrize(("line", "prop"), BOTH_WAYS)
def test_a_line_reads_as_its_jcal_also_when_repeated(line, prop):
    assert read_lines(line, line, line) == ([prop] * 3, [])


@pytest.mark.parametrize(("line", "prop"), BOTH_WAYS)
def test_jcal_is_written_as_its_line(line, prop):
    assert written(prop, prop) == [line, line]


@pytest.mark.parametrize("prop", [prop for _, prop in BOTH_WAYS])
def test_good_jcal_passes_the_check_unchanged(prop):
    assert check(event_jcal(prop, prop)) == ([event_jcal(prop, prop)], [])


@pytest.mark.parametrize(
    ("line", "prop"),
    [
        ("summary;Language=de:Tag", ["summary", {"language": "de"}, "text", "Tag"]),
        ("SUMMARY:a, b; c\\Nd C:\\x\\", ["summary", {}, "text", "a, b; c\nd C:\\x\\"]),
        ("SUMMARY;VALUE=text:a", ["summary", {}, "text", "a"]),
        ("SUMMARY;ENCODING=BASE64:Q2Fmw6k=", ["summary", {}, "text", "Café"]),
        ("PRIORITY:+007", ["priority", {}, "integer", 7]),
        ("RRULE:freq=weekly;byday=mo", ["rrule", {}, "recur", {"freq": "WEEKLY", "byday": "MO"}]),
        ("REFRESH-INTERVAL:PT1H", ["refresh-interval", {}, "duration", "PT1H"]),
        ("STRUCTURED-DATA:{}", ["structured-data", {}, "unknown", "{}"]),
        ("X-A;CN=Lee, Jo;X-B=a,b:1", ["x-a", {"cn": "Lee, Jo", "x-b": "a,b"}, "unknown", "1"]),
        ("X-A;CN=a^b:1", ["x-a", {"cn": "a^b"}, "unknown", "1"]),
        ("X-A;X-B=1;X-B=2:1", ["x-a", {"x-b": ["1", "2"]}, "unknown", "1"]),
    ],
)
def test_other_spellings_with_one_meaning_need_no_repair(line, prop):
    assert read_lines(line, line) == ([prop, prop], [])


@pytest.mark.parametrize(
    ("line", "repaired"),
    [
        ("DTSTART:20270104", "DTSTART;VALUE=DATE:20270104"),
        ("DTSTART:2027-01-04", "DTSTART;VALUE=DATE:20270104"),
        ("DTSTART;VALUE=DATE:2027/1/4", "DTSTART;VALUE=DATE:20270104"),
        ("DTSTART;VALUE=DATE:20270104Z", "DTSTART;VALUE=DATE:20270104"),
        ("DTSTART;VALUE=DATE:20270104T000000", "DTSTART;VALUE=DATE:20270104"),
        ("DTSTART;VALUE=DATE:20270104T093000", "DTSTART:20270104T093000"),
        ("DTSTART:2027-01-04 9:30", "DTSTART:20270104T093000"),
        ("DTSTART:20270104t093000z ", "DTSTART:20270104T093000Z"),
        ("DTSTART:2027-01-04T09:30:05.250Z", "DTSTART:20270104T093005Z"),
        ("DTSTART:2027-01-04T22:00:00-03:30", "DTSTART:20270105T013000Z"),
        ("DTSTART:20270104T093000+0100", "DTSTART:20270104T083000Z"),
        ("DTEND:20271231T240000", "DTEND:20280101T000000"),
        ("EXDATE:20270104T093000,", "EXDATE:20270104T093000"),
        ("RDATE:20270104T093000/PT1H", "RDATE;VALUE=PERIOD:20270104T093000/PT1H"),
        ("RDATE;VALUE=PERIOD:20270104/P1D", "RDATE;VALUE=PERIOD:20270104T000000/P1D"),
        ("TRIGGER:20270104T093000Z", "TRIGGER;VALUE=DATE-TIME:20270104T093000Z"),
        ("TRIGGER:PT-15M", "TRIGGER:-PT15M"),
        ("DURATION:P1W2D", "DURATION:P9D"),
        ("DURATION:P1H", "DURATION:PT1H"),
        ("DURATION:P1DT", "DURATION:P1D"),
        ("DURATION:pt1h5.5s", "DURATION:PT1H0M5S"),
        ("TZOFFSETTO:+05:30", "TZOFFSETTO:+0530"),
        ("TZOFFSETTO:-500", "TZOFFSETTO:-0500"),
        ("TZOFFSETTO:0100", "TZOFFSETTO:+0100"),
        ("X-OPENS;VALUE=TIME:8:30", "X-OPENS;VALUE=TIME:083000"),
        ("X-QUIET;VALUE=BOOLEAN:yes", "X-QUIET;VALUE=BOOLEAN:TRUE"),
        ("SEQUENCE: 2.0", "SEQUENCE:2"),
        ("GEO:48.1, 11.5", "GEO:48.1;11.5"),
        ("GEO:48,1\\;11,5", "GEO:48.1;11.5"),
        ("REQUEST-STATUS:2.0\\;Done", "REQUEST-STATUS:2.0;Done"),
        ("STATUS:CONFIRMED ", "STATUS:CONFIRMED"),
        ("URL: https://example.com", "URL:https://example.com"),
        ("URL;VALUE=DATE:https://example.com", "URL:https://example.com"),
        ("SUMMARY;VALUE=UNKNOWN:a", "SUMMARY:a"),
        ("RRULE:FREQ=WEEKLY;BYDAY=MO, TU;COUNT=;", "RRULE:FREQ=WEEKLY;BYDAY=MO,TU"),
        ("RRULE:RRULE:FREQ=DAILY;UNTIL=2027-03-01", "RRULE:FREQ=DAILY;UNTIL=20270301"),
        ("RRULE:FREQ=DAILY;FREQ=DAILY;null", "RRULE:FREQ=DAILY"),
        ("ATTACH;ENCODING=BASE64:AP8=", "ATTACH;ENCODING=BASE64;VALUE=BINARY:AP8="),
        ("ATTACH;VALUE=BINARY:AP8=", "ATTACH;ENCODING=BASE64;VALUE=BINARY:AP8="),
        ("IMAGE;ENCODING=BASE64;VALUE=BINARY:A P8", "IMAGE;ENCODING=BASE64;VALUE=BINARY:AP8="),
        ("SUMMARY;ENCODING=QUOTED-PRINTABLE:Caf=C3=A9=0D=0A1=1", "SUMMARY:Café\\n1=1"),
        ("SUMMARY;CHARSET=KOI8-R;ENCODING=QUOTED-PRINTABLE:=E4=C1", "SUMMARY:Да"),
        ("SUMMARY :a", "SUMMARY:a"),
        ("SUMMARY;:a", "SUMMARY:a"),
        ("SUMMARY;LOUD:a", "SUMMARY;X-INVALID-PARAMETER=LOUD:a"),
        ("SUMMARY;LANGUAGE=de;LANGUAGE=de:a", "SUMMARY;LANGUAGE=de:a"),
        ("SUMMARY;LANGUAGE=de;LANGUAGE=fr:a", "SUMMARY;LANGUAGE=de;X-REPEATED-LANGUAGE=fr:a"),
        ('ATTENDEE;CN="Jo "J" Lee":mailto:j@x', "ATTENDEE;CN=Jo ^'J^' Lee:mailto:j@x"),
        ("ATTENDEE;SENT-BY=mailto:a@x:mailto:j@x", 'ATTENDEE;SENT-BY="mailto:a@x":mailto:j@x'),
        ("DUE;TZID=(UTC+01:00) A:20270104T093000", 'DUE;TZID="(UTC+01:00) A":20270104T093000'),
        ("DUE;TZID=tzone://A/Utc:20270104T093000", 'DUE;TZID="tzone://A/Utc":20270104T093000'),
        ('DUE;TZID="Asia/Tokyo:20270104T093000"', "DUE;TZID=Asia/Tokyo:20270104T093000"),
    ],
)
def test_a_loose_line_is_repaired_and_reported_each_time(line, repaired):
    properties, problems = read_lines(line, line)
    assert written(*properties) == [repaired, repaired]
    assert {problem.line for problem in problems} == {3, 4}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("DTSTART:01/02/2027", "ambiguous"),
        ("DTSTART:20270229T093000", "no such day"),
        ("CREATED:00001231T000000Z", "no such day"),
        ("DTSTART:20270104T250000", "no such time"),
        ("DTSTART:99991231T230000-0500", "outside the years"),
        ("DTSTART:20270104T09300", "not a valid DATE-TIME"),
        ("DTSTART:２０２７0104T093000", "not a valid DATE-TIME"),
        ("DTSTART:20270104T093000,20270105T093000", "not a valid DATE-TIME"),
        ("DURATION:P1M", "ambiguous"),
        ("DURATION:PT", "not a valid DURATION"),
        ("DURATION:PT1.5H", "not a valid DURATION"),
        ("TRIGGER:PT-1H30M", "not a valid DURATION"),
        ("GEO:48,1", "not a valid FLOAT"),
        ("GEO:nan;inf", "not a valid FLOAT"),
        ("SEQUENCE:1.000", "not a valid INTEGER"),
        ("SEQUENCE:" + "9" * 5000, "not a valid INTEGER"),
        ("TZOFFSETTO:+2500", "not a valid UTC-OFFSET"),
        ("RRULE:", "empty"),
        ("RRULE:COUNT=3", "no FREQ"),
        ("RRULE:FREQ=FORTNIGHTLY", "FREQ=FORTNIGHTLY"),
        ("RRULE:FREQ=DAILY;COUNT=1;COUNT=2", "repeats"),
        ("RRULE:FREQ=WEEKLY;BYDAY=MO;TU", '"TU"'),
        ("RRULE:W1 MO #0", "vCalendar 1.0"),
        ("SUMMARY;ENCODING=BASE64:AP8=", "not text"),
        ("SUMMARY;ENCODING=BASE64:?", "not base64"),
    ],
    ids=lambda text: text[:40],
)
def test_an_unreadable_value_is_kept_and_its_cause_named(line, cause):
    (prop,), (problem,) = read_lines(line)
    assert prop[2] == "unknown"
    assert written(prop) == [line]
    assert cause in problem.message
    assert problem.line == 3


def test_an_unreadable_value_keeps_the_type_it_claimed():
    properties, _ = read_lines("DTSTART;VALUE=DATE:soon")
    assert properties == [["dtstart", {"x-invalid-type": "DATE"}, "unknown", "soon"]]


def test_a_mixed_list_gives_a_property_for_each_type():
    properties, _ = read_lines("EXDATE:20270104T093000,20270105,soon,20270106T093000", "UID:a")
    assert properties == [
        ["exdate", {}, "date-time", "2027-01-04T09:30:00", "2027-01-06T09:30:00"],
        ["exdate", {}, "date", "2027-01-05"],
        ["exdate", {}, "unknown", "soon"],
        ["uid", {}, "text", "a"],
    ]


def test_a_bad_value_after_a_good_one_of_the_same_property_is_still_noticed():
    properties, problems = read_lines("DUE:20270228T090000", "DUE:20270230T090000", "DUE")
    assert [prop[2:] for prop in properties[1:]] == [
        ["unknown", "20270230T090000"],
        ["text", "DUE"],
    ]
    assert [problem.line for problem in problems] == [4, 5]


def test_equal_lines_share_nothing():
    properties, _ = read_lines(*["SUMMARY;LANGUAGE=de:a"] * 3)
    properties[0][1].clear()
    properties[1][1].clear()
    assert properties[2][1] == {"language": "de"}


def test_an_unknown_property_can_be_read_as_a_type():
    until = ["tzuntil", {}, "unknown", "20300101T000000Z"]
    assert ical.read_as(until, "date-time")[2:] == ["date-time", "2030-01-01T00:00:00Z"]
    assert ical.read_as(until, "integer") is until


@pytest.mark.parametrize("part", ["WKST=XX", "WKST1", "WKST=", "WKST=1", "SKIP=NEVER", "count=3"])
def test_a_malformed_part_that_cannot_change_the_times_does_not_cost_the_rule(part):
    (prop,), (_,) = read_lines(f"RRULE:FREQ=WEEKLY;COUNT=3;BYDAY=MO;{part}")
    assert prop[2:] == ["recur", {"freq": "WEEKLY", "count": 3, "byday": "MO"}]


@pytest.mark.parametrize(
    "rule",
    [
        "FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,SU;WKST=XX",
        "FREQ=YEARLY;BYWEEKNO=1;WKST1",
        "FREQ=YEARLY;RSCALE=HEBREW;SKIP=NEVER",
        "FREQ=DAILY;COUNT=3;COUNT=4",
    ],
)
def test_a_malformed_part_that_can_change_the_times_is_not_guessed_at(rule):
    assert read_lines(f"RRULE:{rule}")[0][0][2:] == ["unknown", rule]


@pytest.mark.parametrize(
    ("given", "parts"),
    [
        ("INTERVAL=2;BYDAY=SU;WKST=XX", {"interval": 2, "byday": "SU"}),
        ("INTERVAL=2;BYDAY=MO,WE;WKST=1", {"interval": 2, "byday": ["MO", "WE"]}),
        ("RSCALE=GREGORIAN;SKIP=YES", {"rscale": "GREGORIAN"}),
        ("COUNT=3;UNTIL=null;INTERVAL=undefined", {"count": 3}),
        ("COUNT=10.0;INTERVAL=2.0", {"count": 10, "interval": 2}),
        ('BYDAY="MO WE, -1 FR"', {"byday": ["MO", "WE", "-1FR"]}),
    ],
)
def test_a_rule_as_a_script_prints_it_is_repaired(given, parts):
    (prop,), (_,) = read_lines(f"RRULE:FREQ=WEEKLY;{given}")
    assert prop[2:] == ["recur", {"freq": "WEEKLY", **parts}]


def test_a_week_may_start_on_a_day_that_is_spelled_out():
    (prop,), _ = read_lines("RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO;WKST=Sunday")
    assert prop[3]["wkst"] == "SU"


def test_a_repair_far_into_a_long_value_shows_what_changed():
    _, (problem,) = read_lines(f"URL:https://example.com/{'a' * 80}/end ")
    assert problem.message.endswith('/end " as "...aaaaaaaaaaaaaaaa/end"')
