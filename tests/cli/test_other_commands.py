import json
from pathlib import Path

import jsonschema
import pytest

import jscalendar as jsc
from jscalendar._cli import main


def test_validate_lists_all_problems_with_file_and_pointer(run, save_event):
    save_event(priority=12, duration="1h")
    result = run("validate team.ics event.json")
    assert result.exit_code == 1
    places = sorted(line.split(": ")[:2] for line in result.stdout.splitlines())
    assert places == [["event.json", "/duration"], ["event.json", "/priority"]]


def test_a_warning_fails_only_when_strict(run, save_event):
    save_event(titel="x")
    assert run("validate event.json").exit_code == 0
    assert run("validate event.json --strict").exit_code == 1


def test_validate_as_json_includes_unreadable_files(run):
    Path("twice.json").write_text('{"@type": "Task", "uid": "a", "uid": "b"}')
    result = run("validate twice.json gone.json --format json")
    assert [(p["file"], p["pointer"], p["severity"]) for p in json.loads(result.stdout)] == [
        ("twice.json", "/uid", "error"),
        ("twice.json", "", "error"),
        ("gone.json", "", "error"),
    ]


def test_patch_applies_what_diff_prints(run, save_event):
    save_event("old.json", title="a", priority=1)
    new = save_event("new.json", title="b")
    changes = run("diff old.json new.json").stdout
    assert json.loads(changes) == {"title": "b", "priority": None}
    assert json.loads(run("patch old.json -", changes).stdout) == new


def test_an_entry_is_patched_and_compared_by_its_uid(run):
    run("patch team.ics - --uid retro@example.com -o new.ics", '{"title": "Review"}')
    assert len(jsc.load("new.ics").entries) == len(jsc.load("team.ics").entries)
    changes = run("diff team.ics new.ics --uid retro@example.com").stdout
    assert json.loads(changes) == {"title": "Review"}
    assert 'no entries have the uid "x"' in run("diff team.ics new.ics --uid x").stderr


@pytest.mark.parametrize("patch", ['{"title": "b", "priority": 99}', "[]", "text"])
def test_an_invalid_patch_changes_nothing(run, save_event, patch):
    event = save_event()
    result = run("patch event.json - -o event.json", patch)
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert result.stderr.startswith("<stdin>: ")
    assert json.loads(Path("event.json").read_text()) == event


@pytest.mark.parametrize("form", ["jscalendar", "jscalendar2", "jcal"])
def test_each_schema_accepts_its_format_alone(run, form):
    validator = jsonschema.Draft202012Validator(json.loads(run(f"schema --format {form}").stdout))
    assert validator.is_valid(json.loads(run(f"convert team.ics --to {form}").stdout))
    assert not validator.is_valid({"@type": "Event"})


@pytest.mark.parametrize("name", ["", *main.commands])
def test_help_has_examples(run, name):
    assert "Examples:\n    jscalendar " in run(f"{name} --help").stdout


def test_the_list_of_commands_cuts_no_summary_short(run):
    commands = run("--help").stdout.partition("Commands:")[2]
    assert "invite" in commands
    assert "..." not in commands


def test_validate_as_json_has_the_line_of_a_syntax_error(run):
    (problem,) = json.loads(run("validate - --format json", '{\n"a" 1}').stdout)
    assert (problem["line"], problem["severity"]) == (2, "error")


@pytest.mark.parametrize(
    "line",
    [
        "diff deep.json event.json",
        "patch deep.json patch.json",
        "convert deep.json --language de --redact",
    ],
)
def test_a_raised_limit_is_passed_on(run, save_event, line):
    save_event()
    save_event("deep.json", **{"example.com:a": json.loads("[" * 80 + "]" * 80)})
    Path("patch.json").write_text('{"title": "a"}')
    assert "max_depth" in run(line).stderr
    assert run(f"{line} --max-depth 100").exit_code == 0


def test_a_misspelt_name_in_a_patch_is_a_warning_or_fails_when_strict(run, save_event):
    save_event()
    assert 'did you mean "title"' in run("patch event.json -", '{"titel": "a"}').stderr
    assert run("patch event.json - --strict", '{"titel": "a"}').exit_code == 1


@pytest.mark.parametrize("dialect", ["jscalendar2", "jscalendar-draft"])
def test_diff_and_patch_speak_a_dialect(run, save_event, dialect):
    rule = {"@type": "RecurrenceRule", "frequency": "daily"}
    save_event("old.json", recurrenceRules=[rule])
    new = save_event("new.json", recurrenceRules=[rule | {"count": 5}])
    changes = run(f"diff old.json new.json --format {dialect}").stdout
    assert json.loads(changes) == {"recurrenceRule/count": 5}
    assert json.loads(run(f"patch old.json - --format {dialect}", changes).stdout) == new
    assert (
        json.loads(run(f"convert new.json --to {dialect}").stdout)["recurrenceRule"]["count"] == 5
    )
