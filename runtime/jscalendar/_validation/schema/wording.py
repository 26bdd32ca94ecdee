"""The message for each way in which a value can fail a schema.

The words come from the schema where it has them: a definition's `description` and `examples`,
and the `description` of a `then`, `else`, `not` or dependent schema, which states its rule.
"""

import difflib
import functools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from jscalendar._json.patch import Patched
from jscalendar._json.values import show
from jscalendar._validation.schema.findings import Finding
from jscalendar._validation.schema.objects import OBJECT
from jscalendar._validation.schema.strings import advice_on
from jscalendar._validation.schema.subschema import Subschema, is_trivial

_Results: TypeAlias = Sequence[tuple[Subschema, Sequence[Finding]]]
"""The branches of a union that were tried, each with what it found."""

_TYPES = {
    "array": "an array",
    "boolean": "true or false",
    "integer": "an integer",
    "null": "null",
    "number": "a number",
    "object": "an object",
    "string": "a string",
}
_BOUNDS = {
    "minimum": "too small; the least is",
    "maximum": "too large; the most is",
    "exclusiveMinimum": "too small; it must be above",
    "exclusiveMaximum": "too large; it must be below",
}
_UNITS = {"Items": "item", "Length": "character", "Properties": "member"}
_LONGEST_GUESSED = 64


def failed(keyword: str, node: Subschema, value: Any) -> str:
    """Why `value` fails a keyword that leads to no other schema."""
    argument, shown = node.schema[keyword], _show(value)
    if keyword == "type":
        names = [argument] if isinstance(argument, str) else argument
        return f"expected {_either(_TYPES[name] for name in names)}, not {shown}{_example(node)}"
    if keyword == "const":
        return f"expected {show(argument)}, not {shown}"
    if keyword == "enum":
        return _not_among(value, argument)
    if keyword == "pattern":
        return advice_on(node, value) or malformed(node, value)
    if keyword in _BOUNDS:
        return f"{shown} is {_BOUNDS[keyword]} {argument}"
    if unit := _UNITS.get(keyword[3:]):
        if keyword.startswith("min") and argument == 1:
            return f"this must not be empty; give it at least one {unit}"
        if argument == 0:
            return "this must be empty"
        bound = "least" if keyword.startswith("min") else "most"
        return f"expected at {bound} {argument} {unit}{'s' * (argument != 1)}, not {len(value)}"
    return f"{shown} breaks the schema's rule {show(keyword)}"


def malformed(node: Subschema, text: str) -> str:
    """That a string lacks the syntax of its schema."""
    if "title" in node.schema and "description" in node.schema:
        rule = f"a valid {node.schema['title']} ({_clause(node.schema['description'])})"
        return f"{show(text)} is not {rule}{_example(node)}"
    advice = _example(node) or f"; it must match {node.schema['pattern']}"
    return f"{show(text)} has the wrong form{advice}"


def missing(name: str, node: Subschema) -> str:
    """That a mandatory member is absent."""
    if name == "@type" and node.tag:
        return f'"@type" is missing; add "@type": {show(node.tag)}'
    return f"{show(name)} is missing"


def refused(node: Subschema, value: Any) -> str:
    """That `value` matches the schema in a `not`."""
    rule = node.schema.get("description")
    if rule and (isinstance(value, OBJECT) or is_trivial(node.schema)):
        return _clause(rule)
    return f"{_show(value)} is not allowed here" + (f"; {_clause(rule)}" if rule else "")


def because(node: Subschema, findings: Sequence[Finding], member: str = "") -> list[Finding]:
    """The findings of a schema that applies only at times, with the reason that it does."""
    if not findings:
        return []
    if rule := next((s["description"] for s in node.lineage() if "description" in s), None):
        reason = f"; {_clause(rule)}"
    else:
        reason = f", as {show(member)} is set" if member else ""
    return [found._replace(message=found.message + reason) for found in findings]


def ambiguous(branches: Sequence[Subschema], value: Any) -> str:
    """That `value` fits several branches of a `oneOf`."""
    if tags := [branch.tag for branch in branches if branch.tag]:
        return f'"@type" is missing; it must be {_either(map(show, tags))}'
    return f"{_show(value)} is ambiguous: it fits more than one of the allowed forms"


def no_branch(
    node: Subschema, branches: Sequence[Subschema], results: _Results, value: Any
) -> Sequence[Finding]:
    """The findings for a value that fits no branch of a union: those of the likeliest branch."""
    if any(branch.tag for branch in branches) and isinstance(value, OBJECT):
        return _no_type(branches, results, value)
    if values := [branch.schema["const"] for branch in branches if "const" in branch.schema]:
        vendors = any(b.name == "VendorName" for branch in branches for b in branch.bases)
        return [Finding(_not_among(value, values, vendors), keyword="enum")]
    fitting = [
        findings
        for _, findings in results
        if not any(found.keyword == "type" and not found.path for found in findings)
    ]
    if not fitting:
        types = dict.fromkeys(_TYPES[name] for branch in branches for name in _types(branch))
        return [Finding(f"expected {_either(types)}, not {_show(value)}", keyword="type")]
    lacking = [findings[0].missing for findings in fitting]
    if len(fitting) > 1 and all(lacking):
        return [Finding(f"{_either(map(show, lacking))} is needed", keyword="required")]
    if isinstance(value, str) and node.schema.get("examples"):
        return [Finding(malformed(node, value), keyword="pattern")]
    return max(fitting, key=lambda findings: max(len(found.path) for found in findings))


def _no_type(branches: Sequence[Subschema], results: _Results, value: Any) -> Sequence[Finding]:
    tags = [branch.tag for branch in branches if branch.tag]
    if "@type" not in value:
        # Where "@type" is optional, the branch that does without it is meant.
        for _, findings in results:
            if not any(found.missing == "@type" and not found.path for found in findings):
                return findings
        return [Finding(ambiguous(branches, value), keyword="required", missing="@type")]
    for branch, findings in results:
        if branch.tag:
            return findings
    return [Finding(_not_among(value["@type"], tags), ("@type",), keyword="enum")]


def _types(node: Subschema) -> Iterator[str]:
    for schema in node.lineage():
        names = schema.get("type", [])
        yield from [names] if isinstance(names, str) else names


def _not_among(value: Any, allowed: list[Any], vendors: bool = False) -> str:
    names = tuple(name for name in allowed if isinstance(name, str))
    if isinstance(value, str) and (guess := did_you_mean(value, names)):
        return f"{show(value)} is not allowed here{guess}"
    choices = [*map(show, allowed), *['a vendor\'s value such as "example.com:name"'] * vendors]
    return f"expected {_either(choices)}, not {_show(value)}"


def did_you_mean(name: str, known: tuple[str, ...]) -> str:
    """The end of a message that offers the nearest known name, if one is near."""
    guess = _nearest(name, known) if len(name) <= _LONGEST_GUESSED else None
    return f"; did you mean {show(guess)}?" if guess else ""


@functools.lru_cache(maxsize=1024)
def _nearest(name: str, known: tuple[str, ...]) -> str | None:
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    matches = difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.8)
    return by_lower_case[matches[0]] if matches else None


def _example(node: Subschema) -> str:
    examples = node.schema.get("examples")
    return f"; write it like {show(examples[0])}" if examples else ""


def _either(choices: Iterable[str]) -> str:
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last


def _clause(sentence: str) -> str:
    """A sentence as part of a message. A name such as JSCalendar keeps its capital."""
    first = sentence[:1] if sentence[1:2].isupper() else sentence[:1].lower()
    return first + sentence[1:].removesuffix(".")


def _show(value: Any) -> str:
    return show({} if isinstance(value, Patched) else value)
