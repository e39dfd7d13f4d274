"""Any `ClauseSet` as a propagator: a stack of immutable sets, each under more of the trail.

Propagating is `assume` and `propagate`, backtracking is a pop, and learning is `merge`.
"""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.clause_set import ClauseSet
from trisat._core.cnf import Clauses
from trisat._core.errors import PluginError
from trisat._core.literals import decode, encode, magnitude
from trisat._core.packed import PackedClauses
from trisat._core.reasons import Reasons
from trisat._engine.arena import EMPTY_CLAUSE, FIRST_CLAUSE, IRREDUNDANT
from trisat._engine.assignment import NO_CLAUSE, UNEXPLAINED, Assignment
from trisat._engine.monitor import STEPS_PER_CALL, Monitor
from trisat._engine.propagators.implications import Implications
from trisat._engine.propagators.propagator import Propagator


@final
class SetStack(Propagator):
    """A driver that holds sets of its own uses only `formula`, `trail`, `imply` and `conflict`."""

    def __init__(
        self, kind: type[ClauseSet], clauses: PackedClauses, variable_count: i64, monitor: Monitor
    ) -> None:
        super().__init__(clauses, Assignment(variable_count), monitor)
        self._kind: Final = kind
        self._implications: Final = Implications(self)
        self.assignment.explainer = self._implications
        # The original clauses under the first `_facts` of the trail, and their size as they came.
        self._originals = kind._for_search(clauses)
        self._facts: i64 = 0
        self._original_literals = self.original_literals
        # Each set is the formula under the trail as far as its entry in `_ends`.
        self._sets = [self._originals]
        self._ends: Final = IntVector()
        self._ends.push(0)
        # How much of the arena the formula holds.
        self._merged = self.arena.size
        self._trail: list[int] = []

    def stored(self) -> i64:
        return self._originals.stored_size()

    def formula(self) -> ClauseSet:
        """The original and the learnt clauses. Some facts are assumed: `trail` leaves those out."""
        if self.refuted:
            return self._kind.from_clauses([[]])
        arena, clauses = self.arena, PackedClauses()
        while self._merged < arena.size:
            if not arena.is_garbage(self._merged):
                for i in range(arena.length(self._merged)):
                    clauses.push(decode(arena.literal(self._merged, i)))
                clauses.close()
            self._merged = arena.after(self._merged)
        if clauses.count() > 0:
            self._start_from(self._sets[0], clauses)
        return self._sets[0]

    def trail(self) -> list[int]:
        """The signed literals that are true, in order."""
        return self._updated_trail().copy()

    def imply(self, units: list[int]) -> None:
        """Put on the trail what a set has propagated under it."""
        assignment, trail = self.assignment, self._updated_trail()
        reason = i64(UNEXPLAINED) if assignment.level > 0 else i64(NO_CLAUSE)
        for unit in units:
            literal: i64 = unit
            is_known = 0 < magnitude(literal) <= assignment.variable_count
            if not is_known or not assignment.is_open(encode(literal)):
                name = self._kind.__name__
                raise PluginError(f"{name}.propagate gave {literal}, which is not an open literal")
            assignment.assign(encode(literal), reason)
        trail.extend(units)
        self.monitor.propagations += assignment.size - self.head
        self.monitor.budget.tick(STEPS_PER_CALL)
        self.head = assignment.size

    def conflict(self, reasons: Callable[[int], object]) -> i64:
        """A false clause. The set's `reasons` explain the trail until the next backtracking."""
        # The default would read every clause, and the occurrence lists are quicker than that.
        self._implications.offered = None if isinstance(reasons, Reasons) else reasons
        return self._implications.false_clause()

    def _propagate(self) -> i64:
        assignment = self.assignment
        if self._merged < self.arena.size:
            self.formula()
        pending = assignment.literals(self._ends.last())
        units, rest = (self._sets[-1].assume(pending) if pending else self._sets[-1]).propagate()
        self.imply(units)
        if rest.has_empty_clause:
            wants_clause = self.explains and assignment.level > 0
            return self._implications.false_clause() if wants_clause else i64(EMPTY_CLAUSE)
        if assignment.size > self._ends.last():
            self._sets.append(rest)
            self._ends.push(assignment.size)
        return NO_CLAUSE

    def backtrack(self, level: i64) -> None:
        super().backtrack(level)
        self._implications.offered = None
        del self._trail[self.assignment.size - self._facts :]
        while self._ends.last() > self.assignment.size:
            self._ends.pop()
            self._sets.pop()

    def collect(self) -> None:
        """The set of the original clauses is kept, so that only the learnt ones are built anew."""
        super().collect()
        self._implications.collected()
        if self._original_literals != self.original_literals:
            self._original_literals = self.original_literals
            self._originals = self._kind._for_search(self.original_clauses())
        elif self._facts < self.assignment.size:
            self._originals = self._originals.assume(self.trail())
        self._facts, self._trail, self._merged = self.assignment.size, [], self.arena.size
        learnt, clause = PackedClauses(), i64(FIRST_CLAUSE)
        while clause < self.arena.size:
            if self.arena.glue(clause) != IRREDUNDANT:
                self.arena.write_open(clause, self.assignment, learnt)
            clause = self.arena.after(clause)
        self._start_from(self._originals, learnt)

    def check(self) -> None:
        assert len(self._sets) == self._ends.size, "a set has lost its place on the trail"
        assert self._facts == self._ends.get(0) <= self._ends.last() <= self.assignment.size
        self.assignment.check()

    def _updated_trail(self) -> list[int]:
        for place in range(self._facts + len(self._trail), self.assignment.size):
            self._trail.append(decode(self.assignment.at(place)))
        return self._trail

    def _start_from(self, clauses: ClauseSet, more: PackedClauses) -> None:
        self._sets = [clauses.merge(self._kind.from_clauses(Clauses(more)))]
        self._ends.size = 0
        self._ends.push(self._facts)
