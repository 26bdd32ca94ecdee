"""Finds where two sets of facts differ, apart from the known differences."""

import tomllib
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from codegen.registry.facts import Facts

KNOWN = Path(__file__).with_name("known.toml")


@dataclass(frozen=True)
class Difference:
    fact: str
    registry: str | None
    schemas: str | None

    def __str__(self) -> str:
        if self.schemas is None:
            return f"{self.fact}: in the registry, but not in the schemas"
        if self.registry is None:
            return f"{self.fact}: in the schemas, but not in the registry"
        return f"{self.fact}: {self.registry} in the registry, but {self.schemas} in the schemas"


def differences(registry: Facts, schemas: Facts) -> list[Difference]:
    """All of them, the known ones included."""

    def is_open_question(fact: str) -> bool:
        # The values of an enum that is not registered would only repeat that one difference.
        kind, _, place = fact.partition(" ")
        enum = "enum " + "/".join(place.split("/")[:2])
        return kind != "value" or enum in registry or fact in registry

    return [
        Difference(fact, registry.get(fact), schemas.get(fact))
        for fact in sorted(registry.keys() | schemas.keys())
        if registry.get(fact) != schemas.get(fact) and is_open_question(fact)
    ]


def unexplained(found: list[Difference]) -> list[Difference]:
    known = _known()
    return [item for item in found if not any(_explains(*entry, item) for entry in known)]


def outdated(found: list[Difference]) -> list[str]:
    """The known differences that no longer exist."""
    return [entry[0] for entry in _known() if not any(_explains(*entry, item) for item in found)]


def _known() -> list[tuple[str, dict[str, Any]]]:
    entries = tomllib.loads(KNOWN.read_text(encoding="utf-8"))["known"]
    return [(pattern, entry) for entry in entries for pattern in entry["facts"]]


def _explains(pattern: str, entry: dict[str, Any], item: Difference) -> bool:
    return (
        fnmatchcase(item.fact, pattern)
        and item.registry == entry.get("registry")
        and item.schemas == entry.get("schemas", item.schemas)
    )
