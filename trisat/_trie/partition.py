"""The clauses of a trie sorted by what they say of one variable, in a single pass."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import current_budget
from trisat._trie.diagram import NIL
from trisat._trie.memo import UNKNOWN
from trisat._trie.operation import Workspace


@final
class Partition:
    """P, N and R for any variable, as if it were on top. Only the nodes above it are visited."""

    def __init__(self, workspace: Workspace) -> None:
        self._store: Final = workspace.store
        self._memo: Final = workspace.memo
        # Three parts for each node done. The memo holds the place of the first.
        self._done = IntVector()
        self._node: i64 = UNKNOWN
        self._v: i64 = 0

    def clear(self) -> None:
        self._done = IntVector()
        self._node = UNKNOWN

    def by(self, v: i64, node: i64) -> tuple[i64, i64, i64]:
        """The clauses that hold `v`, those that hold `-v`, both without it, and the others.

        The last answer is kept, since `dp` asks for a bucket and then for its resolvents.
        """
        if self._store.v(node) >= v:
            return self._store.parts(node, v)
        if node != self._node or v != self._v:
            self._node, self._v = UNKNOWN, v
            self._walk(node)
            self._node = node
        return self._parts_at(self._done.size - 3)

    def _walk(self, root: i64) -> None:
        budget = current_budget()
        store = self._store
        self._memo.begin()
        self._done.size = 0
        path = IntVector()
        path.push(root)
        while path.size > 0:
            node = path.last()
            u = store.v(node)
            p, n, r = store.parts(node, u)
            if self._is_open(r):
                path.push(r)
            elif self._is_open(n):
                path.push(n)
            elif self._is_open(p):
                path.push(p)
            else:
                budget.visit(1)
                self._finish(path.pop(), u, p, n, r)

    def _is_open(self, node: i64) -> bool:
        return node != NIL and self._store.v(node) < self._v and self._memo.get(node) == UNKNOWN

    def _finish(self, node: i64, u: i64, p: i64, n: i64, r: i64) -> None:
        store, done = self._store, self._done
        p_positive, p_negative, p_others = self._parts(p)
        n_positive, n_negative, n_others = self._parts(n)
        r_positive, r_negative, r_others = self._parts(r)
        self._memo.put(node, done.size)
        done.push(store.make(u, p_positive, n_positive, r_positive))
        done.push(store.make(u, p_negative, n_negative, r_negative))
        if p_others == p and n_others == n and r_others == r:
            done.push(node)
        else:
            done.push(store.make(u, p_others, n_others, r_others))

    def _parts(self, node: i64) -> tuple[i64, i64, i64]:
        if node == NIL:
            return NIL, NIL, NIL
        if self._store.v(node) >= self._v:
            return self._store.parts(node, self._v)
        return self._parts_at(self._memo.get(node))

    def _parts_at(self, place: i64) -> tuple[i64, i64, i64]:
        items = self._done.items
        return i64(items[place]), i64(items[place + 1]), i64(items[place + 2])
