"""Any other driver, started anew on each cube: `backjump`, or one whose guesses may be hidden."""

from __future__ import annotations

import attrs

from trisat._core import machine
from trisat._core.literals import decode
from trisat._drivers.job import Job, new_propagator
from trisat._parallel.engines.engine import Engine, Slice, SliceIsOver
from trisat._parallel.engines.learning import Watched
from trisat._parallel.lookahead import look_ahead
from trisat._parallel.messages import Formula
from trisat._parallel.paths import Path
from trisat._propagators.arena import IRREDUNDANT
from trisat._propagators.assignment import NO_CLAUSE
from trisat._propagators.propagator import Propagator

# A search runs for at least this many times as long as it took to build.
_BUILDS_PER_SEARCH = 4


class Afresh(Engine):
    pauses = False

    def __init__(self, formula: Formula, job: Job) -> None:
        super().__init__(formula, job)
        self._clauses = job.conditioned()
        self._shown = set(formula.shown)

    def step(self, path: Path, time: Slice) -> None:
        problem, monitor = self.job.problem, self.job.monitor
        began, built_before = machine.now(), monitor.build_seconds

        def watch() -> None:
            if monitor.build_seconds != built_before:
                building = monitor.budget.started + monitor.build_seconds - began
                if machine.now() - began > max(time.seconds, _BUILDS_PER_SEARCH * building):
                    raise SliceIsOver

        self.report.core.update(problem.assumptions)
        assumed = list(dict.fromkeys(problem.assumptions + path.literals))
        job = Watched(attrs.evolve(problem, assumptions=assumed), self.job.plan, monitor)
        monitor.budget.watcher = watch
        try:
            answer = job.solve()
        except SliceIsOver:
            answer = None
        finally:
            monitor.budget.watcher = None
        if answer is not None:
            self.settle(path, answer, self._clauses, time)
            return
        depth = path.depth()
        time.end()
        if job.cursors:
            self._follow(job.cursors[0][1], path)
        if path.depth() == depth:
            self._look_ahead(path)

    def _follow(self, propagator: Propagator, path: Path) -> None:
        """Extend the path by the trail of a search that found no model, up to a hidden guess."""
        assignment, known = propagator.assignment, set(path.literals)
        guesses = set(assignment.guesses())
        for position in range(assignment.size):
            code = assignment.at(position)
            literal, reason = decode(code), assignment.reason_for(code)
            if abs(literal) not in self._shown or assignment.is_mark(code):
                if literal in guesses:
                    return
            elif literal in guesses:
                path.split(literal)
            elif literal not in known and (
                reason == NO_CLAUSE or propagator.arena.glue(reason) != IRREDUNDANT
            ):
                # Its negation was refuted by search, which unit propagation would not repeat.
                path.literals.append(literal)

    def _look_ahead(self, path: Path) -> None:
        job, count = self.job, self.formula.variable_count
        propagator = new_propagator(job.plan, self._clauses, count, job.monitor)
        if literal := look_ahead(propagator, self._clauses, path.literals, self.formula.shown):
            path.split(literal)
