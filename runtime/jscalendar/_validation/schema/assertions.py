"""The keywords of JSON Schema that judge a single value. jsonschema gives their verdicts."""

import re
from collections.abc import Callable
from typing import Any

from jsonschema import Draft202012Validator, validators
from referencing import Registry

from jscalendar._json.values import JsonObject
from jscalendar._validation.schema.objects import OBJECT

KEYWORDS = frozenset(Draft202012Validator.VALIDATORS)
"""All keywords that are more than an annotation."""

_Validator = validators.extend(  # type: ignore[no-untyped-call]
    Draft202012Validator,
    type_checker=Draft202012Validator.TYPE_CHECKER.redefine(
        "object", lambda _, value: isinstance(value, OBJECT)
    ),
)
_END_ANCHOR = re.compile(r"(\\.|\[(?:\\.|[^]\\])*\])|\$")


def is_trivial(schema: JsonObject | bool) -> bool:
    """Whether a schema accepts everything, so that its `not` refuses everything."""
    return schema if isinstance(schema, bool) else KEYWORDS.isdisjoint(schema)


class Assertions:
    """Tests for the keywords of one bundled schema."""

    def __init__(self, bundle: JsonObject) -> None:
        # An empty registry has no way to retrieve, so no `$ref` can cause a request.
        self._validator = _Validator(bundle, registry=Registry())

    def test(self, keyword: str, schema: JsonObject) -> Callable[[Any], bool]:
        """A function that tells whether a value fails this keyword of `schema`."""
        validator, argument = self._validator, schema[keyword]
        errors = validator.VALIDATORS[keyword]
        if keyword == "pattern":
            # In JSON Schema "$" is the very end. In Python it also matches before a last newline.
            argument = _END_ANCHOR.sub(lambda match: match[1] or r"\Z", argument)

        def fails(value: Any) -> bool:
            return next(iter(errors(validator, argument, value, schema) or ()), None) is not None

        return fails
