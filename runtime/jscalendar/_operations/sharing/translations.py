"""Choosing and reading the localization of one item (RFC 8984, 4.6.1)."""

from collections.abc import Iterable, Iterator

from jscalendar._errors import PatchError
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._series.overrides import localizable


def chosen_tag(item: JsonObject, wanted: list[str]) -> str | None:
    """The key of the localization to apply. `None` if the item is best as it is."""
    localizations, own = item.get("localizations", {}), item.get("locale")
    if not isinstance(localizations, dict):
        raise PatchError(f"expected an object, not {show(localizations)}", "/localizations")
    tag = _best(wanted, [*localizations, *([own] if isinstance(own, str) else [])])
    return tag if tag in localizations else None


def texts_of(localization: object, tag: str) -> PatchObject:
    """The part of a localization that takes effect."""
    place = pointer_to("localizations", tag)
    if not isinstance(localization, dict):
        raise PatchError(f"expected a patch, not {show(localization)}", place)
    texts = localizable(localization)
    for key, text in texts.items():
        if text is not None and not isinstance(text, str):
            raise PatchError(f"expected a string, not {show(text)}", place + pointer_to(key))
    return texts


def _best(wanted: list[str], tags: Iterable[str]) -> str | None:
    """The tag that the lookup of RFC 4647, 3.4 finds, or else another of the same language."""
    offered: dict[str, str] = {}
    for tag in tags:
        offered.setdefault(tag.lower(), tag)
    for want in wanted:
        ranges = list(_shorter_and_shorter(want))
        exact = (offered[prefix] for prefix in ranges if prefix in offered)
        related = (
            offered[tag] for prefix in ranges for tag in offered if tag.startswith(prefix + "-")
        )
        if found := next(exact, None) or next(related, None):
            return found
    return None


def _shorter_and_shorter(tag: str) -> Iterator[str]:
    """For "de-at", that and "de". A subtag of one letter only introduces the next."""
    subtags = tag.split("-")
    for size in range(len(subtags), 0, -1):
        if len(subtags[size - 1]) > 1:
            yield "-".join(subtags[:size])
