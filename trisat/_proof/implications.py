"""Proofs of a ∧ b → c for three tries, by induction on the top variable v.

A *rule* says which lemmas about the parts of a, b and c give the lemma about the whole. From those
and the three definitions, it follows by unit propagation for each value of v. A rule works out the
parts that it needs afterwards, so the operations themselves log nothing.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._proof.node_variables import NodeVariables
from trisat._trie.algebra import Algebra
from trisat._trie.diagram import END, NIL


@final
class Goals:
    """The lemmas that are under way, as a stack. Tries are too deep to recurse on."""

    def __init__(self, algebra: Algebra, variables: NodeVariables) -> None:
        self.algebra: Final = algebra
        self._variables: Final = variables
        self._rules: Final[list[Rule]] = []
        self._nodes: Final = IntVector()

    def use(self, rule: Rule, a: i64, b: i64, c: i64) -> None:
        """Make the lemma a candidate for the next; or a goal, if it has not been proved."""
        variables = self._variables
        if not is_trivial(a, b, c) and not variables.use(variables.implication(a, b, c)):
            self._rules.append(rule)
            self._nodes.push(c)
            self._nodes.push(b)
            self._nodes.push(a)

    def prove(self, rule: Rule, a: i64, b: i64, c: i64) -> None:
        store, variables, nodes = self.algebra.store, self._variables, self._nodes
        self.use(rule, a, b, c)
        while nodes.size > 0:
            size = nodes.size
            a, b, c = nodes.get(size - 1), nodes.get(size - 2), nodes.get(size - 3)
            v = min(store.v(a), min(store.v(b), store.v(c)))
            # Another goal may have needed the same lemma in the meantime.
            is_proved = variables.use(variables.implication(a, b, c))
            variables.candidates.size = 0
            if not is_proved:
                variables.use_definition(a)
                variables.use_definition(b)
                self._rules[-1].need_parts(v, a, b, c)
                if nodes.size > size:
                    continue
                variables.use_definition(c)
                variables.derive(variables.implication(a, b, c), v)
            self._rules.pop()
            nodes.size -= 3
        variables.candidates.size = 0


class Rule:
    def __init__(self, goals: Goals) -> None:
        self._goals: Final = goals
        self._algebra: Final = goals.algebra
        self._store: Final = goals.algebra.store

    def need_parts(self, v: i64, a: i64, b: i64, c: i64) -> None:
        """Call `use` for each lemma that this one follows from."""
        raise NotImplementedError

    @final
    def use(self, a: i64, b: i64, c: i64) -> None:
        self._goals.use(self, a, b, c)

    @final
    def prove(self, a: i64, b: i64, c: i64) -> None:
        self._goals.prove(self, a, b, c)


def is_trivial(a: i64, b: i64, c: i64) -> bool:
    return c == NIL or c == a or c == b or a == END or b == END


@final
class Subset(Rule):
    """Each clause of c is one of a or of b. So it is with their P, their N and their R."""

    def need_parts(self, v: i64, a: i64, b: i64, c: i64) -> None:
        ap, an, ar = self._store.parts(a, v)
        bp, bn, br = self._store.parts(b, v)
        cp, cn, cr = self._store.parts(c, v)
        self.use(ar, br, cr)
        self.use(ap, bp, cp)
        self.use(an, bn, cn)


@final
class Bucket(Rule):
    """b is one unit clause, and c the clauses of a that hold its negation, without it."""

    def need_parts(self, v: i64, a: i64, b: i64, c: i64) -> None:
        if v != self._store.v(b):
            ap, an, ar = self._store.parts(a, v)
            cp, cn, cr = self._store.parts(c, v)
            self.use(ar, b, cr)
            self.use(ap, b, cp)
            self.use(an, b, cn)


@final
class Subsumption(Rule):
    """b is c ∖ a, the clauses of c that a does not subsume. This follows `Without`."""

    def need_parts(self, v: i64, a: i64, b: i64, c: i64) -> None:
        ap, an, ar = self._store.parts(a, v)
        bp, bn, br = self._store.parts(b, v)
        cp, cn, cr = self._store.parts(c, v)
        self.use(ar, br, cr)
        self._need_side(ap, ar, bp, cp)
        self._need_side(an, ar, bn, cn)

    def _need_side(self, a_side: i64, a_rest: i64, b_side: i64, c_side: i64) -> None:
        if b_side != c_side:
            between = self._algebra.without.run(c_side, a_side)
            self.use(a_rest, b_side, between)
            self.use(a_side, between, c_side)


@final
class Forgetting(Rule):
    """c is what `Forget` makes of a, and b is NIL. This follows its two equations."""

    def __init__(self, goals: Goals) -> None:
        super().__init__(goals)
        self._subset: Final = Subset(goals)
        self._subsumption: Final = Subsumption(goals)

    def need_parts(self, v: i64, a: i64, b: i64, c: i64) -> None:
        p, n, r = self._store.parts(a, v)
        if self._algebra.forget.is_to_go(v):
            resolvents = self._algebra.product.run(p, n)
            self._subsumption.use(p, NIL, resolvents)
            self._subsumption.use(n, NIL, resolvents)
            self._need_side(resolvents, r, c)
        else:
            cp, cn, cr = self._store.parts(c, v)
            self.use(r, NIL, cr)
            self._need_side(p, r, cp)
            self._need_side(n, r, cn)

    def _need_side(self, side: i64, r: i64, result: i64) -> None:
        if result != NIL:
            both = self._algebra.union.run(side, r)
            forgotten = self._algebra.forget.run(both, NIL)
            self._subset.use(side, r, both)
            self.use(both, NIL, forgotten)
            self._subset.use(forgotten, NIL, result)


@final
class ParitySum(Rule):
    """All three are parities, and c is the sum of a and b. So it is for each value of v."""

    def need_parts(self, v: i64, a: i64, b: i64, c: i64) -> None:
        # A parity has no R, unless it lacks v. Then it has neither P nor N.
        ap, an, ar = self._store.parts(a, v)
        bp, bn, br = self._store.parts(b, v)
        cp, cn, cr = self._store.parts(c, v)
        self.use(ar or ap, br or bp, cr or cp)
        self.use(ar or an, br or bn, cr or cn)
