"""The driver `cdcl`: simplify, then search and inprocess by turns."""

from __future__ import annotations

from collections.abc import Sequence

from trisat._core.literals import encode
from trisat._core.packed import PackedClauses
from trisat._drivers.cdcl_on_sets import cdcl
from trisat._drivers.job import Answer, Job
from trisat._drivers.options import Options
from trisat._drivers.problem import Problem
from trisat._engine.heuristics.heuristic import Heuristic
from trisat._engine.lookahead import look_ahead
from trisat._engine.matrix import fits
from trisat._engine.monitor import Monitor, Pause
from trisat._engine.path import Path
from trisat._engine.propagators.propagator import Propagator
from trisat._engine.propagators.set_stack import SetStack
from trisat._engine.search import Search
from trisat._inprocess.scheduler import Scheduler
from trisat._inprocess.vivification import Vivification


class Cdcl:
    """A `CubeSolver` that simplifies first, and now and then. What it learns serves every cube.

    Simplification may eliminate a variable that is not in `keep`, and a cube then says nothing of
    it. That is sound: a refutation holds all the more, and a model is still one of the formula.
    """

    def __init__(self, job: Job, keep: Sequence[int] = ()) -> None:
        self.job = job
        problem, options = job.problem, job.options
        clauses, rows = _without_parities(job)
        self._scheduler = Scheduler(
            _usable_techniques(job) - ({"lucky"} if rows.count() else set()),
            problem.variable_count,
            [*problem.assumptions, *keep, *rows.literals.to_list()],
            job.monitor,
            options.interval_scale,
            options.seed,
        )
        if _is_mostly_counters(problem):
            self._scheduler.postpone(clauses)
        else:
            clauses = self._scheduler.preprocess(clauses, problem.assumptions)
        self.search = new_search(*job.cursor(clauses, self._scheduler.variable_count), options)
        if rows.count():
            self.search.set_parities(rows)
        for literal in self._scheduler.phases:
            self.search.phases.saved.set(abs(literal), encode(literal))
        self._cube: list[int] | None = None

    def solve(self, cube: list[int]) -> Answer | None:
        problem, search = self.job.problem, self.search
        if cube != self._cube:
            self._cube = cube.copy()
            search.assume(problem.assumptions + cube)
        satisfiable = self._search_and_inprocess()
        if satisfiable is None:
            return None
        self._cube, self.job.monitor.algorithm = None, "cdcl"
        if not satisfiable:
            return Answer(None, search.core)
        scheduler, literals = self._scheduler, search.assignment.literals()
        model = scheduler.extension.extend(
            literals, scheduler.variable_count, self.job.options.seed
        )
        if search.parities.count():
            return Answer(problem.with_helpers(model))
        return Answer(model[: problem.variable_count])

    def _search_and_inprocess(self) -> bool | None:
        monitor, scheduler = self.job.monitor, self._scheduler
        while True:
            if scheduler.visits_left() <= 0:
                scheduler.inprocess(self.search)
            with Pause(monitor, visits=scheduler.visits_left()):
                graph = self.search.propagator
                status = (
                    cdcl(self.search, graph) if isinstance(graph, SetStack) else self.search.run()
                )
            if status is not None or monitor.must_pause():
                return status

    def split(self, path: Path) -> None:
        problem = self.job.problem
        self.leave_cube()
        assumed = problem.assumptions + path.literals
        if literal := look_ahead(self.search.propagator, assumed, problem.projected):
            path.split(literal)

    def leave_cube(self) -> None:
        """Go back to level 0."""
        self._cube = None
        self.search.assume([])


def _is_mostly_counters(problem: Problem) -> bool:
    """Our encodings of bounds are large and have little to simplify."""
    has_bounds = bool(problem.constraints) and problem.parity_clauses == 0
    return has_bounds and problem.variable_count > 2 * problem.numbering.named_count()


def _without_parities(job: Job) -> tuple[PackedClauses, PackedClauses]:
    """The clauses to search; and the XORs that a matrix is to have in the place of theirs."""
    problem = job.problem
    if problem.parity_clauses and job.options.may_use_matrix:
        from trisat._encodings.dispatch import parity_rows

        if fits(rows := parity_rows(problem.constraints, problem.numbering)):
            clauses = problem.clauses.copy()
            clauses.truncate(clauses.count() - problem.parity_clauses)
            return clauses, rows
    return problem.clauses, PackedClauses()


def _usable_techniques(job: Job) -> frozenset[str]:
    options, techniques = job.options, job.options.techniques
    if options.seed != 0:
        # It would give every seed the same model.
        techniques -= {"lucky"}
    # An added variable has no name to show a user.
    if options.has_own_heuristic or job.monitor.observer:
        techniques -= {"add-variables"}
    # The search that certifies a clause set's lemmas cannot define a variable.
    if job.monitor.proof.wanted and options.clause_set:
        techniques -= {"add-variables", "gauss"}
    return techniques


def new_search(propagator: Propagator, heuristic: Heuristic, options: Options) -> Search:
    """The CDCL search, with the inprocessing that the options ask for."""
    search = Search(propagator, heuristic, options)
    if "vivify" in options.techniques:
        search.inprocessors.append(Vivification(search))
    return search


def search_on(clauses: PackedClauses, count: int, options: Options, monitor: Monitor) -> Search:
    """As `new_search`, for clauses over `count` variables that are to be searched as they are."""
    propagator = options.new_propagator(clauses, count, monitor)
    return new_search(propagator, options.new_heuristic(clauses, propagator.assignment), options)


def solve(job: Job) -> Answer | None:
    return Cdcl(job).solve([])
