"""Dropping the literals of a learnt clause that its others imply (Sörensson and Biere)."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, byte_zeros, zeros
from trisat._engine.arena import HEADER
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.propagators.propagator import Propagator

# What is known of a variable: it is in the clause, or was resolved on; the clause's literals imply
# it; they do not.
SEEN: Final = 1
IMPLIED: Final = 2
_NEEDED: Final = 3
_MAX_DEPTH: Final = 200


@final
class Minimization:
    """The analysis fills `state` and `at_level`, and clears them after each conflict."""

    def __init__(self, propagator: Propagator) -> None:
        self.state: Final = byte_zeros(propagator.assignment.slots)
        # The variables that have a state other than SEEN.
        self.judged: Final = IntVector()
        # The number of literals that the clause had at each level, before it was minimised.
        self.at_level: Final = zeros(propagator.assignment.variable_count + 1)
        # And the earliest place on the trail of one of those.
        self._earliest: Final = zeros(propagator.assignment.variable_count + 1)
        self._assignment: Final = propagator.assignment
        self._arena: Final = propagator.arena

    def note(self, literal: i64) -> None:
        """It has come into the clause."""
        level, place = self._assignment.level_of(literal), self._assignment.place_of(literal)
        if self.at_level[level] == 0 or place < i64(self._earliest[level]):
            self._earliest[level] = i32(place)
        self.at_level[level] += 1

    def minimize(self, learnt: IntVector) -> None:
        kept: i64 = 1
        for i in range(1, learnt.size):
            literal = learnt.get(i)
            alone = self.at_level[self._assignment.level_of(literal)] == 1
            if alone or not self._has_implied_reason(literal, 0):
                learnt.set(kept, literal)
                kept += 1
        learnt.size = kept

    def is_implied(self, literal: i64, depth: i64) -> bool:
        """Whether a false literal is so because those of the clause are."""
        known = self.state[literal >> 1]
        if known != 0:
            return known != _NEEDED
        level = self._assignment.level_of(literal)
        if level == 0:
            return True
        # A literal can only follow from the clause if that has an earlier one on its level.
        if self.at_level[level] == 0 or self._assignment.place_of(literal) < i64(
            self._earliest[level]
        ):
            return False
        implied = self._has_implied_reason(literal, depth + 1)
        self.state[literal >> 1] = IMPLIED if implied else _NEEDED
        self.judged.push(literal >> 1)
        return implied

    def _has_implied_reason(self, literal: i64, depth: i64) -> bool:
        reason = self._assignment.reason_for(literal)
        if reason == NO_CLAUSE or depth > _MAX_DEPTH:
            return False
        words = self._arena.words
        for place in range(reason + HEADER, self._arena.after(reason)):
            other = i64(words[place])
            if other >> 1 != literal >> 1 and not self.is_implied(other, depth):
                return False
        return True
