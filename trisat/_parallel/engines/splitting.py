"""`trail` and `dpll` where every variable is shown, so that their own guesses are the path."""

from __future__ import annotations

from contextlib import suppress

import attrs

from trisat._core.clause_set import ClauseSet
from trisat._core.packed import PackedClauses
from trisat._drivers.job import Job
from trisat._parallel.engines.engine import Engine, Pace, Slice, SliceIsOver
from trisat._parallel.engines.guided_trail import GuidedTrail
from trisat._parallel.messages import Formula, Report
from trisat._parallel.paths import Path


class Trail(Engine):
    def __init__(self, formula: Formula, job: Job) -> None:
        super().__init__(formula, job)
        self._trail = GuidedTrail(*job.cursor(job.conditioned()))
        self._pace = Pace()

    def search(self, path: Path | None, time: Slice) -> Report:
        self._trail.retreat(0)
        self.report.core.update(self.formula.assumptions)
        return super().search(path, time)

    def step(self, path: Path, time: Slice) -> None:
        cube = self._trail.run(path, self._pace.begin())
        if cube is not None:
            self.found(cube, time)
        elif not path.is_closed:
            self._pace.spent(time)


@attrs.frozen
class _Prebuilt(Job):
    """A job whose driver starts from the clause set `start`."""

    start: ClauseSet

    def clause_set(self, clauses: PackedClauses) -> ClauseSet:
        return self.start


class Dpll(Engine):
    """The driver itself runs on each tip, and the path follows the rules that it reports."""

    def __init__(self, formula: Formula, job: Job) -> None:
        super().__init__(formula, job)
        self._clauses = job.clause_set(job.conditioned())

    def step(self, path: Path, time: Slice) -> None:
        job, tip = self.job, path.literals.copy()

        def follow(rule: str, literals: list[int]) -> None:
            if rule == "split":
                path.split(literals[0])
                if time.is_over():
                    raise SliceIsOver
            elif rule == "jump":
                path.close(path.depth())

        self.report.core.update(self.formula.assumptions)
        start = self._clauses.assume(tip)
        job.monitor.observer = follow
        with suppress(SliceIsOver):
            for cube in _Prebuilt(job.problem, job.plan, job.monitor, start).cubes():
                self.found(tip + cube, time)
                if self.report.model is not None:
                    return
            path.close(len(tip))
