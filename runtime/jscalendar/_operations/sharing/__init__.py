"""What does someone else get of a calendar? Their language, and nothing private."""

from jscalendar._operations.sharing.languages import localize
from jscalendar._operations.sharing.privacy import redact

__all__ = ["localize", "redact"]
