"""merge, select, split, free and diff --summary."""

import json
from datetime import date
from pathlib import Path

import pytest

import jscalendar as jsc
from tests.builders import event, group, rule, vcalendar, vevent

MONDAY = "--start 2027-03-22 --end 2027-03-23 --time-zone Europe/Berlin"


def occurrences(path):
    found = jsc.Timeline(jsc.load(path)).between(date(2027, 1, 1), date(2028, 1, 1))
    return sorted((each.start, each.end, each.title) for each in found)


def test_splitting_and_merging_again_gives_the_same_occurrences(run):
    assert run("split team.ics -o parts").exit_code == 0
    assert len(list(Path("parts").glob("*.ics"))) == len(jsc.load("team.ics").entries)
    assert jsc.load("parts/retro@example.com.ics").entries[0].title == "Retro"
    assert run("merge parts -o all.ics --title Team").exit_code == 0
    assert Path("all.ics").read_text("utf-8").count("BEGIN:VCALENDAR") == 1
    assert (occurrences("all.ics"), jsc.load("all.ics").title) == (occurrences("team.ics"), "Team")


def test_merge_keeps_the_later_version_and_never_reads_its_own_output(run, save_event):
    save_event("in/a.json", title="New", sequence=2)
    save_event("in/b.json", title="Old", sequence=1)
    save_event("in/all.json", uid="stale")
    assert "as it is the output" in run("merge in -o in/all.json").stderr
    assert [entry.title for entry in jsc.load("in/all.json").entries] == ["New"]


@pytest.mark.parametrize("command", ["merge", "select", "free"])
def test_a_file_that_cannot_be_read_gives_no_result(run, command):
    result = run(f"{command} gone.ics team.ics lost.ics")
    assert (result.exit_code, result.stdout, result.stderr.count("No such file")) == (1, "", 2)


def test_no_uid_leads_out_of_the_folder_or_to_the_file_of_another(run):
    uids = [
        "../x",
        "/etc/x",
        "..",
        "",
        "a/b",
        "a_b",
        "A_B",
        "nul",
        "C:\\x",
        "x" * 999,
        "é" * 200,
        "-f",
        "a\n",
    ]
    Path("in.json").write_text(json.dumps(group(*(event(uid=uid) for uid in uids))))
    assert run("split in.json -o deep/out").exit_code == 0
    files = [path for path in Path("deep").rglob("*") if path.is_file()]
    assert {path.parent for path in files} == {Path("deep/out")}
    assert len({path.name.lower() for path in files if path.name[0] not in ".-"}) == len(uids)
    assert sorted(jsc.load(path).uid for path in files) == sorted(uids)


def test_split_does_not_replace_its_input(run):
    text = vcalendar(vevent(uid="a"), vevent(uid="b"))
    Path("a.ics").write_bytes(text.encode())
    assert run("split a.ics -o .").exit_code == 0
    assert (Path("a.ics").read_bytes(), len(list(Path().glob("a-*.ics")))) == (text.encode(), 1)


@pytest.mark.parametrize(
    ("conditions", "titles"),
    [
        ("--text RETRO", ["Retro"]),
        ("--start 2027-03-23 --end 2027-03-24 --time-zone UTC", ["Sync with New York"]),
        ("--keyword red", ["Mine"]),
        ("--participant Ann@example.com --end today", []),
        ("--participant Ann@example.com --start tomorrow", ["Mine"]),
    ],
)
def test_select_keeps_what_meets_the_conditions(run, conditions, titles):
    lines = (
        "DTSTART:20280101T090000Z",
        "SUMMARY:Mine",
        "CATEGORIES:Red",
        "ORGANIZER:mailto:ann@example.com",
    )
    result = run(f"select team.ics - {conditions} --to ics", vcalendar(vevent(*lines)))
    assert [entry.title for entry in jsc.loads(result.stdout).entries] == titles
    assert ("no event or task" in result.stderr) == (not titles)


def test_free_lists_the_gaps_within_the_hours(run):
    assert run(f"free team.ics {MONDAY} --hours 'mo-fr 09:00-17:00'").stdout.splitlines() == [
        "Mon 2027-03-22  09:00-09:30  30m",
        "Mon 2027-03-22  09:45-17:00  7h15m",
    ]


@pytest.mark.parametrize("length", ["10h", "9h31m", "9.6h", "600", "PT10H"])
def test_free_leaves_out_short_gaps(run, length):
    assert json.loads(run(f"free team.ics {MONDAY} --length {length} --format json").stdout) == [
        {"start": "2027-03-22T09:45:00+01:00", "end": "2027-03-23T00:00:00+01:00"}
    ]


def test_free_says_when_there_is_no_gap(run):
    assert run(f"free team.ics {MONDAY} --length 2d").stdout.startswith("No free time")


def test_free_as_icalendar_is_a_vfreebusy(run):
    text = run(f"free team.ics {MONDAY} --format ical").stdout
    assert [line for line in text.split() if line.startswith(("FREEBUSY", "DTEND"))] == [
        "DTEND:20270322T230000Z",
        "FREEBUSY;FBTYPE=FREE:20270321T230000Z/20270322T083000Z",
        "FREEBUSY;FBTYPE=BUSY:20270322T083000Z/20270322T084500Z",
        "FREEBUSY;FBTYPE=FREE:20270322T084500Z/20270322T230000Z",
    ]
    assert run(f"free - {MONDAY}", text).stdout == run(f"free team.ics {MONDAY}").stdout


def test_what_the_user_declined_is_free(run):
    lines = "DTSTART:20270322T090000Z", "DURATION:PT1H", "ORGANIZER:mailto:o@example.com"
    text = vcalendar(vevent(*lines, "ATTENDEE;PARTSTAT=DECLINED:mailto:ann@example.com"))
    assert run(f"free - {MONDAY}", text).stdout.count("\n") == 2
    assert run(f"free - {MONDAY} --user ann@example.com", text).stdout.count("\n") == 1


@pytest.mark.parametrize(
    "line",
    [
        "free team.ics --length soon",
        "free team.ics --length 0",
        "free team.ics --hours always",
        "split team.ics",
        "select team.ics --start 2028 --end 2027",
    ],
)
def test_bad_usage_has_status_2(run, line):
    assert run(line).exit_code == 2


def test_a_summary_says_by_title_what_differs(run):
    same = event(uid="same", title="Same")
    old = group(event(uid="a", title="Gone"), same, event(title="Choir", recurrenceRules=[rule()]))
    changed = event(title="Choir\x1b", description="x", recurrenceRules=[rule("weekly")])
    new = group(changed, same | {"updated": "2027-01-01T00:00:00Z"}, event(uid="b", title="New"))
    Path("old.json").write_text(json.dumps(old))
    assert run("diff old.json - --summary", json.dumps(new)).stdout.splitlines() == [
        "added    New (2026-03-02)",
        "removed  Gone (2026-03-02)",
        'changed  Choir\ufffd (2026-03-02): title "Choir" -> "Choir\\u001b", description,'
        " repeats every week (was every day)",
        "1 added, 1 removed, 1 changed",
    ]
    assert run("diff team.ics team.ics --summary").stdout == "No event or task differs\n"


def feed(method, stamp, modified, room="1"):
    shared = f"UID:a\nSUMMARY:Choir\nDTSTAMP:{stamp}0101T000000Z\nX-ROOM:{room}\n"
    series = f"LAST-MODIFIED:{modified}0101T000000Z\nDTSTART:20270104T090000Z\nRRULE:FREQ=DAILY"
    moved = f"LAST-MODIFIED:{modified}0202T000000Z\nDTSTART:20270105T100000Z"
    parts = series, moved + "\nRECURRENCE-ID:20270105T090000Z"
    events = "".join(f"BEGIN:VEVENT\n{shared}{part}\nEND:VEVENT\n" for part in parts)
    return f"BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:x\n{method}{events}END:VCALENDAR\n"


@pytest.mark.parametrize("method", ["", "METHOD:PUBLISH\n"])
def test_a_summary_passes_over_the_stamps_and_the_method_of_a_feed(run, method):
    Path("old.ics").write_text(feed("METHOD:PUBLISH\n", 2025, 2024))
    fetched_again = run("diff old.ics - --summary", feed(method, 2026, 2025))
    assert fetched_again.stdout == "No event or task differs\n"
    changed = run("diff old.ics - --summary", feed(method, 2026, 2025, room="2"))
    assert changed.stdout.startswith("changed  Choir (2027-01-04): ")
    assert "X-ROOM" in changed.stdout


def test_a_summary_names_a_rule_that_it_cannot_describe(run):
    Path("old.json").write_text(json.dumps(event(title="Choir")))
    new = event(title="Choir", recurrenceRules=[rule() | {"interval": 0}])
    assert "repeats by an invalid rule" in run("diff old.json - --summary", json.dumps(new)).stdout


def test_a_default_that_is_spelled_out_is_no_change(run):
    Path("old.json").write_text(json.dumps(event(recurrenceOverrides={"2026-03-09T09:00:00": {}})))
    overrides = {"2026-03-09T09:00:00": {"duration": None}}
    new = json.dumps(event(duration="PT0S", status="confirmed", recurrenceOverrides=overrides))
    assert run("diff old.json - --summary", new).stdout == "No event or task differs\n"
