"""Small tries of the clauses around one variable, made and read a clause at a time."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses
from trisat._trie.algebra import Algebra
from trisat._trie.diagram import END, NIL

# Small enough to stay in the processor's cache.
_MAX_NODES: Final = 8000


@final
class Buckets:
    """The store never resolves by itself, so each clause of a result is one step from the input."""

    def __init__(self) -> None:
        self.algebra: Final = Algebra(resolves=False)
        self._parts: Final = IntVector()
        self._path: Final = IntVector()

    def begin(self) -> None:
        """No trie made so far is needed any more."""
        if self.algebra.store.size > _MAX_NODES:
            self.algebra.collect(IntVector())
            self.algebra.store.reserve(2 * _MAX_NODES)

    def single(self, clauses: PackedClauses, clause: i64, struck: i64) -> i64:
        """The trie of one clause, without the literal `struck`."""
        node: i64 = END
        for position in range(clauses.end(clause) - 1, clauses.start(clause) - 1, -1):
            literal = clauses.literal(position)
            if literal != struck:
                p, n = (node, i64(NIL)) if literal > 0 else (i64(NIL), node)
                node = self.algebra.store.make(magnitude(literal), p, n, NIL)
        return node

    def merged(self, singles: IntVector) -> i64:
        self._parts.size = 0
        self._parts.push(NIL)
        for i in range(singles.size):
            self._parts.push(singles.get(i))
        return self.algebra.merge.all(self._parts)

    def contains(self, node: i64, single: i64) -> bool:
        store = self.algebra.store
        while single != END and node != single:
            v = store.v(single)
            while store.v(node) < v:
                node = store.r(node)
            if store.v(node) != v:
                return False
            if store.p(single) != NIL:
                node, single = store.p(node), store.p(single)
            else:
                node, single = store.n(node), store.n(single)
        return node == single

    def write(self, node: i64, into: PackedClauses, max_count: i64, max_length: i64) -> bool:
        """Add the clauses to `into`, unless it would pass a bound. Recurses `max_length` deep."""
        store, path = self.algebra.store, self._path
        if node == END:
            for i in range(path.size):
                into.push(path.get(i))
            into.close()
            return into.count() <= max_count
        fits = node == NIL or path.size < max_length
        while fits and node != NIL:
            path.push(store.v(node))
            fits = self.write(store.p(node), into, max_count, max_length)
            path.set(path.size - 1, -store.v(node))
            fits = fits and self.write(store.n(node), into, max_count, max_length)
            path.pop()
            node = store.r(node)
        return fits
