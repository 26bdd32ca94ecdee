"""Applies a bundled JSON Schema to a value, and says what is wrong where.

jsonschema spends most of its time on finding its way: it resolves each `$ref` anew, and tries all
branches of a union. So the keywords that lead to other schemas are linked up once, here, and
only the rest is left to it. That also lets a fault be worded where its context is known.
"""

import functools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeAlias, final

from jsonschema import Draft202012Validator, validators
from referencing import Registry

from jscalendar._json.patch import Patched
from jscalendar._json.values import JsonObject, show
from jscalendar._validation.schema import wording
from jscalendar._validation.schema.findings import Finding, violates_schema
from jscalendar._validation.schema.objects import OBJECT, Members, changed
from jscalendar._validation.schema.subschema import KEYWORDS, Subschema

Check: TypeAlias = Callable[[Any], Iterable[Finding] | None]

Rules: TypeAlias = Callable[["Node"], Iterable[Check]]
"""Gives the checks that go beyond JSON Schema for one place in it."""

Review: TypeAlias = Callable[["Node", JsonObject, Sequence[Finding]], Sequence[Finding]]
"""Adds to or drops from the findings in an object that has a type, once all are known."""

_APPLICATORS = {"$ref", "allOf", "anyOf", "oneOf", "not", "if", "dependentSchemas", "required"}
_MEMBER_KEYWORDS = {"properties", "additionalProperties", "propertyNames"}
_LONGEST_REMEMBERED = 64
_Validator = validators.extend(  # type: ignore[no-untyped-call]
    Draft202012Validator,
    type_checker=Draft202012Validator.TYPE_CHECKER.redefine(
        "object", lambda _, value: isinstance(value, OBJECT)
    ),
)
_END_ANCHOR = re.compile(r"(\\.|\[(?:\\.|[^]\\])*\])|\$")


class Bundle:
    """A self-contained schema, ready to be applied."""

    def __init__(self, schema: JsonObject, rules: Rules, review: Review) -> None:
        self.rules, self.review = rules, review
        # An empty registry has no way to retrieve, so no `$ref` can cause a request.
        self.validator = _Validator(schema, registry=Registry())
        self.root = Node(schema, self)
        self.definitions = {
            name: Node(definition, self, name) for name, definition in schema["$defs"].items()
        }


@final
class Node(Subschema):
    """A subschema that checks values."""

    def __init__(self, schema: JsonObject | bool, bundle: Bundle, name: str = "") -> None:
        super().__init__(schema, name)
        self.bundle = bundle
        # Zones, enum values and durations repeat all through a calendar.
        self._check_short_text = functools.lru_cache(maxsize=128)(self._check_scalar)

    def check(self, value: Any) -> Sequence[Finding]:
        """What is wrong with `value`. In a `Patched`, the faults of its base may be left out."""
        kind = type(value)
        if kind is str and len(value) <= _LONGEST_REMEMBERED:
            return self._check_short_text(value)
        if kind is not dict and kind is not list and kind is not Patched:
            return self._check_scalar(value)
        findings: list[Finding] = []
        for check in self._checks:
            findings += check(value) or ()
        if kind is dict and self.is_type:
            return self.bundle.review(self, value, findings)
        return findings

    def _check_scalar(self, value: Any) -> Sequence[Finding]:
        """One finding is enough for one value: the first violation, or else the first of all."""
        first: Sequence[Finding] = ()
        for check in self._checks:
            for finding in check(value) or ():
                if finding.keyword:
                    return (finding,)
                first = first or (finding,)
        return first

    def accepts(self, value: Any) -> bool:
        """The verdict of JSON Schema alone."""
        return not violates_schema(self.check(value))

    def child(self, schema: JsonObject | bool) -> "Node":
        return Node(schema, self.bundle)

    def resolve(self, reference: str) -> "Node":
        # The bundler leaves only these two forms.
        if reference == "#":
            return self.bundle.root
        return self.bundle.definitions[reference.rpartition("/")[2]]

    @functools.cached_property
    def _checks(self) -> list[Check]:
        return [*self._schema_checks(), *self.bundle.rules(self)]

    def _schema_checks(self) -> Iterator[Check]:
        schema = self.schema
        if self.forbidden:
            yield lambda _: [Finding("this is not allowed", keyword="false")]
        # These two change the meaning of their neighbours, so jsonschema takes them together.
        linked = _APPLICATORS | (set() if "patternProperties" in schema else _MEMBER_KEYWORDS)
        linked |= set() if "prefixItems" in schema else {"items"}
        for keyword in schema:
            if keyword in KEYWORDS and keyword not in linked:
                yield self._assertion(keyword)
        if "required" in schema:
            yield self._required
        yield from (base.check for base in self.bases)
        if schema.keys() & _MEMBER_KEYWORDS & linked:
            yield _Members(self).check
        if "items" in schema and "items" in linked:
            yield functools.partial(_check_items, self.child(schema["items"]))
        for keyword in ("anyOf", "oneOf"):
            if keyword in schema:
                yield functools.partial(
                    self._union, keyword, list(map(self.child, schema[keyword]))
                )
        if "not" in schema:
            yield functools.partial(self._negation, self.child(schema["not"]))
        if "if" in schema:
            parts = [self.child(schema.get(keyword, True)) for keyword in ("if", "then", "else")]
            yield functools.partial(_check_condition, *parts)
        if "dependentSchemas" in schema:
            dependents = {n: self.child(s) for n, s in schema["dependentSchemas"].items()}
            yield functools.partial(_check_dependents, dependents)

    def _assertion(self, keyword: str) -> Check:
        """A keyword that judges a single value. jsonschema gives its verdict."""
        validator, argument = self.bundle.validator, self.schema[keyword]
        errors = validator.VALIDATORS[keyword]
        if keyword == "pattern":
            # In JSON Schema "$" is the very end. In Python it also matches before a last newline.
            argument = _END_ANCHOR.sub(lambda match: match[1] or r"\Z", argument)

        def check(value: Any) -> list[Finding] | None:
            for _ in errors(validator, argument, value, self.schema) or ():
                return [Finding(wording.failed(keyword, self, value), keyword=keyword)]
            return None

        return check

    def _required(self, value: Any) -> Iterator[Finding]:
        for name in self.schema["required"] if isinstance(value, OBJECT) else ():
            if name not in value:
                yield Finding(wording.missing(name, self), keyword="required", missing=name)

    def _union(self, keyword: str, branches: list["Node"], value: Any) -> Sequence[Finding]:
        possible = branches
        if isinstance(value, OBJECT) and "@type" in value:
            possible = [branch for branch in branches if branch.tag in (None, value["@type"])]
        results = [(branch, branch.check(value)) for branch in possible]
        passed = [findings for _, findings in results if not violates_schema(findings)]
        if not passed:
            return wording.no_branch(self, branches, results, value)
        if len(passed) > 1 and keyword == "oneOf":
            return [Finding(wording.ambiguous(branches, value), keyword=keyword)]
        return passed[0]

    def _negation(self, refused: "Node", value: Any) -> list[Finding] | None:
        if refused.accepts(value):
            return [Finding(wording.refused(refused, value), keyword="not")]
        return None


class _Members:
    """The keywords `properties`, `additionalProperties` and `propertyNames` of one schema."""

    def __init__(self, node: Node) -> None:
        schema = node.schema
        self.known = {name: node.child(part) for name, part in schema.get("properties", {}).items()}
        self.other, self.names = (
            node.child(schema[keyword]) if keyword in schema else None
            for keyword in ("additionalProperties", "propertyNames")
        )

    def check(self, value: Any) -> list[Finding]:
        return [finding for findings in self._by_name(value).values() for finding in findings]

    def _by_name(self, value: Members) -> dict[str, list[Finding]]:
        result: dict[str, list[Finding]] = {}
        for name, member in changed(value).items():
            if self.names and (findings := self.names.check(name)):
                # The key that defines a zone is no use of it.
                result[name] = [
                    f.under(name)._replace(of_name=True) for f in findings if not f.zone
                ]
            node = self.known.get(name, self.other)
            if node and (findings := node.check(member)):
                if node.forbidden:
                    findings = [Finding(f"{show(name)} is not allowed", keyword="false")]
                result.setdefault(name, []).extend(finding.under(name) for finding in findings)
        if type(value) is Patched:
            # One violation among the unchanged members is enough to keep the verdict right.
            for name, violation in value.of_base(self._violations).items():
                if name not in value.changes:
                    result[name] = [violation]
                    break
        return result

    def _violations(self, value: Members) -> dict[str, Finding]:
        return {
            name: finding
            for name, findings in self._by_name(value).items()
            for finding in findings
            if finding.keyword
        }


def _check_items(node: Node, value: Any) -> list[Finding] | None:
    if type(value) is not list:
        return None
    return [found.under(index) for index, item in enumerate(value) for found in node.check(item)]


def _check_condition(condition: Node, then: Node, otherwise: Node, value: Any) -> Sequence[Finding]:
    branch = then if condition.accepts(value) else otherwise
    return wording.because(branch, branch.check(value))


def _check_dependents(dependents: dict[str, Node], value: Any) -> Iterator[Finding]:
    for name, node in dependents.items() if isinstance(value, OBJECT) else ():
        if name in value:
            yield from wording.because(node, node.check(value), name)
