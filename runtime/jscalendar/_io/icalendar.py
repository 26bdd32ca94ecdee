"""Joins the iCalendar side of the road to the typed objects. It is imported on first use."""

from typing import Any

from jscalendar import _codec, _mapping, _validation
from jscalendar._codec import Document
from jscalendar._errors import Report, ignore
from jscalendar._io.formats import Format, Source
from jscalendar._json.text import check_tree_depth, write_json
from jscalendar._limits import Limits
from jscalendar._syntax import ical as _jcal


def to_group(
    source: Source, report: Report, limits: Limits, *, carriers: bool, x_wr_timezone: bool
) -> Document:
    group = _mapping.to_jscalendar(
        source.value,
        report,
        validate=lambda value: _validation.validate(value, limits=limits),
        line_of=source.line_of,
        carriers=carriers,
        x_wr_timezone=x_wr_timezone,
        limits=limits,
    )
    return _codec.structure(group, report)


def to_calendars(
    calendar: Document, report: Report, limits: Limits, *, carriers: bool
) -> list[_jcal.Component]:
    return _mapping.to_jcal(
        _codec.unstructure(calendar),
        report,
        normalise=lambda item: _codec.unstructure(_codec.structure(item, ignore)),
        carriers=carriers,
        limits=limits,
    )


def write(
    calendars: list[_jcal.Component],
    format: Format,
    report: Report,
    limits: Limits,
    indent: int | None,
) -> str:
    """jCal components as iCalendar or jCal text."""
    if format == "ical":
        return _jcal.write(calendars, report)
    # RFC 7265, 3.2: several calendars are an array of them.
    value = calendars[0] if len(calendars) == 1 else calendars
    check_tree_depth(value, limits)  # Or it could not be read again.
    if indent is None:
        return write_json(value, report)
    return _laid_out(value, report, " " * indent, "\n")


def _laid_out(node: Any, report: Report, step: str, margin: str) -> str:
    """jCal with a line for each property, and not for each of its parts."""
    if not isinstance(node, list) or not node or (len(node) > 1 and isinstance(node[1], dict)):
        return write_json(node, report)
    inner = margin + step
    return f"[{','.join(inner + _laid_out(item, report, step, inner) for item in node)}{margin}]"
