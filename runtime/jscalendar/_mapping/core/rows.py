"""Rows that convert a property in both directions, and the tables that hold them."""

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from jscalendar._json.pointer import escape
from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.source import Reading, Source
from jscalendar._mapping.core.target import Target
from jscalendar._syntax.ical import Component, Property
from jscalendar._values.syntax import is_uri
from jscalendar.model._tables import PROPERTIES

LARGEST_INTEGER = 2**31 - 1  # RFC 5545, 3.3.8.


class Row:
    """A property that is one member. A value that `decode` or `encode` gives None for stays out."""

    kind = "text"
    once = True

    def __init__(self, name: str, member: str) -> None:
        self.name = name
        self.member = member

    def decode(self, value: Any) -> Any:
        return value

    def encode(self, value: Any) -> Any:
        return value

    def read(self, prop: Property, source: Source) -> None:
        obj, member = source.obj, self.member
        value = self.decode(prop[3]) if prop[2] == self.kind else None
        if member in obj:
            if value != obj[member] or prop[1]:
                source.repeated(prop)
        elif value is not None:
            obj[member] = value
            if prop[1]:
                source.note(member, prop, prop[1])
        elif self.once and source.counts[self.name] > 1:
            source.set_aside(prop, "may occur only once, and this one has no valid value")
        else:
            source.refuse(prop)

    def write(self, value: Any, target: Target) -> None:
        value = self.encode(value)
        if value is None:
            target.exact = False
        else:
            target.add(self.member, self.name, {}, self.kind, value)


class Text(Row):
    def write(self, value: Any, target: Target) -> None:
        target.add(self.member, self.name, {}, "text", target.text(value))


class Checked(Row):
    """A string with a syntax."""

    def __init__(self, name: str, member: str, kind: str, valid: Callable[[str], bool]) -> None:
        super().__init__(name, member)
        self.kind = kind
        self.valid = valid

    def decode(self, value: Any) -> Any:
        return value if self.valid(value) else None

    encode = decode


class Number(Row):
    kind = "integer"

    def __init__(self, name: str, member: str, highest: int = LARGEST_INTEGER) -> None:
        super().__init__(name, member)
        self.highest = highest

    def decode(self, value: Any) -> Any:
        return value if 0 <= value <= self.highest else None

    encode = decode


class Choice(Row):
    """One of a few words."""

    def __init__(self, name: str, member: str, words: Mapping[str, Any]) -> None:
        super().__init__(name, member)
        self.words = words
        self.reverse = {value: word for word, value in words.items()}

    def decode(self, value: Any) -> Any:
        return self.words.get(value) or self.words.get(value.strip().upper())

    def encode(self, value: Any) -> Any:
        return self.reverse.get(value)


def capitals(*values: str) -> dict[str, str]:
    """Words that differ between the formats only in letter case.

    They are iCalendar's, not the schemas': a value that is new to JSCalendar goes into JSPROP.
    """
    return {value.upper(): value for value in values}


def registered(type_name: str, member: str) -> tuple[str, ...]:
    """The values of an enum in the schemas."""
    return PROPERTIES[type_name][member].values


class Stamp(Row):
    """A time in UTC."""

    def read(self, prop: Property, source: Source) -> None:
        if self.member in source.obj:
            source.repeated(prop)
        elif value := fractions.read_stamp(prop, source, self.member):
            source.obj[self.member] = value

    def write(self, value: Any, target: Target) -> None:
        fractions.add(target, self.member, self.name, {}, "date-time", value)


class Words(Row):
    """A set of strings, from any number of properties."""

    once = False

    def __init__(self, name: str, member: str, kind: str = "text", joined: bool = True) -> None:
        super().__init__(name, member)
        self.kind = kind
        self.joined = joined

    def _fits(self, word: str) -> bool:
        return is_uri(word) if self.kind == "uri" else bool(word)

    def read(self, prop: Property, source: Source) -> None:
        words = [word for word in prop[3:] if word]
        if prop[2] != self.kind or not all(map(self._fits, words)):
            source.refuse(prop)
        elif words:
            source.obj.setdefault(self.member, {}).update(dict.fromkeys(words, True))
            for word in words if prop[1] else ():
                source.note(self._path(word), prop, prop[1])

    def write(self, value: Any, target: Target) -> None:
        words = [word for word in map(target.text, value) if self._fits(word)]
        if not words or len(words) < len(value):
            target.exact = False
        plain = []
        for word in words:
            if self.joined and not (target.notes and self._path(word) in target.notes):
                plain.append(word)
            else:
                target.add(self._path(word), self.name, {}, self.kind, word)
        if plain:
            target.add(self.member, self.name, {}, self.kind, plain[0]).extend(plain[1:])

    def _path(self, word: str) -> str:
        return f"{self.member}/{escape(word)}"


class Topic(NamedTuple):
    """Properties and members that can only be converted together."""

    names: str
    """The properties, and the components as "begin:name"."""

    members: str
    read: Callable[[Source], None]
    write: Callable[[Target], None]

    required: bool = False
    """Whether it is read even from a component that has none of its properties."""


class Table:
    """How one kind of component converts. `once` names the topics' unrepeatable properties."""

    def __init__(
        self, name: str, type_name: str, parts: Iterable[Row | Topic], once: str = ""
    ) -> None:
        self.name = name
        self.type_name = type_name
        parts = list(parts)
        topics = [part for part in parts if isinstance(part, Topic)]
        rows = [part for part in parts if isinstance(part, Row)]
        self._by_name = {row.name: row.read for row in rows}
        self._by_member = {row.member: row.write for row in rows}
        self.once = frozenset([*once.split(), *[row.name for row in rows if row.once]])
        # A set of topics is a number with a bit for each.
        bits = [(1 << n, topic) for n, topic in enumerate(topics)]
        self._reader_of = {name: bit for bit, topic in bits for name in topic.names.split()}
        self._writer_of = {name: bit for bit, topic in bits for name in topic.members.split()}
        self._writer_of |= {"@type": 0, "iCalendar": 0}
        self._required = sum(bit for bit, topic in bits if topic.required)
        self._converted = {*self._by_name, *self._reader_of}
        self._plan = functools.cache(lambda due: [topic for bit, topic in bits if bit & due])

    def read(self, component: Component, reading: Reading) -> Source:
        source = Source(component, {"@type": self.type_name}, reading)
        rows, readers, held = self._by_name, self._reader_of, source.held
        due = self._required
        for prop in component[1]:
            name = prop[0]
            if name in rows:
                rows[name](prop, source)
            elif name in held:
                held[name].append(prop)
            elif name in readers:
                held[name] = [prop]
                due |= readers[name]
            else:
                source.kept.append(prop)
        for child in component[2]:
            name = f"begin:{child[0]}"
            if name in readers:
                held.setdefault(name, []).append(child)
                due |= readers[name]
            else:
                source.children.append(child)
        for topic in self._plan(due):
            topic.read(source)
        return source

    def write(self, target: Target) -> Component:
        rows, writers = self._by_member, self._writer_of
        due = self._required
        for member, value in target.obj.items():
            if value is None:
                target.exact = False
            elif member in rows:
                rows[member](value, target)
            elif member in writers:
                due |= writers[member]
            else:
                target.exact = False
        for topic in self._plan(due):
            topic.write(target)
        return target.finish(self.name, self.once, self._converted)


def leave(part: Source | Target) -> None:
    """For a topic whose properties or members are the business of the table's caller."""
