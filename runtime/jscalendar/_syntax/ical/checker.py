"""jCal from strangers to normal form.

A wrong structure or JSON type is an error. A wrong spelling is repaired, as in iCalendar text.
The input is never changed, but the result shares what needed no change.
"""

import functools
import json
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import Any, TypeAlias

from jscalendar._errors import Error, Problem, Report, ignore
from jscalendar._json.noncharacters import has_noncharacters, without_noncharacters
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import same_json, show
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._syntax.ical import registry
from jscalendar._syntax.ical.properties import read_values
from jscalendar._syntax.ical.recur import WEEKDAYS, write_rule
from jscalendar._syntax.ical.times import read_period
from jscalendar._syntax.ical.tree import too_deep
from jscalendar._syntax.ical.values import RAW, TEXT, Syntax, is_list, syntax_of
from jscalendar._syntax.ical.writer import is_stale_encoding

_Head: TypeAlias = tuple[Any, set[Any] | None, Callable[[Any], bool]]
"""The shape of a value, some found to be normal (`None` if all are), and the test for others."""

_MOST_KNOWN = 256
_has_date_time_form = re.compile(
    r"[0-9]{4}-[0-9]{2}-[0-9]{2}T(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]Z?"
).fullmatch

_SHAPES = {
    str: "a string",
    bool: "true or false",
    int: "an integer",
    float: "a number",
    list: "an array",
    dict: "an object",
}


def check(value: Any, report: Report, limits: Limits) -> list[registry.Component]:
    """The calendars in one jCal object, or in an array of them (RFC 7265, 3.2)."""
    if not isinstance(value, list) or not value:
        found = "an empty array" if value == [] else show(value)
        raise Error(f'expected jCal, an array that starts with "vcalendar", but found {found}')
    single = isinstance(value[0], str)
    checker = _Checker(report, limits.max_depth)
    calendars: list[registry.Component] = []
    for index, item in enumerate([value] if single else value):
        pointer = "" if single else f"/{index}"
        if isinstance(item, list) and item[:1] == ["vcard"]:
            raise Error("this is not a calendar: it is a jCard, which holds contacts", pointer)
        component = checker.component(item, pointer)
        name = component[0]
        if name == "vcalendar":
            calendars.append(component)
        elif name in registry.KNOWN_COMPONENTS:
            report(Problem(pointer, f'"{name}" lies outside a "vcalendar"; adding it to one'))
            calendars = calendars or [["vcalendar", [], []]]
            calendars[-1][2].append(component)
        else:
            raise Error(f'expected "vcalendar", but found {show(name)}', f"{pointer}/0")
    return calendars


def check_in_batches(
    properties: Any, batches: Iterable[list[Any]], report: Report, limits: Limits
) -> tuple[list[registry.Property], Iterator[list[registry.Component]]]:
    """`check` for the properties of one calendar, and for its components as they come.

    It also raises for those that may go past the depth of JSON that `limits` allows.
    """

    def checked() -> Iterator[list[registry.Component]]:
        count = 0
        for batch in batches:
            numbered = enumerate(batch, count)
            yield [checker.component(each, f"/2/{n}", is_inner=True) for n, each in numbered]
            count += len(batch)

    # A calendar has up to five levels of JSON, and each level of components adds two.
    checker = _Checker(report, (limits.max_depth - 5) // 2)
    return checker.component(["vcalendar", properties, []], "")[1], checked()


def check_component(value: Any, pointer: str) -> registry.Component:
    """A component that is to lie in a calendar, in normal form. Raises `Error`."""
    return _Checker(ignore, DEFAULT_LIMITS.max_depth).component(value, pointer, is_inner=True)


def check_property(value: Any, pointer: str) -> registry.Property:
    """One property in normal form. Raises `Error`, also for a value that is not of its type."""
    repairs: list[str] = []
    first, *rest = _property(value, pointer, repairs)
    if rest or first[2] == "unknown" != value[2].lower():
        raise Error(repairs[-1].partition("; keeping")[0], f"{pointer}/3")
    return first


class _Checker:
    """Remembers the heads that were in normal form, as most properties repeat one."""

    def __init__(self, report: Report, max_depth: int) -> None:
        self._report = report
        self._max_depth = max_depth
        self._heads: dict[tuple[Any, ...], _Head] = {}
        self._plain: dict[str, dict[str, _Head]] = {}
        """By type and name, those without parameters."""

    def component(self, value: Any, pointer: str, *, is_inner: bool = False) -> registry.Component:
        result: list[registry.Component] = []
        pending = [(value, pointer, result, 1)]
        while pending:
            value, pointer, siblings, depth = pending.pop()
            if depth > self._max_depth:
                raise too_deep(self._max_depth, pointer)
            if not isinstance(value, list) or len(value) != 3:
                raise Error("expected a component: [name, properties, components]", pointer)
            if not (type(name := value[0]) is str and name in registry.KNOWN_COMPONENTS):
                name = _name(name, f"{pointer}/0")
            if name == "vcalendar" and (depth > 1 or is_inner):
                raise Error('a "vcalendar" cannot lie in another component', f"{pointer}/0")
            _, properties, children = value
            if type(properties) is not list or type(children) is not list:
                _shaped(properties, list, f"{pointer}/1")
                _shaped(children, list, f"{pointer}/2")
            checked: list[registry.Component] = []
            siblings.append([name, self._properties(properties, pointer), checked])
            for index in range(len(children) - 1, -1, -1) if children else ():
                pending.append((children[index], f"{pointer}/2/{index}", checked, depth + 1))
        return result[0]

    def _properties(self, properties: list[Any], pointer: str) -> list[registry.Property]:
        heads, plain = self._heads, self._plain
        changed: dict[int, list[registry.Property]] = {}
        for index, prop in enumerate(properties):
            try:
                name, parameters, kind, value = prop
                shape, normal, is_normal = (
                    plain[kind][name]
                    if not parameters and type(parameters) is dict
                    else heads[name, kind, *parameters.items()]
                )
                if type(value) is shape:
                    if normal is None:
                        if value.isascii() or not has_noncharacters(value):
                            continue
                    elif value in normal:
                        continue
                    elif is_normal(value):
                        if len(normal) < _MOST_KNOWN:
                            normal.add(value)
                        continue
            except (ValueError, TypeError, KeyError, AttributeError):
                pass
            changed[index] = self._in_full(prop, f"{pointer}/1/{index}")
        if not changed:
            return properties
        return [each for n, prop in enumerate(properties) for each in changed.get(n, (prop,))]

    def _in_full(self, prop: Any, pointer: str) -> list[registry.Property]:
        repairs: list[str] = []
        checked = _property(prop, pointer, repairs)
        if untyped := not repairs and _is_untyped(checked[0]):
            checked[0] = _typed(checked[0], repairs)
        if has_noncharacters(text := json.dumps(checked, ensure_ascii=False)):
            checked = json.loads(without_noncharacters(text, repairs))
        for message in repairs:
            self._report(Problem(pointer, message))
        if checked == [prop] and not untyped and list not in map(type, prop[1].values()):
            syntax = syntax_of(prop[0], prop[2])
            if syntax.shape not in (list, dict):
                normal: set[Any] | None = None if syntax in (TEXT, RAW) else set()
                test = functools.partial(_is_normal_scalar, syntax)
                head = syntax.shape, normal, _is_date_time if prop[2] == "date-time" else test
                if prop[1]:
                    self._heads.setdefault((prop[0], prop[2], *prop[1].items()), head)
                else:
                    self._plain.setdefault(prop[2], {}).setdefault(prop[0], head)
        return checked


def _is_normal_scalar(syntax: Syntax, value: Any) -> bool:
    """It may raise `ValueError` instead of saying no."""
    if type(value) is str and not value.isascii() and has_noncharacters(value):
        return False
    return bool(syntax.read(syntax.write(value)) == value)


def _is_date_time(value: str) -> bool:
    """`_is_normal_scalar` for the values that seldom repeat. It says no to a leap second."""
    return bool(_has_date_time_form(value) and datetime.fromisoformat(value))


def _is_untyped(prop: registry.Property) -> bool:
    """Whether its writer did not know a property that we know (RFC 7265, 5.1)."""
    name, parameters, kind = prop[:3]
    marked_unreadable = "x-invalid-type" in parameters or "encoding" in parameters
    return kind == "unknown" != registry.usual_type(name) and not marked_unreadable


def _typed(prop: registry.Property, repairs: list[str]) -> registry.Property:
    """As its line of iCalendar would be read. A value that is not of its type stays as it is."""
    name, parameters, _, text = prop
    mended: list[str] = []
    first, *rest = read_values(name, parameters, registry.usual_type(name), text, mended)
    if rest or first[2] == "unknown":
        return prop
    repairs += mended
    return first


def _shaped(value: Any, shape: type, pointer: str) -> Any:
    if shape is int and type(value) is float and value.is_integer():
        return int(value)  # RFC 7265, 3.6.8 allows 1.0 and 1e2.
    if type(value) is int and value.bit_length() > 1023:
        raise Error("the number is too large", pointer)
    if type(value) is not shape and (shape, type(value)) != (float, int):
        raise Error(f"expected {_SHAPES[shape]}, but found {show(value)}", pointer)
    return value


def _name(value: Any, pointer: str) -> str:
    if not isinstance(value, str) or not registry.is_name(value):
        raise Error(f"expected a name of letters, digits and hyphens, not {show(value)}", pointer)
    return value.lower()


def _property(prop: Any, pointer: str, repairs: list[str]) -> list[registry.Property]:
    if not isinstance(prop, list) or len(prop) < 4:
        raise Error("expected a property: [name, parameters, type, value, ...]", pointer)
    name, kind = _name(prop[0], f"{pointer}/0"), _name(prop[2], f"{pointer}/2")
    if name in registry.DELIMITERS:
        raise Error(f"a property cannot be named {show(name)}", f"{pointer}/0")
    parameters = _parameters(prop[1], kind, f"{pointer}/1", repairs)
    syntax = syntax_of(name, kind)
    values = [_value(prop[n], kind, syntax, f"{pointer}/{n}") for n in range(3, len(prop))]
    if syntax is RAW:
        return [[name, parameters, kind, ",".join(values)]]
    may_be_list = is_list(name, kind) or (syntax is TEXT and registry.usual_type(name) == "unknown")
    if len(values) > 1 and not may_be_list:
        raise Error(f"{show(name)} takes one value of this type", f"{pointer}/4")
    if all(_is_normal(value, syntax) for value in values):
        return [[name, parameters, kind, *values]]
    text = ",".join([_loose_text(value, syntax) for value in values])
    mended: list[str] = []
    properties = read_values(name, parameters, kind, text, mended)
    repairs += mended or [f"{show(text)} is not spelled as jCal spells the type {show(kind)}"]
    return properties


def _parameters(value: Any, kind: str, pointer: str, repairs: list[str]) -> registry.Parameters:
    parameters: registry.Parameters = {}
    for name, given in _shaped(value, dict, pointer).items():
        place = pointer + pointer_to(name)
        key = _name(name, place)
        items = given if isinstance(given, list) and given else [given]
        if not all(type(item) is str for item in items):
            raise Error(f"expected one or more strings, but found {show(given)}", place)
        if key in parameters:
            raise Error(f"the parameter {show(key)} is given twice", place)
        item = ",".join(items) if key in registry.SINGLE_PARAMETERS or len(items) == 1 else items
        if key == "value" or is_stale_encoding(kind, key, item):
            repairs.append(f"ignoring the parameter {show(key)}, as the type is {show(kind)}")
        else:
            parameters[key] = item
    return parameters


def _value(value: Any, kind: str, syntax: Syntax, pointer: str) -> Any:
    """A value with the right JSON types throughout."""
    if kind == "period" and type(value) is str:
        value = value.split("/")  # As in RFC 7265, B.2.2.
    value = _shaped(value, syntax.shape, pointer)
    if isinstance(value, dict):
        return _rule(value, pointer)
    if isinstance(value, list):
        if len(value) != 2 and (kind, len(value)) != ("text", 3):
            raise Error(f"expected two{' or three' * (kind == 'text')} parts", pointer)
        shape = float if kind == "float" else str
        return [_shaped(item, shape, f"{pointer}/{n}") for n, item in enumerate(value)]
    return value


def _rule(value: dict[str, Any], pointer: str) -> dict[str, Any]:
    rule: dict[str, Any] = {}
    for name, given in value.items():
        place = pointer + pointer_to(name)
        key = _name(name, place)
        items = [
            item if type(item) is str else _shaped(item, int, place)
            for item in (given if isinstance(given, list) else [given])
        ]
        if key in rule or any(";" in str(item) for item in items):
            raise Error("a rule part is given twice, or holds a semicolon", place)
        if key == "wkst" and type(given) is int and 1 <= given <= len(WEEKDAYS):
            items = [WEEKDAYS[given - 1]]  # ical.js writes the day's number.
        rule[key] = items[0] if len(items) == 1 else items
    return rule


def _is_normal(value: Any, syntax: Syntax) -> bool:
    try:
        return same_json(syntax.read(syntax.write(value)), value)
    except ValueError:
        return False


def _loose_text(value: Any, syntax: Syntax) -> str:
    """A value as text. One that is misspelled keeps its dashes, which may be signs."""
    if _is_normal(value, syntax):
        return syntax.write(value)
    if isinstance(value, dict):
        return write_rule(value, write_until=str)
    if syntax.read is read_period:
        return "/".join(value)
    return value if isinstance(value, str) else syntax.write(value)
