"""A calendar in one of its languages (RFC 8984, 4.6.1)."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from jscalendar._codec import DocumentT, check_document, revision_of, unstructure
from jscalendar._errors import Error, PatchError
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import escape, join_key, pointer_to
from jscalendar._json.values import JsonObject, PatchObject, read_at, show
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded, charge
from jscalendar._series.overrides import excludes, localizable
from jscalendar._strings.syntax import is_language_tag
from jscalendar.model._tables import DOCUMENT_TYPES, LOCALIZABLE

_OF_LANGUAGE = ("locale", "localizations")
_STEPS_PER_TEXT = 10
_UNTRANSLATED = object()
"""In place of a text that a localization does not set. `None` is one that it removes."""


@bounded
def localize(
    document: DocumentT, language: str | Sequence[str], *, limits: Limits = DEFAULT_LIMITS
) -> DocumentT:
    """A copy with its texts in a language, or in the first of several that it has.

    "de-AT" falls back to "de", and then to any other German. An item that is translated gets the
    `locale` of its translation and loses its `localizations`; any other stays as it is. This
    holds for each entry of a group, and for each occurrence of a series.

    Args:
        document: An event, a task or a group.
        language: A language tag, or several in order of preference.
        limits: Bounds the work on overrides that have localizations of their own.

    Raises:
        Error: A language is no language tag.
        PatchError: The chosen localization is not a valid patch.

    Example:
        >>> texts = {"de": {"title": "Konzert"}}
        >>> concert = jsc.Event(title="Concert", start=datetime(2027, 5, 8), localizations=texts)
        >>> jsc.localize(concert, ["fr", "de-AT"]).title
        'Konzert'
    """
    tags = [language] if isinstance(language, str) else list(language)
    for tag in tags:
        if not is_language_tag(tag):
            raise Error(f'{show(tag)} is not a language tag; write it like "de" or "de-AT"')
    wanted = [tag.lower() for tag in tags]
    check_document(document)
    value = unstructure(document)
    if value["@type"] != "Group":
        return revision_of(document, _series(value, wanted))
    for index, entry in enumerate(value.get("entries", ())):
        if entry["@type"] in DOCUMENT_TYPES:
            value["entries"][index] = read_at(f"entries/{index}", _series, entry, wanted)
    return revision_of(document, value)


def _series(item: JsonObject, wanted: list[str]) -> JsonObject:
    series, overrides = _Series(item, wanted), {}
    for key, patch in item.get("recurrenceOverrides", {}).items():
        path = join_key("recurrenceOverrides", key)
        overrides[key] = patch if excludes(patch) else read_at(path, series.override, patch)
    return series.translated | ({"recurrenceOverrides": overrides} if overrides else {})


class _Series:
    """An item in one language. Each of its overrides costs only as much as it changes."""

    def __init__(self, item: JsonObject, wanted: list[str]) -> None:
        self._item, self._wanted = item, wanted
        self._language = {name: item[name] for name in _OF_LANGUAGE if name in item}
        self._tag = tag = _chosen_tag(item, wanted)
        self._texts: PatchObject = {}
        self.translated = item
        if tag is not None:
            self._texts = _texts_of(item["localizations"][tag], tag)
            path = join_key("localizations", tag)
            self.translated = read_at(path, _patch.apply, item, self._texts) | {"locale": tag}
            del self.translated["localizations"]

    def override(self, patch: PatchObject) -> PatchObject:
        """The override that gives the translated occurrence from the translated series."""
        own = {key: new for key, new in patch.items() if key.partition("/")[0] in _OF_LANGUAGE}
        tag, changes = self._translation(own) if own else (self._tag, {})
        if tag is None and self._tag is None:
            return patch

        def text_at(key: str) -> Any:
            return changes.get(key, self._texts.get(key, _UNTRANSLATED))

        rest = {key: new for key, new in patch.items() if key not in own}
        # A translation wins over a text that the override sets, so that key is left to `changes`.
        result = {
            key: _with_texts(new, key, text_at)
            for key, new in rest.items()
            if text_at(key) is _UNTRANSLATED
        }
        for key, text in _patch.applicable(changes, self._item).items():
            if not _patch.sets(result, key):
                result[key] = _patch.value_at(self._item, key) if text is _UNTRANSLATED else text
        after = _patch.apply(self._language, own) if tag is None else {"locale": tag}
        for name in _OF_LANGUAGE:
            if after.get(name) != self.translated.get(name):
                result[name] = after.get(name)
        return result

    def _translation(self, own: PatchObject) -> tuple[str | None, PatchObject]:
        """The localization of an occurrence, and the texts in which it differs from the series'."""
        paths = {key: _patch.steps_of(key, self._language, own) for key in own}
        outer = _patch.apply(self._language, {k: own[k] for k in own if len(paths[k]) <= 2})
        tag = _chosen_tag(outer, self._wanted)
        charge(len(outer.get("localizations", ())) // 4)
        changes = {}
        if tag != self._tag or (tag and _patch.sets(own, join_key("localizations", tag))):
            changes = dict.fromkeys(self._texts, _UNTRANSLATED)
            changes |= _texts_of(outer["localizations"][tag], tag) if tag else {}
        charge(_STEPS_PER_TEXT * len(changes))
        if tag is not None:
            inner = {path[2]: own[key] for key, path in paths.items() if path[1:-1] == [tag]}
            for key, text in _texts_of(inner, tag).items():
                changes[key] = _UNTRANSLATED if text is None else text
        return tag, {k: t for k, t in changes.items() if t != self._texts.get(k, _UNTRANSLATED)}


def _with_texts(value: Any, key: str, text_at: Callable[[str], Any]) -> Any:
    """The value that an override sets at `key`, with the translations of what it holds."""
    if not isinstance(value, dict):
        return value
    result = {
        name: _with_texts(member, f"{key}/{escape(name)}", text_at)
        for name, member in value.items()
    }
    texts = {name: text_at(f"{key}/{name}") for name in sorted(LOCALIZABLE)}
    return _patch.apply(result, {name: t for name, t in texts.items() if t is not _UNTRANSLATED})


def _chosen_tag(item: JsonObject, wanted: list[str]) -> str | None:
    """The key of the localization to apply. `None` if the item is best as it is."""
    localizations, own = item.get("localizations", {}), item.get("locale")
    if not isinstance(localizations, dict):
        raise PatchError(f"expected an object, not {show(localizations)}", "/localizations")
    tag = _best(wanted, [*localizations, *([own] if isinstance(own, str) else [])])
    return tag if tag in localizations else None


def _texts_of(localization: object, tag: str) -> PatchObject:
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
        # For "de-at", that and "de". A subtag of one letter only introduces the next.
        parts = want.split("-")
        ranges = ["-".join(parts[:n]) for n in range(len(parts), 0, -1) if len(parts[n - 1]) > 1]
        exact = (offered[prefix] for prefix in ranges if prefix in offered)
        related = (
            offered[tag] for prefix in ranges for tag in offered if tag.startswith(prefix + "-")
        )
        if found := next(exact, None) or next(related, None):
            return found
    return None
