"""Turns large jCal into iCalendar a few components at a time.

Its JSON never exists as a whole, which saves memory and leaves the cycle collector little to do.
"""

from collections.abc import Iterable

from jscalendar._errors import Problem
from jscalendar._io.content import Content, Options


def as_ical(content: Content, options: Options) -> Iterable[str] | None:
    """The text for one calendar in sound JSON. `None` for other input, and for any error."""
    from jscalendar._json import pieces

    data = content.text or ""
    if len(data) < pieces.SMALL or (content.encoding and isinstance(data, bytes)):
        return None
    repairs, losses = list[Problem](), list[Problem]()
    try:
        name, properties, batches = pieces.read_triple(data)
        if name != "vcalendar":
            return None
        from jscalendar._syntax import ical

        properties, batches = ical.check_in_batches(
            properties, batches, repairs.append, options.limits
        )
        texts = options.texts(ical.Writer().calendar(properties, batches, losses.append))
    except (ValueError, RecursionError):
        return None
    for problem in repairs + losses:
        options.report(problem)
    return texts
