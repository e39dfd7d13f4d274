"""Tracing a conflict back through the reasons, to the guesses that caused it."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros
from trisat._propagators.assignment import NO_CLAUSE
from trisat._propagators.propagator import Propagator


@final
class Blame:
    def __init__(self, propagator: Propagator) -> None:
        self._assignment: Final = propagator.assignment
        self._arena: Final = propagator.arena
        self._monitor: Final = propagator.monitor
        self._seen: Final = byte_zeros(len(propagator.assignment.levels))
        self._reached: Final = IntVector()
        self._clause: Final = IntVector()

    def conflict(self, clause: i64) -> IntVector:
        """The negations of the guesses that make `clause` false, the latest first.

        The vector is reused by the next call.
        """
        self._reach_all(clause)
        return self._negated_guesses()

    def literal(self, literal: i64) -> IntVector:
        """As `conflict`, for the guesses that gave `literal` its value."""
        self._reach(literal)
        return self._negated_guesses()

    def _negated_guesses(self) -> IntVector:
        assignment, reached = self._assignment, self._reached
        expanded: i64 = 0
        while expanded < reached.size:
            reason = assignment.reason_for(reached.get(expanded))
            if reason != NO_CLAUSE:
                self._reach_all(reason)
            expanded += 1
        self._clause.size = 0
        for level in range(assignment.level, 0, -1):
            if self._seen[assignment.guess_at(level) >> 1] != 0:
                self._clause.push(assignment.guess_at(level) ^ 1)
        while reached.size > 0:
            self._seen[reached.pop() >> 1] = 0
        self._monitor.budget.visit(expanded)
        return self._clause

    def _reach_all(self, clause: i64) -> None:
        for i in range(self._arena.length(clause)):
            self._reach(self._arena.literal(clause, i))

    def _reach(self, literal: i64) -> None:
        if self._seen[literal >> 1] == 0 and self._assignment.level_of(literal) > 0:
            self._seen[literal >> 1] = 1
            self._reached.push(literal)
