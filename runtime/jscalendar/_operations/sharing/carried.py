"""What `redact` takes out of the carried data and the vendor members of what stays public."""

import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import unquote

from jscalendar._json.members import as_array, object_in
from jscalendar._json.pointer import unescape
from jscalendar._json.values import JsonObject
from jscalendar._series.privacy import Level, level_of_class, values_of

_WORD = re.compile(r"""[^\s,;:/\\"'<>=?&#{}\[\]()]+""")
# A private item leaves such pieces behind if its BEGIN or END is lost, or the file is cut short.
_BROKEN = ("x-incomplete-", "x-invalid-line")
_OF_AN_ITEM = frozenset(
    ["summary", "location", "geo", "attendee", "organizer", "contact", "valarm"]
)


class Uids:
    """Some uids, to be found in texts: whole, or as a part of a list, a URI or JSON."""

    def __init__(self, uids: Iterable[str]) -> None:
        self._uids = set(uids)
        self._by_longest_word: dict[str, list[str]] = {}
        for uid in self._uids:
            word = max(_WORD.findall(uid), key=len, default="")
            self._by_longest_word.setdefault(word, []).append(uid)

    def named_in(self, value: Any) -> bool:
        """Whether a JSON value names one, in a string or in a key."""
        if not self._uids:
            return False
        if isinstance(value, dict):
            return any(map(self.named_in, [*value, *value.values()]))
        if isinstance(value, list):
            return any(map(self.named_in, value))
        return isinstance(value, str) and any(
            map(self._in_text, {value, unquote(value), unescape(value), value.replace("\\", "")})
        )

    def _in_text(self, text: str) -> bool:
        words = self._by_longest_word.keys() & _WORD.findall(text)
        candidates = (uid for word in words for uid in self._by_longest_word[word])
        return text in self._uids or any(uid in text for uid in candidates)


def carried_levels(owner: JsonObject) -> Iterator[tuple[str, Level]]:
    """The UID and level of each carried component, such as a journal or an older revision."""
    waiting = list(as_array(object_in(owner, "iCalendar").get("components")))
    while waiting:
        match component := waiting.pop():
            case [_, properties, children]:
                level = level_of_class(component)
                yield from ((uid, level) for uid in values_of("uid", properties))
                waiting += as_array(children)


def scrubbed(value: JsonObject, hidden: set[str], secret: Uids) -> JsonObject:
    """An object or an override, less the carried data that is private or names a secret entry.

    `hidden` has the uids of the items that hide something. Their other components hide it too.
    """
    result: JsonObject = {}
    for key, member in value.items():
        *parents, name = key.split("/")
        if name == "iCalendar" and isinstance(member, dict):
            result[key] = {
                part: rest
                for part, content in member.items()
                if (rest := _carried(part, content, hidden, secret)) or rest == content
            }
        elif ("relatedTo" in key or "iCalendar" in parents) and secret.named_in(key):
            continue
        elif "iCalendar" in parents:
            if parents[-1] == "iCalendar":
                result[key] = _carried(name, member, hidden, secret) or None
            else:
                result[key] = None if secret.named_in(member) else member
        elif name == "relatedTo" and isinstance(member, dict):
            if rest := {uid: link for uid, link in member.items() if not secret.named_in(uid)}:
                result[key] = scrubbed(rest, hidden, secret)
        elif ":" in name and not isinstance(member, bool) and not name[:4].isdigit():
            if not secret.named_in(member):  # It is a vendor's.
                result[key] = member
        else:
            result[key] = scrubbed(member, hidden, secret) if isinstance(member, dict) else member
    return result


def _carried(part: str, content: Any, hidden: set[str], secret: Uids) -> Any:
    if part == "properties":
        return [prop for prop in as_array(content) if _is_harmless(prop, secret)]
    if part == "components":
        return [each for each in as_array(content) if _is_public(each, hidden, secret)]
    if part == "convertedProperties" and isinstance(content, dict):
        return {path: note for path, note in content.items() if not secret.named_in([path, note])}
    return None if part not in ("@type", "name") and secret.named_in(content) else content


def has_loose_properties(group: JsonObject) -> bool:
    """Whether some properties of a group are those of an item whose BEGIN or END is lost."""
    return any(map(_is_loose, as_array(object_in(group, "iCalendar").get("properties"))))


def without_loose_pieces(group: JsonObject) -> JsonObject:
    """A group less what it carries of an item that is not whole, and so may have lost its CLASS."""
    carrier = group.get("iCalendar")
    if not isinstance(carrier, dict):
        return group
    result = dict(carrier)
    for part in carrier.keys() & {"properties", "components"}:
        result[part] = [each for each in as_array(carrier[part]) if not _is_loose(each)]
    return group | {"iCalendar": result}


def _is_loose(node: Any) -> bool:
    name = str(node[0]).lower() if as_array(node) else ""
    return name in _OF_AN_ITEM or name.startswith(_BROKEN)


def _is_harmless(prop: Any, secret: Uids) -> bool:
    match prop:
        case ["jsprop" | "x-jspatch", *rest] if "recurrenceOverrides" in repr(rest):
            return False  # It could not be applied, and may describe a private occurrence.
        case [str(), dict(parameters), _, *values]:
            return not secret.named_in([*parameters.values(), *values])
    return False


def _is_public(component: Any, hidden: set[str], secret: Uids) -> bool:
    """Whether a jCal component surely is. One that is not well formed may hide anything."""
    match component:
        case [str(), list(properties), list(children)]:
            return (
                all(_is_harmless(prop, secret) for prop in properties)
                and not level_of_class(component)
                and hidden.isdisjoint(values_of("uid", properties))
                and all(_is_public(child, hidden, secret) for child in children)
            )
    return False
