"""Prime implicants one at a time: find a valuation, shrink it, and forbid all that extend it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from trisat._core.budget import current_budget
from trisat._core.monitor import Monitor
from trisat._drivers.cdcl.session import Session
from trisat._drivers.plan import new_plan
from trisat._drivers.problem import Problem

Term = tuple[int, ...]


def implicants_by_search(problem: Problem) -> Iterator[Term]:
    """Each literal gets a variable that says it is chosen, so that a variable may stay open."""

    def chosen(literal: int) -> int:
        return problem.variable_count + 2 * abs(literal) - (literal > 0)

    session = Session(new_plan("cdcl"), Monitor(current_budget()))
    holding: dict[int, list[int]] = defaultdict(list)
    for index, clause in enumerate(problem.clauses.tuples()):
        # The clause itself is redundant, but lets the search propagate as on the formula.
        session.given.add(list(clause))
        session.given.add([chosen(literal) for literal in clause])
        for literal in clause:
            holding[literal].append(index)
    literals = sorted(holding, key=abs)
    for literal in literals:
        session.given.add([-chosen(literal), literal])
    while (search := session.ready([])).run():
        true = set(session.numbering.outer_literals(search.assignment.literals()))
        term = _shrunk([literal for literal in literals if chosen(literal) in true], holding)
        yield tuple(problem.numbering.outer_literals(term))
        session.given.add([-chosen(literal) for literal in term])


def _shrunk(term: list[int], holding: dict[int, list[int]]) -> list[int]:
    """Drop each literal in turn, unless it is the last to satisfy some clause."""
    budget = current_budget()
    satisfiers = Counter(index for literal in term for index in holding[literal])
    kept = []
    for literal in term:
        budget.tick(8 * len(holding[literal]))
        if any(satisfiers[index] == 1 for index in holding[literal]):
            kept.append(literal)
        else:
            satisfiers.subtract(holding[literal])
    return kept
