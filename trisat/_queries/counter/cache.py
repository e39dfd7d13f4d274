"""The counts of components, under exact keys and in bounded memory."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.strings import BytesWriter
from mypy_extensions import i64, u8

from trisat._core import machine
from trisat._core.arrays import IntVector, sort, wide_zeros
from trisat._core.budget import Budget
from trisat._trie.diagram import END
from trisat._trie.store import Store

_MAX_BYTES: Final = 1 << 31
# The headers of a key and a count, and their share of a dict that is being doubled.
_BYTES_PER_ENTRY: Final = 180
_BYTES_PER_NODE: Final = 128


def cache_bytes(budget: Budget) -> int:
    """Half of what the tightest memory limit leaves, up to 2 GB."""
    return max(0, min(_MAX_BYTES, (budget.memory_limit() - machine.resident_bytes()) >> 1))


@final
class Cache:
    """Two generations of entries. When the young one is full, the old one is dropped.

    A key is a component's variables, and the set of its clauses that have lost a literal. Its other
    clauses are just those over these variables. What is left of a clause is named by its
    hash-consed trie, so it makes no difference which clause it was left from.
    """

    def __init__(self, capacity: i64) -> None:
        self._generation_bytes: Final = capacity * 3 // 8
        self._max_nodes: Final = capacity // 4 // _BYTES_PER_NODE
        self._young: dict[bytes, int] = {}
        self._old: dict[bytes, int] = {}
        self._young_bytes: i64 = 0
        self.store = Store()
        # Keys begin with this, so that one made for an earlier store matches nothing.
        self._epoch: i64 = 0
        self._sorted = wide_zeros(16)

    def get(self, key: bytes) -> int | None:
        """None if it is not known, since with weights a count may be 0."""
        count = self._young.get(key)
        if count is None and self._old:
            count = self._old.get(key)
            if count is not None:
                self.put(key, count)
        return count

    def put(self, key: bytes, count: int) -> None:
        self._young[key] = count
        self._young_bytes += _BYTES_PER_ENTRY + len(key) + (count.bit_length() >> 3)
        if self._young_bytes > self._generation_bytes:
            self._old, self._young, self._young_bytes = self._young, {}, 0

    def trim(self) -> None:
        """Start afresh if the tries have outgrown their share. Not for the middle of a key."""
        if self.store.size > self._max_nodes:
            self._old, self._young, self._young_bytes = {}, {}, 0
            self.store = Store()
            self._epoch += 1

    def key(self, variables: IntVector, paths: IntVector, budget: Budget) -> bytes:
        """`variables` ascend. Both sets are written as the gaps between their members."""
        key = BytesWriter()
        _write(key, self._epoch)
        previous: i64 = 0
        for i in range(variables.size):
            _write(key, variables.get(i) - previous)
            previous = variables.get(i)
        _write(key, 0)
        if paths.size > len(self._sorted):
            self._sorted = wide_zeros(2 * paths.size)
        nodes = self._sorted
        for i in range(paths.size):
            nodes[i] = paths.get(i)
        sort(nodes, 0, paths.size, budget)
        previous = END
        for i in range(paths.size):
            if nodes[i] != previous:
                _write(key, nodes[i] - previous)
                previous = nodes[i]
        return key.getvalue()


def _write(key: BytesWriter, number: i64) -> None:
    """Seven bits a byte, the high bit set where more follow."""
    while number >= 128:
        key.append(u8(number & 127 | 128))
        number >>= 7
    key.append(u8(number))
