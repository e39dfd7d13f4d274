"""The bucket of a literal: the clauses that hold it, without it, as one small trie."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.packed import PackedClauses
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.signatures import Signatures
from trisat._trie.algebra import Algebra
from trisat._trie.diagram import END, NIL

# A variable is left alone if it is in a longer clause than this.
MAX_LENGTH: Final = 100
# Small enough to stay in the processor's cache.
_MAX_NODES: Final = 8000


@final
class Buckets:
    """The store never resolves by itself, so each clause of a result is one step from the input."""

    def __init__(self, occurrences: Occurrences) -> None:
        self.occurrences: Final = occurrences
        self.algebra: Final = Algebra(resolves=False)
        self.signatures: Final = Signatures(occurrences.arena)
        # After `load`, the trie of each clause of the bucket.
        self.positive: Final = IntVector()
        self.negative: Final = IntVector()
        self._parts: Final = IntVector()
        self._path: Final = IntVector()
        self._new: Final = PackedClauses()

    def begin(self, v: i64) -> bool:
        """Turn to `v`, and take the signatures of its clauses. False if one is too long."""
        occurrences = self.occurrences
        self.signatures.clear()
        for literal in range(2 * v, 2 * v + 2):
            for i in range(occurrences.count(literal)):
                clause = occurrences.holding(literal, i)
                if occurrences.arena.length(clause) > MAX_LENGTH:
                    return False
                occurrences.monitor.budget.visit(1)
                self.signatures.push(clause, literal)
        if self.algebra.store.size > _MAX_NODES:
            self.algebra.collect(IntVector())
            self.algebra.store.reserve(2 * _MAX_NODES)
        return True

    def load(self, literal: i64) -> i64:
        occurrences, parts = self.occurrences, self._parts
        singles = self.negative if literal & 1 else self.positive
        singles.size = parts.size = 0
        parts.push(NIL)
        for i in range(occurrences.count(literal)):
            singles.push(self._single(occurrences.holding(literal, i), literal))
            parts.push(singles.last())
        return self.algebra.merge.all(parts)

    def load_among(self, literal: i64, clauses: IntVector) -> i64:
        """The part of the bucket that comes from `clauses`."""
        arena, parts = self.occurrences.arena, self._parts
        parts.size = 0
        parts.push(NIL)
        for i in range(clauses.size):
            if arena.holds(clauses.get(i), literal):
                parts.push(self._single(clauses.get(i), literal))
        return self.algebra.merge.all(parts)

    def derive(self, trie: i64, max_count: i64, max_length: i64) -> bool:
        """Add all the clauses of `trie` to the formula, or none if they pass a bound."""
        self._new.clear()
        fits = trie == NIL or self._write(trie, max_count, max_length)
        if fits:
            self.occurrences.derive(self._new)
        return fits

    def _single(self, clause: i64, struck: i64) -> i64:
        arena = self.occurrences.arena
        self.occurrences.monitor.budget.visit(arena.length(clause))
        node: i64 = END
        for i in range(arena.length(clause) - 1, -1, -1):
            if arena.literal(clause, i) != struck:
                node = self.algebra.store.prefixed(arena.literal(clause, i), node)
        return node

    def _write(self, node: i64, max_count: i64, max_length: i64) -> bool:
        """Recurses `max_length` deep."""
        store, path = self.algebra.store, self._path
        if node == END:
            self._new.add_vector(path)
            return self._new.count() <= max_count
        fits = node == NIL or path.size < max_length
        while fits and node != NIL:
            path.push(store.v(node))
            fits = self._write(store.p(node), max_count, max_length)
            path.set(path.size - 1, -store.v(node))
            fits = fits and self._write(store.n(node), max_count, max_length)
            path.pop()
            node = store.r(node)
        return fits
