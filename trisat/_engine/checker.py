"""Unit propagation on the clauses of a proof, which come and go in any order."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled
from trisat._core.budget import UNLIMITED
from trisat._core.packed import PackedClauses
from trisat._engine.arena import HEADER
from trisat._engine.assignment import NO_CLAUSE, Assignment
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.watched import Watches
from trisat._proof.table import ABSENT

# No two clauses of the arena begin closer together than this.
_LEAST_WORDS: Final = HEADER + 2


@final
class Checker(Watches):
    """Clauses are known by their numbers in the proof. Several checkers may share an assignment."""

    def __init__(self, assignment: Assignment, monitor: Monitor, last_number: i64) -> None:
        super().__init__(PackedClauses(), assignment, monitor)
        self.head = assignment.size
        self._places: Final = filled(last_number + 1, NO_CLAUSE)
        self._numbers: Final = IntVector()

    def attach(self, number: i64, literals: IntVector) -> None:
        """The watches are the two literals that will be the last to be false, in any going back."""
        for watch in range(2):
            best = watch
            for i in range(watch + 1, literals.size):
                if self._falsified_at(literals.get(i)) > self._falsified_at(literals.get(best)):
                    best = i
            literal = literals.get(best)
            literals.set(best, literals.get(watch))
            literals.set(watch, literal)
        place = self.watch(literals)
        self._places.set(number, place)
        self._numbers.pad(place // _LEAST_WORDS + 1, number)

    def detach(self, number: i64) -> bool:
        """Whether the clause was here."""
        place = self._places.get(number)
        if place != NO_CLAUSE:
            self._places.set(number, NO_CLAUSE)
            self.unwatch(place)
        return place != NO_CLAUSE

    def follow(self, end: i64, reasons: IntVector) -> i64:
        """Propagate the trail up to `end`. Gives a false clause or ABSENT, and notes reasons."""
        assignment, known = self.assignment, self.assignment.size
        conflict = self._propagate_until(end)
        for position in range(known, assignment.size):
            literal = assignment.at(position)
            reasons.set(literal >> 1, self._number_at(assignment.reason_for(literal)))
        return ABSENT if conflict == NO_CLAUSE else self._number_at(conflict)

    def _number_at(self, place: i64) -> i64:
        return self._numbers.get(place // _LEAST_WORDS)

    def _falsified_at(self, literal: i64) -> i64:
        if self.assignment.is_false(literal):
            return self.assignment.place_of(literal)
        return UNLIMITED
