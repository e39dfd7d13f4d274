"""The subsumption-free operations of Chatalic and Simon, whose cost follows nodes, not clauses.

Given tries in which no clause subsumes another, each gives such a trie. `Minimize` makes one.
In the equations, the arguments are `(v, p, n, r)` and `(v, P, N, R)`.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._trie.diagram import END, NIL
from trisat._trie.memo import UNKNOWN
from trisat._trie.operation import Operation, Pass, Workspace
from trisat._trie.structural import conjunction_base_case


@final
class Without(Operation):
    """Drop from A the clauses that B subsumes: `A ∖ B = (v, p ∖ P ∖ R, n ∖ N ∖ R, r ∖ R)`."""

    def base_case(self, a: i64, b: i64) -> i64:
        if b == END or a == b:
            return NIL
        if a <= END or b == NIL or self.workspace.lengths.all_longer(b, a):
            return a
        return UNKNOWN

    def align(self, a: i64, b: i64) -> tuple[i64, i64]:
        # A clause with a variable that A lacks subsumes nothing in A.
        return a, b if a <= END else self.store.seek(b, self.store.v(a))

    def combine(self, v: i64, a: i64, b: i64, z: i64) -> i64:
        ap, an, ar = self.store.parts(a, v)
        bp, bn, br = self.store.parts(b, v)
        p = self.of(self.of(ap, bp), br)
        n = self.of(self.of(an, bn), br)
        return a if p == ap and n == an and z == ar else self.store.make(v, p, n, z)

    def make(self, v: i64, p: i64, n: i64, z: i64) -> i64:
        """The node `(v, p ∖ z, n ∖ z, z)`."""
        return self.store.make(v, self.of(p, z), self.of(n, z), z)


@final
class Union(Operation):
    """Conjunction: with `z = r ⊔ R`, `A ⊔ B = (v, (p ⊔ P) ∖ z, (n ⊔ N) ∖ z, z)`."""

    def __init__(self, workspace: Workspace, without: Without) -> None:
        super().__init__(workspace)
        self._without: Final = without

    def base_case(self, a: i64, b: i64) -> i64:
        return conjunction_base_case(a, b)

    def combine(self, v: i64, a: i64, b: i64, z: i64) -> i64:
        ap, an = self.store.sides(a, v)
        bp, bn = self.store.sides(b, v)
        return self._without.make(v, self.of(ap, bp), self.of(an, bn), z)


@final
class Product(Operation):
    """Disjunction: with `z = r × R`, `A × B = (v, (p×P ⊔ p×R ⊔ r×P) ∖ z, likewise for n, z)`.

    `p × N` and `n × P` are tautologies, and are never made.
    """

    def __init__(self, workspace: Workspace, without: Without, union: Union) -> None:
        super().__init__(workspace)
        self._without: Final = without
        self._union: Final = union

    def base_case(self, a: i64, b: i64) -> i64:
        if a == NIL or b == END or a == b:
            return a
        if b == NIL or a == END:
            return b
        return UNKNOWN

    def combine(self, v: i64, a: i64, b: i64, z: i64) -> i64:
        ap, an, ar = self.store.parts(a, v)
        bp, bn, br = self.store.parts(b, v)
        return self._without.make(v, self._side(ap, ar, bp, br), self._side(an, ar, bn, br), z)

    def _side(self, a_side: i64, a_rest: i64, b_side: i64, b_rest: i64) -> i64:
        if a_side != NIL and b_side != NIL:
            # What P subsumes of R adds nothing to p × P. In a counting constraint that is all of R.
            a_rest, b_rest = self._without.of(a_rest, a_side), self._without.of(b_rest, b_side)
        mixed = self._union.of(self.of(a_side, b_rest), self.of(a_rest, b_side))
        return self._union.of(self.of(a_side, b_side), mixed)


@final
class Minimize(Pass):
    """Drop subsumed clauses: with `z = min r`, `min A = (v, min p ∖ z, min n ∖ z, z)`."""

    def __init__(self, workspace: Workspace, without: Without) -> None:
        super().__init__(workspace)
        self._without: Final = without

    def base_case(self, a: i64, b: i64) -> i64:
        if a <= END:
            return a
        return UNKNOWN

    def combine(self, v: i64, a: i64, b: i64, z: i64) -> i64:
        p, n = self.store.sides(a, v)
        return self._without.make(v, self.of(p, NIL), self.of(n, NIL), z)
