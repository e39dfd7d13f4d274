"""Gaussian elimination on sparse rows, and what an echelon form says of single variables."""
# Compiled by mypyc.

from __future__ import annotations

from heapq import heappop, heappush
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled, wide_zeros
from trisat._core.budget import Budget
from trisat._core.lists import Lists
from trisat._core.random import Random
from trisat._inprocess.parities import NO_ROW, Parities

# Every sum is kept, so this bounds the memory.
_MOST_ENTRIES: Final = 40_000_000
_SLOT_BITS: Final = 31
_SLOT: Final = 0x7FFFFFFF
_HALF: Final = 1 << 30
_ALL_ONES: Final = (1 << 60) - 1


@final
class Echelon:
    """Each *pivot* is a variable with a row, which holds no earlier pivot. The others are free.

    Work stops when `budget` has made `limit` visits. What was found by then still holds.
    """

    def __init__(self, parities: Parities, variable_count: i64, budget: Budget, limit: i64) -> None:
        self._parities: Final = parities
        self._rows: Final = parities.rows
        self._budget: Final = budget
        self._limit: Final = limit
        self._pivots: Final = IntVector()
        self._row_of: Final = filled(variable_count + 1, NO_ROW)
        self._rank: Final = filled(variable_count + 1, 0)
        # Each given row has a slot, which holds what has become of it until that gets a pivot.
        self._slots: Final = IntVector()
        self._queue: Final[list[int]] = []
        # For each variable, the slots that may hold it, and the total length of those that do.
        self._holding: Final = Lists(variable_count + 1)
        self._weights: Final = wide_zeros(variable_count + 1)
        self.is_complete = False

    def eliminate(self) -> i64:
        """Gives a row that says 0 = 1, or NO_ROW. Short rows go first, after Markowitz."""
        rows, slots = self._rows, self._slots
        for row in range(rows.count()):
            slots.push(NO_ROW)
            self._put(row, row, row)
        while self._queue and self._has_work_left():
            key: i64 = heappop(self._queue)
            slot = key & _SLOT
            if slots.get(slot) != NO_ROW and rows.length(slots.get(slot)) == key >> _SLOT_BITS:
                row = self._take(slot)
                if rows.length(row) > 0:
                    self._pivot_on(row)
                elif self._parities.constants.get(row) == 1:
                    return row
        self.is_complete = not self._queue
        return NO_ROW

    def _pivot_on(self, row: i64) -> None:
        rows, holding = self._rows, self._holding
        pivot = rows.literal(rows.start(row))
        for position in range(rows.start(row), rows.end(row)):
            if self._weights[rows.literal(position)] < self._weights[pivot]:
                pivot = rows.literal(position)
        self._row_of.set(pivot, row)
        self._rank.set(pivot, self._pivots.size)
        self._pivots.push(pivot)
        self._budget.visit(holding.length(pivot))
        for i in range(holding.length(pivot)):
            slot = holding.pool[holding.start(pivot) + i]
            other = self._slots.get(slot)
            if other != NO_ROW and self._parities.holds(other, pivot):
                self._put(slot, self._parities.sum(self._take(slot), row), row)

    def _take(self, slot: i64) -> i64:
        row = self._slots.get(slot)
        self._slots.set(slot, NO_ROW)
        self._weigh(row, -1)
        return row

    def _put(self, slot: i64, row: i64, added: i64) -> None:
        """Only the variables of the row `added` can be new to the slot."""
        rows = self._rows
        self._slots.set(slot, row)
        self._weigh(row, 1)
        heappush(self._queue, rows.length(row) << _SLOT_BITS | slot)
        for position in range(rows.start(added), rows.end(added)):
            if self._row_of.get(rows.literal(position)) == NO_ROW:
                self._holding.push(rows.literal(position), slot)

    def _weigh(self, row: i64, sign: i64) -> None:
        rows = self._rows
        for position in range(rows.start(row), rows.end(row)):
            self._weights[rows.literal(position)] += sign * rows.length(row)

    def solutions(self, random: Random) -> vec[i64]:
        """For each variable, its bits in 60 random solutions of the pivots' rows."""
        rows, bits = self._rows, wide_zeros(self._row_of.size)
        for v in range(1, len(bits)):
            if self._row_of.get(v) == NO_ROW:
                bits[v] = random.below(_HALF) * _HALF + random.below(_HALF)
        for i in range(self._pivots.size - 1, -1, -1):
            row = self._row_of.get(self._pivots.get(i))
            total = _ALL_ONES * self._parities.constants.get(row)
            self._budget.visit(rows.length(row))
            for position in range(rows.start(row), rows.end(row)):
                total ^= bits[rows.literal(position)]
            bits[self._pivots.get(i)] = total
        return bits

    def short_rows(self, bits: vec[i64]) -> IntVector:
        """The units and equivalences. The `solutions` suggest each, and a sum confirms it."""
        found, like = IntVector(), {0: 0}
        for v in range(1, len(bits)):
            if self._row_of.get(v) == NO_ROW and self._holding.length(v) > 0:
                like[_up_to_sign(bits[v])] = v
        for i in range(self._pivots.size - 1, -1, -1):
            pivot = self._pivots.get(i)
            other: i64 = like.setdefault(_up_to_sign(bits[pivot]), pivot)
            if other != pivot and (row := self._row_on(pivot, other)) != NO_ROW:
                # It makes the sums for earlier pivots short.
                self._row_of.set(pivot, row)
                found.push(row)
        return found

    def _row_on(self, pivot: i64, other: i64) -> i64:
        """The sum of pivots' rows that has just these two variables; or one, if `other` is 0."""
        parities, rows = self._parities, self._rows
        if other != 0:
            rows.push(min(pivot, other))
        rows.push(max(pivot, other))
        missing, total = parities.close(0), i64(NO_ROW)
        while rows.length(missing) > 0:
            row = self._row_of.get(self._earliest_pivot(missing))
            if row == NO_ROW or not self._has_work_left():
                return NO_ROW
            missing = parities.sum(missing, row)
            total = row if total == NO_ROW else parities.sum(total, row)
        return total

    def _earliest_pivot(self, row: i64) -> i64:
        """Or 0, if there is none."""
        earliest: i64 = 0
        for position in range(self._rows.start(row), self._rows.end(row)):
            v = self._rows.literal(position)
            is_earlier = earliest == 0 or self._rank.get(v) < self._rank.get(earliest)
            if is_earlier and self._row_of.get(v) != NO_ROW:
                earliest = v
        return earliest

    def _has_work_left(self) -> bool:
        return self._budget.visits < self._limit and self._rows.literals.size < _MOST_ENTRIES


def _up_to_sign(bits: i64) -> i64:
    return bits ^ _ALL_ONES * (bits & 1)
