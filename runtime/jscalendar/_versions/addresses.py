"""One calendar address, against the maps of methods in `replyTo` and `sendTo`."""

from jscalendar._json.values import JsonObject
from jscalendar._versions.tree import text_in


def address_in(methods: object) -> str | None:
    """The URI that best identifies whom the methods reach."""
    if not isinstance(methods, dict):
        return None
    uris = (methods.get(method) for method in ("imip", "other", *sorted(methods)))
    return next((uri for uri in uris if isinstance(uri, str)), None)


def address_of(participant: JsonObject) -> str | None:
    return text_in(participant, "calendarAddress") or address_in(participant.get("sendTo"))
