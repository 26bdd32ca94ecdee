"""Attaches the rules that only prose states to the places in the schemas that they concern."""

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from jscalendar._json.values import JsonObject
from jscalendar._schemas import SchemaName, load_schema
from jscalendar._validation.rules import members, registered, zones
from jscalendar._validation.rules.carriers import check_carrier
from jscalendar._validation.rules.participants import check_alerts, check_participants
from jscalendar._validation.rules.patches import PatchChecker
from jscalendar._validation.rules.recurrence import check_rule
from jscalendar._validation.schema import strings
from jscalendar._validation.schema.engine import Bundle, Check, Node
from jscalendar._validation.schema.findings import Finding
from jscalendar._validation.schema.objects import OBJECT
from jscalendar.model._tables import DOCUMENT_TYPES


@functools.cache
def bundle(name: SchemaName) -> Bundle:
    """A bundled schema with its rules."""
    return Bundle(
        load_schema(name), functools.partial(_rules, name), functools.partial(_review, name)
    )


def _rules(version: SchemaName, node: Node) -> Iterator[Check]:
    if node.schema.get("x-syntax") in strings.SYNTAXES:
        yield _on_strings(strings.syntax_fault, node.schema["x-syntax"])
    if node.name in ("LocalDateTime", "UTCDateTime"):
        yield _on_strings(strings.time_fault, node.name)
    if node.name == "TimeZoneId":
        yield zones.check_zone_id
    if node.name in ("UnknownEntry", "UnknownTrigger"):
        yield members.unknown_type(node)
    if not node.is_type:
        return
    if not node.schema.get("x-opaque"):
        yield members.unknown_members(node)
    if node.tag == "ICalComponent":
        yield check_carrier
    if node.tag == "RecurrenceRule":
        yield check_rule
    if node.tag == "Link":
        yield registered.check_relation
    if "method" in node.properties:
        yield registered.check_method
    if "entries" in node.properties:
        yield registered.check_uids
    if "alerts" in node.properties:
        yield _on_objects(check_alerts)
    # In 2.0, participants refer to each other by address, and need not be present.
    if "participants" in node.properties and version == "jscalendar":
        yield _on_objects(check_participants)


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
        findings = zones.check_definitions(value, findings)
    return findings


def _on_strings(fault: Callable[[str, str], str | None], name: str) -> Check:
    def check(value: Any) -> list[Finding] | None:
        message = fault(name, value) if isinstance(value, str) else None
        return [Finding(message)] if message else None

    return check


def _on_objects(check: Check) -> Check:
    return lambda value: check(value) if isinstance(value, OBJECT) else None
