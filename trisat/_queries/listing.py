"""All the models of a job, as disjoint cubes or one by one."""

from __future__ import annotations

from collections.abc import Iterator

from trisat._core.budget import within_budget
from trisat._drivers import dispatch
from trisat._drivers.cdcl import Cdcl
from trisat._drivers.job import Job
from trisat._engine.chronological import PathSearch
from trisat._engine.path import Path
from trisat._queries.cubes import CubesBySolving, CubesByWitness
from trisat._queries.expansion import Expansion


def first_model(job: Job, successor: str) -> list[int] | None:
    """A full inner model, with which the algorithm `successor` goes on."""
    valuation = dispatch.solve(job).valuation
    return None if valuation is None else hand_over(job, valuation, successor)


def hand_over(job: Job, valuation: list[int], successor: str) -> list[int]:
    """Check and complete `valuation`. What `cdcl` has counted so far becomes `successor`'s."""
    job.monitor.switch("cdcl", job.options.structure_name)
    job.monitor.algorithm = successor
    return job.problem.checked(valuation)


def cube_search(job: Job, model: list[int] | None) -> PathSearch:
    """The search that lists cubes by the job's algorithm. `auto` needs a `model` to start from."""
    options, problem = job.options, job.problem
    if model is not None:
        return CubesByWitness(job, model)
    if options.driver.enumerates and len(problem.projected) == problem.variable_count:
        return dispatch.path_search(job)
    if options.algorithm == "cdcl":
        return CubesBySolving(job, Cdcl(job, problem.projected))
    return CubesBySolving(job, dispatch.FromScratch(job))


def inner_cubes(job: Job) -> Iterator[list[int]]:
    """Disjoint cubes over the projected variables. Each step enters the budget by itself."""

    def search() -> Iterator[list[int]]:
        model = None
        if job.options.algorithm != "auto" or (model := first_model(job, "cdcl")) is not None:
            yield from cube_search(job, model).cubes(Path([], []))

    return within_budget(job.monitor.budget, search())


def expanded(job: Job, cubes: Iterator[list[int]], as_cubes: bool) -> Iterator[list[int]]:
    """Inner cubes in the user's variables: as they are, or as the models that they cover."""
    problem, budget = job.problem, job.monitor.budget
    if as_cubes:
        return (sorted(problem.numbering.outer_literals(cube), key=abs) for cube in cubes)
    with budget:
        names = problem.model_names()
        return Expansion(names, problem.numbering, budget).models(cubes)
