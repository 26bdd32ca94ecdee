"""What a caller asks of the reader or writer of any format."""

from typing import NamedTuple

from jscalendar._errors import Report
from jscalendar._limits import Limits


class Options(NamedTuple):
    """The options of `loads` and `dumps`, which describe them."""

    report: Report
    limits: Limits
    carriers: bool = True
    x_wr_timezone: bool = False
    indent: int | None = None
