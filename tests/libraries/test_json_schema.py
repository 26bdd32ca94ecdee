import json

import jsonschema
import pytest

import jscalendar as jsc
from tests.libraries.samples import EVENT, GROUP


@pytest.mark.parametrize("format", ["jscalendar", "jscalendar2", "jscalendar-draft", "jcal"])
def test_what_we_write_meets_the_schema_of_its_format(format):
    validator = jsonschema.Draft202012Validator(jsc.json_schema(format=format))
    assert validator.is_valid(
        json.loads(jsc.dumps(jsc.from_dict(GROUP), format, on_problem=[].append))
    )
    assert not validator.is_valid({"@type": "Event"})


@pytest.mark.parametrize(
    "fault", [{"recurrenceRules": []}, {"recurrenceRule": {"frequency": "often"}}, {"start": "9"}]
)
def test_the_draft_schema_finds_a_fault_in_an_entry(fault):
    validator = jsonschema.Draft202012Validator(jsc.json_schema("jscalendar-draft"))
    group = jsc.to_dict(
        jsc.from_dict(GROUP | {"entries": [EVENT]}), "jscalendar-draft", on_problem=[].append
    )
    assert validator.is_valid(group)
    assert not validator.is_valid(group | {"entries": [group["entries"][0] | fault]})


def test_each_call_gives_a_schema_of_its_own():
    jsc.json_schema()["$defs"].clear()
    assert jsc.json_schema()["$defs"]


def test_icalendar_has_no_json_schema():
    with pytest.raises(ValueError, match="choose from jscalendar, jscalendar2"):
        jsc.json_schema("ical")
