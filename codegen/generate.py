"""Writes everything that is made from the schemas."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import jinja2

from codegen.bundle import bundle
from codegen.classes import TEMPLATES, enums_module, objects_module
from codegen.spec import Spec
from codegen.stub import stub_of

MODEL = Path("generated/jscalendar/model")
REFERENCE = Path("docs/model.md")
ROOTS = {
    "jscalendar": Path("schema/JSCalendar.json"),
    "jscalendar2": Path("schema/v2/JSCalendar.json"),
    "jscalendar-draft": Path("schema/draft/JSCalendar.json"),
    "jcal": Path("schema/jcal/jCal.json"),
}
_NOTICE = "Made from schema/ by `make generate`. Do not edit."
# What our templates may use. Each module keeps only those that it needs.
_IMPORTS = """
from collections.abc import Iterable
from datetime import date, timedelta, tzinfo
from typing import Literal, TypeAlias
import attrs
from attrs.setters import NO_OP
from jscalendar._object import Choice, converts_on_assignment
from jscalendar import _fields as fields
from jscalendar._fields import Several
"""


def read_spec(project: Path) -> Spec:
    return Spec(bundle(project / ROOTS["jscalendar"]))


def render(project: Path) -> dict[Path, str]:
    """The text of each generated file, by its path in `project`."""
    spec = read_spec(project)
    objects = objects_module(spec, _header("The objects of JSCalendar.") + _IMPORTS)
    modules = {
        "__init__.py": _fill("init.py", spec),
        "_tables.py": _fill("tables.py", spec),
        "_enums.py": enums_module(spec, _header("The enums of JSCalendar.") + _IMPORTS)
        + _fill("literals.py", spec),
        "_objects.py": objects,
        "_objects.pyi": stub_of(objects),
    }
    files = {MODEL / name: _tidy(code, MODEL / name, project) for name, code in modules.items()}
    for name, root in ROOTS.items():
        if not (project / root).exists():
            continue
        text = json.dumps(bundle(project / root), indent=2, ensure_ascii=False)
        files[MODEL / "schemas" / f"{name}.json"] = text + "\n"
    files[REFERENCE] = _fill("model.md", spec)
    return files


def generate(project: Path) -> None:
    """Replace the generated files. A fault in the schemas leaves the old ones."""
    files = render(project)
    shutil.rmtree(project / MODEL, ignore_errors=True)
    for path, text in files.items():
        (project / path).parent.mkdir(parents=True, exist_ok=True)
        (project / path).write_text(text, encoding="utf-8", newline="\n")


def _header(summary: str) -> str:
    return f'"""{summary}\n\n{_NOTICE}\n"""\n\n'


def _constant(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).upper()


def _fill(template: str, spec: Spec) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"repr": repr, "tuple": tuple}
    return environment.get_template(f"{template}.jinja2").render(
        spec=spec, header=_header, notice=_NOTICE, constant=_constant
    )


def _tidy(code: str, path: Path, project: Path) -> str:
    """Sort the imports, drop the unused ones, put short docstrings on one line, and format."""
    fix = ["check", "--select=I,F401,D200,D209,D212,RUF022", "--fix-only", "--unsafe-fixes"]
    for command in (fix, ["format"]):
        code = subprocess.run(
            [sys.executable, "-m", "ruff", *command, "--quiet", f"--stdin-filename={path}"],
            input=code,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            cwd=project,
            check=True,
        ).stdout
    return code
