"""Moved to `_fields`."""

from jscalendar._fields import *  # noqa: F403
