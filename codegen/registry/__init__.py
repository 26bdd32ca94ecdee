"""Compares the schemas with IANA's JSCalendar registries."""
