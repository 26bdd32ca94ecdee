import csv
import io
import json
from datetime import datetime
from pathlib import Path

import pytest

import jscalendar as jsc
from tests.builders import group, rule, task

EASTER = "--start 2027-03-22 --end 2027-04-03"
DAILY = [{"@type": "RecurrenceRule", "frequency": "daily"}]


def records(run, line):
    return json.loads(run(f"expand {line} --format json").stdout)


def test_the_agenda_has_a_line_for_each_occurrence(run):
    assert run(f"expand team.ics {EASTER} --time-zone Europe/Berlin").stdout.splitlines() == [
        "Mon 2027-03-22  09:30-09:45  Stand-up  @ Room Elbe",
        "Tue 2027-03-23  15:00-15:30  Sync with New York",
        "Wed 2027-03-24  11:00-11:45  Stand-up and release review  @ Room Elbe",
        "Fri 2027-03-26  all day      Office closed for Easter (until Mon 2027-03-29)",
        "Tue 2027-03-30  16:00-16:30  Sync with New York",
        "Wed 2027-03-31  09:30-09:45  Stand-up  @ Room Elbe",
        "Wed 2027-03-31  15:00-16:00  Retro  @ Café am Fleet",
        "Thu 2027-04-01  14:00-15:00  Interview",
        "Fri 2027-04-02  due 17:00    Hand in the quarterly report (task)",
    ]


@pytest.mark.parametrize("zone", ["Pacific/Honolulu", "Asia/Tokyo"])
@pytest.mark.parametrize(
    ("members", "shown"),
    [
        ({"duration": "PT1H"}, "09:30-10:30  (no title)"),
        ({"duration": "PT14H30M"}, "09:30-24:00  (no title)"),
        ({"duration": "P1D", "title": "a"}, "09:30-09:30  a (until Tue 2027-01-05)"),
        ({"showWithoutTime": True, "timeZone": "Europe/Berlin", "title": "a"}, "all day      a"),
        ({"status": "cancelled", "title": "a"}, "09:30        a (cancelled)"),
    ],
)
def test_floating_and_all_day_times_do_not_move(run, save_event, zone, members, shown):
    save_event(**members)
    output = run(f"expand event.json --start 2027 --time-zone {zone}").stdout
    assert output == f"Mon 2027-01-04  {shown}\n"


def test_the_default_is_the_coming_four_weeks(run, save_event):
    save_event(start="2020-01-01T12:00:00", recurrenceRules=DAILY)
    found = records(run, "event.json --time-zone UTC")
    assert len(found) == 28
    assert found[0]["start"] == "2027-01-04T12:00:00Z"


def test_json_has_the_times_in_the_chosen_zone(run):
    assert records(run, f"team.ics {EASTER} --time-zone UTC")[2] == {
        "start": "2027-03-24T10:00:00Z",
        "end": "2027-03-24T10:45:00Z",
        "title": "Stand-up and release review",
        "location": "Room Elbe",
        "allDay": False,
        "cancelled": False,
        "type": "Event",
        "uid": "stand-up@example.com",
        "recurrenceId": "2027-03-24T09:30:00",
    }
    assert records(run, "team.ics --start 1990") == []


def test_several_files_merge_in_order_and_a_bad_one_hides_nothing(run, save_event):
    save_event(start="2027-03-23T00:00:00")
    result = run(f"expand team.ics gone.ics event.json {EASTER} --time-zone UTC --format json")
    assert [record["uid"] for record in json.loads(result.stdout)].index("a") == 1
    assert (result.exit_code, result.stderr) == (1, "gone.ics: No such file or directory\n")


def test_a_series_that_cannot_be_expanded_is_one_line(run, save_event):
    save_event(recurrenceRules=[DAILY[0] | {"rscale": "martian"}])
    result = run("expand event.json --start 2027")
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert result.stderr.startswith("event.json: /recurrenceRules/0")


@pytest.mark.parametrize("title", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " \r\n=1"])
def test_a_csv_cell_cannot_become_a_formula(run, save_event, title):
    save_event(title=title, uid=title)
    (row,) = csv.DictReader(io.StringIO(run("expand event.json --start 2027 --format csv").stdout))
    assert (row["title"][0], row["uid"][0]) == ("'", "'")


@pytest.mark.parametrize("form", ["table", "month", "csv"])
def test_control_characters_and_markup_do_nothing(run, save_event, form):
    save_event(title="[/b]\x1b\x9b\u202e\n:+1:")
    output = run(f"expand event.json --start 2027 --format {form}").stdout
    assert "[/b]\ufffd\ufffd\ufffd" in output
    assert not {"\x1b", "\x9b", "\u202e", "👍"} & set(output)


def test_the_grid_shows_an_item_on_each_of_its_days(run):
    output = run("expand team.ics --start 2027-03-15 --format month --time-zone UTC").stdout
    assert "March 2027" in output
    assert "April" not in output
    assert output.count("Office closed") == 4
    assert output.count("Stand-up") == 9


def test_flat_icalendar_has_the_same_occurrences_as_single_events(run):
    window = datetime(2027, 1, 1), datetime(2030, 1, 1)
    text = run("expand team.ics --start 2027 --end 2030 --time-zone UTC --format ical").stdout_bytes
    flat = jsc.loads(text, strict=True)
    got, wanted = (
        [(o.start.timestamp(), o.end.timestamp(), o.title, o.all_day) for o in found]
        for found in (jsc.Timeline(flat), jsc.Timeline(jsc.load("team.ics")).between(*window))
    )
    assert got == wanted
    assert len({entry.uid for entry in flat.entries}) == len(wanted) > 300


@pytest.mark.parametrize("form", ["table", "month", "json", "csv", "ical"])
@pytest.mark.parametrize("start", ["0001-01-01T00:30:00", "9999-12-31T23:30:00"])
def test_the_ends_of_time_can_be_shown(run, save_event, form, start):
    save_event(start=start, timeZone="Etc/UTC", duration="P9D")
    for zone in ("Pacific/Honolulu", "Asia/Tokyo"):
        result = run(f"expand event.json --start {start[:10]} --time-zone {zone} --format {form}")
        assert (result.exit_code, result.stderr) == (0, "")


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ("--start 22.3.2027", "2027-03-22"),
        ("--start 2028 --end 2027", "before the start"),
        ("--time-zone europe/berlin", "Europe/Berlin?"),
        ("--time-zone ../../etc/passwd", "is no time zone"),
    ],
)
def test_a_wrong_option_has_status_2_and_advice(run, options, advice):
    result = run(f"expand team.ics {options}")
    assert result.exit_code == 2
    assert advice in result.stderr


def test_the_grid_of_the_last_month_of_time_ends(run):
    assert "December 9999" in run("expand team.ics --start 9999-12 --format month").stdout


def save_tasks():
    weekly = task(
        uid="w", title="Bins", due="2026-12-21T08:00:00", recurrenceRules=[rule("weekly")]
    )
    weekly["recurrenceOverrides"] = {"2026-12-21T08:00:00": {"progress": "completed"}}
    paid = task(uid="p", title="Rent", due="2027-01-04T09:00:00", progress="completed")
    today = task(uid="t", title="Call", due="2027-01-04T00:00:00", showWithoutTime=True)
    Path("tasks.json").write_text(json.dumps(group(weekly, paid, today)))


def test_the_agenda_shows_what_is_done_and_overdue_also_from_before_today(run):
    save_tasks()
    assert run("expand tasks.json --end 2027-01-12 --time-zone UTC").stdout.splitlines() == [
        "Mon 2026-12-28  due 08:00    Bins (task, overdue)",
        "Mon 2027-01-04  due          Call (task)",
        "Mon 2027-01-04  due 08:00    Bins (task, overdue)",
        "Mon 2027-01-04  due 09:00    Rent (task, done)",
        "Mon 2027-01-11  due 08:00    Bins (task)",
    ]


def test_the_other_views_show_what_is_done_and_overdue(run):
    save_tasks()
    line = "tasks.json --start today --end tomorrow --time-zone UTC"
    states = [(each["progress"], each["overdue"]) for each in records(run, line)]
    assert states == [("needs-action", False), ("needs-action", True), ("completed", False)]
    grid = run(f"expand {line} --format month").stdout
    assert ("! Bins" in grid, "✓ Rent" in grid) == (True, True)
    rows = csv.DictReader(io.StringIO(run(f"expand {line} --format csv --details").stdout))
    assert [(row["overdue"], row["repeats"]) for row in rows][1] == ("true", "every week")


def test_details_describe_the_rules(run, save_event):
    save_event(
        title="a", recurrenceRules=DAILY, excludedRecurrenceRules=[rule("weekly", byDay="su")]
    )
    first = run("expand event.json --details").stdout.splitlines()[0]
    assert first.endswith("a (every day, except every week on Sunday)")


def test_the_grid_marks_a_title_that_it_cuts(run, save_event):
    save_event(title="Quarterly planning")
    assert "│09:30 Quarterly…│" in run("expand event.json --format month").stdout
    save_event(title="Quarterly!")
    assert "│09:30 Quarterly!│" in run("expand event.json --format month").stdout
