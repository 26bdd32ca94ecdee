"""Members and types that the schema lets pass, as later specifications may define them."""

from collections.abc import Iterator
from typing import Any

from jscalendar._json.values import show
from jscalendar._strings.syntax import is_vendor_name
from jscalendar._validation.schema.engine import Check, Node
from jscalendar._validation.schema.findings import Finding, warning
from jscalendar._validation.schema.objects import changed
from jscalendar._validation.schema.wording import did_you_mean

# Mistakes that no likeness of spelling reveals. The examples in RFC 8984, section 6 make the
# first three; the rest are iCalendar's words.
_MEANT = {
    "name": "title",
    "title": "name",
    "rel": "relativeTo",
    "summary": "title",
    "end": "duration",
    "attendees": "participants",
    "alarms": "alerts",
    "rrule": "recurrenceRules",
    "freq": "frequency",
    "url": "href",
}
_PREFIX_ADVICE = '; a name of your own needs a prefix such as "example.com:"'


def unknown_members(node: Node, *, version2: bool) -> Check:
    """The check for members that the type in `node` lacks (RFC 8984, 3.3)."""
    defined = tuple(node.properties)
    known = {*defined, *(n for schema in node.lineage() for n in schema.get("x-reserved", ()))}
    types = {definition.tag for definition in node.bundle.definitions.values()}

    def check(value: Any) -> Iterator[Finding]:
        members = changed(value)
        if known.issuperset(members):
            return
        for name, member in members.items():
            # 2.0 has a grammar of its own for these names, which its rules check.
            if is_vendor_name(name) or (version2 and ":" in name):
                kind = member.get("@type") if type(member) is dict else None
                if isinstance(kind, str) and kind not in types and not is_vendor_name(kind):
                    yield warning(f"unknown type {show(kind)}{_PREFIX_ADVICE}", name, "@type")
            elif name not in known:
                meant = _MEANT[name] if _MEANT.get(name) in known else name
                advice = did_you_mean(meant, defined) or _PREFIX_ADVICE
                message = f"{node.tag} has no property {show(name)}{advice}"
                yield Finding(message, (name,), "warning", unread=True)

    return check


def unknown_type(node: Node) -> Check:
    """The check for a trigger or group entry of a type that nothing will act on."""
    types = tuple(d.tag for d in node.bundle.definitions.values() if d.tag)

    def check(value: Any) -> Iterator[Finding]:
        kind = changed(value).get("@type")
        if isinstance(kind, str) and not is_vendor_name(kind):
            advice = "" if kind in types else did_you_mean(kind, types) or _PREFIX_ADVICE
            yield warning(f"an object of type {show(kind)} is ignored here{advice}", "@type")

    return check
