"""Carried iCalendar data must be jCal, or the document could not be written as iCalendar."""

from collections.abc import Iterator
from typing import Any

from jscalendar._errors import Error, LimitError
from jscalendar._syntax import ical as _jcal
from jscalendar._validation.schema.findings import Finding, path_of
from jscalendar._validation.schema.objects import changed

_CHECKS = {"properties": _jcal.check_property, "components": _jcal.check_component}


def check_carrier(value: Any) -> Iterator[Finding]:
    for name, check in _CHECKS.items():
        items = changed(value).get(name)
        for index, item in enumerate(items if isinstance(items, list) else ()):
            try:
                check(item, "")
            except LimitError:
                raise
            except Error as error:
                yield Finding(error.message, (name, index, *path_of(error.pointer)))
