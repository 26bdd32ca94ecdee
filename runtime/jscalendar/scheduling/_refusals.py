"""Not applying a message, and saying why."""

from collections.abc import Callable, Iterable

from jscalendar._json.values import JsonObject

STALE = "the stored item is newer than the message"


class RefusalError(Exception):
    """A message, or one component of it, is not applied. The argument says why."""


def apply_each(components: Iterable[JsonObject], apply: Callable[[JsonObject], None]) -> None:
    """Apply what can be. The message is refused if none of it can."""
    reasons, applied = [], False
    for component in components:
        try:
            apply(component)
            applied = True
        except RefusalError as refusal:
            reasons.append(str(refusal))
    if not applied:
        raise RefusalError("; ".join(list(dict.fromkeys(reasons))[:3]) or STALE)
