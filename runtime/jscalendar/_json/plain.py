"""JSON that another library built, with classes of its own."""

from typing import Any


def plain_json(value: Any) -> Any:
    """A copy with plain strings and integers. The icalendar package has subclasses in its jCal."""
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, list):
        return [plain_json(item) for item in value]
    if isinstance(value, dict):
        return {plain_json(key): plain_json(item) for key, item in value.items()}
    if isinstance(value, int) and not isinstance(value, bool):
        # Its leap month "5L" (RFC 7529) is a 5 with a flag.
        return str(value) if getattr(value, "leap", False) else int(value)
    return value
