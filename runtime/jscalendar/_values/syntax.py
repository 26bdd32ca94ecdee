"""Moved to `_strings.syntax`."""

from jscalendar._strings.syntax import *  # noqa: F403
