"""From clauses to terms: the minimal sets of literals that meet every clause."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._trie.diagram import END, NIL
from trisat._trie.memo import UNKNOWN
from trisat._trie.operation import Pass, Workspace
from trisat._trie.subsumption import Product, Without


@final
class Dual(Pass):
    """A trie whose paths are the prime implicants: `D A = D r × (v + D p) × (¬v + D n)`.

    Multiplied out, with `z = D p × D n × D r`, that is `(v, D n × D r ∖ z, D p × D r ∖ z, z)`.
    """

    def __init__(self, workspace: Workspace, without: Without, product: Product) -> None:
        super().__init__(workspace)
        self._without: Final = without
        self._product: Final = product

    def base_case(self, a: i64, b: i64) -> i64:
        if a == NIL:
            return END
        if a == END:
            return NIL
        return UNKNOWN

    def combine(self, v: i64, a: i64, b: i64, z: i64) -> i64:
        if z == NIL:
            return NIL
        p, n = self.store.sides(a, v)
        meets_p, meets_n = self.of(p, NIL), self.of(n, NIL)
        if_true, if_false = self._product.of(meets_n, z), self._product.of(meets_p, z)
        return self._without.make(v, if_true, if_false, self._product.of(meets_p, if_true))
