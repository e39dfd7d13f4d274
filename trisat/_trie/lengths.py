"""Bounds on the lengths of a trie's clauses, which rule out most subsumptions at a glance."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import resized, zeros
from trisat._core.budget import current_budget
from trisat._trie.diagram import FIRST_NODE, NIL, NO_VARIABLE
from trisat._trie.store import Store


@final
class Lengths:
    """The shortest and the longest clause under each node, worked out when first asked for."""

    def __init__(self, store: Store) -> None:
        self._store: Final = store
        self._words = zeros(0)
        self._known: i64 = 0

    def clear(self) -> None:
        self._words = zeros(0)
        self._known = 0

    def all_longer(self, a: i64, b: i64) -> bool:
        """Whether every clause of `a` is longer than every clause of `b`."""
        if a >= self._known or b >= self._known:
            self._extend(max(a, b) + 1)
        words = self._words
        return words[2 * a] > words[2 * b + 1]

    def _extend(self, size: i64) -> None:
        store = self._store
        if 2 * size > len(self._words):
            self._words = resized(self._words, 4 * store.size)
            # NIL has no clause. END has one, of length 0.
            self._words[2 * NIL] = NO_VARIABLE - 1
            self._words[2 * NIL + 1] = -1
            self._known = max(self._known, i64(FIRST_NODE))
        words = self._words
        while self._known < size:
            node = self._known
            p, n, r = store.parts(node, store.v(node))
            words[2 * node] = min(min(words[2 * p], words[2 * n]) + i32(1), words[2 * r])
            longest_side = max(words[2 * p + 1], words[2 * n + 1])
            words[2 * node + 1] = max(longest_side + i32(1), words[2 * r + 1])
            self._known = node + 1
            if node & 0xFFF == 0:
                current_budget().tick(0x1000)
