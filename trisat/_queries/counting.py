"""`count`: the exact number of models."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from trisat._drivers.job import new_propagator
from trisat._drivers.plan import Structure
from trisat._drivers.problem import Input
from trisat._drivers.solve import spread_of
from trisat._formats.directives import refuse_weighted
from trisat._queries.counter.cache import Cache, cache_bytes
from trisat._queries.counter.preparation import prepared
from trisat._queries.counter.search import count_models
from trisat._queries.enumeration import inner_cubes
from trisat._queries.oracle import Oracle
from trisat._queries.query import Query, new_job

if TYPE_CHECKING:
    from concurrent.futures import Executor


def count(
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
) -> int:
    """The exact number of models of `x` in which all `assumptions` hold.

    `x` is as for `solve`. Its variables are 1 to the declared number for a `Cnf`, and otherwise
    those that occur; `variables`, a collection or a number, overrides that. With `project`, or
    else a `Cnf`'s own projection, models that agree on those variables count as one.

    `auto` splits the formula into independent components and caches their counts. That is
    exponential at worst, but need not visit each model. Any other `algorithm` adds up its `cubes`.
    After `timeout` seconds it raises `TimeLimitError`, and at `memory` MB `MemoryLimitError`.
    A `Cnf` from a weighted file raises `InputError`. `jobs`, `executor` and `checkpoint` are as
    for `solve`.

    >>> count([[1, 2], [-2, 3]]), count([[1, 2], [-2, 3]], project=[1, 3])
    (4, 3)
    >>> count([[1, 2]], variables=100) == 3 * 2**98
    True
    """
    refuse_weighted(x)
    spread = spread_of(jobs, executor, checkpoint)
    job = new_job(
        x, project=project, variables=variables, assumptions=assumptions, algorithm=algorithm,
        structure=structure, heuristic=heuristic, timeout=timeout, memory=memory, seed=seed,
    )  # fmt: skip
    return job_count(job) if spread is None else spread.count(job)


def job_count(job: Query) -> int:
    unused = job.unused_count()
    if job.plan.algorithm == "auto":
        with job.monitor.budget:
            return _by_components(job) << unused
    shown = len(job.shown)
    return sum(1 << shown - len(cube) for cube in inner_cubes(job)) << unused


def _by_components(job: Query) -> int:
    model = job.first_model("components")
    if model is None:
        return 0
    if not job.shown:
        return 1
    clauses, model, counted = prepared(job, model)
    oracle = Oracle(new_propagator(job.plan, clauses, len(model), job.monitor), model)
    cache = Cache(cache_bytes(job.monitor.budget))
    return count_models(clauses, oracle, counted, cache, job.plan.seed)
