"""What the registries state, and what the schemas state, in one form that can be compared."""

import json
import re
from pathlib import Path
from typing import TypeAlias
from xml.etree import ElementTree

from codegen.spec import Spec

Facts: TypeAlias = dict[str, str]
"""Keyed "type Alert", "property Alert/action", "enum Alert/action" or "value Alert/action/email".

A property has its type signature or `RESERVED` as its value, and the others have `LISTED`.
"""

RESERVED = "reserved"
LISTED = "listed"
SAVED = Path(__file__).with_name("iana.json")

_PRIMITIVES = ("Boolean", "Number", "String")
_ENUM_TITLE = re.compile(r"Enum Values for (\S+) \(Context: (.+)\)")


class RegistryError(Exception):
    """A file that is not IANA's JSCalendar registry."""


def of_registry(xml: bytes) -> Facts:
    try:
        root = ElementTree.fromstring(xml)
    except ElementTree.ParseError as error:
        raise RegistryError(f"this is not XML: {error}") from None
    registries = {part.get("id"): part for part in root.iterfind(".//{*}registry")}
    facts: Facts = {}

    def records(name: str) -> list[ElementTree.Element]:
        if name not in registries:
            raise RegistryError(f"there is no registry {name!r} in this file")
        return registries[name].findall("{*}record")

    # In a property's record, <type> holds the name and <name> holds the type.
    for record in records("jscalendar-properties"):
        reserved = _text(record, "use").lower() == RESERVED
        signature = RESERVED if reserved else _normal(_text(record, "name"))
        for owner in _contexts(_text(record, "context")):
            facts[f"property {owner}/{_text(record, 'type')}"] = signature
    for record in records("jscalendar-types"):
        facts[f"type {_text(record, 'type')}"] = LISTED
    for record in records("jscalendar-enum-values"):
        for owner in _contexts(_text(record, "context")):
            facts[f"enum {owner}/{_text(record, 'name')}"] = LISTED
    for part in root.iterfind(".//{*}registry"):
        if title := _ENUM_TITLE.search(_text(part, "title")):
            for owner in _contexts(title[2]):
                for record in part.findall("{*}record"):
                    facts[f"value {owner}/{title[1]}/{_text(record, 'value')}"] = LISTED
    return dict(sorted(facts.items()))


def of_schemas(spec: Spec) -> Facts:
    names = [*_PRIMITIVES, *spec.data_types, *(owner.name for owner in spec.concrete)]
    facts = {f"type {name}": LISTED for name in names}
    for owner in spec.concrete:
        facts |= {f"property {owner.name}/{name}": RESERVED for name in owner.reserved}
        for item in owner.properties.values():
            place = f"{owner.name}/{item.name}"
            facts[f"property {place}"] = _normal(item.shape.signature)
            if enum := spec.enum_of(item):
                facts[f"enum {place}"] = LISTED
                facts |= {f"value {place}/{value}": LISTED for value in enum.values}
    return facts


def load_saved() -> Facts:
    facts: Facts = json.loads(SAVED.read_text(encoding="utf-8"))
    return facts


def save(facts: Facts) -> None:
    SAVED.write_text(json.dumps(facts, indent=2) + "\n", encoding="utf-8", newline="\n")


def _text(element: ElementTree.Element, tag: str) -> str:
    child = element.find(f"{{*}}{tag}")
    if child is None:
        raise RegistryError(f"a {element.tag.rpartition('}')[2]} has no <{tag}>")
    return " ".join("".join(child.itertext()).split())


def _contexts(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _normal(signature: str) -> str:
    """Without spaces, and with the members of each union in order."""
    return re.sub(
        r"\w+(\|\w+)+",
        lambda union: "|".join(sorted(union[0].split("|"))),
        signature.replace(" ", ""),
    )
