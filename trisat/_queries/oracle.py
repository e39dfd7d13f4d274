"""CDCL under a stack of assumptions that always has a model: what counting and listing ask."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, filled
from trisat._core.budget import UNLIMITED
from trisat._core.literals import decode, encode, magnitude
from trisat._core.packed import PackedClauses
from trisat._drivers.cdcl.analysis import Analysis
from trisat._drivers.cdcl.phases import Phases
from trisat._drivers.cdcl.reduction import Reduction, renew_lease
from trisat._drivers.cdcl.restarts import Restarts
from trisat._drivers.heuristics.heuristic import SATISFIED
from trisat._drivers.heuristics.vsids import Vsids
from trisat._propagators.assignment import NO_CLAUSE
from trisat._propagators.propagator import Propagator

_CONFLICTS_PER_HALVING: Final = 256


@final
class Oracle:
    """Literals are codes. `model` must satisfy the clauses; what it leaves out is false.

    Unlike `Search`, it keeps its trail from one question to the next, and guesses only within the
    component that it is asked about. The trail holds the assumptions and literals that they imply.
    It may gain such literals at any call, and loses them only by `pop`.
    """

    def __init__(self, propagator: Propagator, model: list[int]) -> None:
        assignment, monitor = propagator.assignment, propagator.monitor
        self.assignment: Final = assignment
        self.monitor: Final = monitor
        # For each variable, its literal in the last model found for its component.
        self.witness: Final = IntVector(assignment.variable_count + 1)
        # For each variable, roughly how many recent conflicts it took part in.
        self.activity: Final = filled(assignment.variable_count + 1, 0)
        # `attempt` gives up when the monitor has counted this many conflicts.
        self.conflict_limit: i64 = UNLIMITED
        self._propagator: Final = propagator
        self._analysis: Final = Analysis(propagator, True)
        self._vsids: Final = Vsids(PackedClauses(), assignment, 0)
        self._phases: Final = Phases(assignment)
        self._restarts: Final = Restarts(monitor, True, True)
        self._reduction: Final = Reduction(propagator)
        # The last level of the trail with no assumption, with one, with two, and so on.
        self._floors: Final = filled(1, 0)
        for variable in range(assignment.variable_count + 1):
            self.witness.push(2 * variable + 1)
        for literal in model:
            self.witness.set(magnitude(literal), encode(literal))
        self._settle()

    def push(self, literal: i64) -> None:
        """Assume a literal that is known to leave a model."""
        self._enforce(literal)
        self._floors.push(self.assignment.level)

    def pop(self) -> None:
        self._floors.pop()
        self._propagator.backtrack(self._floors.last())

    def attempt(self, literal: i64, variables: vec[i32]) -> bool | None:
        """Push `literal` if that leaves a model, and make that the `witness` of `variables`.

        They must include every open variable that open clauses link to `literal`. Gives None, with
        nothing pushed, at the `conflict_limit`.
        """
        assignment = self.assignment
        if assignment.is_false(literal):
            return False
        conflict = self._follow_witness(literal, variables)
        if conflict != NO_CLAUSE:
            found = self._search(conflict, literal, variables)
            if not found:
                self._propagator.backtrack(self._floors.last())
                return found
        values, witness = assignment.values, self.witness.items
        for variable in variables:
            # TRUE is 1 and FALSE is 2.
            witness[i64(variable)] = 2 * variable + i32(values[2 * i64(variable)]) - 1
        self._floors.push(max(self._floors.last(), assignment.level_of(literal)))
        self._propagator.backtrack(self._floors.last())
        return True

    def _follow_witness(self, literal: i64, variables: vec[i32]) -> i64:
        """Guess `literal`, then the old model. Most often that meets no conflict."""
        assignment, propagator = self.assignment, self._propagator
        conflict: i64 = NO_CLAUSE
        if assignment.is_open(literal):
            assignment.guess(literal)
            conflict = propagator.propagate()
        self.monitor.budget.visit(len(variables) >> 2)
        for variable in variables:
            if conflict != NO_CLAUSE:
                break
            if assignment.is_open(2 * i64(variable)):
                assignment.guess(self.witness.get(i64(variable)))
                conflict = propagator.propagate()
        return conflict

    def _search(self, conflict: i64, literal: i64, variables: vec[i32]) -> bool | None:
        assignment = self.assignment
        prepared = False
        while True:
            if conflict != NO_CLAUSE:
                self._learn(conflict)
            elif self._reduction.is_due():
                self._reduce()
            elif assignment.is_false(literal):
                return False
            elif self.monitor.conflicts >= self.conflict_limit:
                return None
            elif self._restarts.is_due():
                self._backtrack(self._floors.last())
                self._restarts.restarted()
            elif assignment.is_open(literal):
                assignment.guess(literal)
            else:
                if not prepared:
                    prepared = True
                    for variable in variables:
                        self._vsids.include(i64(variable))
                        self._phases.saved.set(i64(variable), self.witness.get(i64(variable)))
                choice = self._vsids.choose()
                if choice == SATISFIED:
                    return True
                choice = self._phases.literal(choice >> 1, False)
                self.monitor.split(decode(choice))
                assignment.guess(choice)
            conflict = self._propagator.propagate()

    def _learn(self, conflict: i64) -> None:
        analysis = self._analysis
        self.monitor.conflict()
        analysis.analyze(conflict)
        self._bump(analysis.involved)
        self._restarts.record(analysis.glue)
        self._backtrack(max(analysis.jump_level, self._floors.last()))
        if analysis.learnt.size == 1:
            trail = self._lift()
            self._propagator.learn(analysis.learnt, 1)
            self._replay(trail)
        else:
            clause = self._propagator.learn(analysis.learnt, max(analysis.glue, 1))
            renew_lease(self._propagator.arena, clause)

    def _bump(self, variables: IntVector) -> None:
        self._vsids.bump(variables)
        activity = self.activity.items
        for i in range(variables.size):
            activity[variables.get(i)] += 1
        if self.monitor.conflicts % _CONFLICTS_PER_HALVING == 0:
            for variable in range(len(activity)):
                activity[variable] >>= 1

    def _backtrack(self, level: i64) -> None:
        self._phases.save(level)
        self._vsids.backtrack(level)
        self._propagator.backtrack(level)

    def _reduce(self) -> None:
        self._backtrack(self._floors.last())
        trail = self._lift()
        self._reduction.schedule()
        self._reduction.discard_worst()
        self._reduction.collect()
        self._replay(trail)

    def _lift(self) -> IntVector:
        """Go to level 0. Gives what was undone, with a 0 after the part of each assumption."""
        assignment, floors = self.assignment, self._floors
        trail = IntVector()
        for depth in range(1, floors.size):
            start = assignment.end_of(floors.get(depth - 1))
            for position in range(start, assignment.end_of(floors.get(depth))):
                if not assignment.is_mark(assignment.at(position)):
                    trail.push(assignment.at(position))
            trail.push(0)
        floors.size = 1
        self._propagator.backtrack(0)
        return trail

    def _replay(self, trail: IntVector) -> None:
        """Undo `_lift`. A literal whose reason has been forgotten comes back as a guess."""
        self._settle()
        for i in range(trail.size):
            if trail.get(i) == 0:
                self._floors.push(self.assignment.level)
            else:
                self._enforce(trail.get(i))

    def _enforce(self, literal: i64) -> None:
        if not self.assignment.is_true(literal):
            assert self.assignment.is_open(literal), "an assumption contradicts the others"
            self.assignment.guess(literal)
            self._settle()

    def _settle(self) -> None:
        conflict = self._propagator.propagate()
        assert conflict == NO_CLAUSE, "the assumptions have no model"


def open_variables(clauses: PackedClauses, oracle: Oracle) -> vec[i32]:
    """The variables of `clauses` that the oracle has not assigned, ascending."""
    occurring = clauses.variables().sorted_keys()
    variables = IntVector(occurring.size)
    for i in range(occurring.size):
        if oracle.assignment.is_open(2 * occurring.get(i)):
            variables.push(occurring.get(i))
    return variables.items[: variables.size]
