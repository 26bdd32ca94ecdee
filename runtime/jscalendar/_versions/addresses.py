"""Picks one calendar address from `replyTo` or `sendTo`, which may list several."""

from jscalendar._json.values import JsonObject
from jscalendar._versions.tree import text_in


def address_in(methods: object) -> str | None:
    """The "imip" URI, else the "other" one, else the first by the name of its method."""
    if not isinstance(methods, dict):
        return None
    uris = (methods.get(method) for method in ("imip", "other", *sorted(methods)))
    return next((uri for uri in uris if isinstance(uri, str)), None)


def address_of(participant: JsonObject) -> str | None:
    return text_in(participant, "calendarAddress") or address_in(participant.get("sendTo"))
