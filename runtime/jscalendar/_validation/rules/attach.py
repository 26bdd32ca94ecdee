"""Attaches the rules that only prose states to the places in the schemas that they concern."""

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from jscalendar._json.values import JsonObject
from jscalendar._schemas import SchemaName, load_schema
from jscalendar._validation.rules import members, values
from jscalendar._validation.rules.participants import check_alerts, check_participants
from jscalendar._validation.rules.patches import PatchChecker
from jscalendar._validation.rules.recurrence import check_rule
from jscalendar._validation.schema import strings
from jscalendar._validation.schema.engine import Bundle, Check, Node
from jscalendar._validation.schema.findings import Finding
from jscalendar.model._tables import DOCUMENT_TYPES

# Each applies to the types that have this member.
_BY_MEMBER: dict[str, Check] = {
    "components": values.check_carrier,
    "frequency": check_rule,
    "href": values.check_relation,
    "method": values.check_method,
    "entries": values.check_uids,
    "alerts": check_alerts,
    "participants": check_participants,
}


@functools.cache
def bundle(name: SchemaName) -> Bundle:
    """A bundled schema with its rules."""
    return Bundle(
        load_schema(name), functools.partial(_rules, name), functools.partial(_review, name)
    )


def _rules(version: SchemaName, node: Node) -> Iterator[Check]:
    if node.schema.get("x-syntax") in strings.SYNTAXES:
        yield functools.partial(_check_string, strings.syntax_fault, node.schema["x-syntax"])
    if node.name in ("LocalDateTime", "UTCDateTime"):
        yield functools.partial(_check_string, strings.time_fault, node.name)
    if node.name == "TimeZoneId":
        yield values.check_zone_id
    if node.name in ("UnknownEntry", "UnknownTrigger"):
        yield members.unknown_type(node)
    if node.is_type and not node.schema.get("x-opaque"):
        yield members.unknown_members(node, version2=version == "jscalendar2")
    for name, check in _BY_MEMBER.items() if node.is_type else ():
        # In 2.0, participants refer to each other by address, and need not be present.
        if name in node.properties and (version, name) != ("jscalendar2", "participants"):
            yield check


def _review(
    version: SchemaName, node: Node, value: JsonObject, findings: Sequence[Finding]
) -> Sequence[Finding]:
    """The rules that need to know what else was found in an object."""
    if node.tag not in DOCUMENT_TYPES:
        return findings
    if "recurrenceOverrides" in node.properties and (
        "recurrenceOverrides" in value or "localizations" in value
    ):
        patches = PatchChecker(node, value, findings, version2=version == "jscalendar2")
        findings = [*findings, *patches.check()]
    if "timeZones" in value and "timeZones" in node.properties:
        findings = values.check_definitions(value, findings)
    return findings


def _check_string(fault: Callable[[str, str], str | None], name: str, value: Any) -> list[Finding]:
    message = fault(name, value) if isinstance(value, str) else None
    return [Finding(message)] if message else []
