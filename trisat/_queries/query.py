"""A job that asks about all the models, and the checks that every such question shares."""

from __future__ import annotations

from collections.abc import Iterable

import attrs

from trisat._core.cnf import Cnf
from trisat._core.errors import SizeLimitError
from trisat._core.int_map import int_set
from trisat._core.limits import new_budget
from trisat._core.monitor import Monitor
from trisat._drivers.job import Job
from trisat._drivers.numbering import completed
from trisat._drivers.plan import Structure, new_plan
from trisat._drivers.problem import MAX_UNUSED_IN_MODEL, Input, new_problem
from trisat._drivers.registry import SPLITTING


@attrs.define
class Credit:
    """The algorithm and structure at work, or that gave the answer. `auto` changes them."""

    algorithm: str
    structure: str


@attrs.frozen
class Query(Job):
    credit: Credit

    @property
    def shown(self) -> list[int]:
        """The inner variables that tell one model from another."""
        if self.problem.projection is not None:
            return self.problem.projection
        return list(range(1, self.problem.numbering.count() + 1))

    def unused_count(self) -> int:
        """The variables of a model that have no inner number. Too many raise `SizeLimitError`."""
        count = self.problem.unused_count() if self.problem.projection is None else 0
        if count > MAX_UNUSED_IN_MODEL:
            raise SizeLimitError(
                f"{count} variables are declared but occur in no clause, and the limit is "
                f"{MAX_UNUSED_IN_MODEL}; declare fewer, or project onto those that matter"
            )
        return count

    def first_model(self, successor: str) -> list[int] | None:
        """A full inner model, by `solve`. If there is one, the credit passes to `successor`."""
        answer = self.solve()
        if answer.valuation is None:
            self.credit.algorithm, self.credit.structure = answer.algorithm, answer.structure
            return None
        self.credit.algorithm, self.credit.structure = successor, self.plan.structure_name
        model = completed(answer.valuation, self.problem.variable_count)
        if self.conditioned().first_unsatisfied(int_set(model)) >= 0:
            raise AssertionError("the search gave a wrong model: its structure or driver is faulty")
        return model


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
) -> Query:
    """Check the arguments of `models`, `cubes` or `count`, and start the clock."""
    plan = new_plan(algorithm, structure, heuristic, None, seed)
    if plan.algorithm == "auto" and heuristic is not None:
        # `auto` has its own way to choose, so a heuristic stands for the driver that uses it.
        plan = new_plan(
            "trail" if heuristic in SPLITTING else "cdcl", structure, heuristic, None, seed
        )
    if project is None and isinstance(x, Cnf):
        project = x.projection
    with new_budget(timeout, memory) as budget:
        problem = new_problem(x, assumptions=assumptions, variables=variables, project=project)
    return Query(problem, plan, Monitor(budget), Credit(plan.algorithm, plan.structure_name))
