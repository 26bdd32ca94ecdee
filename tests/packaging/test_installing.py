"""The package as a stranger gets it: built, and installed far from the checkout."""

import json
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.platforms import needs_posix

pytestmark = needs_posix  # It runs programs from env/bin.

PROJECT = Path(__file__).parents[2]
MISTAKES = """import datetime
import jscalendar as jsc
event = jsc.Event(start=datetime.datetime(2027, 1, 1), titel="x")
jsc.RecurrenceRule(frequency="weakly")
print(event.timezone)
jsc.dumps(event, format="ics")
jsc.Event(title="no start")
event.keywords = "team"
event.time_zone = 5
"""


def call(*command, cwd, check=True):
    run = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert run.returncode == 0 or not check, run.stdout + run.stderr
    return run.stdout


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    call(sys.executable, "-m", "build", "--outdir", folder, cwd=PROJECT)
    (wheel,), (sdist,) = folder.glob("*.whl"), folder.glob("*.tar.gz")
    return {"wheel": wheel, "sdist": sdist, "git": f"git+{PROJECT.as_uri()}"}


def install(source, folder):
    call(sys.executable, "-m", "venv", "env", cwd=folder)
    call("env/bin/pip", "install", "--quiet", source, cwd=folder)
    shutil.copy(PROJECT / "examples/team.ics", folder)
    return folder


@pytest.fixture(scope="module")
def home(sources, tmp_path_factory):
    """A folder with the wheel installed in env/, and an application."""
    folder = install(sources["wheel"], tmp_path_factory.mktemp("home"))
    shutil.copy(Path(__file__).with_name("application.py"), folder)
    (folder / "mistakes.py").write_text(MISTAKES)
    (folder / "pyrightconfig.json").write_text('{"typeCheckingMode": "strict"}')
    return folder


def test_the_wheel_holds_one_typed_package_with_its_schemas(sources):
    with zipfile.ZipFile(sources["wheel"]) as wheel:
        names = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert {name.split("/")[0] for name in names} == {"jscalendar"}
    formats = ("jscalendar", "jscalendar2", "jscalendar-draft", "jcal")
    schemas = {f"jscalendar/model/schemas/{name}.json" for name in formats}
    assert {"jscalendar/py.typed", *schemas} <= names


@pytest.mark.parametrize("kind", ["wheel", "sdist", "git"])
def test_an_installation_converts_validates_and_expands(kind, sources, home, tmp_path):
    folder = home if kind == "wheel" else install(sources[kind], tmp_path)
    command = "env/bin/jscalendar"
    call(command, "convert", "team.ics", "-o", "team.json", cwd=folder)
    assert call(command, "validate", "team.json", cwd=folder) == ""
    window = ["--start", "2027-03-22", "--end", "2027-04-03", "--time-zone", "UTC"]
    listing = call(command, "expand", "team.json", *window, "--format", "json", cwd=folder)
    assert len(json.loads(listing)) == 9


def test_without_the_extra_another_scale_converts_but_does_not_expand(home):
    (home / "hebrew.ics").write_text(
        "BEGIN:VEVENT\nUID:a\nDTSTART:20270101T090000\nRRULE:RSCALE=HEBREW;FREQ=YEARLY\nEND:VEVENT\n"
    )
    assert '"hebrew"' in call("env/bin/jscalendar", "convert", "hebrew.ics", cwd=home)
    command = ["env/bin/jscalendar", "expand", "hebrew.ics", "--start", "2027", "--end", "2030"]
    run = subprocess.run(command, cwd=home, capture_output=True, text=True)
    assert "extra" in run.stderr
    assert "2028-01-01" not in run.stdout


def test_the_application_runs(home):
    output = call("env/bin/python", "application.py", "team.ics", cwd=home)
    assert output == "08:30 Stand-up\n08:30 Stand-up\n"


@pytest.mark.parametrize(
    "checker",
    [
        ["mypy", "--strict", "--python-executable", "env/bin/python"],
        ["pyright", "--pythonpath", "env/bin/python"],
    ],
    ids=lambda checker: checker[0],
)
def test_a_type_checker_passes_the_application_and_flags_mistakes(home, checker):
    call(sys.executable, "-m", *checker, "application.py", cwd=home)
    output = call(sys.executable, "-m", *checker, "mistakes.py", cwd=home, check=False)
    assert set(re.findall(r"mistakes\.py:(\d+):.*error", output)) == set("3456789")
