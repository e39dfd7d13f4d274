"""Gauss–Jordan elimination under the trail, after Han and Jiang: all that a set of XORs implies.

Each row has a *basic* column, which no other row has. When that gets a value, an open column of
the row takes its place. So whatever any sum of rows implies, a single row does. Nothing has to be
undone on backtracking.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled, int_vector, wide_zeros
from trisat._core.literals import magnitude
from trisat._core.numbering import numbered
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import NO_CLAUSE, TRUE, UNASSIGNED, UNEXPLAINED, Explainer
from trisat._engine.propagators.propagator import Propagator

_BITS: Final = 62
# Column 0 is a variable that is always true.
_CONSTANT: Final = 0
# Each fixed point of propagation reads the matrix, so a larger one costs more than it finds.
_MOST_WORDS: Final = 8000


def fits(rows: PackedClauses) -> bool:
    return 0 < rows.count() * (rows.variables().keys.size // _BITS + 1) <= _MOST_WORDS


@final
class Matrix(Explainer):
    """Each of `rows` has distinct variables, and an odd number of its literals is true.

    Make it at level 0.
    """

    def __init__(self, rows: PackedClauses, propagator: Propagator) -> None:
        self.columns: Final = numbered(rows.variables().sorted_keys())
        self._variables: Final = int_vector([_CONSTANT, *self.columns.names()])
        self._width: Final[i64] = self.columns.count() // _BITS + 1
        self._words: Final = wide_zeros(rows.count() * self._width)
        self._basic: Final = filled(rows.count(), _CONSTANT)
        self._row_of: Final = filled(self._variables.size, 0)
        # The columns that are open, and those that are true.
        self._open: Final = wide_zeros(self._width)
        self._true: Final = wide_zeros(self._width)
        self._propagator: Final = propagator
        self._assignment: Final = propagator.assignment
        self._clause: Final = IntVector()
        propagator.assignment.explainer = self
        for row in range(rows.count()):
            self._flip(row, _CONSTANT)
            for position in range(rows.start(row), rows.end(row)):
                column = self.columns.inner(rows.literal(position))
                self._flip(row, magnitude(column))
                if column < 0:
                    self._flip(row, _CONSTANT)

    def propagate(self) -> i64:
        """Assign what the rows imply. Gives a false clause, or NO_CLAUSE."""
        self._read_assignment()
        self._propagator.monitor.budget.visit((self._variables.size + len(self._words)) >> 3)
        for row in range(self._basic.size):
            if not _has(self._open, 0, self._basic.get(row)):
                column = self._open_column(row)
                if column != _CONSTANT:
                    self._pivot(row, column)
                elif self._is_odd(row):
                    return self._clause_of(row, 0)
        for row in range(self._basic.size):
            basic = self._basic.get(row)
            if _has(self._open, 0, basic) and self._open_column(row) == _CONSTANT:
                literal = 2 * self._variables.get(basic) + i64(not self._is_odd(row))
                self._assignment.assign(literal, UNEXPLAINED)
        return NO_CLAUSE

    def explain(self, literal: i64) -> i64:
        """A row with no open column takes no part in a pivot, so it is still as it was."""
        return self._clause_of(self._row_of.get(self.columns.inner(literal >> 1)), literal)

    def _read_assignment(self) -> None:
        values, variables = self._assignment.values, self._variables
        for word in range(self._width):
            is_open: i64 = 0
            is_true: i64 = 0
            first = word * _BITS
            for bit in range(min(_BITS, variables.size - first)):
                value = values[2 * variables.get(first + bit)]
                is_open |= i64(value == UNASSIGNED) << bit
                is_true |= i64(value == TRUE) << bit
            self._open[word], self._true[word] = is_open, is_true
        self._open[0] &= ~1
        self._true[0] |= 1

    def _open_column(self, row: i64) -> i64:
        """One that is not basic, or else the constant."""
        basic = self._basic.get(row)
        for word in range(self._width - 1, -1, -1):
            bits = self._words[row * self._width + word] & self._open[word]
            if word == basic // _BITS:
                bits &= ~(i64(1) << basic % _BITS)
            if bits != 0:
                return word * _BITS + _highest_bit(bits)
        return _CONSTANT

    def _pivot(self, row: i64, column: i64) -> None:
        words, width = self._words, self._width
        self._basic.set(row, column)
        self._row_of.set(column, row)
        for other in range(self._basic.size):
            if other != row and _has(words, other * width, column):
                for word in range(width):
                    words[other * width + word] ^= words[row * width + word]
        self._propagator.monitor.budget.visit(len(words) >> 3)

    def _is_odd(self, row: i64) -> bool:
        """Of its true columns. With the constant among them, they must be even."""
        bits: i64 = 0
        for word in range(self._width):
            bits ^= self._words[row * self._width + word] & self._true[word]
        for step in range(i64(6)):
            bits ^= bits >> (i64(32) >> step)
        return bits & 1 == 1

    def _clause_of(self, row: i64, implied: i64) -> i64:
        """The false literals of the row, and `implied`. The next collection frees it."""
        clause, arena = self._clause, self._propagator.arena
        clause.size = 0
        for word in range(self._width):
            bits = self._words[row * self._width + word]
            while bits != 0:
                bit = _highest_bit(bits)
                bits ^= i64(1) << bit
                literal = 2 * self._variables.get(word * _BITS + bit)
                if literal != _CONSTANT:
                    is_implied = literal >> 1 == implied >> 1
                    literal += i64(self._assignment.is_true(literal))
                    clause.push(implied if is_implied else literal)
        self._propagator.monitor.budget.visit(clause.size)
        return arena.add_reason(clause)

    def _flip(self, row: i64, column: i64) -> None:
        self._words[row * self._width + column // _BITS] ^= i64(1) << column % _BITS


def _has(words: vec[i64], start: i64, column: i64) -> bool:
    return words[start + column // _BITS] >> column % _BITS & 1 == 1


def _highest_bit(bits: i64) -> i64:
    place: i64 = 0
    for step in range(i64(6)):
        shift = i64(32) >> step
        place += shift * i64(bits >> place + shift != 0)
    return place
