"""One word for each clause around a variable, to see at a glance that a rule cannot apply.

A signature has a bit for each literal, and many literals share a bit. So it can show that a clause
is not within another, and that two clauses do not clash, but never the contrary.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, wide_resized, wide_zeros
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses

# A variable has a pair of bits, the lower one for its positive literal.
_PAIRS: Final = 31
_LOWER_BITS: Final = 0x1555555555555555
_TOO_MANY_TO_COMPARE: Final = 256


@final
class Signatures:
    def __init__(self, clauses: PackedClauses) -> None:
        self._clauses: Final = clauses
        self._members: Final = IntVector()
        self._words = wide_zeros(64)

    def clear(self) -> None:
        self._members.size = 0

    def push(self, clause: i64, struck: i64) -> None:
        """Add the signature of a clause without the literal `struck`."""
        one: i64 = 1
        signature: i64 = 0
        for position in range(self._clauses.start(clause), self._clauses.end(clause)):
            literal = self._clauses.literal(position)
            if literal != struck:
                signature |= one << 2 * (magnitude(literal) % _PAIRS) + i64(literal < 0)
        if self._members.size == len(self._words):
            self._words = wide_resized(self._words, 2 * self._members.size)
        self._words[self._members.size] = signature
        self._members.push(clause)

    def may_nest(self, v: i64) -> bool:
        """Whether, leaving `v` aside, some clause may lie within another."""
        words = self._words
        if self._members.size > _TOO_MANY_TO_COMPARE:
            return True
        for i in range(self._members.size):
            for j in range(i):
                if words[i] & ~words[j] == 0 and self._is_within(i, j, v):
                    return True
                if words[j] & ~words[i] == 0 and self._is_within(j, i, v):
                    return True
        return False

    def _is_within(self, inner: i64, outer: i64, v: i64) -> bool:
        clauses = self._clauses
        inner, outer = self._members.get(inner), self._members.get(outer)
        place, end = clauses.start(outer), clauses.end(outer)
        for position in range(clauses.start(inner), clauses.end(inner)):
            literal = clauses.literal(position)
            if magnitude(literal) != v:
                while place < end and clauses.literal(place) != literal:
                    place += 1
        return place < end

    def sure_resolvents(self, first: i64) -> i64:
        """The pairs, of one of the `first` clauses and one of the rest, that cannot clash."""
        words = self._words
        pairs: i64 = 0
        for i in range(first):
            negated = (words[i] & _LOWER_BITS) << 1 | words[i] >> 1 & _LOWER_BITS
            for j in range(first, self._members.size):
                pairs += i64(negated & words[j] == 0)
        return pairs
