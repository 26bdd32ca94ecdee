"""The linked schema gives the verdicts of plain jsonschema, and follows the schema alone."""

import socket

import pytest
from hypothesis import given, settings
from jsonschema import Draft202012Validator

import jscalendar as jsc
from jscalendar._schemas import load_schema
from jscalendar._validation.rules import attach as rules
from jscalendar._validation.schema import strings
from tests.builders import floating_event as event
from tests.builders import typed
from tests.validation.documents import CALENDAR, damaged, nodes

PLAIN = Draft202012Validator(load_schema("jscalendar"))


@settings(max_examples=300)
@given(damaged(CALENDAR))
def test_the_verdict_is_that_of_plain_jsonschema(document):
    valid = PLAIN.is_valid(document)
    assert rules.bundle("jscalendar").root.accepts(document) == valid
    assert valid or any(problem.severity == "error" for problem in jsc.validate(document))


def test_every_syntax_that_the_schema_names_has_a_check():
    named = {value for path, value in nodes(PLAIN.schema) if path[-1:] == ("x-syntax",)}
    assert named == strings.SYNTAXES.keys()


def test_nothing_is_fetched(monkeypatch):
    monkeypatch.delattr(socket, "socket")
    rules.bundle.cache_clear()
    assert jsc.validate(CALENDAR) == []


@pytest.fixture
def definitions(monkeypatch):
    """The definitions that `validate` will use, to be changed by the test."""
    schema = load_schema("jscalendar")
    monkeypatch.setattr(rules, "load_schema", lambda _: schema)
    rules.bundle.cache_clear()
    yield schema["$defs"]
    rules.bundle.cache_clear()


def test_a_new_property_enum_value_and_type_need_only_the_schema(definitions):
    definitions["EventStatus"]["anyOf"].append({"const": "postponed"})
    definitions["Event"]["properties"]["ticket"] = {"$ref": "#/$defs/Ticket"}
    definitions["Ticket"] = {
        "type": "object",
        "properties": {
            "@type": {"const": "Ticket"},
            "shop": {"$ref": "#/$defs/URI"},
            "until": {"$ref": "#/$defs/LocalDateTime"},
        },
    }
    assert jsc.validate(event(status="postponed", ticket=typed("Ticket", shop="tel:1"))) == []
    wrong = typed("Ticket", shop="tel: 1", until="2027-02-30T00:00:00", untill=1)
    assert [(p.pointer, p.severity) for p in jsc.validate(event(ticket=wrong))] == [
        ("/ticket/shop", "error"),
        ("/ticket/until", "error"),
        ("/ticket/untill", "warning"),
    ]


@pytest.mark.parametrize(
    ("schema", "right", "wrong"),
    [
        ({"items": False}, [], [1]),
        ({"multipleOf": 5}, 10, 11),
        ({"exclusiveMaximum": 5}, 4, 5),
        ({"maxLength": 1}, "a", "ab"),
        ({"uniqueItems": True}, [1, 2], [1, 1]),
        ({"contains": {"$ref": "#/$defs/Id"}}, ["", "a"], [""]),
        ({"prefixItems": [{"type": "string"}], "items": {"type": "null"}}, ["a", None], ["a", "b"]),
        ({"patternProperties": {"^a": True}, "additionalProperties": False}, {"a": 1}, {"b": 1}),
        ({"dependentRequired": {"a": ["b"]}}, {"a": 1, "b": 1}, {"a": 1}),
        ({"oneOf": [{"minimum": 1}, {"maximum": 3}]}, 5, 2),
        ({"pattern": "^[$]\\$$"}, "$$", "$$\n"),
    ],
)
def test_keywords_that_no_schema_uses_yet_are_honoured(definitions, schema, right, wrong):
    definitions["Event"]["properties"]["new"] = schema
    assert jsc.validate(event(new=right)) == []
    assert [p.pointer.removesuffix("/0") for p in jsc.validate(event(new=wrong))] == ["/new"]
