import contextlib
import errno
import io
import json
import os
import stat
import tempfile
from datetime import datetime
from pathlib import Path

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
    with pytest.raises(ValueError, match="jscalendar, jscalendar2, jscalendar-draft, ical, jcal"):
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


NOBODY = 65534
as_root = pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="needs root")


def test_a_read_only_file_is_left_as_it_is(tmp_path):
    path = tmp_path / "a.json"
    path.write_text("keep")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match=r"a\.json"):
        jsc.dump(EVENT, path)
    assert path.read_text() == "keep"


@as_root
def test_the_owner_stays(tmp_path):
    path = tmp_path / "a.json"
    path.touch(0o640)
    os.chown(path, NOBODY, NOBODY)
    jsc.dump(EVENT, path)
    found = path.stat()
    assert (found.st_uid, found.st_gid, stat.S_IMODE(found.st_mode)) == (NOBODY, NOBODY, 0o640)


@as_root
@pytest.mark.parametrize("folder_mode", [0o777, 0o755])
@pytest.mark.parametrize("file_mode", [0o666, 0o644])
def test_someone_elses_file_is_written_only_as_it_allows(folder_mode, file_mode):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.json")
        path.write_text("keep" * 100)
        path.chmod(file_mode)
        path.parent.chmod(folder_mode)
        text = jsc.dumps(EVENT)
        os.seteuid(NOBODY)
        try:
            with contextlib.suppress(PermissionError):
                jsc.dump(EVENT, path)
        finally:
            os.seteuid(0)
        assert path.read_text("utf-8") == (text if file_mode == 0o666 else "keep" * 100)
        assert (path.stat().st_uid, list(path.parent.iterdir())) == (0, [path])


@needs_posix
def test_a_hard_link_sees_the_new_content(tmp_path):
    path, link = tmp_path / "a.json", tmp_path / "b.json"
    path.write_text("old")
    link.hardlink_to(path)
    jsc.dump(EVENT, path)
    assert jsc.load(link) == EVENT


@needs_posix
def test_the_name_of_an_open_descriptor_appends_as_it_does(tmp_path):
    log, link = tmp_path / "log", tmp_path / "stdout"
    log.write_text("earlier")
    with log.open("ab") as file:
        link.symlink_to(f"/dev/fd/{file.fileno()}")
        jsc.dump(EVENT, link)
    assert log.read_text("utf-8") == "earlier" + jsc.dumps(EVENT)
