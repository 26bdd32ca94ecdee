"""`convert`: from text to text."""

from jscalendar._errors import Report, reporter
from jscalendar._io import sources
from jscalendar._io.formats import Format, check_format
from jscalendar._io.reading import to_model
from jscalendar._io.writing import dumps
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._values.collector import paused_collector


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
    or `x_wr_timezone` asks for its work. The options are those of `loads` and `dumps`.
    """
    check_format(to)
    report = reporter(on_problem, strict)
    source = sources.parse(data, report, limits)
    if {source.format, to} <= {"ical", "jcal"} and carriers and not x_wr_timezone:
        from jscalendar._io import icalendar

        return icalendar.write(source.value, to, report, limits, indent)
    calendar = to_model(source, report, limits, carriers=carriers, x_wr_timezone=x_wr_timezone)
    return dumps(calendar, to, indent=indent, carriers=carriers, on_problem=report, limits=limits)
