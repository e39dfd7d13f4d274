"""Prime implicants one at a time: find a valuation, shrink it, and forbid all that extend it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from trisat._core.budget import current_budget
from trisat._core.packed import PackedClauses, pack
from trisat._drivers.cdcl import search_on
from trisat._drivers.options import new_options
from trisat._drivers.problem import Problem
from trisat._engine.monitor import Monitor

Term = tuple[int, ...]


def implicants_by_search(problem: Problem) -> Iterator[Term]:
    """Each literal gets a variable that says it is chosen, so that a variable may stay open."""
    numbering = problem.numbering.copy()
    first = numbering.fresh(2 * problem.variable_count)

    def chosen(literal: int) -> int:
        return first + 2 * abs(literal) - 1 - (literal > 0)

    clauses = PackedClauses()
    holding: dict[int, list[int]] = defaultdict(list)
    for index, clause in enumerate(problem.clauses.tuples()):
        # The clause itself is redundant, but lets the search propagate as on the formula.
        clauses.add(list(clause))
        clauses.add([chosen(literal) for literal in clause])
        for literal in clause:
            holding[literal].append(index)
    literals = sorted(holding, key=abs)
    for literal in literals:
        clauses.add([literal, -chosen(literal)])
    search = search_on(clauses, numbering.count(), new_options("cdcl"), Monitor(current_budget()))
    while search.run():
        true = set(search.assignment.literals())
        term = _shrunk([literal for literal in literals if chosen(literal) in true], holding)
        yield tuple(numbering.outer_literals(term))
        search.add_clauses(pack([[-chosen(literal) for literal in term]]), numbering.count())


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
