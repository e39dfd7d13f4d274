"""Shortening good learnt clauses by propagation, after Luo, Li, Xiao, Manyà and Lü.

Guess the literals of a clause false, one by one. If that ends in a conflict, or makes one of them
true, only the guesses to blame are needed.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._drivers.blame import Blame
from trisat._drivers.cdcl.reduction import USEFUL_GLUE, renew_lease
from trisat._propagators.arena import FIRST_CLAUSE, IRREDUNDANT
from trisat._propagators.assignment import NO_CLAUSE
from trisat._propagators.propagator import Propagator

# It may make this many visits for each hundred that the search has made since the last round.
_PERCENT: Final = 10


@final
class Vivification:
    def __init__(self, propagator: Propagator, blame: Blame) -> None:
        self._propagator: Final = propagator
        self._blame: Final = blame
        self._literals: Final = IntVector()
        self._ended_at = propagator.monitor.budget.visits

    def run(self) -> None:
        """Try each good clause once, the newest first. Needs and leaves level 0, propagated."""
        propagator, budget = self._propagator, self._propagator.monitor.budget
        limit = budget.visits + (budget.visits - self._ended_at) * _PERCENT // 100
        candidates = self._candidates()
        while candidates.size > 0 and budget.visits < limit and propagator.propagate() == NO_CLAUSE:
            self._vivify(candidates.pop())
        self._ended_at = budget.visits

    def _candidates(self) -> IntVector:
        arena = self._propagator.arena
        candidates = IntVector()
        clause: i64 = FIRST_CLAUSE
        while clause < arena.size:
            good = IRREDUNDANT < arena.glue(clause) <= USEFUL_GLUE and arena.length(clause) > 2
            if good and not (arena.is_vivified(clause) or arena.is_garbage(clause)):
                candidates.push(clause)
            clause = arena.after(clause)
        return candidates

    def _vivify(self, clause: i64) -> None:
        propagator, arena = self._propagator, self._propagator.arena
        arena.set_vivified(clause)
        if arena.is_satisfied(clause, propagator.assignment):
            return
        arena.read(clause, self._literals)
        shorter = self._needed(self._literals)
        propagator.backtrack(0)
        if shorter.size < arena.length(clause):
            propagator.monitor.proof.add(shorter)
            arena.discard(clause)
            added = propagator.add(shorter, max(1, min(arena.glue(clause), shorter.size - 1)))
            if added != NO_CLAUSE:
                arena.set_vivified(added)
                renew_lease(arena, added)

    def _needed(self, literals: IntVector) -> IntVector:
        assignment = self._propagator.assignment
        for i in range(literals.size):
            literal = literals.get(i)
            if assignment.is_true(literal):
                needed = self._blame.literal(literal)
                needed.push(literal)
                return needed
            if assignment.is_open(literal):
                assignment.guess(literal ^ 1)
                conflict = self._propagator.propagate()
                if conflict != NO_CLAUSE:
                    return self._blame.conflict(conflict)
        return literals
