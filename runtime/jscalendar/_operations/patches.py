"""`diff` and `apply_patch`: patches of typed objects and JSON alike, in each dialect."""

import contextlib
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from jscalendar import _codec, model
from jscalendar._codec.subclasses import in_class_of
from jscalendar._errors import Error, LimitError, PatchError, Problem, Report, reporting
from jscalendar._json import patch as _patch
from jscalendar._json.text import check_depth
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._object import Object
from jscalendar._operations.patch_dialects import Translator
from jscalendar._operations.patch_values import patch_as_json
from jscalendar._schemas import Dialect
from jscalendar._versions.dialects import check_dialect, dialect_of
from jscalendar._versions.recognise import DRAFT_TYPES
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES

_T = TypeVar("_T", bound=Object | JsonObject)


@bounded
def apply_patch(
    item: _T,
    patch: Mapping[str, Any],
    *,
    format: Dialect | None = None,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> _T:
    """A copy of `item` with `patch` applied: of the same class if `item` is typed, and else JSON.

    Args:
        item: An event, a task, a group or a part of one, as an object or as JSON.
        patch: The new values by pointer, such as `"locations/a/name"`. `None` removes a member.
            A value is JSON, or a datetime, date, duration, time zone, set or object of the model.
        format: The dialect of the patch: "jscalendar", "jscalendar2" or "jscalendar-draft".
            Without it, that of `item`, which for a typed object is "jscalendar".
        on_problem: Takes each name that the patch sets but its type lacks, and each repair or
            loss. Otherwise they are a `ProblemWarning`.
        strict: Raise `PatchError` for those instead.
        limits: Bounds on the depth of the item and the patch, and on the work.

    Raises:
        PatchError: Any part of the patch is invalid (RFC 8984, 1.4.9); its `pointer` leads into
            the patch. A fault that `item` already had does not count.
        LimitError: The item or the patch goes past the `limits`.
        ValueError: There is no such dialect.

    Example:
        >>> event = jsc.Event(title="Lunch", start=datetime(2027, 1, 4, 12))
        >>> jsc.apply_patch(event, {"title": "Brunch", "duration": timedelta(hours=2)}).title
        'Brunch'
    """
    value, own = _as_json(item, format, limits)
    result, problems = _applied(item, value, own, patch, format or own, limits)
    _report(problems, on_problem, strict)
    return result  # type: ignore[no-any-return]


def apply_to_json(value: JsonObject, patch: Mapping[str, Any], limits: Limits) -> JsonObject:
    """`apply_patch` for plain JSON, without a copy: the result shares parts with `value`."""
    own = dialect_of(value, None)
    result, problems = _applied(value, value, own, patch, own, limits)
    _report(problems, None, False)
    return result  # type: ignore[no-any-return]


def _applied(
    item: object,
    value: JsonObject,
    own: Dialect,
    patch: Mapping[str, Any],
    dialect: Dialect,
    limits: Limits,
) -> tuple[Any, list[Problem]]:
    """The patched item. `value` is its JSON in the dialect `own`, and the patch is in `dialect`."""
    from jscalendar._validation.patches import check_patch

    problems = list[Problem]()
    of_item, of_patch = Translator(own, limits), Translator(dialect, limits)
    source = value if own == dialect else of_item.read(value)
    before = value if own == dialect else of_patch.write(source)
    with _blaming_the_patch():
        changes = patch_as_json(
            patch,
            value,
            lambda part: of_patch.write_part(_codec.unstructure(part), problems.append),
            limits,
        )
        whole = _patch.whole_arrays(changes, before) if dialect == "jscalendar2" else changes
        result: Any = _patch.apply(before, whole)
        kind = _kind(item, before, result)
        check_patch(before, result, changes, kind, dialect, problems.append, limits)
        if own != dialect:
            result = of_item.write(of_patch.merge(source, before, result, problems.append))
        if isinstance(item, Object):
            cls = getattr(model, _kind(item, value, result) or "")
            result = _codec.structure_as(cls, result, problems.append, partial=item)
            result = in_class_of(item, result)
    return result, problems


def _report(problems: list[Problem], on_problem: Report | None, strict: bool) -> None:
    if strict and problems:
        raise PatchError(problems[0].message, problems[0].pointer)
    with reporting(on_problem, strict) as report:
        for problem in dict.fromkeys(problems):
            report(problem)


@bounded
def diff(
    old: Object | JsonObject,
    new: Object | JsonObject,
    *,
    format: Dialect | None = None,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> PatchObject:
    """The smallest patch that turns `old` into `new`: it sets only the values that differ.

    Args:
        old: The object as it is, typed or as JSON.
        new: The object as it should be.
        format: The dialect of a server: "jscalendar", "jscalendar2" or "jscalendar-draft". The
            patch then fits an update in JMAP (RFC 8620, 5.3), and leaves out what only the server
            sets, such as `id`. Without it, JSON is compared as it is, and objects as RFC 8984.
        on_problem: Takes each change that the dialect cannot express exactly, which otherwise is
            a `ProblemWarning`.
        strict: Raise `Error` for such a change.
        limits: Bounds on the depth of the two, and on the work.

    Raises:
        Error: One of the two is no object, or holds a value that cannot be written.
        LimitError: One of the two goes past the `limits`.
        ValueError: There is no such dialect.

    Example:
        >>> daily = jsc.RecurrenceRule(frequency="daily", count=3)
        >>> old = jsc.Event(start=datetime(2027, 1, 4, 12), recurrence_rules=[daily])
        >>> new = jsc.apply_patch(old, {"recurrenceRule/count": 5}, format="jscalendar2")
        >>> jsc.diff(old, new, format="jscalendar2")
        {'recurrenceRule/count': 5}
        >>> jsc.diff(old, new)
        {'recurrenceRules': [{'@type': 'RecurrenceRule', 'frequency': 'daily', 'count': 5}]}
    """
    (before, first), (after, second) = _as_json(old, format, limits), _as_json(new, format, limits)
    if format is None:
        return _patch.diff(before, after)
    of_patch = Translator(format, limits)
    if first == second == format and isinstance(old, Object) == isinstance(new, Object):
        return of_patch.update(before, after)
    # JSON beside an object is compared as it would load, without its nulls and with its type.
    kind = _codec.type_name(old) or _codec.type_name(new) or "Event"
    before, after = (
        value if isinstance(item, Object) else Translator(own, limits).read({"@type": kind} | value)
        for item, value, own in ((old, before, first), (new, after, second))
    )
    with reporting(on_problem, strict) as report:
        return of_patch.update(*of_patch.write_both(before, after, report))


def _as_json(item: object, format: Dialect | None, limits: Limits) -> tuple[JsonObject, Dialect]:
    """A copy that shares nothing with `item`, and its dialect."""
    from jscalendar._codec.shapes import plain_object

    if format is not None:
        check_dialect(format)
    value = _codec.unstructure(item) if isinstance(item, Object) else item
    check_depth(value, limits)
    result: JsonObject = plain_object(value)
    return result, "jscalendar" if isinstance(item, Object) else dialect_of(result, format)


@contextlib.contextmanager
def _blaming_the_patch() -> Iterator[None]:
    try:
        yield
    except (LimitError, PatchError):
        raise
    except Error as error:
        raise PatchError(error.message, error.pointer) from None


def _kind(item: object, before: JsonObject, after: JsonObject) -> str | None:
    """The type that the result must have. `None` is a document of any type and version."""
    if kind := _codec.type_name(item):
        # RFC 8984, 1.4.9: "@type" is patched like any other property.
        new = DRAFT_TYPES.get(str(after.get("@type")), after.get("@type"))
        return new if kind in DOCUMENT_TYPES and new in DOCUMENT_TYPES else kind
    parts = [name for name in PROPERTIES if name not in DOCUMENT_TYPES]
    return before["@type"] if before.get("@type") in parts else None
