"""From the user's weights to whole ones on inner variables, and one fraction for the rest."""

from __future__ import annotations

from fractions import Fraction

import attrs

from trisat._core.budget import current_budget
from trisat._core.weights import in_lowest_terms, pair_of, product, variables_of
from trisat._drivers.problem import Problem

_STEPS_PER_VARIABLE = 200


def declaring(problem: Problem, weights: dict[int, Fraction]) -> Problem:
    """A variable with a weight belongs to the question, as an assumed one does."""
    unused = [name for name in variables_of(weights) if not problem.numbering.inner(name)]
    declared = problem.declared if isinstance(problem.declared, range) else set(problem.declared)
    if problem.projection is not None or all(name in declared for name in unused):
        return problem
    problem.free_count()
    return attrs.evolve(problem, declared=sorted({*declared, *unused}))


def weighted(problem: Problem, weights: dict[int, Fraction]) -> tuple[Fraction, Problem]:
    """A unit, and a problem whose count is the weighted count in that unit."""
    problem, budget = declaring(problem, weights), current_budget()
    projected, assumptions = set(problem.projected), problem.assumptions.copy()
    units: list[Fraction] = []
    whole: dict[int, int] = {}
    for name in variables_of(weights):
        budget.tick(_STEPS_PER_VARIABLE)
        v = problem.numbering.inner(name)
        unit, positive, negative = in_lowest_terms(*pair_of(weights, name))
        if v == 0 and problem.projection is None:
            # The count is doubled for it.
            units.append(unit * (positive + negative) / 2)
        elif v in projected and 0 in (positive, negative):
            units.append(unit * (positive + negative))
            assumptions.append(v if positive else -v)
        elif v in projected:
            units.append(unit)
            whole |= {} if positive == negative else {v: positive, -v: negative}
    assumptions = list(dict.fromkeys(assumptions))
    return product(units), attrs.evolve(problem, assumptions=assumptions, weights=whole)
