"""Tables in which trie operations remember their results."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import wide_zeros, zeros
from trisat._core.budget import current_budget
from trisat._trie.store import Store, scramble

UNKNOWN: Final = -1
_MIN_SLOTS: Final = 256
_MAX_SLOTS_PER_NODE: Final = 2
_LAST_PASS: Final = 2**31 - 1


@final
class PairCache:
    """Results by operation and pair of nodes. A new entry evicts whatever was in its slot."""

    def __init__(self, store: Store) -> None:
        self._store: Final = store
        self._words = zeros(4 * _MIN_SLOTS)
        self._insertions: i64 = 0

    def clear(self) -> None:
        self._words = zeros(4 * _MIN_SLOTS)
        self._insertions = 0

    def get(self, tag: i64, a: i64, b: i64) -> i64:
        words = self._words
        at = 4 * scramble(a, b, tag) & len(words) - 1
        if i64(words[at]) == a and i64(words[at + 1]) == b and i64(words[at + 2]) == tag:
            return i64(words[at + 3])
        return UNKNOWN

    def put(self, tag: i64, a: i64, b: i64, result: i64) -> None:
        self._write(tag, a, b, result)
        self._insertions += 1
        if 4 * self._insertions > len(self._words):
            self._grow()

    def _write(self, tag: i64, a: i64, b: i64, result: i64) -> None:
        words = self._words
        at = 4 * scramble(a, b, tag) & len(words) - 1
        words[at] = i32(a)
        words[at + 1] = i32(b)
        words[at + 2] = i32(tag)
        words[at + 3] = i32(result)

    def _grow(self) -> None:
        """Double, if the store is large enough to deserve it or the cache is thrashing."""
        old = self._words
        slots = len(old) >> 2
        if slots > _MAX_SLOTS_PER_NODE * self._store.size and self._insertions < 32 * slots:
            return
        self._insertions = 0
        self._words = zeros(2 * len(old))
        budget = current_budget()
        for at in range(0, len(old), 4):
            budget.tick(1)
            if old[at + 2] != 0:
                self._write(i64(old[at + 2]), i64(old[at]), i64(old[at + 1]), i64(old[at + 3]))


@final
class NodeMemo:
    """One result a node, for one pass over a trie. It never forgets within the pass."""

    def __init__(self, store: Store) -> None:
        self._store: Final = store
        self._entries = wide_zeros(0)
        self._pass: i64 = 0

    def clear(self) -> None:
        self._entries = wide_zeros(0)

    def begin(self) -> None:
        """Forget the last pass, in O(1). The nodes that exist now may be keys."""
        size = self._store.size
        if len(self._entries) < size or self._pass == _LAST_PASS:
            self._entries = wide_zeros(size + size // 2)
            self._pass = 0
        self._pass += 1

    def get(self, node: i64) -> i64:
        entry = self._entries[node]
        if entry >> 32 != self._pass:
            return UNKNOWN
        return entry & 0xFFFFFFFF

    def put(self, node: i64, result: i64) -> None:
        self._entries[node] = self._pass << 32 | result
