"""Bounded variable elimination, as in Eén and Biere's SatELite.

With P the bucket of v and N that of ¬v, the product P × N replaces both, if it has few enough
clauses. That quantifies v away and changes nothing else, which counting relies on.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.literals import decode
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.occurrences import Occurrences

_MAX_PAIRS: Final = 1024
_MAX_RESOLVENT: Final = 20
# A variable stays if its resolvents would copy more literals of one clause than this.
_MAX_COPIED: Final = 100


def eliminate(buckets: Buckets, v: i64, growth: i64) -> None:
    """The formula may gain `growth` clauses. No clause around `v` may subsume another."""
    positives, negatives = buckets.occurrences.count(2 * v), buckets.occurrences.count(2 * v + 1)
    bound = positives + negatives + growth
    if positives * negatives > _MAX_PAIRS or _copied(buckets.occurrences, v) > _MAX_COPIED:
        return
    # Subsumption among the resolvents seldom removes enough of them to matter.
    if buckets.signatures.sure_resolvents(positives) <= bound:
        resolvents = buckets.algebra.product.run(buckets.load(2 * v), buckets.load(2 * v + 1))
        if buckets.derive(resolvents, bound, _MAX_RESOLVENT):
            remove_variable(buckets.occurrences, v)


def eliminate_by_gate(buckets: Buckets, v: i64, gate: IntVector, growth: i64) -> bool:
    """Whether `v` went. The clauses of `gate` define it, so no two others need be resolved."""
    occurrences, algebra = buckets.occurrences, buckets.algebra
    if _copied(occurrences, v) > _MAX_COPIED:
        return False
    with_n = algebra.product.run(buckets.load_among(2 * v, gate), buckets.load(2 * v + 1))
    with_p = algebra.product.run(buckets.load(2 * v), buckets.load_among(2 * v + 1, gate))
    bound = occurrences.count(2 * v) + occurrences.count(2 * v + 1) + growth
    fits = buckets.derive(algebra.merge.run(with_n, with_p), bound, _MAX_RESOLVENT)
    if fits:
        remove_variable(occurrences, v)
    return fits


def _copied(occurrences: Occurrences, v: i64) -> i64:
    """With one clause on a side, the clauses never grow in number, but binary ones turn long."""
    lone = 2 * v + i64(occurrences.count(2 * v) != 1)
    if occurrences.count(lone) != 1:
        return 0
    length = occurrences.arena.length(occurrences.holding(lone, 0))
    return (length - 2) * occurrences.count(lone ^ 1)


def remove_variable(occurrences: Occurrences, v: i64) -> None:
    """In a model, `v` takes the side that has more clauses, unless the other side needs it."""
    arena, monitor, removed = occurrences.arena, occurrences.monitor, occurrences.extension.removed
    rarer = 2 * v + i64(occurrences.count(2 * v) >= occurrences.count(2 * v + 1))
    for i in range(occurrences.count(rarer)):
        clause = occurrences.holding(rarer, i)
        removed.push(decode(rarer))
        for j in range(arena.length(clause)):
            if arena.literal(clause, j) != rarer:
                removed.push(decode(arena.literal(clause, j)))
        removed.close()
    removed.push(-decode(rarer))
    removed.close()
    monitor.eliminated += 1
    if monitor.observer is not None:
        is_pure = occurrences.count(rarer) == 0
        monitor.tell("pure" if is_pure else "resolve", [-decode(rarer) if is_pure else v])
    occurrences.remove_all(2 * v)
    occurrences.remove_all(2 * v + 1)
