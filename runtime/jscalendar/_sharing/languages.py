"""A calendar in one of its languages (RFC 8984, 4.6.1)."""

from collections.abc import Container, Iterable, Iterator, Sequence

from jscalendar import _patch
from jscalendar._errors import Error, PatchError
from jscalendar._sharing.documents import DocumentT, as_json, typed_as
from jscalendar._values.json import JsonObject, PatchObject, show
from jscalendar._values.pointer import pointer_to, split_key
from jscalendar._values.reach import within_reach
from jscalendar._values.syntax import is_language_tag
from jscalendar.model._tables import DOCUMENT_TYPES

_OF_LANGUAGE = frozenset(["locale", "localizations"])


def localize(document: DocumentT, language: str | Sequence[str]) -> DocumentT:
    """A copy with its texts in a language, or in the first of several that it has.

    "de-AT" falls back to "de", and then to any other German. An item that is translated gets the
    `locale` of its translation and loses its `localizations`; any other stays as it is. This
    holds for each entry of a group, and for each occurrence of a series.
    """
    tags = [language] if isinstance(language, str) else list(language)
    for tag in tags:
        if not is_language_tag(tag):
            raise Error(f'{show(tag)} is not a language tag; write it like "de" or "de-AT"')
    wanted = [tag.lower() for tag in tags]
    value = as_json(document)
    if value["@type"] != "Group":
        return typed_as(document, _series(value, wanted))
    for index, entry in enumerate(value["entries"]):
        if entry["@type"] in DOCUMENT_TYPES:
            try:
                value["entries"][index] = _series(entry, wanted)
            except Error as error:
                raise error._under(pointer_to("entries", index)) from None
    return typed_as(document, value)


def _series(item: JsonObject, wanted: list[str]) -> JsonObject:
    base = {name: member for name, member in item.items() if name != "recurrenceOverrides"}
    translated = _translated(base, wanted, lenient=False)
    overrides = {}
    for key, patch in item.get("recurrenceOverrides", {}).items():
        try:
            overrides[key] = _override(patch, base, translated, wanted)
        except Error as error:
            raise error._under(pointer_to("recurrenceOverrides", key)) from None
    if "recurrenceOverrides" not in item:
        return translated
    return translated | {"recurrenceOverrides": overrides}


def _override(
    patch: PatchObject, base: JsonObject, translated: JsonObject, wanted: list[str]
) -> PatchObject:
    """The override that gives the translated occurrence from the translated series."""
    own = _touching(patch, _OF_LANGUAGE)
    if patch.get("excluded") is True or (translated is base and not own):
        return patch
    # Only the members that a translation reaches are worked out again, however large the others.
    members = _OF_LANGUAGE | _with_texts(base) | _with_texts(_patch.apply(base, own))
    changes = _patch.overridable(_touching(patch, members))
    instance = _translated(_patch.apply(base, changes), wanted, lenient=True)
    differing = [name for name in sorted(members) if translated.get(name) is not instance.get(name)]
    old, new = (
        {name: item[name] for name in differing if name in item} for item in (translated, instance)
    )
    return {key: value for key, value in patch.items() if key not in changes} | _patch.diff(
        old, new
    )


def _touching(patch: PatchObject, members: Container[str]) -> PatchObject:
    return {key: value for key, value in patch.items() if split_key(key)[0] in members}


def _with_texts(item: JsonObject) -> set[str]:
    """The members that any of an item's localizations reaches."""
    patches = [patch for patch in _localizations(item).values() if isinstance(patch, dict)]
    return {split_key(key)[0] for patch in patches for key in _patch.localizable(patch)}


def _localizations(item: JsonObject) -> JsonObject:
    localizations = item.get("localizations", {})
    if not isinstance(localizations, dict):
        raise PatchError(f"expected an object, not {show(localizations)}", "/localizations")
    return localizations


def _translated(item: JsonObject, wanted: list[str], *, lenient: bool) -> JsonObject:
    """With `lenient`, texts for what is not there are passed over: an override removed it."""
    localizations, own = _localizations(item), item.get("locale")
    tag = _best(wanted, [*localizations, *([own] if isinstance(own, str) else [])])
    if tag is None or tag not in localizations:
        return item
    try:
        texts = _texts(localizations[tag])
        result = _patch.apply(item, within_reach(texts, item) if lenient else texts)
    except Error as error:
        raise error._under(pointer_to("localizations", tag)) from None
    del result["localizations"]
    return result | {"locale": tag}


def _texts(localization: object) -> PatchObject:
    if not isinstance(localization, dict):
        raise PatchError(f"expected a patch, not {show(localization)}")
    texts = _patch.localizable(localization)
    for key, text in texts.items():
        if text is not None and not isinstance(text, str):
            raise PatchError(f"expected a string, not {show(text)}", pointer_to(key))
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
