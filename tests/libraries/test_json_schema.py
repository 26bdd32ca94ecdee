import json

import jsonschema
import pytest

import jscalendar as jsc
from tests.libraries.samples import GROUP


@pytest.mark.parametrize("format", ["jscalendar", "jscalendar2", "jcal"])
def test_what_we_write_meets_the_schema_of_its_format(format):
    validator = jsonschema.Draft202012Validator(jsc.json_schema(format=format))
    assert validator.is_valid(json.loads(jsc.dumps(jsc.from_dict(GROUP), format)))
    assert not validator.is_valid({"@type": "Event"})


def test_each_call_gives_a_schema_of_its_own():
    jsc.json_schema()["$defs"].clear()
    assert jsc.json_schema()["$defs"]


def test_icalendar_has_no_json_schema():
    with pytest.raises(ValueError, match="choose from jscalendar, jscalendar2"):
        jsc.json_schema("ical")
