"""`backbone`: what all the models agree on."""

from __future__ import annotations

from trisat._core.budget import UNLIMITED
from trisat._core.errors import InputError
from trisat._core.limits import new_budget
from trisat._drivers.job import Job
from trisat._drivers.options import new_options
from trisat._drivers.problem import Input, new_problem
from trisat._engine.monitor import Monitor
from trisat._queries.fixed_literals import fixed_literals
from trisat._queries.listing import first_model
from trisat._queries.witness import Witness


def backbone(x: Input, *, timeout: float | None = None, memory: float | None = None) -> list[int]:
    """The literals that are true in every model of `x`, sorted by variable.

    It costs one `solve`, and at most one incremental search for each variable. If there is no
    model, it raises `InputError`; after `timeout` seconds, or at `memory` MB, a `LimitError`.

    >>> backbone([[1, 2], [1, -2], [-1, -3], [2, 4]])
    [1, -3]
    """
    with new_budget(timeout, memory) as budget:
        return job_backbone(Job(new_problem(x), new_options(), Monitor(budget)))


def job_backbone(job: Job) -> list[int]:
    """On the projected variables."""
    problem = job.problem
    if (model := first_model(job, "cdcl")) is None:
        raise InputError("the formula is unsatisfiable, so it has no backbone")
    witness = Witness(job, problem.clauses, problem.variable_count, model)
    wanted = set(problem.projected)
    found = fixed_literals(witness, problem.projected, UNLIMITED, UNLIMITED)
    return sorted(problem.numbering.outer_literals([x for x in found if abs(x) in wanted]), key=abs)
