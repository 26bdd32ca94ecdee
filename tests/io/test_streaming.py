"""A large input is read a few entries at a time. That must show in nothing but the memory."""

import contextlib
import gzip
import io
import json
import random
import tracemalloc
from pathlib import Path

import pytest
from click.testing import CliRunner

import jscalendar as jsc
from jscalendar._cli import main
from jscalendar._errors import ignore
from jscalendar._io import entries
from jscalendar._json import pieces
from jscalendar._syntax.ical import parts
from tests.benchmarks import calendars
from tests.builders import component, event, group, vcalendar, vevent, vtimezone, vtodo
from tests.fuzz import mutations

ALARM = component("VALARM", "ACTION:DISPLAY", "DESCRIPTION:Now", "TRIGGER:-PT5M")
ON_MARS = "DTSTART;TZID=Mars:20260302T090000"
THIRD = "RECURRENCE-ID;TZID=Europe/Berlin:20260303T090000"
ITEMS = [
    vevent("SUMMARY:First", uid="first"),
    vevent("RRULE:FREQ=DAILY;COUNT=5", "SUMMARY:Series", ALARM, uid="series"),
    vevent("SUMMARY:Café", "DESCRIPTION:" + "\r\n ".join(["long text " * 6] * 3), uid="folded"),
    vevent(ON_MARS, "RRULE:FREQ=WEEKLY", "CLASS:PRIVATE", "SUMMARY:Dentist", uid="private"),
    vevent("DTSTART;TZID=Nowhere:20260302T090000", "X-COLOR:red", uid="lost"),
    vevent("CLASS:CONFIDENTIAL", "SUMMARY:Interview", uid="secret"),
    vtodo("SUMMARY:Pay", "DUE:20260304T090000Z", "RELATED-TO:secret", uid="series"),
    vevent('JSPROP;JSPTR="priority":"high"', "SEQUENCE:1", uid="revised"),
    vevent("CREATED:yesterday", "ATTENDEE;CN=Ada:mailto:ada@example.com", uid="faulty"),
    vevent(THIRD, "DTSTART;TZID=Nowhere:20260303T100000", "SUMMARY:Moved", uid="series"),
    vevent("RECURRENCE-ID;TZID=Mars:20260309T090000", ON_MARS, "SUMMARY:Drill", uid="private"),
    vevent("SEQUENCE:2", uid="revised"),
    vevent(THIRD.replace(";", ";RANGE=THISANDFUTURE;").replace("03T", "05T"), uid="series"),
    component("VEVENT", "DTSTART:20260302T090000Z", "SUMMARY:Nameless"),
    component("VEVENT", "UID:first", "CLASS:PRIVATE"),
    component("VJOURNAL", "UID:journal"),
    vtimezone("Mars", "+0317"),
]
CALENDAR = vcalendar(*ITEMS).encode()
STRAY_LINES = [
    *[b"BEGIN:VEVENT", b"END:VEVENT", b"BEGIN:VALARM", b"END:VCALENDAR", b"BEGIN:VCALENDAR"],
    *[b"BEGIN:X-BOX", b"end:vevent", b"E", b" ND:VEVENT", b" BEGIN:VEVENT", b"  UID:x", b"", b" "],
    *[b"CLASS:PRIVATE", b"METHOD:REPLY", b"METHOD:PUBLISH", b"Note: prose", b"URL: prose", b"\r"],
    *[b"COMMENT:Gr\xf6\xdfe", b"COMMENT:\xc3\r\n \xa9", b"COMMENT:\xef\xbf\xbf", b"\xef\xbb\xbf"],
    *[b"COMMENT;ENCODING=QUOTED-PRINTABLE:=E9=", b"END:VCALENDARBEGIN:VCALENDAR"],
]


@pytest.fixture
def in_parts(monkeypatch):
    """Within this, even the smallest input counts as large."""

    @contextlib.contextmanager
    def small():
        with monkeypatch.context() as patch:
            patch.setattr(parts, "SMALL", 0)
            patch.setattr(parts, "BATCH", 400)
            patch.setattr(pieces, "SMALL", 0)
            patch.setattr(pieces, "WINDOW", 37)
            patch.setattr(entries, "BATCH", 2)
            yield

    return small


def outcome(work, *arguments, **options):
    problems = []
    try:
        return work(*arguments, on_problem=problems.append, **options), problems
    except jsc.Error as error:
        return type(error), str(error)


def streamed(data, **options):
    return list(jsc.iter_entries(io.BytesIO(data), **options))


def loaded(data, **options):
    return jsc.loads(data, **options).entries


def through_objects(data, to, **options):
    return jsc.dumps(jsc.loads(data, on_problem=options["on_problem"]), to, **options)


def damaged(chance):
    items = chance.sample(ITEMS, len(ITEMS)) + chance.sample(ITEMS, 2)
    data = vcalendar(*items).encode()
    for _ in range(chance.randrange(3)):
        data = mutations.of_lines(data, CALENDAR, chance)
    lines = data.split(b"\r\n")
    for _ in range(chance.randrange(4)):
        lines.insert(chance.randrange(len(lines)), chance.choice(STRAY_LINES))
    data = chance.choice([b"\r\n", b"\n", b"\r\r\n", b"\n\n"]).join(lines)
    return data[: chance.randrange(len(data))] if chance.random() < 0.1 else data


def test_a_damaged_calendar_reads_the_same_in_parts_with_the_same_problems(in_parts):
    chance, were_apart = random.Random(16), 0
    for _ in range(150):
        data, options = damaged(chance), {"carriers": chance.random() < 0.8}
        whole = outcome(jsc.loads, data, **options)
        as_jcal = outcome(jsc.convert, data, "jcal", indent=1)
        with in_parts():
            assert outcome(jsc.loads, data, **options) == whole, data
            assert outcome(jsc.convert, data, "jcal", indent=1) == as_jcal, data
            if isinstance(whole[0], jsc.Group):
                found, problems = outcome(streamed, data, **options)
                assert problems == whole[1], data
                # What a group carries can make an entry more private once it stands alone.
                assert found in (whole[0].entries, jsc.select(whole[0]).entries), data
                text = parts.Parts(data, jsc.Limits())
                numbers = [n for each in text.calendars for n, _ in text.components(each)]
                were_apart += any(numbers)
    assert were_apart > 100


def test_a_line_that_recurs_has_its_own_number_and_leaves_no_trace_in_other_entries(in_parts):
    lines = ["DESCRIPTION:Same", "PRIORITY:12", "X-NOTE;X-BY=Ada:same", ALARM]
    unfolded = ["DESCRIPTION:Same", "Note: prose", *lines[1:]]
    kinds = [lines, lines, unfolded, lines, [*lines, *lines], lines] * 8
    data = vcalendar(*[vevent(*each, uid=str(n)) for n, each in enumerate(kinds)]).encode()
    whole = outcome(jsc.loads, data)
    with in_parts():
        calendar, problems = outcome(jsc.loads, data)
    assert (calendar, problems) == whole
    assert len({problem.line for problem in problems}) == len(problems) > len(kinds)
    for entry in calendar.entries:
        parameters = entry.icalendar["properties"][-1][1]
        assert parameters.pop("x-by") == "Ada"


def test_a_damaged_document_reads_the_same_in_pieces_with_the_same_problems(in_parts):
    chance = random.Random(16)
    sound = jsc.convert(CALENDAR, "jscalendar", on_problem=ignore).encode()
    strays = [b",", b"]", b" ", b"\\ud83d", b"\xff", b'"uid":"twice",', b"1e999", b"\xef\xbb\xbf"]
    for _ in range(200):
        data = mutations.of_json(sound, sound, chance)
        if chance.random() < 0.3:
            at = chance.choice([0, len(data), data.find(b'"uid"', chance.randrange(len(data)))])
            data = data[:at] + chance.choice(strays) + data[at:]
        whole = outcome(jsc.loads, data)
        with in_parts():
            assert outcome(jsc.loads, data) == whole, data


@pytest.mark.parametrize("indent", [None, 0, 2])
@pytest.mark.parametrize("to", ["jscalendar", "jscalendar2", "jscalendar-draft", "ical", "jcal"])
def test_converting_in_pieces_gives_the_text_of_dumps(in_parts, to, indent):
    value = jsc.to_dict(jsc.loads(CALENDAR, on_problem=ignore))
    value["entries"][2]["method"] = "request"
    value["entries"].insert(3, {"@type": "example.com:Note"})
    for data in json.dumps(value), json.dumps(group()):
        text, problems = outcome(through_objects, data, to, indent=indent)
        with in_parts():
            found = outcome(jsc.convert, data, to, indent=indent)
        assert found[0] == text
        assert sorted(map(str, found[1])) == sorted(map(str, problems))


@pytest.mark.parametrize(
    "line",
    [
        "convert in.ics --redact --language de",
        "convert in.ics --redact --to ical",
        "convert in.ics --no-carriers",
        "expand in.ics --start 2026-03-03 --end 2026-03-10 --time-zone UTC --format json",
        "select in.ics --start 2026-03-03 --time-zone UTC",
        "split in.ics -o out",
    ],
)
def test_a_command_does_the_same_for_a_few_series_at_a_time(in_parts, monkeypatch, tmp_path, line):
    def run():
        result = CliRunner().invoke(main, f"{line} -v", catch_exceptions=False)
        assert result.exit_code == 0
        files = {path.name: path.read_bytes() for path in Path().glob("out/*")}
        return result.stdout, sorted(result.stderr.splitlines()), files

    monkeypatch.chdir(tmp_path)
    Path("in.ics").write_bytes(CALENDAR)
    whole = run()
    with in_parts():
        assert run() == whole
    assert whole[0] or whole[2]
    if "--redact" in line:
        assert not any(word in whole[0] for word in ("Dentist", "Drill", "Interview", "secret"))


def test_a_failure_at_the_last_entry_leaves_the_old_output(in_parts, tmp_path):
    source, target = tmp_path / "in.json", tmp_path / "out.ics"
    items = [event(uid=str(n)) for n in range(9)]
    source.write_text(json.dumps(group(*items, event(duration="long"))))
    target.write_text("old")
    with in_parts():
        result = CliRunner().invoke(main, ["convert", str(source), "-o", str(target)])
    assert "/entries/9/duration" in result.stderr
    assert (result.exit_code, target.read_text()) == (1, "old")


class Pipe(io.RawIOBase):
    """It cannot seek, and gives little at a time."""

    def __init__(self, data):
        self._source = io.BytesIO(data)

    def read(self, size):
        return self._source.read(min(size, 100))


@pytest.mark.parametrize("to", ["jscalendar", "jscalendar2", "jscalendar-draft", "ical", "jcal"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_entries_come_from_a_pipe_in_any_format(to, pack):
    data = jsc.convert(vcalendar(*ITEMS[:4], *ITEMS[9:11], ITEMS[-1]), to, on_problem=ignore)
    found = list(jsc.iter_entries(Pipe(pack(data.encode())), on_problem=ignore))
    assert len(found) == 4
    assert found == loaded(data, on_problem=ignore)


def test_an_entry_takes_along_the_zone_and_the_privacy_of_its_group():
    (on_mars,) = loaded(vcalendar(vevent(ON_MARS), ITEMS[-1]))
    value = jsc.to_dict(on_mars)
    zones, note = value.pop("timeZones"), {"@type": "example.com:Note"}
    data = json.dumps(group(note, value, timeZones=zones, privacy="private")).encode()
    (found,) = streamed(data)
    assert (found.time_zones, found.privacy) == (on_mars.time_zones, "private")


def test_a_lone_event_is_the_only_entry():
    assert streamed(json.dumps(event()).encode()) == [jsc.from_dict(event())]


def test_strict_reading_yields_nothing_of_a_faulty_file():
    with pytest.raises(jsc.Error, match="CREATED"):
        next(jsc.iter_entries(io.BytesIO(CALENDAR), strict=True))


def test_an_option_that_load_lacks_is_refused():
    with pytest.raises(TypeError, match="stict"):
        streamed(CALENDAR, stict=True)


def command(line):
    assert CliRunner().invoke(main, f"{line} -q", catch_exceptions=False).exit_code == 0


@pytest.mark.parametrize(
    ("job", "most"),
    [
        (lambda: sum(1 for _ in jsc.iter_entries("in.ics")), 3),
        (lambda: jsc.load("in.ics"), 10),
        (lambda: command("convert in.ics --redact --compact -o out.json"), 3),
        (lambda: command("expand in.ics --start 2015-03-02 --end 2015-03-09 --format csv"), 3),
        (lambda: command("select in.ics --text plan -o out.ics"), 3),
        (lambda: command("convert in.json -o out.ics"), 4),
    ],
    ids=["iter_entries", "load", "convert", "expand", "select", "convert back"],
)
def test_each_further_byte_of_a_calendar_takes_few_of_memory(monkeypatch, tmp_path, job, most):
    def peak(events):
        data = calendars.export(events)
        Path("in.ics").write_bytes(data)
        Path("in.json").write_text(jsc.convert(data, "jscalendar"), encoding="utf-8")
        tracemalloc.start()
        try:
            job()
            return tracemalloc.get_traced_memory()[1], len(data)
        finally:
            tracemalloc.stop()

    monkeypatch.chdir(tmp_path)
    peak(30)  # It loads the modules.
    # With fewer events, the buffers of a fixed size are still filling.
    (low, small), (high, large) = peak(1000), peak(1600)
    assert (high - low) / (large - small) < most
