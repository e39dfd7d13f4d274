"""`auto`: `cdcl` and symbolic `dp` by turns. Turns are counted in visits, so runs repeat."""

from __future__ import annotations

from typing import TYPE_CHECKING

from trisat._core import machine
from trisat._core.errors import MemoryLimitError
from trisat._drivers.cdcl import Cdcl
from trisat._drivers.job import Answer, Job
from trisat._engine.monitor import Pause

if TYPE_CHECKING:
    from trisat._drivers.symbolic.portfolio import Portfolio

# About a quarter of a second, in which most inputs are answered.
_FIRST_TURN = 10_000_000
_TURN = 500_000
# A visit of `dp` hashes and makes nodes, and takes as long as this many of `cdcl`.
_VISITS_PER_SYMBOLIC_VISIT = 10
# A blow-up is given up here, having made some million nodes.
_DEAREST_STEP = 1_000_000
_SPLITTING_EFFORT = 10


class Auto(Cdcl):
    """`dp` works on the whole formula, so its answer may be a model outside the cube."""

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self._eliminates = job.options.may_eliminate
        self._portfolio: Portfolio | None = None
        self._turn_ends = job.monitor.budget.visits + _FIRST_TURN
        self._visits_shared = 0

    def solve(self, cube: list[int]) -> Answer | None:
        monitor = self.job.monitor
        while self._eliminates:
            with Pause(monitor, visits=self._turn_ends - monitor.budget.visits):
                answer = super().solve(cube)
            if answer or monitor.must_pause() or (answer := self._eliminate()):
                return answer
        return super().solve(cube)

    def _eliminate(self) -> Answer | None:
        """Give `dp` its share of the work since its last turn."""
        budget = self.job.monitor.budget
        if self._portfolio is None:
            from trisat._drivers.symbolic.portfolio import Portfolio

            # Half of the memory that is left is for `cdcl` alone.
            ceiling = (machine.resident_bytes() + budget.memory_limit()) // 2
            self._portfolio = Portfolio(self.job, ceiling, _DEAREST_STEP)
        work = (budget.visits - self._visits_shared) / _VISITS_PER_SYMBOLIC_VISIT
        self._visits_shared = budget.visits
        try:
            answer = self._portfolio.advance(work)
        except (MemoryLimitError, MemoryError):
            self.end_elimination(has_answered=False)
            return None
        self._turn_ends = budget.visits + _TURN
        if answer is not None:
            self.end_elimination(has_answered=True)
        return answer

    def end_elimination(self, has_answered: bool) -> None:
        """Free `dp`, and count its work. Not sooner, because `cdcl` plans by the visits."""
        monitor, portfolio = self.job.monitor, self._portfolio
        self._eliminates, self._portfolio = False, None
        if portfolio is not None:
            searcher = "cdcl" if has_answered else monitor.algorithm, monitor.structure
            monitor.algorithm = searcher[0]
            monitor.switch("dp", "trie")
            portfolio.report(tells_rules=has_answered)
            if not has_answered:
                monitor.switch(*searcher)


def solve(job: Job) -> Answer | None:
    if job.problem.shares_much and job.problem.projection is None:
        from trisat._drivers.symbolic.splitting import by_splitting

        if (splits := by_splitting(job, _SPLITTING_EFFORT)) is not None:
            if (literals := splits.literals()) is None:
                return job.answer(None)
            return job.answer(job.problem.with_helpers(job.problem.assumptions + literals))
    auto = Auto(job)
    try:
        return auto.solve([])
    finally:
        auto.end_elimination(has_answered=False)
