"""Ids made from content, so that the same input always gives the same output."""

import functools
import hashlib
import json
import uuid
from collections.abc import Collection
from typing import Any

from jscalendar._values.syntax import is_id

_NAMESPACE = uuid.UUID("7f1e1965-ae73-4454-b088-232c90730ce2")  # Draft -25, 2.1.3.
_LONGEST_REMEMBERED = 200


def id_of(text: str) -> str:
    """The UUID that stands for a text."""
    return _remembered(text) if len(text) <= _LONGEST_REMEMBERED else _uuid(text)


def _uuid(text: str) -> str:
    return str(uuid.uuid5(_NAMESPACE, text.encode(errors="replace").decode()))


# The same few addresses come back in event after event.
_remembered = functools.lru_cache(maxsize=1024)(_uuid)


def digest(value: Any) -> str:
    """A short fingerprint of a JSON value, to tell later whether it was edited."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def free_id(taken: Collection[str], made: str, given: object = None) -> str:
    """The id `given` by JSID if it can be used, or else the one `made` for the purpose."""
    if isinstance(given, str) and given not in taken and is_id(given):
        return given
    # Counting on from the size of the map keeps a thousand equal values from taking a square.
    key, number = made, len(taken)
    while key in taken:
        number += 1
        key = f"{made}-{number}"
    return key
