"""Imports follow the layers of docs/architecture.md, inside functions too."""

import ast
import functools
import graphlib
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest

from tests.documentation import PROJECT

# In each of these packages, a part may import only from the parts before it.
LAYERS = {
    "jscalendar": """_pickles _errors _limits _vendor_names _json _html _values _missing _fields
        _stand_ins _object _schemas model
        _strings _recurrence _zones _series
        _syntax _mapping _versions _codec _validation _timeline _operations
        _io scheduling _libraries __init__ _cli __main__""",
    "jscalendar._mapping": "core carriers properties grouping",
    "jscalendar._validation": "schema rules",
}


def modules():
    for root in (PROJECT / "runtime", PROJECT / "generated"):
        for path in root.rglob("*.py"):
            name = ".".join(path.relative_to(root).with_suffix("").parts)
            yield name.removesuffix(".__init__"), path


MODULES = dict(modules())


@functools.cache
def tree(module):
    return ast.parse(MODULES[module].read_text("utf-8"))


@functools.cache
def imports(module):
    """The modules that one names in an import, at any depth of its code."""
    found = set()
    for node in ast.walk(tree(module)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
            found |= {name if name in MODULES else node.module for name in names}
    return found


def part(module, package):
    """The file or folder directly in `package` that holds a module, or None."""
    if module == package:
        return "__init__"
    inside = module.startswith(package + ".")
    return module.removeprefix(package + ".").split(".")[0] if inside else None


def imports_between_parts(package):
    for module in MODULES:
        for target in imports(module):
            parts = part(module, package), part(target, package)
            if None not in parts and parts[0] != parts[1]:
                yield *parts, f"{module} imports {target}"


PACKAGES = sorted(name for name, path in MODULES.items() if path.name == "__init__.py")


def test_every_top_level_part_has_a_layer():
    assert {part(module, "jscalendar") for module in MODULES} <= set(LAYERS["jscalendar"].split())


@pytest.mark.parametrize("package", LAYERS)
def test_imports_go_one_way(package):
    order = LAYERS[package].split()
    # The files beside the subfolders join them, so they come last.
    level = {name: order.index(name) for name in order}
    wrong = [
        text
        for importer, target, text in imports_between_parts(package)
        if level.get(target, len(order)) > level.get(importer, len(order))
    ]
    assert wrong == []


@pytest.mark.parametrize("package", PACKAGES)
def test_the_files_and_subfolders_of_a_folder_form_no_circle(package):
    graph = {}
    for importer, target, _ in imports_between_parts(package):
        graph.setdefault(importer, set()).add(target)
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        pytest.fail(f"import circle in {package}: {' <- '.join(error.args[1])}")


@pytest.mark.parametrize("package", PACKAGES)
def test_each_folder_says_what_it_is_for(package):
    assert ast.get_docstring(tree(package))


def test_the_text_syntaxes_know_nothing_of_jscalendar():
    targets = {to for name, to, _ in imports_between_parts("jscalendar") if name == "_syntax"}
    assert targets <= {"_errors", "_limits", "_json", "_values"}


def libraries(module):
    return {name.split(".")[0] for name in imports(module)} - {"jscalendar"}


def test_only_the_command_imports_click_and_rich():
    importers = [module for module in MODULES if libraries(module) & {"click", "rich"}]
    assert {part(module, "jscalendar") for module in importers} == {"_cli"}


def test_whatever_is_imported_is_declared():
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = project["dependencies"] + project["optional-dependencies"]["rscale"]
    declared = {line.split(">=")[0] for line in lines}
    imported = set().union(*map(libraries, MODULES)) - sys.stdlib_module_names
    owners = packages_distributions()
    used = {owners[name][0].lower().replace("_", "-") for name in imported if name in owners}
    # Only pydantic itself calls the hooks that import it.
    assert used - declared - {"pydantic", "pydantic-core"} == set()


def test_importing_the_package_leaves_the_slow_libraries_for_later():
    code = "import sys, jscalendar; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "jscalendar.model" in loaded
    slow = "cattrs charset_normalizer click email icu jsonschema pydantic rich tzlocal"
    assert not loaded & {
        *slow.split(),
        "jscalendar.scheduling",
        "jscalendar._timeline",
        "jscalendar._operations",
        "jscalendar._zones",
    }
