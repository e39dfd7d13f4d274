"""The proof of a refutation by elimination: the same orders once more, with each step proved.

The tries here never resolve by themselves, so they may differ a little from the search's. They have
the same models, and so end in the empty clause too.
"""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled, int_vector
from trisat._core.budget import Budget
from trisat._core.conditioning import statuses
from trisat._core.inspection import pure_literals
from trisat._core.literals import encode
from trisat._core.numbering import numbered
from trisat._core.ordering import normalised, path_order
from trisat._core.packed import PackedClauses
from trisat._drivers.symbolic.orders import Orders
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.watched import Watched
from trisat._proof.facts import Facts
from trisat._proof.steps import Proof
from trisat._trie.diagram import END, NIL


def replay(clauses: PackedClauses, assumptions: list[int], orders: Orders, proof: Proof) -> None:
    """`clauses` are those of the proof, and a unit for each assumption."""
    levels = numbered(int_vector(orders.trie))
    is_from_top = orders.is_from_top()
    with Budget() as budget:
        facts = Facts(proof, levels, levels.inner_literals(assumptions))
        fact = _given(facts, normalised(levels.inner_clauses(clauses)), levels.count(), budget)
        for batch in orders.batches:
            fact = _without_pure(facts, _without_units(facts, fact))
            variables = levels.inner_literals(batch)
            if is_from_top:
                while facts.algebra.store.v(fact) <= variables[-1]:
                    rest = facts.eliminate_from_top(fact, variables[-1], 0, IntVector())
                    fact = _kept(facts, rest)
            elif orders.is_one_by_one:
                for v in variables:
                    fact = _kept(facts, facts.eliminate(fact, v))
            else:
                fact = _kept(facts, facts.eliminate_together(fact, variables))
    assert fact == END, "the formula has a model after all"


def _given(facts: Facts, clauses: PackedClauses, variable_count: i64, budget: Budget) -> i64:
    """The input as one fact, after the unit rule. That is far cheaper clause by clause."""
    propagator, codes = Watched(clauses, variable_count, Monitor(budget)), IntVector()
    propagator.propagate()
    trail = propagator.assignment
    for position in range(trail.size):
        reason, codes = trail.reason_for(trail.at(position)), filled(1, trail.at(position))
        if reason != NO_CLAUSE:
            codes = int_vector(sorted(propagator.arena.read(reason, codes).to_list()))
        facts.given(codes)
    # Neighbours in this order have short unions.
    parts, order = filled(1, NIL), path_order(clauses)
    for i in range(order.size):
        parts.push(facts.given(clauses.read_codes(order.get(i), codes)))
        if parts.last() == END:
            return END
    return facts.union_of_all(parts)


def _without_units(facts: Facts, fact: i64) -> i64:
    """The unit rule, on each bucket of the R chain apart, so that no unit rebuilds the chain."""
    algebra, store = facts.algebra, facts.algebra.store
    if not algebra.units(fact):
        return fact
    buckets = IntVector()
    holding: dict[int, list[int]] = {}
    while fact != NIL:
        p, n, r = store.parts(fact, store.v(fact))
        buckets.push(facts.subset(fact, store.make(store.v(fact), p, n, NIL)))
        fact = facts.subset(fact, r)
        for v in {abs(x) for x in algebra.diagram(buckets.last()).literals().keys.to_list()}:
            holding.setdefault(v, []).append(buckets.size - 1)
    changed = list(range(buckets.size))
    while changed:
        source = buckets.get(changed.pop())
        for literal in algebra.units(source):
            unit = facts.subset(source, store.prefixed(encode(literal), END))
            for i in holding.pop(abs(literal), []):
                buckets.set(i, facts.eliminate(facts.union(buckets.get(i), unit), abs(literal)))
                if buckets.get(i) == END:
                    return END
                changed.append(i)
    return facts.union_of_all(buckets)


def _without_pure(facts: Facts, fact: i64) -> i64:
    pure = pure_literals(facts.algebra.diagram(fact).literals().keys.to_list())
    return facts.subset(fact, facts.algebra.restrict.by(statuses(pure, []), fact))


def _kept(facts: Facts, fact: i64) -> i64:
    """Delete all else, if that is due."""
    roots = filled(1, fact)
    if fact != END:
        facts.collect_if_due(roots)
    return roots.last()
