"""Members that several parts of the library treat as a group."""

from jscalendar._json.values import JsonObject

ITEM_TYPES = ("Event", "Task")
"""The entries of a group that this library can work with."""

RULE_MEMBERS = ("recurrenceRules", "excludedRecurrenceRules")
"""The rules that give times, and those that take times away."""

SERIES_MEMBERS = (*RULE_MEMBERS, "recurrenceOverrides")
"""What a series has and its occurrences do not."""

INSTANCE_MEMBERS = ("recurrenceId", "recurrenceIdTimeZone")
"""What an occurrence has and its series does not."""

REFERENCES = {
    "delegatedTo": "delegated-to",
    "delegatedFrom": "delegated-from",
    "memberOf": "member",
}
"""The members by which a participant names others, each with its parameter in iCalendar."""


def status_member(item: JsonObject) -> str:
    """The member that is STATUS in iCalendar."""
    return "status" if item["@type"] == "Event" else "progress"
