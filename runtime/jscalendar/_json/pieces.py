"""Reads and writes a JSON text whose one long array never exists as a whole."""

import codecs
import json
import math
import os
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from jscalendar._json.text import ESCAPED_SURROGATE, check_tree_depth, has_surrogate
from jscalendar._json.values import JsonObject
from jscalendar._limits import Limits

SMALL = 1 << 17
"""A text of fewer bytes is better read at once."""

WINDOW = 1 << 16
"""How many bytes are decoded at a time."""

_OPENING = re.compile(r"\ufeff?[ \t\r\n]*+([\[{])[ \t\r\n]*+(?=.)", re.DOTALL)
_PUNCTUATION = re.compile(r"[ \t\r\n]*+([\]},:])[ \t\r\n]*+")
_TOGETHER = 16


class UnusualError(ValueError):
    """The text has to be read at once, which will also say what is wrong with it."""


def read_object(
    data: str | bytes, name: str, limits: Limits, take: Callable[[list[Any], JsonObject], list[Any]]
) -> JsonObject | None:
    """The object in a text, with what `take` makes of the items of its array `name`.

    `take` gets a few items at a time, and the members before the array. The result is `None` if
    the text has any fault, is not UTF-8 or lacks such items, or if `take` raises `UnusualError`.
    """
    text, members = _Text(data), dict[str, Any]()
    items: list[Any] = []
    try:
        text.open("{")
        sign = ","
        while sign == ",":
            key, sign = text.value()
            if sign != ":" or not isinstance(key, str) or key in members:
                return None
            if key == name:
                for some in _items(text):
                    check_tree_depth([some], limits)
                    items += take(some, members)
                members[key], sign = [], text.sign()
            else:
                members[key], sign = text.value()
        check_tree_depth(members, limits)
        return members | {name: items} if items and sign == "}" and text.is_over() else None
    except (ValueError, RecursionError):
        return None


def read_triple(data: str | bytes) -> tuple[Any, Any, Iterator[list[Any]]]:
    """The first two items of an array of three, and the items of the third, a few at a time.

    Their depth is not checked. Where `read_object` gives `None`, this or its iterator raises
    `ValueError` or `RecursionError`.
    """

    def leading() -> Any:
        value, sign = text.value()
        if sign != ",":
            raise UnusualError
        return value

    def rest() -> Iterator[list[Any]]:
        yield from _items(text)
        if text.sign() != "]" or not text.is_over():
            raise UnusualError

    text = _Text(data)
    text.open("[")
    return leading(), leading(), rest()


def _items(text: "_Text") -> Iterator[list[Any]]:
    text.open("[")
    some, sign = [], ","
    while sign == ",":
        item, sign = text.value()
        some.append(item)
        if len(some) == _TOGETHER or sign == "]":
            yield some
            some = []
    if sign != "]":
        raise UnusualError


def _object(pairs: list[tuple[str, Any]]) -> JsonObject:
    if not pairs:  # Nearly all the objects of jCal.
        return {}
    result = dict(pairs)
    if len(result) < len(pairs):
        raise UnusualError
    return result


def _number(digits: str) -> float:
    if not math.isfinite(result := float(digits)):
        raise UnusualError
    return result


class _Text:
    """A place in a text, with a window of decoded characters after it."""

    def __init__(self, data: str | bytes) -> None:
        self._data, self._decoded = data, 0
        self._decode = codecs.getincrementaldecoder("utf-8")().decode
        self._scan = json.JSONDecoder(
            object_pairs_hook=_object, parse_float=_number, parse_constant=_number
        ).raw_decode
        self._window, self._at = "", 0
        self._is_suspect = False

    def open(self, bracket: str) -> None:
        while not (match := _OPENING.match(self._window, self._at)):
            if self._window[self._at :].strip("\ufeff \t\r\n" + bracket):
                raise UnusualError
            self._extend()
        if match[1] != bracket or (match[0][0] == "\ufeff" and bracket == "["):
            raise UnusualError
        self._at = match.end()

    def value(self) -> tuple[Any, str]:
        """The next value, and the punctuation after it."""
        while True:
            try:
                value, end = self._scan(self._window, self._at)
            except json.JSONDecodeError:
                pass
            else:
                if sign := self._sign_at(end):
                    break
            self._extend()
        if self._is_suspect and has_surrogate(json.dumps(value, ensure_ascii=False)):
            raise UnusualError
        return value, sign

    def sign(self) -> str:
        while not (sign := self._sign_at(self._at)):
            self._extend()
        return sign

    def is_over(self) -> bool:
        return self._at == len(self._window) and self._decoded >= len(self._data)

    def _sign_at(self, at: int) -> str:
        """Empty if there is none, or if the white space after it may go on."""
        match = _PUNCTUATION.match(self._window, at)
        if not match or (match.end() == len(self._window) and self._decoded < len(self._data)):
            return ""
        self._at = match.end()
        return match[1]

    def _extend(self) -> None:
        """At least double the window, so that a long value is not scanned many times."""
        if self._decoded >= len(self._data):
            raise UnusualError
        rest, start = self._window[self._at :], self._decoded
        self._decoded += max(WINDOW, 2 * len(rest))
        more = self._data[start : self._decoded]
        if isinstance(more, str):
            more = more.encode()  # It raises for a lone surrogate.
        self._window, self._at = rest + self._decode(more, self._decoded >= len(self._data)), 0
        self._is_suspect = bool(ESCAPED_SURROGATE.search(self._window))


def placeholder() -> str:
    """A string that no data has, to stand for the items of an array."""
    return os.urandom(16).hex()


def spliced(text: str, mark: str, arrays: Iterable[Iterable[str]]) -> Iterator[str]:
    """A JSON text, with the items of the next array in place of each string `mark`.

    Each item is a text that is laid out as a document of its own.
    """
    *befores, last = text.split(f'"{mark}"')
    for before, items in zip(befores, arrays, strict=True):
        margin = before[len(before.rstrip("\n ")) :]
        for item in items:
            yield before + (item.replace("\n", margin) if margin else item)
            before = "," + margin
    yield last
