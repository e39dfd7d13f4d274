"""Now and then, move the search elsewhere by resetting the saved phases (Biere and Fleury)."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.packed import PackedClauses
from trisat._core.random import Random
from trisat._drivers.cdcl.phases import Phases
from trisat._drivers.cdcl.walk import Walk
from trisat._propagators.propagator import Propagator

_INTERVAL: Final = 1000
# A walk may make this many visits for each hundred that the search has made since the last.
_WALK_PERCENT: Final = 20


@final
class Rephasing:
    def __init__(
        self, propagator: Propagator, clauses: PackedClauses, phases: Phases, seed: int
    ) -> None:
        self._propagator: Final = propagator
        self._clauses: Final = clauses
        self._phases: Final = phases
        self._random: Final = Random(seed)
        self._rounds: i64 = 0
        self._due_at = propagator.monitor.conflicts + _INTERVAL
        self._walked_at = propagator.monitor.budget.visits

    def is_due(self) -> bool:
        return self._propagator.monitor.conflicts >= self._due_at

    def rephase(self, may_walk: bool) -> None:
        """Needs level 0, fully propagated."""
        monitor = self._propagator.monitor
        self._rounds += 1
        self._due_at = monitor.conflicts + _INTERVAL * (self._rounds + 1)
        self._phases.save_target()
        if self._rounds % 6 == 0:
            self._phases.save_all(self._rounds % 12 != 0)
        effort = (monitor.budget.visits - self._walked_at) * _WALK_PERCENT // 100
        # Setting up a walk reads every literal a few times.
        if may_walk and self._rounds % 2 == 1 and effort > 8 * self._clauses.literals.size:
            walk = Walk(self._clauses, self._propagator.assignment, self._random)
            walk.improve(self._phases.saved, effort)
            self._walked_at = monitor.budget.visits
