"""Shortening good learnt clauses by propagation, after Luo, Li, Xiao, Manyà and Lü.

Decide the literals of a clause false, one by one. If that ends in a conflict, or makes one of them
true, only the decisions to blame are needed.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._engine.arena import IRREDUNDANT, Arena
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.reduction import USEFUL_GLUE, mark_used
from trisat._engine.search import Inprocessor, Search

# It may make this many visits for each hundred that the search has made since the last round.
_PERCENT: Final = 10


@final
class Vivification(Inprocessor):
    def __init__(self, search: Search) -> None:
        self.shortened: i64 = 0
        self._literals: Final = IntVector()
        self._ended_at = search.monitor.budget.visits

    def run(self, search: Search) -> None:
        """Try each good clause once, the newest first."""
        propagator, budget = search.propagator, search.monitor.budget
        limit = budget.visits + (budget.visits - self._ended_at) * _PERCENT // 100
        candidates = _candidates(propagator.arena)
        while candidates.size > 0 and budget.visits < limit and propagator.propagate() == NO_CLAUSE:
            self._vivify(search, candidates.pop())
        self._ended_at = budget.visits

    def _vivify(self, search: Search, clause: i64) -> None:
        propagator, arena = search.propagator, search.propagator.arena
        arena.set_vivified(clause)
        if arena.is_dead(clause, propagator.assignment):
            return
        shorter = _needed(search, arena.read(clause, self._literals))
        propagator.backtrack(0)
        if shorter.size < arena.length(clause):
            self.shortened += 1
            search.monitor.proof.add(shorter)
            arena.discard(clause)
            added = propagator.add(shorter, max(1, min(arena.glue(clause), shorter.size - 1)))
            if added != NO_CLAUSE:
                arena.set_vivified(added)
                mark_used(arena, added)


def _candidates(arena: Arena) -> IntVector:
    candidates = IntVector()
    clause = arena.first_attached
    while clause < arena.size:
        good = IRREDUNDANT < arena.glue(clause) <= USEFUL_GLUE and arena.length(clause) > 2
        if good and not (arena.is_vivified(clause) or arena.is_garbage(clause)):
            candidates.push(clause)
        clause = arena.after(clause)
    return candidates


def _needed(search: Search, literals: IntVector) -> IntVector:
    assignment = search.assignment
    for i in range(literals.size):
        literal = literals.get(i)
        if assignment.is_true(literal):
            needed = search.analysis.final.of_literal(literal, 0)
            needed.push(literal)
            return needed
        if assignment.is_open(literal):
            assignment.decide(literal ^ 1)
            conflict = search.propagator.propagate()
            if conflict != NO_CLAUSE:
                return search.analysis.final.of_conflict(conflict)
    return literals
