"""A greedy search for bicliques: sets of literals that many rows of a matrix have in common.

The rows that hold a literal are branched on their commonest other literal, as at a node of a
frequent-pattern tree (Han, Pei and Yin). Each large branch is then followed down, always by the
commonest literal, for as long as the biclique gains more by that literal than it loses in rows.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, filled, sort, wide_zeros, zeros
from trisat._core.budget import current_budget
from trisat._core.lists import Lists, occurrence_lists
from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses

# The entry of a matrix that is no longer there.
ERASED: Final = 0
_NO_ROW: Final = -1
# In place of the count of a literal that all the rows hold.
_COMMON: Final = -1
_CODE: Final = 0xFFFFFFFF
# The search may read each entry once, or this many in a small matrix, and earns more with each one
# that is erased. So it takes linear time, and soon gives up where there is little to find.
_LEAST_READS: Final = 20_000
_READS_PER_ERASURE: Final = 64


@final
class Bicliques:
    """After `find`, each of `rows` holds all of `literals`. The caller erases what it uses.

    No row of the matrix may hold a literal twice.
    """

    def __init__(
        self,
        matrix: PackedClauses,
        variable_count: i64,
        least_literals: i64,
        least_rows: i64,
        least_saving: i64,
    ) -> None:
        self.literals: Final = IntVector()
        self.rows: Final = IntVector()
        self._matrix: Final = matrix
        self._least_literals: Final = least_literals
        self._least_rows: Final = least_rows
        self._least_saving: Final = least_saving
        self._budget: Final = current_budget()
        self._reads_left = max(matrix.literals.size, _LEAST_READS)
        self._columns: Final = occurrence_lists(matrix, variable_count)
        self._roots: Final = _commonest_last(self._columns, variable_count, least_rows)
        # How many of `rows` hold each code, and the codes for which that is not 0.
        self._counts: Final = zeros(2 * variable_count + 2)
        self._counted: Final = IntVector()
        # The branches still to be followed. Each is a code, with a linked list of rows.
        self._branches: Final = IntVector()
        self._first_row: Final = filled(2 * variable_count + 2, _NO_ROW)
        self._next_row: Final = zeros(matrix.count())

    def find(self) -> bool:
        while self._reads_left > 0 and self._branches.size + self._roots.size > 0:
            if self._branches.size == 0:
                self._branch(self._roots.pop())
            elif self._follow(self._branches.pop()):
                return True
        return False

    def has(self, literal: i64) -> bool:
        """Whether `literal` is one of `literals`."""
        return self._counts[encode(literal)] == _COMMON

    def reward(self, erased: i64) -> None:
        """The caller has erased so many entries, and the search may go on the longer for it."""
        self._reads_left += _READS_PER_ERASURE * erased

    def _branch(self, root: i64) -> None:
        """Sort the rows that hold `root` by their commonest other literal."""
        rows, columns = self.rows, self._columns
        rows.size = 0
        for place in range(columns.start(root), columns.end(root)):
            rows.push(columns.pool[place])
        self._keep_rows_with(decode(root))
        if rows.size < self._least_rows:
            return
        self._count()
        self._counts[root] = 0
        if self._commonest() >> 32 < self._least_rows:
            return
        matrix, entries, counts = self._matrix, self._matrix.literals.items, self._counts
        while rows.size > 0:
            row = rows.pop()
            best: i64 = 0
            for position in range(matrix.start(row), matrix.end(row)):
                code = encode(i64(entries[position]))
                best = max(best, i64(counts[code]) << 32 | code)
            if best >> 32 >= self._least_rows:
                self._link(best & _CODE, row)

    def _link(self, branch: i64, row: i64) -> None:
        if self._first_row.get(branch) == _NO_ROW:
            self._branches.push(branch)
        self._next_row[row] = i32(self._first_row.get(branch))
        self._first_row.set(branch, row)

    def _follow(self, branch: i64) -> bool:
        """Go down from `branch` to its best biclique. False if that is too small."""
        rows, literals = self.rows, self.literals
        rows.size = 0
        row = self._first_row.get(branch)
        self._first_row.set(branch, _NO_ROW)
        while row != _NO_ROW:
            rows.push(row)
            row = i64(self._next_row[row])
        while rows.size >= self._least_rows and self._reads_left > 0:
            self._count()
            self._take_common_literals()
            best = self._commonest()
            saving = _saving(literals.size, rows.size)
            if best >> 32 < self._least_rows or _saving(literals.size + 1, best >> 32) <= saving:
                return literals.size >= self._least_literals and saving >= self._least_saving
            self._keep_rows_with(decode(best & _CODE))
        return False

    def _count(self) -> None:
        matrix, entries = self._matrix, self._matrix.literals.items
        counts, counted = self._counts, self._counted
        while counted.size > 0:
            counts[counted.pop()] = 0
        reads: i64 = 0
        for i in range(self.rows.size):
            row = self.rows.get(i)
            reads += matrix.length(row)
            for position in range(matrix.start(row), matrix.end(row)):
                code = encode(i64(entries[position]))
                if counts[code] == 0:
                    counted.push(code)
                counts[code] += 1
        counts[ERASED] = 0
        self._spend(reads)

    def _take_common_literals(self) -> None:
        """Fill `literals` with those that all the rows hold, in the order of the first row."""
        self.literals.size = 0
        for i in range(self._counted.size):
            code = self._counted.get(i)
            if i64(self._counts[code]) == self.rows.size:
                self.literals.push(decode(code))
                self._counts[code] = _COMMON

    def _commonest(self) -> i64:
        """As `count << 32 | code`."""
        best: i64 = 0
        for i in range(self._counted.size):
            code = self._counted.get(i)
            best = max(best, max(0, i64(self._counts[code])) << 32 | code)
        return best

    def _keep_rows_with(self, literal: i64) -> None:
        matrix, entries, rows = self._matrix, self._matrix.literals.items, self.rows
        kept: i64 = 0
        reads: i64 = 0
        for i in range(rows.size):
            row = rows.get(i)
            reads += matrix.length(row)
            rows.set(kept, row)
            for position in range(matrix.start(row), matrix.end(row)):
                kept += i64(i64(entries[position]) == literal)
        rows.size = kept
        self._spend(reads)

    def _spend(self, reads: i64) -> None:
        self._reads_left -= reads
        self._budget.tick(reads)


def _saving(literals: i64, rows: i64) -> i64:
    """A biclique's entries, less the one for each literal and row that joins it to a mark."""
    return literals * rows - literals - rows


def _commonest_last(columns: Lists, variable_count: i64, least_rows: i64) -> IntVector:
    """The codes that are in at least `least_rows` rows."""
    codes = IntVector()
    for code in range(2, 2 * variable_count + 2):
        if columns.length(code) >= least_rows:
            codes.push(code)
    keys = wide_zeros(codes.size)
    for i in range(codes.size):
        keys[i] = columns.length(codes.get(i)) << 32 | codes.get(i)
    sort(keys, 0, codes.size, current_budget())
    for i in range(codes.size):
        codes.set(i, keys[i] & _CODE)
    return codes
