"""`cdcl` and `auto`: one incremental search, which takes each cube as assumptions."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs

from trisat._core import machine
from trisat._core.errors import MemoryLimitError
from trisat._core.packed import PackedClauses
from trisat._drivers import auto
from trisat._drivers.cdcl.driver import Cdcl
from trisat._drivers.cdcl.reduction import Reduction
from trisat._drivers.cdcl.rephasing import Rephasing
from trisat._drivers.job import Answer, Job
from trisat._parallel.engines.engine import Engine, Pace, Slice
from trisat._parallel.lookahead import look_ahead
from trisat._parallel.messages import Formula
from trisat._parallel.paths import Path
from trisat._propagators.assignment import NO_CLAUSE

if TYPE_CHECKING:
    from trisat._drivers.dp.portfolio import Portfolio
    from trisat._drivers.heuristics.heuristic import Heuristic
    from trisat._propagators.propagator import Propagator

# For each visit to the whole formula, this many are made to cubes.
_CUBE_VISITS_PER_WHOLE_VISIT = 8


@attrs.frozen
class Watched(Job):
    """A job that keeps the clauses and the propagator of each cursor that its driver asks for."""

    cursors: list[tuple[PackedClauses, Propagator]] = attrs.field(factory=list)

    def cursor(self, clauses: PackedClauses) -> tuple[Propagator, Heuristic]:
        propagator, heuristic = super().cursor(clauses)
        self.cursors.append((clauses, propagator))
        return propagator, heuristic


class Decider:
    """Decides cubes, a turn at a time. What it learns from one serves for the next.

    Simplification may eliminate a variable that is not in `keep`, and a cube then says nothing of
    it. That is sound: a refutation holds all the more, and a model is still one of the formula.
    """

    def __init__(self, job: Job, keep: list[int]) -> None:
        self._job = job
        plan, problem = job.plan, job.problem
        # Rephasing walks only where nothing is assumed, so it is done here, between cubes.
        inner = attrs.evolve(plan, algorithm="cdcl", techniques=plan.techniques - {"rephase"})
        # `Cdcl` keeps the variables of the assumptions, which each run below replaces.
        frozen = attrs.evolve(problem, assumptions=problem.assumptions + keep)
        watched = Watched(frozen, inner, job.monitor)
        self._cdcl = Cdcl(watched)
        self._search = search = self._cdcl.search
        self._clauses = watched.cursors[0][0]
        self._rephasing = Rephasing(search.propagator, self._clauses, search.phases, plan.seed)
        self._assumed: list[int] | None = None
        self._reduction = Reduction(search.propagator)
        self._forgot_at = 0
        self._pace = Pace()
        self._has_model = False
        self._visits = 0
        self._excursion_ends = 0
        self._eliminates = plan.algorithm == "auto" and auto._may_eliminate(job)
        self._portfolio: Portfolio | None = None
        self._visits_shared = 0

    def decide(self, cube: list[int], time: Slice) -> Answer | None:
        """One turn. The answer may be about the whole formula, with a model outside the cube."""
        if "rephase" in self._job.plan.techniques and self._rephasing.is_due():
            self._begin_excursion()
        answer = self._run([] if self._visits < self._excursion_ends else cube)
        if answer is None:
            self._pace.spent(time)
            answer = self._eliminate()
        elif answer.valuation is not None:
            self.is_satisfiable()
        return answer

    def is_satisfiable(self) -> None:
        """There is a model, so no more is to be learnt about the formula as a whole."""
        self._has_model, self._excursion_ends = True, 0
        self._eliminates, self._portfolio = False, None

    def look_ahead(self, cube: list[int], variables: list[int]) -> int:
        self._assume(None)
        assumed = self._job.problem.assumptions + cube
        return look_ahead(self._search.propagator, self._clauses, assumed, variables)

    def _run(self, cube: list[int]) -> Answer | None:
        monitor = self._job.monitor
        began = monitor.budget.visits
        if cube != self._assumed:
            self._assume(cube.copy())
        self._search.conflict_limit = monitor.conflicts + self._pace.begin()
        answer = self._cdcl.run()
        self._visits += monitor.budget.visits - began
        if answer is not None:
            self._assumed = None
            if answer.valuation is None:
                self._forget()
        return answer

    def _forget(self) -> None:
        """Little that was learnt in a cube serves the next. Drop it once it rivals the formula."""
        conflicts = self._job.monitor.conflicts
        if conflicts - self._forgot_at >= self._clauses.count() // 2:
            self._forgot_at = conflicts
            self._assume(None)
            if self._search.propagator.propagate() == NO_CLAUSE:
                self._reduction.discard_worst()
                self._reduction.collect()

    def _assume(self, cube: list[int] | None) -> None:
        self._assumed = cube
        self._search.assume([] if cube is None else self._job.problem.assumptions + cube)

    def _begin_excursion(self) -> None:
        """Rephase, and then spend a while on the whole formula, where a walk's model would lie."""
        walks = "walk" in self._job.plan.techniques and not self._job.problem.assumptions
        self._assume(None)
        if self._search.propagator.propagate() == NO_CLAUSE:
            self._rephasing.rephase(walks and not self._has_model)
        if not self._has_model:
            on_cubes = max(0, self._visits - self._excursion_ends)
            self._excursion_ends = self._visits + 1 + on_cubes // _CUBE_VISITS_PER_WHOLE_VISIT

    def _eliminate(self) -> Answer | None:
        """Give `dp` the share that `auto` does. Every worker does so, to answer as soon as one."""
        work = self._visits - self._visits_shared
        if not self._eliminates or self._visits < auto._FIRST_TURN or work < auto._TURN:
            return None
        if self._portfolio is None:
            from trisat._drivers.dp.portfolio import Portfolio

            ceiling = (machine.resident_bytes() + self._job.monitor.budget.memory_bytes) // 2
            self._portfolio = Portfolio(self._job, ceiling, auto._DEAREST_STEP)
        self._visits_shared = self._visits
        try:
            answer = self._portfolio.advance(work / auto._VISITS_PER_SYMBOLIC_VISIT)
        except (MemoryLimitError, MemoryError):
            answer = self._portfolio = None
        if answer is not None or self._portfolio is None:
            self._eliminates, self._portfolio = False, None
        return answer


class Learning(Engine):
    def __init__(self, formula: Formula, job: Job) -> None:
        super().__init__(formula, job)
        self._decider = Decider(job, [] if formula.goal == "model" else formula.shown)
        self._clauses = job.conditioned()

    def step(self, path: Path, time: Slice) -> None:
        answer = self._decider.decide(path.literals, time)
        if answer is None:
            return
        is_elsewhere = answer.valuation and not set(answer.valuation).issuperset(path.literals)
        if self.formula.goal == "model" or not is_elsewhere:
            self.settle(path, answer, self._clauses, time)

    def split(self, path: Path, time: Slice, is_stuck: bool) -> None:
        if is_stuck and (literal := self._decider.look_ahead(path.literals, self.formula.shown)):
            path.split(literal)
