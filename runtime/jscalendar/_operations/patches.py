"""Patches for typed objects and JSON alike, with all four rules of RFC 8984, 1.4.9."""

import contextlib
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from jscalendar import _codec, _versions, model
from jscalendar._errors import Error, LimitError, PatchError, Problem, reporter
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import pointer_to
from jscalendar._json.text import check_depth
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._object import Object
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES

_T = TypeVar("_T", bound=Object | JsonObject)
_JSON_NAMES = {
    spec.attribute: name
    for properties in PROPERTIES.values()
    for name, spec in properties.items()
    if "_" in spec.attribute
}


def apply_patch(item: _T, patch: Mapping[str, Any], *, limits: Limits = DEFAULT_LIMITS) -> _T:
    """A copy of `item` with `patch` applied: typed if `item` is typed, and else JSON.

    Args:
        item: An event, a task, a group or a part of one, as an object or as JSON.
        patch: The new values by pointer, such as `"locations/a/name"`. `None` removes a member.
        limits: How deeply the item and the patch may nest.

    Raises:
        PatchError: Any part of the patch is invalid (RFC 8984, 1.4.9); its `pointer` leads into
            the patch. A fault that `item` already had does not count.
        LimitError: The item or the patch goes past the `limits`.

    Example:
        >>> event = jsc.Event(title="Lunch", start=datetime(2027, 1, 4, 12))
        >>> jsc.apply_patch(event, {"title": "Brunch", "duration": "PT2H"}).title
        'Brunch'
    """
    before = _as_json(item, limits)
    with _blaming_the_patch():
        changes = _as_json(dict(patch) if isinstance(patch, Mapping) else patch, limits)
        version2 = not isinstance(item, Object) and _versions.recognise(before) == "2.0"
        after = _patch.apply(before, _patch.whole_arrays(changes, before) if version2 else changes)
        kind = _kind(item, before, after)
        _check_values(before, after, changes, kind, limits)
        _warn_of_python_names(changes)
        result: Any = after
        if kind and isinstance(item, Object):
            warn = reporter(None, strict=False)
            result = _codec.structure_as(getattr(model, kind), after, warn, partial=item)
    return result  # type: ignore[no-any-return]


def diff(
    old: Object | JsonObject, new: Object | JsonObject, *, limits: Limits = DEFAULT_LIMITS
) -> PatchObject:
    """The smallest patch that turns `old` into `new`: it sets only the values that differ.

    Args:
        old: The object as it is, typed or as JSON.
        new: The object as it should be.
        limits: How deeply the two may nest.

    Raises:
        Error: One of the two is no object, or holds a value that JSON has no form for.
        LimitError: One of the two goes past the `limits`.

    Example:
        >>> event = jsc.Event(title="Lunch", start=datetime(2027, 1, 4, 12))
        >>> jsc.diff(event, jsc.apply_patch(event, {"title": None, "priority": 1}))
        {'priority': 1, 'title': None}
    """
    return _patch.diff(_as_json(old, limits), _as_json(new, limits))


def _as_json(item: object, limits: Limits) -> JsonObject:
    """A copy that shares nothing with `item`."""
    from jscalendar._codec.shapes import plain_object

    value = _codec.unstructure(item) if isinstance(item, Object) else item
    check_depth(value, limits)
    result: JsonObject = plain_object(value)
    return result


@contextlib.contextmanager
def _blaming_the_patch() -> Iterator[None]:
    try:
        yield
    except (LimitError, PatchError):
        raise
    except Error as error:
        raise PatchError(error.message, error.pointer) from None


def _warn_of_python_names(patch: PatchObject) -> None:
    """`{"time_zone": ...}` is a valid patch, but it adds a member that nothing reads."""
    for key, value in patch.items():
        steps = key.split("/")
        # Properties and the keys of their maps take turns in a pointer.
        if value is not None and len(steps) % 2 and (name := _JSON_NAMES.get(steps[-1])):
            message = f"a patch uses the names of JSON; did you mean {show(name)}?"
            reporter(None, strict=False)(Problem(pointer_to(key), message))


def _kind(item: object, before: JsonObject, after: JsonObject) -> str | None:
    """The type that the result must have. `None` is a document of any type and version."""
    if kind := _codec.type_name(item):
        # RFC 8984, 1.4.9: "@type" is patched like any other property.
        new = after.get("@type")
        return new if kind in DOCUMENT_TYPES and new in DOCUMENT_TYPES else kind
    parts = [name for name in PROPERTIES if name not in DOCUMENT_TYPES]
    return before["@type"] if before.get("@type") in parts else None


def _check_values(
    before: JsonObject, after: JsonObject, patch: PatchObject, kind: str | None, limits: Limits
) -> None:
    """Rule 4: raise for the first error that the patch brought about."""
    from jscalendar._validation.documents import check
    from jscalendar._validation.rules.patches import blame

    errors = [found for found in check(after, limits, kind) if found.severity == "error"]
    if not errors:
        return
    known = set(check(before, limits, kind))
    # An entry may use a zone that its group defines, out of sight.
    inherited = {found.zone for found in known if found.zone}
    new = [found for found in errors if found not in known and found.zone not in inherited]
    for finding in blame(new, patch, ()):
        raise PatchError(finding.message, finding.to_problem().pointer)
