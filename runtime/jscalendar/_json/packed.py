"""Many JSON values in little memory."""

import pickle
import zlib

from jscalendar._json.values import JsonObject

_BLOCK = 1 << 16
_OPEN_BLOCKS = 4


class Packed:
    """Stores objects compressed, some dozens together. Reading them in order is quickest."""

    def __init__(self) -> None:
        self._blocks: list[bytes] = []
        self._waiting: list[bytes] = []
        self._size = 0
        self._open: dict[int, list[bytes]] = {}

    def add(self, value: JsonObject) -> int:
        """Store a copy, and give its number."""
        number = len(self._blocks) * _BLOCK + len(self._waiting)
        self._waiting.append(data := pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
        self._size += len(data)
        if self._size >= _BLOCK:
            self._blocks.append(zlib.compress(pickle.dumps(self._waiting), 1))
            self._waiting, self._size = [], 0
        return number

    def get(self, number: int) -> JsonObject:
        """A new copy of what was stored."""
        block, index = divmod(number, _BLOCK)
        value: JsonObject = pickle.loads(self._unpacked(block)[index])
        return value

    def _unpacked(self, block: int) -> list[bytes]:
        if block == len(self._blocks):
            return self._waiting
        found = self._open.pop(block, None) or pickle.loads(zlib.decompress(self._blocks[block]))
        if len(self._open) == _OPEN_BLOCKS:
            del self._open[next(iter(self._open))]
        self._open[block] = found
        return found
