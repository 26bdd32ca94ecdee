"""How does JSCalendar 2.0 differ from RFC 8984?

"2.0" with a section number means draft-ietf-calext-jscalendarbis-22. Functions named `read` go from
2.0 to RFC 8984, and those named `write` go back.
"""
