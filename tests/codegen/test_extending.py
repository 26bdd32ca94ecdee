"""The promise of docs/schemas.md: a change to the schemas alone reaches the whole library."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).parents[2]
ABOUT = {"description": "For the test.", "x-section": "RFC 0000, 1"}

WEATHER = ABOUT | {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "title": "Weather",
    "type": "object",
    "required": ["@type", "degrees"],
    "properties": {
        "@type": ABOUT | {"type": "string", "const": "Weather"},
        "degrees": ABOUT | {"$ref": "Int.json", "type": "integer", "maximum": 60},
        "measuredAt": ABOUT | {"$ref": "UTCDateTime.json"},
    },
}
FORECASTS = ABOUT | {
    "type": "object",
    "propertyNames": {"$ref": "Id.json"},
    "additionalProperties": {"$ref": "Weather.json"},
}

APPLICATION = """
import sys
from datetime import UTC, datetime
import attrs
import jscalendar as jsc

assert jsc.model.__file__.startswith(sys.argv[1])
noon = datetime(2027, 1, 4, 12, tzinfo=UTC)
event = jsc.Event(
    start=datetime(2027, 1, 4, 9),
    dress_code="formal",
    status=jsc.EventStatus.POSTPONED,
    forecasts={"a": jsc.Weather(degrees=21, measured_at=noon)},
)
assert attrs.fields(jsc.Event).dress_code.type is str
assert jsc.Event(start=event.start).dress_code == "casual"

value = jsc.to_dict(event)
assert (value["dressCode"], value["status"]) == ("formal", "postponed")
assert value["forecasts"]["a"]["measuredAt"] == "2027-01-04T12:00:00Z"
assert jsc.validate(event) == []
wrong = value | {"dressCode": 1, "forecasts": {"a": {"@type": "Weather", "degrees": 99}}}
assert {p.pointer for p in jsc.validate(wrong)} == {"/dressCode", "/forecasts/a/degrees"}

patch = {"dressCode": "smart", "status": "tentative", "forecasts/a/degrees": 5}
patched = jsc.apply_patch(event, patch)
assert (patched.dress_code, patched.forecasts["a"].degrees) == ("smart", 5)
assert jsc.diff(event, patched) == patch
try:
    jsc.apply_patch(event, {"forecasts/a/degrees": 99})
except jsc.PatchError:
    pass
else:
    raise AssertionError("an invalid patch was applied")

assert jsc.loads(jsc.dumps(event)).status is jsc.EventStatus.POSTPONED
assert jsc.loads(jsc.dumps(event)) == event
(back,) = jsc.loads(jsc.dumps(event, format="ical")).entries
assert attrs.evolve(back, prod_id=None, icalendar=None) == event
"""


def edit(file, change):
    schema = json.loads(file.read_text("utf-8"))
    change(schema)
    file.write_text(json.dumps(schema))


def test_a_new_property_value_and_type_need_only_the_schemas(tmp_path):
    for name in ("schema", "codegen", "runtime"):
        shutil.copytree(PROJECT / name, tmp_path / name)
    shutil.copy(PROJECT / "pyproject.toml", tmp_path)
    added = {"dressCode": ABOUT | {"type": "string", "default": "casual"}, "forecasts": FORECASTS}
    postponed = {"const": "postponed", "description": "For the test."}
    (tmp_path / "schema/Weather.json").write_text(json.dumps(WEATHER))
    edit(tmp_path / "schema/Event.json", lambda schema: schema["properties"].update(added))
    edit(tmp_path / "schema/EventStatus.json", lambda schema: schema["anyOf"].insert(0, postponed))

    folders = os.pathsep.join(str(tmp_path / name) for name in ("runtime", "generated"))
    for arguments in (["-m", "codegen", "generate"], ["-c", APPLICATION, str(tmp_path)]):
        run = subprocess.run(
            [sys.executable, "-W", "error::UserWarning", *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": folders},
            capture_output=True,
            text=True,
        )
        assert run.returncode == 0, run.stderr
