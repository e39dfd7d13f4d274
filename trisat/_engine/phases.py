"""Which sign to decide.

A variable's *saved* phase is the value that it last had (Pipatsrisawat and Darwiche). Its *target*
phase is its value in the longest trail without a conflict (Biere and Fleury).
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled
from trisat._core.literals import decode
from trisat._core.random import Random
from trisat._engine.assignment import Assignment

_NONE: Final = 0


@final
class Phases:
    """Each phase is a literal, kept by variable. At first it is false, or random by the seed."""

    def __init__(self, assignment: Assignment, seed: int) -> None:
        slots, random = assignment.slots, Random(seed)
        self._assignment: Final = assignment
        self.saved: Final = IntVector(slots)
        for variable in range(slots):
            self.saved.push(2 * variable + 1 - (random.below(2) if seed != 0 else i64(0)))
        self._forced: Final = filled(slots, _NONE)
        self._target: Final = filled(slots, _NONE)
        self._target_length: i64 = 0

    def literal(self, variable: i64, use_target: bool) -> i64:
        if self._forced.get(variable) != _NONE:
            return self._forced.get(variable)
        if use_target and self._target.get(variable) != _NONE:
            return self._target.get(variable)
        return self.saved.get(variable)

    def force(self, literal: i64) -> None:
        """Always decide this sign."""
        self._forced.set(literal >> 1, literal)

    def forced(self) -> list[int]:
        return self.signed(self._forced)

    def signed(self, phases: IntVector) -> list[int]:
        count = self._assignment.variable_count
        return [decode(phases.get(v)) for v in range(1, count + 1) if phases.get(v) != _NONE]

    def save(self, level: i64) -> None:
        """Remember the values above `level`, which are about to be undone."""
        self._copy(self._assignment.end_of(level), self._assignment.size, self.saved)

    def update_target(self) -> None:
        """At a conflict: take the trail below its level as the target, if it is the longest yet."""
        length = self._assignment.end_of(self._assignment.level - 1)
        if length > self._target_length:
            self._target_length = length
            self._copy(self._assignment.end_of(0), length, self._target)

    def save_target(self) -> None:
        """Go on from the target, and look for a new one."""
        for variable in range(self._target.size):
            if self._target.get(variable) != _NONE:
                self.saved.set(variable, self._target.get(variable))
                self._target.set(variable, _NONE)
        self._target_length = 0

    def save_all(self, positive: bool) -> None:
        for variable in range(self.saved.size):
            self.saved.set(variable, 2 * variable + (0 if positive else 1))

    def _copy(self, start: i64, end: i64, phases: IntVector) -> None:
        trail, items = self._assignment.trail, phases.items
        for position in range(start, end):
            items[i64(trail[position]) >> 1] = trail[position]
