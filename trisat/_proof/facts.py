"""Operations on tries that also prove their results. A *fact* is a trie that is proved to hold."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.int_map import IntMap, int_set
from trisat._core.literals import decode
from trisat._core.numbering import Numbering
from trisat._proof.implications import (
    Bucket,
    Forgetting,
    Goals,
    ParitySum,
    Rule,
    Subset,
    Subsumption,
    is_trivial,
)
from trisat._proof.node_variables import NodeVariables
from trisat._proof.steps import Proof, negation
from trisat._trie.algebra import Algebra
from trisat._trie.batches import Resolution
from trisat._trie.diagram import END, NIL

_LEAST_COLLECTED: Final = 1 << 14
_NO_CASES: Final = 0


@final
class Facts(Resolution):
    """`levels` maps the proof's variables to those of the tries, which all arguments are in.

    The lemma of a fact is its node's variable, or else the negation of one of the `assumptions`.
    So when END is a fact, the refutation is complete.
    """

    def __init__(self, proof: Proof, levels: Numbering, assumptions: list[int]) -> None:
        algebra = Algebra(resolves=False)
        variables = NodeVariables(proof, algebra.store, levels)
        goals = Goals(algebra, variables)
        super().__init__(algebra)
        self._variables: Final = variables
        self._assumed: Final = int_set(assumptions)
        self._unless: Final = negation(assumptions)
        self._subset: Final = Subset(goals)
        self._bucket: Final = Bucket(goals)
        self._subsumption: Final = Subsumption(goals)
        self._forgetting: Final = Forgetting(goals)
        self._sum: Final = ParitySum(goals)
        # The fact for each literal that was given as a unit.
        self._units = IntMap()
        # An operation may go on after it has met END, but the proof ends there.
        self._is_refuted = False
        self._collect_at: i64 = _LEAST_COLLECTED

    def given(self, clause: IntVector) -> i64:
        """The fact for a sorted clause of the proof, or an assumption, under the units before."""
        store, variables = self.algebra.store, self._variables
        root, first = i64(END), i64(0)
        for i in range(clause.size):
            if self._units.get(clause.get(i)) != NIL:
                return NIL
        for i in range(clause.size - 1, -1, -1):
            unit = self._units.get(clause.get(i) ^ 1)
            if unit != NIL:
                self._use(unit)
                variables.use_definition(unit)
            else:
                root, first = store.prefixed(clause.get(i), root), clause.get(i)
        node = root
        while node != END:
            variables.use_definition(node)
            node = store.p(node) or store.n(node)
        if clause.size != 1 or self._assumed.get(decode(clause.get(0))) == 0:
            variables.use_given(clause)
        if first != 0 and root == store.prefixed(first, END):
            self._units.set(first, root)
        return self._conclude(root, _NO_CASES)

    def union(self, a: i64, b: i64) -> i64:
        return self._implied(self._subset, a, b, self.algebra.union.run(a, b))

    def subset(self, whole: i64, part: i64) -> i64:
        return self._implied(self._subset, whole, NIL, part)

    def forget(self, node: i64) -> i64:
        return self._implied(self._forgetting, node, NIL, self.algebra.forget.run(node, NIL))

    def sum(self, a: i64, b: i64, total: i64) -> i64:
        """Make a fact of `total`, which is the sum of the parities `a` and `b`."""
        return self._implied(self._sum, a, b, total)

    def eliminate(self, node: i64, v: i64) -> i64:
        """Where v is false the fact implies P, and otherwise N. Each subsumes all of P × N."""
        algebra, variables = self.algebra, self._variables
        p, n, others = algebra.partition.by(v, node)
        resolvents = algebra.product.run(p, n)
        if others == node:
            return node
        if resolvents != NIL and not self._is_refuted:
            false, true = algebra.store.prefixed(2 * v + 1, END), algebra.store.prefixed(2 * v, END)
            cases = [(false, p), (true, n)]
            for unit, bucket in cases:
                self._bucket.prove(node, unit, bucket)
                self._subsumption.prove(bucket, NIL, resolvents)
            self._use(node)
            for unit, bucket in cases:
                variables.use_definition(unit)
                self._bucket.use(node, unit, bucket)
                self._subsumption.use(bucket, NIL, resolvents)
            self._conclude(resolvents, v)
        return self._implied(self._subset, resolvents, node, algebra.union.run(resolvents, others))

    def state(self, fact: i64, clause: IntVector) -> None:
        """Put a sorted clause of a fact that has no R anywhere into the proof, for good."""
        store, node = self.algebra.store, fact
        self._use(fact)
        for i in range(clause.size):
            self._variables.use_definition(node)
            node = store.n(node) if clause.get(i) & 1 else store.p(node)
        self._variables.derive(clause, _NO_CASES)

    def collect_if_due(self, roots: IntVector) -> None:
        if self.algebra.store.size > self._collect_at:
            self.collect(roots)

    def collect(self, roots: IntVector) -> None:
        """Keep only the facts of `roots`, which are renumbered, in the store and in the proof."""
        self._units = IntMap()
        self._variables.follow(self.algebra.collect(roots))
        self._collect_at = 2 * self.algebra.store.size + roots.size + _LEAST_COLLECTED

    def _implied(self, rule: Rule, a: i64, b: i64, c: i64) -> i64:
        if self._is_refuted or is_trivial(a, b, c):
            return c
        rule.prove(a, b, c)
        self._use(a)
        self._use(b)
        rule.use(a, b, c)
        return self._conclude(c, _NO_CASES)

    def _use(self, fact: i64) -> None:
        self._variables.use(self._lemma_of(fact))

    def _conclude(self, node: i64, v: i64) -> i64:
        self._variables.derive(self._lemma_of(node), v)
        self._is_refuted = node == END
        return node

    def _lemma_of(self, fact: i64) -> IntVector:
        clause = self._variables.implication(NIL, NIL, fact)
        clause.extend(self._unless)
        return clause
