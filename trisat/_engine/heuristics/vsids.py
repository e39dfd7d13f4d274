"""VSIDS in its exponential form, after Eén and Sörensson: the most active variable, from a heap."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, zeros
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import Assignment
from trisat._engine.heuristics.heuristic import SATISFIED, Heuristic, initial_order

_DECAY: Final = 0.95
_RESCALE_ABOVE: Final = 1e100
_ABSENT: Final = 0


@final
class Vsids(Heuristic):
    """The heap holds every open variable, and those assigned ones that have not yet surfaced."""

    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        super().__init__(clauses, assignment, seed)
        self.chooses_sign, self.is_incremental = False, True
        slots = assignment.variable_count + 1
        self._activity: Final = vec[float]([0.0] * slots)
        self._heap: Final = zeros(slots)
        self._place: Final = zeros(slots)
        self._size: i64 = 0
        self._increment = 1.0
        order = initial_order(clauses, assignment.variable_count, seed)
        for rank in range(order.size):
            self._activity[order.get(rank)] = 1.0 / float(rank + 2)
            self.include(order.get(rank))

    def choose(self) -> i64:
        while self._size > 0:
            literal = 2 * i64(self._heap[1])
            if self.assignment.is_open(literal):
                return literal
            self._pop()
        return SATISFIED

    def backtrack(self, level: i64) -> None:
        assignment = self.assignment
        for position in range(assignment.end_of(level), assignment.size):
            literal = assignment.at(position)
            if not assignment.is_mark(literal):
                self.include(literal >> 1)

    def bump(self, variables: IntVector) -> None:
        activity = self._activity
        for i in range(variables.size):
            variable = variables.get(i)
            activity[variable] += self._increment
            if self._place[variable] != _ABSENT:
                self._rise(variable, i64(self._place[variable]))
        # Bumping by more each time is the same as letting all activities decay.
        self._increment /= _DECAY
        if self._increment > _RESCALE_ABOVE:
            for variable in range(len(activity)):
                activity[variable] /= _RESCALE_ABOVE
            self._increment /= _RESCALE_ABOVE

    def outranks(self, variable: i64, other: i64) -> bool:
        return self._activity[variable] > self._activity[other]

    def include(self, variable: i64) -> None:
        if self._place[variable] == _ABSENT:
            self._size += 1
            self._rise(variable, self._size)

    def adopt(self, older: Heuristic) -> None:
        assert isinstance(older, Vsids)
        for variable in range(min(len(self._activity), len(older._activity))):
            self._activity[variable] = older._activity[variable]
        self._increment = older._increment
        self._heapify()

    def activity(self, variable: i64) -> float:
        return self._activity[variable]

    def set_activities(self, activities: dict[int, float]) -> None:
        for variable in range(len(self._activity)):
            self._activity[variable] = activities.get(variable, 0.0)
        self._increment = 1.0
        self._heapify()

    def check(self) -> None:
        heap, activity = self._heap, self._activity
        for place in range(1, self._size + 1):
            assert i64(self._place[i64(heap[place])]) == place, "a variable has lost its place"
            parent = i64(heap[max(1, place >> 1)])
            assert activity[parent] >= activity[i64(heap[place])], "the heap is out of order"
        assert sum([place != _ABSENT for place in self._place]) == self._size

    def _heapify(self) -> None:
        for place in range(1, self._size + 1):
            self._rise(i64(self._heap[place]), place)

    def _rise(self, variable: i64, place: i64) -> None:
        activity = self._activity[variable]
        while place > 1:
            parent = i64(self._heap[place >> 1])
            if self._activity[parent] >= activity:
                break
            self._put(parent, place)
            place >>= 1
        self._put(variable, place)

    def _pop(self) -> None:
        """Sink the hole at the top to a leaf, and let the last variable rise from there."""
        heap, activity = self._heap, self._activity
        self._place[i64(heap[1])] = _ABSENT
        self._size -= 1
        size = self._size
        hole: i64 = 1
        while 2 * hole <= size:
            child = 2 * hole
            # Past the end stands the last variable, which is a harmless choice.
            child += i64(activity[i64(heap[child + 1])] > activity[i64(heap[child])])
            self._put(i64(heap[child]), hole)
            hole = child
        if hole <= size:
            self._rise(i64(heap[size + 1]), hole)

    def _put(self, variable: i64, place: i64) -> None:
        self._heap[place] = i32(variable)
        self._place[variable] = i32(place)
