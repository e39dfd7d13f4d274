"""Subsumption and strengthening, as in Eén and Biere's SatELite, on the buckets of one variable.

With P the bucket of v and N that of ¬v, both are minimised. A clause of P that N subsumes does not
need v, so P ∖ N is all that keeps it; and likewise for N. The models stay the same.
"""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import UNLIMITED
from trisat._inprocess.buckets import MAX_LENGTH, Buckets
from trisat._trie.diagram import END, NIL
from trisat._trie.memo import UNKNOWN
from trisat._trie.store import Store


def subsume_and_strengthen(buckets: Buckets, v: i64) -> bool:
    """Whether any clause changed."""
    if not buckets.signatures.may_nest(v):
        return False
    algebra = buckets.algebra
    p = algebra.minimize.over(buckets.load(2 * v))
    n = algebra.minimize.over(buckets.load(2 * v + 1))
    needs_v, needs_not_v = algebra.without.run(p, n), algebra.without.run(n, p)
    if needs_v != p or needs_not_v != n:
        freed = algebra.without.run(p, needs_v), algebra.without.run(n, needs_not_v)
        buckets.derive(algebra.union.run(freed[0], freed[1]), UNLIMITED, MAX_LENGTH)
    removed = _keep_only(buckets, needs_v, 2 * v, buckets.positive)
    return removed + _keep_only(buckets, needs_not_v, 2 * v + 1, buckets.negative) > 0


def _keep_only(buckets: Buckets, wanted: i64, literal: i64, singles: IntVector) -> i64:
    """Remove the loaded clauses that `wanted` lacks, and repeats, and count them."""
    occurrences, seen = buckets.occurrences, buckets.algebra.workspace.memo
    removed: i64 = 0
    seen.begin()
    for i in range(singles.size):
        single = singles.get(i)
        if seen.get(single) != UNKNOWN or not _contains(buckets.algebra.store, wanted, single):
            occurrences.remove(occurrences.holding(literal, i))
            removed += 1
        seen.put(single, single)
    return removed


def _contains(store: Store, node: i64, single: i64) -> bool:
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
