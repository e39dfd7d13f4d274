"""`models` and `cubes`: lazy, and without blocking clauses."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from trisat._api.jobs import new_job, options_for_all_models
from trisat._drivers.job import Job
from trisat._drivers.options import Rule, Structure
from trisat._drivers.problem import Input
from trisat._drivers.variable_order import Order
from trisat._queries import audit
from trisat._queries.listing import expanded, inner_cubes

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
    heuristic: Rule | None = None,
    order: Order | None = None,
    timeout: float | None = None,
    memory: float | None = None,
    seed: int = 0,
    jobs: int = 1,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Iterator[list[int]]:
    """Each model of `x` once, lazily, as a new list of literals sorted by variable.

    The options are those of `count`, which gives the number of these lists, times any factor that
    the file names. With a projection, each is a valuation of those variables that extends to a
    model. A model may take exponential time to find, but memory does not grow with the number.

    Bad arguments raise at the call, and a limit raises its `LimitError` from the iterator.
    `timeout` runs from the call, so it includes the time spent between models. Workers run a
    little ahead of the iterator, until it ends or is closed. From a `checkpoint` it gives every
    model that was not yet given, and may repeat the last few that were.

    >>> sorted(models([[1, 2], [-1, -2]]))
    [[-1, 2], [1, -2]]
    >>> sorted(models([[1, 2], [-2, 3]], project=[1, 3]))
    [[-1, 3], [1, -3], [1, 3]]
    """
    options = options_for_all_models(
        algorithm, heuristic, structure=structure, seed=seed, timeout=timeout, memory=memory,
        order=order, jobs=jobs, executor=executor, checkpoint=checkpoint,
    )  # fmt: skip
    return job_items(new_job(x, options, project, variables, assumptions), as_cubes=False)


def cubes(
    x: Input,
    *,
    project: Iterable[int] | None = None,
    variables: Iterable[int] | int | None = None,
    assumptions: Iterable[int] = (),
    algorithm: str = "auto",
    structure: Structure | None = None,
    heuristic: Rule | None = None,
    order: Order | None = None,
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
    options = options_for_all_models(
        algorithm, heuristic, structure=structure, seed=seed, timeout=timeout, memory=memory,
        order=order, jobs=jobs, executor=executor, checkpoint=checkpoint,
    )  # fmt: skip
    return job_items(new_job(x, options, project, variables, assumptions), as_cubes=True)


def job_items(job: Job, as_cubes: bool) -> Iterator[list[int]]:
    if job.options.is_parallel:
        from trisat._parallel.listing import Enumeration

        return Enumeration(job, as_cubes).items()
    found = inner_cubes(job)
    return expanded(job, audit.all_cubes(job, found) if job.options.is_audited else found, as_cubes)
