"""The operations of Zhang and Stickel: merging, and conditioning on literals."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.conditioning import DROP, KEEP
from trisat._core.int_map import IntMap
from trisat._core.literals import magnitude
from trisat._trie.diagram import END, NIL
from trisat._trie.memo import UNKNOWN
from trisat._trie.operation import Operation, Pass, Workspace


def last_variable(literals: IntMap) -> i64:
    last: i64 = 0
    for i in range(literals.keys.size):
        last = max(last, magnitude(literals.keys.get(i)))
    return last


@final
class Merge(Operation):
    """`(v, p, n, r) ∪ (v, P, N, R) = (v, p ∪ P, n ∪ N, r ∪ R)`."""

    def base_case(self, a: i64, b: i64) -> i64:
        return conjunction_base_case(a, b)

    def combine(self, v: i64, a: i64, b: i64, z: i64) -> i64:
        ap, an = self.store.sides(a, v)
        bp, bn = self.store.sides(b, v)
        return self.store.make(v, self.of(ap, bp), self.of(an, bn), z)

    def all(self, tries: IntVector) -> i64:
        """Merge pairs, then pairs of those, so that no chain is walked more than log k times."""
        merged: i64 = 0
        while merged + 1 < tries.size:
            pair = self.run(tries.get(merged), tries.get(merged + 1))
            tries.push(pair)
            merged += 2
        return tries.last()


def conjunction_base_case(a: i64, b: i64) -> i64:
    if b == NIL or a == END or a == b:
        return a
    if a == NIL or b == END:
        return b
    return UNKNOWN


@final
class Restrict(Pass):
    """Conditioning. A satisfied side becomes NIL, and a falsified side is merged into R."""

    def __init__(self, workspace: Workspace, merge: Merge) -> None:
        super().__init__(workspace)
        self._merge: Final = merge
        self._status = IntMap()
        self._last: i64 = 0

    def by(self, status: IntMap, node: i64) -> i64:
        """`node` under `status`. The top R chain, by far the longest, is merged into once."""
        self._status, self._last = status, last_variable(status)
        self.workspace.memo.begin()
        store = self.store
        kept = IntVector()
        loose = IntVector()
        while store.v(node) <= self._last:
            v = store.v(node)
            kept.push(v)
            kept.push(self._top_side(v, store.p(node), loose))
            kept.push(self._top_side(-v, store.n(node), loose))
            if loose.size > 0 and loose.last() == END:
                return END
            node = store.r(node)
        while kept.size > 0:
            n, p, v = kept.pop(), kept.pop(), kept.pop()
            node = store.make(v, p, n, node)
        loose.push(node)
        return self._merge.all(loose)

    def _top_side(self, literal: i64, side: i64, loose: IntVector) -> i64:
        status = self._status.get(literal)
        if status == DROP or side == NIL:
            return NIL
        side = self.run(side, NIL)
        self.workspace.budget.visit(1)
        if status == KEEP:
            return side
        loose.push(side)
        return NIL

    def base_case(self, a: i64, b: i64) -> i64:
        if self.store.v(a) > self._last:
            return a
        return UNKNOWN

    def combine(self, v: i64, a: i64, b: i64, z: i64) -> i64:
        old_p, old_n, old_r = self.store.parts(a, v)
        p, z = self._side(v, old_p, z)
        n, z = self._side(-v, old_n, z)
        if p == old_p and n == old_n and z == old_r:
            return a
        return self.store.make(v, p, n, z)

    def _side(self, literal: i64, side: i64, z: i64) -> tuple[i64, i64]:
        """The new side of `literal`, and the new R."""
        if side == NIL or z == END:
            return NIL, z
        status = self._status.get(literal)
        if status == KEEP:
            return self.of(side, NIL), z
        if status == DROP:
            return NIL, z
        return NIL, self._merge.of(self.of(side, NIL), z)
