"""Large jCal becomes iCalendar in pieces, with the result of reading it at once."""

import json
import random

import pytest

import jscalendar as jsc
from jscalendar._io import large_jcal
from jscalendar._json import pieces

PROPERTIES = [
    ["summary", {}, "text", "Tea, [and] {cake}\n"],
    ["summary", {"language": "de"}, "text", "Käse " * 30],
    ["summary", {}, "text", "a bell \x07"],
    ["summary", {}, "text", "no character \ufffe"],
    ["dtstart", {}, "date-time", "2027-01-04T09:00:00Z"],
    ["dtstart", {}, "date-time", "2016-12-31T23:59:60Z"],
    ["dtstart", {}, "date-time", "2027-02-30T09:00:00Z"],
    ["dtstart", {}, "date-time", "2027-01-04T24:00:00"],
    ["dtstart", {}, "date-time", "20270104T090000"],
    ["sequence", {}, "integer", 1],
    ["x-ratio", {}, "float", 1],
    ["x-ratio", {}, "float", 1.0],
    ["categories", {"x-list": ["a", "b"]}, "text", "a", "b"],
    ["rrule", {}, "recur", {"freq": "WEEKLY", "byday": ["MO", "TU"]}],
]
DAMAGES = [
    lambda text: text[:-1],
    lambda text: text + "[]",
    lambda text: text[:-1] + ",[]]",
    lambda text: f"[{text},{text}]",
    lambda text: text.replace("vcalendar", "VCALENDAR"),
    lambda text: text.replace("vcalendar", "vevent"),
    lambda text: text.replace("valarm", "vcalendar"),
    lambda text: text.replace('"language"', '"language": "fr", "language"'),
    lambda text: text.replace("Tea", "\\ud800"),
    lambda text: text.replace("1.0", "NaN"),
    lambda text: text.replace('"sequence"', "7"),
]


def outcome(data, **options):
    problems = []
    try:
        return jsc.convert(data, "ical", on_problem=problems.append, **options), problems
    except jsc.Error as error:
        return type(error), str(error)


@pytest.fixture
def compare(monkeypatch):
    """Compares both ways to read a text, and says whether it could be read in pieces."""
    as_ical, results = large_jcal.as_ical, []

    def watched(*arguments):
        results.append(as_ical(*arguments))
        return results[-1]

    def compare(data, **options):
        at_once = outcome(data, **options)
        with monkeypatch.context() as patch:
            patch.setattr(pieces, "SMALL", 0)
            patch.setattr(pieces, "WINDOW", 37)
            patch.setattr(large_jcal, "as_ical", watched)
            assert outcome(data, **options) == at_once
        return results[-1] is not None

    return compare


def calendar(seed):
    chance = random.Random(seed)

    def component(name, children):
        return [name, chance.choices(PROPERTIES, k=4), children]

    events = [component("vevent", [component("valarm", [])] * (n % 2)) for n in range(20)]
    return json.dumps(component("vcalendar", events), indent=chance.choice([None, 1]))


@pytest.mark.parametrize("seed", range(10))
def test_the_text_and_the_problems_are_those_of_reading_at_once(compare, seed):
    assert compare(calendar(seed))
    assert compare(calendar(seed).encode(), strict=True)


@pytest.mark.parametrize("damage", DAMAGES)
def test_unusual_input_is_read_at_once(compare, damage):
    assert not compare(damage(calendar(0)))


def test_the_limit_on_depth_is_the_same(compare):
    in_pieces = [compare(calendar(0), limits=jsc.Limits(max_depth=n)) for n in range(1, 12)]
    assert set(in_pieces) == {True, False}


def test_a_whole_number_and_its_float_keep_their_spellings():
    ratios = [["x-ratio", {}, "float", value] for value in (1, 1, 1.0, 1)]
    lines = jsc.convert(json.dumps(["vcalendar", ratios, []]), "ical").splitlines()
    assert [line.partition(":")[2] for line in lines[1:-1]] == ["1", "1", "1.0", "1"]
