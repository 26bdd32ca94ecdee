import json
from concurrent.futures import BrokenExecutor
from pathlib import Path

import pytest

import jscalendar as jsc
from jscalendar._cli import batch


def test_data_goes_to_standard_output_and_nothing_else(run):
    result = run("convert - --to jscalendar", Path("team.ics").read_bytes())
    assert (result.exit_code, result.stderr) == (0, "")
    assert jsc.loads(result.stdout) == jsc.load("team.ics")


@pytest.mark.parametrize(
    ("name", "opening"), [("a.json", "{"), ("a.ics", "BEGIN:VCALENDAR"), ("a.jcal", "[")]
)
def test_the_extension_of_the_output_picks_the_format(run, name, opening):
    assert run(f"convert team.ics -o {name}").output == ""
    assert Path(name).read_text("utf-8").startswith(opening)


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ('{"@type": "Event", "title": 5}', "bad: /title: expected a string, not 5\n"),
        ('{\n"@type" "Event", "a": 1}', "bad:2: this is not valid JSON"),
        ("", "bad: "),
        (None, "bad: No such file or directory\n"),
    ],
)
def test_bad_input_gives_one_line_and_leaves_the_old_output(run, content, line):
    if content is not None:
        Path("bad").write_text(content)
    Path("out.json").write_text("old")
    result = run("convert bad -o out.json")
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert result.stderr.startswith(line)
    assert Path("out.json").read_text() == "old"


@pytest.mark.parametrize(
    "line", ["convert", "convert team.ics --to xml", "convert a b", "convert a b -o all.json"]
)
def test_bad_usage_has_status_2(run, line):
    assert run(line).exit_code == 2


def test_repeated_repairs_are_summarised(run, save_event):
    save_event(locations={str(n): {"name": "x"} for n in range(1000)})
    assert run("convert event.json").stderr.count("\n") == 3
    assert "997 more" in run("convert event.json").stderr
    assert run("convert event.json --verbose").stderr.count("\n") == 1000
    assert run("convert event.json --quiet").stderr == ""
    strict = run("convert event.json --strict")
    assert (strict.exit_code, strict.stdout) == (1, "")


def test_without_carriers_the_loss_is_reported(run):
    result = run("convert team.ics --no-carriers --verbose")
    assert '"iCalendar"' not in result.stdout
    assert "X-MICROSOFT-CDO-BUSYSTATUS" in result.stderr.upper()


def test_a_language_and_redaction_apply(run, save_event):
    save_event(title="Lunch", localizations={"de": {"title": "Mittagessen"}})
    assert json.loads(run("convert event.json --language de-AT").stdout)["title"] == "Mittagessen"
    shared = run("convert team.ics --redact --to ical").stdout
    assert "UID:interview@example.com" in shared
    assert "on-call" not in shared


def test_nothing_of_a_secret_is_written(run, save_event):
    save_event(privacy="secret")
    result = run("convert event.json --redact")
    assert (result.exit_code, result.stdout) == (1, "")


def test_a_limit_can_be_set(run):
    assert "max_size" in run("convert team.ics --max-size 100").stderr


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_file_in_a_folder_does_not_stop_the_rest(run, save_event, jobs):
    save_event("in/a.json")
    save_event("in/b.json", title=5)
    save_event("in/deep/c.json")
    Path("in/notes.txt").write_text("not a calendar")
    result = run(f"convert in --to ical -o out --jobs {jobs}")
    assert result.exit_code == 1
    failure = f"{Path('in/b.json')}: /title: expected a string, not 5"
    assert result.stderr == f"{failure}\n1 of 3 files failed\n"
    assert sorted(map(Path.as_posix, Path("out").rglob("*.ics"))) == ["out/a.ics", "out/deep/c.ics"]


def test_no_output_overwrites_another_or_an_input(run, save_event):
    names = ["x/a.json", "y/a.json", "y/A.jscal", "out/a.json"]
    for name in names:
        save_event(name, uid=name)
    assert run(["convert", *names, "-o", "out"]).exit_code == 0
    assert jsc.load("out/a.json").uid == "out/a.json"
    written = [jsc.load(path).uid for path in Path("out").iterdir() if path.name != "a.json"]
    assert sorted(written) == sorted(names)


def test_a_second_run_does_not_convert_its_own_results(run, save_event):
    save_event("in/a.json")
    for _ in range(2):
        assert run("convert in -o in/out").exit_code == 0
    assert sorted(map(Path.as_posix, Path("in").rglob("*.json"))) == ["in/a.json", "in/out/a.json"]


@pytest.mark.parametrize(("platform", "size"), [("win32", 61), ("linux", 100)])
def test_windows_gets_no_more_processes_than_it_can_wait_for(monkeypatch, platform, size):
    monkeypatch.setattr("os.cpu_count", lambda: 128)
    monkeypatch.setattr("sys.platform", platform)
    assert batch.pool_size(0, 100) == batch.pool_size(200, 100) == size


def test_standard_input_cannot_go_into_a_folder(run):
    assert run("convert - -o out/", "{}").exit_code == 2


def test_a_folder_without_calendars_is_named(run):
    Path("in").mkdir()
    result = run("convert in -o out")
    assert result.exit_code == 1
    assert result.stderr.startswith("in: there is no .ics")


def test_a_folder_that_cannot_be_listed_is_named(run, monkeypatch):
    def refuse(path):
        raise PermissionError(13, "Permission denied", str(path))

    Path("in").mkdir()
    monkeypatch.setattr("os.scandir", refuse)
    result = run("convert in -o out")
    assert (result.exit_code, result.stderr) == (1, "in: Permission denied\n")


def test_a_worker_that_is_ended_from_outside_is_one_line(run, save_event, monkeypatch):
    def broken(*arguments):
        raise BrokenExecutor

    save_event()
    monkeypatch.setattr("concurrent.futures.ProcessPoolExecutor.map", broken)
    result = run("convert team.ics event.json -o out --jobs 2")
    assert (result.exit_code, "fewer --jobs" in result.stderr) == (1, True)


@pytest.mark.parametrize(
    ("name", "advice"), [("a.csv", "expand --format csv"), ("a.vcs", "as jscalendar")]
)
def test_an_extension_that_is_never_written_gets_a_warning(run, name, advice):
    assert advice in run(f"convert team.ics -o {name}").stderr


def test_an_unknown_encoding_is_bad_usage(run):
    assert run("convert team.ics --encoding klingon").exit_code == 2
