"""The count of a job, in one process: a number, or a value of another semiring."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from trisat._drivers.job import Job
from trisat._drivers.symbolic.splitting import by_splitting
from trisat._queries.counter.preparation import Preparation
from trisat._queries.counter.semiring import Semiring, Weighting
from trisat._queries.counter.splits import value_of
from trisat._queries.listing import first_model, inner_cubes

_Semiring = TypeVar("_Semiring", bound=Semiring)
# Far more than `solve` allows, since components do badly on the helpers of a counter.
_SPLITTING_EFFORT = 200
# The visits of a first try, for each literal. Most counts cost less than simplifying further would.
_FIRST_TRY = 3000


def sequential_count(job: Job) -> int:
    problem = job.problem
    free, width = problem.free_count(), len(problem.projected)
    if job.options.algorithm != "auto":
        return sum(1 << width - len(cube) for cube in inner_cubes(job)) << free
    with job.monitor.budget:
        count, _ = count_in(lambda vs: Weighting(max(vs, default=0), problem.weights), job)
    return count << free


def count_in(
    new_semiring: Callable[[list[int]], _Semiring], job: Job, keeps_projection: bool = False
) -> tuple[int, _Semiring]:
    """The value of the models, and the semiring that was made for the counted variables.

    With `keeps_projection` those are the projected ones. Otherwise, each set defines the other.
    """
    problem = job.problem
    if (splits := by_splitting(job, _SPLITTING_EFFORT)) is not None:
        semiring = new_semiring(problem.projected)
        return value_of(splits, problem, semiring), semiring
    if (model := first_model(job, "components")) is None or not problem.projected:
        return int(model is not None), new_semiring(problem.projected)
    preparation = Preparation(job, model, keeps_projection)
    ready = preparation.simplify().result()
    semiring = new_semiring(ready.counted)
    value = ready.count(semiring, _FIRST_TRY * (1 + ready.job.problem.clauses.literals.size))
    if value is None:
        ready = preparation.simplify_further().result()
        semiring = new_semiring(ready.counted)
        value = ready.count(semiring)
    assert value is not None
    return value, semiring
