"""`convert`: from text to text."""

from jscalendar._errors import Report, reporter
from jscalendar._io.content import content_of
from jscalendar._io.formats import ICALENDAR, Format, format_named, parse
from jscalendar._io.options import Options
from jscalendar._json.collector import paused_collector
from jscalendar._limits import DEFAULT_LIMITS, Limits


@paused_collector()
def convert(
    data: str | bytes,
    /,
    to: Format,
    *,
    indent: int | None = None,
    carriers: bool = True,
    x_wr_timezone: bool = False,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """Read a calendar in any format, and write it in another.

    Between iCalendar and jCal only the syntax changes: the model is bypassed, unless `carriers`
    or `x_wr_timezone` asks for its work.

    Args:
        data: The text, or its bytes.
        to: The format to write, as in `dumps`.
        indent: As in `dumps`.
        carriers: As in `loads` and `dumps`.
        x_wr_timezone: As in `loads`.
        on_problem: Takes each repair or loss, which otherwise is a `ProblemWarning`.
        strict: Raise `Error` instead of repairing or losing anything.
        limits: Bounds on the size of the input and on the work.

    Raises:
        Error: `data` holds no calendar, or one that cannot be repaired.
        LimitError: `data` goes past `limits`.
        ValueError: There is no such format.

    Example:
        >>> text = jsc.dumps(jsc.Task(title="Pay the rent"))
        >>> jsc.convert(text, "ical").splitlines()[0]
        'BEGIN:VCALENDAR'
    """
    target = format_named(to)
    options = Options(reporter(on_problem, strict), limits, carriers, x_wr_timezone, indent)
    found, parsed = parse(content_of(data, options), options)
    if found.model is target.model is ICALENDAR and carriers and not x_wr_timezone:
        return target.write(parsed.value, options)
    calendar = found.model.to_objects(parsed, options)
    return target.write(target.model.from_objects(calendar, options), options)
