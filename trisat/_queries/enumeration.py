"""`models` and `cubes`: lazy, and without blocking clauses."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

import attrs

from trisat._drivers.cdcl.search import Search
from trisat._drivers.job import Job, new_propagator
from trisat._drivers.plan import Structure
from trisat._drivers.problem import Input
from trisat._drivers.solve import spread_of
from trisat._queries.descent import Descent, cubes_by_solving
from trisat._queries.expansion import Expansion, under
from trisat._queries.oracle import Oracle
from trisat._queries.query import Query, new_job as new_job

if TYPE_CHECKING:
    from concurrent.futures import Executor


def models(
    x: Input,
    *,
    project: Iterable[int] | None = None,
    variables: Iterable[int] | int | None = None,
    assumptions: Iterable[int] = (),
    algorithm: str = "auto",
    structure: Structure | None = None,
    heuristic: str | None = None,
    timeout: float | None = None,
    memory: float | None = None,
    seed: int = 0,
    jobs: int = 1,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Iterator[list[int]]:
    """Each model of `x` once, lazily, as a new list of literals sorted by variable.

    The options are those of `count`, which gives the number of these lists. With a projection,
    each is a valuation of those variables that extends to a model. A model may take exponential
    time to find, but memory does not grow with the number found.

    Bad arguments raise at the call, and a limit raises its `LimitError` from the iterator.
    `timeout` runs from the call, so it includes the time spent between models. Workers run a
    little ahead of the iterator, until it ends or is closed. From a `checkpoint` it gives every
    model that was not yet given, and may repeat the last few that were.

    >>> sorted(models([[1, 2], [-1, -2]]))
    [[-1, 2], [1, -2]]
    >>> sorted(models([[1, 2], [-2, 3]], project=[1, 3]))
    [[-1, 3], [1, -3], [1, 3]]
    """
    spread = spread_of(jobs, executor, checkpoint)
    job = new_job(
        x, project=project, variables=variables, assumptions=assumptions, algorithm=algorithm,
        structure=structure, heuristic=heuristic, timeout=timeout, memory=memory, seed=seed,
    )  # fmt: skip
    return job_models(job) if spread is None else spread.enumeration(job, False).items()


def cubes(
    x: Input,
    *,
    project: Iterable[int] | None = None,
    variables: Iterable[int] | int | None = None,
    assumptions: Iterable[int] = (),
    algorithm: str = "auto",
    structure: Structure | None = None,
    heuristic: str | None = None,
    timeout: float | None = None,
    memory: float | None = None,
    seed: int = 0,
    jobs: int = 1,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Iterator[list[int]]:
    """Disjoint partial valuations that cover the models, lazily, each sorted by variable.

    Every way to complete a cube is one of `models`, and each of those completes just one cube.
    Cubes need not be minimal: for that, see `prime_implicants`. Options, cost and errors are as
    for `models`.

    >>> list(cubes([[1, 2, 3]], algorithm="trail", heuristic="first"))
    [[1], [-1, 2], [-1, -2, 3]]
    """
    spread = spread_of(jobs, executor, checkpoint)
    job = new_job(
        x, project=project, variables=variables, assumptions=assumptions, algorithm=algorithm,
        structure=structure, heuristic=heuristic, timeout=timeout, memory=memory, seed=seed,
    )  # fmt: skip
    return job_cubes(job) if spread is None else spread.enumeration(job, True).items()


def job_models(job: Query, cubes: Iterator[list[int]] | None = None) -> Iterator[list[int]]:
    """The models of these inner cubes, or by default all."""
    numbering, budget = job.problem.numbering, job.monitor.budget
    with budget:
        names = numbering.outer_literals(job.shown)
        if job.unused_count() > 0:
            for name in job.problem.unused():
                budget.tick(8)
                names.append(name)
            names.sort()
        return Expansion(names, numbering, budget).models(cubes or inner_cubes(job))


def job_cubes(job: Query) -> Iterator[list[int]]:
    outer = job.problem.numbering.outer_literals
    return (sorted(outer(cube), key=abs) for cube in inner_cubes(job))


def inner_cubes(job: Query) -> Iterator[list[int]]:
    """Disjoint cubes over `job.shown`, in no order. Each step enters the budget by itself."""
    return under(job.monitor.budget, _cubes(job))


def _cubes(job: Query) -> Iterator[list[int]]:
    problem, shown = job.problem, job.shown
    if job.plan.algorithm == "auto":
        if (model := job.first_model("cdcl")) is not None:
            clauses = job.conditioned()
            propagator = new_propagator(job.plan, clauses, problem.variable_count, job.monitor)
            yield from Descent(clauses, Oracle(propagator, model), shown).cubes()
    elif not job.plan.driver.enumerates or len(shown) < problem.numbering.count():
        yield from cubes_by_solving(job.conditioned(), problem.variable_count, shown, _solver(job))
    elif problem.diagram is None:
        yield from job.cubes()
    else:
        # The shown variables define the auxiliary ones, so cubes stay disjoint without those.
        yield from ([x for x in cube if abs(x) <= len(shown)] for cube in job.cubes())


def _solver(job: Job) -> Callable[[list[int]], list[int] | None]:
    """The job's algorithm, as a function from further assumptions to a valuation or None."""
    problem, plan = job.problem, job.plan

    def afresh(cube: list[int]) -> list[int] | None:
        assumptions = list(dict.fromkeys(problem.assumptions + cube))
        narrowed = attrs.evolve(problem, assumptions=assumptions)
        return Job(narrowed, plan, job.monitor).solve().valuation

    if plan.algorithm != "cdcl":
        return afresh
    search = Search(*job.cursor(problem.clauses), problem.clauses, plan.techniques, plan.seed)

    def incrementally(cube: list[int]) -> list[int] | None:
        search.assume(problem.assumptions + cube)
        return search.assignment.literals() if search.run() else None

    return incrementally
