"""JSCalendar 2.0, as draft-ietf-calext-jscalendarbis-22 defines it."""
