"""Is a document valid JSCalendar? `schema/` applies its schema, and `rules/` what prose adds.

The checks load on first use, as importing jsonschema is slow.
"""

import re

from jscalendar import _codec
from jscalendar._errors import Error, LimitError, Problem, Report
from jscalendar._json.text import check_size, parse_json
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._object import Object


@bounded
def validate(document: object, *, limits: Limits = DEFAULT_LIMITS) -> list[Problem]:
    """All problems in a typed object, a JSON value, or a JSON text given as `str` or `bytes`.

    The document is valid if none of them has the severity "error". JSCalendar 2.0 is recognised,
    and checked by its own rules.

    Args:
        document: An event, a task or a group. As a typed object, it may also be a part of one.
        limits: How large and how deeply nested it may be.

    Raises:
        LimitError: The document goes past the `limits`. Every other fault is a `Problem`.

    Example:
        >>> event = jsc.Event(start=datetime(2027, 1, 4, 12), time_zone="Europe/Berlin")
        >>> jsc.validate(event)
        []
        >>> print(*jsc.validate(jsc.to_dict(event) | {"duration": "1h"}))
        /duration: "1h" is not a duration; write "PT1H"
    """
    from jscalendar._validation.documents import check

    problems: list[Problem] = []
    kind = _codec.type_name(document)
    try:
        if kind and isinstance(document, Object):
            document = _codec.unstructure(document)
        elif isinstance(document, str | bytes | bytearray):
            document = _parse(document, problems.append, limits)
    except LimitError:
        raise
    except Error as error:
        return [*problems, Problem(error.pointer, error.message, "error", error.line)]
    return problems + [finding.to_problem() for finding in check(document, limits, kind)]


def _parse(data: str | bytes | bytearray, report: Report, limits: Limits) -> object:
    check_size(len(data), limits)
    try:
        text = data if isinstance(data, str) else data.decode()
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise Error("this is not UTF-8, as I-JSON must be; save it as UTF-8", line=line) from None
    if text.startswith("\ufeff"):
        report(Problem("", "JSON should not start with a byte-order mark; remove it"))
        text = text[1:]
    if not text.strip():
        raise Error("the text is empty")
    if re.match(r'(?i)\s*(BEGIN:|\[\s*(\[\s*)?"vcalendar")', text):
        raise Error("this is iCalendar or jCal, not JSCalendar; load or convert it first")
    return parse_json(text, report, limits)
