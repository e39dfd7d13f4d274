"""Eliminating a batch of variables from a trie, without reading all of it for each."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import current_budget
from trisat._core.conditioning import statuses
from trisat._core.int_map import IntMap
from trisat._trie.algebra import Algebra
from trisat._trie.diagram import END, NIL

_LEAST_NODES: Final = 1 << 16


class Resolution:
    """The steps of elimination, on subsumption-free tries. A subclass proves them as well."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra: Final = algebra

    def union(self, a: i64, b: i64) -> i64:
        return self.algebra.union.run(a, b)

    def subset(self, whole: i64, part: i64) -> i64:
        """Go on with only some clauses of `whole`."""
        return part

    def eliminate(self, node: i64, v: i64) -> i64:
        return self.algebra.eliminate(node, v)

    def forget(self, node: i64) -> i64:
        """Without the variables that `algebra.forget` has begun on."""
        return self.algebra.forget.run(node, NIL)

    @final
    def eliminate_together(self, node: i64, variables: list[int]) -> i64:
        algebra = self.algebra
        others = algebra.restrict.by(statuses(variables + [-v for v in variables], []), node)
        algebra.forget.begin(variables)
        rest = self.forget(self.subset(node, algebra.without.run(node, others)))
        return self.union(rest, self.subset(node, others))

    @final
    def union_of_all(self, tries: IntVector) -> i64:
        """Pairs, then pairs of those, as in `Merge.all`. There must be at least one."""
        joined: i64 = 0
        while joined + 1 < tries.size:
            tries.push(self.union(tries.get(joined), tries.get(joined + 1)))
            joined += 2
        return tries.last()

    @final
    def eliminate_from_top(self, node: i64, last: i64, visits: i64, positives: IntVector) -> i64:
        """Eliminate the variables up to `last`, and more until so many `visits` are made.

        This is Dechter and Rish's bucket elimination. The R chain is a row of buckets, and
        resolvents wait in the bucket of their own top variable, so no step reads more than that.
        It stops early if it is time to collect the store. `positives` gets each variable and its P.
        """
        store, budget, waiting = self.algebra.store, current_budget(), IntMap()
        v, most_nodes = store.v(node), 2 * store.size + _LEAST_NODES
        visits += budget.visits
        while (v <= last or (budget.visits < visits and node != NIL)) and store.size < most_nodes:
            budget.visit(1)
            p, n, r = store.parts(node, v)
            bucket = self.union(self.subset(node, store.make(v, p, n, NIL)), waiting.swap(v, NIL))
            node = self.subset(node, r)
            if store.v(bucket) == v:
                positives.push(v)
                positives.push(store.p(bucket))
            rest = self.eliminate(bucket, v)
            if rest != NIL and rest != END:
                rest = self.union(rest, waiting.get(store.v(rest)))
            if rest == END:
                return END
            waiting.set(store.v(rest), rest)
            v += 1
        left = IntVector()
        left.push(node)
        for i in range(waiting.keys.size):
            left.push(waiting.get(waiting.keys.get(i)))
        return self.union_of_all(left)
