"""When does something happen? Occurrences, alerts and busy time. Nothing here edits."""
