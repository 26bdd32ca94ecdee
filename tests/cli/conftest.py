import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from jscalendar._cli import main
from tests.builders import utc


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in a folder of its own, which holds team.ics, at noon on 4 January 2027."""
    shutil.copy(Path(__file__).parents[2] / "examples/team.ics", tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "120")
    monkeypatch.setattr("jscalendar._cli.times.now", lambda: utc("2027-01-04T12:00"))
    return tmp_path


@pytest.fixture
def run():
    def invoke(line, stdin=None):
        return CliRunner().invoke(main, line, input=stdin, catch_exceptions=False)

    return invoke


@pytest.fixture
def save_event():
    def save(name="event.json", **members):
        event = {
            "@type": "Event",
            "uid": "a",
            "updated": "2027-01-01T00:00:00Z",
            "start": "2027-01-04T09:30:00",
        }
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(json.dumps(event | members))
        return event | members

    return save
