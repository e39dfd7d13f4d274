"""Linear equations over bits, each of which remembers the two that it is the sum of."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros
from trisat._core.budget import Budget
from trisat._core.packed import PackedClauses

NO_ROW: Final = -1


@final
class Parities:
    """A *row* says that its variables, which are sorted, add up to its constant, modulo 2."""

    def __init__(self, budget: Budget) -> None:
        self.rows: Final = PackedClauses()
        self.constants: Final = IntVector()
        self._summands: Final = IntVector()
        self._budget: Final = budget

    def close(self, constant: i64, a: i64 = NO_ROW, b: i64 = NO_ROW) -> i64:
        """End the row whose variables have been pushed to `rows`, and give its number."""
        self.rows.close()
        self.constants.push(constant)
        self._summands.push(a)
        self._summands.push(b)
        return self.rows.count() - 1

    def summands(self, row: i64) -> tuple[i64, i64]:
        """NO_ROW twice, unless the row is a sum."""
        return self._summands.get(2 * row), self._summands.get(2 * row + 1)

    def sum(self, a: i64, b: i64) -> i64:
        rows = self.rows
        self._budget.visit(rows.length(a) + rows.length(b))
        i, j = rows.start(a), rows.start(b)
        while i < rows.end(a) and j < rows.end(b):
            x, y = rows.literal(i), rows.literal(j)
            if x != y:
                rows.push(min(x, y))
            i += i64(x <= y)
            j += i64(y <= x)
        for position in range(i, rows.end(a)):
            rows.push(rows.literal(position))
        for position in range(j, rows.end(b)):
            rows.push(rows.literal(position))
        return self.close(self.constants.get(a) ^ self.constants.get(b), a, b)

    def affordable(self, wanted: IntVector, entries: i64) -> i64:
        """How many of the first rows of `wanted` come from sums of at most so many entries."""
        is_counted, waiting = byte_zeros(self.rows.count()), IntVector()
        for count in range(wanted.size):
            waiting.push(wanted.get(count))
            while waiting.size > 0:
                row = waiting.pop()
                if row != NO_ROW and is_counted[row] == 0:
                    is_counted[row] = 1
                    entries -= self.rows.length(row)
                    waiting.push(self._summands.get(2 * row))
                    waiting.push(self._summands.get(2 * row + 1))
            if entries < 0:
                return count
        return wanted.size

    def clauses_of(self, row: i64) -> PackedClauses:
        """The row must have two variables at most."""
        variables, clauses = self.rows.read(row, IntVector(2)).to_list(), PackedClauses()
        if variables and self.constants.get(row) == 0:
            variables[0] = -variables[0]
        clauses.add(variables)
        if len(variables) == 2:
            clauses.add([-variables[0], -variables[1]])
        return clauses

    def holds(self, row: i64, variable: i64) -> bool:
        low, high = self.rows.start(row), self.rows.end(row)
        while low < high:
            middle = (low + high) >> 1
            if self.rows.literal(middle) < variable:
                low = middle + 1
            else:
                high = middle
        return low < self.rows.end(row) and self.rows.literal(low) == variable
