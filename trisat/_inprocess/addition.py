"""Bounded variable addition, after Manthey, Heule and Biere: the reverse of elimination.

    aᵢ ∨ sⱼ for all i and j    become    x ∨ aᵢ for all i,  ¬x ∨ sⱼ for all j

The new variable x names a node that a trie would share. Clause learning can then speak of all the
aᵢ at once. The trie index has a quicker search for such nodes. This one breaks every tie by the
variables' order, so that like parts of a formula get like variables, which matters far more here.
"""
# Compiled by mypyc.

from __future__ import annotations

from heapq import heappop, heappush
from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros, filled, zeros
from trisat._core.packed import PackedClauses
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.technique import Technique

_LONGEST: Final = 4
_LEAST_SAVING: Final = 1
_LEAST_CLAUSES: Final = 3
# Each clause that is saved earns this many more visits.
_REWARD: Final = 1000
_CODE_BITS: Final = 31
_CODE: Final = 0x7FFFFFFF


@final
class Addition(Technique):
    def run(self, buckets: Buckets, limit: i64) -> None:
        """Take the literals in turn, the commonest first."""
        occurrences, product = buckets.occurrences, _Product(buckets.occurrences)
        heap: list[int] = []
        for literal in range(2, 2 * occurrences.used_variables + 2):
            _enqueue(heap, occurrences, literal)
        while heap and occurrences.has_work_left(limit) and occurrences.has_spare_variable():
            key: i64 = heappop(heap)
            if key != _key(occurrences, key & _CODE):
                continue
            saving = product.find(key & _CODE)
            if saving >= _LEAST_SAVING:
                limit += _REWARD * saving
                changed = product.replace()
                for i in range(changed.size):
                    _enqueue(heap, occurrences, changed.get(i))


def _key(occurrences: Occurrences, literal: i64) -> i64:
    return -occurrences.count(literal) << _CODE_BITS | literal


def _enqueue(heap: list[int], occurrences: Occurrences, literal: i64) -> None:
    if occurrences.count(literal) >= _LEAST_CLAUSES:
        heappush(heap, _key(occurrences, literal))


@final
class _Product:
    """A *row* is a clause of the first literal. Its *partners* differ from it in that one alone."""

    def __init__(self, occurrences: Occurrences) -> None:
        self._occurrences: Final = occurrences
        self._arena: Final = occurrences.arena
        # The clause of each row; and for each partner, the literal that differs and the clause.
        self._clauses: Final = IntVector()
        self._partners: Final = PackedClauses()
        self._partner_clauses: Final = IntVector()
        # The aᵢ, and the rows that are the sⱼ.
        self._literals: Final = IntVector()
        self._rows = IntVector()
        self._is_in_row: Final = byte_zeros(len(occurrences.assignment.values))
        self._counts: Final = zeros(len(occurrences.assignment.values))

    def find(self, first: i64) -> i64:
        """Add the literal that keeps the most rows, again and again. Gives the best saving."""
        literals, rows = self._literals, self._list_partners(first)
        literals.size = 0
        literals.push(first)
        best: i64 = 0
        best_size: i64 = 1
        while (literal := self._commonest(rows)) != 0:
            literals.push(literal)
            rows = self._rows_with(rows, literal)
            saving = literals.size * rows.size - literals.size - rows.size
            if saving > best:
                best, best_size, self._rows = saving, literals.size, rows
        literals.size = best_size
        return best

    def replace(self) -> IntVector:
        """Put a new variable in the place of the product. Gives the literals that it touches."""
        occurrences, arena, partners = self._occurrences, self._arena, self._partners
        x, changed, codes = 2 * occurrences.new_variable(), self._literals.copy(), IntVector()
        for i in range(self._literals.size):
            occurrences.define(filled(1, self._literals.get(i)), x)
        for i in range(self._rows.size):
            clause, codes.size = self._clauses.get(self._rows.get(i)), 0
            for j in range(arena.length(clause)):
                if arena.literal(clause, j) != self._literals.get(0):
                    codes.push(arena.literal(clause, j))
                    changed.push(codes.last())
            occurrences.define(codes, x ^ 1)
        for i in range(self._rows.size):
            row = self._rows.get(i)
            occurrences.remove(self._clauses.get(row))
            for entry in range(partners.start(row), partners.end(row)):
                partner = self._partner_clauses.get(entry)
                if self._literals.has(partners.literal(entry)) and not arena.is_garbage(partner):
                    occurrences.remove(partner)
        changed.push(x)
        changed.push(x ^ 1)
        return changed

    def _list_partners(self, first: i64) -> IntVector:
        """Gives the rows that have any."""
        occurrences, rows = self._occurrences, IntVector()
        self._partners.clear()
        self._clauses.size = self._partner_clauses.size = 0
        for i in range(occurrences.count(first)):
            clause = occurrences.holding(first, i)
            if self._arena.length(clause) <= _LONGEST:
                self._add_partners(clause, first)
                if self._partners.literals.size > self._partners.bounds.last():
                    self._partners.close()
                    rows.push(self._clauses.size)
                    self._clauses.push(clause)
        return rows

    def _add_partners(self, clause: i64, first: i64) -> None:
        occurrences, arena, length = self._occurrences, self._arena, self._arena.length(clause)
        rarest: i64 = 0
        for i in range(length):
            literal = arena.literal(clause, i)
            if literal != first:
                self._is_in_row[literal] = 1
                if rarest == 0 or occurrences.count(literal) < occurrences.count(rarest):
                    rarest = literal
        occurrences.monitor.budget.visit(length + occurrences.count(rarest))
        for i in range(occurrences.count(rarest)):
            other = occurrences.holding(rarest, i)
            if arena.length(other) == length:
                literal = self._only_outside_row(other)
                if literal != 0 and literal != first:
                    self._partners.push(literal)
                    self._partner_clauses.push(other)
        for i in range(length):
            self._is_in_row[arena.literal(clause, i)] = 0

    def _only_outside_row(self, clause: i64) -> i64:
        outside: i64 = 0
        for i in range(self._arena.length(clause)):
            if self._is_in_row[self._arena.literal(clause, i)] == 0:
                if outside != 0:
                    return 0
                outside = self._arena.literal(clause, i)
        return outside

    def _commonest(self, rows: IntVector) -> i64:
        """The literal that is not yet chosen and is in the most rows, if that is two or more."""
        partners, counts = self._partners, self._counts
        for i in range(rows.size):
            self._occurrences.monitor.budget.visit(partners.length(rows.get(i)) >> 1)
            for entry in range(partners.start(rows.get(i)), partners.end(rows.get(i))):
                counts[partners.literal(entry)] += 1
        for i in range(self._literals.size):
            counts[self._literals.get(i)] = 0
        best: i64 = 0
        most: i64 = 2
        for i in range(rows.size):
            for entry in range(partners.start(rows.get(i)), partners.end(rows.get(i))):
                literal = partners.literal(entry)
                count, counts[literal] = i64(counts[literal]), 0
                if count > most or (count == most and (best == 0 or self._precedes(literal, best))):
                    best, most = literal, count
        return best

    def _precedes(self, literal: i64, other: i64) -> bool:
        return _key(self._occurrences, literal) < _key(self._occurrences, other)

    def _rows_with(self, rows: IntVector, literal: i64) -> IntVector:
        kept = IntVector(rows.size)
        for i in range(rows.size):
            for entry in range(self._partners.start(rows.get(i)), self._partners.end(rows.get(i))):
                if self._partners.literal(entry) == literal:
                    kept.push(rows.get(i))
                    break
        return kept
