"""What a driver is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Protocol

import attrs

from trisat._core.clause_set import ClauseSet
from trisat._core.cnf import Clauses
from trisat._core.errors import UsageError
from trisat._core.packed import PackedClauses
from trisat._drivers.options import Options
from trisat._drivers.problem import Problem
from trisat._drivers.registry import HEURISTICS, load
from trisat._engine.assignment import Assignment
from trisat._engine.lookahead import look_ahead
from trisat._engine.monitor import Monitor
from trisat._engine.path import Path

if TYPE_CHECKING:
    from trisat._drivers.symbolic.orders import Orders
    from trisat._engine.heuristics.heuristic import Heuristic
    from trisat._engine.propagators.propagator import Propagator


@attrs.frozen
class Answer:
    """In inner literals: a `valuation` that is a model with the rest false; or None and a core.

    A refutation by elimination comes with its `orders`, from which it can be proved.
    """

    valuation: list[int] | None
    core: list[int] | None = None
    orders: Orders | None = None


class CubeSolver(Protocol):
    """A driver that decides one cube after another."""

    def solve(self, cube: list[int]) -> Answer | None:
        """Under the job's assumptions and `cube`. None at a pause; the same cube then goes on."""

    def split(self, path: Path) -> None:
        """The solver has paused on the tip of the path. Halve that, if possible."""


@attrs.frozen
class Job:
    """A problem, how to work on it, and where to report. Work only `with job.monitor.budget`."""

    problem: Problem
    options: Options
    monitor: Monitor

    def __attrs_post_init__(self) -> None:
        if self.options.has_own_heuristic:
            if self.problem.diagram is not None:
                raise UsageError(
                    "this trie has too many clauses to list, so the heuristic "
                    f"{self.options.heuristic_name} cannot be shown them"
                )
            if self.problem.has_helpers:
                raise UsageError(
                    "these constraints need helper variables, which have no names, so the "
                    f"heuristic {self.options.heuristic_name} cannot be shown them"
                )
            named = attrs.evolve(self.options, numbering=self.problem.numbering)
            object.__setattr__(self, "options", named)

    def about(self, problem: Problem) -> Job:
        return Job(problem, self.options, self.monitor)

    def answer(self, valuation: list[int] | None, orders: Orders | None = None) -> Answer:
        """For a driver that finds no smaller core than all the assumptions."""
        if valuation is None:
            return Answer(None, self.problem.assumptions, orders)
        return Answer(valuation)

    def conditioned(self) -> PackedClauses:
        """The clauses and a unit for each assumption, for a driver that has no other way."""
        self.monitor.proof.assume(self.problem.assumptions)
        return self.problem.conditioned()

    def clause_set(self, clauses: PackedClauses) -> ClauseSet:
        kind = self.options.clause_set
        assert kind is not None
        self._certify(clauses)
        if self.options.has_own_heuristic:
            # The user is shown these values, so they must compare with the user's own.
            result = kind.from_clauses(Clauses(clauses))
        else:
            result = kind._for_search(clauses)
        self.monitor.built(result.stored_size())
        return result

    def splitter(self) -> Callable[[ClauseSet], int]:
        """The heuristic, as a function from a clause set to a literal."""
        if self.options.has_own_heuristic:
            return self.options.own_rule().choose_in
        rule = load(HEURISTICS[self.options.heuristic_name])
        return partial(rule.choose_in, blank=Assignment(self.problem.variable_count))

    def cursor(
        self, clauses: PackedClauses, variable_count: int = 0
    ) -> tuple[Propagator, Heuristic]:
        """The structure as a propagator on `clauses`, and the heuristic that watches it."""
        if self.options.clause_set is not None:
            self._certify(clauses)
        count = variable_count or self.problem.variable_count
        propagator = self.options.new_propagator(clauses, count, self.monitor)
        heuristic = self.options.new_heuristic(clauses, propagator.assignment)
        self.monitor.built(propagator.stored())
        return propagator, heuristic

    def look_ahead(self, path: Path) -> None:
        """Halve the tip of the path, if possible, without disturbing a search that has paused."""
        if literal := look_ahead(self._spare_propagator, path.literals, self.problem.projected):
            path.split(literal)

    @cached_property
    def _spare_propagator(self) -> Propagator:
        problem = self.problem
        return self.options.new_propagator(self.conditioned(), problem.variable_count, self.monitor)

    def _certify(self, clauses: PackedClauses) -> None:
        if self.monitor.proof.wanted:
            from trisat._drivers.certifier import Certifier

            self.monitor.proof = Certifier(clauses, self.problem.variable_count, self.monitor)
