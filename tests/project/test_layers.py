"""Imports follow the one road of docs/architecture.md."""

import ast
import subprocess
import sys

from tests.documentation import PROJECT

# A part may import only from the layers before its own.
LAYERS = [
    {"_errors", "_limits"},
    {"_values"},
    {"_object", "_schemas"},
    {"model"},
    {"_jcal", "_patch", "_recurrence"},
    {"_zones"},
    {"_mapping", "_versions"},
    {"_codec"},
    {"_validation"},
    {"_patching"},
    {"_timeline", "_sharing", "_builders"},
    {"_io"},
    {"__init__"},
    {"_cli"},
    {"__main__"},
]
LEVEL = {part: level for level, layer in enumerate(LAYERS) for part in layer}


def imports():
    """Each part of the package with each module that it imports, at any depth of its code."""
    for root in (PROJECT / "runtime/jscalendar", PROJECT / "generated/jscalendar"):
        for path in root.rglob("*.py"):
            part = path.relative_to(root).parts[0].removesuffix(".py")
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Import):
                    yield from ((part, alias.name) for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    assert node.level == 0, f"{path} has a relative import"
                    yield from ((part, f"{node.module}.{alias.name}") for alias in node.names)


def inner_imports():
    for part, name in set(imports()):
        package, target, *_ = [*name.split("."), ""]
        if package == "jscalendar" and target != part:
            yield part, target if target in LEVEL else "__init__"


def test_imports_go_one_way():
    assert [pair for pair in inner_imports() if LEVEL[pair[1]] >= LEVEL[pair[0]]] == []


def test_jcal_knows_nothing_of_jscalendar():
    targets = {target for part, target in inner_imports() if part == "_jcal"}
    assert targets <= {"_errors", "_limits", "_values"}


def test_only_the_command_imports_click_and_rich():
    assert {part for part, name in imports() if name.split(".")[0] in ("click", "rich")} == {"_cli"}


def test_importing_the_package_leaves_the_slow_libraries_for_later():
    code = "import sys, jscalendar; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "jscalendar.model" in loaded
    assert not loaded & {"cattrs", "click", "icu", "jsonschema", "rich", "tzlocal"}
