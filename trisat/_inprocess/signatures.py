"""One word for each clause around a variable, to see at a glance that a rule cannot apply.

A signature has a bit for each literal, and many literals share a bit. So it can show that a clause
is not within another, and that two clauses do not clash, but never the contrary.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, wide_resized, wide_zeros
from trisat._engine.arena import Arena

# A variable has a pair of bits, the lower one for its positive literal.
_PAIRS: Final = 31
_LOWER_BITS: Final = 0x1555555555555555
_TOO_MANY_TO_COMPARE: Final = 256


@final
class Signatures:
    def __init__(self, arena: Arena) -> None:
        self._arena: Final = arena
        self._members: Final = IntVector()
        self._words = wide_zeros(64)

    def clear(self) -> None:
        self._members.size = 0

    def push(self, clause: i64, struck: i64) -> None:
        """Add the signature of a clause without the literal `struck`."""
        one: i64 = 1
        signature: i64 = 0
        for i in range(self._arena.length(clause)):
            literal = self._arena.literal(clause, i)
            if literal != struck:
                signature |= one << literal % (2 * _PAIRS)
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
        arena = self._arena
        inner, outer = self._members.get(inner), self._members.get(outer)
        place: i64 = 0
        end = arena.length(outer)
        for i in range(arena.length(inner)):
            literal = arena.literal(inner, i)
            if literal >> 1 != v:
                while place < end and arena.literal(outer, place) != literal:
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
