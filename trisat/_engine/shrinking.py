"""Shrinking, after Feng and Bacchus, and Fleury and Biere: one literal for a whole level.

The literals that a learnt clause has on one level are resolved back to their own unique implication
point. That is given up if it would bring in a literal of another level.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, byte_zeros, zeros
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.minimization import SEEN, Minimization
from trisat._engine.propagators.propagator import Propagator

_FAILED: Final = -1


@final
class Shrinking:
    def __init__(self, propagator: Propagator, minimization: Minimization) -> None:
        levels = propagator.assignment.variable_count + 1
        self._assignment: Final = propagator.assignment
        self._arena: Final = propagator.arena
        self._minimization: Final = minimization
        # The variables of the clause, and those that resolution has reached on their levels.
        self._is_reached: Final = byte_zeros(propagator.assignment.slots)
        self._reached: Final = IntVector()
        # For each level of the clause, its number of literals and the place of the last.
        self._levels: Final = IntVector()
        self._counts: Final = zeros(levels)
        self._last: Final = zeros(levels)
        self._points: Final = IntVector()

    def shrink(self, learnt: IntVector, involved: IntVector) -> None:
        """The variables that come into `learnt` join `involved`."""
        self._sort_into_levels(learnt)
        points, counts = self._points, self._counts
        points.size = 0
        for i in range(self._levels.size):
            level = self._levels.get(i)
            if counts[level] > 1 and (point := self._implication_point(level)) != _FAILED:
                points.push(point)
                counts[level] = 0
        if points.size > 0:
            self._replace(learnt, involved)
        while self._levels.size > 0:
            counts[self._levels.pop()] = 0
        while self._reached.size > 0:
            self._is_reached[self._reached.pop()] = 0

    def _sort_into_levels(self, learnt: IntVector) -> None:
        for i in range(1, learnt.size):
            literal = learnt.get(i)
            level, place = self._assignment.level_of(literal), self._assignment.place_of(literal)
            if self._counts[level] == 0:
                self._levels.push(level)
                self._last[level] = 0
            self._counts[level] += 1
            self._last[level] = max(self._last[level], i32(place))
            self._reach(literal)

    def _implication_point(self, level: i64) -> i64:
        """The false literal that can stand for the clause's on this level."""
        assignment, arena = self._assignment, self._arena
        place, pending = i64(self._last[level]), i64(self._counts[level])
        while True:
            literal = assignment.at(place)
            place -= 1
            if self._is_reached[literal >> 1] == 0:
                continue
            if pending == 1 and not assignment.is_mark(literal):
                return literal ^ 1
            reason = assignment.reason_for(literal)
            if reason == NO_CLAUSE:
                return _FAILED
            for i in range(arena.length(reason)):
                other = arena.literal(reason, i)
                if assignment.level_of(other) != level:
                    if not self._minimization.is_implied(other, 0):
                        return _FAILED
                elif self._is_reached[other >> 1] == 0:
                    self._reach(other)
                    pending += 1
            pending -= 1
            # A literal that was assigned late may owe nothing to its own level.
            if pending == 0:
                return _FAILED

    def _replace(self, learnt: IntVector, involved: IntVector) -> None:
        state = self._minimization.state
        kept: i64 = 1
        for i in range(1, learnt.size):
            learnt.set(kept, learnt.get(i))
            kept += i64(self._counts[self._assignment.level_of(learnt.get(i))] != 0)
        learnt.size = kept
        for i in range(self._points.size):
            point = self._points.get(i)
            learnt.push(point)
            if state[point >> 1] != SEEN:
                state[point >> 1] = SEEN
                involved.push(point >> 1)

    def _reach(self, literal: i64) -> None:
        self._is_reached[literal >> 1] = 1
        self._reached.push(literal >> 1)
