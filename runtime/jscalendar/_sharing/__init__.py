"""A calendar as someone else gets it: in their language, and without what is private."""

from jscalendar._sharing.languages import localize
from jscalendar._sharing.privacy import redact

__all__ = ["localize", "redact"]
