"""`models` and `cubes`: lazy, and without blocking clauses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

from trisat._core.errors import UsageError
from trisat._core.limits import new_budget
from trisat._core.monitor import Monitor
from trisat._drivers.job import Job
from trisat._drivers.plan import Structure, new_plan
from trisat._drivers.problem import Input, new_problem


def new_job(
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
) -> Job:
    plan = new_plan("trail" if algorithm == "auto" else algorithm, structure, heuristic, None, seed)
    if not plan.driver.enumerates:
        raise UsageError(f"{algorithm} does not enumerate; these do: dpll, trail")
    with new_budget(timeout, memory) as budget:
        problem = new_problem(x, assumptions=assumptions, variables=variables, project=project)
    return Job(problem, plan, Monitor(budget))


def job_cubes(job: Job) -> Iterator[list[int]]:
    found = job.cubes()
    while True:
        with job.monitor.budget:
            cube = next(found, None)
        if cube is None:
            return
        yield sorted(job.problem.numbering.outer_literals(cube), key=abs)


def job_models(job: Job) -> Iterator[list[int]]:
    problem = job.problem
    variables = sorted([*problem.numbering.names.to_list(), *problem.unused()])
    if problem.projection is not None:
        variables = problem.numbering.outer_literals(problem.projection)
    seen = set()
    for cube in job_cubes(job):
        fixed = {abs(literal): (literal,) for literal in cube}
        for model in product(*[fixed.get(v, (-v, v)) for v in variables]):
            if model not in seen:
                if problem.projection is not None:
                    seen.add(model)
                yield list(model)


def cubes(x: Input, **options: Any) -> Iterator[list[int]]:
    """Disjoint partial valuations that cover the models."""
    return job_cubes(new_job(x, **options))


def models(x: Input, **options: Any) -> Iterator[list[int]]:
    """Each model once."""
    return job_models(new_job(x, **options))
