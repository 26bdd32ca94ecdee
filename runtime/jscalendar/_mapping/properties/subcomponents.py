"""What VALARM, VLOCATION and PARTICIPANT share: each is an object with an id in a map."""

from collections.abc import Collection

from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject
from jscalendar._mapping.carriers import jsprop
from jscalendar._mapping.core.ids import free_id, id_of
from jscalendar._mapping.core.jcal import first
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Table
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._syntax.ical import Component

_MOST_KNOWN = 256


def made_uid(item: JsonObject, member: str, key: str) -> str:
    """The UID for a component that needs one and came with none."""
    return id_of(f"{item.get('uid')}/{member}/{key}")


def _value(component: Component, name: str) -> str | None:
    prop = first(component, name)
    return prop[3] if prop and isinstance(prop[3], str) else None


def uid_of(component: Component) -> str | None:
    return _value(component, "uid")


def usual_id(component: Component, taken: Collection[str], made: str | None = None) -> str:
    """The id of a component without JSID: the one `made` for it, or its UID, or its number."""
    return free_id(taken, str(len(taken) + 1), made or uid_of(component))


def id_for(component: Component, taken: Collection[str], made: str | None = None) -> str:
    """The id of a component: its JSID if that is usable, or else `usual_id`."""
    return free_id(taken, usual_id(component, taken, made), _value(component, "jsid"))


def take_bookkeeping(parent: ComponentReader, part: ComponentReader, member: str, key: str) -> bool:
    """Remove JSID, JSPROP and a generated UID from what a subcomponent carries.

    Returns whether it had such a UID, and so was written by this library.
    """
    rest, made = [], False
    for prop in part.carried:
        if prop[0] in jsprop.NAMES:
            parent.patches.append((f"{member}/{key}/", prop))
        elif prop[0] == "uid" and prop[3] == made_uid(parent.obj, member, key):
            made = True
        elif prop[0] != "jsid":
            rest.append(prop)
    part.carried = rest
    return made


def write_part(
    parent: ComponentWriter, table: Table, member: str, key: str, obj: JsonObject, uid: bool = True
) -> Component:
    """Add to `parent` the subcomponent for the object `key` in its map `member`.

    If `uid`, it gets a UID where it carries none.
    """
    # Most alerts of a calendar are alike, and writing one depends on nothing else.
    known, text = parent.context.simple_parts, repr(obj) if member == "alerts" else ""
    if text in known:
        component: Component = [table.name, known[text].copy(), []]
    else:
        part = ComponentWriter(obj, parent.context, parent.pointer + pointer_to(member, key))
        part.take("jsid")
        component = table.write(part)
        parent.exact &= part.exact
        if text and len(known) < _MOST_KNOWN and _is_simple(part):
            known[text] = component[1].copy()
    if uid and first(component, "uid") is None:
        component[1].insert(0, ["uid", {}, "text", made_uid(parent.obj, member, key)])
    parent.children.append(component)
    return component


def _is_simple(part: ComponentWriter) -> bool:
    """Whether writing a part gave its properties and had no other effect."""
    mentions_zone = any("tzid" in prop[1] for prop in [*part.properties, *part.carried])
    return part.exact and not (part.children or part.has_faults or mentions_zone)
