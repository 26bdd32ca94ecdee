"""A part of an event, patched on its own in a dialect."""

import pytest

import jscalendar as jsc
from tests.builders import location, participant, rule


@pytest.mark.parametrize("dialect", ["jscalendar2", "jscalendar-draft"])
@pytest.mark.parametrize(
    ("part", "patch"),
    [
        (rule(count=3), {"count": 5}),
        (location(), {"name": "Roof"}),
        (participant("ada@example.com"), {"name": "Ada"}),
        ({"@type": "NDay", "day": "mo"}, {"day": "tu"}),
    ],
)
def test_a_part_changes_only_in_what_the_patch_sets(dialect, part, patch):
    cls = getattr(jsc, part["@type"])
    result = jsc.apply_patch(jsc.from_dict(part, cls), patch, format=dialect, strict=True)
    assert jsc.to_dict(result) == part | patch
