"""Bounded variable elimination, as in Eén and Biere's SatELite.

With P the bucket of v and N that of ¬v, the product P × N replaces both, if it has few enough
clauses. Where a gate defines v, with the parts Gp and Gn, Gp × N and P × Gn imply all the rest.
Either quantifies v away and changes nothing else, which counting relies on.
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
_NO_GATE: Final = IntVector(0)


def eliminate(buckets: Buckets, v: i64, growth: i64, uses_gates: bool) -> None:
    """The formula may gain `growth` clauses. No clause around `v` may subsume another."""
    positives, negatives = buckets.occurrences.count(2 * v), buckets.occurrences.count(2 * v + 1)
    bound = positives + negatives + growth
    if positives * negatives > _MAX_PAIRS or _copied(buckets.occurrences, v) > _MAX_COPIED:
        return
    has_gate = uses_gates and positives > 1 and negatives > 1 and buckets.gates.find(v) > 0
    gate = buckets.gates.clauses_of(0) if has_gate else _NO_GATE
    # Subsumption among the resolvents seldom removes enough of them to matter.
    if buckets.signatures.sure_resolvents(positives, gate) <= bound and buckets.derive(
        _resolvents(buckets, v, gate), bound, _MAX_RESOLVENT
    ):
        remove_variable(buckets.occurrences, v)


def _copied(occurrences: Occurrences, v: i64) -> i64:
    """With one clause on a side, the clauses never grow in number, but binary ones turn long."""
    lone = 2 * v + i64(occurrences.count(2 * v) != 1)
    if occurrences.count(lone) != 1:
        return 0
    length = occurrences.arena.length(occurrences.holding(lone, 0))
    return (length - 2) * occurrences.count(lone ^ 1)


def _resolvents(buckets: Buckets, v: i64, gate: IntVector) -> i64:
    product = buckets.algebra.product
    p, n = buckets.load(2 * v), buckets.load(2 * v + 1)
    if gate.size == 0:
        return product.run(p, n)
    gate_p, gate_n = buckets.load_among(2 * v, gate), buckets.load_among(2 * v + 1, gate)
    return buckets.algebra.union.run(product.run(gate_p, n), product.run(p, gate_n))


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
