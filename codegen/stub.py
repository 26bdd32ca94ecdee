"""Writes the stub of the classes: their module, and what each field takes in an assignment.

mypy applies an attrs converter to the argument of a constructor, but not to an assignment. So in
the stub, the fields of a class lie in a base, and a property stands before each with a converter.
"""

import ast
import re
import textwrap

_TAKES = {
    "fields.duration": "Duration | timedelta | str",
    "fields.optional_duration": "Duration | timedelta | str | None",
    "fields.task_time": "date | None",
    "fields.zone_id": "str | tzinfo | None",
}
"""What a converter takes beyond the type of its field. Those in the module say so themselves."""


def stub_of(module: str) -> str:
    tree, lines = ast.parse(module), module.splitlines()
    takes = _TAKES | {
        node.name: ast.unparse(node.args.args[0].annotation or node)
        for node in tree.body
        if isinstance(node, ast.FunctionDef)
    }
    for node in reversed(tree.body):
        if isinstance(node, ast.ClassDef) and (properties := _properties(node, takes)):
            base = f"_{node.name}Fields"
            docstring = lines[node.body[0].lineno - 1 : node.body[0].end_lineno]
            subclass = [f"class {node.name}({base}):", *docstring, *properties]
            lines[node.end_lineno : node.end_lineno] = subclass
            lines[node.lineno - 1] = lines[node.lineno - 1].replace(node.name, base, 1)
    # A docstring is body enough for a function.
    text = re.sub(r'(?<=""")\n +return .*', "", "\n".join(lines))
    return re.sub(r"(?m)^( +)return .*", r"\1...", text) + "\n"


def _properties(cls: ast.ClassDef, takes: dict[str, str]) -> list[str]:
    lines = []
    for field, following in zip(cls.body, cls.body[1:], strict=False):
        if not (isinstance(field, ast.AnnAssign) and isinstance(field.value, ast.Call)):
            continue
        options = {option.arg: ast.unparse(option.value) for option in field.value.keywords}
        if taken := takes.get(options.get("converter", "")):
            name, docstring = ast.unparse(field.target), ast.unparse(ast.Module([following], []))
            words = " ".join(docstring.split())
            lines += [
                "    @property",
                f"    def {name}(self) -> {ast.unparse(field.annotation)}:",
                *textwrap.wrap(words, 96, initial_indent=" " * 8, subsequent_indent=" " * 8),
                f"    @{name}.setter",
                f"    def {name}(self, value: {taken}) -> None: ...",
            ]
    return lines
