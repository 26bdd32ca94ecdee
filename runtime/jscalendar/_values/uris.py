"""Moved to `_strings.uris`."""

from jscalendar._strings.uris import *  # noqa: F403
