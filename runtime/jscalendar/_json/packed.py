"""Many JSON values in little memory."""

import pickle
import zlib
from array import array
from collections.abc import Iterable, Iterator
from typing import Any

from jscalendar._errors import LimitError

_BLOCK = 1 << 16
_OPEN_BLOCKS = 3


class Packed:
    """Stores values compressed, some dozens together. Reading them in order is quickest."""

    def __init__(self) -> None:
        self.size = 0
        """About how many bytes they would take as text."""
        self._blocks: list[bytes] = []
        self._waiting: list[bytes] = []
        self._full_at = _BLOCK
        self._open: dict[int, list[bytes]] = {}

    def add(self, value: Any) -> int:
        """Store a copy, and give its number."""
        try:
            data = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        except RecursionError:
            raise LimitError("a value nests too deeply to be written") from None
        if len(data) > _BLOCK and self._waiting:  # Or it would be unpacked for each neighbour.
            self._close_block()
        number = len(self._blocks) * _BLOCK + len(self._waiting)
        self.size += len(data)
        self._waiting.append(data)
        if self.size >= self._full_at:
            self._close_block()
        return number

    def get(self, number: int) -> Any:
        """A new copy of what was stored."""
        block, index = divmod(number, _BLOCK)
        return pickle.loads(self._unpacked(block)[index])

    def _close_block(self) -> None:
        self._blocks.append(zlib.compress(pickle.dumps(self._waiting), 1))
        self._waiting, self._full_at = [], self.size + _BLOCK

    def _unpacked(self, block: int) -> list[bytes]:
        if block == len(self._blocks):
            return self._waiting
        found = self._open.pop(block, None) or pickle.loads(zlib.decompress(self._blocks[block]))
        if len(self._open) == _OPEN_BLOCKS:
            del self._open[next(iter(self._open))]
        self._open[block] = found
        return found


class PackedList:
    """A list of values in a `Packed`. Each access gives a new copy."""

    def __init__(self, values: Iterable[Any] = ()) -> None:
        self.packed = Packed()
        self.numbers = array("Q", map(self.packed.add, values))

    def append(self, value: Any) -> None:
        self.numbers.append(self.packed.add(value))

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, index: int) -> Any:
        return self.packed.get(self.numbers[index])

    def __iter__(self) -> Iterator[Any]:
        return map(self.packed.get, self.numbers)
