"""Eliminating many variables in one pass, wherever they lie in the trie.

One at a time, each would rebuild all the nodes above it. Here those are rebuilt once. With F for
this operation, and z = F r:

    F (v, p, n, r) = F (p × n ⊔ r)                          if v is to go
    F (v, p, n, r) = (v, F (p ⊔ r) ∖ z, F (n ⊔ r) ∖ z, z)    if it stays

The second is a split on v, and may double the work. So give it only clauses that have to change.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.int_map import IntMap, int_set
from trisat._trie.diagram import NIL
from trisat._trie.memo import UNKNOWN
from trisat._trie.operation import Operation, Workspace
from trisat._trie.structural import last_variable
from trisat._trie.subsumption import Product, Union, Without


@final
class Forget(Operation):
    """Of one subsumption-free trie, the second being NIL. A collection ends what was begun."""

    def __init__(self, workspace: Workspace, without: Without, union: Union, product: Product):
        super().__init__(workspace)
        self._without: Final = without
        self._union: Final = union
        self._product: Final = product
        self._variables = IntMap()
        self._last: i64 = 0
        # One more than each result, since a missing one reads as 0.
        self._results = IntMap()

    def begin(self, variables: list[int]) -> None:
        self._variables, self._results = int_set(variables), IntMap()
        self._last = last_variable(self._variables)

    def is_to_go(self, v: i64) -> bool:
        return self._variables.get(v) != 0

    def base_case(self, a: i64, b: i64) -> i64:
        if self.store.v(a) > self._last:
            return a
        return UNKNOWN

    def align(self, a: i64, b: i64) -> tuple[i64, i64]:
        while self.is_to_go(self.store.v(a)) and self.workspace.too_deep is None:
            p, n, r = self.store.parts(a, self.store.v(a))
            a = self._union.of(self._product.of(p, n), r)
        return a, b

    def combine(self, v: i64, a: i64, b: i64, z: i64) -> i64:
        p, n, r = self.store.parts(a, v)
        return self._without.make(v, self._side(p, r), self._side(n, r), z)

    def _side(self, side: i64, r: i64) -> i64:
        if side == NIL:
            return NIL
        return self.of(self._union.of(side, r), NIL)

    def recall(self, a: i64, b: i64) -> i64:
        return self._results.get(a) - 1

    def remember(self, a: i64, b: i64, result: i64) -> None:
        self._results.set(a, result + 1)
