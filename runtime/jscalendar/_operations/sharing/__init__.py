"""A calendar as someone else gets it: in their language, and without what is private."""

from jscalendar._operations.sharing.languages import localize
from jscalendar._operations.sharing.privacy import redact

__all__ = ["localize", "redact"]
