"""Counts by a pass up a circuit, and marginals by a pass back down (Darwiche)."""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import current_budget
from trisat._core.circuit import AND, TERM, TRUE, Circuit
from trisat._core.integers import times
from trisat._queries.counter.semiring import Weighting

_STEPS_PER_NODE = 8


def node_counts(circuit: Circuit, weighting: Weighting) -> list[int]:
    """The weighted count of each node, on its own variables."""
    counts, literals, free, budget = [0, 1], IntVector(), IntVector(), current_budget()
    for node in range(TRUE + 1, circuit.size()):
        budget.tick(_STEPS_PER_NODE + literals.size)
        if circuit.label(node) == TERM:
            circuit.read_term(node, literals, free)
            counts.append(weighting.term(literals, free))
        else:
            left, right = counts[circuit.left(node)], counts[circuit.right(node)]
            counts.append(times(left, right) if circuit.label(node) == AND else left + right)
    return counts


def positive_counts(circuit: Circuit, weighting: Weighting, counts: list[int]) -> list[int]:
    """For each variable, the weighted count of the models that make it true.

    A model has each variable in exactly one term. The models through a node weigh its own count,
    times the derivative of the root's count by it. No variable may weigh 0 in all.
    """
    slots = len(weighting.by_code) >> 1
    derivatives, as_literal, as_free = [0] * circuit.size(), [0] * slots, [0] * slots
    derivatives[circuit.root] = 1
    literals, free, budget = IntVector(), IntVector(), current_budget()
    for node in range(circuit.root, TRUE, -1):
        budget.tick(_STEPS_PER_NODE + literals.size)
        derivative, left, right = derivatives.pop(node), circuit.left(node), circuit.right(node)
        if circuit.label(node) == TERM:
            through = times(derivative, counts[node])
            circuit.read_term(node, literals, free)
            for i in range(literals.size):
                if literals.get(i) & 1 == 0:
                    as_literal[literals.get(i) >> 1] += through
            for i in range(free.size):
                as_free[free.get(i)] += through
        elif circuit.label(node) == AND:
            derivatives[left] += times(derivative, counts[right])
            derivatives[right] += times(derivative, counts[left])
        else:
            derivatives[left] += derivative
            derivatives[right] += derivative
    for v in range(1, i64(slots)):
        budget.tick(_STEPS_PER_NODE)
        share = divmod(as_free[v], weighting.either(v))[0]
        as_literal[v] += times(share, weighting.by_code[2 * v])
    return as_literal
