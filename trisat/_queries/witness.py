"""A model under a stack of assumptions, kept up by CDCL: what counting and listing are led by."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

import attrs
from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, filled, zeros
from trisat._core.literals import decode, encode, magnitude
from trisat._core.packed import PackedClauses
from trisat._drivers.job import Job
from trisat._engine.assignment import NO_CLAUSE, Assignment
from trisat._engine.heuristics.heuristic import SATISFIED, Heuristic
from trisat._engine.heuristics.vsids import Vsids
from trisat._engine.phases import Phases
from trisat._engine.search import Search

_TECHNIQUES: Final = frozenset(["minimize", "reduce", "focused-restarts", "stable-restarts"])
_CONFLICTS_PER_HALVING: Final = 256


@final
class Witness:
    """Literals are codes. The clauses have a model, and `model` is where searches start from.

    The stack is the floor of one search. Its trail holds the assumptions and literals that they
    imply. It may gain such literals at any call, and loses them only by `pop`.
    """

    def __init__(self, job: Job, clauses: PackedClauses, count: i64, model: list[int]) -> None:
        options = attrs.evolve(job.options, techniques=_TECHNIQUES, seed=0)
        propagator = options.new_propagator(clauses, count, job.monitor)
        self.assignment: Final = propagator.assignment
        self.monitor: Final = propagator.monitor
        # For each variable, its literal in the last model found for its component.
        self.model: Final = IntVector(count + 1)
        for variable in range(count + 1):
            self.model.push(2 * variable + 1)
        for literal in model:
            self.model.set(magnitude(literal), encode(literal))
        self.order: Final = ComponentOrder(self.assignment, self.model)
        self.search: Final = Search(propagator, self.order, options)
        self._propagator: Final = propagator
        # The last level of the trail with no assumption, with one, with two, and so on.
        self._floors: Final = filled(1, 0)
        conflict = propagator.propagate()
        assert conflict == NO_CLAUSE, "the clauses have no model"
        for literal in self.assignment.literals():
            self.model.set(magnitude(literal), encode(literal))
        # The variables of the clauses that are open at the start, ascending.
        self.variables: Final = _open_variables(clauses, self.assignment)

    def push(self, literal: i64) -> None:
        """Assume a literal that is known to leave a model."""
        holds = self._propagator.assume(literal)
        assert holds, "the assumptions have no model"
        self._floors.push(self.assignment.level)

    def pop(self) -> None:
        self._floors.pop()
        self._propagator.backtrack(self._floors.last())

    def try_push(self, literal: i64, variables: vec[i32]) -> bool | None:
        """Push `literal` if that leaves a model, and make that the `model` of `variables`.

        They must include every open variable that open clauses link to `literal`. Gives None, with
        nothing pushed, at a pause.
        """
        if self.assignment.is_false(literal):
            return False
        found: bool | None = True
        conflict = self._follow_model(literal, variables)
        if conflict != NO_CLAUSE:
            found = self._run([decode(literal)], variables, conflict)
        if found:
            self._keep_model(variables)
            self._floors.push(max(self._floors.last(), self.assignment.level_of(literal)))
        self._propagator.backtrack(self._floors.last())
        return found

    def find(self, literals: list[int]) -> bool | None:
        """Find a `model` with all these signed literals, and push none. Else see `search.core`."""
        found = self._run(literals, self.variables, NO_CLAUSE)
        if found:
            self._keep_model(self.variables)
            for literal in literals:
                self.model.set(magnitude(literal), encode(literal))
        self._propagator.backtrack(self._floors.last())
        return found

    def _follow_model(self, literal: i64, variables: vec[i32]) -> i64:
        """Decide `literal`, then the old model. Most often that meets no conflict."""
        assignment, propagator = self.assignment, self._propagator
        conflict: i64 = NO_CLAUSE
        if assignment.is_open(literal):
            assignment.decide(literal)
            conflict = propagator.propagate()
        self.monitor.budget.visit(len(variables) >> 2)
        for variable in variables:
            if conflict != NO_CLAUSE:
                break
            if assignment.is_open(2 * i64(variable)):
                assignment.decide(self.model.get(i64(variable)))
                conflict = propagator.propagate()
        return conflict

    def _run(self, literals: list[int], variables: vec[i32], conflict: i64) -> bool | None:
        search = self.search
        search.floor, self.order.pending = self._floors.last(), variables
        search.assume(literals, keeps_trail=True)
        if conflict != NO_CLAUSE:
            search.learn(conflict)
        return search.run()

    def _keep_model(self, variables: vec[i32]) -> None:
        values, model = self.assignment.values, self.model.items
        for variable in variables:
            # TRUE is 1 and FALSE is 2.
            model[i64(variable)] = 2 * variable + i32(values[2 * i64(variable)]) - 1


@final
class ComponentOrder(Heuristic):
    """VSIDS on the variables of one component, with the signs of the last model."""

    def __init__(self, assignment: Assignment, model: IntVector) -> None:
        super().__init__(PackedClauses(), assignment, 0)
        # The variables to take in at the next decision. Many searches fail before they need one.
        self.pending = zeros(0)
        # For each variable, roughly how many recent conflicts it took part in.
        self.conflicts: Final = filled(assignment.variable_count + 1, 0)
        self._bumps: i64 = 0
        self._model: Final = model
        self._vsids: Final = Vsids(PackedClauses(), assignment, 0)
        self._phases: Final = Phases(assignment, 0)

    def choose(self) -> i64:
        if len(self.pending) > 0:
            for variable in self.pending:
                self._vsids.include(i64(variable))
                self._phases.saved.set(i64(variable), self._model.get(i64(variable)))
            self.pending = self.pending[:0]
        literal = self._vsids.choose()
        if literal == SATISFIED:
            return literal
        return self._phases.literal(literal >> 1, False)

    def backtrack(self, level: i64) -> None:
        self._phases.save(level)
        self._vsids.backtrack(level)

    def bump(self, variables: IntVector) -> None:
        self._vsids.bump(variables)
        conflicts = self.conflicts.items
        for i in range(variables.size):
            conflicts[variables.get(i)] += 1
        self._bumps += 1
        if self._bumps % _CONFLICTS_PER_HALVING == 0:
            for variable in range(len(conflicts)):
                conflicts[variable] >>= 1

    def check(self) -> None:
        self._vsids.check()


def _open_variables(clauses: PackedClauses, assignment: Assignment) -> vec[i32]:
    occurring = clauses.variables().sorted_keys()
    variables = IntVector(occurring.size)
    for i in range(occurring.size):
        if assignment.is_open(2 * occurring.get(i)):
            variables.push(occurring.get(i))
    return variables.items[: variables.size]
