"""Tables that say how a component converts, in both directions.

A `Row` pairs one property with one member. A `Converter` is a pair of functions for what a row
cannot say. A `Table` lists those of one kind of component.
"""

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from jscalendar._json.pointer import escape
from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.reader import ComponentReader, ReadContext
from jscalendar._mapping.core.uris import unescaped
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._strings.syntax import is_uri
from jscalendar._syntax.ical import Component, Property
from jscalendar.model._tables import PROPERTIES

LARGEST_INTEGER = 2**31 - 1  # RFC 5545, 3.3.8.


class Row:
    """One iCalendar property that is one JSCalendar member.

    `decode` and `encode` convert the value, and return None if the other format cannot hold it.
    """

    kind = "text"
    """The jCal type of its value."""

    once = True
    """Whether a component may have it only once."""

    usual: Mapping[Any, Any] = {}
    """Frequent values, decoded. Without parameters, they need no call of `read` or `write`."""

    def __init__(self, name: str, member: str) -> None:
        self.name = name
        self.member = member

    def decode(self, value: Any) -> Any:
        return value

    def encode(self, value: Any) -> Any:
        return value

    def read(self, prop: Property, reader: ComponentReader) -> None:
        obj, member = reader.obj, self.member
        value = self.decode(prop[3]) if prop[2] == self.kind else None
        if member in obj:
            if value != obj[member] or prop[1]:
                reader.repeated(prop)
        elif value is not None:
            obj[member] = value
            if prop[1]:
                reader.note(member, prop, prop[1])
        elif self.once and reader.counts[self.name] > 1:
            reader.set_aside(prop, "may occur only once, and this one has no valid value")
        else:
            reader.carry_unconverted(prop)

    def write(self, value: Any, writer: ComponentWriter) -> None:
        value = self.encode(value)
        if value is None:
            writer.exact = False
        else:
            writer.add(self.member, self.name, {}, self.kind, value)


class Text(Row):
    """Free text."""

    def write(self, value: Any, writer: ComponentWriter) -> None:
        writer.add(self.member, self.name, {}, "text", writer.text(value))


class Checked(Row):
    """A string that converts only if `valid` accepts it."""

    def __init__(self, name: str, member: str, kind: str, valid: Callable[[str], bool]) -> None:
        super().__init__(name, member)
        self.kind = kind
        self.valid = valid

    def decode(self, value: Any) -> Any:
        return value if self.valid(value) else None

    encode = decode

    def read(self, prop: Property, reader: ComponentReader) -> None:
        super().read(_without_escapes(prop, reader), reader)


def _without_escapes(prop: Property, reader: ComponentReader) -> Property:
    is_escaped = prop[2] in ("uri", "cal-address") and "\\" in prop[3]
    return [*prop[:3], unescaped(prop, reader)] if is_escaped else prop


class Number(Row):
    """An integer from 0 to `highest`."""

    kind = "integer"

    def __init__(self, name: str, member: str, highest: int = LARGEST_INTEGER) -> None:
        super().__init__(name, member)
        self.highest = highest
        self.usual = {number: number for number in range(min(highest, 99) + 1)}

    def decode(self, value: Any) -> Any:
        return value if 0 <= value <= self.highest else None

    encode = decode


class Choice(Row):
    """One of a few words."""

    def __init__(self, name: str, member: str, words: Mapping[str, Any]) -> None:
        super().__init__(name, member)
        self.words = self.usual = words
        self.reverse = _inverse(words)

    def decode(self, value: Any) -> Any:
        return self.words.get(value) or self.words.get(value.strip().upper())

    def encode(self, value: Any) -> Any:
        return self.reverse.get(value)


def _inverse(words: Mapping[Any, Any]) -> dict[Any, Any]:
    return {value: word for word, value in words.items()}


def capitals(*values: str) -> dict[str, str]:
    """Map iCalendar's words in capitals to the same words in JSCalendar.

    The words are listed here, not taken from the schemas, as iCalendar does not know a value that
    is new to JSCalendar. Such a value goes into JSPROP.
    """
    return {value.upper(): value for value in values}


def registered(type_name: str, member: str) -> tuple[str, ...]:
    """The values of an enum in the schemas."""
    return PROPERTIES[type_name][member].values


class Stamp(Row):
    """A time in UTC."""

    def read(self, prop: Property, reader: ComponentReader) -> None:
        if self.member in reader.obj:
            reader.repeated(prop)
        elif value := fractions.read_stamp(prop, reader, self.member):
            reader.obj[self.member] = value

    def write(self, value: Any, writer: ComponentWriter) -> None:
        fractions.add(writer, self.member, self.name, {}, "date-time", value)


class Words(Row):
    """A set of strings, from any number of properties."""

    once = False

    def __init__(self, name: str, member: str, kind: str = "text", joined: bool = True) -> None:
        super().__init__(name, member)
        self.kind = kind
        self.joined = joined
        self._fits: Callable[[str], bool] = is_uri if kind == "uri" else bool

    def read(self, prop: Property, reader: ComponentReader) -> None:
        prop = _without_escapes(prop, reader)
        words = prop[3:]
        if prop[2] != self.kind or (
            self.kind == "uri" and not all(map(is_uri, filter(None, words)))
        ):
            reader.carry_unconverted(prop)
            return
        for word in words:
            if word:
                reader.obj.setdefault(self.member, {})[word] = True
                if prop[1]:
                    reader.note(self._path(word), prop, prop[1])

    def write(self, value: Any, writer: ComponentWriter) -> None:
        plain = []
        for given in value:
            if not self._fits(word := writer.text(given)):
                writer.exact = False
            elif self.joined and not (writer.notes and self._path(word) in writer.notes):
                plain.append(word)
            else:
                writer.add(self._path(word), self.name, {}, self.kind, word)
        if plain:
            writer.add(self.member, self.name, {}, self.kind, plain[0]).extend(plain[1:])
        elif not value:
            writer.exact = False

    def _path(self, word: str) -> str:
        return f"{self.member}/{escape(word)}"


class Converter(NamedTuple):
    """The functions that read and write several properties or members that depend on each other."""

    names: str
    """The properties, and the components as "begin:name"."""

    members: str
    read: Callable[[ComponentReader], None]
    write: Callable[[ComponentWriter], None]

    required: bool = False
    """Whether it is read even from a component that has none of its properties."""


_Writers: TypeAlias = tuple[list[Any], list[Callable[[ComponentWriter], None]], bool]
"""The rows and converters for some members, and whether each member has one."""


class Table:
    """How one kind of component converts.

    Rows are applied first, then the converters in the order given. `once` names the converters'
    properties that may occur only once.
    """

    def __init__(
        self, name: str, type_name: str, parts: Iterable[Row | Converter], once: str = ""
    ) -> None:
        self.name = name
        self.type_name = type_name
        parts = list(parts)
        converters = [part for part in parts if isinstance(part, Converter)]
        rows = [part for part in parts if isinstance(part, Row)]
        self._by_name = {row.name: (row.read, row.member, row.kind, row.usual) for row in rows}
        self._by_member = {
            row.member: (row.write, row.member, row.name, row.kind, _inverse(row.usual))
            for row in rows
        }
        self.once = frozenset([*once.split(), *[row.name for row in rows if row.once]])
        # For speed, a set of converters is a number with a bit for each.
        bits = [(1 << n, each) for n, each in enumerate(converters)]
        self._reader_of = {name: bit for bit, each in bits for name in each.names.split()}
        self._writer_of = {name: bit for bit, each in bits for name in each.members.split()}
        self._writer_of |= {"@type": 0, "iCalendar": 0}
        self._required = sum(bit for bit, each in bits if each.required)
        self._converted = {*self._by_name, *self._reader_of}
        self._converters_in = functools.cache(lambda due: [each for bit, each in bits if bit & due])
        self._writers_for = functools.lru_cache(maxsize=256)(self._find_writers)

    def read(self, component: Component, context: ReadContext) -> ComponentReader:
        obj: dict[str, Any] = {"@type": self.type_name}
        reader = ComponentReader(component, obj, context)
        rows, converters, by_name = self._by_name, self._reader_of, reader.by_name
        due = self._required
        for prop in component[1]:
            name = prop[0]
            if name in converters:
                if name in by_name:
                    by_name[name].append(prop)
                else:
                    by_name[name] = [prop]
                    due |= converters[name]
            elif name in rows:
                read, member, kind, usual = rows[name]
                if (
                    usual
                    and prop[2] == kind
                    and prop[3] in usual
                    and not (prop[1] or member in obj)
                ):
                    obj[member] = usual[prop[3]]
                else:
                    read(prop, reader)
            else:
                reader.carried.append(prop)
        for child in component[2]:
            name = f"begin:{child[0]}"
            if name in converters:
                by_name.setdefault(name, []).append(child)
                due |= converters[name]
            else:
                reader.carried_children.append(child)
        for converter in self._converters_in(due):
            converter.read(reader)
        return reader

    def _find_writers(self, members: tuple[str, ...]) -> _Writers:
        rows = [self._by_member[member] for member in members if member in self._by_member]
        due, is_complete = self._required, True
        for member in members:
            due |= self._writer_of.get(member, 0)
            is_complete &= member in self._by_member or member in self._writer_of
        converters = [each.write for each in self._converters_in(due) if each.write is not skip]
        return rows, converters, is_complete

    def write(self, writer: ComponentWriter) -> Component:
        obj, properties = writer.obj, writer.properties
        members = tuple(obj)
        if None in obj.values():
            members = tuple(member for member, value in obj.items() if value is not None)
            writer.exact = False
        rows, converters, is_complete = self._writers_for(members)
        if not is_complete:
            writer.exact = False
        for write, member, name, kind, usual in rows:
            value = obj[member]
            if usual and value in usual and member not in writer.notes:
                properties.append([name, {}, kind, usual[value]])
            else:
                write(value, writer)
        for convert in converters:
            convert(writer)
        return writer.finish(self.name, self.once, self._converted)


def skip(part: ComponentReader | ComponentWriter) -> None:
    """A reading or writing function that does nothing, as other code handles that direction."""
