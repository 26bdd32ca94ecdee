"""Which iCalendar property is which JSCalendar member? Both directions, side by side."""
