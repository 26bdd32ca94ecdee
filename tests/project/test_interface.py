"""The public interface is promised for good, so each change to it must show."""

import enum
import inspect
import re
from pathlib import Path

import attrs
import click

import jscalendar as jsc
from jscalendar import scheduling
from jscalendar._cli import main

RECORD = Path(__file__).with_name("interface.txt")


def signature(function):
    """Names, kinds and defaults. Annotations print differently in each version of Python."""
    parameters = inspect.signature(function).parameters.values()
    bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
    return re.sub(r"Limits\(.*?\)", "Limits()", str(inspect.Signature(bare)))


def lines_of_class(name, cls):
    bases = [base.__name__ for base in cls.__mro__[1:] if base.__name__ in jsc.__all__]
    yield f"class {name}({', '.join(bases)})"
    if issubclass(cls, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value!r}" for member in cls)
    elif issubclass(cls, jsc.Object):
        for parameter in inspect.signature(cls).parameters.values():
            default = "..." if parameter.default is attrs.NOTHING else repr(parameter.default)
            required = parameter.default is parameter.empty
            if not parameter.name.startswith("_"):
                yield f"{name}.{parameter.name}{'' if required else f' = {default}'}"
        computed = {key for key, each in vars(cls).items() if type(each) is property}
        computed -= {"__deepcopy__", *attrs.fields_dict(cls)}
        yield from (f"{name}.{key}" for key in sorted(computed))
    else:
        if "(_" not in (call := signature(cls)):  # A private argument: only we construct it.
            yield f"{name}{call}"
        for key, member in vars(cls).items():
            if not key.startswith("_") or key in ("__iter__", "__radd__", "__rsub__", "__neg__"):
                yield f"{name}.{key}{signature(member) if inspect.isfunction(member) else ''}"


def interface():
    public = {name: getattr(jsc, name) for name in jsc.__all__}
    public |= {f"scheduling.{name}": getattr(scheduling, name) for name in scheduling.__all__}
    for name, item in public.items():
        if isinstance(item, type):
            yield from lines_of_class(name, item)
        else:
            yield f"{name}{signature(item)}" if inspect.isfunction(item) else name
    for name, command in main.commands.items():
        for parameter in command.params:
            choices = parameter.type.choices if isinstance(parameter.type, click.Choice) else []
            for flag in parameter.opts + parameter.secondary_opts:
                yield f"jscalendar {name} {flag} {'|'.join(choices)}".rstrip()


def test_the_interface_is_as_recorded():
    recorded, present = set(RECORD.read_text("utf-8").splitlines()), set(interface())
    assert sorted(recorded - present) == [], "these were promised"
    assert sorted(present - recorded) == [], f"add these to {RECORD.name}, or make them private"


def test_the_whole_model_is_exported():
    assert set(jsc.model.__all__) <= set(jsc.__all__), "add the new names to jscalendar.__all__"


def test_nothing_else_looks_public():
    assert {name for name in dir(jsc) if name[0] != "_"} == {*jsc.__all__, "model", "scheduling"}
    assert {name for name in dir(scheduling) if name[0] != "_"} == {*scheduling.__all__}
