"""Many growing lists of integers in one array: watch lists and occurrence lists."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import wide_resized, wide_zeros, zeros
from trisat._core.budget import current_budget
from trisat._core.errors import MemoryLimitError
from trisat._core.literals import encode
from trisat._core.packed import PackedClauses

_MAX_POOL: Final = 2**31 - 1


@final
class Lists:
    """The list of `key` is `pool[start(key):end(key)]`. A push may replace `pool`, and moves only
    the list that it pushes to.

    To fill them without waste: `clear`, `expect` each item, `lay_out`, then `push` each item.
    """

    def __init__(self, keys: i64) -> None:
        self.pool = wide_zeros(0)
        # Start, end and limit of each list, side by side so that they share a cache line.
        self._bounds: Final = zeros(4 * keys)
        self._used: i64 = 0

    def start(self, key: i64) -> i64:
        return i64(self._bounds[4 * key])

    def end(self, key: i64) -> i64:
        return i64(self._bounds[4 * key + 1])

    def length(self, key: i64) -> i64:
        return self.end(key) - self.start(key)

    def cut(self, key: i64, end: i64) -> None:
        self._bounds[4 * key + 1] = i32(end)

    def push(self, key: i64, item: i64) -> None:
        if self.is_full(key):
            self.enlarge(key)
        self.pool[self.claim(key)] = item

    def is_full(self, key: i64) -> bool:
        return self._bounds[4 * key + 1] == self._bounds[4 * key + 2]

    def claim(self, key: i64) -> i64:
        """Lengthen a list that is not full, and give the place of its new item."""
        end = self._bounds[4 * key + 1]
        self._bounds[4 * key + 1] = end + 1
        return i64(end)

    def enlarge(self, key: i64) -> None:
        start, length = self.start(key), self.length(key)
        moved = self._used
        self._reserve(moved + 2 * length + 4)
        pool = self.pool
        for i in range(length):
            pool[moved + i] = pool[start + i]
        self._place(key, length, 2 * length + 4)

    def clear(self) -> None:
        bounds = self._bounds
        for i in range(len(bounds)):
            bounds[i] = 0
        self._used = 0

    def expect(self, key: i64) -> None:
        self._bounds[4 * key + 2] += 1

    def lay_out(self) -> None:
        for key in range(len(self._bounds) >> 2):
            expected = i64(self._bounds[4 * key + 2])
            self._place(key, 0, expected + (expected >> 1))
        self._reserve(self._used)

    def _place(self, key: i64, length: i64, capacity: i64) -> None:
        if self._used + capacity > _MAX_POOL:
            raise MemoryLimitError(f"the lists of one index hold at most {_MAX_POOL} items")
        self._bounds[4 * key] = i32(self._used)
        self._bounds[4 * key + 1] = i32(self._used + length)
        self._used += capacity
        self._bounds[4 * key + 2] = i32(self._used)

    def _reserve(self, size: i64) -> None:
        if size > len(self.pool):
            self.pool = wide_resized(self.pool, size + (size >> 2))


def occurrence_lists(clauses: PackedClauses, variable_count: i64) -> Lists:
    """For each literal code, the numbers of the clauses that hold it."""
    budget = current_budget()
    lists = Lists(2 * variable_count + 2)
    for position in range(clauses.literals.size):
        lists.expect(encode(clauses.literal(position)))
    lists.lay_out()
    for clause in range(clauses.count()):
        budget.tick(clauses.length(clause))
        for position in range(clauses.start(clause), clauses.end(clause)):
            lists.push(encode(clauses.literal(position)), clause)
    return lists
