"""`count` and `weighted_count`: the exact number of models, and their exact weight."""

from __future__ import annotations

import os
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

from trisat._api.jobs import new_job, options_for_all_models, weights_for
from trisat._core.literals import check_variables
from trisat._core.weights import Weights
from trisat._drivers.job import Job
from trisat._drivers.options import Rule, Structure
from trisat._drivers.problem import Input
from trisat._drivers.variable_order import Order
from trisat._formats.directives import count_factor
from trisat._formats.weights import weight_factor
from trisat._queries import audit
from trisat._queries.model_count import sequential_count
from trisat._queries.weighted import weighted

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
    A `Cnf` from a weighted file needs `weighted_count`, and the count of one from a file with a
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


def weighted_count(
    x: Input,
    weights: Weights | None = None,
    *,
    project: Iterable[int] | None = None,
    variables: Iterable[int] | int | None = None,
    assumptions: Iterable[int] = (),
    timeout: float | None = None,
    memory: float | None = None,
    seed: int = 0,
    jobs: int = 1,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Fraction:
    """The sum, over the models of `x`, of the product of the weights of their literals.

    `weights` maps literals to numbers, which may be zero or negative. By default they are those of
    a `Cnf`'s file. A literal that is left out weighs 1, and a float is the decimal that it prints
    as. Under a projection, only the projected literals weigh. The cost and the other options are
    as for `count`.

    >>> weighted_count([[1, 2]], {1: 0.3, -1: 0.7, 2: 0.5, -2: 0.5})
    Fraction(13, 20)
    """
    project = None if project is None else check_variables(project, "the projection")
    options = options_for_all_models(
        "auto", seed=seed, timeout=timeout, memory=memory,
        jobs=jobs, executor=executor, checkpoint=checkpoint,
    )  # fmt: skip
    job = new_job(x, options, project, variables, assumptions)
    with job.monitor.budget:
        factor, checked = weight_factor(x, project), weights_for(x, weights)
    return factor * job_weighted_count(job, checked)


def job_weighted_count(job: Job, weights: dict[int, Fraction]) -> Fraction:
    with job.monitor.budget:
        unit, problem = weighted(job.problem, weights)
    return unit * job_count(job.about(problem)) if unit else unit


def job_count(job: Job) -> int:
    with audit.naming_faults(job.options):
        if job.options.is_parallel:
            from trisat._parallel import search

            found = search.count(job)
        else:
            found = sequential_count(job)
    audit.confirm_count(job, found)
    return found
