"""What a driver is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import attrs

from trisat._core.clause_set import ClauseSet
from trisat._core.monitor import Monitor
from trisat._core.packed import PackedClauses
from trisat._drivers.plan import Plan
from trisat._drivers.problem import Problem
from trisat._drivers.registry import GUESSING, PROPAGATORS, load
from trisat._propagators.assignment import Assignment

if TYPE_CHECKING:
    from trisat._drivers.heuristics.heuristic import Heuristic
    from trisat._propagators.propagator import Propagator


@attrs.frozen
class Answer:
    """In inner literals: a `valuation` that is a model with the rest false; or None and a core."""

    valuation: list[int] | None
    core: list[int] | None
    algorithm: str
    structure: str


@attrs.frozen
class Job:
    """A problem and a plan. Work on it only inside `with job.monitor.budget`."""

    problem: Problem
    plan: Plan
    monitor: Monitor

    def solve(self) -> Answer:
        if self.plan.driver.enumerates:
            return self.answer(next(self.cubes(), None))
        answer: Answer = load(f"{self.plan.driver.module}:solve")(self)
        return answer

    def cubes(self) -> Iterator[list[int]]:
        """Disjoint inner valuations that cover the models, from a driver that `enumerates`."""
        cubes: Iterator[list[int]] = load(f"{self.plan.driver.module}:cubes")(self)
        return cubes

    def using(self, algorithm: str) -> Job:
        return attrs.evolve(self, plan=attrs.evolve(self.plan, algorithm=algorithm))

    def answer(self, valuation: list[int] | None, core: list[int] | None = None) -> Answer:
        """Without a valuation, the core is by default all the assumptions."""
        if valuation is None and core is None:
            core = self.problem.assumptions
        return Answer(valuation, core, self.plan.algorithm, self.plan.structure_name)

    def conditioned(self) -> PackedClauses:
        """The clauses and a unit for each assumption, for a driver that has no other way."""
        if not self.problem.assumptions:
            return self.problem.clauses
        self.monitor.proof.assume(self.problem.assumptions)
        clauses = self.problem.clauses.copy()
        for literal in self.problem.assumptions:
            clauses.add([literal])
        return clauses

    def clause_set(self, clauses: PackedClauses) -> ClauseSet:
        kind = self.plan.clause_set
        assert kind is not None
        self._certify(clauses)
        result = kind._for_search(clauses)
        self.monitor.built(result._size())
        return result

    def splitter(self) -> Callable[[ClauseSet], int]:
        """The heuristic, as a function from a clause set to a literal."""
        rule = load(GUESSING[self.plan.heuristic_name])
        return partial(rule.choose_in, blank=Assignment(self.problem.variable_count))

    def cursor(self, clauses: PackedClauses) -> tuple[Propagator, Heuristic]:
        """The structure as a propagator on `clauses`, and the heuristic that watches it."""
        if self.plan.clause_set is not None:
            self._certify(clauses)
        propagator = new_propagator(self.plan, clauses, self.problem.variable_count, self.monitor)
        heuristic = new_heuristic(self.plan, clauses, propagator)
        self.monitor.built(propagator.stored())
        return propagator, heuristic

    def _certify(self, clauses: PackedClauses) -> None:
        if self.monitor.proof.wanted:
            from trisat._drivers.certifier import Certifier

            self.monitor.proof = Certifier(clauses, self.problem.variable_count, self.monitor)


def new_propagator(
    plan: Plan, clauses: PackedClauses, variable_count: int, monitor: Monitor
) -> Propagator:
    if plan.clause_set is None:
        make = load(PROPAGATORS[plan.structure_name])
    else:
        make = partial(load("_propagators.set_stack:SetStack"), plan.clause_set)
    propagator: Propagator = make(clauses, variable_count, monitor)
    return propagator


def new_heuristic(plan: Plan, clauses: PackedClauses, propagator: Propagator) -> Heuristic:
    make = load(GUESSING[plan.heuristic_name])
    heuristic: Heuristic = make(clauses, propagator.assignment, plan.seed)
    return heuristic
