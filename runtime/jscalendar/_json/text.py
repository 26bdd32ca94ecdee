"""JSON text to values and back, within I-JSON (RFC 7493) and the `Limits`."""

import gc
import json
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from jscalendar._errors import Error, LimitError, Problem, Report
from jscalendar._json.pointer import escape, pointer_to
from jscalendar._json.values import JsonObject, copy_json, show
from jscalendar._limits import Limits

SURROGATE = re.compile("[\ud800-\udfff]")
ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


class _Repeating(dict[str, Any]):
    """A JSON object that gave some names more than once."""

    names: dict[str, str]
    """Each with the word for the value that counts."""


def parse_json(
    text: str, report: Report, limits: Limits, strictness: Mapping[str, Callable[[Any], int]] = {}
) -> Any:
    """The value of a JSON text. Members given twice and lone surrogates are reported.

    Of a member given twice the last value counts, or the strictest if its name has a `strictness`.
    """
    check_size(len(text), limits)
    faulty = False

    def build(pairs: list[tuple[str, Any]]) -> JsonObject:
        nonlocal faulty
        if not pairs:  # Nearly all the objects of jCal.
            return {}
        result = dict(pairs)
        if len(result) < len(pairs):
            faulty, result = True, _Repeating(result)
            counts = Counter(name for name, _ in pairs)
            result.names = {name: "last" for name in counts if counts[name] > 1}
            for name in result.names.keys() & strictness.keys():
                given = [value for key, value in reversed(pairs) if key == name]
                result[name], result.names[name] = max(given, key=strictness[name]), "strictest"
        return result

    def number(digits: str) -> float:
        nonlocal faulty
        faulty |= not math.isfinite(result := float(digits))
        return result

    try:
        value = json.loads(text, object_pairs_hook=build, parse_float=number, parse_constant=number)
    except json.JSONDecodeError as error:
        raise _syntax_error(error) from None
    except RecursionError:
        raise too_deep(limits) from None
    except ValueError:
        raise LimitError("the JSON holds a number with thousands of digits") from None
    if faulty:
        check_depth(value, limits)
        _report_faults(value, report)
        value = copy_json(value, lambda scalar: scalar)
    else:
        check_tree_depth(value, limits)
    if ESCAPED_SURROGATE.search(text) or has_surrogate(text):
        value = _without_surrogates(value, "", report)
    return value


def _report_faults(value: Any, report: Report) -> None:
    for pointer, node in walk(value):
        if isinstance(node, float) and not math.isfinite(node):
            raise Error("this is not a number that JSON can hold", pointer)
        for name, which in node.names.items() if isinstance(node, _Repeating) else ():
            message = f"{show(name)} is given more than once; the {which} value counts"
            report(Problem(pointer + pointer_to(name), message, "error"))


def write_json(value: Any, report: Report, indent: int | None = None) -> str:
    """A JSON text that can be encoded as UTF-8."""
    separators = (",", ":" if indent is None else ": ")
    encoder = json.JSONEncoder(
        ensure_ascii=False, check_circular=False, indent=indent, separators=separators
    )
    text = encoder.encode(value)
    return encoder.encode(_without_surrogates(value, "", report)) if has_surrogate(text) else text


def check_size(size: int, limits: Limits) -> None:
    if size > limits.max_size:
        raise LimitError(f"the input is larger than {limits.max_size} bytes (Limits.max_size)")


def check_depth(value: Any, limits: Limits) -> None:
    """Raise if arrays and objects nest too deeply. After this, code may recurse over `value`."""
    level = [value] if isinstance(value, dict | list) else []
    for _ in range(limits.max_depth):
        # By identity, so that a value that contains itself twice cannot double the work.
        found = {
            id(child): child
            for node in level
            for child in (node.values() if isinstance(node, dict) else node)
            if type(child) is not str and isinstance(child, (dict, list))
        }
        if not found:
            return
        level = list(found.values())
    raise too_deep(limits)


def check_tree_depth(value: Any, limits: Limits) -> None:
    """`check_depth` for a tree of plain types that we made ourselves, many times as quick."""
    # What such nodes refer to is just the next level.
    level = [value]
    for _ in range(limits.max_depth):
        if not (level := gc.get_referents(*level)):
            return
    if any(isinstance(node, dict | list) for node in level):
        raise too_deep(limits)


def too_deep(limits: Limits) -> LimitError:
    return LimitError(f"the JSON nests deeper than {limits.max_depth} levels (Limits.max_depth)")


def walk(value: Any, pointer: str = "") -> Iterator[tuple[str, Any]]:
    """Each value in a document with its pointer, in the order of the text."""
    yield pointer, value
    if isinstance(value, dict):
        for name, item in value.items():
            yield from walk(item, f"{pointer}/{escape(str(name))}")
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from walk(item, f"{pointer}/{index}")


def _syntax_error(error: json.JSONDecodeError) -> Error:
    if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
        return Error("the JSON ends too early; the file may be truncated", line=error.lineno)
    cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
    return Error(f"this is not valid JSON: {cause} at column {error.colno}", line=error.lineno)


def has_surrogate(text: str) -> bool:
    try:
        text.encode()
    except UnicodeEncodeError:
        return True
    return False


def _without_surrogates(value: Any, pointer: str, report: Report) -> Any:
    if isinstance(value, str) and SURROGATE.search(value):
        report(Problem(pointer, "a lone surrogate is no character; it becomes U+FFFD", "error"))
        return SURROGATE.sub("\ufffd", value)
    if isinstance(value, list):
        return [_without_surrogates(item, f"{pointer}/{i}", report) for i, item in enumerate(value)]
    if not isinstance(value, dict):
        return value
    result = {}
    for name, item in value.items():
        place = pointer + pointer_to(SURROGATE.sub("\ufffd", name))
        clean = _without_surrogates(name, place, report)
        if clean in result:
            raise Error("two member names differ only in lone surrogates", place)
        result[clean] = _without_surrogates(item, place, report)
    return result
