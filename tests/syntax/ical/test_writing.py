import pytest

from jscalendar._errors import Error
from jscalendar._syntax import ical
from tests.syntax.ical.support import event_jcal, read, written


@pytest.mark.parametrize("letter", ["a", "é", "€", "🎉"])
@pytest.mark.parametrize("shift", range(4))
def test_lines_are_filled_to_75_octets_without_splitting_a_character(letter, shift):
    calendar = event_jcal(["summary", {}, "text", "x" * shift + letter * 200])
    text = ical.write([calendar])
    sizes = [len(line.encode()) for line in text.split("\r\n")[2:-3]]
    assert max(sizes) <= 75
    assert min(sizes[:-1]) > 75 - len(letter.encode())
    assert read(text) == ([calendar], [])


@pytest.mark.parametrize(
    ("prop", "line"),
    [
        (["summary", {}, "text", "a\r\nX:1\rb"], r"SUMMARY:a\nX:1\nb"),
        (["x-a", {}, "unknown", "a\r\nX:1"], r"X-A:a\nX:1"),
        (["url", {}, "uri", "a\r\nX:1"], "URL:a%0D%0AX:1"),
        (["x-a", {"cn": '";X=1:\r\nX:1'}, "unknown", ""], 'X-A;CN="^\';X=1:^nX:1":'),
        (["x-a", {"cn": "a\\"}, "unknown", ""], 'X-A;CN="a\\":'),
        (["summary", {"encoding": "QUOTED-PRINTABLE"}, "text", "a="], "SUMMARY:a="),
        (["summary", {"encoding": "QUOTED-\0PRINTABLE"}, "text", "a="], "SUMMARY:a="),
        (
            ["x-a", {"encoding": "QUOTED-PRINTABLE"}, "unknown", "="],
            "X-A;ENCODING=QUOTED-PRINTABLE:=3D",
        ),
    ],
)
def test_text_cannot_leave_its_place(prop, line):
    assert written(prop) == [line]


@pytest.mark.parametrize("name", ["", "a\r\nX", "a:b", "a;b=c", "a b", "a\n", "begın"])
@pytest.mark.parametrize("place", ["component", "property", "parameter", "type"])
def test_a_name_that_could_change_the_structure_is_refused(name, place):
    component = {
        "component": [name, [], []],
        "property": ["vevent", [[name, {}, "text", ""]], []],
        "parameter": ["vevent", [["summary", {name: ""}, "text", ""]], []],
        "type": ["vevent", [["summary", {}, name, ""]], []],
    }[place]
    with pytest.raises(Error, match="not an iCalendar name"):
        ical.write([["vcalendar", [], [component]]])


@pytest.mark.parametrize("name", ["begin", "END"])
def test_a_property_cannot_pose_as_a_delimiter(name):
    with pytest.raises(Error, match="cannot be named"):
        written([name, {}, "unknown", "VEVENT"])


def test_forbidden_characters_are_left_out_and_reported():
    problems = []
    prop = ["summary", {"x-a": "\x7f"}, "text", "a\0\x1b\tb\ud800"]
    assert written(prop, report=problems.append) == ["SUMMARY;X-A=:a\tb"]
    assert "SUMMARY" in problems[0].message


@pytest.mark.parametrize(
    ("prop", "line"),
    [
        (["attach", {}, "binary", "AP8="], "ATTACH;ENCODING=BASE64;VALUE=BINARY:AP8="),
        (["rrule", {}, "recur", {"count": 2, "freq": "DAILY"}], "RRULE:FREQ=DAILY;COUNT=2"),
        (["duration", {}, "duration", "P1W1D"], "DURATION:P8D"),
        (["geo", {}, "float", [48, 1e21]], "GEO:48;1000000000000000000000"),
    ],
)
def test_output_has_the_form_that_rfc_5545_requires(prop, line):
    assert written(prop) == [line]


@pytest.mark.parametrize("tail", ["BEGIN:VEVENT", "END:VEVENT", "   ", "BEGIN:VTODO UID:a"])
def test_folded_text_is_never_taken_for_layout(tail):
    for size in range(50, 160):
        calendar = event_jcal(["summary", {}, "text", "a" * size + tail], ["uid", {}, "text", "a"])
        assert read(ical.write([calendar])) == ([calendar], [])


def test_components_that_were_written_beforehand_give_the_same_text_and_problems():
    events = [["vevent", [["summary", {}, "text", text]], []] for text in ("a", "b\x01", "a")]
    head = [["x-name", {}, "text", "c\x02"]]
    writer, direct, later = ical.Writer(), [], []
    text = ical.write([["vcalendar", head, events]], direct.append)
    parts = [writer.written([event]) for event in events]
    assert ical.write([["vcalendar", head, parts]], later.append) == text
    assert later == direct
    assert len(direct) == 2
