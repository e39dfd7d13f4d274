"""MiniSat's `analyzeFinal`: trace the reasons back to the decisions that are to blame."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.propagators.propagator import Propagator


@final
class AnalyzeFinal:
    """Each result is a vector that the next call reuses."""

    def __init__(self, propagator: Propagator) -> None:
        self._assignment: Final = propagator.assignment
        self._arena: Final = propagator.arena
        self._monitor: Final = propagator.monitor
        self._seen: Final = byte_zeros(propagator.assignment.slots)
        self._reached: Final = IntVector()
        self._clause: Final = IntVector()

    def of_conflict(self, clause: i64) -> IntVector:
        """The negations of the decisions that make `clause` false, the latest first."""
        self._reach_all(clause, 0)
        return self._negated_decisions(0)

    def of_literal(self, literal: i64, floor: i64) -> IntVector:
        """As `of_conflict`, for the decisions above level `floor` that gave `literal` its value."""
        self._reach(literal, floor)
        return self._negated_decisions(floor)

    def _negated_decisions(self, floor: i64) -> IntVector:
        assignment, reached = self._assignment, self._reached
        expanded: i64 = 0
        while expanded < reached.size:
            reason = assignment.reason_for(reached.get(expanded))
            if reason != NO_CLAUSE:
                self._reach_all(reason, floor)
            expanded += 1
        self._clause.size = 0
        for level in range(assignment.level, floor, -1):
            if self._seen[assignment.decision_at(level) >> 1] != 0:
                self._clause.push(assignment.decision_at(level) ^ 1)
        while reached.size > 0:
            self._seen[reached.pop() >> 1] = 0
        self._monitor.budget.visit(expanded)
        return self._clause

    def _reach_all(self, clause: i64, floor: i64) -> None:
        for i in range(self._arena.length(clause)):
            self._reach(self._arena.literal(clause, i), floor)

    def _reach(self, literal: i64, floor: i64) -> None:
        if self._seen[literal >> 1] == 0 and self._assignment.level_of(literal) > floor:
            self._seen[literal >> 1] = 1
            self._reached.push(literal)
