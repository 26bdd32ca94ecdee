"""Ids made from content, so that the same input always gives the same output."""

import hashlib
import json
from collections.abc import Collection
from typing import Any

from jscalendar._strings.syntax import is_id

_NAMESPACE = bytes.fromhex("7f1e1965ae734454b088232c90730ce2")  # Draft -25, 2.1.3.
_TOGETHER = 1000
_sorted_json = json.JSONEncoder(sort_keys=True).encode


def id_of(text: str) -> str:
    """The UUID that stands for a text. It is `uuid.uuid5`, which takes three times as long."""
    data = _NAMESPACE + text.encode(errors="replace")
    return _uuid(hashlib.sha1(data, usedforsecurity=False).hexdigest())


def id_of_lines(lines: list[str]) -> str:
    """`id_of` the lines joined, without a copy of them all."""
    sha = hashlib.sha1(_NAMESPACE, usedforsecurity=False)
    for at in range(0, len(lines), _TOGETHER):
        sha.update(
            ("\n" * bool(at) + "\n".join(lines[at : at + _TOGETHER])).encode(errors="replace")
        )
    return _uuid(sha.hexdigest())


def _uuid(sha: str) -> str:
    variant = "89ab"[int(sha[16], 16) % 4]
    return f"{sha[:8]}-{sha[8:12]}-5{sha[13:16]}-{variant}{sha[17:20]}-{sha[20:32]}"


def digest(value: Any) -> str:
    """A short fingerprint of a JSON value, to tell later whether it was edited."""
    return hashlib.sha256(_sorted_json(value).encode()).hexdigest()[:12]


def free_id(taken: Collection[str], made: str, given: object = None) -> str:
    """The id `given` by JSID if it can be used, or else the one `made` for the purpose."""
    if isinstance(given, str) and given not in taken and is_id(given):
        return given
    # Starting at the size of the map avoids quadratic time when many values are equal.
    key, number = made, len(taken)
    while key in taken:
        number += 1
        key = f"{made}-{number}"
    return key
