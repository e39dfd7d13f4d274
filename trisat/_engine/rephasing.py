"""Now and then, move the search elsewhere by resetting the saved phases (Biere and Fleury)."""
# Compiled by mypyc.

from __future__ import annotations

import math
from typing import Final, final

from mypy_extensions import i64

from trisat._core.random import Random
from trisat._engine.monitor import Monitor
from trisat._engine.phases import Phases
from trisat._engine.propagators.propagator import Propagator
from trisat._engine.walk import Walk

_INTERVAL: Final = 1000.0
# A walk may make this many visits for each hundred that the search has made since the last.
_WALK_PERCENT: Final = 20


@final
class Rephasing:
    def __init__(self, monitor: Monitor, seed: int, scale: float) -> None:
        self._monitor: Final = monitor
        self._random: Final = Random(seed)
        self._scale: Final = scale
        self._interval: Final[i64] = math.ceil(_INTERVAL * scale)
        self._rounds: i64 = 0
        self._due_at = monitor.conflicts + self._interval
        self._walked_at = monitor.budget.visits
        self.walks: i64 = 0

    def is_due(self) -> bool:
        return self._monitor.conflicts >= self._due_at

    def rephase(self, propagator: Propagator, phases: Phases, may_walk: bool) -> None:
        """Needs level 0, fully propagated."""
        monitor = self._monitor
        self._rounds += 1
        self._due_at = monitor.conflicts + self._interval * (self._rounds + 1)
        phases.save_target()
        if self._rounds % 6 == 0:
            phases.save_all(self._rounds % 12 != 0)
        effort = (monitor.budget.visits - self._walked_at) * _WALK_PERCENT // 100
        # Setting up a walk reads every literal a few times.
        setup = 8.0 * float(propagator.original_literals) * self._scale
        if may_walk and self._rounds % 2 == 1 and float(effort) > setup:
            count = propagator.assignment.variable_count
            Walk(propagator.original_clauses(), count, self._random).improve(phases.saved, effort)
            self._walked_at = monitor.budget.visits
            self.walks += 1
