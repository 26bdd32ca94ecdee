"""Reading a set or a JSON object as a stand-in that all objects with an equal one share."""

import functools
import marshal
from typing import Any

from jscalendar._codec.shapes import Hook

# These bound the memory of the caches.
_MOST_VALUES = 256
_LONGEST = 1000


@functools.cache
def shared(hook: Hook, cls: type) -> Hook:
    """`hook`, but for a small value it runs once, and its result is kept as a `cls`."""

    @functools.lru_cache(_MOST_VALUES)
    def stand_in(key: bytes) -> object:
        return cls(hook(marshal.loads(key)))

    def structure(value: Any) -> object:
        try:
            # Unlike `==`, this tells `true` from 1. Version 2 does not depend on identities.
            key = marshal.dumps(value, 2)
        except ValueError:  # It has a class that JSON lacks, such as an enum.
            return hook(value)
        return stand_in(key) if len(key) <= _LONGEST else hook(value)

    return structure
