"""Files as people save them."""

import codecs

import pytest

from jscalendar._errors import Error, LimitError, ignore, reporter
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._syntax import ical
from tests.syntax.ical.support import event_text, read, read_lines, text_of

LINES = [
    "BEGIN:VCALENDAR",
    "VERSION:2.0",
    "BEGIN:VEVENT",
    "SUMMARY:Café für 5 €",
    "LOCATION:Spaß“",
    "DESCRIPTION:one ",
    " two",
    "BEGIN:VALARM",
    "TRIGGER:-PT5M",
    "END:VALARM",
    "END:VEVENT",
    "END:VCALENDAR",
]
CLEAN = text_of(*LINES)
EVENT = [
    "vevent",
    [
        ["summary", {}, "text", "Café für 5 €"],
        ["location", {}, "text", "Spaß“"],
        ["description", {}, "text", "one two"],
    ],
    [["valarm", [["trigger", {}, "duration", "-PT5M"]], []]],
]
CALENDAR = ["vcalendar", [["version", {}, "text", "2.0"]], [EVENT]]

SILENT = {
    "text": CLEAN,
    "text with a mark": "\ufeff" + CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32")},
    **{name: CLEAN.encode(name) for name in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")},
    "big-endian mark": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    **{repr(end): CLEAN.replace("\r\n", end) for end in ("\n", "\r", "\r\r\n", "\r\n\r\n")},
    "mixed line ends": CLEAN.replace("\r\n", "\n", 3).replace("\r\n", "\r", 3),
    "no last line end": CLEAN.rstrip(),
    "blank lines around": "\n\n" + CLEAN + "\n  \n\n",
    "a line of spaces": CLEAN.replace("LOCATION", "   \r\nLOCATION"),
    "tab fold": CLEAN.replace("\n two", "\n\ttwo"),
    "fold in a name": CLEAN.replace("END:VEVENT", "EN\r\n D:VEV\r\n ENT"),
    "fold in a character": CLEAN.encode().replace(b"\xe2\x82", b"\xe2\r\n \x82"),
    "lower case": CLEAN.replace("BEGIN:VEVENT", "begin:vevent").replace("SUMMARY", "Summary"),
    "DOS end": CLEAN + "\x1a",
    "padded buffer": CLEAN + "\0\0\0",
}
REPORTED = {
    "Windows-1252": CLEAN.encode("cp1252"),
    "one stray byte": CLEAN.encode().replace("é".encode(), b"\xe9"),
    "trailing spaces": CLEAN.replace("\r\n", "  \r\n"),
    "uneven trailing spaces": CLEAN.replace("R\r\n", "R \r\n").replace("€", "€ \t"),
    "indented": text_of(*("    " + line for line in LINES)),
    "first line indented": " " + CLEAN,
    "indented by depth": text_of(*LINES[:2], *("  " + x for x in LINES[2:6]), *LINES[6:]),
    "text above": "My calendar\n\n" + CLEAN,
    "headers above": "HTTP/1.1 200 OK\nContent-Type: text/calendar\nX-Cache: miss\n\n" + CLEAN,
    "text on the first line": "<pre>" + CLEAN,
    "text below": CLEAN + "Sent from my phone",
    "code fence": f"```ics\n{CLEAN}```\n",
    "no VCALENDAR": text_of(*LINES[1:-1]),
    "no END:VCALENDAR": text_of(*LINES[:-1]),
    "no END:VEVENT": CLEAN.replace("END:VEVENT\r\n", ""),
    "no END:VALARM": CLEAN.replace("END:VALARM\r\n", ""),
    "misspelt END": CLEAN.replace("END:VALARM", "END:VALRAM"),
    "early END:VCALENDAR": text_of(*LINES[:2], LINES[-1], *LINES[2:]),
    "soft line breaks": CLEAN.replace(
        "SUMMARY:Café für 5 €", "SUMMARY;QUOTED-PRINTABLE:Caf=C3=\r\n=A9=\r\n f=\r\n C3=BCr 5 €"
    ),
}


@pytest.mark.parametrize("name", SILENT)
def test_a_form_with_one_meaning_reads_as_the_clean_file(name):
    assert read(SILENT[name]) == ([CALENDAR], [])


@pytest.mark.parametrize("name", REPORTED)
def test_a_damaged_form_reads_as_the_clean_file_and_is_reported(name):
    calendars, problems = read(REPORTED[name])
    assert calendars == [CALENDAR]
    assert problems
    assert all(problem.line for problem in problems)


@pytest.mark.parametrize("name", REPORTED)
def test_strict_reading_refuses_a_damaged_form(name):
    with pytest.raises(Error, match=r"^line \d+: "):
        ical.read(REPORTED[name], reporter(None, strict=True), DEFAULT_LIMITS)


@pytest.mark.parametrize("first", [CLEAN, CLEAN.rstrip()])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_joined_files_give_a_calendar_each(first, encoding):
    assert read(first.encode(encoding) + CLEAN.encode(encoding))[0] == [CALENDAR, CALENDAR]


def test_a_guessed_encoding_is_called_ambiguous():
    _, problems = read(CLEAN.encode("cp1252"))
    assert [problem.line for problem in problems] == [4, 5]
    assert "ambiguous" in problems[0].message


def test_a_declared_charset_is_used_and_then_forgotten():
    (calendar,), problems = read(event_text("SUMMARY;CHARSET=Shift_JIS:会議").encode("shift_jis"))
    assert (calendar[2][0][1], problems) == ([["summary", {}, "text", "会議"]], [])


@pytest.mark.parametrize(
    "data",
    [
        event_text("SUMMARY:会議\ud800"),
        event_text("SUMMARY:会議\ud800").encode("utf-16", "surrogatepass"),
        event_text("SUMMARY:会議室").encode().replace(b"\xa4\r", b"\r"),
    ],
    ids=["text", "UTF-16", "UTF-8"],
)
def test_a_broken_character_does_not_spoil_the_others(data):
    (calendar,), (problem,) = read(data)
    assert calendar[2][0][1] == [["summary", {}, "text", "会議\ufffd"]]
    assert problem.line == 3


def test_a_file_cut_anywhere_gives_its_complete_events_and_says_so():
    start = text_of(*LINES[:-1]).encode()
    data = start + text_of(*LINES[2:]).encode()
    second_ends = data.rindex(b"END:VEVENT") + len("END:VEVENT")
    for size in range(len(start), len(data.rstrip())):
        (calendar,), problems = read(data[:size])
        events = [component for component in calendar[2] if component[0] == "vevent"]
        assert len(events) == (2 if size >= second_ends else 1)
        assert events[0][1][0] == EVENT[1][0]
        assert "truncated" in problems[-1].message


def test_the_component_that_was_cut_is_kept_under_another_name():
    (calendar,), _ = read(text_of(*LINES[:4]))
    assert calendar[2] == [["x-incomplete-vevent", EVENT[1][:1], []]]


def test_a_truncated_calendar_does_not_swallow_the_next():
    calendars, (problem,) = read(text_of(*LINES[:4], *LINES))
    assert calendars[1] == CALENDAR
    assert "truncated" in problem.message


def test_an_event_without_its_end_does_not_swallow_the_next():
    (calendar,), _ = read(text_of(*LINES[:-2], *LINES[2:]))
    assert calendar[2] == [EVENT, EVENT]


def test_a_zone_inside_an_event_is_moved_out():
    (calendar,), _ = read(text_of(*LINES[:4], "BEGIN:VTIMEZONE", "END:VTIMEZONE", *LINES[4:]))
    assert calendar[2] == [EVENT, ["vtimezone", [], []]]


def test_a_property_after_the_end_joins_the_calendar():
    (calendar,), _ = read(CLEAN + "X-CACHED:today")
    assert calendar[1][-1] == ["x-cached", {}, "unknown", "today"]


@pytest.mark.parametrize("line", ["no colon", "two words: a", "X;CN=a", "END:VTODO", "BEGIN:a b"])
def test_a_broken_line_is_kept_as_text(line):
    properties, (problem,) = read_lines(line)
    assert (properties, problem.line) == ([["x-invalid-line", {}, "text", line]], 3)


def test_lines_are_counted_as_an_editor_shows_them():
    text = "\n" + CLEAN.replace("BEGIN:VALARM", "\nEXDATE:x,\n 20270104\nBEGIN:VALARM")
    parsed = ical.read(text, ignore, DEFAULT_LIMITS)
    (calendar,) = parsed.calendars
    _, properties, (alarm,) = event = calendar[2][0]
    nodes = [calendar, event, *properties, alarm, alarm[1][0], ["another"]]
    assert [parsed.line_of(node) for node in nodes] == [2, 4, 5, 6, 7, 10, 10, 12, 13, None]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"\xff\xfe", "empty"),
        (b"BEGIN:VCARD\r\nFN:Jos\xe9\r\nEND:VCARD\r\n", "vCard"),
        (b"exports/team.ics", "the name of a file"),
        (b"<!DOCTYPE html>\n<title>Sign in</title>", "HTML page, such as a sign-in"),
        ("<html>".encode("utf-16"), "HTML"),
        (b'<icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0">', "xCal"),
        (b"<?xml version='1.0'?><error/>", "XML"),
        (b"PK\x03\x04\n" + CLEAN.encode(), "ZIP"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"%PDF-1.7", "PDF"),
        (b"Subject,Start Date\nLunch,01/02/2027", "CSV"),
        (b"webcal://example.com/team.ics\n", "download"),
        (b"MIME-Version: 1.0\n\nHello", "email"),
        (CLEAN.replace("\r\n", "\\r\\n").encode(), "line of its own"),
        (b"BEGIN:VCAL", "truncated"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"Not found", 'starts with "Not found"'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_calendar_is_named_even_when_strict(data, cause):
    with pytest.raises(Error, match=cause):
        ical.read(data, reporter(None, strict=True), DEFAULT_LIMITS)


def test_an_input_above_the_size_limit_is_refused():
    assert read(CLEAN, Limits(max_size=len(CLEAN)))[0] == [CALENDAR]
    with pytest.raises(LimitError, match="max_size"):
        read(CLEAN, Limits(max_size=len(CLEAN) - 1))


@pytest.mark.parametrize("name", ["X", "VEVENT", "VALARM", "VCALENDAR"])
def test_nesting_above_the_limit_is_refused_at_its_line(name):
    with pytest.raises(LimitError, match=r"line 65: .*max_depth"):
        read("BEGIN:VCALENDAR\n" + f"BEGIN:{name}\n" * 200_000)


def test_a_raised_limit_allows_nesting_beyond_the_recursion_limit():
    text = text_of("BEGIN:VCALENDAR", *["BEGIN:X"] * 3000, *["END:X"] * 3000, "END:VCALENDAR")
    limits = Limits(max_depth=3001)
    assert ical.write(ical.check(read(text, limits)[0], ignore, limits)) == text


@pytest.mark.parametrize("charset", ["ISO-9999", "punycode", "US-ASCII"])
def test_a_charset_that_does_not_fit_is_reported_and_passed_over(charset):
    (calendar,), problems = read(event_text(f"SUMMARY;CHARSET={charset}:Café").encode("cp1252"))
    assert calendar[2][0][1][0][3] == "Café"
    assert "cannot be read with CHARSET" in problems[0].message
