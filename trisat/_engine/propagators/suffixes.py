"""Shared suffixes: a subtrie that hangs below many literals is stored, and watched, once.

    aᵢ ∨ sⱼ for all i and j    become    aᵢ ∨ m for all i,  ¬m ∨ sⱼ for all j

This is the bounded variable addition of Manthey, Heule and Biere. A *suffix* is a clause less any
one of its literals, and has a row of the literals that it hangs below.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from trisat._core.arrays import IntVector, byte_zeros, filled, power_of_two, zeros
from trisat._core.budget import current_budget
from trisat._core.int_map import IntMap
from trisat._core.literals import encode
from trisat._core.packed import PackedClauses
from trisat._engine.propagators.bicliques import ERASED, Bicliques

# Binary clauses are as fast flat: each visit to one of an at-most-one group assigns a literal.
_LEAST_LENGTH: Final = 3
# Telling two suffixes apart costs their length, for each literal of a clause.
_MOST_LENGTH: Final = 8
# The least subtrie that gets a mark: the literals above it, its suffixes, and the clauses saved.
_LEAST_LITERALS: Final = 3
_LEAST_SUFFIXES: Final = 4
_LEAST_SAVING: Final = 16
_HASH: Final = 0x3FFFFFFF
_NOWHERE: Final = -1


def with_shared_suffixes(clauses: PackedClauses, variable_count: i64) -> PackedClauses:
    """The new marks are numbered from `variable_count + 1`."""
    hashes = _common_hashes(clauses)
    if len(hashes) == 0:
        return clauses
    suffixes = _Suffixes(clauses, variable_count, hashes)
    bicliques = Bicliques(
        suffixes.matrix, variable_count, _LEAST_LITERALS, _LEAST_SUFFIXES, _LEAST_SAVING
    )
    segments, mark = PackedClauses(), variable_count
    while bicliques.find():
        mark += 1
        suffixes.replace(bicliques, mark, segments)
    if mark == variable_count:
        return clauses
    budget = current_budget()
    for clause in range(clauses.count()):
        budget.tick(clauses.length(clause))
        if suffixes.is_replaced[clause] == 0:
            segments.add_from(clauses, clause)
    return segments


def _common_hashes(clauses: PackedClauses) -> vec[i32]:
    """For each position, a hash of the rest of its clause, or 0 if few suffixes have that hash.

    Empty if too few are common to be worth a matrix.
    """
    budget = current_budget()
    size, literals = clauses.literals.size, clauses.literals.items
    hashes, counts = zeros(size), byte_zeros(power_of_two(2 * size))
    mask = len(counts) - 1
    for clause in range(clauses.count()):
        budget.tick(clauses.length(clause))
        if _LEAST_LENGTH <= clauses.length(clause) <= _MOST_LENGTH:
            whole: i64 = 0
            for position in range(clauses.start(clause), clauses.end(clause)):
                whole += _scrambled(i64(literals[position]))
            for position in range(clauses.start(clause), clauses.end(clause)):
                rest = (whole - _scrambled(i64(literals[position])) & _HASH) + 1
                hashes[position] = i32(rest)
                counts[rest & mask] = u8(min(i64(counts[rest & mask]) + 1, _LEAST_LITERALS))
    common: i64 = 0
    for position in range(size):
        budget.tick(1)
        rest = i64(hashes[position])
        rest *= i64(i64(counts[rest & mask]) == _LEAST_LITERALS)
        hashes[position] = i32(rest)
        common += i64(rest != 0)
    return hashes if 8 * common >= size else zeros(0)


def _scrambled(literal: i64) -> i64:
    mixed = literal * 0x2C1B3C6D & 0xFFFFFFFF
    return (mixed ^ mixed >> 15) * 0x297A2D39 >> 24 & _HASH


@final
class _Suffixes:
    """Each entry of `matrix` stands for a clause, which may have entries in several rows."""

    def __init__(self, clauses: PackedClauses, variable_count: i64, hashes: vec[i32]) -> None:
        self.matrix: Final = PackedClauses()
        self.is_replaced: Final = byte_zeros(clauses.count())
        self._clauses: Final = clauses
        # For each row, the first clause with its suffix, and the position that the suffix omits.
        self._examples: Final = IntVector()
        self._omitted: Final = IntVector()
        # The entry for each position of the clauses, and the clause of each entry.
        self._entry_at: Final = filled(clauses.literals.size, _NOWHERE)
        self._clause_of: Final = IntVector()
        self._fill(self._find_rows(hashes))
        self._drop_repeats(variable_count)

    def replace(self, bicliques: Bicliques, mark: i64, into: PackedClauses) -> None:
        """Write the segments of the biclique found, and erase the clauses that they stand for."""
        clauses, matrix = self._clauses, self.matrix
        literals, rows = bicliques.literals, bicliques.rows
        for i in range(literals.size):
            into.push(literals.get(i))
            into.push(mark)
            into.close()
        for i in range(rows.size):
            row = rows.get(i)
            example = self._examples.get(row)
            for position in range(clauses.start(example), clauses.end(example)):
                if position != self._omitted.get(row):
                    into.push(clauses.literal(position))
            into.push(-mark)
            into.close()
            for entry in range(matrix.start(row), matrix.end(row)):
                if bicliques.has(matrix.literal(entry)):
                    bicliques.reward(self._erase(self._clause_of.get(entry)))

    def _erase(self, clause: i64) -> i64:
        """Take the clause out of all its rows, and give its length."""
        self.is_replaced[clause] = 1
        for position in range(self._clauses.start(clause), self._clauses.end(clause)):
            if self._entry_at.get(position) != _NOWHERE:
                self.matrix.literals.set(self._entry_at.get(position), ERASED)
        return self._clauses.length(clause)

    def _find_rows(self, hashes: vec[i32]) -> IntVector:
        """Put each position's row in `_entry_at` for now, and give the lengths of the rows."""
        clauses, budget = self._clauses, current_budget()
        row_after, lengths = IntMap(), IntVector()
        for clause in range(clauses.count()):
            budget.tick(clauses.length(clause))
            for position in range(clauses.start(clause), clauses.end(clause)):
                if hashes[position] == 0:
                    continue
                row = row_after.get(i64(hashes[position])) - 1
                if row < 0:
                    row = lengths.size
                    row_after.set(i64(hashes[position]), row + 1)
                    self._examples.push(clause)
                    self._omitted.push(position)
                    lengths.push(0)
                elif not self._has_suffix(clause, position, row):
                    continue
                self._entry_at.set(position, row)
                lengths.set(row, lengths.get(row) + 1)
        return lengths

    def _has_suffix(self, clause: i64, omitted: i64, row: i64) -> bool:
        """Whether the clause, less its literal at `omitted`, is the suffix of `row`."""
        clauses, example, left_out = self._clauses, self._examples.get(row), self._omitted.get(row)
        if clauses.length(clause) != clauses.length(example):
            return False
        for i in range(clauses.length(clause) - 1):
            own, other = clauses.start(clause) + i, clauses.start(example) + i
            own, other = own + i64(own >= omitted), other + i64(other >= left_out)
            if clauses.literal(own) != clauses.literal(other):
                return False
        return True

    def _fill(self, lengths: IntVector) -> None:
        clauses, matrix, budget = self._clauses, self.matrix, current_budget()
        for row in range(lengths.size):
            matrix.bounds.push(matrix.bounds.last() + lengths.get(row))
        matrix.literals.pad(matrix.bounds.last(), ERASED)
        self._clause_of.pad(matrix.bounds.last(), 0)
        for clause in range(clauses.count()):
            budget.tick(clauses.length(clause))
            for position in range(clauses.start(clause), clauses.end(clause)):
                row = self._entry_at.get(position)
                if row != _NOWHERE:
                    entry = matrix.end(row) - lengths.get(row)
                    lengths.set(row, lengths.get(row) - 1)
                    matrix.literals.set(entry, clauses.literal(position))
                    self._clause_of.set(entry, clause)
                    self._entry_at.set(position, entry)

    def _drop_repeats(self, variable_count: i64) -> None:
        """A literal is in a row twice only if a clause repeats an earlier one."""
        matrix, budget = self.matrix, current_budget()
        last_row = filled(2 * variable_count + 2, _NOWHERE)
        for row in range(matrix.count()):
            budget.tick(matrix.length(row))
            for entry in range(matrix.start(row), matrix.end(row)):
                code = encode(matrix.literal(entry))
                if code != ERASED and last_row.get(code) == row:
                    self._erase(self._clause_of.get(entry))
                last_row.set(code, row)
