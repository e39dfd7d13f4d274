"""The clauses of a proof: numbered from 1 as they come, and found again by their literals."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled, sort, wide_zeros
from trisat._core.budget import current_budget
from trisat._core.int_map import IntMap
from trisat._core.packed import PackedClauses
from trisat._trie.store import scramble

ABSENT: Final = 0


@final
class ClauseTable:
    """`clauses` holds the codes of each, sorted and without repeats."""

    def __init__(self) -> None:
        self.clauses: Final = PackedClauses()
        self.clauses.close()
        self._budget: Final = current_budget()
        # The newest clause with each hash; and for each clause, the one before it with its hash.
        self._newest: Final = IntMap()
        self._older: Final = filled(1, ABSENT)
        self._keys = wide_zeros(0)
        self._sorted: Final = IntVector()

    def last(self) -> i64:
        return self.clauses.count() - 1

    def add(self, clause: IntVector) -> i64:
        self._older.push(self._newest.swap(self._sort_and_hash(clause), self.clauses.count()))
        self.clauses.add_vector(self._sorted)
        return self.last()

    def read(self, number: i64, codes: IntVector) -> IntVector:
        return self.clauses.read(number, codes)

    def find(self, clause: IntVector) -> i64:
        """The newest with these literals, or ABSENT."""
        return self._find_sorted(self._sort_and_hash(clause))

    def remove(self, clause: IntVector) -> i64:
        """As `find`, which will not give that number again. It can still be read."""
        key = self._sort_and_hash(clause)
        number = self._find_sorted(key)
        if number != ABSENT:
            newer = self._newest.get(key)
            if newer == number:
                self._newest.set(key, self._older.get(number))
            else:
                while self._older.get(newer) != number:
                    newer = self._older.get(newer)
                self._older.set(newer, self._older.get(number))
        return number

    def _sort_and_hash(self, clause: IntVector) -> i64:
        self._budget.tick(clause.size + 1)
        if len(self._keys) < clause.size:
            self._keys = wide_zeros(2 * clause.size)
        keys, codes = self._keys, self._sorted
        for i in range(clause.size):
            keys[i] = clause.get(i)
        sort(keys, 0, clause.size, self._budget)
        mixed: i64 = 0
        codes.size = 0
        for i in range(clause.size):
            if i == 0 or keys[i] != keys[i - 1]:
                codes.push(keys[i])
                mixed = scramble(mixed, keys[i], 0) & 0x3FFFFFFF
        return mixed + 1

    def _find_sorted(self, key: i64) -> i64:
        number = self._newest.get(key)
        while number != ABSENT and not self._is_sought(number):
            number = self._older.get(number)
        return number

    def _is_sought(self, number: i64) -> bool:
        if self.clauses.length(number) != self._sorted.size:
            return False
        for i in range(self._sorted.size):
            if self.clauses.literal(self.clauses.start(number) + i) != self._sorted.get(i):
                return False
        return True


def table_of(clauses: PackedClauses) -> ClauseTable:
    table, codes = ClauseTable(), IntVector()
    for clause in range(clauses.count()):
        table.add(clauses.read_codes(clause, codes))
    return table
