import errno
import io
import json
import os
import stat
from datetime import datetime

import pytest

import jscalendar as jsc
from tests.platforms import needs_posix

START = datetime(2027, 1, 4, 9, 30)
EVENT = jsc.Event(start=START, title="Café")


@pytest.mark.parametrize(
    ("name", "opening"),
    [
        ("a.json", b'{"@type":"Event"'),
        ("a", b'{"@type":"Event"'),
        ("a.ICS", b"BEGIN:VCALENDAR\r\n"),
        ("a.jcal", b'["vcalendar"'),
        ("a.jcal.json", b'["vcalendar"'),
    ],
)
def test_the_extension_picks_the_format(tmp_path, name, opening):
    jsc.dump(EVENT, tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(opening)


def test_an_open_file_gets_utf_8():
    file = io.BytesIO()
    jsc.dump(EVENT, file, "ical")
    assert "SUMMARY:Café\r\n".encode() in file.getvalue()


def test_an_unknown_format_lists_the_known_ones():
    with pytest.raises(ValueError, match="jscalendar, jscalendar2, ical, jcal"):
        jsc.dumps(EVENT, format="ics")


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "a.json"
    path.write_text("old")
    with pytest.raises(jsc.Error):
        jsc.dump(jsc.Event(start=START, title=1), path)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"a\.json'"):
        jsc.dump(EVENT, path)
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@needs_posix
def test_replacing_keeps_permissions_and_links(tmp_path):
    path, link = tmp_path / "a.json", tmp_path / "link.json"
    path.touch(0o600)
    link.symlink_to(path)
    jsc.dump(EVENT, link)
    assert link.is_symlink()
    assert jsc.load(path) == EVENT
    assert stat.S_IMODE(path.stat().st_mode) == 0o600


@needs_posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    jsc.dump(EVENT, tmp_path / "pipe")
    assert jsc.loads(os.read(reader, 4096)) == EVENT
    os.close(reader)


def test_without_carriers_each_dropped_member_is_reported():
    carried = {"@type": "ICalComponent", "name": "vevent", "properties": [["x-a", {}, "text", "b"]]}
    event = jsc.Event(
        start=START,
        icalendar=carried,
        keywords={"iCalendar"},
        recurrence_overrides={START: {"iCalendar/properties": [], "keywords/iCalendar": None}},
    )
    problems = []
    value = json.loads(jsc.dumps(event, carriers=False, on_problem=problems.append))
    assert [problem.pointer for problem in problems] == [
        "/iCalendar",
        "/recurrenceOverrides/2027-01-04T09:30:00/iCalendar~1properties",
    ]
    assert "iCalendar" not in value
    assert value["keywords"] == {"iCalendar": True}
    assert value["recurrenceOverrides"] == {"2027-01-04T09:30:00": {"keywords/iCalendar": None}}
    assert event.icalendar == carried


def test_indented_jcal_has_a_line_for_each_property():
    text = jsc.dumps(EVENT, "jcal", indent=1)
    assert json.loads(text) == json.loads(jsc.dumps(EVENT, "jcal"))
    assert '\n    ["summary",{},"text","Café"]' in text


@pytest.mark.parametrize("format", ["jscalendar", "jcal"])
def test_what_could_not_be_read_again_is_not_written(format):
    text = "BEGIN:VCALENDAR\n" + "BEGIN:X-A\n" * 40 + "END:X-A\n" * 40 + "END:VCALENDAR\n"
    with pytest.raises(jsc.LimitError, match="max_depth"):
        jsc.convert(text, format)
    limits = jsc.Limits(max_depth=100)
    assert jsc.loads(jsc.convert(text, format, limits=limits), limits=limits) == jsc.loads(text)


def test_a_text_file_gets_text():
    file = io.StringIO()
    jsc.dump(EVENT, file)
    assert file.getvalue() == jsc.dumps(EVENT)
