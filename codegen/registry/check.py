"""`make registry`: fetches the registry, and prints how the schemas differ from it."""

import textwrap
import urllib.error
import urllib.request
from pathlib import Path

from codegen.registry import facts
from codegen.registry.differences import differences, outdated, unexplained
from codegen.registry.fragments import advice
from codegen.spec import Spec

IANA = "https://www.iana.org/assignments/jscalendar/jscalendar.xml"


def check(source: str, spec: Spec, *, save: bool = False) -> bool:
    """Whether the schemas agree with the registry at a path or URL."""
    try:
        registry = facts.of_registry(_fetch(source))
    except (OSError, facts.RegistryError) as error:
        raise facts.RegistryError(f"{source}: {error}") from None
    found = differences(registry, facts.of_schemas(spec))
    open_items = unexplained(found)
    # One change often settles the same difference in several contexts.
    by_advice: dict[str, list[str]] = {}
    for item in open_items:
        by_advice.setdefault(advice(item, registry, spec), []).append(str(item))
    for text, lines in by_advice.items():
        print(*lines, textwrap.indent(text, "    "), "", sep="\n")
    for pattern in outdated(found):
        print(f"note: {pattern} no longer differs; remove it from codegen/registry/known.toml")
    if save:
        facts.save(registry)
    elif registry != facts.load_saved():
        print("note: the registry is not the one that the tests know; record it with SAVE=1")
    if open_items:
        print(f"The schemas and the registry differ in {len(open_items)} of its facts.")
    else:
        print(f"The schemas agree with the registry's {len(registry)} facts.")
    return not open_items


def _fetch(source: str) -> bytes:
    if not source.startswith(("https://", "http://")):
        return Path(source).read_bytes()
    try:
        with urllib.request.urlopen(source, timeout=60) as response:
            return bytes(response.read())
    except urllib.error.HTTPError as error:
        error.close()  # It holds the connection.
        raise
