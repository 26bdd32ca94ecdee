"""What does a vCalendar 1.0 text say, as the jCal of iCalendar 2.0? It is read, and never written.

Lines and components are those of iCalendar, so its reader finds them. Their values differ.
"""

from jscalendar._syntax.vcalendar.reader import read

__all__ = ["read"]
