"""Writes docs/reference.md from the docstrings of the public functions and classes."""

import ast
import importlib
import inspect
import itertools
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from types import FunctionType

import attrs

PAGE = Path("docs/reference.md")
MODULES = ("jscalendar", "jscalendar.scheduling")
_INTRODUCTION = """\
# Reference

<!-- Made from the docstrings by `make generate`. Do not edit. -->

Every public function and class, but for those of the [model](model.md). The examples assume
`import jscalendar as jsc`, the names `UTC`, `date`, `datetime`, `timedelta` and `ZoneInfo`, and a
copy of `examples/team.ics`.
"""
_SECTION = re.compile(r"^(Args|Attributes|Returns|Yields|Raises|Examples?):\n", re.MULTILINE)
_HEADINGS = {"Args": "Arguments", "Raises": "Errors"}
_WIDTH = 96
_PROJECT = Path(__file__).parent.parent


def public_names() -> Iterator[tuple[str, FunctionType | type]]:
    """The hand-written functions and classes, as a user names them after `jscalendar.`."""
    model = importlib.import_module("jscalendar.model")
    for module in map(importlib.import_module, MODULES):
        prefix = f"{module.__name__}.".removeprefix("jscalendar.")
        for name in module.__all__:
            value = getattr(module, name)
            if isinstance(value, FunctionType | type) and value is not getattr(model, name, None):
                yield prefix + name, value


def public_members(cls: type) -> Iterator[tuple[str, FunctionType | property]]:
    """The methods and properties that a class defines itself. A field is neither."""
    fields = attrs.fields_dict(cls) if attrs.has(cls) else {}
    for name, member in vars(cls).items():
        member = getattr(member, "__func__", member)
        is_public = not name.startswith("_") and name not in fields
        if is_public and isinstance(member, FunctionType | property):
            yield name, member


def render() -> str:
    names = dict(public_names())
    index = " ".join(f"[`{name}`](#{name.lower().replace('.', '')})" for name in names)
    parts = [_INTRODUCTION, textwrap.fill(index, _WIDTH, break_on_hyphens=False)]
    for name, value in names.items():
        parts += _entry("##", name, value)
        if isinstance(value, type):
            parts.append(_bullets(_attributes(value)))
            for key, member in public_members(value):
                parts += _entry("###", f"{name}.{key}", member)
    return "\n\n".join(part.strip("\n") for part in parts if part.strip()) + "\n"


def _entry(level: str, name: str, value: FunctionType | type | property) -> Iterator[str]:
    yield f"{level} {name}"
    if not isinstance(value, property):
        yield _call(name, value)
    prose, *sections = _SECTION.split(inspect.cleandoc(value.__doc__ or "") + "\n")
    yield prose
    for title, text in zip(sections[::2], sections[1::2], strict=True):
        text = textwrap.dedent(text).strip()
        if title.startswith("Example"):
            yield f"```pycon\n{text}\n```"
            continue
        yield f"**{_HEADINGS.get(title, title)}**"
        items = [item.partition(": ") for item in re.split(r"\n(?=\S)", text)]
        is_list = title not in ("Returns", "Yields") and all(colon for _, colon, _ in items)
        yield _bullets({key: rest for key, _, rest in items}) if is_list else text


def _call(name: str, value: FunctionType | type) -> str:
    """Names and defaults. Annotations print differently in each version of Python."""
    function = value.__init__ if isinstance(value, type) else value  # type: ignore[misc]
    if not isinstance(function, FunctionType):
        return ""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name not in ("self", "cls")
    ]
    if any(parameter.name.startswith("_") for parameter in parameters):
        return ""  # Only the library constructs it.
    text = re.sub(r"Limits\(.*?\)", "Limits()", str(inspect.Signature(parameters)))
    return f"```text\n{textwrap.fill(name + text, _WIDTH, subsequent_indent='    ')}\n```"


def _attributes(cls: type) -> dict[str, str]:
    """The public attributes that a string follows in the class's source."""
    found: dict[str, str] = {}
    # A public class names the package as its module, so `inspect` cannot find its file.
    for path in sorted((_PROJECT / "runtime").rglob("*.py")):
        text = path.read_text("utf-8")
        if not re.search(rf"^class {cls.__name__}\b", text, re.MULTILINE):
            continue
        for node in ast.parse(text).body:
            if isinstance(node, ast.ClassDef) and ast.get_docstring(node) == inspect.getdoc(cls):
                found |= dict(_documented(node))
    return found


def _documented(cls: ast.ClassDef) -> Iterator[tuple[str, str]]:
    for node in ast.walk(cls):
        body = node.body if isinstance(node, ast.ClassDef | ast.FunctionDef) else []
        for pair in itertools.pairwise(body):
            match pair:
                case (
                    ast.AnnAssign(target=target) | ast.Assign(targets=[target]),
                    ast.Expr(value=ast.Constant(value=str(text))),
                ):
                    name = ast.unparse(target).removeprefix("self.")
                    if not name.startswith("_"):
                        yield name, text


def _bullets(items: dict[str, str]) -> str:
    return "\n".join(
        textwrap.fill(
            f"- `{name}`: {' '.join(text.split())}",
            _WIDTH,
            subsequent_indent="  ",
            break_on_hyphens=False,
        )
        for name, text in items.items()
    )


if __name__ == "__main__":
    (_PROJECT / PAGE).write_text(render(), encoding="utf-8", newline="\n")
