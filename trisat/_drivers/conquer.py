"""The conquer half of cube and conquer: `cdcl` or `auto`, as one of several that seek a model."""

from __future__ import annotations

import attrs

from trisat._drivers.auto import Auto
from trisat._drivers.job import Answer, Job
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.monitor import Pause

_CONFLICTS_PER_TURN = 100
# For each visit to the whole formula, this many are made to cubes.
_CUBE_VISITS_PER_WHOLE_VISIT = 8


class Conquer(Auto):
    """A search walks only where nothing is assumed, so here it rephases between cubes.

    It then spends a while on the whole formula, where the walk's model would lie.
    """

    def __init__(self, job: Job) -> None:
        options = attrs.evolve(job.options, techniques=job.options.techniques - {"rephase"})
        super().__init__(Job(job.problem, options, job.monitor))
        self._rephases = "rephase" in job.options.techniques
        self._walks = "walk" in job.options.techniques and not job.problem.assumptions
        self._whole_until = job.monitor.budget.visits
        self._reduced_at = 0

    def solve(self, cube: list[int]) -> Answer | None:
        monitor = self.job.monitor
        while True:
            if self._rephases and self.search.rephasing.is_due():
                self._rephase()
            with Pause(monitor, conflicts=_CONFLICTS_PER_TURN):
                answer = super().solve([] if monitor.budget.visits < self._whole_until else cube)
            if answer is not None and answer.valuation is None:
                self._forget()
            if answer is not None or monitor.must_pause():
                return answer

    def _rephase(self) -> None:
        search, visits = self.search, self.job.monitor.budget.visits
        if self._is_consistent_at_level_0():
            search.rephasing.rephase(search.propagator, search.phases, self._walks)
        on_cubes = max(0, visits - self._whole_until)
        self._whole_until = visits + 1 + on_cubes // _CUBE_VISITS_PER_WHOLE_VISIT

    def _forget(self) -> None:
        """Little that was learnt in a cube serves the next. Drop it once it rivals the formula."""
        conflicts = self.job.monitor.conflicts
        if conflicts - self._reduced_at >= self.search.propagator.loaded // 2:
            self._reduced_at = conflicts
            if self._is_consistent_at_level_0():
                self.search.reduce([])

    def _is_consistent_at_level_0(self) -> bool:
        self.leave_cube()
        return self.search.propagator.propagate() == NO_CLAUSE
