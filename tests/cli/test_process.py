"""What shows only in a process of its own: pipes, terminals and locales."""

import contextlib
import json
import os
import subprocess
import sys
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import pytest

from tests.platforms import needs_posix

COMMAND = [sys.executable, "-m", "jscalendar"]
MARCH = ["expand", "team.ics", "--start", "2027-03", "--end", "2027-04"]


def process(arguments, **environment):
    return subprocess.run([*COMMAND, *arguments], capture_output=True, env=os.environ | environment)


def in_terminal(arguments, **environment):
    ours, theirs = os.openpty()
    clean = {key: value for key, value in os.environ.items() if "COLOR" not in key}
    environment = clean | {"TERM": "xterm", "PYTHONUTF8": "1"} | environment
    with subprocess.Popen([*COMMAND, *arguments], stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        output = b""
        with contextlib.suppress(OSError):  # Linux ends a terminal's output with an error.
            while chunk := os.read(ours, 65536):
                output += chunk
    os.close(ours)
    return output.decode()


def test_the_version_is_the_packages():
    assert process(["--version"]).stdout.decode().split() == ["jscalendar", version("jscalendar")]


@pytest.mark.parametrize("form", ["table", "month", "json", "ical"])
@pytest.mark.parametrize("unbuffered", ["", "1"])
@needs_posix
def test_an_endless_listing_streams_and_a_closed_pipe_ends_it_quietly(
    save_event, monkeypatch, form, unbuffered
):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    save_event(recurrenceRules=[{"@type": "RecurrenceRule", "frequency": "hourly"}])
    arguments = ["expand", "event.json", "--start", "2027", "--end", "9000", "--format", form]
    with subprocess.Popen(
        [*COMMAND, *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        assert child.stdout.readline()
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_one_line():
    with Path("/dev/full").open("wb") as full:
        run = subprocess.run([*COMMAND, "convert", "team.ics"], stdout=full, stderr=subprocess.PIPE)
    assert (run.returncode, run.stderr) == (1, b"standard output: No space left on device\n")


@needs_posix
def test_data_is_utf_8_in_any_locale_and_tables_follow_it():
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": ""}
    assert "Café".encode() in process(["convert", "team.ics"], **locale).stdout
    assert b"Caf? am Fleet" in process(MARCH, **locale).stdout
    assert b"+---" in process([*MARCH, "--format", "month"], **locale).stdout


@needs_posix
def test_the_default_zone_is_the_local_one():
    first = json.loads(process([*MARCH, "--format", "json"], TZ="Asia/Tokyo").stdout)[0]
    assert first["start"] == "2027-03-01T17:30:00+09:00"


@pytest.mark.parametrize("form", ["table", "month"])
@needs_posix
def test_a_terminal_has_colour_unless_it_is_turned_off_and_lines_fit(form):
    assert "\x1b[" in in_terminal([*MARCH, "--format", form])
    plain = in_terminal([*MARCH, "--format", form], NO_COLOR="1", COLUMNS="40")
    assert "\x1b" not in plain
    assert max(map(len, plain.splitlines())) <= 40


@needs_posix
def test_json_in_a_terminal_escapes_what_the_terminal_would_obey(save_event):
    event = save_event(title="\x9b31m\u202e")
    output = in_terminal(["convert", "event.json"])
    assert output.isascii()
    assert json.loads(output) == event


@needs_posix
def test_many_files_show_progress_in_a_terminal(save_event):
    save_event()
    assert "2/2" in in_terminal(["convert", "team.ics", "event.json", "-o", "out"])


@needs_posix
def test_validate_says_so_in_a_terminal_when_all_is_well():
    assert "team.ics: valid" in in_terminal(["validate", "team.ics"])


@needs_posix
def test_the_verdict_of_validate_stands_when_its_pipe_is_closed(save_event):
    save_event(priority=12)
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "validate", "event.json"], stdout=writer)
    os.close(writer)
    assert done.returncode == 1


@needs_posix
@pytest.mark.parametrize(
    ("setting", "offsets"),
    [
        ("JST-9", ["+09:00"] * 2),
        ("CET-1CEST,M3.5.0,M10.5.0/3", ["+01:00", "+02:00"]),
        ("file", ["-05:00", "-04:00"]),
    ],
)
def test_a_local_zone_without_a_name_is_followed(folder, setting, offsets):
    Path("file").write_bytes(files("tzdata").joinpath("zoneinfo/America/New_York").read_bytes())
    done = process(
        [*MARCH, "--format", "json"], TZ=f":{folder}/file" if setting == "file" else setting
    )
    found = json.loads(done.stdout)
    assert ([found[0]["start"][-6:], found[-1]["start"][-6:]], done.stderr) == (offsets, b"")


@needs_posix
def test_a_local_zone_that_cannot_be_read_is_reported():
    assert b"--time-zone" in process(MARCH, TZ="Nowhere/Land").stderr


@needs_posix
def test_a_terminal_is_told_once_how_a_series_repeats():
    assert in_terminal(MARCH, NO_COLOR="1").count("Stand-up (every week") == 1


@needs_posix
def test_splitting_shows_progress_in_a_terminal():
    assert "Splitting" in in_terminal(["split", "team.ics", "-o", "out"])


@needs_posix
def test_output_to_the_name_of_standard_output_appends():
    Path("log").write_text("earlier\n")
    with Path("log").open("ab") as log:
        subprocess.run(
            [*COMMAND, "convert", "team.ics", "--to", "ics", "-o", "/dev/stdout"], stdout=log
        )
    assert Path("log").read_text("utf-8").startswith("earlier\nBEGIN")
