"""What a release wrote opens, whole, in every later one.

stored/ has a folder for each release. In it, NAME.json is what the other NAME files hold.
The mails in mail/ were overtaken by those that the organizer and the attendee have applied.
"""

import json
from pathlib import Path

import pytest

import jscalendar as jsc
from jscalendar import scheduling

STORED = Path(__file__).with_name("stored")


@pytest.mark.parametrize(
    "path", sorted(STORED.glob("*/*.*")), ids=lambda path: str(path.relative_to(STORED))
)
def test_a_stored_file_holds_what_it_held(path):
    wanted = json.loads(path.with_suffix(".json").read_text("utf-8"))
    calendar = jsc.load(path, strict=True)
    assert calendar == jsc.from_dict(wanted)
    if path.suffix == ".json":
        assert jsc.to_dict(calendar) == wanted


@pytest.mark.parametrize("release", sorted(STORED.iterdir()), ids=lambda path: path.name)
def test_stored_carriers_still_reach_icalendar(release):
    exported = jsc.dumps(jsc.load(release / "imported.json"), "ical")
    assert jsc.loads(exported) == jsc.load(release / "exported-again.ics")


@pytest.mark.parametrize(
    "path",
    [*sorted(STORED.glob("*/organizer*")), *sorted(STORED.glob("*/attendee*"))],
    ids=lambda path: str(path.relative_to(STORED)),
)
def test_stored_scheduling_state_still_tells_a_late_message(path):
    role = path.stem.partition("-")[0]
    message = scheduling.read_message((path.parent / f"mail/to-{role}.eml").read_bytes())
    user = "ada@example.com" if role == "organizer" else "bob@example.com"
    result = scheduling.receive(message, jsc.load(path), user=user)
    assert not result.applied
    assert "newer" in result.reason or "later" in result.reason
