"""Members that several parts of the library treat as a group."""

SERIES_MEMBERS = ("recurrenceRules", "excludedRecurrenceRules", "recurrenceOverrides")
"""What a series has and its occurrences do not."""

REFERENCES = {
    "delegatedTo": "delegated-to",
    "delegatedFrom": "delegated-from",
    "memberOf": "member",
}
"""The members by which a participant names others, each with its parameter in iCalendar."""
