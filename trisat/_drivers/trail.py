"""DPLL without recursion or copying: one trail of decided and implied literals."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.literals import encode
from trisat._drivers.job import Job
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.chronological import AT_TIP, Chronological
from trisat._engine.path import Path


@final
class Trail(Chronological):
    """Each literal of the path has a level of its own."""

    def __init__(self, job: Job) -> None:
        propagator, heuristic = job.cursor(job.conditioned())
        super().__init__(heuristic, propagator.monitor)
        propagator.explains = False
        self._propagator: Final = propagator
        self._is_consistent = propagator.propagate() == NO_CLAUSE

    def _descend(self, path: Path) -> i64:
        assignment = self._propagator.assignment
        while self._is_consistent:
            if self.assumed.size == path.depth():
                return AT_TIP
            self.assumed.push(path.literals[self.assumed.size])
            literal = encode(self.assumed.last())
            assignment.new_level()
            if assignment.is_open(literal):
                assignment.assign(literal, NO_CLAUSE)
            is_denied = assignment.is_false(literal)
            self._is_consistent = not is_denied and self._propagator.propagate() == NO_CLAUSE
        self.monitor.conflict()
        if self.monitor.proof.wanted:
            self.monitor.proof.refute(path.decisions())
        return self.assumed.size

    def _undo(self, depth: i64) -> None:
        self.heuristic.backtrack(depth)
        self._propagator.backtrack(depth)
        self._is_consistent = True
