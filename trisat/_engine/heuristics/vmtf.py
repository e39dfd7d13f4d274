"""Variable move-to-front, after Ryan, and Biere and Fröhlich: the variable last in a conflict."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, sort, wide_zeros, zeros
from trisat._core.budget import current_budget
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import Assignment
from trisat._engine.heuristics.heuristic import Heuristic, initial_order

# The queue is a ring through this variable, which is always open and has the code SATISFIED.
_RING: Final = 0
_VARIABLE_BITS: Final = 31
_LAST_STAMP: Final = 2**32 - 1


@final
class Vmtf(Heuristic):
    """Each move to the front takes a newer stamp. All that is newer than `_cursor` is assigned."""

    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        super().__init__(clauses, assignment, seed)
        self.chooses_sign, self.is_incremental = False, True
        slots = assignment.variable_count + 1
        self._older: Final = zeros(slots)
        self._newer: Final = zeros(slots)
        self._stamps: Final = wide_zeros(slots)
        self._sorted: Final = wide_zeros(slots)
        self._clock: i64 = 0
        self._cursor: i64 = _RING
        order = initial_order(clauses, assignment.variable_count, seed)
        while order.size > 0:
            self.include(order.pop())

    def choose(self) -> i64:
        variable = self._cursor
        while not self.assignment.is_open(2 * variable):
            variable = i64(self._older[variable])
        self._cursor = variable
        return 2 * variable

    def backtrack(self, level: i64) -> None:
        assignment, stamps = self.assignment, self._stamps
        newest = self._cursor
        for position in range(assignment.end_of(level), assignment.size):
            literal = assignment.at(position)
            if not assignment.is_mark(literal) and stamps[literal >> 1] > stamps[newest]:
                newest = literal >> 1
        self._cursor = newest

    def bump(self, variables: IntVector) -> None:
        if self._clock + variables.size > _LAST_STAMP:
            self._restamp()
        keys = self._sorted
        for i in range(variables.size):
            keys[i] = self._stamps[variables.get(i)] << _VARIABLE_BITS | variables.get(i)
        # Oldest first, so that they keep their order among themselves.
        sort(keys, 0, variables.size, current_budget())
        for i in range(variables.size):
            self._move_to_front(keys[i] & (1 << _VARIABLE_BITS) - 1)

    def outranks(self, variable: i64, other: i64) -> bool:
        return self._stamps[variable] > self._stamps[other]

    def include(self, variable: i64) -> None:
        if self._stamps[variable] == 0:
            self._enqueue(variable)

    def adopt(self, older: Heuristic) -> None:
        assert isinstance(older, Vmtf)
        variable = i64(older._newer[_RING])
        while variable != _RING:
            if variable < len(self._stamps) and self._stamps[variable] != 0:
                self._move_to_front(variable)
            variable = i64(older._newer[variable])

    def activity(self, variable: i64) -> float:
        return float(self._stamps[variable])

    def set_activities(self, activities: dict[int, float]) -> None:
        for variable in sorted(activities, key=activities.__getitem__):
            if activities[variable] > 0 and self._stamps[variable] != 0:
                self._move_to_front(variable)

    def check(self) -> None:
        stamps, variable = self._stamps, i64(self._newer[_RING])
        while variable != _RING:
            older = i64(self._older[variable])
            assert i64(self._newer[older]) == variable, "the queue is broken"
            assert stamps[older] < stamps[variable], "the queue is out of order"
            is_passed = stamps[variable] > stamps[self._cursor]
            assert not (is_passed and self.assignment.is_open(2 * variable)), "a variable is lost"
            variable = i64(self._newer[variable])

    def _move_to_front(self, variable: i64) -> None:
        # An assumption that is in no clause is not in the queue, but can be in a conflict.
        if self._stamps[variable] != 0:
            older, newer = self._older[variable], self._newer[variable]
            self._newer[i64(older)], self._older[i64(newer)] = newer, older
            if self._cursor == variable:
                self._cursor = i64(older)
        self._enqueue(variable)

    def _enqueue(self, variable: i64) -> None:
        front = self._older[_RING]
        self._older[variable], self._newer[variable] = front, _RING
        self._newer[i64(front)] = self._older[_RING] = i32(variable)
        self._clock += 1
        self._stamps[variable] = self._clock
        if self.assignment.is_open(2 * variable):
            self._cursor = variable

    def _restamp(self) -> None:
        self._clock = 0
        variable = i64(self._newer[_RING])
        while variable != _RING:
            self._clock += 1
            self._stamps[variable] = self._clock
            variable = i64(self._newer[variable])
