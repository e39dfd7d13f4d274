"""`count`: the exact number of models."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from trisat._api.jobs import new_job, options_for_all_models
from trisat._core.literals import check_variables
from trisat._drivers.job import Job
from trisat._drivers.options import Rule, Structure
from trisat._drivers.problem import Input
from trisat._drivers.variable_order import Order
from trisat._formats.directives import count_factor
from trisat._queries import audit
from trisat._queries.model_count import sequential_count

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
    heuristic: Rule | None = None,
    order: Order | None = None,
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
    A `Cnf` from a weighted file raises `InputError`, and the count of one from a file with a
    `MUST MULTIPLY BY` line includes that factor. The other options are as for `solve`.

    >>> count([[1, 2], [-2, 3]]), count([[1, 2], [-2, 3]], project=[1, 3])
    (4, 3)
    >>> count([[1, 2]], variables=100) == 3 * 2**98
    True
    """
    project = None if project is None else check_variables(project, "the projection")
    factor = count_factor(x, project)
    options = options_for_all_models(
        algorithm, heuristic, structure=structure, seed=seed, timeout=timeout, memory=memory,
        order=order, jobs=jobs, executor=executor, checkpoint=checkpoint,
    )  # fmt: skip
    return factor * job_count(new_job(x, options, project, variables, assumptions))


def job_count(job: Job) -> int:
    with audit.naming_faults(job.options):
        if job.options.is_parallel:
            from trisat._parallel import search

            found = search.count(job)
        else:
            found = sequential_count(job)
    audit.confirm_count(job, found)
    return found
