"""Running whichever driver the options name, to its end or on one cube after another."""

from __future__ import annotations

import attrs

from trisat._drivers.job import Answer, Job
from trisat._drivers.registry import load
from trisat._engine.chronological import PathSearch
from trisat._engine.path import Path

# Before its work is handed to a path, a search makes this many visits for each literal that it
# took in. Otherwise building it again would be most of the work.
_VISITS_PER_LITERAL_BUILT = 40


def solve(job: Job) -> Answer:
    if job.options.driver.searches_paths:
        return job.answer(next(path_search(job).cubes(Path([], [])), None))
    answer: Answer = load(job.options.driver.address)(job)
    return answer


def path_search(job: Job) -> PathSearch:
    search: PathSearch = load(job.options.driver.address)(job)
    return search


class FromScratch:
    """Any driver as a `CubeSolver`: it starts anew on each cube, which it takes as assumptions."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._cube: list[int] | None = None

    def solve(self, cube: list[int]) -> Answer | None:
        if cube != self._cube:
            problem = self._job.problem
            assumed = list(dict.fromkeys(problem.assumptions + cube))
            self._narrowed = self._job.about(attrs.evolve(problem, assumptions=assumed))
            if not self._job.options.driver.searches_paths:
                return solve(self._narrowed)
            self._search, self._path = path_search(self._narrowed), Path([], [])
            self._cube, self._began = cube.copy(), self._job.monitor.budget.visits
        valuation = next(self._search.cubes(self._path), None)
        if valuation is None and not self._path.is_closed:
            return None
        self._cube = None
        return self._narrowed.answer(valuation)

    def split(self, path: Path) -> None:
        """Hand the driver's own path over, as far as its decisions are on projected variables."""
        problem, depth = self._job.problem, path.depth()
        spent = self._job.monitor.budget.visits - self._began
        if spent < _VISITS_PER_LITERAL_BUILT * problem.clauses.literals.size:
            return
        free = set(problem.projected).difference(map(abs, path.literals))
        decisions = set(self._path.decisions())
        for literal in self._path.literals:
            if abs(literal) in free:
                (path.split if literal in decisions else path.literals.append)(literal)
            elif literal in decisions:
                break
        if path.depth() == depth:
            self._job.look_ahead(path)
